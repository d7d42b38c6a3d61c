"""Brings a column's numbers to the argument's unit, from the column's unit or from each row's own."""

import contextlib
import math
import re
from typing import Any

import numpy as np

from heatsheet.batch.table.header_block import Unit
from heatsheet.batch.table.source import Labelled, Source
from heatsheet.batch.table.titles import is_unit_heading, restated_unit
from heatsheet.catalog.arrays import Array, Ints
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.kinds import is_blank
from heatsheet.catalog.language import show
from heatsheet.catalog.text import parse_amount, split_measure
from heatsheet.catalog.units import INCH, Conversion, conversion, split_heading
from heatsheet.files import UserError

_SAYS_WHICH = re.compile(r"(?i)(?<!p)a(?:bs)?\W*$|g\W*$(?<!Hg)|gauge|man")
"""A unit of pressure that says by itself whether it is gauge or absolute."""


def units_beside(argument: Argument, source: Source, at: int, rows: Ints) -> list[str] | None:
    """Each row's unit, if the next column is headed "Unit" and holds units, not the units of a plant."""
    if at + 1 >= len(source.headings) or not is_unit_heading(source.headings[at + 1]):
        return None
    units = ["" if is_blank(cell) else str(cell).strip() for cell in source.cells([at + 1], rows)[at + 1]]
    stated = [unit for unit in units if unit]
    fitting = sum(conversion(unit, argument.unit) is not None for unit in stated)
    return units if stated and 2 * fitting >= len(stated) else None


def unit_shown(argument: Argument, values: Array) -> str | None:
    """The first unit of this argument that a cell's number format shows."""
    units = (cell.unit for cell in values[_unusual(values)] if isinstance(cell, Labelled))
    return next((unit for unit in units if conversion(unit, argument.unit)), None)


def converted(argument: Argument, values: Array, column: Unit, beside: list[str] | None) -> Array:
    places = np.arange(values.size) if beside else _unusual(values)
    if not places.size:
        return _scaled(values, column.convert)
    is_plain = np.ones(values.size, bool)
    is_plain[places] = False
    result = values.astype(object)
    result[is_plain] = _scaled(values[is_plain].astype(float), column.convert)
    for at in places.tolist():
        result[at] = _cell(argument, result[at], column, beside[at] if beside else "")
    return result


def _unusual(values: Array) -> Ints:
    """The places of the cells that are not plain numbers. A long column has few, and only they are read one by one."""
    if values.dtype != object:
        return np.empty(0, int)
    return np.flatnonzero([type(cell) is not float for cell in values.tolist()])


def _scaled(values: Array, convert: Conversion) -> Array:
    with np.errstate(over="ignore"):
        return values if convert == (1, 0) else values * convert.scale + convert.offset


def _cell(argument: Argument, cell: Any, column: Unit, own: str) -> Any:
    """A text with a unit is left for the function to read, or to refuse."""
    if type(cell) is str:
        return _text(argument, cell, column, own)
    if isinstance(cell, Labelled):
        own = own or (cell.unit if conversion(cell.unit, argument.unit) else "")
    elif type(cell) is not float:
        return cell
    convert = conversion(own + _gauge_suffix(own, column), argument.unit) if own else column.convert
    return cell * convert.scale + convert.offset if convert else f"{cell:g} {own}"


def _text(argument: Argument, cell: str, column: Unit, own: str) -> str | float:
    if column.is_gauge and (measure := split_measure(cell)):
        return cell + _gauge_suffix(measure[1], column)
    convert = conversion(own, argument.unit) if own else column.convert
    if convert and math.isclose(convert.scale, INCH):
        with contextlib.suppress(ValueError, OverflowError):
            return parse_amount(cell.strip()) * INCH
    return cell


def _gauge_suffix(unit: str, column: Unit) -> str:
    """In a column of gauge pressures a cell's own unit is gauge too, unless it says otherwise."""
    return " gauge" if column.is_gauge and not _SAYS_WHICH.search(unit) else ""


def require_one_unit(argument: Argument, values: Array, column: Unit, heading: str, rows: Ints) -> None:
    """A second header further down may give other units, in which the numbers under it would be misread."""
    last_number = next((at for at in reversed(range(values.size)) if isinstance(values[at], float)), 0)
    first_places: dict[str, int] = {}
    for at in _unusual(values[:last_number]).tolist():
        if type(values[at]) is str:
            first_places.setdefault(values[at], at)
    for text, at in first_places.items():
        unit = restated_unit(argument, text) if text.strip() != heading else None
        if unit and not _is_same(conversion(unit + _gauge_suffix(unit, column), argument.unit), column.convert):
            raise UserError(
                "Row {row} gives the column {heading} another unit, {unit}. Put each part in a file of its own.",
                row=int(rows[at]) + 1,
                heading=show(split_heading(heading)[0]),
                unit=unit,
            )


def _is_same(first: Conversion | None, second: Conversion) -> bool:
    return first is not None and all(map(math.isclose, first, second))
