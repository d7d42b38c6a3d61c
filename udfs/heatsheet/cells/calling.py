"""Calls a function by name on cell values."""

import gc
from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

import heatsheet.solver  # noqa: F401  (fills the registry)
from heatsheet.catalog.arrays import Array
from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.evaluation import Asking, Outcome, evaluate
from heatsheet.catalog.kinds import Quantity, Rows, is_blank
from heatsheet.catalog.language import show
from heatsheet.catalog.refusals import CellError, HeatError, value_error
from heatsheet.catalog.text import suggestion
from heatsheet.cells.reading import Decoder, from_host, read, read_quick

MOST_CELLS = 20_000_000
"""In one result. A host holds each as a Python object, so more would exhaust its memory."""
INFINITY_TEXT = "inf"
"""A cell cannot hold infinity, so an infinite Biot number goes out as the text that reads back as one."""


def find(name: str) -> Function:
    function = REGISTRY.get(name) or REGISTRY.get(name.strip().upper())
    if function is None:
        raise value_error(
            "There is no function {name}.{registry}", name=show(name), registry=suggestion(name, REGISTRY)
        )
    return function


def without_empty_slots(function: Function, given: tuple[Any, ...]) -> tuple[Any, ...]:
    """The arguments that are handed on to a function, less the blanks after its last."""
    while len(given) > len(function.arguments) and all(map(is_blank, np.ravel(given[-1]))):
        given = given[:-1]
    return given


def require_few_enough(function: Function, given: Sequence[Any]) -> None:
    if len(given) > len(function.arguments):
        raise value_error(
            "{name} takes at most {arguments} arguments, but it got {given}.",
            name=function.name,
            arguments=len(function.arguments),
            given=len(given),
        )


def run(function: Function, given: Sequence[Any], most: int = MOST_CELLS, asking: Asking | None = None) -> Outcome:
    """Evaluate on single values and arrays. HeatError if the call is refused as a whole."""
    require_few_enough(function, given)
    if function.hands_on or function.takes_cells:
        return function.body(*given, most=most, asking=asking)
    outcome = _quick(function, given, asking) if function.quick and asking is not Asking.STEPS else None
    if outcome:
        return outcome
    function = function.suited_to(given)
    columns = [read(argument, value) for argument, value in zip_longest(function.arguments, given)]
    return evaluate(function, columns, most, asking)


def _quick(function: Function, given: Sequence[Any], asking: Asking | None = None) -> Outcome | None:
    """None if the case is one for the function's body."""
    try:
        values, cautions = read_quick(function, given)
        value = function.quick and function.quick(*values)
    except (ArithmeticError, ValueError):
        return None
    return None if value is None else Outcome(np.array([value]), (), [], cautions if asking else [])


def call(
    name: str,
    cells: Sequence[Any],
    decode: Decoder = lambda cell: cell,
    encode: Callable[[CellError], Any] = lambda error: error,
    report: Callable[[Outcome], None] | None = None,
    most: int = MOST_CELLS,
) -> Rows:
    """The rows of results for arguments that are cell values, or sequences of rows of them.

    A cell value is a float, text, a bool, None for a blank, or a CellError. `decode` and `encode`
    translate the host's own errors. `report` gets the outcome if any element is refused or has a caution.
    """
    try:
        function = find(name)
        given = [cell if type(cell) is float else from_host(cell, decode) for cell in cells]
        outcome = run(function, given, most, Asking.CAUTIONS if report else None)
    except HeatError as refusal:
        if report:
            report(Outcome.refused(refusal))
        return [[encode(refusal.code)]]
    if report and (outcome.faults or outcome.cautions):
        report(outcome)
    if function.spills and not outcome.faults:
        return outcome.values[0]
    if not outcome.shape and not outcome.faults and outcome.values[0] != np.inf:
        return [outcome.values.tolist()]
    return _as_rows(as_cells(function, outcome, encode).reshape(outcome.shape or (1, 1)))


def _as_rows(cells: Array) -> Rows:
    """So many new lists would make the garbage collector walk every object of the process, for longer than the rest
    of the call takes. They hold no cycles, so it is paused."""
    if not gc.isenabled():
        return cells.tolist()
    gc.disable()
    try:
        return cells.tolist()
    finally:
        gc.enable()


def as_cells(function: Function, outcome: Outcome, encode: Callable[[CellError], Any] = lambda error: error) -> Array:
    """The flat results as cell values."""
    values, kind = outcome.values, function.result.kind
    if isinstance(kind, Quantity) and kind.may_be_infinite:
        values = np.where(np.isinf(values), np.array(INFINITY_TEXT, dtype=object), values)
    if outcome.faults:
        values = values.astype(object)
        for fault in outcome.faults:
            values[fault.rows] = encode(fault.code)
    return values
