"""openapi/openapi.json as it is published, and as the tests hold replies to it.

The published schemas leave room for what later releases add. This release must send nothing that
they don't name, so the exact form takes that room away.
"""

import json
from pathlib import Path

PUBLISHED = json.loads(
    (Path(__file__).resolve().parent.parent / "openapi/openapi.json").read_text(encoding="utf-8")
)
LATER_VALUE = "A value that a later release adds."


def exact(node):
    if isinstance(node, list):
        kept = [
            x for x in node if not (isinstance(x, dict) and x.get("description") == LATER_VALUE)
        ]
        return [exact(item) for item in kept]
    if not isinstance(node, dict):
        return node
    node = {key: exact(value) for key, value in node.items()}
    if node.get("type") == "object" and "properties" in node:
        node.setdefault("additionalProperties", False)
    for other in node.pop("x-other-formats", []):
        node["content"][other] = {}
    return node


def requiring_nothing(api):
    """For a request that chooses its `fields`, and for a file that lacks GlobalIds."""
    schemas = {
        name: {key: value for key, value in schema.items() if key != "required"}
        for name, schema in api["components"]["schemas"].items()
    }
    return api | {"components": api["components"] | {"schemas": schemas}}


API = exact(PUBLISHED)
PARTIAL = requiring_nothing(API)
