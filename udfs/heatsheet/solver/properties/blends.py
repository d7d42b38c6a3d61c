"""Refrigerant blends that CoolProp knows only as mixtures of their components."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any

from heatsheet.catalog.language import tr
from heatsheet.solver.properties.fluid import Pure, State
from heatsheet.solver.properties.library import coolprop, lock, mixture

# The critical temperature in kelvin and pressure, from memory of the makers' sheets. They only bound saturation.
BLENDS = {"R448A": (355.8, 4.59e6), "R452A": (348.2, 4.01e6), "R454B": (351.2, 5.27e6)}
_COLDEST, _HOTTEST, _CRITICAL_DENSITY = 190.0, 435.0, 480.0


@cache
def components(name: str) -> tuple[tuple[str, float], ...]:
    """Of one of CoolProp's predefined mixtures, by mole."""
    with lock:
        state = coolprop().AbstractState("HEOS", f"{name}.mix")
        return tuple(zip(state.fluid_names(), state.get_mole_fractions(), strict=True))


class _AsPure:
    """A mixture's state with the few constants that a pure fluid's has, which CoolProp finds slowly or not at all."""

    def __init__(self, name: str) -> None:
        self._state, self._critical = mixture(components(name)), BLENDS[name]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._state, name)

    def T_critical(self) -> float:
        return self._critical[0]

    def p_critical(self) -> float:
        return self._critical[1]

    def rhomolar_critical(self) -> float:
        return _CRITICAL_DENSITY / float(self._state.molar_mass())

    def Tmin(self) -> float:
        return _COLDEST

    def Tmax(self) -> float:
        return _HOTTEST

    def keyed_output(self, key: int) -> float:
        return 2e4 if key == coolprop().iP_triple else float(self._state.keyed_output(key))

    def update(self, pair: int, first: float, second: float) -> None:
        state, library = self._state, coolprop()
        state.update(pair, first, second)
        if pair == library.PT_INPUTS:
            sound = not 0 < state.Q() < 1
        else:
            liquid, vapour = (
                state.saturated_liquid_keyed_output(library.iDmass),
                state.saturated_vapor_keyed_output(library.iDmass),
            )
            sound = vapour < _CRITICAL_DENSITY < liquid
        if not sound:
            raise ValueError(tr("it is not one phase there, or is too near its critical point"))


@dataclass(frozen=True)
class Blend(Pure):
    @property
    def handle(self) -> Any:
        return _AsPure(self.name)

    def state(self, T: float, pressure: float) -> State:
        """CoolProp's mixing rules for a liquid's k and μ are off by tens of percent, so those are not given."""
        found = super().state(T, pressure)
        return found._replace(k=math.nan, mu=math.nan) if found.rho > _CRITICAL_DENSITY / 3 else found
