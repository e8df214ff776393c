"""Several servers on one real PostgreSQL."""

import collections
import http.client
import os
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.blackbox.test_integration import events
from tests.harness import CHECKED, ROOT, Server, churn, eventually
from tests.postgres import Relay, TlsProxy


@pytest.fixture
def pair(postgres, tmp_path):
    """They start together, on an empty database."""

    def start(name):
        return Server(tmp_path / name, "--demo", binary=CHECKED, data=postgres.url)

    with ThreadPoolExecutor() as pool:
        first, second = pool.map(start, "ab")
    with first, second:
        yield first, second


def test_the_unit_tests_pass_on_postgresql(postgres):
    environment = os.environ | {"TEST_DATABASE": postgres.url}
    # The long sweeps of allocations differ between the stores only in loading, which has its own.
    command = [ROOT / "build/checked/unit", "*", "*allocation_fails*"]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=900)
    assert done.returncode == 0, done.stderr
    assert postgres.query("SELECT number FROM muster.format") == "2"


def test_a_write_on_one_server_is_seen_by_the_next_read_on_the_other(pair):
    clients = [server.client("demo") for server in pair]
    for turn in range(30):
        writer, reader = clients[turn % 2], clients[1 - turn % 2]
        time = {"scheduleDuration": f"P{2 + turn % 5}D"}
        written = writer.patch("/tasks/code:A310", taskTime=time, description=f"{turn:50000}")
        assert reader.get("/tasks/code:A310") == written
        assert reader.get("/cost?period=week") == writer.get("/cost?period=week")
    first, second = clients
    model = first.get("/export").replace(b"Mill Lane", b"Quay Side")
    first.ok("POST", "/import?mode=replace", model)
    assert second.get("/export") == second.get("/source") == model
    second.ok("DELETE", "")
    assert first.send("GET", "").status == 404
    first.put("", name="Anew")
    assert second.get("")["name"] == "Anew"
    assert not any("hunter2" in server.log.read_text() for server in pair)


def test_events_reach_the_other_servers_listeners_even_after_a_restart(pair, postgres):
    stream = events(pair[1], "demo", None)
    assert next(stream)[-1] == "id: 2"
    pair[0].client("demo").put("/actors/code:A", name="x")
    assert next(stream)[0] == "id: 3"
    postgres.crash()
    postgres.start()
    pair[0].client("demo").put("/actors/code:B", name="x")
    stream = events(pair[1], "demo", 4)
    assert next(stream)[-1] == "id: 4"
    pair[0].client("demo").put("/actors/code:C", name="x")
    assert next(stream)[0] == "id: 5"


@pytest.mark.parametrize(
    ("method", "path", "body"),
    [
        ("POST", "/actors", {"name": "Once"}),
        ("POST", "/actors", {"identification": "ONCE"}),
        ("PUT", "/v1/projects/new", {}),
        ("DELETE", "", None),
    ],
)
def test_a_key_sent_to_both_servers_at_once_is_applied_once(pair, postgres, method, path, body):
    def send(server):
        return server.client("demo").send(method, path, body, {"Idempotency-Key": "k\xff"})

    # Both look for a receipt, find none, and then wait at the lock that every writer shares.
    waiting = "SELECT count(*) FROM pg_locks WHERE NOT granted"
    hold = f"""SELECT pg_advisory_lock(1297437524, 0); DO $$ BEGIN
        FOR i IN 1..2000 LOOP EXIT WHEN ({waiting}) = 2; PERFORM pg_sleep(0.01); END LOOP; END $$"""
    with ThreadPoolExecutor() as pool:
        holding = pool.submit(postgres.query, hold)
        eventually(lambda: postgres.query("SELECT 1 FROM pg_locks WHERE locktype = 'advisory'"))
        first, second = pool.map(send, pair)
        holding.result()
    assert first.status < 300
    assert (first.status, first.body) == (second.status, second.body)
    assert sum("Idempotent-Replayed" in reply.headers for reply in (first, second)) == 1


