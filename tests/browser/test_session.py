"""The page among other writers, and through outages."""

import subprocess

from playwright.sync_api import expect

from tests.browser.actions import bar, button, centre, row, start_of
from tests.harness import RELEASE, Server


def test_a_half_filled_form_outlasts_a_restart_and_an_edit_elsewhere(plan, server, small):
    row(plan, "Footing").click()
    plan.get_by_label("Name").fill("Strip footing")
    server.stop()
    expect(plan.get_by_text("Reconnecting…")).to_be_visible()
    plan.keyboard.press("Enter")
    expect(plan.get_by_role("alert")).to_have_text("The server can't be reached.")
    server.command[server.command.index("--port") + 1] = str(server.port)
    server.start()
    server.client("small").patch("/tasks/code:A", taskTime={"scheduleDuration": "P2D"})
    expect(row(plan, "Footing")).to_contain_text("2d")
    expect(plan.get_by_label("Name")).to_be_focused()
    plan.keyboard.press("Enter")
    expect(row(plan, "Strip footing")).to_contain_text("2d")


def test_a_write_that_changes_nothing_does_not_offer_to_undo_another_writer(page, server, small):
    small.ok("POST", "/schedule")
    page.route("**/events", lambda route: route.abort())
    page.goto(f"{server.url}/#/small/plan")
    expect(row(page, "Footing")).to_be_visible()
    small.patch("/tasks/code:A", name="Theirs")
    button(page, "Recalculate").click()
    expect(page.get_by_text("Recalculated: 0 tasks moved.")).to_be_visible()
    expect(button(page, "Undo")).to_be_disabled()


def test_an_edit_elsewhere_does_not_spoil_a_drag(plan, small):
    x, y = centre(bar(plan, small, "B"))
    day = plan.locator(".gantt_scale_cell.weekend").first.bounding_box()["width"]
    plan.mouse.move(x, y)
    plan.mouse.down()
    for step in range(1, 9):
        plan.mouse.move(x + day * step / 4, y)
        plan.wait_for_timeout(25)
        if step == 6:
            small.patch("/tasks/code:A", name="Theirs", taskTime={"scheduleDuration": "P1D"})
            expect(plan.locator(".totals")).to_contain_text("€2,400.00")
    plan.mouse.up()
    expect(row(plan, "Theirs")).to_be_visible()
    expect(row(plan, "Coping")).to_contain_text("10 Mar 2027")
    assert start_of(small, "B") == "2027-03-10"


def test_rates_that_changed_elsewhere_are_not_replaced_without_a_word(page, server, small):
    page.goto(f"{server.url}/#/small/resources?resource=code:M")
    page.get_by_label("Price").fill("60")
    small.patch("/resources/code:M", baseCosts=[{"name": "Standard", "appliedValue": 55}])
    expect(page.get_by_role("alert")).to_contain_text("changed elsewhere")
    expect(page.get_by_label("Price")).to_have_value("60")
    button(page, "Take theirs").click()
    expect(page.get_by_label("Price")).to_have_value("55")


def test_a_token_is_asked_for_used_for_events_and_changed(page, tmp_path):
    def token(role):
        return subprocess.check_output([RELEASE, "token", role, role], text=True).splitlines()

    def enter(secret):
        page.locator("[type=password]").fill(secret)
        page.keyboard.press("Enter")

    (reader, first), (writer, second) = token("reader"), token("writer")
    (tmp_path / "tokens").write_text(f"{first}\n{second}\n")
    with Server(tmp_path, "--demo", "--tokens", tmp_path / "tokens") as server:
        page.goto(server.url)
        enter("wrong")
        expect(page.locator("dialog .fault")).to_be_visible()
        enter(reader)
        expect(row(page, "Pour walls")).to_be_visible()
        server.client("demo", token=writer).patch("/tasks/code:A240", name="Cast walls")
        expect(row(page, "Cast walls")).to_be_visible()
        button(page, "Add task").click()
        expect(page.locator(".notice.error")).to_contain_text("writer")
        button(page, "Change token").click()
        enter(writer)
        button(page, "Add task").click()
        expect(row(page, "New task")).to_be_visible()
