"""Steady faces whose h follows their temperature. Each is found first, and then counts as fixed."""

import math
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution
from heatsheet.solver.boundaries import air
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady import kirchhoff
from heatsheet.solver.properties.limits import limits

_WIDE = [ABSOLUTE_ZERO, -100.0, 0.0, 30.0, 60.0, 120.0, 250.0, 500.0, 1e3, 2e3, 1e4, 1e6]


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
        laws = [each["whole"][row]() for each in (inner, outer)]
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

    knots = [T for law in laws for term in law.varying if term.kind == "curve" for T in (*term.detail.T, *term.numbers)]
    grid = np.unique([*_WIDE, *knots])
    if knots:
        # A boiling curve can meet the conduction line more than once.
        grid = np.interp(np.arange(0, grid.size - 0.99, 1 / 32), np.arange(grid.size), grid)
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
    cautions = []
    for T, law in zip(temperatures, laws, strict=True):
        for term in law.varying:
            if term.kind == "curve":
                cautions += [limit.sentence() for limit in limits("h", term.detail) if not limit.low <= T <= limit.high]
            elif passed := air.beyond(T, term.numbers, term.detail[0]):
                cautions.append(air.sentence(*passed, True))
                if not term.detail[1] and (passed := air.beyond(T, term.numbers, term.detail[0], far=True)):
                    return _Found(refusal=air.sentence(*passed, False))
    return _Found(temperatures, caution=" ".join(cautions))
