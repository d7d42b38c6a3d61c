"""The question mark among the arguments of HEAT_SOLVE: where it is, what it may be, and which values to try."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.arrays import Floats, Mask, Numbers
from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.kinds import Quantity, Table, must_be
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError, value_error
from heatsheet.catalog.schemas import is_note
from heatsheet.catalog.tables import entry_name
from heatsheet.catalog.text import split_measure, write_number
from heatsheet.catalog.units import CELSIUS, Conversion, conversion
from heatsheet.cells.reading import read
from heatsheet.solver.boundaries.laws import KINDS
from heatsheet.solver.boundaries.texts import read_boundary
from heatsheet.solver.boundaries.timeline import Timeline

_RANGE = r"\s*(?:(?:from|de)\s+)?(?:([^;)]+?)\s+(?:to|a|até)\s+([^;)]+?))?\s*"
_ALONE = re.compile(rf"\s*\?{_RANGE}", re.IGNORECASE)
_IN_TEXT = re.compile(rf"(?:(?<==)|(?<=: ))\s*\?{_RANGE}(?=[;)])", re.IGNORECASE)
_ANY = Quantity("")

_DECADES = np.array([0.25, 0.5, 0.75, 1, 1.33, 1.67, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 20])
_SIZES = 10 ** np.r_[-_DECADES[::-1], 0, _DECADES]
"""Multiples of the unknown's scale."""
_TEMPERATURES = np.r_[
    [-250, -200, -150, -100, -60, -30, -10, 0, 0.5, 2, 4, 7, 12, 20, 30, 45, 60, 80, 100, 130, 160, 200],
    [250, 300, 370, 450, 550, 650, 750, 900, 1100, 1400, 1800, 2500, 4000, 1e4, 1e5, 1e7],
]
"""They are closest where water freezes, and where it is densest."""
_ROOM_TEMPERATURE = 20.0
_SHARES = np.r_[1e-12, 1e-6, 1e-3, 0.01, np.linspace(0.05, 0.95, 19), 0.99, 0.999, 1 - 1e-6]
"""Of the way from one limit to the other."""
_MOST_EVENTS = 100
"""Of a schedule's rows that are tried as times: over a month of a daily shift."""
_START_OF_RANGE = 1e-3
_ABSURDLY_SMALL = 1e-7
"""Of the unknown's scale: a layer that is a few atoms thick."""
_NO_LIMIT = 1e100
"""A limit past this, or within its inverse of 0, only says "finite" or "above 0"."""


