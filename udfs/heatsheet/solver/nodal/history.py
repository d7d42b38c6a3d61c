"""A transient, stepped only as far as it is asked for. Its steps never depend on which times are asked."""

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.nodal.implicit import ORDER, Stepper
from heatsheet.solver.nodal.system import State, System
from heatsheet.solver.timesteps.budget import Budget
from heatsheet.solver.timesteps.controller import STALLED, Clock, Controller, Stopped
from heatsheet.solver.timesteps.cycles import Cycles

_BYTES_A_POINT = 500
"""Besides its state."""
_LONGEST_OPENING = 64
"""Of the first step after a jump, over the very first."""
_ROUNDING = 1e-12
"""The share of a temperature that any step may err by, even where all temperatures are the same."""
_SETTLED_SHARE = 0.3
"""Of a step's allowed error, that may be left of the drift when cycles count as periodic."""
_FEWEST_SEGMENTS = 10
"""From fewer, it cannot be told how many more the budget would pay for."""
_NEARLY_LINEAR = 0.2
"""A change of this share of the absolute temperature does not double the slope of radiation."""
_IDLE_STEPS = 100
_IDLE_ERRORS = 10
_IDLE_GROWTH = 3
"""Steps along a straight line grow fast. If so many in a row keep within so many allowed errors of one, and the time
grows by less than this factor, rounding holds them back."""


class Point(NamedTuple):
    """The end of a step."""

    clock: Clock
    state: Floats
    """Of each node, in °C: see `System.temperature`."""
    low: float
    high: float
    """The coldest and the hottest temperature, named or reached so far."""
    concerns: tuple[Concern, ...] = ()
    """All that have arisen so far."""

    @property
    def time(self) -> tuple[int, float]:
        return self.clock.segment, self.clock.elapsed

    @property
    def is_refused(self) -> bool:
        return any(each.refuses for each in self.concerns)


class History:
    """The points of a system's transient. A time between two of them gets a step of its own from the earlier."""

    def __init__(
        self, system: System, start: Floats, tolerance: float, first_step: float, resolved: float = 0.0
    ) -> None:
        """`tolerance` is a share of the temperature span. Nobody asks about times within `resolved` of a jump."""
        self.system = system
        self.timeline = Timeline(*(each.boundary for each in system.exposed))
        self._tolerance = tolerance
        # Factoring is the main cost, so sizes are few.
        self._controller = Controller(
            self.timeline, resolved, first_step, _LONGEST_OPENING * first_step, ORDER, sizes_in_doubling=2
        )
        T = system.temperature(start)[0]
        known = [*system.named_temperatures, *T.tolist()]
        concerns = tuple(system.concerns(T, self._laws(0, 0.0)))
        self.points = [Point(self._controller.start(), start, min(known), max(known), concerns)]
        self._stepper = Stepper(system)
        self._budget = Budget(start.size)
        self._cycles = Cycles()
        self._failure: Concern | None = None
        self._repeats_from: int | None = None
        """The first segment of the cycle that stands for all later ones."""

    @property
    def nbytes(self) -> int:
        return self.system.nbytes + len(self.points) * (self.points[0].state.nbytes + _BYTES_A_POINT)

    def at(self, time: float) -> State:
        """For a time above 0."""
        segments, times = self.timeline.locate(np.array([time]))
        segment, elapsed = int(segments[0]), float(times[0])
        try:
            self._advance_to(segment, elapsed)
            if self._repeats_from is not None and segment >= self._repeats_from:
                segment = self._repeats_from + (segment - self._repeats_from) % self.timeline.repeating
            point = self._point_at(segment, elapsed)
        except Stopped as stop:
            raise stop.concern.error() from None
        system = self.system
        T = system.temperature(point.state)[0]
        laws = self._laws(segment, elapsed)
        heat, capacity = system.stored(point.state)
        stored = float((heat - system.stored(self.points[0].state)[0]).sum())
        concerns = [*point.concerns, *system.exclusions(T, laws)]
        return State(T, laws, concerns, stored, capacity * self._ramps(segment))

    def _laws(self, segment: int, elapsed: float) -> list[Law]:
        return [face.at(elapsed) for face in self.timeline[segment].faces]

    def _ramps(self, segment: int) -> Floats:
        """How fast each fixed node is warmed, in K/s."""
        length, faces = self.timeline[segment]
        first = self.system.fixed([each.opening for each in faces])
        last = self.system.fixed([each.closing for each in faces])
        return np.nan_to_num(last - first) / length

    def _point_at(self, segment: int, elapsed: float) -> Point:
        """A stepper and a budget of its own leave the main steps as they would have been."""
        point = self.points[bisect_right(self.points, (segment, elapsed), key=lambda each: each.time) - 1]
        stepper = Stepper(self.system)
        budget = Budget(point.state.size)
        while point.time != (segment, elapsed) and not point.is_refused:
            point = self._step(self._opened(point), elapsed, stepper, budget)
        return point

    def _advance_to(self, segment: int, elapsed: float) -> None:
        while self._repeats_from is None and segment <= self._budget.horizon:
            last = self.points[-1]
            if last.time >= (segment, elapsed) or last.is_refused:
                break
            if self._failure:
                raise Stopped(self._failure)
            if self._is_idle(elapsed if segment == last.clock.segment else math.inf):
                raise Stopped(STALLED)
            try:
                self._advance()
            except Stopped as stop:
                self._failure = stop.concern
        if segment > self._budget.horizon and not self.points[-1].is_refused:
            raise Stopped(TOO_MUCH_WORK)

    def _advance(self) -> None:
        """One more step, unless the cycles have settled. It may set the horizon: the last segment within the budget."""
        timeline, budget = self.timeline, self._budget
        point = self._opened(self.points[-1])
        segment = point.clock.segment
        begins_cycle = point is not self.points[-1] and timeline.begins_cycle(segment)
        if begins_cycle:
            self._cycles.note(point.state)
            if self._cycles.have_settled(_SETTLED_SHARE * self._tolerance * (point.high - point.low)):
                self._repeats_from = segment - timeline.repeating
                return
        if budget.can_foresee and segment > _FEWEST_SEGMENTS:
            goes_on = not timeline.period or (begins_cycle and self._cannot_settle(point))
            budget.horizon = budget.segments_in_reach(segment) if goes_on else math.inf
        self.points.append(self._step(point, timeline[segment].length, self._stepper, budget))

    def _cannot_settle(self, point: Point) -> bool:
        """Whether the cycles would go on drifting past the bound of work."""
        drifts = self._cycles.drifts
        in_reach = len(drifts) / self._budget.share_spent
        if self.system.may_settle_abruptly or not self._cycles.drift_on(in_reach, self._allowed(point.low, point.high)):
            return False
        # A law that is not linear may yet take hold, if the temperatures go far.
        return self.system.is_linear or drifts[-1] * in_reach < _NEARLY_LINEAR * (point.state.min() - ABSOLUTE_ZERO)

    def _is_idle(self, wanted: float) -> bool:
        """Whether rounding holds the steps back, so that this time in their segment, or its end, is out of reach."""
        now = self.points[-1]
        if now.clock.steps <= _IDLE_STEPS:
            return False
        then, between = self.points[-1 - _IDLE_STEPS], self.points[-1 - _IDLE_STEPS // 2]
        gained = now.clock.elapsed - then.clock.elapsed
        remaining = min(wanted, self.timeline[now.clock.segment].length) - now.clock.elapsed
        within_reach = gained / _IDLE_STEPS * self._budget.steps_left
        if now.clock.elapsed > _IDLE_GROWTH * then.clock.elapsed or remaining <= within_reach:
            return False
        first, middle, last = (self.system.temperature(each.state)[0] for each in (then, between, now))
        share = (between.clock.elapsed - then.clock.elapsed) / gained
        bend = np.abs(first + share * (last - first) - middle).max()
        return bool(bend < _IDLE_ERRORS * self._allowed(now.low, now.high))

    def _opened(self, point: Point) -> Point:
        """At the start of the next segment, if this one has ended."""
        controller = self._controller
        return point._replace(clock=controller.opened(point.clock)) if controller.has_ended(point.clock) else point

    def _step(self, point: Point, end: float, stepper: Stepper, budget: Budget) -> Point:
        segment, begin = point.time

        def allowed(T: Floats) -> float:
            return self._allowed(min(point.low, T.min()), max(point.high, T.max()))

        def attempt(size: float) -> tuple[float, Floats]:
            error, state = stepper.attempt(point.state, size, lambda since: self._laws(segment, begin + since), allowed)
            return error / allowed(self.system.temperature(state)[0]), state

        clock, state = self._controller.step(point.clock, end, attempt, budget)
        T = self.system.temperature(state)[0]
        concerns = point.concerns
        for each in self.system.concerns(T, self._laws(segment, clock.elapsed)):
            if each not in concerns:
                concerns += (each,)
        return Point(clock, state, min(point.low, T.min()), max(point.high, T.max()), concerns)

    def _allowed(self, low: float, high: float) -> float:
        """The error of a step, in K."""
        return self._tolerance * (high - low) + _ROUNDING * (abs(high) + 1)
