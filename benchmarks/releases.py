"""Every function of release 0.2, against what it cost there. The release is taken from this repository's history.

Each release runs in a process of its own, which is this module run as a script. They take turns on each function's
worked example, with one number varied so that no kept solution helps.
"""

import ast
import json
import os
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import heatsheet as hs
from benchmarks.measuring import Figure
from heatsheet import cells
from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.help import example
from heatsheet.catalog.kinds import Quantity, Table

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
    """Gives a way to call this module's `_examples` and `_seconds` on the heatsheet under `root`."""
    environment = os.environ | {"PYTHONPATH": str(root / "udfs"), "HEATSHEET_THREADS": "1", "OMP_NUM_THREADS": "1"}
    command = [sys.executable, "-m", __spec__.name]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=_ROOT, env=environment, stdin=pipe, stdout=pipe, text=True) as process:

        def ask(*request: object) -> Any:
            assert process.stdin and process.stdout
            print(json.dumps(request), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield ask


def _examples() -> dict[str, str]:
    """The functions that speak of other functions are no plain calls, and say much more than they did."""
    return {name: ast.unparse(example(each).call) for name, each in REGISTRY.items() if each.topic != "Help"}


_random = np.random.default_rng(0)


def _seconds(name: str, call: str, count: int, many: bool, in_cells: bool) -> float:
    """Processor time of `count` calls, or of one call on `count` rows."""
    given = list(eval(call, vars(hs) | {name.lower(): lambda *arguments: arguments}))
    given = [float(each) if type(each) is int else each for each in given]
    place, values = _varied(REGISTRY[name], given, count)
    if many:
        column = np.array(values)
        values = [column[:, None].tolist() if in_cells else column]
    calls = [[*given[:place], value, *given[place + 1 :]] if given else [] for value in values]
    work = (lambda *row: cells.call(name, row)) if in_cells else partial(getattr(hs, name.lower()), on_error="nan")
    start = time.process_time()
    for arguments in calls:
        work(*arguments)
    return time.process_time() - start


def _varied(function: Function, given: list[Any], count: int) -> tuple[int, list[Any]]:
    """The place of the first number that is neither 0 nor a count, and `count` values near it.

    If there is no such number, the first argument is repeated.
    """
    for place, (argument, value) in enumerate(zip(function.arguments, given, strict=False)):
        if isinstance(argument.kind, Quantity) and not argument.kind.whole and type(value) is float and value:
            return place, (value * _random.uniform(0.999, 1, count)).tolist()
    return 0, [given[0] if given else None] * count


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    jobs: dict[str, Ask] = {"examples": _examples, "seconds": _seconds}
    for line in sys.stdin:
        job, *request = json.loads(line)
        print(json.dumps(jobs[job](*request)), flush=True)
