"""A horizontal pipe in air, bare or insulated."""

from functools import partial
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask
from heatsheet.catalog.declaration import Topic, add_quick, default, require_range
from heatsheet.catalog.kinds import NumberOrText, Quantity, split_texts
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import asking, caution, in_textbook_form, root, showing, step, unrecorded
from heatsheet.solver.boundaries import air
from heatsheet.solver.convection.free import FURTHEST_CYLINDER_RA
from heatsheet.solver.convection.surfaces import CYLINDER
from heatsheet.solver.equipment import quick
from heatsheet.solver.properties.air_table import air_at
from heatsheet.solver.properties.limits import enforce
from heatsheet.solver.properties.solids import read_property
from heatsheet.solver.rootfinding import increasing_root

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
_PATH = ((_GAUSS[0] + 1) / 2, _GAUSS[1] / 2)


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
    excess, h = _checked_jacket(D, thickness, _Lagging(k, thickness > 0), T_pipe, T_air, emissivity, wind, extrapolate)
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
    excess, _ = _checked_jacket(D, thickness, _Lagging(k, thickness > 0), T_pipe, T_air, emissivity, wind, extrapolate)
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
    lagging = _Lagging(k, needed)
    lagging.check(T_pipe, T_surface)
    allowed = 2 * lagging.mean(T_pipe, T_surface, np.arange(D.size)) * (T_pipe - T_surface) / excess
    wanted = np.flatnonzero(needed)

    def mismatch(log_thickness: Floats, rows: Ints) -> Floats:
        at, thickness = wanted[rows], np.exp(log_thickness)
        outer = D[at] + 2 * thickness
        h = _coefficient(outer, T_air[at], excess[at], emissivity[at], wind[at])
        return np.log(h * outer * np.log1p(2 * thickness / D[at]) / allowed[at])

    thickness = np.zeros(D.size)
    thickness[wanted] = np.exp(increasing_root(mismatch, np.log(allowed[wanted] / 20), -700.0, 100.0, noise=1e-15))
    _require_rayleigh(T_air, D + 2 * thickness, excess * needed, extrapolate)
    if showing() and needed[0]:
        thickness = root("thickness", thickness, "m")
        _show_jacket(D, thickness, lagging, T_pipe, T_air, emissivity, wind, excess)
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
    lagging, drive = _Lagging(k, thickness > 0), T_in - T_air
    _checked_jacket(D, thickness, lagging, T_in, T_air, emissivity, wind, extrapolate)
    points, weights = _PATH

    def conductance(fall: Floats, rows: Ints) -> Floats:
        """Of a metre of line, where the stream's excess has fallen by e^fall."""
        T = T_air[rows] + drive[rows] * np.exp(-fall)
        excess, h = _jacket(D, thickness, lagging, T, T_air, emissivity, wind, rows)
        outer = D[rows] + 2 * thickness[rows]
        return np.pi * outer / (1 / h + lagging.resistance(D, thickness, T, T_air[rows] + excess, rows))

    def too_long(log_fall: Floats, rows: Ints) -> Floats:
        fall = np.exp(log_fall)
        resistances = 1 / conductance(np.outer(fall, points).ravel(), np.repeat(rows, points.size))
        return np.log(fall * (resistances.reshape(-1, points.size) @ weights) / wanted[rows])

    wanted = length / (mass_flow * cp)
    with unrecorded():
        at_inlet = conductance(np.zeros(D.size), np.arange(D.size))
    guess = np.log(wanted * at_inlet)
    # Past a fall of e^40 the stream is at the air's temperature to the last digit.
    fall = np.exp(increasing_root(too_long, np.maximum(guess, -700), -700.0, 3.7, noise=1e-11))
    fall = step(
        "NTU",
        np.where(np.isnan(fall), np.where(guess < 0, 0.0, np.inf), fall),
        "",
        N_("Integrated along the line, from the loss at the inlet above"),
    )
    T_out = T_in + drive * np.expm1(-fall)
    lagging.check(T_in, T_out)
    if asking():
        _note_assumptions(at_inlet, D, mass_flow, cp, T_in, T_out)
    return T_out


def _note_assumptions(
    conductance: Floats, D: Floats, mass_flow: Floats, cp: Floats, T_in: Floats, T_out: Floats
) -> None:
    """The fluid is not named, so its cp must tell: a film is estimated for warm water, or else for a hot gas."""
    step(N_("Assumed"), "", "", N_("No film inside the pipe, and no change of phase"))
    watery, flux = cp > 3300, 4 * mass_flow / (np.pi * D * D)
    mu, Pr = np.where(watery, 5e-4, 3e-5), np.where(watery, 3.2, 0.7)
    film = cp * np.maximum(0.023 * flux * (flux * D / mu) ** -0.2 * Pr**-0.6, 3.66 * mu / (Pr * D))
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


