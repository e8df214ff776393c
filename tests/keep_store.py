"""Writes this release's stores to tests/stores/VERSION, where later releases must open them.

usage: python3 -m tests.keep_store [NAME]
"""

import gzip
import hashlib
import json
import re
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.harness import RELEASE, ROOT, Server
from tests.postgres import Postgres

STORES = ROOT / "tests/stores"


def contents(server):
    """What must never change: the bytes of each export and source, and the history."""
    found = {}
    for project in server.client().items("/v1/projects"):
        client = server.client(project["id"])
        source = client.send("GET", "/source")
        found[project["id"]] = {
            "revisions": [[r["revision"], r["time"], r["user"]] for r in client.items("/changes")],
            "export": hashlib.sha256(client.get("/export")).hexdigest(),
            "source": hashlib.sha256(source.body).hexdigest() if source.status == 200 else None,
        }
    return found


def fill(server):
    """A journal alone; a source that is not the model; a snapshot with revisions after it; a
    replaced model and a deleted project, both of which can be had back."""
    demo, zipped, newer = (server.client(name) for name in ("demo", "zipped", "ifc4x3"))
    zipped.ok("POST", "/import", demo.get("/export?format=ifczip"))
    newer.put("", name="Replaced")
    deleted = server.client("deleted")
    deleted.load_demo("IFC4X3_ADD2")
    newer.ok("POST", "/import?mode=replace", deleted.get("/export"))
    deleted.ok("DELETE", "")
    for turn in range(6):
        zipped.patch("/tasks/code:A310", description=str(turn) * 100_000)
    for client in (demo, zipped, newer):
        client.ok("DELETE", "/resources/code:ROOF?cascade=true")
        client.send("POST", "/actors", {"name": "Zoë 建設"}, {"Idempotency-Key": "kept"})
        client.patch("/tasks/code:A320", taskTime={"scheduleDuration": "P9D"})


def main():
    version = subprocess.check_output([RELEASE, "--version"], text=True).split()[1]
    folder = STORES / (sys.argv[1] if len(sys.argv) > 1 else version)
    folder.mkdir()
    with tempfile.TemporaryDirectory() as scratch, Postgres() as postgres:
        with Server(scratch, "--demo") as server:
            fill(server)
            (folder / "contents.json").write_text(json.dumps(contents(server), indent=1) + "\n")
        subprocess.run([RELEASE, "copy", server.data, postgres.url], check=True)
        dump = postgres.run("pg_dump", "--no-owner", "--schema=muster", postgres.url)
        dump = re.sub(r"^\\(un)?restrict .*", "", dump, flags=re.M)  # an older psql refuses these
        (folder / "postgres.sql.gz").write_bytes(gzip.compress(dump.encode(), mtime=0))
        stored = Path(server.data, "muster.db").read_bytes()
        (folder / "muster.db.gz").write_bytes(gzip.compress(stored, mtime=0))


if __name__ == "__main__":
    main()
