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
_STEEPER = 3
"""Over a short step, a slope that differs by this factor from the last is taken for noise."""
_CLOSE, _AIMED_CORRECTIONS = 0.1, 2
"""The first so many corrections aim at this share of the most that a root may miss by."""
_WIDENING = 10
"""A time to freeze moves in steps of up to 0.1 %, which no correction can pass. So later ones settle for the rough miss
that a gap so many times as wide would be allowed."""
_CLEAR_OF_NOISE = 3
"""Times that rough miss. A step that covers more is not short."""
_NONE = 1e-3
"""Of the miss that is aimed at."""
_LEAST_SLOPE = 0.1
"""Of the estimates'. A smaller one shows a level stretch, which they smoothed over."""
_MOST_CORRECTIONS = 7


def confirmed_roots(search: SparingSearch) -> Floats:
    """For a search that has made its walk. NaN for each row that needs a search of full solves."""
    with effort.estimating():
        found = search.run_roughly()
    rows = np.arange(search.target.size)
    roots = np.array([_confirmed(search, found, row) for row in rows.tolist()])
    doubtful = rows[search.is_melting_point(rows) & ~np.isnan(roots)]
    roots[doubtful[search.is_level(doubtful, roots[doubtful])]] = np.nan
    return roots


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
    # Where the estimates are noisy, their slope over the whole gap is the better one.
    across = float(np.diff(trials.miss)[gaps[0]] / (high - low))
    slope = across if slope / across > _STEEPER else slope
    # A row that has no estimates of its own must get the answer that it would alone.
    return _corrected(search, row, guess, slope, high - low) if estimates.were_given else math.nan


def _runs_one_way(misses: Floats) -> bool:
    answered = misses[~np.isnan(misses)]
    rising = answered * np.sign(answered[-1])
    setback = np.maximum.accumulate(rising) - rising
    return bool(np.all(setback <= _NOISE_OF_ESTIMATES * np.abs(rising)))


def _corrected(search: SparingSearch, row: int, x: float, estimated_slope: float, gap: float) -> float:
    """By the secant method, on full solves."""
    rise = abs(estimated_slope) * gap
    allowed, rough = search.miss_of_root(np.abs(search.target[[row]]), np.zeros(1), rise * np.array([1, _WIDENING]))
    close = _CLOSE * allowed
    miss, slope = search.miss_at(row, x), estimated_slope
    for count in range(_MOST_CORRECTIONS):
        # A step also measures the slope, so it must be long enough to stand out from rounding.
        step = -math.copysign(max(abs(miss), close), miss) / slope
        if not abs(step) < gap:
            break
        last_miss = miss
        x += step
        miss = search.miss_at(row, x)
        measured = (miss - last_miss) / step
        # A step that changes nothing is on a level stretch.
        is_short = abs(last_miss) < _CLEAR_OF_NOISE * rough and not math.isclose(miss, last_miss, abs_tol=_NONE * close)
        is_noise = is_short and not 1 / _STEEPER < measured / slope < _STEEPER
        slope = slope if is_noise else measured
        if not slope / estimated_slope > _LEAST_SLOPE:
            break
        root = x - miss / slope
        is_close = abs(miss) <= (close if count < _AIMED_CORRECTIONS else rough)
        if is_close and search.unknown.allows(root):
            return root
    return math.nan
