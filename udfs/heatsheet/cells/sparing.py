"""The search for a numerical solver, where each trial is a whole solve, and an absurd one can take minutes.

It walks along the grid from a usual value, upward and then downward. Past the usual values it goes on only while the
result still changes, and with little effort unless it is nearing the target. Two crossings end it.
"""

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.units import CELSIUS
from heatsheet.cells.searching import Found, Search, Trials

_LITTLE_EFFORT = 0.01
"""Of a solver's bound of work: a few times what an ordinary problem takes."""
_MOST_TRIALS = 400
"""Of one row. A result that swings for ever has a turn between any two trials, so looking at each would never end."""
_SOLVER_NOISE = 1e-3
"""A result moves in small steps where the solver changes its mesh. One under this share is no jump of the physics."""
_NARROWED_ESTIMATE = 3e-3
"""About as near as a solver's estimates come to its full solves."""
_BESIDE_ROOT, _ROUNDING_OF_SOLVE = 0.01, 1e-11
"""A result is level if a change of the unknown by the first share moves it by less than the second. Temperatures
count as at least 1 °C."""
_RIPPLE = 0.005
"""Kelvin, by which the solver may stray from a melting point while a place waits there for the front."""
_NO_CHANGE, _LITTLE_CHANGE = 1e-4, 1e-2
"""Shares of the miss. The result has levelled off after one stride within the first, or two within the second.
One little change is not enough, since that stride may straddle a peak."""


