"""Work that could grow with the square of its size, at ten times the size."""

import functools

from tests.bench.measure import in_turns, peak_megabytes, report, timed
from tests.harness import Server

LABOUR = {"type": "IfcLaborResource", "baseCosts": [{"appliedValue": 50}]}


def task(number, duration="P5D"):
    time = {"scheduleStart": "2027-03-01", "scheduleDuration": duration}
    return (
        "PUT",
        f"/tasks/code:T{number}",
        {"name": f"Task {number * 7919 % 10007}", "taskTime": time},
    )


def one_resource(server, count):
    client = server.client(f"p{count}", checked=False)
    client.put("")
    client.batch([task(i) for i in range(count)])
    tasks = [f"code:T{i}" for i in range(count)]
    client.put("/resources/code:R", tasks=tasks, usage={"scheduleUsage": 1}, **LABOUR)
    client.ok("POST", "/baselines", {"identification": "B"})
    return client


def page_through(client):
    client.patch("/tasks/code:T0", description=str(client.get("")["revision"]))
    return timed(lambda: client.items("/tasks?sort=name&limit=100"))


WORKS = {
    "A baseline of one resource": lambda client: timed(
        lambda: client.ok("POST", "/baselines?dryRun=true", {"identification": "C"})
    ),
    "Its earned value": lambda client: timed(lambda: client.get("/earned-value?date=2027-03-03")),
    "Paging through a sorted list": page_through,
}


def long_baseline(folder):
    with Server(folder / "long") as server:
        client = server.client(checked=False)
        client.put("")
        client.batch([task(i, "P3500D") for i in range(1000)])
        resource = LABOUR | {"usage": {"scheduleUsage": 1}}
        client.batch(
            [("POST", "/resources", resource | {"tasks": [f"code:T{i}"]}) for i in range(1000)]
        )
        client.ok("POST", "/baselines", {"identification": "B"})
        megabytes = peak_megabytes(server)
    report("Peak memory for a baseline of 4.9 million days", megabytes, "the limit", 500, "MB", 1)


def run(folder):
    with Server(folder) as server:
        clients = [one_resource(server, count) for count in (9000, 900)]
        for name, work in WORKS.items():
            large, small = in_turns(7, *(functools.partial(work, client) for client in clients))
            report(f"{name}, 9,000 tasks", large, "900", small, "s", 13)
    long_baseline(folder)
