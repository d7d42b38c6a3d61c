"""A transient problem, and what is known of its solution before solving."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.boundary import Boundary
from heatsheet.solver.layers.stack import Stack


@dataclass(frozen=True)
class Problem:
    shape: int
    stack: Stack
    inner: Boundary
    outer: Boundary
    initial: float | tuple[tuple[float, ...], tuple[float, ...]]
    start: float

    @cached_property
    def faces(self) -> Floats:
        return self.start + np.cumsum([0.0, *(layer.thickness for layer in self.stack)])

    @cached_property
    def profile(self) -> Floats:
        """Positions and temperatures at time 0."""
        if isinstance(self.initial, float):
            return np.array([self.faces[[0, -1]], [self.initial] * 2])
        return np.array(self.initial)

    def initial_at(self, x: Floats, near: Floats) -> Floats:
        """The starting temperature at x, on the straight piece that holds `near`."""
        places, T = self.profile
        right = np.clip(np.searchsorted(places, near), 1, places.size - 1)
        width = places[right] - places[right - 1]
        share = np.where(width > 0, (x - places[right - 1]) / width, 0.0)
        return T[right - 1] + np.clip(share, 0, 1) * (T[right] - T[right - 1])

    @cached_property
    def events(self) -> Floats:
        """Time 0 and each time in a schedule. The integrator stops and restarts at every one."""
        times = [time for side in (self.inner, self.outer) for part in side.parts for time in part.times]
        return np.unique([0.0, *times])

    @cached_property
    def given_range(self) -> tuple[float, float]:
        """The coldest and hottest temperatures that the start and the active boundaries name."""
        named = [
            term.numbers[-1]
            for term in self.inner.terms + self.outer.terms
            if term.kind == "temperature" or (term.kind != "flux" and term.numbers[0])
        ]
        return min(*self.profile[1], *named), max(*self.profile[1], *named)

    @cached_property
    def fluxes(self) -> list[float]:
        return [term.numbers[0] for term in self.inner.terms + self.outer.terms if term.kind == "flux"]

    @cached_property
    def reachable(self) -> tuple[float, float]:
        """Bounds on the solution, by the maximum principle."""
        sources = [*self.fluxes, *(layer.q_gen for layer in self.stack)]
        low, high = self.given_range
        return -math.inf if min(sources) < 0 else low, math.inf if max(sources) > 0 else high

    def temperature_scale(self, elapsed: float) -> float:
        """A low estimate of the temperature span after `elapsed`, for the integrator's tolerance."""
        thickness, k, rho, cp, q_gen = np.array(self.stack).T[:5]
        inflow = max(map(abs, [*self.fluxes, *(q_gen * thickness)]))
        capacity = np.sum(rho * cp * thickness)
        rise = inflow * min(np.sqrt(elapsed / np.max(k * rho * cp)), elapsed / capacity, np.sum(thickness / k))
        low, high = self.given_range
        return float(max(high - low, 0.1 * rise, 1e-9))
