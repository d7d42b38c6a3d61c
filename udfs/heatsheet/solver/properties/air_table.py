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
_LAST_PLACE = (HOTTEST - COLDEST) / _WIDTH
_NODES = chebyshev.chebpts2(_DEGREE + 1)
_panels = np.full((_DEGREE + 1, 5, int(_LAST_PLACE) + 1), np.nan)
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
    place = 0.0 if not T > COLDEST else _LAST_PLACE if T > HOTTEST else (T - COLDEST) / _WIDTH
    panel = int(place)
    x = 2 * (place - panel) - 1
    values = [(((a * x + b) * x + c) * x + d) * x + e for a, b, c, d, e in _fit(panel)]
    # A single pipe's search is mostly spent here, and this takes 0.6 of the time of calling Air.
    return tuple.__new__(Air, values)


def _columns(T: Floats) -> Air:
    place = (np.fmin(np.fmax(T, COLDEST), HOTTEST) - COLDEST) / _WIDTH
    panel = place.astype(np.intp)
    for missing in np.unique(panel[np.isnan(_panels[-1, -1].take(panel))]).tolist():
        _panels[..., missing] = np.transpose(_fit(missing))
    x = 2 * (place - panel) - 1
    values = _panels[0].take(panel, axis=1)
    for coefficients in _panels[1:]:
        values *= x
        values += coefficients.take(panel, axis=1)
    return Air(*values)


@cache
def _fit(panel: int) -> list[list[float]]:
    """Each property's coefficients, from the highest power down."""
    with unrecorded():
        air = air_states(COLDEST + _WIDTH * (panel + (_NODES + 1) / 2))
    values = np.array([getattr(air, name) for name in Air._fields]).T
    return np.asarray(polynomial.polyfit(_NODES, values, _DEGREE))[::-1].T.tolist()