def test_a_lost_database_gives_503_and_then_recovers(pair, postgres):
    client = pair[0].client("demo")
    before = client.get("/export")
    postgres.crash()
    replies = [client.send("GET", "/cost"), client.send("PUT", "/actors/code:A", {})]
    postgres.start()
    assert [(r.status, r.json["code"]) for r in replies] == [(503, "store-unavailable")] * 2
    assert client.get("/export") == before
    client.put("/actors/code:A")


@pytest.mark.parametrize(("last_reply", "is_stored"), [(b"NOTIFY", False), (b"COMMIT", True)])
def test_a_connection_lost_in_a_commit_leaves_memory_as_the_database_is(
    postgres, tmp_path, last_reply, is_stored
):
    relay = Relay(postgres)
    with Server(tmp_path, "--demo", binary=CHECKED, data=relay.url) as server:
        client = server.client("demo")
        relay.cut_at, relay.delivers = last_reply, not is_stored
        reply = client.send("POST", "/actors", {"name": "In doubt"})
        assert reply.status == 503
        assert "may or may not" in reply.json["detail"]
        assert client.get("/actors?q=doubt")["total"] == is_stored

        relay.cut_at = last_reply
        keyed = ("POST", "/actors", {"name": "Keyed"}, {"Idempotency-Key": "k"})
        assert [client.send(*keyed).status for _ in range(2)] == [201 if is_stored else 503, 201]
        assert client.get("/actors?q=keyed")["total"] == 1
        with Server(tmp_path / "fresh", data=postgres.url) as fresh:
            assert fresh.client("demo").get("/export") == client.get("/export")


def test_a_killed_server_and_a_crashed_database_lose_nothing_and_repeat_nothing(pair, postgres):
    done, answered = threading.Event(), []

    def try_write(server, name):
        steps = [("POST", "/actors", {"name": name}), churn(name)]
        body = {"operations": [{"method": m, "path": p, "body": b} for m, p, b in steps]}
        try:
            client = server.client("demo", checked=False)
            status = client.send("POST", "/batch", body, {"Idempotency-Key": name}).status
        except (OSError, http.client.HTTPException):
            return False
        assert status in (200, 503)
        return status == 200

    def keep_writing(writer):
        """As a client behind a balancer does: the same key, to one server after the other."""
        for number in range(100_000):
            name = f"writer {writer} {number}"
            eventually(
                lambda name=name: any(try_write(pair[(writer + i) % 2], name) for i in (0, 1)), 60
            )
            answered.append(name)
            if done.is_set():
                return

    def after_more_writes(upset):
        wanted = len(answered) + 60
        eventually(lambda: len(answered) >= wanted, 60)
        upset()

    with ThreadPoolExecutor(6) as pool:
        writers = [pool.submit(keep_writing, number) for number in range(6)]
        try:
            for victim in pair * 2:
                after_more_writes(victim.kill)
                after_more_writes(postgres.crash)
                postgres.start()
                after_more_writes(victim.start)
        finally:
            done.set()
        for writer in writers:
            writer.result()

    first, second = (server.client("demo", checked=False) for server in pair)
    stored = [a["name"] for a in first.items("/actors?q=writer&fields=name&limit=10000")]
    assert collections.Counter(stored) == collections.Counter(answered)
    assert first.get("")["revision"] == 2 + len(answered)
    assert first.get("/export") == second.get("/export")
    assert postgres.query("SELECT snapshot_revision > 2 FROM muster.projects") == "t"


def test_a_store_is_copied_to_postgresql_and_back(postgres, tmp_path):
    keyed = ("POST", "/actors", {"name": "Zoë"}, {"Idempotency-Key": "k"})

    def contents(server):
        client = server.client("demo")
        paths = ("/v1/projects", "/export", "/changes", "/v1/projects/file/source")
        return [client.send(*keyed).body, *map(client.get, paths)]

    def copy(source, target):
        return subprocess.run([CHECKED, "copy", source, target], capture_output=True, text=True)

    with Server(tmp_path / "first", "--demo") as first:
        first.client("file").ok("POST", "/import", first.client("demo").get("/export"))
        original = contents(first)
        assert copy(first.data, postgres.url).returncode == 0
    assert "holds projects" in copy(first.data, postgres.url).stderr
    with Server(tmp_path / "shared", binary=CHECKED, data=postgres.url) as shared:
        assert contents(shared) == original
        shared.client("later").put("")
        original = contents(shared)
        assert copy(postgres.url, tmp_path / "back/data").returncode == 0
    with Server(tmp_path / "back", binary=CHECKED) as back:
        assert contents(back) == original
        back.client("demo").ok("POST", "/changes/3/revert")


