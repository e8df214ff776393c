import pytest

from tests.harness import Server


@pytest.fixture(params=["sqlite", "postgresql"])
def data(request):
    """For Server(), on each kind of store."""
    return request.getfixturevalue("postgres").url if request.param == "postgresql" else None


@pytest.fixture(scope="session")
def model(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("demo"), "--demo") as server:
        return server.client("demo").get("/export")


@pytest.fixture(scope="session")
def large_model(model):
    """Over 4 MiB, so that it is stored while it is read."""
    points = b"".join(
        b"#%d=IFCCARTESIANPOINT((%d.123456789012,2.123456789012,3.123456789012));\n" % (n, n)
        for n in range(100_000, 156_000)
    )
    assert len(points) > 4 << 20
    return model.replace(b"DATA;\n", b"DATA;\n" + points)
