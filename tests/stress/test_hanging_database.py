"""A database that keeps its connections open, and says nothing."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.blackbox.test_integration import events
from tests.harness import Server, eventually
from tests.postgres import Relay

EVERYTHING = b""
IMPATIENT = "&tcp_user_timeout=250&connect_timeout=2"


@pytest.fixture
def relay(postgres):
    relay = Relay(postgres)
    yield relay
    relay.stall_at = None


def test_requests_are_answered_while_events_wait_for_the_database(tmp_path, postgres, relay):
    with Server(tmp_path, "--demo", data=relay.url) as server:
        streams = [events(server, "demo", None) for _ in range(8)]
        for stream in streams:
            next(stream)
        relay.stall_at = b'"actors"'  # which the feed names
        with Server(tmp_path / "other", data=postgres.url) as other:
            other.client("demo").put("/actors/code:A")
        eventually(lambda: relay.stalled)
        streams.append(events(server, "demo", 2))
        assert next(streams[-1])[-1] == "id: 2"
        server.client().get("//health")
        relay.stall_at = None
        assert [next(stream)[0] for stream in streams] == ["id: 3"] * 9


def test_a_queue_of_requests_gets_503_together_and_the_server_recovers(tmp_path, relay):
    def send(number):
        client = server.client("demo" if number % 2 else f"p{number}")
        client.connection.timeout = 20  # in turn, they would take over a minute
        return client.send(*(("GET", "/cost") if number % 4 == 1 else ("PUT", "", {"name": "x"})))

    with Server(tmp_path, "--demo", data=relay.url + IMPATIENT) as server:
        before = server.client("demo").get("/export")
        relay.stall_at = EVERYTHING
        with ThreadPoolExecutor(400) as pool:
            replies = list(pool.map(send, range(400)))
        assert {reply.status for reply in replies} == {503}
        assert any("did not answer in time" in reply.json["detail"] for reply in replies)
        relay.stall_at = None
        eventually(lambda: server.client("demo").send("GET", "/export").body == before)
        eventually(lambda: server.client("demo").send("PUT", "/actors/code:A", {}).status == 201)


def test_an_upload_that_the_database_stops_taking_gets_503(tmp_path, relay, large_model):
    with Server(tmp_path, data=relay.url + IMPATIENT) as server:
        relay.stall_at = b"IFCCARTESIANPOINT"
        reply = server.client().send("POST", "/import", large_model)
        assert (reply.status, "in time" in reply.json["detail"]) == (503, True)
        relay.stall_at = None
        server.client().ok("POST", "/import", large_model)
        assert server.client().get("/export") == large_model


def test_a_download_whose_file_another_server_drops_is_not_called_damage(tmp_path, postgres, relay):
    with (
        Server(tmp_path / "slow", data=relay.url) as slow,
        Server(tmp_path / "other", "--demo", data=postgres.url) as other,
        ThreadPoolExecutor() as pool,
    ):
        archive = other.client("demo").get("/export?format=ifczip")
        other.client().ok("POST", "/import", archive)
        slow.client().get("")
        # New sessions, which send each statement's text again.
        postgres.query(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
            " WHERE application_name = 'muster'"
        )
        relay.stall_at = b"SELECT length, checksum"
        reply = pool.submit(slow.client().send, "GET", "/source")
        eventually(lambda: relay.stalled)
        other.client().ok("DELETE", "?purge=true")
        relay.stall_at = None
        assert "was replaced or deleted" in reply.result().json["detail"]


def test_the_server_stops_while_requests_and_streams_wait(tmp_path, relay):
    with ThreadPoolExecutor() as pool:
        with Server(tmp_path, "--demo", data=relay.url + IMPATIENT) as server:
            streams = [events(server, "demo", None) for _ in range(50)]
            for stream in streams:
                next(stream)
            server.client("demo").put("/actors/code:A")
            relay.stall_at = EVERYTHING
            reply = pool.submit(server.client("demo").send, "PUT", "/actors/code:LOST", {})
            eventually(lambda: relay.stalled)
        assert reply.result().status == 503
