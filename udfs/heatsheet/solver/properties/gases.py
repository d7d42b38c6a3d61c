"""Humid air, and mixtures of ideal gases."""

import math
from dataclasses import dataclass, replace

import numpy as np

from heatsheet.catalog.language import tr
from heatsheet.solver.constants import ABSOLUTE_ZERO, ATMOSPHERE, GAS_CONSTANT
from heatsheet.solver.properties.fluid import Fluid, Pure, State, brief
from heatsheet.solver.properties.library import PURE, NoState, coolprop, handle, optional

_TRACE = 0.02
"""Gases with no known conductivity or viscosity, such as CO, are left out of those up to this share."""
_MOST_IDEAL_PRESSURE = 2e6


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
    """By mole. Viscosity is Wilke's (1950), and conductivity Mason and Saxena's (1958), of the dilute gases."""

    parts: tuple[tuple[Pure, float], ...]

    @property
    def source(self) -> str:
        return tr("CoolProp's dilute gases, mixed by the rules of Wilke and of Mason and Saxena")

    def limits(self) -> tuple[float, float]:
        lows, highs = zip(*(gas.limits() for gas, _ in self.parts), strict=True)
        return max(lows), min(highs)

    def changes_phase(self, pressure: float) -> tuple[float, float]:
        dews = [gas.changes_phase(share * pressure)[1] for gas, share in self.parts]
        return math.nan, max((dew for dew in dews if not math.isnan(dew)), default=math.nan)

    def state(self, T: float, pressure: float) -> State:
        kelvin, pressure = T - ABSOLUTE_ZERO, pressure or ATMOSPHERE
        if pressure > _MOST_IDEAL_PRESSURE:
            raise NoState(tr("a mixture counts as ideal gases only up to {most} Pa", most=_MOST_IDEAL_PRESSURE))
        if (dew := self.changes_phase(pressure)[1]) > T:
            raise NoState(
                tr("the mixture's dew point is {dew} °C at {pressure} Pa", dew=round(dew, 2), pressure=brief(pressure))
            )
        x = np.array([share for _, share in self.parts])
        M, cp, k, mu = np.array([_dilute(gas, kelvin) for gas, _ in self.parts]).T
        mass, heat = x @ M, x @ cp
        known = ~np.isnan(k + mu)
        if x[~known].sum() <= _TRACE:
            x, M, k, mu = x[known], M[known], k[known], mu[known]
        phi = (1 + np.sqrt(mu[:, None] / mu) * (M / M[:, None]) ** 0.25) ** 2 / np.sqrt(8 * (1 + M[:, None] / M))
        weights = x / (phi @ x)
        return State(
            pressure * mass / (GAS_CONSTANT * kelvin), heat / mass, weights @ k, weights @ mu, 1 / kelvin, pressure, 0.0
        )


def _dilute(gas: Pure, kelvin: float) -> tuple[float, float, float, float]:
    library, state = coolprop(), gas.handle
    state.specify_phase(library.iphase_gas)
    state.update(library.DmolarT_INPUTS, 1e-3, kelvin)
    return state.molar_mass(), state.cp0molar(), optional(state.conductivity), optional(state.viscosity)
