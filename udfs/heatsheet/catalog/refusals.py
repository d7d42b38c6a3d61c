"""Refusals: an error value for the cell, and a sentence for the person."""

from collections.abc import Mapping
from enum import Enum
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Mask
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


class Remark:
    """Some rows of a body's run, with a sentence for each."""

    def __init__(self, rows: Mask, template: str, values: Mapping[str, Any]) -> None:
        self.rows = rows
        self._template = template
        self._values = {name: value[rows] if isinstance(value, np.ndarray) else value for name, value in values.items()}

    def sentence(self, nth: int) -> str:
        """The sentence for the nth of those rows."""
        return tr(
            self._template,
            **{name: each[nth] if isinstance(each, np.ndarray) else each for name, each in self._values.items()},
        )


class RowsRefused(Exception):
    """Raised by `require`. The evaluator notes these rows and runs the body again without them."""

    def __init__(self, remark: Remark, code: CellError) -> None:
        self.remark = remark
        self.code = code


def require(ok: Mask, template: str, code: CellError = CellError.NUM, /, **values: Any) -> None:
    """Refuse the rows where `ok` is false. Code after this call sees good rows only.

    `ok`, and each array in `values`, has one element for every row that the body was given.
    """
    if np.count_nonzero(ok) < ok.size:
        raise RowsRefused(Remark(~ok, template, values), code)


class HeatWarning(UserWarning):
    """A call from Python was answered, but deserves a second look."""
