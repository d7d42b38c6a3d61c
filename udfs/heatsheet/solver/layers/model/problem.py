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

Initial = float | tuple[tuple[float, ...], tuple[float, ...]]
"""One temperature in °C, or positions and their temperatures."""
_ACCURACY = 2e-5
_ACCURACY_WITH_CURVES = 2e-4
_ACCURACY_WITH_MELTING = 1e-3
"""As the manual promises them."""
_SURE_SHARE = 0.1
"""Of the rise that the sources are estimated to make."""
_LEAST_SPAN = 1e-9
"""Kelvin, so that a body in which nothing happens still has a tolerance."""


@dataclass(frozen=True)
class Problem:
    """Layers of a shape (0, 1 or 2) between two boundaries, from the radius `start` in m. Equal ones share a solve."""

    shape: int
    stack: Stack
    inner: Boundary
    outer: Boundary
    initial: Initial
    start: float

    @cached_property
    def faces(self) -> Floats:
        """(layers + 1,): the place of each, in m."""
        return self.start + np.cumsum([0.0, *(layer.thickness for layer in self.stack)])

    @cached_property
    def profile(self) -> Floats:
        """(2, points): positions and temperatures at time 0."""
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
        if self.melts:
            return _ACCURACY_WITH_MELTING
        return _ACCURACY_WITH_CURVES if self.has_curves else _ACCURACY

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
        """The whole body's capacity and resistance, for a unit of area or of angle."""
        capacity = resistance = 0.0
        areas = ((self.faces[1:] + self.faces[:-1]) / 2) ** self.shape
        for layer, area in zip(self.stack, areas, strict=True):
            capacity += layer.rho * layer.cp * layer.thickness * area
            resistance += (layer.thickness / layer.least_k + layer.R_contact) / area
        return float(capacity), float(resistance)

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
        numbers = [(each.thickness, each.least_k, each.rho * each.cp, each.q_gen) for each in self.stack]
        thickness, k, heat_capacity, q_gen = np.array(numbers).T
        inflow = max(map(abs, [*(term.given_flux for term in self._terms), *(q_gen * thickness)]))
        as_half_space = np.sqrt(elapsed / np.max(k * heat_capacity))
        as_lump = elapsed / np.sum(heat_capacity * thickness)
        rise = inflow * min(as_half_space, as_lump, np.sum(thickness / k))
        low, high = self.given_range
        return float(max(high - low, _SURE_SHARE * rise, _LEAST_SPAN))
