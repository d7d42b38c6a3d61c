"""The one cache of solutions, so that the cells which ask about one problem share its solve."""

import functools
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import islice
from typing import ParamSpec, TypeVar

from heatsheet.catalog import effort

MOST_BYTES = 300_000_000
_OVERHEAD = 50_000
"""Bytes that each entry is taken to hold besides its arrays. It bounds the number of small entries."""
SMALL = 1000
"""The same for what is only read from a solution, of which a sheet may have very many."""
_IN_USE = 12
"""A solution grows as later times are asked of it, so this many of the newest are measured again, and one call
uses no more than that at once."""
_ROOM_BESIDE = 1.2
"""A solution that fills the cache alone leaves room for the tables by which it is found."""

Given = ParamSpec("Given")
Value = TypeVar("Value")

lock = threading.RLock()
"""Held by whoever makes a kept solution, or lets one grow."""


@dataclass
class _Entry:
    value: object
    overhead: int
    nbytes: int = 0


class _Cache:
    """Entries from the longest unused to the newest, and the sum of their bytes."""

    def __init__(self) -> None:
        self.entries: OrderedDict[Hashable, _Entry] = OrderedDict()
        self.nbytes = 0

    def get(self, key: Hashable, make: Callable[[], object], overhead: int) -> object:
        entry = self.entries.get(key)
        if entry is None:
            entry = self.entries[key] = _Entry(make(), overhead)
        self.entries.move_to_end(key)
        self._trim()
        return entry.value

    def _trim(self) -> None:
        in_use = list(islice(reversed(self.entries.values()), _IN_USE))
        for entry in in_use:
            self.nbytes -= entry.nbytes
            entry.nbytes = entry.overhead + getattr(entry.value, "nbytes", 0)
            self.nbytes += entry.nbytes
        # A solution in use stays whatever its size, or each cell that asks about it would solve it again.
        largest = max(entry.nbytes for entry in in_use)
        while self.nbytes > max(MOST_BYTES, _ROOM_BESIDE * largest):
            self.nbytes -= self.entries.popitem(last=False)[1].nbytes


_cache = _Cache()


def kept(make: Callable[Given, Value], overhead: int = _OVERHEAD) -> Callable[Given, Value]:
    """Equal arguments give the very same object, for as long as there is room. A large one has an `nbytes`."""

    @functools.wraps(make, updated=())
    def find(*given: Given.args, **named: Given.kwargs) -> Value:
        # What was solved with little effort may have given up, so it serves nobody else.
        key = (make, effort.share(), given, *named.items())
        with lock:
            return _cache.get(key, lambda: make(*given, **named), overhead)  # type: ignore[return-value]

    return find


def held() -> int:
    """The bytes that are kept, as last measured."""
    return _cache.nbytes


def forget() -> None:
    global _cache
    with lock:
        _cache = _Cache()
