"""The first time that a place reaches a temperature."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Ints, Mask, groups
from heatsheet.catalog.language import tr
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping import refinement
from heatsheet.solver.layers.stepping.refinement import Answers
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import compare, temperatures
from heatsheet.solver.rootfinding import increasing_root

_SHARES = np.array([1e-9, 0.03, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0])
"""Where in each step the place is looked at."""
_LATEST = 1e18
"""Longer than the age of the universe, in seconds."""
_Span = tuple[int, float, float]
"""A step's segment, beginning and end."""


def arrival(problem: Problem, target: Floats, x: Floats) -> Answers:
    answers = Answers.start(np.zeros(x.size))
    target = _past_melting(problem, target, x)
    rows = np.flatnonzero(target != problem.initial_at(x, x))
    low, high = problem.reachable
    on_fixed = ((x == problem.faces[0]) & problem.inner.ever_fixed) | (
        np.isclose(x, problem.faces[-1], 1e-14, 0) & problem.outer.ever_fixed
    )
    beyond = np.where(on_fixed, (target < low) | (target > high), (target <= low) | (target >= high))[rows]
    answers.reasons[rows[beyond]], rows = _never(), rows[~beyond]
    with memory.lock:
        # The mesh must resolve the answer, which is known only afterwards.
        for band in range(1, 12):
            if rows.size:
                answers.reasons[rows] = refinement.unsettled(problem)
                rows = _refine(refinement.cached(problem, band), answers, rows, target, x, on_fixed)
    return answers


def _past_melting(problem: Problem, target: Floats, x: Floats) -> Floats:
    """A place rests at a sharp melting point for a while. That target is met when the place has changed phase."""
    layers = np.clip(problem.faces.searchsorted(x * (1 - 1e-14)) - 1, 0, len(problem.stack) - 1)
    melting = np.array([each.T_melt if each.latent and not each.melt_range else math.nan for each in problem.stack])
    way = np.sign(target - problem.initial_at(x, x))
    way[way == 0] = -1 if problem.starts_molten else 1
    span = max(np.ptp(problem.given_range), 1.0)
    return np.where(target == melting[layers], target + way * 0.1 * problem.accuracy * span, target)


def _never() -> str:
    return tr("T_target is never reached at this x.")


def _refine(
    solution: refinement.Solution, answers: Answers, rows: Ints, target: Floats, x: Floats, on_fixed: Mask
) -> Ints:
    """Answer these rows. Gives back those that came too early for the mesh."""
    problem, early = solution.problem, np.empty(0, dtype=np.intp)
    timeline = problem.timeline
    for rough, fine in solution.pairs():
        segment, elapsed, found = _first_crossings(fine, target[rows], x[rows])
        answers.reasons[rows[~found]] = fine.failure.sentence() if fine.failure else _never()
        rows, segment, elapsed = rows[found], segment[found], elapsed[found]
        answers.values[rows] = timeline.start(segment) + elapsed
        given = np.array(
            [
                on_fixed[row] and timeline[n].faces[int(x[row] > problem.faces[0])].opening.fixed
                for row, n in zip(rows, segment, strict=True)
            ],
            dtype=bool,
        )
        soon = timeline.jumps(segment) & (elapsed < solution.resolved) & ~given
        early = np.r_[early, rows[soon]]
        other_segment, other_elapsed, also = _first_crossings(rough, target[rows], x[rows])
        gap = np.abs(timeline.start(other_segment) + other_elapsed - answers.values[rows])
        settled = also & (gap <= max(5 * problem.accuracy, 2e-4) * answers.values[rows])
        if not problem.melts and settled.any():
            # Beside a melting front T leaps, so there only the times are compared.
            at = np.flatnonzero(settled)
            rough.advance(int(segment[at].max()), float(elapsed[at][segment[at] == segment[at].max()].max()))
            at = at[rough.reaches(segment[at], elapsed[at])]
            settled[at] = compare(rough, fine, segment[at], elapsed[at], x[rows[at]])[1]
        settled = (settled & ~soon) | given
        answers.accept(fine, rows[settled], segment[settled], elapsed[settled])
        if not (rows := rows[~settled & ~soon]).size:
            break
    return early


