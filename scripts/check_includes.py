#!/usr/bin/env python3
"""Check that includes point one way: see docs/development.md."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Each layer may include itself, those named here, and whatever they may include.
LAYERS = {
    "model/base": [],
    "model/schema": ["model/base"],
    "model/step": ["model/schema"],
    "model/graph": ["model/step"],
    "model/store": ["model/graph"],
    "model/objects": ["model/graph"],
    "model/planning": ["model/objects"],
    "model/formats": ["model/objects"],
    "model/tracking": ["model/planning"],
    "model/levelling": ["model/planning"],
    "model/sheets": ["model/formats", "model/tracking"],
    "model/exchange": ["model/formats", "model/tracking"],
    "handlers": ["model/exchange", "model/levelling", "model/sheets", "model/store"],
    "server": ["handlers"],
}
# Headers that only one layer may include.
PRIVATE = {
    "microhttpd.h": "server",
    "sqlite3.h": "model/store",
    "libpq-fe.h": "model/store",
    "model/store/connection.h": "model/store",
    "model/store/database.h": "model/store",
    "model/graph/internal.h": "model/graph",
    "model/schema/declarations.h": "model/schema",
}


def reachable(layer: str) -> set[str]:
    return {layer}.union(*(reachable(lower) for lower in LAYERS[layer]))


def layer_of(path: str) -> str | None:
    return next((layer for layer in LAYERS if path.startswith(f"{layer}/")), None)


def faults(path: str) -> Iterator[str]:
    layer = layer_of(path)
    if layer is None:
        yield f"{path}: is in no known layer"
        return
    for number, line in enumerate((ROOT / path).read_text(encoding="utf-8").splitlines(), 1):
        if match := re.match(r'#include ([<"])(.+)[>"]', line):
            outward = match[1] == '"' and layer_of(match[2]) not in reachable(layer)
            if outward or PRIVATE.get(match[2], layer) != layer:
                yield f"{path}:{number}: {layer} may not include {match[2]}"


def main() -> None:
    paths = (p for top in ("model", "handlers", "server") for p in (ROOT / top).rglob("*.[ch]"))
    found = [fault for path in sorted(paths) for fault in faults(str(path.relative_to(ROOT)))]
    if found:
        sys.exit("\n".join(found))


if __name__ == "__main__":
    main()
