"""Runs the real binary, and holds every reply against openapi/."""

import functools
import http.client
import json
import os
import re
import signal
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

import jsonschema

from tests.description import API, PARTIAL

ROOT = Path(__file__).resolve().parent.parent
RELEASE = ROOT / "build/muster"
CHECKED = ROOT / "build/checked/muster"
COLLECTIONS = [
    path.split("/")[4]
    for path, item in API["paths"].items()
    if path.endswith("{ref}") and "patch" in item and "put" in item
]


def follow(node):
    if "$ref" not in node:
        return node
    return functools.reduce(dict.__getitem__, node["$ref"].split("/")[1:], API)


@functools.cache
def validator(schema_text, is_partial):
    schema = json.loads(schema_text) | {
        "components": (PARTIAL if is_partial else API)["components"]
    }
    return jsonschema.Draft202012Validator(schema)


def check_schema(schema, value, is_partial=False):
    validator(json.dumps(schema), is_partial).validate(value)


def check_described(method, path, reply, is_partial=False):
    patterns = (p for p in API["paths"] if re.fullmatch(re.sub(r"{\w+}", "[^/]+", p), path))
    operation = API["paths"].get(next(patterns, None), {}).get(method.lower(), {})
    if reply.status >= 400:
        described = API["components"]["responses"]["Problem"]
    else:
        described = follow(operation["responses"][str(reply.status)])
    if reply.body and "Content-Encoding" not in reply.headers:
        media_type = reply.headers["Content-Type"].split(";")[0]
        content = described["content"][media_type]
        if media_type.endswith("json"):
            check_schema(content["schema"], reply.json, is_partial)


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @functools.cached_property
    def json(self):
        return json.loads(self.body)


class Client:
    """One connection. Paths are under the client's project unless they start with /v1 or //."""

    def __init__(self, port, project="p", checked=True, token=None):
        self.connection = http.client.HTTPConnection("127.0.0.1", port, timeout=120)
        self.project = project
        self.checked = checked
        self.lacks_global_ids = False  # once an import has said so
        self.headers = {"Authorization": f"Bearer {token}"} if token else {}

    def send(self, method, path, body=None, headers=None):
        if path.startswith("//"):
            path = path[1:]
        elif not path.startswith("/v1"):
            path = f"/v1/projects/{self.project}{path}"
        if isinstance(body, dict):
            body = json.dumps(body).encode()
        self.connection.request(method, path, body, self.headers | (headers or {}))
        response = self.connection.getresponse()
        reply = Reply(response.status, response.headers, response.read())
        if self.checked and method != "HEAD":
            self.lacks_global_ids |= b'"missing-global-id"' in reply.body
            path, _, query = path.partition("?")
            check_described(method, path, reply, self.lacks_global_ids or "fields=" in query)
        return reply

    def ok(self, method, path, body=None):
        reply = self.send(method, path, body)
        assert reply.status < 300, (method, path, reply.body)
        is_json = reply.headers.get("Content-Type") == "application/json"
        return reply.json if is_json else reply.body

    def get(self, path):
        return self.ok("GET", path)

    def put(self, path, **fields):
        return self.ok("PUT", path, fields)

    def patch(self, path, **fields):
        return self.ok("PATCH", path, fields)

    def batch(self, operations):
        listed = [dict(zip(("method", "path", "body"), o, strict=False)) for o in operations]
        return self.ok("POST", "/batch", {"operations": listed})

    def load_demo(self, schema="IFC4"):
        settings = json.loads((ROOT / "examples/project.json").read_bytes())
        self.put("", schema=schema, **settings)
        self.ok("POST", "/batch", (ROOT / "examples/plan.json").read_bytes())

    def items(self, path):
        found = []
        while path:
            page = self.get(path)
            found += page["items"]
            path = page.get("next")
        return found


class Server:
    def __init__(self, folder, *options, binary=RELEASE, data=None, environment=None, prefix=()):
        self.environment = environment or {}
        Path(folder).mkdir(exist_ok=True)
        self.data = data or Path(folder) / "data"
        self.log = Path(folder) / "log"
        self.command = [*prefix, binary, "serve", "--port", "0", "--data", self.data, *options]
        self.start()

    def start(self):
        environment = {k: v for k, v in os.environ.items() if not k.startswith("MUSTER_")}
        environment |= self.environment
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(self.command, stderr=log, env=environment)
        while not (match := re.search(r"listening on https?://\S+:(\d+) ", self.log.read_text())):
            assert self.process.poll() is None, self.log.read_text()
            time.sleep(0.005)
        self.port = int(match[1])
        self.url = f"http://127.0.0.1:{self.port}"

    def client(self, project="p", checked=True, token=None):
        return Client(self.port, project, checked, token)

    def status(self, name):
        """A number from the kernel's account of the process; memory is in KiB."""
        text = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(rf"^{name}:\s*(\d+)", text, re.M)[1])

    def open_files(self):
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        """A sanitizer's finding, a leak among them, makes the exit status other than 0."""
        self.process.send_signal(signal.SIGTERM)
        try:
            assert self.process.wait(timeout=60) == 0, self.log.read_text()[-4000:]
        finally:
            self.kill()

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.stop()


def churn(word):
    """An operation that overwrites much, which brings on snapshots."""
    return "PUT", "/groups/code:CHURN", {"description": word.ljust(10_000, ".")}


def eventually(condition, seconds=20):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return result
