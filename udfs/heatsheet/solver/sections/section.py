"""Answers about one section, from meshes that get finer until two in a row agree."""

import math
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np
from scipy.ndimage import label

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.layers.model.stack import Layer
from heatsheet.solver.nodal.history import History
from heatsheet.solver.nodal.settling import steady_state
from heatsheet.solver.nodal.system import State, System
from heatsheet.solver.sections.drawing import Geometry
from heatsheet.solver.sections.mesh import Level, Mesh, edges_of

ACCURACY, HEAT_ACCURACY = 2e-4, 1e-3
_TRUSTED = 0.7
"""The share of the accuracy within which two meshes must agree."""
_LADDER = (Level(2, 0), Level(3, 0), Level(4, 1), Level(5, 2), Level(6, 4), Level(7, 6), Level(8, 9), Level(9, 13))
"""Every rung raises the degree, or two meshes could share the error of their largest elements."""
_MOST_UNKNOWNS, _MOST_IN_TIME, _FEWEST_UNKNOWNS = 700_000, 60_000, 100
_MOST_AT_HIGH_DEGREE = 130_000
_BAND = 1e-2
"""Times fall into bands, each this share of the one before and with meshes of its own."""


Solved = tuple[Mesh, State]


class Answer(NamedTuple):
    """NaN where the accuracy cannot be met. The rest is of the last mesh."""

    values: Floats
    estimate: Floats
    mesh: Mesh
    state: State


class _Solution:
    def __init__(self, mesh: Mesh, T_i: float, tolerance: float, resolved: float) -> None:
        self.mesh = mesh
        if math.isnan(T_i):
            state = steady_state(mesh.system)
            self.at: Callable[[float], State] = lambda _: state
            self.sized: System | History = mesh.system
        else:
            mesh.system.limits += mesh.cp_limits
            self.sized = history = History(mesh.system, np.full(mesh.size, T_i), tolerance, resolved / 16, resolved)
            self.at = history.at


