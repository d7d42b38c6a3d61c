"""Tables whose columns are known by their headings, in any order and with units."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from heatsheet.catalog.kinds import Quantity, Rows, Text, is_blank, read_entry
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.tables import entry_name, filled_rows, read_number
from heatsheet.catalog.text import compact, suggestion
from heatsheet.catalog.units import split_heading

Parsed = TypeVar("Parsed")


class Record(NamedTuple):
    table: str
    row: int
    cells: dict[str, tuple[Any, Any]]
    """The cell and the heading of each column that is filled."""

    def label(self, column: str) -> str:
        return entry_name(column, self.row, self.table)

    def number(self, column: str, kind: Quantity, default: float | None = None) -> float:
        if default is not None and column not in self.cells:
            return default
        return read_number(kind, self.label(column), *self.cells.get(column, (None,)))

    def read(self, column: str, kind: Text) -> Any:
        return read_entry(kind, self.label(column), self.cells.get(column, (None,))[0])


def read_records(name: str, rows: Rows, most: int, columns: Mapping[str, str], required: Sequence[str]) -> list[Record]:
    """`columns` has the other spellings of each, between commas. A column of notes is passed over."""
    (_, headings), *filled = filled_rows(name, rows, most)
    spellings = {compact(each): column for column, others in columns.items() for each in (column, *others.split(","))}
    found: dict[int, str] = {}
    for at, heading in enumerate(headings):
        word = "" if is_blank(heading) else split_heading(heading)[0] if isinstance(heading, str) else str(heading)
        if compact(word) in ("note", "notes", "nota", "notas") or not (
            word or any(not is_blank(row[at]) for _, row in filled)
        ):
            continue
        if not word or not (column := spellings.get(compact(word))):
            facts = {"name": name, "heading": show(heading or ""), "known": ", ".join(columns)}
            raise HeatError(
                tr(
                    "{name} has the heading {heading}, which is none of {known}.{aliases}",
                    aliases=suggestion(word, columns),
                    **facts,
                )
            )
        if column in found.values():
            raise HeatError(tr("{name} has two columns for {column}.", name=name, column=column))
        found[at] = column
    if missing := [each for each in required if each not in found.values()]:
        raise HeatError(tr("The header of {name} has no column {missing}.", name=name, missing=missing[0]))
    return [
        Record(name, number, {column: (row[at], headings[at]) for at, column in found.items() if not is_blank(row[at])})
        for number, row in filled
    ]


def remembered(parse: Callable[[str, Rows], Parsed]) -> Callable[[str, Rows], Parsed]:
    """Equal tables give the very same object, so that the cells which ask about them can share a solve."""

    @lru_cache(maxsize=32)
    def once(name: str, rows: tuple[tuple[tuple[Any, bool], ...], ...]) -> Parsed:
        return parse(name, [[cell for cell, _ in row] for row in rows])

    def read(name: str, rows: Rows) -> Parsed:
        # TRUE equals 1, and NaN equals nothing.
        key = tuple(tuple((None if cell != cell else cell, type(cell) is bool) for cell in row) for row in rows)
        try:
            hash(key)
        except TypeError:
            return parse(name, rows)
        return once(name, key)

    return read
