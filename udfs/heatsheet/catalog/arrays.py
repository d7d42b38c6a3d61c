"""Names for the NumPy arrays that the solver passes around, and grouping their rows."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = Any
"""A plain number, which is quick, or an array of them. Types cannot follow arithmetic that takes both."""


def groups(keys: Array) -> Iterator[tuple[Any, Ints]]:
    """Each distinct key, in order, with the rows that have it."""
    if not keys.size:
        return
    if keys.size == 1 or not any_nonzero(unrepeated(keys) != keys[0]):
        yield keys[0].item(), np.arange(keys.size)
        return
    order = np.argsort(keys, kind="stable")
    ordered = keys[order]
    for rows in np.split(order, np.flatnonzero(ordered[1:] != ordered[:-1]) + 1):
        yield keys[rows[0]].item(), rows


def object_groups(objects: Array) -> Iterator[tuple[Any, Ints]]:
    """The same for a text argument, whose rows hold one object for each distinct text."""
    identities = np.fromiter(map(id, objects), np.uintp) if objects.strides[0] else np.zeros(objects.size)
    return ((objects[rows[0]], rows) for _, rows in groups(identities))


def unrepeated(column: Array) -> Array:
    """A single value reaches a body repeated for every row. This gives it once, so that work on it is done once."""
    return column if column.strides[0] else column[:1]


def any_nonzero(column: Array) -> bool:
    """Guards the work for an option that is mostly left out. On few rows it is quicker than `any`."""
    if column.size == 1:
        return bool(column[0])
    return column.size > 0 and bool(column[0] or np.count_nonzero(unrepeated(column)))


def bounds(values: Floats, floor: float) -> tuple[float, float]:
    """Two numbers between which all the values lie; NaN among them gives NaN. Mostly none is below `floor`."""
    if floor == 0 and values.dtype == np.float64:
        # Floats from 0 up are in the order of their bits, and the negative ones come above, so one pass is enough.
        top = values.view(np.uint64).max(initial=0).view(np.float64)
        if not np.signbit(top):
            return 0.0, top
    return values.min(initial=np.inf), values.max(initial=-np.inf)


def all_within(values: Floats, low: float, high: float) -> bool:
    if values.size == 1:
        return low <= values.item() <= high
    least, greatest = bounds(values, low)
    return low <= least and greatest <= high


def to_digits(number: float, digits: int) -> float:
    return float(f"{number:.{digits}g}")


def rounded(values: Floats, digits: int = 3) -> Callable[[int], float]:
    """A field of a sentence that needs only an estimate. Each row is rounded when it is read, and most never are."""
    return lambda row: to_digits(values[row], digits)


def choose(condition: Any, if_true: Any, if_false: Any) -> Any:
    """np.where, for formulas that must also be quick on plain floats."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false
