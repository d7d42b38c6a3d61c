"""Properties that vary: implicit Runge-Kutta steps in the enthalpy, with banded solves. Each step conserves heat."""

from functools import partial
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import Condition
from heatsheet.solver.layers.stepping.balance import Balance
from heatsheet.solver.layers.stepping.mesh import Inflow, Mesh
from heatsheet.solver.layers.stepping.run import Run, Trial


class Scheme(NamedTuple):
    """L-stable, with an explicit first stage, one diagonal weight, and the last stage as the result."""

    diagonal: float
    stages: tuple[tuple[float, ...], ...]
    """For each implicit stage, the weights of the rates before it."""
    embedded: tuple[float, ...]
    """The weights of a result of another order, for the error."""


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
_NEWTON_SHARE = 0.05
"""Of a step's allowed error, that Newton's method may leave."""
_SETTLING_SHARE = 1e-7
"""Of the earliest time that a mesh serves: the steps after a jump, too short to be counted."""
_NUDGE = 1e-4
"""Of a step, for the slope of its path."""
_PATH_SHARE = 1 / 3
"""The error of a path is about this share of what its defect would make in a whole step."""


class Stages(NamedTuple):
    """A step as it was solved. Each array has one value a node."""

    conditions: list[Condition]
    """From the step's start to its end."""
    last_rate: Floats
    """K/s."""
    error: Floats
    """Of the temperatures, in kelvin."""


