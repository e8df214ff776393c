"""What an earlier release stored opens, whole. Never rewrite the files in tests/stores/."""

import gzip
import json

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


@each_release
def test_its_sqlite_store_opens(release, tmp_path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/muster.db").write_bytes(
        gzip.decompress((release / "muster.db.gz").read_bytes())
    )
    with Server(tmp_path, binary=CHECKED) as server:
        assert_whole(server, release)


@each_release
def test_its_postgresql_store_opens(release, tmp_path):
    with Postgres() as postgres:
        dump = postgres.folder / "dump.sql"
        dump.write_bytes(gzip.decompress((release / "postgres.sql.gz").read_bytes()))
        postgres.run("psql", "-Xq", "-v", "ON_ERROR_STOP=1", "-f", dump, postgres.url)
        with Server(tmp_path, binary=CHECKED, data=postgres.url) as server:
            assert_whole(server, release)
