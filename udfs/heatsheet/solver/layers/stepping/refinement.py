"""Answers from pairs of runs, refined until the two agree; and the cache that cells share."""

import math
import threading
from collections import OrderedDict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, Mask
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping import modes
from heatsheet.solver.layers.stepping.grading import element_edges, front_edges
from heatsheet.solver.layers.stepping.implicit import Implicit
from heatsheet.solver.layers.stepping.melting import Melting
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import MOST_NODE_STEPS, Run, too_much_work
from heatsheet.solver.layers.stepping.sampling import compare

MOST_CACHED = 32
HEADROOM = 16.0

# Degrees of the two runs, the finer one's tolerance in time, the least halvings toward each face, and
# the pieces that each element is cut into, for the steep fronts of strongly varying properties.
_SMOOTH = ((5, 7, 2e-6, 0, 1), (8, 10, 2e-7, 4, 1), (8, 11, 1e-7, 4, 4), (10, 13, 1e-8, 10, 8))
_CURVED = ((3, 4, 2e-5, 2, 2), (3, 4, 1.5e-5, 3, 6), (3, 4, 2e-6, 4, 16), (2, 3, 1e-6, 4, 64))
# With latent heat: the finer run's tolerance in time, and its cells as a share of their distance from a face.
_MELTING = ((1e-4, 3e-3), (5e-5, 1e-3), (2e-5, 4e-4), (1e-5, 1.5e-4))


class Solution:
    """The runs of one problem, on meshes that resolve times from `resolved` after a jump."""

    def __init__(self, problem: Problem, resolved: float) -> None:
        self.problem, self.resolved = problem, resolved
        self.made: list[tuple[Run, Run]] = []

    def pairs(self) -> Iterator[tuple[Run, Run]]:
        """A rough run and a fine one, ever finer."""
        for level in range(len(_SMOOTH)):
            if level == len(self.made):
                rough, fine, tolerance = self._meshes(level)
                if sum(each.size for each in fine[0]) * fine[1] * 150 > MOST_NODE_STEPS:
                    return
                self.made.append((self._run(*rough, 2.5 * tolerance), self._run(*fine, tolerance)))
            yield self.made[level]

    def _meshes(self, level: int) -> tuple[tuple[list[Floats], int], tuple[list[Floats], int], float]:
        problem = self.problem
        if problem.melts:
            tolerance, share = _MELTING[level]
            rough, fine = (front_edges(problem, self.resolved, each) for each in (1.9 * share, share))
            return (rough, 1), (fine, 1), tolerance
        low, high, tolerance, splits, pieces = (_CURVED if problem.has_curves else _SMOOTH)[level]
        edges = element_edges(problem, self.resolved, splits, pieces)
        return (edges, low), (edges, high), tolerance

    def _run(self, edges: list[Floats], degree: int, tolerance: float) -> Run:
        linear = self.problem.is_constant and sum(each.size - 1 for each in edges) * degree <= modes.MOST_NODES
        mesh = Mesh(self.problem, edges, degree, apart=not linear)
        if not all(np.isfinite(each).all() for each in (mesh.stiffness, mesh.source, 1 / mesh.capacity, mesh.capacity)):
            raise HeatError(tr("The inputs are too extreme for floating-point numbers."), CellError.NUM)
        return (modes.Modes if linear else Melting if self.problem.melts else Implicit)(
            self.problem, mesh, tolerance, self.resolved
        )

    @property
    def node_steps(self) -> int:
        return sum(run.count * run.mesh.size for pair in self.made for run in pair)


class Answers(NamedTuple):
    """For each row: its value, the reason why it has none or "", and the cautions with their rows."""

    values: Floats
    reasons: Array
    cautions: list[tuple[Mask, str]]

    @classmethod
    def start(cls, values: Floats) -> "Answers":
        return cls(values, np.full(values.size, "", dtype=object), [])

    def take_cautions(self, run: Run, rows: Ints, segment: Ints, elapsed: Floats) -> None:
        for number, since, sentence in run.cautions:
            late = np.zeros(self.values.size, dtype=bool)
            late[rows] = (segment > number) | ((segment == number) & (elapsed > since))
            self.cautions.append((late, sentence()))


_cache: OrderedDict[Problem, Solution] = OrderedDict()
lock = threading.Lock()


def history(problem: Problem, time: Floats, x: Floats | None) -> Answers:
    """The temperature at each time and place; or, with no place, the heat gained for a unit of angle."""
    answers = Answers.start(np.zeros(time.size) if x is None else problem.initial_at(x, x))
    rows = np.flatnonzero(time > 0)
    if not rows.size:
        return answers
    with lock:
        problem = _cache[problem].problem if problem in _cache else problem
        segment, elapsed = problem.timeline.locate(time)
        answers.reasons[rows] = unsettled(problem)
        for rough, fine in cached(problem, problem.timeline.freshness(segment[rows], elapsed[rows])).pairs():
            for run in (fine, rough):
                if rows.size:
                    last = rows[np.argmax(time[rows])]
                    run.advance(int(segment[last]), float(elapsed[last]))
                    reached = run.reaches(segment[rows], elapsed[rows])
                    answers.reasons[rows[~reached]], rows = (run.failure or too_much_work)(), rows[reached]
            answers.values[rows], settled = compare(
                rough, fine, segment[rows], elapsed[rows], None if x is None else x[rows]
            )
            done, rows = rows[settled], rows[~settled]
            answers.reasons[done] = ""
            answers.take_cautions(fine, done, segment[done], elapsed[done])
            if not rows.size:
                break
        trim_cache()
    if x is not None:
        low, high = problem.reachable
        np.clip(answers.values, max(low, ABSOLUTE_ZERO), high, out=answers.values)
    return answers


def unsettled(problem: Problem) -> str:
    return tr(
        "The solver cannot resolve this time to {accuracy} of the temperature span on its finest mesh.",
        accuracy=problem.accuracy,
    )


def clear_cache() -> None:
    with lock:
        _cache.clear()


def cached(problem: Problem, earliest: float) -> Solution:
    solution = _cache.pop(problem, None)
    # A mesh far finer than this call needs may have used up its work on early times.
    spent = solution and any(run.failure is too_much_work for pair in solution.made for run in pair)
    if solution is None or solution.resolved > earliest or (spent and solution.resolved * 100 < earliest):
        solution = Solution(problem, max(min(earliest, problem.slowest(math.inf)) / HEADROOM, 1e-280))
    _cache[problem] = solution
    return solution


def trim_cache() -> None:
    while len(_cache) > MOST_CACHED or (
        len(_cache) > 1 and sum(each.node_steps for each in _cache.values()) > MOST_NODE_STEPS
    ):
        _cache.popitem(last=False)
