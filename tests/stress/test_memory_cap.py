"""Under a cap of 2 GB, no request ends the server, or stops another project."""

import contextlib
import gzip
import io
import json
import socket
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.blackbox.test_memory import gauge
from tests.harness import Server, eventually

LABOUR = {"type": "IfcLaborResource", "usage": {"scheduleUsage": 1}}
ALL_MEMORY = 2 << 30


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path, "--demo", prefix=["prlimit", f"--as={ALL_MEMORY}"]) as capped:
        assert gauge(capped.client(), "memory_limit_bytes") < ALL_MEMORY
        cost = capped.client("demo").get("/cost")
        yield capped
        demo = capped.client("demo")
        assert demo.get("/cost") == cost
        demo.put("/actors/code:STILL-HERE")


@pytest.fixture
def client(server):
    made = server.client(checked=False)
    made.put("")
    return made


def at_once(server, count, method, path, body=None):
    def send(_):
        return server.client(checked=False).send(method, path, body)

    with ThreadPoolExecutor(count) as pool:
        replies = list(pool.map(send, range(count)))
    for reply in replies:
        assert reply.status < 500 or reply.headers["Retry-After"], reply.body[:300]
    return replies


def long_task(code, days):
    time = {"scheduleStart": "2027-03-01", "scheduleDuration": f"P{days}D"}
    return "PUT", f"/tasks/code:{code}", {"taskTime": time}


def test_twelve_long_reports_at_once_are_all_answered(server, client):
    resource = LABOUR | {"tasks": ["code:T"]}
    client.batch([long_task("T", 48_000), *[("POST", "/resources", resource)] * 7])
    replies = at_once(server, 12, "GET", "/load?period=day")
    assert {reply.status for reply in replies} == {200}
    assert len({reply.body for reply in replies}) == 1
    assert [len(row["periods"]) > 67_000 for row in replies[0].json["rows"]] == [True] * 7
    zipped = client.send("GET", "/load?period=day", headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(zipped.body) == replies[0].body


def test_a_sheet_of_400000_rows_is_taken_or_refused_whole(server, client):
    rows = "".join(f"R{i},Worker {i},labour,50\n" for i in range(400_000))
    reply = client.send("POST", "/import", f"Code,Name,Type,Rate\n{rows}".encode())
    assert reply.status in (200, 413), reply.body[:300]
    assert client.get("/resources?limit=0")["total"] == (400_000 if reply.status == 200 else 0)


def test_a_page_of_large_items_ends_early_and_leads_on(client):
    years = range(1950, 2150)
    rates = [
        {"appliedValue": y, "applicableDate": f"{y}-01-01", "fixedUntilDate": f"{y}-12-31"}
        for y in years
    ]
    client.put("/resources/code:POOL", baseCosts=rates, **LABOUR)
    client.batch([("POST", "/resources", LABOUR | {"parent": "code:POOL"})] * 10_000)
    reply = client.send("GET", "/resources?effective=true&limit=10000")
    assert reply.status == 200
    assert len(reply.body) < 32 << 20
    following = client.get(reply.json["next"].replace("limit=10000", "limit=1"))["items"][0]
    listed = client.items("/resources?fields=globalId&limit=10000")
    assert following["globalId"] == listed[len(reply.json["items"])]["globalId"]


def test_streams_that_are_not_read_take_little_and_stop_no_other(server, client):
    for _ in range(3):
        client.batch([("POST", "/resources", {"type": "IfcCrewResource"})] * 30_000)
    before = gauge(client, "memory_bytes")
    with contextlib.ExitStack() as stack:
        for _ in range(600):
            stream = stack.enter_context(socket.create_connection(("127.0.0.1", server.port)))
            stream.sendall(b"GET /v1/projects/p/events?since=0 HTTP/1.0\r\n\r\n")
        lines = stack.enter_context(stream.makefile("rb"))
        events = (json.loads(line[6:]) for line in lines if line.startswith(b"data: "))
        assert [len(next(events)["changes"]) for _ in range(4)][1:] == [30_001] * 3
        assert gauge(client, "memory_bytes") - before < 50 << 20


def workbook(rows, text):
    main = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
    office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    package = 'xmlns="http://schemas.openxmlformats.org/package/2006/relationships"'

    def links(*pairs):
        each = (f'<Relationship Id="{t}" Type="{office}/{t}" Target="{p}"/>' for t, p in pairs)
        return f"<Relationships {package}>{''.join(each)}</Relationships>"

    def row(*cells):
        return f"<row>{''.join(cells)}</row>"

    def inline(value):
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    lines = row(*map(inline, ("Code", "Type", "Description"))) + "".join(
        row(inline(f"R{i}"), inline("labour"), '<c t="s"><v>0</v></c>') for i in range(rows)
    )
    parts = {
        "_rels/.rels": links(("officeDocument", "xl/workbook.xml")),
        "xl/workbook.xml": f'<workbook {main} xmlns:r="{office}"><sheets>'
        '<sheet name="S" sheetId="1" r:id="worksheet"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": links(
            ("worksheet", "sheet.xml"), ("sharedStrings", "sharedStrings.xml")
        ),
        "xl/sharedStrings.xml": f"<sst {main}><si><t>{text}</t></si></sst>",
        "xl/sheet.xml": f"<worksheet {main}><sheetData>{lines}</sheetData></worksheet>",
    }
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def test_a_workbook_whose_rows_share_one_long_text_is_refused(client):
    assert client.send("POST", "/import?dryRun=true", workbook(3, "x" * 32_000)).status == 200
    assert client.send("POST", "/import", workbook(30_000, "x" * 32_000)).status == 413
    assert client.get("")["revision"] == 1


