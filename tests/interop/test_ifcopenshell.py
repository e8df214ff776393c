"""What we write, as IfcOpenShell reads it, and the other way round."""

import random

import ifcopenshell.guid

from tests.interop.peers import assert_valid, errors, opened

NAMES = ["Don't C:\\tmp", "/*", "Ж'", "【S】", "😀", "line\nbreak", "*/ \\X2\\ \\S\\'"]
NUMBERS = [0.1, 0.30000000000000004, 1e-7, 123456789012.345, 1e22]
UNITS = "minute hour day week m m2 m3 kg t l ft ft2 yd3 lb each use lump calendar-day month pallet"


def test_the_validator_can_fail(client, schema):
    client.load_demo(schema)
    assert errors(client.get("/export").replace(b".ELECTRIC.", b".USERDEFINED."))


def test_the_demo_and_one_resource_of_it_are_valid(client, schema):
    client.load_demo(schema)
    assert_valid(client.get("/export"))
    assert_valid(client.get("/resources/code:CARP?format=ifc"))


def test_every_unit_is_valid_in_a_rate_and_in_a_quantity(client, schema):
    client.put("", schema=schema)
    for unit in UNITS.split():
        amount = {"value": 2, "unit": unit}
        rates = [{"appliedValue": 1, "unitBasis": amount}]
        client.put(
            f"/resources/code:{unit}",
            type="IfcSubContractResource",
            baseCosts=rates,
            baseQuantity=amount,
        )
    assert_valid(client.get("/export"))


def test_names_and_numbers_survive_the_trip_through_ifcopenshell(client, schema):
    client.put("", schema=schema)
    rates = [{"appliedValue": number} for number in NUMBERS]
    for name in NAMES:
        client.ok(
            "POST", "/resources", {"type": "IfcCrewResource", "name": name, "baseCosts": rates}
        )
    file = opened(client.get("/export"))
    crews = file.by_type("IfcCrewResource")
    assert [crew.Name for crew in crews] == NAMES
    assert [rate.AppliedValue.wrappedValue for rate in crews[0].BaseCosts] == NUMBERS

    client.ok("POST", "/import?mode=replace", file.to_string().encode())
    assert [resource["name"] for resource in client.items("/resources")] == NAMES
    uuid = ifcopenshell.guid.split(ifcopenshell.guid.expand(crews[0].GlobalId)).strip("{}")
    assert client.get(f"/resources/{uuid}")["baseCosts"] == rates


def random_fields(chance):
    rate = {"name": "Standard", "appliedValue": chance.random()}
    choices = {
        "name": chance.choice(NAMES),
        "parent": f"code:{chance.randrange(12)}",
        "predefinedType": chance.choice(["USERDEFINED", "NOTDEFINED"]),
        "objectType": "Own",
        "usage": {"scheduleUsage": chance.randrange(3), "scheduleWork": "P2D", "completion": 0.5},
        "baseCosts": [rate, rate | {"applicableDate": "2027-04-01"}][: chance.randrange(3)],
        "baseQuantity": {"value": 3, "unit": chance.choice(UNITS.split())},
    }
    return {
        name: chance.choice([choices[name]] * 3 + [None])
        for name in chance.sample(list(choices), 3)
    }


def test_the_export_stays_valid_through_random_edits_and_deletions(client, schema):
    chance = random.Random(schema)
    client.put("", schema=schema)
    accepted = 0
    for step in range(1, 301):
        path = f"/resources/code:{chance.randrange(12)}"
        kind = chance.choice(["IfcSubContractResource", "IfcConstructionMaterialResource"])
        method, query = chance.choice(
            [("PUT", ""), ("DELETE", "?cascade=true")] + [("PATCH", "?upsert=true")] * 3
        )
        accepted += (
            client.send(method, path + query, {"type": kind} | random_fields(chance)).status < 300
        )
        if step % 100 == 0:
            assert_valid(client.get("/export"))
    assert accepted > 150
