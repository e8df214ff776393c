import re

from tests.harness import eventually


def gauge(client, name):
    return int(re.search(rf"^muster_{name} (\d+)", client.get("//metrics").decode(), re.M)[1])


def test_projects_beyond_the_budget_leave_memory_and_come_back_whole(start):
    server = start("--demo", "--max-memory", "2M")
    model = server.client("demo").get("/export")
    clients = [server.client(f"p{number}") for number in range(30)]
    exports = []
    for client in clients:
        client.ok("POST", "/import", model)
        client.patch("/tasks/code:A310", name=client.project)
        exports.append(client.get("/export"))
    eventually(lambda: gauge(clients[0], "loaded_bytes") <= 2 << 20)
    assert 1 < gauge(clients[0], "loaded_projects") < 10
    assert [client.get("/export") for client in clients] == exports


def test_an_unused_project_leaves_memory(start):
    client = start("--demo", "--keep-idle", "0").client("demo")
    cost = client.get("/cost")
    eventually(lambda: gauge(client, "loaded_projects") == gauge(client, "loaded_bytes") == 0)
    assert client.get("/cost") == cost
