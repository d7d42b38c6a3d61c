"""What is declared of a built-in function, and how a call of it is read and answered."""

import inspect
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain, repeat
from operator import call
from types import NoneType
from typing import Any, NamedTuple

import formualizer
import numpy as np

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins import coercion
from heatsheet.batch.workbook.builtins.coercion import Failure, only
from heatsheet.batch.workbook.builtins.serials import date_system
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, cell_name

Reader = Callable[[Any], Any]
"""Turns a cell value, or rows of them, into the argument that a function computes with."""
_SINGLE: dict[str, Reader] = {
    "number": coercion.number,
    "strict": coercion.strict_number,
    "whole": lambda cell: math.trunc(coercion.number(cell)),
    "text": coercion.text,
    "truth": coercion.truth,
    "value": coercion.value,
    "any": lambda cell: cell,
}
_DOMAINS: dict[str, Callable[[float], bool]] = {
    ">0": lambda x: x > 0,
    "≥0": lambda x: x >= 0,
    "(0,1)": lambda p: 0 < p < 1,
    "[0,1)": lambda p: 0 <= p < 1,
    "(0,1]": lambda p: 0 < p <= 1,
    "[0,1]": lambda p: 0 <= p <= 1,
}
_WORD = re.compile(r"([a-z]+)([^?= ]*)([?=]?)")
_NO_NUMBERS = frozenset({bool, str, NoneType, CellError})


class Piece(NamedTuple):
    """Part of a translated formula."""

    text: str
    may_be_array: bool = False
    is_reference: bool = False
    area: Area | None = None
    sheet: str | None = None
    cut: str = ""
    """The axis, "rows" or "columns", if it rests on a whole column or row that was cut one past the used range."""
    is_checked: bool = False
    """Whether it is the result of a callback."""
    parts: tuple["Piece", ...] = ()
    """The same cells on each of several sheets."""


class Word(NamedTuple):
    """What `Builtin.kinds` says of one argument."""

    kind: str
    domain: str
    optional: str


@dataclass(frozen=True)
class Builtin:
    """`kinds` has a word for each argument, and "…" before those that repeat.

    The kinds of `_SINGLE` are mapped over an array. "array" is taken whole, and so is "sample", which keeps
    only its numbers. "range" is an array in place of which an error is the result, "typed" is an array or else
    the bare value that was typed in, and "reference" goes to the engine as it is.

    A kind may be followed by one of `_DOMAINS`, outside which the result is #NUM!. After that, "?" makes it optional
    and a blank if skipped, and "=" optional and at its default if skipped.

    `compute` answers, or gives NotImplemented to leave that to the engine. Where `direct` holds of the
    arguments as written, the engine evaluates the call with no help.
    """

    kinds: str
    compute: Callable[..., Any] = lambda *arguments: NotImplemented
    direct: Callable[[Sequence[Piece]], bool] = lambda pieces: False
    gives_array: bool = False
    counts_blanks: bool = False
    is_count: bool = False
    """Whether each empty row of a whole column adds as much as the one before."""

    @cached_property
    def _words(self) -> tuple[list[Word], list[Word]]:
        fixed, _, repeated = self.kinds.partition("…")
        return list(map(Word._make, _WORD.findall(fixed))), list(map(Word._make, _WORD.findall(repeated)))

    def takes(self, count: int) -> bool:
        fixed, repeated = self._words
        if count > len(fixed):
            return bool(repeated) and (count - len(fixed)) % len(repeated) == 0
        return all(each.optional for each in fixed[count:])

    def word(self, place: int) -> Word:
        fixed, repeated = self._words
        return fixed[place] if place < len(fixed) else repeated[(place - len(fixed)) % len(repeated)]

    def is_single(self, place: int) -> bool:
        return self.word(place).kind in _SINGLE

    def default(self, place: int) -> Any:
        """That of `compute`, or else None."""
        declared = list(inspect.signature(self.compute).parameters.values())[place : place + 1]
        return next((each.default for each in declared if each.default is not each.empty), None)


def always(pieces: Sequence[Piece]) -> bool:
    return True


def where(holds: Callable[..., object], form: str) -> Callable[..., Any]:
    """Leaves the call to the engine, in the form in which that is right."""

    def check(*arguments: Any) -> Any:
        only(holds(*arguments), form)
        return NotImplemented

    return check


def flat(rows: Rows) -> list[Any]:
    return list(chain.from_iterable(rows))


def shape(rows: Rows) -> tuple[int, int]:
    return len(rows), len(rows[0])


def transposed(rows: Rows) -> Rows:
    return list(map(list, zip(*rows, strict=True)))


def numbers(rows: Rows) -> list[float]:
    """The numbers of a range. An error in it is the result."""
    return [cell for cell in flat(rows) if type(coercion.value(cell)) is float]


