"""Roots: one for each row of an array, and those of a single case.

SciPy's elementwise finder is newer than the oldest SciPy supported, takes no first guess, and
costs about a millisecond a call.
"""

import math
from collections.abc import Callable

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.working import unrecorded

LOG_RANGE = 700.0
"""The logarithms of nearly all positive floats lie within this of 0."""

_MOST_STEPS = 300
_INTERPOLATED_STEPS = 12
"""After these, every other step halves the bracket, in case interpolation is crawling."""
_MOST_SECANT_STEPS = 12
_MOST_BRENT_STEPS = 2500
"""A residual like a step is only bisected, and this many halvings span all floating-point numbers."""
_REACHES = [*(4.0**power for power in range(16)), 1e15, 1e30, 1e100, 1e300]
"""Multiples of its scale, within which a root is looked for."""
_EPSILON = float(np.finfo(float).eps)


def increasing_root(
    residual: Callable[[Floats, Ints], Floats],
    guess: Floats,
    low: Floats | float,
    high: Floats | float,
    slope: Floats | float = 1.0,
    noise: Floats | float = 0.0,
    tolerance: float = 1e-10,
) -> Floats:
    """Where the increasing `residual(x, rows)` crosses zero between `low` and `high`; NaN if it does not.

    It interpolates inside a bracket that can only shrink. x should be scaled so that 1 is a large change. `slope`
    estimates the derivative for the first step. A row is done when its residual is within `noise`, or when a step
    between nearby points is below `tolerance`; the error left is then far smaller, since convergence is superlinear.
    """
    root = np.full(guess.size, np.nan)
    rows: Ints = np.arange(guess.size)
    low, high, noise, slope = (np.broadcast_to(each, guess.shape) for each in (low, high, noise, slope))
    x = np.clip(np.where(np.isnan(guess), (low + high) / 2, guess), low, high)
    below, above = np.full(x.size, -np.inf), np.full(x.size, np.inf)
    # A name that ends in 1 is of the last step, and in 2 of the one before.
    x1 = f1 = f2 = inverse_slope1 = np.full(x.size, np.nan)

    for count in range(_MOST_STEPS if rows.size else 0):
        with unrecorded():
            f = residual(x, rows)
        below = np.where(f < 0, x, below)
        above = np.where(f > 0, x, above)
        # The secant's step, and the correction that makes it an inverse quadratic's.
        inverse_slope = (x - x1) / (f - f1) if count else 1 / slope
        secant = -f * inverse_slope
        curve = f * f1 * (inverse_slope - inverse_slope1) / (f - f2)
        step = np.where(np.abs(curve) < np.abs(secant), secant + curve, secant)

        exact = np.abs(f) <= noise
        settled = (np.abs(step) <= tolerance) & (np.abs(x - x1) <= 1e-3) & (inverse_slope > 0)
        pinched = above - below <= 4 * _EPSILON * (1 + np.abs(x))
        found = exact | settled | pinched
        root[rows[found]] = np.where(settled, np.clip(x + step, below, above), x)[found]
        hopeless = np.isnan(f) | (below >= high) | (above <= low)

        reach = 2.0 ** (count + 1)
        proposal = x + np.clip(step, -reach, reach)
        trusted = (proposal > below) & (proposal < above) & (count < _INTERPOLATED_STEPS or count % 2 == 1)
        if not trusted.all():
            fallback = np.where(np.isfinite(above - below), (below + above) / 2, x - np.sign(f) * reach)
            proposal = np.where(trusted, proposal, fallback)

        keep = np.flatnonzero(~(found | hopeless))
        if not keep.size:
            break
        x1, f1, f2 = x[keep], f[keep], f1[keep]
        inverse_slope1 = (inverse_slope if count else inverse_slope1)[keep]
        x = np.clip(proposal, low, high)[keep]
        rows = rows[keep]
        below, above, low, high, noise = (each[keep] for each in (below, above, low, high, noise))
    return root


def root_between(residual: Callable[[float], float], one: float, other: float, tolerance: float) -> float:
    """For one root whose residual has unlike signs at two points. ArithmeticError if it is NaN on the way."""
    # SciPy's root finders take long to import.
    from scipy.optimize import brentq

    def known(x: float) -> float:
        value = residual(x)
        if math.isnan(value):
            raise ArithmeticError
        return value

    root, outcome = brentq(known, one, other, xtol=tolerance, maxiter=_MOST_BRENT_STEPS, full_output=True, disp=False)
    if not outcome.converged:
        raise ArithmeticError
    return float(root)


def root_near(residual: Callable[[float], float], guess: float, scale: float) -> float:
    """Of an increasing residual, to a millionth of `scale` and mostly far better. ArithmeticError if there is none.

    Secants are quick from a good guess. If they stray, the root is bracketed instead.
    """
    x1, f1 = guess, residual(guess)
    if f1 == 0:
        return guess
    way = -math.copysign(1, f1)
    x = guess + way * 1e-4 * scale
    for _ in range(_MOST_SECANT_STEPS):
        f = residual(x)
        if f == 0:
            return x
        if x == x1 or not 0 < (f - f1) / (x - x1) < math.inf:
            break
        step = -f * (x - x1) / (f - f1)
        # A root far below its scale still gets its own digits, and a secant from afar is not trusted.
        if abs(step) <= min(1e-6 * scale, 1e-3 * abs(x)) and abs(x - x1) <= 1e-2 * scale:
            return x + step
        x1, f1 = x, f
        x += step
    for reach in _REACHES:
        end = guess + way * reach * scale
        if way * residual(end) >= 0:
            return root_between(residual, guess, end, 1e-300)
    raise ArithmeticError
