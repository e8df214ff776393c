"""Clients that are slow, that stall, or that vanish. They hold up nobody, and leave nothing."""

import contextlib
import os
import resource
import signal
import socket
import struct
import time

import pytest

from tests.blackbox.test_integration import events
from tests.blackbox.test_server import read_reply
from tests.harness import Server, eventually

HEAD = b" HTTP/1.1\r\nHost: localhost\r\n"
UPLOAD = b"POST /v1/projects/new/import" + HEAD
UNFINISHED = {
    "nothing": b"",
    "line": b"GET /v1/pro",
    "headers": b"GET /health" + HEAD + b"Accept: te",
    "body": UPLOAD + b"Content-Length: 1000000000\r\n\r\nISO-10303-21;",
    "chunks": UPLOAD + b"Transfer-Encoding: chunked\r\n\r\nffff\r\nISO-10303-21;",
    "refused body": UPLOAD + b"Content-Length: 9000000000\r\n\r\nISO-10303-21;",
    "download": b"GET /v1/projects/large/export" + HEAD + b"\r\n",
    "events": b"GET /v1/projects/busy/events?since=0" + HEAD + b"\r\n",
}


@pytest.fixture(scope="module")
def server(tmp_path_factory, model):
    """The download and the events are each more than the kernel will buffer."""
    options = ("--demo", "--idle-timeout", "2", "--heartbeat", "1")
    with Server(tmp_path_factory.mktemp("clients"), *options) as running:
        padded = model.replace(b"DATA;", b"DATA;/*" + b"x" * 20_000_000 + b"*/")
        running.client("large").ok("POST", "/import", padded)
        busy = running.client("busy", checked=False)
        busy.put("")
        for name in "abcdef":
            busy.batch(("PUT", f"/actors/code:{n:0250}", {"name": name}) for n in range(4000))
        busy.connection.close()
        yield running


def sockets(server):
    """Those that the server has accepted, and not closed."""
    with open("/proc/net/tcp") as table:
        rows = [line.split() for line in table]
    listening, no_inode = "0A", "0"
    own = f":{server.port:04X}"
    return sum(r[1].endswith(own) and r[3] != listening and r[9] != no_inode for r in rows)


def connect(server, sent):
    connection = socket.socket()
    connection.settimeout(20)
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.connect(("127.0.0.1", server.port))
    connection.sendall(sent)
    return connection


def reset(connection):
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    connection.close()


def check_others_are_served(server):
    for project in ("large", "busy"):
        client = server.client(project)
        with contextlib.closing(client.connection):
            client.ok("POST", "/actors", {"name": "Meanwhile"})
            assert client.send("GET", "/v1/projects/new").status == 404


def test_stalled_clients_hold_up_nobody_and_are_dropped(server):
    with contextlib.ExitStack() as stack:
        for sent in [*UNFINISHED.values()] * 10:
            stack.enter_context(connect(server, sent))
        check_others_are_served(server)
        assert server.status("VmHWM") < 400 << 10  # though 10 GB have been announced
        eventually(lambda: sockets(server) == 0)


@pytest.mark.parametrize("leave", [socket.socket.close, reset])
def test_vanishing_clients_leave_nothing_behind(server, leave):
    quiet = b"GET /v1/projects/demo/events" + HEAD + b"\r\n"
    working = b"POST /v1/projects/demo/level?dryRun=true" + HEAD + b"\r\n"
    kinds = [*UNFINISHED.values(), quiet, working]
    for sent in kinds * 5:
        leave(connect(server, sent))
    connections = [connect(server, sent) for sent in kinds * 5]
    check_others_are_served(server)
    for connection in connections:
        leave(connection)
    eventually(lambda: sockets(server) == 0)
    check_others_are_served(server)


def test_a_slow_request_and_a_slow_download_outlast_the_idle_timeout(server):
    body = b'{"name": "Slowly"}'
    sent = b"POST /v1/projects/demo/actors" + HEAD + b"Content-Length: 18\r\n\r\n" + body
    whole = server.client("large").get("/export")
    reader = server.client()
    reader.connection.request("GET", "/v1/projects/large/export")
    download, received = reader.connection.getresponse(), []
    with connect(server, b"") as writer:
        for byte in sent:
            writer.sendall(bytes([byte]))
            received.append(download.read(len(whole) // len(sent)))
            time.sleep(3 / len(sent))
        status, actor = read_reply(writer)
    assert (status, actor["name"]) == (201, "Slowly")
    assert b"".join(received) + download.read() == whole


def test_a_listener_that_falls_behind_misses_nothing(server):
    stream = events(server, "busy", 0)
    assert next(stream)[-1] == "id: 0"
    client = server.client("busy")
    for _ in range(50):
        client.ok("POST", "/actors", {"name": "Ahead"})
    latest = client.get("")["revision"]
    heard = (block[0] for block in stream if block != [": heartbeat"])
    assert [next(heard) for _ in range(latest)] == [f"id: {n + 1}" for n in range(latest)]


def test_a_write_whose_client_has_left_is_whole_or_absent(server):
    pair = b'{"operations": [%s, %s]}' % (
        (b'{"method": "POST", "path": "/groups", "body": {}}',) * 2
    )
    client = server.client("left")
    client.put("")
    head = b"POST /v1/projects/left/batch" + HEAD + b"Content-Length: %d\r\n\r\n" % len(pair)
    for missing in [0, 1] * 20:
        connect(server, head + pair[: len(pair) - missing]).close()
    client.connection.close()
    eventually(lambda: sockets(server) == 0)
    made = client.get("")["revision"] - 1
    assert 0 < made <= 20
    assert client.get("/groups")["total"] == 2 * made


def test_a_burst_that_just_fills_a_batch_of_events_is_answered(tmp_path):
    """libmicrohttpd takes 128 events at a time, on each of its threads."""
    count = 128 * min(max(os.cpu_count(), 2), 16)
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    request = b"GET /health" + HEAD + b"\r\n"
    with Server(tmp_path, "--max-connections", "3000") as server, contextlib.ExitStack() as stack:
        connections = [stack.enter_context(connect(server, request)) for _ in range(count)]
        assert [read_reply(connection)[0] for connection in connections] == [200] * count
        server.process.send_signal(signal.SIGSTOP)
        os.waitpid(server.process.pid, os.WUNTRACED)
        for connection in connections:
            connection.sendall(request)
        server.process.send_signal(signal.SIGCONT)
        assert [read_reply(connection)[0] for connection in connections] == [200] * count
