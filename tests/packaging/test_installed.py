"""However it came, Muster does its main job with no checkout in reach."""

import gzip
import re

import pytest

from tests.harness import Server
from tests.packaging.artefacts import run


@pytest.fixture(params=["from_deb", "from_tarball", "from_clone"])
def prefix(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def server(prefix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with Server(tmp_path, "--demo", binary=prefix / "bin/muster") as server:
        yield server


def test_a_file_is_imported_edited_priced_and_exported(server):
    original = server.client("demo").get("/export")
    tower = server.client("tower")
    tower.ok("POST", "/import", original)
    assert tower.get("/export") == original
    before = tower.get("/cost")["total"]

    tower.put(
        "/tasks/code:WIRE", taskTime={"scheduleStart": "2027-03-01", "scheduleDuration": "P2D"}
    )
    tower.put(
        "/resources/code:SPARKS",
        type="IfcLaborResource",
        name="Night electrician",
        tasks=["code:WIRE"],
        baseCosts=[{"name": "Standard", "appliedValue": 50}],
    )
    after = tower.get("/cost")["total"]
    assert after == pytest.approx(before + 2 * 8 * 50, abs=0.001)

    edited = tower.get("/export")
    assert b"'Night electrician'" in edited
    again = server.client("again")
    again.ok("POST", "/import", edited)
    assert again.get("/cost")["total"] == after


@pytest.mark.parametrize("page", ["//", "//docs"])
def test_a_page_is_served_with_its_files(server, page):
    client = server.client(checked=False)

    def fetch(path):
        reply = client.send("GET", path, headers={"Accept": "text/html", "Accept-Encoding": "gzip"})
        assert reply.status == 200, reply.body
        return gzip.decompress(reply.body)

    assets = re.findall(r'"(assets/[^"]+)"', fetch(page).decode())
    assert any(asset.endswith(".js") for asset in assets)
    assert all(fetch(f"//{asset}") for asset in assets)


def test_the_manual_and_the_example_come_with_it(prefix):
    assert "muster serve" in run("man", "-M", prefix / "share/man", "muster")
    documents = prefix / "share/doc/muster"
    for name in ("README.md", "docs/installing.md", "examples/plan.json", "page-licences.txt"):
        assert (documents / name).stat().st_size > 0


def test_the_unit_names_the_prefix_and_not_the_stage(from_clone):
    unit = (from_clone / "lib/systemd/system/muster.service").read_text()
    assert "\nExecStart=/opt/muster/bin/muster serve\n" in unit
