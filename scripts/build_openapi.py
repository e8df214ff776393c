#!/usr/bin/env python3
"""Join the YAML files of openapi/ into openapi/openapi.json, which the binary serves.

usage: build_openapi.py [--check]

The routes of collection.yaml are repeated for each entry of collections.yaml. The other files
beside api.yaml hold paths, and those in schemas/ hold schemas. openapi_schemas.py and
openapi_operations.py explain the short forms in them, and the rules that the result follows.
openapi_ranges.py writes a table for the server from the same schemas.
"""

import json
import sys
from pathlib import Path
from string import Template

import yaml
from openapi_operations import (
    add_included,
    check_names,
    operations,
    place_all,
    publish_all,
    spell_out,
)
from openapi_ranges import add_ranges
from openapi_schemas import DescriptionError, Node, Schemas

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "openapi"
NOT_PATHS = ("api.yaml", "collection.yaml", "collections.yaml")
UNFILTERED = ("effective", "unreadable", "warnings")
# The short names of filters, and the fields that they look in.
ALIASES = {
    "task": "tasks",
    "product": "products",
    "classification": "classifications",
    "document": "documents",
    "item": "documents",
    "library": "libraries",
    "approval": "approvals",
}


def parse(text: str) -> Node:
    """Through JSON, so that what YAML's anchors share can be changed in one place at a time."""
    parsed: Node = json.loads(json.dumps(yaml.safe_load(text)))
    return parsed


def load(name: str) -> Node:
    return parse((FOLDER / name).read_text(encoding="utf-8"))


def load_schemas() -> Schemas:
    written: Node = {}
    for path in sorted((FOLDER / "schemas").glob("*.yaml")):
        written |= load(f"schemas/{path.name}")
    schemas = Schemas(written.pop("x-fragments"))
    for name, schema in written.items():
        schemas.add(name, schema)
    return schemas


def collection_paths(collection: Node, schemas: Schemas) -> Node:
    words = {key: value for key, value in collection.items() if isinstance(value, str)}
    words["plural"] = collection["tag"].lower()
    words["noun"] = words["plural"].removesuffix("s")
    examples = {key: json.dumps(collection[key]) for key in ("example", "patch")}
    text = (FOLDER / "collection.yaml").read_text(encoding="utf-8")
    paths = parse(Template(text).safe_substitute(words | examples))
    listing = next(iter(paths.values()))["get"]
    members = schemas.named[collection["schema"]]["properties"]
    fields = [key for key in members if key not in UNFILTERED and "writeOnly" not in members[key]]
    for field in fields + [alias for alias, target in ALIASES.items() if target in fields]:
        listing["parameters"].append({"name": field, "in": "query", "schema": {"type": "string"}})
    for own, meaning in collection.get("filters", {}).items():
        listing["parameters"].append(
            {"name": own, "in": "query", "description": meaning, "schema": {"type": "string"}}
        )
    return paths


def build() -> dict[str, str]:
    """The text of each file, by its path."""
    api = load("api.yaml")
    schemas = load_schemas()
    for path in sorted(FOLDER.glob("*.yaml")):
        api["paths"] |= {} if path.name in NOT_PATHS else load(path.name)
    for collection in load("collections.yaml")["collections"]:
        api["paths"] |= collection_paths(collection, schemas)
        api["tags"].append({"name": collection["tag"], "description": collection["description"]})
    check_names(api)
    writes = api.pop("x-write")
    for _, route, operation in operations(api):
        spell_out(operation, route, writes)
    place_all(api, schemas)
    ranged_fields = add_ranges(api, schemas)
    add_included(api, schemas)
    publish_all(api, schemas)
    del schemas.named["Page"]
    api["components"]["schemas"] = dict(sorted(schemas.named.items()))
    return {
        "openapi/openapi.json": json.dumps(api, indent=1, ensure_ascii=False) + "\n",
        "model/views/generated/ranged_fields.inc": ranged_fields,
    }


def main() -> None:
    try:
        files = build()
    except DescriptionError as error:
        sys.exit(f"openapi/: {error}")
    for name, text in files.items():
        is_current = (ROOT / name).exists() and (ROOT / name).read_text(encoding="utf-8") == text
        if not is_current and sys.argv[1:] == ["--check"]:
            sys.exit(f"{name} is out of date: run scripts/build_openapi.py")
        if not is_current:
            (ROOT / name).write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
