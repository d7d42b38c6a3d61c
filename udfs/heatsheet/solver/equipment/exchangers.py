"""Rating and sizing heat exchangers, and heating a batch."""

import sys
from dataclasses import replace
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask, all_within, any_nonzero, rounded, unrepeated
from heatsheet.catalog.declaration import ADDED, Topic, default
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import asking, caution, in_textbook_form, showing, step
from heatsheet.solver.equipment import effectiveness as relations
from heatsheet.solver.equipment.effectiveness import COUNTER, CROSS, MAX_MIXED, MIN_MIXED, PARALLEL, SHELL
from heatsheet.solver.shapes import by_shape
from heatsheet.solver.stable import expm1_ratio, log1p_ratio, log_mean

topic = Topic("Heat exchangers", "Incropera et al. (2007), chapter 11; Kern (1950)")

_LEAST_FACTOR = 0.75
"""Of F, by the usual rule of design."""
_UNMIXED = {
    "counter": ("counterflow", "countercurrent", "countercurrent flow", "contracorrente", "contrafluxo"),
    "parallel": (
        "parallel flow",
        "cocurrent",
        "concurrent",
        "cocurrent flow",
        "paralelo",
        "fluxo paralelo",
        "cocorrente",
        "concorrente",
    ),
    "shell": ("shell and tube", "shell & tube", "casco", "casco e tubos"),
    "cross": ("crossflow", "cross flow", "cruzado", "fluxo cruzado"),
}
_HELP = N_("Flow arrangement; a shell has one pass and an even number of tube passes")
ByCapacity = Annotated[
    Ints,
    Choice(
        _HELP, _UNMIXED | {"cross_min_mixed": ("cruzado_min_misturado",), "cross_max_mixed": ("cruzado_max_misturado",)}
    ),
]
ByStream = Annotated[
    Ints,
    Choice(
        _HELP,
        _UNMIXED | {"cross_hot_mixed": ("cruzado_quente_misturado",), "cross_cold_mixed": ("cruzado_frio_misturado",)},
    ),
]
Shells = Annotated[Floats, Quantity("Number of shells in series", low=1, high=1000, whole=True)]
Units = Annotated[Floats, q.non_negative("Number of transfer units, UA/C_min")]
Ratio = Annotated[Floats, Quantity("Ratio of the capacity rates, C_min/C_max", low=0, high=1)]
Effectiveness = Annotated[Floats, Quantity("Effectiveness", low=0, high=1)]
Conductance = Annotated[Floats, q.non_negative("Overall coefficient times area", "W/K")]
Capacity = Annotated[
    Floats,
    Quantity('Mass flow times cp; "inf" if it condenses or boils', "W/K", low=0, above_low=True, may_be_infinite=True),
]
Duty = Annotated[Floats, q.non_negative("Heat passed from the hot stream to the cold", "W")]
HotIn = Annotated[q.Temperature, "Inlet of the hot stream"]
HotOut = Annotated[q.Temperature, "Outlet of the hot stream"]
ColdIn = Annotated[q.Temperature, "Inlet of the cold stream"]
ColdOut = Annotated[q.Temperature, "Outlet of the cold stream"]
Film = Annotated[Floats, Quantity(q.FILM.help, q.FILM.unit, low=0, above_low=True, may_be_infinite=True)]
Fouling = Annotated[Floats, q.non_negative("Fouling resistance", "m²·K/W")]


@topic.function
def hx_effectiveness(NTU: Units, Cr: Ratio, arrangement: ByCapacity, shells: Shells = default(1)) -> Effectiveness:
    """Effectiveness of an exchanger: its duty over the most that its inlets allow.

    "cross" has neither stream mixed, and is exact. NTU is that of all the shells together.

    Three shells with equal capacity rates:
    >>> hx_effectiveness(2, 1, "shell", 3)
    0.6508299
    """
    _require_shells(arrangement, shells)
    if any_nonzero(unrepeated(arrangement) == CROSS):
        require(
            (arrangement != CROSS) | (NTU <= relations.MOST_CROSS_NTU),
            "NTU is {NTU}, but the limit in cross flow is {most}.",
            NTU=NTU,
            most=relations.MOST_CROSS_NTU,
        )
    share = by_shape(relations.effectiveness, arrangement, NTU, Cr, shells)
    if not all_within(share, 0, 1):
        share = np.minimum(share, 1.0)
    if _factor_matters(NTU, arrangement, shells):
        _note_factor(share / (1 - share), Cr, NTU, arrangement)
    return share


