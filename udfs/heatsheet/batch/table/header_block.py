"""The rows around the header, which may give a column its unit: a heading over several columns, or a row of units."""

import re
from itertools import dropwhile, takewhile
from typing import Any, NamedTuple

from heatsheet.batch.table import numbers
from heatsheet.batch.table.headings import is_gauge, is_vacuum
from heatsheet.batch.table.matching import Request
from heatsheet.batch.table.source import Source
from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.kinds import is_blank
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.text import fold, split_measure
from heatsheet.catalog.units import ATMOSPHERE, CELSIUS, Conversion, conversion, is_unit, split_heading, wanted_unit
from heatsheet.files import UserError

_MOST_ABOVE, _MOST_BELOW = 5, 4
_SAID_UNIT = re.compile(r"(?i).*(?:\b(?:in|em)\s+(\S+?)|[\s,](°\s?[CF]|[cm]m|[kM]Pa|bar[ag]?|psi[ag]?))[\s.:]*")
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
        below = list(takewhile(lambda row: _is_wordy([row[at] for at in numeric.values()]), below))
        belonging = [count for count, row in enumerate(below, 1) if self._continues_header(row)]
        self._below = below[: max(belonging, default=0)]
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
        name, convert = _only_unit(argument, heading, stated if any(stated) else [self._unit_above(argument, at)])
        words = [cell for cell in (heading, *beside, *(row[at] for row in self._above[:1])) if isinstance(cell, str)]
        gauge = argument.unit == "Pa" and any(map(is_gauge, words))
        if argument.unit == "Pa" and is_vacuum(heading):
            raise UserError(
                tr(
                    "The column {heading} is a vacuum, but {name} is absolute. Give the absolute pressure.",
                    heading=show(heading),
                    name=argument.name,
                )
            )
        if gauge and not convert.offset:
            return Unit(tr("{unit} on the gauge", unit=name or "Pa"), convert._replace(offset=ATMOSPHERE), True)
        return Unit(name, convert, gauge)

    def _continues_header(self, row: list[Any]) -> bool:
        if self._numeric and all(row[at] == self._headings[at] for at in self._numeric.values()):
            return True
        units = {each: _unit_in(each, row[at]) for each, at in self._numeric.items() if row[at] != self._headings[at]}
        return any(unit and conversion(unit, each.unit) for each, unit in units.items())

    def _unit_above(self, argument: Argument, at: int) -> str | None:
        for row in self._above:
            if row[at] != self._headings[at] and (unit := _fitting(argument, row[at])):
                return unit
        # Text keeps no merged cells, so a heading may reach over the empty cells to its right.
        reaching = [
            next((cell for cell in row[at::-1] if not is_blank(cell)), "") for row in self._above if is_blank(row[at])
        ]
        titles = [cell for row in self._titles for cell in row if cell and re.search(r"(?i)\b(in|em) ", cell)]
        for cell in (*reaching, *titles):
            if not is_unit(split_heading(cell)[0] or "-") and (unit := _fitting(argument, cell)):
                if conversion(unit, argument.unit) == (1, 0) or (argument.unit == CELSIUS and cell in reaching):
                    return unit
                raise UserError(
                    tr(
                        "The text {text} above the header may or may not give the unit of {heading}. Say which, as in "
                        '--column "{name}={bare} [{unit}]".',
                        text=show(cell),
                        heading=show(self._headings[at]),
                        name=argument.name,
                        bare=self._headings[at],
                        unit=unit,
                    )
                )
        return None


def _is_filled(row: list[Any]) -> bool:
    return not all(map(is_blank, row))


def _is_wordy(cells: list[Any]) -> bool:
    def is_word(cell: Any) -> bool:
        return type(cell) is str and not numbers.is_number(cell) and (not split_measure(cell) or is_unit(cell))

    return all(is_blank(cell) or is_word(cell) for cell in cells)


def _is_total(row: list[Any]) -> bool:
    first = next((cell for cell in row if not is_blank(cell)), None)
    return isinstance(first, str) and bool(_TOTAL.fullmatch(fold(first)))


def _unit_in(argument: Argument, cell: Any) -> str | None:
    """Of a cell under a heading. One word there is a unit, known or not; a description may end in one."""
    if is_blank(cell) or (cell := cell.strip()) == "-":
        return None
    if cell[0] in "[({":
        return split_heading(cell)[1]
    return _fitting(argument, cell) or (cell if is_unit(cell) or " " not in cell else None)


def _fitting(argument: Argument, cell: Any) -> str | None:
    """The unit that a text is, or ends in, if it is one of this argument's."""
    if is_blank(cell) or not argument.unit and "%" not in cell:
        return None
    said = _SAID_UNIT.fullmatch(cell[:200])
    found = (split_heading(cell.strip())[1], cell.strip(), said and (said[1] or said[2]))
    return next((unit for unit in found if unit and conversion(unit, argument.unit)), None)


def _only_unit(argument: Argument, heading: str, stated: list[str | None]) -> tuple[str, Conversion]:
    found = {conversion(unit, argument.unit): unit for unit in stated if unit}
    if None in found:
        allowed = wanted_unit(argument.unit)
        raise UserError(
            tr(
                "The column {heading} has the unit {none}, but {name} must be {allowed}.",
                heading=show(heading),
                none=show(found[None]),
                name=argument.name,
                allowed=allowed,
            )
        )
    if len(found) > 1:
        raise UserError(
            tr(
                "The column {heading} has two different units: {values}.",
                heading=show(heading),
                values=" and ".join(found.values()),
            )
        )
    return next(((unit, convert) for convert, unit in found.items() if convert), ("", Conversion(1)))
