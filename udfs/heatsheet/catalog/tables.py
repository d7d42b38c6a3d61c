"""Reading the numbers of a table argument."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Quantity, Rows, is_blank, read_entry
from heatsheet.catalog.refusals import CellError, HeatError, show
from heatsheet.catalog.units import conversion, known_units, split_heading


def filled_rows(name: str, rows: Rows, most: int) -> list[tuple[int, list[Any]]]:
    """The rows that are not empty, each with its number in the range. One more is allowed for a header."""
    filled = []
    for number, row in enumerate(rows, 1):
        if not all(is_blank(cell) or cell != cell for cell in row):
            filled.append((number, [None if cell != cell else cell for cell in row]))
            check_length(name, len(filled) - 1, most)
    if not filled:
        raise HeatError(f"{name} is blank.", CellError.NA)
    return filled


def check_length(name: str, count: int, most: int) -> None:
    if count > most:
        raise HeatError(f"{name} has more rows than the limit of {most:,}.", CellError.NUM)
    if count < 0:
        raise HeatError(f"{name} has a header but no rows.", CellError.NA)


def is_header(row: Sequence[Any]) -> bool:
    words = [cell for cell in row if not is_blank(cell)]
    return all(isinstance(cell, str) and cell.lstrip()[0].isalpha() for cell in words)


def read_number(kind: Quantity, label: str, cell: Any, heading: Any = None) -> float:
    """A required entry, converted from the unit in its column's heading."""
    unit = split_heading(heading)[1] if isinstance(heading, str) else None
    convert = conversion(unit, kind.unit)
    if convert is None:
        raise HeatError(f"The heading {show(heading)} has a unit that is none of {known_units(kind.unit)}.")
    if convert != (1, 0):
        cell = read_entry(Quantity(""), label, cell) * convert.scale + convert.offset
    return float(read_entry(kind, label, cell))


def read_curve(name: str, rows: Rows, most: int, **columns: Quantity) -> Floats:
    """The two columns of a table with an optional header, as two rows of an array."""
    filled = filled_rows(name, rows, most)
    headings = filled.pop(0)[1] if is_header(filled[0][1]) else [None, None]
    check_length(name, len(filled) or -1, most)
    if any(len(row) < 2 or not all(map(is_blank, row[2:])) for _, row in filled):
        raise HeatError(f"{name} must have two columns: {' and '.join(columns)}.")
    return np.array(
        [
            [read_number(kind, f"{column} in row {n} of {name}", row[at], headings[at]) for n, row in filled]
            for at, (column, kind) in enumerate(columns.items())
        ]
    )
