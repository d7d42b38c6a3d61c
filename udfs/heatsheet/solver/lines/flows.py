"""The stream at one place: its film, its friction, and how near it is to the end of its present state.

Besides its pressure, a stream is known by one number, its `state`: T in °C for one phase, and the quality for two.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from typing import Any, NamedTuple

from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.solver.convection import tubes
from heatsheet.solver.equipment.in_tubes import LAMINAR_END, METAL_BELOW, TURBULENT_START
from heatsheet.solver.phase_change.boiling import liu_winterton
from heatsheet.solver.phase_change.common import as_liquid
from heatsheet.solver.phase_change.condensation import shah
from heatsheet.solver.properties.fluid import EITHER, LIQUID, VAPOUR, Fluid, Pure, State, brief
from heatsheet.solver.properties.library import NoState, coolprop
from heatsheet.solver.properties.saturation import Saturated, both_phases
from heatsheet.solver.properties.vetting import vetted_state

_RECENT = 8
"""Places that are remembered. The end of a step is asked for again, to see whether the stretch is over."""
_INSIDE_PHASE = 1e-5
"""Kelvin. Properties are read this far from saturation, where CoolProp could give either phase."""
_COLDEST_WATER = 0.02
"""°C. Just above the triple point, below which CoolProp has no water."""
_OVERSHOOT = 1e-7
"""Kelvin. One phase ends this far past its limit, so that a stream may begin on the limit."""
_INSIDE_DOME = 1e-10
"""The same for two phases, which begin this far from a quality of 0 or 1."""
_LEAST_SHARE = 1e-9
"""Of either phase. The films of two phases divide by each."""
_MOST_SUPERHEAT = 500
"""Kelvin. The film of boiling grows as its square, and would overflow at a wild trial."""
_WALL_SPACING = 0.05
"""Kelvin between the walls at which a liquid's Pr is read. The trials of one balance then share a few readings."""

_SATURATES = N_("the gas reaches its dew point, and a mixture that condenses is not followed")
_FREEZES = N_("the stream freezes, or gets colder than its data go")
_OVERHEATS = N_("the stream gets hotter than its data go")


class Range(NamedTuple):
    """Of a number in a film's correlation. Past the published ends it has a caution, and past the others a refusal."""

    name: str
    published: tuple[float, float]
    tolerated: tuple[float, float]


_RE = Range("Re", (0, 5e6), (0, 1e8))
_PR = Range("Pr", (0.5, 2000), (0.45, 2200))
_METAL_PECLET = Range("Re·Pr", (100, 1e4), (90, 1.1e4))
_ROUGHNESS = Range("roughness/D", (0, 0.05), (0, 0.055))
_REDUCED_PRESSURE = Range(N_("The reduced pressure"), (0.002, 0.44), (1e-4, 0.93))
_TWO_PHASE_RE = Range("Re", (350, math.inf), (68, math.inf))


class Pipe(NamedTuple):
    """A bore and what flows in it, in kg/s and m."""

    mass_flow: float
    D: float
    roughness: float

    @property
    def mass_flux(self) -> float:
        return 4 * self.mass_flow / (math.pi * self.D**2)

    def friction(self, rho: float, mu: float) -> float:
        """Pa/m, if the whole flow were this one phase."""
        Re = self.mass_flux * self.D / mu
        f = 64 / Re if Re <= LAMINAR_END else float(tubes.colebrook(Re, self.roughness / self.D))
        return f * self.mass_flux**2 / (2 * rho * self.D)

    def turbulent_nusselt(self, Re: float, Pr: float) -> float:
        if Pr < METAL_BELOW:
            return float(tubes.liquid_metal(Re * Pr, uniform_flux=False))
        f = tubes.colebrook(Re, self.roughness / self.D) if self.roughness else tubes.petukhov(Re)
        return float(tubes.gnielinski(Re, Pr, f))


class Local(NamedTuple):
    """The stream at one place."""

    T: float
    quality: float
    film: Callable[[float], float]
    """h in W/(m²·K), from the kelvin by which the wall is colder than the stream."""
    friction: float
    """Pa/m."""
    per_enthalpy: float
    """How the state changes with the enthalpy in J/kg, at one pressure."""
    per_pressure: float
    """How the state changes with the pressure, at one enthalpy."""
    mach: float
    """Isothermal, which is 1 where a long line chokes."""
    ranges: dict[Range, float]
    """The numbers on which its film rests."""


