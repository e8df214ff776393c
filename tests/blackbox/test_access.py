import gzip
import http.client
import json
import ssl
import subprocess

import pytest

from tests.harness import API, CHECKED, eventually, follow

TOKENS = {
    "admin": ["admin"],
    "writer": ["writer", "demo"],
    "reader": ["reader"],
    "stranger": ["admin", "other"],
}


@pytest.fixture
def clients(start, tmp_path):
    made = {
        name: subprocess.check_output([CHECKED, "token", name, *words], text=True).splitlines()
        for name, words in TOKENS.items()
    }
    (tmp_path / "tokens").write_text("# Who may call\n" + "\n".join(m[1] for m in made.values()))
    assert not any(secret in (tmp_path / "tokens").read_text() for secret, _ in made.values())
    server = start("--demo", "--tokens", tmp_path / "tokens")
    secrets = {name: secret for name, (secret, _) in made.items()} | {"none": None, "wrong": "x"}
    return lambda name, project="demo": server.client(project, token=secrets[name])


def every_route():
    for pattern, item in API["paths"].items():
        values = {p["name"]: p["example"] for p in map(follow, item.get("parameters", []))}
        for method in item.keys() - {"parameters"}:
            needed = [p for p in map(follow, item[method]["parameters"]) if p.get("required")]
            query = "&".join(f"{p['name']}={p['example']}" for p in needed)
            path = "/" + pattern.format(**values) + (f"?{query}" if query else "")
            yield method.upper(), path, "project" in values


def status_of(client, method, path):
    """Without reading the body, which for events has no end."""
    client.connection.request(method, path[1:], None if method == "GET" else b"{}", client.headers)
    status = client.connection.getresponse().status
    client.connection.close()
    return status


def test_every_route_with_no_token_a_readers_and_another_projects(clients):
    revision = clients("admin").get("")["revision"]
    for method, path, in_project in every_route():
        if path.startswith(("//docs", "//assets/")):
            assert status_of(clients("none"), method, path) == status_of(
                clients("admin"), method, path
            )
            continue
        is_open = path in ("//", "//health", "//ready", "//openapi.json")
        for name in ("none", "wrong"):
            assert status_of(clients(name), method, path) == (200 if is_open else 401), path
        allowed = 404 if path.endswith("/source") else 200
        assert status_of(clients("reader"), method, path) == (
            allowed if method == "GET" else 403
        ), path
        assert status_of(clients("stranger"), method, path) == (403 if in_project else 200), path
    assert clients("admin").get("")["revision"] == revision


def test_a_token_sees_nothing_of_other_projects(clients):
    stranger = clients("stranger", "other")
    stranger.put("")
    assert [project["id"] for project in stranger.items("/v1/projects")] == ["other"]
    assert b"demo" not in stranger.get("//metrics")
    assert b"requests" not in stranger.get("//metrics")
    assert b'muster_requests_total{status="201"} 1' in clients("reader").get("//metrics")
    operation = {"method": "DELETE", "path": "/../demo/resources/code:ROOF"}
    assert stranger.send("POST", "/batch", {"operations": [operation]}).status == 404
    existing, absent = (clients("stranger", name).send("GET", "").json for name in ("demo", "no"))
    assert existing | {"requestId": ""} == absent | {"requestId": ""}


def test_a_writer_edits_under_its_name_but_neither_replaces_nor_deletes(clients):
    writer = clients("writer")
    assert writer.put("/tasks/code:T")["ownerHistory"]["lastModifyingUser"] == "writer"
    assert writer.items("/changes")[-1]["user"] == "writer"
    writer.ok("POST", "/import", writer.get("/export?format=csv"))
    assert writer.send("POST", "/import?mode=replace", writer.get("/export")).status == 403
    assert clients("writer").send("DELETE", "").status == 403
    clients("admin").ok("DELETE", "")
    assert writer.send("PUT", "", {}).status == 403
    assert writer.send("POST", "/import", b"Code,Type\nA,crew\n").status == 403


def test_only_named_origins_may_call(start):
    client = start("--cors", "https://plan.example.test").client(checked=False)
    asked = client.send("OPTIONS", "", headers={"Origin": "https://plan.example.test"})
    assert asked.status == 204
    assert "Idempotency-Key" in asked.headers["Access-Control-Allow-Headers"]
    missing = client.send("GET", "", headers={"Origin": "https://plan.example.test"})
    assert missing.headers["Access-Control-Allow-Origin"] == "https://plan.example.test"
    refused = client.send("GET", "", headers={"Origin": "https://plan.example.test.evil.test"})
    assert refused.status == 403
    assert "Access-Control-Allow-Origin" not in refused.headers


def test_tls(start, tmp_path):
    certificate, key = tmp_path / "cert.pem", tmp_path / "key.pem"
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=localhost"]
        + ["-addext", "subjectAltName=IP:127.0.0.1", "-keyout", key, "-out", certificate],
        check=True,
        capture_output=True,
    )
    server = start("--demo", "--tls-cert", certificate, "--tls-key", key)
    client = server.client("demo")
    context = ssl.create_default_context(cafile=certificate)
    client.connection = http.client.HTTPSConnection("127.0.0.1", server.port, context=context)
    assert client.get("/export").rstrip().endswith(b"END-ISO-10303-21;")


def test_gzip_both_ways_with_the_limit_after_inflating(start):
    client = start("--demo", "--max-upload", "1M").client("demo")
    packed = client.send("GET", "/export", headers={"Accept-Encoding": "br, gzip"})
    assert gzip.decompress(packed.body) == client.get("/export")
    plain = client.send("GET", "/export", headers={"Accept-Encoding": "gzip;q=0"})
    assert "Content-Encoding" not in plain.headers

    def status(body):
        return client.send("PATCH", "", body, {"Content-Encoding": "gzip"}).status

    body = json.dumps({"name": "Packed"}).encode()
    assert status(gzip.compress(body)) == 200
    assert status(gzip.compress(body + b" " * (2 << 20))) == 413
    assert status(gzip.compress(body)[:-5]) == 400


def test_a_request_id_is_in_the_reply_the_error_and_the_log(server, demo):
    reply = demo.send("GET", "/tasks/code:none", headers={"X-Request-Id": "erp-1"})
    assert reply.json["requestId"] == reply.headers["X-Request-Id"] == "erp-1"
    odd = demo.send("GET", "/tasks/code:none", headers={"X-Request-Id": 'a "b'})
    assert odd.json["requestId"].isalnum()
    eventually(lambda: " erp-1\n" in server.log.read_text())
