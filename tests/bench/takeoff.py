"""Measuring whole models from their geometry alone, beside IfcOpenShell building that geometry."""

import re

import ifcopenshell
import ifcopenshell.geom

from tests.bench.measure import in_turns, report, timed
from tests.harness import Server
from tests.shared import sample

RUNS = 3
MODELS = {
    "an ArchiCAD house": "archicad20_ifc4_FZK-Haus.ifc",
    "a Revit duplex": "revit2011_ifc2x3_duplex.ifc",
    "a Tekla frame": "tekla2019_ifc2x3_mini_project.ifc",
}


def measure(client, data):
    """Each run imports the model anew, so that nothing is kept from the one before."""
    client.ok("POST", "/import?mode=replace", data)
    return timed(lambda: client.get("/takeoff"))


def build_in_peer(file):
    built = [each for each in file.by_type("IfcElement") if not each.is_a("IfcFeatureElement")]
    shapes = ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), file, include=built)
    return timed(lambda: sum(1 for _ in shapes))


def compare(client, title, data):
    file = ifcopenshell.file.from_string(data.decode("latin-1"))
    mine, peer = in_turns(RUNS, lambda: measure(client, data), lambda: build_in_peer(file))
    work = f"Measure {title}, {client.get('/takeoff')['count']:,} elements"
    report(work, mine, "IfcOpenShell's geometry", peer, "s", 0.1)


def run(folder):
    with Server(folder) as server:
        client = server.client()
        client.checked = False
        for title, name in MODELS.items():
            stripped = re.sub(rb"#\d+ ?= ?IFCRELDEFINESBYPROPERTIES\([^;]*;", b"", sample(name))
            compare(client, title, stripped)
