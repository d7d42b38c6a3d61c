"""Runs a body over broadcast arguments, in blocks, so that a bad row spoils only itself."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import threads
from heatsheet.catalog.arrays import Array, Ints, Mask, all_within
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Quantity, Table
from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError, Remark, RowsRefused, require
from heatsheet.catalog.tracing import plain
from heatsheet.catalog.working import RESULT, Notebook, Step, as_input, step, writing_in

BLOCK_ROWS = 16_384
"""Few enough that a body's temporaries stay in the processor's cache."""
LONG_BLOCK_ROWS = 125_000
"""Enough that the time goes in NumPy, and not in Python or in waiting for its lock. Windows takes an array of a MiB
afresh from the system each time, so an array of these stays below that."""
_LONG_FROM = 131_072
"""Rows that are worth starting threads for."""
_WORKSPACE_BYTES = 16_000_000
"""glibc keeps for reuse twice the largest array that has been freed. If that is less than a block's temporaries, each
block takes its memory afresh from the system, which can treble the time. So one this large is made and dropped."""


class Column(NamedTuple):
    """One argument, read. A table argument has its parsed object as `values`, and no shape."""

    values: Any
    shape: tuple[int, ...] = ()
    flaws: Sequence[Remark] = ()
    """Its bad elements, by their flat positions in it."""
    trusted: bool = False
    """Whether it cannot have been typed in another unit: it said its own, or its values are known to be plausible."""


class Asking(Enum):
    CAUTIONS = auto()
    FIRST_CAUTIONS = auto()
    """Of each caution, its first row and the number of the others."""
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
    long = size >= _LONG_FROM and function.is_numeric
    # Long blocks are of one length, so that the threads end together.
    stride = math.ceil(size / math.ceil(size / LONG_BLOCK_ROWS)) if long else BLOCK_ROWS

    def fill(start: int) -> tuple[list[Remark], list[Remark]]:
        """Runs the body on one block, and again without the rows that it refuses. Gives the faults and cautions."""
        # A slice of the rows needs no copying.
        block = slice(start, min(start + stride, size))
        rows = block if spoiled is None else start + np.flatnonzero(~spoiled[block])
        count = rows.stop - start if isinstance(rows, slice) else rows.size
        refusals: list[Remark] = []
        while count:
            given = flat if count == size else _on_rows(function, flat, rows)
            book = asking and _notebook(count, asking, outcome.steps)
            try:
                with np.errstate(all="ignore"):
                    outcome.values[rows] = _run_body(function, given, book)
                return refusals, [_among(rows, remark) for remark in book.cautions] if book else []
            except (RowsRefused, HeatError) as raised:
                remark = raised.remark if isinstance(raised, RowsRefused) else raised.of_every_row(count)
                refusals.append(_among(rows, remark))
                rows = np.delete(np.r_[rows], remark.rows)
                count = rows.size
        return refusals, []

    if size > BLOCK_ROWS:
        np.empty(_WORKSPACE_BYTES, dtype=np.uint8)
    # The blocks are the same on any number of threads, and so are the results.
    starts = range(0, size, stride)
    for refusals, cautions in threads.in_order(fill, starts) if long else map(fill, starts):
        faults += refusals
        outcome.cautions += cautions
    for fault in faults:
        outcome.values[fault.rows] = math.nan if numeric else None
    if asking and not all(column.trusted for column in columns):
        outcome.cautions[:0] = _implausible(function, columns, flat, outcome, asking)
    return outcome


def _implausible(
    function: Function, columns: Sequence[Column], flat: list[Any], outcome: Outcome, asking: Asking
) -> list[Remark]:
    """The cautions for arguments that look typed in another unit, on the rows that were answered."""
    book = _notebook(outcome.values.size, asking, [])
    for fault in outcome.faults:
        book.rows[fault.rows] = False
    with writing_in(book):
        for argument, column, values in zip(function.arguments, columns, flat, strict=True):
            if not column.trusted and isinstance(argument.kind, Quantity):
                argument.kind.caution_if_implausible(argument.name, values)
    return book.cautions


def _notebook(count: int, asking: Asking, steps: list[Step]) -> Notebook:
    return Notebook(np.ones(count, dtype=bool), asking is Asking.STEPS, asking is Asking.FIRST_CAUTIONS, steps)


def _on_rows(function: Function, flat: list[Any], rows: slice | Ints) -> list[Any]:
    pairs = zip(flat, function.arguments, strict=True)
    return [each if isinstance(argument.kind, Table) else each[rows] for each, argument in pairs]


def _among(rows: slice | Ints, remark: Remark) -> Remark:
    return remark._replace(rows=remark.rows + rows.start) if isinstance(rows, slice) else remark.among(rows)


def _run_body(function: Function, given: list[Any], book: Notebook | None) -> Any:
    if book is None:
        return _checked(function, function.body(*given))
    with writing_in(book):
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
    if not all_within(result, least, greatest):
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

    def refusal(template: str, code: CellError = CellError.VALUE, /, **facts: str) -> HeatError:
        sized = [(each.name, column.shape) for each, column in zip(function.arguments, columns, strict=True)]
        sizes = ", ".join(tr("{name} is {size}", name=name, size=_by(shape)) for name, shape in sized if shape)
        return HeatError(tr(template, sizes=sizes, **facts), code)

    try:
        shape = np.broadcast_shapes(*shapes)
    except ValueError:
        raise refusal(N_("The ranges do not fit together: {sizes}. Sizes must match, or be 1.")) from None
    if function.spills and math.prod(shape) != 1:
        raise refusal(N_("{name} gives one table, so it takes single values, but {sizes}."), name=function.name)
    if math.prod(shape) > most:
        too_many = N_("The result would be {shape}, but the limit is {most} values: {sizes}.")
        raise refusal(too_many, CellError.NUM, shape=_by(shape), most=grouped(most))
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
