from playwright.sync_api import expect

from tests.browser.actions import button, drop_file, row
from tests.harness import eventually
from tests.shared import sample


def test_it_opens_on_the_most_recent_project(page, server):
    reply = page.goto(server.url)
    assert "script-src 'self';" in reply.headers["content-security-policy"]
    expect(row(page, "Pour walls")).to_be_visible()
    assert page.url.endswith("#/demo/plan")


def test_a_dropped_sample_is_imported_with_its_warnings_and_findings(page, server):
    page.goto(f"{server.url}/#/")
    expect(page.get_by_text("Mill Lane Workshop")).to_be_visible()
    drop_file(page, "De Akkers.ifc", sample("ops_showcase-rijwoningen-de-akkers.ifc"))
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("dialog")).to_contain_text("96 new")
    expect(page.get_by_role("dialog")).to_contain_text("attributes")
    button(page, "Done").click()
    expect(row(page, "Construct site road")).to_be_visible()
    expect(page.locator(".banner")).to_contain_text("The stored dates break")
    page.get_by_role("link", name="Resources").click()
    expect(page.get_by_role("row", name="Bricklayers")).to_contain_text("46.00 / hour")
    expect(page.get_by_role("row", name="Bricklayers")).to_contain_text("Over capacityLabour6")
    page.get_by_role("link", name="Files").click()
    expect(page.get_by_text("It has the wrong number of attributes")).to_be_visible()
    assert page.url.endswith("#/de-akkers/files")


def test_an_import_asks_what_it_can_not_tell(page, server):
    page.goto(f"{server.url}/#/demo/files")
    page.locator("[type=file]").set_input_files(
        {"name": "p6.xer", "mimeType": "", "buffer": sample("aspose_encoding1251.xer")}
    )
    page.get_by_label("Into the project").fill("p6")
    page.keyboard.press("Enter")
    expect(page.get_by_label("Encoding")).to_be_focused()
    expect(page.get_by_role("alert")).not_to_contain_text("?encoding=")
    page.get_by_label("Encoding").fill("windows-1251")
    page.keyboard.press("Enter")
    button(page, "Done").click()
    expect(row(page, "Задача 1")).to_be_visible()


def test_a_model_replaces_the_open_project_and_ends_its_undo(plan, server):
    button(plan, "Add task").click()
    expect(button(plan, "Undo")).to_be_enabled()
    drop_file(plan, "demo.ifc", server.client("demo").get("/export"))
    plan.get_by_role("button", name="Import", exact=True).click()
    plan.get_by_label("The project that exists").select_option("replace")
    held = []
    plan.route("**/import?*", lambda route: held.append(route))
    with plan.expect_request("**/import?*"):
        plan.get_by_role("button", name="Import", exact=True).click()
    plan.keyboard.press("Escape")
    expect(plan.get_by_role("progressbar")).to_be_visible()
    eventually(lambda: plan.title() and held)[0].continue_()
    button(plan, "Done").click()
    expect(row(plan, "Pour walls")).to_be_visible()
    expect(button(plan, "Undo")).to_be_disabled()


def test_a_file_dropped_on_a_missing_project_creates_it(page, server):
    page.goto(f"{server.url}/#/later/plan")
    expect(page.get_by_text("This project can't be shown")).to_be_visible()
    drop_file(page, "demo.ifc", server.client("demo").get("/export"))
    page.get_by_role("button", name="Import", exact=True).click()
    button(page, "Done").click()
    expect(row(page, "Pour walls")).to_be_visible()


def test_inherited_rates_are_shown_and_all_kept_when_one_is_changed(page, server):
    page.goto(f"{server.url}/#/demo/resources?resource=code:CARP")
    expect(page.locator(".inherited")).to_contain_text("Overtime 69.00 / hour")
    button(page, "Change them for this resource").click()
    page.get_by_label("Price").first.fill("50")
    button(page, "Save").click()
    expect(page.get_by_role("row", name="Formwork carpenters")).to_contain_text("€16,000.00")
    rates = server.client("demo").get("/resources/code:CARP")["baseCosts"]
    assert [rate["appliedValue"] for rate in rates] == [50, 48.5, 69]


