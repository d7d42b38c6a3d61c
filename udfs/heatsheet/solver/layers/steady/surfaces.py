"""Steady faces whose h follows their temperature. Each is found first, and then counts as a plain film."""

import math
from functools import cache

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import TOO_EXTREME, Concern, HeatError
from heatsheet.catalog.working import report, unrecorded
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady.kirchhoff import plain
from heatsheet.solver.layers.steady.wall import INNER, OUTER, Wall

_ROUNDING = 1e-13
"""As a share of itself, how well a face's temperature is found."""
_MOST_SHIFT = 1e-7
"""The share by which that may move the other face's."""
_SEVERAL = N_(
    "There is more than one steady state: the surface could be at {first} or {last} °C. LAYERS_TRANSIENT shows "
    "which is reached."
)


def plain_laws(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> tuple[Array, Array]:
    """The plain laws that give the same steady state. Each row has a `plain` law, and a `whole` one if it `varies`."""

    @cache
    def settled(shape: int, start: float, *laws: Law) -> tuple[list[Law], list[Concern]]:
        try:
            with unrecorded():
                faces = list(zip(laws, _temperatures(Wall.of(shape, stack, start), laws), strict=True))
        except HeatError as refusal:
            return [], [Concern.of(refusal)]
        except ArithmeticError:
            return [], [TOO_EXTREME]
        return [_tangent(law, T) for law, T in faces], [each for law, T in faces for each in law.concerns(T)]

    sides = inner["plain"].copy(), outer["plain"].copy()
    cases = []
    for row in np.flatnonzero(inner["varies"] | outer["varies"]).tolist():
        tangents, concerns = settled(int(shape[row]), float(start[row]), inner["whole"][row], outer["whole"][row])
        cases.append((row, concerns))
        for side, law in enumerate(tangents):
            sides[side][row] = plain(law)
    report(shape.size, cases)
    return sides


def _tangent(law: Law, T: float) -> Law:
    """A film that passes the same heat at T. Fixed temperatures would leave that of a thin layer to their rounding."""
    if not law.varying:
        return law
    with unrecorded():
        h = abs(law.inflow(T)[1])
    return Law(flux=law.flux_at(T), h=h, T_inf=T) if 0 < h < math.inf else Law(fixed=True, T=T)


def _temperatures(wall: Wall, laws: tuple[Law, ...]) -> tuple[float, float]:
    """Of the inner and the outer face. One that varies is searched for, and conduction gives the other."""

    def search(side: int) -> float:
        return wall.balanced_side(side, laws[side], laws[1 - side], _SEVERAL)

    def opposite(T: float) -> float:
        return float(wall.across(side, T, laws[side].flux_at(T))[0])

    side = OUTER if laws[OUTER].varying else INNER
    here = search(side)
    there = opposite(here)
    if laws[1 - side].varying:
        rounding = _ROUNDING * (1 + abs(here))
        if not abs(opposite(here + rounding) - opposite(here - rounding)) <= _MOST_SHIFT * (1 + abs(there)):
            # Under so strong a film, the face's temperature does not tell its flux.
            there = search(1 - side)
    return (here, there) if side == INNER else (there, here)
