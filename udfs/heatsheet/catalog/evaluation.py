"""Runs a body over broadcast arguments, in blocks, so that a bad row spoils only itself."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Ints, Mask
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Quantity, Table
from heatsheet.catalog.refusals import CellError, HeatError, RowsRefused, require

BLOCK_ROWS = 16_384
"""Few enough that a body's temporaries stay in the processor's cache."""


class Flaw(NamedTuple):
    """Bad elements of one argument. `sentence` takes a flat position in that argument."""

    where: Mask
    code: CellError
    sentence: Callable[[int], str]
    passed_on: bool = False


class Column(NamedTuple):
    """One argument, read. A table argument has its parsed object as `values`, and no shape."""

    values: Any
    shape: tuple[int, ...] = ()
    flaws: Sequence[Flaw] = ()


class Fault(NamedTuple):
    """Refused elements of a result, by flat position. `sentence(k)` explains `rows[k]`."""

    rows: Ints
    code: CellError
    sentence: Callable[[int], str]


@dataclass
class Outcome:
    """Flat results, with NaN or None at each fault."""

    values: Array
    shape: tuple[int, ...]
    faults: list[Fault]

    @classmethod
    def refused(cls, refusal: HeatError) -> "Outcome":
        fault = Fault(np.zeros(1, dtype=np.intp), refusal.code, lambda _: refusal.sentence)
        return cls(np.full(1, math.nan), (), [fault])

    def sentence_at(self, position: int) -> str | None:
        for fault in self.faults:
            nth = int(fault.rows.searchsorted(position))
            if nth < fault.rows.size and fault.rows[nth] == position:
                return fault.sentence(nth)
        return None

    def first_refusal(self) -> HeatError:
        fault = min(self.faults, key=lambda each: each.rows[0])
        index = tuple(map(int, np.unravel_index(fault.rows[0], self.shape))) if self.shape else ()
        return HeatError(fault.sentence(0), fault.code, index[0] if len(index) == 1 else index or None)

    def sentences(self, otherwise: str) -> Array:
        sentences = np.full(self.values.size, otherwise, dtype=object)
        for fault in self.faults:
            sentences[fault.rows] = [fault.sentence(nth) for nth in range(fault.rows.size)]
        return sentences


def evaluate(function: Function, columns: Sequence[Column], most: int) -> Outcome:
    """Apply `function` elementwise. HeatError if the shapes do not fit or give over `most` results."""
    shape = _result_shape(function, columns, most)
    size = math.prod(shape)
    faults, spoiled = _input_faults(columns, shape)
    elementwise = [not isinstance(argument.kind, Table) for argument in function.arguments]
    flat = [
        _flatten(column.values, shape, size) if sliced else column.values
        for column, sliced in zip(columns, elementwise, strict=True)
    ]
    numeric = isinstance(function.result.kind, Quantity)
    values = np.empty(size, dtype=float if numeric else object)

    def compute(rows: slice | Ints) -> Any:
        block = [each[rows] if sliced else each for each, sliced in zip(flat, elementwise, strict=True)]
        return _checked(function, function.body(*block))

    with np.errstate(all="ignore"):
        for start in range(0, size, BLOCK_ROWS):
            block = slice(start, min(start + BLOCK_ROWS, size))
            good = None if spoiled is None else start + np.flatnonzero(~spoiled[block])
            _fill(values, block, good, compute, faults)
    for fault in faults:
        values[fault.rows] = math.nan if numeric else None
    return Outcome(values, shape, faults)


def _fill(values: Array, block: slice, good: Ints | None, compute: Callable[[Any], Any], faults: list[Fault]) -> None:
    while good is None or good.size:
        rows = block if good is None else good
        try:
            values[rows] = compute(rows)
            return
        except (RowsRefused, HeatError) as raised:
            good = np.arange(block.start, block.stop) if good is None else good
            refusal = raised if isinstance(raised, RowsRefused) else _of_every_row(raised, good.size)
            faults.append(Fault(good[refusal.refused], refusal.code, refusal.sentence))
            good = good[~refusal.refused]


def _of_every_row(refusal: HeatError, count: int) -> RowsRefused:
    return RowsRefused(np.ones(count, dtype=bool), refusal.code, "{sentence}", {"sentence": refusal.sentence})


def _checked(function: Function, result: Any) -> Any:
    """No overflow, NaN or impossible value gets past here as a number."""
    kind = function.result.kind
    if not isinstance(kind, Quantity):
        return result
    least, greatest = kind.limits
    low, high = (result[0], result[0]) if result.size == 1 else (result.min(), result.max())
    if not least <= low <= high <= greatest:
        require(
            np.isfinite(result) | (result == greatest),
            "The inputs are too extreme: the result does not fit in a floating-point number.",
        )
        require(
            (result >= least) & (result <= greatest),
            "The result would be {result}, but {what} must be {allowed}.",
            result=result,
            what=f"a value in {kind.unit}" if kind.unit else "it",
            allowed=kind.allowed,
        )
    return result


def _result_shape(function: Function, columns: Sequence[Column], most: int) -> tuple[int, ...]:
    shapes = [column.shape for column in columns if column.shape]
    if not shapes:
        return ()
    sized = zip(function.arguments, columns, strict=True)
    sizes = ", ".join(f"{each.name} is {_by(column.shape)}" for each, column in sized if column.shape)
    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise HeatError(f"The ranges do not fit together: {sizes}. Sizes must match, or be 1.") from None
    if function.spills and math.prod(shape) != 1:
        raise HeatError(f"{function.name} gives one table, so it takes single values, but {sizes}.")
    if math.prod(shape) > most:
        raise HeatError(f"The result would be {_by(shape)}, but the limit is {most:,} values: {sizes}.", CellError.NUM)
    return shape


def _by(shape: tuple[int, ...]) -> str:
    return "×".join(map(str, shape)) + (" long" if len(shape) == 1 else "")


def _flatten(values: Array, shape: tuple[int, ...], size: int) -> Array:
    if values.size == size:
        return values if values.ndim == 1 else values.reshape(size)
    if values.size == 1:
        return np.broadcast_to(values.reshape(1), size)
    return np.broadcast_to(values, shape).reshape(size)


def _input_faults(columns: Sequence[Column], shape: tuple[int, ...]) -> tuple[list[Fault], Mask | None]:
    flaws = [flaw for column in columns for flaw in column.flaws]
    if not flaws:
        return [], None
    size = math.prod(shape)
    faults, spoiled = [], np.zeros(size, dtype=bool)
    for flaw in sorted(flaws, key=lambda each: not each.passed_on):
        rows = np.flatnonzero(_flatten(flaw.where, shape, size) & ~spoiled)
        if rows.size:
            spoiled[rows] = True
            origins = _flatten(np.arange(flaw.where.size).reshape(flaw.where.shape), shape, size)[rows]
            faults.append(Fault(rows, flaw.code, _through(origins, flaw.sentence)))
    return faults, spoiled


def _through(origins: Ints, sentence: Callable[[int], str]) -> Callable[[int], str]:
    return lambda nth: sentence(int(origins[nth]))
