"""The meshes that a problem is solved on, and their runs.

Times fall into windows, numbered from the latest to the earliest, and each window has its own meshes. So a time's
value never depends on which other times are asked for.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from heatsheet.catalog import effort, memory
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.refusals import TOO_EXTREME
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import front_temperatures
from heatsheet.solver.layers.stepping import modes
from heatsheet.solver.layers.stepping.fronts import followed_peaks, front_drops, is_brief
from heatsheet.solver.layers.stepping.grading import cut, doubling_edges
from heatsheet.solver.layers.stepping.implicit import Implicit
from heatsheet.solver.layers.stepping.melting import ROUNDING, Melting
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments
from heatsheet.solver.timesteps.budget import MOST_NODE_STEPS
from heatsheet.solver.timesteps.controller import STALLED

_BYTES_A_NODE_STEP = 32
"""A step keeps about four floats for each node."""
_FEWEST_STEPS = 150
"""A mesh that has no room for so many is not tried."""
_LEAST_SHARE = 1e-270
"""Of the longest time constant, for the earliest window."""
_OVERLAP = 1.5
"""A front is followed to this many times a window's end, since the pilot's may be slow."""
_FOR_EVER = 1e12
"""Time constants, by which any front has passed."""


class Level(NamedTuple):
    """How finely a run is made."""

    degree: int
    tolerance: float
    """Of a step, as a share of the temperature span."""
    halvings: int
    """Of each layer toward its faces, at least."""
    pieces: int
    """That each element is cut into."""
    drop: float = math.inf
    """The most that T may differ across a front's cell, as a share of the span. Cells are cut further for it."""


# Each table lists pairs of a rough level and a fine one.
_SMOOTH = (
    (Level(5, 5e-6, 0, 1), Level(7, 2e-6, 0, 1)),
    (Level(8, 5e-7, 4, 1), Level(10, 2e-7, 4, 1)),
    (Level(8, 2.5e-7, 4, 4), Level(11, 1e-7, 4, 4)),
    (Level(10, 2.5e-8, 10, 8), Level(13, 1e-8, 10, 8)),
)
_CURVED = (
    (Level(3, 5e-5, 2, 2), Level(4, 2e-5, 2, 2)),
    (Level(3, 3.75e-5, 3, 6), Level(4, 1.5e-5, 3, 6)),
    (Level(3, 2e-5, 4, 28), Level(4, 8e-6, 4, 28)),
    (Level(2, 2.5e-6, 4, 96), Level(3, 1e-6, 4, 96)),
)
# With a front, each level errs a third as much as the one before, and is the rough one of the next pair.
_PILOT = Level(1, 1e-3, 2, 8, 2e-2)
_MELTING = (
    Level(1, 2e-4, 2, 16, 3.9e-3),
    Level(1, 4e-5, 2, 32, 1.3e-3),
    Level(1, 8e-6, 2, 64, 4.3e-4),
    Level(1, 1.6e-6, 2, 128, 1.4e-4),
)
_FRUGAL = (Level(1, 1e-3, 2, 8, 1.2e-2), _MELTING[0])
"""For a time that the first pair cannot reach, as when a front closes in on the centre of a sphere."""
_PEAKED = (
    Level(1, 4e-5, 2, 48, 3e-3),
    Level(1, 8e-6, 2, 96, 1.5e-3),
    Level(1, 1.6e-6, 2, 192, 7.5e-4),
    Level(1, 3e-7, 2, 384, 3.7e-4),
)


def _pairs_of_levels(problem: Problem) -> Sequence[tuple[Level, Level]]:
    if problem.melts:
        return list(pairwise(_MELTING))
    if followed_peaks(problem):
        # Spectral elements serve the times before and after a peak of cp is in the body.
        return [_CURVED[0], *pairwise(_PEAKED)]
    return _CURVED if problem.has_curves else _SMOOTH


def is_estimated(problem: Problem) -> bool:
    """Whether the pilot's values will do. Where a layer can have a front, they cost a tenth as much as a pair's."""
    may_have_front = is_brief(problem) and any(map(front_temperatures, problem.stack))
    return (problem.melts or may_have_front) and effort.offer_estimate()


