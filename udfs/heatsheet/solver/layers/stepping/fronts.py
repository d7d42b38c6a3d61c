"""Where fronts go: the places at which a layer melts, or passes a peak of cp.

A first, coarse run, the pilot, shows which elements they cross, so that only those need to be cut finely.
"""

import math

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import front_temperatures
from heatsheet.solver.layers.stepping.run import Run

_FEW_SEGMENTS = 3
"""Each window and each level runs the whole schedule again, so a longer one is not worth more of them."""
_NEAR = 0.005
"""Of the span. An element that comes this near to a front's temperatures may hold the front on a finer mesh."""
_MOST_STEPS = 500
_UNSEEN_DROP = 0.02
"""A schedule that takes more steps than that may yet send a front anywhere, with about this drop."""


def is_brief(problem: Problem) -> bool:
    return len(problem.timeline.segments) <= _FEW_SEGMENTS and not problem.timeline.period


def followed_peaks(problem: Problem) -> list[tuple[float, float]]:
    """The temperatures of the peaks of cp that are followed as fronts, in a body that does not melt."""
    low, high = problem.reachable
    peaks = filter(None, map(front_temperatures, problem.stack if is_brief(problem) else ()))
    return [(coldest, hottest) for coldest, hottest in peaks if low <= hottest and coldest <= high]


def front_drops(pilot: Run, earliest: float, latest: float) -> tuple[Floats, float]:
    """The greatest drop of T across each element while it holds a front, as a share of the span; and that span.

    The times that count are from `earliest` after a jump, until `latest` into the last segment.
    """
    mesh, timeline = pilot.mesh, pilot.timeline
    fronts = [front_temperatures(layer) or (math.inf, math.inf) for layer in pilot.problem.stack]
    coldest, hottest = np.array(fronts)[mesh.layer].T - mesh.reference
    drops = np.zeros(mesh.layer.size)
    span = math.inf
    before = mesh.rise(mesh.initial)[mesh.nodes]
    for count, (segment, step) in enumerate(pilot.walk()):
        after = mesh.rise(step.trial.last)[mesh.nodes]
        span = step.span + 1e-9
        passed = np.hstack([before, after])
        holds_front = (passed.max(axis=1) >= coldest - _NEAR * span) & (passed.min(axis=1) <= hottest + _NEAR * span)
        # The front's own element has only part of the steeper side's drop, so its neighbours' count too.
        across = np.r_[0.0, np.abs(after[:, 1] - after[:, 0]), 0.0]
        drop = np.max([across[:-2], across[1:-1], across[2:]], axis=0) / span
        maturity = min(1.0, step.end / earliest) if timeline.jumps(segment) else 1.0
        drops = np.maximum(drops, holds_front * drop * maturity)
        before = after
        if not timeline.period and segment == timeline.settles - 1 and step.end > latest:
            return drops, span
        if count == _MOST_STEPS:
            return np.maximum(drops, _UNSEEN_DROP * np.isfinite(coldest)), span
    if pilot.failure is TOO_MUCH_WORK:
        # A mesh that was cut from half a survey would make the answer depend on the effort.
        raise TOO_MUCH_WORK.error()
    return drops, span