@dataclass(frozen=True)
class Unknown:
    """The number that is sought. Its values, `low` and `high` are in the unit of the answer."""

    function: Function
    place: int
    """Of its argument."""
    label: str
    kind: Quantity
    unit: str
    """Empty where its values are written into a table or a text as bare numbers."""
    to_si: Conversion
    """From such a bare number, under a heading that has a unit."""
    ends: tuple[float, float] = (-math.inf, math.inf)
    """Of the range after the question mark."""
    inside: Any = None
    """The table or the text that it is in, unless it is a whole argument."""
    entry: tuple[int, ...] | None = None
    """Its row and column in that table."""
    events: tuple[float, ...] = ()
    """If it is a time: those of the first rows of any schedule, where the result is apt to turn."""
    melting_points: tuple[float, ...] = ()
    """The sharp ones, if the result is a temperature in a transient of layers. It may rest on one."""

    @property
    def is_inside(self) -> bool:
        return self.inside is not None

    @property
    def is_time(self) -> bool:
        """Whether it is the time at which a numerical solution is read."""
        return self.unit == "s" and not self.is_inside and self.function.is_costly

    @property
    def has_range(self) -> bool:
        return math.isfinite(self.ends[0])

    @cached_property
    def low(self) -> float:
        return max(self.ends[0], self._from_si(self.kind.limits[0]))

    @cached_property
    def high(self) -> float:
        return min(self.ends[1], self._from_si(self.kind.limits[1]))

    @cached_property
    def scale(self) -> float:
        """A usual size, in SI: that in the function's example, or else a power of ten amid its quantity's.

        A cheap function needs none, since it is tried at all sizes.
        """
        examples = [] if self.is_inside else helps.example(self.function).call.args[self.place :]
        value = getattr(examples[0], "value", None) if examples else None
        if isinstance(value, int | float) and value:
            return abs(value)
        low, high = self.kind.magnitudes.usual
        return 10.0 ** round(math.log10(low * high) / 2) if low > 0 and self.function.is_costly else 1.0

    @property
    def typical(self) -> float:
        """An allowed value at which a refusal is likely to be about the other arguments."""
        value = self._from_si(_ROOM_TEMPERATURE if self.kind.unit == CELSIUS else self.scale)
        return float(np.clip(value, self.low, self.high))

    @cached_property
    def grid(self) -> Floats:
        """The first values to try, in order, over all that is allowed."""
        sizes = self._from_si(self.scale * _SIZES)
        parts = [
            self._from_si(_TEMPERATURES) if self.kind.unit == CELSIUS else np.concatenate([-sizes, [0], sizes]),
            _TEMPERATURES if self.kind is _ANY else [],
            [end for end in (self.low, self.high) if 1 / _NO_LIMIT < abs(end) < _NO_LIMIT],
            self.low + (self.high - self.low) * _SHARES if self.high - self.low < _NO_LIMIT else [],
            self.function.ranges.get(self.label, ()),
            self.events,
        ]
        values = np.unique(np.concatenate(parts))
        return values[self.allows(values)]

    def allows(self, x: Numbers) -> Numbers:
        return (x >= self.low) & (x <= self.high)

    def is_usual(self, x: Floats) -> Mask:
        """By its quantity. All of a given range is usual too, but for the very start of one that may begin at 0."""
        low, high = map(self._from_si, self.kind.magnitudes.usual)
        size = x if self.kind.unit == CELSIUS else np.abs(x)
        in_range = self.has_range & (x > self.low + _START_OF_RANGE * (self.high - self.low))
        return in_range | ((size >= low) & (size <= high))

    def is_absurd(self, x: float) -> bool:
        size = abs(x * self.to_si.scale + self.to_si.offset)
        return size > self.kind.magnitudes.absurd or 0 < size < _ABSURDLY_SMALL * self.scale

    def filled_in(self, value: Any) -> Any:
        """Its argument, with this value in place. A whole argument may have an array of them."""
        if not self.is_inside:
            return value
        text = self.inside if self.entry is None else self.inside[self.entry]
        if _ALONE.fullmatch(text):
            cell = f"{value:.17e} {self.unit}" if self.unit else value
        else:
            cell = _IN_TEXT.sub(write_number(value), text)
        if self.entry is None:
            return cell
        table = self.inside.astype(object)
        table[self.entry] = cell
        return table

    def _from_si(self, value: Numbers) -> Any:
        return (value - self.to_si.offset) / self.to_si.scale


def find_unknown(function: Function, given: Sequence[Any]) -> Unknown:
    found = [each for place, value in enumerate(given) for each in _in_argument(function, place, value)]
    if len(found) != 1:
        raise value_error(
            'HEAT_SOLVE needs exactly one "?" among the arguments, but there are {count}.', count=len(found)
        )
    unknown = found[0]
    events = _events(given) if unknown.is_time else ()
    return replace(unknown, events=events, melting_points=_melting_points(unknown, given))


def _melting_points(unknown: Unknown, given: Sequence[Any]) -> tuple[float, ...]:
    arguments = unknown.function.arguments
    names = [each.name for each in arguments]
    if unknown.function.result.unit != CELSIUS or not {"layers", "time"} <= set(names):
        return ()
    place = names.index("layers")
    layers = read(arguments[place], unknown.filled_in(unknown.typical) if place == unknown.place else given[place])
    return () if layers.flaws else tuple(each.T_melt for each in layers.values if each.latent and not each.melt_range)


def _events(given: Sequence[Any]) -> tuple[float, ...]:
    cells = (cell for value in given if _has_text(value) for cell in np.ravel(value).tolist())
    schedules = dict.fromkeys(cell for cell in cells if isinstance(cell, str) and "[" in cell)
    events: set[float] = set()
    for text in schedules:
        # Any other text is a heading or a name, or else the function itself will refuse it.
        with suppress(HeatError):
            timeline = Timeline(read_boundary("", text))
            count = _MOST_EVENTS if timeline.period else len(timeline.segments)
            events.update(timeline.start(np.arange(count)).tolist())
    return tuple(sorted(events)[:_MOST_EVENTS])


