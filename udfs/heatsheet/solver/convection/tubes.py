"""Flow inside tubes."""

import math
from math import inf
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Mask, choose
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.kinds import Flag, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import in_textbook_form, root, showing, step, unrecorded
from heatsheet.solver.blending import temperature
from heatsheet.solver.convection.common import FLUX, Slenderness, ViscosityRatio, Wall, WallPrandtl, corrected

topic = Topic("Convection in tubes", "Incropera et al. (2007), chapter 8")

LAMINAR_ISOTHERMAL = 3.657
Heating = Annotated[Mask, Flag("TRUE if the fluid is heated, FALSE if it is cooled")]
MassFlow = Annotated[Floats, q.non_negative("Mass flow rate", "kg/s")]
Inlet = Annotated[q.Temperature, "Temperature of the stream at the inlet"]


@topic.correlation("Dittus and Boelter (1930)", {"Re": (1e4, inf), "Pr": (0.6, 160)})
def nu_dittus(
    Re: q.Reynolds, Pr: q.Prandtl, heating: Heating = default(True), Pr_wall: WallPrandtl = default()
) -> q.Nusselt:
    """Nusselt number of developed turbulent flow in a smooth tube.

    Nu = 0.023 Re^0.8 Prⁿ (Pr/Pr_wall)^0.11, with n = 0.4 for a heated fluid and 0.3 for a cooled one.

    Water at 1 m/s in a 2 cm tube:
    >>> nu_dittus(30390, 4.34)
    159.5542173
    """
    # Two logarithms and one exponential take less time than two powers.
    return corrected(0.023 * np.exp(0.8 * np.log(Re) + np.where(heating, 0.4, 0.3) * np.log(Pr)), Pr, Pr_wall, 0.11)


@topic.correlation(
    "Gnielinski (1976), with Petukhov's friction factor", {"Re": (3e3, 5e6, 2300, 5.5e6), "Pr": (0.5, 2000)}
)
def nu_gnielinski(Re: q.Reynolds, Pr: q.Prandtl, Pr_wall: WallPrandtl = default()) -> q.Nusselt:
    """Nusselt number of developed transitional or turbulent flow in a smooth tube.

    Nu = (f/8)(Re − 1000)Pr/[1 + 12.7√(f/8)(Pr^⅔ − 1)]·(Pr/Pr_wall)^0.11, with f = (0.79 ln Re − 1.64)⁻².

    Water at Re = 20,000:
    >>> nu_gnielinski(20000, 4)
    118.1025916
    """
    require(Re > 1000, "Re is {Re}, but the formula is positive only above 1000.", Re=Re)
    return corrected(gnielinski(Re, Pr, petukhov(Re)), Pr, Pr_wall, 0.11)


def petukhov(Re: Any) -> Any:
    return step("f", (0.79 * np.log(Re) - 1.64) ** -2)


def gnielinski(Re: Any, Pr: Any, f: Any) -> Any:
    friction = f / 8
    return friction * (Re - 1000) * Pr / (1 + 12.7 * np.sqrt(friction) * (np.cbrt(Pr) ** 2 - 1))


@topic.function
def nu_tube_laminar(wall: Wall) -> q.Nusselt:
    """Nusselt number of developed laminar flow in a tube: 48/11 for uniform flux, 3.657 for uniform temperature.

    These are the classical solutions of Graetz and Nusselt. They hold up to Re = 2300.

    An electrically heated tube:
    >>> nu_tube_laminar("flux")
    4.363636
    """
    return np.where(wall == FLUX, 48 / 11, LAMINAR_ISOTHERMAL)


@topic.correlation("Hausen (1943)", {"Re": (0, 2300)})
def nu_hausen(Re: q.Reynolds, Pr: q.Prandtl, D_over_L: Slenderness) -> q.Nusselt:
    """Mean Nusselt number of laminar flow in the thermal entry of an isothermal tube.

    Nu = 3.66 + 0.0668 Gz/(1 + 0.04 Gz^⅔), with Gz = Re·Pr·D/L.

    Water in a tube 100 diameters long:
    >>> nu_hausen(1000, 5, 0.01)
    5.8247778
    """
    Gz = step("Gz", Re * Pr * D_over_L)
    return 3.66 + 0.0668 * Gz / (1 + 0.04 * np.cbrt(Gz) ** 2)


@topic.function
def q_stream(
    mass_flow: MassFlow,
    cp: q.SpecificHeat,
    T_in: Inlet,
    T_out: Annotated[q.Temperature, "Its outlet temperature"],
) -> Annotated[q.Power, "Heat taken up by the stream"]:
    """Heat taken up by a stream, ṁ·cp(T_out − T_in).

    Half a kilogram of water a second, warmed by 20 K:
    >>> q_stream(0.5, 4180, 15, 35)
    41800.00
    """
    return mass_flow * cp * (T_out - T_in)


