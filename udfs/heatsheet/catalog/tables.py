"""What all tables share: their rows, headings and entries, and results that are tables. `schemas` reads columns."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Array
from heatsheet.catalog.kinds import Quantity, Rows, Table, WithUnit, is_blank, read_entry
from heatsheet.catalog.language import grouped, show, tr
from heatsheet.catalog.refusals import na_error, num_error, value_error
from heatsheet.catalog.text import split_measure
from heatsheet.catalog.units import Conversion, conversion, split_heading, wanted_unit

NumberedRows = list[tuple[int, list[Any]]]
Parsed = TypeVar("Parsed")
_BYTES_A_CELL = 150
"""Of a remembered table: the cell in the cache's key, and what is made of it."""


def check_length(name: str, count: int, most: int) -> None:
    if count > most:
        raise num_error("{name} has more rows than the limit of {most}.", name=name, most=grouped(most))


def check_same_length(first: str, rows: int, second: str, others: int) -> None:
    if rows != others:
        facts = {"first": first, "rows": rows, "second": second, "others": others}
        raise value_error("{first} has {rows} rows, but {second} has {others}.", **facts)


def is_header(row: Sequence[Any]) -> bool:
    """Whether all that it holds is text that starts with a letter."""
    words = [cell for cell in row if not is_blank(cell)]
    return all(isinstance(cell, str) and cell.lstrip()[0].isalpha() for cell in words)


def split_table(
    name: str, rows: Rows, most: int, is_headed: Callable[[list[Any]], bool] = is_header
) -> tuple[list[Any], NumberedRows]:
    """The headings, which are None if there are none, and the filled rows below them, each with its number."""
    filled = []
    for number, row in enumerate(rows, 1):
        if not all(is_blank(cell) or cell != cell for cell in row):
            filled.append((number, [None if cell != cell else cell for cell in row]))
            # The first may be a header.
            check_length(name, len(filled) - 1, most)
    if not filled:
        raise na_error("{name} is blank.", name=name)
    _, first = filled[0]
    if is_headed(first):
        return first, filled[1:]
    check_length(name, len(filled), most)
    return [None] * len(first), filled


def require_rows(name: str, body: NumberedRows) -> None:
    if not body:
        raise na_error("{name} has a header but no rows.", name=name)


def unit_of(heading: Any) -> str | None:
    return split_heading(heading)[1] if isinstance(heading, str) else None


def read_number(kind: Quantity, label: str, cell: Any, heading: Any = None) -> float:
    """A required entry, converted from its own unit or else from the one in its column's heading."""
    convert = conversion(unit_of(heading), kind.unit)
    if convert is None:
        raise value_error(
            "The heading {heading} must be {wanted}.", heading=show(heading), wanted=wanted_unit(kind.unit)
        )
    has_own_unit = isinstance(cell, WithUnit) or (isinstance(cell, str) and split_measure(cell))
    if convert != Conversion(1) and not has_own_unit:
        cell = convert.of(read_entry(Quantity(""), label, cell))
    return float(read_entry(kind, label, cell))


def entry_name(column: str, row: int, table: str) -> str:
    return tr("{column} in row {row} of {table}", column=column, row=row, table=table)


def read_column(name: str, rows: Rows) -> list[Any]:
    """The cells of a range that is one column or one row, unread."""
    if len(rows) > 1 and len(rows[0]) > 1:
        raise value_error(
            "{name} is {rows}×{columns}, but it must be one column or one row.",
            name=name,
            rows=len(rows),
            columns=len(rows[0]),
        )
    return [None if cell != cell else cell for row in rows for cell in row]


class _Remembered(NamedTuple):
    parsed: Any
    nbytes: int


def remembered(parse: Callable[[str, Rows], Parsed]) -> Callable[[str, Rows], Parsed]:
    """Equal tables give the very same object, so that the cells which ask about them can share a solve."""

    @memory.kept
    def once(name: str, key: tuple[tuple[tuple[Any, bool], ...], ...]) -> _Remembered:
        rows = [[cell for cell, _ in row] for row in key]
        return _Remembered(parse(name, rows), _BYTES_A_CELL * len(rows) * len(rows[0]))

    def read(name: str, rows: Rows) -> Any:
        # TRUE equals 1, and NaN equals nothing.
        key = tuple(tuple((None if cell != cell else cell, type(cell) is bool) for cell in row) for row in rows)
        try:
            hash(key)
        except TypeError:
            return parse(name, rows)
        return once(name, key).parsed

    return read


def spilled(help: str) -> Table:
    """The kind of a result that is a whole table."""
    return Table(help, "a table", lambda name, rows: rows)


def one_table(rows: Rows) -> Array:
    """A body's result of that kind."""
    table = np.empty(1, dtype=object)
    table[0] = rows
    return table
