"""Cell values as they cross COM."""

import textwrap
from itertools import zip_longest

from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Quantity, Rows
from heatsheet.catalog.refusals import CellError

ERROR_NUMBERS = {
    CellError.NULL: 2000,
    CellError.DIV0: 2007,
    CellError.VALUE: 2015,
    CellError.REF: 2023,
    CellError.NAME: 2029,
    CellError.NUM: 2036,
    CellError.NA: 2042,
    CellError.GETTING_DATA: 2043,
    CellError.SPILL: 2045,
    CellError.CONNECT: 2046,
    CellError.BLOCKED: 2047,
    CellError.UNKNOWN: 2048,
    CellError.FIELD: 2049,
    CellError.CALC: 2050,
}
"""The argument of VBA's CVErr for each error."""

ERROR_BASE = 0x800A0000 - 2**32
LONGEST_IN_ARRAY = 255
OMITTED = -2147352572
_ERRORS = {ERROR_BASE + number: error for error, number in ERROR_NUMBERS.items()}


def decode(value: object) -> object:
    """A cell's number is always a float, so an integer in this range can only be an error."""
    if type(value) is int:
        if value == OMITTED:
            return None
        if 0 <= value - ERROR_BASE <= 0xFFFF:
            return _ERRORS.get(value, CellError.VALUE)
    return value


def encode(error: CellError) -> str:
    """Python cannot return an error value, so it sends the text. No other result starts with "#"."""
    return error.value


def fitted(rows: Rows, function: Function) -> Rows:
    """Excel turns an array that holds a text of over 255 characters into #VALUE!. One text alone may be longer.

    A table's long text runs on in more rows, and a sentence is cut. A boundary would be spoilt by either.
    """
    if isinstance(function.result.kind, Quantity) or len(rows) == len(rows[0]) == 1:
        return rows
    if function.spills:
        wrapped = (
            [textwrap.wrap(cell, LONGEST_IN_ARRAY) if _is_long(cell) else [cell] for cell in row] for row in rows
        )
        return [list(line) for row in wrapped for line in zip_longest(*row, fillvalue="")]
    is_prose = function.topic == "Help"
    return [
        [
            (cell[: LONGEST_IN_ARRAY - 1] + "…" if is_prose else encode(CellError.VALUE)) if _is_long(cell) else cell
            for cell in row
        ]
        for row in rows
    ]


def _is_long(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) > LONGEST_IN_ARRAY
