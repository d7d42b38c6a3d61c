"""The blocks of a long range, on more than one core."""

import contextvars
import os
import sys
from collections.abc import Callable, Sequence
from typing import TypeVar

Result = TypeVar("Result")
_MOST = 4
"""Past this, the threads mostly wait for Python's lock."""


def count() -> int:
    """HEATSHEET_THREADS, or else the cores that this process may use."""
    if sys.platform in ("emscripten", "wasi"):
        return 1
    if (stated := os.environ.get("HEATSHEET_THREADS", "").strip()).isdecimal():
        return max(int(stated), 1)
    return min(len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1, _MOST)


def in_order(work: Callable[[int], Result], items: Sequence[int]) -> list[Result]:
    if (workers := min(count(), len(items))) < 2:
        return list(map(work, items))
    from concurrent.futures import ThreadPoolExecutor

    # Each item gets a copy of the context, which holds the language. An error cancels those that have not begun.
    context = contextvars.copy_context()
    with ThreadPoolExecutor(workers, "heatsheet") as pool:
        return list(pool.map(lambda item: context.copy().run(work, item), items))
