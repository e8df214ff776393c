"""The schemas of openapi/, from the short form in which they are written to the published one.

In the short form, a property that is only a name refers to the schema of that name, `Name!` does so
read-only, and `x-with` adds the properties of the fragments that it lists.

The published form follows these rules, so that generated clients are typed and outlast additions:
- Every object and every enumeration has a name: its `title`, or else that of its place.
- No schema has a `default`, which a generator would send, or demand. The description gives it.
- A reply may gain fields, and its enumerations may gain values, unless they are `x-closed`.
- A reply always has the properties whose schema is GlobalId, and never those that are `writeOnly`.
- A request takes no unknown field. Where it sends what a reply shows, its schema is a twin named
  `...Input`, in which any field that is not required may be null.
"""

import json
from collections.abc import Callable, Iterator
from typing import Any

Node = dict[str, Any]
SCHEMAS = "#/components/schemas/"
LATER_VALUE = {"type": "string", "description": "A value that a later release adds."}
# What belongs to one type, in a schema that allows several.
KEYWORDS = {
    "object": ("properties", "additionalProperties", "required", "title"),
    "array": ("items", "maxItems"),
}


class DescriptionError(Exception):
    """The YAML files break a convention."""


def reference(name: str) -> Node:
    return {"$ref": SCHEMAS + name}


def name_of(schema: Node) -> str:
    """The name that a schema refers to; empty if it is no reference."""
    return str(schema.get("$ref", "")).removeprefix(SCHEMAS)


def capitalised(word: str) -> str:
    return word[0].upper() + word[1:]


def children(schema: Node) -> Iterator[Node]:
    yield from schema.get("properties", {}).values()
    yield from schema.get("anyOf", [])
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            yield schema[key]


def with_children(schema: Node, change: Callable[[Node], Node]) -> Node:
    """A copy, in which each schema directly inside has been changed."""
    copy = dict(schema)
    if "properties" in schema:
        copy["properties"] = {key: change(value) for key, value in schema["properties"].items()}
    if "anyOf" in schema:
        copy["anyOf"] = [change(choice) for choice in schema["anyOf"]]
    for key in ("items", "additionalProperties"):
        if isinstance(schema.get(key), dict):
            copy[key] = change(schema[key])
    return copy


def with_default_described(schema: Node) -> Node:
    if "default" not in schema:
        return schema
    value = schema["default"]
    sentence = f"By default `{value if isinstance(value, str) else json.dumps(value)}`."
    rest = {key: value for key, value in schema.items() if key != "default"}
    return rest | {"description": f"{schema.get('description', '')} {sentence}".strip()}


def as_choices(schema: Node) -> Node:
    """A schema of several types, of which some have an inside, as one choice for each type."""
    types = schema.get("type")
    if not isinstance(types, list) or not KEYWORDS.keys() & types:
        return schema
    choices = [
        {"type": one} | {key: schema[key] for key in KEYWORDS.get(one, ()) if key in schema}
        for one in types
    ]
    moved = {"type", *KEYWORDS["object"], *KEYWORDS["array"]}
    return {key: value for key, value in schema.items() if key not in moved} | {"anyOf": choices}


def nullable(schema: Node) -> Node:
    if "null" in schema.get("type", ""):
        return schema
    notes = {key: schema[key] for key in ("description", "readOnly", "writeOnly") if key in schema}
    bare = {key: value for key, value in schema.items() if key not in notes}
    return notes | {"anyOf": [*bare.get("anyOf", [bare]), {"type": "null"}]}


