"""Settles circular references, in a workbook that has iteration switched on."""

import math
from collections.abc import Callable, Sequence
from typing import Any

ROUND = 101
"""Iterations between two looks. A prime, so that values which go round in a loop do not look settled."""
_ROUNDING = 1e-9
_MOST_ITERATIONS, _MOST_EVALUATIONS = 32_767, 10_000_000


def unsettled(advance: Callable[[], Sequence[Any]], allowed: float) -> list[int]:
    """The positions of the values that still move after as many rounds as the work allows.

    Excel stops at the first small step, however far off the answer is. This goes on to full precision, or
    else until all the steps still to come add up to less than `allowed`.
    """
    before, last_step = advance(), math.nan
    rounds = max(2, min(_MOST_ITERATIONS, _MOST_EVALUATIONS // len(before)) // ROUND)
    for _ in range(rounds):
        now = advance()
        steps = list(map(_step, before, now))
        if not any(steps):
            return []
        before, shrinking, last_step = now, max(steps) / last_step, max(steps)
        largest = max((abs(each) for each in now if isinstance(each, float)), default=0.0)
        # A residual that has reached 0 flickers with the rounding of the larger numbers that it is made of.
        if shrinking >= 1 and last_step <= min(allowed, _ROUNDING * largest):
            return []
        if shrinking >= 1 and last_step > allowed * ROUND:
            break
    near = shrinking < 1 and last_step * shrinking / (1 - shrinking) <= allowed
    return [] if near else [at for at, step in enumerate(steps) if step]


def _step(old: Any, new: Any) -> float:
    if isinstance(old, float) and isinstance(new, float):
        return 0.0 if math.isclose(old, new, rel_tol=1e-13, abs_tol=1e-300) else abs(new - old)
    return 0.0 if old == new else math.inf
