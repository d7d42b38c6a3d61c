"""Reading the numbers of a table argument."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Array, Floats
from heatsheet.catalog.kinds import Quantity, Rows, Table, WithUnit, is_blank, read_entry
from heatsheet.catalog.language import grouped, show, tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.text import fold, split_measure
from heatsheet.catalog.units import conversion, split_heading, wanted_unit

NumberedRows = list[tuple[int, list[Any]]]
_COLUMN_WORDS = {
    "T": "t ti t0 temp temperature temperatura",
    "k": "k λ lambda conductivity condutividade",
    "x": "x r position posicao radius raio depth profundidade distance distancia",
    "value": "value valor k λ lambda conductivity condutividade cp c specific especifico h coefficient coeficiente",
}


def filled_rows(name: str, rows: Rows, most: int) -> NumberedRows:
    """The rows that are not empty, each with its number in the range. One more is allowed for a header."""
    filled = []
    for number, row in enumerate(rows, 1):
        if not all(is_blank(cell) or cell != cell for cell in row):
            filled.append((number, [None if cell != cell else cell for cell in row]))
            check_length(name, len(filled) - 1, most)
    if not filled:
        raise HeatError(tr("{name} is blank.", name=name), CellError.NA)
    return filled


def check_length(name: str, count: int, most: int) -> None:
    if count > most:
        raise HeatError(
            tr("{name} has more rows than the limit of {most}.", name=name, most=grouped(most)), CellError.NUM
        )
    if count < 0:
        raise HeatError(tr("{name} has a header but no rows.", name=name), CellError.NA)


def is_header(row: Sequence[Any]) -> bool:
    words = [cell for cell in row if not is_blank(cell)]
    return all(isinstance(cell, str) and cell.lstrip()[0].isalpha() for cell in words)


def split_header(
    name: str, filled: NumberedRows, headed: bool, most: int, may_be_empty: bool = False
) -> tuple[list[Any], NumberedRows]:
    """The headings, which are None if there are none, and the rows below them."""
    first = filled[0][1]
    headings, body = (first, filled[1:]) if headed else ([None] * len(first), filled)
    check_length(name, len(body), most)
    if not body and not may_be_empty:
        raise HeatError(tr("{name} has a header but no rows.", name=name), CellError.NA)
    return headings, body


def unit_of(heading: Any) -> str | None:
    return split_heading(heading)[1] if isinstance(heading, str) else None


def quantity_under(heading: Any, kind: Quantity) -> tuple[Quantity, str] | None:
    """What `Table.quantity_at` gives for an entry below this heading."""
    unit = unit_of(heading) or kind.unit
    return (kind, unit) if conversion(unit, kind.unit) else None


def read_number(kind: Quantity, label: str, cell: Any, heading: Any = None) -> float:
    """A required entry, converted from its own unit or else from the one in its column's heading."""
    convert = conversion(unit_of(heading), kind.unit)
    if convert is None:
        raise HeatError(
            tr("The heading {heading} must be {wanted}.", heading=show(heading), wanted=wanted_unit(kind.unit))
        )
    if convert != (1, 0) and not isinstance(cell, WithUnit) and not (isinstance(cell, str) and split_measure(cell)):
        cell = convert.of(read_entry(Quantity(""), label, cell))
    return float(read_entry(kind, label, cell))


def entry_name(column: str, row: int, table: str) -> str:
    return tr("{column} in row {row} of {table}", column=column, row=row, table=table)


def read_curve(name: str, rows: Rows, most: int, **columns: Quantity) -> Floats:
    """The two columns of a table as two rows of an array. A header may put them in either order."""
    headings, filled = curve_rows(name, rows, most, columns)
    return np.array(
        [
            [read_number(kind, entry_name(column, n, name), row[at], headings[at]) for n, row in filled]
            for at, (column, kind) in enumerate(columns.items())
        ]
    )


def curve_rows(name: str, rows: Rows, most: int, columns: Mapping[str, Quantity]) -> tuple[list[Any], NumberedRows]:
    """The headings and the rows of a table of two columns, in the order of `columns`."""
    filled = filled_rows(name, rows, most)
    headings = filled.pop(0)[1] if is_header(filled[0][1]) else [None, None]
    check_length(name, len(filled) or -1, most)
    first, second = columns
    if any(len(row) < 2 or not all(map(is_blank, row[2:])) for _, row in filled):
        raise HeatError(
            tr("{name} must have two columns: {first} and {second}.", name=name, first=first, second=second)
        )
    left, right = (_column_headed(heading, columns) for heading in headings[:2])
    if left and left == right:
        raise HeatError(tr("{name} has two columns for {column}.", name=name, column=left))
    if left == second or right == first:
        return headings[1::-1], [(number, row[1::-1]) for number, row in filled]
    return headings, filled


def _column_headed(heading: Any, columns: Mapping[str, Quantity]) -> str | None:
    """By its unit, or else by its name."""
    if not isinstance(heading, str):
        return None
    word, unit = split_heading(heading)
    by_unit = [column for column, kind in columns.items() if unit and kind.unit and conversion(unit, kind.unit)]
    words = re.findall(r"\w+", fold(word))
    by_name = [
        column
        for column in columns
        if words and {words[0], *(w for w in words if len(w) > 1)} & set(_COLUMN_WORDS[column].split())
    ]
    return next((found[0] for found in (by_unit, by_name) if len(found) == 1), None)


def read_column(name: str, rows: Rows) -> list[Any]:
    if len(rows) > 1 and len(rows[0]) > 1:
        raise HeatError(
            tr(
                "{name} is {rows}×{columns}, but it must be one column or one row.",
                name=name,
                rows=len(rows),
                columns=len(rows[0]),
            )
        )
    return [None if cell != cell else cell for row in rows for cell in row]


def paired_rows(most: int, **columns: list[Any]) -> tuple[list[Any], NumberedRows]:
    """The headings and the filled rows of two columns that go together."""
    (first, left), (second, right) = columns.items()
    if len(left) != len(right):
        raise HeatError(
            tr(
                "{first} has {rows} rows, but {second} has {others}.",
                first=first,
                rows=len(left),
                second=second,
                others=len(right),
            )
        )
    rows = filled_rows(first, [list(pair) for pair in zip(left, right, strict=True)], most)
    # A boundary text starts with a letter too, but no heading has "=" or "()".
    headed = is_header(rows[0][1]) and not re.search(r"=|\(\)", str(rows[0][1][1]))
    headings = rows.pop(0)[1] if headed else [None, None]
    check_length(first, len(rows) or -1, most)
    return headings, rows


def row_name(number: int, column: str) -> str:
    return tr("Row {number} of {column}", number=number, column=column)


def spilled(help: str) -> Table:
    """The kind of a result that is a whole table."""
    return Table(help, "a table", lambda name, rows: rows)


def one_table(rows: Rows) -> Array:
    """A body's result of that kind."""
    table = np.empty(1, dtype=object)
    table[0] = rows
    return table
