"""SOAK_ROUNDS makes this longer, and pytest's -s shows each round."""

import os
import statistics

from tests.harness import Server, eventually
from tests.stress.traffic import Traffic

ROUNDS = int(os.environ.get("SOAK_ROUNDS", "9"))


def glance(server):
    """Enough short requests and connections for a small leak in each to show."""
    for _ in range(100):
        client = server.client("a", checked=False)
        for path in ("/resources/code:EL", "/resources/code:NONE", "/changes?limit=1", "") * 2:
            assert client.send("GET", path).status < 500
        client.connection.close()


def test_memory_and_files_stay_flat(tmp_path, data, model, large_model):
    # Without this the allocator keeps freed blocks for a while, in amounts that hide a small leak.
    thrifty = {"MALLOC_ARENA_MAX": "1", "MALLOC_MMAP_THRESHOLD_": "65536"}
    environment = {} if "SOAK_ROUNDS" in os.environ else thrifty
    options = ("--max-memory", "2M", "--heartbeat", "1")
    with Server(tmp_path, *options, data=data, environment=environment) as server:
        files = server.open_files()
        traffic = Traffic([server], model, large_model)
        resident = []
        for number in range(ROUNDS):
            succeeded = traffic.run(clients=4, count=20)
            glance(server)
            server.client("large").ok("DELETE", "")
            resident.append(server.status("RssAnon"))
            print(f"round {number}: {succeeded.total()} mixed requests, {resident[-1]} KiB")
        third = ROUNDS // 3
        early, late = map(statistics.median, (resident[third:-third], resident[-third:]))
        assert late < early * 1.15 + 1024, resident
        eventually(lambda: server.open_files() <= files + (17 if data else 0))
