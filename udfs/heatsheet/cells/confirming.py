"""Each row's root, from a walk over a solver's estimates and a few of its full solves.

Estimates settle only the plain case: a result that runs one way, and so has one root. Any other, and any in which the
full solves do not bear the estimates out, is left to a search of full solves.
"""

import math

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats
from heatsheet.cells.searching import Found
from heatsheet.cells.sparing import SparingSearch

_NOISE_OF_ESTIMATES = 0.2
"""Of the miss. A result that turns back by less is too far from the target to hide a root there."""
_SLOPE_STEP = 0.05
"""Of the gap between the trials around a root. Over a shorter step, the estimates' slope would be mostly noise."""
_CLOSE = 0.1
"""Of the most that a root may miss by."""
_LEAST_SLOPE = 0.1
"""Of the estimates'. A smaller one shows a level stretch, which they smoothed over."""
_MOST_CORRECTIONS = 7


def confirmed_roots(search: SparingSearch) -> list[float]:
    """For a search that has made its walk. NaN for each row that needs a search of full solves."""
    with effort.estimating():
        found = search.run_roughly()
    return [_confirmed(search, found, row) for row in range(search.target.size)]


def _confirmed(search: SparingSearch, found: Found, row: int) -> float:
    trials = found.trials.only(found.trials.row == row)
    gaps = trials.crossings()
    guesses = np.append(found.roots[found.rows == row], found.jumps[found.jump_rows == row])
    if not (gaps.size == guesses.size == 1 and _runs_one_way(trials.miss)):
        return math.nan
    guess = float(guesses[0])
    low, high = trials.x[gaps[0] : gaps[0] + 2]
    before = max(guess - _SLOPE_STEP * (high - low), low)
    after = min(guess + _SLOPE_STEP * (high - low), high)
    with effort.estimating() as estimates:
        slope = (search.miss_at(row, after) - search.miss_at(row, before)) / (after - before)
    # A row that has no estimates of its own must get the answer that it would alone.
    return _corrected(search, row, guess, slope, high - low) if estimates.were_given else math.nan


def _runs_one_way(misses: Floats) -> bool:
    answered = misses[~np.isnan(misses)]
    rising = answered * np.sign(answered[-1])
    setback = np.maximum.accumulate(rising) - rising
    return bool(np.all(setback <= _NOISE_OF_ESTIMATES * np.abs(rising)))


def _corrected(search: SparingSearch, row: int, x: float, estimated_slope: float, gap: float) -> float:
    """By the secant method, on full solves."""
    rise = np.array([abs(estimated_slope) * gap])
    close = _CLOSE * float(search.miss_of_root(np.abs(search.target[[row]]), np.zeros(1), rise)[0])
    miss, slope = search.miss_at(row, x), estimated_slope
    for _ in range(_MOST_CORRECTIONS):
        # A step also measures the slope, so it must be long enough to stand out from the solver's noise.
        step = -math.copysign(max(abs(miss), close), miss) / slope
        if not abs(step) < gap:
            break
        last_miss = miss
        x += step
        miss = search.miss_at(row, x)
        slope = (miss - last_miss) / step
        if not slope / estimated_slope > _LEAST_SLOPE:
            break
        root = x - miss / slope
        if abs(miss) <= close and search.unknown.allows(root):
            return root
    return math.nan
