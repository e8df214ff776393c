"""What happens to a store from outside: changed bytes, a stray log, and a full disk."""

import os
import resource
import shutil
import subprocess

from tests.harness import CHECKED, Server, eventually

RATE = {"type": "IfcLaborResource", "baseCosts": [{"appliedValue": 7654321}]}


def muster(*words):
    return subprocess.run([CHECKED, *words], capture_output=True, text=True, timeout=60)


def test_a_changed_digit_is_named_never_served_and_not_backed_up(tmp_path):
    with Server(tmp_path, "--demo", binary=CHECKED) as server:
        server.client().put("")
        server.client().put("/resources/code:R", **RATE)
        assert muster("check", "--data", server.data).returncode == 0
    stored = server.data / "muster.db"
    assert stored.read_bytes().count(b"7654321") == 1
    stored.write_bytes(stored.read_bytes().replace(b"7654321", b"7654329"))

    checked = muster("check", "--data", server.data)
    assert checked.returncode == 1
    assert 'Project "p": Revision 2 is damaged' in checked.stdout
    assert "demo" not in checked.stdout
    refused = muster("backup", "--data", server.data, tmp_path / "backup")
    assert refused.returncode == 1
    assert "Revision 2" in refused.stderr
    assert not (tmp_path / "backup").exists()
    assert (
        muster("backup", "--data", server.data, "--with-damage", tmp_path / "as-is").returncode == 0
    )
    assert muster("check", "--data", tmp_path / "as-is").returncode == 1

    with Server(tmp_path, binary=CHECKED) as server:
        reply = server.client().send("GET", "/resources/code:R")
        assert (reply.status, reply.json["code"]) == (503, "store-damaged")
        eventually(lambda: 'Project "p": Revision 2 is damaged' in server.log.read_text())
        server.client("demo").put("/actors/code:A")


def test_a_backup_is_not_put_beside_the_log_of_another_store(server, demo, tmp_path):
    backup = tmp_path / "backup"
    assert muster("backup", "--data", server.data, backup).returncode == 0
    before = demo.get("/export")
    demo.put("/actors/code:LATER")
    server.kill()
    (server.data / "muster.db").unlink()

    refusals = [muster("copy", backup, server.data), muster(*server.command[1:])]
    shutil.copy(backup / "muster.db", server.data)
    refusals.append(muster(*server.command[1:]))
    for refusal in refusals:
        assert refusal.returncode == 1
        assert "remove muster.db-wal" in refusal.stderr

    for ending in ("wal", "shm"):
        (server.data / f"muster.db-{ending}").unlink()
    server.start()
    assert server.client("demo").get("/export") == before


def size_of(folder):
    return sum(path.stat().st_size for path in folder.iterdir())


def test_a_purge_makes_room_on_a_full_disk_and_the_server_is_ready_again(server, demo):
    before = demo.get("/export")
    filler = server.client("filler")
    filler.put("")
    assert demo.get("//ready")["status"] == "ok"
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (12 << 20, resource.RLIM_INFINITY))
    for size in (200_000, 5000):
        while (
            reply := filler.send("POST", "/actors", {"description": os.urandom(size).hex()})
        ).status == 201:
            pass
        assert reply.status == 507
    assert demo.send("GET", "//ready").status == 503
    assert demo.send("GET", "//health").status == 200
    assert size_of(server.data) > 12 << 20

    filler.ok("DELETE", "?purge=true")
    assert size_of(server.data) < 1 << 20
    assert demo.get("//ready")["status"] == "ok"
    assert demo.get("/export") == before
    demo.put("/actors/code:A")
    assert muster("check", "--data", server.data).returncode == 0


def test_what_has_outlived_its_retention_is_purged_at_the_start(tmp_path):
    with Server(tmp_path, "--demo", binary=CHECKED) as server:
        server.client("demo").ok("DELETE", "")
    for options, kept in (((), 1), (("--retention", "0"), 0)):
        with Server(tmp_path, *options, binary=CHECKED) as server:
            assert server.client().get("/v1/projects?deleted=true")["total"] == kept
