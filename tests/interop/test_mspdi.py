"""MS Project's own files, against the figures stored in them; and MPXJ on our export."""

import re
from xml.etree import ElementTree

import pytest

from tests.interop.peers import SAMPLES, assert_valid, manifest, sample

FILES = [row["path"] for row in manifest("mspdi/")]


def parsed(file):
    return ElementTree.fromstring(re.sub(rb' xmlns="[^"]*"', b"", file))


def hours(duration):
    parts = re.fullmatch(r"PT(\d+)H(\d+)M([\d.]+)S", duration or "PT0H0M0S").groups()
    return sum(float(part) / 60**place for place, part in enumerate(parts))


def money(element, name):
    return float(element.findtext(name) or 0) / 100


def by_uid(client, collection, sort):
    return {
        reference["identification"]: item
        for item in client.items(collection)
        for reference in item.get("documents", [])
        if reference.get("description") == sort
    }


def real_assignments(plan):
    return [
        assignment
        for assignment in plan.iter("Assignment")
        if int(assignment.findtext("ResourceUID")) > 0 and assignment.findtext("TaskUID") != "0"
    ]


@pytest.mark.parametrize("path", FILES)
def test_work_cost_and_dates_are_those_that_ms_project_stored(client, path):
    file = (SAMPLES / path).read_bytes()
    plan = parsed(file)
    assert client.ok("POST", "/import", file)["format"] == "mspdi"

    tasks = by_uid(client, "/tasks", "Task")
    stored = [task for task in plan.iter("Task") if task.findtext("UID") != "0"]
    assert set(tasks) == {task.findtext("UID") for task in stored}
    for task in stored:
        times = tasks[task.findtext("UID")]["taskTime"]
        assert times["scheduleStart"] == task.findtext("Start")
        assert times["scheduleFinish"] == task.findtext("Finish")

    allocations = by_uid(client, "/resources", "Assignment")
    assert set(allocations) == {each.findtext("UID") for each in real_assignments(plan)}
    for assignment in real_assignments(plan):
        allocation = allocations[assignment.findtext("UID")]
        place = f"/resources/{allocation['globalId']}"
        cost = client.get(f"{place}/cost")
        assert cost["total"] == round(money(assignment, "Cost"), 2)
        assert cost["workHours"] == pytest.approx(hours(assignment.findtext("Work")), abs=1e-4)
        for ours, theirs in [
            ("scheduleStart", "Start"),
            ("scheduleFinish", "Finish"),
            ("actualStart", "ActualStart"),
            ("actualFinish", "ActualFinish"),
        ]:
            assert allocation["usage"].get(ours) == assignment.findtext(theirs)
        days = client.items(f"{place}/actuals")
        assert sum(day["workHours"] for day in days) == pytest.approx(
            hours(assignment.findtext("ActualWork")), abs=1 / 3600
        )
        assert sum(day.get("cost", 0) for day in days) == pytest.approx(
            round(money(assignment, "ActualCost"), 2)
        )

    revision = client.get("")["revision"]
    again = client.ok("POST", "/import", file)
    assert (again["created"], again["updated"], client.get("")["revision"]) == (0, 0, revision)


def test_an_imported_plan_is_valid_ifc(client, schema):
    client.put("", schema=schema)
    for name in ("mspdiassignmentfields", "mspdicostratetable", "mspdiavailability", "sample"):
        client.ok("POST", "/import", sample(f"mpxj_{name}.xml"))
    assert_valid(client.send("GET", "/export").body)
