import pytest

from tests.harness import Server


@pytest.fixture
def client(tmp_path):
    with Server(tmp_path) as server:
        yield server.client()


@pytest.fixture(params=["IFC4", "IFC4X3_ADD2"])
def schema(request):
    return request.param
