"""One cycle of an ERP, through the client of openapi-python-client. docs/erp.md explains it.

usage: cycle.py SERVER_URL PROJECT
"""

import sys
from datetime import date, timedelta
from typing import TypeVar

from muster_client import Client
from muster_client.api.planning import add_rate, get_cost
from muster_client.api.projects import put_project, run_batch
from muster_client.api.resources import list_resources, patch_resource
from muster_client.models import (
    AvailabilityInput,
    Basis,
    Batch,
    BatchOperation,
    BatchOperationMethod,
    EntryInput,
    Problem,
    ProjectInput,
    RateInput,
    ResourceClassName,
    ResourceInput,
)

Reply = TypeVar("Reply")
WORKERS = [f"W{number:03}" for number in range(1, 201)]
COST_CODES = dict.fromkeys(WORKERS, "05-STEEL") | dict.fromkeys(WORKERS[:120], "03-CONCRETE")
WEEK = [date(2027, 3, 1) + timedelta(days) for days in range(5)]


def accepted(reply: Reply | Problem | None) -> Reply:
    if isinstance(reply, Problem):
        sys.exit("\n".join(fault.detail for fault in reply.errors or []) or reply.detail)
    if reply is None:
        sys.exit("The reply is empty.")
    return reply


def send_batch(client: Client, project: str, operations: list[BatchOperation]) -> None:
    reply = accepted(run_batch.sync(project, client=client, body=Batch(operations)))
    for operation, result in zip(operations, reply.results, strict=True):
        for warning in result.warnings or []:
            print(operation.path, warning.detail, file=sys.stderr)


def sync_workers(client: Client, project: str) -> None:
    """PATCH leaves alone what planners have added, and `upsert` creates who is new."""
    operations = [
        BatchOperation(
            BatchOperationMethod.PATCH,
            f"/resources/code:{code}?upsert=true",
            ResourceInput(
                type_=ResourceClassName.IFCLABORRESOURCE,
                name=f"Worker {code}",
                base_costs=[RateInput(name="Standard", applied_value=40)],
            ),
        )
        for code in WORKERS
    ]
    send_batch(client, project, operations)


def change_staff(client: Client, project: str) -> None:
    """W001 gets 44 an hour from Wednesday, and W200 has left by Thursday."""
    rise = RateInput(name="Standard", applied_value=44, applicable_date="2027-03-03")
    accepted(add_rate.sync(project, "code:W001", client=client, body=rise))
    gone = ResourceInput(availability=[AvailabilityInput(from_="2027-03-04", usage=0)])
    accepted(patch_resource.sync(project, "code:W200", client=client, body=gone))


def book_day(client: Client, project: str, day: date) -> None:
    """Each entry has the ERP's own id, so a day can be sent again."""
    staff = accepted(list_resources.sync(project, client=client, available=str(day), limit=1000))
    operations = [
        BatchOperation(
            BatchOperationMethod.PUT,
            f"/entries/{day}-{worker.identification}",
            EntryInput(
                resource=worker.global_id,
                date=str(day),
                work="PT8H",
                classification=COST_CODES[str(worker.identification)],
            ),
        )
        for worker in staff.items
    ]
    send_batch(client, project, operations)


def print_cost(client: Client, project: str) -> None:
    cost = accepted(get_cost.sync(project, client=client, basis=Basis.ACTUAL, by="classification"))
    for row in cost.rows:
        print(f"{row.key}: {row.work_hours:.0f} hours, {row.total:.2f} {cost.currency}")


def main(server: str, project: str) -> None:
    client = Client(server)
    accepted(put_project.sync(project, client=client, body=ProjectInput(currency="EUR")))
    sync_workers(client, project)
    change_staff(client, project)
    for day in WEEK:
        book_day(client, project, day)
    print_cost(client, project)


if __name__ == "__main__":
    main(*sys.argv[1:])
