"""Columns of numbers written as text, with either decimal mark."""

import contextlib
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Array
from heatsheet.catalog.measures import measured_amount
from heatsheet.catalog.refusals import ERRORS_BY_TEXT, CellError
from heatsheet.catalog.text import AmbiguousNumber, parse_number, spells_infinity, split_measure, tidy_number

OTHER_MARK = {".": ",", ",": "."}
_ROWS_AT_ONCE = 2_000
_PLAIN_LETTERS = {mark: str.maketrans("", "", f"0123456789eE+- \n{mark}") for mark in OTHER_MARK}
_ERRORS = ERRORS_BY_TEXT | {
    "#N/D": CellError.NA,
    "#NÚM!": CellError.NUM,
    "#VALOR!": CellError.VALUE,
    "#NOME?": CellError.NAME,
}


def decimal_marks(cells: Iterable[Any]) -> set[str]:
    """The marks that the cells prove: 0,5 and 1.234.567 prove a comma, and 1,234 proves nothing."""
    texts = [cell for cell in cells if type(cell) is str]
    joined = "\n".join(texts)
    possible = sum(mark in joined for mark in OTHER_MARK)
    marks: set[str] = set()
    for text in texts:
        if len(marks) >= possible:
            break
        if (written := re.findall("[.,]", amount(text))) and is_number(amount(text), ambiguous=False):
            marks.add(OTHER_MARK[written[-1]] if written.count(written[-1]) > 1 else written[-1])
    return marks


def amount(text: str) -> str:
    """The text without its unit, if it has one."""
    return text if text[-1:].isdigit() and " " not in text else (split_measure(text) or (text,))[0]


def is_number(text: str, ambiguous: bool = True) -> bool:
    try:
        parse_number(text)
    except ValueError as error:
        return ambiguous and isinstance(error, AmbiguousNumber)
    return True


def read_numbers(cells: Array, mark: str | None) -> Array:
    """Floats, with anything else left for the cell layer to refuse. AmbiguousNumber if `mark` is needed."""
    blocks = (cells[start : start + _ROWS_AT_ONCE].tolist() for start in range(0, cells.size, _ROWS_AT_ONCE))
    return np.concatenate([np.empty(0), *(_read_block(block, mark) for block in blocks)])


def _read_block(cells: list[Any], mark: str | None) -> Array:
    with contextlib.suppress(TypeError, ValueError):
        joined = "\n".join(cells)
        if not joined.translate(_PLAIN_LETTERS[mark or "."]) and (mark or "." not in joined):
            plain = [cell.replace(",", ".") for cell in cells] if mark == "," else cells
            return np.fromiter(map(float, plain), float, len(cells))
    values = [read_cell(cell, mark) for cell in cells]
    return np.array(values, dtype=float if set(map(type, values)) == {float} else object)


def read_cell(cell: Any, mark: str | None) -> Any:
    if type(cell) is not str or spells_infinity(cell):
        return cell
    try:
        return parse_number(cell)
    except AmbiguousNumber:
        if mark is None:
            raise
        return float(tidy_number(cell).replace(OTHER_MARK[mark], "").replace(",", "."))
    except ValueError:
        if (measure := split_measure(cell)) and is_number(measure[0]) and not is_number(measure[0], ambiguous=False):
            with contextlib.suppress(AmbiguousNumber):
                return f"{measured_amount(*measure):.9f} {measure[1]}"
            return f"{read_cell(measure[0], mark):.9f} {measure[1]}"
        if cell.startswith(("'-", "'+")):
            return read_cell(cell[1:], mark)
        return _ERRORS.get(cell.strip(), cell)
