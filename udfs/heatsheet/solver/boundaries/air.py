"""Convection to open air, one temperature at a time, from fine tables of the declared correlations."""

import math
from functools import cache
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import MARGIN
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.working import unrecorded
from heatsheet.solver.constants import GRAVITY
from heatsheet.solver.convection import crossflow, free, plates
from heatsheet.solver.equipment.coefficients import CYLINDER, DOWN, SPHERE, UP, VERTICAL
from heatsheet.solver.properties.fluid_states import air_states

_COLDEST, _HOTTEST = -187, 1720
_FIRST, _STRIDE, _COUNT = -20.0, 0.01, 7000
"""The grid of ln Ra and of ln Re."""
_PRANDTL = (0.70, 0.74)
_MOST_RA = {VERTICAL: 1e13, UP: 1e11, DOWN: 1e10, CYLINDER: 1e12, SPHERE: 1e11}
_MOST_RE = {VERTICAL: 1e8, UP: 1e8, DOWN: 1e8, CYLINDER: math.inf, SPHERE: 7.6e4}


_FURTHEST = {
    "Ra": {
        VERTICAL: free.FURTHEST_RA,
        UP: free.FURTHEST_RA,
        DOWN: free.FURTHEST_STABLE_RA,
        CYLINDER: free.FURTHEST_CYLINDER_RA,
    },
    "Re": {SPHERE: 2e5},
}


def coefficient(T: float, numbers: tuple[float, ...], surface: int) -> float:
    """(h_free⁴ + h_wind⁴)^¼ of a surface at T."""
    T_air, _, L, wind = numbers
    k, nu, Pr, beta, _ = _properties((T + T_air) / 2)
    Ra = GRAVITY * beta * abs(T - T_air) * L * L * L * Pr / nu / nu
    h = _nusselt(_facing(surface, T_air > T), False, Ra, Pr) * k / L
    if not wind:
        return h
    if surface == SPHERE:
        k, nu, Pr, _, mu = _properties(T_air)
        blown = 2 + (_nusselt(SPHERE, True, wind * L / nu, Pr) - 2) * (mu / _properties(T)[4]) ** 0.25
    else:
        blown = _nusselt(surface, True, wind * L / nu, Pr)
    return math.sqrt(math.hypot(h * h, (blown * k / L) ** 2))


def beyond(T: float, numbers: tuple[float, ...], surface: int, far: bool = False) -> tuple[str, float] | None:
    """What is past the top of its range with the surface at T, and that top. If `far`, past what is tolerated."""
    T_air, _, L, wind = numbers
    _, nu, Pr, beta, _ = _properties((T + T_air) / 2)
    tops = (
        (N_("The film temperature"), (T + T_air) / 2, float(_HOTTEST)),
        ("Ra", GRAVITY * beta * abs(T - T_air) * L * L * L * Pr / nu / nu, _MOST_RA[_facing(surface, T_air > T)]),
        ("Re", wind * L / (_properties(T_air)[1] if surface == SPHERE else nu), _MOST_RE[surface]),
    )
    for name, value, top in tops:
        furthest = _FURTHEST[name].get(_facing(surface, T_air > T), MARGIN * top) if name in _FURTHEST else top
        if value > (furthest if far else top):
            return name, top
    return None


def sentence(name: str, top: float, lifted: bool) -> str:
    if lifted:
        return tr("{name} of BC_AIR is above {top}, so its h is extrapolated.", name=name, top=top)
    return tr(
        "{name} of BC_AIR would be above {top}, past its range. Set its extrapolate to TRUE to use it anyway.",
        name=name,
        top=top,
    )


def _facing(surface: int, cold: bool) -> int:
    """A cold face that looks up is a hot one that looks down."""
    return UP + DOWN - surface if cold and surface in (UP, DOWN) else surface


def _properties(T: float) -> list[float]:
    place = min(max(T - _COLDEST, 0.0), _HOTTEST - _COLDEST - 1e-9) if T == T else 0.0
    row, table = int(place), _property_table()
    return [a + (place - row) * (b - a) for a, b in zip(table[row], table[row + 1], strict=True)]


@cache
def _property_table() -> list[list[float]]:
    with unrecorded():
        air = air_states(np.arange(_COLDEST, _HOTTEST + 1.0))
    return np.array([air.k, air.nu, air.Pr, air.beta, air.mu]).T.tolist()


def _nusselt(surface: int, blown: bool, group: float, Pr: float) -> float:
    """ln Nu is all but linear in ln Pr. The table also rounds off McAdams's jump, on which no root lies."""
    place = max((math.log(min(group, 1e60) + 1e-300) - _FIRST) / _STRIDE, 0.0) if group == group else 0.0
    row, table = min(int(place), _COUNT - 2), _nusselt_table(surface, blown)
    (first, power), (second, _) = table[row : row + 2]
    return math.exp(first + (place - row) * (second - first) + power * math.log(Pr / _PRANDTL[0]))


@cache
def _nusselt_table(surface: int, blown: bool) -> list[list[float]]:
    group, ones = np.exp(_FIRST + _STRIDE * np.arange(_COUNT)), np.ones(_COUNT)
    lifted = ones > 0

    def correlation(Pr: Floats) -> Any:
        if blown and surface == CYLINDER:
            return crossflow.nu_churchill_bernstein(group, Pr, lifted)
        if blown:
            return (
                crossflow.nu_sphere(group, Pr, ones, lifted)
                if surface == SPHERE
                else plates.nu_plate(group, Pr, 5e5 * ones, lifted)
            )
        if surface in (UP, DOWN):
            return free.nu_free_horizontal(group, (free.HOT_UP if surface == UP else free.HOT_DOWN) * ones, lifted)
        if surface == VERTICAL:
            return free.nu_free_vertical(group, Pr, 0 * ones, lifted)
        return (free.nu_free_cylinder if surface == CYLINDER else free.nu_free_sphere)(group, Pr, lifted)

    with unrecorded():
        low, high = (np.log(correlation(Pr * ones)) for Pr in _PRANDTL)
    return np.c_[low, (high - low) / math.log(_PRANDTL[1] / _PRANDTL[0])].tolist()
