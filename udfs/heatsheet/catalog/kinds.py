"""The kinds of argument. Each reads one cell value, or refuses it by name."""

import math
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from numbers import Real
from typing import Any, ClassVar, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, object_groups, unrepeated
from heatsheet.catalog.language import ENGLISH, N_, current_language, show, tr
from heatsheet.catalog.magnitudes import BY_UNIT, Magnitudes
from heatsheet.catalog.measures import measured_amount
from heatsheet.catalog.refusals import CellError, HeatError, na_error, num_error, value_error
from heatsheet.catalog.text import (
    AmbiguousNumber,
    compact,
    fold,
    nearest_name,
    offer,
    parse_number,
    spells_infinity,
    split_measure,
)
from heatsheet.catalog.units import conversion, wanted_unit
from heatsheet.catalog.working import caution

LEFT_OUT = -1
"""The code of an optional choice that was left out. A number that was left out is NaN."""


def is_blank(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def between(low: float, high: float, above_low: bool = False) -> str:
    if high == math.inf:
        return tr("above {low}", low=low) if above_low else tr("{low} or more", low=low)
    if above_low:
        return tr("above {low} and at most {high}", low=low, high=high)
    return tr("from {low} to {high}", low=low, high=high)


def must_be(name: str, value: object, allowed: str) -> str:
    return tr("{name} is {value}, but it must be {allowed}.", name=name, value=show(value), allowed=allowed)


def blank(name: str, allowed: str) -> HeatError:
    return na_error("{name} is blank, but it must be {allowed}.", name=name, allowed=tr(allowed))


def passed_on(name: str, error: CellError) -> HeatError:
    return HeatError(tr("{name} is the error {error}, which is passed on.", name=name, error=str(error)), error)


def _two_readings(name: str, value: object, ambiguous: AmbiguousNumber) -> HeatError:
    facts = {"name": name, "value": show(value), "readings": ambiguous.readings, "advice": ambiguous.advice}
    return value_error("{name} is the text {value}, which could be {readings}. {advice}", **facts)


class Plausible(NamedTuple):
    """A value at or beyond either end is allowed, but looks typed in another unit."""

    caution: str
    """What a cell then says. It has the fields `name` and `value`."""
    low: float = -math.inf
    high: float = math.inf

    def excludes(self, values: Any, may_be_infinite: bool = True) -> Any:
        """For a float, or for each of an array."""
        too_high = values >= self.high
        if may_be_infinite:
            too_high &= values < math.inf
        return too_high if self.low == -math.inf else too_high | (values <= self.low)


class WithUnit:
    """A pint quantity, kept from NumPy, which would strip its unit."""

    def __init__(self, quantity: Any) -> None:
        self.quantity = quantity

    def __str__(self) -> str:
        return f"{self.quantity}"

    def in_unit(self, name: str, unit: str) -> Any:
        try:
            return self.quantity.m_as(_PINT_NAMES.get(unit, unit.replace("·", "*")))
        except TypeError:
            raise HeatError(must_be(name, str(self.quantity.units), wanted_unit(unit))) from None


_PINT_NAMES = {"": "dimensionless", "°C": "degC", "K": "delta_degC", "°": "degree", "Ω": "ohm"}


@dataclass(frozen=True, eq=False)
class Quantity:
    """A number with a unit and a domain, and the sizes that it has in practice.

    Those sizes and the US unit follow from the unit (see `magnitudes.py`), unless `usual` or `plausible` narrows
    them. Only a quantity with a `plausible` of its own gives a caution in a cell.
    """

    help: str
    unit: str = ""
    low: float = -math.inf
    high: float = math.inf
    above_low: bool = False
    whole: bool = False
    may_be_infinite: bool = False
    may_be_blank: bool = False
    usual: tuple[float, float] | None = None
    plausible: Plausible | None = None

    dtype: ClassVar[Any] = np.float64
    left_out: ClassVar[Any] = math.nan

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The least and the greatest float allowed."""
        least = math.nextafter(self.low, math.inf) if self.above_low else self.low
        greatest = self.high if self.may_be_infinite else min(self.high, sys.float_info.max)
        return max(least, -sys.float_info.max), greatest

    @cached_property
    def magnitudes(self) -> Magnitudes:
        """Those of its unit, narrowed by what it says of itself.

        `usual` lies within `limits`. It is above 0, but for a temperature; a quantity that may be negative has the
        same sizes with either sign.
        """
        of_unit = BY_UNIT.get(self.unit, Magnitudes())
        plausible = (self.plausible.low, self.plausible.high) if self.plausible else of_unit.plausible
        low, high = self.usual or of_unit.usual
        if self.plausible:
            low, high = max(low, self.plausible.low), min(high, self.plausible.high)
        least, greatest = self.limits
        usual = (max(low, least), min(high, greatest))
        return Magnitudes(usual, of_unit.us_unit, plausible, min(of_unit.absurd, self.high))

    def trusts(self, low: float, high: float) -> bool:
        """Whether it is sure that no value from `low` to `high` looks typed in another unit."""
        return self.plausible is None or (self.plausible.low < low and high < self.plausible.high)

    def caution_if_implausible(self, name: str, values: Floats) -> None:
        """`values` has one element for every row of a body."""
        if self.plausible:
            is_implausible = self.plausible.excludes(unrepeated(values), self.may_be_infinite)
            caution(is_implausible, self.plausible.caution, name=name, value=values)

    @property
    def allowed(self) -> str:
        if self.low == -math.inf:
            return tr("a finite number")
        span = between(float(self.low), float(self.high), self.above_low)
        span = tr("a whole number {span}", span=span) if self.whole else span
        return tr('{span}, or "inf"', span=span) if self.may_be_infinite else span

    def read(self, name: str, value: object) -> Any:
        number = value if type(value) is float else self._as_number(name, value)
        least, greatest = self.limits
        if least <= number <= greatest and (not self.whole or number.is_integer()):
            return number
        if math.isnan(number) and self.may_be_blank:
            return number
        raise HeatError(self.outside(name, number), CellError.NA if math.isnan(number) else CellError.NUM)

    def outside(self, name: str, number: float) -> str:
        if math.isnan(number):
            return tr("{name} is missing (NaN), but it must be {allowed}.", name=name, allowed=self.allowed)
        overflowed = number == math.inf == self.high and self.low > -math.inf
        allowed = tr("finite and {allowed}", allowed=self.allowed) if overflowed else self.allowed
        nearest = float(np.clip(np.round(number) if self.whole else number, self.low, self.high))
        return tr(
            "{name} is {value}, but it must be {allowed}.", name=name, value=number, allowed=allowed, nearest=nearest
        )

    def _as_number(self, name: str, value: object) -> float:
        try:
            if isinstance(value, str) and (self.may_be_infinite or not spells_infinity(value)):
                return self._from_text(name, value)
            if isinstance(value, WithUnit):
                return float(value.in_unit(name, self.unit))
            if isinstance(value, Real | Decimal) and not isinstance(value, bool | np.timedelta64):
                return float(value)
        except AmbiguousNumber as ambiguous:
            raise _two_readings(name, value, ambiguous) from None
        except OverflowError:
            raise num_error("{name} is too large to hold as a number.", name=name) from None
        except HeatError:
            raise
        except ValueError:
            pass
        wanted = tr("a finite number") if self.low == -math.inf else tr("a number: {allowed}", allowed=self.allowed)
        raise HeatError(must_be(name, value, wanted))

    def _from_text(self, name: str, text: str) -> float:
        measure = split_measure(text)
        if not measure:
            return parse_number(text)
        amount, unit = measure
        convert = conversion(unit, self.unit)
        if not convert:
            raise HeatError(must_be(name, text, wanted_unit(self.unit)))
        absurd = self.magnitudes.absurd
        if self.plausible:
            # Ten times the plausible is absurd, but a size in round hundreds may well be a tank's, in mm.
            absurd = min(absurd, self.plausible.high * (100 if amount.endswith("00") else 10))
        return convert.of(measured_amount(amount, unit, {self.unit: absurd}))


@dataclass(frozen=True, eq=False)
class NumberOrText(Quantity):
    """A quantity, or else a text of which `parse(name, text)` makes something. See `split_texts`."""

    parse: Callable[[str, str], Any] = lambda name, text: None
    or_else: str = ""

    dtype: ClassVar[Any] = object

    def read(self, name: str, value: object) -> Any:
        try:
            if isinstance(value, str) and (parsed := self.parse(name, value)) is not None:
                return parsed
        except AmbiguousNumber as ambiguous:
            raise _two_readings(name, value, ambiguous) from None
        return super().read(name, value)


def split_texts(column: Array) -> tuple[Floats, list[tuple[Any, Ints]]]:
    """The numbers of such an argument, with NaN for the rest; and each thing parsed from text, with its rows."""
    if column.dtype != object:
        return column.copy(), []
    plain = np.fromiter((isinstance(each, float) for each in column), bool, column.size)
    others = np.flatnonzero(~plain)
    parsed = [(each, others[rows]) for each, rows in object_groups(column[others])] if others.size else []
    return np.where(plain, column, math.nan).astype(float), parsed


@dataclass(frozen=True, eq=False)
class Choice:
    """One of a few names, each with its aliases. The body gets its position in `options`.

    Name the positions with plain integers: NumPy compares an array with an IntEnum several times more slowly.
    """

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
        return {compact(spelling): code for spelling, code in self.spellings.items()}

    @property
    def allowed(self) -> str:
        *others, last = map(self.spoken, range(len(self.options)))
        return tr("{others} or {last}", others=", ".join(others), last=last)

    def spoken(self, code: int) -> str:
        """An option's name in the reader's language, if that is one of its aliases."""
        option = list(self.options)[code]
        return tr(option) if self._codes.get(compact(tr(option))) == code else option

    def read(self, name: str, value: object) -> int:
        hint = ""
        if isinstance(value, str):
            code = self.spellings.get(value)
            if code is not None or (code := self._codes.get(compact(value))) is not None:
                return code
            if nearest := nearest_name(value, self.spellings, 0.55):
                # In English, a slip in a Portuguese word is still mended in Portuguese.
                hint = offer(
                    nearest
                    if current_language() == ENGLISH and nearest_name(value, [nearest], 0.8)
                    else self.spoken(self.spellings[nearest])
                )
        raise HeatError(must_be(name, value, self.allowed) + hint)


_TRUTHS = {"true": True, "verdadeiro": True, "1": True, "false": False, "falso": False, "0": False}


@dataclass(frozen=True, eq=False)
class Flag:
    """TRUE or FALSE."""

    help: str

    dtype: ClassVar[Any] = np.bool_
    left_out: ClassVar[Any] = False
    allowed: ClassVar[str] = N_("TRUE or FALSE")

    def read(self, name: str, value: object) -> bool:
        if isinstance(value, str) and fold(value) in _TRUTHS and "-" not in value:
            return _TRUTHS[fold(value)]
        if isinstance(value, Real | np.bool_) and value in (0, 1):
            return bool(value)
        raise HeatError(must_be(name, value, tr(self.allowed)))


@dataclass(frozen=True, eq=False)
class Text:
    """Text that `parse(name, text)` turns into an element of `dtype`, once for each distinct text."""

    help: str
    allowed: str = N_("text")
    parse: Callable[[str, str], Any] = lambda name, text: text
    dtype: Any = object
    left_out: Any = None
    takes_numbers: bool = False

    def read(self, name: str, value: object) -> Any:
        if self.takes_numbers and isinstance(value, Real) and not isinstance(value, bool):
            value = f"{float(value):.6f}".rstrip("0").rstrip(".")
        if not isinstance(value, str):
            raise HeatError(must_be(name, value, tr(self.allowed)))
        return self.parse(name, value)


Rows = list[list[Any]]


@dataclass(frozen=True, eq=False)
class Table:
    """A range read whole. `parse(name, rows)` gives the one object that the body gets."""

    help: str
    allowed: str
    parse: Callable[[str, Rows], Any]
    quantity_at: Callable[[Rows, int, int], tuple[Quantity, str] | None] = lambda rows, row, column: None
    """Of the entry at a row and a column, counted from 0: its quantity, and the unit of a bare number there."""


@dataclass(frozen=True, eq=False)
class Verbatim:
    """Whatever the caller gave, unread: the arguments that HEAT_WHY hands on."""

    help: str
    allowed: ClassVar[str] = N_("any value")


def read_entry(kind: Quantity | Text, name: str, value: object) -> Any:
    """One required entry of a table."""
    if isinstance(value, CellError):
        raise passed_on(name, value)
    if is_blank(value):
        raise blank(name, kind.allowed)
    return kind.read(name, value)


ElementKind = Quantity | Choice | Flag | Text
Kind = ElementKind | Table | Verbatim
