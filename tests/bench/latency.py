"""Reads while the server imports a large model and levels a large plan."""

import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from tests.bench import large_model, levelling
from tests.bench.measure import report
from tests.harness import Server

INTERVAL = 0.005


def delays(client, path, done):
    """Counted from when each read was due, so a stall counts for all the reads that it held up."""
    found = []
    due = time.perf_counter()
    while not done.is_set() or due < done.time:
        time.sleep(max(due - time.perf_counter(), 0))
        client.get(path)
        found.append(1000 * (time.perf_counter() - due))
        due += INTERVAL
    return found


def run(folder):
    path = folder / "large.ifc"
    large_model.write_model(path)
    with Server(folder, "--demo") as server, ThreadPoolExecutor() as pool:
        plan = levelling.build(server, "plan", *levelling.large_jobs())
        done = threading.Event()
        readers = {
            "another project": (server.client("demo", checked=False), "/resources/code:FIX"),
            "the levelled one": (
                server.client(plan.project, checked=False),
                "/tasks/code:0",
            ),
        }
        found = {name: pool.submit(delays, *reader, done) for name, reader in readers.items()}
        try:
            importing = pool.submit(large_model.upload, server, "model", path)
            assert plan.send("POST", "/level").status == 200
            importing.result()
        finally:
            done.time = time.perf_counter()
            done.set()
        for name, reads in found.items():
            slowest = statistics.quantiles(reads.result(), n=100)[-1]
            report(f"Reads of {name}, 99th percentile", slowest, "the target", 20, "ms", 1)
