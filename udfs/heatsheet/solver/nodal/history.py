"""A transient, stepped only as far as it is asked for. Its steps never depend on which times are asked."""

import math
from bisect import bisect_right
from typing import NamedTuple

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, Concern, HeatError
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.nodal.system import Solver, State, System

# The L-stable method of order 4 in Hairer and Wanner, Solving Ordinary Differential Equations II, table IV.6.5.
_DIAGONAL = 1 / 4
_STAGES = [
    np.array(row)
    for row in (
        [],
        [1 / 2],
        [17 / 50, -1 / 25],
        [371 / 1360, -137 / 2720, 15 / 544],
        [25 / 24, -49 / 48, 125 / 16, -85 / 12],
    )
]
_ERROR = np.r_[_STAGES[-1], _DIAGONAL] - [59 / 48, -17 / 96, 225 / 32, -85 / 12, 0]
_SHARES = [float(row.sum()) + _DIAGONAL for row in _STAGES]
_MOST_STEPS, _MOST_NODE_STEPS, _TRIAL_STEPS = 40_000, 15_000_000, 1500
_MOST_ITERATIONS = 14
_PATIENT_FAILURES = 12
"""After this many failures in a row the step is far too long, if any will do, so it is cut ever faster."""
_FEWEST_CYCLES = 20
"""That tell how fast a drift decays."""
_NEARLY_LINEAR = 0.2
"""A change of this share of the absolute temperature does not double the slope of radiation."""
_INSTANT = 1e-9
"""Seconds. No real body needs `_TRIAL_STEPS` this soon after a jump."""
_FAR_ERRORS = 100
"""A drift with this many allowed errors still to come needs several time constants to settle."""
_IDLE_STEPS, _IDLE_ERRORS = 100, 10
"""Steps along a straight line grow fast. If this many in a row keep within this many allowed errors of one, and do
not triple the time, rounding holds them back."""


class Point(NamedTuple):
    segment: int
    elapsed: float
    state: Floats
    size: float
    """Of the next step."""
    age: float
    """Since the last jump of a boundary."""
    low: float
    high: float
    concerns: tuple[Concern, ...] = ()


