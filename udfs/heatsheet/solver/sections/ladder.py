"""Ever finer meshes of one section, each with its solution."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from heatsheet.catalog import effort, memory
from heatsheet.catalog.arrays import Floats
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.nodal.history import History
from heatsheet.solver.nodal.settling import steady_state
from heatsheet.solver.nodal.system import State
from heatsheet.solver.sections.drawing import Geometry
from heatsheet.solver.sections.mesh import Mesh

_SHRINKS = {2: 0, 3: 0, 4: 1, 5: 2, 6: 4, 7: 6, 8: 9, 9: 13}
"""The rungs: for each degree, how many times the elements shrink past the smallest feature. Every rung raises the
degree, or two meshes could share the error of their largest elements."""
_FEWEST_NODES = 100
"""Coarser meshes can agree by chance."""
_MOST_NODES = 700_000
_MOST_NODES_AT_HIGH_DEGREE = 130_000
_HIGH_DEGREE = 5
"""From here on a node has so many links that fewer can be afforded."""
_MOST_NODES_IN_TIME = 60_000
_STEP_TOLERANCE = 1e-4
"""Of the temperature span, on the lowest rung. It is divided by the rung's number, so the steps get finer too."""
_FIRST_STEP = 1 / 16
"""Of the shortest time that a mesh resolves."""
_TIME_RATIO = 1e-2
"""One set of meshes serves times down to this share of the section's time of diffusion. Earlier times get another,
down to this share of that, and so on. So an answer does not depend on which other times are asked."""
_MOST_LADDERS = 9

_state_at = memory.kept(History.at, memory.SMALL)
"""Other cells may want other places at the same time."""


class Solved(NamedTuple):
    """One mesh, and its state at the time asked."""

    mesh: Mesh
    state: State


class Ladder:
    """The meshes made so far, by the shortest time that they resolve and their degree. T_i is None if it is steady."""

    def __init__(self, geometry: Geometry, T_i: float | None) -> None:
        self.geometry = geometry
        self.T_i = T_i
        self._rungs: dict[tuple[float, int], tuple[Mesh, State | History]] = {}

    @property
    def nbytes(self) -> int:
        rungs = self._rungs.values()
        return sum(found.nbytes if isinstance(found, History) else mesh.system.nbytes for mesh, found in rungs)

    def climb(self, time: float) -> Iterator[Solved]:
        """From the coarsest mesh, until the next would be too large."""
        shortest, penetration = self._resolution(time)
        for number, degree in enumerate(_SHRINKS, 1):
            if (shortest, degree) not in self._rungs:
                lines = self._lines(degree, penetration)
                if lines is None:
                    return
                if _node_count(lines, degree) < _FEWEST_NODES:
                    continue
                mesh = Mesh(self.geometry, *lines, degree, in_time=self.T_i is not None)
                self._rungs[shortest, degree] = mesh, self._solution(mesh, _STEP_TOLERANCE / number, shortest)
            mesh, found = self._rungs[shortest, degree]
            yield Solved(mesh, _state_at(found, time) if isinstance(found, History) else found)

    def _solution(self, mesh: Mesh, tolerance: float, shortest: float) -> State | History:
        if self.T_i is None:
            return steady_state(mesh.system)
        return History(mesh.system, np.full(mesh.size, self.T_i), tolerance, _FIRST_STEP * shortest, shortest)

    def _lines(self, degree: int, penetration: float) -> tuple[Floats, Floats] | None:
        """An intricate drawing gets the degree with as little as half the shrinking. None if that is too large too."""
        most = _MOST_NODES if self.T_i is None else _MOST_NODES_IN_TIME
        affordable = min(most, _MOST_NODES_AT_HIGH_DEGREE) if degree >= _HIGH_DEGREE else most
        for shrinks in range(_SHRINKS[degree], _SHRINKS[degree] // 2 - 1, -1):
            lines = self.geometry.graded_lines(shrinks, penetration, self.geometry.axial)
            count = _node_count(lines, degree)
            if count <= affordable:
                if count > effort.share() * most:
                    raise effort.TOO_MUCH_WORK.error()
                return lines
        return None

    def _resolution(self, time: float) -> tuple[float, float]:
        """The shortest time that this time's ladder resolves, and the depth that heat reaches in that."""
        if self.T_i is None:
            return 0.0, math.inf
        geometry = self.geometry
        named = [self.T_i, *(T for each in geometry.boundaries.values() for T in each.temperatures)]
        alpha = min(each.diffusivity((min(named), max(named))) for each in geometry.solids.values())
        diffusion_time = min(np.ptp(geometry.x), geometry.y[-1]) ** 2 / alpha
        since_change = self._timeline.shortest_scale(*self._timeline.locate(np.array([time])))[0]
        power = np.ceil(np.log(since_change / diffusion_time) / math.log(_TIME_RATIO))
        share = _TIME_RATIO ** int(np.clip(power, 1, _MOST_LADDERS))
        return diffusion_time * share, 2 * math.sqrt(alpha * diffusion_time * share)

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline(*self.geometry.boundaries.values())


def _node_count(lines: tuple[Floats, Floats], degree: int) -> int:
    """As if every cell were solid."""
    return math.prod(degree * (each.size - 1) + 1 for each in lines)
