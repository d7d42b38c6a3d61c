"""The jacket of a single pipe with a constant k, in plain Python. It gives None wherever `pipes` has more to offer."""

import math
from typing import Any

from heatsheet.solver.boundaries import air
from heatsheet.solver.convection.surfaces import CYLINDER
from heatsheet.solver.properties.air_table import air_at


def heat_loss(D: float, thickness: float, *rest: Any) -> float | None:
    found = _jacket(D, thickness, *rest)
    return found and math.pi * (D + 2 * thickness) * found[0] * found[1]


def surface_t(D: float, thickness: float, k: Any, T_pipe: float, T_air: float, *rest: Any) -> float | None:
    found = _jacket(D, thickness, k, T_pipe, T_air, *rest)
    return found and (T_air + found[0] if thickness else T_pipe)


def _jacket(
    D: float, thickness: float, k: Any, T_pipe: float, T_air: float, emissivity: float, wind: float, _: bool
) -> tuple[float, float] | None:
    """Its excess over the air, and its total coefficient."""
    if type(k) is not float or not k > 0:
        return None
    outer, drive = D + 2 * thickness, T_pipe - T_air
    lagging = outer * math.log1p(2 * thickness / D) / (2 * k)
    x, before, earlier = -math.log1p(10 * lagging), math.inf, 0.0
    for _count in range(12):
        excess = drive * math.exp(x)
        T = T_air + excess
        h = air.convection(CYLINDER, T, T_air, outer, wind) + air.radiation(emissivity, T, T_air)
        miss = x + math.log1p(h * lagging)
        if abs(miss) < 1e-12:
            return (excess, h) if air.rayleigh(air_at(T_air + excess / 2), excess, outer) <= 1e12 else None
        before, earlier, x = x, miss, x - miss * ((x - before) / (miss - earlier) if before < math.inf else 0.88)
    return None
