"""The one reader of tables. A `Schema` lists a table's columns, and reads a range into a `Record` for each row.

docs/extending.md has an example. In every table the header may put the columns in any order, and give each a
unit. Empty rows, empty columns and columns of notes are passed over.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import tables
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.columns import NOTE, REQUIRED, Column
from heatsheet.catalog.kinds import Quantity, Rows, Table, Text, is_blank, read_entry
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import HeatError, value_error
from heatsheet.catalog.tables import NumberedRows, is_header, unit_of
from heatsheet.catalog.text import compact, fold, suggestion
from heatsheet.catalog.units import conversion, split_heading


class Layout(NamedTuple):
    """Where one range has the columns of its schema."""

    table: str
    """The argument's name, for refusals. It is empty where each column is an argument of its own."""
    columns: dict[str, Column]
    places: dict[str, int]
    """By a column's name, if the range has it."""
    headings: list[Any]
    """By place. They are None if there is no header."""


class Record(NamedTuple):
    """One row of a table. `"T" in record.cells` tells whether it fills that column."""

    layout: Layout
    row: int
    """Its number in the range, from 1."""
    cells: dict[str, Any]

    def read(self, column: str) -> Any:
        """The entry, in its column's own unit; or else the column's default."""
        default = self.layout.columns[column].default
        return self.require(column) if column in self.cells or default is REQUIRED else default

    def require(self, column: str, kind: Quantity | Text | None = None) -> Any:
        """The same, where the rest of the row rules out a blank or calls for a narrower kind."""
        kind = kind or self.layout.columns[column].kind
        assert kind, "a label is not read"
        cell = self.cells.get(column)
        if isinstance(kind, Text):
            return read_entry(kind, self.label(column), cell)
        if type(cell) in (float, int) and not self.unit(column):
            try:
                return kind.read("", cell)
            except HeatError:
                pass  # A label takes longer to make than a number to read, so only a refusal gets one.
        return tables.read_number(kind, self.label(column), cell, self._heading(column))

    def unit(self, column: str) -> str | None:
        """The one in the heading above a filled entry, if there is one."""
        return unit_of(self._heading(column))

    def _heading(self, column: str) -> Any:
        return self.layout.headings[self.layout.places[column]] if column in self.cells else None

    def label(self, column: str) -> str:
        if self.layout.table:
            return tables.entry_name(column, self.row, self.layout.table)
        return tr("Row {number} of {column}", number=self.row, column=column)


@dataclass(frozen=True)
class Schema:
    """The columns that a table argument may have."""

    columns: Sequence[Column]
    most_rows: int
    needs_header: bool = True
    """If it does not, a range with no header has the columns in this order, less the labels."""
    may_be_empty: bool = False
    """Whether a header alone will do."""
    skips_unheaded: bool = False
    """Whether a filled column under a blank heading is a label. Safe only if no column can be lost unnoticed."""

    def argument(self, help: str, allowed: str, parse: Callable[[str, Rows], Any]) -> Table:
        """The kind of an argument that has these columns."""
        return Table(help, allowed, parse, self.quantity_at)

    def records(self, name: str, rows: Rows) -> list[Record]:
        return _records(*self._laid_out(name, rows))

    def quantity_at(self, rows: Rows, row: int, place: int) -> tuple[Quantity, str] | None:
        try:
            layout, _ = self._laid_out("", rows)
        except HeatError:
            return None
        kinds = {at: layout.columns[column].kind for column, at in layout.places.items()}
        kind = kinds.get(place)
        return _quantity_under(layout.headings[place], kind) if isinstance(kind, Quantity) else None

    def _laid_out(self, name: str, rows: Rows) -> tuple[Layout, NumberedRows]:
        headings, body = tables.split_table(name, rows, self.most_rows, lambda top: self.needs_header or is_header(top))
        places = self._places(name, headings, body)
        if not self.may_be_empty:
            tables.require_rows(name, body)
        return Layout(name, self._by_name, places, headings), body

    def _places(self, name: str, headings: list[Any], body: NumberedRows) -> dict[str, int]:
        in_order = [each.name for each in self.columns if each.kind]
        if all(map(is_blank, headings)):
            places = dict(zip(in_order, range(len(headings)), strict=False))
            self._refuse_entries(name, body, range(len(places), len(headings)), in_order)
            return places
        places, unheaded = {}, []
        for at, heading in enumerate(headings):
            word = _word_of(heading)
            if not word:
                unheaded.append(at)
                continue
            column = self._by_heading.get(compact(word))
            if column is None:
                raise value_error(
                    "{name} has the heading {heading}, which is none of {known}.{aliases}",
                    name=name,
                    heading=show(heading),
                    known=", ".join(self._by_name),
                    aliases=suggestion(word, self._by_name),
                )
            if column.kind and column.name in places:
                raise _repeated(name, column.name)
            if column is not NOTE:
                places[column.name] = at
        for column in self.columns:
            if column.default is REQUIRED and column.name not in places:
                raise missing_column(name, column.name)
        if not self.skips_unheaded:
            self._refuse_entries(name, body, unheaded, in_order)
        return places

    @staticmethod
    def _refuse_entries(name: str, body: NumberedRows, places: Sequence[int], columns: list[str]) -> None:
        for at, (_, row) in product(places, body):
            if not is_blank(row[at]):
                facts = {"at": at + 1, "name": name, "cell": show(row[at]), "columns": ", ".join(columns)}
                raise value_error("Column {at} of {name} holds {cell}, but it is none of {columns}.", **facts)

    @cached_property
    def _by_name(self) -> dict[str, Column]:
        return {each.name: each for each in self.columns}

    @cached_property
    def _by_heading(self) -> dict[str, Column]:
        return {heading: each for each in (NOTE, *self.columns) for heading in each.headings}