def _in_argument(function: Function, place: int, value: Any) -> Iterator[Unknown]:
    name, kind = function.arguments[place].name, function.arguments[place].kind
    marked = (
        [at for at, cell in np.ndenumerate(value) if isinstance(cell, str) and "?" in cell] if _has_text(value) else []
    )
    if not marked:
        return
    vague = Unknown(function, place, name, _ANY, "", Conversion(1), inside=value)
    if isinstance(kind, Table):
        rows = np.atleast_2d(value).tolist()
        for entry in marked:
            row, column = (0, 0, *entry)[-2:]
            if is_note(rows, column):
                continue
            known = kind.quantity_at(rows, row, column) if function.is_costly else None
            own = replace(vague, label=entry_name(tr("the entry"), entry[0] + 1, name), entry=entry) if entry else vague
            if known:
                own = replace(own, kind=known[0], to_si=conversion(known[1], known[0].unit) or own.to_si)
            yield from _in_cell(own, value[entry] if entry else value)
        return
    if np.any(value != np.ravel(value)[0]):
        raise value_error('{name} has a "?" in some rows, but the unknown must be the same in all.', name=name)
    cell = value.item(0) if isinstance(value, np.ndarray) else value
    if not _ALONE.fullmatch(cell):
        yield from _in_cell(replace(vague, inside=cell), cell)
    elif isinstance(kind, Quantity):
        yield from _in_cell(replace(vague, kind=kind, unit=kind.unit, inside=None), cell)
    else:
        raise value_error("{name} is not a number, so it cannot be the unknown.", name=name)


def _has_text(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, np.ndarray) and value.dtype.kind in "OU")


def _in_cell(unknown: Unknown, cell: str) -> Iterator[Unknown]:
    """Each question mark, with what its field and its range add to what is known of the cell."""
    alone = _ALONE.fullmatch(cell)
    marks = [alone] if alone else list(_IN_TEXT.finditer(cell))
    if not marks and cell.lstrip().startswith("?"):
        raise HeatError(must_be(unknown.label, cell, tr('"?", or a range such as "? 0.02 to 1"')))
    for mark in marks:
        own = _as_field(unknown, cell[: mark.start()])
        own = _within(own, mark[1], mark[2]) if mark[1] else own
        if not own.low < own.high:
            raise HeatError(must_be(own.label, cell, own.kind.allowed), CellError.NUM)
        yield own


def _as_field(unknown: Unknown, before: str) -> Unknown:
    """The last field of a boundary in the text before it tells its quantity, even from outside a curve."""
    named = re.search(r"\b(\w+)=$", before)
    unknown = replace(unknown, label=named[1]) if named else unknown
    field = re.search(r"\b(\w+)\((?:[^()]|\([^()]*\))*?(\w+)=(?:curve\([^()]*)?$", before)
    if field and field[1] in KINDS and unknown.function.is_costly:
        return replace(unknown, kind=KINDS[field[1]].quantities().get(field[2], _ANY))
    return unknown


def _within(unknown: Unknown, first: str, last: str) -> Unknown:
    """In "20 to 80 mm" the unit serves both ends. With any unit, the answer is in SI."""
    first_unit, last_unit = ((split_measure(end) or ("", ""))[1] for end in (first, last))
    unit = first_unit or last_unit
    if unit and unknown.is_inside:
        kind = unknown.kind if conversion(unit, unknown.kind.unit) else _measured_in(unit)
        unknown = replace(unknown, kind=kind, unit=kind.unit, to_si=Conversion(1))
    if last_unit and not first_unit:
        first = f"{first} {last_unit}"
    low, high = sorted(Quantity("", unknown.unit).read(unknown.label, end) for end in (first, last))
    return replace(unknown, ends=(low, high))


def _measured_in(unit: str) -> Quantity:
    """Where only the unit of a range tells what is wanted."""
    units = [CELSIUS, *(each.unit for function in REGISTRY.values() for each in function.arguments)]
    return next((Quantity("", own) for own in units if conversion(unit, own)), _ANY)