def test_replies_in_full_tls_records_are_read_to_their_end(postgres, tmp_path):
    """libpq may leave the end of such a record with OpenSSL, where poll() does not see it."""
    impatient = f"{TlsProxy(postgres, tmp_path).url}&tcp_user_timeout=1000"
    with Server(tmp_path / "direct", data=postgres.url) as direct:
        client = direct.client(checked=False)
        client.put("")
        for number in range(64):
            client.batch(("PUT", f"/actors/code:{number}-{i}", {}) for i in range(10 + number))
        with Server(tmp_path / "proxied", binary=CHECKED, data=impatient) as proxied:
            for path in (f"/changes?since={since}&limit=1" for since in range(64)):
                assert proxied.client(checked=False).get(path) == client.get(path)


def test_servers_notice_a_lagging_standby_and_follow_it(pair, postgres):
    def set_rate(client, rate):
        client.patch("/resources/code:EL", baseCosts=[{"appliedValue": rate}])

    first, second = (server.client("demo") for server in pair)
    postgres.make_standby()
    set_rate(first, 70)
    lost = second.get("/cost")
    postgres.fail_over()
    eventually(lambda: first.send("GET", "").status == 200)
    set_rate(first, 90)
    assert eventually(lambda: second.send("GET", "").json.get("revision")) == 3
    assert first.get("/cost") == second.get("/cost") != lost
    second.put("/actors/code:A")
    assert first.get("/export") == second.get("/export")
    for server in pair:
        eventually(lambda s=server: 'lost revision 3 of project "demo"' in s.log.read_text())


def test_an_address_of_keywords_connects_and_its_password_is_not_shown(postgres, tmp_path):
    address = f"host={postgres.folder} user=muster password=hunter2 dbname=postgres"
    with Server(tmp_path, "--demo", binary=CHECKED, data=address) as server:
        assert postgres.query("SELECT name FROM muster.projects") == "demo"
    assert "hunter2" not in server.log.read_text()
    for mistyped in ("hots=db password=hunter2", "host=db password='hunter2"):
        command = [CHECKED, "serve", "--port", "0", "--data", mistyped]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=20)
        assert done.returncode == 1
        assert "can't be read" in done.stderr
        assert "hunter2" not in done.stderr + str(list(tmp_path.iterdir()))


@pytest.fixture
def address(postgres):
    """Of the role "small", which is no superuser."""
    postgres.query("CREATE ROLE small LOGIN; GRANT CREATE ON DATABASE postgres TO small")
    yield postgres.url.replace("muster:", "small:")
    postgres.query("DROP OWNED BY small CASCADE; DROP ROLE small")


def test_writes_wait_their_turn_for_a_role_with_five_connections(postgres, address, tmp_path):
    postgres.query("ALTER ROLE small CONNECTION LIMIT 5")

    def work(number):
        client = server.client(f"p{number}")
        client.load_demo()
        for turn in range(3):
            client.put(f"/actors/code:A{turn}")
        return client.get("")["revision"], len(client.items("/changes"))

    with Server(tmp_path, binary=CHECKED, data=address) as server, ThreadPoolExecutor(20) as pool:
        assert list(pool.map(work, range(20))) == [(5, 5)] * 20


def test_a_project_loads_though_idle_transactions_are_ended_at_once(postgres, address, tmp_path):
    with Server(tmp_path, binary=CHECKED, data=address) as server:
        server.client().put("")
        server.client().batch([("POST", "/actors", {})] * 2000)
    postgres.query("ALTER ROLE small SET idle_in_transaction_session_timeout = 1")
    with Server(tmp_path, binary=CHECKED, data=address) as server:
        assert server.client().get("/actors?limit=0")["total"] == 2000
