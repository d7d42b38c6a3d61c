"""The stream at one place: its film, its friction, and what would end its present state.

Each kind follows one number besides the pressure: T for one phase, and the quality for two.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.solver.convection import tubes
from heatsheet.solver.equipment.in_tubes import LAMINAR_END, METAL_BELOW, TURBULENT_START
from heatsheet.solver.phase_change.boiling import liu_winterton
from heatsheet.solver.phase_change.common import as_liquid
from heatsheet.solver.phase_change.condensation import shah
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, Fluid, Pure, State, brief
from heatsheet.solver.properties.library import NoState, coolprop
from heatsheet.solver.properties.saturation import Saturated, both_phases
from heatsheet.solver.properties.vetting import vetted_state

_RECENT = 8
"""The end of a step is asked for again, to see whether the stretch is over."""
_MARGIN = 1e-5
"""Kelvin. A trial state is kept this far inside its phase."""


class Pipe(NamedTuple):
    mass_flow: float
    D: float
    roughness: float

    @property
    def flux(self) -> float:
        return 4 * self.mass_flow / (math.pi * self.D**2)

    def gradient(self, rho: float, mu: float) -> float:
        """Of the pressure, if the whole flow were this one phase."""
        Re = self.flux * self.D / mu
        f = 64 / Re if Re <= LAMINAR_END else float(tubes.colebrook(Re, self.roughness / self.D))
        return f * self.flux**2 / (2 * rho * self.D)


class Local(NamedTuple):
    T: float
    quality: float
    film: Callable[[float], float]
    friction: float
    per_enthalpy: float
    """How the number that is followed changes with the enthalpy."""
    per_pressure: float
    mach: float
    """Isothermal, which is 1 where a long line chokes."""
    ranges: tuple[tuple[str, float, float, float, float, float], ...]
    """Of its film: a name, its value, the published ends and the tolerated ones."""


def _known(state: State, fluid: Fluid) -> State:
    if math.isnan(state.k + state.mu):
        raise NoState(tr("there is no conductivity or viscosity for {fluid} there", fluid=str(fluid)))
    return state


class OnePhase:
    def __init__(self, fluid: Fluid, liquid: bool, pipe: Pipe) -> None:
        self.fluid, self.liquid, self._pipe = fluid, liquid, pipe
        self.at = lru_cache(maxsize=_RECENT)(self._at)

    def bounds(self, pressure: float) -> tuple[Fluid, float, float, float]:
        """The fluid held to this phase, its coldest and hottest temperatures, and where it changes phase, or NaN."""
        fluid = self.fluid
        change = fluid.changes_phase(pressure)[0 if self.liquid else 1]
        if isinstance(fluid, Pure):
            fluid = replace(
                fluid, phase="" if math.isnan(change) else LIQUID if self.liquid else VAPOUR, saturated=False
            )
        return fluid, *fluid.limits(), change

    def _at(self, T: float, pressure: float) -> Local:
        (fluid, low, high, change), pipe = self.bounds(pressure), self._pipe
        low, high = (low, np.fmin(high, change - _MARGIN)) if self.liquid else (np.fmax(low, change + _MARGIN), high)
        low = max(low, 0.02) if fluid.name == "Water" else low
        state = _known(vetted_state(fluid, min(max(T, low), high), pressure), fluid)
        Re, Pr = pipe.flux * pipe.D / state.mu, state.mu * state.cp / state.k
        share, least = min(max((Re - LAMINAR_END) / (TURBULENT_START - LAMINAR_END), 0), 1), max(Re, TURBULENT_START)
        f = tubes.colebrook(least, pipe.roughness / pipe.D) if pipe.roughness else tubes.petukhov(least)
        turbulent = float(tubes.liquid_metal(least * Pr, False) if Pr < METAL_BELOW else tubes.gnielinski(least, Pr, f))

        @lru_cache(maxsize=4)
        def wall_factor(T_wall: float) -> float:
            wall = _known(vetted_state(fluid, min(max(T_wall, low), high), pressure), fluid)
            return float((Pr * wall.k / (wall.mu * wall.cp)) ** 0.11)

        def film(T_wall: float) -> float:
            factor = wall_factor(T_wall) if state.liquid and share and Pr >= METAL_BELOW else 1.0
            return (tubes.LAMINAR_ISOTHERMAL * (1 - share) + turbulent * factor * share) * state.k / pipe.D

        throttling = (1 - (T - ABSOLUTE_ZERO) * np.nan_to_num(state.beta)) / state.rho
        ranges = (("Re", Re, 0, 5e6, 0, 1e8), ("roughness/D", pipe.roughness / pipe.D, 0, 0.05, 0, 0.055))
        own = ("Re·Pr", Re * Pr, 100, 1e4, 90, 1.1e4) if Pr < METAL_BELOW else ("Pr", Pr, 0.5, 2000, 0.45, 2200)
        mach = 0.0 if state.liquid else pipe.flux / math.sqrt(state.rho * pressure)
        return Local(
            T,
            1 - state.liquid,
            film,
            pipe.gradient(state.rho, state.mu),
            1 / state.cp,
            -throttling / state.cp,
            mach,
            (*ranges, own) if share else (),
        )


class TwoPhases:
    def __init__(self, fluid: Pure, pipe: Pipe) -> None:
        self.fluid, self._pipe = fluid, pipe
        self.at = lru_cache(maxsize=_RECENT)(self._at)

    def _at(self, quality: float, pressure: float) -> Local:
        fluid, pipe = self.fluid, self._pipe
        T = fluid.changes_phase(pressure)[1]
        if math.isnan(T):
            raise NoState(
                tr(
                    "{fluid} is not saturated at any temperature under {pressure} Pa",
                    fluid=str(fluid),
                    pressure=brief(pressure),
                )
            )
        state: Any = Saturated._make(both_phases(fluid, T))
        if math.isnan(state.Pr + state.mu_vapour) or state.has_glide:
            raise NoState(
                tr("two phases are followed only for a pure fluid whose conductivity and viscosity are known")
            )
        x, ratio = min(max(quality, 1e-9), 1 - 1e-9), pressure / state.critical_pressure
        Re, as_if_liquid = as_liquid(state, pipe.mass_flow, pipe.D)
        condensing = float(shah(state, ratio, Re, as_if_liquid, pipe.flux, pipe.D, x))

        def film(T_wall: float) -> float:
            return (
                condensing
                if T_wall <= T
                else math.hypot(*liu_winterton(state, ratio, Re, as_if_liquid, x, min(T_wall - T, 500)))
            )

        # Müller-Steinhagen and Heck (1986).
        liquid, vapour = pipe.gradient(state.rho, state.mu), pipe.gradient(state.rho_vapour, state.mu_vapour)
        friction = (liquid + 2 * (vapour - liquid) * x) * (1 - x) ** (1 / 3) + vapour * x**3
        handle, library, slopes = fluid.handle, coolprop(), []
        for end in (0, 1):
            handle.unspecify_phase()
            handle.update(library.PQ_INPUTS, pressure, end)
            slopes.append(handle.first_saturation_deriv(library.iHmass, library.iP))
        per_pressure = -(slopes[0] + quality * (slopes[1] - slopes[0])) / state.latent
        mach = pipe.flux * math.sqrt(x / (state.rho_vapour * pressure))
        ranges = ((N_("The reduced pressure"), ratio, 0.002, 0.44, 1e-4, 0.93), ("Re", Re, 350, math.inf, 68, math.inf))
        return Local(T, quality, film, friction, 1 / state.latent, per_pressure, mach, ranges)