def window_scale(problem: Problem) -> tuple[float, float]:
    """The seconds at which the first window would end, if it had an end; and a window's start over its end."""
    conduction = problem.slowest(math.inf)
    if problem.melts and is_brief(problem):
        # A front takes hundreds of steps in each decade that is resolved, and latent heat may slow it for decades.
        return 100 * conduction, 0.1
    return conduction, 1e-3


def windows(problem: Problem, when: Moments) -> Ints:
    """The window of each moment, by the shortest time scale that it can show."""
    longest, ratio = window_scale(problem)
    share = np.maximum(problem.timeline.shortest_scale(when.segment, when.elapsed) / longest, _LEAST_SHARE)
    return np.maximum(np.nan_to_num(np.ceil(np.log(share) / math.log(ratio))), 1).astype(np.intp)


@memory.kept
class Solution:
    """The runs of one problem in one window, each made when it is first needed."""

    def __init__(self, problem: Problem, window: int) -> None:
        self.problem = problem
        longest, ratio = window_scale(problem)
        self.earliest = max(longest * ratio**window, 1e-280)
        """The seconds after a jump from which its meshes resolve the solution."""
        self.latest = self.earliest / ratio * (_OVERLAP if window > 1 else _FOR_EVER)
        """The seconds until which they follow a front."""
        self._levels = _pairs_of_levels(problem)
        self._runs: dict[Level, Run] = {}

    @property
    def nbytes(self) -> int:
        return _BYTES_A_NODE_STEP * sum(run.budget.steps * run.mesh.size for run in self._runs.values())

    @property
    def pilot(self) -> Run:
        return self._run(_PILOT)

    @property
    def made(self) -> list[tuple[Run, Run]]:
        """The pairs so far."""
        return [(self._runs[rough], self._runs[fine]) for rough, fine in self._levels if fine in self._runs]

    def can_economise(self, failed: Run) -> bool:
        """Whether the times that this run did not reach may yet be answered by the `frugal` pair."""
        return failed.failure in (effort.TOO_MUCH_WORK, STALLED) and failed is self._runs.get(_MELTING[1])

    def pairs(self, frugal: bool = False) -> Iterator[tuple[Run, Run]]:
        """A rough run and a fine one, ever finer. For an estimate, the pilot is both."""
        if is_estimated(self.problem):
            yield self.pilot, self.pilot
            return
        for rough, fine in [_FRUGAL] if frugal else self._levels:
            if fine not in self._runs:
                nodes = sum(each.size for each in self._edges(fine)) * fine.degree
                if nodes * _FEWEST_STEPS > MOST_NODE_STEPS * effort.share():
                    return
            yield self._run(rough), self._run(fine)

    def _edges(self, level: Level) -> list[Floats]:
        if level is _PILOT or level.drop == math.inf:
            return cut(doubling_edges(self.problem, self.earliest, level.halvings), level.pieces)
        drops, span = self._survey
        rounding = ROUNDING * np.array([layer.melt_range * bool(layer.latent) for layer in self.problem.stack])
        for_fronts = drops / np.sqrt(level.drop * (level.drop + rounding[self.pilot.mesh.layer] / span))
        return cut(self._edges(_PILOT), np.fmax(np.ceil(for_fronts), level.pieces // _PILOT.pieces).astype(np.intp))

    @cached_property
    def _survey(self) -> tuple[Floats, float]:
        return front_drops(self.pilot, self.earliest, self.latest)

    def _run(self, level: Level) -> Run:
        if level in self._runs:
            return self._runs[level]
        problem = self.problem
        edges = self._edges(level)
        is_modal = problem.is_constant and sum(each.size - 1 for each in edges) * level.degree <= modes.MOST_NODES
        mesh = Mesh(problem, edges, level.degree, apart=not is_modal)
        if not all(np.isfinite(each).all() for each in (mesh.stiffness, mesh.source, 1 / mesh.capacity, mesh.capacity)):
            raise TOO_EXTREME.error()
        if level.drop < math.inf:
            self._runs[level] = Melting(problem, mesh, level.tolerance, self.earliest, level.drop)
        else:
            self._runs[level] = (modes.Modes if is_modal else Implicit)(problem, mesh, level.tolerance, self.earliest)
        return self._runs[level]
