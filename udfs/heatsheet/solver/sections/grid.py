"""Rectangular cells, and where to cut them into elements."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask

BLANK = -1
"""The key of a cell that is neither a solid nor a boundary."""
_GROWTH = 3.0
"""Each cut is this many times as far from a line as the cut before."""
_FINEST = 1e-10
"""Of the whole size. Rounding would spoil a thinner element."""
_MOST_CUTS = 24
"""Enough to grow from the finest element to the whole size."""
_FARTHEST_CUT = 0.4
"""Of the gap between two lines, so that the cuts from its two ends leave no sliver between them."""
_ROUNDING = 1e-13
"""Of the whole size. A point this near a cell is on it."""


class Sides(NamedTuple):
    """The solid cells that face a boundary in one direction."""

    up: int
    across: int
    """The step to the boundary's cell. One of the two is 0, and the other ±1."""
    rows: Ints
    columns: Ints
    keys: Ints
    """Of the boundary that each faces."""


class Grid:
    """Cells between the lines `x` (columns + 1,) and `y` (rows + 1,), in m. Rows run upward, as y does.

    `cells` (rows + 2, columns + 2) has each cell's key, as its number in the legend. Its rim holds what lies outside,
    and rows and columns are counted without that. `is_solid` (keys + 1,) tells the solids' keys, with BLANK's last.
    """

    def __init__(self, x: Floats, y: Floats, cells: Ints, is_solid: Mask) -> None:
        self.x, self.y = x, y
        self.cells = cells
        self.is_solid = is_solid
        self.solid = is_solid[cells]

    def cell_at(self, x: Floats, y: Floats) -> tuple[Ints, Ints, Mask]:
        """The row and column of a solid cell that each point is in or on, and whether there is one."""
        slack = _ROUNDING * max(self.x[-1], self.y[-1])
        row, column = self.y.searchsorted(y), self.x.searchsorted(x)
        for dx, dy in product((-slack, slack), repeat=2):
            neighbour = self.y.searchsorted(y + dy), self.x.searchsorted(x + dx)
            row, column = np.where(self.solid[row, column], (row, column), neighbour)
        return row - 1, column - 1, self.solid[row, column]

    def sides(self) -> Iterator[Sides]:
        for up, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            beyond = np.roll(self.cells, (-up, -across), (0, 1))[1:-1, 1:-1]
            rows, columns = np.nonzero(self.solid[1:-1, 1:-1] & ~self.is_solid[beyond] & (beyond != BLANK))
            yield Sides(up, across, rows, columns, beyond[rows, columns])

    def graded_lines(self, shrinks: int, thickest: float, axial: bool) -> tuple[Floats, Floats]:
        """The x and y of elements that shrink toward each line at which something changes.

        Those beside such a line are `_GROWTH ** shrinks` times thinner than the features there, and at most `thickest`.
        """
        x = _changing(self.x, np.diff(self.cells, axis=1).any(axis=0))
        y = _changing(self.y, np.diff(self.cells, axis=0).any(axis=1))
        first_x = np.minimum(_smallest_features(x, y) / _GROWTH**shrinks, thickest)
        first_y = np.minimum(_smallest_features(y, x) / _GROWTH**shrinks, thickest)
        if axial and x[0]:
            # Around a bore, temperature changes on the scale of its radius.
            first_x[0] = min(first_x[0], x[0])
        return _graded(x, first_x), _graded(y, first_y)

    def cut(self, x: Floats, y: Floats) -> "Grid":
        """The same section on other lines, which include all at which something changes."""
        columns = np.r_[0, self.x.searchsorted((x[1:] + x[:-1]) / 2), self.x.size]
        rows = np.r_[0, self.y.searchsorted((y[1:] + y[:-1]) / 2), self.y.size]
        return Grid(x, y, self.cells[np.ix_(rows, columns)], self.is_solid)


def _changing(lines: Floats, changes: Mask | np.bool_) -> Floats:
    """The outer lines, and those between unlike rows or columns."""
    return lines[np.r_[True, np.asarray(changes)[1:-1], True]]


def _smallest_features(lines: Floats, crossing: Floats) -> Floats:
    """At each line: the least of the gaps on its two sides, and of those between the lines that cross it."""
    gaps = np.r_[np.inf, np.diff(lines), np.inf]
    return np.minimum(np.minimum(gaps[1:], gaps[:-1]), np.diff(crossing).min())


def _graded(lines: Floats, first: Floats) -> Floats:
    """The lines, with cuts on both sides of each. The nearest are `first` away from it."""
    distances = np.maximum(first, _FINEST * lines[-1])[:, None] * _GROWTH ** np.arange(_MOST_CUTS)
    farthest = _FARTHEST_CUT * np.diff(lines)[:, None]
    after = (lines[:, None] + distances)[:-1][distances[:-1] < farthest]
    before = (lines[:, None] - distances)[1:][distances[1:] < farthest]
    return np.unique(np.r_[lines, after, before])
