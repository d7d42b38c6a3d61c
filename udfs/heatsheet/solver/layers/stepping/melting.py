"""Latent heat: short steps that follow a front from cell to cell."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.stepping.implicit import Implicit, Scheme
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
    _most_growth = 1.7
    _doubt = 0.0

    def rises(self, step: Step, elapsed: Floats) -> Floats:
        """T is interpolated, since the enthalpy of a node that the front passes is far from smooth."""
        if step.course is None:
            return super().rises(step, elapsed)
        size, states, _ = step.course
        return _parabola((elapsed - step.begin) / size) @ self.mesh.rise(states)

    def _inside(self, course: Any, since: Floats) -> Floats:
        return np.asarray(_parabola(since / course[0]) @ course[1])

    def _attempt(self, size: float) -> Trial | None:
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
        smooth = np.abs(error * self._warming).max() - 2 * doubt
        hurried = self.allowed_error * (crossed / _MOST_CELLS) ** 1.5
        return Trial(float(max(smooth, hurried)), stages[-1], (size, states, rates[-1].copy()), doubt)

    def _accept(self, trial: Trial) -> None:
        super()._accept(trial)
        self._doubt = trial.doubt

    def _moved(self, state: Floats, change: Floats) -> Floats:
        """A node stops just past the start or the end of melting, where its slope is another."""
        moved, past = state + change, 1e-4 * self.allowed_error
        for nodes, _, edges in self._fronts:
            phase = edges.searchsorted(state[nodes], "right")
            lowest, highest = np.array([[-np.inf, *edges - past], [*edges + past, np.inf]])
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