class Schemas:
    """The named schemas. First `add` and `place` them all; then `publish` the replies, and ask for
    each request's form."""

    def __init__(self, fragments: Node) -> None:
        self.named: dict[str, Node] = {}
        self.fragments = fragments
        self.replies: dict[str, Node] = {}  # as they were before they were published
        self.requests: set[str] = set()

    def define(self, name: str, schema: Node) -> Node:
        if self.named.setdefault(name, schema) != schema:
            raise DescriptionError(f"Two schemas would be named {name}. Give one of them a title.")
        return reference(name)

    def add(self, name: str, short: Node) -> None:
        self.define(name, self.spelt_out(short, name))

    def place(self, short: Node | str, name: str) -> Node:
        """What stands in a schema's place: a reference, if it is an object or an enumeration."""
        if isinstance(short, str):
            notes = {"readOnly": True} if short.endswith("!") else {}
            return reference(short.removesuffix("!")) | notes
        if short == {"type": "object"}:
            return reference("AnyObject")
        name = short.get("title", name)
        schema = self.spelt_out(short, name)
        if schema.get("type") != "object" and "enum" not in schema:
            return schema
        notes = {key: schema.pop(key) for key in ("readOnly", "writeOnly") if key in schema}
        return self.define(name, schema) | notes

    def spelt_out(self, short: Node, name: str) -> Node:
        schema = as_choices(with_default_described(short))
        schema = {key: value for key, value in schema.items() if key not in ("x-with", "title")}
        if "const" in schema:
            schema["enum"] = [schema.pop("const")]
        if "enum" in schema:
            schema = {"type": "string"} | schema
        if "anyOf" in schema:
            schema["anyOf"] = [self.place(choice, f"{name}Object") for choice in schema["anyOf"]]
        if "properties" in schema:
            members = dict(schema["properties"])
            for fragment in short.get("x-with", []):
                members |= self.fragments[fragment]
            placed = {key: self.place(members[key], name + capitalised(key)) for key in members}
            schema = {"type": "object"} | schema | {"properties": placed}
        elif schema.get("type") == "object":
            schema.setdefault("additionalProperties", True)
        if schema.get("type") == "array":
            singular = name.removesuffix("s") if name.endswith("s") else f"{name}Item"
            schema["items"] = self.place(schema.get("items", {}), singular)
        if isinstance(schema.get("additionalProperties"), dict | str):
            values = schema["additionalProperties"]
            schema["additionalProperties"] = self.place(values, f"{name}Value")
        return schema

    def publish(self, schema: Node) -> Node:
        """The form of a schema in a reply. All that it refers to takes that form too."""
        name = name_of(schema)
        if not name:
            return with_children(self.as_shown(schema), self.publish)
        if name not in self.named:
            raise DescriptionError(f"There is no schema named {name}.")
        if name not in self.replies:
            self.replies[name] = self.named[name]
            self.named[name] = self.publish(self.named[name])
        return self.opened(schema)

    @staticmethod
    def as_shown(schema: Node) -> Node:
        if "properties" not in schema:
            return schema
        shown = {key: one for key, one in schema["properties"].items() if "writeOnly" not in one}
        identities = [key for key, one in shown.items() if name_of(one) == "GlobalId"]
        required = list(dict.fromkeys(schema.get("required", []) + identities))
        return schema | {"properties": shown} | ({"required": required} if required else {})

    def opened(self, schema: Node) -> Node:
        """A reference, with room for more values if it is to an enumeration that a reply has."""
        target = self.replies.get(name_of(schema), {})
        if "enum" not in target or target.get("x-closed"):
            return schema
        notes = {key: value for key, value in schema.items() if key != "$ref"}
        return notes | {"anyOf": [reference(name_of(schema)), LATER_VALUE]}

    def has_object(self, schema: Node) -> bool:
        schema = self.named.get(name_of(schema), schema)
        return schema.get("type") == "object" or any(map(self.has_object, children(schema)))

    def request(self, schema: Node) -> Node:
        """The form of a schema in a request. All that it refers to gets such a form too."""
        name = name_of(schema)
        if schema.get("readOnly"):
            return self.publish(schema)
        if not name:
            closed = {"additionalProperties": False} if "properties" in schema else {}
            return with_children(schema | closed | schema, self.request)
        if name not in self.named:
            raise DescriptionError(f"There is no schema named {name}.")
        if name == "AnyObject" or not self.has_object(schema):
            return self.opened(schema)
        if name in self.replies:
            return schema | reference(self.twin(name))
        if name not in self.requests:
            self.requests.add(name)
            self.named[name] = self.request(self.named[name])
        return schema

    def twin(self, name: str) -> str:
        twin = f"{name}Input"
        if twin in self.requests:
            return twin
        self.requests.add(twin)
        form = self.request(self.replies[name])
        members = form.get("properties", {})
        required = [key for key in form.pop("required", []) if "readOnly" not in members[key]]
        for key in members.keys() - required:
            members[key] = nullable(members[key])
        if required:
            form["required"] = required
        if isinstance(form.get("additionalProperties"), dict):
            form["additionalProperties"] = nullable(form["additionalProperties"])
        self.define(twin, form)
        return twin
