"""The examples in openapi/ and in the manual work as they stand."""

import re
import subprocess

import pytest

from tests.compare.manual import pages, shell_examples
from tests.description import PUBLISHED
from tests.harness import API, ROOT, check_schema, follow


def test_the_description_is_served(demo):
    assert demo.get("//openapi.json") == PUBLISHED


def test_every_operation_succeeds_with_its_examples(demo):
    for pattern, item in API["paths"].items():
        values = {p["name"]: p["example"] for p in map(follow, item.get("parameters", []))}
        for method, operation in item.items():
            if method == "parameters" or operation["operationId"] in (
                "importFile",
                "getSource",
                "getEvents",
                "getDocs",  # these two are there only with the page, whose own tests cover them
                "getAsset",
            ):
                continue
            content = operation.get("requestBody", {}).get("content", {}).get("application/json")
            if content:
                check_schema(content["schema"], content["example"])
            given = [p for p in map(follow, operation.get("parameters", [])) if "example" in p]
            query = [f"{p['name']}={p['example']}" for p in given]
            query += [] if method == "get" else ["dryRun=true"]
            names = [p["name"] for p in map(follow, operation.get("parameters", []))]
            query += ["cascade=true"] if "cascade" in names else []
            path = f"{pattern.format(**values)}?{'&'.join(query)}"
            path = path if path.startswith("/v1") else f"/{path}"
            assert demo.send(method.upper(), path, content and content["example"]).status < 300, (
                path
            )


def run_examples(page, server, folder):
    script = shell_examples(page).replace("localhost:8080", f"localhost:{server.port}")
    strict = 'set -e; curl() { command curl -sS --noproxy "*" --fail-with-body "$@"; }\n'
    result = subprocess.run(
        ["sh", "-c", strict + script], cwd=folder, capture_output=True, text=True
    )
    assert result.returncode == 0, (page.name, result.stdout[-600:], result.stderr)


@pytest.mark.parametrize("page", pages(), ids=lambda page: page.name)
def test_the_curl_examples_of_a_page_succeed(server, demo, tmp_path, page):
    (tmp_path / "model.ifc").write_bytes(demo.get("/export"))
    run_examples(page, server, tmp_path)


def test_the_curl_examples_succeed_one_after_another_in_the_readmes_order(server, tmp_path):
    readme = ROOT / "README.md"
    linked = re.findall(
        r"\((docs/[\w-]+\.md)\)", readme.read_text(encoding="utf-8").split("## Manual")[1]
    )
    for page in [readme, *(ROOT / name for name in linked)]:
        run_examples(page, server, tmp_path)
