"""The temperature at which a surface is in balance, whatever lies behind it: nothing, layers, or a pipe's stream."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from heatsheet.catalog.arrays import Floats, Numbers
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.rootfinding import root_between

NO_BALANCE = Concern("There is no steady state: no temperature of the surface balances the heat.", refuses=True)
SEVERAL_BALANCES = N_("There is more than one balance: the surface could be at {first} or {last} °C.")

_TRIALS = [ABSOLUTE_ZERO, -100.0, 0.0, 30.0, 60.0, 120.0, 250.0, 500.0, 1e3, 2e3, 1e4, 1e6]
_FAR_TRIALS = [1e9, 1e15]
"""°C, between which a balance is looked for."""
_PARTS = 32
"""A boiling curve can meet a line more than once, so with one each gap between the nearer trials is cut in so many."""
_MOST_BALANCES = 5
"""Two are enough to refuse; the rest only tell how far apart they lie."""


def balanced_temperature(
    law: Law, gain: Callable[[Numbers], Numbers], several: str, bends: Sequence[float] = ()
) -> float:
    """The one root of `gain(T)`, which is positive while the surface under `law` would warm.

    `several` is the sentence for more roots than one, and `bends` are those of any other boundary that `gain` involves.
    It raises HeatError, or ArithmeticError if overflow hides where a root may be.
    """
    trials = _trials([*law.bends, *bends])
    gains = gain(trials)
    scanned = {T: each for T, each in zip(trials.tolist(), gains.tolist(), strict=True) if not math.isnan(each)}
    brackets = [(a, b) for a, b in pairwise(scanned) if (scanned[a] >= 0) != (scanned[b] >= 0)]
    if not brackets and not np.isfinite(gains).all():
        raise ArithmeticError

    def residual(T: float) -> float:
        # A float may be rounded otherwise than an array was, and lose the change of sign.
        return scanned[T] if T in scanned else gain(T)

    roots = [root_between(residual, *bracket, 1e-13) for bracket in brackets[:_MOST_BALANCES]]
    # With no root, a surface that gains heat at every trial would pass them all.
    for exclusion in law.exclusions(roots[0] if roots else trials[gains >= 0].max(initial=ABSOLUTE_ZERO)):
        raise exclusion.error()
    if not roots:
        raise NO_BALANCE.error()
    if len(roots) > 1:
        raise Concern(several, {"first": round(roots[0], 1), "last": round(roots[-1], 1)}).error()
    return roots[0]


def _trials(bends: list[float]) -> Floats:
    trials = np.unique([*_TRIALS, *bends])
    if bends:
        places = np.arange((trials.size - 1) * _PARTS + 1) / _PARTS
        trials = np.interp(places, np.arange(trials.size), trials)
    return np.union1d(trials, _FAR_TRIALS)
