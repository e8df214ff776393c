"""Files that other tools wrote."""

import filecmp
import re
import subprocess
import sys

import pytest

from tests.harness import COLLECTIONS, ROOT
from tests.interop.peers import SAMPLES, SHARED, errors, manifest, opened, sample

ELECTRICIAN = {
    "type": "IfcLaborResource",
    "name": "Electrician",
    "baseCosts": [{"name": "Standard", "appliedValue": 50}],
}
MODELS = [
    row
    for row in manifest("ifc-")
    if "IFC4" in row["format"] and "not valid STEP" not in row["notes"]
]
# What the manifest notes of a file, and the warning that it must bring.
NOTED = {
    "raw UTF-8": "raw-utf8",
    "attribute count": "attribute-count",
    "malformed GlobalIds": "malformed-global-id",
    "no IfcProject": "no-project",
    "not in schema": "unknown-entity",
}
# The same for /validation.
FAULTS = {
    "raw UTF-8": "StringEncoding",
    "attribute count": "AttributeCount",
    "malformed GlobalIds": "GlobalIdFormat",
    "REALs without a decimal point": "AttributeType",
    "P0Y0M-": "TimeFormat",
    "DD-MM-YYYY": "TimeFormat",
    "empty RelatedObjects": "Cardinality",
    "GlobalId $": "RequiredAttribute",
    "typed IFCREAL": "CostValueType",
    "no IfcProject": "SingleProject",
    "not in schema": "UnknownEntity",
}


def by_path(row):
    return row["path"]


def test_the_schema_tables_are_what_the_generator_writes(tmp_path):
    generator = ROOT / "scripts/generate_schema.py"
    subprocess.run([sys.executable, generator, SHARED / "spec", tmp_path], check=True)
    subprocess.run([sys.executable, ROOT / "scripts/generate_templates.py", tmp_path], check=True)
    committed = ROOT / "model/schema/generated"
    names = [path.name for path in committed.iterdir()]
    assert filecmp.cmpfiles(committed, tmp_path, names, shallow=False) == (names, [], [])


@pytest.mark.parametrize("row", MODELS, ids=by_path)
def test_a_model_imports_with_its_counts_and_exports_byte_for_byte(client, row):
    model = (SAMPLES / row["path"]).read_bytes()
    report = client.ok("POST", "/import", model)
    counts = {name: int(n) for name, n in re.findall(r"(\w+)=(\d+)", row["counts"])}
    found = report["counts"]
    assert (found["resources"], found["tasks"], found["calendars"]) == (
        counts["res"],
        counts["tasks"],
        counts["cals"],
    )
    warned = {warning["code"] for warning in report["warnings"]}
    assert {code for note, code in NOTED.items() if note in row["notes"]} == warned & set(
        NOTED.values()
    )

    listed = {collection: client.items(f"/{collection}") for collection in COLLECTIONS}
    assert (len(listed["resources"]), len(listed["cost-items"])) == (
        counts["res"],
        counts["costitems"],
    )
    for collection, items in listed.items():
        client.batch(
            [("PUT", f"/{collection}/{i['globalId']}", i) for i in items if "globalId" in i]
        )
    assert client.get("/export") == model

    rules = {finding["rule"] for finding in client.get("/validation")["findings"]}
    assert {rule for note, rule in FAULTS.items() if note in row["notes"]} <= rules
    assert not rules & {"AttributeCount", "GlobalIdFormat"} - {
        rule for note, rule in FAULTS.items() if note in row["notes"]
    }


def test_ids_with_letters_are_refused_by_line(client):
    model = sample("ops_woongebouw-nieuwbouw.ifc")
    first = next(
        n for n, line in enumerate(model.split(b"\n"), 1) if re.search(rb"#\d+[A-Z]", line)
    )
    problem = client.send("POST", "/import", model).json
    assert (problem["status"], problem["line"]) == (400, first)
    assert client.get("/v1/projects")["total"] == 0


@pytest.mark.parametrize("row", manifest("spf-syntax/pass_", "spf-syntax/fail_"), ids=by_path)
def test_sound_syntax_opens_and_faulty_syntax_is_never_passed_in_silence(client, row):
    model = (SAMPLES / row["path"]).read_bytes()
    reply = client.send("POST", "/import", model)
    if "/pass_" in row["path"]:
        assert client.get("/export") == model
    elif reply.status == 400:
        assert reply.json["line"] >= 1
    else:
        codes = {warning["code"] for warning in reply.json["warnings"]}
        assert codes - {"attribute-count", "no-project"}


@pytest.mark.parametrize("row", manifest("spf-syntax/quirk_"), ids=by_path)
def test_the_syntax_of_quirky_files_is_read(client, row):
    """They are IFC2X3. Under another label they are not upgraded, and so come back as they are."""
    model = (SAMPLES / row["path"]).read_bytes()
    assert client.ok("POST", "/import?dryRun=true", model)["schema"] == "IFC4"
    relabelled = re.sub(rb"'IFC2X3'", b"'IFC4'", model, flags=re.IGNORECASE)
    client.ok("POST", "/import", relabelled)
    assert client.get("/export") == relabelled


def changed_lines(before, after):
    return set(before.splitlines(keepends=True)) - set(after.splitlines(keepends=True))


def test_ifcopenshell_finds_the_electrician_beside_the_untouched_building(client):
    model = sample("archicad20_ifc4_FZK-Haus.ifc")
    client.ok("POST", "/import", model)
    client.put("/resources/code:EL", **ELECTRICIAN)
    exported = client.get("/export")
    assert changed_lines(model, exported) == set()
    assert exported.count(b"\n") == exported.count(b"\r\n")
    file = opened(exported)
    (electrician,) = file.by_type("IfcLaborResource")
    assert electrician.BaseCosts[0].AppliedValue.wrappedValue == 50
    assert electrician.HasContext[0].RelatingContext == file.by_type("IfcProject")[0]
    client.ok("DELETE", "/resources/code:EL")
    assert client.get("/export") == model


@pytest.mark.parametrize(
    "name",
    [
        "ifcopenshell_Duplex_House_5D_From_Ontology.ifc",
        "blenderbim2021_mad_scientist_212.ifc",
        "ops_showcase-fietstunnel-n225.ifc",
        "ops_showcase-rijwoningen-de-akkers.ifc",
    ],
)
def test_editing_a_foreign_file_adds_no_error_and_changes_only_what_it_must(client, name):
    model = sample(name)
    client.ok("POST", "/import", model)
    first, *_, last = (r["globalId"] for r in client.items("/resources"))
    client.patch(f"/resources/{first}", name="Renamed", baseCosts=ELECTRICIAN["baseCosts"])
    (line,) = changed_lines(model, client.get("/export"))
    assert first.encode() in line

    client.put("/resources/code:EL", parent=first, **ELECTRICIAN)
    client.ok("DELETE", f"/resources/{last}?cascade=true")
    assert errors(client.get("/export")) - errors(model) == {}


@pytest.mark.parametrize(
    "name",
    ["cost_item_only.ifc", "revit2026_ifc4x3_wall_door_column.ifc", "bonsai08_ifc4_hello_wall.ifc"],
)
def test_adding_a_resource_with_units_to_a_model_adds_no_error(client, name):
    client.ok("POST", "/import", sample(name))
    client.patch("", currency="GBP")
    client.put("/resources/code:EL", baseQuantity={"value": 1, "unit": "day"}, **ELECTRICIAN)
    assert errors(client.get("/export")) - errors(sample(name)) == {}
