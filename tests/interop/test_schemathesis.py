"""Schemathesis makes requests from openapi/, sound and unsound, and holds each reply against it.

For a longer run, SCHEMATHESIS gives more options: "--phases coverage,fuzzing -n 100 --seed 2".
"""

import json
import os
import subprocess
import sys

from tests.harness import API, Server

CHECKS = [
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
    "allow_header_conformance",
]
# Requests reach real objects, and the demo outlives the one that deletes a project.
SETTINGS = """
[parameters]
"path.project" = "demo"

[[operations]]
include-operation-id = "deleteProject"
parameters = { "path.project" = "spare" }
"""


def test_no_request_gets_a_server_error_or_a_reply_outside_the_description(tmp_path):
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    (tmp_path / "openapi.json").write_text(json.dumps(API))
    options = (
        f"--checks {','.join(CHECKS)} --phases examples,fuzzing --max-examples 3 --seed 1 "
        "--exclude-path /v1/projects/{project}/events --max-redirects 0 --request-timeout 120 "
        "--generation-database none --suppress-health-check all --no-shrink --no-color "
        + os.environ.get("SCHEMATHESIS", "")
    )
    with Server(tmp_path, "--demo") as server:
        server.client("spare").put("")
        command = [sys.executable, "-m", "schemathesis.cli", "run", "openapi.json"]
        command += ["--url", server.url, *options.split()]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
        print(run.stdout)
        assert run.returncode == 0, run.stderr
        assert server.client("demo").get("")["revision"] > 10
    operations = sum(key != "parameters" for item in API["paths"].values() for key in item)
    assert f"Tested: {operations - 1}\n" in run.stdout
