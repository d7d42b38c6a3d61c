"""The limits that a transient may pass on its way."""

from math import inf

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.timeline import Segment
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.properties.limits import limits, passed

_FROZEN = Concern(
    "By this time the body would be below absolute zero: more heat is drawn out than it holds.",
    refuses=True,
    safe=(ABSOLUTE_ZERO, inf),
)
_NO_CONDUCTION = Concern("By this time, with its beta, a layer's conductivity k(1 + βT) would fall to 0.", refuses=True)
_SHORT_OF_ZERO = 1e-9
"""Kelvin before k is 0, where a step can still be taken."""


class Watcher:
    """Only limits that the true solution can reach count, since a young mesh overshoots a little."""

    def __init__(self, problem: Problem, mesh: Mesh) -> None:
        self._reachable = problem.reachable
        placed = [(slice(None), [_FROZEN])]
        for layer, nodes in zip(problem.stack, mesh.layer_nodes, strict=True):
            placed.append((nodes, limits("k", layer.k_source) + limits("cp", layer.cp_source)))
            if layer.beta:
                zero = -1 / layer.beta
                safe = (zero + _SHORT_OF_ZERO, inf) if layer.beta > 0 else (-inf, zero - _SHORT_OF_ZERO)
                placed.append((nodes, [_NO_CONDUCTION._replace(safe=safe)]))
        within_reach = ((nodes, passed(each, *self._reachable)) for nodes, each in placed)
        self._limits = [(nodes, each) for nodes, each in within_reach if each]

    def concerns(self, T: Floats, segment: Segment, elapsed: float) -> list[Concern]:
        """From the nodes' temperatures at a time."""
        found = []
        for side, face in enumerate(segment.faces):
            if face.opening.varying or face.closing.varying:
                found += face.at(elapsed).passing_concerns(float(np.clip(T[-side], *self._reachable)))
        for nodes, own in self._limits:
            found += passed(own, T[nodes].min(), T[nodes].max())
        return found
