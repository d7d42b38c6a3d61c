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
_panels = np.full((_DEGREE + 1, 5, int((HOTTEST - COLDEST) / _WIDTH) + 1), np.nan)
"""By power, property and panel."""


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
    x = 2 * share - 1
    (k, nu, Pr, beta, mu), *lower_powers = _fit(int(panel))
    for a, b, c, d, e in lower_powers:
        k = k * x + a
        nu = nu * x + b
        Pr = Pr * x + c
        beta = beta * x + d
        mu = mu * x + e
    # A single pipe's search is mostly spent here, and this is twice as quick as calling Air.
    return tuple.__new__(Air, (k, nu, Pr, beta, mu))


def _columns(T: Floats) -> Air:
    place = (np.fmin(np.fmax(T, COLDEST), HOTTEST) - COLDEST) / _WIDTH
    panel = place.astype(np.intp)
    for missing in np.unique(panel[np.isnan(_panels[-1, -1].take(panel))]).tolist():
        _panels[..., missing] = _fit(missing)
    x = 2 * (place - panel) - 1
    values = _panels[0].take(panel, axis=1)
    for coefficients in _panels[1:]:
        values *= x
        values += coefficients.take(panel, axis=1)
    return Air(*values)


@cache
def _fit(panel: int) -> list[list[float]]:
    """Coefficients from the highest power down."""
    with unrecorded():
        air = air_states(COLDEST + _WIDTH * (panel + (_NODES + 1) / 2))
    values = np.array([getattr(air, name) for name in Air._fields]).T
    return np.asarray(polynomial.polyfit(_NODES, values, _DEGREE))[::-1].tolist()
