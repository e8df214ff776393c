"""Each write to the store fails in turn. Nothing answered is lost, and nothing is half done."""

import contextlib
import errno
import itertools
import json
import mmap
import shutil
import sqlite3
import struct
import subprocess

import pytest

from tests.blackbox.test_released_stores import load_dump, unpack
from tests.harness import RELEASE, ROOT, Server
from tests.keep_store import STORES
from tests.keep_store import contents as kept_contents
from tests.postgres import Relay

WRITE, SYNC = 1, 2
KILL = 0  # as the cause of a failure
STEPS = ["create", "edit", "level", "import", "large import", "replace", "snapshot", "delete"]
LONG_STEPS = ["large import", "snapshot"]
UNUSED_FILES = """SELECT count(*) FROM files WHERE id NOT IN (SELECT model FROM projects
    UNION SELECT source FROM projects UNION SELECT snapshot FROM projects
    UNION SELECT model FROM models UNION SELECT source FROM models)"""


def overload():
    yield "PUT", "/resources/code:POOL", {"type": "IfcLaborResource", "usage": {"scheduleUsage": 1}}
    for code in ("code:ONE", "code:TWO"):
        time = {"scheduleStart": "2027-03-01", "scheduleDuration": "P1D"}
        yield "PUT", f"/tasks/{code}", {"taskTime": time}
        allocation = {"type": "IfcLaborResource", "parent": "code:POOL", "tasks": [code]}
        yield "PUT", f"/resources/{code}", allocation


