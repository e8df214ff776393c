"""Each limit of docs/running.md, at its edge and beyond, on a server whose means are capped."""

import contextlib
import gzip
import io
import json
import resource
import socket
import zipfile

import pytest

from tests.blackbox.test_server import connect, read_reply, send_head
from tests.harness import Server, eventually

MIB = 1 << 20
CAPS = {resource.RLIMIT_DATA: 4096 * MIB, resource.RLIMIT_CPU: 60}
LABOUR = {"type": "IfcLaborResource"}


@pytest.fixture
def start(tmp_path):
    """A server that exceeds a cap is ended or aborts, and so does not stop cleanly."""

    def start_capped(*options):
        server = stack.enter_context(Server(tmp_path, *options))
        for kind, cap in CAPS.items():
            resource.prlimit(server.process.pid, kind, (cap, cap))
        return server

    with contextlib.ExitStack() as stack:
        yield start_capped


@pytest.fixture
def client(start):
    client = start().client(checked=False)
    client.put("")
    return client


def check_refused(client, status, words, *request):
    before = client.get("")["revision"]
    reply = client.send(*request)
    assert (reply.status, words in reply.json.get("detail", "")) == (status, True), reply.body[:500]
    assert client.get("")["revision"] == before


def task(first_day, **time):
    return {"taskTime": {"scheduleStart": first_day, **time}}


def test_any_body(start, model):
    client = start("--max-upload", "1M").client(checked=False)
    whole = model.ljust(MIB)
    zipped = {"Content-Encoding": "gzip"}
    path = "/import?mode=replace"
    for body, headers in ((whole, None), (iter([whole]), None), (gzip.compress(whole), zipped)):
        assert client.send("POST", path, body, headers).status < 300
    check_refused(client, 413, "limit", "POST", path, iter([whole, b" "]))
    for length in (MIB + 1, 200 * MIB):
        check_refused(
            client, 413, "limit", "POST", path, gzip.compress(model.ljust(length), 1), zipped
        )
    assert client.send("POST", path, whole + b" ").status == 413


def test_the_size_of_json(client):
    client.ok("PATCH", "", b"{}".ljust(64 * MIB))
    check_refused(client, 413, "64 MiB", "PATCH", "", iter([b"{}".ljust(64 * MIB + 1)]))


