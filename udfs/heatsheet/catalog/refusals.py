"""Refusals: an error value for the cell, and a sentence for the person."""

import math
from collections.abc import Callable, Mapping
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Ints, Mask, Numbers
from heatsheet.catalog.language import tr


class CellError(Enum):
    """A spreadsheet's error values."""

    NULL = "#NULL!"
    DIV0 = "#DIV/0!"
    VALUE = "#VALUE!"
    REF = "#REF!"
    NAME = "#NAME?"
    NUM = "#NUM!"
    NA = "#N/A"
    GETTING_DATA = "#GETTING_DATA"
    SPILL = "#SPILL!"
    CONNECT = "#CONNECT!"
    BLOCKED = "#BLOCKED!"
    UNKNOWN = "#UNKNOWN!"
    FIELD = "#FIELD!"
    CALC = "#CALC!"

    def __str__(self) -> str:
        return self.value


ERRORS_BY_TEXT = {error.value: error for error in CellError}


class HeatError(ValueError):
    """A refusal. `index` locates the first bad element; it is None for a single value."""

    def __init__(
        self, sentence: str, code: CellError = CellError.VALUE, index: int | tuple[int, ...] | None = None
    ) -> None:
        super().__init__(sentence, code, index)
        self.sentence = sentence
        self.code = code
        self.index = index

    def __str__(self) -> str:
        return self.sentence if self.index is None else f"{self.sentence} (at index {self.index})"

    def of_every_row(self, count: int) -> "Remark":
        sentence = self.sentence
        return Remark(np.arange(count), lambda _: sentence, self.code)


def value_error(template: str, /, **facts: object) -> HeatError:
    """#VALUE!, in the reader's language: an input cannot be read."""
    return HeatError(tr(template, **facts), CellError.VALUE)


def num_error(template: str, /, **facts: object) -> HeatError:
    """#NUM!, in the reader's language: the inputs can be read, but have no answer."""
    return HeatError(tr(template, **facts), CellError.NUM)


def na_error(template: str, /, **facts: object) -> HeatError:
    """#N/A, in the reader's language: something is missing."""
    return HeatError(tr(template, **facts), CellError.NA)


class Concern(NamedTuple):
    """What a solver has to say of one case: a caution, or else a refusal. It is put into words only when it is read,
    since a kept solution serves readers of any language."""

    template: str
    facts: Mapping[str, object] = {}
    """The template's fields. A function among them is called for its words."""
    refuses: bool = False
    safe: tuple[float, float] = (math.inf, -math.inf)
    """If temperature alone decides, the °C between which it does not arise."""

    def sentence(self) -> str:
        return tr(self.template, **{name: each() if callable(each) else each for name, each in self.facts.items()})

    def arises(self, coldest: Numbers, hottest: Numbers) -> Any:
        """A bool for floats, and a mask for arrays."""
        return (coldest < self.safe[0]) | (hottest > self.safe[1])

    def error(self) -> HeatError:
        return HeatError(self.sentence(), CellError.NUM)

    @classmethod
    def of(cls, refusal: HeatError) -> "Concern":
        return cls("{reason}", {"reason": refusal.sentence}, refuses=True)


TOO_EXTREME = Concern("The inputs are too extreme for floating-point numbers.", refuses=True)


class Remark(NamedTuple):
    """What is said of a set of rows: why they are refused, or what deserves a second look."""

    rows: Ints
    """Flat positions, in order."""
    sentence: Callable[[int], str]
    """`sentence(n)` explains `rows[n]`."""
    code: CellError = CellError.NUM
    """What their cells show, if they are refused."""
    passed_on: bool = False
    """Whether the rows held an error already, which then goes before any other reason."""
    unlisted: int = 0
    """How many more rows it holds for, if only the first is listed."""

    @classmethod
    def where(cls, mask: Mask, template: str, values: Mapping[str, Any], code: CellError = CellError.NUM) -> "Remark":
        """An array in `values` has one element for every element of `mask`. A function there takes such a position.

        They are read only if a sentence is, so the body must not change them afterwards.
        """
        rows = np.flatnonzero(mask)
        return cls(rows, lambda nth: tr(template, **_fields_at(values, rows[nth])), code)

    @classmethod
    def first(cls, mask: Mask, template: str, values: Mapping[str, object]) -> "Remark":
        """The same with only the first row, which on a long column costs next to nothing and keeps no array alive."""
        row = mask.argmax()
        fields = _fields_at(values, row)
        return cls(np.array([row]), lambda _: tr(template, **fields), unlisted=int(np.count_nonzero(mask)) - 1)

    def among(self, rows: Ints) -> "Remark":
        """The same, where it was said of a run over only these rows."""
        return self._replace(rows=rows[self.rows])


def _fields_at(values: Mapping[str, object], row: np.intp) -> dict[str, object]:
    return {
        name: each[row] if isinstance(each, np.ndarray) else each(row) if callable(each) else each
        for name, each in values.items()
    }


class RowsRefused(Exception):
    """Raised by `require`. The evaluator notes these rows and runs the body again without them."""

    def __init__(self, remark: Remark) -> None:
        self.remark = remark


def require(ok: Mask, template: str, code: CellError = CellError.NUM, /, **values: Any) -> None:
    """Refuse the rows where `ok` is false. Code after this call sees good rows only.

    `ok`, and each array in `values`, has one element for every row that the body was given.
    """
    if np.count_nonzero(ok) < ok.size:
        raise RowsRefused(Remark.where(~ok, template, values, code))


class HeatWarning(UserWarning):
    """A call from Python was answered, but deserves a second look."""
