"""The question mark among the arguments of HEAT_SOLVE: where it is, and what it may be."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from heatsheet.catalog.declaration import REGISTRY, Function
from heatsheet.catalog.kinds import Quantity, Table, must_be
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import entry_name
from heatsheet.catalog.text import split_measure, write_number
from heatsheet.catalog.units import conversion

_RANGE = r"\s*(?:(?:from|de)\s+)?(?:([^;)]+?)\s+(?:to|a|até)\s+([^;)]+?))?\s*"
_ALONE = re.compile(rf"\s*\?{_RANGE}", re.IGNORECASE)
_IN_TEXT = re.compile(rf"(?:(?<==)|(?<=: ))\s*\?{_RANGE}(?=[;)])", re.IGNORECASE)
_ANY = Quantity("")


@dataclass(frozen=True)
class Unknown:
    place: int
    """Of its argument."""
    label: str
    kind: Quantity
    low: float
    high: float
    given: Any = None
    """The table or the text that it is inside, if it is."""
    entry: tuple[int, ...] | None = None

    @property
    def unit(self) -> str:
        return self.kind.unit

    def filled_in(self, value: float) -> Any:
        """Its argument, with this value in place."""
        if self.given is None:
            return value
        text = self.given if self.entry is None else self.given[self.entry]
        if _ALONE.fullmatch(text):
            cell: Any = f"{value:.17e} {self.unit}" if self.unit else value
        else:
            cell = _IN_TEXT.sub(write_number(value), text)
        if self.entry is None:
            return cell
        table = self.given.astype(object)
        table[self.entry] = cell
        return table


def find_unknown(function: Function, given: Sequence[Any]) -> Unknown:
    found: list[Unknown] = []
    for place, (argument, value) in enumerate(zip(function.arguments, given, strict=False)):
        is_table = isinstance(argument.kind, Table)
        if isinstance(value, np.ndarray) and value.dtype.kind in "OU" and is_table:
            for entry in np.ndindex(value.shape):
                label = entry_name(tr("the entry"), entry[0] + 1, argument.name)
                found += [
                    replace(each, given=value, entry=entry) for each in _in_cell(place, label, None, value[entry])
                ]
            continue
        if isinstance(value, np.ndarray) and value.dtype.kind in "OU":
            if not any(isinstance(each, str) and "?" in each for each in value.flat):
                continue
            if (value != value.flat[0]).any():
                raise HeatError(
                    tr('{name} has a "?" in some rows, but the unknown must be the same in all.', name=argument.name)
                )
            value = value.flat[0]
        if isinstance(value, str) and _ALONE.fullmatch(value) and not is_table:
            if not isinstance(argument.kind, Quantity):
                raise HeatError(tr("{name} is not a number, so it cannot be the unknown.", name=argument.name))
            found += _in_cell(place, argument.name, argument.kind, value)
        else:
            found += [replace(each, given=value) for each in _in_cell(place, argument.name, None, value)]
    if len(found) != 1:
        raise HeatError(
            tr('HEAT_SOLVE needs exactly one "?" among the arguments, but there are {count}.', count=len(found))
        )
    return found[0]


def _in_cell(place: int, label: str, kind: Quantity | None, cell: Any) -> Iterator[Unknown]:
    if not isinstance(cell, str) or "?" not in cell:
        return
    matches = [match] if (match := _ALONE.fullmatch(cell)) else list(_IN_TEXT.finditer(cell))
    if not matches and cell.lstrip().startswith("?"):
        raise HeatError(must_be(label, cell, tr('"?", or a range such as "? 0.02 to 1"')))
    for each in matches:
        name = field[1] if (field := re.search(r"(\w+)=$", cell[: each.start()])) else label
        own = kind or _kind_of(each.groups())
        low, high = own.limits
        if each[1]:
            free = Quantity("", own.unit)
            first, last = sorted(free.read(name, end) for end in _sharing_unit(each[1], each[2]))
            low, high = max(low, first), min(high, last)
            if not low < high:
                raise HeatError(must_be(name, cell, own.allowed), CellError.NUM)
        yield Unknown(place, name, own, low, high)


def _sharing_unit(first: str, last: str) -> tuple[str, str]:
    """As in "20 to 80 mm"."""
    measure = split_measure(last)
    return (f"{first} {measure[1]}" if measure and not split_measure(first) else first), last


def _kind_of(ends: tuple[str | None, ...]) -> Quantity:
    """Inside a table or a text, only the units of a range tell what is wanted."""
    unit = next((measure[1] for end in ends if end and (measure := split_measure(end))), None)
    units = dict.fromkeys(["°C", *(each.unit for function in REGISTRY.values() for each in function.arguments)])
    return next((Quantity("", own) for own in units if unit and conversion(unit, own)), _ANY)
