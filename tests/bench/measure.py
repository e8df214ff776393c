import math
import re
import statistics
import time
from pathlib import Path


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def all_in_turns(runs, *measures):
    """All figures of each. They take turns, so that a busy moment falls on all."""
    turns = [[measure() for measure in measures] for _ in range(runs)]
    return zip(*turns, strict=True)


def in_turns(runs, *measures):
    """The median of each."""
    return [median_of(figures) for figures in all_in_turns(runs, *measures)]


def median_of(figures):
    """Of tuples, it is that of each member."""
    if isinstance(figures[0], tuple):
        return [statistics.median(members) for members in zip(*figures, strict=True)]
    return statistics.median(figures)


def peak_megabytes(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s+(\d+)", status)[1]) * 1024 / 1e6


def report(work, ours, other_name, other, unit, most=math.inf, least=0):
    """One line: both figures, their ratio, and whether that meets the target."""
    ratio = ours / other
    target = f"at least {least:g}" if least else f"at most {most:g}"
    verdict = "met" if least <= ratio <= most else "MISSED"
    print(
        f"{work}: {ours:.5g} {unit}; {other_name}: {other:.5g} {unit};"
        f" ratio {ratio:.3g} ({target}: {verdict})",
        flush=True,
    )
