"""A year of daily actuals for 1,000 resources, a batch a day: the last quarter beside the first."""

import datetime

from tests.bench.measure import report, timed
from tests.harness import Server

RESOURCES = 1000
QUARTER = 91
RATES = [{"name": "Standard", "appliedValue": 50}, {"name": "Overtime", "appliedValue": 75}]


def build(client):
    client.put("")
    client.put(
        "/tasks/code:T", taskTime={"scheduleStart": "2027-01-01", "scheduleDuration": "P500D"}
    )
    client.put("/resources/code:P", type="IfcLaborResource", baseCosts=RATES)
    allocation = {"type": "IfcLaborResource", "parent": "code:P", "tasks": ["code:T"]}
    client.batch(("PUT", f"/resources/code:{i}", allocation) for i in range(RESOURCES))


def send_days(client, first, count):
    body = {"work": {"Standard": "PT8H", "Overtime": "PT2H"}}
    for day in range(first, first + count):
        date = datetime.date(2027, 1, 1) + datetime.timedelta(day)
        client.batch(("PUT", f"/resources/code:{i}/actuals/{date}", body) for i in range(RESOURCES))


def megabytes(server):
    return sum(path.stat().st_size for path in server.data.rglob("*") if path.is_file()) / 1e6


def run(folder):
    with Server(folder) as server:
        client = server.client(checked=False)
        build(client)
        seconds, sizes = [], []
        for first in range(0, 4 * QUARTER, QUARTER):
            seconds.append(timed(lambda first=first: send_days(client, first, QUARTER)))
            sizes.append(megabytes(server))
        send_days(client, 4 * QUARTER, 1)
        assert client.get("/resources/code:P")["usage"]["actualWork"] == f"PT{3650 * RESOURCES}H"
    # With the square of the entries, these would be 7 and 4.
    report("Actuals, the fourth quarter", seconds[3], "the first", seconds[0], "s", 1.5)
    report("Storage for a quarter, of four", sizes[3] / 4, "of one", sizes[0], "MB", 1.5)
