"""The cost report beside IfcOpenShell's, and an edit in a large plan beside one in a small plan."""

import functools
import itertools
import math

import ifcopenshell.util.resource as their

from tests.bench.measure import median_of, report, timed
from tests.harness import Server
from tests.interop.peers import opened

CHAIN = 10


def operations(count, pool_size):
    """Chains of ten tasks with an allocation each. Rates are on the allocations, since IfcOpenShell
    inherits none."""
    usage = {"scheduleUsage": pool_size}
    for pool in range(count // pool_size):
        yield "PUT", f"/resources/code:P{pool}", {"type": "IfcLaborResource", "usage": usage}
    for i in range(count):
        task = {"taskTime": {"scheduleDuration": f"P{1 + i % 7}D"}}
        if i % CHAIN:
            task["predecessors"] = [f"code:T{i - 1}"]
        else:
            task["taskTime"]["scheduleStart"] = f"2027-{1 + i // CHAIN % 12:02}-01"
        yield "PUT", f"/tasks/code:T{i}", task
        allocation = {
            "type": "IfcLaborResource",
            "parent": f"code:P{i // pool_size}",
            "tasks": [f"code:T{i}"],
            "baseCosts": [{"name": "Standard", "appliedValue": 30 + i % 40}],
        }
        yield "PUT", f"/resources/code:R{i}", allocation


def build(server, name, count, pool_size=100):
    client = server.client(name, checked=False)
    client.put("")
    pending = operations(count, pool_size)
    while batch := list(itertools.islice(pending, 20_000)):
        client.batch(batch)
    return client


def cost(folder):
    with Server(folder) as server:
        client = build(server, "p", 10_000)
        file = opened(client.get("/export"))
        allocations = [r for r in file.by_type("IfcLaborResource") if r.BaseCosts]

        def theirs():
            return sum(their.get_cost(r)[0] * their.get_quantity(r) for r in allocations)

        def ours():
            return client.get("/cost?by=type")["total"]

        assert math.isclose(ours(), theirs())
        days = itertools.cycle(["P2D", "P3D"])

        def after_an_edit():
            client.patch("/tasks/code:T500", taskTime={"scheduleDuration": next(days)})
            return timed(ours)

        def from_nothing():
            client.patch("/calendars/code:STANDARD", name=next(days))
            return timed(ours)

        other = median_of(9, lambda: timed(theirs))
        for when, mine in (("after a task moves", after_an_edit), ("read anew", from_nothing)):
            work = f"Cost of 10,000 allocations, {when}"
            report(work, median_of(9, mine), "IfcOpenShell", other, "s", 1 / 20)


def resize(client):
    """A new duration for the first task of a chain, which moves the other nine."""
    days = itertools.cycle(["P2D", "P3D"])
    return lambda: client.patch("/tasks/code:T500", taskTime={"scheduleDuration": next(days)})


def assign(client):
    codes = (f"/resources/code:N{i}" for i in itertools.count())
    allocation = {"type": "IfcLaborResource", "parent": "code:P0"}
    tasks = (f"code:T{i}" for i in itertools.count())
    return lambda: client.put(next(codes), **allocation, tasks=[next(tasks)])


def edit(folder):
    with Server(folder) as server:
        for name, pools in (("many", None), ("ten", 10)):
            plans = [
                build(server, f"{name}{n}", n, n // pools if pools else 100)
                for n in (1000, 100_000)
            ]
            shape = "in ten pools" if pools else "in pools of 100"
            for work, change in (("A new duration", resize), ("A new allocation", assign)):
                small, large = (
                    1000 * median_of(201, functools.partial(timed, change(plan))) for plan in plans
                )
                report(f"{work}, 100,000 tasks {shape}", large, "1,000 tasks", small, "ms", 2)
