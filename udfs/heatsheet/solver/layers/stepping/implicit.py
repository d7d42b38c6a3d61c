"""Properties that vary: implicit Runge-Kutta steps in the enthalpy, with banded solves. Each step conserves heat."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Run, Trial


class Scheme(NamedTuple):
    """L-stable, with an explicit first stage, one diagonal weight, and the last stage as the result."""

    diagonal: float
    stages: tuple[tuple[float, ...], ...]
    embedded: tuple[float, ...]


# ARK4(3)6L[2]SA of Kennedy and Carpenter (2003).
FOURTH = Scheme(
    1 / 4,
    (
        (1 / 4,),
        (8611 / 62500, -1743 / 31250),
        (5012029 / 34652500, -654441 / 2922500, 174375 / 388108),
        (15267082809 / 155376265600, -71443401 / 120774400, 730878875 / 902184768, 2285395 / 8070912),
        (82889 / 524892, 0, 15625 / 83664, 69875 / 102672, -2260 / 8211),
    ),
    (4586570599 / 29645900160, 0, 178811875 / 945068544, 814220225 / 1159782912, -3700637 / 11593932, 61727 / 225920),
)


_FRONT_SHARE = 1 / 12
"""Of a step's error at its worst node. Heat is conserved, so an error at a steep front soon cancels its neighbours'."""


class Course(NamedTuple):
    size: float
    states: Floats
    """From the step's start to its end."""
    first_rate: Floats
    last_rate: Floats


class Implicit(Run[Course]):
    cost = 4
    order = 4
    _scheme = FOURTH
    _most_iterations = 12

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        super().__init__(problem, mesh, tolerance, resolved)
        scheme = self._scheme
        self._error_weights = np.subtract([*scheme.stages[-1], scheme.diagonal], scheme.embedded)
        self._first, self._second, self._links = mesh.links()
        width = mesh.degree
        self._band = np.zeros((3 * width + 1, mesh.size), order="F")
        for one, other in ((self._first, self._second), (self._second, self._first)):
            self._band[2 * width + one - other, other] = -self._links
            self._band[2 * width] += np.bincount(one, self._links, mesh.size)
        self._rate = np.zeros(mesh.size)
        self._has_fronts = problem.melts or problem.has_curves

    def _open(self, jumps: bool) -> None:
        """Two tiny backward steps let the stiffest nodes settle, so that their rates mean something."""
        size = 1e-7 * min(self._resolved, self.segment.length)
        for _ in range(2 if jumps else 0):
            if (state := self._stage(self.state, self.state, size, 0.0)) is not None:
                self.state, self._rate = state, (state - self.state) / size

    def _attempt(self, size: float) -> Trial[Course] | None:
        if not (stepped := self._stages(size)):
            return None
        states, rates, error = stepped
        course = Course(size, np.array([self.state, states[-1]]), self._rate, rates[-1].copy())
        # The curve between the step's ends is read too, so it must also obey the equation.
        inside, near = self._inside(course, size * np.array([0.25, 0.2501]))
        laws = [face.at(self.elapsed + 0.25 * size) for face in self.segment.faces]
        defect = size * self._linearise(inside, laws, size / 4) - self.mesh.capacity * (near - inside) / 1e-4
        return Trial(max(self._size_of(error), self._size_of(self._solve(defect)) / 3), states[-1], course)

    def _size_of(self, error: Floats) -> float:
        """In kelvin."""
        error = np.abs(error * self._warming)
        worst = float(error.max())
        return max(_FRONT_SHARE * worst, min(worst, 2 * float(error.mean()))) if self._has_fronts else worst

    def _restart(self, state: Floats) -> None:
        self.state = state
        self._open(True)

    def _stages(self, size: float) -> tuple[list[Floats], Floats, Floats] | None:
        """Each stage's state and rate, and the step's error."""
        scheme, rates = self._scheme, np.empty((len(self._error_weights), self.mesh.size))
        rates[0], own, states, reached = self._rate, scheme.diagonal * size, [self.state], 0.0
        for number, weights in enumerate(scheme.stages, 1):
            known, share = self.state + size * (weights @ rates[:number]), sum(weights) + scheme.diagonal
            guess = self._moved(states[-1], (share - reached) * size * rates[number - 1])
            if (state := self._stage(known, guess, own, self.elapsed + share * size)) is None:
                return None
            states, reached, rates[number] = [*states, state], share, (state - known) / own
        # Solving once more leaves out the stiff part of the estimate, which the scheme has already damped.
        return states, rates, self._solve(self.mesh.capacity * size * (self._error_weights @ rates))

    def _moved(self, state: Floats, change: Floats) -> Floats:
        return state + change

    def _accept(self, trial: Trial[Course]) -> None:
        self._rate = trial.interpolant.last_rate

    def _inside(self, course: Course, since: Floats) -> Floats:
        size, (first, last), first_rate, last_rate = course
        s = since / size
        hermite = np.array([s * s * (3 - 2 * s), size * s * (1 - s) ** 2, size * s * s * (s - 1)]).T
        return np.asarray(first + hermite @ np.array([last - first, first_rate, last_rate]))

    def _stage(self, known: Floats, state: Floats, own: float, elapsed: float) -> Floats | None:
        """The state that is `known` plus `own` times its rate, by Newton's method."""
        laws, small = [face.at(elapsed) for face in self.segment.faces], 0.05 * self.allowed_error
        for _ in range(self._most_iterations):
            gain = self._linearise(state, laws, own)
            change = self._solve(own * gain - self.mesh.capacity * (state - known))
            if not (largest := np.abs(change).max()) > small:
                return state + change if largest <= small else None
            state = self._moved(state, change)
        return None

    def _linearise(self, state: Floats, laws: list[Law], own: float) -> Floats:
        """The heat that each node gains. Also factors capacity − own·∂gain/∂state."""
        mesh, width = self.mesh, self.mesh.degree
        rise, warming, potential, ratio = np.empty((4, mesh.size))
        for nodes, storage in zip(mesh.layer_nodes, mesh.storages, strict=True):
            rise[nodes], warming[nodes] = storage.rise(state[nodes])
            potential[nodes], ratio[nodes] = storage.potential(rise[nodes])
        flow = self._links * (potential[self._first] - potential[self._second])
        gain = mesh.source + np.bincount(self._second, flow, mesh.size) - np.bincount(self._first, flow, mesh.size)
        band = self._band * (own * ratio * warming)
        diagonal = band[2 * width]
        diagonal += mesh.capacity
        if (after := mesh.contacts).size:
            crossing = mesh.conductance * (rise[after - 1] - rise[after])
            for node, sign in ((after, 1), (after - 1, -1)):
                gain[node] += sign * crossing
                pull = own * mesh.conductance * warming[node]
                diagonal[node] += pull
                band[2 * width - sign, node] -= pull
        for side, law in enumerate(laws):
            flux, slope = mesh.inflow(side, law, float(rise[-side]))
            gain[-side] += mesh.areas[side] * flux
            diagonal[-side] += own * mesh.areas[side] * slope * warming[-side]
        self._warming = warming
        if width == 1:
            self._factors = (band[3, :-1], diagonal, band[1, 1:])
        else:
            self._factors = lapack.dgbtrf(band, width, width, overwrite_ab=True)
        return gain

    def _solve(self, heat: Floats) -> Floats:
        if (width := self.mesh.degree) == 1:
            return np.asarray(lapack.dgtsv(*self._factors, heat)[3])
        return np.asarray(lapack.dgbtrs(self._factors[0], width, width, heat, self._factors[1])[0])
