"""Sends two servers the same requests, and finds the first difference between their replies.

Only what must differ is set aside: the time of the run, the version, a write's warnings, and the
request ids and GlobalIds that each server draws for itself. A new GlobalId of the candidate is tied
to the release's where the two first appear in the same place, and must match it from then on.
Callers see and send the release's ids, which are translated on the way to the candidate. An id in a
file that was sent to both is tied to itself.
"""

import base64
import collections
import datetime
import http.client
import io
import itertools
import json
import re
import time
import uuid
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

HEADERS = (
    "Allow",
    "Cache-Control",
    "Content-Disposition",
    "Content-Type",
    "Idempotent-Replayed",
    "Location",
    "Muster-Revision",
    "Muster-Unchanged",
)
# As in an IFC file, or as a UUID, which MS Project writes in capitals.
ID = re.compile(
    rb"(?<![\w$])([0-3][\w$]{21})(?![\w$])|([0-9a-f]{8}-(?:[0-9a-f]{4}-){3}[0-9a-f]{12})", re.I
)
# In ISO 8601, or in seconds since 1970 as IfcOwnerHistory has it.
TIME = re.compile(rb"2\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?|(?<![\w.])[12]\d{9}(?![\w.])")
REQUEST_ID = re.compile(rb'(?<="requestId":")[0-9a-f]{16}')
# The release has warnings only in an import's report. In any other reply they are the last member.
WRITE_WARNINGS = re.compile(rb',"warnings":\[\{"code":.*"count":\d+\}\](?=\}\s*$)')
SHEET = "xl/worksheets/sheet1.xml"
# What an import leaves with an object: a letter and a digest for each field. The digests of the
# parent, the calendar, the links and the tasks are made from GlobalIds.
IMPORTED = re.compile(rb"Imported:(?: \S[0-9a-f]{8})+")
DIGEST_OF_IDS = re.compile(rb"(?<= [PCLJ])[0-9a-f]{8}")
IFC_DIGITS = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$"
BASE64_DIGITS = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
TO_IFC = bytes.maketrans(BASE64_DIGITS, IFC_DIGITS)
FROM_IFC = bytes.maketrans(IFC_DIGITS, BASE64_DIGITS)


class Difference(Exception):
    def __init__(self, request, release, candidate):
        super().__init__(f"{request[:700]}\n    release:   {release}\n    candidate: {candidate}")
        self.request = request


@dataclass
class Answer:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    @property
    def json(self):
        return json.loads(self.body)


def global_id(match):
    if match[1]:
        return match[1]
    padded = b"\0\0" + uuid.UUID(match[2].decode()).bytes
    return base64.b64encode(padded)[2:].translate(TO_IFC)


def as_uuid(identifier):
    return uuid.UUID(bytes=base64.b64decode(b"AA" + identifier.translate(FROM_IFC))[2:])


def translate(text, ids):
    def replace(match):
        other = ids.get(global_id(match))
        if other is None:
            return match[0]
        if match[1]:
            return other
        written = str(as_uuid(other)).encode()
        return written.upper() if match[2].isupper() else written

    return ID.sub(replace, text)


def cell_text(cell, is_date):
    text = "".join(cell.itertext()).replace("_x005F_x", "_x")
    if cell.get("t") or not text:
        return text
    if is_date:
        return str(datetime.date(1899, 12, 30) + datetime.timedelta(float(text)))
    return f"{float(text):.15g}"


def sheet_cells(xml):
    """What an exported sheet shows. The release wrote it by other means, with dates as text."""
    cells = ElementTree.fromstring(xml).findall(".//{*}c")
    header = {c.get("r", "")[0]: cell_text(c, False) for c in cells if c.get("r", "")[1:] == "1"}
    lines = []
    for cell in cells:
        place = cell.get("r", "")
        if text := cell_text(cell, header[place[0]] in ("From", "Until")):
            lines.append(f"{place}: {text}")
    return "\n".join(lines).encode()


def unpacked(body):
    """An archive's names and contents, since its own bytes hold the time and a checksum."""
    if not body.startswith(b"PK\3\4"):
        return body
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        if SHEET in archive.namelist():
            return sheet_cells(archive.read(SHEET))
        parts = [f"{name}:\n".encode() + archive.read(name) for name in archive.namelist()]
    return b"\n".join(parts)


def excerpts(one, other):
    """A little of each text, around the first byte in which they differ."""
    at = next(i for i, (a, b) in enumerate(itertools.zip_longest(one, other)) if a != b)
    parts = (text[max(0, at - 110) : at + 70] for text in (one, other))
    return [part.decode(errors="replace").replace("\r", "").replace("\n", "\\n") for part in parts]


