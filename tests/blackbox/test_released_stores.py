"""What an earlier release stored opens, whole. Never rewrite the files in tests/stores/."""

import gzip
import json
import subprocess

import pytest

from tests.harness import CHECKED, Server
from tests.keep_store import STORES, contents
from tests.postgres import Postgres

each_release = pytest.mark.parametrize("release", sorted(STORES.iterdir()), ids=lambda p: p.name)


def assert_whole(server, release):
    expected = json.loads((release / "contents.json").read_text())
    assert contents(server) == expected
    for name, project in expected.items():
        client = server.client(name)
        assert client.get("/actors?q=zoe")["items"][0]["name"] == "Zoë 建設"
        client.ok("POST", f"/changes/{project['revisions'][-1][0]}/revert")
        assert client.get("/tasks/code:A320")["taskTime"]["scheduleDuration"] == "P8D"
    if release.name != "0.1.0":
        assert server.client("deleted").ok("POST", "/restore")["counts"]["tasks"]
        assert server.client("ifc4x3").ok("POST", "/restore?revision=1")["name"] == "Replaced"
    subprocess.run([CHECKED, "check", "--data", server.data], check=True)


def unpack(release, folder):
    folder.mkdir()
    (folder / "muster.db").write_bytes(gzip.decompress((release / "muster.db.gz").read_bytes()))
    return folder


def load_dump(release, postgres):
    dump = postgres.folder / "dump.sql"
    dump.write_bytes(gzip.decompress((release / "postgres.sql.gz").read_bytes()))
    postgres.run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-f", dump, postgres.url)


@each_release
def test_its_sqlite_store_opens(release, tmp_path):
    unpack(release, tmp_path / "data")
    with Server(tmp_path, binary=CHECKED) as server:
        assert_whole(server, release)


@each_release
def test_its_postgresql_store_opens(release, tmp_path):
    with Postgres() as postgres:
        load_dump(release, postgres)
        with Server(tmp_path, binary=CHECKED, data=postgres.url) as server:
            assert_whole(server, release)


@each_release
def test_its_backup_is_checked_and_restored_to_postgresql_and_stays_as_it_is(release, tmp_path):
    backup = unpack(release, tmp_path / "backup")
    before = (backup / "muster.db").read_bytes()
    subprocess.run([CHECKED, "check", "--data", backup], check=True)
    with Postgres() as postgres:
        subprocess.run([CHECKED, "copy", backup, postgres.url], check=True)
        with Server(tmp_path, binary=CHECKED, data=postgres.url) as server:
            assert_whole(server, release)
    assert (backup / "muster.db").read_bytes() == before


@each_release
def test_its_postgresql_store_is_backed_up_before_it_is_migrated(release, tmp_path):
    with Postgres() as postgres:
        load_dump(release, postgres)
        stored = postgres.query("SELECT number FROM muster.format")
        subprocess.run([CHECKED, "backup", "--data", postgres.url, tmp_path / "data"], check=True)
        assert postgres.query("SELECT number FROM muster.format") == stored
    with Server(tmp_path, binary=CHECKED) as server:
        assert_whole(server, release)
