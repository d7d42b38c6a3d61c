"""Latent heat, or a peak of cp: short steps on straight cells, in each of which a front may cross several.

A front lies somewhere in its cell, so T beside it is known only to half the drop: the difference of T across that
cell. A step also smears the front over the cells that it sweeps.
"""

import math
from collections.abc import Callable
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import Condition
from heatsheet.solver.layers.stepping.implicit import Implicit, Scheme
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Trial

# TR-BDF2 of Hosea and Shampine (1996). A front leaves nothing for a higher order to gain.
_D = 1 - math.sqrt(0.5)
_W = math.sqrt(0.125)
SECOND = Scheme(_D, ((_D,), (_W, _W)), ((1 - _W) / 3, (3 * _W + 1) / 3, _D / 3))

_SWEEP = 4.0
"""A step that sweeps this many cells errs as much by its smearing as the cells do."""
_LEAST_SWEEP = 1.5
"""Cells that a step may sweep, however coarse they are."""
ROUNDING = 1 / 3
"""A melting range rounds the kink in T over about this share of itself, so that larger drops err no more."""
_MEMORY = 0.8
"""Just as a front enters a cell the drop is small, so this share of the last step's error still counts."""
_INSET = 1e-3
"""How far past the start or the end of melting a node is stopped, as a share of what Newton's method may leave."""


class _Front(NamedTuple):
    """The worst of the cells that held a front during a step. Under a melting range, the kelvin are those that would
    err as much at a sharp melting point."""

    drop: float
    swept: float
    """The change of T during the step."""
    sharpness: float
    """1 at a sharp melting point, and near 0 where a range spreads over many cells."""


_NO_FRONT = _Front(0.0, 0.0, 0.0)


class Melting(Implicit):
    """`drop` is the one that the mesh was cut for, as a share of the temperature span."""

    cost = 2
    order = 3
    most_growth = 1.7
    _scheme = SECOND
    _most_iterations = 30

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float, drop: float) -> None:
        super().__init__(problem, mesh, tolerance, resolved)
        self._drop = drop
        self._front_error = 0.0
        self._layers = [_Layer(mesh, number) for number, layer in enumerate(problem.stack) if layer.latent]

    def _attempt(self, size: float) -> Trial | None:
        stages = self._stages(size)
        if not stages:
            return None
        first, middle, last = stages.conditions
        # Soon after a jump a front is yet to reach the cells where it will be asked about.
        maturity = min(1.0, (self._clock.age + size) / self._resolved)
        fronts = [_NO_FRONT, *(layer.front(first, last) for layer in self._layers)]
        drop, swept, sharpness = map(max, zip(*fronts, strict=True))
        haste = swept / max(_SWEEP * self._drop * self._scale / maturity, _LEAST_SWEEP * drop)
        front_error = max(drop / 2, swept / _SWEEP / 2, _MEMORY * self._front_error)
        # Each cell that the front leaves gives T a jolt, which no shorter step would remove. A jump's
        # first step has no such excuse.
        jolt = sharpness * max(2 * front_error, swept / 2) if self._clock.age else 0.0
        smooth = min(self._size_of(stages.error), np.abs(stages.error).max() - jolt)
        error = max(smooth * math.sqrt(maturity), self.allowed_error * haste**self.order)
        states = (first.state, middle.state, last.state)
        # T is interpolated by itself, since the enthalpy of a node that the front passes is far from smooth.
        rises = partial(_parabola, self.mesh.rise, size, states)
        return Trial(float(error), last.state, partial(_parabola, np.asarray, size, states), rises, front_error)

    def _accept(self, trial: Trial) -> None:
        super()._accept(trial)
        self._front_error = trial.front_error

    def _drift(self, change: Floats) -> float:
        """A front that has moved by part of a cell changes one node's enthalpy greatly, but T hardly at all."""
        T = self.mesh.rise(self.state) - self.mesh.rise(self.state - change)
        return float(max(np.abs(T).mean(), abs(change @ self.mesh.capacity) / self.mesh.capacity.sum() / 4))

    def _guess(self, before: Condition, rate: Floats, seconds: float) -> Condition:
        """The rate is greatest at the nodes that a front has just left, so it foretells nothing."""
        return before

    def _redirect(self, before: Floats, after: Floats, small: float, iteration: int) -> bool:
        # Late in the iteration a front may lie between two nodes, which would pass a little heat to and fro.
        least_cells = 1.0 if iteration > 1 else 0.0
        moved = [layer.redirect(before[layer.nodes], after[layer.nodes], small, least_cells) for layer in self._layers]
        return any(moved)


