"""The steady state."""

import contextlib
from collections.abc import Iterable, Sequence

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, Concern, num_error, value_error
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.nodal.system import State, System

_MOST_ITERATIONS = 150
_MOST_APART = 1e-3
"""Kelvin. Solutions that differ by more are two steady states."""
_COLDEST_START = 10.0
_WARMER_START = 10.0
_COLD_BRANCH_START = 0.1
_HOT_BRANCH_START = 100.0
"""Newton's method starts a little above every known temperature, since radiation converges from above. Where a
boundary bends, it starts again so many kelvin above the coldest temperature, and above the last bend."""
_CONVERGED = 1e-12
"""The share of the temperatures within which a step is lost in rounding."""
_MOST_FALL = 0.8
_MOST_RISE = 2.0
_ALWAYS_RISE = 100.0
"""A step moves a node by at most these shares of its absolute temperature, and so many kelvin more upward."""
_SHORTEST_SHARE = 0.02
_TRUSTED_STEP = 1e-6
"""A step is cut no further than that share, and not at all if it is under so many kelvin."""
_FROZEN_WITHIN = 1e-3
"""Kelvin above absolute zero."""


def steady_state(system: System) -> State:
    laws = [each.boundary.law() for each in system.exposed]
    named = system.named_temperatures
    fixed = system.fixed(laws)
    T = balanced(system, laws, fixed, start_above(named))
    bends = [T for law in laws for T in law.bends]
    # A boiling curve can balance on more than one of its branches.
    for start in (min(named) + _COLD_BRANCH_START, max(bends) + _HOT_BRANCH_START) if bends else ():
        apart = np.abs(balanced(system, laws, fixed, start) - T)
        if apart.max() > _MOST_APART:
            name = system.name_of(int(apart.argmax()))
            raise num_error("{name} has more than one steady state. A transient shows which is reached.", name=name)
    return State(T, laws, system.concerns(T, laws) + system.exclusions(T, laws))


def require_unscheduled(boundary: Boundary, name: str) -> None:
    if boundary.scheduled:
        raise value_error("The boundary of {name} is a schedule, which has no steady state. Give a time.", name=name)


def start_above(temperatures: Iterable[float]) -> float:
    return max([*temperatures, _COLDEST_START]) + _WARMER_START


def balanced(system: System, laws: Sequence[Law], fixed: Floats, start: float) -> Floats:
    """Newton's method, with each step shortened until the next would be smaller."""
    free = np.isnan(fixed)
    T = np.where(free, start, fixed)
    linear = not any(each.potential for each in system.links) and not any(law.emissivity or law.varying for law in laws)
    # On the falling branch of a boiling curve every step makes the next one larger, so the method crawls. It then
    # gets as many iterations again, in which a step is shortened only if the next would come back.
    rounds = 2 if any(law.bends for law in laws) else 1
    solve = None
    with contextlib.suppress(ArithmeticError):
        for count in range(rounds * _MOST_ITERATIONS):
            gain, slope = system.gain(T, laws)
            if not (solve and linear):
                solve = system.factored(T, np.abs(slope), 1.0, free)
            change = solve(gain * free)
            size = np.abs(change).max()
            kelvin = T - ABSOLUTE_ZERO
            if not np.isfinite(size):
                break
            if size <= _CONVERGED * (np.ptp(T) + (kelvin.max() + 1) / 10):
                return T + change
            share = 1.0
            if not linear:
                change = np.clip(change, -_MOST_FALL * kelvin, _MOST_RISE * kelvin + _ALWAYS_RISE)
                while share > _SHORTEST_SHARE and size > _TRUSTED_STEP:
                    following = solve(system.gain(T + share * change, laws)[0] * free)
                    if not np.abs(following).max() > size or (count >= _MOST_ITERATIONS and following @ change > 0):
                        break
                    share /= 2
            T = T + share * change
    raise _why_unbalanced(system, laws, T, free).error()


def _why_unbalanced(system: System, laws: Sequence[Law], T: Floats, free: Mask) -> Concern:
    if system.is_drained and np.nanmin(T) < ABSOLUTE_ZERO + _FROZEN_WITHIN:
        return system.frozen(int(np.nanargmin(T)))
    for exclusion in system.exclusions(T, laws):
        return exclusion
    imbalance = np.where(free, np.abs(system.gain(T, laws)[0]), 0.0)
    if not np.isfinite(imbalance).all():
        return TOO_EXTREME
    name = system.name_of(int(imbalance.argmax()))
    return Concern("No temperature balances the heat at {name}.", {"name": name}, refuses=True)
