"""Every function of release 0.2, against what it cost there. The release is taken from this repository's history.

Each release runs in a process of its own. They take turns on each function's worked example, with one number varied
so that no kept solution helps. They then take turns on a million rows in which every argument varies and many rows
draw a caution, which a call from Python did not give in that release.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import Figure
from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.kinds import Table

RELEASE, COMMIT = "0.2", "3acc957"
_ROOT = Path(__file__).parents[1]
_AT_MOST = 1.2
_MOST_ROWS = 200_000
_TURN = 0.006
"""Seconds that one timing should take. Slow functions get fewer rows or calls, so that the survey stays short."""
_ROUNDS, _ROUNDS_IF_SLOWER = 2, 9
"""Among hundreds of short timings some meet a busy moment, so one that looks slower is taken again."""
_WAYS = {
    "One value from Python": (False, False),
    "One cell": (False, True),
    "Many rows from Python": (True, False),
    "Many rows in cells": (True, True),
}
"""Whether each is of many rows, and whether it goes through the cells' layer."""
_ARRANGEMENTS = ("counter", "parallel", "shell", "cross_min_mixed", "cross_max_mixed")
_CAUTIONED = [
    *(f"hx_effectiveness(NTU, Cr, '{each}')" for each in _ARRANGEMENTS),
    *(f"hx_ntu(hx_effectiveness(NTU, Cr, '{each}'), Cr, '{each}')" for each in _ARRANGEMENTS),
    "hx_duty(1000 * NTU, 1000 + 0 * Cr, 1000 / Cr, U(100, 200), U(10, 50), 'parallel')",
    "lmtd(U(150, 160), U(90, 100), U(10, 20), U(80, 90), 'parallel')",
    "tank_time(U(100, 1e4), U(2e3, 4e3), U(100, 1e4), U(10, 30), U(50, 90), U(100, 150), U(1e3, 1e4))",
    "theta_lumped(U(0.01, 1), U(0, 10))",
    "r_shell(U(0.02, 2), U(1, 2), U(2, 9))",
    "nu_dittus(U(1e3, 2e4), U(0.1, 2), True, None, True)",
    "nu_coil(U(1e3, 2e4), U(1, 10), U(0.01, 0.2), True)",
]
"""Calls on random columns, as `release_worker` reads them."""

Ask = Callable[..., Any]


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", COMMIT, "udfs"], cwd=_ROOT, check=True, stdout=subprocess.PIPE)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        with _worker(_ROOT) as ours, _worker(Path(folder)) as theirs:
            examples = theirs("examples")
            for work, (many, in_cells) in _WAYS.items():
                times = {
                    name: _compared(ours, theirs, name, call, many, in_cells)
                    for name, call in examples.items()
                    if not many or _takes_rows(REGISTRY[name])
                }
                yield from _median_and_worst(work, times)
            times = {call: _compared_on_columns(ours, theirs, call) for call in _CAUTIONED}
            yield from _median_and_worst("A million rows, many with a caution", times, "calls")


def _takes_rows(function: Function) -> bool:
    return not function.spills and any(not isinstance(each.kind, Table) for each in function.arguments)


def _median_and_worst(work: str, times: dict[str, tuple[float, float]], of: str = "functions") -> Iterator[Figure]:
    ranked = sorted(times, key=lambda name: times[name][0] / times[name][1])
    for which, place in (("median", len(ranked) // 2), ("worst", -1)):
        now, then = times[ranked[place]]
        label = f"{work}, the {which} of {len(ranked)} {of}: `{ranked[place]}`"
        yield Figure(label, now, f"release {RELEASE}", then, _AT_MOST)


def _compared(ours: Ask, theirs: Ask, name: str, call: str, many: bool, in_cells: bool) -> tuple[float, float]:
    """The best seconds of each release, for one call."""

    def seconds(release: Ask, count: int) -> float:
        return release("seconds", name, call, count, many, in_cells)

    # The first call loads tables and libraries.
    count = 1
    seconds(ours, count)
    seconds(theirs, count)
    while count < _MOST_ROWS and seconds(theirs, count) < _TURN / 2:
        count = min(count * 5, _MOST_ROWS)
    now, then = _best(partial(seconds, count=count), ours, theirs)
    calls = 1 if many else count
    return now / calls, then / calls


def _compared_on_columns(ours: Ask, theirs: Ask, call: str) -> tuple[float, float]:
    name = call.partition("(")[0].upper()
    return _best(lambda release: release("columns", name, call, 1_000_000), ours, theirs, _ROUNDS_IF_SLOWER)


def _best(seconds: Callable[[Ask], float], ours: Ask, theirs: Ask, rounds: int = _ROUNDS) -> tuple[float, float]:
    now = then = np.inf
    for turn in range(1, _ROUNDS_IF_SLOWER + 1):
        now = min(now, seconds(ours))
        then = min(then, seconds(theirs))
        if turn >= rounds and now <= 1.1 * then:
            break
    return now, then


@contextmanager
def _worker(root: Path) -> Iterator[Ask]:
    """Gives a way to call the jobs of `release_worker` on the heatsheet under `root`."""
    environment = os.environ | {"PYTHONPATH": str(root / "udfs"), "HEATSHEET_THREADS": "1", "OMP_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "benchmarks.release_worker"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=_ROOT, env=environment, stdin=pipe, stdout=pipe, text=True) as process:
        # Cores may differ in speed, and in what else they are running, so both releases get the same one.
        if hasattr(os, "sched_setaffinity"):
            os.sched_setaffinity(process.pid, {min(os.sched_getaffinity(0))})

        def ask(*request: object) -> Any:
            assert process.stdin and process.stdout
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask
