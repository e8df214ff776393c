"""The operations of openapi/, from the short form in which they are written to the published one.

In the short form, `x-write` adds what all writes share, `x-body` gives a JSON body's schema and
example, `x-report` names a report's shared parameters and its schema, and a response may be a pair
of a schema's name and a description. `x-batch: false` marks a write that no batch can hold.

In the published form every body has a schema, and a response is either JSON or a file. A generator
gives one type to all the formats of a response, so a JSON reply names its others in
`x-other-formats`.
"""

import re
from collections.abc import Iterator

from openapi_schemas import (
    DescriptionError,
    Node,
    Schemas,
    capitalised,
    name_of,
    reference,
    with_default_described,
)

JSON = "application/json"
ETAG = {"$ref": "#/components/headers/ETag"}
ITEM_ETAG = {"type": "string", "readOnly": True, "description": "On request: its ETag."}
BYTES = "application/octet-stream"
XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def operations(api: Node) -> Iterator[tuple[str, str, Node]]:
    for path, item in api["paths"].items():
        for method, operation in item.items():
            if method != "parameters":
                yield method, path, operation


def check_names(api: Node) -> None:
    tags = {tag["name"] for tag in api["tags"]}
    seen = set()
    for method, path, operation in operations(api):
        name = operation.get("operationId", "")
        place = f"{method.upper()} {path}"
        if not re.fullmatch(r"[a-z]+([A-Z][a-z]+)+", name) or name in seen:
            raise DescriptionError(f"{place} needs an operationId of its own, such as listTasks.")
        if "summary" not in operation or not tags.issuperset(operation.get("tags", [""])):
            raise DescriptionError(f"{place} needs a summary, and one of the tags of api.yaml.")
        if (method != "get") != operation.get("x-write", False):
            raise DescriptionError(f"{place}: all but a GET is marked x-write.")
        seen.add(name)


def shared_parameter(name: str) -> Node:
    return {"$ref": f"#/components/parameters/{name}"}


def spell_out(operation: Node, path: str, writes: Node) -> None:
    """Replaces the short forms. `writes` has the parameters and headers that all writes share."""
    parameters = operation.setdefault("parameters", [])
    responses = operation.setdefault("responses", {})
    if body := operation.pop("x-body", None):
        media = {"schema": reference(body["schema"]), "example": body["example"]}
        operation["requestBody"] = {"required": True, "content": {JSON: media}}
    for status, response in responses.items():
        if isinstance(response, list):
            content = {JSON: {"schema": reference(response[0])}}
            responses[status] = {"description": response[1], "content": content}
    if report := operation.pop("x-report", None):
        parameters += map(shared_parameter, [*report["parameters"], "reportFormat"])
        content = {JSON: {"schema": reference(report["schema"])}, "text/csv": {}, XLSX: {}}
        responses["200"] = {"description": "The report.", "content": content}
    if operation.pop("x-write", False):
        parameters += writes["parameters"]
        if list(responses) == ["204"]:
            content = {JSON: {"schema": reference("Written")}}
            responses["200"] = {"description": "With `include`.", "content": content}
        for response in responses.values():
            if "$ref" not in response:
                response["headers"] = response.get("headers", {}) | writes["headers"]
    elif path.startswith("/v1") and "text/event-stream" not in responses["200"].get("content", {}):
        parameters.append(shared_parameter("IfChanged"))
        responses["304"] = {"description": "It has the ETag of If-None-Match."}
        if "$ref" not in responses["200"]:
            responses["200"].setdefault("headers", {})["ETag"] = ETAG
    responses["default"] = {"$ref": "#/components/responses/Problem"}


def place_parameter(parameter: Node, name: str, schemas: Schemas) -> None:
    schema = parameter["schema"]
    if "default" in schema:
        parameter.update(with_default_described(parameter | {"default": schema.pop("default")}))
    parameter["schema"] = schemas.place(schema, name)


def place_json(schema: Node, name: str, schemas: Schemas) -> Node:
    """A `Page` with the type of its items beside it becomes a schema of its own."""
    if name_of(schema) != "Page":
        return schemas.place(schema, name)
    items = schema["properties"]["items"]
    page = schemas.named["Page"]
    members = page["properties"] | {"items": {"type": "array"} | items}
    return schemas.define(f"{name_of(items['items'])}Page", page | {"properties": members})


def place_content(owner: Node, name: str, schemas: Schemas) -> None:
    """For a response or a request's body."""
    content = owner.get("content", {})
    if next(iter(content), None) == JSON and len(content) > 1:
        owner["x-other-formats"] = list(content)[1:]
        owner["description"] += f" On request it is {' or '.join(owner['x-other-formats'])}."
        content = {JSON: content[JSON]}
    elif not all(kind.startswith("text/") or kind.endswith("json") for kind in content):
        content = {BYTES: {}} | content  # a generator reads a file as its first type says
    for kind, media in content.items():
        if kind.endswith("json"):
            schema = place_json(media["schema"], name, schemas)
        else:
            schema = {"type": "string"} | ({} if kind.startswith("text/") else {"format": "binary"})
        content[kind] = media | {"schema": schema}
    if content:
        owner["content"] = content


def json_media(owner: Node) -> list[Node]:
    return [media for kind, media in owner.get("content", {}).items() if kind.endswith("json")]


def all_responses(api: Node) -> Iterator[tuple[str, Node]]:
    """Each with the name for a schema that it has in place."""
    yield from api["components"]["responses"].items()
    for _, _, operation in operations(api):
        for response in operation["responses"].values():
            yield f"{capitalised(operation['operationId'])}Reply", response


def place_all(api: Node, schemas: Schemas) -> None:
    for name, parameter in api["components"]["parameters"].items():
        place_parameter(parameter, capitalised(name), schemas)
    for _, _, operation in operations(api):
        name = capitalised(operation["operationId"])
        for parameter in operation["parameters"]:
            if "$ref" not in parameter:
                place_parameter(parameter, name + capitalised(parameter["name"]), schemas)
        place_content(operation.get("requestBody", {}), f"{name}Body", schemas)
    for name, response in all_responses(api):
        place_content(response, name, schemas)


def add_included(api: Node, schemas: Schemas) -> None:
    """Adds to the schemas of replies what the parameter `include` asks for."""
    for _, _, operation in operations(api):
        replies = []
        for status, response in operation["responses"].items():
            shared = api["components"]["responses"].get(response.get("$ref", "").split("/")[-1])
            media = json_media(shared or response) if status.startswith("2") else []
            replies += [schemas.named.get(name_of(one["schema"]), {}) for one in media]
        for reply in replies:
            if shared_parameter("includeAffected") in operation["parameters"]:
                reply["properties"]["affected"] = schemas.place("Affected!", "")
            if shared_parameter("includeEtag") in operation["parameters"]:
                item = schemas.named[name_of(reply["properties"]["items"]["items"])]
                item["properties"]["etag"] = ITEM_ETAG


def publish_all(api: Node, schemas: Schemas) -> None:
    """Replies come first, since a request's form depends on whether a reply has the same schema."""
    for _, response in all_responses(api):
        for media in json_media(response):
            media["schema"] = schemas.publish(media["schema"])
    in_batch = []
    for _, _, operation in operations(api):
        fits_batch = operation.pop("x-batch", True)
        for media in json_media(operation.get("requestBody", {})):
            media["schema"] = schemas.request(media["schema"])
            if fits_batch and media["schema"] not in in_batch:
                in_batch.append(media["schema"])
    schemas.named["BatchOperation"]["properties"]["body"] = {
        "description": "What the request would have as its body.",
        "anyOf": in_batch,
    }