class History:
    def __init__(
        self, system: System, start: Floats, tolerance: float, first_step: float, resolved: float = 0.0
    ) -> None:
        """`tolerance` is a share of the temperature span. Nobody asks about times within `resolved` of a jump."""
        self.system, self._tolerance, self._first_step, self._resolved = system, tolerance, first_step, resolved
        self.timeline = Timeline(*(each.boundary for each in system.exposed))
        known = [*system.named_temperatures, *system.temperature(start)[0].tolist()]
        self.points = [Point(0, 0.0, start, first_step, 0.0, min(known), max(known))]
        self._most = effort.share() * min(_MOST_STEPS, _MOST_NODE_STEPS // start.size)
        self._cycles: list[Floats] = []
        self._drifts: list[float] = []
        """The largest change of any node over each cycle."""
        self._repeats_from = self._horizon = math.inf
        self._solver: tuple[float, bytes, Solver] | None = None
        self._states: dict[float, State] = {}

    @property
    def nbytes(self) -> int:
        return self.system.nbytes + (len(self.points) + 2 * len(self._states)) * self.points[0].state.nbytes

    def at(self, time: float) -> State:
        """For a time above 0."""
        if time not in self._states:
            if len(self._states) * self.points[0].state.size > _MOST_NODE_STEPS / 10:
                self._states.clear()
            self._states[time] = self._found(time)
        return self._states[time]

    def _found(self, time: float) -> State:
        located = self.timeline.locate(np.array([time]))
        segment, elapsed = int(located[0][0]), float(located[1][0])
        while (
            (segment, elapsed) > self.points[-1][:2]
            and self._repeats_from == math.inf
            and not _refused(self.points[-1])
        ):
            if len(self.points) > self._most or segment > self._horizon:
                raise HeatError(
                    tr("The solver cannot reach this time to its accuracy within its bound of work."), CellError.NUM
                )
            if self._is_idle(elapsed if segment == self.points[-1].segment else math.inf):
                raise _stalled()
            self._advance()
        if segment >= self._repeats_from:
            segment = int(self._repeats_from + (segment - self._repeats_from) % self.timeline.repeating)
        point = self.points[bisect_right(self.points, (segment, elapsed), key=lambda each: each[:2]) - 1]
        kept, self._solver = self._solver, None
        try:
            for _ in range(_TRIAL_STEPS):
                if point[:2] == (segment, elapsed) or _refused(point):
                    break
                point = self._step(self._opened(point), elapsed)
            else:
                raise _stalled()
        finally:
            self._solver = kept
        system, faces = self.system, self.timeline[segment].faces
        ramps = np.nan_to_num(
            system.fixed([each.closing for each in faces]) - system.fixed([each.opening for each in faces])
        )
        heat, capacity = system.stored(point.state)
        T, laws = system.temperature(point.state)[0], [each.at(elapsed) for each in faces]
        return State(
            T,
            laws,
            [*point.concerns, *system.exclusions(T, laws)],
            float((heat - system.stored(self.points[0].state)[0]).sum()),
            capacity * ramps / self.timeline[segment].length,
        )

    def _is_idle(self, wanted: float) -> bool:
        """Whether rounding holds the steps back, so that this time in their segment, or its end, is out of reach."""
        if len(self.points) <= _IDLE_STEPS:
            return False
        then, now = self.points[-1 - _IDLE_STEPS], self.points[-1]
        if then.segment != now.segment or now.elapsed > 3 * then.elapsed:
            return False
        remaining = min(wanted, self.timeline[now.segment].length) - now.elapsed
        if remaining * _IDLE_STEPS <= (now.elapsed - then.elapsed) * (self._most - len(self.points)):
            return False
        if len(self.points) > _TRIAL_STEPS and now.age < _INSTANT:
            return True
        between = self.points[-1 - _IDLE_STEPS // 2]
        first, middle, last = (self.system.temperature(each.state)[0] for each in (then, between, now))
        share = (between.elapsed - then.elapsed) / (now.elapsed - then.elapsed)
        bend = np.abs(first + share * (last - first) - middle).max()
        return bool(bend < _IDLE_ERRORS * self._allowed(now.low, now.high))

    def _advance(self) -> None:
        timeline, last = self.timeline, self.points[-1]
        point = self._opened(last)
        if (
            point is not last
            and timeline.period
            and point.segment >= timeline.settles
            and not (point.segment - timeline.settles) % timeline.repeating
        ):
            self._cycles = [*self._cycles[-2:], point.state]
            if len(self._cycles) == 3:
                before, now = np.abs(np.diff(self._cycles, axis=0)).max(axis=1)
                self._drifts.append(now)
                # The changes still to come form a geometric series.
                if now <= 0.3 * self._tolerance * (point.high - point.low) * (1 - now / (before + 1e-300)):
                    self._repeats_from = point.segment - timeline.repeating
                    return
                if len(self.points) >= _TRIAL_STEPS and self._horizon == math.inf and self._cannot_settle(point):
                    self._horizon = 2 * point.segment * self._most / len(self.points)
        if len(self.points) == _TRIAL_STEPS and not timeline.period and point.segment > 10:
            self._horizon = 2 * point.segment * self._most / _TRIAL_STEPS
        self.points.append(self._step(point, timeline[point.segment].length))

    def _cannot_settle(self, point: Point) -> bool:
        """Whether the cycles drift so steadily that they would go on drifting past the bound of work."""
        done, system = len(self._drifts), self.system
        if done < _FEWEST_CYCLES or system.may_settle_abruptly:
            return False
        left, drift = done * self._most / len(self.points), self._drifts[-1]
        decay = math.log(self._drifts[done // 2] / drift) / (done / 2) if self._drifts[done // 2] else 0.0
        # What is still to come is the drift over its decay.
        if decay * left > 1 or drift <= _FAR_ERRORS * decay * self._allowed(point.low, point.high):
            return False
        # A law that is not linear may yet take hold, if the temperatures go far.
        return system.is_linear or drift * left < _NEARLY_LINEAR * (point.state.min() - ABSOLUTE_ZERO)

    def _opened(self, point: Point) -> Point:
        """At the start of the next segment, if this one has ended."""
        if point.elapsed < self.timeline[point.segment].length:
            return point
        point = point._replace(segment=point.segment + 1, elapsed=0.0)
        return (
            point._replace(age=0.0, size=min(point.size, 64 * self._first_step))
            if self.timeline.jumps(point.segment)
            else point
        )

    def _step(self, point: Point, end: float) -> Point:
        planned, remaining, failures = point.size, end - point.elapsed, 0
        while (
            size := remaining if 1.2 * planned >= remaining else planned
        ) > 1e-14 * point.elapsed and planned > 1e-200:
            try:
                state, error = self._attempt(point, size)
            except ArithmeticError:
                failures += 1
                planned, self._solver = size / 4 ** max(1, failures - _PATIENT_FAILURES), None
                continue
            T = self.system.temperature(state)[0]
            low, high = min(point.low, T.min()), max(point.high, T.max())
            weight = min(1.0, math.sqrt((point.age + size) / self._resolved)) if self._resolved else 1.0
            ratio = error * weight / self._allowed(low, high)
            # Sizes are powers of √2, so that a factorisation serves several steps.
            best = 2 ** (
                math.floor(2 * math.log2(min(size, 1e300) * min(4.0, max(0.1, 0.9 * (ratio + 1e-12) ** -0.25)))) / 2
            )
            if ratio <= 1:
                elapsed = end if size == remaining else point.elapsed + size
                laws = [each.at(elapsed) for each in self.timeline[point.segment].faces]
                found = self.system.concerns(T, laws)
                concerns = (
                    tuple({each.sentence(): each for each in (*point.concerns, *found)}.values())
                    if found
                    else point.concerns
                )
                return Point(
                    point.segment,
                    elapsed,
                    state,
                    max(best, planned) if best > size else best,
                    point.age + size,
                    low,
                    high,
                    concerns,
                )
            planned = min(best, 0.7 * size)
        if remaining <= 1e-14 * point.elapsed:
            return point._replace(elapsed=end)
        raise _stalled()

    def _allowed(self, low: float, high: float) -> float:
        return self._tolerance * (high - low) + 1e-12 * (abs(high) + 1)

    def _attempt(self, point: Point, size: float) -> tuple[Floats, float]:
        """The state after a step, and its error. ArithmeticError if Newton's method fails."""
        system, state, own = self.system, point.state, _DIAGONAL * size
        start, rates = system.stored(state)[0], np.empty((len(_STAGES), state.size))
        for number, (weights, share) in enumerate(zip(_STAGES, _SHARES, strict=True)):
            laws = [each.at(point.elapsed + share * size) for each in self.timeline[point.segment].faces]
            known, fixed = start + size * (weights @ rates[:number]), system.fixed(laws)
            free, before = np.isnan(fixed), math.inf
            state = np.where(free, state, fixed)
            for _ in range(_MOST_ITERATIONS):
                (T, warming), (heat, capacity) = system.temperature(state), system.stored(state)
                gain, slope = system.gain(T, laws)
                if not self._solver or self._solver[:2] != (size, free.tobytes()):
                    self._solver = (
                        size,
                        free.tobytes(),
                        system.factored(T, capacity / own + slope * warming, warming, free),
                    )
                solve = self._solver[2]
                change = solve((gain - (heat - known) / own) * free)
                state, largest = state + change, float(np.abs(change).max())
                if not math.isfinite(largest):
                    raise ArithmeticError
                if largest <= 0.02 * self._allowed(min(point.low, T.min()), max(point.high, T.max())):
                    break
                if not largest < 0.2 * before:
                    self._solver = None
                before = largest
            else:
                raise ArithmeticError
            rates[number] = (system.stored(state)[0] - known) / own
        return state, float(np.abs(solve(_ERROR @ rates * free / _DIAGONAL)).max())


def _refused(point: Point) -> bool:
    return any(each.refuses for each in point.concerns)


def _stalled() -> HeatError:
    sentence = tr(
        "The solver stalls before this time: the problem's time scales are too far apart for floating-point numbers."
    )
    return HeatError(sentence, CellError.NUM)