class OnePhase:
    """A liquid or a gas, whose state is its temperature."""

    span = 50.0
    """A large change of the state."""

    def __init__(self, fluid: Fluid, liquid: bool, pipe: Pipe) -> None:
        self.fluid = fluid
        self.liquid = liquid
        self._pipe = pipe
        self.at = lru_cache(_RECENT)(self._at)
        self._held = lru_cache(_RECENT)(self._held_at)

    def margins(self, T: float, pressure: float) -> dict[str, float]:
        """For each way in which this state can end, a number that is positive until it does."""
        fluid, saturation = self._held(pressure)
        coldest, hottest = fluid.limits()
        unsaturated = saturation - T if self.liquid else T - saturation
        return {
            _SATURATES: 1.0 if math.isnan(saturation) else unsaturated + _OVERSHOOT,
            _FREEZES: T - coldest + _OVERSHOOT,
            _OVERHEATS: hottest - T + _OVERSHOOT,
        }

    def after(self, end: str, pressure: float) -> tuple["Flow", float]:
        """What the stream becomes when that margin is used up, and its state then."""
        if end != _SATURATES or not isinstance(self.fluid, Pure):
            raise NoState(end)
        return saturated(self.fluid, 0.0 if self.liquid else 1.0, self._pipe)

    def _held_at(self, pressure: float) -> tuple[Fluid, float]:
        """The fluid held to this phase, and the temperature at which it would leave it, or NaN."""
        bubble, dew = self.fluid.changes_phase(pressure)
        saturation, phase = (bubble, LIQUID) if self.liquid else (dew, VAPOUR)
        if not isinstance(self.fluid, Pure):
            return self.fluid, saturation
        return replace(self.fluid, phase=EITHER if math.isnan(saturation) else phase, saturated=False), saturation

    def _properties(self, T: float, pressure: float) -> State:
        """At the nearest temperature that this phase can have, since a wall or a trial step may lie beyond it."""
        fluid, saturation = self._held(pressure)
        coldest, hottest = fluid.limits()
        # `min` and `max` pass over a NaN in their second place.
        if self.liquid:
            hottest = min(hottest, saturation - _INSIDE_PHASE)
        else:
            coldest = max(coldest, saturation + _INSIDE_PHASE)
        if fluid.name == "Water":
            coldest = max(coldest, _COLDEST_WATER)
        found = vetted_state(fluid, min(max(T, coldest), hottest), pressure)
        if math.isnan(found.k + found.mu):
            raise NoState("there is no conductivity or viscosity for {fluid} there", fluid=str(fluid))
        return found

    def _at(self, T: float, pressure: float) -> Local:
        pipe = self._pipe
        bulk = self._properties(T, pressure)
        Re = pipe.mass_flux * pipe.D / bulk.mu
        Pr = bulk.mu * bulk.cp / bulk.k
        is_metal = Pr < METAL_BELOW

        # Between laminar and turbulent flow, Nu is linear in Re.
        turbulence = min(max((Re - LAMINAR_END) / (TURBULENT_START - LAMINAR_END), 0), 1)
        laminar = (1 - turbulence) * tubes.LAMINAR_ISOTHERMAL
        turbulent = turbulence * pipe.turbulent_nusselt(max(Re, TURBULENT_START), Pr)

        @cache
        def wall_factor(spacings: float) -> float:
            wall = self._properties(T - spacings * _WALL_SPACING, pressure) if spacings else bulk
            return float((Pr * wall.k / (wall.mu * wall.cp)) ** 0.11)

        def film(drop: float) -> float:
            factor = 1.0
            if drop and bulk.liquid and turbulence and not is_metal:
                spacings, share = divmod(drop / _WALL_SPACING, 1)
                factor = (1 - share) * wall_factor(spacings) + share * wall_factor(spacings + 1)
            return (laminar + turbulent * factor) * bulk.k / pipe.D

        ranges = {_RE: Re, _ROUGHNESS: pipe.roughness / pipe.D} | ({_METAL_PECLET: Re * Pr} if is_metal else {_PR: Pr})
        beta = 0.0 if math.isnan(bulk.beta) else bulk.beta
        joule_thomson = ((T - ABSOLUTE_ZERO) * beta - 1) / (bulk.rho * bulk.cp)
        return Local(
            T=T,
            quality=1 - bulk.liquid,
            film=film,
            friction=pipe.friction(bulk.rho, bulk.mu),
            per_enthalpy=1 / bulk.cp,
            per_pressure=joule_thomson,
            mach=0.0 if bulk.liquid else pipe.mass_flux / math.sqrt(bulk.rho * pressure),
            ranges=ranges if turbulence else {},
        )


