"""Looking for the temperatures at which a surface is in balance."""

from collections.abc import Callable

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.rootfinding import root_between

_MOST_BALANCES = 5
"""Two are enough to refuse; the rest only tell how far apart they lie."""
_WIDE = [ABSOLUTE_ZERO, -100.0, 0.0, 30.0, 60.0, 120.0, 250.0, 500.0, 1e3, 2e3, 1e4, 1e6]


def trial_temperatures(*laws: Law) -> Floats:
    """Between which a balance is looked for. A boiling curve can meet a line more than once, so it gets many."""
    knots = [T for law in laws for T in law.bends]
    grid = np.unique([*_WIDE, *knots])
    return np.interp(np.arange(0, grid.size - 0.99, 1 / 32), np.arange(grid.size), grid) if knots else grid


def balances_among(grid: Floats, values: Floats, above: Mask, residual: Callable[[float], float]) -> list[float]:
    """The first few roots, from the residual's values at the trials, and which of those count as above 0.

    ArithmeticError if overflow hides where a root may be.
    """
    known = ~np.isnan(values)
    grid, crossings = grid[known], np.flatnonzero(np.diff(above[known]))
    if not crossings.size and not np.isfinite(values).all():
        raise ArithmeticError
    return [root_between(residual, grid[at], grid[at + 1], 1e-13) for at in crossings[:_MOST_BALANCES]]
