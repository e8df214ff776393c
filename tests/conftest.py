import pytest

from tests.postgres import Postgres


@pytest.fixture(scope="session")
def cluster():
    with Postgres() as running:
        yield running


@pytest.fixture
def postgres(cluster):
    cluster.query("DROP SCHEMA IF EXISTS muster CASCADE")
    return cluster