class TwoPhases:
    """A pure fluid that boils or condenses, whose state is its quality. Its methods are those of OnePhase."""

    span = 1.0

    def __init__(self, fluid: Pure, pipe: Pipe) -> None:
        self.fluid = fluid
        self._pipe = pipe
        self.at = lru_cache(_RECENT)(self._at)

    def margins(self, quality: float, pressure: float) -> dict[str, float]:
        return {VAPOUR: 1 - quality, LIQUID: quality}

    def after(self, end: str, pressure: float) -> tuple["Flow", float]:
        return OnePhase(self.fluid, end == LIQUID, self._pipe), self.fluid.changes_phase(pressure)[1]

    def _at(self, quality: float, pressure: float) -> Local:
        pipe = self._pipe
        T, both = self._saturation(pressure)
        x = min(max(quality, _LEAST_SHARE), 1 - _LEAST_SHARE)
        reduced = pressure / both.critical_pressure
        Re, h_liquid = as_liquid(both, pipe.mass_flow, pipe.D)
        condensing = float(shah(both, reduced, Re, h_liquid, pipe.mass_flux, pipe.D, x))

        def film(drop: float) -> float:
            if drop >= 0:
                return condensing
            return math.hypot(*liu_winterton(both, reduced, Re, h_liquid, x, min(-drop, _MOST_SUPERHEAT)))

        # Müller-Steinhagen and Heck (1986).
        all_liquid = pipe.friction(both.rho, both.mu)
        all_vapour = pipe.friction(both.rho_vapour, both.mu_vapour)
        friction = (all_liquid + 2 * (all_vapour - all_liquid) * x) * (1 - x) ** (1 / 3) + all_vapour * x**3

        enthalpy_slope = (1 - quality) * self._enthalpy_slope(pressure, 0) + quality * self._enthalpy_slope(pressure, 1)
        return Local(
            T=T,
            quality=quality,
            film=film,
            friction=friction,
            per_enthalpy=1 / both.latent,
            per_pressure=-enthalpy_slope / both.latent,
            mach=pipe.mass_flux * math.sqrt(x / (both.rho_vapour * pressure)),
            ranges={_REDUCED_PRESSURE: reduced, _TWO_PHASE_RE: Re},
        )

    def _saturation(self, pressure: float) -> tuple[float, Any]:
        """The temperature, and a Saturated that holds floats."""
        T = self.fluid.changes_phase(pressure)[1]
        if math.isnan(T):
            words = N_("{fluid} is not saturated at any temperature under {pressure} Pa")
            raise NoState(words, fluid=str(self.fluid), pressure=brief(pressure))
        both = Saturated._make(both_phases(self.fluid, T))
        if math.isnan(both.Pr + both.mu_vapour) or both.has_glide:
            raise NoState("two phases are followed only for a pure fluid whose conductivity and viscosity are known")
        return T, both

    def _enthalpy_slope(self, pressure: float, quality: int) -> float:
        """dh/dp of the saturated liquid or vapour."""
        library = coolprop()
        handle = self.fluid.handle
        handle.unspecify_phase()
        handle.update(library.PQ_INPUTS, pressure, quality)
        return float(handle.first_saturation_deriv(library.iHmass, library.iP))


Flow = OnePhase | TwoPhases


def saturated(fluid: Pure, quality: float, pipe: Pipe) -> tuple[Flow, float]:
    """Two phases that begin at this quality, and their state."""
    return TwoPhases(fluid, pipe), min(max(quality, _INSIDE_DOME), 1 - _INSIDE_DOME)
