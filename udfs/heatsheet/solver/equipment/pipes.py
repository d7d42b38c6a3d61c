"""A horizontal pipe in air, bare or insulated."""

from functools import partial
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.declaration import Topic, add_quick, default
from heatsheet.catalog.kinds import NumberOrText, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, in_textbook_form, root, showing, step, unrecorded
from heatsheet.solver.equipment import quick
from heatsheet.solver.equipment.jacket import USUAL_H, Conductivity, Jackets, Weather
from heatsheet.solver.properties.solids import read_property
from heatsheet.solver.rootfinding import LOG_RANGE, increasing_root

topic = Topic("Insulated pipes")

Bare = Annotated[q.Diameter, "Outer diameter of the bare pipe"]
Thickness = Annotated[Floats, q.size("Thickness of the insulation; 0 if bare", 1, may_be_zero=True)]
Insulation = Annotated[
    Array,
    NumberOrText(
        "Conductivity of the insulation; blank if bare",
        q.CONDUCTIVITY.unit,
        low=0,
        above_low=True,
        may_be_blank=True,
        parse=partial(read_property, "k"),
        or_else="a HEAT_CURVE, or a material's name",
    ),
]
# These keep every film temperature inside CoolProp's range for air as a gas.
PipeTemperature = Annotated[Floats, Quantity("Temperature of the pipe, never in kelvin", "°C", q.ABSOLUTE_ZERO, 2000)]
AirTemperature = Annotated[
    Floats, Quantity("Temperature of the air and surroundings, never in kelvin", "°C", -100, 1400)
]
Wind = Annotated[q.Velocity, "Speed of the wind across the pipe"]

_SOURCE = "Churchill and Chu (1975) and Churchill and Bernstein (1977), blended by fourth powers"
_RANGE = "Ra at most 1e12"
_GAUSS = np.polynomial.legendre.leggauss(16)
_POINTS, _WEIGHTS = (_GAUSS[0] + 1) / 2, _GAUSS[1] / 2
"""For an integral from 0 to 1."""
_MOST_LOG_THICKNESS = 100.0
"""Past e¹⁰⁰ m, the cube in Ra would soon overflow."""
_MOST_LOG_NTU = 3.7
"""Past 40 transfer units, the stream is at the air's temperature to the last digit."""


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
    jackets = Jackets(D, thickness, Conductivity(k, thickness > 0), Weather(T_air, emissivity, wind))
    excess, h = jackets.checked(T_pipe, extrapolate)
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
    jackets = Jackets(D, thickness, Conductivity(k, thickness > 0), Weather(T_air, emissivity, wind))
    excess, _ = jackets.checked(T_pipe, extrapolate)
    T = np.where(thickness == 0, T_pipe, T_air + excess)
    return in_textbook_form(T, lambda: np.asarray(T))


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
    weather = Weather(T_air, emissivity, wind)
    conductivity = Conductivity(k, needed)
    conductivity.check(T_pipe, T_surface)
    # The same heat passes the insulation and the air where h·D_s·ln(D_s/D) comes to this.
    wanted = 2 * conductivity.mean(T_pipe, T_surface, np.arange(D.size)) * (T_pipe - T_surface) / excess
    lagged = np.flatnonzero(needed)

    def mismatch(log_thickness: Floats, rows: Ints) -> Floats:
        at = lagged[rows]
        thickness = np.exp(log_thickness)
        outer = D[at] + 2 * thickness
        return np.log(weather.rows(at).h(outer, excess[at]) * outer * np.log1p(2 * thickness / D[at]) / wanted[at])

    as_if_flat = np.log(wanted[lagged] / (2 * USUAL_H))
    thickness = np.zeros(D.size)
    thickness[lagged] = np.exp(increasing_root(mismatch, as_if_flat, -LOG_RANGE, _MOST_LOG_THICKNESS, noise=1e-15))
    weather.require_in_range(D + 2 * thickness, excess * needed, extrapolate)
    if showing() and needed[0]:
        thickness = root("thickness", thickness, "m")
        Jackets(D, thickness, conductivity, weather).show(T_pipe, excess)
    return thickness


