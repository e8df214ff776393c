"""Speed and memory, as ratios to a peer measured in the same run: make bench [ARGS=NAME]."""

import os
import platform
import sys
import tempfile
from pathlib import Path

from tests.bench import (
    actuals,
    entries,
    large_model,
    large_plan,
    latency,
    levelling,
    proportion,
    scaling,
    takeoff,
    throughput,
)
from tests.shared import Absent

BENCHMARKS = {
    "import": large_model.run,
    "export": large_model.export,
    "takeoff": takeoff.run,
    "reads": throughput.reads,
    "writes": throughput.writes,
    "batch": throughput.batch,
    "latency": latency.run,
    "scaling": scaling.run,
    "proportion": proportion.run,
    "cost": large_plan.cost,
    "edit": large_plan.edit,
    "actuals": actuals.run,
    "entries": entries.run,
    "psplib": levelling.psplib,
    "level": levelling.large,
}


def main():
    print(f"{os.cpu_count()} cores, {platform.machine()}, {platform.system()}")
    for name in sys.argv[1:] or BENCHMARKS:
        # Beside the build, since a temporary folder may be in memory, where a sync is free.
        with tempfile.TemporaryDirectory(dir="build") as folder:
            try:
                BENCHMARKS[name](Path(folder).resolve())
            except Absent as reason:
                print(f"{name}: skipped. {reason}")


main()