class Judge:
    """Compares answers, and remembers which ids stand for each other."""

    def __init__(self, versions, started):
        self.versions = versions
        self.started = started
        self.to_release = {}
        self.to_candidate = {}

    def tie(self, ours, theirs):
        if ours not in self.to_candidate and theirs not in self.to_release:
            self.to_candidate[ours] = theirs
            self.to_release[theirs] = ours

    def keep_ids(self, sent):
        for match in ID.finditer(sent):
            self.tie(global_id(match), global_id(match))

    def tie_new_ids(self, release, candidate):
        for one, other in zip(ID.finditer(release), ID.finditer(candidate), strict=False):
            ours, theirs = global_id(one), global_id(other)
            if ours in self.to_candidate:
                continue
            are_random = as_uuid(ours).version == as_uuid(theirs).version == 4
            # What only an MS Project file has gets a digest of other ids, which may be new.
            are_derived = release.endswith(b"<GUID>", 0, one.start())
            if ours == theirs or are_random or are_derived:
                self.tie(ours, theirs)

    def without_time(self, text):
        now = time.time()

        def replace(match):
            if match[0].isdigit():
                seconds = int(match[0])
            else:
                try:
                    seconds = datetime.datetime.fromisoformat(f"{match[0].decode()}Z").timestamp()
                except ValueError:
                    return match[0]
            return b"<now>" if self.started - 2 <= seconds <= now + 2 else match[0]

        return TIME.sub(replace, text)

    def text_of(self, answer):
        lines = [str(answer.status)]
        lines += [f"{name}: {answer.headers[name]}" for name in HEADERS if name in answer.headers]
        # An ETag is a digest of ids and times, so only its presence can be compared.
        lines += ["ETag"] if "ETag" in answer.headers else []
        body = REQUEST_ID.sub(b"", answer.body if answer.status >= 400 else unpacked(answer.body))
        body = IMPORTED.sub(lambda digests: DIGEST_OF_IDS.sub(b"", digests[0]), body)
        if not body.startswith(b'{"format":'):
            body = WRITE_WARNINGS.sub(b"", body)
        return body + "\n".join(["", *lines]).replace("%24", "$").encode()

    def compare(self, request, release, candidate):
        ours, theirs = self.text_of(release), self.text_of(candidate)
        if ours == theirs:
            return
        self.tie_new_ids(ours, theirs)
        ours = self.without_time(ours)
        theirs = self.without_time(translate(theirs, self.to_release))
        if self.versions[0] != self.versions[1]:
            ours, theirs = (text.replace(*self.versions[::-1]) for text in (ours, theirs))
        if ours != theirs:
            one, other = excerpts(ours, theirs)
            raise Difference(request, f"{release.status} {one}", f"{candidate.status} {other}")


class Pair:
    """One project on both servers. Each method returns what the release answered."""

    def __init__(self, servers, judge, project, trace=None):
        self.connections = [
            http.client.HTTPConnection("127.0.0.1", server.port, timeout=300) for server in servers
        ]
        self.judge = judge
        self.root = f"/v1/projects/{project}"
        self.trace = trace
        self.counts = collections.Counter()

    def exchange(self, method, path, bodies, label):
        """Both answers. The servers work at the same time."""
        request = f"{method} {path} {label}".strip()
        paths = path, translate(path.encode(), self.judge.to_candidate).decode()
        for connection, own_path, body in zip(self.connections, paths, bodies, strict=True):
            connection.request(method, self.root + own_path, body)
        answers = []
        for connection in self.connections:
            try:
                response = connection.getresponse()
                answers.append(Answer(response.status, response.headers, response.read()))
            except (OSError, http.client.HTTPException) as error:
                answers.append(Answer(0, {}, f"no reply: {error!r}".encode()))
        if self.trace:
            refusal = answers[0].body[:300].decode() if answers[0].status >= 400 else ""
            print(answers[0].status, request, refusal, file=self.trace)
        self.counts["requests"] += 1
        self.judge.compare(request, *answers)
        return answers

    def send(self, method, path, body=None):
        text = b"" if body is None else json.dumps(body, separators=(",", ":")).encode()
        bodies = text, translate(text, self.judge.to_candidate)
        return self.exchange(method, path, bodies, text.decode())[0]

    def edit(self, method, path, body=None):
        """A write that counts towards the share that must succeed."""
        answer = self.send(method, path, body)
        self.counts["edits"] += 1
        self.counts["accepted"] += answer.status < 300
        return answer

    def get(self, path):
        return self.send("GET", path)

    def items(self, path):
        answer = self.get(path)
        return answer.json["items"] if answer.status == 200 else []

    def upload(self, path, file):
        self.judge.keep_ids(file)
        return self.exchange("POST", path, (file, file), "<the file>")[0]

    def reimport(self, file_format, query):
        """Gives each server its own export back."""
        exports = self.exchange("GET", f"/export?format={file_format}", (None, None), "")
        files = [export.body for export in exports]
        return self.exchange("POST", f"/import?{query}", files, f"<its {file_format}>")[0]

    def close(self):
        for connection in self.connections:
            connection.close()
