"""The fields that lists filter by range: their numbers, dates, durations and flags.

A list that is marked `x-ranges` gets a parameter for each, and the server gets a table of them all.
So the type in a schema is the one place that says how a filter is read.
"""

from collections.abc import Iterator

from openapi_schemas import Node, Schemas, name_of

SCALES = {
    "Date": "DATE",
    "DateTime": "DATE",
    "Duration": "DURATION",
    "Work": "DURATION",
    "date": "DATE",
    "date-time": "UTC",
    "number": "NUMBER",
    "integer": "NUMBER",
    "boolean": "FLAG",
}
MEANINGS = {
    "DATE": "A date or a time, or a range such as `2027-03-01..2027-03-31`.",
    "UTC": "A date or a time in UTC, or a range such as `>2027-03-01`.",
    "DURATION": "A duration, or a range such as `P1D..P5D`.",
    "NUMBER": "A number, or a range such as `2..5` or `>2`.",
    "FLAG": "`true` or `false`.",
    "ANY": "A number or a duration, or a range of either.",
}
# What a reply says about a request, and not about its object.
NOTES = ("warnings", "unpriced")


def scale_of(schema: Node) -> str | None:
    """None for a text, and for whatever may be one."""
    if "anyOf" not in schema:
        return SCALES.get(name_of(schema) or schema.get("format") or str(schema.get("type")))
    if any(choice.get("type") == "string" for choice in schema["anyOf"]):
        return None
    scales = {scale_of(choice) for choice in schema["anyOf"]} - {None}
    return "ANY" if len(scales) > 1 else next(iter(scales), None)


def ranged_fields(
    schema: Node, schemas: Schemas, path: str = "", above: tuple[str, ...] = ()
) -> Iterator[tuple[str, str]]:
    """Each dotted name with its scale. A `*` stands for any key."""
    name = name_of(schema)
    if scale := scale_of(schema):
        yield path.removeprefix("."), scale
    elif name and name not in above:
        yield from ranged_fields(schemas.named[name], schemas, path, (*above, name))
    elif "items" in schema:
        yield from ranged_fields(schema["items"], schemas, path, above)
    elif isinstance(schema.get("additionalProperties"), dict):
        yield from ranged_fields(schema["additionalProperties"], schemas, f"{path}.*", above)
    for key, member in schema.get("properties", {}).items():
        if key not in NOTES:
            yield from ranged_fields(member, schemas, f"{path}.{key}", above)


def add_parameters(operation: Node, fields: dict[str, str]) -> None:
    """Names of more than two steps work too, but would swamp a client's signatures."""
    parameters = operation["parameters"]
    for name, scale in fields.items():
        if "*" in name or name.count(".") > 1:
            continue
        parameters[:] = [other for other in parameters if other.get("name") != name]
        described = {"description": MEANINGS[scale], "schema": {"type": "string"}}
        parameters.append({"name": name, "in": "query"} | described)


def add_ranges(api: Node, schemas: Schemas) -> str:
    """Gives the rows of the server's table, as C."""
    rows = ["/* Written by scripts/build_openapi.py, from the schemas in openapi/. */"]
    for path, item in api["paths"].items():
        if not item.get("get", {}).pop("x-ranges", False):
            continue
        steps = [step for step in path.split("/")[3:] if not step.startswith("{")]
        page = item["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        fields = dict(ranged_fields(schemas.named[name_of(page)]["properties"]["items"], schemas))
        add_parameters(item["get"], fields)
        listed = "/".join(steps) or "projects"
        rows += [f'{{"{listed}", "{name}", SCALE_{scale}}},' for name, scale in fields.items()]
    return "\n".join(rows) + "\n"