@topic.function
def t_outlet(
    h: q.Film,
    area: q.Area,
    mass_flow: q.MassFlow,
    cp: q.SpecificHeat,
    T_in: Inlet,
    T_wall: Annotated[q.Temperature, "Temperature of the wall"],
) -> q.Temperature:
    """Outlet temperature of a stream past an isothermal wall: T_wall + (T_in − T_wall)·exp(−hA/(ṁ·cp)).

    Water at 20 °C through a tube at 90 °C:
    >>> t_outlet(5468, 0.2, 0.31, 4174, 20, 90)
    59.93611319
    """
    return temperature(np.exp(-step("NTU", h * area / (mass_flow * cp), "", "hA/(ṁ·cp)")), T_in, T_wall)


@topic.correlation("Sieder and Tate (1936)", {"Re": (1e4, inf), "Pr": (0.7, 16700)})
def nu_sieder_tate(Re: q.Reynolds, Pr: q.Prandtl, viscosity_ratio: ViscosityRatio = default(1)) -> q.Nusselt:
    """Nusselt number of turbulent flow in a tube, where the viscosity changes much toward the wall.

    Nu = 0.027 Re^0.8 Pr^⅓ (μ/μ_wall)^0.14.

    A heated oil:
    >>> nu_sieder_tate(100000, 27, 1)
    810.0000
    """
    return 0.027 * Re**0.8 * np.cbrt(Pr) * viscosity_ratio**0.14


@topic.correlation("Colebrook (1939)", {"relative_roughness": (0, 0.05)}, "Re at most 2300, or from 4000 to 1e8")
def friction_factor(
    Re: Annotated[Floats, q.positive("Reynolds number", usual=q.USUAL_REYNOLDS)],
    relative_roughness: Annotated[Floats, Quantity("Roughness over diameter", low=0, high=0.5)] = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> Annotated[Floats, q.positive("Darcy's friction factor")]:
    """Darcy's friction factor of developed flow in a tube, which is four times Fanning's.

    It is 64/Re up to 2300, and the root of Colebrook's equation from 4000.

    Water in a steel pipe:
    >>> friction_factor(100000, 0.0001)
    0.01851387
    """
    laminar = Re <= 2300
    require_range(extrapolate, N_("Re of a flow that is not laminar"), Re, 4000, 1e8, among=~laminar)
    step(N_("Regime"), N_("laminar") if laminar[0] else N_("turbulent"))
    with unrecorded():
        f = colebrook(np.maximum(Re, 2300), relative_roughness)
    if showing() and not laminar[0]:
        f = root("f", f)
        f = in_textbook_form(f, lambda: (-2 * np.log10(relative_roughness / 3.7 + 2.51 / (Re * np.sqrt(f)))) ** -2)
    return np.where(laminar, 64 / Re, f)


def colebrook(Re: Any, relative_roughness: Any) -> Any:
    rough, smooth, gain = relative_roughness / 3.7, 2.51 / Re, 2 / math.log(10)
    x = -gain * np.log(rough + 7 * smooth)
    for _ in range(4):
        inside = rough + smooth * x
        x = x - (x + gain * np.log(inside)) / (1 + gain * smooth / inside)
    return x**-2.0


@topic.correlation(
    "Skupinski, Tortel and Vautrey (1965) for a flux; Seban and Shimazaki (1951) for a temperature",
    {"Re": (3600, 9.05e5, 3000, 5e6), "Pr": (0.003, 0.05, 0.001, 0.1)},
    "Re·Pr from 100 to 1e4",
)
def nu_liquid_metal(
    Re: q.Reynolds, Pr: q.Prandtl, wall: Wall, extrapolate: q.Extrapolate = default(False)
) -> q.Nusselt:
    """Nusselt number of developed turbulent flow of a liquid metal in a tube.

    Measurements scatter by about 30 %, and lie lower where the metal does not wet the wall.

    Sodium in a heated tube:
    >>> nu_liquid_metal(100000, 0.005, "flux")
    7.977
    """
    Pe = step("Pe", Re * Pr)
    require_range(extrapolate, "Re·Pr", Pe, 100, 1e4, derived=True)
    return liquid_metal(Pe, wall == FLUX)


def liquid_metal(Pe: Any, uniform_flux: Any) -> Any:
    return choose(uniform_flux, 4.82 + 0.0185 * Pe**0.827, 5.0 + 0.025 * Pe**0.8)
