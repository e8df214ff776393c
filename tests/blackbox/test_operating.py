"""What an operator, a log or a slow client can do to a running server."""

import re
import select
import signal
import socket
import subprocess
import time

import pytest

from tests.bench.levelling import Job, operations
from tests.blackbox.test_memory import gauge
from tests.harness import CHECKED, Client, Server, eventually


def make_token(name):
    return subprocess.check_output([CHECKED, "token", name, "admin"], text=True).splitlines()


def connect(server, head):
    connection = socket.create_connection(("127.0.0.1", server.port), timeout=20)
    connection.sendall(head.encode())
    return connection


def read_to_end(connection):
    return b"".join(iter(lambda: connection.recv(65536), b""))


def test_sighup_reads_the_tokens_again_and_ends_the_streams_of_one_that_is_gone(start, tmp_path):
    (old, old_line), (new, new_line) = make_token("old"), make_token("new")
    tokens = tmp_path / "tokens"
    tokens.write_text(old_line)
    server = start("--demo", "--tokens", tokens)
    stream = connect(
        server,
        f"GET /v1/projects/demo/events HTTP/1.0\r\nAuthorization: Bearer {old}\r\n\r\n",
    )
    assert b"200 OK" in stream.recv(4096)

    def statuses():
        return [server.client("demo", token=token).send("GET", "").status for token in (old, new)]

    tokens.write_text("not a token")
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: "The tokens stay as they were. Line 1" in server.log.read_text())
    assert statuses() == [200, 401]
    tokens.write_text(new_line)
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: statuses() == [401, 200])
    assert b"data:" not in read_to_end(stream)


def test_sighup_does_not_end_a_server_without_tokens(server, demo):
    server.process.send_signal(signal.SIGHUP)
    eventually(lambda: "SIGHUP" in server.log.read_text())
    assert demo.get("")["id"] == "demo"


def test_a_log_that_nobody_reads_loses_counted_lines_and_stops_nothing(tmp_path):
    command = [CHECKED, "serve", "--port", "0", "--data", tmp_path]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        try:
            port = int(re.search(rb":(\d+) with", process.stderr.readline())[1])
            client = Client(port, checked=False)
            for _ in range(4500):
                client.send("GET", "//" + "x" * 600)
            assert gauge(client, "log_lines_dropped_total") > 0
            process.terminate()
            assert process.wait(timeout=20) == 0
        finally:
            process.kill()


def test_a_target_with_spaces_is_one_field_of_the_log(server):
    forged = "GET /x 200 5B 0.1ms admin forged HTTP/1.0\r\n\r\n"
    read_to_end(connect(server, forged))
    line = eventually(lambda: re.search(r".*forged.*", server.log.read_text()))[0]
    _, method, target, status, _, _, user, _ = line.split(" ")
    assert (method, target, status, user) == (
        "GET",
        "/x%20200%205B%200.1ms%20admin%20forged",
        "404",
        "-",
    )


@pytest.mark.parametrize(
    "head",
    [
        "GET /",
        "GET / HTTP/1.1\r\nHost: localhost\r\nX-Slow: ",
        "PUT /v1/projects/p HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9000\r\n\r\n",
    ],
    ids=["line", "headers", "body"],
)
def test_a_client_that_sends_a_byte_now_and_then_loses_its_connection(start, head):
    connection = connect(start("--idle-timeout", "1"), head)
    for _ in range(100):
        if select.select([connection], [], [], 0.2)[0]:
            return
        connection.sendall(b"x")
    pytest.fail("It is still open")


def test_a_slow_but_steady_upload_and_a_quiet_stream_outlast_that_deadline(start):
    server = start("--demo", "--idle-timeout", "1", "--heartbeat", "1")
    stream = connect(server, "GET /v1/projects/demo/events HTTP/1.0\r\n\r\n")
    pieces = [b" " * 4000] * 18 + [b"{}"]
    length = sum(map(len, pieces))
    upload = connect(
        server, f"PUT /v1/projects/demo/actors/code:A HTTP/1.0\r\nContent-Length: {length}\r\n\r\n"
    )
    for piece in pieces:
        time.sleep(0.2)
        upload.sendall(piece)
    assert b" 201 " in read_to_end(upload)
    eventually(lambda: b'"revision":3' in stream.recv(65536))


def level_for_long(server):
    body = '{"timeLimit": 15}'
    head = f"POST /v1/projects/p/level HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}"
    return connect(server, f"{head}\r\n\r\n{body}")


@pytest.fixture
def crowded(tmp_path):
    """With a plan that levelling could search for as long as it may."""
    with Server(tmp_path, "--demo", "--max-workers", "2") as server:
        client = server.client(checked=False)
        client.put("")
        jobs = [Job(1 + i * 7 % 9, [1 + i % 5, 1 + i * 3 % 7], []) for i in range(90)]
        client.batch(operations(jobs, [8, 11]))
        yield server


def test_work_stops_when_its_client_has_gone_and_changes_nothing(crowded):
    before = crowded.client().get("/export")
    level_for_long(crowded).close()
    eventually(lambda: "/level 499 " in crowded.log.read_text())
    assert crowded.client().get("/export") == before


def test_requests_beyond_the_queue_are_refused_and_one_project_starves_no_other(crowded):
    levelling = level_for_long(crowded)
    waiting = [level_for_long(crowded) for _ in range(8)]
    assert crowded.client("demo").get("/cost")["total"] > 0
    waiting += [level_for_long(crowded) for _ in range(12)]
    refusal = select.select(waiting, [], [], 20)[0][0].recv(4096)
    assert b" 503 " in refusal
    assert b"Retry-After" in refusal
    for connection in (*waiting, levelling):
        connection.close()