@pytest.mark.parametrize(("member", "values"), [(b'""', 1), (b'{"a":0}', 2)])
def test_the_values_of_json(client, member, values):
    """Within the limit, it is the content that is refused."""

    def body(count):
        return b'{"name":[' + b",".join([member] * (count // values)) + b"]}"

    check_refused(client, 422, "", "PATCH", "", body(3_999_998))
    check_refused(client, 413, "4000000 values", "PATCH", "", body(4_000_000))


def test_the_depth_of_json(client):
    def body(depth):
        return b'{"name":' + b"[" * (depth - 1) + b"]" * (depth - 1) + b"}"

    check_refused(client, 422, "", "PATCH", "", body(64))
    for depth in (65, 1_000_000):
        check_refused(client, 400, "64 levels", "PATCH", "", body(depth))


def test_the_depth_of_spf(client, model):
    def request(depth):
        line = b"#99999=IFCCARTESIANPOINT" + b"(" * depth + b"1." + b")" * depth + b";\n"
        return "POST", "/import?mode=replace", model.replace(b"DATA;\n", b"DATA;\n" + line)

    client.ok(*request(64))
    assert client.get("/export") == request(64)[2]
    for depth in (66, 1_000_000):
        check_refused(client, 400, "64 levels", *request(depth))


def test_a_batch(client):
    operations = [{"method": "POST", "path": "/resources", "body": LABOUR}] * 50_001
    check_refused(client, 413, "50000", "POST", "/batch", {"operations": operations})
    client.ok("POST", "/batch", {"operations": operations[1:]})
    assert client.get("/resources?limit=1")["total"] == 50_000


@pytest.mark.parametrize(("collection", "fields"), [("tasks", {}), ("resources", LABOUR)])
def test_nesting(client, collection, fields):
    def request(level):
        parent = {"parent": f"code:{level - 1}"} if level > 1 else {}
        return "PUT", f"/{collection}/code:{level}", fields | parent

    client.batch(map(request, range(1, 101)))
    check_refused(client, 422, "100 levels", *request(101))
    client.get("/cost")


def test_a_list_of_parts(client):
    def request(values):
        return "PUT", "/resources/code:R", LABOUR | {"baseCosts": values}

    def sum_of(values):
        return {"arithmeticOperator": "ADD", "components": values}

    def nested(depth):
        return sum_of([nested(depth - 1)]) if depth > 1 else rate

    rate = {"appliedValue": 1}
    many = [sum_of([rate] * 9)] * 2000
    for within, beyond, words in (
        ([rate] * 2000, [rate] * 2001, "2000 entries"),
        ([nested(16)], [nested(17)], "16 levels"),
        (many, [*many[1:], sum_of([rate] * 10)], "20000 objects"),
    ):
        client.ok(*request(within))
        assert json.dumps(client.get("/resources/code:R")).count('"appliedValue": 1') >= len(within)
        check_refused(client, 422, words, *request(beyond))


def test_the_dates_on_one_calendar(client):
    def request(year):
        return "PUT", "/tasks/code:A", task("2000-01-03", scheduleFinish=f"{year}-01-03")

    assert client.ok(*request(2200))["taskTime"]["scheduleFinish"].startswith("2200-01-03")
    for year in (2201, 9000):
        check_refused(client, 422, "200 years", *request(year))


def add_long_work(client, resources, days):
    time = task("2000-01-03", scheduleDuration=f"P{days - 1}DT1H", durationType="ELAPSEDTIME")
    client.put("/tasks/code:T", **time)
    rate = {"appliedValue": 1, "unitBasis": {"value": 1, "unit": "hour"}}
    fields = LABOUR | {"tasks": ["code:T"], "baseCosts": [rate], "usage": {"scheduleUsage": 1}}
    client.batch(("PUT", f"/resources/code:{n}", fields) for n in range(resources))


def test_the_periods_of_a_report(client):
    add_long_work(client, resources=100, days=5000)
    assert len(client.get("/load?period=day")["rows"]) == 100
    add_long_work(client, resources=101, days=5000)
    check_refused(client, 422, "500000 periods", "GET", "/load?period=day")


def test_the_resources_on_tasks(client):
    """A crew and its 1,999 members, on each of 2,000 tasks."""
    time = task("2027-03-01", scheduleDuration="PT1H")
    crew = {"type": "IfcCrewResource", "usage": {"scheduleUsage": 1}}
    member = LABOUR | {"parent": "code:C", "usage": {"scheduleUsage": 1}}

    def allocation(n):
        yield "PUT", f"/tasks/code:{n}", time
        yield "PUT", f"/resources/code:C{n}", crew | {"parent": "code:C", "tasks": [f"code:{n}"]}

    client.put("/resources/code:C", **crew)
    client.batch(("PUT", f"/resources/code:{n}", member) for n in range(1999))
    client.batch(operation for n in range(2000) for operation in allocation(n))
    client.get("/cost?task=code:0")
    check_refused(client, 422, "unpriced items", "GET", "/cost?by=task")
    operations = [dict(zip(("method", "path", "body"), o, strict=True)) for o in allocation(2000)]
    check_refused(client, 422, "4000000 assignments", "POST", "/batch", {"operations": operations})


def test_the_days_of_a_baseline(client):
    add_long_work(client, resources=100, days=49_999)
    baseline = client.ok("POST", "/baselines", {"identification": "B"})
    client.get(f"/baselines/{baseline['globalId']}/variance")
    add_long_work(client, resources=101, days=49_999)
    check_refused(client, 422, "5000000 days", "POST", "/baselines", {})
    check_refused(client, 422, "5000000 days", "GET", f"/baselines/{baseline['globalId']}/variance")


ESTIMATE = ("POST", "/estimates?dryRun=true", {"products": ["code:P"], "start": "2027-03-01"})


def method(number):
    yield "PUT", f"/product-types/code:{number}", {"type": "IfcWallType"}
    yield "PUT", f"/task-types/code:M{number}", {"productTypes": [f"code:{number}"]}


def worker(number):
    productivity = {"quantityName": "Count", "produced": 1, "consumed": "PT1H"}
    ties = {"taskTypes": [f"code:M{number}"]}
    return {"type": "IfcLaborResourceType", "productivity": productivity} | ties


def add_product(client):
    quantities = {"Qto_WallBaseQuantities": {"NetVolume": {"value": 1, "unit": "m3"}}}
    client.put("/products/code:P", type="IfcWall", typedBy="code:0", quantitySets=quantities)


def test_the_combinations_of_an_estimate(client):
    def alternatives(kind, count):
        alike = {"type": kind, "predefinedType": "PAVING"}
        client.batch([("POST", "/resource-types", worker(0) | alike)] * count)

    client.batch(method(0))
    add_product(client)
    alternatives("IfcLaborResourceType", 400)
    alternatives("IfcConstructionEquipmentResourceType", 500)
    client.ok(*ESTIMATE)
    alternatives("IfcLaborResourceType", 1)
    check_refused(client, 422, "200000 combinations", *ESTIMATE)


def test_the_chain_of_an_estimate(client):
    def step(number):
        yield from method(number)
        kind = {"type": "IfcConstructionProductResourceType"}
        ties = {"taskTypes": [f"code:M{number - 1}"], "fulfilledBy": [f"code:{number}"]}
        yield "POST", "/resource-types", kind | ties
        yield "POST", "/resource-types", worker(number)

    client.batch([*method(0), *(operation for n in range(1, 100) for operation in step(n))])
    client.ok("POST", "/resource-types", worker(0))
    add_product(client)
    client.ok(*ESTIMATE)
    client.batch(step(100))
    check_refused(client, 422, "100 steps", *ESTIMATE)


SHEET = b"code,type,name\nL,labor,Labourer\n"


def test_the_cells_of_a_sheet(client):
    def request(cells):
        rows, rest = divmod(cells - 6, 3)
        return "POST", "/import", SHEET + b",,\n" * rows + b"\n" * rest

    client.ok(*request(5_000_000))
    assert client.get("/resources")["total"] == 1
    check_refused(client, 413, "5000000 cells", *request(5_000_001))


def test_the_size_of_a_sheet(client):
    client.ok("POST", "/import", (SHEET + b",,").ljust(256 * MIB))
    assert client.get("/resources")["total"] == 1
    check_refused(client, 413, "256 MiB", "POST", "/import", SHEET.ljust(256 * MIB + 1))


def test_the_inflated_size_of_a_workbook(client):
    client.put("/resources/code:L", **LABOUR)
    book = zipfile.ZipFile(io.BytesIO(client.get("/export?format=xlsx")))
    first = next(name for name in book.namelist() if "worksheets/" in name)

    def request(padding):
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as padded:
            for name in book.namelist():
                padded.writestr(name, book.read(name) + (b" " * padding if name == first else b""))
        return "POST", "/import", packed.getvalue()

    client.ok(*request(256 * MIB - sum(part.file_size for part in book.infolist())))
    check_refused(client, 413, "limit", *request(256 * MIB))


def test_connections(start):
    server = start("--max-connections", "20")

    def ask():
        connection = stack.enter_context(connect(server))
        send_head(connection, "GET /health")
        return connection

    with contextlib.ExitStack() as stack:
        assert [read_reply(ask())[0] for _ in range(21)] == [200] * 20 + [503]
        files = server.open_files
        silent = [stack.enter_context(connect(server)) for _ in range(256)]
        eventually(lambda: files() > 20 + 256)
        waiting = ask()
        waiting.settimeout(0.5)
        with pytest.raises(socket.timeout):
            waiting.recv(1)
        waiting.settimeout(20)
        for connection in silent:
            connection.close()
        assert read_reply(waiting)[0] == 503
    eventually(lambda: server.client().send("GET", "//health").status == 200)


@pytest.mark.parametrize("place", ["header", "headers", "cookie"])
def test_the_headers(start, place):
    """At no length is a write carried out without its answer."""
    server = start("--demo")

    def status(length):
        headers = {
            "header": ["X-Padding: " + "x" * length],
            "headers": ["X-Padding: " + "x" * 23] * (length // 100),
            "cookie": ["Cookie: a=" + "x" * (length // 2)],
        }[place]
        with connect(server) as connection:
            send_head(connection, "POST /v1/projects/demo/actors", "Content-Length: 2", *headers)
            with contextlib.suppress(ConnectionError):
                connection.sendall(b"{}")
                return connection.makefile("rb").readline()[9:12]
        return b""

    statuses = [status(length) for length in range(63_000, 71_000, 50)]
    assert (statuses[0], b"413" in statuses) == (b"201", True)
    assert set(statuses) <= {b"201", b"413", b"431", b""}, statuses
    assert server.client("demo").get("")["revision"] == 2 + statuses.count(b"201")


def test_the_url(start):
    server = start("--demo")
    for length, status in ((65_000, b"200"), (64 << 10, b"413"), (68 << 10, b"414")):
        with connect(server) as connection:
            send_head(connection, "GET /v1/projects/demo/tasks?q=" + "x" * length)
            assert connection.makefile("rb").readline()[9:12] == status
