"""Runs a body over broadcast arguments, in blocks, so that a bad row spoils only itself."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import threads
from heatsheet.catalog.arrays import Array, Ints, Mask
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Quantity, Table
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError, Remark, RowsRefused, require
from heatsheet.catalog.tracing import plain
from heatsheet.catalog.working import RESULT, Notebook, Step, as_input, step, writing_in

BLOCK_ROWS = 16_384
"""Few enough that a body's temporaries stay in the processor's cache."""
LONG_BLOCK_ROWS = 65_536
"""Enough that threads spend their time in NumPy, and not in waiting for one another."""


class Column(NamedTuple):
    """One argument, read. A table argument has its parsed object as `values`, and no shape."""

    values: Any
    shape: tuple[int, ...] = ()
    flaws: Sequence[Remark] = ()
    """Its bad elements, by their flat positions in it."""
    has_unit: bool = False
    """Whether it said its unit, so that there is no doubt of it."""


class Asking(Enum):
    CAUTIONS = auto()
    STEPS = auto()


@dataclass
class Outcome:
    """Flat results, with NaN or None at each fault."""

    values: Array
    shape: tuple[int, ...]
    faults: list[Remark]
    cautions: list[Remark] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    @classmethod
    def refused(cls, refusal: HeatError) -> "Outcome":
        return cls(np.full(1, math.nan), (), [refusal.of_every_row(1)])

    def sentence_at(self, position: int) -> str | None:
        return next(_said_of(position, self.faults), None)

    def is_like(self, other: "Outcome") -> bool:
        first, second = (
            [each.sentence(0) for said in (it.faults, it.cautions) for each in said] for it in (self, other)
        )
        return self.shape == other.shape and first == second

    def cautions_at(self, position: int) -> list[str]:
        return list(dict.fromkeys(_said_of(position, self.cautions)))

    def caution_texts(self) -> Array:
        texts = np.full(self.values.size, "", dtype=object)
        for each in self.cautions:
            for nth, row in enumerate(each.rows.tolist()):
                more = each.sentence(nth)
                if more not in texts[row]:
                    texts[row] = f"{texts[row]} {more}".lstrip()
        return texts

    def first_refusal(self) -> HeatError:
        fault = min(self.faults, key=lambda each: each.rows[0])
        index = tuple(map(int, np.unravel_index(fault.rows[0], self.shape))) if self.shape else ()
        return HeatError(fault.sentence(0), fault.code, index[0] if len(index) == 1 else index or None)

    def sentences(self, otherwise: str) -> Array:
        sentences = np.full(self.values.size, otherwise, dtype=object)
        for fault in self.faults:
            sentences[fault.rows] = [fault.sentence(nth) for nth in range(fault.rows.size)]
        return sentences


def _said_of(position: int, remarks: Sequence[Remark]) -> Iterator[str]:
    for remark in remarks:
        nth = int(remark.rows.searchsorted(position))
        if nth < remark.rows.size and remark.rows[nth] == position:
            yield remark.sentence(nth)


def evaluate(function: Function, columns: Sequence[Column], most: int, asking: Asking | None = None) -> Outcome:
    """Apply `function` elementwise. HeatError if the shapes do not fit or give over `most` results."""
    shape = result_shape(function, columns, most)
    size = math.prod(shape)
    faults, spoiled = input_faults(columns, shape)
    numeric = isinstance(function.result.kind, Quantity)
    outcome = Outcome(np.empty(size, dtype=float if numeric else object), shape, faults)
    flat = [
        column.values if isinstance(argument.kind, Table) else _flatten(column.values, shape, size)
        for column, argument in zip(columns, function.arguments, strict=True)
    ]
    long = size >= 2 * LONG_BLOCK_ROWS and function.is_numeric
    stride = LONG_BLOCK_ROWS if long else BLOCK_ROWS

    def fill(start: int, into: Outcome) -> Outcome:
        block = slice(start, min(start + stride, size))
        rows = block if spoiled is None else start + np.flatnonzero(~spoiled[block])
        with np.errstate(all="ignore"):
            _fill(into, function, columns, flat, rows, asking)
        return into

    if long:
        # The blocks are the same on any number of threads, and so are the results.
        for part in threads.in_order(
            lambda start: fill(start, Outcome(outcome.values, shape, [])), range(0, size, stride)
        ):
            faults += part.faults
            outcome.cautions += part.cautions
    else:
        for start in range(0, size, stride):
            fill(start, outcome)
    for fault in faults:
        outcome.values[fault.rows] = math.nan if numeric else None
    return outcome


def _fill(
    outcome: Outcome,
    function: Function,
    columns: Sequence[Column],
    flat: list[Any],
    rows: slice | Ints,
    asking: Asking | None,
) -> None:
    """Runs the body on these rows, and again without those that it refuses. A slice of them needs no copying."""
    count = rows.stop - rows.start if isinstance(rows, slice) else rows.size
    while count:
        given = flat
        if count < outcome.values.size:
            pairs = zip(flat, function.arguments, strict=True)
            given = [each if isinstance(argument.kind, Table) else each[rows] for each, argument in pairs]
        try:
            if asking is None:
                outcome.values[rows] = _checked(function, function.body(*given))
                return
            book = Notebook(np.ones(count, dtype=bool), asking is Asking.STEPS, outcome.steps)
            outcome.values[rows] = _with_notebook(book, function, columns, given)
            outcome.cautions += [_among(rows, remark) for remark in book.cautions]
            return
        except (RowsRefused, HeatError) as raised:
            remark = raised.remark if isinstance(raised, RowsRefused) else raised.of_every_row(count)
            outcome.faults.append(_among(rows, remark))
            rows = np.delete(np.r_[rows], remark.rows)
            count = rows.size


def _among(rows: slice | Ints, remark: Remark) -> Remark:
    if not isinstance(rows, slice):
        return remark.among(rows)
    # A caution may be on most of a million rows, and fresh memory costs more than a short formula does.
    return remark._replace(rows=np.add(remark.rows, rows.start, dtype=np.int32))


def _with_notebook(book: Notebook, function: Function, columns: Sequence[Column], given: list[Any]) -> Any:
    with writing_in(book):
        for place, name, kind in function.cautious_quantities:
            if not columns[place].has_unit:
                kind.caution_if_implausible(name, given[place])
        if not book.wants_steps:
            return _checked(function, function.body(*given))
        given = [
            as_input(each.name, values, values[0] != each.default) if isinstance(each.kind, Quantity) else values
            for each, values in zip(function.arguments, given, strict=True)
        ]
        result = function.body(*given)
        checked = _checked(function, plain(result))
        if isinstance(function.result.kind, Quantity):
            step(function.name, result, function.result.unit, RESULT)
        return checked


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
            "The result would be {result}{unit}, but it must be {allowed}.",
            result=result,
            unit=f" {kind.unit}".rstrip(),
            allowed=kind.allowed,
        )
    return result


def result_shape(function: Function, columns: Sequence[Column], most: int) -> tuple[int, ...]:
    shapes = [column.shape for column in columns if column.shape]
    if not shapes:
        return ()

    def sizes() -> str:
        sized = zip(function.arguments, columns, strict=True)
        return ", ".join(
            tr("{name} is {size}", name=each.name, size=_by(column.shape)) for each, column in sized if column.shape
        )

    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise HeatError(
            tr("The ranges do not fit together: {sizes}. Sizes must match, or be 1.", sizes=sizes())
        ) from None
    if function.spills and math.prod(shape) != 1:
        raise HeatError(
            tr("{name} gives one table, so it takes single values, but {sizes}.", name=function.name, sizes=sizes())
        )
    if math.prod(shape) > most:
        raise HeatError(
            tr(
                "The result would be {shape}, but the limit is {most} values: {sizes}.",
                shape=_by(shape),
                most=grouped(most),
                sizes=sizes(),
            ),
            CellError.NUM,
        )
    return shape


def _by(shape: tuple[int, ...]) -> str:
    return tr("{length} long", length=shape[0]) if len(shape) == 1 else "×".join(map(str, shape))


def _flatten(values: Array, shape: tuple[int, ...], size: int) -> Array:
    if values.size == size:
        return values if values.ndim == 1 else values.reshape(size)
    if values.size == 1:
        return np.broadcast_to(values.reshape(1), size)
    return np.broadcast_to(values, shape).reshape(size)


def input_faults(columns: Sequence[Column], shape: tuple[int, ...]) -> tuple[list[Remark], Mask | None]:
    flaws = [(flaw, column.shape) for column in columns for flaw in column.flaws]
    if not flaws:
        return [], None
    size = math.prod(shape)
    faults, spoiled = [], np.zeros(size, dtype=bool)
    for flaw, own_shape in sorted(flaws, key=lambda each: not each[0].passed_on):
        nths = np.full(own_shape, -1)
        nths.flat[flaw.rows] = np.arange(flaw.rows.size)
        nths = _flatten(nths, shape, size)
        rows = np.flatnonzero((nths >= 0) & ~spoiled)
        if rows.size:
            spoiled[rows] = True
            faults.append(Remark(rows, _through(nths[rows], flaw.sentence), flaw.code))
    return faults, spoiled


def _through(origins: Ints, sentence: Callable[[int], str]) -> Callable[[int], str]:
    return lambda nth: sentence(int(origins[nth]))
