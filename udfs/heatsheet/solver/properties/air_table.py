"""Air at 1 atm, from polynomials through CoolProp's values. Each panel is fitted when it is first needed."""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, polynomial

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.working import unrecorded
from heatsheet.solver.properties.fluid_states import air_states

COLDEST, HOTTEST = -187.0, 1720.0
_WIDTH, _DEGREE = 4.0, 4
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_panels = np.full((int((HOTTEST - COLDEST) / _WIDTH) + 1, _DEGREE + 1, 5), np.nan)


class Air(NamedTuple):
    k: Any
    nu: Any
    Pr: Any
    beta: Any
    mu: Any


def air_at(T: Any) -> Air:
    """For a float or an array. Past the ends of the table, and at NaN, the values at an end are given."""
    if isinstance(T, np.ndarray):
        return _columns(np.asarray(T))
    panel, share = divmod((min(T, HOTTEST) - COLDEST) / _WIDTH if T > COLDEST else 0.0, 1)
    x, k, nu, Pr, beta, mu = 2 * share - 1, 0.0, 0.0, 0.0, 0.0, 0.0
    for a, b, c, d, e in _fit(int(panel)):
        k, nu, Pr, beta, mu = k * x + a, nu * x + b, Pr * x + c, beta * x + d, mu * x + e
    return Air(k, nu, Pr, beta, mu)


def _columns(T: Floats) -> Air:
    place = (np.fmin(np.fmax(T, COLDEST), HOTTEST) - COLDEST) / _WIDTH
    panel = place.astype(np.intp)
    for missing in np.unique(panel[np.isnan(_panels[panel, -1, -1])]).tolist():
        _panels[missing] = _fit(missing)
    x, values = (2 * (place - panel) - 1)[..., None], _panels[panel, 0]
    for power in range(1, _DEGREE + 1):
        values = values * x + _panels[panel, power]
    return Air(*np.moveaxis(values, -1, 0))


@cache
def _fit(panel: int) -> list[list[float]]:
    """Coefficients from the highest power down."""
    with unrecorded():
        air = air_states(COLDEST + _WIDTH * (panel + (_NODES + 1) / 2))
    values = np.array([getattr(air, name) for name in Air._fields]).T
    return np.asarray(polynomial.polyfit(_NODES, values, _DEGREE))[::-1].tolist()