class _Lagging:
    """Each row's insulation: a conductivity, or a curve."""

    def __init__(self, k: Array, used: Mask) -> None:
        self._k, self._curves = split_texts(k)
        self._used, self._which = used, np.full(k.size, -1)
        for number, (_, rows) in enumerate(self._curves):
            self._which[rows] = number
        require(
            ~used | ~np.isnan(self._k) | (self._which >= 0),
            "k is blank, but only a bare pipe needs none.",
            CellError.NA,
        )
        self._k[np.isnan(self._k)] = 1.0

    def mean(self, T1: Floats, T2: Floats, rows: Ints) -> Floats:
        k = self._k[rows]
        for number, (curve, _) in enumerate(self._curves):
            own = self._which[rows] == number
            k[own] = curve.mean(T1[own], T2[own])
        return k

    def resistance(self, D: Floats, thickness: Floats, T1: Floats, T2: Floats, rows: Ints) -> Floats:
        """Of a square metre of jacket."""
        D, thickness = D[rows], thickness[rows]
        return (D + 2 * thickness) * np.log1p(2 * thickness / D) / (2 * self.mean(T1, T2, rows))

    def check(self, T1: Floats, T2: Floats) -> None:
        for number, (curve, _) in enumerate(self._curves):
            T = np.where(self._used & (self._which == number), [T1, T2], np.nan)
            enforce("k", curve, T.min(axis=0), T.max(axis=0))


def _checked_jacket(
    D: Floats,
    thickness: Floats,
    lagging: _Lagging,
    T_pipe: Floats,
    T_air: Floats,
    emissivity: Floats,
    wind: Floats,
    extrapolate: Mask,
) -> tuple[Floats, Floats]:
    every = np.arange(D.size)
    with unrecorded():
        excess, h = _jacket(D, thickness, lagging, T_pipe, T_air, emissivity, wind, every)
    require(~np.isnan(excess), "The inputs are too extreme for the jacket's temperature to be found.")
    lagging.check(T_pipe, T_air + excess)
    if showing():
        excess, h = _show_jacket(D, thickness, lagging, T_pipe, T_air, emissivity, wind, excess)
    _require_rayleigh(T_air, D + 2 * thickness, excess, extrapolate)
    return excess, h


def _show_jacket(
    D: Floats,
    thickness: Floats,
    lagging: _Lagging,
    T_pipe: Floats,
    T_air: Floats,
    emissivity: Floats,
    wind: Floats,
    excess: Floats,
) -> tuple[Floats, Floats]:
    T = root(N_("Jacket"), T_air + excess, "°C") if thickness[0] else T_pipe
    outer = step("D_s", D + 2 * thickness, "m")
    h = step("h", air.convection(CYLINDER, T, T_air, outer, wind), "W/(m²·K)", N_("Convection"))
    h = h + step("h", air.radiation(emissivity, T, T_air), "W/(m²·K)", N_("Radiation"))
    if thickness[0]:
        k = step("k", np.array(lagging.mean(T_pipe, T, np.arange(1))), "W/(m·K)", N_("Its mean conductivity"))
        step("q′", 2 * np.pi * k * (T_pipe - T) / np.log(outer / D), "W/m")
        step("q′", np.pi * outer * h * (T - T_air), "W/m")
    return in_textbook_form(excess, lambda: T - T_air), h


def _jacket(
    D: Floats,
    thickness: Floats,
    lagging: _Lagging,
    T_pipe: Floats,
    T_air: Floats,
    emissivity: Floats,
    wind: Floats,
    rows: Ints,
) -> tuple[Floats, Floats]:
    """The jacket's excess over the air temperature, and its total coefficient. T_pipe is that of these rows."""
    outer, T_air, emissivity, wind = (D + 2 * thickness)[rows], T_air[rows], emissivity[rows], wind[rows]
    drive = T_pipe - T_air

    # The unknown is ln(excess/drive). The same heat passes the insulation and the surface.
    def mismatch(log_share: Floats, at: Ints) -> Floats:
        excess, far = np.exp(log_share) * drive[at], T_air[at]
        h = _coefficient(outer[at], far, excess, emissivity[at], wind[at])
        return log_share + np.log1p(h * lagging.resistance(D, thickness, T_pipe[at], far + excess, rows[at]))

    guess = -np.log1p(10 * lagging.resistance(D, thickness, T_pipe, T_air, rows))
    excess = drive * np.exp(increasing_root(mismatch, guess, -700.0, 0.0, noise=1e-14))
    return excess, _coefficient(outer, T_air, excess, emissivity, wind)


def _coefficient(D: Floats, T_air: Floats, excess: Floats, emissivity: Floats, wind: Floats) -> Floats:
    T = T_air + excess
    return air.convection(CYLINDER, T, T_air, D, wind) + air.radiation(emissivity, T, T_air)


def _require_rayleigh(T_air: Floats, D: Floats, excess: Floats, lifted: Mask) -> None:
    require_range(
        lifted,
        "Ra",
        np.asarray(air.rayleigh(air_at(T_air + excess / 2), excess, D)),
        0,
        1e12,
        tolerated=(0, FURTHEST_CYLINDER_RA),
    )


add_quick(pipe_heat_loss, quick.heat_loss)
add_quick(pipe_surface_t, quick.surface_t)
