"""What a page in a browser, and a proxy before the server, rely on."""

import json
import signal
import socket

import pytest

from tests.harness import CHECKED, Server, eventually

ORIGIN = "https://plan.example.test"
EVENTS = "/v1/projects/demo/events"


def test_an_event_has_the_id_of_the_request_that_caused_it(server, demo):
    reader = server.client()
    reader.connection.request("GET", EVENTS)
    stream = reader.connection.getresponse()
    demo.send("POST", "/tasks", {"name": "A"}, {"X-Request-Id": "drag-1"})
    given = demo.send("POST", "/tasks", {"name": "B"}).headers["X-Request-Id"]
    demo.send("POST", "/import?mode=replace", demo.get("/export"), {"X-Request-Id": "load-1"})
    lines = (line for line in stream if line.startswith(b"data: "))
    events = [json.loads(next(lines).removeprefix(b"data: ")) for _ in range(3)]
    assert [event["requestId"] for event in events] == ["drag-1", given, "load-1"]
    assert demo.items("/changes")[-3:] == events


def test_head_of_a_stream_leaves_the_connection_sound(server):
    with socket.create_connection(("127.0.0.1", server.port)) as connection:
        connection.sendall(
            f"HEAD {EVENTS} HTTP/1.1\r\nHost: localhost\r\n\r\n"
            "GET /health HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n".encode()
        )
        first, second, body = connection.makefile("rb").read().split(b"\r\n\r\n")
    assert b"text/event-stream" in first
    assert second.startswith(b"HTTP/1.1 200")
    assert json.loads(body)["status"] == "ok"


def test_a_stream_that_comes_while_the_server_stops_is_told_to_try_again(start):
    server = start("--demo", "--cors", ORIGIN)
    with socket.create_connection(("127.0.0.1", server.port)) as held:
        held.sendall(
            b"PUT /v1/projects/p HTTP/1.1\r\nHost: localhost\r\nContent-Length: 2\r\n"
            b"Expect: 100-continue\r\n\r\n"
        )
        assert held.recv(99).startswith(b"HTTP/1.1 100")
        server.process.send_signal(signal.SIGTERM)
        eventually(lambda: server.client().send("GET", "//health").status == 503)
        reply = server.client().send("GET", EVENTS, headers={"Origin": ORIGIN})
        asked = server.client(checked=False).send("OPTIONS", EVENTS, headers={"Origin": ORIGIN})
        held.sendall(b"{}")
        assert held.recv(99).startswith(b"HTTP/1.1 201")
    assert (reply.status, reply.headers["Content-Type"]) == (200, "text/event-stream")
    assert reply.body.endswith(b"retry: 1000\n\n")
    assert reply.headers["Access-Control-Allow-Origin"] == ORIGIN
    assert asked.status == 204
    assert server.process.wait(timeout=20) == 0
    server.start()


def test_a_browsers_stream_is_told_to_try_again_when_there_are_too_many_connections(start):
    server = start("--demo", "--max-connections", "1")
    held = server.client()
    held.get("//health")
    assert server.client().send("GET", EVENTS).status == 503
    reply = server.client().send("GET", EVENTS, headers={"Accept": "text/event-stream"})
    assert (reply.status, reply.body) == (200, b"retry: 1000\n\n")


def test_a_named_origin_may_send_the_headers_that_it_asks_for_and_credentials(start):
    client = start("--cors", ORIGIN).client(checked=False)
    asking = {"Access-Control-Request-Headers": "cache-control,traceparent"}
    reply = client.send("OPTIONS", "", headers=asking | {"Origin": ORIGIN})
    assert "cache-control,traceparent" in reply.headers["Access-Control-Allow-Headers"]
    assert reply.headers["Access-Control-Allow-Credentials"] == "true"
    assert client.send("GET", "", headers={"Origin": ORIGIN}).headers[
        "Access-Control-Allow-Credentials"
    ]
    endless = {"Access-Control-Request-Headers": "x," * 20_000, "Origin": ORIGIN}
    assert client.send("OPTIONS", "", headers=endless).status == 204
    refused = client.send("OPTIONS", "", headers=asking | {"Origin": "https://other.example.test"})
    assert [name for name in refused.headers if name.startswith("Access-Control")] == []


@pytest.mark.parametrize(
    ("options", "headers"),
    [([], {"X-Forwarded-Prefix": "/a/b/"}), (["--base-path", "/a/b"], {})],
    ids=["header", "option"],
)
def test_every_path_in_a_reply_has_the_prefix(start, options, headers):
    client = start("--demo", *options).client("demo")
    client.headers |= headers
    project = "/a/b/v1/projects"
    entry = {"resource": "code:FIX", "date": "2027-03-18", "work": "PT1H"}
    for path, body in (("/tasks", {}), ("/entries", entry), ("/baselines", {})):
        location = client.send("POST", path, body).headers["Location"]
        assert location.startswith(f"{project}/demo{path}/")
    assert client.send("POST", "/copy", {"id": "c"}).headers["Location"] == f"{project}/c"
    for path in ("/tasks", "/entries", "/baselines", "/changes", "/baselines/code:CONTRACT/tasks"):
        assert client.get(f"{path}?limit=1")["next"].startswith(f"{project}/demo/")
    assert client.get("/v1/projects?limit=1")["next"].startswith(f"{project}?")
    assert client.get("//")["projects"] == project
    assert client.get("//openapi.json")["servers"] == [{"url": "/a/b"}]
    client.batch([("POST", "/tasks", {})])


def test_a_list_that_is_kept_between_pages_gives_each_client_its_own_prefix(demo):
    assert demo.get("/entries?limit=1")["next"].startswith("/v1/")
    reply = demo.send("GET", "/entries?limit=1", headers={"X-Forwarded-Prefix": "/a"})
    assert reply.json["next"].startswith("/a/v1/")


def test_a_proxy_may_leave_the_prefix_on(start):
    client = start("--demo", "--base-path", "/muster").client(checked=False)
    first = client.get("//muster/v1/projects/demo/tasks?limit=1")
    assert client.get(f"/{first['next']}")["items"] != first["items"]


@pytest.mark.parametrize("prefix", ["muster", "//other.example.test", '/a"b', "/a?b", "/a, /b"])
def test_a_prefix_that_is_no_path_is_refused(demo, prefix):
    assert demo.send("GET", "", headers={"X-Forwarded-Prefix": prefix}).status == 400


def test_the_variables_of_a_kubernetes_service_named_muster_are_passed_over(tmp_path):
    variables = {"MUSTER_PORT": "tcp://127.0.0.1:8080", "MUSTER_SERVICE_PORT": "8080"}
    with Server(tmp_path, binary=CHECKED, environment=variables) as server:
        assert server.client().get("//health")["status"] == "ok"


def test_a_quality_of_zero_refuses_a_type(demo):
    reply = demo.send("GET", "//", headers={"Accept": "text/html;q=0, */*"})
    assert reply.json["name"] == "Muster"
