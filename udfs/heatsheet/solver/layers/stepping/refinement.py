"""Answers from pairs of runs, refined until the two agree."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups
from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping import modes
from heatsheet.solver.layers.stepping.grading import element_edges, front_edges
from heatsheet.solver.layers.stepping.implicit import Implicit
from heatsheet.solver.layers.stepping.melting import Melting
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import compare, temperatures
from heatsheet.solver.timesteps.budget import MOST_NODE_STEPS

_BYTES_A_NODE_STEP = 32
"""A step keeps about four floats for each node."""
_BAND = 1e-3
"""Times fall into bands, each this share of the one before, and each band has its own meshes. So a time's value
never depends on which other times are asked for."""


class Level(NamedTuple):
    """A rough run and a fine one on the same elements."""

    rough_degree: int
    fine_degree: int
    tolerance: float
    """In time, of the fine run."""
    halvings: int
    """Toward each face, at least."""
    pieces: int
    """That each element is cut into, for the steep fronts of strongly varying properties."""


class FrontLevel(NamedTuple):
    tolerance: float
    share: float
    """A cell of the fine run, over its distance from a face."""


_SMOOTH = (Level(5, 7, 2e-6, 0, 1), Level(8, 10, 2e-7, 4, 1), Level(8, 11, 1e-7, 4, 4), Level(10, 13, 1e-8, 10, 8))
_CURVED = (Level(3, 4, 2e-5, 2, 2), Level(3, 4, 1.5e-5, 3, 6), Level(3, 4, 8e-6, 4, 28), Level(2, 3, 1e-6, 4, 96))
_MELTING = (FrontLevel(1e-4, 3e-3), FrontLevel(5e-5, 1e-3), FrontLevel(2e-5, 4e-4), FrontLevel(1e-5, 1.5e-4))
_AT_FIXED_FACE = 0.5
"""A fixed temperature makes the steepest gradient beside a front, so its cells are this much smaller."""
_ROUGH_TOLERANCE, _ROUGH_CELLS, _FEWEST_STEPS = 2.5, 1.9, 150


class Solution:
    """The runs of one problem, on meshes that resolve times from `resolved` after a jump."""

    def __init__(self, problem: Problem, resolved: float) -> None:
        self.problem, self.resolved = problem, resolved
        self.made: list[tuple[Run[Any], Run[Any]]] = []

    def pairs(self) -> Iterator[tuple[Run[Any], Run[Any]]]:
        """A rough run and a fine one, ever finer."""
        for level in range(len(_SMOOTH)):
            if level == len(self.made):
                rough, fine, tolerance = self._meshes(level)
                if sum(each.size for each in fine[0]) * fine[1] * _FEWEST_STEPS > MOST_NODE_STEPS:
                    return
                self.made.append((self._run(*rough, _ROUGH_TOLERANCE * tolerance), self._run(*fine, tolerance)))
            yield self.made[level]

    def _meshes(self, level: int) -> tuple[tuple[list[Floats], int], tuple[list[Floats], int], float]:
        problem = self.problem
        if problem.melts:
            tolerance, share = _MELTING[level]
            if level == 0 and (problem.inner.ever_fixed or problem.outer.ever_fixed):
                share *= _AT_FIXED_FACE
            rough, fine = (front_edges(problem, self.resolved, each) for each in (_ROUGH_CELLS * share, share))
            return (rough, 1), (fine, 1), tolerance
        low, high, tolerance, splits, pieces = (_CURVED if problem.has_curves else _SMOOTH)[level]
        edges = element_edges(problem, self.resolved, splits, pieces)
        return (edges, low), (edges, high), tolerance

    def _run(self, edges: list[Floats], degree: int, tolerance: float) -> Run[Any]:
        linear = self.problem.is_constant and sum(each.size - 1 for each in edges) * degree <= modes.MOST_NODES
        mesh = Mesh(self.problem, edges, degree, apart=not linear)
        if not all(np.isfinite(each).all() for each in (mesh.stiffness, mesh.source, 1 / mesh.capacity, mesh.capacity)):
            raise HeatError(tr("The inputs are too extreme for floating-point numbers."), CellError.NUM)
        return (modes.Modes if linear else Melting if self.problem.melts else Implicit)(
            self.problem, mesh, tolerance, self.resolved
        )

    @property
    def nbytes(self) -> int:
        return _BYTES_A_NODE_STEP * sum(run.budget.steps * run.mesh.size for pair in self.made for run in pair)


class Answers(NamedTuple):
    """For each row: its value, the reason why it has none or "", and the cautions with their rows."""

    values: Floats
    reasons: Array
    cautions: list[tuple[Mask, str]]

    @classmethod
    def start(cls, values: Floats) -> "Answers":
        return cls(values, np.full(values.size, "", dtype=object), [])

    def accept(self, run: Run[Any], rows: Ints, segment: Ints, elapsed: Floats) -> None:
        """These rows have their values from this run, unless a boundary excludes their moments."""
        self.reasons[rows] = _exclusions(run, segment, elapsed)
        for since, caution in run.cautions:
            late = np.zeros(self.values.size, dtype=bool)
            late[rows] = (segment > since.segment) | ((segment == since.segment) & (elapsed > since.elapsed))
            self.cautions.append((late, caution.sentence()))


def _exclusions(run: Run[Any], segment: Ints, elapsed: Floats) -> Array:
    problem, reasons = run.problem, np.full(segment.size, "", dtype=object)
    for side, boundary in enumerate((problem.inner, problem.outer)):
        if boundary.may_exclude:
            T = temperatures(run, segment, elapsed, np.full(segment.size, problem.faces[-side]))
            for row in range(segment.size):
                law = run.timeline[int(segment[row])].faces[side].at(float(elapsed[row]))
                for exclusion in law.exclusions(float(T[row])):
                    reasons[row] = exclusion.sentence()
    return reasons


def history(problem: Problem, time: Floats, x: Floats | None) -> Answers:
    """The temperature at each time and place; or, with no place, the heat gained for a unit of angle."""
    answers = Answers.start(np.zeros(time.size) if x is None else problem.initial_at(x, x))
    rows = np.flatnonzero(time > 0)
    if not rows.size:
        return answers
    with memory.lock:
        problem = _known(problem)
        segment, elapsed = problem.timeline.locate(time)
        answers.reasons[rows] = unsettled(problem)
        for band, part in groups(bands(problem, segment[rows], elapsed[rows])):
            _answer(cached(problem, band), answers, rows[part], segment, elapsed, x)
    if x is not None:
        low, high = problem.reachable
        np.clip(answers.values, max(low, ABSOLUTE_ZERO), high, out=answers.values)
    return answers


def bands(problem: Problem, segment: Ints, elapsed: Floats) -> Ints:
    share = np.maximum(problem.timeline.shortest_scale(segment, elapsed) / problem.slowest(math.inf), 1e-280)
    return np.clip(np.nan_to_num(np.ceil(np.log(share) / math.log(_BAND))), 1, 90).astype(np.intp)


def _answer(solution: Solution, answers: Answers, rows: Ints, segment: Ints, elapsed: Floats, x: Floats | None) -> None:
    for rough, fine in solution.pairs():
        for run in (fine, rough):
            while (
                waiting := rows[~run.reaches(segment[rows], elapsed[rows]) & (segment[rows] <= run.budget.horizon)]
            ).size:
                last = waiting[np.lexsort((elapsed[waiting], segment[waiting]))[-1]]
                run.advance(int(segment[last]), float(elapsed[last]))
                if run.failure:
                    break
            reached = run.reaches(segment[rows], elapsed[rows])
            answers.reasons[rows[~reached]], rows = (run.failure or TOO_MUCH_WORK).sentence(), rows[reached]
        answers.values[rows], settled = compare(
            rough, fine, segment[rows], elapsed[rows], None if x is None else x[rows]
        )
        done, rows = rows[settled], rows[~settled]
        answers.accept(fine, done, segment[done], elapsed[done])
        if not rows.size:
            return


@memory.kept
def _known(problem: Problem) -> Problem:
    """An equal problem that has its timeline already."""
    return problem


def unsettled(problem: Problem) -> str:
    return tr(
        "The solver cannot resolve this time to {accuracy} of the temperature span on its finest mesh.",
        accuracy=problem.accuracy,
    )


@memory.kept
def cached(problem: Problem, band: int) -> Solution:
    return Solution(problem, max(problem.slowest(math.inf) * _BAND**band, 1e-280))
