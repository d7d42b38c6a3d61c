"""A1 addresses. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
Place = tuple[int, int]

_CORNER = re.compile(r"(?:(\$?)([A-Za-z]{1,3}))?(?:(\$?)([0-9]{1,7}))?")
_BARE_SHEET = re.compile(r"[^\W\d]\w*")


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper())))


@cache
def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(65 + last)


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def quoted(sheet: str) -> str:
    return "'" + sheet.replace("'", "''") + "'"


def full_name(sheet: str, place: Place) -> str:
    return f"{sheet if _BARE_SHEET.fullmatch(sheet) else quoted(sheet)}!{cell_name(*place)}"


def split_sheet(reference: str) -> tuple[str | None, str]:
    """The unquoted sheet of a reference, if it names one, and the rest."""
    sheet, mark, rest = reference.rpartition("!")
    if not mark:
        return None, reference
    return (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet), rest


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    def places(self) -> Iterator[Place]:
        columns = range(self.left, self.right + 1)
        return ((row, column) for row in range(self.top, self.bottom + 1) for column in columns)

    def overlaps(self, other: "Area") -> bool:
        rows = self.top <= other.bottom and other.top <= self.bottom
        return rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        first, last = cell_name(self.top, self.left), cell_name(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"


@lru_cache(maxsize=4096)
def parse_area(text: str, down: int = 0, across: int = 0) -> Area | None:
    """The area that `text` names once its relative parts have moved; None if it is no A1 reference."""
    rows, columns = [], []
    corners = text.split(":")
    for corner in corners:
        if not corner or not (match := _CORNER.fullmatch(corner)):
            return None
        fixed_column, letters, fixed_row, digits = match.groups()
        if letters:
            if (column := column_number(letters)) > LAST_COLUMN:
                return None
            columns.append(column if fixed_column else (column + across - 1) % LAST_COLUMN + 1)
        if digits:
            if not 1 <= (row := int(digits)) <= LAST_ROW:
                return None
            rows.append(row if fixed_row else (row + down - 1) % LAST_ROW + 1)
    if not len(rows) == len(columns) == len(corners):
        if len(corners) != 2 or {len(rows), len(columns)} != {0, 2}:
            return None
        rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
    return Area(min(rows), min(columns), max(rows), max(columns))
