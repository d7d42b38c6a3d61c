"""Cell values as they cross COM."""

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
