"""Other tools' sheets, and ours after LibreOffice has saved them."""

import csv
import io
import subprocess
import zipfile

import pytest

from tests.interop.peers import assert_valid
from tests.shared import sample


def rows_of(name):
    return [row for row in csv.DictReader(io.StringIO(sample(name).decode())) if any(row.values())]


def resaved(tmp_path, content, given, wanted, *options):
    (tmp_path / f"sheet.{given}").write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        *options,
        "--convert-to",
        wanted,
        "--outdir",
        "out",
    ]
    subprocess.run([*command, f"sheet.{given}"], cwd=tmp_path, check=True, capture_output=True)
    return (tmp_path / f"out/sheet.{wanted.split(':')[0]}").read_bytes()


def test_bonsais_sheet_gives_its_tree_rates_and_outputs_once(client):
    name = "ifc4d_resource_spreadsheet.csv"
    assert client.ok("POST", "/import", sample(name))["created"] == len(rows_of(name))
    again = client.ok("POST", "/import", sample(name))
    assert (again["created"], again["updated"]) == (0, 0)
    latest = {0: None}
    for row, resource in zip(rows_of(name), client.items("/resources"), strict=True):
        latest[depth := int(row["HIERARCHY"])] = resource["globalId"]
        assert resource.get("parent") == latest[depth - 1]
        assert resource["name"] == row["ACTIVITY/RESOURCE NAME"].strip()
        assert row["TYPE"] in resource["type"].upper()
        rates = [{"name": "Standard", "appliedValue": float(row["COST"])}] if row["COST"] else None
        assert resource.get("baseCosts") == rates
        assert resource.get("usage", {}).get("scheduleUsage", 0) == float(row["USAGE"] or 0)
    foreman = client.items("/resources?q=Foreman")[0]["productivity"]
    assert foreman == {"quantityName": "Length", "produced": 1, "consumed": "PT27H18M"}
    assert_valid(client.get("/export"))


def test_a_cost_databases_sheet_gives_its_rates(client):
    report = client.ok("POST", "/import", sample("cwicr_labors.csv"))
    assert "min_price" in report["warnings"][0]["detail"]
    assert client.get("")["currency"] == "EUR"
    for row, resource in zip(rows_of("cwicr_labors.csv"), client.items("/resources"), strict=True):
        rate = {
            "name": "Standard",
            "appliedValue": float(row["base_price"]),
            "unitBasis": {"value": 1, "unit": "hour"},
        }
        assert (resource["identification"], resource["baseCosts"]) == (row["code"], [rate])


UTF8_CSV = "Text - txt - csv (StarCalc):44,34,76"


@pytest.mark.parametrize("given", ["csv", "xlsx"])
@pytest.mark.parametrize("wanted", [f"csv:{UTF8_CSV}", "xlsx"], ids=["csv", "xlsx"])
def test_our_export_is_the_same_after_libreoffice(client, tmp_path, given, wanted):
    client.load_demo()
    rates = [{"name": "Standard", "appliedValue": 0.1 + 0.2, "applicableDate": "2027-04-03"}]
    client.put(
        "/resources/code:007",
        type="IfcCrewResource",
        name="=1+1",
        description="Bétons <&>\n_x0041_ 【S】",
        baseCosts=rates,
    )
    client.put("/resources/code:1.10", type="IfcCrewResource", name="-x", parent="code:007")
    options = [f"--infilter={UTF8_CSV}"] if given == "csv" else []
    saved = resaved(tmp_path, client.get(f"/export?format={given}"), given, wanted, *options)
    if wanted == "xlsx" and given == "csv":
        assert (
            b"<f"
            not in zipfile.ZipFile(io.BytesIO(saved))
            .read("xl/worksheets/sheet1.xml")
            .split(b"<sheetData>")[1]
            .split(b"</sheetData>")[0]
        )
    report = client.ok("POST", "/import", saved)
    assert (report["created"], report["updated"], report["warnings"]) == (0, 0, [])
    client.ok("POST", "/v1/projects/q/import", saved)
    assert len(client.items("/v1/projects/q/resources")) == len(client.items("/resources"))


