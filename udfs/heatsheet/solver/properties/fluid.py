"""What a fluid is, and the models that give one state of it."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import to_digits
from heatsheet.catalog.language import N_, tr
from heatsheet.solver.constants import ABSOLUTE_ZERO, ATMOSPHERE
from heatsheet.solver.properties.library import INCOMPRESSIBLE, PURE, NoState, coolprop, handle, optional

LIQUID, VAPOUR, EITHER = N_("liquid"), N_("vapour"), ""


class State(NamedTuple):
    """A property that is not known is NaN. `liquid` is 1 or 0."""

    rho: float
    cp: float
    k: float
    mu: float
    beta: float
    pressure: float
    liquid: float


@dataclass(frozen=True)
class Fluid:
    """Temperatures are in °C, and a pressure of 0 is left out."""

    name: str
    called: str = field(default="", compare=False, kw_only=True)
    """The user's name for it, where that is not CoolProp's."""

    def __str__(self) -> str:
        return tr(self.name) if type(self.name) is N_ else self.name

    @property
    def source(self) -> str:
        return "CoolProp"

    def limits(self) -> tuple[float, float]:
        raise NotImplementedError

    def state(self, T: float, pressure: float) -> State:
        raise NotImplementedError

    def changes_phase(self, pressure: float) -> tuple[float, float]:
        """Its bubble and dew points, or NaN."""
        return math.nan, math.nan

    def fixed_at(self, T: float, pressure: float) -> "Fluid":
        """The same stream at other temperatures."""
        return self

    def checked_state(self, T: float, pressure: float) -> State:
        low, high = self.limits()
        if not low <= T <= high:
            raise NoState("{fluid} is known from {low} to {high} °C", fluid=str(self), low=brief(low), high=brief(high))
        try:
            state = self.state(T, pressure)
        except (ValueError, RuntimeError) as error:
            if "liquid phase only" in str(error):
                raise NoState(
                    "{fluid} boils below that at {pressure} Pa", fluid=str(self), pressure=pressure or ATMOSPHERE
                ) from None
            raise NoState(self.lacking(str(error)[:150])) from None
        if not (0 < state.rho < np.inf and 0 < state.cp < np.inf and np.isfinite(state.beta)):
            raise NoState(self.lacking(tr("its answer is not physical")))
        return state

    def lacking(self, reason: str) -> str:
        return tr("CoolProp has no state of {fluid} there ({reason})", fluid=str(self), reason=reason)


def brief(number: float) -> float:
    return to_digits(number, 6)


def read_state(state: Any, pressure: float, liquid: bool) -> State:
    library, rho = coolprop(), state.rhomass()
    beta = -state.first_partial_deriv(library.iDmass, library.iT, library.iP) / rho
    return State(
        rho, state.cpmass(), optional(state.conductivity), optional(state.viscosity), beta, pressure, float(liquid)
    )


@dataclass(frozen=True)
class Pure(Fluid):
    """With no pressure given, it is saturated if so marked, or where 1 atm would not give its `phase`."""

    phase: str = EITHER
    saturated: bool = False

    def __str__(self) -> str:
        if self.name == "Water":
            return tr("water") if self.phase == LIQUID else tr("steam")
        return self.called or self.name

    @property
    def handle(self) -> Any:
        return handle(PURE, self.name)

    @lru_cache(maxsize=256)  # noqa: B019
    def limits(self) -> tuple[float, float]:
        low, high = self.handle.Tmin(), self.handle.Tmax()
        if self.phase == LIQUID:
            # Water's triple point is 0.01 °C, but tables start at 0.
            low, high = -ABSOLUTE_ZERO if self.name == "Water" else low, self.handle.T_critical()
        return round(low + ABSOLUTE_ZERO, 9), round(high + ABSOLUTE_ZERO, 9)

    @lru_cache(maxsize=1024)  # noqa: B019
    def changes_phase(self, pressure: float) -> tuple[float, float]:
        state, points = self.handle, [math.nan, math.nan]
        if state.keyed_output(coolprop().iP_triple) < pressure < state.p_critical():
            state.unspecify_phase()
            try:
                for quality in (0, 1):
                    state.update(coolprop().PQ_INPUTS, pressure, quality)
                    points[quality] = state.T() + ABSOLUTE_ZERO
            except (ValueError, RuntimeError):
                points = [state.T_critical() + ABSOLUTE_ZERO] * 2
        return points[0], points[1]

    def state(self, T: float, pressure: float) -> State:
        state, kelvin = self.handle, T - ABSOLUTE_ZERO
        if pressure > state.pmax():
            raise NoState(
                "{fluid} is known up to a pressure of {most} Pa, not {pressure}",
                fluid=str(self),
                most=state.pmax(),
                pressure=pressure,
            )
        if self.saturated and not pressure and kelvin >= state.T_critical():
            raise NoState(
                "{fluid} is saturated only below {limit} °C",
                fluid=str(self),
                limit=brief(state.T_critical() + ABSOLUTE_ZERO),
            )
        used = self._update(kelvin, pressure)
        return read_state(state, used, kelvin < state.T_critical() and state.rhomolar() > state.rhomolar_critical())

    def _update(self, kelvin: float, stated: float) -> float:
        """Set the state, holding it to its phase. Gives the pressure used."""
        library, state, pressure = coolprop(), self.handle, stated or ATMOSPHERE
        state.unspecify_phase()
        if self.phase and kelvin < state.T_critical():
            liquid = self.phase == LIQUID
            state.update(library.QT_INPUTS, 0 if liquid else 1, max(kelvin, state.Tmin()))
            boiling = float(state.p())
            margin = (pressure - boiling if liquid else boiling - pressure) / boiling
            if margin < -1e-8 and stated:
                raise NoState(self._wrong_phase(stated, boiling))
            if margin < 1e-8 or (self.saturated and not stated):
                return boiling
            if kelvin >= state.Tmin() and pressure > 1e8:
                state.update(library.PT_INPUTS, pressure, kelvin)  # With no phase imposed, CoolProp checks for ice.
                return pressure
            state.specify_phase(library.iphase_liquid if liquid else library.iphase_gas)
        state.update(library.PT_INPUTS, pressure, kelvin)
        return pressure

    def _wrong_phase(self, pressure: float, boiling: float) -> str:
        saturation = self.changes_phase(pressure)[self.phase == VAPOUR]
        facts = {"fluid": str(self), "pressure": brief(pressure), "boiling": to_digits(boiling, 7)}
        reason = (
            tr("{fluid} is not liquid there at a pressure of {pressure} Pa; it needs {boiling} Pa or more", **facts)
            if self.phase == LIQUID
            else tr(
                "{fluid} is not vapour there at a pressure of {pressure} Pa; it needs {boiling} Pa or less", **facts
            )
        )
        if math.isnan(saturation):
            return reason
        return tr(
            "{reason}. At the given pressure its saturation temperature is {T} °C",
            reason=reason,
            T=round(saturation, 2),
        )


@dataclass(frozen=True)
class Incompressible(Fluid):
    """One of CoolProp's fits. A solution in water has a `fraction` once its strength is known."""

    solution: bool = False
    fraction: float | None = None

    def __str__(self) -> str:
        name = self.called or self.name
        return name if self.fraction is None else f"{name} {100 * self.fraction:g}%"

    @property
    def handle(self) -> Any:
        return handle(INCOMPRESSIBLE, self.name, self.fraction)

    def strengths(self) -> tuple[float, float]:
        return self.handle.keyed_output(coolprop().ifraction_min), self.handle.keyed_output(coolprop().ifraction_max)

    def of_strength(self, fraction: float) -> "Incompressible":
        return replace(self, fraction=fraction)

    @lru_cache(maxsize=256)  # noqa: B019
    def limits(self) -> tuple[float, float]:
        low, high = self.handle.Tmin(), self.handle.Tmax()
        freezing = optional(lambda: self.handle.keyed_output(coolprop().iT_freeze))
        return round((freezing if low < freezing < high else low) + ABSOLUTE_ZERO, 9), round(high + ABSOLUTE_ZERO, 9)

    def state(self, T: float, pressure: float) -> State:
        state, pressure = self.handle, pressure or ATMOSPHERE
        state.update(coolprop().PT_INPUTS, pressure, min(max(T - ABSOLUTE_ZERO, state.Tmin()), state.Tmax()))
        found = read_state(state, pressure, self.name != "Air")
        # This fit is of the maker's kinematic viscosity, 0.38 mm²/s at 25 °C, though CoolProp gives it as dynamic.
        return found._replace(mu=found.mu * found.rho / 1000) if self.name == "HFE2" else found


