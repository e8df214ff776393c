"""From real models to programmes and bills, and the figures that IfcOpenShell reads in those."""

import re
import subprocess

import pytest
from ifcopenshell.util import cost, resource, sequence

from tests.harness import ROOT, Server
from tests.interop.peers import assert_valid, opened
from tests.shared import sample


def walk(server, folder, model):
    """Runs the manual's first example as it stands."""
    page = (ROOT / "docs/estimates.md").read_text(encoding="utf-8")
    script = re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1]
    assert len(re.findall(r"^curl", script, re.MULTILINE)) < 10
    (folder / "model.ifc").write_bytes(model)
    strict = 'set -e; curl() { command curl -sS --noproxy "*" --fail-with-body "$@"; }\n'
    script = strict + script.replace("localhost:8080", f"localhost:{server.port}")
    subprocess.run(["sh", "-c", script], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    client = server.client()
    client.project = "house"
    return client


@pytest.mark.parametrize(
    "name",
    [
        "archicad20_ifc4_FZK-Haus.ifc",
        "revit2011_ifc2x3_duplex.ifc",
        "tekla2019_ifc2x3_mini_project.ifc",
    ],
)
def test_the_manual_goes_from_a_model_to_a_levelled_priced_programme(tmp_path, name):
    with Server(tmp_path) as server:
        client = walk(server, tmp_path, sample(name))
        walls = client.get("/takeoff?type=IfcWall")
        poured = client.get("/takeoff?type=IfcSlab&type=IfcBeam&type=IfcColumn")
        assert (walls["planned"], poured["planned"]) == (walls["count"], poured["count"])
        expected = walls.get("area", 0) * 48 + poured["volume"] * (4 * 42 + 1.05 * 135)
        report = client.get("/cost")
        assert (report["total"], report["unpriced"]) == (pytest.approx(expected, abs=0.5), [])
        assert client.items("/resources?usage.isOverAllocated=true") == []

        file = opened(client.get("/export"))
        theirs = sum(
            resource.get_parent_cost(each)[0] * resource.get_quantity(each)
            for each in file.by_type("IfcConstructionResource")
            if each.HasAssignments
        )
        assert theirs == pytest.approx(report["total"], abs=0.5)
        assert all(sequence.derive_calendar(task) for task in file.by_type("IfcTask"))


def test_a_house_gets_a_task_for_each_storey_and_class(client):
    model = sample("ifcopenshell_Duplex_House_4D_Complete.ifc")
    client.ok("POST", "/import", model)
    classes = ["IfcFooting", "IfcColumn", "IfcBeam", "IfcWall", "IfcSlab"]
    filters = "&".join(f"type={name}" for name in classes)
    rows = client.get(f"/takeoff?by=storey,type&{filters}")["rows"]
    for name in classes:
        client.put(f"/task-types/code:{name}", selection=f"type={name}")
    client.put(
        "/resource-types/code:HAND",
        type="IfcLaborResourceType",
        taskTypes=[f"code:{name}" for name in classes],
        productivity={"quantityName": "Count", "produced": 1, "consumed": "PT1H"},
    )
    request = {"groupBy": "storey", "start": "2027-03-01"}
    reply = client.ok("POST", "/estimates", request)
    assert len(reply["options"]) == len(rows)
    assert sum(each["productCount"] for each in reply["options"]) == 398
    made = [each["globalId"] for each in reply["created"] if each["collection"] == "tasks"]
    summaries = [
        task for task in map(client.get, (f"/tasks/{id}" for id in made)) if "children" in task
    ]
    storeys = list(dict.fromkeys(row["storey"] for row in rows if "storey" in row))
    assert [task["name"] for task in summaries[: len(storeys)]] == storeys
    for lower, upper in zip(summaries, summaries[1 : len(storeys)], strict=False):
        assert lower["finish"] <= upper["start"]
    assert client.ok("POST", "/estimates", request)["created"] == []


def test_what_selections_estimates_and_revisions_write_is_valid(client):
    walls = (ROOT / "tests/samples/ifc/three-walls.ifc").read_bytes()
    client.ok("POST", "/import", walls)
    client.put("/product-types/code:FORM", type="IfcPlateType", name="Form")
    client.put("/task-types/code:SET", name="Set out")
    client.put(
        "/task-types/code:M", selection="type=IfcWall", predecessors=["code:SET"], required=True
    )
    client.put(
        "/resource-types/code:FORMS",
        type="IfcConstructionProductResourceType",
        taskTypes=["code:M"],
        fulfilledBy=["code:FORM"],
        usualUsage=2,
    )
    client.ok("POST", "/estimates", {"groupBy": "storey"})
    rate = {"appliedValue": 2, "unitBasis": {"value": 1, "unit": "l"}}
    client.put("/cost-items/code:I", selection="type=IfcWall", costValues=[rate])
    assert_valid(client.get("/export"))
    revised = (ROOT / "tests/samples/ifc/three-walls-new-guids.ifc").read_bytes()
    revised = revised.replace(b"'IFC4'", b"'IFC4X3_ADD2'").replace(b"'W3',$)", b"'W9',$)")
    report = client.ok("POST", "/import?mode=update", revised)
    assert [warning["code"] for warning in report["warnings"]] == ["products-lost"]
    assert_valid(client.get("/export"))
    file = opened(client.get("/export"))
    (item,) = file.by_type("IfcCostItem")
    assert peers_total(item) == client.get("/cost-items/code:I")["total"] == 12000


def peers_total(item):
    """As Bonsai's cost schedule shows it."""
    quantity = cost.get_total_quantity(item)
    source = cost.get_assigned_rate_cost_item(item) or item
    return sum(
        cost.calculate_applied_value(source, value)
        * (1 if quantity is None else quantity)
        / (value.UnitBasis.ValueComponent.wrappedValue if value.UnitBasis else 1)
        for value in source.CostValues or []
    )


@pytest.mark.parametrize(
    "name",
    [
        "bonsai-boq.ifc",
        "bonsai_simple_house_4d5d.ifc",
        "ifcopenshell_Duplex_House_5D_From_Ontology.ifc",
    ],
)
def test_the_totals_of_bills_are_the_peers(client, name):
    own = ROOT / "tests/samples/ifc" / name
    model = own.read_bytes() if own.exists() else sample(name)
    client.ok("POST", "/import", model)
    ours = {item["globalId"]: item.get("total", 0) for item in client.items("/cost-items")}
    file = opened(model)
    priced = [item for item in file.by_type("IfcCostItem") if item.CostValues]
    assert priced
    for item in priced:
        assert ours[item.GlobalId] == pytest.approx(peers_total(item), abs=0.00501), item
