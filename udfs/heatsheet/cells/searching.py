"""Every root of a function of one unknown, for many rows at once.

A trial is one value x of the unknown in one row. Its miss is the result less the target, or NaN if it is refused.
More trials are made beside each edge, where the function stops answering, and each turn, where it nears the target
and draws back. Then each crossing, where the miss changes sign, is narrowed to a root, or else to a jump.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.cells.unknowns import Unknown
from heatsheet.solver.rootfinding import increasing_root

_MOST_HALVINGS = 48
"""About all that a float's digits allow."""
_HALVINGS_AT_ANY_EDGE = 3
"""Made even where the target looks out of reach."""
_FALLS_TO_EDGE, _FALLS_TO_TURN = 40, 3
"""The target is within reach if the miss is at most this many times its last fall. Beside an edge, the result may
go on growing by as much with every halving."""
_ROUNDING, _PRECISION = 4e-15, 1e-13
"""As shares: a miss that counts as none, and the narrowest gap that is worth a trial."""
_SAME_ROOT = 1e-6
"""Values of the unknown that differ by less than this share are one answer."""
_MISS_OF_ROOT, _MISS_OF_RISE = 1e-7, 1e-9
"""A narrowed crossing is a jump if it misses by more than these shares: of the target, and of the rise across it."""
_NEAR = np.delete(np.geomspace(1 / 1.6, 1.6, 129), 64)
"""Multiples of a root, 0.7 % apart, at which an overlapping band of a correlation may have another."""
_PARTS_OF_BROKEN = 16
"""A crossing that has a refused stretch inside it is cut into this many."""


class Trials(NamedTuple):
    """Arrays of shape (trials,), sorted by row and then by x. Gap n lies between trials n and n + 1."""

    row: Ints
    x: Floats
    miss: Floats

    def only(self, places: Ints | Mask) -> "Trials":
        return Trials(self.row[places], self.x[places], self.miss[places])

    def in_one_row(self) -> Mask:
        """For each gap."""
        return self.row[1:] == self.row[:-1]

    def crossings(self) -> Ints:
        """The gaps over which the miss changes sign."""
        sign = np.sign(self.miss)
        return np.flatnonzero(self.in_one_row() & (sign[1:] * sign[:-1] < 0))

    def falls(self) -> tuple[Floats, Floats]:
        """How much nearer the target each trial is than its left neighbour, and than its right one; or NaN."""
        rise = np.full(self.x.size + 1, np.nan)
        np.subtract(self.miss[1:], self.miss[:-1], out=rise[1:-1], where=self.in_one_row())
        sign = np.sign(self.miss)
        return -sign * rise[:-1], sign * rise[1:]


class Found(NamedTuple):
    """`rows`, `roots` and `flat` have the shape (roots,); `jump_rows` and `jumps`, (jumps,). All are sorted by row."""

    rows: Ints
    roots: Floats
    flat: Mask
    """Whether the root is only the start of a whole stretch that meets the target."""
    jump_rows: Ints
    jumps: Floats
    trials: Trials


