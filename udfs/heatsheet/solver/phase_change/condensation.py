"""Film condensation of a pure vapour."""

from math import inf
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, choose
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import only_on, step, unrecorded
from heatsheet.solver.constants import GRAVITY
from heatsheet.solver.phase_change.common import (
    Bore,
    Quality,
    Saturation,
    Wall,
    all_liquid,
    at_saturation,
    reduced_pressure,
    shown_as,
    topic,
)
from heatsheet.solver.properties.fluid_states import require_known
from heatsheet.solver.properties.lookup import Fluids
from heatsheet.solver.properties.saturation import Saturated, saturated

VERTICAL, CYLINDER = range(2)
Surface = Annotated[
    Ints, Choice("A vertical surface, or a horizontal tube", {"vertical": (), "cylinder": ("cilindro",)})
]


@topic.correlation(
    "Nusselt (1916), Kutateladze (1963) and Labuntsov (1957)",
    also="cp·ΔT/h_fg at most 1; Pr 0.8 or more when turbulent",
)
def h_condensation(
    fluid: Fluids,
    T_sat: Saturation,
    T_wall: Wall,
    surface: Surface,
    L: Annotated[q.Length, "Height, or the tube's diameter"],
    rows: Annotated[Floats, Quantity("Number of tubes above one another", low=1, whole=True)] = default(1),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Mean coefficient of film condensation of a pure, still vapour. Temperatures are in °C.

    The liquid is at the film temperature, and h′ = h_fg + 0.68 cp ΔT. A tube has Nusselt's 0.729 on
    L·rows. A vertical film is smooth, wavy or turbulent, as its Reynolds number requires.

    Steam at 100 °C on a wall 1 m tall at 50 °C:
    >>> h_condensation("water", 100, 50, "vertical", 1)
    5.26e3
    """
    require(
        T_wall < T_sat,
        "T_wall is {T}, but vapour condenses only on a wall below T_sat, {T_sat}.",
        T=T_wall,
        T_sat=T_sat,
    )
    require((rows == 1) | (surface == CYLINDER), "rows is {rows}, but only tubes come in rows.", rows=rows)
    vapour, drop = at_saturation(fluid, T_sat), step("ΔT", T_sat - T_wall, "K")
    with unrecorded():
        saturated(fluid, "T_wall", T_wall)
        film = saturated(fluid, N_("The film temperature"), T_sat - drop / 2)
    step(N_("Film temperature"), T_sat - drop / 2, "°C")
    film = shown_as(film, N_("Of the liquid at the film temperature"))
    require_known(fluid, film.Pr)
    require_range(extrapolate, "cp·ΔT/h_fg", film.cp * drop / vapour.latent, 0, 1)
    latent = step("h′", vapour.latent + 0.68 * film.cp * drop, "J/kg")
    scale = step("ℓ", np.cbrt(film.mu**2 / (GRAVITY * film.rho * (film.rho - vapour.rho_vapour))), "m")
    P = step("P", film.k * L * rows * drop / (film.mu * latent * scale))
    turbulent = ((0.069 * P - 151) * np.sqrt(film.Pr) + 253) ** (4 / 3)
    Re = np.where(P <= 15.8, 3.78 * P**0.75, np.where(P <= 2530, (3.7 * P + 4.8) ** 0.82, turbulent))
    with only_on(surface == VERTICAL):
        Re = step("Re", Re)
        step(N_("Regime"), N_("laminar") if P[0] <= 15.8 else N_("wavy") if P[0] <= 2530 else N_("turbulent"))
    require_range(extrapolate, "Pr", film.Pr, 0.8, inf, among=(surface == VERTICAL) & (P > 2530))
    return np.where(surface == CYLINDER, 0.729 / P**0.25, Re / (4 * P)) * film.k / scale


@topic.correlation(
    "Shah (1979), with the term of Shah (2009) and the regimes of Shah (2013) for stratified flow",
    also="reduced pressure from 0.002 to 0.44; Re 350 or more, as if all liquid",
)
def h_condensation_tube(
    fluid: Fluids,
    T_sat: Saturation,
    mass_flow: q.MassFlow,
    D: Bore,
    quality: Quality,
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Local coefficient of condensation inside a horizontal tube. T_sat is in °C.

    h = h_liquid [(1 − x)^0.8 + 3.8 x^0.76 (1 − x)^0.04/p_r^0.38]. Where the vapour is too slow to spread the
    condensate, Nusselt's film is added: 1.32 k [gρ(ρ − ρᵥ)/(μ² Re (1 − x))]^⅓.
    In fully stratified flow it stands alone.

    R134a, half condensed, in a 1 cm tube:
    >>> h_condensation_tube("R134a", 40, 0.015, 0.01, 0.5)
    2.13e3
    """
    require(quality < 1, "quality is 1, but the correlation needs some liquid.")
    state = at_saturation(fluid, T_sat)
    ratio = reduced_pressure(state, extrapolate, 0.002, 0.44, (8e-4, 0.905))
    Re, h = all_liquid(fluid, state, mass_flow, D)
    require_range(extrapolate, "Re", Re, 350, inf, tolerated=(68, inf))
    return shah(state, ratio, Re, h, 4 * mass_flow / (np.pi * D * D), D, quality)


def shah(state: Saturated, ratio: Any, Re: Any, h: Any, flux: Any, D: Any, quality: Any) -> Any:
    """From the reduced pressure, Re and h as if all were liquid, and the mass flux. Lines call it on floats."""
    sheared = h * ((1 - quality) ** 0.8 + 3.8 * quality**0.76 * (1 - quality) ** 0.04 / ratio**0.38)
    buoyancy = GRAVITY * (state.rho - state.rho_vapour)
    J_g = step("J_g", quality * flux / np.sqrt(buoyancy * D * state.rho_vapour))
    Z = (1 / quality - 1) ** 0.8 * ratio**0.4
    stratified = J_g < 0.98 * (Z + 0.263) ** -0.62
    still = J_g <= 0.95 / (1.254 + 2.27 * Z**1.249)
    step(N_("Regime"), N_("stratified") if np.all(still) else N_("wavy") if np.all(stratified) else N_("annular"))
    film = 1.32 * state.k * np.cbrt(buoyancy * state.rho / (state.mu**2 * Re * (1 - quality)))
    return choose(still, film, choose(stratified, sheared + film, sheared))
