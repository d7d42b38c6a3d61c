"""Time cut into segments, in each of which every boundary varies linearly."""

import math
import sys
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.solver.boundaries.laws import Law, law_of
from heatsheet.solver.boundaries.texts import Boundary, Terms, blend, have_one_form

_MOST_SEGMENTS = 20_000
_ROUNDING = 4e-15
"""A time that passes an event by only this share of itself was meant to be on it."""
_SAME_NUMBER = 1e-10
"""Numbers of a boundary that differ by this share have only been rounded."""


class Exposure:
    """One face during one segment."""

    def __init__(self, boundary: Boundary, start: float, length: float) -> None:
        ends = [part.ends(start, length) for part in boundary.parts]
        self.first, self.last = (tuple(term for pair in ends for term in pair[end]) for end in (0, 1))
        self.length = length
        self.opening, self.closing = law_of(self.first), law_of(self.last)
        self._constant = self.first == self.last

    def at(self, elapsed: float) -> Law:
        return self.opening if self._constant else law_of(blend(self.first, self.last, elapsed / self.length))


class Segment(NamedTuple):
    length: float
    faces: tuple[Exposure, ...]


class Timeline:
    """A time is a segment's number and the time since it began, so a short wait after a late event keeps its digits.

    With a period, the last `repeating` segments follow one another for ever. Otherwise the last has no end.
    """

    def __init__(self, *boundaries: Boundary) -> None:
        parts = [part for each in boundaries for part in each.parts]
        times = [0.0, *(time for part in parts if not part.period for time in part.times)]
        self.period = _common_period({part.period for part in parts if part.period})
        end = sys.float_info.max
        if self.period:
            end = (math.ceil(max(times) / self.period) + 1) * self.period
            cycles = [(part, round(end / part.period)) for part in parts if part.period]
            if sum(count * (len(part.times) + 1) for part, count in cycles) > _MOST_SEGMENTS:
                raise HeatError(
                    tr("The schedules take more than {most} rows to repeat together.", most=grouped(_MOST_SEGMENTS)),
                    CellError.NUM,
                )
            times += [
                n * part.period + time for part, count in cycles for n in range(count) for time in (0, *part.times)
            ]
        edges = np.unique([*times, end])
        # Multiples of a period can miss one another by rounding.
        self.events = edges[np.r_[True, np.diff(edges) > 4e-16 * edges[1:] * bool(self.period)]]
        self.segments = [
            Segment(b - a, tuple(Exposure(each, a, b - a) for each in boundaries))
            for a, b in pairwise(self.events.tolist())
        ]
        self.repeating = int(np.sum(self.events[:-1] >= (end - self.period) * (1 - 1e-14))) if self.period else 0
        self.settles = len(self.segments) - self.repeating
        self._jumps = np.array(
            [True, *(_jumps(self[n], self[n + 1]) for n in range(len(self.segments) - (0 if self.period else 1)))]
        )

    def __getitem__(self, number: int) -> Segment:
        return self.segments[self._listed(number)]

    def start(self, number: Any) -> Any:
        listed = self._listed(number)
        return self.events[listed] + (number - listed) // max(self.repeating, 1) * self.period

    def jumps(self, number: Any) -> Any:
        """Whether a segment opens with a step, and not only a change of slope."""
        if not self.period:
            return self._jumps[number]
        return self._jumps[np.where(number > self.settles, self._listed(number - 1) + 1, number)]

    def cycle_of(self, number: int) -> int:
        """The first segment of the cycle that this one is in."""
        return number - (number - self.settles) % max(self.repeating, 1)

    def begins_cycle(self, number: int) -> bool:
        return bool(self.period) and number >= self.settles and self.cycle_of(number) == number

    def locate(self, time: Floats) -> tuple[Ints, Floats]:
        """For times above 0. An event belongs to the segment that it ends."""
        cycles, first = np.zeros(time.size), 0
        if self.period:
            begun = self.events[self.settles]
            late, within = time > self.events[-1], np.mod(time - begun, self.period)
            within = np.where(within > _ROUNDING * time, within, self.period)
            cycles = np.where(late, np.minimum(np.round((time - begun - within) / self.period), 1e12), 0)
            time, first = np.where(late, begun + within, time), late * self.settles
        number = np.clip(self.events.searchsorted(time * (1 - _ROUNDING)) - 1, first, len(self.segments) - 1)
        elapsed = np.minimum(time, self.events[number + 1]) - self.events[number]
        return number + cycles.astype(np.int64) * self.repeating, elapsed

    def freshness(self, number: Ints, elapsed: Floats) -> Floats:
        """The shortest time scale that each of these times can show."""
        lengths = np.diff(self.events)
        ramps = np.minimum(lengths[self._listed(number)], lengths[self._listed(np.maximum(number - 1, 0))])
        return np.where(self.jumps(number), elapsed, np.maximum(elapsed, 0.1 * ramps))

    def _listed(self, number: Any) -> Any:
        if not self.period:
            return number
        return number - (number >= self.settles) * ((number - self.settles) // self.repeating) * self.repeating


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
