"""A transient problem, and what is known of its solution before solving."""

from dataclasses import dataclass
from functools import cached_property
from math import inf

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.boundaries.laws import Term
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.layers.model.stack import Stack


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
    def timeline(self) -> Timeline:
        return Timeline(self.inner, self.outer)

    @cached_property
    def melts(self) -> bool:
        low, high = self.reachable
        return any(each.latent and low <= each.T_melt + each.melt_range and each.T_melt <= high for each in self.stack)

    @cached_property
    def has_curves(self) -> bool:
        return any(each.k_curve or each.cp_curve for each in self.stack) or any(term.bends for term in self._terms)

    @cached_property
    def is_constant(self) -> bool:
        """Whether all that is not linear is at the faces, and smooth."""
        return not self.has_curves and not any(each.beta or each.latent for each in self.stack)

    @cached_property
    def accuracy(self) -> float:
        """The error promised, as a share of the temperature span."""
        return 1e-3 if self.melts else 2e-4 if self.has_curves else 2e-5

    @cached_property
    def starts_molten(self) -> bool:
        """A body that starts exactly at its melting point is liquid if it can only be cooled."""
        return bool(self.reachable[1] <= self.profile[1].max() and self.reachable[0] < self.profile[1].min())

    @cached_property
    def given_range(self) -> tuple[float, float]:
        """The coldest and hottest temperatures that the start and the active boundaries name."""
        named = self.inner.temperatures + self.outer.temperatures
        return min(*self.profile[1], *named), max(*self.profile[1], *named)

    def slowest(self, exchange: float) -> float:
        """A high estimate of the longest time constant, under boundaries of this conductance."""
        capacity, resistance = self._lumped
        return capacity * (resistance + 1 / exchange) if exchange > 0 else inf

    @cached_property
    def _lumped(self) -> tuple[float, float]:
        thickness, least_k, heat_capacity, contact = self._numbers[:4]
        areas = ((self.faces[1:] + self.faces[:-1]) / 2) ** self.shape
        return float(np.sum(heat_capacity * thickness * areas)), float(np.sum((thickness / least_k + contact) / areas))

    @cached_property
    def _numbers(self) -> Floats:
        return np.array(
            [(each.thickness, each.least_k, each.rho * each.cp, each.R_contact, each.q_gen) for each in self.stack]
        ).T

    @property
    def _terms(self) -> list[Term]:
        return self.inner.terms + self.outer.terms

    @cached_property
    def reachable(self) -> tuple[float, float]:
        """Bounds on the solution, by the maximum principle."""
        lows, highs = zip(self.given_range, self.inner.reach, self.outer.reach, strict=True)
        sources = [layer.q_gen for layer in self.stack]
        return -inf if min(sources) < 0 else min(lows), inf if max(sources) > 0 else max(highs)

    def temperature_scale(self, elapsed: float) -> float:
        """A low estimate of the temperature span after `elapsed`, for the integrator's tolerance."""
        thickness, k, heat_capacity, _, q_gen = self._numbers
        inflow = max(map(abs, [*(term.given_flux for term in self._terms), *(q_gen * thickness)]))
        capacity = np.sum(heat_capacity * thickness)
        rise = inflow * min(np.sqrt(elapsed / np.max(k * heat_capacity)), elapsed / capacity, np.sum(thickness / k))
        low, high = self.given_range
        return float(max(high - low, 0.1 * rise, 1e-9))