def test_a_workbooks_dates_and_times_are_read_by_their_format(client, tmp_path):
    client.load_demo()
    text = b"Resource,Date,Standard,Overtime\nFIX-230,2027-04-03,7:30:00,1.5\n"
    book = resaved(tmp_path, text, "csv", "xlsx", f"--infilter={UTF8_CSV},1,,1033,false,true")
    client.ok("POST", "/import", book)
    day = client.get("/resources/code:FIX-230/actuals/2027-04-03")
    assert day["work"] == {"Standard": "PT7H30M", "Overtime": "PT1H30M"}


@pytest.mark.parametrize(
    ("workbook", "status"),
    [(b"<a>" + b" " * (257 << 20), 413), (b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', 400)],
    ids=["inflates", "doctype"],
)
def test_a_hostile_workbook_is_refused(client, workbook, status):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", workbook)
    assert client.send("POST", "/import", content.getvalue()).status == status


def flat_ods(**sheets):
    def cell(text):
        return f'<t:table-cell o:value-type="string"><x:p>{text}</x:p></t:table-cell>'

    def table(name, rows):
        lines = "".join(f"<t:table-row>{''.join(map(cell, row))}</t:table-row>" for row in rows)
        return f'<t:table t:name="{name}">{lines}</t:table>'

    urn = "urn:oasis:names:tc:opendocument:xmlns"
    return (
        f'<?xml version="1.0"?><o:document xmlns:o="{urn}:office:1.0" xmlns:t="{urn}:table:1.0"'
        f' xmlns:x="{urn}:text:1.0" xmlns:office="{urn}:office:1.0"'
        ' office:mimetype="application/vnd.oasis.opendocument.spreadsheet"><o:body><o:spreadsheet>'
        + "".join(table(name, rows) for name, rows in sheets.items())
        + "</o:spreadsheet></o:body></o:document>"
    ).encode()


def test_a_cover_sheet_is_passed_over_with_a_warning(client, tmp_path):
    rows = [["Name", "Type"], ["Masons", "IfcLaborResource"]]
    book = resaved(tmp_path, flat_ods(Cover=[["Tender 12"]], People=rows), "fods", "xlsx")
    report = client.ok("POST", "/import", book)
    assert [resource["name"] for resource in client.items("/resources")] == ["Masons"]
    assert 'Only the sheet "People" was read' in report["warnings"][0]["detail"]


@pytest.mark.parametrize(
    ("start", "advice"),
    [
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "In Excel, save it as .xlsx"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "In MS Project, save it as XML"),
    ],
    ids=["xls", "mpp"],
)
def test_a_format_that_cannot_be_read_gets_advice(client, start, advice):
    reply = client.send("POST", "/import", start)
    assert reply.status == 400
    assert advice in reply.json["detail"]


@pytest.mark.parametrize("kind", ["resources", "tasks", "bill"])
@pytest.mark.parametrize(
    "name", ["bonsai_simple_house_4d5d.ifc", "ops_showcase-renovatie-willemskade.ifc"]
)
def test_another_tools_model_is_unchanged_by_its_own_sheets(client, name, kind):
    client.ok("POST", "/import", sample(name))
    for form in ("csv", "xlsx"):
        report = client.ok("POST", "/import", client.get(f"/export?format={form}&kind={kind}"))
        assert (report["kind"], report["created"], report["updated"]) == (kind, 0, 0)


def test_a_bill_and_a_task_list_make_a_valid_model(client):
    bill = b"Code,Description,Qty,Unit,Rate\n1,Walls,,,\n1.1,Brick,12.5,m2,48\n1.2,Skip,1,sum,90\n"
    tasks = b"ID,Name,Duration,Predecessors,Resources\n1,Dig,2d,,Mate\n2,Pour,1d,1FS+1d,Mate[50%]\n"
    assert client.ok("POST", "/import", bill)["created"] == 3
    assert client.ok("POST", "/import", tasks)["created"] == 2
    assert_valid(client.get("/export"))