class _Layer:
    """The nodes of a layer that melts. A node is mushy while its state is between `solidus` and `liquidus`."""

    def __init__(self, mesh: Mesh, number: int) -> None:
        self.nodes = mesh.layer_nodes[number]
        self.capacity = mesh.capacity[self.nodes]
        self.rounding = ROUNDING * mesh.storages[number].layer.melt_range + 1e-300
        self.solidus, self.liquidus = mesh.storages[number].phase_edges.tolist()

    def front(self, first: Condition, last: Condition) -> _Front:
        is_thawed = np.maximum(first.state[self.nodes], last.state[self.nodes]) > self.solidus
        is_chilled = np.minimum(first.state[self.nodes], last.state[self.nodes]) < self.liquidus
        inner = self.nodes.start + ((is_thawed[1:] | is_thawed[:-1]) & (is_chilled[1:] | is_chilled[:-1])).nonzero()[0]
        if not inner.size:
            return _NO_FRONT
        ends = inner + np.array([[0], [1]])
        rise = last.rise[ends]
        drop = float(np.abs(rise[1] - rise[0]).max())
        swept = float(np.abs(rise - first.rise[ends]).max())
        sharpness = drop / (drop + self.rounding)
        return _Front(drop * sharpness, swept * swept / (swept + self.rounding), sharpness)

    def redirect(self, before: Floats, after: Floats, small: float, least_cells: float) -> bool:
        """Stops each node just past the first change of phase on its way, where its slope is another."""
        was_solid = before < self.solidus
        was_liquid = before >= self.liquidus
        nodes = ((was_solid != (after < self.solidus)) | (was_liquid != (after >= self.liquidus))).nonzero()[0]
        if not nodes.size:
            return False
        start = before[nodes]
        warms = after[nodes] > start
        edge = np.where(np.where(warms, was_solid[nodes], ~was_liquid[nodes]), self.solidus, self.liquidus)
        excess = after[nodes] - edge
        if np.abs(excess).max() <= small:
            return False
        inset = _INSET * min(small, self.liquidus - self.solidus)
        after[nodes] = edge + np.copysign(inset, excess)
        # A node that was only just stopped inside the mush, and now goes back, never held the front.
        held_front = ~(was_solid | was_liquid)[nodes] & (np.abs(excess) > small) & (np.abs(start - edge) > 2 * inset)
        surplus = dict(zip(nodes[held_front].tolist(), (excess * self.capacity[nodes])[held_front], strict=True))
        for _, neighbours in groupby(enumerate(surplus), lambda each: each[1] - each[0]):
            group = [node for _, node in neighbours]
            heat = sum(surplus[node] for node in group)
            cells = abs(heat) / self.capacity[group[0]] / (self.liquidus - self.solidus)
            # What a face or a contact passes to a mushy node says nothing of what it will pass afterwards.
            if group[0] > 0 and group[-1] < before.size - 1 and cells >= least_cells:
                self._pass_on(heat, group[0] - 1, group[-1] + 1, before, after, inset)
        return True

    def _pass_on(self, heat: float, inner: int, outer: int, before: Floats, after: Floats, inset: float) -> None:
        """Melts or freezes the nodes ahead with the heat that a front left over, from one of its two neighbours.

        A mushy node passes no heat, so without this Newton's method would move the front by one cell at a time.
        """
        sign = math.copysign(1.0, heat)
        goal = self.liquidus if heat > 0 else self.solidus
        ahead = range(outer, before.size) if sign * before[outer] < sign * before[inner] else range(inner, -1, -1)
        for node in ahead:
            start = min(max(after[node], self.solidus), self.liquidus)
            room = (goal - start) * self.capacity[node]
            if not room:
                return
            if abs(room) >= abs(heat):
                after[node] = start + heat / self.capacity[node]
                return
            after[node] = goal + sign * inset
            heat -= room


def _parabola(value_of: Callable[[Floats], Floats], size: float, states: tuple[Floats, ...], since: Floats) -> Floats:
    """Through the values at a step's three stages."""
    s, c = since / size, 2 * _D
    weights = np.array([(s - c) * (s - 1) / c, s * (s - 1) / (c * (c - 1)), s * (s - c) / (1 - c)]).T
    return np.asarray(weights @ value_of(np.array(states)))
