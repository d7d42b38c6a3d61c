"""Times calls for `releases`, a line of JSON each way. It must run on the oldest release that is compared."""

import ast
import json
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np

import heatsheet as hs
from heatsheet import cells
from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.help import example
from heatsheet.catalog.kinds import Quantity


def _examples() -> dict[str, str]:
    """The functions that speak of other functions are no plain calls, and say much more than they did."""
    return {name: ast.unparse(example(each).call) for name, each in REGISTRY.items() if each.topic != "Help"}


_random = np.random.default_rng(0)


def _arguments(name: str, call: str, **columns: Any) -> list[Any]:
    return list(eval(call, vars(hs) | columns | {name.lower(): lambda *arguments: arguments}))


def _seconds(name: str, call: str, count: int, many: bool, in_cells: bool) -> float:
    """Processor time of `count` calls, or of one call on `count` rows."""
    given = _arguments(name, call)
    given = [float(each) if type(each) is int else each for each in given]
    place, values = _varied(REGISTRY[name], given, count)
    if many:
        column = np.array(values)
        values = [column[:, None].tolist() if in_cells else column]
    calls = [[*given[:place], value, *given[place + 1 :]] if given else [] for value in values]
    work = (lambda *row: cells.call(name, row)) if in_cells else partial(getattr(hs, name.lower()), on_error="nan")
    # timeit turns the garbage collector off, whose pauses depend on all that ran before.
    return timeit.timeit(lambda: [work(*arguments) for arguments in calls], timer=time.process_time, number=1)


def _seconds_on_columns(name: str, call: str, rows: int) -> float:
    """Processor time of one call, in which `NTU`, `Cr` and each `U(low, high)` are random columns."""
    work = partial(getattr(hs, name.lower()), *_columns(name, call, rows))
    return timeit.timeit(work, timer=time.process_time, number=1)


@lru_cache(maxsize=1)
def _columns(name: str, call: str, rows: int) -> list[Any]:
    uniform = partial(np.random.default_rng(0).uniform, size=rows)
    return _arguments(name, call, U=uniform, NTU=uniform(0.1, 5), Cr=uniform(0.001, 1))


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
    jobs: dict[str, Callable[..., Any]] = {"examples": _examples, "seconds": _seconds, "columns": _seconds_on_columns}
    for line in sys.stdin:
        job, *request = json.loads(line)
        print(json.dumps(jobs[job](*request)), flush=True)
