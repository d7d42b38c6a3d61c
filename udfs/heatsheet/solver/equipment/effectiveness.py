"""Effectiveness against NTU for each arrangement, and back. An inverse is not finite where it cannot be reached.

The odds are ε/(1 − ε). In them counterflow has no special case at Cr = 1, and shells in series simply add the
NTU that counterflow would need for each.
"""

import math

import numpy as np

from heatsheet.catalog import working
from heatsheet.catalog.arrays import Floats, Ints, any_nonzero, groups, unrepeated
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.rootfinding import increasing_root
from heatsheet.solver.stable import expm1_ratio, log1p_ratio

COUNTER, PARALLEL, SHELL, CROSS, MIN_MIXED, MAX_MIXED = range(6)
MOST_CROSS_NTU = 1e6
_JUST_ABOVE_ONE = math.nextafter(1, 2)
"""Taking Cr from this leaves no special case at Cr = 1."""


def effectiveness(arrangement: int, NTU: Floats, Cr: Floats, shells: Floats) -> Floats:
    if arrangement == PARALLEL:
        fall = -1 - Cr
        return in_textbook_form(np.expm1(NTU * fall) / fall, lambda: -np.expm1(-NTU * (1 + Cr)) / (1 + Cr))
    if arrangement == CROSS:
        step(N_("Method"), N_("exact integral"), "", N_("Cross flow with neither stream mixed has no closed form"))
        return _unmixed(np.asarray(NTU), np.asarray(Cr))
    if arrangement == MIN_MIXED:
        return -np.expm1(-NTU * expm1_ratio(-Cr * NTU))
    if arrangement == MAX_MIXED:
        alone = -np.expm1(-NTU)
        return alone * expm1_ratio(-Cr * alone)
    if arrangement == SHELL:
        root = np.sqrt(1 + Cr * Cr)
        if not several(shells):
            t = np.tanh(NTU * root / 2)
            return 2 * t / ((1 + Cr) * t + root)
        odds = 2 / (_shell_floor(Cr, root) + 2 * root / np.expm1(np.minimum(NTU / shells * root, 600)))
        NTU = shells * counter_ntu(odds, Cr)
    reach = NTU * expm1_ratio(NTU * (Cr - 1))
    share = reach / (1 + Cr * reach)
    return in_textbook_form(share, lambda: -np.expm1(-NTU * (1 - Cr)) / (1 - Cr * np.exp(-NTU * (1 - Cr))))


def ntu(arrangement: int, share: Floats, odds: Floats, Cr: Floats, shells: Floats) -> Floats:
    if arrangement == COUNTER:
        return counter_ntu(odds, Cr)
    if arrangement == PARALLEL:
        both = 1 + Cr
        return np.log1p(odds * both / (1 - odds * Cr)) / both
    if arrangement == CROSS:
        return working.root("NTU", _unmixed_ntu(np.asarray(odds), np.asarray(Cr)))
    if arrangement == MIN_MIXED:
        alone = np.log1p(odds)
        return alone * log1p_ratio(-Cr * alone)
    if arrangement == MAX_MIXED:
        return -np.log1p(-(share * log1p_ratio(-Cr * share)))
    if several(shells):
        each = counter_ntu(odds, Cr) / shells
        odds = each * expm1_ratio(each * (1 - Cr))
    root = np.sqrt(1 + Cr * Cr)
    return shells * np.log1p(2 * root / np.maximum(2 / odds - _shell_floor(Cr, root), 0)) / root


def several(shells: Floats) -> bool:
    return any_nonzero(unrepeated(shells) > 1)


def counter_ntu(odds: Floats, Cr: Floats) -> Floats:
    return in_textbook_form(odds * log1p_ratio(odds * (1 - Cr)), lambda: np.log1p(odds * (1 - Cr)) / (1 - Cr))


def correction_factor(odds: Floats, Cr: Floats, NTU: Floats) -> Floats:
    """F: the NTU that counterflow would need for these odds, over the arrangement's own."""
    gap = _JUST_ABOVE_ONE - Cr
    # In place, since a long column spends as much on new arrays as on their arithmetic.
    needed = odds * gap
    np.log1p(needed, out=needed)
    gap *= NTU
    needed /= gap
    return needed


def shells_needed(odds: Floats, Cr: Floats) -> Floats:
    return np.floor(counter_ntu(odds, Cr) / counter_ntu(2 / _shell_floor(Cr, np.hypot(1, Cr)), Cr)) + 1


def _shell_floor(Cr: Floats, root: Floats) -> Floats:
    """2/odds of an endless shell."""
    return Cr + Cr * Cr / (1 + root)


def _unmixed(NTU: Floats, Cr: Floats) -> Floats:
    """ε = (2/π)∫ sin²θ (1 − e^(−NTU·D))/D dθ over 0 to π, where D = 1 + Cr − 2√Cr cos θ.

    The integrand is positive, periodic and entire, so the midpoint rule is exact to rounding.
    """
    root, total = np.sqrt(Cr), np.zeros(NTU.size)
    for level, rows in groups(np.ceil(2 * np.log2(8 + 6.4 * np.sqrt(NTU * root)))):
        count = math.ceil(2 ** (level / 2))
        angles = (np.arange(count) + 0.5) * np.pi / count
        floor, swing, units = (1 - root[rows, None]) ** 2, 4 * root[rows, None], NTU[rows, None]
        for some in np.array_split(angles, min(count, 1 + rows.size * count // 65_536)):
            D = floor + swing * np.sin(some / 2) ** 2
            total[rows] -= (np.expm1(-units * D) / D) @ (np.sin(some) ** 2 * 2 / count)
    return np.minimum(total, 1.0)


def _unmixed_ntu(odds: Floats, Cr: Floats) -> Floats:
    least = np.log(counter_ntu(np.maximum(odds, 1e-8), Cr))

    def mismatch(log_ntu: Floats, rows: Ints) -> Floats:
        share = _unmixed(np.exp(log_ntu), Cr[rows])
        return np.log(counter_ntu(share / np.maximum(1 - share, 1e-17), Cr[rows])) - least[rows]

    found = np.exp(increasing_root(mismatch, least, -40.0, math.log(MOST_CROSS_NTU), noise=4e-16))
    return np.where((odds < 1e-8) | (Cr == 0), counter_ntu(odds, Cr), found)
