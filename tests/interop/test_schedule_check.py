"""The schedule check of real programmes, against counts from their XER tables."""

import csv
import io
import zipfile

import pytest

from tests.interop.xer_tables import Xer
from tests.shared import sample

HARD = {"CS_MSO", "CS_MSOB", "CS_MEO", "CS_MEOB", "CS_MANDSTART", "CS_MANDFIN"}


def read(name, project=None):
    xer = Xer(sample(name))
    if project:
        xer.keep_project(project)
    return xer


def checks_of(client):
    return {check["check"]: check for check in client.get("/schedule-check")["checks"]}


def listed(check):
    """The Activity IDs of its tasks, or of both ends of its links."""
    return sorted(
        (task["predecessor"]["identification"], task["identification"])
        if "predecessor" in task
        else task["identification"]
        for task in check["tasks"]
    )


def is_work(task):
    return task["task_type"] in ("TT_Task", "TT_Rsrc") and float(task["target_drtn_hr_cnt"]) > 0


def expected_of(xer):
    """For each check, what it must list and what that is a share of. Floats are P6's own."""
    codes = {task["task_id"]: task["task_code"] for task in xer.tables["TASK"]}
    day = {
        calendar["clndr_id"]: float(calendar["day_hr_cnt"]) for calendar in xer.tables["CALENDAR"]
    }
    unfinished = {
        t["task_id"]: t for t in xer.tables["TASK"] if is_work(t) and not t["act_end_date"]
    }
    links = [k for k in xer.tables["TASKPRED"] if {k["task_id"], k["pred_task_id"]} <= codes.keys()]
    linked = {k["task_id"] for k in links} & {k["pred_task_id"] for k in links}
    into = [link for link in links if link["task_id"] in unfinished]
    loaded = {row["task_id"] for row in xer.tables["TASKRSRC"] + xer.tables.get("PROJCOST", [])}

    def tasks_where(holds):
        return sorted(t["task_code"] for t in unfinished.values() if holds(t)), len(unfinished)

    def links_where(holds):
        found = ((codes[k["pred_task_id"]], codes[k["task_id"]]) for k in into if holds(k))
        return sorted(found), len(into)

    def days(task, column):
        return float(task[column]) / day[task["clndr_id"]]

    return {
        "logic": tasks_where(lambda t: t["task_id"] not in linked),
        "leads": links_where(lambda k: float(k["lag_hr_cnt"]) < 0),
        "lags": links_where(lambda k: float(k["lag_hr_cnt"]) > 0),
        "link-types": links_where(lambda k: k["pred_type"] != "PR_FS"),
        "hard-constraints": tasks_where(lambda t: {t["cstr_type"], t["cstr_type2"]} & HARD),
        "high-float": tasks_where(lambda t: days(t, "total_float_hr_cnt") > 44),
        "negative-float": tasks_where(lambda t: days(t, "total_float_hr_cnt") < 0),
        "long-durations": tasks_where(lambda t: days(t, "target_drtn_hr_cnt") > 44),
        "resources": tasks_where(lambda t: t["task_id"] not in loaded),
    }


def with_invalid_dates(xer):
    status = xer.tables["PROJECT"][0]["last_recalc_date"]
    return sorted(
        task["task_code"]
        for task in xer.tables["TASK"]
        if task["task_type"] not in ("TT_LOE", "TT_WBS")
        and (
            max(task["act_start_date"], task["act_end_date"]) > status
            or (not task["act_end_date"] and task["early_start_date"] < status)
        )
    )


def due_by_planned_dates(xer):
    """An import puts the actual finish in the place of a planned one that is centuries away."""
    status = xer.tables["PROJECT"][0]["last_recalc_date"]
    for task in xer.tables["TASK"]:
        if task["target_end_date"] > "2100" and task["act_end_date"]:
            task["target_end_date"] = task["act_end_date"]
    return [t for t in xer.tables["TASK"] if is_work(t) and t["target_end_date"] <= status]


@pytest.mark.parametrize(
    ("name", "project"), [("hs2_enabling_works.xer", None), ("packt_OZB_2021.xer", "OZB-20")]
)
def test_the_checks_list_what_the_tables_of_the_file_give(client, name, project):
    xer = read(name, project)
    client.ok("POST", "/import", xer.encode())
    client.ok("POST", "/baselines", {})
    checks = checks_of(client)
    for check, (expected, among) in expected_of(xer).items():
        assert (check, listed(checks[check]), checks[check]["of"]) == (check, expected, among)
    assert listed(checks["invalid-dates"]) == with_invalid_dates(xer)

    due = due_by_planned_dates(xer)
    missed = [t["task_code"] for t in due if not "" < t["act_end_date"] <= t["target_end_date"]]
    finished = [task for task in xer.tables["TASK"] if is_work(task) and task["act_end_date"]]
    assert (listed(checks["missed-tasks"]), checks["missed-tasks"]["of"]) == (
        sorted(missed),
        len(due),
    )
    assert checks["bei"]["figure"] == round(len(finished) / len(due), 3)


def test_the_sheets_have_a_line_for_each_finding(client):
    client.ok("POST", "/import", read("johnstown.xer", "NRG00820").encode())
    checks = checks_of(client)
    lines = list(
        csv.reader(io.StringIO(client.get("/schedule-check?format=csv").decode("utf-8-sig")))
    )
    workbook = zipfile.ZipFile(io.BytesIO(client.get("/schedule-check?format=xlsx")))
    rows = workbook.read("xl/worksheets/sheet1.xml").count(b"<row")
    assert rows == len(lines) == 1 + sum(len(check["tasks"]) or 1 for check in checks.values())


def test_the_critical_path_test_moves_the_finish_as_the_same_edit_does(client):
    client.ok("POST", "/import", read("packt_OZB_2021.xer", "OZB-16").encode())
    check = checks_of(client)["critical-path-test"]
    delayed, last = (f"/tasks/{task['globalId']}" for task in check["tasks"])
    client.ok("POST", "/schedule")
    client.patch("", rules={"mustFinishBy": client.get(last)["finish"]})
    days = int(client.get(delayed)["taskTime"]["scheduleDuration"].strip("PD"))
    client.patch(delayed, taskTime={"scheduleDuration": f"P{days + 600}D"})
    total_float = client.get(f"{last}?effective=true")["effective"]["totalFloat"]
    assert (check["result"], total_float) == ("pass", f"-P{check['figure']}D")
