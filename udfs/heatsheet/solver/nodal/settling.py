"""The steady state."""

import contextlib
from collections.abc import Sequence

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, CellError, HeatError
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.nodal.system import State, System

_MOST_ITERATIONS = 150


def steady_state(system: System) -> State:
    laws = [each.boundary.law() for each in system.exposed]
    named, fixed = system.named_temperatures, system.fixed(laws)
    T = balanced(system, laws, fixed, max([*named, 10.0]) + 10)
    bends = [T for law in laws for T in law.bends]
    if bends:
        # A boiling curve can balance on more than one of its branches.
        for start in (min(named) + 0.1, max(bends) + 100):
            apart = np.abs(balanced(system, laws, fixed, start) - T)
            if apart.max() > 1e-3:
                name = system.name_of(int(apart.argmax()))
                raise HeatError(
                    tr("{name} has more than one steady state. A transient shows which is reached.", name=name),
                    CellError.NUM,
                )
    return State(T, laws, system.concerns(T, laws) + system.exclusions(T, laws))


def balanced(system: System, laws: Sequence[Law], fixed: Floats, start: float) -> Floats:
    """Newton's method, with each step shortened until the next would be smaller."""
    free = np.isnan(fixed)
    T = np.where(free, start, fixed)
    linear = not any(each.potential for each in system.links) and not any(law.emissivity or law.varying for law in laws)
    solve = None
    with contextlib.suppress(ArithmeticError):
        for _ in range(_MOST_ITERATIONS):
            gain, slope = system.gain(T, laws)
            solve = solve if solve and linear else system.factored(T, np.abs(slope), 1.0, free)
            change, kelvin = solve(gain * free), T - ABSOLUTE_ZERO
            if not np.isfinite(size := np.abs(change).max()):
                break
            if size <= 1e-12 * (np.ptp(T) + 0.1 * kelvin.max()) + 1e-13:
                return T + change
            share = 1.0
            if not linear:
                change = np.clip(change, -0.8 * kelvin, 2 * kelvin + 100)
                while (
                    share > 0.02
                    and size > 1e-6
                    and np.abs(solve(system.gain(T + share * change, laws)[0] * free)).max() > size
                ):
                    share /= 2
            T = T + share * change
    if system.is_drained and np.nanmin(T) < ABSOLUTE_ZERO + 1e-3:
        raise system.frozen(int(np.nanargmin(T))).error()
    for exclusion in system.exclusions(T, laws):
        raise exclusion.error()
    if not np.isfinite(system.gain(T, laws)[0][free]).all():
        raise TOO_EXTREME.error()
    worst = int(np.nan_to_num(np.abs(system.gain(T, laws)[0] * free), nan=np.inf).argmax())
    raise HeatError(tr("No temperature balances the heat at {name}.", name=system.name_of(worst)), CellError.NUM)