@topic.function
def hx_ntu(effectiveness: Effectiveness, Cr: Ratio, arrangement: ByCapacity, shells: Shells = default(1)) -> Units:
    """Number of transfer units that gives an effectiveness.

    Counterflow with equal capacity rates:
    >>> hx_ntu(0.75, 1, "counter")
    3.000000
    """
    require(effectiveness < 1, "effectiveness is 1, which no exchanger of finite size reaches.")
    return _units(effectiveness, effectiveness / (1 - effectiveness), Cr, arrangement, shells)


def _units(share: Floats, odds: Floats, Cr: Floats, arrangement: Ints, shells: Floats) -> Floats:
    _require_shells(arrangement, shells)
    NTU = by_shape(relations.ntu, arrangement, share, odds, Cr, shells)
    if not all_within(NTU, 0, sys.float_info.max):
        require(
            np.isfinite(NTU),
            "This arrangement cannot reach an effectiveness of {share} at Cr = {Cr}: the temperatures would cross. It "
            "needs counterflow, or at least {count} shells in series.",
            share=rounded(share, 6),
            Cr=rounded(Cr, 6),
            count=relations.shells_needed(odds, Cr),
        )
    if _factor_matters(NTU, arrangement, shells):
        _note_factor(odds, Cr, NTU, arrangement)
    return NTU


def _require_shells(arrangement: Ints, shells: Floats) -> None:
    if relations.several(shells):
        require(
            (shells == 1) | (arrangement == SHELL) | (arrangement == COUNTER),
            'shells is {shells}, but only the arrangement "shell" has more than one.',
            shells=shells,
        )


def _factor_matters(NTU: Floats, arrangement: Ints, shells: Floats) -> bool:
    """Whether F is shown, or could draw a caution. Up to an NTU of 1 a shell it is at least tanh 1 = 0.76."""
    if showing():
        return True
    return asking() and any_nonzero(unrepeated(arrangement) != COUNTER) and any_nonzero(unrepeated(shells) < NTU)


def _note_factor(odds: Floats, Cr: Floats, NTU: Floats, arrangement: Ints) -> None:
    F = relations.correction_factor(np.asarray(odds), np.asarray(Cr), np.asarray(NTU))
    # An effectiveness that has rounded to 1 tells nothing of F.
    if F[0] < np.inf:
        step("F", F, "", N_("The mean temperature difference over that of counterflow"))
    is_low = F < _LEAST_FACTOR
    # In counterflow only rounding could make it low.
    is_counter = unrepeated(arrangement) == COUNTER
    if any_nonzero(is_counter):
        is_low &= ~is_counter
    caution(
        is_low,
        "F is {F}. Below 0.75 area is wasted, and small errors in the temperatures matter. Consider more shells, or "
        "counterflow.",
        F=rounded(F),
    )


def _by_capacity(arrangement: Ints, hot_is_least: Mask) -> Ints:
    if not any_nonzero(unrepeated(arrangement) >= MIN_MIXED):
        return arrangement
    return np.where((arrangement >= MIN_MIXED) & ~hot_is_least, MIN_MIXED + MAX_MIXED - arrangement, arrangement)


@topic.function
def hx_duty(
    UA: Conductance,
    C_hot: Capacity,
    C_cold: Capacity,
    T_hot_in: HotIn,
    T_cold_in: ColdIn,
    arrangement: ByStream,
    shells: Shells = default(1),
) -> Duty:
    """Rates an exchanger: the heat that it passes, from its inlets.

    Each outlet is its inlet, changed by the duty over that stream's capacity rate.

    Counterflow between water at 90 °C and at 0 °C:
    >>> hx_duty(2500, 20000, 20000, 90, 0, "counter")
    200000.0
    """
    _require_not_below("T_hot_in", T_hot_in, "T_cold_in", T_cold_in)
    least = np.minimum(C_hot, C_cold)
    NTU = step("NTU", UA / least)
    Cr = step("Cr", _lesser_over_greater(C_hot, C_cold))
    share = step("ε", hx_effectiveness(NTU, Cr, _by_capacity(arrangement, C_hot <= C_cold), shells))
    duty = np.where(NTU > 0, least * share, UA) * (T_hot_in - T_cold_in)
    if showing():
        step("T_hot_out", T_hot_in - duty / C_hot, "°C")
        step("T_cold_out", T_cold_in + duty / C_cold, "°C")
    return duty


def _lesser_over_greater(first: Floats, second: Floats) -> Floats:
    """0 where both are 0, or both infinite."""
    return np.fmax(np.minimum(first, second) / np.maximum(first, second), 0.0)


