"""Answers about one section, from meshes that get finer until two in a row agree."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.language import show
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import num_error
from heatsheet.solver.nodal.settling import require_unscheduled
from heatsheet.solver.nodal.system import State
from heatsheet.solver.sections.drawing import Geometry
from heatsheet.solver.sections.ladder import Ladder, Solved
from heatsheet.solver.sections.mesh import Mesh

ACCURACY = 2e-4
"""Of the temperature span."""
HEAT_ACCURACY = 1e-3
_TRUSTED = 0.7
"""The share of the accuracy within which two meshes must agree."""
_ROUNDING_OF_T = 1e-9
"""K. It is allowed even where there is no span."""
_ROUNDING_OF_HEAT = 1e-10
"""Of k·T. It is allowed even where no heat flows."""
_NEGLIGIBLE_HEAT = 1e-4
"""Of the largest through any key. A smaller heat is held only to the accuracy of one of this size."""


class Answer(NamedTuple):
    """Values and their estimated errors, which are NaN where the accuracy cannot be met; and the last mesh used."""

    values: Floats
    estimate: Floats
    mesh: Mesh
    state: State

    @property
    def nbytes(self) -> int:
        """With the x and y by which it is found."""
        return 4 * self.values.nbytes


class Section(Ladder):
    """The ladder of a geometry that has a solution, which answers from as far up as it must."""

    def __init__(self, geometry: Geometry, T_i: float | None) -> None:
        super().__init__(geometry, T_i)
        _require_closed_axis(geometry)
        if T_i is None:
            _require_steady_state(geometry)
        else:
            _require_capacities(geometry)

    def temperatures(self, time: float, x: Floats, y: Floats) -> Answer:
        """They are kept, since a sheet may take each cell of a map with its own formula."""
        return _kept_temperatures(self, time, np.array([x, y]).tobytes())

    def _temperatures(self, time: float, points: bytes) -> Answer:
        x, y = np.frombuffer(points).reshape(2, -1)
        start = [] if self.T_i is None else [self.T_i]

        def read(solved: Solved) -> Floats:
            """A place that tends to absolute zero may pass it by the solver's error."""
            return np.maximum(solved.mesh.read(solved.state.T, x, y), ABSOLUTE_ZERO)

        def compare(rough: Solved, fine: Solved) -> tuple[Floats, float]:
            """At one point two meshes may agree by chance, so they are compared around it too."""
            gaps = [
                fine.mesh.read(fine.state.T, *points) - rough.mesh.read(rough.state.T, *points)
                for points in fine.mesh.around(x, y)
            ]
            known = [*fine.mesh.system.named_temperatures, fine.state.T.min(), fine.state.T.max(), *start]
            return np.abs(gaps).max(axis=0), ACCURACY * (np.nanmax(known) - np.nanmin(known)) + _ROUNDING_OF_T

        return self._refined(time, read, compare, np.ones(x.size, dtype=bool))

    def heats(self, time: float, key: int) -> Answer:
        """With a place for every key of the legend, of which only this one's is filled."""
        least_k = min(each.least_k for each in self.geometry.solids.values())

        def read(solved: Solved) -> Floats:
            _require_finite_heat(self.geometry, solved, key)
            return solved.mesh.heats(solved.state)

        def compare(rough: Solved, fine: Solved) -> tuple[Floats, Floats]:
            heats = read(fine)
            size = np.maximum(np.abs(heats), _NEGLIGIBLE_HEAT * np.abs(heats).max())
            rounding = _ROUNDING_OF_HEAT * least_k * (1 + np.abs(fine.state.T).max())
            return np.abs(heats - read(rough)), HEAT_ACCURACY * size + rounding

        with memory.lock:
            return self._refined(time, read, compare, np.arange(len(self.geometry.legend.keys)) == key)

    def _refined(
        self,
        time: float,
        read: Callable[[Solved], Floats],
        compare: Callable[[Solved, Solved], tuple[Floats, Floats | float]],
        wanted: Mask,
    ) -> Answer:
        """Each wanted value comes from the first mesh that agrees on it with the one before, whatever else is asked.

        `compare` gives how far apart two meshes are on each value, and the error that is allowed in it.
        """
        values, estimate = np.full((2, wanted.size), np.nan)
        last = None
        for solved in self.climb(time):
            found = read(solved)
            if last:
                gap, allowed = compare(last, solved)
                settled = wanted & (gap <= _TRUSTED * allowed)
                values[settled] = found[settled]
                estimate[settled] = gap[settled]
                wanted = wanted & ~settled
            last = solved
            if not wanted.any() or any(each.refuses for each in solved.state.concerns):
                break
        if last is None:
            raise num_error("The drawing has too many changes from row to row and column to column to be meshed.")
        return Answer(values, estimate, *last)


section_of = memory.kept(Section)
_kept_temperatures = memory.kept(Section._temperatures, memory.SMALL)


def _require_closed_axis(geometry: Geometry) -> None:
    if not geometry.axial or geometry.x[0]:
        return
    for row, key in enumerate(geometry.cells[1:-1, 0].tolist()):
        if geometry.solid[row + 1, 1] and key in geometry.boundaries and not geometry.boundaries[key].never_open:
            raise num_error(
                "The solid in {cell} faces {key} on the axis, which has no area. Give r_inner, or "
                "leave that side blank.",
                cell=geometry.label(row, 0),
                key=show(geometry.legend.keys[key]),
            )


def _require_capacities(geometry: Geometry) -> None:
    for key, solid in geometry.solids.items():
        if not (solid.rho and solid.cp):
            name = show(geometry.legend.keys[key])
            raise num_error("{key} has no rho or no cp, but a transient needs both above 0.", key=name)


def _require_steady_state(geometry: Geometry) -> None:
    """No boundary may change, and each separate piece of solid must face one that names a temperature."""
    for key, boundary in geometry.boundaries.items():
        require_unscheduled(boundary, show(geometry.legend.keys[key]))
    pieces, _ = ndimage.label(geometry.solid[1:-1, 1:-1])
    holding = [key for key, boundary in geometry.boundaries.items() if boundary.temperatures]
    held = [pieces[each.rows, each.columns][np.isin(each.keys, holding)] for each in geometry.sides()]
    adrift = np.argwhere((pieces > 0) & ~np.isin(pieces, np.concatenate(held)))
    if adrift.size:
        cell = geometry.label(*adrift[-1].tolist())
        raise num_error("Nothing holds the solid in {cell} at a temperature, so it has no steady state.", cell=cell)


def _require_finite_heat(geometry: Geometry, solved: Solved, key: int) -> None:
    keys, laws, faces = solved.mesh.keys, solved.state.laws, solved.mesh.system.exposed
    own = keys.index(key)
    if not laws[own].fixed:
        return
    for other, law, face in zip(keys, laws, faces, strict=True):
        if law.fixed and law.T != laws[own].T and np.intersect1d(face.nodes, faces[own].nodes).size:
            raise num_error(
                "The fixed temperatures of {first} and {second} meet, so the heat between them is "
                "infinite. Give one a film.",
                first=show(geometry.legend.keys[key]),
                second=show(geometry.legend.keys[other]),
            )
