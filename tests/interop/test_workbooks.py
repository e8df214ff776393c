"""Our reports as xlsx, as LibreOffice reads them."""

import csv
import io
import re
from xml.etree import ElementTree

import pytest

from tests.interop.test_sheets import resaved

OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
TEXT_COLUMNS = {"key", "identification", "name", "rate", "bid", "firm", "task", "resource"}


def typed(cell):
    shown = "\n".join("".join(line.itertext()) for line in cell)
    if formula := cell.get(f"{TABLE}formula"):  # which is how it reads a boolean cell
        assert formula == f"of:={shown}()"
        return "flag", shown.lower()
    match cell.get(f"{OFFICE}value-type"):
        case None:
            return None
        case "float":
            return "number", pytest.approx(float(cell.get(f"{OFFICE}value")))
        case "date":
            return "date", cell.get(f"{OFFICE}date-value")
    return "text", shown


def rows_in_libreoffice(tmp_path, book, width):
    document = ElementTree.fromstring(resaved(tmp_path, book, "xlsx", "fods"))
    rows = []
    for row in document.iter(f"{TABLE}table-row"):
        cells = []
        for cell in row:
            cells += [typed(cell)] * int(cell.get(f"{TABLE}number-columns-repeated", 1))
        if any(cells):
            rows += [cells[:width]] * int(row.get(f"{TABLE}number-rows-repeated", 1))
    return rows


def expected(heading, text):
    """What a cell of the CSV should be in the workbook."""
    if not text:
        return None
    if heading not in TEXT_COLUMNS:
        if re.fullmatch(r"\d{4}-\d\d-\d\d(T.*)?", text):
            return "date", text
        if re.fullmatch(r"-?[\d.]+(e[-+]?\d+)?", text):
            return "number", float(text)
        if text in ("true", "false"):
            return "flag", text
    return "text", text.removeprefix("'")


@pytest.mark.parametrize(
    "report",
    [
        "/cost?period=week&",
        "/load?",
        "/resources/code:FIX/cost?",
        "/resources/code:FIX-230/actuals?",
        "/resources/code:ROOF/procurement?",
        "/baselines/code:CONTRACT/variance?by=task&",
        "/earned-value?period=week&",
    ],
)
def test_a_workbook_has_the_lines_of_the_csv_in_typed_cells(client, tmp_path, report):
    client.load_demo()
    for code, name in (("007", "=1+1"), ("1.10", "2027-03-01"), ("TRUE", "Bétons <&> _x0041_")):
        client.put(
            f"/resources/code:{code}",
            type="IfcLaborResource",
            name=name,
            tasks=["code:A210"],
            baseCosts=[{"appliedValue": 12.34}],
        )
    headings, *lines = csv.reader(
        io.StringIO(client.get(f"{report}format=csv").decode("utf-8-sig"))
    )
    reply = client.send("GET", f"{report}format=xlsx")
    assert reply.headers["Content-Disposition"].endswith('.xlsx"')
    header, *rows = rows_in_libreoffice(tmp_path, reply.body, len(headings))
    assert header == [("text", heading) for heading in headings]
    assert rows == [list(map(expected, headings, line)) for line in lines]
    assert any(cell and cell[0] == "number" for row in rows for cell in row)


def test_a_text_beyond_a_cells_limit_is_refused_and_comes_as_csv(client):
    client.ok("PUT", "", {})
    client.put("/resources/code:L", type="IfcLaborResource", description="a" * 32768)
    reply = client.send("GET", "/export?format=xlsx")
    assert (reply.status, reply.headers["Content-Disposition"]) == (422, None)
    assert '"Description" has more in row 2' in reply.json["detail"]
    assert b"a" * 32768 in client.get("/export?format=csv")
