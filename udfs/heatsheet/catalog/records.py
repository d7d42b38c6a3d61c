"""Sharing the reading of a table."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

from heatsheet.catalog.kinds import Rows

Parsed = TypeVar("Parsed")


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
