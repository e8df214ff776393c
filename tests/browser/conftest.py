import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.harness import Server

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path, "--demo") as running:
        yield running


@pytest.fixture
def page(browser):
    """Fails the test on a script's error, a breach of the policy, or a request to another host."""
    faults = []
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, locale="en-GB", timezone_id="America/Chicago"
    )
    opened = context.new_page()
    opened.on("pageerror", lambda error: faults.append(error.stack))
    opened.on("console", lambda said: "Security Policy" in said.text and faults.append(said.text))
    opened.on(
        "request",
        lambda sent: (
            "://127.0.0.1:" in sent.url or sent.url[:5] == "data:" or faults.append(sent.url)
        ),
    )
    yield opened
    context.close()
    assert faults == []


@pytest.fixture
def small(server):
    """Two tasks, a week apart, that each need the only mason."""
    client = server.client("small")
    client.put("", name="Garden wall", currency="EUR")
    rates = [{"name": "Standard", "appliedValue": 50}]
    mason = {"type": "IfcLaborResource"}
    client.put(
        "/resources/code:M", **mason, name="Mason", usage={"scheduleUsage": 1}, baseCosts=rates
    )
    for code, name, start in (("A", "Footing", "2027-03-01"), ("B", "Coping", "2027-03-08")):
        time = {"scheduleStart": start, "scheduleDuration": "P5D"}
        client.put(f"/tasks/code:{code}", name=name, taskTime=time)
        client.put(f"/resources/code:M{code}", **mason, parent="code:M", tasks=[f"code:{code}"])
    return client


@pytest.fixture
def plan(page, server, small):
    page.goto(f"{server.url}/#/small/plan")
    expect(page.get_by_text("No pool is over capacity")).to_be_visible()
    expect(page.locator(".gantt_task_line.uses")).to_have_count(2)
    return page
