"""One mesh's states through time, advanced only as far as they are asked for. A subclass takes the steps."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, Concern, HeatError
from heatsheet.solver.boundaries.timeline import Segment
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.cycles import MOST_HASTE, Cycles
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.watching import Watcher

MOST_WORK = 60_000
MOST_NODE_STEPS = 12_000_000
_STALL_STEPS = 250
_TRIAL_WORK = 4000
"""After this much work, the pace so far tells which rows of a schedule are out of reach."""
_SETTLED_SHARE, _SKIP_SHARE = {False: 0.1, True: 0.3}, 0.04
"""Of the promised error: for calling a cycle periodic, without and with melting; and for one skip."""
_PATIENT_FAILURES = 12
"""After this many failures in a row the step is far too long, if any will do, so it is cut ever faster."""
_INSTANT, _INSTANT_SHARE = 1e-9, 1e-4
"""Seconds, and a share of the earliest time that a mesh serves. No real body needs `_STALL_STEPS` within both."""
_STRETCH = 1.25
"""A step may be this much longer than planned, if it then ends its segment."""


def too_much_work() -> str:
    return tr("The solver cannot reach this time to its accuracy within its bound of work.")


def _stalled() -> str:
    return tr(
        "The solver stalls before this time: the problem's time scales are too far apart for floating-point numbers."
    )


Course = TypeVar("Course")
"""What a kind of run keeps of a step, to give the states inside it."""


class Step(NamedTuple, Generic[Course]):
    """Times count from the start of the segment."""

    begin: float
    end: float
    span: float
    """The range of temperatures named or reached so far."""
    last: Floats
    course: Course | None
    """None once the states no longer change."""
    doubt: float = 0.0
    """Half the step in temperature beside a melting front, which is somewhere inside its cell."""


class Trial(NamedTuple, Generic[Course]):
    error: float
    last: Floats
    course: Course
    doubt: float = 0.0


class Run(ABC, Generic[Course]):
    order: int
    """The power of the step's size that its error follows."""
    cost = 1
    _most_growth = 4.0

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        self.problem, self.mesh, self.timeline = problem, mesh, problem.timeline
        self.segments: list[list[Step[Course]]] = []
        self.failure: Callable[[], str] | None = None
        self.cautions: list[tuple[int, float, Callable[[], str]]] = []
        self.work = self.count = 0
        self.finished = False
        """Whether the state is steady, or repeats with the period, so that every later time is known."""
        self.state, self.elapsed = mesh.initial, 0.0
        self._tolerance, self._resolved = tolerance, resolved
        self._scale = problem.temperature_scale(resolved)
        self._range = [T - mesh.reference for T in problem.given_range]
        self._watcher = Watcher(problem, mesh)
        self._passed: list[Concern] = []
        self._is_twin = False
        self._age, self._size = 0.0, resolved
        self._openings = {True: resolved / 64, False: math.inf}
        self._cycles = Cycles(mesh.capacity)
        self._skipped: dict[int, Floats] = {}
        """The starting state of each skipped cycle that nobody has asked about yet, by its first segment."""
        self._ranges: dict[int, list[float]] = {}
        self.horizon = math.inf
        """The last segment that is within the bound of work."""
        self._exchange = 0.0
        self._least_settling = 0.0
        """The segments in one time constant of the body as a lump, under the films of the last cycle."""

    @abstractmethod
    def _open(self, jumps: bool) -> None:
        """Prepare for a new segment."""

    @abstractmethod
    def _attempt(self, size: float) -> Trial[Course] | None: ...

    @abstractmethod
    def _accept(self, trial: Trial[Course]) -> None: ...

    @abstractmethod
    def _inside(self, course: Course, since: Floats) -> Floats:
        """The states at these times since a step began, one a row."""

    @property
    def allowed_error(self) -> float:
        return self._tolerance * max(self._scale, self._range[1] - self._range[0])

    def advance(self, segment: int, elapsed: float) -> None:
        while not self.failure and segment <= self.horizon and not self.reaches(segment, elapsed):
            self.step()

    def steps(self, segment: int) -> list[Step[Course]]:
        """The steps of a stored segment. A cycle that was skipped is run now."""
        first = segment - (segment - self.timeline.settles) % max(self.timeline.repeating, 1)
        if first in self._skipped:
            twin = copy.copy(self)
            twin.segments, twin._is_twin, twin._openings, twin._range = (
                self.segments[:first],
                True,
                {True: self._resolved / 64, False: math.inf},
                list(self._ranges[first]),
            )
            twin.work, twin.count, twin.failure, twin._age, twin._size = 0, 0, None, self._resolved, self._resolved
            twin._restart(self._skipped.pop(first))
            for number in range(first, first + self.timeline.repeating):
                twin._next_segment()
                while twin.elapsed < twin.segment.length:
                    size, trial = twin._good_trial()
                    if trial is None:
                        raise HeatError(_stalled(), CellError.NUM)
                    twin._record(size, trial)
                self.segments[number] = twin.segments[number]
        return self.segments[segment]

    def after_skip(self, segment: int) -> int:
        """Where the skipped cycles that begin at this segment end; or the same segment, if none do."""
        while segment in self._ranges:
            segment += self.timeline.repeating
        return segment

    def _restart(self, state: Floats) -> None:
        self.state = state

    def reaches(self, segment: Any, elapsed: Any) -> Any:
        last = len(self.segments) - 1
        computed = self.finished | (segment < last) | ((segment == last) & (elapsed <= self.elapsed))
        return computed & (segment <= self.horizon)

    def stored(self, segment: Ints) -> Ints:
        """Where each segment's steps are kept: a late cycle is the last one computed."""
        count, repeating = len(self.segments), max(self.timeline.repeating, 1)
        return np.where(segment < count, segment, count - repeating + (segment - count) % repeating)

    def states(self, step: Step[Course], elapsed: Floats) -> Floats:
        if step.course is None or (elapsed.size == 1 and elapsed[0] == step.end):
            return np.broadcast_to(step.last, (elapsed.size, step.last.size))
        return self._inside(step.course, elapsed - step.begin)

    def rises(self, step: Step[Course], elapsed: Floats) -> Floats:
        return self.mesh.rise(self.states(step, elapsed))

    def step(self) -> None:
        if not self.segments or self.elapsed >= self.segment.length:
            if self._repeats():
                self.finished = True
                return
            self._look_ahead()
            self._next_segment()
        try:
            size, trial = self._good_trial()
        except (OverflowError, ZeroDivisionError):
            self.failure = _stalled
        if not self.failure and trial:
            self._record(size, trial)

    def _look_ahead(self) -> None:
        """Sets the horizon, once. A schedule that repeats may yet settle or be skipped through, unless it melts."""
        timeline, done = self.timeline, len(self.segments)
        if self.work < _TRIAL_WORK or self.horizon < math.inf or done < 4:
            return
        within = 2 * done * MOST_WORK / self.work
        settles_by = timeline.repeating * self.problem.slowest(math.inf) / timeline.period if timeline.period else 0
        if not timeline.period or (self.problem.melts and settles_by > 10 * within):
            self.horizon = within
        # Not even the longest skips get past this, unless the cycles settle first.
        furthest = within * MOST_HASTE * (1 - len(self._ranges) * timeline.repeating / done)
        if self.horizon == math.inf and self._least_settling > 10 * furthest:
            self.horizon = furthest

    def _next_segment(self) -> None:
        number = len(self.segments)
        self.segment, self._jumped = self.timeline[number], bool(self.timeline.jumps(number))
        self.segments.append([])
        self.elapsed = 0.0
        if self._jumped:
            self._age, self._size = 0.0, self._resolved
        self._size = min(self._size, self._openings[self._jumped])
        self._open(self._jumped)

    def _good_trial(self) -> tuple[float, Trial[Course] | None]:
        remaining, failures = self.segment.length - self.elapsed, 0
        while max(self.work / MOST_WORK, self.count * self.mesh.size / MOST_NODE_STEPS) < effort.share():
            size = remaining if self._size * _STRETCH >= remaining else self._size
            if size <= 1e-13 * self.elapsed or size < 1e-290:
                self.failure = _stalled
                return size, None
            self.work += self.cost
            trial = self._attempt(size)
            # An error made just after a jump has spread out by the first time that anyone asks about.
            weight = min(1.0, math.sqrt((self._age + size) / self._resolved))
            ratio = trial.error * weight / self.allowed_error if trial and math.isfinite(trial.last.sum()) else math.inf
            factor = min(self._most_growth, max(0.2, 0.9 * (ratio + 1e-30) ** (-1 / self.order)))
            if ratio <= 1:
                self._size = _rounded(max(size * factor, self._size if size == remaining and factor > 1 else 0.0))
                if not self.elapsed:
                    self._openings[self._jumped] = self._size
                return size, trial
            failures += not ratio < math.inf
            haste = 4.0 ** max(failures - _PATIENT_FAILURES, 0)
            self._size = _rounded(max(size * min(factor, 0.7) / haste, 1e-300))
        self.failure = too_much_work
        return 0.0, None

    def _record(self, size: float, trial: Trial[Course]) -> None:
        before, begin = self.state, self.elapsed
        self._accept(trial)
        self.state, self._age, self.count = trial.last, self._age + size, self.count + 1
        self.elapsed = self.segment.length if size == self.segment.length - begin else begin + size
        rise = self.mesh.rise(self.state)
        self._range = [min(self._range[0], rise.min()), max(self._range[1], rise.max())]
        step = Step(begin, self.elapsed, self._range[1] - self._range[0], self.state, trial.course, trial.doubt)
        steps = self.segments[-1]
        steps.append(step)
        for concern in () if self._is_twin else self._new_concerns(rise, self.segment, self.elapsed):
            self._note(concern, step)
        if (
            not self.failure
            and len(steps) > _STALL_STEPS
            and self._age < min(_INSTANT, _INSTANT_SHARE * self._resolved)
        ):
            self.failure = _stalled
        if self.failure or len(self.segments) <= self.timeline.settles - (0 if self.timeline.period else 1):
            return
        exchange, problem = self._conductance(rise), self.problem
        self._exchange += exchange * size
        if self.timeline.period:
            return
        if size > problem.slowest(exchange) and np.abs(self.state - before).max() < 1e-3 * self.allowed_error:
            steps.append(step._replace(begin=step.end, end=math.inf, course=None))
            self.finished = True
        # This late the solution only gets smoother, so steps that stop growing are held back by rounding.
        elif len(steps) > _STALL_STEPS and 1e6 * problem.slowest(math.inf) < step.end < 2 * steps[-_STALL_STEPS].end:
            self.failure = _stalled

    def _new_concerns(self, rise: Floats, segment: Segment, elapsed: float) -> list[Concern]:
        found = self._watcher.concerns(rise + self.mesh.reference, segment, elapsed)
        return [each for each in found if each not in self._passed]

    def _note(self, concern: Concern, step: Step[Course]) -> None:
        """Find when in the step a limit was passed. The run ends there, unless it is only a caution."""
        sentence = concern.sentence
        good, bad = step.begin, step.end
        for _ in range(30):
            middle = np.array([(good + bad) / 2])
            broken = concern in self._new_concerns(self.rises(step, middle)[0], self.segment, middle[0])
            good, bad = (good, middle[0]) if broken else (middle[0], bad)
        self._passed.append(concern)
        if not concern.refuses:
            self.cautions.append((len(self.segments) - 1, good, sentence))
        elif good < self.elapsed:
            self.failure, self.elapsed = sentence, good

    def _conductance(self, rise: Floats) -> float:
        """How strongly the boundaries hold the body's temperature."""
        laws = (face.at(self.elapsed) for face in self.segment.faces)
        return sum(
            math.inf if law.fixed else area * law.inflow(float(rise[node]) + self.mesh.reference)[1]
            for law, area, node in zip(laws, self.mesh.areas, (0, -1), strict=True)
        )

    def _repeats(self) -> bool:
        """At the end of a period: whether all the drift still to come is too small to matter."""
        timeline, done = self.timeline, len(self.segments)
        if not timeline.period or done < timeline.settles or (done - timeline.settles) % timeline.repeating:
            return False
        slowest, self._exchange = self.problem.slowest(self._exchange / timeline.period), 0.0
        cycles = 1 + slowest / timeline.period
        self._least_settling = timeline.repeating * (slowest - self.problem.slowest(math.inf)) / timeline.period
        allowed = self.problem.accuracy * (self._range[1] - self._range[0])
        if done <= timeline.repeating:
            self._cycles.note(self.state)
            return False
        change = self._cycles.note(self.state)
        if self._drift(change) * cycles <= _SETTLED_SHARE[self.problem.melts] * allowed:
            return True
        if not self.problem.melts:
            self._skip(self._cycles.forecast(_SKIP_SHARE * allowed))
        return False

    def _drift(self, change: Floats | None) -> float:
        """How far a cycle's change of state can move any temperature."""
        return math.inf if change is None else float(np.abs(change).max())

    def _skip(self, starts: list[Floats]) -> None:
        """Pass over the cycles that would begin with each of these states but the last, unless a limit is near."""
        repeating = self.timeline.repeating
        if len(starts) < 2:
            return
        for number in range(len(self.segments) - repeating, len(self.segments)):
            for step in self.segments[number]:
                rise = self.mesh.rise(step.last + 2 * (starts[-1] - starts[0]))
                if self._new_concerns(rise, self.timeline[number], step.end):
                    return
        for state in starts[:-1]:
            self._skipped[len(self.segments)], self._ranges[len(self.segments)] = state, self._range
            self.segments += [[] for _ in range(repeating)]
        self._restart(starts[-1])
        self._cycles.begin_again(starts[-1])


def _rounded(size: float) -> float:
    """Down to one of a few sizes, so that like segments take the same steps and can share their weights."""
    return float(2.0 ** (math.floor(4 * math.log2(min(size, 1e307)) + 1e-9) / 4))
