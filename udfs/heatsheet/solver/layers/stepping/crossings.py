"""When, in one run, a place first passes a temperature."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask, groups
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments, temperatures
from heatsheet.solver.rootfinding import increasing_root

_LOOKS = np.array([1e-9, 0.03, 0.125, 0.25, 0.375, 0.5, 0.625, 0.75, 0.875, 1.0])
"""Where in each step the place is looked at."""
_BATCH = 8
"""Steps that are looked at together. A run may go this far past its target."""
_LATEST = 1e18
"""Longer than the age of the universe, in seconds."""


class _Stretch(NamedTuple):
    """The seconds of a segment that one step covers."""

    segment: int
    begin: float
    end: float


def first_crossings(run: Run, target: Floats, x: Floats) -> tuple[Moments, Mask]:
    """For each target and place, and whether there is one."""
    way = np.sign(target - run.problem.initial_at(x, x))
    when = Moments(np.zeros(x.size, dtype=np.intp), np.zeros(x.size))
    before = np.zeros(x.size)
    found = np.zeros(x.size, dtype=bool)

    def passing(looks: Moments) -> tuple[Ints, Ints]:
        """The rows still sought whose targets are passed at any of these moments, and the first moment of each."""
        sought = np.flatnonzero(~found)
        first = np.empty(sought.size, dtype=np.intp)
        for place, part in groups(x[sought]):
            rows = sought[part]
            T = temperatures(run, looks, np.full(len(looks), place))
            hotter = np.maximum.accumulate(T).searchsorted(target[rows])
            colder = np.maximum.accumulate(-T).searchsorted(-target[rows])
            first[part] = np.where(way[rows] > 0, hotter, colder)
        return sought[first < len(looks)], first[first < len(looks)]

    for looks in _looks(run, lambda looks: passing(looks)[0].size > 0):
        rows, first = passing(looks)
        found[rows] = True
        when.segment[rows] = looks.segment[first]
        when.elapsed[rows] = looks.elapsed[first]
        before[rows] = looks.elapsed[np.where(first % _LOOKS.size, first - 1, first)]
        if found.all():
            break
    for row in np.flatnonzero(found & (when.elapsed == before)):
        # A target that is passed at a segment's very first look was passed by the jump that opens it.
        if when.elapsed[row] <= _LOOKS[0] * run.steps(int(when.segment[row]))[0].end:
            when.elapsed[row] = before[row] = 0.0
    inside = np.flatnonzero(when.elapsed > before)
    width = when.elapsed - before

    def overshoot(share: Floats, among: Ints) -> Floats:
        rows = inside[among]
        trial = Moments(when.segment[rows], before[rows] + share * width[rows])
        return way[rows] * (temperatures(run, trial, x[rows]) - target[rows])

    share = increasing_root(overshoot, np.full(inside.size, 0.5), 0.0, 1.0, tolerance=1e-8)
    when.elapsed[inside] = before[inside] + np.where(np.isnan(share), 1.0, share) * width[inside]
    return when, found


def _looks(run: Run, is_passed: Callable[[Moments], bool]) -> Iterator[Moments]:
    """Moments all through a run, some steps at a time, for as long as anything changes. The skipped cycles in which
    no target is passed are left out."""
    stretches = []
    for segment, step in run.walk(lambda first: _first_to_pass(run, first, is_passed)):
        end = min(step.end, run.elapsed) if segment == len(run.segments) - 1 else step.end
        if end > step.begin:
            stretches.append(_Stretch(segment, step.begin, end))
        if end > _LATEST:
            break
        if len(stretches) == _BATCH:
            yield _moments_in(stretches)
            stretches = []
    if stretches:
        yield _moments_in(stretches)


def _first_to_pass(run: Run, first: int, is_passed: Callable[[Moments], bool]) -> int:
    """The first segment of the earliest skipped cycle that passes a target, or else of the cycle after them all."""
    repeating = run.timeline.repeating

    def passes(start: int) -> bool:
        """A cycle in which the run fails counts as passing."""
        last = start + repeating - 1
        run.advance(last, run.timeline[last].length)
        if not run.reaches(last, run.timeline[last].length):
            return True
        cycle = [_Stretch(n, step.begin, step.end) for n in range(start, last + 1) for step in run.steps(n)]
        return is_passed(_moments_in(cycle))

    after = run.after_skip(first)
    if not passes(after):
        return after
    # They drift one way, so once one has passed, so have the rest.
    return first + repeating * bisect_left(range(first, after, repeating), True, key=passes)


def _moments_in(stretches: list[_Stretch]) -> Moments:
    segments, begins, ends = np.array(stretches).T
    times = begins[:, None] + np.outer(ends - begins, _LOOKS)
    return Moments(np.repeat(segments.astype(np.intp), _LOOKS.size), times.ravel())
