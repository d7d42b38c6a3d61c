"""The rows around the header, which may give a column its unit: a heading over several columns, or a row of units."""

import re
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple

from heatsheet.batch.table import numbers, pressures
from heatsheet.batch.table.matching import Request
from heatsheet.batch.table.source import Source
from heatsheet.batch.table.titles import (
    Reading,
    fitting_unit,
    is_title,
    names_one_temperature,
    reading_of,
    states_a_unit,
)
from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.kinds import is_blank
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.text import fold, split_measure
from heatsheet.catalog.units import (
    ATMOSPHERE,
    CELSIUS,
    Conversion,
    conversion,
    is_absolute,
    is_unit,
    split_heading,
    wanted_unit,
)
from heatsheet.files import UserError

_MOST_ABOVE, _MOST_BELOW, _MOST_NOTES = 5, 4, 8
_TOTAL = re.compile(r"(?:grand |sub ?)?(?:totals?|totais|total geral|sum|soma):?")


class Unit(NamedTuple):
    name: str
    convert: Conversion
    is_gauge: bool


class HeaderBlock:
    def __init__(self, source: Source, request: Request, numeric: dict[Argument, int]) -> None:
        self._request, self._headings, self._numeric = request, source.headings, numeric
        above = source.around(range(source.header - 1, max(source.header - _MOST_ABOVE, 0) - 1, -1))
        self._above = [row for row in takewhile(_is_filled, above) if _is_wordy(row)]
        self._titles = [row for row in dropwhile(_is_filled, above) if _is_wordy(row)]
        below = source.around(source.filled[:_MOST_BELOW].tolist())
        ends = below + source.around(source.filled[-_MOST_NOTES:].tolist())
        # A note under the header, or at the foot, speaks as a title does.
        self._titles += [row for row in ends if _is_wordy(row) and all(is_blank(row[at]) for at in numeric.values())]
        below = list(takewhile(lambda row: _is_wordy([row[at] for at in numeric.values()]), below))
        belonging = [count for count, row in enumerate(below, 1) if self._continues_header(row)]
        self._below = below[: max(belonging, default=0)]
        self.passed_over: dict[Argument, str] = {}
        """A text above an argument's heading that spells a unit of it, but was read as part of a title."""
        self.rows: Ints = source.filled[len(self._below) :]
        """Those that are cases."""
        last = source.around(self.rows[-1:].tolist())
        self.total = int(self.rows[-1]) if self.rows.size > 1 and _is_total(last[0]) else None
        if self.total is not None:
            self.rows = self.rows[:-1]

    def unit(self, argument: Argument) -> Unit:
        at = self._numeric[argument]
        heading = self._headings[at]
        beside = [row[at] for row in self._below if row[at] != heading]
        units = [row[at] for row in self._below if row[at] != heading and self._continues_header(row)]
        stated = [self._request.unit(argument, heading), *(_unit_in(argument, cell) for cell in units)]
        stated = stated if any(stated) else [self._unit_above(argument, at)]
        name, convert = _only_unit(argument, heading, stated)
        if argument.unit != "Pa" or any(is_absolute(each) for each in stated if each):
            return Unit(name, convert, False)
        return self._pressure_unit(argument, name, convert, beside)

    def _pressure_unit(self, argument: Argument, name: str, convert: Conversion, beside: list[Any]) -> Unit:
        """For a unit that does not say absolute, so that the words around it may make it gauge."""
        at = self._numeric[argument]
        heading = self._headings[at]
        if pressures.is_vacuum(heading):
            raise UserError(
                "The column {heading} is a vacuum, but {name} is absolute. Give the absolute pressure.",
                heading=show(heading),
                name=argument.name,
            )
        words = [cell for cell in (heading, *beside) if isinstance(cell, str)]
        over = self._above[0][at] or "" if self._above else ""
        says_gauge = any(map(pressures.is_gauge, words))
        has_gauge_nearby = says_gauge or pressures.is_gauge(over)
        if convert.offset:
            return Unit(name, convert, has_gauge_nearby)
        says_absolute = any(map(pressures.says_absolute, words))
        titles = (cell for row in (*self._above, *self._titles) for cell in row if cell)
        is_titled_gauge = not says_absolute and any(map(pressures.calls_pressures_gauge, titles))
        if not (has_gauge_nearby or is_titled_gauge):
            return Unit(name, convert, False)
        is_said_of_this_column = says_gauge or (over and pressures.is_only_gauge(over))
        if says_absolute or not is_said_of_this_column:
            raise UserError(
                "The column {heading} may be a gauge pressure or an absolute one. Say which in its unit, as in "
                "[barg] or [bara].",
                heading=show(heading),
            )
        return Unit(tr("{unit} on the gauge", unit=name or "Pa"), convert._replace(offset=ATMOSPHERE), True)

    def _continues_header(self, row: list[Any]) -> bool:
        if self._numeric and all(row[at] == self._headings[at] for at in self._numeric.values()):
            return True
        if any(_is_pressure_mark(each, row[at]) for each, at in self._numeric.items()):
            return True
        units = {each: _unit_in(each, row[at]) for each, at in self._numeric.items() if row[at] != self._headings[at]}
        return any(unit and conversion(unit, each.unit) for each, unit in units.items())

    def _unit_above(self, argument: Argument, at: int) -> str | None:
        for nth, row in enumerate(self._above):
            unit = fitting_unit(argument, row[at])
            if not unit or row[at] == self._headings[at]:
                continue
            over = self._above[nth + 1][at] if nth + 1 < len(self._above) else None
            reading = reading_of(row, at, over, self._numeric)
            if reading is Reading.UNIT:
                return unit
            if conversion(unit, argument.unit) != (1, 0):
                if reading is Reading.DOUBTFUL:
                    raise self._doubt(argument, row[at], unit)
                self.passed_over[argument] = row[at]
        return self._unit_from_afar(argument, at)

    def _unit_from_afar(self, argument: Argument, at: int) -> str | None:
        # Text keeps no merged cells, so a heading may reach over the empty cells to its right.
        reaching = [
            next((cell for cell in row[at::-1] if not is_blank(cell)), "") for row in self._above if is_blank(row[at])
        ]
        titles = [cell for row in self._titles for cell in row if cell and states_a_unit(cell)]
        for cell in (*reaching, *titles):
            unit = fitting_unit(argument, cell)
            if not unit or is_unit(split_heading(cell)[0] or "-") or is_title(cell):
                continue
            if conversion(unit, argument.unit) == (1, 0) or (cell in reaching and self._covers(argument, cell)):
                return unit
            raise self._doubt(argument, cell, unit)
        return None

    def _covers(self, argument: Argument, text: str) -> bool:
        """Whether a text that reaches over a column is about it. One in °F is, unless it is a title for just one."""
        temperatures = [at for each, at in self._numeric.items() if each.unit == CELSIUS]
        starts_the_row = 0 not in temperatures and any(row[0] == text for row in self._above)
        return argument.unit == CELSIUS and not (starts_the_row and temperatures[1:] and names_one_temperature(text))

    def _doubt(self, argument: Argument, text: str, unit: str) -> UserError:
        heading = self._headings[self._numeric[argument]]
        return UserError(
            "The text {text} may or may not give the unit of {heading}. Say which, as in "
            '--column "{name}={bare} [{unit}]".',
            text=show(text),
            heading=show(heading),
            name=argument.name,
            bare=heading,
            unit=unit,
        )


