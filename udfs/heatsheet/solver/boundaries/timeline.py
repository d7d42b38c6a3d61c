"""Time cut into segments, in each of which every boundary varies linearly."""

import math
import sys
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Numbers, choose
from heatsheet.catalog.language import grouped
from heatsheet.catalog.refusals import num_error
from heatsheet.solver.boundaries.laws import Law, law_of
from heatsheet.solver.boundaries.texts import Boundary, Schedule, Terms, blend, have_one_form

_MOST_SEGMENTS = 20_000
"""That are listed. Periods such as 7 s and 86400 s repeat together only after very many."""
_ROUNDING = 4e-15
"""A time that passes an event by only this share of itself was meant to be on it."""
_ROUNDING_OF_SUMS = 1e-14
_LAST_DIGIT = 4e-16
"""The shares by which a sum of periods, and a multiple of one, can miss the time that is meant."""
_MOST_CYCLES = 1e12
"""Later cycles count as this one, so that a segment's number fits in an integer."""
_SHARE_OF_RAMP = 0.1
"""A change of slope is gentle: next to it, nothing happens in less than this share of the ramps on its sides."""
_SAME_NUMBER = 1e-10
"""Numbers of a boundary that differ by this share have only been rounded."""


class Exposure:
    """One face during one segment: its terms and its law at both ends."""

    def __init__(self, boundary: Boundary, start: float, length: float) -> None:
        ends = [part.ends(start, length) for part in boundary.parts]
        self.first = tuple(term for terms, _ in ends for term in terms)
        self.last = tuple(term for _, terms in ends for term in terms)
        self.length = length
        self._constant = self.first == self.last
        self.opening = law_of(self.first)
        self.closing = self.opening if self._constant else law_of(self.last)

    def at(self, elapsed: float) -> Law:
        return self.opening if self._constant else law_of(blend(self.first, self.last, elapsed / self.length))


class Segment(NamedTuple):
    """So many seconds, with an exposure for each boundary."""

    length: float
    faces: tuple[Exposure, ...]


class Timeline:
    """A time is a segment's number and the time since it began, so a short wait after a late event keeps its digits.

    With a period, the `repeating` segments from the number `settles` on follow one another for ever. Otherwise the
    last has no end. Where a method takes `Numbers`, they are a segment's number or an array of them.
    """

    def __init__(self, *boundaries: Boundary) -> None:
        parts = [part for each in boundaries for part in each.parts]
        self.period = _common_period({part.period for part in parts if part.period})
        self.events = _events(parts, self.period)
        """The seconds at which each listed segment begins, and at which the last ends."""
        self.segments = [
            Segment(end - start, tuple(Exposure(each, start, end - start) for each in boundaries))
            for start, end in pairwise(self.events.tolist())
        ]
        last_cycle = (self.events[-1] - self.period) * (1 - _ROUNDING_OF_SUMS)
        self.repeating = int(np.sum(self.events[:-1] >= last_cycle)) if self.period else 0
        self.settles = len(self.segments) - self.repeating
        # With a period, the first repeating segment also follows the last.
        joins = len(self.segments) if self.period else len(self.segments) - 1
        self._jumps = np.array([True, *(_jumps(self[n], self[n + 1]) for n in range(joins))])

    def __getitem__(self, number: int) -> Segment:
        return self.segments[self._listed(number)]

    def start(self, number: Numbers) -> Numbers:
        listed = self._listed(number)
        return self.events[listed] + (number - listed) // max(self.repeating, 1) * self.period

    def jumps(self, number: Numbers) -> Numbers:
        """Whether a segment opens with a step, and not only a change of slope."""
        if not self.period:
            return self._jumps[number]
        return self._jumps[choose(number > self.settles, self._listed(number - 1) + 1, number)]

    def cycle_of(self, number: int) -> int:
        """The first segment of the cycle that this one is in."""
        return number - (number - self.settles) % max(self.repeating, 1)

    def begins_cycle(self, number: int) -> bool:
        return bool(self.period) and number >= self.settles and self.cycle_of(number) == number

    def locate(self, time: Floats) -> tuple[Ints, Floats]:
        """The segment of each time above 0, and the time since that began. An event belongs to the one it ends."""
        cycles = np.zeros(time.size)
        first = 0
        if self.period:
            begun = self.events[self.settles]
            is_late = time > self.events[-1]
            within = np.mod(time - begun, self.period)
            within = np.where(within > _ROUNDING * time, within, self.period)
            cycles = np.where(is_late, np.minimum(np.round((time - begun - within) / self.period), _MOST_CYCLES), 0)
            time = np.where(is_late, begun + within, time)
            first = is_late * self.settles
        number = np.clip(self.events.searchsorted(time * (1 - _ROUNDING)) - 1, first, len(self.segments) - 1)
        elapsed = np.minimum(time, self.events[number + 1]) - self.events[number]
        return number + cycles.astype(np.int64) * self.repeating, elapsed

    def shortest_scale(self, number: Ints, elapsed: Floats) -> Floats:
        """The shortest time scale that the solution can show at each of these times, which its mesh must resolve."""
        lengths = np.diff(self.events)
        ramps = np.minimum(lengths[self._listed(number)], lengths[self._listed(np.maximum(number - 1, 0))])
        return np.where(self.jumps(number), elapsed, np.maximum(elapsed, _SHARE_OF_RAMP * ramps))

    def _listed(self, number: Numbers) -> Numbers:
        """The place in `segments` of a segment of any cycle."""
        if not self.period:
            return number
        return choose(number < self.settles, number, self.settles + (number - self.settles) % self.repeating)


def _events(parts: list[Schedule], period: float) -> Floats:
    """With a period they run to the end of the first whole cycle in which nothing else changes."""
    times = [0.0, *(time for part in parts if not part.period for time in part.times)]
    if not period:
        return np.unique([*times, sys.float_info.max])
    end = (math.ceil(max(times) / period) + 1) * period
    repeats = [(part, round(end / part.period)) for part in parts if part.period]
    if sum(count * (len(part.times) + 1) for part, count in repeats) > _MOST_SEGMENTS:
        raise num_error("The schedules take more than {most} rows to repeat together.", most=grouped(_MOST_SEGMENTS))
    times += [n * part.period + time for part, count in repeats for n in range(count) for time in (0, *part.times)]
    events = np.unique([*times, end])
    return events[np.r_[True, np.diff(events) > _LAST_DIGIT * events[1:]]]


def _common_period(periods: set[float]) -> float:
    if len(periods) < 2:
        return max(periods, default=0.0)
    exact = [Fraction(repr(period)) for period in periods]
    return math.lcm(*(each.numerator for each in exact)) / math.gcd(*(each.denominator for each in exact))


def _jumps(before: Segment, after: Segment) -> bool:
    return not all(_alike(old.last, new.first) for old, new in zip(before.faces, after.faces, strict=True))


def _alike(old: Terms, new: Terms) -> bool:
    return have_one_form(old, new) and all(
        math.isclose(a, b, rel_tol=_SAME_NUMBER, abs_tol=_SAME_NUMBER)
        for one, other in zip(old, new, strict=True)
        for a, b in zip(one.numbers, other.numbers, strict=True)
    )
