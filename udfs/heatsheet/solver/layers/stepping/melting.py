"""Latent heat: short steps that follow a front from cell to cell."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.stepping.implicit import Course, Implicit, Scheme
from heatsheet.solver.layers.stepping.run import Step, Trial

# TR-BDF2 of Hosea and Shampine (1996). A melting front leaves nothing for a higher order to gain.
_D, _W = 1 - math.sqrt(0.5), math.sqrt(0.125)
SECOND = Scheme(_D, ((_D,), (_W, _W)), ((1 - _W) / 3, (3 * _W + 1) / 3, _D / 3))


_MOST_CELLS = 4.5
"""That a front may cross in one step."""


class Melting(Implicit):
    order = 3
    _scheme = SECOND
    _most_iterations = 80
    most_growth = 1.7
    _doubt = 0.0

    def rises(self, step: Step[Course], elapsed: Floats) -> Floats:
        """T is interpolated, since the enthalpy of a node that the front passes is far from smooth."""
        if step.interpolant is None:
            return super().rises(step, elapsed)
        return _parabola((elapsed - step.begin) / step.interpolant.size) @ self.mesh.rise(step.interpolant.states)

    def _inside(self, course: Course, since: Floats) -> Floats:
        return np.asarray(_parabola(since / course.size) @ course.states)

    def _attempt(self, size: float) -> Trial[Course] | None:
        if not (stepped := self._stages(size)):
            return None
        stages, rates, error = stepped
        # Just as the front enters a cell the step beside it is small, so the last few count.
        states, crossed, doubt = np.array(stages), 0.0, 0.8 * self._doubt
        for nodes, layer, edges in self._fronts:
            molten = np.clip((states[::2, nodes] - edges[0]) / (edges[1] - edges[0]), 0, 1)
            crossed += np.sum((molten[1] - molten[0]) ** 2)
            steps = np.abs(np.diff(self.mesh.rise(states[2])[nodes]))
            at_front = (np.diff(edges.searchsorted(states[2, nodes])) != 0) & (steps > layer.melt_range / 2)
            doubt = max(doubt, (steps * at_front).max() / 2)
        # Each cell that the front leaves gives T a jolt, which no shorter step would remove.
        smooth = min(self._size_of(error), np.abs(error * self._warming).max() - 2 * doubt)
        hurried = self.allowed_error * (crossed / _MOST_CELLS) ** 1.5
        return Trial(float(max(smooth, hurried)), stages[-1], Course(size, states, self._rate, rates[-1].copy()), doubt)

    def _accept(self, trial: Trial[Course]) -> None:
        super()._accept(trial)
        self._doubt = trial.doubt

    def _drift(self, change: Floats) -> float:
        """A front that has moved by part of a cell changes one node's enthalpy greatly, but T hardly at all."""
        T = self.mesh.rise(self.state) - self.mesh.rise(self.state - change)
        return float(max(np.abs(T).mean(), abs(change @ self.mesh.capacity) / self.mesh.capacity.sum() / 4))

    def _moved(self, state: Floats, change: Floats) -> Floats:
        """A node stops just past the start or the end of melting, where its slope is another."""
        moved, past = state + change, 1e-4 * self.allowed_error
        for nodes, _, edges in self._fronts:
            phase = edges.searchsorted(state[nodes], "right")
            melts, molten = edges.tolist()
            lowest, highest = np.array([[-np.inf, melts - past, molten - past], [melts + past, molten + past, np.inf]])
            moved[nodes] = np.minimum(np.maximum(moved[nodes], lowest[phase]), highest[phase])
        return moved

    @cached_property
    def _fronts(self) -> list[tuple[slice, Any, Floats]]:
        layers = zip(self.mesh.layer_nodes, self.mesh.storages, strict=True)
        return [(nodes, each.layer, each.phase_edges) for nodes, each in layers if each.layer.latent]


def _parabola(s: Floats) -> Floats:
    """The weights of a step's three stages."""
    c = 2 * _D
    return np.array([(s - c) * (s - 1) / c, s * (s - 1) / (c * (c - 1)), s * (s - c) / (1 - c)]).T
