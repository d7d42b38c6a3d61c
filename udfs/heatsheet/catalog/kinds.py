"""The kinds of argument. Each reads one cell value, or refuses it by name."""

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any, ClassVar

import numpy as np

from heatsheet.catalog.refusals import CellError, HeatError, show
from heatsheet.catalog.text import AmbiguousNumber, fold, parse_number, spells_infinity, suggestion

LEFT_OUT = -1
"""The code of an optional choice that was left out. A number that was left out is NaN."""


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def passed_on(name: str, error: CellError) -> HeatError:
    return HeatError(f"{name} is the error {error}, which is passed on.", error)


@dataclass(frozen=True, eq=False)
class Quantity:
    """A number with a unit and a domain."""

    help: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    whole: bool = False
    may_be_infinite: bool = False
    may_be_blank: bool = False

    dtype: ClassVar[Any] = np.float64
    left_out: ClassVar[Any] = math.nan

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest float allowed."""
        least = math.nextafter(self.low, math.inf) if self.above_low else self.low
        greatest = self.high if self.may_be_infinite else min(self.high, sys.float_info.max)
        return max(least, -sys.float_info.max), greatest

    @property
    def allowed(self) -> str:
        low, high = f"{self.low:g}", f"{self.high:g}"
        if self.low == -math.inf:
            return "a finite number"
        if self.high == math.inf:
            span = f"above {low}" if self.above_low else f"{low} or more"
        else:
            span = f"above {low} and at most {high}" if self.above_low else f"from {low} to {high}"
        return ("a whole number " if self.whole else "") + span + (', or "inf"' * self.may_be_infinite)

    def read(self, name: str, value: object) -> float:
        number = value if type(value) is float else self._as_number(name, value)
        least, greatest = self.limits
        if least <= number <= greatest and (not self.whole or number.is_integer()):
            return number
        if math.isnan(number) and self.may_be_blank:
            return number
        raise HeatError(self.outside(name, number), CellError.NA if math.isnan(number) else CellError.NUM)

    def outside(self, name: str, number: float) -> str:
        if math.isnan(number):
            return f"{name} is missing (NaN), but it must be {self.allowed}."
        finite = "finite and " * (number == math.inf and self.high == math.inf and self.low > -math.inf)
        return f"{name} is {show(number)}, but it must be {finite}{self.allowed}."

    def _as_number(self, name: str, value: object) -> float:
        try:
            if isinstance(value, str) and (self.may_be_infinite or not spells_infinity(value)):
                return parse_number(value)
            if isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64):
                return float(value)
        except AmbiguousNumber as ambiguous:
            sentence = f"{name} is the text {show(value)}, which could be {ambiguous.readings}. Enter it as a number."
            raise HeatError(sentence) from None
        except OverflowError:
            raise HeatError(f"{name} is too large to hold as a number.", CellError.NUM) from None
        except ValueError:
            pass
        wanted = "a finite number" if self.low == -math.inf else f"a number: {self.allowed}"
        raise HeatError(f"{name} is {show(value)}, but it must be {wanted}.")


@dataclass(frozen=True, eq=False)
class Choice:
    """One of a few names, each with its aliases. The body gets its position in `options`."""

    help: str
    options: Mapping[str, tuple[str, ...]]

    dtype: ClassVar[Any] = np.int8
    left_out: ClassVar[Any] = LEFT_OUT

    @cached_property
    def spellings(self) -> dict[str, int]:
        return {
            spelling: code
            for code, (option, aliases) in enumerate(self.options.items())
            for spelling in (option, *aliases)
        }

    @cached_property
    def _codes(self) -> dict[str, int]:
        return {fold(spelling): code for spelling, code in self.spellings.items()}

    @property
    def allowed(self) -> str:
        *others, last = self.options
        return f"{', '.join(others)} or {last}"

    def read(self, name: str, value: object) -> int:
        hint = ""
        if isinstance(value, str):
            code = self.spellings.get(value)
            if code is not None or (code := self._codes.get(fold(value))) is not None:
                return code
            hint = suggestion(value, self.spellings)
        raise HeatError(f"{name} is {show(value)}, but it must be {self.allowed}.{hint}")


_TRUTHS = {"true": True, "verdadeiro": True, "1": True, "false": False, "falso": False, "0": False}


@dataclass(frozen=True, eq=False)
class Flag:
    """TRUE or FALSE."""

    help: str

    dtype: ClassVar[Any] = np.bool_
    left_out: ClassVar[Any] = False
    allowed: ClassVar[str] = "TRUE or FALSE"

    def read(self, name: str, value: object) -> bool:
        if isinstance(value, str) and fold(value) in _TRUTHS and "-" not in value:
            return _TRUTHS[fold(value)]
        if isinstance(value, Real | np.bool_) and value in (0, 1):
            return bool(value)
        raise HeatError(f"{name} is {show(value)}, but it must be {self.allowed}.")


@dataclass(frozen=True, eq=False)
class Text:
    """Text that `parse(name, text)` turns into an element of `dtype`, once for each distinct text."""

    help: str
    allowed: str = "text"
    parse: Callable[[str, str], Any] = lambda name, text: text
    dtype: Any = object
    left_out: Any = None

    def read(self, name: str, value: object) -> Any:
        if not isinstance(value, str):
            raise HeatError(f"{name} is {show(value)}, but it must be {self.allowed}.")
        return self.parse(name, value)


Rows = list[list[Any]]


@dataclass(frozen=True, eq=False)
class Table:
    """A range read whole. `parse(name, rows)` gives the one object that the body gets."""

    help: str
    allowed: str
    parse: Callable[[str, Rows], Any]


@dataclass(frozen=True, eq=False)
class Verbatim:
    """Whatever the caller gave, unread: the arguments that HEAT_WHY hands on."""

    help: str
    allowed: ClassVar[str] = "any value"


def read_entry(kind: Quantity | Text, name: str, value: object) -> Any:
    """One required entry of a table."""
    if isinstance(value, CellError):
        raise passed_on(name, value)
    if is_blank(value):
        raise HeatError(f"{name} is blank, but it must be {kind.allowed}.", CellError.NA)
    return kind.read(name, value)


ElementKind = Quantity | Choice | Flag | Text
Kind = ElementKind | Table | Verbatim