@topic.function
def hx_ua(
    duty: Duty,
    T_hot_in: HotIn,
    T_hot_out: HotOut,
    T_cold_in: ColdIn,
    T_cold_out: ColdOut,
    arrangement: ByStream,
    shells: Shells = default(1),
) -> Conductance:
    """Sizes an exchanger: the UA that a duty needs between four temperatures.

    An oil cooler of 500 kW in one shell:
    >>> hx_ua(500000, 160, 100, 15, 85, "shell")
    7123.8605
    """
    return duty / step("ΔT", lmtd(T_hot_in, T_hot_out, T_cold_in, T_cold_out, arrangement, shells), "K")


@topic.function
def lmtd(
    T_hot_in: HotIn,
    T_hot_out: HotOut,
    T_cold_in: ColdIn,
    T_cold_out: ColdOut,
    arrangement: ByStream = default("counter"),
    shells: Shells = default(1),
) -> Annotated[Floats, q.positive("Mean temperature difference", "K")]:
    """True mean temperature difference of an exchanger, duty/UA.

    It includes the arrangement's factor F, so do not apply that again.

    Counterflow:
    >>> lmtd(215, 125, 60, 90)
    91.753436
    """
    return _mean_differences(T_hot_in, T_hot_out, T_cold_in, T_cold_out, arrangement, shells)[0]


@topic.function
def lmtd_factor(
    T_hot_in: HotIn,
    T_hot_out: HotOut,
    T_cold_in: ColdIn,
    T_cold_out: ColdOut,
    arrangement: ByStream,
    shells: Shells = default(1),
) -> Annotated[Floats, Quantity("Factor F", low=0, high=1)]:
    """The factor F: an arrangement's mean temperature difference over that of counterflow.

    An oil cooler in one shell:
    >>> lmtd_factor(160, 100, 15, 85, "shell")
    0.8784783
    """
    true, counter = _mean_differences(T_hot_in, T_hot_out, T_cold_in, T_cold_out, arrangement, shells)
    return true / counter


def _mean_differences(
    hot_in: Floats, hot_out: Floats, cold_in: Floats, cold_out: Floats, arrangement: Ints, shells: Floats
) -> tuple[Floats, Floats]:
    """The arrangement's, and counterflow's."""
    _require_not_below("T_hot_in", hot_in, "T_hot_out", hot_out)
    _require_not_below("T_cold_out", cold_out, "T_cold_in", cold_in)
    ends = hot_in - cold_out, hot_out - cold_in
    pinch = np.minimum(*ends)
    require(
        pinch > 0,
        "The hot stream is not above the cold one at both ends ({first} K and {second} K), so no arrangement and no "
        "number of shells can do this.",
        first=ends[0],
        second=ends[1],
    )
    counter = step("LMTD", log_mean(*ends), "K", N_("Of counterflow"))
    if not any_nonzero(unrepeated(arrangement) != COUNTER):
        return counter, counter
    fall, rise = hot_in - hot_out, cold_out - cold_in
    larger = np.maximum(fall, rise)
    share = step("ε", larger / (hot_in - cold_in))
    Cr = step("Cr", _lesser_over_greater(fall, rise))
    NTU = step("NTU", _units(share, larger / pinch, Cr, _by_capacity(arrangement, fall >= rise), shells))
    true = larger / NTU
    parallel = unrepeated(arrangement) == PARALLEL
    if any_nonzero(parallel):
        require(
            ~parallel | (hot_out > cold_out),
            "In parallel flow the outlets cannot meet. It needs counterflow, or a shell.",
        )
        true = np.where(parallel, log_mean(hot_in - cold_in, hot_out - cold_out), true)
    return np.where((Cr == 0) | (unrepeated(arrangement) == COUNTER), counter, np.minimum(true, counter)), counter


def _require_not_below(name: str, T: Floats, other_name: str, other: Floats) -> None:
    require(
        other <= T,
        "{name} is {T}, but it must not be below {other_name}, {other}.",
        name=name,
        T=T,
        other_name=other_name,
        other=other,
    )


@topic.function
def u_tube(
    h_in: Annotated[Film, "Coefficient inside the tube"],
    h_out: Annotated[Film, "Coefficient outside the tube"],
    D_in: Annotated[q.Diameter, "Inner diameter"],
    D_out: Annotated[q.Diameter, "Outer diameter"],
    k: Annotated[q.Conductivity, "Conductivity of the wall"],
    fouling_in: Fouling = default(0),
    fouling_out: Fouling = default(0),
) -> Annotated[Floats, q.positive("Overall coefficient", "W/(m²·K)")]:
    """Overall heat transfer coefficient of a tube, on its outer area.

    A fouled steel tube:
    >>> u_tube(5000, 800, 0.016, 0.019, 45, 0.0002, 0.0004)
    462.68888
    """
    _require_not_below("D_out", D_out, "D_in", D_in)
    resistances = {
        N_("Inner film"): D_out / D_in / h_in,
        N_("Inner fouling"): D_out / D_in * fouling_in,
        N_("Wall"): D_out * np.log1p((D_out - D_in) / D_in) / (2 * k),
        N_("Outer fouling"): fouling_out,
        N_("Outer film"): 1 / h_out,
    }
    return 1 / np.asanyarray(sum(step(name, each, "m²·K/W") for name, each in resistances.items()))


