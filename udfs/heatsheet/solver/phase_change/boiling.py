"""Boiling in a pool and in a tube."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, object_groups, rounded
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution, in_textbook_form, root, step, unrecorded
from heatsheet.solver.basics import h_radiation
from heatsheet.solver.constants import GRAVITY
from heatsheet.solver.phase_change.common import (
    Bore,
    Quality,
    Saturation,
    Wall,
    all_liquid,
    at_saturation,
    reduced_pressure,
    topic,
)
from heatsheet.solver.properties.fluid import VAPOUR
from heatsheet.solver.properties.fluid_states import note_properties, require_known, states
from heatsheet.solver.properties.lookup import Fluids
from heatsheet.solver.properties.saturation import Saturated

Flux = Annotated[Floats, q.non_negative("Heat flux", "W/m²")]
_VACUUM_TO_CRITICAL = (1e-4, 0.93)
"""The reduced pressures that are tolerated. The lower is that of water at 20 °C."""
_BELOW_CRITICAL = N_("up to FLUX_CRITICAL, which extrapolate does not lift")


@topic.correlation("Rohsenow (1952)", also=_BELOW_CRITICAL)
def flux_boiling(
    fluid: Fluids,
    T_sat: Saturation,
    T_wall: Wall,
    C_sf: Annotated[Floats, q.positive("Constant of the surface and the liquid; about 0.013")],
    n: Annotated[Floats, Quantity("Power of Pr: 1 for water, and 1.7 for other liquids", low=0, high=3)],
) -> Flux:
    """Heat flux of nucleate boiling in a pool. Temperatures are in °C.

    q = μ h_fg √(gΔρ/σ) [cp ΔT/(C_sf h_fg Prⁿ)]³. It can be wrong by a factor of two.

    Water in a polished copper pan:
    >>> flux_boiling("water", 100, 118, 0.0128, 1)
    8.54e5
    """
    excess, state = _excess(T_wall, T_sat), at_saturation(fluid, T_sat)
    require_known(fluid, step("Pr", state.Pr))
    bubbles = np.sqrt(GRAVITY * (state.rho - state.rho_vapour) / state.tension)
    flux = state.mu * state.latent * bubbles * (state.cp * excess / (C_sf * state.latent * state.Pr**n)) ** 3
    _require_nucleate(fluid, state, flux)
    return flux


@topic.correlation("Cooper (1984)", also="reduced pressure from 0.001 to 0.9; up to FLUX_CRITICAL")
def h_boiling(
    fluid: Fluids, T_sat: Saturation, flux: Flux, extrapolate: q.Extrapolate = default(False)
) -> q.FiniteFilm:
    """Coefficient of nucleate boiling in a pool, from the flux. T_sat is in °C.

    h = 55 p_r^0.12 (−log₁₀ p_r)^−0.55 M^−0.5 q^0.67, for a roughness of 1 µm.

    Water at 100 kW/m²:
    >>> h_boiling("water", 100, 100000)
    9.53e3
    """
    state = at_saturation(fluid, T_sat)
    _require_nucleate(fluid, state, flux)
    return _cooper(state, reduced_pressure(state, extrapolate, 0.001, 0.9, _VACUUM_TO_CRITICAL)) * flux**0.67


@topic.correlation("Zuber (1959), with the constant of Lienhard and Dhir (1973)", also="a large heater that faces up")
def flux_critical(fluid: Fluids, T_sat: Saturation) -> Flux:
    """Critical heat flux of pool boiling, 0.149 h_fg √ρᵥ (σgΔρ)^¼. T_sat is in °C.

    Water at 1 atm:
    >>> flux_critical("water", 100)
    1.261e6
    """
    return _critical(fluid, at_saturation(fluid, T_sat))


@topic.correlation("Bromley (1950)", also="a stable film, outside a horizontal tube")
def h_film_boiling(
    fluid: Fluids, T_sat: Saturation, T_wall: Wall, D: q.Diameter, emissivity: q.Emissivity
) -> q.FiniteFilm:
    """Coefficient of film boiling on a horizontal tube, with radiation. Temperatures are in °C.

    Bromley's 0.62, with the vapour at the film temperature and h′ = h_fg + 0.8 cp ΔT. Then
    h^(4/3) = h_conv^(4/3) + h_rad·h^⅓.

    A 6 mm heating element at 255 °C in water:
    >>> h_film_boiling("water", 100, 255, 0.006, 1)
    2.6e2
    """
    require(
        T_wall > T_sat, "T_wall is {T}, but a liquid boils only on a wall above T_sat, {T_sat}.", T=T_wall, T_sat=T_sat
    )
    excess, state, vapours = T_wall - T_sat, at_saturation(fluid, T_sat), np.empty(D.size, dtype=object)
    for each, rows in object_groups(fluid):
        vapours[rows] = type(each)(each.name, VAPOUR, True)
    film = states(vapours, N_("The film temperature"), T_sat + excess / 2, state.pressure)
    require_known(fluid, film.Pr)
    film = note_properties(film, T_sat + excess / 2, N_("Film temperature"))
    latent = step("h′", state.latent + 0.8 * film.cp * excess, "J/kg")
    conducted = 0.62 * (GRAVITY * (state.rho - film.rho) * latent * film.k**3 / (film.nu * D * excess)) ** 0.25
    conducted = step("h", conducted, "W/(m²·K)", N_("Convection"))
    radiated = step("h", h_radiation(emissivity, T_wall, T_sat), "W/(m²·K)", N_("Radiation"))
    with unrecorded():
        x = np.cbrt(conducted + radiated)
        for _ in range(6):
            x = (3 * x**4 + conducted ** (4 / 3)) / (4 * x**3 - radiated)
    h = root("h", x**3, "W/(m²·K)")
    spread = state.tension * GRAVITY * (state.rho - state.rho_vapour) / (state.rho + state.rho_vapour) ** 2
    least = 0.09 * state.rho_vapour * state.latent * spread**0.25
    caution(
        h * excess < least,
        "The flux is below Zuber's minimum of {least} W/m², so the film would collapse.",
        least=rounded(least),
    )
    return in_textbook_form(h, lambda: (conducted ** (4 / 3) + radiated * np.cbrt(h)) ** 0.75)


@topic.correlation(
    "Liu and Winterton (1991)",
    {"quality": (0, 0.95, 0, 0.97)},
    "reduced pressure from 0.002 to 0.9; Re from 560 to 8.8e5, as if all liquid; up to FLUX_CRITICAL",
)
def h_boiling_tube(
    fluid: Fluids,
    T_sat: Saturation,
    T_wall: Wall,
    mass_flow: q.MassFlow,
    D: Bore,
    quality: Quality,
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Local coefficient of saturated boiling inside a tube, before dry-out. Temperatures are in °C.

    h² = (F·h_liquid)² + (S·h_pool)², with Cooper's h_pool.

    R134a in a 1 cm evaporator tube:
    >>> h_boiling_tube("R134a", 5, 10, 0.02, 0.01, 0.4)
    3214.2
    """
    excess, state = _excess(T_wall, T_sat), at_saturation(fluid, T_sat)
    ratio = reduced_pressure(state, extrapolate, 0.002, 0.9, _VACUUM_TO_CRITICAL)
    Re, liquid = all_liquid(fluid, state, mass_flow, D)
    require_range(extrapolate, "Re", Re, 560, 8.8e5)
    forced, nucleate = liu_winterton(state, ratio, Re, liquid, quality, excess)
    _require_nucleate(fluid, state, nucleate * excess)
    return np.hypot(forced, nucleate)