class Implicit(Run):
    """Keeps the nodes' condition and rate at the end of the last step, since the next one starts from them."""

    cost = 4
    order = 4
    _scheme = FOURTH
    _most_iterations = 12

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        super().__init__(problem, mesh, tolerance, resolved)
        scheme = self._scheme
        self._error_weights = np.subtract([*scheme.stages[-1], scheme.diagonal], scheme.embedded)
        self._balance = Balance(mesh)
        self._rate = np.zeros(mesh.size)

    def _open(self, jumps: bool) -> None:
        """Two tiny backward steps let the stiffest nodes settle, so that their rates mean something."""
        size = _SETTLING_SHARE * min(self._resolved, self.segment.length)
        self._now = self.mesh.condition(self.state)
        for _ in range(2 if jumps else 0):
            settled = self._stage(self.state, self._now, size, 0.0)
            if settled:
                self._rate = (settled.state - self.state) / size
                self._now = settled
                self.state = settled.state

    def _restart(self, state: Floats) -> None:
        self.state = state
        self._open(True)

    def _attempt(self, size: float) -> Trial | None:
        stages = self._stages(size)
        if not stages:
            return None
        last = stages.conditions[-1].state
        path = partial(_cubic, size, self.state, last, self._rate, stages.last_rate)
        # The path between the step's ends is read too, so it must also obey the equation.
        state, nudged = path(size * np.array([0.25, 0.25 + _NUDGE]))
        inside = self.mesh.condition(state)
        gain = self._balance.gain(inside, self._inflows(self._laws(self.elapsed + 0.25 * size), inside))
        defect = self._balance.solve(size * gain - self.mesh.capacity * (nudged - state) / _NUDGE)
        error = max(self._size_of(stages.error), _PATH_SHARE * self._size_of(defect * inside.warming))
        return Trial(error, last, path)

    def _accept(self, trial: Trial) -> None:
        self._now = self._attempted.conditions[-1]
        self._rate = self._attempted.last_rate

    def _size_of(self, error: Floats) -> float:
        """One figure for the nodes' errors, in kelvin."""
        error = np.abs(error)
        worst = float(error.max())
        if not (self.problem.melts or self.problem.has_curves):
            return worst
        return max(_FRONT_SHARE * worst, min(worst, 2 * float(error.sum()) / error.size))

    def _stages(self, size: float) -> Stages | None:
        scheme = self._scheme
        seconds = scheme.diagonal * size
        rates = np.empty((len(self._error_weights), self.mesh.size))
        rates[0] = self._rate
        conditions = [self._now]
        reached = 0.0
        for number, weights in enumerate(scheme.stages, 1):
            share = sum(weights) + scheme.diagonal
            known = self.state + size * (weights @ rates[:number])
            guess = self._guess(conditions[-1], rates[number - 1], (share - reached) * size)
            solved = self._stage(known, guess, seconds, self.elapsed + share * size)
            if not solved:
                return None
            conditions.append(solved)
            rates[number] = (solved.state - known) / seconds
            reached = share
        # Solving once more leaves out the stiff part of the estimate, which the scheme has already damped.
        error = self._balance.solve(self.mesh.capacity * (size * self._error_weights @ rates))
        self._attempted = Stages(conditions, rates[-1].copy(), error * conditions[-1].warming)
        return self._attempted

    def _guess(self, before: Condition, rate: Floats, seconds: float) -> Condition:
        return self.mesh.condition(before.state + seconds * rate)

    def _stage(self, known: Floats, now: Condition, seconds: float, elapsed: float) -> Condition | None:
        """Solves state = known + seconds·(its rate) by Newton's method, from `now`."""
        balance = self._balance
        laws = self._laws(elapsed)
        small = _NEWTON_SHARE * self.allowed_error
        for iteration in range(self._most_iterations):
            inflows = self._inflows(laws, now)
            balance.factor(now, inflows, seconds)
            change = balance.solve(seconds * balance.gain(now, inflows) - self.mesh.capacity * (now.state - known))
            largest = np.abs(change).max()
            if not largest < np.inf:
                return None
            before = now
            state = before.state + change
            is_redirected = self._redirect(before.state, state, small, iteration)
            now = self.mesh.condition(state)
            if largest <= small:
                return now
            if is_redirected or largest * seconds * balance.rounding > small:
                continue
            # Where all was as good as straight, another iteration would only confirm this one.
            if _bend(before, now, change) <= small and self._bend_at_faces(laws, inflows, before, now) <= small:
                return now
        return None

    def _redirect(self, before: Floats, after: Floats, small: float, iteration: int) -> bool:
        """May alter `after`, where Newton's method would go astray, and then says so."""
        return False

    def _bend_at_faces(self, laws: list[Law], inflows: list[Inflow], before: Condition, after: Condition) -> float:
        """The kelvin that may be lost by taking the faces' fluxes as straight between two conditions."""
        bend = 0.0
        for side, (flux, slope) in enumerate(inflows):
            rise = float(after.rise[-side])
            straight = flux - slope * (rise - float(before.rise[-side]))
            missed = abs(self.mesh.inflow(side, laws[side], rise)[0] - straight)
            bend += missed / (abs(slope) + abs(flux) / self._scale + 1e-300)
        return bend

    @property
    def _scale(self) -> float:
        """The kelvin that tolerances are shares of."""
        return self.allowed_error / self._tolerance

    def _laws(self, elapsed: float) -> list[Law]:
        return [face.at(elapsed) for face in self.segment.faces]

    def _inflows(self, laws: list[Law], now: Condition) -> list[Inflow]:
        return [self.mesh.inflow(side, law, float(now.rise[-side])) for side, law in enumerate(laws)]


def _cubic(size: float, first: Floats, last: Floats, first_rate: Floats, last_rate: Floats, since: Floats) -> Floats:
    """Hermite's, through the states at a step's ends and their rates."""
    s = since / size
    weights = np.array([s * s * (3 - 2 * s), size * s * (1 - s) ** 2, size * s * s * (s - 1)]).T
    return np.asarray(first + weights @ np.array([last - first, first_rate, last_rate]))


def _bend(before: Condition, after: Condition, change: Floats) -> float:
    """The kelvin by which T and the potential have left their tangents: all that one step of Newton's method misses."""
    straight = before.warming * change
    of_rise = after.rise - before.rise - straight
    of_potential = (after.potential - before.potential - before.conductivity * straight) / after.conductivity
    return float(np.maximum(np.abs(of_rise), np.abs(of_potential)).max())