class Section:
    def __init__(self, geometry: Geometry, T_i: float | None) -> None:
        """It is steady if there is no T_i."""
        self.geometry, self._T_i = geometry, math.nan if T_i is None else T_i
        entries = geometry.legend.entries
        self._layers = {key: cast(Layer, entries[key]) for key in np.unique(geometry.cells[geometry.solid]).tolist()}
        self.boundaries = {
            key: cast(Boundary, entries[key]) for *_, keys in geometry.sides() for key in np.unique(keys).tolist()
        }
        self._solutions: dict[tuple[int, Level], _Solution] = {}
        self._last: tuple[bytes, Answer] | None = None
        self._check()

    @property
    def nbytes(self) -> int:
        return sum(each.sized.nbytes for each in self._solutions.values())

    def temperatures(self, time: float, x: Floats, y: Floats) -> Answer:
        """The last answer is kept, since a sheet may take each cell of a map with a formula of its own."""
        asked, last = np.r_[time, x, y].tobytes(), self._last
        if not last or last[0] != asked:
            last = self._last = asked, self._temperatures(time, x, y)
        return last[1]

    def _temperatures(self, time: float, x: Floats, y: Floats) -> Answer:
        def allowed(values: Floats, state: State, mesh: Mesh) -> Any:
            known = [*mesh.system.named_temperatures, state.T.min(), state.T.max(), self._T_i]
            return ACCURACY * (np.nanmax(known) - np.nanmin(known)) + 1e-9

        def apart(rough: Solved, fine: Solved) -> Floats:
            """At one point two meshes may agree by chance, so they are compared around it too."""
            return np.max(
                [np.abs(fine[0].read(fine[1].T, *at) - rough[0].read(rough[1].T, *at)) for at in fine[0].around(x, y)],
                axis=0,
            )

        def read(mesh: Mesh, state: State) -> Floats:
            """A place that tends to absolute zero may pass it by the solver's error."""
            return np.maximum(mesh.read(state.T, x, y), ABSOLUTE_ZERO)

        return self._refined(time, read, apart, allowed, np.ones(x.size, dtype=bool))

    def heats(self, time: float, key: int) -> Answer:
        """Of every key, of which this one is refined."""

        def allowed(values: Floats, state: State, mesh: Mesh) -> Any:
            least = 1e-10 * min(each.least_k for each in self._layers.values()) * (1 + np.abs(state.T).max())
            return HEAT_ACCURACY * np.maximum(np.abs(values), 1e-4 * np.abs(values).max()) + least

        def read(mesh: Mesh, state: State) -> Floats:
            self._require_finite(mesh, state, key)
            return mesh.heats(state)

        return self._refined(
            time,
            read,
            lambda rough, fine: np.abs(read(*fine) - read(*rough)),
            allowed,
            np.arange(len(self.geometry.legend.keys)) == key,
        )

    def _refined(
        self,
        time: float,
        read: Callable[[Mesh, State], Floats],
        apart: Callable[[Solved, Solved], Floats],
        allowed: Callable[..., Any],
        wanted: Mask,
    ) -> Answer:
        (values, estimate), wanted = np.full((2, wanted.size), np.nan), wanted.copy()
        answer: Answer | None = None
        with memory.lock:
            for solution in self._ladder(time):
                state = solution.at(time)
                found = read(solution.mesh, state)
                gap = (
                    apart((answer.mesh, answer.state), (solution.mesh, state))
                    if answer
                    else np.full(wanted.size, np.inf)
                )
                settled = wanted & (gap <= _TRUSTED * allowed(found, state, solution.mesh))
                values[settled], estimate[settled] = found[settled], gap[settled]
                answer = Answer(values, estimate, solution.mesh, state)
                wanted &= ~settled
                if not wanted.any() or any(each.refuses for each in state.concerns):
                    break
        if answer is None:
            raise HeatError(
                tr("The drawing has too many changes from row to row and column to column to be meshed."), CellError.NUM
            )
        return answer

    def _ladder(self, time: float) -> Iterator[_Solution]:
        band, resolved, thinnest = self._band(time)
        for number, level in enumerate(_LADDER):
            if (band, level) not in self._solutions:
                # An intricate drawing gets the higher degree with less shrinking.
                for depth in range(level.depth, level.depth // 2 - 1, -1):
                    edges = edges_of(self.geometry, depth, thinnest)
                    size = math.prod(level.degree * (each.size - 1) + 1 for each in edges)
                    if size <= (
                        _MOST_IN_TIME if band else _MOST_UNKNOWNS if level.degree <= 4 else _MOST_AT_HIGH_DEGREE
                    ):
                        break
                else:
                    return
                # Meshes that are too coarse can agree by chance.
                if size < _FEWEST_UNKNOWNS:
                    continue
                tolerance = 1e-4 / (1 + number)
                self._solutions[band, level] = _Solution(
                    Mesh(self.geometry, edges, level.degree), self._T_i, tolerance, resolved
                )
            yield self._solutions[band, level]

    def _band(self, time: float) -> tuple[int, float, float]:
        """Its number, the shortest time that it resolves, and the depth that heat reaches in that."""
        if math.isnan(self._T_i):
            return 0, 0.0, math.inf
        named = [
            self._T_i,
            *(T for each in self.boundaries.values() for T in each.temperatures),
        ]
        alpha = min(each.diffusivity((min(named), max(named))) for each in self._layers.values())
        slowest = min(np.ptp(self.geometry.x), self.geometry.y[-1]) ** 2 / alpha
        freshness = self._timeline.shortest_scale(*self._timeline.locate(np.array([time])))[0]
        band = int(np.clip(np.ceil(np.log(freshness / slowest) / math.log(_BAND)), 1, 9))
        return band, slowest * _BAND**band, 2 * math.sqrt(alpha * slowest * _BAND**band)

    @cached_property
    def _timeline(self) -> Timeline:
        return Timeline(*self.boundaries.values())

    def _require_finite(self, mesh: Mesh, state: State, key: int) -> None:
        fixed = {
            each: (law.T, exposed.nodes)
            for each, law, exposed in zip(mesh.keys, state.laws, mesh.system.exposed, strict=True)
            if law.fixed
        }
        for other, (T, nodes) in fixed.items() if key in fixed else ():
            if fixed[key][0] != T and np.intersect1d(nodes, fixed[key][1]).size:
                first, second = (show(self.geometry.legend.keys[each]) for each in (key, other))
                raise HeatError(
                    tr(
                        (
                            "The fixed temperatures of {first} and {second} meet, so the heat between them is "
                            "infinite. Give one a film."
                        ),
                        first=first,
                        second=second,
                    ),
                    CellError.NUM,
                )

    def _check(self) -> None:
        geometry, keys = self.geometry, self.geometry.legend.keys
        pieces = label(geometry.solid[1:-1, 1:-1])[0]
        held = {0}
        for _, across, rows, columns, faced in geometry.sides():
            for row, column, key in zip(rows.tolist(), columns.tolist(), faced.tolist(), strict=True):
                boundary = self.boundaries[key]
                if geometry.axial and across < 0 and not geometry.x[column] and not boundary.never_open:
                    raise HeatError(
                        tr(
                            (
                                "The solid in {cell} faces {key} on the axis, which has no area. Give r_inner, or "
                                "leave that side blank."
                            ),
                            cell=geometry.label(row, column),
                            key=show(keys[key]),
                        ),
                        CellError.NUM,
                    )
                if boundary.temperatures:
                    held.add(pieces[row, column])
        if not math.isnan(self._T_i):
            if lacking := [key for key, each in self._layers.items() if not (each.rho and each.cp)]:
                raise HeatError(
                    tr("{key} has no rho or no cp, but a transient needs both above 0.", key=show(keys[lacking[0]])),
                    CellError.NUM,
                )
        elif scheduled := [key for key, each in self.boundaries.items() if each.scheduled]:
            raise HeatError(
                tr(
                    "The boundary of {name} is a schedule, which has no steady state. Give a time.",
                    name=show(keys[scheduled[0]]),
                )
            )
        elif (adrift := np.argwhere(~np.isin(pieces, list(held)))).size:
            raise HeatError(
                tr(
                    "Nothing holds the solid in {cell} at a temperature, so it has no steady state.",
                    cell=geometry.label(*adrift[-1].tolist()),
                ),
                CellError.NUM,
            )


geometry_of = memory.kept(Geometry)
section_of = memory.kept(Section)
