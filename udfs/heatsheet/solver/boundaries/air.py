"""The heat that a surface loses to open air. Pipes and BC_AIR both use it, on floats or on arrays."""

import math

import numpy as np

from heatsheet.catalog.arrays import Numbers, choose
from heatsheet.catalog.declaration import MARGIN
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.catalog.units import GRAVITY
from heatsheet.catalog.working import showing, step
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.convection import crossflow, free, plates
from heatsheet.solver.convection.surfaces import CYLINDER, DOWN, SPHERE, UP, VERTICAL
from heatsheet.solver.properties.air_table import HOTTEST, Air, air_at
from heatsheet.solver.properties.fluid_states import note_properties

_CRITICAL_RE = 5e5
"""Where the layer on a plate in the wind turns turbulent."""
_JUMP_WIDTH = 0.01
"""McAdams's jump is spread over this share of Ra, so that a balance always has a root."""
MOST_RA: dict[int, float] = {VERTICAL: 1e13, UP: 1e11, DOWN: 1e10, CYLINDER: 1e12, SPHERE: 1e11}
_MOST_RE: dict[int, float] = {VERTICAL: 1e8, UP: 1e8, DOWN: 1e8, CYLINDER: math.inf, SPHERE: 7.6e4}
"""The published tops of the ranges."""
_FURTHEST_RA: dict[int, float] = {
    VERTICAL: free.FURTHEST_RA,
    UP: free.FURTHEST_RA,
    DOWN: free.FURTHEST_STABLE_RA,
    CYLINDER: free.FURTHEST_CYLINDER_RA,
    SPHERE: MARGIN * MOST_RA[SPHERE],
}
_FURTHEST_SPHERE_RE = 2e5
"""Up to these, the textbooks themselves use the correlations, so there is only a caution."""
_EXTRAPOLATED = N_("{name} of BC_AIR is above {top}, so its h is extrapolated.")
_PAST_RANGE = N_("{name} of BC_AIR would be above {top}, past its range. Set its extrapolate to TRUE to use it anyway.")


def convection(surface: int, T: Numbers, T_air: Numbers, L: Numbers, wind: Numbers) -> Numbers:
    """h = (h_free⁴ + h_wind⁴)^¼ of a surface at T."""
    film = air_at((T + T_air) / 2)
    # Floats come from a solver's inner loop, which has no time to ask whether the working is wanted.
    shown = isinstance(T, np.ndarray) and showing()
    if shown:
        film = note_properties(film, (T + T_air) / 2, N_("Film temperature"), "k nu Pr beta")
    Ra = rayleigh(film, T - T_air, L)
    Nu = _free_nusselt(surface, step("Ra", Ra) if shown else Ra, film.Pr, T_air > T)
    h = (step("Nu", Nu) if shown else Nu) * film.k / L
    is_windy = wind.any() if isinstance(wind, np.ndarray) else wind
    if not is_windy:
        return h
    if surface == SPHERE:
        far = air_at(T_air)
        blown = crossflow.whitaker(wind * L / far.nu, far.Pr, far.mu / air_at(T).mu) * far.k / L
    else:
        Re = step("Re", wind * L / film.nu) if shown else wind * L / film.nu
        if surface == CYLINDER:
            blown = crossflow.churchill_bernstein(Re, film.Pr) * film.k / L
        else:
            blown = plates.mean_over_plate(Re, film.Pr, _CRITICAL_RE) * film.k / L
    if shown:
        h = step("h_free", h, "W/(m²·K)")
        blown = step("h_wind", blown, "W/(m²·K)")
    return choose(wind > 0, (h**4 + blown**4) ** 0.25, h)


def radiation(emissivity: Numbers, T: Numbers, T_surr: Numbers) -> Numbers:
    """The h of radiation to large surroundings."""
    here, there = T - ABSOLUTE_ZERO, T_surr - ABSOLUTE_ZERO
    return emissivity * STEFAN_BOLTZMANN * (here + there) * (here**2 + there**2)


def rayleigh(film: Air, excess: Numbers, L: Numbers) -> Numbers:
    return GRAVITY * film.beta * abs(excess) * L**3 * film.Pr / film.nu**2


def _free_nusselt(surface: int, Ra: Numbers, Pr: Numbers, cold: Numbers) -> Numbers:
    if surface == CYLINDER:
        return free.churchill_chu(Ra, Pr, 0.60, 0.559)
    if surface == VERTICAL:
        return free.churchill_chu(Ra, Pr, 0.825, 0.492)
    if surface == SPHERE:
        return free.churchill_sphere(Ra, Pr)
    laminar, turbulent, stable = free.mcadams(Ra)
    share = (1 - Ra / free.TURBULENT_PLUME) / _JUMP_WIDTH
    plume = choose(share >= 1, laminar, choose(share <= 0, turbulent, turbulent + share * (laminar - turbulent)))
    return choose(cold == (surface == UP), stable, plume)


def concerns(surface: int, T: float, T_air: float, L: float, wind: float, extrapolate: bool) -> list[Concern]:
    """Of the first quantity that is past the top of its range, and of the first that is too far past."""
    T_film = (T + T_air) / 2
    film = air_at(T_film)
    # The cube of NumPy's float overflows to infinity, where that of a plain one would raise.
    Ra = rayleigh(film, T - T_air, np.float64(L))
    Re = wind * L / (air_at(T_air) if surface == SPHERE else film).nu
    facing = _facing(surface, T_air > T)
    furthest_Re = _FURTHEST_SPHERE_RE if surface == SPHERE else MARGIN * _MOST_RE[surface]
    cautions, refusals = [], []
    for name, value, top, furthest in (
        (N_("The film temperature"), T_film, HOTTEST, HOTTEST),
        ("Ra", Ra, MOST_RA[facing], _FURTHEST_RA[facing]),
        ("Re", Re, _MOST_RE[surface], furthest_Re),
    ):
        if value > top:
            cautions.append(Concern(_EXTRAPOLATED, {"name": name, "top": top}))
        if value > furthest and not extrapolate:
            refusals.append(Concern(_PAST_RANGE, {"name": name, "top": top}, refuses=True))
    return refusals[:1] + cautions[:1]


def _facing(surface: int, cold: bool) -> int:
    """A cold face that looks up is a hot one that looks down."""
    return UP + DOWN - surface if cold and surface in (UP, DOWN) else surface
