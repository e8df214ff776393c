"""Takes a sample file through the whole job: import, read, edit, schedule, level, book, export."""

import json
import re
from urllib.parse import urlencode

from tests.compare.reads import (
    FORMATS,
    read_exports,
    read_lists,
    read_plan,
    read_reports,
    reference,
    some,
)
from tests.harness import ROOT
from tests.shared import manifest

# Where this version differs from the release on purpose: a sample, a pattern for the first request
# that differs, and the correction in CHANGELOG.md. Empty the table at each release.
CORRECTIONS = [
    (sample, "POST /level", "a task that no delay can make fit stays")
    for sample in (
        "mspdi/mpxj_sample.xml",
        "programmes/johnstown.xer",
        "programmes/msp_resource_costs.xml",
    )
]
CORRECTIONS += [
    ("made/ifc/carbon-in-basecosts.ifc", "GET /resources", "what is not money keeps its unit"),
    ("made/ifc/productivity-without-work.ifc", "PATCH /", "work from a productivity stays"),
    ("made/sheets/double-time.csv", "GET /resources", "premium time is conditional"),
    ("made/sheets/overtime-percent.csv", "GET /resources", "150% is one and a half times the rate"),
    ("made/sheets/timesheet-overwrites-rate.csv", "POST /import", "a timesheet changes no rate"),
    ("made/sheets/weekly-sheet-overwrites-rate.csv", "POST /import", "a timesheet changes no rate"),
]

# Beyond this size a model is nearly all geometry, and ifcXML and ifcJSON are written only once.
LARGE = 500_000


def is_input(path):
    return path.suffix not in (".md", ".sm", ".tsv", ".part") and path.name != "workers.json"


def absent(shared):
    """Those of the manifest that are not there."""
    listed = (shared / entry.path for entry in manifest(""))
    return [path for path in listed if is_input(path) and not path.exists()]


def files(shared):
    """Every sample that Muster might read, by its path under samples/."""
    found = (path for path in sorted((shared / "samples").glob("*/**/*")) if path.is_file())
    return {str(path.relative_to(shared / "samples")): path for path in found if is_input(path)}


def correction(name, request):
    for sample, pattern, reason in CORRECTIONS:
        if sample == name and re.match(pattern, request):
            return reason
    return None


def prepare_for_sheet(pair, path):
    """A sheet changes a project, so it needs one, with the workers whom it names."""
    pair.send("PUT", "", json.loads((ROOT / "examples/project.json").read_bytes()))
    pair.send("POST", "/batch", json.loads((ROOT / "examples/plan.json").read_bytes()))
    if (workers := path.with_name("workers.json")).exists():
        pair.send("POST", "/batch", json.loads(workers.read_bytes()))


def import_file(pair, file):
    """The query with which it was taken, if any. A refusal may name an encoding or projects."""
    given = {}
    while (answer := pair.upload(f"/import?{urlencode(given)}", file)).status >= 300:
        detail = answer.json["detail"]
        hint = re.search(r"\?(encoding)=([\w-]+)", detail)
        hint = hint or re.search(r"(source)=: (?:.*, )?(.+)\.$", detail)
        if not hint or hint[1] in given:
            return None
        given[hint[1]] = hint[2]
    return urlencode(given)


def edit_plan(pair, tasks, allocations):
    paths = [f"/tasks/{reference(task)}" for task in tasks]
    for path, duration in zip(paths, ("P7D", "PT20H"), strict=False):
        pair.edit("PATCH", path, {"taskTime": {"scheduleDuration": duration}})
    links = {"timeLag": "P2D", "durationType": "WORKTIME"}, {"sequenceType": "START_START"}
    for before, task, path, link in zip(tasks, tasks[2:], paths[2:], links, strict=False):
        linked = [*task.get("predecessors", []), {"task": before.get("globalId")} | link]
        pair.edit("PATCH", path, {"predecessors": linked})
    changes = (
        {"usage": {"scheduleUsage": 3}},
        {"usage": {"scheduleWork": "PT52H"}},
        {"fixed": ["work"], "usage": {"scheduleUsage": 1.5}},
    )
    for allocation, change in zip(allocations, changes, strict=False):
        pair.edit("PATCH", f"/resources/{reference(allocation)}", change)
    read_plan(pair)


def book(pair, allocations, date):
    for allocation in allocations:
        day = {"work": "PT6H", "completion": 0.25}
        if allocation["type"].startswith(("IfcConstructionMaterial", "IfcConstructionProduct")):
            day = {"quantity": 2, "completion": 0.25}
        pair.edit("PUT", f"/resources/{reference(allocation)}/actuals/{date}", day)


def run(pair, path):
    file = path.read_bytes()
    if path.suffix == ".csv":
        prepare_for_sheet(pair, path)
    query = import_file(pair, file)
    if query is None:
        return
    read_lists(pair)
    if path.suffix == ".csv":
        pair.get("/export")
        return

    tasks = pair.items("/tasks?limit=10000")
    tasks = some([task for task in tasks if not task.get("children")], 4)
    resources = pair.items("/resources?limit=10000")
    allocations = some([resource for resource in resources if resource.get("tasks")], 3)
    starts = (task.get("taskTime", {}).get("scheduleStart") for task in tasks[1:])
    date = next(filter(None, starts), "2027-03-01")[:10]
    read_reports(pair, date)
    read_exports(pair)

    if tasks or resources:
        pair.edit("POST", "/baselines", {"identification": "COMPARED"})
        edit_plan(pair, tasks, allocations)
        pair.edit("POST", "/schedule")
        read_plan(pair)
        pair.edit("POST", "/level", {"iterations": 12, "seed": 1, "timeLimit": 15})
        book(pair, allocations, date)
        read_plan(pair)
        read_reports(pair, date)
    pair.edit("PUT", "/resources/code:COMPARED", {"type": "IfcLaborResource", "name": "Joiner"})
    read_exports(pair, FORMATS if len(file) < LARGE else ("ifc", "csv", "mspdi"))
    is_model = path.suffix in (".ifc", ".ifcxml", ".json")
    pair.upload(f"/import?{'mode=update' if is_model else query}", file)
    pair.get("/export")
    pair.get("/changes")
