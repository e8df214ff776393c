"""A new revision of the building, under the same plan."""

import ifcopenshell.api
import pytest

from tests.interop.peers import assert_valid, new_file, opened
from tests.shared import sample

PLAN = ["resources", "tasks", "calendars", "schedules", "cost-items", "orders", "actors", "groups"]


def add_wall(file, name, volume):
    wall = ifcopenshell.api.run("root.create_entity", file, ifc_class="IfcWall", name=name)
    quantities = ifcopenshell.api.run(
        "pset.add_qto", file, product=wall, name="Qto_WallBaseQuantities"
    )
    ifcopenshell.api.run("pset.edit_qto", file, qto=quantities, properties={"NetVolume": volume})
    return wall


def test_cost_follows_a_larger_wall_and_a_removed_one(client, schema):
    file = new_file(schema)
    larger, removed = add_wall(file, "Larger", 10.0), add_wall(file, "Removed", 4.0)
    client.ok("POST", "/import", file.to_string().encode())
    task = client.put(
        "/tasks/code:T",
        products=[larger.GlobalId, removed.GlobalId],
        taskTime={"scheduleStart": "2027-03-01"},
    )
    productivity = {"quantityName": "NetVolume", "produced": 1, "consumed": "PT2H"}
    client.put(
        "/resources/code:R",
        type="IfcLaborResource",
        tasks=["code:T"],
        productivity=productivity,
        baseCosts=[{"appliedValue": 50}],
    )
    client.ok("POST", "/baselines", {"identification": "B"})

    file.by_type("IfcQuantityVolume")[0].VolumeValue = 17.0
    ifcopenshell.api.run("root.remove_product", file, product=removed)
    add_wall(file, "New", 1.0)
    preview = client.ok("POST", "/import?mode=update&dryRun=true", file.to_string().encode())
    assert client.get("/cost")["total"] == 1400
    assert client.ok("POST", "/import?mode=update", file.to_string().encode()) == preview
    (lost,) = preview["cost"]["unpriced"]
    assert (lost["reason"], lost["task"]) == ("lost-product", task["globalId"])
    assert preview["cost"] == {"before": 1400, "after": 1700, "change": 300, "unpriced": [lost]}
    vanished, added = preview["products"]["vanished"], preview["products"]["added"]
    assert [(p["name"], p.get("tasks")) for p in vanished + added] == [
        ("Removed", [task["globalId"]]),
        ("New", None),
    ]
    assert client.get("/tasks/code:T")["products"] == [larger.GlobalId]
    assert client.get("/baselines/code:B/variance")["cost"]["variance"] == 300
    assert_valid(client.get("/export"))


def test_the_whole_plan_is_kept_under_its_own_export_and_under_a_model_in_millimetres(client):
    def state():
        return [client.items(f"/{name}") for name in PLAN] + [client.get("/earned-value")]

    client.load_demo()
    client.patch(
        "/resources/code:LAB",
        productivity={"quantityName": "Length", "produced": 2, "consumed": "PT1H"},
    )
    before = state()
    report = client.ok("POST", "/import?mode=update", client.get("/export"))
    assert (report["cost"]["change"], report["warnings"][0]["code"]) == (0, "plan-kept")
    assert state() == before
    assert_valid(client.get("/export"))

    client.ok("POST", "/import?mode=update", new_file("IFC4").to_string().encode())
    assert client.get("/resources/code:LAB")["productivity"]["produced"] == 2
    assert client.get("/resources/code:REBAR-110/cost")["total"] == 7144
    assert client.get("")["currency"] == before[-1]["currency"]
    assert client.get("/earned-value")["ac"] == before[-1]["ac"]
    assert_valid(client.get("/export"))
    other = new_file("IFC4X3_ADD2").to_string().encode()
    assert client.ok("POST", "/import?mode=update", other)["cost"]["change"] == 0
    assert client.get("/earned-value")["ac"] == before[-1]["ac"]
    assert_valid(client.get("/export"))


@pytest.mark.parametrize(
    ("name", "total"),
    [("revit2011_ifc2x3_duplex.ifc", 0), ("ops_showcase-rijwoningen-de-akkers.ifc", 138564)],
)
def test_the_same_file_again_changes_nothing(client, name, total):
    client.ok("POST", "/import", sample(name))
    report = client.ok("POST", "/import?mode=update", sample(name))
    assert report["products"] == {"vanished": [], "added": []}
    assert (report["cost"]["before"], report["cost"]["after"]) == (total, total)


def test_a_cost_item_follows_the_quantities_that_it_shares_with_its_products(client, schema):
    file = new_file(schema)
    add_wall(file, "Larger", 10.0)
    removed = add_wall(file, "Removed", 4.0)
    building = file.to_string().encode()
    schedule = ifcopenshell.api.run("cost.add_cost_schedule", file)
    item = ifcopenshell.api.run("cost.add_cost_item", file, cost_schedule=schedule)
    item.CostQuantities = file.by_type("IfcQuantityVolume")
    client.ok("POST", "/import", file.to_string().encode())

    revised = opened(building)
    revised.by_type("IfcQuantityVolume")[0].VolumeValue = 17.0
    ifcopenshell.api.run("root.remove_product", revised, product=revised.by_guid(removed.GlobalId))
    client.ok("POST", "/import?mode=update", revised.to_string().encode())
    result = opened(client.get("/export"))
    quantities = result.by_guid(item.GlobalId).CostQuantities
    assert [quantity.VolumeValue for quantity in quantities] == [17, 0]
    assert quantities[0] in result.by_type("IfcElementQuantity")[0].Quantities
    assert_valid(client.get("/export"))


def test_a_length_in_metres_is_not_read_as_millimetres_under_the_new_model(client):
    client.put("", name="In metres")
    reach = {"value": 50, "type": "IfcPositiveLengthMeasure"}
    client.put(
        "/resources/code:CRANE",
        type="IfcConstructionEquipmentResource",
        propertySets={"Crane": {"Reach": reach}},
    )
    client.ok("POST", "/import?mode=update", new_file("IFC4").to_string().encode())
    result = opened(client.get("/export"))
    (kept,) = (each for each in result.by_type("IfcProperty") if each.Name == "Reach")
    assert (kept.NominalValue.wrappedValue, kept.Unit.Prefix, kept.Unit.Name) == (50, None, "METRE")
