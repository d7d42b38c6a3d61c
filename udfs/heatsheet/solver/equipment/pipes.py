"""A horizontal pipe in air, bare or insulated."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.solver.basics import h_radiation, rayleigh
from heatsheet.solver.convection.crossflow import nu_churchill_bernstein
from heatsheet.solver.convection.free import nu_free_cylinder
from heatsheet.solver.properties.fluid_names import read_fluid
from heatsheet.solver.properties.fluid_states import States, states
from heatsheet.solver.rootfinding import increasing_root

topic = Topic("Insulated pipes")

Bare = Annotated[q.Diameter, "Outer diameter of the bare pipe"]
Thickness = Annotated[Floats, q.size("Thickness of the insulation; 0 if bare", 1, may_be_zero=True)]
Insulation = Annotated[q.Conductivity, "Conductivity of the insulation"]
# These keep every film temperature inside CoolProp's range for air as a gas.
PipeTemperature = Annotated[Floats, Quantity("Temperature of the pipe, never in kelvin", "°C", q.ABSOLUTE_ZERO, 2000)]
AirTemperature = Annotated[
    Floats, Quantity("Temperature of the air and surroundings, never in kelvin", "°C", -100, 1400)
]
Wind = Annotated[q.Velocity, "Speed of the wind across the pipe"]

_SOURCE = "Churchill and Chu (1975) and Churchill and Bernstein (1977), blended by fourth powers"
_RANGE = "Ra at most 1e12"


@topic.correlation(_SOURCE, also=_RANGE)
def pipe_heat_loss(
    D: Bare,
    thickness: Thickness,
    k: Insulation,
    T_pipe: PipeTemperature,
    T_air: AirTemperature,
    emissivity: q.Emissivity,
    wind: Wind = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> Annotated[Floats, Quantity("Heat lost; negative for a cold pipe", "W/m")]:
    """Heat lost by a metre of horizontal pipe in air, bare or insulated. Temperatures are in °C.

    The jacket loses heat by radiation and by convection with h = (h_free⁴ + h_wind⁴)^¼.

    A 4-inch line at 180 °C under 50 mm of insulation:
    >>> pipe_heat_loss(0.1143, 0.05, 0.045, 180, 20, 0.9)
    67.0
    """
    excess, h = _jacket(D, thickness, k, T_pipe, T_air, emissivity, wind, extrapolate)
    return np.pi * (D + 2 * thickness) * h * excess


@topic.correlation(_SOURCE, also=_RANGE)
def pipe_surface_t(
    D: Bare,
    thickness: Thickness,
    k: Insulation,
    T_pipe: PipeTemperature,
    T_air: AirTemperature,
    emissivity: q.Emissivity,
    wind: Wind = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> q.Temperature:
    """Temperature of the jacket of a horizontal pipe in air, as in PIPE_HEAT_LOSS. Temperatures are in °C.

    An 8-inch line at 400 °C under 100.7 mm of insulation and a bright jacket:
    >>> pipe_surface_t(0.2191, 0.1007, 0.06, 400, 25, 0.1)
    55.0
    """
    excess, _ = _jacket(D, thickness, k, T_pipe, T_air, emissivity, wind, extrapolate)
    return np.where(thickness == 0, T_pipe, T_air + excess)


@topic.correlation(_SOURCE, also=_RANGE)
def insulation_thickness(
    D: Bare,
    T_surface: Annotated[q.Temperature, "Temperature wanted at the jacket, never in kelvin"],
    k: Insulation,
    T_pipe: PipeTemperature,
    T_air: AirTemperature,
    emissivity: q.Emissivity,
    wind: Wind = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> Thickness:
    """Thickness of insulation that brings a pipe's jacket to a temperature; 0 if none is needed.

    Temperatures are in °C. The jacket of a hot pipe is held down to T_surface, and that of a cold pipe
    up to it.

    An 8-inch line at 400 °C, to be safe to touch:
    >>> insulation_thickness(0.2191, 55, 0.06, 400, 25, 0.1)
    0.101
    """
    side = np.sign(T_pipe - T_air)
    needed = side * (T_pipe - T_surface) > 0
    require(
        ~needed | (side * (T_surface - T_air) > 0),
        "T_surface is {T}, which is never reached: with more insulation the jacket only approaches T_air, {T_air}.",
        T=T_surface,
        T_air=T_air,
    )
    excess = np.where(needed, T_surface, T_pipe) - T_air
    air = _air(T_air, excess)
    allowed = 2 * k * (T_pipe - T_surface) / excess
    wanted = np.flatnonzero(needed)

    def mismatch(log_thickness: Floats, rows: Ints) -> Floats:
        at, thickness = wanted[rows], np.exp(log_thickness)
        outer = D[at] + 2 * thickness
        h = _coefficient(States(*(each[at] for each in air)), outer, T_air[at], excess[at], emissivity[at], wind[at])
        return np.log(h * outer * np.log1p(2 * thickness / D[at]) / allowed[at])

    thickness = np.zeros(D.size)
    thickness[wanted] = np.exp(increasing_root(mismatch, np.log(allowed[wanted] / 20), -700.0, 100.0, noise=1e-15))
    _require_rayleigh(air, D + 2 * thickness, excess, extrapolate | ~needed)
    return thickness


def _jacket(
    D: Floats,
    thickness: Floats,
    k: Floats,
    T_pipe: Floats,
    T_air: Floats,
    emissivity: Floats,
    wind: Floats,
    extrapolate: Mask,
) -> tuple[Floats, Floats]:
    """The jacket's excess over the air temperature, and its total coefficient."""
    outer, drive = D + 2 * thickness, T_pipe - T_air
    lagging = outer * np.log1p(2 * thickness / D) / (2 * k)

    # The unknown is ln(excess/drive). The same heat passes the insulation and the surface.
    def mismatch(log_share: Floats, rows: Ints) -> Floats:
        excess = np.exp(log_share) * drive[rows]
        h = _coefficient(_air(T_air[rows], excess), outer[rows], T_air[rows], excess, emissivity[rows], wind[rows])
        return log_share + np.log1p(h * lagging[rows])

    excess = drive * np.exp(increasing_root(mismatch, -np.log1p(10 * lagging), -700.0, 0.0, noise=1e-14))
    require(~np.isnan(excess), "The inputs are too extreme for the jacket's temperature to be found.")
    air = _air(T_air, excess)
    _require_rayleigh(air, outer, excess, extrapolate)
    return excess, _coefficient(air, outer, T_air, excess, emissivity, wind)


def _air(T_air: Floats, excess: Floats) -> States:
    air = np.broadcast_to(np.array(read_fluid("fluid", "air")), excess.size)
    return states(air, N_("The film temperature"), T_air + excess / 2, np.full(excess.size, np.nan))


def _coefficient(air: States, D: Floats, T_air: Floats, excess: Floats, emissivity: Floats, wind: Floats) -> Floats:
    unchecked = np.ones(D.size, dtype=bool)
    still = nu_free_cylinder(rayleigh(air.beta, excess, D, air.nu, air.Pr), air.Pr, unchecked)
    blown = np.where(wind > 0, nu_churchill_bernstein(wind * D / air.nu, air.Pr, unchecked), 0.0)
    return np.sqrt(np.hypot(still**2, blown**2)) * air.k / D + h_radiation(emissivity, T_air + excess, T_air)


def _require_rayleigh(air: States, D: Floats, excess: Floats, lifted: Mask) -> None:
    require_range(lifted, "Ra", rayleigh(air.beta, excess, D, air.nu, air.Pr), 0, 1e12)