def _first_crossings(run: Run[Any], target: Floats, x: Floats) -> tuple[Ints, Floats, Mask]:
    segment, elapsed, found = np.zeros(x.size, dtype=np.intp), np.zeros(x.size), np.zeros(x.size, dtype=bool)
    side = np.sign(target - run.problem.initial_at(x, x))
    before = np.zeros(x.size)

    def is_passed(numbers: Ints, times: Floats) -> bool:
        """Whether a target that is still sought is met at any of these times."""
        for place, rows in groups(np.where(found, -1.0, x)):
            if place >= 0:
                T = temperatures(run, numbers, times, np.full(times.size, place))
                if np.where(side[rows] > 0, T.max() >= target[rows], T.min() <= target[rows]).any():
                    return True
        return False

    for numbers, times in _looks(run, is_passed):
        for place, rows in groups(np.where(found, -1.0, x)):
            if place < 0:
                continue
            T = temperatures(run, numbers, times, np.full(times.size, place))
            hotter, colder = (
                np.maximum.accumulate(T).searchsorted(target[rows]),
                np.maximum.accumulate(-T).searchsorted(-target[rows]),
            )
            first = np.where(side[rows] > 0, hotter, colder)
            rows, first = rows[first < T.size], first[first < T.size]
            found[rows], segment[rows], elapsed[rows] = True, numbers[first], times[first]
            before[rows] = np.where(first % _SHARES.size, times[first - 1], times[first])
        if found.all():
            break
    rows = np.flatnonzero(found & (elapsed > before))
    start, width = before[rows], (elapsed - before)[rows]

    def overshoot(share: Floats, among: Ints) -> Floats:
        at = rows[among]
        return side[at] * (temperatures(run, segment[at], start[among] + share * width[among], x[at]) - target[at])

    share = increasing_root(overshoot, np.full(rows.size, 0.5), 0.0, 1.0, tolerance=1e-8)
    elapsed[rows] = start + np.where(np.isnan(share), 1.0, share) * width
    opened = (
        found
        & (elapsed == before)
        & (
            elapsed
            <= [_SHARES[0] * run.steps(int(n))[0].end if hit else 0 for n, hit in zip(segment, found, strict=True)]
        )
    )
    return segment, np.where(opened, 0.0, elapsed), found


def _looks(run: Run[Any], is_passed: Callable[[Ints, Floats], bool]) -> Iterator[tuple[Ints, Floats]]:
    """Times all through a run, some steps at a time, for as long as anything changes, but for the skipped cycles in
    which no target is passed."""
    number = index = checked = 0
    while True:
        spans: list[_Span] = []
        while len(spans) < 16:
            if number >= checked and run.after_skip(number) > number:
                number = _first_to_pass(run, number, is_passed)
                checked = number + run.timeline.repeating
            elif number < len(run.segments) and index < len(run.steps(number)):
                step, index = run.segments[number][index], index + 1
                end = min(step.end, run.elapsed) if number == len(run.segments) - 1 else step.end
                spans += [(number, step.begin, end)] if end > step.begin else []
            elif number < len(run.segments) - 1:
                number, index = number + 1, 0
            elif run.finished or run.failure or run.elapsed > _LATEST:
                break
            else:
                run.step()
        if not spans:
            return
        yield _times_in(spans)


def _first_to_pass(run: Run[Any], first: int, is_passed: Callable[[Ints, Floats], bool]) -> int:
    """The first segment of the earliest skipped cycle that passes a target, or else of the cycle after them all."""

    def passes(start: int) -> bool:
        cycle = _cycle(run, start)
        return not cycle or is_passed(*_times_in(cycle))

    after = run.after_skip(first)
    if not passes(after):
        return after
    # They drift one way, so once one has passed, so have the rest.
    starts = range(first, after, run.timeline.repeating)
    return first + run.timeline.repeating * bisect_left(starts, True, key=passes)


def _cycle(run: Run[Any], first: int) -> list[_Span]:
    """The steps of the cycle that begins at this segment; none if the run fails in it."""
    numbers = range(first, first + run.timeline.repeating)
    end = numbers[-1], run.timeline[numbers[-1]].length
    run.advance(*end)
    return [(n, each.begin, each.end) for n in numbers for each in run.steps(n)] if run.reaches(*end) else []


def _times_in(spans: list[_Span]) -> tuple[Ints, Floats]:
    numbers, begins, ends = np.array(spans).T
    times = begins[:, None] + np.outer(ends - begins, _SHARES)
    return np.repeat(numbers.astype(np.intp), _SHARES.size), times.ravel()