@topic.correlation(_SOURCE, also=_RANGE)
def pipe_outlet_t(
    D: Bare,
    thickness: Thickness,
    k: Insulation,
    T_in: Annotated[PipeTemperature, "Temperature of the stream at the inlet, never in kelvin"],
    T_air: AirTemperature,
    emissivity: q.Emissivity,
    length: Annotated[Floats, q.non_negative("Length of the line", "m")],
    mass_flow: q.MassFlow,
    cp: q.SpecificHeat,
    wind: Wind = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> q.Temperature:
    """Temperature of a single-phase stream at the end of a line in air. Temperatures are in °C.

    PIPE_HEAT_LOSS is integrated along the line. It assumes that the pipe is at the stream's temperature, with no
    film inside, and that nothing condenses or freezes. That suits a liquid, or a gas in a well-insulated line.

    Hot water after 2 km in a light wind:
    >>> pipe_outlet_t(0.1143, 0.03, 0.045, 90, 10, 0.9, 2000, 0.5, 4190, 3)
    53.7
    """
    conductivity = Conductivity(k, thickness > 0)
    jackets = Jackets(D, thickness, conductivity, Weather(T_air, emissivity, wind))
    jackets.checked(T_in, extrapolate)
    excess = T_in - T_air
    wanted = length / (mass_flow * cp)

    def conductance(NTU: Floats, rows: Ints) -> Floats:
        """Where the stream's excess over the air has fallen to e^−NTU of the inlet's."""
        return jackets.conductance(T_air[rows] + excess[rows] * np.exp(-NTU), rows)

    def too_long(log_NTU: Floats, rows: Ints) -> Floats:
        NTU = np.exp(log_NTU)
        resistances = 1 / conductance(np.outer(NTU, _POINTS).ravel(), np.repeat(rows, _POINTS.size))
        return np.log(NTU * (resistances.reshape(-1, _POINTS.size) @ _WEIGHTS) / wanted[rows])

    with unrecorded():
        at_inlet = conductance(np.zeros(D.size), np.arange(D.size))
    guess = np.log(wanted * at_inlet)
    NTU = np.exp(increasing_root(too_long, guess, -LOG_RANGE, _MOST_LOG_NTU, noise=1e-11))
    beyond_the_search = np.where(guess < 0, 0.0, np.inf)
    NTU = np.where(np.isnan(NTU), beyond_the_search, NTU)
    NTU = step("NTU", NTU, "", N_("Integrated along the line, from the loss at the inlet above"))
    T_out = T_in + excess * np.expm1(-NTU)
    conductivity.check(T_in, T_out)
    if asking():
        _note_assumptions(at_inlet, D, mass_flow, cp, T_in, T_out)
    return T_out


def _note_assumptions(
    conductance: Floats, D: Floats, mass_flow: Floats, cp: Floats, T_in: Floats, T_out: Floats
) -> None:
    """The fluid is not named, so its cp must tell: a film is estimated for warm water, or else for a hot gas."""
    step(N_("Assumed"), "", "", N_("No film inside the pipe, and no change of phase"))
    watery = cp > 3300
    mu = np.where(watery, 5e-4, 3e-5)
    Pr = np.where(watery, 3.2, 0.7)
    Re = 4 * mass_flow / (np.pi * D * mu)
    film = np.maximum(0.023 * Re**0.8 * Pr**0.4, 3.66) * cp * mu / (Pr * D)
    share = conductance / (conductance + np.pi * D * film)
    caution(
        (share > 0.05) & (np.abs(T_out - T_in) > 0.1),
        "The film inside the pipe is left out, but it may be {share}% of the resistance. PIPE_LINE counts it.",
        share=np.round(100 * share),
    )
    caution(
        (cp > 1800) & ~watery & (T_in > 100) & (T_in - T_out > 5),
        (
            "If this is steam, it cools no further than its saturation temperature, and condenses instead. "
            "PIPE_LINE follows that."
        ),
    )
    caution(watery & (T_in > 0) & (T_out < 0), "If this is water, it freezes on the way, which is left out.")


add_quick(pipe_heat_loss, quick.heat_loss)
add_quick(pipe_surface_t, quick.surface_t)