class SparingSearch(Search):
    """`_trusted`, of shape (2, rows), has the ends of the x that each row tries with full effort."""

    noise_of_miss, noise_of_result = 1e-3, 1e-6
    narrowed_to = 1e-6
    halvings_at_turn, halvings_at_edge = 3, 10

    def _start(self) -> None:
        unknown, count = self.unknown, self.target.size
        values = unknown.grid
        usual = np.flatnonzero(unknown.is_usual(values))
        # A time is walked from the start, so that the crossings which end the search are the first.
        middle = usual[0 if unknown.events else usual.size // 2]
        # Each value of an entry is a new problem, while the times and places of one problem share its solve.
        self._skips = unknown.is_inside and not unknown.has_range
        stride = 2 if self._skips else 1
        self._paths = [np.r_[side[:-1:stride], side[-1]] for side in (values[middle:], values[middle::-1])]
        self._trusted = np.repeat(values[usual[[0, -1]], None], count, axis=1)
        self._enough_crossings = np.full(count, 2.0)
        self.trials = Trials(np.empty(0, np.intp), np.empty(0), np.empty(0))
        for path in self._paths:
            self._walk(path, np.ones(count, dtype=bool), is_lost=False)
        # The rest of the grid is each row's other arguments, where the function is apt to change.
        rows = np.flatnonzero(self._open_rows())
        self._add_trusted(rows, np.where(np.isin(self._grid, values), np.nan, self._grid)[rows])

    def run(self, may_have_bands: bool) -> Found:
        """So few trials may meet a level stretch only once, as at a melting point, so each lone root is tested."""
        found = super().run(may_have_bands)
        lone = (self.count(found.rows) == 1)[found.rows] & ~found.flat
        found.flat[lone] = self.is_level(found.rows[lone], found.roots[lone])
        return found

    def is_level(self, rows: Ints, roots: Floats) -> Mask:
        """Whether each row's target is met beside its root too: exactly on one side, or at a melting point nearly on
        both. At the front itself, T may be nearly level on one side."""
        step = _BESIDE_ROOT * np.maximum(np.abs(roots), self.unknown.kind.unit == CELSIUS)
        misses = np.full((2, rows.size), np.nan)
        for side, x in zip(misses, (roots - step, roots + step), strict=True):
            is_tried = self.unknown.allows(x) & (step > 0)
            side[is_tried] = self._try(rows[is_tried], x[is_tried])
        is_resting = self.is_melting_point(rows) & np.all(np.abs(misses) <= _RIPPLE, axis=0)
        rounding = _ROUNDING_OF_SOLVE * (np.abs(self.target[rows]) + self._result_is_celsius)
        return is_resting | np.any(np.abs(misses) <= rounding, axis=0)

    def is_melting_point(self, rows: Ints) -> Mask:
        return np.isin(self.target[rows], self.unknown.melting_points)

    def run_roughly(self) -> Found:
        """For estimates, whose noise would show turns and jumps to any closer look."""
        self.noise_of_miss, self.narrowed_to = np.inf, _NARROWED_ESTIMATE
        return super().run(may_have_bands=False)

    def miss_at(self, row: int, x: float) -> np.float64:
        """With full effort. NaN where x is not allowed."""
        return self._miss(np.array([row]), np.array([x]))[0] if self.unknown.allows(x) else np.float64("nan")

    def unsure(self, found: Found) -> Mask:
        """Also one with a single root, if the walk may have passed another."""
        row, _, miss = self.trials
        rise = np.where(self.trials.in_one_row(), np.diff(miss), 0)
        noise = self.noise_of_miss * np.abs(miss[1:])
        rises_and_falls = (self.count(row[1:][rise > noise]) > 0) & (self.count(row[1:][rise < -noise]) > 0)
        may_hide_one = (rises_and_falls & self._skips) | ~self._open_rows()
        roots = self.count(found.rows)
        return (roots == 0) | ((roots == 1) & may_hide_one)

    def retry(self, rows: Ints, parts: int) -> None:
        # Two crossings of these rows were not two roots.
        self._enough_crossings[~self._open_rows()] = np.inf
        self._keep(rows)
        never_answered = self.count(self.trials.row[~np.isnan(self.trials.miss)]) == 0
        self._trusted[:, never_answered] = [[-np.inf], [np.inf]]
        lost = (self.count(rows) > 0) & (self._crossings() == 0)
        for path in self._paths:
            self._walk(path, lost, is_lost=True)
        self._add_trusted(rows, self._grid[rows])
        # Roots between two answered trials would come in pairs, so only a gap between refusals may hide the one.
        row, x, miss = self.trials
        refused = np.isnan(miss) & lost[row] & self._is_trusted(row, x)
        self._cut(np.flatnonzero(refused[:-1] & refused[1:] & self.trials.in_one_row()), parts)

    def _walk(self, path: Floats, walking: Mask, is_lost: bool) -> None:
        misses = np.full((3, self.target.size), np.nan)
        for x in path:
            wanted = walking & self._open_rows()
            if not self.unknown.is_usual(x):
                _, before, latest = misses
                level = _has_levelled(misses)
                wanted &= self._persists(x, before, latest) if is_lost else ~(level | np.isnan(latest))
                nearing = np.sign(latest) * (before - latest) > 0
                self._trust(np.flatnonzero(wanted & nearing & ~level), x)
            rows = np.flatnonzero(wanted)
            self.add(rows, np.full((rows.size, 1), x))
            made = self.trials.only((self.trials.x == x) & wanted[self.trials.row])
            misses[:, rows] = [*misses[1:, rows], made.miss]

    def _persists(self, x: float, before: Floats, latest: Floats) -> Mask:
        """A row with no crossing goes on past one refusal, and past a level stretch. But if that lasts to an absurd x,
        whatever changes there is the solver's rounding."""
        is_steady = np.abs(latest - before) <= _NO_CHANGE * np.abs(latest + self.target)
        return ~(np.isnan(latest) & np.isnan(before)) & ~(is_steady & self.unknown.is_absurd(x))

    def _trust(self, rows: Ints, x: Floats | float) -> None:
        np.minimum.at(self._trusted[0], rows, x)
        np.maximum.at(self._trusted[1], rows, x)

    def _is_trusted(self, rows: Ints, x: Floats) -> Mask:
        return (x >= self._trusted[0, rows]) & (x <= self._trusted[1, rows])

    def _add_trusted(self, rows: Ints, grid: Floats) -> None:
        self.add(rows, np.where(self._is_trusted(rows[:, None], grid), grid, np.nan))

    def _crossings(self) -> Ints:
        return self.count(self.trials.row[self.trials.crossings()])

    def _try(self, rows: Ints, x: Floats) -> Floats:
        miss, trusted = np.empty(x.size), self._is_trusted(rows, x)
        miss[trusted] = super()._try(rows[trusted], x[trusted])
        with effort.limited_to(_LITTLE_EFFORT):
            miss[~trusted] = super()._try(rows[~trusted], x[~trusted])
        return miss

    def miss_of_root(self, target: Floats, nearer: Floats, further: Floats) -> Floats:
        rise = nearer + further
        # A target in °C has no size of its own, and nor has one of 0.
        has_size = (target > 0) & (not self._result_is_celsius)
        noise = _SOLVER_NOISE * np.where(has_size, np.minimum(target, rise), rise)
        return np.maximum(noise, super().miss_of_root(target, nearer, further))

    @property
    def _result_is_celsius(self) -> bool:
        return self.unknown.function.result.unit == CELSIUS

    def _worth_a_look(self, trials: Trials) -> Mask:
        return self._is_trusted(trials.row, trials.x)

    def _open_rows(self) -> Mask:
        return (self._crossings() < self._enough_crossings) & (self.count(self.trials.row) < _MOST_TRIALS)

    def _narrowed(self, gaps: Ints) -> tuple[Floats, Floats]:
        ends = self.trials.only(np.r_[gaps, gaps + 1])
        self._trust(ends.row, ends.x)
        return super()._narrowed(gaps)


def _has_levelled(misses: Floats) -> Mask:
    """`misses` has the shape (3, rows), with the latest last. A stretch that meets the target is never level."""
    earlier_change, change = np.abs(np.diff(misses, axis=0))
    size = np.abs(misses[-1])
    return (change < _NO_CHANGE * size) | ((change <= earlier_change) & (earlier_change < _LITTLE_CHANGE * size))