def test_a_baseline_of_a_rate_that_lists_its_parts_over_and_over_stays_small(client):
    model = client.get("/export")
    parts = [
        "#901=IFCCOSTVALUE($,$,IFCMONETARYMEASURE(1.),$,$,$,$,$,$,$);",
        f"#902=IFCCOSTVALUE($,$,$,$,$,$,$,$,.ADD.,({','.join(['#901'] * 3000)}));",
        f"#903=IFCCOSTVALUE($,$,$,$,$,$,$,$,.ADD.,({','.join(['#902'] * 3000)}));",
        "#904=IFCLABORRESOURCE('0000000000000000000904',$,'R',$,$,$,$,$,(#903),$,$);",
    ]
    model = model.replace(b"DATA;\n", f"DATA;\n{''.join(parts)}".encode())
    client.ok("POST", "/import?mode=replace", model)
    client.ok("POST", "/baselines", {"identification": "B"})
    assert len(client.get("/export")) < 3 * len(model)


def test_a_baseline_of_millions_of_days_is_made_and_has_the_plans_figures(client):
    resource = LABOUR | {"baseCosts": [{"appliedValue": 33.337}]}
    client.batch([long_task(i, 3500) for i in range(1000)])
    client.batch([("POST", "/resources", resource | {"tasks": [f"code:{i}"]}) for i in range(1000)])
    baseline = client.ok("POST", "/baselines", {"identification": "B"})
    assert baseline["cost"] == client.get("/cost")["total"]


def test_four_bodies_of_millions_of_objects_are_refused(server, client):
    body = b'{"operations":[' + b",".join([b"{}"] * 3_900_000) + b"]}"
    assert {reply.status for reply in at_once(server, 4, "POST", "/batch", body)} <= {413, 503}


def test_bodies_that_are_only_announced_take_no_memory(server, client):
    head = b"POST /v1/projects/p/import HTTP/1.0\r\nContent-Length: 1000000000\r\n\r\nISO"
    with contextlib.ExitStack() as stack:
        for _ in range(59):
            stack.enter_context(socket.create_connection(("127.0.0.1", server.port))).sendall(head)
        eventually(lambda: server.open_files() > 59)
        client.batch([("POST", "/actors", {})] * 20_000)
        assert gauge(client, "memory_bytes") < 100 << 20


def test_idle_projects_make_room_and_what_can_never_fit_gets_413(tmp_path):
    with Server(tmp_path, "--memory-limit", "100M") as small:
        clients = [small.client(f"p{number}", checked=False) for number in range(12)]
        for client in clients:
            client.put("")
            client.batch([("POST", "/resources", LABOUR)] * 8000)
        assert gauge(client, "loaded_projects") < len(clients)
        operations = [{"method": "POST", "path": "/resources", "body": LABOUR}] * 50_000
        reply = client.send("POST", "/batch", {"operations": operations})
        assert (reply.status, reply.json["code"]) == (413, "too-large")
        assert [client.get("")["counts"]["resources"] for client in clients] == [8000] * 12
