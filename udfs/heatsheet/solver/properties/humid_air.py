"""HUMID_AIR and EVAPORATION."""

import contextlib
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask, rounded
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.catalog.units import ATMOSPHERE
from heatsheet.catalog.working import caution, step, unrecorded
from heatsheet.solver.properties.gases import HumidAir
from heatsheet.solver.properties.library import lock
from heatsheet.solver.properties.lookup import Pressure
from heatsheet.solver.properties.moisture import MOLAR_RATIO, evaporation_rate, saturation_pressure, vapour_diffusivity
from heatsheet.solver.rootfinding import increasing_root

topic = Topic("Moist air", "Herrmann, Kretzschmar and Gatley (2009); Marrero and Mason (1972)")

AIR = Quantity("Temperature of the air, never in kelvin", "°C", -100, 350)
HUMIDITY = Quantity("Relative humidity", low=0, high=1)
Dry = Annotated[Floats, AIR]
Humidity = Annotated[Floats, HUMIDITY]
_PROPERTIES = {
    "wet_bulb": ("wet bulb", "bulbo úmido"),
    "ratio": ("humidity ratio", "umidade absoluta", "razão de umidade"),
    "enthalpy": ("entalpia",),
    "volume": ("volume específico",),
    "diffusivity": ("difusividade",),
}
_KEYS, _UNITS = ("B", "W", "H", "V"), ("°C", "kg/kg", "J/kg", "m³/kg", "m²/s")
_DIFFUSIVITY = 4
_AIR_CONSTANT, _CP_AIR, _CP_VAPOUR, _LATENT_AT_0 = 287.042, 1006.0, 1860.0, 2.501e6


@topic.function
def humid_air(
    property: Annotated[Ints, Choice("Which property", _PROPERTIES)],
    T: Dry,
    humidity: Humidity,
    pressure: Pressure = default(),
) -> Annotated[q.Number, "The property, in °C or SI units"]:
    """A property of moist air. Ratio, enthalpy and volume are for a kilogram of dry air. T is in °C.

    Enthalpy is 0 for dry air at 0 °C. Weather, from −40 to 60 °C and 60 to 110 kPa, is within 0.3 % or 0.2 kJ/kg of
    CoolProp's real gas,
    which gives every other state.

    The wet bulb on a summer day:
    >>> humid_air("wet_bulb", 30, 0.4)
    20.1
    """
    pressure = np.where(np.isnan(pressure), ATMOSPHERE, pressure)
    require_moist(T, humidity, pressure)
    ratio = step("W", _ratio(T, humidity, pressure), "kg/kg")
    enthalpy = _CP_AIR * T + ratio * (_LATENT_AT_0 + _CP_VAPOUR * T)
    volume = _AIR_CONSTANT * (T - ABSOLUTE_ZERO) * (1 + ratio / MOLAR_RATIO) / pressure
    weather = np.asarray((T >= -40) & (T <= 60) & (pressure >= 6e4) & (pressure <= 1.1e5))
    values = np.choose(property, [np.full(T.size, np.nan), ratio, enthalpy, volume, vapour_diffusivity(T, pressure)])
    if (rows := np.flatnonzero(weather & (property == 0))).size:
        values = np.array(values)
        values[rows] = _wet_bulb(*(np.asarray(each)[rows] for each in (T, ratio, pressure)))
    for row in np.flatnonzero(~weather & (property != _DIFFUSIVITY)).tolist():
        with lock, contextlib.suppress(ValueError, RuntimeError):
            values[row] = np.nan
            found = HumidAir("", float(humidity[row])).ask(_KEYS[property[row]], float(T[row]), float(pressure[row]))
            values[row] = found + (ABSOLUTE_ZERO if property[row] == 0 else 0)
    require(
        ~np.isnan(values),
        "CoolProp has no state of moist air at {T} °C and {pressure} Pa with that humidity.",
        T=T,
        pressure=pressure,
    )
    caution((property == _DIFFUSIVITY) & (T < 0), "The diffusivity was measured from 7 °C up, so it is extrapolated.")
    return step(list(_PROPERTIES)[property[0]], values, _UNITS[property[0]])


def require_moist(T: Floats, humidity: Floats, pressure: Floats) -> None:
    with unrecorded():
        partial = humidity * saturation_pressure(T)
    require(
        partial < pressure,
        "At {T} °C that humidity means {partial} Pa of steam, which is more than the whole pressure.",
        T=T,
        partial=rounded(partial),
    )


def _ratio(T: Floats, humidity: Floats | float, pressure: Floats) -> Floats:
    # Air holds a little more water than the pure vapour would (Buck, 1981).
    partial = humidity * step("p_sat", saturation_pressure(np.asarray(T)), "Pa") * (1.0007 + 3.7e-8 * pressure)
    return np.asanyarray(MOLAR_RATIO * partial / (pressure - partial))


def _wet_bulb(T: Floats, ratio: Floats, pressure: Floats) -> Floats:
    """Adiabatic saturation, by water; or by ice, where water would be below 0 °C."""

    def surplus(wet: Floats, rows: Ints, frozen: Mask | bool) -> Floats:
        water = np.where(frozen, 2100 * wet - 333.4e3, 4186 * wet)
        taken = _ratio(wet, 1.0, pressure[rows]) * (_LATENT_AT_0 + _CP_VAPOUR * wet - water)
        return np.asarray(
            taken - ratio[rows] * (_LATENT_AT_0 + _CP_VAPOUR * T[rows] - water) - _CP_AIR * (T[rows] - wet)
        )

    with unrecorded():
        frozen = surplus(np.zeros(T.size), np.arange(T.size), False) > 0
    return 10 * increasing_root(
        lambda x, rows: surplus(10 * x, rows, frozen[rows]), T / 10, -6.0, 6.1, slope=3e4, noise=1e-9
    )


@topic.function
def evaporation(
    h: Annotated[q.FiniteFilm, "Coefficient of convection at the surface"],
    T_s: Annotated[Dry, "Temperature of the wet surface, never in kelvin"],
    T_air: Dry,
    humidity: Humidity,
    pressure: Pressure = default(),
) -> Annotated[Floats, Quantity("Water evaporated; negative for dew", "kg/(m²·s)")]:
    """Water that evaporates from a wet surface, by the analogy with convection. Temperatures are in °C.

    Real pools and tanks scatter by about 30 % about it, mostly through h.

    An open tank at 60 °C:
    >>> evaporation(8, 60, 25, 0.5)
    0.00115
    """
    pressure = np.where(np.isnan(pressure), ATMOSPHERE, pressure)
    require_moist(T_air, humidity, pressure)
    require(
        saturation_pressure(np.asarray(T_s)) < 0.9993 * pressure,
        "T_s is {T}, at which water boils under this pressure.",
        T=T_s,
    )
    return np.asanyarray(evaporation_rate(h, T_s, T_air, humidity, pressure))
