"""Saturation: boiling points, latent heat, the dew point of air, and the two phases side by side."""

import math
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Mask, groups, object_groups
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import step
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, Fluid, Pure, brief
from heatsheet.solver.properties.fluid_names import describe
from heatsheet.solver.properties.gases import HumidAir
from heatsheet.solver.properties.library import NoState, coolprop, lock, optional
from heatsheet.solver.properties.lookup import PRESSURE, Celsius, Fluids, Pressure
from heatsheet.solver.properties.panels import tabulated
from heatsheet.solver.properties.vetting import vetted_state

topic = Topic("Saturation", "Bell et al. (2014)")

_STRETCH = 40.0
"""Times ln(pressure), which makes a panel about as wide as one of temperature."""


class Saturated(NamedTuple):
    """The liquid's properties, unless marked as the vapour's. A blend's pressure is that of its dew point."""

    pressure: Floats
    latent: Floats
    tension: Floats
    rho: Floats
    cp: Floats
    k: Floats
    mu: Floats
    rho_vapour: Floats
    mu_vapour: Floats
    critical_pressure: Floats
    molar_mass: Floats
    bubble_pressure: Floats

    @property
    def has_glide(self) -> Mask:
        """About a kelvin or more."""
        return self.bubble_pressure > 1.03 * self.pressure

    @property
    def Pr(self) -> Floats:
        return self.mu * self.cp / self.k


def _pure(fluid: Fluid) -> Pure:
    if not isinstance(fluid, Pure):
        raise NoState(
            tr("{fluid} is not a pure fluid or a refrigerant blend, so it has no saturation data", fluid=str(fluid))
        )
    return type(fluid)(fluid.name, LIQUID, True)


def both_phases(fluid: Fluid, T: float) -> tuple[float, ...]:
    liquid = vetted_state(pure := _pure(fluid), T, 0.0)
    state = pure.handle
    enthalpy, tension = state.hmass(), optional(state.surface_tension)
    vapour = vetted_state(type(pure)(pure.name, VAPOUR, True), max(T, state.Tmin() + ABSOLUTE_ZERO + 1e-9), 0.0)
    latent = state.hmass() - enthalpy
    return (
        vapour.pressure,
        latent,
        tension,
        *liquid[:4],
        vapour.rho,
        vapour.mu,
        state.p_critical(),
        state.molar_mass(),
        liquid.pressure,
    )


def _is_liquid(fluid: Fluid) -> bool:
    return isinstance(fluid, Pure) and fluid.phase == LIQUID and fluid.name != "Water"


def _saturation_temperature(fluid: Fluid, x: float) -> tuple[float]:
    pure = _pure(fluid)
    state, library = pure.handle, coolprop()
    low, high = state.keyed_output(library.iP_triple), state.p_critical()
    if not low * (1 - 1e-9) <= (pressure := math.exp(x / _STRETCH)) < high:
        raise NoState(
            tr("{fluid} is saturated only from {low} to {high} Pa", fluid=fluid.name, low=brief(low), high=brief(high))
        )
    try:
        state.unspecify_phase()
        state.update(library.PQ_INPUTS, pressure, 0 if _is_liquid(fluid) else 1)
    except (ValueError, RuntimeError) as error:
        raise NoState(fluid.lacking(str(error)[:150])) from None
    return (state.T() + ABSOLUTE_ZERO,)


def _for_each_fluid(
    model: Callable[..., Any], width: int, fluids: Array, x: Floats, name: str, shown: Floats
) -> Floats:
    table, reasons = np.empty((width, x.size)), np.empty(x.size, dtype=object)
    with lock:
        for fluid, rows in object_groups(fluids):
            table[:, rows], reasons[rows] = tabulated(model, width, fluid, x[rows])
    require(~np.isnan(table[0]), "{name} is {T}, but {reason}.", name=name, T=shown, reason=reasons)
    return table


def surface_tension(fluids: Array, T: Floats) -> Floats:
    """NaN where there is none."""
    tension = np.empty(T.size)
    with lock:
        for fluid, rows in object_groups(fluids):
            tension[rows] = Saturated(*tabulated(both_phases, len(Saturated._fields), fluid, T[rows])[0]).tension
    return tension


def saturated(fluids: Array, name: str, T: Floats) -> Saturated:
    found = Saturated(*_for_each_fluid(both_phases, len(Saturated._fields), fluids, T, name, T))
    step(N_("Substance"), fluids[0].name, "", lambda: f"{describe(fluids[0])}. {fluids[0].source}")
    return found


@topic.function
def t_sat(fluid: Fluids, pressure: Annotated[Floats, PRESSURE, "Absolute pressure"]) -> q.Temperature:
    """Saturation temperature of a pure fluid, or the dew point of a refrigerant blend.

    The name of a blend's liquid, such as "R407C liquid", gives its bubble point.

    Steam at 10 bar on the gauge:
    >>> t_sat("water", "10 barg")
    184.12
    """
    return _for_each_fluid(_saturation_temperature, 1, fluid, _STRETCH * np.log(pressure), "pressure", pressure)[0]


@topic.function
def p_sat(fluid: Fluids, T: Celsius) -> Annotated[Floats, q.positive("Absolute pressure", "Pa")]:
    """Saturation pressure of a pure fluid, or the dew pressure of a refrigerant blend.

    The name of a blend's liquid, such as "R407C liquid", gives its bubble pressure.

    Water at 120 °C:
    >>> p_sat("water", 120)
    1.987e5
    """
    state = saturated(fluid, "T", T)
    pressure = state.pressure.copy()
    for each, rows in object_groups(fluid):
        if _is_liquid(each):
            pressure[rows] = state.bubble_pressure[rows]
    return pressure


@topic.function
def latent_heat(fluid: Fluids, T: Celsius) -> Annotated[Floats, q.non_negative("Latent heat", "J/kg")]:
    """Heat that turns a kilogram of saturated liquid into saturated vapour, both at T.

    Water at 100 °C:
    >>> latent_heat("water", 100)
    2.256e6
    """
    return saturated(fluid, "T", T).latent


def _dew_point(humidity: float, T: float, pressure: float) -> tuple[float]:
    try:
        return (min(HumidAir("", humidity).ask("D", T, pressure) + ABSOLUTE_ZERO, T),)
    except (ValueError, RuntimeError):
        raise NoState(
            tr("air has no state with that humidity there: it may hold more steam than its pressure allows")
        ) from None


@topic.function
def dew_point(
    T: Annotated[Floats, Quantity("Temperature of the air, never in kelvin", "°C", -100, 350)],
    humidity: Annotated[Floats, Quantity("Relative humidity", low=0, high=1, above_low=True)],
    pressure: Pressure = default(),
) -> q.Temperature:
    """Dew point of humid air; below 0 °C, its frost point.

    A damp room:
    >>> dew_point(20, "80%")
    16.45
    """
    dew, reasons = np.empty(T.size), np.empty(T.size, dtype=object)
    for share, rows in groups(humidity):
        for stated, part in groups(np.nan_to_num(pressure[rows])):
            at = rows[part]
            (dew[at],), reasons[at] = tabulated(_dew_point, 1, share, T[at], stated)
    require(~np.isnan(dew), "{name} is {T}, but {reason}.", name="T", T=T, reason=reasons)
    return dew
