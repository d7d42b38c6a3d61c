"""The first time that a place reaches a temperature, from pairs of runs that are refined until they agree."""

import math

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.crossings import first_crossings
from heatsheet.solver.layers.stepping.refinement import Answers, unresolved
from heatsheet.solver.layers.stepping.sampling import compare_temperatures, exact_on_fixed_faces, reach
from heatsheet.solver.layers.stepping.solution import Solution, is_estimated, window_scale, windows

_NEVER = Concern("T_target is never reached at this x.", refuses=True)
_EARLIEST = 1e-33
"""Of the longest time constant. No window is searched before this."""
_PAST_MELTING = 0.1
_PAST_MELTING_IN_ESTIMATE = 10
"""Of the promised error: how far beyond its melting point a place counts as having changed phase. On the pilot's long
steps, T overshoots as it comes to rest there."""
_TIME_OVER_ACCURACY = 5
_CLOSEST_TIMES = 2e-4
"""Two runs' times must agree to so many times the accuracy of T, but need never agree more closely than this."""


def arrival(problem: Problem, target: Floats, x: Floats) -> Answers:
    answers = Answers(np.zeros(x.size))
    target = _past_melting(problem, target, x)
    on_inner = (x == problem.faces[0]) & problem.inner.ever_fixed
    on_fixed = on_inner | (np.isclose(x, problem.faces[-1], 1e-14, 0) & problem.outer.ever_fixed)
    low, high = problem.reachable
    is_beyond = np.where(on_fixed, (target < low) | (target > high), (target <= low) | (target >= high))
    is_sought = target != problem.initial_at(x, x)
    answers.refuse(is_sought, unresolved(problem))
    answers.refuse(is_sought & is_beyond, _NEVER)
    # The mesh must resolve the answer, which is known only afterwards. A row with no window has its answer already.
    window = (is_sought & ~is_beyond).astype(np.intp)
    numbers = range(1, 1 + round(math.log(_EARLIEST, window_scale(problem)[1])))
    with memory.lock:
        if problem.melts:
            _scout(problem, numbers, window, np.flatnonzero(window & ~on_fixed), target, x)
        for number in numbers:
            rows = np.flatnonzero(window == number)
            if rows.size:
                window[_refine(Solution(problem, number), answers, rows, target, x)] += 1
    return answers


def _past_melting(problem: Problem, target: Floats, x: Floats) -> Floats:
    """A place rests at a sharp melting point for a while. That target is met when the place has changed phase."""
    layers = np.clip(problem.faces.searchsorted(x * (1 - 1e-14)) - 1, 0, len(problem.stack) - 1)
    melting = np.array([each.T_melt if each.latent and not each.melt_range else math.nan for each in problem.stack])
    way = np.sign(target - problem.initial_at(x, x))
    way[way == 0] = -1 if problem.starts_molten else 1
    span = max(np.ptp(problem.given_range), 1.0)
    past = _PAST_MELTING_IN_ESTIMATE if is_estimated(problem) else _PAST_MELTING
    return np.where(target == melting[layers], target + way * past * problem.accuracy * span, target)


def _scout(problem: Problem, numbers: range, window: Ints, rows: Ints, target: Floats, x: Floats) -> None:
    """Moves these rows to the windows in which the pilots find them, since a front's pair of runs is dear."""
    for number in numbers:
        if not rows.size:
            return
        solution = Solution(problem, number)
        when, found = first_crossings(solution.pilot, target[rows], x[rows])
        window[rows[found & (when.elapsed <= solution.latest)]] = number
        rows = rows[found & (windows(problem, when) > number)]


def _refine(solution: Solution, answers: Answers, rows: Ints, target: Floats, x: Floats, frugal: bool = False) -> Ints:
    """Answers these rows. Gives back those that came too early for the window."""
    problem, timeline = solution.problem, solution.problem.timeline
    early = np.empty(0, dtype=np.intp)
    for rough, fine in solution.pairs(frugal):
        when, found = first_crossings(fine, target[rows], x[rows])
        answers.refuse(rows[~found], fine.failure or _NEVER)
        if solution.can_economise(fine) and not found.all():
            early = np.r_[early, _refine(solution, answers, rows[~found], target, x, frugal=True)]
        rows = rows[found]
        when = when[found]
        time = timeline.start(when.segment) + when.elapsed
        answers.values[rows] = time
        is_exact = ~np.isnan(exact_on_fixed_faces(fine, np.full(rows.size, np.nan), when, x[rows]))
        is_early = timeline.jumps(when.segment) & (when.elapsed < solution.earliest) & ~is_exact
        early = np.r_[early, rows[is_early]]
        other, also_found = first_crossings(rough, target[rows], x[rows])
        gap = np.abs(timeline.start(other.segment) + other.elapsed - time)
        trusted = also_found & ~is_early & (gap <= max(_TIME_OVER_ACCURACY * problem.accuracy, _CLOSEST_TIMES) * time)
        # Beside a melting front T leaps, so there only the times are compared.
        if not problem.melts:
            at = np.flatnonzero(trusted)
            at = at[reach(rough, when[at])]
            trusted[at] = compare_temperatures(rough, fine, when[at], x[rows[at]])[1]
        trusted |= is_exact
        answers.accept(fine, rows[trusted], when[trusted])
        rows = rows[~trusted & ~is_early]
        if not rows.size:
            break
    return early
