"""The example front end, the page and the explorer, behind a real nginx with a path prefix."""

from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.browser.actions import button, centre, drag
from tests.browser.nginx import free_ports, nginx
from tests.harness import Server, eventually

DAY_PIXELS = 24


@pytest.fixture
def ports():
    return SimpleNamespace(**dict(zip(("muster", "proxy", "site"), free_ports(3), strict=True)))


@pytest.fixture
def server(tmp_path, ports):
    origin = f"http://127.0.0.1:{ports.site}"
    with (
        Server(tmp_path, "--demo", "--port", str(ports.muster), "--cors", origin) as running,
        nginx(tmp_path, ports.muster, ports.proxy, ports.site),
    ):
        running.site = origin
        running.url = f"http://127.0.0.1:{ports.proxy}/muster"
        yield running


def bar(page, name):
    return page.locator(".row", has_text=name).locator(".bar")


def test_a_page_from_another_origin_draws_drags_and_follows_across_a_restart(
    page, server, small, tmp_path
):
    small.patch("/tasks/code:B", predecessors=[{"task": "code:A"}])
    small.put("/tasks/code:FIRST", name="Set out", before="code:A")
    page.goto(f"{server.site}/index.html?project={server.url}/v1/projects/small")
    expect(page.locator(".row")).to_have_text(["Set out", "Footing", "Coping"])
    expect(bar(page, "Coping")).to_have_attribute("title", "2027-03-08 to 2027-03-12")
    expect(page.locator(".day")).to_have_count(12)  # six weekends, to 12 April

    sent = []
    page.on("request", lambda request: sent.append(request.method))
    x, y = centre(bar(page, "Footing"))
    drag(page, (x, y), (x + 5 * DAY_PIXELS, y))  # to a Saturday
    expect(page.get_by_role("status")).to_have_text("The plan ends on 2027-03-19, and costs 4000.")
    expect(bar(page, "Footing")).to_have_attribute("title", "2027-03-08 to 2027-03-12")
    expect(bar(page, "Coping")).to_have_attribute("title", "2027-03-15 to 2027-03-19")
    page.wait_for_timeout(500)  # for its own event, which must cause no request
    assert sent == ["PATCH"]

    server.stop()
    # The browser's next try meets nginx alone.
    eventually(lambda: (tmp_path / "access.log").read_text().count("/events ") >= 2)
    server.start()
    server.client("small").patch("/tasks/code:B", name="Coping stones")
    expect(page.locator(".row")).to_have_text(["Set out", "Footing", "Coping stones"])


def test_a_page_may_send_its_own_headers_and_credentials_and_follow_paths(page, server):
    page.goto(f"{server.site}/index.html?project={server.url}/v1/projects/demo")
    script = """async (root) => {
        const headers = {traceparent: "00-1-2-01", "Cache-Control": "no-cache"};
        const options = {headers, credentials: "include"};
        const send = (path, more) => fetch(new URL(path, root), {...options, ...more});
        const tasks = `${root}/v1/projects/demo/tasks`;
        const made = await send(tasks, {method: "POST", body: '{"name": "New"}'});
        const read = await (await send(made.headers.get("Location"))).json();
        const first = await (await send(`${tasks}?limit=1`)).json();
        return [read.name, (await send(first.next)).status];
    }"""
    assert page.evaluate(script, server.url) == ["New", 200]


def test_the_planning_page_edits_under_the_prefix(plan, small):
    start = centre(plan.locator(".gantt_task_line").first)
    drag(plan, start, (start[0] + 200, start[1]))
    eventually(lambda: small.get("/tasks/code:A")["start"] > "2027-03-02")


def test_the_explorer_sends_under_the_prefix(page, server):
    page.goto(f"{server.url}/docs#/Projects/getProject")
    with page.expect_response(f"{server.url}/v1/projects/demo") as reply:
        button(page, "Execute").click()
    assert reply.value.status == 200
