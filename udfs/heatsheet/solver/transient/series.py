"""The eigenfunction series. Each row has its own number of terms, and all terms form one flat array."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.solver.transient import mode_table, modes

_NEGLIGIBLE_EXPONENT = 35.0
_TERMS_AT_ONCE = 60_000
# Mode n, counted from 0, has its root above (n + this)·π.
_ROOT_OFFSET = (0.0, 0.21, 0.43)


class _Terms(NamedTuple):
    rows: slice
    starts: Ints
    row: Ints
    Bi: Floats
    root: Floats
    coefficient: Floats


def terms_needed(shape: int, Fo: Floats) -> Floats:
    """Enough terms that the next has decayed e⁻³⁵ times further than the first. Fractions are dropped."""
    first = modes.LARGEST_FIRST_ROOT[shape] / np.pi
    return np.sqrt(_NEGLIGIBLE_EXPONENT / np.pi**2 / Fo + first**2) + (1.0 - _ROOT_OFFSET[shape])


def theta(shape: int, Bi: Floats, Fo: Floats, position: Floats, count: Floats) -> Floats:
    result = np.empty(Bi.size)
    for terms in _batches(shape, Bi, count):
        root = terms.root
        term = (-Fo[terms.rows]).take(terms.row)
        term *= root
        term *= root
        np.exp(term, out=term)
        term *= terms.coefficient
        term *= modes.profile(shape, root * position[terms.rows].take(terms.row))
        result[terms.rows] = np.add.reduceat(term, terms.starts)
    return result


def heat(shape: int, Bi: Floats, Fo: Floats, count: Floats) -> Floats:
    """1 − Q/Q∞ and Q/Q∞ as two rows, each accurate when it is small."""
    result = np.empty((2, Bi.size))
    for terms in _batches(shape, Bi, count):
        weight = modes.heat_weight(shape, terms.Bi, terms.root)
        exponent = -terms.root * terms.root * Fo[terms.rows][terms.row]
        left = weight * np.exp(exponent)
        first = terms.starts
        first_left, left[first] = left[first], 0.0
        later_left = np.add.reduceat(left, first)
        first_gone = -weight[first] * np.expm1(exponent[first])
        result[0, terms.rows] = first_left + later_left
        result[1, terms.rows] = first_gone + (modes.heat_beyond_first(shape, terms.root[first]) - later_left)
    return result


def _batches(shape: int, Bi: Floats, count: Floats) -> Iterator[_Terms]:
    Bi, counts = modes.bounded(Bi), count.astype(np.intp)
    ends = counts.cumsum()
    edges = [0, Bi.size]
    if ends[-1] > _TERMS_AT_ONCE:
        edges = sorted({*edges, *np.searchsorted(ends, range(0, ends[-1], _TERMS_AT_ONCE)).tolist()})
    shared = _shared_modes(shape, Bi, counts) if Bi.size > 64 else None
    for start, stop in pairwise(edges):
        rows = slice(start, stop)
        starts = ends[rows] - counts[rows]
        if start:
            starts -= starts[0]
        row = np.arange(stop - start).repeat(counts[rows])
        order = np.arange(row.size) - starts.take(row)
        each_Bi = Bi[rows].take(row)
        if shared is None:
            root, coefficient = mode_table.look_up(shape, each_Bi, order)
        else:
            offsets, roots, coefficients = shared
            at = offsets[rows][row] + order
            root, coefficient = roots[at], coefficients[at]
        yield _Terms(rows, starts, row, each_Bi, root, coefficient)


def _shared_modes(shape: int, Bi: Floats, counts: Ints) -> tuple[Ints, Floats, Floats] | None:
    """A table of modes for each distinct Bi, where few enough are distinct for that to pay."""
    sample = np.sort(Bi[:: max(1, Bi.size // 127) | 1])
    if not np.count_nonzero(sample[1:] == sample[:-1]):
        return None
    distinct, which = np.unique(Bi, return_inverse=True)
    width = int(counts.max())
    if distinct.size * width > min(counts.sum() // 2, 4 * _TERMS_AT_ONCE):
        return None
    return which * width, *modes.modes(shape, distinct.repeat(width), np.tile(np.arange(width), distinct.size))
