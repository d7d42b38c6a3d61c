"""Answers from pairs of runs, refined until the two agree; and the cache that cells share."""

import threading
from collections import OrderedDict
from collections.abc import Iterator

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.solver.layers.integration import MOST_NODE_STEPS, TOO_MUCH_WORK, Run, Step
from heatsheet.solver.layers.mesh import Mesh, element_edges
from heatsheet.solver.layers.problem import Problem

AGREEMENT = 1e-5
"""The share of the span within which two runs must agree: half of what is promised."""
MOST_CACHED = 32

# Degrees of the two runs, the finer one's tolerance in time, the least halvings toward each face, and
# the pieces that each element is cut into, for the steep fronts of a strongly varying conductivity.
_LEVELS = ((5, 7, 1e-6, 0, 1), (8, 10, 1e-7, 4, 1), (8, 11, 1e-7, 4, 4), (10, 13, 1e-8, 10, 8))
_HEADROOM = 16.0
_UNSETTLED = "The solver cannot resolve this time to 2e-5 of the temperature span on its finest mesh."


class _Solution:
    """The runs of one problem, on meshes that resolve times from `resolved` after an event."""

    def __init__(self, problem: Problem, resolved: float) -> None:
        self.problem, self.resolved = problem, resolved
        self.pairs: list[tuple[Run, Run]] = []

    def pair(self, level: int) -> tuple[Run, Run] | None:
        if level == len(self.pairs):
            low, high, tolerance, splits, pieces = _LEVELS[level]
            problem, scale = self.problem, self.problem.temperature_scale(self.resolved)
            edges = element_edges(problem, self.resolved, splits, pieces)
            if sum(each.size for each in edges) * high * 50 > MOST_NODE_STEPS:
                return None
            rough = Run(problem, Mesh(problem, edges, low), 4 * tolerance, scale)
            self.pairs.append((rough, Run(problem, Mesh(problem, edges, high), tolerance, scale)))
        return self.pairs[level]

    @property
    def node_steps(self) -> int:
        return sum(run.count * run.mesh.size for pair in self.pairs for run in pair)


_cache: OrderedDict[Problem, _Solution] = OrderedDict()
_lock = threading.Lock()


def temperatures(problem: Problem, time: Floats, x: Floats) -> tuple[Floats, Array]:
    """The temperature at each time and place, and for each the reason why there is none, or ""."""
    T, reasons = problem.initial_at(x, x), np.full(x.size, "", dtype=object)
    segment = np.searchsorted(problem.events, time) - 1
    elapsed = time - problem.events[segment]
    rows = np.flatnonzero(time > 0)
    if not rows.size:
        return T, reasons
    with _lock:
        solution = _cached(problem, float(elapsed[rows].min()))
        reasons[rows] = _UNSETTLED
        for level in range(len(_LEVELS)):
            if not rows.size or (pair := solution.pair(level)) is None:
                break
            last = rows[np.argmax(time[rows])]
            for run in reversed(pair):
                run.advance(int(segment[last]), float(elapsed[last]))
                reached = run.reaches(segment[rows], elapsed[rows])
                reasons[rows[~reached]], rows = run.failure or TOO_MUCH_WORK, rows[reached]
                if rows.size:
                    last = rows[np.argmax(time[rows])]
            T[rows], settled = _compare(*pair, segment[rows], elapsed[rows], x[rows])
            reasons[rows[settled]], rows = "", rows[~settled]
        _trim_cache()
    low, high = problem.reachable
    return np.clip(T, max(low, ABSOLUTE_ZERO), high), reasons


def clear_cache() -> None:
    with _lock:
        _cache.clear()


def _cached(problem: Problem, earliest: float) -> _Solution:
    solution = _cache.pop(problem, None)
    # A mesh far finer than this call needs may have used up its work on early times.
    spent = solution and any(run.failure == TOO_MUCH_WORK for pair in solution.pairs for run in pair)
    if solution is None or solution.resolved > earliest or (spent and solution.resolved * 1e4 < earliest):
        solution = _Solution(problem, earliest / _HEADROOM)
    _cache[problem] = solution
    return solution


def _trim_cache() -> None:
    while len(_cache) > MOST_CACHED or (
        len(_cache) > 1 and sum(each.node_steps for each in _cache.values()) > 2 * MOST_NODE_STEPS
    ):
        _cache.popitem(last=False)


def _compare(rough: Run, fine: Run, segment: Ints, elapsed: Floats, x: Floats) -> tuple[Floats, Array]:
    """The finer answers, and whether the runs agree there and across the whole body at about that time."""
    T, other = (_sample(run, segment, elapsed, x) for run in (fine, rough))
    settled = np.zeros(x.size, dtype=bool)
    # Off the faces, where a node may belong to either side of a contact.
    probes = (fine.mesh.left[:, None] + fine.mesh.width[:, None] * np.array([0.01, 0.3, 0.7, 0.99])).ravel()
    located = [run.mesh.locate(probes) for run in (fine, rough)]
    for number, step, rows in _by_step(fine, segment, elapsed):
        when = np.array([elapsed[rows].min()])
        states = [run.segments[number][run.step_numbers(number, when)[0]].at(when[0]) for run in (fine, rough)]
        first, second = (
            (state[nodes] * weights).sum(axis=1) for state, (nodes, weights) in zip(states, located, strict=True)
        )
        error = np.maximum(np.abs(T[rows] - other[rows]), np.abs(first - second).max())
        settled[rows] = error <= AGREEMENT * step.span + 1e-12
    return T + fine.mesh.reference, settled


def _sample(run: Run, segment: Ints, elapsed: Floats, x: Floats) -> Floats:
    values = np.empty(x.size)
    nodes, weights = run.mesh.locate(x)
    for _, step, rows in _by_step(run, segment, elapsed):
        share = (elapsed[rows] - step.begin) / (step.end - step.begin)
        cubic = (step.powers[:, nodes[rows]] * weights[rows]).sum(axis=2)
        values[rows] = cubic[0] + share * (cubic[1] + share * (cubic[2] + share * cubic[3]))
    return values


def _by_step(run: Run, segment: Ints, elapsed: Floats) -> Iterator[tuple[int, Step, Ints]]:
    for number, within in groups(segment):
        for index, rows in groups(run.step_numbers(number, elapsed[within])):
            yield number, run.segments[number][index], within[rows]
