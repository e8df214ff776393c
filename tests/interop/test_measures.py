"""What products measure, beside IfcOpenShell's geometry."""

import re
import statistics

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.guid
import pytest
from ifcopenshell.util.shape import get_volume

from tests.interop.peers import opened
from tests.shared import sample

CLASSES = [
    "Wall",
    "Slab",
    "Beam",
    "Column",
    "Footing",
    "Member",
    "Plate",
    "Covering",
    "ReinforcingBar",
]
MODELS = [
    "archicad20_ifc4_FZK-Haus.ifc",
    "blenderbim2021_mad_scientist_212.ifc",
    "bonsai08_ifc4_hello_wall.ifc",
    "bonsai_simple_house_4d5d.ifc",
    "ifcopenshell_Duplex_House_4D_Complete.ifc",
    "openbuildings_ifc4_torus.ifc",
    "revit2011_ifc2x3_duplex.ifc",
    "revit2026_ifc4x3_wall_door_column.ifc",
    "sketchup2024_ifc4_building.ifc",
    "tekla2019_ifc2x3_mini_project.ifc",
]


def peers_volumes(file):
    """By GlobalId. IfcOpenShell's usual mesh of a round bar is too coarse to judge by."""
    settings = ifcopenshell.geom.settings()
    settings.set("mesher-angular-deflection", 0.15)
    elements = [element for name in CLASSES for element in file.by_type(f"Ifc{name}")]
    shapes = ifcopenshell.geom.iterate(settings, file, include=elements)
    volumes = {shape.guid: get_volume(shape.geometry) for shape in shapes}
    return {guid: volume for guid, volume in volumes.items() if volume > 0}


def our_volumes(client, data):
    client.ok("POST", "/import?mode=replace", data)
    client.checked = False  # thousands of products against the schema would take a minute
    products = client.items("/products?fields=globalId,effective&limit=10000")
    return {each["globalId"]: each["effective"]["measures"].get("volume") for each in products}


def without_quantities(data):
    return re.sub(rb"#\d+ ?= ?IFCRELDEFINESBYPROPERTIES\([^;]*;", b"", data)


def test_nearly_every_element_has_a_volume_and_those_from_geometry_are_the_peers(client):
    shares = {"as it is": [], "stripped": []}
    errors = {"as it is": [], "stripped": []}
    for name in MODELS:
        data = sample(name)
        theirs = peers_volumes(opened(data))
        for form, text in (("as it is", data), ("stripped", without_quantities(data))):
            ours = our_volumes(client, text)
            measured = [guid for guid in theirs if ours[guid]]
            shares[form].append(len(measured) / len(theirs))
            drawn = [guid for guid in measured if ours[guid]["from"] == "geometry"]
            errors[form] += [abs(ours[guid]["value"] / theirs[guid] - 1) for guid in drawn]
            assert form == "as it is" or drawn == measured
    for form, found in errors.items():
        within = sum(error <= 0.02 for error in found) / len(found)
        print(f"{form}: {statistics.mean(shares[form]):.1%} measured, {within:.2%} of {len(found)}")
        assert statistics.mean(shares[form]) >= 0.9, (form, shares[form])
        assert within >= 0.99, form


SECTIONS = {
    "IfcIShapeProfileDef": (0.125, 0.3, 0.0108, 0.0162, 0.0108, 0.0065),
    "IfcAsymmetricIShapeProfileDef": (0.2, 0.3, 0.01, 0.02, 0.01, 0.1, 0.015, 0.01),
    "IfcLShapeProfileDef": (0.15, 0.1, 0.01, 0.012, 0.006),
    "IfcTShapeProfileDef": (0.1, 0.2, 0.01, 0.02, 0.01, 0.005, 0.002),
    "IfcUShapeProfileDef": (0.2, 0.075, 0.0085, 0.0115, 0.0115, 0.006, 0.08),
    "IfcCShapeProfileDef": (0.2, 0.1, 0.005, 0.03, 0.005),
    "IfcZShapeProfileDef": (0.2, 0.1, 0.001, 0.02, 0.01, 0.005),
    "IfcTrapeziumProfileDef": (0.4, 0.2, 0.1, 0.05),
    "IfcEllipseProfileDef": (0.1, 0.2),
}


def test_each_section_lies_where_the_peer_has_it(client):
    """A slanting cut takes off a part that depends on where the section's area is."""
    file = ifcopenshell.file(schema="IFC4")
    origin = file.createIfcAxis2Placement3D(file.createIfcCartesianPoint((0.0, 0.0, 0.0)))
    context = file.createIfcGeometricRepresentationContext(None, "Model", 3, 1e-5, origin)
    units = file.createIfcUnitAssignment([file.createIfcSIUnit(None, "LENGTHUNIT", None, "METRE")])
    file.createIfcProject(
        ifcopenshell.guid.new(), Name="P", RepresentationContexts=[context], UnitsInContext=units
    )
    slant = file.createIfcAxis2Placement3D(
        file.createIfcCartesianPoint((0.0, 0.0, 0.1)), file.createIfcDirection((2.0, 1.0, 1.0))
    )
    above = file.createIfcHalfSpaceSolid(file.createIfcPlane(slant), False)
    for name, sizes in SECTIONS.items():
        profile = file.create_entity(name, "AREA", None, None, *sizes)
        up = file.createIfcDirection((0.0, 0.0, 1.0))
        solid = file.createIfcExtrudedAreaSolid(profile, origin, up, 1.0)
        cut = file.createIfcBooleanClippingResult("DIFFERENCE", solid, above)
        body = file.createIfcShapeRepresentation(context, "Body", "Clipping", [cut])
        shape = file.createIfcProductDefinitionShape(None, None, [body])
        file.createIfcBeam(ifcopenshell.guid.new(), Name=name, Representation=shape)
    theirs = peers_volumes(file)
    ours = our_volumes(client, file.to_string().encode())
    for beam in file.by_type("IfcBeam"):
        expected = pytest.approx(theirs[beam.GlobalId], rel=0.01)
        assert ours[beam.GlobalId]["value"] == expected, beam.Name
