"""Clients are generated from openapi/ as a user would, checked strictly, and run."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from tests.harness import ROOT, Server

DESCRIPTION = ROOT / "openapi/openapi.json"
NODE = ROOT / "web/node_modules"
# 120 workers at 40 an hour, of whom one gets 4 more for three days; and 80, of whom one leaves
# two days early.
COST_BY_CODE = "03-CONCRETE: 4800 hours, 192096.00 EUR\n05-STEEL: 3184 hours, 127360.00 EUR\n"


def run(folder, *command):
    """Gives all that a command printed."""
    path = f"{Path(sys.executable).parent}:{NODE / '.bin'}:{os.environ['PATH']}"
    result = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PATH": path, "NO_PROXY": "127.0.0.1"},
        text=True,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    )
    assert result.returncode == 0, result.stdout[-4000:]
    return result.stdout


def check_cycle(folder, *program):
    with Server(folder / "server") as server:
        assert run(folder, *program, server.url, "site") == COST_BY_CODE
        assert server.client("site").get("/entries?limit=0")["total"] == 998


# That module is the same for every description, and is the generator's own affair.
MYPY_SETTINGS = "[mypy]\n[mypy-muster_client.client]\nignore_errors = True\n"
# What the client must read: a field, an error code and a value that this release does not have.
LATER_REPLIES = """
from muster_client.models import Problem, Task
problem = Problem.from_dict({"title": "", "status": 400, "code": "new", "detail": "", "more": 1})
task = Task.from_dict({"globalId": "x", "scheduling": "new", "taskTime": {"more": 1}})
print(problem.code, problem["more"], task.scheduling)
"""


def test_the_python_client_is_generated_without_a_warning_and_runs_the_cycle(tmp_path):
    options = ["--meta", "none", "--output-path", "muster_client", "--fail-on-warning"]
    said = run(tmp_path, "openapi-python-client", "generate", "--path", DESCRIPTION, *options)
    assert "warning" not in said.lower().replace(str(tmp_path).lower(), "")
    shutil.copy(ROOT / "examples/erp/cycle.py", tmp_path)
    # That module is the same for every description, and is the generator's own affair.
    (tmp_path / "mypy.ini").write_text(MYPY_SETTINGS)
    run(tmp_path, "mypy", "--strict", "cycle.py")
    check_cycle(tmp_path, sys.executable, "cycle.py")
    assert run(tmp_path, sys.executable, "-c", LATER_REPLIES) == "new 1 new\n"


def test_the_typescript_client_is_generated_without_a_warning_and_runs_the_cycle(tmp_path):
    (tmp_path / "node_modules").symlink_to(NODE)
    (tmp_path / "package.json").write_text('{"type": "module"}')
    shutil.copy(ROOT / "examples/erp/cycle.ts", tmp_path)
    shutil.copy(ROOT / "tests/interop/typed_replies.ts", tmp_path)
    said = run(tmp_path, "openapi-typescript", DESCRIPTION, "-o", "muster.d.ts")
    assert "warn" not in said.lower()
    assert "⚠" not in said
    untyped = re.findall(r".*Record<string, never>.*", (tmp_path / "muster.d.ts").read_text())
    assert [line for line in untyped if not line.startswith("export type")] == []
    options = "--strict --noUncheckedIndexedAccess --target es2022 --module preserve --types node"
    run(tmp_path, "tsc", *options.split(), "--skipLibCheck", "cycle.ts", "typed_replies.ts")
    check_cycle(tmp_path, "node", "cycle.js")