@dataclass(frozen=True)
class Pair(Schema):
    """Two columns of numbers, whose headings may say anything. A heading that tells which it is can swap them."""

    needs_header: bool = False

    def _places(self, name: str, headings: list[Any], body: NumberedRows) -> dict[str, int]:
        first, second = self._by_name
        used = list(range(len(headings)))
        if all(is_blank(cell) for _, row in body for cell in row[2:]):
            used = used[:2]
        elif any(headings):
            # An empty column that has a heading still counts, or its neighbour would be read in its place.
            filled = {at for _, row in body for at, cell in enumerate(row) if not is_blank(cell)}
            words = [compact(_word_of(each)) for each in headings]
            used = [at for at in used if (words[at] or at in filled) and words[at] not in NOTE.headings]
        if len(used) != 2:
            raise value_error(
                "{name} must have two columns: {first} and {second}.", name=name, first=first, second=second
            )
        left, right = (self._column_headed(headings[at]) for at in used)
        if left and left == right:
            raise _repeated(name, left)
        if left == second or right == first:
            used.reverse()
        return {first: used[0], second: used[1]}

    def _column_headed(self, heading: Any) -> str | None:
        """By its unit, or else by one of its words. A lone letter counts only as the first word."""
        if heading is None:
            return None
        unit = unit_of(heading)
        words = re.findall(r"\w+", fold(_word_of(heading)))
        telling = {word for at, word in enumerate(words) if at == 0 or len(word) > 1}
        by_unit = [each.name for each in self.columns if unit and each.unit and conversion(unit, each.unit)]
        by_word = [each.name for each in self.columns if telling & each.headings]
        return next((found[0] for found in (by_unit, by_word) if len(found) == 1), None)


def column_argument(help: str, allowed: str, kind: Quantity) -> Table:
    """The kind of an argument that is one column of numbers, for `side_by_side`."""

    def quantity_at(rows: Rows, row: int, place: int) -> tuple[Quantity, str] | None:
        first = next((cell for each in rows for cell in each if not is_blank(cell)), None)
        return _quantity_under(first if is_header([first]) else None, kind)

    return Table(help, allowed, tables.read_column, quantity_at)


def side_by_side(first: Column, left: list[Any], second: Column, right: list[Any], most_rows: int) -> list[Record]:
    """Two arguments, each one column with or without a heading, as one table."""
    tables.check_same_length(first.name, len(left), second.name, len(right))

    def is_headed(top: list[Any]) -> bool:
        # A boundary text starts with a letter too, but no heading has "=" or "()".
        return is_header(top) and not re.search(r"=|\(\)", str(top[1]))

    rows = [list(pair) for pair in zip(left, right, strict=True)]
    headings, body = tables.split_table(first.name, rows, most_rows, is_headed)
    tables.require_rows(first.name, body)
    layout = Layout("", {first.name: first, second.name: second}, {first.name: 0, second.name: 1}, headings)
    return _records(layout, body)


def numbers_of(records: Sequence[Record]) -> Floats:
    """A table that is all numbers, of shape (columns, rows)."""
    return np.array([[each.read(column) for each in records] for column in records[0].layout.columns])


def numbered_keys(records: Sequence[Record], column: str) -> dict[str, int]:
    """Each record's place, by its entry in a column of names. Case does not matter, and no name may repeat."""
    numbers: dict[str, int] = {}
    for number, record in enumerate(records):
        key = record.read(column)
        if numbers.setdefault(key.casefold(), number) != number:
            raise value_error(
                "{label} is {name}, which an earlier row has too.", label=record.label(column), name=show(key)
            )
    return numbers


def is_note(rows: Rows, place: int) -> bool:
    """Whether this column of a range is headed as one of notes."""
    heading = next((row[place] for row in rows if not is_blank(row[place])), None)
    return compact(_word_of(heading)) in NOTE.headings


def missing_column(name: str, column: str) -> HeatError:
    return value_error("The header of {name} has no column {missing}.", name=name, missing=column)


def _quantity_under(heading: Any, kind: Quantity) -> tuple[Quantity, str] | None:
    """What `Table.quantity_at` gives for an entry below this heading."""
    unit = unit_of(heading) or kind.unit
    return (kind, unit) if conversion(unit, kind.unit) else None


def _records(layout: Layout, body: NumberedRows) -> list[Record]:
    return [
        Record(layout, number, {column: row[at] for column, at in layout.places.items() if not is_blank(row[at])})
        for number, row in body
    ]


def _repeated(name: str, column: str) -> HeatError:
    return value_error("{name} has two columns for {column}.", name=name, column=column)


def _word_of(heading: Any) -> str:
    """A heading without its unit."""
    return "" if is_blank(heading) else split_heading(str(heading))[0]