class Search:
    """For a function whose trials are cheap. `target` has the shape (rows,), and `miss(rows, x)` makes trials.

    The first are made at once, on a `grid` of shape (rows, trials). Each of its rows is sorted, and padded with NaN.
    """

    noise_of_miss = noise_of_result = _PRECISION
    """A turn that is shallower than these shares is passed over."""
    narrowed_to = _PRECISION
    """The share of its gap within which a crossing is located."""
    halvings_at_turn, halvings_at_edge = 12, _MOST_HALVINGS
    """Made in a row that has no crossing, even where the target looks out of reach."""

    def __init__(self, miss: Callable[[Ints, Floats], Floats], target: Floats, unknown: Unknown, grid: Floats) -> None:
        self._miss = miss
        self.target = target
        self.unknown = unknown
        self._grid = grid
        self._start()

    def _start(self) -> None:
        grid = self._grid
        distinct = ~np.isnan(grid) & (np.diff(grid, prepend=-np.inf) > 0)
        rows, x = np.nonzero(distinct)[0], grid[distinct]
        self.trials = Trials(rows, x, self._try(rows, x))

    def unsure(self, found: Found) -> Mask:
        """The rows that call for a finer grid."""
        return self.count(found.rows) == 0

    def retry(self, rows: Ints, parts: int) -> None:
        """Go on with only these rows, and cut each gap of their grid into so many parts."""
        self._keep(rows)
        grid = self._grid[rows]
        finer = grid[:, :-1, None] + np.diff(grid)[:, :, None] * np.arange(1, parts) / parts
        self.add(rows, finer.reshape(rows.size, -1))

    def run(self, may_have_bands: bool) -> Found:
        self._refine()
        found = self._roots()
        if may_have_bands:
            near = np.outer(np.append(found.roots, found.jumps), _NEAR)
            self.add(np.append(found.rows, found.jump_rows), near.clip(*self.unknown.grid[[0, -1]]))
            found = self._roots()
        return found

    def add(self, rows: Ints, grid: Floats) -> None:
        """Make those trials of a grid, of shape (rows, trials), that are allowed and new."""
        allowed = self.unknown.allows(grid)
        old = self.trials
        row = np.append(old.row, rows[np.nonzero(allowed)[0]])
        x = np.append(old.x, grid[allowed])
        order = _distinct_in_order(row, x, 0)
        new = order[order >= old.x.size]
        miss = np.append(old.miss, np.empty(x.size - old.x.size))
        miss[new] = self._try(row[new], x[new])
        self.trials = Trials(row, x, miss).only(order)

    def count(self, rows: Ints) -> Ints:
        """How often each row is among these."""
        return np.bincount(rows, minlength=self.target.size)

    def _keep(self, rows: Ints) -> None:
        self.trials = self.trials.only((self.count(rows) > 0)[self.trials.row])

    def _cut(self, gaps: Ints, parts: int) -> None:
        row, x, _ = self.trials
        self.add(row[gaps], _between(x[gaps, None], x[gaps + 1, None], np.arange(1, parts) / parts))

    def _try(self, rows: Ints, x: Floats) -> Floats:
        miss = self._miss(rows, np.round(x) if self.unknown.kind.whole else x) if rows.size else np.empty(0)
        # An infinite miss would spoil the interpolation.
        return np.where(np.abs(miss) <= _ROUNDING * np.abs(self.target[rows]), 0.0, np.clip(miss, -1e300, 1e300))

    def _worth_a_look(self, trials: Trials) -> Mask | bool:
        """The trials beside which to look even where the target seems out of reach."""
        return True

    def _open_rows(self) -> Mask | bool:
        """The rows in which more roots are wanted."""
        return True

    def _refine(self) -> None:
        """Halve the gaps beside turns and edges."""
        active = np.ones(self.target.size, dtype=bool)
        for halvings in range(_MOST_HALVINGS):
            old = self.trials
            places = np.flatnonzero((active & self._open_rows())[old.row])
            gaps = places[self._gaps_to_halve(old.only(places), halvings)] if places.size else places
            if not gaps.size:
                return
            rows, x = old.row[gaps], _between(old.x[gaps], old.x[gaps + 1], 0.5)
            new = Trials(rows, x, self._try(rows, x))
            self.trials = Trials(*(np.insert(each, gaps + 1, more) for each, more in zip(old, new, strict=True)))
            active = self.count(rows) > 0

    def _gaps_to_halve(self, trials: Trials, halvings: int) -> Ints:
        row, x, miss = trials
        size = np.abs(miss)
        refused = np.isnan(miss)
        from_left, from_right = trials.falls()
        is_lost = (self.count(np.append(row[trials.crossings()], row[miss == 0])) == 0)[row]
        worth_a_look = self._worth_a_look(trials)

        depth = np.maximum(from_left, from_right)
        noise = self.noise_of_miss * size + self.noise_of_result * np.abs(self.target[row])
        turn = (from_left > 0) & (from_right > 0) & (depth > noise)
        turn &= (size < _FALLS_TO_TURN * depth) | (worth_a_look & is_lost & (halvings < self.halvings_at_turn))

        at_any_edge = (halvings < _HALVINGS_AT_ANY_EDGE) | (is_lost & (halvings < self.halvings_at_edge))

        def leads_on(fall: Floats) -> Mask:
            in_reach = (fall > 0) & (size <= _FALLS_TO_EDGE * fall)
            return ~refused & (in_reach | (worth_a_look & (at_any_edge | np.isnan(fall))))

        edge = (leads_on(from_left)[:-1] & refused[1:]) | (refused[:-1] & leads_on(from_right)[1:])
        narrowest = _PRECISION * np.maximum(np.abs(x[1:]), _SAME_ROOT * self.unknown.scale)
        wide = np.diff(x) > (1 if self.unknown.kind.whole else narrowest)
        return np.flatnonzero((turn[:-1] | turn[1:] | edge) & wide & trials.in_one_row())

    def _roots(self) -> Found:
        for retries_left in (2, 1, 0):
            trials = self.trials
            gaps = trials.crossings()
            x, miss = self._narrowed(gaps) if gaps.size else np.empty((2, 0))
            broken = gaps[np.isnan(miss)]
            if not (broken.size and retries_left):
                break
            self._cut(broken, _PARTS_OF_BROKEN)
            self._refine()
        rows = trials.row[gaps]
        nearer, further = np.sort(np.abs([trials.miss[gaps], trials.miss[gaps + 1]]), axis=0)
        allowed = self.miss_of_root(np.abs(self.target[rows]), nearer, further)
        # A crossing that stays broken may hide a root, so no other in its row is known to be the only one.
        is_sound = self.count(trials.row[broken])[rows] == 0
        met = is_sound & (np.abs(miss) <= allowed)
        jumped = is_sound & ~met
        return Found(*self._with_hits(rows[met], x[met]), rows[jumped], x[jumped], trials)

    def miss_of_root(self, target: Floats, nearer: Floats, further: Floats) -> Floats:
        """The most that a narrowed crossing may miss by, from the sizes of its target and of its gap's misses."""
        return _MISS_OF_ROOT * np.maximum(target, nearer) + _MISS_OF_RISE * np.minimum(further, 1)

    def _with_hits(self, rows: Ints, roots: Floats) -> tuple[Ints, Floats, Mask]:
        """These roots, and the trials that miss by nothing. Neighbours that all do are one root, or else a stretch."""
        trials = self.trials
        whole = self.unknown.kind.whole
        hit = trials.miss == 0
        joined = hit[1:] & hit[:-1] & trials.in_one_row()
        first, last = hit & ~np.append(False, joined), hit & ~np.append(joined, False)
        low, high = trials.x[first], trials.x[last]
        is_stretch = high - low > (1 if whole else _SAME_ROOT * np.maximum(np.abs(low), self.unknown.scale))

        flat = np.append(np.zeros(rows.size, dtype=bool), is_stretch)
        rows = np.append(rows, trials.row[first])
        roots = np.append(roots, np.where(is_stretch, low, np.clip(0, low, high)))
        roots = np.rint(roots) if whole else roots
        order = _distinct_in_order(rows, roots, _SAME_ROOT)
        return rows[order], roots[order], flat[order]

    def _narrowed(self, gaps: Ints) -> tuple[Floats, Floats]:
        """Where the sign changes in each of these gaps, and the miss there."""
        low, high = self.trials.only(gaps), self.trials.only(gaps + 1)

        def rising(share: Floats, among: Ints) -> Floats:
            miss = np.where(share == 0, low.miss[among], high.miss[among])
            inside = (share != 0) & (share != 1)
            at = among[inside]
            miss[inside] = self._try(low.row[at], _between(low.x[at], high.x[at], share[inside]))
            return np.sign(high.miss[among]) * miss

        try:
            from scipy.optimize.elementwise import find_root
        except ImportError:  # Before SciPy 1.15.
            share = increasing_root(rising, np.full(gaps.size, 0.5), 0.0, 1.0, tolerance=self.narrowed_to)
            x = _between(low.x, high.x, np.nan_to_num(share))
            return x, np.where(np.isnan(share), np.nan, self._try(low.row, x))
        # A root may lie very near an end that is 0.
        tolerances = {"xrtol": self.narrowed_to, "xatol": 1e-25}
        result = find_root(rising, (0.0, 1.0), args=(np.arange(gaps.size),), tolerances=tolerances)
        return _between(low.x, high.x, result.x), np.where(result.success, result.f_x, np.nan)


def _distinct_in_order(row: Ints, x: Floats, tolerance: float) -> Ints:
    """The places that sort by row and then by x. Of values within this share of each other, only the first is kept."""
    order = np.lexsort((x, row))
    row, x = row[order], x[order]
    repeats = np.zeros(order.size, dtype=bool)
    repeats[1:] = (row[1:] == row[:-1]) & (x[1:] - x[:-1] <= tolerance * np.abs(x[1:]))
    return order[~repeats]


def _between(low: Floats, high: Floats, share: Floats | float) -> Floats:
    """By ratio where the ends are far apart on one side of 0, and otherwise evenly."""
    ratio = high / low
    by_ratio = (ratio > 4) | ((ratio > 0) & (ratio < 0.25))
    return np.where(by_ratio & np.isfinite(ratio), low * np.abs(ratio) ** share, low + share * (high - low))