class Step:
    def __init__(self, name, model, large_model):
        pair = [{"method": "PUT", "path": f"/actors/code:{code}", "body": {}} for code in "AB"]
        self.name = name
        self.start = None if name in ("create", "import", "large import") else model
        self.request = {
            "create": ("PUT", "", {}),
            "edit": ("POST", "/batch", {"operations": pair}),
            "level": ("POST", "/level", {"iterations": 1}),
            "import": ("POST", "/import", model),
            "large import": ("POST", "/import", large_model),
            "replace": ("POST", "/import?mode=replace", model.replace(b"Mill Lane", b"Quay")),
            "snapshot": ("PUT", "/actors/code:A", {"description": "y" * 1_100_000}),
            "delete": ("DELETE", "", None),
        }[name]

    def prepare(self, client):
        if self.start:
            client.ok("POST", "/import", self.start)
            client.put("/actors/code:EARLIER")
        if self.name == "snapshot":
            client.put("/actors/code:A", description="x" * 1_100_000)
        if self.name == "level":
            client.batch(overload())

    def send(self, client):
        return client.send(*self.request, {"Idempotency-Key": "k"})

    def points(self):
        """A long step is hundreds of like writes, so after its first few only some fail."""
        point = 1
        while True:
            yield point
            point += 1 + (point // 4 if self.name in LONG_STEPS and point > 12 else 0)


@pytest.fixture(params=STEPS)
def step(request, model, large_model):
    return Step(request.param, model, large_model)


def contents(client):
    replies = [client.send("GET", path) for path in ("/export", "/source", "/changes")]
    assert {reply.status for reply in replies} <= {200, 404}, [r.body[:300] for r in replies]
    return [reply.body if reply.status == 200 else b"" for reply in replies]


def outline(seen):
    """What two runs of a step have in common, whatever ids and times they made."""
    export, source, changes = seen
    return export.count(b"\n"), source, changes.count(b'"revision"')


def is_in_doubt(reply):
    return reply.status == 503 and "may or may not" in reply.json["detail"]


def check_outcome(reply, seen, before, done):
    if reply.status < 300:
        assert outline(seen) == done
    else:
        assert reply.status in (503, 507), reply.body
        assert seen == before or (is_in_doubt(reply) and outline(seen) == done), reply.body


class Disk:
    def __init__(self, path):
        path.write_bytes(bytes(16))
        with path.open("r+b") as file:
            self.plan = mmap.mmap(file.fileno(), 0)
        self.environment = {"LD_PRELOAD": ROOT / "build/failing_disk.so", "FAILING_DISK": path}

    def fail(self, call, cause, is_lasting, point):
        self.plan[:] = struct.pack("4i", call, cause, is_lasting, point)

    def mend(self):
        """Tells whether anything failed."""
        left = struct.unpack("4i", self.plan)[3]
        self.plan[:] = bytes(16)
        return left <= 0


@pytest.mark.parametrize(
    ("call", "cause", "is_lasting"),
    [
        pytest.param(WRITE, errno.EIO, False, id="one write"),
        pytest.param(WRITE, errno.ENOSPC, True, id="full disk"),
        pytest.param(SYNC, errno.EIO, False, id="one sync"),
        pytest.param(SYNC, errno.EIO, True, id="every sync"),
    ],
)
def test_sqlite_survives_a_failure_at_each_point(tmp_path, step, call, cause, is_lasting):
    disk = Disk(tmp_path / "plan")
    refusals = set()
    with Server(tmp_path, environment=disk.environment) as server:

        def connect():
            return server.client(checked=False)

        step.prepare(connect())
        before = contents(connect())
        shutil.copytree(server.data, tmp_path / "before")
        assert step.send(connect()).status < 300
        done = outline(contents(connect()))

        for point in step.points():
            server.kill()
            check_file(server.data)
            shutil.rmtree(server.data)
            shutil.copytree(tmp_path / "before", server.data)
            server.start()
            disk.fail(call, cause, is_lasting, point)
            reply = step.send(connect())
            in_memory = contents(connect())
            if not disk.mend():
                break
            refusals.add(reply.status)
            check_outcome(reply, in_memory, before, done)
            if point % 3 == 0:  # it goes on without a restart, too
                reply = step.send(connect())
                in_memory = contents(connect())
                assert reply.status < 300

            server.kill()
            server.start()
            stored = contents(connect())
            check_outcome(reply, stored, before, done)
            assert stored == in_memory or (is_lasting and is_in_doubt(reply))
            assert step.send(connect()).status < 300
            assert outline(contents(connect())) == done
    assert {status for status in refusals if status >= 300} == {
        507 if cause == errno.ENOSPC else 503
    }
    assert step.name != "snapshot" or ask(server.data, "SELECT snapshot > 0 FROM projects")


def ask(data, sql):
    with contextlib.closing(sqlite3.connect(f"file:{data}/muster.db?mode=ro", uri=True)) as file:
        return file.execute(sql).fetchone()[0]


def check_file(data):
    assert ask(data, "PRAGMA integrity_check") == "ok"
    assert ask(data, UNUSED_FILES) == 0


def test_postgresql_survives_a_cut_at_each_message(tmp_path, postgres, step):
    """Each cut has a project of its own, which the witness then loads for the first time."""
    relay = Relay(postgres)
    outcomes = set()
    with (
        Server(tmp_path / "cut", "--max-memory", "1M", data=relay.url) as server,
        Server(tmp_path / "witness", "--max-memory", "1M", data=postgres.url) as witness,
    ):
        step.prepare(server.client())
        assert step.send(server.client()).status < 300
        done = outline(contents(server.client()))
        points = step.points() if step.name == "large import" else itertools.count(1)
        for point in points:
            client = server.client(f"p{point}", checked=False)
            step.prepare(client)
            before = contents(client)
            relay.cut_in = point
            reply = step.send(client)
            if relay.cut_in:
                relay.cut_in = 0
                break
            outcomes.add(reply.status < 300)
            in_memory = contents(client)
            check_outcome(reply, in_memory, before, done)
            assert contents(witness.client(client.project, checked=False)) == in_memory
            assert step.send(client).status < 300
            assert outline(contents(client)) == done
    assert False in outcomes
    with Server(tmp_path / "again", data=postgres.url):
        assert postgres.query(f"SET search_path = muster; {UNUSED_FILES}").split()[-1] == "0"


RELEASED = STORES / "0.1.0"


def assert_migrates_whole(folder, data):
    with Server(folder, data=data) as server:
        assert kept_contents(server) == json.loads((RELEASED / "contents.json").read_text())
    subprocess.run([RELEASE, "check", "--data", data], check=True, capture_output=True)


def test_a_migration_that_is_killed_at_any_write_loses_nothing(tmp_path):
    disk = Disk(tmp_path / "plan")
    point = 1
    while True:
        data = unpack(RELEASED, tmp_path / f"data{point}")
        disk.fail(WRITE, KILL, False, point)
        command = [RELEASE, "serve", "--port", "0", "--data", data]
        with subprocess.Popen(command, stderr=subprocess.PIPE, env=disk.environment) as process:
            has_started = b"listening" in process.stderr.readline()
            process.kill()
        assert_migrates_whole(tmp_path, data)
        if has_started:
            break
        point += 1 + point // 4
    assert point > 100


def test_a_migration_that_loses_its_database_at_any_point_loses_nothing(postgres, tmp_path):
    load_dump(RELEASED, postgres)
    relay = Relay(postgres)
    point = 1
    while postgres.query("SELECT number FROM muster.format") == "1":
        relay.cut_in = point
        command = [RELEASE, "serve", "--port", "0", "--data", relay.url]
        with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
            process.stderr.readline()
            process.kill()
        point += 1 + point // 6
    assert point > 100
    assert_migrates_whole(tmp_path, postgres.url)