def test_a_rate_is_refused_at_its_field_and_then_changes_the_cost(page, server, small):
    page.goto(f"{server.url}/#/small/resources")
    page.get_by_role("link", name="Mason").click()
    page.get_by_label("Price").fill("60")
    page.get_by_label("From").fill("2027-03-05")
    page.get_by_label("Until").fill("2027-03-01")
    button(page, "Save").click()
    expect(page.get_by_label("Until")).to_have_attribute("aria-invalid", "true")
    expect(page.locator(".field", has_text="Until").get_by_role("alert")).to_be_visible()
    page.get_by_label("From").fill("")
    page.get_by_label("Until").fill("")
    button(page, "Save").click()
    expect(page.locator("tfoot")).to_contain_text("€4,800.00")
    page.get_by_role("link", name="Cost").click()
    expect(page.get_by_role("group", name="Planned cost")).to_contain_text("€4,800.00")


def test_a_project_is_made_from_nothing_to_a_baseline(page, server):
    page.goto(f"{server.url}/#/")
    page.get_by_label("Name").fill("Bahnhof Süd")
    page.keyboard.press("Enter")
    expect(page.get_by_text("No tasks yet")).to_be_visible()
    page.get_by_role("link", name="Resources").click()
    button(page, "Add resource").click()
    page.get_by_label("Name").fill("Joiner")
    button(page, "Add a rate").click()
    page.get_by_label("Price").fill("45")
    page.keyboard.press("Enter")
    expect(page.get_by_role("link", name="Joiner")).to_be_visible()
    page.get_by_role("link", name="Plan").click()
    button(page, "Add task").click()
    page.get_by_label("Assign a pool").select_option(label="Joiner")
    page.get_by_role("button", name="Assign", exact=True).click()
    expect(page.locator(".totals")).to_contain_text("€1,800.00")
    page.get_by_role("link", name="Cost").click()
    button(page, "Save a baseline").click()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_role("group", name="Baseline (BAC)")).to_contain_text("€1,800.00")
    assert server.client("bahnhof-sud").get("/baselines")["total"] == 1


def test_every_export_downloads(page, server):
    page.goto(f"{server.url}/#/demo/files")
    expect(page.locator(".exports button")).to_have_count(12)
    files = []
    for export in page.locator(".exports button").all():
        if len(files) == 10:
            page.reload()  # Chromium lets a page start only ten downloads in quick succession
        with page.expect_download() as download:
            export.click()
        files.append((download.value.suggested_filename, download.value.path().read_bytes()))
    assert len(set(files)) == 12
    # MS Project and P6 both want a name that ends in .xml.
    assert [name for name, _ in files].count("demo.xml") == 2
    saved = dict(files)
    assert saved["demo.ifc"] == server.client("demo").get("/export")
    assert saved["demo.xer"].startswith(b"ERMHDR")


def test_an_example_runs_in_the_explorer_and_leaves_the_demo_whole(page, server):
    page.goto(f"{server.url}/docs#/Changes/revertRevision")
    button(page, "Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"reverted": 2')
    assert server.client("demo").get("/tasks")["total"] == 12


def test_files_come_plain_to_a_client_without_gzip_and_only_once(server):
    client = server.client()
    reply = client.send("GET", "//assets/licences.txt")
    assert b"dhtmlx-gantt" in reply.body
    again = client.send(
        "GET", "//assets/licences.txt", headers={"If-None-Match": reply.headers["ETag"]}
    )
    assert again.status == 304
    assert client.send("GET", "//assets/..%2Fopenapi.json").status == 404


def test_a_sheet_shows_how_it_was_read_and_can_be_told_otherwise(page, server):
    page.goto(f"{server.url}/#/demo/files")
    expect(page.get_by_text("Blank sheets")).to_be_visible()
    drop_file(page, "hours.csv", b"Resource,Date,Zahl\nFIX-230,2027-03-17,8\n")
    page.get_by_role("button", name="Import", exact=True).click()
    page.get_by_text("Read as timesheet").click()
    expect(page.get_by_role("row", name="Zahl")).to_contain_text("not read")
    page.get_by_label("Columns").fill("hours:Zahl")
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_role("dialog")).to_contain_text("1 new")
