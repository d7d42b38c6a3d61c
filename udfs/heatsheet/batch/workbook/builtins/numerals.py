"""Other ways to write a number: Roman, other bases, and complex."""

import cmath
import math
import operator
import re
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins.coercion import need, number, text
from heatsheet.batch.workbook.builtins.forms import Builtin, flat
from heatsheet.catalog.refusals import CellError

VALUE = CellError.VALUE
_LETTERS = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1}
_REAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"[+-]?{_REAL}|(?:[+-]?{_REAL}(?=[+-]))?[+-]?(?:{_REAL})?[ij]")


@cache
def _roman_pieces(form: int) -> list[tuple[int, str]]:
    """Each higher form lets a letter one step smaller be subtracted."""
    letters, pieces = list(_LETTERS), {size: letter for letter, size in _LETTERS.items()}
    for at, letter in enumerate(letters):
        classic = at + 2 - at % 2
        for smaller in letters[classic : classic + form + 1]:
            pieces.setdefault(_LETTERS[letter] - _LETTERS[smaller], smaller + letter)
    return sorted(pieces.items(), reverse=True)


def _roman(x: float, form: Any = None) -> str:
    form = (0 if form else 4) if type(form) is bool else int(number(form))
    need(0 <= x < 4000 and 0 <= form <= 4, VALUE)
    left, numeral = int(x), ""
    for size, letters in _roman_pieces(form):
        count, left = divmod(left, size)
        numeral += letters * count
    return numeral


def _arabic(numeral: str) -> int:
    letters = numeral.strip().upper().removeprefix("-")
    need(len(letters) <= 255 and set(letters) <= set(_LETTERS), VALUE)
    total = largest = 0
    for size in map(_LETTERS.__getitem__, reversed(letters)):
        total, largest = total + (size if size >= largest else -size), max(largest, size)
    return -total if numeral.strip().startswith("-") else total


def _in_base(x: float, radix: int, length: int = 0) -> str:
    need(0 <= x <= 2**53 and 2 <= radix <= 36 and 0 <= length <= 255)
    return np.base_repr(int(x), radix).zfill(length)


def _from_base(digits: str, radix: int) -> int:
    need(2 <= radix <= 36 and len(digits) <= 255 and re.fullmatch("[0-9A-Za-z]*", digits := digits.strip()))
    need(all(int(digit, 36) < radix for digit in digits))
    return int(digits or "0", radix)


def _between_bases(source: int, target: int) -> Builtin:
    """Ten digits at most, with negative numbers in two's complement."""

    def compute(cell: Any, places: float | None = None) -> Any:
        need(not isinstance(cell, bool), VALUE)
        if source == 10:
            x = int(number(cell))
        else:
            need(len(digits := text(cell)) <= 10 and " " not in digits)
            x = _from_base(digits, source)
            x -= source**10 if 2 * x >= source**10 else 0
        if target == 10:
            return x
        need(-(target**10) <= 2 * x < target**10)
        written = np.base_repr(x % target**10, target)
        need(places is None or (1 <= places < 11 and (x < 0 or len(written) <= places)))
        return written.zfill(int(places or 0))

    return Builtin("value" if target == 10 else "value strict=", compute)


def _complex_text(z: complex, unit: str = "i") -> str:
    need(unit in ("", "i", "j"), VALUE)
    need(cmath.isfinite(z))
    if not z.imag:
        return text(z.real)
    imaginary = {1.0: "", -1.0: "-"}.get(z.imag, text(z.imag)) + (unit or "i")
    return text(z.real) + ("+" if z.imag > 0 else "") + imaginary if z.real else imaginary


def _read_complex(cell: Any) -> complex:
    need(not isinstance(cell, bool), VALUE)
    need(_COMPLEX.fullmatch(written := text(cell) or "0"))
    return complex(written.replace("i", "j"))


def _of_complex(function: Callable[..., Any], kinds: str = "value") -> Builtin:
    def compute(*given: Any) -> Any:
        cells = [cell for each in given for cell in flat(values.as_rows(each))]
        units = {cell[-1] for cell in cells if type(cell) is str and cell.endswith(("i", "j"))}
        need(len(units) <= 1, VALUE)
        try:
            result = function(*map(_read_complex, cells))
        except ZeroDivisionError:
            return CellError.NUM
        return _complex_text(result, "".join(units)) if type(result) is complex else result

    return Builtin(kinds, compute)


def _polar_power(z: complex, power: complex) -> complex:
    return cmath.rect(abs(z) ** power.real, cmath.phase(z) * power.real)


_BASES = {"BIN": 2, "OCT": 8, "DEC": 10, "HEX": 16}
FORMS = {
    "ROMAN": Builtin("number value?", _roman),
    "ARABIC": Builtin("text", _arabic),
    "BASE": Builtin("number whole whole?", _in_base),
    "DECIMAL": Builtin("text whole", _from_base),
    **{f"{a}2{b}": _between_bases(_BASES[a], _BASES[b]) for a in _BASES for b in _BASES if a != b},
    "BITAND BITOR BITXOR": Builtin("number number"),
    "BITLSHIFT BITRSHIFT": Builtin(
        "number number", lambda x, shift: NotImplemented if abs(shift) <= 53 else CellError.NUM
    ),
    "COMPLEX": Builtin("strict strict text?", lambda x, y, unit="i": _complex_text(complex(x, y), unit)),
    "IMABS": _of_complex(abs),
    "IMREAL": _of_complex(lambda z: z.real),
    "IMAGINARY": _of_complex(lambda z: z.imag),
    "IMARGUMENT": _of_complex(lambda z: cmath.phase(z) if z else CellError.DIV0),
    "IMCONJUGATE": _of_complex(complex.conjugate),
    "IMSUM": _of_complex(lambda *z: sum(z), "array … array"),
    "IMPRODUCT": _of_complex(lambda *z: math.prod(z), "array … array"),
    "IMSUB": _of_complex(operator.sub, "value value"),
    "IMDIV": _of_complex(operator.truediv, "value value"),
    "IMPOWER": _of_complex(_polar_power, "value number"),
    "IMEXP IMLN IMLOG10 IMLOG2 IMSQRT IMSIN IMCOS IMTAN IMCOT IMSEC IMCSC IMSINH IMCOSH IMSECH IMCSCH": Builtin(
        "value"
    ),
}
