"""One step of a nodal system in time."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.nodal.system import Solver, System

# The L-stable method in Hairer and Wanner, Solving Ordinary Differential Equations II, table IV.6.5.
ORDER = 4
_DIAGONAL = 1 / 4
_STAGES = [
    np.array([]),
    np.array([1 / 2]),
    np.array([17 / 50, -1 / 25]),
    np.array([371 / 1360, -137 / 2720, 15 / 544]),
    np.array([25 / 24, -49 / 48, 125 / 16, -85 / 12]),
]
_ERROR = np.r_[_STAGES[-1], _DIAGONAL] - [59 / 48, -17 / 96, 225 / 32, -85 / 12, 0]
_SHARES = [float(row.sum()) + _DIAGONAL for row in _STAGES]
"""Of the step, at which each stage is."""
_MOST_ITERATIONS = 14
_NEWTON_SHARE = 0.02
"""Of a step's allowed error, that Newton's method may leave."""
_SLOW_CONVERGENCE = 0.2
"""If an iteration leaves more than this share of the change before it, the Jacobian is out of date."""


class _Factors(NamedTuple):
    """A factored Jacobian, with the step and the free nodes that it was made for."""

    serves: tuple[float, bytes]
    solve: Solver


class Stepper:
    """Takes steps one after another, and keeps a factored Jacobian for as long as that serves."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._factors: _Factors | None = None

    def attempt(
        self, state: Floats, size: float, laws_at: Callable[[float], list[Law]], allowed: Callable[[Floats], float]
    ) -> tuple[float, Floats]:
        """The step's error in K, and the state after it. ArithmeticError if Newton's method fails.

        `laws_at` takes the time since the step began, and `allowed` gives its allowed error at the nodes' temperatures.
        """
        system = self._system
        start = system.stored(state)[0]
        rates = np.empty((len(_STAGES), state.size))
        own = _DIAGONAL * size
        for number, (weights, share) in enumerate(zip(_STAGES, _SHARES, strict=True)):
            laws = laws_at(share * size)
            fixed = system.fixed(laws)
            free = np.isnan(fixed)
            known = start + size * (weights @ rates[:number])
            state, solve = self._stage(np.where(free, state, fixed), known, own, laws, free, allowed)
            rates[number] = (system.stored(state)[0] - known) / own
        # Solving once more leaves out the stiff part of the estimate, which the method has already damped.
        return float(np.abs(solve(_ERROR @ rates * free / _DIAGONAL)).max()), state

    def _stage(
        self, state: Floats, known: Floats, own: float, laws: list[Law], free: Mask, allowed: Callable[[Floats], float]
    ) -> tuple[Floats, Solver]:
        """The state whose heat is `known` plus `own` seconds of its gain, by Newton's method from a guess."""
        system = self._system
        serves = own, free.tobytes()
        # They are given back only on success.
        factors, self._factors = self._factors, None
        before = math.inf
        for _ in range(_MOST_ITERATIONS):
            T, warming = system.temperature(state)
            heat, capacity = system.stored(state)
            gain, slope = system.gain(T, laws)
            if not factors or factors.serves != serves:
                factors = _Factors(serves, system.factored(T, capacity / own + slope * warming, warming, free))
            change = factors.solve((gain - (heat - known) / own) * free)
            state = state + change
            largest = float(np.abs(change).max())
            if not math.isfinite(largest):
                break
            if largest <= _NEWTON_SHARE * allowed(T):
                self._factors = factors
                return state, factors.solve
            if largest >= _SLOW_CONVERGENCE * before:
                factors = None
            before = largest
        raise ArithmeticError