@topic.function
def tank_time(
    mass: Annotated[Floats, q.positive("Mass of the batch", "kg")],
    cp: q.SpecificHeat,
    UA: Conductance,
    T_i: q.Initial,
    T_target: q.Target,
    T_medium: Annotated[
        Floats,
        replace(q.TEMPERATURE, may_be_blank=True),
        "Inlet temperature of the medium in the coil or jacket; blank if UA is 0",
    ],
    C_medium: Capacity = default("inf"),
    UA_loss: Annotated[Conductance, "Conductance of the losses to the air", ADDED] = default(0),
    T_air: Annotated[q.Temperature, "Temperature of the air, if there are losses", ADDED] = default(),
    power: Annotated[q.Power, "Power of a heater", ADDED] = default(0),
    latent: Annotated[Floats, q.non_negative("Latent heat of melting", "J/kg"), ADDED] = default(0),
    T_melt: Annotated[q.Temperature, "Melting point, if there is latent heat", ADDED] = default(),
) -> q.Time:
    """Time to heat or cool a stirred batch by a coil, a jacket or a heater.

    It may lose heat to the air, and melt or freeze on the way.

    Five tonnes of water, heated by steam at 140 °C:
    >>> tank_time(5000, 4180, 9000, 20, 80, 140)
    1609.6418
    """
    _require_temperature("T_medium", T_medium, "UA", UA)
    _require_temperature("T_air", T_air, "UA_loss", UA_loss)
    _require_temperature("T_melt", T_melt, "latent", latent)
    # A medium that condenses or boils keeps its temperature along the coil.
    coil = UA * expm1_ratio(-UA / C_medium) if any_nonzero(unrepeated(C_medium) < np.inf) else UA
    has_losses = any_nonzero(UA_loss)
    conductance = coil + UA_loss if has_losses else coil

    def gain(T: Floats) -> Floats:
        """The heat rate into the batch when it is at T."""
        rate = _inflow(coil, T_medium, T)
        if has_losses:
            rate = rate + _inflow(UA_loss, T_air, T)
        return rate + power if any_nonzero(power) else rate

    first = step("Q_i", gain(T_i), "W") if showing() else None
    last = step("Q_end", gain(T_target), "W")
    change = T_target - T_i
    there = change == 0
    reached = there | (last * change > 0)
    if any_nonzero(~reached):
        require(
            reached | (conductance > 0),
            "T_target is {T}, but with UA and UA_loss at 0, a power of {power} never brings the batch there.",
            T=T_target,
            power=power,
        )
        require(
            reached | (UA_loss > 0) | (power != 0),
            "T_target is {T}, but from {T_i} the batch only approaches T_medium, {T_medium}.",
            T=T_target,
            T_i=T_i,
            T_medium=T_medium,
        )
        require(
            reached,
            "T_target is {T}, but from {T_i} the batch only approaches {end}, where gains and losses balance.",
            T=T_target,
            T_i=T_i,
            end=T_i + gain(T_i) / conductance,
        )
    time = mass * cp * change / last * log1p_ratio(conductance * change / last)
    if first is not None:
        tau = step(N_("Time constant"), mass * cp / conductance, "s")
        time = in_textbook_form(time, lambda: tau * np.log(first / last))
    if any_nonzero(latent):
        melts = (latent > 0) & ~there & ((T_melt - T_i) * (T_target - T_melt) >= 0)
        caution(
            melts & ((T_melt == T_i) | (T_melt == T_target)),
            "T_melt is at an end of the way, and the whole change of phase is counted.",
        )
        time = time + np.where(melts, mass * latent / np.abs(gain(T_melt)), 0.0)
    return np.where(there, 0.0, time) if any_nonzero(there) else time


def _require_temperature(name: str, T: Floats, other: str, amount: Floats) -> None:
    if any_nonzero(amount) and any_nonzero(np.isnan(unrepeated(T))):
        require(
            ~np.isnan(T) | (amount == 0), "{name} is blank, but {other} is not 0.", CellError.NA, name=name, other=other
        )


def _inflow(conductance: Floats, T_outside: Floats, T: Floats) -> Floats:
    """In W. T_outside may be blank where the conductance is 0."""
    rate = conductance * (T_outside - T)
    closed = unrepeated(conductance) == 0
    return np.where(closed, 0.0, rate) if any_nonzero(closed) else rate