# Incropera, Table A.5, as in two public transcriptions: kelvin, rho, cp, k and mu.
_OIL = np.array(
    [
        [273, 899.1, 1796, 0.147, 3.85],
        [280, 895.3, 1827, 0.144, 2.17],
        [290, 890.0, 1868, 0.145, 0.999],
        [300, 884.1, 1909, 0.145, 0.486],
        [310, 877.9, 1951, 0.145, 0.253],
        [320, 871.8, 1993, 0.143, 0.141],
        [330, 865.8, 2035, 0.141, 0.0836],
        [340, 859.9, 2076, 0.139, 0.0531],
        [350, 853.9, 2118, 0.138, 0.0356],
        [360, 847.8, 2161, 0.138, 0.0252],
        [370, 841.8, 2206, 0.137, 0.0186],
        [380, 836.0, 2250, 0.136, 0.0141],
        [390, 830.6, 2294, 0.135, 0.011],
        [400, 825.1, 2337, 0.134, 0.00874],
        [410, 818.9, 2381, 0.133, 0.00698],
        [420, 812.1, 2427, 0.133, 0.00564],
        [430, 806.5, 2471, 0.132, 0.0047],
    ]
).T


@dataclass(frozen=True)
class EngineOil(Fluid):
    @property
    def source(self) -> str:
        return tr("Unused engine oil, from Table A.5 of Incropera and others")

    def limits(self) -> tuple[float, float]:
        return _OIL[0, 0] + ABSOLUTE_ZERO, _OIL[0, -1] + ABSOLUTE_ZERO

    def state(self, T: float, pressure: float) -> State:
        rho, cp, k, log_mu = (
            float(np.interp(T - ABSOLUTE_ZERO, _OIL[0], row)) for row in (*_OIL[1:4], np.log(_OIL[4]))
        )
        # The table's density is straight to within its rounding, which a local slope would magnify.
        beta = (_OIL[1, 0] - _OIL[1, -1]) / (_OIL[0, -1] - _OIL[0, 0]) / rho
        return State(rho, cp, k, math.exp(log_mu), beta, pressure or ATMOSPHERE, 1.0)
