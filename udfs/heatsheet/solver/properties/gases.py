"""Humid air, and mixtures of gases."""

import math
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from heatsheet.catalog.language import tr
from heatsheet.solver.constants import ABSOLUTE_ZERO, ATMOSPHERE, GAS_CONSTANT
from heatsheet.solver.properties.fluid import Fluid, Pure, State, brief
from heatsheet.solver.properties.library import PURE, NoState, coolprop, handle, mixture, optional

_TRACE = 0.02
"""Gases with no known conductivity or viscosity, such as CO, are left out of those up to this share."""
_MOST_PRESSURE, _MOST_REDUCED_DENSITY = 3.5e7, 2.0
_NEARLY_IDEAL = 0.97
"""Below this compressibility, partial pressures no longer tell the phase, and CoolProp's slower test must."""


@dataclass(frozen=True)
class HumidAir(Fluid):
    """`given` is "R" for a relative humidity, or "W" for kilograms of water in a kilogram of dry air."""

    amount: float
    given: str = "R"

    def limits(self) -> tuple[float, float]:
        return -100.0, 350.0

    def ask(self, key: str, T: float, pressure: float) -> float:
        # Humid air makes its own states of these two, once, and should find them complete.
        handle(PURE, "Water"), handle(PURE, "Air")
        return coolprop().HAPropsSI(key, "T", T - ABSOLUTE_ZERO, "P", pressure or ATMOSPHERE, self.given, self.amount)

    def fixed_at(self, T: float, pressure: float) -> "HumidAir":
        return replace(self, amount=self.ask("W", T, pressure), given="W")

    def changes_phase(self, pressure: float) -> tuple[float, float]:
        return math.nan, self.ask(
            "D", 349.0, pressure
        ) + ABSOLUTE_ZERO if self.amount and self.given == "W" else math.nan

    def state(self, T: float, pressure: float) -> State:
        air = self.fixed_at(T, pressure)
        volume, cp, k, mu = (air.ask(key, T, pressure) for key in ("Vha", "cp_ha", "k", "mu"))
        return State(1 / volume, cp, k, mu, 1 / (T - ABSOLUTE_ZERO), pressure or ATMOSPHERE, 0.0)


@dataclass(frozen=True)
class GasMixture(Fluid):
    """By mole. Viscosity is Wilke's (1950), and conductivity Mason and Saxena's (1958), of the dilute gases.

    Dean and Stiel (1965) and Stiel and Thodos (1964) add what the density adds to each.
    """

    parts: tuple[tuple[Pure, float], ...]

    @property
    def source(self) -> str:
        return tr(
            "CoolProp's real mixture, with transport by Wilke, Mason and Saxena, Dean and Stiel, and Stiel and Thodos"
        )

    def limits(self) -> tuple[float, float]:
        lows, highs = zip(*(gas.limits() for gas, _ in self.parts), strict=True)
        return max(lows), min(highs)

    @lru_cache(maxsize=1024)  # noqa: B019
    def changes_phase(self, pressure: float) -> tuple[float, float]:
        dews = [gas.changes_phase(share * pressure)[1] for gas, share in self.parts]
        dew = max((dew for dew in dews if not math.isnan(dew)), default=math.nan)
        # Liquids that mix, which water does not, condense together before any would alone.
        while self._saturation(dew + 0.05, pressure) > 1:
            dew += 0.05
        return math.nan, dew

    def _saturation(self, T: float, pressure: float) -> float:
        """By Raoult's law, 1 at the dew point."""
        total = 0.0
        for gas, share in self.parts:
            if gas.name != "Water" and (state := gas.handle).Tmin() < T - ABSOLUTE_ZERO < state.T_critical():
                state.unspecify_phase()
                state.update(coolprop().QT_INPUTS, 1, T - ABSOLUTE_ZERO)
                total += share * pressure / state.p()
        return total

    def state(self, T: float, pressure: float) -> State:
        kelvin, pressure = T - ABSOLUTE_ZERO, pressure or ATMOSPHERE
        if pressure > _MOST_PRESSURE:
            raise NoState("a mixture is known only up to {most} Pa", most=_MOST_PRESSURE)
        if (dew := self.changes_phase(pressure)[1]) > T:
            raise NoState(
                "the mixture's dew point is {dew} °C at {pressure} Pa", dew=round(dew, 2), pressure=brief(pressure)
            )
        real, library = self.real_state(kelvin, pressure), coolprop()
        rho = real.rhomass()
        beta = -real.first_partial_deriv(library.iDmass, library.iT, library.iP) / rho
        k, mu = np.add(self._dilute_transport(kelvin), self._dense_transport(real.rhomolar()))
        return State(rho, real.cpmass(), k, mu, beta, pressure, 0.0)

    def real_state(self, kelvin: float, pressure: float) -> Any:
        state, library = mixture(tuple((gas.name, share) for gas, share in self.parts)), coolprop()
        state.specify_phase(library.iphase_gas)
        state.update(library.PT_INPUTS, pressure, kelvin)
        if state.compressibility_factor() < _NEARLY_IDEAL and pressure > 2e6:
            state.unspecify_phase()
            state.update(library.PT_INPUTS, pressure, kelvin)
            if 0 < state.Q() < 1:
                raise NoState("part of the mixture is liquid there")
        return state

    def _dilute_transport(self, kelvin: float) -> tuple[float, float]:
        x = np.array([share for _, share in self.parts])
        M, k, mu = np.array([_dilute(gas, kelvin) for gas, _ in self.parts]).T
        known = ~np.isnan(k + mu)
        if x[~known].sum() <= _TRACE:
            x, M, k, mu = x[known], M[known], k[known], mu[known]
        phi = (1 + np.sqrt(mu[:, None] / mu) * (M / M[:, None]) ** 0.25) ** 2 / np.sqrt(8 * (1 + M[:, None] / M))
        weights = x / (phi @ x)
        return weights @ k, weights @ mu

    def _dense_transport(self, molar_density: float) -> tuple[float, float]:
        """From the means of the gases' critical points."""
        each = [(gas.handle, share) for gas, share in self.parts]
        points = [(s.T_critical(), 1 / s.rhomolar_critical(), s.p_critical(), 1e3 * s.molar_mass()) for s, _ in each]
        T, volume, _, M = np.array([share for _, share in each]) @ points
        Z = sum(share * p * v / (GAS_CONSTANT * t) for (t, v, p, _), (_, share) in zip(points, each, strict=True))
        pressure, reduced = Z * GAS_CONSTANT * T / volume, molar_density * volume
        if reduced > _MOST_REDUCED_DENSITY:
            raise NoState("the mixture is as dense as a liquid there")
        mu = 1.08e-7 * (math.exp(1.439 * reduced) - math.exp(-1.111 * reduced**1.858))
        k = 1.22e-2 * math.expm1(0.535 * reduced) if reduced < 0.5 else 1.14e-2 * (math.exp(0.67 * reduced) - 1.069)
        return (
            k / (210 * (T * M**3 / (pressure / 1e5) ** 4) ** (1 / 6) * Z**5),
            mu * math.sqrt(M) * (pressure / ATMOSPHERE) ** (2 / 3) / T ** (1 / 6),
        )


def _dilute(gas: Pure, kelvin: float) -> tuple[float, float, float]:
    library, state = coolprop(), gas.handle
    state.specify_phase(library.iphase_gas)
    state.update(library.DmolarT_INPUTS, 1e-3, kelvin)
    return state.molar_mass(), optional(state.conductivity), optional(state.viscosity)
