"""θ and Q/Q∞ for any Bi and Fo: each row goes to the method that is quick and exact for it.

Results have two rows, what is left and what has changed. They add to 1, and each is accurate when
it is small, which the inverses need.
"""

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.solver.transient import series, short_time
from heatsheet.solver.transient.half_space import semi_infinite, within_unit

SEMI_INFINITE = 3
"""The shape code of a semi-infinite factor. Its unit of length is 1 m, and its position is the depth."""


def theta(shape: int, Bi: Floats, Fo: Floats, position: Floats) -> Floats:
    """θ and 1 − θ."""
    if shape == SEMI_INFINITE:
        tau = np.sqrt(Fo)
        started = Fo > 0
        return semi_infinite(np.where(started, position / (2 * tau), np.inf), np.where(started, Bi * tau, 0))
    result, early, late = _route(shape, Bi, Fo)
    if early.size:
        result[0][early], result[1][early] = short_time.theta(shape, Bi[early], Fo[early], position[early])
    if late.size:
        Bi, Fo, position = Bi[late], Fo[late], position[late]
        left = series.theta(shape, Bi, Fo, position, series.terms_needed(shape, Fo))
        left[(position == 1.0) & (Bi == np.inf)] = 0.0
        result[0][late], result[1][late] = left, 1.0 - left
    return within_unit(result)


def heat(shape: int, Bi: Floats, Fo: Floats) -> Floats:
    """1 − Q/Q∞ and Q/Q∞."""
    result, early, late = _route(shape, Bi, Fo)
    if early.size:
        gone = short_time.heat_fraction(shape, Bi[early], Fo[early])
        result[:, early] = 1.0 - gone, gone
    if late.size:
        result[:, late] = series.heat(shape, Bi[late], Fo[late], series.terms_needed(shape, Fo[late]))
    return within_unit(result)


def _route(shape: int, Bi: Floats, Fo: Floats) -> tuple[Floats, Ints, Ints]:
    """The result where nothing has happened, and the rows for each of the two methods."""
    result = np.zeros((2, Bi.size))
    result[0] = 1.0
    started = np.minimum(Bi, Fo) != 0.0
    early = Fo < short_time.LATEST_FO[shape]
    return result, (started & early).nonzero()[0], (started > early).nonzero()[0]
