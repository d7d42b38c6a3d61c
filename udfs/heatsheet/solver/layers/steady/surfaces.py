"""Steady faces whose h follows their temperature. Each is found first, and then counts as a plain film."""

import math
from collections.abc import Sequence
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, Concern, HeatError
from heatsheet.catalog.working import report, unrecorded
from heatsheet.solver.boundaries.checks import balances_among, trial_temperatures
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady import kirchhoff

_ROUNDING = 1e-13
"""As a share of itself, how well a face's temperature is found."""
_MOST_DOUBT = 1e-7
"""The share by which that may move the other face's."""


class _Found(NamedTuple):
    T: tuple[float, float] = (math.nan, math.nan)
    concerns: Sequence[Concern] = ()


def fixed(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> tuple[Array, Array]:
    """The plain laws that give the same steady state. Each row has a `plain` law, and a `whole` one if that varies."""
    rows = np.flatnonzero(inner["varies"] | outer["varies"])
    plain = inner["plain"].copy(), outer["plain"].copy()
    cases = []
    solve = cache(partial(_solve, stack))
    for row in rows.tolist():
        laws = [each["whole"][row] for each in (inner, outer)]
        with unrecorded():
            found = solve(int(shape[row]), float(start[row]), *laws)
        cases.append((row, found.concerns))
        for side, law in enumerate(laws):
            if law.varying and not any(each.refuses for each in found.concerns):
                plain[side][row] = _tangent(law, found.T[side])[:-1]
    report(shape.size, cases)
    return plain


def _tangent(law: Law, T: float) -> Law:
    """A film that passes the same heat at T. Fixed temperatures would leave that of a thin layer to their rounding."""
    flux, slope = law.inflow(T)
    return Law(flux=flux, h=abs(slope), T_inf=T) if 0 < abs(slope) < math.inf else Law(True, T)


def _solve(stack: Stack, shape: int, start: float, *laws: Law) -> _Found:
    side = int(bool(laws[1].varying))
    try:
        roots = _balances(stack, shape, start, laws, side)
        if len(roots) != 1:
            raise HeatError(_why_not_one(roots))
        beside = roots[0] + np.array([0, -1, 1]) * _ROUNDING * (1 + abs(roots[0]))
        there, *others = _opposite(stack, shape, start, laws[side], side, beside)[0].tolist()
        if laws[1 - side].varying and not abs(others[1] - others[0]) <= _MOST_DOUBT * (1 + abs(there)):
            # Under so strong a film, the face's temperature does not tell its flux. The other is found on its own.
            there, *others = _balances(stack, shape, start, laws, 1 - side) or [math.nan]
            if others or math.isnan(there):
                raise ArithmeticError
    except HeatError as refusal:
        return _Found(concerns=[Concern.of(refusal)])
    except ArithmeticError:
        return _Found(concerns=[TOO_EXTREME])
    return _checked((there, roots[0]) if side else (roots[0], there), laws)


def _opposite(stack: Stack, shape: int, start: float, own: Law, side: int, T: Floats) -> tuple[Floats, Floats]:
    return kirchhoff.across(shape, stack, start, side, T, np.array([own.inflow(each)[0] for each in T.tolist()]))


def _balances(stack: Stack, shape: int, start: float, laws: tuple[Law, ...], side: int) -> list[float]:
    """The temperatures that this side could have."""
    own, other = laws[side], laws[1 - side]

    def mismatch(T: Floats) -> Floats:
        there, needed = _opposite(stack, shape, start, own, side, T)
        return there - other.T if other.fixed else needed - [other.inflow(each)[0] for each in there.tolist()]

    grid = trial_temperatures(*laws)
    values = mismatch(grid)
    roots = balances_among(grid, values, values > 0, lambda T: mismatch(np.array([T]))[0])
    # With no root, a face that cannot shed its heat at the hottest trial would pass them all.
    for each in own.exclusions(roots[0] if roots else grid[values < 0].max(initial=ABSOLUTE_ZERO)):
        raise each.error()
    return roots


def _why_not_one(roots: list[float]) -> str:
    if not roots:
        return tr("There is no steady state: no temperature of the surface balances the heat.")
    return tr(
        "There is more than one steady state: the surface could be at {first} or {last} °C. LAYERS_TRANSIENT shows "
        "which is reached.",
        first=round(roots[0], 1),
        last=round(roots[-1], 1),
    )


def _checked(temperatures: tuple[float, float], laws: tuple[Law, ...]) -> _Found:
    return _Found(temperatures, [each for T, law in zip(temperatures, laws, strict=True) for each in law.concerns(T)])