def _is_filled(row: list[Any]) -> bool:
    return not all(map(is_blank, row))


def _is_wordy(cells: list[Any]) -> bool:
    def is_word(cell: Any) -> bool:
        return type(cell) is str and not numbers.is_number(cell) and (not split_measure(cell) or is_unit(cell))

    return all(is_blank(cell) or is_word(cell) for cell in cells)


def _is_total(row: list[Any]) -> bool:
    first = next((cell for cell in row if not is_blank(cell)), None)
    return isinstance(first, str) and bool(_TOTAL.fullmatch(fold(first)))


def _is_pressure_mark(argument: Argument, cell: Any) -> bool:
    return argument.unit == "Pa" and not is_blank(cell) and pressures.is_mark(cell)


def _unit_in(argument: Argument, cell: Any) -> str | None:
    """Of a cell under a heading. One word there is a unit, known or not; a description may end in one."""
    if is_blank(cell) or (cell := cell.strip()) == "-" or _is_pressure_mark(argument, cell):
        return None
    if cell[0] in "[({":
        return split_heading(cell)[1]
    return fitting_unit(argument, cell) or (cell if is_unit(cell) or " " not in cell else None)


def _only_unit(argument: Argument, heading: str, stated: list[str | None]) -> tuple[str, Conversion]:
    found = {conversion(unit, argument.unit): unit for unit in stated if unit}
    if None in found:
        allowed = wanted_unit(argument.unit)
        raise UserError(
            "The column {heading} has the unit {none}, but {name} must be {allowed}.",
            heading=show(heading),
            none=show(found[None]),
            name=argument.name,
            allowed=allowed,
        )
    if len(found) > 1:
        raise UserError(
            "The column {heading} has two different units: {values}.",
            heading=show(heading),
            values=" and ".join(found.values()),
        )
    return next(((unit, convert) for convert, unit in found.items() if convert), ("", Conversion(1)))