def matrix(rows: Rows) -> Floats:
    coercion.need(len(numbers(rows)) == len(flat(rows)), CellError.VALUE)
    return np.array(rows)


class Site:
    """A call of a built-in that goes through a callback, as it is written."""

    def __init__(self, name: str, builtin: Builtin, pieces: Sequence[Piece]) -> None:
        self.name = name
        self._builtin = builtin
        self._pieces = pieces
        words = list(map(builtin.word, range(len(pieces))))
        self._readers = [self._reader(at, word) for at, word in enumerate(words)]
        self._domains = [(at, _DOMAINS[word.domain]) for at, word in enumerate(words) if word.domain]

    def answer(self, given: Sequence[Any]) -> Any:
        """A cell value or rows of them, for arguments that are the same. Raises Unevaluable."""
        if list not in map(type, given):
            return self._one(given)
        result = self._mapped(given)
        cut_ones = {at: each for at, each in enumerate(given) if self._pieces[at].cut}
        if self._builtin.counts_blanks and cut_ones:
            first = min(cut_ones)
            by_rows = self._pieces[first].cut == "rows"
            shorter = list(given)
            for at, rows in cut_ones.items():
                if type(rows) is list:
                    shorter[at] = rows[:-1] if by_rows else [row[:-1] for row in rows]
            without = self._mapped(shorter)
            if self._builtin.is_count and type(result) is type(without) is float:
                height, width = shape(values.as_rows(given[first]))
                return result + (result - without) * (LAST_ROW - height if by_rows else LAST_COLUMN - width)
            only(result == without, "where the empty cells of a whole column or row do not count")
        return result

    def _reader(self, place: int, word: Word) -> Reader:
        piece = self._pieces[place]
        read = _SINGLE.get(word.kind) or partial(_read_whole, word.kind, piece)
        if piece.text:
            return read
        if word.optional == "=":
            default = self._builtin.default(place)
            return lambda _: default
        if word.kind in ("strict", "array", "range") and not word.optional:
            return lambda _: only(False, "with no argument skipped")
        return lambda _: read(None)

    def _mapped(self, given: Sequence[Any]) -> Any:
        arrays = {at: each for at, each in enumerate(given) if type(each) is list and self._builtin.is_single(at)}
        if not arrays:
            return self._one(given)
        height, width = map(max, zip(*map(shape, arrays.values()), strict=True))
        only(height * width <= MOST_ARRAY_CELLS, f"up to {MOST_ARRAY_CELLS:,} results")
        columns = [
            flat(values.stretch(each, height, width)) if at in arrays else repeat(each) for at, each in enumerate(given)
        ]
        results = [each[0][0] if type(each) is list else each for each in map(self._one, zip(*columns, strict=False))]
        return [results[start : start + width] for start in range(0, len(results), width)]

    def _one(self, given: Sequence[Any]) -> Any:
        try:
            arguments = list(map(call, self._readers, given))
            for at, holds in self._domains:
                coercion.need(holds(arguments[at]))
            result = self._builtin.compute(*arguments)
            return by_engine(self.name, arguments) if result is NotImplemented else _as_cells(result)
        except Failure as failure:
            return failure.error
        except ZeroDivisionError:
            return CellError.DIV0
        except (ValueError, ArithmeticError):
            return CellError.NUM


def _read_whole(kind: str, piece: Piece, cell: Any) -> Any:
    is_typed_in = type(cell) is not list and not piece.is_reference
    if kind == "sample":
        return [coercion.number(cell)] if is_typed_in else numbers(values.as_rows(cell))
    if kind == "typed" and is_typed_in:
        return cell
    if kind == "range" and piece.area is None:
        coercion.value(cell)
    return values.as_rows(cell)


def _as_cells(result: Any) -> Any:
    if type(result) in _NO_NUMBERS:
        return result
    if isinstance(result, (np.ndarray, np.generic)):
        return _as_cells(result.tolist())
    if type(result) is list:
        return [list(map(_as_cells, row)) for row in result] if result and result[0] else CellError.CALC
    return float(result) + 0.0 if math.isfinite(result) else CellError.NUM


@cache
def _scratch(system: str) -> formualizer.Workbook:
    book = formualizer.Workbook(config=values.configuration(system))
    book.set_temporal_egress("serial")
    book.add_sheet("S")
    return book


def by_engine(name: str, arguments: list[Any]) -> Any:
    """In a workbook of its own, since a callback may not touch the one that called it."""
    book = _scratch(date_system.get())
    for column, argument in enumerate(arguments, 1):
        book.set_value("S", 1, column, argument)
    cells = ",".join(cell_name(1, column) for column in range(1, len(arguments) + 1))
    book.set_formula("S", 2, 1, f"={name}({cells})")
    return values.decode(book.evaluate_cell("S", 2, 1))
