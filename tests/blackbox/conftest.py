import contextlib

import pytest

from tests.harness import CHECKED, Server


@pytest.fixture
def start(tmp_path):
    """Starts the binary that was built with the sanitizers, and checks that it stops cleanly."""
    with contextlib.ExitStack() as stack:
        yield lambda *options: stack.enter_context(Server(tmp_path, *options, binary=CHECKED))


@pytest.fixture
def server(start):
    return start("--demo")


@pytest.fixture
def demo(server):
    return server.client("demo")
