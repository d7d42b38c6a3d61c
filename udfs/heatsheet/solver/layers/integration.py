"""One mesh's nodal temperatures through time, advanced only as far as they are asked for."""

import sys
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.integrate import Radau

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.layers.mesh import Mesh
from heatsheet.solver.layers.problem import Problem

MOST_STEPS = 20_000
MOST_NODE_STEPS = 4_000_000
TOO_MUCH_WORK = (
    f"The solver cannot reach this time to 2e-5 of the temperature span within its bound of work "
    f"({MOST_STEPS:,} steps, and {MOST_NODE_STEPS:,} steps times nodes)."
)
_STALL_STEPS = 250
_STALLED = "The solver stalls before this time: the problem's time scales are too far apart for floating-point numbers."
# Radau's dense output is a cubic, so four samples of a step hold all of it.
_SAMPLES = np.linspace(0, 1, 4)
_TO_POWERS = np.linalg.inv(np.vander(_SAMPLES, increasing=True))


class Step(NamedTuple):
    """Times count from the last event, so that a short wait after a late event keeps its digits."""

    begin: float
    end: float
    powers: Floats
    span: float
    """The range of temperatures named or reached so far."""

    def at(self, elapsed: float) -> Floats:
        return ((elapsed - self.begin) / (self.end - self.begin)) ** np.arange(4) @ self.powers


