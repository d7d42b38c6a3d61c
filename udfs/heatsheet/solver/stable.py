"""Forms that keep their digits where the textbook's divide 0 by 0."""

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.working import in_textbook_form


def log1p_ratio(x: Floats) -> Floats:
    """ln(1 + x)/x."""
    return _over(np.log1p(x), x)


def expm1_ratio(x: Floats) -> Floats:
    """(eˣ − 1)/x."""
    return _over(np.expm1(x), x)


def _over(value: Floats, x: Floats) -> Floats:
    """value/x in its place, and 1 where x is 0. A masked division is slow, so it is kept for when it is needed."""
    nonzero = x != 0
    if np.count_nonzero(nonzero) == x.size:
        value /= x
        return value
    return np.divide(value, x, out=np.ones(x.shape), where=nonzero)


def arccosh1p(x: Floats) -> Floats:
    """arccosh(1 + x)."""
    return in_textbook_form(np.log1p(x + np.sqrt(x) * np.sqrt(2 + x)), lambda: np.arccosh(1 + x))


def log_mean(first: Floats, second: Floats) -> Floats:
    low, high = np.minimum(first, second), np.maximum(first, second)
    return in_textbook_form(low / log1p_ratio((high - low) / low), lambda: (first - second) / np.log(first / second))


def log_ratio(outer: Floats, inner: Floats, difference: Floats) -> Floats:
    """ln(outer/inner)."""
    return in_textbook_form(np.log1p(difference / inner), lambda: np.log(outer / inner))
