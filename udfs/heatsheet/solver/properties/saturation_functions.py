"""T_SAT, P_SAT, LATENT_HEAT and DEW_POINT."""

import math
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, object_groups
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Quantity
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.properties.fluid import LIQUID, Fluid, Pure, brief
from heatsheet.solver.properties.gases import HumidAir
from heatsheet.solver.properties.library import NoState, coolprop
from heatsheet.solver.properties.lookup import PRESSURE, Celsius, Fluids, Pressure
from heatsheet.solver.properties.panels import require_states, tabulated
from heatsheet.solver.properties.saturation import saturated, saturated_liquid

topic = Topic("Saturation", "Bell et al. (2014)")

_STRETCH = 40.0
"""Times ln(pressure), which makes a panel about as wide as one of temperature."""


def _is_liquid(fluid: Fluid) -> bool:
    return isinstance(fluid, Pure) and fluid.phase == LIQUID and fluid.name != "Water"


def _saturation_temperature(fluid: Fluid, x: float) -> tuple[float]:
    pure = saturated_liquid(fluid)
    state, library = pure.handle, coolprop()
    low, high = state.keyed_output(library.iP_triple), state.p_critical()
    pressure = math.exp(x / _STRETCH)
    if not low * (1 - 1e-9) <= pressure < high:
        raise NoState(
            "{fluid} is saturated only from {low} to {high} Pa", fluid=fluid.name, low=brief(low), high=brief(high)
        )
    try:
        state.unspecify_phase()
        state.update(library.PQ_INPUTS, pressure, 0 if _is_liquid(fluid) else 1)
    except (ValueError, RuntimeError) as error:
        raise NoState(fluid.lacking(str(error)[:150])) from None
    return (state.T() + ABSOLUTE_ZERO,)


@topic.function
def t_sat(fluid: Fluids, pressure: Annotated[Floats, PRESSURE, "Absolute pressure"]) -> q.Temperature:
    """Saturation temperature of a pure fluid, or the dew point of a refrigerant blend.

    The name of a blend's liquid, such as "R407C liquid", gives its bubble point.

    Steam at 10 bar on the gauge:
    >>> t_sat("water", "10 barg")
    184.12
    """
    (T,), reasons = tabulated(_saturation_temperature, 1, fluid, _STRETCH * np.log(pressure))
    require_states(T, reasons, "pressure", pressure)
    return T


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
            "air has no state with that humidity there: it may hold more steam than its pressure allows"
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
    (dew,), reasons = tabulated(_dew_point, 1, humidity, T, pressure)
    require_states(dew, reasons, "T", T)
    return dew
