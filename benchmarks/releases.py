"""Every function of release 0.2, against what it cost there. The release is taken from this repository's history.

Each release runs in a process of its own. They take turns on each function's worked example, with one number varied
so that no kept solution helps.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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


def _takes_rows(function: Function) -> bool:
    return not function.spills and any(not isinstance(each.kind, Table) for each in function.arguments)


def _median_and_worst(work: str, times: dict[str, tuple[float, float]]) -> Iterator[Figure]:
    ranked = sorted(times, key=lambda name: times[name][0] / times[name][1])
    for which, place in (("median", len(ranked) // 2), ("worst", -1)):
        now, then = times[ranked[place]]
        label = f"{work}, the {which} of {len(ranked)} functions: `{ranked[place]}`"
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
    now = then = np.inf
    for turn in range(1, _ROUNDS_IF_SLOWER + 1):
        now = min(now, seconds(ours, count))
        then = min(then, seconds(theirs, count))
        if turn >= _ROUNDS and now <= 1.1 * then:
            break
    calls = 1 if many else count
    return now / calls, then / calls


@contextmanager
def _worker(root: Path) -> Iterator[Ask]:
    """Gives a way to call the jobs of `release_worker` on the heatsheet under `root`."""
    environment = os.environ | {"PYTHONPATH": str(root / "udfs"), "HEATSHEET_THREADS": "1", "OMP_NUM_THREADS": "1"}
    command = [sys.executable, "-m", "benchmarks.release_worker"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=_ROOT, env=environment, stdin=pipe, stdout=pipe, text=True) as process:

        def ask(*request: object) -> Any:
            assert process.stdin and process.stdout
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask
