"""The size of each step."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.timesteps.budget import Budget

STALLED = Concern(
    "The solver stalls before this time: the problem's time scales are too far apart for floating-point numbers.",
    refuses=True,
)
_SAFETY = 0.9
"""A step aims a little short of its allowed error, since a rejected one is wasted."""
_LEAST_GROWTH = 0.2
_MOST_AFTER_REJECTION = 0.7
_STRETCH = 1.25
"""A step may be this much longer than planned, if it then ends its segment."""
_PATIENT_FAILURES = 12
"""After this many failures in a row the step is far too long, if any will do, so it is cut ever faster."""
_HASTE = 4.0
_RESOLUTION = 1e-13
"""A step that is a smaller share of the time is lost in its rounding."""
_SHORTEST, _LONGEST = 1e-290, 1e307
"""Seconds. Past these, the arithmetic of a step overflows."""
_STALL_STEPS = 1000
_INSTANT = 1e-9
_INSTANT_SHARE = 1e-4
"""No real body needs `_STALL_STEPS` within both so many seconds of a jump, and this share of `resolved`."""

Result = TypeVar("Result")


class Stopped(Exception):
    """No further step can be taken."""

    def __init__(self, concern: Concern) -> None:
        self.concern = concern


class Clock(NamedTuple):
    """Where a transient has got to, and the steps that it plans. Times are in s."""

    segment: int
    elapsed: float
    """Since the segment began."""
    age: float
    """Since the last jump of a boundary."""
    planned: float
    """The size of the next step."""
    after_jump: float
    after_bend: float
    """The sizes that suited the start of the last segment that opened with a jump, and of the last without one."""
    jumped: bool = True
    steps: int = 0
    """In this segment."""


@dataclass(frozen=True)
class Controller:
    """The rule for one method's steps along a timeline. It keeps nothing, so a run can go on from any clock."""

    timeline: Timeline
    resolved: float
    """Nobody asks about times within so many seconds of a jump; 0 if they may."""
    first_size: float
    """Of the very first step."""
    longest_opening: float
    """Of the first step after any jump."""
    order: int
    """The power of a step's size that its error follows."""
    most_growth: float = 4.0
    sizes_in_doubling: int = 4
    """Sizes are rounded to so many for each factor of 2, so that steps can share their weights or factors."""
    cost: int = 1
    """Of an attempt, against the budget."""

    def start(self, segment: int = 0) -> Clock:
        """At the opening of a segment, with nothing known of the steps before it."""
        before = Clock(
            segment - 1, 0.0, self.resolved, self.longest_opening, after_jump=self.first_size, after_bend=math.inf
        )
        return self.opened(before)

    def has_ended(self, clock: Clock) -> bool:
        """Of its segment."""
        return clock.elapsed >= self.timeline[clock.segment].length

    def opened(self, clock: Clock) -> Clock:
        """At the start of the next segment."""
        segment = clock.segment + 1
        clock = clock._replace(segment=segment, elapsed=0.0, jumped=bool(self.timeline.jumps(segment)), steps=0)
        if clock.jumped:
            return clock._replace(age=0.0, planned=min(self.longest_opening, clock.after_jump))
        return clock._replace(planned=min(clock.planned, clock.after_bend))

    def step(
        self, clock: Clock, end: float, attempt: Callable[[float], tuple[float, Result] | None], budget: Budget
    ) -> tuple[Clock, Result]:
        """One step toward `end`, a time in the clock's segment: the clock after it, and its result. Raises Stopped.

        `attempt(size)` gives its error over the one allowed, and its result. If it fails, it gives None or raises
        an ArithmeticError.
        """
        instant = min(_INSTANT, _INSTANT_SHARE * self.resolved) if self.resolved else _INSTANT
        if clock.steps > _STALL_STEPS and clock.age < instant:
            raise Stopped(STALLED)
        remaining = end - clock.elapsed
        planned = clock.planned
        failures = 0
        while budget.share_spent < 1:
            is_last = planned * _STRETCH >= remaining
            size = remaining if is_last else planned
            if size < _SHORTEST or (size <= _RESOLUTION * clock.elapsed and not is_last):
                raise Stopped(STALLED)
            budget.work += self.cost
            try:
                outcome = attempt(size)
            except ArithmeticError:
                outcome = None
            ratio = outcome[0] * self._weight(clock.age + size) if outcome else math.inf
            growth = self._growth(ratio)
            if outcome and ratio <= 1:
                budget.steps += 1
                # A step that was cut short by the end says nothing against the one that was planned.
                following = max(size * growth, planned if is_last and growth > 1 else 0.0)
                elapsed = end if is_last else clock.elapsed + size
                return self._moved(clock, elapsed, size, self._rounded(following)), outcome[1]
            if not math.isfinite(ratio):
                failures += 1
            haste = _HASTE ** max(failures - _PATIENT_FAILURES, 0)
            planned = self._rounded(size * min(growth, _MOST_AFTER_REJECTION) / haste)
        raise Stopped(TOO_MUCH_WORK)

    def _weight(self, age: float) -> float:
        """An error made just after a jump has spread out by the first time that anyone asks about."""
        return min(1.0, math.sqrt(age / self.resolved)) if self.resolved else 1.0

    def _growth(self, ratio: float) -> float:
        best = _SAFETY * ratio ** (-1 / self.order) if ratio > 0 or math.isnan(ratio) else math.inf
        return min(self.most_growth, max(_LEAST_GROWTH, best))

    def _rounded(self, size: float) -> float:
        """Downward. A size that is rounded already stays as it is, whatever the logarithm's last digit."""
        doublings = math.log2(min(max(size, _SHORTEST / 2), _LONGEST))
        return float(2.0 ** (math.floor(self.sizes_in_doubling * doublings + 1e-9) / self.sizes_in_doubling))

    def _moved(self, clock: Clock, elapsed: float, size: float, planned: float) -> Clock:
        if not clock.steps:
            clock = clock._replace(after_jump=planned) if clock.jumped else clock._replace(after_bend=planned)
        return clock._replace(elapsed=elapsed, age=clock.age + size, planned=planned, steps=clock.steps + 1)
