import contextlib

from tests.harness import ROOT, Server
from tests.stress.traffic import PROJECTS, Traffic


def test_threadsanitizer_finds_no_race_under_mixed_work(tmp_path, data, model, large_model):
    def exports(server):
        return [server.client(name).get("/export") for name in [*PROJECTS, "large"]]

    def start(name):
        options = ("--max-memory", "600K", "--heartbeat", "1")
        return Server(tmp_path / name, *options, binary=ROOT / "build/threads/muster", data=data)

    with contextlib.ExitStack() as stack:
        servers = [stack.enter_context(start(name)) for name in ("ab" if data else "a")]
        Traffic(servers, model, large_model).run(clients=8, count=35)
        in_memory = [exports(server) for server in servers]
        for server in servers:
            log = server.log.read_text()
            assert "ThreadSanitizer" not in log, log[log.find("WARNING: Thread") :][:8000]
    with Server(tmp_path / "a", data=data) as again:
        assert in_memory == [exports(again)] * len(servers)