class Run:
    """Temperatures are held as differences from `mesh.reference`."""

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, scale: float) -> None:
        self.problem, self.mesh = problem, mesh
        self.segments: list[list[Step]] = []
        self.count = 0
        self.failure = ""
        self._tolerances = {"rtol": tolerance, "atol": tolerance * scale}
        self._state = mesh.initial.copy()
        self._range = [T - mesh.reference for T in problem.given_range]
        self._solver: Any = None
        self._begin = 0.0
        self._pinned: dict[int, float] = {}
        areas = problem.faces[[0, -1]] ** problem.shape
        self._sides = [(0, problem.inner, areas[0]), (mesh.size - 1, problem.outer, areas[1])]
        self._k_can_vanish = any(1 + layer.beta * T <= 0 for layer in problem.stack for T in problem.reachable)
        self._rows = np.r_[
            np.repeat(mesh.nodes, mesh.degree + 1),
            *[mesh.contacts - at for at in (0, 0, 1, 1)],
            0,
            mesh.size - 1,
        ]
        self._columns = np.r_[
            np.tile(mesh.nodes, mesh.degree + 1).ravel(),
            *[mesh.contacts - at for at in (0, 1, 0, 1)],
            0,
            mesh.size - 1,
        ]

    def advance(self, segment: int, elapsed: float) -> None:
        """Integrate to `elapsed` after event number `segment`, unless that fails first."""
        while not self.failure and not self.reaches(segment, elapsed):
            try:
                if self._solver is None or self._solver.status == "finished":
                    self._restart()
                if not self.failure:
                    self._step()
            except (RuntimeError, ValueError, OverflowError):
                # SciPy's way of reporting a singular or infinite matrix.
                self.failure = TOO_MUCH_WORK
            if self.count >= MOST_STEPS or self.count * self.mesh.size >= MOST_NODE_STEPS:
                self.failure = self.failure or TOO_MUCH_WORK

    def reaches(self, segment: Any, elapsed: Any) -> Any:
        last = len(self.segments) - 1
        done = self.segments[-1][-1].end if self.segments and self.segments[-1] else 0.0
        return (segment < last) | ((segment == last) & (elapsed <= done))

    def step_numbers(self, segment: int, elapsed: Floats) -> Ints:
        steps = self.segments[segment]
        return np.minimum(np.searchsorted([step.end for step in steps], elapsed), len(steps) - 1)

    def _restart(self) -> None:
        events, number = self.problem.events, len(self.segments)
        self._begin = float(events[number])
        length = float(events[number + 1]) - self._begin if number + 1 < events.size else sys.float_info.max
        self._pinned = {}
        for node, boundary, _ in self._sides:
            if (law := boundary.law(self._begin)).fixed:
                self._state[node] = law.T - self.mesh.reference
                self._pinned[node] = (boundary.law(self._begin, length).T - law.T) / length
        self.segments.append([])
        self.failure = self._impossible(self._state)
        self._solver = Radau(self._rate, 0.0, self._state, length, jac=self._jacobian, **self._tolerances)

    def _step(self) -> None:
        solver = self._solver
        solver.step()
        self.count += 1
        if solver.status == "failed" or not np.isfinite(solver.y).all():
            self.failure = TOO_MUCH_WORK
            return
        curve, begin, end = solver.dense_output(), solver.t_old, solver.t
        if failure := self._impossible(solver.y):
            self.failure, good = failure, begin
            for _ in range(50):
                middle = (good + end) / 2
                good, end = (good, middle) if self._impossible(curve(middle)) else (middle, end)
        samples = curve(begin + (end - begin) * _SAMPLES).T
        self._state = solver.y.copy()
        self._range = [min(self._range[0], samples[-1].min()), max(self._range[1], samples[-1].max())]
        self.segments[-1].append(Step(begin, end, _TO_POWERS @ samples, self._range[1] - self._range[0]))
        # Between events the solution only gets smoother, so steps that stop growing are held back by rounding.
        steps = self.segments[-1]
        if len(steps) > _STALL_STEPS and end < 2 * steps[-_STALL_STEPS].end:
            self.failure = self.failure or _STALLED

    def _impossible(self, state: Floats) -> str:
        """Only limits that the true solution can reach count, since a young mesh overshoots a little."""
        T = state + self.mesh.reference
        if self.problem.reachable[0] < ABSOLUTE_ZERO and T.min() < ABSOLUTE_ZERO:
            return "By this time the body would be below absolute zero: more heat is drawn out than it holds."
        if self._k_can_vanish and np.min(1 + self.mesh.beta[:, None] * T[self.mesh.nodes]) <= 0:
            return "By this time, with its beta, a layer's conductivity k(1 + βT) would fall to 0."
        return ""

    def _rate(self, elapsed: float, state: Floats) -> Floats:
        mesh = self.mesh
        local = state[mesh.nodes]
        # Kirchhoff's transform, less its value at the first node: a uniform element conducts exactly nothing.
        potential = (local - local[:, :1]) * (1 + mesh.beta[:, None] * (mesh.reference + (local + local[:, :1]) / 2))
        gain = mesh.source - mesh.assemble(np.einsum("eij,ej->ei", mesh.stiffness, potential))
        crossing = mesh.conductance * (state[mesh.contacts - 1] - state[mesh.contacts])
        gain[mesh.contacts] += crossing
        gain[mesh.contacts - 1] -= crossing
        for node, boundary, area in self._sides:
            if node in self._pinned:
                gain[node] = self._pinned[node] * mesh.capacity[node]
            else:
                law = boundary.law(self._begin, elapsed)
                here, there = state[node] + mesh.reference - ABSOLUTE_ZERO, law.T_surr - ABSOLUTE_ZERO
                radiant = law.emissivity * STEFAN_BOLTZMANN * (here + there) * (here * here + there * there)
                gain[node] += area * (
                    law.flux
                    + law.h * (law.T_inf - mesh.reference - state[node])
                    + radiant * (law.T_surr - mesh.reference - state[node])
                )
        return gain / mesh.capacity

    def _jacobian(self, elapsed: float, state: Floats) -> Any:
        mesh = self.mesh
        ratio = 1 + mesh.beta[:, None] * (mesh.reference + state[mesh.nodes])
        surfaces = []
        for node, boundary, area in self._sides:
            law, kelvin = boundary.law(self._begin, elapsed), state[node] + mesh.reference - ABSOLUTE_ZERO
            surfaces.append(area * (law.h + 4 * law.emissivity * STEFAN_BOLTZMANN * kelvin**3))
        links = mesh.conductance
        losses = np.r_[(mesh.stiffness * ratio[:, None, :]).ravel(), links, -links, -links, links, surfaces]
        weight = -1 / mesh.capacity
        weight[list(self._pinned)] = 0.0
        return sparse.csc_matrix((losses * weight[self._rows], (self._rows, self._columns)))