def liu_winterton(state: Saturated, ratio: Any, Re: Any, liquid: Any, quality: Any, excess: Any) -> tuple[Any, Any]:
    """The forced and the nucleate part of h. Lines call it on floats."""
    pool = step("h_pool", (_cooper(state, ratio) * excess**0.67) ** (1 / 0.33), "W/(m²·K)")
    F = step("F", (1 + quality * state.Pr * (state.rho / state.rho_vapour - 1)) ** 0.35)
    return F * liquid, step("S", 1 / (1 + 0.055 * F**0.1 * Re**0.16)) * pool


def _excess(T_wall: Floats, T_sat: Floats) -> Floats:
    require(
        T_wall >= T_sat, "T_wall is {T}, but a liquid boils only on a wall above T_sat, {T_sat}.", T=T_wall, T_sat=T_sat
    )
    return T_wall - T_sat


def _cooper(state: Saturated, reduced: Floats) -> Floats:
    return 55 * reduced**0.12 * (-np.log10(reduced)) ** -0.55 / np.sqrt(1000 * state.molar_mass)


def _critical(fluid: Array, state: Saturated) -> Floats:
    require_known(fluid, state.tension, N_("surface tension"))
    return (
        0.149
        * state.latent
        * np.sqrt(state.rho_vapour)
        * (state.tension * GRAVITY * (state.rho - state.rho_vapour)) ** 0.25
    )


def _require_nucleate(fluid: Array, state: Saturated, flux: Floats) -> None:
    most = step("FLUX_CRITICAL", _critical(fluid, state), "W/m²")
    require(
        flux <= most,
        "The flux would be {flux} W/m², past the critical flux of {most} W/m², where nucleate boiling ends.",
        flux=rounded(flux, 4),
        most=rounded(most, 4),
    )
