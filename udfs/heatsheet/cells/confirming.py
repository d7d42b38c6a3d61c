"""One row's root, from a walk over a solver's estimates and a few of its full solves.

Estimates settle only the plain case: a result that runs one way, and so has one root. Any other, and any in which the
full solves do not bear the estimates out, is left to a search of full solves.
"""

import math

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats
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


def confirmed_root(search: SparingSearch) -> float:
    """For a search of one row, which has made its walk. NaN if it needs a search of full solves."""
    with effort.estimating():
        found = search.run_roughly()
        gaps = found.trials.crossings()
        guesses = np.append(found.roots, found.jumps)
        if not (gaps.size == guesses.size == 1 and _runs_one_way(found.trials.miss)):
            return math.nan
        guess = float(guesses[0])
        low, high = found.trials.x[gaps[0] : gaps[0] + 2]
        before = max(guess - _SLOPE_STEP * (high - low), low)
        after = min(guess + _SLOPE_STEP * (high - low), high)
        slope = (search.miss_at(after) - search.miss_at(before)) / (after - before)
    return _corrected(search, guess, slope, high - low)


def _runs_one_way(misses: Floats) -> bool:
    answered = misses[~np.isnan(misses)]
    rising = answered * np.sign(answered[-1])
    setback = np.maximum.accumulate(rising) - rising
    return bool(np.all(setback <= _NOISE_OF_ESTIMATES * np.abs(rising)))


def _corrected(search: SparingSearch, x: float, estimated_slope: float, gap: float) -> float:
    """By the secant method, on full solves."""
    rise = np.array([abs(estimated_slope) * gap])
    close = _CLOSE * float(search.miss_of_root(np.abs(search.target), np.zeros(1), rise)[0])
    miss, slope = search.miss_at(x), estimated_slope
    for _ in range(_MOST_CORRECTIONS):
        # A step also measures the slope, so it must be long enough to stand out from the solver's noise.
        step = -math.copysign(max(abs(miss), close), miss) / slope
        if not abs(step) < gap:
            break
        last_miss = miss
        x += step
        miss = search.miss_at(x)
        slope = (miss - last_miss) / step
        if not slope / estimated_slope > _LEAST_SLOPE:
            break
        root = x - miss / slope
        if abs(miss) <= close and search.unknown.allows(root):
            return root
    return math.nan
