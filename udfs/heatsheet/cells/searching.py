"""Every root of a function of one unknown, for many rows at once.

The function is sampled, more finely where it stops being defined and where it turns back near the target. Each
change of sign is then closed in on. NaN is a refused trial.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.solver.rootfinding import increasing_root

Miss = Callable[[Ints, Floats], Floats]
"""The result less the target, for these rows at these values of the unknown."""
_MOST_ROUNDS, _ROUNDS_AT_EVERY_EDGE = 48, 3
_NEAR = np.delete(np.geomspace(1 / 1.6, 1.6, 129), 64)
"""Where a root's neighbours are looked for, if the function may have bands: every 0.7 %."""


class Found(NamedTuple):
    """Flat lists, each sorted by its rows."""

    rows: Ints
    roots: Floats
    flat: Mask
    """Whether the root is only the start of a whole stretch that meets the target."""
    jump_rows: Ints
    jumps: Floats


class Search:
    def __init__(self, miss: Miss, grid: Floats, target: Floats, scale: float, whole: bool) -> None:
        """`grid` has each row's first trials, padded with NaN. A change of 1e-6 of `scale` is no change."""
        self._miss, self._target, self._scale, self._whole = miss, target, scale, whole
        grid = np.sort(grid, axis=1)
        kept = ~np.isnan(grid) & (np.diff(grid, axis=1, prepend=-np.inf) > 0)
        self.row, self.x = np.nonzero(kept)[0], grid[kept]
        self.g = self._at(self.row, self.x)

    def run(self, may_have_bands: bool) -> Found:
        self._refine()
        found = self._roots()
        if may_have_bands and not self._whole:
            rows, around = np.r_[found.rows, found.jump_rows], np.r_[found.roots, found.jumps]
            self.add(np.repeat(rows, _NEAR.size), np.outer(around, _NEAR).ravel())
            found = self._roots()
        return found

    def add(self, rows: Ints, x: Floats) -> None:
        """More trials, as far as they lie between a row's first and last."""
        first, last = self.row.searchsorted(rows), self.row.searchsorted(rows, "right") - 1
        inside = (x > self.x[first]) & (x < self.x[last])
        rows, x = rows[inside], x[inside]
        every = np.r_[self.row, rows], np.r_[self.x, x], np.r_[self.g, self._at(rows, x)]
        order = np.lexsort((every[1], every[0]))
        order = order[np.r_[True, (np.diff(every[0][order]) != 0) | (np.diff(every[1][order]) != 0)]]
        self.row, self.x, self.g = (each[order] for each in every)

    def reach(self, row: int) -> tuple[float, float]:
        """The least and the greatest result of a row; NaN if every trial was refused."""
        results = self.g[self.row.searchsorted(row) : self.row.searchsorted(row, "right")] + self._target[row]
        return float(np.fmin.reduce(results)), float(np.fmax.reduce(results))

    def _at(self, rows: Ints, x: Floats) -> Floats:
        g = self._miss(rows, np.round(x) if self._whole else x) if rows.size else np.empty(0)
        return np.where(np.abs(g) <= 4e-15 * np.abs(self._target[rows]), 0.0, np.clip(g, -1e300, 1e300))

    def _refine(self) -> None:
        active = np.ones(self._target.size, dtype=bool)
        for count in range(_MOST_ROUNDS):
            places = np.flatnonzero(active[self.row])
            gaps = places[self._doubtful_gaps(self.row[places], self.x[places], self.g[places], count)]
            if not gaps.size:
                return
            rows, x = self.row[gaps], _between(self.x[gaps], self.x[gaps + 1], 0.5)
            self.g = np.insert(self.g, gaps + 1, self._at(rows, x))
            self.row, self.x = np.insert(self.row, gaps + 1, rows), np.insert(self.x, gaps + 1, x)
            active[:] = False
            active[rows] = True

    def _doubtful_gaps(self, row: Ints, x: Floats, g: Floats, count: int) -> Ints:
        """The trials after which another is needed."""
        same, refused = row[1:] == row[:-1], np.isnan(g)
        unanswered = np.ones(self._target.size, dtype=bool)
        unanswered[row[1:][same & (np.sign(g[1:]) * np.sign(g[:-1]) <= 0)]] = False
        # Toward the target, and the fall from the neighbour on each side.
        size = np.abs(g)
        from_left = np.r_[np.nan, np.where(same, np.sign(g[1:]) * (g[:-1] - g[1:]), np.nan)]
        from_right = np.r_[np.where(same, np.sign(g[:-1]) * (g[1:] - g[:-1]), np.nan), np.nan]
        unsure = unanswered[row] & (count < 12)
        turns = (from_left > 0) & (from_right > 0) & ((size < 3 * np.maximum(from_left, from_right)) | unsure)
        turns &= np.maximum(from_left, from_right) > 1e-13 * (size + np.abs(self._target[row]))
        wanted = turns[:-1] | turns[1:]
        for inner, outer, fall in ((slice(-1), slice(1, None), from_left), (slice(1, None), slice(-1), from_right)):
            closing_in = ~(size > 40 * fall)[inner] & ~(fall <= 0)[inner]
            wanted |= (
                ~refused[inner]
                & refused[outer]
                & (closing_in | unanswered[row[inner]] | (count < _ROUNDS_AT_EVERY_EDGE))
            )
        narrowest = 1.0 if self._whole else 1e-13 * np.maximum(np.abs(x[1:]), 1e-6 * self._scale)
        return np.flatnonzero(wanted & same & (np.diff(x) > narrowest))

    def _roots(self) -> Found:
        for _ in range(3):
            same = self.row[1:] == self.row[:-1]
            gaps = np.flatnonzero(same & (np.sign(self.g[1:]) * np.sign(self.g[:-1]) < 0))
            x, g = self._closed_in(gaps)
            if not (broken := gaps[np.isnan(g)]).size:
                break
            # A refused stretch lies inside these.
            shares = np.linspace(0, 1, 17)[1:-1]
            self.add(
                np.repeat(self.row[broken], shares.size),
                _between(self.x[broken, None], self.x[broken + 1, None], shares).ravel(),
            )
            self._refine()
        else:
            return self._listed(np.empty(0, np.intp), np.empty(0), np.empty(0, bool))
        ends: Any = np.abs([self.g[gaps], self.g[gaps + 1]])
        allowed = 1e-7 * np.maximum(np.abs(self._target[self.row[gaps]]), ends.min(axis=0)) + 1e-9 * np.minimum(
            ends.max(axis=0), 1
        )
        return self._listed(self.row[gaps], x, np.abs(g) <= allowed)

    def _listed(self, rows: Ints, x: Floats, met: Mask) -> Found:
        """With the trials that hit the target exactly. Neighbours that all do are one root, or else a stretch."""
        hit, same = self.g == 0, self.row[1:] == self.row[:-1]
        joined = hit[1:] & hit[:-1] & same
        first, last = np.flatnonzero(hit & ~np.r_[False, joined]), np.flatnonzero(hit & ~np.r_[joined, False])
        low, high = self.x[first], self.x[last]
        flat = high - low > (1.0 if self._whole else 1e-6 * np.maximum(np.abs(low), self._scale))
        every = np.r_[rows[met], self.row[first]], np.r_[x[met], np.where(flat, low, np.clip(0, low, high))]
        roots: Any = np.round(every[1]) if self._whole else every[1]
        order: Any = np.lexsort((roots, every[0]))
        apart = np.diff(roots[order]) > 1e-6 * np.abs(roots[order][1:])
        order = order[np.r_[True, (np.diff(every[0][order]) != 0) | apart][: order.size]]
        return Found(every[0][order], roots[order], np.r_[np.zeros(met.sum(), bool), flat][order], rows[~met], x[~met])

    def _closed_in(self, gaps: Ints) -> tuple[Floats, Floats]:
        """Where the sign changes in each gap, and the miss there."""
        rows, low, high, sign = self.row[gaps], self.x[gaps], self.x[gaps + 1], np.sign(self.g[gaps + 1])
        if not gaps.size:
            return low, low

        def rising(share: Floats, among: Ints) -> Floats:
            known = np.where(share == 0, self.g[gaps[among]], self.g[gaps[among] + 1])
            new = (share != 0) & (share != 1)
            at = among[new]
            known[new] = self._at(rows[at], _between(low[at], high[at], share[new]))
            return sign[among] * known

        try:
            from scipy.optimize.elementwise import find_root
        except ImportError:
            share = increasing_root(rising, np.full(gaps.size, 0.5), 0.0, 1.0, tolerance=1e-13)
            x = _between(low, high, np.nan_to_num(share))
            return x, np.where(np.isnan(share), np.nan, self._at(rows, x))
        result = find_root(
            rising,
            (np.zeros(gaps.size), np.ones(gaps.size)),
            args=(np.arange(gaps.size),),
            tolerances={"xrtol": 1e-13, "xatol": 1e-25},
        )
        return _between(low, high, result.x), np.where(result.success, result.f_x, np.nan)


def _between(low: Floats, high: Floats, share: Any) -> Floats:
    """By ratio where the ends are far apart on one side of 0, and otherwise evenly."""
    ratio = high / low
    by_ratio = (ratio > 4) | ((ratio > 0) & (ratio < 0.25))
    return np.where(by_ratio & np.isfinite(ratio), low * np.abs(ratio) ** share, low + share * (high - low))
