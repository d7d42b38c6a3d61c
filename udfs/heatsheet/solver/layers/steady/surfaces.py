"""Steady faces whose h follows their temperature. Each is found first, and then counts as fixed."""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution, unrecorded
from heatsheet.solver.boundaries.checks import concerns, trial_temperatures, worded
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady import kirchhoff


class _Found(NamedTuple):
    T: tuple[float, float] = (math.nan, math.nan)
    refusal: str = ""
    caution: str = ""


def fixed(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> tuple[Array, Array]:
    """The plain laws that give the same steady state. Each row has a `plain` law, and a `whole` one if that varies."""
    rows = np.flatnonzero(inner["varies"] | outer["varies"])
    plain = inner["plain"].copy(), outer["plain"].copy()
    refusals, cautions = np.full((2, shape.size), "", dtype=object)
    solve = cache(partial(_solve, stack))
    for row in rows.tolist():
        laws = [each["whole"][row] for each in (inner, outer)]
        with unrecorded():
            found = solve(int(shape[row]), float(start[row]), *laws)
        refusals[row], cautions[row] = found.refusal, found.caution
        for side, law in enumerate(laws):
            if law.varying:
                plain[side][row] = Law(True, found.T[side])[:-1]
    require(refusals == "", "{reason}", reason=refusals)
    caution(cautions != "", "{reason}", reason=cautions)
    return plain


def _solve(stack: Stack, shape: int, start: float, *laws: Law) -> _Found:
    side = int(bool(laws[1].varying))
    own, other = laws[side], laws[1 - side]

    def opposite(T: Floats) -> tuple[Floats, Floats]:
        return kirchhoff.across(shape, stack, start, side, T, np.array([own.inflow(each)[0] for each in T.tolist()]))

    def mismatch(T: Floats) -> Floats:
        there, needed = opposite(T)
        return there - other.T if other.fixed else needed - [other.inflow(each)[0] for each in there.tolist()]

    grid = trial_temperatures(*laws)
    crossings = np.flatnonzero(np.diff(mismatch(grid) > 0))
    roots = [brentq(lambda T: mismatch(np.array([T]))[0], *grid[at : at + 2], xtol=1e-13) for at in crossings[:5]]
    if not roots:
        return _Found(refusal=tr("There is no steady state: no temperature of the surface balances the heat."))
    if len(roots) > 1:
        sentence = tr(
            "There is more than one steady state: the surface could be at {first} or {last} °C. LAYERS_TRANSIENT shows "
            "which is reached.",
            first=round(roots[0], 1),
            last=round(roots[-1], 1),
        )
        return _Found(refusal=sentence)
    there = float(opposite(np.array(roots))[0][0])
    return _checked((there, roots[0]) if side else (roots[0], there), laws)


def _checked(temperatures: tuple[float, float], laws: tuple[Law, ...]) -> _Found:
    return _Found(
        temperatures, *worded(each for T, law in zip(temperatures, laws, strict=True) for each in concerns(law, T))
    )
