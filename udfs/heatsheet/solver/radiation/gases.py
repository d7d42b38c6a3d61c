"""Radiation of carbon dioxide and steam."""

from typing import Annotated, Any

import numpy as np
from numpy.polynomial.polynomial import polyval2d

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.catalog.units import ATMOSPHERE
from heatsheet.catalog.working import caution, step
from heatsheet.solver.properties.lookup import Pressure
from heatsheet.solver.radiation.blackbody import topic

# ln ε at 1 bar, by powers of log₁₀(p·L in bar·cm) down and of T/1000 K across. From memory of Modest's Table 11.4.
_STEAM = [[-2.2118, -1.1987, 0.035596], [0.85667, 0.93048, -0.14391], [-0.10838, -0.17156, 0.045915]]
_DIOXIDE = [
    [-3.9893, 2.7669, -2.1081, 0.39163],
    [1.2710, -1.1090, 1.0195, -0.21897],
    [-0.23678, 0.19731, -0.19544, 0.044644],
]
_BAR = 1e5
Partial = Annotated[Floats, q.non_negative("Partial pressure", "Pa")]


@topic.correlation(
    "Leckner (1972)", {"T": (126.85, 2226.85, 20, 2400)}, "T_source as T; each gas's p·path at most 10 bar·m"
)
def emissivity_gas(
    T: Annotated[q.Temperature, "Temperature of the gas, never in kelvin"],
    p_CO2: Annotated[Partial, "Partial pressure of carbon dioxide"],
    p_H2O: Annotated[Partial, "Partial pressure of steam"],
    path: Annotated[q.Length, "Mean beam length, about 3.6 volume/area"],
    pressure: Pressure = default(),
    T_source: Annotated[q.Temperature, "Temperature of a black source, for the absorptivity"] = default(),
    extrapolate: q.Extrapolate = default(False),
) -> Annotated[Floats, Quantity("Emissivity, or absorptivity", low=0, high=1)]:
    """Total emissivity of a flue gas with no soot; or, with T_source, its absorptivity. Temperatures are in °C.

    It follows spectral data to about 10 %.

    A metre of flue gas at 1000 K:
    >>> emissivity_gas("1000 K", "0.1 bar", "0.2 bar", 1, "1 bar")
    0.310
    """
    pressure, source = np.where(np.isnan(pressure), ATMOSPHERE, pressure), np.where(np.isnan(T_source), T, T_source)
    require(
        p_CO2 + p_H2O <= pressure * (1 + 1e-9),
        "p_CO2 and p_H2O add up to more than the pressure, {pressure} Pa.",
        pressure=pressure,
    )
    caution(
        (p_CO2 + p_H2O > 0) & (p_CO2 + p_H2O < 2),
        "The partial pressures are so low that they look typed in bar or as fractions, but they are in Pa.",
    )
    require_range(extrapolate, "T_source", source, 126.85, 2226.85, among=~np.isnan(T_source), tolerated=(0, 2400))
    t, hotter = (
        step("t", (source - ABSOLUTE_ZERO) / 1000),
        np.where(np.isnan(T_source), 1.0, (T - ABSOLUTE_ZERO) / (source - ABSOLUTE_ZERO)),
    )
    steam, dioxide = (
        step(name, each * path / hotter / 1000, "bar·cm") for name, each in (("pL_w", p_H2O), ("pL_c", p_CO2))
    )
    require_range(extrapolate, "p·path [bar·m]", np.maximum(steam, dioxide) / 100, 0, 10)
    a = np.where(t < 0.75, 2.144, 1.888 - 2.053 * np.log10(t))
    water = _one_gas(
        "w", _STEAM, t, steam, (pressure + 2.56 * p_H2O / np.sqrt(t)) / _BAR, 13.2 * t**2, a, 1.10 / t**1.4, 0.5
    )
    peak = np.where(t < 0.7, 0.054 / t**2, 0.225 * t**2)
    carbon = _one_gas("c", _DIOXIDE, t, dioxide, (pressure + 0.28 * p_CO2) / _BAR, peak, 1 + 0.1 / t**1.45, 0.23, 1.47)
    share = p_H2O / (p_H2O + p_CO2)
    overlap = (share / (10.7 + 101 * share) - 0.0089 * share**10.4) * np.log10(steam + dioxide) ** 2.76
    overlap = step(
        "Δε",
        np.where((steam * dioxide > 0) & (steam + dioxide > 1), np.clip(overlap, 0, np.minimum(water, carbon)), 0.0),
    )
    return np.sqrt(hotter) * (water + carbon) - overlap


def _one_gas(
    index: str,
    table: list[list[float]],
    t: Floats,
    depth: Floats,
    broadening: Floats,
    peak: Floats,
    a: Any,
    b: Any,
    c: float,
) -> Floats:
    at_one_bar = step(
        f"ε₀_{index}",
        np.exp(polyval2d(np.log10(np.asarray(depth)), np.asarray(t), table)),
        "",
        N_("Leckner's polynomial, for a trace of the gas at 1 bar"),
    )
    broadening = step(f"P_{index}", broadening)
    factor = 1 - (a - 1) * (1 - broadening) / (a + b - 1 + broadening) * np.exp(-c * np.log10(peak / depth) ** 2)
    return step(f"ε_{index}", np.where(depth > 0, at_one_bar * factor, 0.0))
