"""Times calls for `releases`, a line of JSON each way. It must run on the oldest release that is compared."""

import ast
import json
import sys
import time
import timeit
import warnings
from collections.abc import Callable
from functools import partial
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
    # timeit turns the garbage collector off, whose pauses depend on all that ran before.
    return timeit.timeit(lambda: [work(*arguments) for arguments in calls], timer=time.process_time, number=1)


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
    jobs: dict[str, Callable[..., Any]] = {"examples": _examples, "seconds": _seconds}
    for line in sys.stdin:
        job, *request = json.loads(line)
        print(json.dumps(jobs[job](*request)), flush=True)
