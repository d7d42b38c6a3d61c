"""The jacket of a single pipe with a constant k, in plain Python. It gives None wherever `pipes` has more to offer."""

import math
from functools import lru_cache
from typing import Any

from heatsheet.solver.constants import ABSOLUTE_ZERO, GRAVITY, STEFAN_BOLTZMANN
from heatsheet.solver.convection.crossflow import churchill_bernstein
from heatsheet.solver.convection.free import churchill_chu
from heatsheet.solver.properties.fluid_names import read_fluid
from heatsheet.solver.properties.fluid_states import States
from heatsheet.solver.properties.library import lock
from heatsheet.solver.properties.panels import WIDTH, powers
from heatsheet.solver.properties.vetting import vetted_state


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
    outer, drive, far = D + 2 * thickness, T_pipe - T_air, T_air - ABSOLUTE_ZERO
    lagging = outer * math.log1p(2 * thickness / D) / (2 * k)
    x, before, earlier = -math.log1p(10 * lagging), math.inf, 0.0
    for _count in range(12):
        excess = drive * math.exp(x)
        conductivity, nu, Pr, beta = _air(T_air + excess / 2)
        Ra, near = GRAVITY * beta * abs(excess) * outer**3 * Pr / (nu * nu), far + excess
        Nu = churchill_chu(Ra, Pr, 0.60, 0.559)
        if wind:
            Nu = (Nu**4 + churchill_bernstein(wind * outer / nu, Pr) ** 4) ** 0.25
        h = Nu * conductivity / outer + emissivity * STEFAN_BOLTZMANN * (near + far) * (near * near + far * far)
        miss = x + math.log1p(h * lagging)
        if abs(miss) < 1e-12:
            return (excess, h) if Ra <= 1e12 else None
        before, earlier, x = x, miss, x - miss * ((x - before) / (miss - earlier) if before < math.inf else 0.88)
    return None


def _air(T: float) -> tuple[float, float, float, float]:
    panel, share = divmod(T / WIDTH, 1)
    x, k, nu, Pr, beta = 2 * share - 1, 0.0, 0.0, 0.0, 0.0
    for a, b, c, d in _panel(panel):
        k, nu, Pr, beta = k * x + a, nu * x + b, Pr * x + c, beta * x + d
    return k, nu, Pr, beta


@lru_cache(maxsize=512)
def _panel(number: float) -> list[list[float]]:
    with lock:
        return powers(_film, read_fluid("fluid", "air"), number)


def _film(air: Any, T: float) -> tuple[Any, ...]:
    state = States(*vetted_state(air, T, 0.0))  # type: ignore[arg-type]
    return state.k, state.nu, state.Pr, state.beta
