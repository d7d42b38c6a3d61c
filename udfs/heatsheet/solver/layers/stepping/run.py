"""One mesh's states through time, advanced only as far as they are asked for. A subclass takes the steps."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Numbers
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.timeline import Segment
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.watching import Watcher
from heatsheet.solver.timesteps.budget import Budget
from heatsheet.solver.timesteps.controller import STALLED, Clock, Controller, Stopped
from heatsheet.solver.timesteps.cycles import MOST_HASTE, Cycles

_FIRST_STEP = 1 / 64
"""Of the earliest time that a mesh serves."""
_SETTLED_SHARE = 0.1
_SETTLED_SHARE_MELTING = 0.3
_SKIP_SHARE = 0.04
"""Of the promised error: for calling a cycle periodic, without and with melting; and for one skip."""
_STEADY_SHARE = 1e-3
"""Of a step's allowed error. A body that changes less than this in its longest time constant is steady."""
_IDLE_STEPS = 250
_IDLE_AFTER = 1e6
"""After so many time constants the solution only gets smoother, so if `_IDLE_STEPS` do not double the time, rounding
holds them back."""
_FEWEST_SEGMENTS = 4
"""That tell the pace."""
_HOPELESS = 10
"""Cycles that need this many times the work that there is will not settle within it."""
_HALVINGS = 30
"""Of a step, to find when in it a limit was passed."""

Path = Callable[[Floats], Floats]
"""A row of values of the nodes, for each of some times since a step began."""


class Trial(NamedTuple):
    """A step that was tried, with its error in K."""

    error: float
    last: Floats
    """The state of each node at its end."""
    states: Path
    rises: Path | None = None
    """Where they do not follow well from the states."""
    front_error: float = 0.0
    """The K by which T may be wrong beside a melting front, which is somewhere inside its cell."""


class Step(NamedTuple):
    """A trial that was taken. Its times are in s from the start of its segment."""

    begin: float
    end: float
    span: float
    """The range of temperatures named or reached so far, in K."""
    trial: Trial


class Skipped(NamedTuple):
    """How a cycle that was passed over begins: each node's state, and the least and greatest rise so far."""

    state: Floats
    extremes: tuple[float, float]


class Run(ABC):
    """The steps of one mesh, by segment. A state has one number for each node, in K: see `Storage`."""

    order: int
    cost = 1
    most_growth = 4.0
    """These three are as in `Controller`."""

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        """`tolerance` is a share of the temperature span. Nobody asks about times within `resolved` of a jump."""
        self.problem = problem
        self.mesh = mesh
        self.timeline = problem.timeline
        self.budget = Budget(mesh.size)
        self.segments: list[list[Step]] = []
        self.state = mesh.initial
        self.failure: Concern | None = None
        """Why it can go no further."""
        self.cautions: list[tuple[Clock, Concern]] = []
        """Each from the time at which it arose."""
        self.finished = False
        """Whether the state is steady, or repeats with the period, so that every later time is known."""
        self._tolerance = tolerance
        self._resolved = resolved
        self._controller = Controller(
            self.timeline, resolved, _FIRST_STEP * resolved, resolved, self.order, self.most_growth, cost=self.cost
        )
        self._clock = self._controller.start()
        self._least_span = problem.temperature_scale(resolved)
        coldest, hottest = problem.given_range
        self._extremes = coldest - mesh.reference, hottest - mesh.reference
        self._watcher = Watcher(problem, mesh)
        self._cycles = Cycles(self._drift)
        self._skipped: dict[int, Skipped] = {}
        """By each cycle's first segment."""
        self._exchange = 0.0
        """The boundaries' conductance, integrated over this cycle so far."""
        self._least_settling = 0.0
        """The segments in one time constant of the body as a lump, under the films of the last cycle."""

    @abstractmethod
    def _open(self, jumps: bool) -> None:
        """Prepare for a new segment."""

    @abstractmethod
    def _attempt(self, size: float) -> Trial | None: ...

    @abstractmethod
    def _accept(self, trial: Trial) -> None:
        """Go on from this, the last attempt."""

    def _restart(self, state: Floats) -> None:
        """Go on from this state, at the start of `segment`."""
        self.state = state

    def _drift(self, change: Floats) -> float:
        """How far a cycle's change of state can move any temperature."""
        return float(np.abs(change).max())

    @property
    def segment(self) -> Segment:
        return self.timeline[self._clock.segment]

    @property
    def elapsed(self) -> float:
        """In the last segment."""
        return self._clock.elapsed

    @property
    def allowed_error(self) -> float:
        """Of one step, in K."""
        return self._tolerance * max(self._least_span, self._span)

    @property
    def _span(self) -> float:
        return self._extremes[1] - self._extremes[0]

    def advance(self, segment: int, elapsed: float) -> None:
        while not self.failure and segment <= self.budget.horizon and not self.reaches(segment, elapsed):
            self.step()

    def reaches(self, segment: Numbers, elapsed: Numbers) -> Numbers:
        last = len(self.segments) - 1
        computed = self.finished | (segment < last) | ((segment == last) & (elapsed <= self.elapsed))
        return computed & (segment <= self.budget.horizon)

    def stored(self, segment: Ints) -> Ints:
        """Where each segment's steps are kept: a late cycle is the last one computed."""
        count = len(self.segments)
        repeating = max(self.timeline.repeating, 1)
        return np.where(segment < count, segment, count - repeating + (segment - count) % repeating)

    def steps(self, segment: int) -> list[Step]:
        """The steps of a stored segment. A cycle that was skipped is run now."""
        first = self.timeline.cycle_of(segment)
        if first in self._skipped and not self.segments[first]:
            self.segments[first : first + self.timeline.repeating] = self._spare._cycle(first, self._skipped[first])
        return self.segments[segment]

    def walk(self, resume: Callable[[int], int] = int) -> Iterator[tuple[int, Step]]:
        """Every step with its segment, taken as it is needed. At skipped cycles, `resume` tells where to go on."""
        segment = index = 0
        while True:
            if segment < len(self.segments) and index < len(self.steps(segment)):
                yield segment, self.segments[segment][index]
                index += 1
            elif segment < len(self.segments) - 1:
                segment = resume(segment + 1) if segment + 1 in self._skipped else segment + 1
                index = 0
            elif self.finished or self.failure:
                return
            else:
                self.step()

    def after_skip(self, segment: int) -> int:
        """Where the skipped cycles that begin at this segment end."""
        while segment in self._skipped:
            segment += self.timeline.repeating
        return segment

    def states(self, step: Step, elapsed: Floats) -> Floats:
        """One row for each time. A step that has no end is at rest."""
        if step.end == math.inf or (elapsed.size == 1 and elapsed[0] == step.end):
            return np.broadcast_to(step.trial.last, (elapsed.size, self.mesh.size))
        return step.trial.states(elapsed - step.begin)

    def rises(self, step: Step, elapsed: Floats) -> Floats:
        """Temperatures less the mesh's reference, with one row for each time."""
        if step.trial.rises and step.end < math.inf:
            return step.trial.rises(elapsed - step.begin)
        return self.mesh.rise(self.states(step, elapsed))

    def step(self) -> None:
        if self.segments and self._controller.has_ended(self._clock):
            if self.timeline.begins_cycle(self._clock.segment + 1) and self._has_settled():
                self.finished = True
                return
            self._clock = self._controller.opened(self._clock)
            if self.timeline.begins_cycle(self._clock.segment) and not self.problem.melts:
                self._skip()
        if self._clock.segment == len(self.segments):
            self._look_ahead()
            self.segments.append([])
            self._open(self._clock.jumped)
        before = self.state
        try:
            step, rise = self._take_step()
        except Stopped as stop:
            self.failure = stop.concern
            return
        self.segments[-1].append(step)
        for concern in self._new_concerns(rise, self.segment, step.end):
            self._note(concern, step)
        if not self.failure:
            self._look_for_rest(step, before, rise)

    def _take_step(self) -> tuple[Step, Floats]:
        """With the nodes' rises at its end."""
        begin = self.elapsed
        self._clock, trial = self._controller.step(self._clock, self.segment.length, self._measured, self.budget)
        self._accept(trial)
        self.state = trial.last
        rise = self.mesh.rise(self.state)
        self._extremes = min(self._extremes[0], rise.min()), max(self._extremes[1], rise.max())
        return Step(begin, self.elapsed, self._span, trial), rise

    def _measured(self, size: float) -> tuple[float, Trial] | None:
        trial = self._attempt(size)
        return (trial.error / self.allowed_error, trial) if trial and math.isfinite(trial.last.sum()) else None

    def _new_concerns(self, rise: Floats, segment: Segment, elapsed: float) -> list[Concern]:
        found = self._watcher.concerns(rise + self.mesh.reference, segment, elapsed)
        return [each for each in found if all(each != known for _, known in self.cautions)]

    def _note(self, concern: Concern, step: Step) -> None:
        """Find when in the step a limit was passed. The run ends there, unless it is only a caution."""
        good, bad = step.begin, step.end
        for _ in range(_HALVINGS):
            middle = (good + bad) / 2
            if concern in self._new_concerns(self.rises(step, np.array([middle]))[0], self.segment, middle):
                bad = middle
            else:
                good = middle
        then = self._clock._replace(elapsed=good)
        if not concern.refuses:
            self.cautions.append((then, concern))
        elif good < self.elapsed:
            self.failure = concern
            self._clock = then

    def _look_for_rest(self, step: Step, before: Floats, rise: Floats) -> None:
        """Once the boundaries hold still or only repeat, the body may come to rest too."""
        timeline, problem, steps = self.timeline, self.problem, self.segments[-1]
        size = step.end - step.begin
        if timeline.period:
            if self._clock.segment >= timeline.settles:
                self._exchange += self._conductance(rise) * size
        elif self._clock.segment == timeline.settles - 1:
            conduction = problem.slowest(math.inf)
            is_long = size > conduction and size > problem.slowest(self._conductance(rise))
            if is_long and np.abs(self.state - before).max() < _STEADY_SHARE * self.allowed_error:
                steps.append(step._replace(begin=step.end, end=math.inf))
                self.finished = True
            elif len(steps) > _IDLE_STEPS and _IDLE_AFTER * conduction < step.end < 2 * steps[-_IDLE_STEPS].end:
                self.failure = STALLED

    def _conductance(self, rise: Floats) -> float:
        """How strongly the boundaries hold the body's temperature."""
        laws = (face.at(self.elapsed) for face in self.segment.faces)
        return sum(
            math.inf if law.fixed else area * law.inflow(float(rise[node]) + self.mesh.reference)[1]
            for law, area, node in zip(laws, self.mesh.areas, (0, -1), strict=True)
        )

    def _look_ahead(self) -> None:
        """Sets the horizon, once. A schedule that repeats may yet settle or be skipped through, unless it melts."""
        timeline, budget, done = self.timeline, self.budget, len(self.segments)
        if not budget.can_foresee or done < _FEWEST_SEGMENTS:
            return
        within = budget.segments_in_reach(done)
        if not timeline.period:
            budget.horizon = within
            return
        settles_by = timeline.repeating * self.problem.slowest(math.inf) / timeline.period
        # Not even the longest skips get past this, unless the cycles settle first.
        furthest = within * MOST_HASTE * (1 - len(self._skipped) * timeline.repeating / done)
        if self.problem.melts and settles_by > _HOPELESS * within:
            budget.horizon = within
        elif self._least_settling > _HOPELESS * furthest:
            budget.horizon = furthest

    def _has_settled(self) -> bool:
        """At the end of a cycle: whether all the drift still to come is too small to matter."""
        timeline, problem = self.timeline, self.problem
        slowest = problem.slowest(self._exchange / timeline.period)
        self._exchange = 0.0
        self._least_settling = timeline.repeating * (slowest - problem.slowest(math.inf)) / timeline.period
        self._cycles.note(self.state)
        share = _SETTLED_SHARE_MELTING if problem.melts else _SETTLED_SHARE
        return self._cycles.have_settled(share * problem.accuracy * self._span, slowest / timeline.period)

    def _skip(self) -> None:
        """Pass over the cycles that can be foreseen, unless a limit is near."""
        repeating = self.timeline.repeating
        starts = self._cycles.forecast(_SKIP_SHARE * self.problem.accuracy * self._span, self.mesh.capacity)
        if not starts:
            return
        twice_the_drift = 2 * (starts[-1] - starts[0])
        for number in range(len(self.segments) - repeating, len(self.segments)):
            for step in self.segments[number]:
                if self._new_concerns(
                    self.mesh.rise(step.trial.last + twice_the_drift), self.timeline[number], step.end
                ):
                    return
        for state in starts[:-1]:
            self._skipped[len(self.segments)] = Skipped(state, self._extremes)
            self.segments += [[] for _ in range(repeating)]
        self._clock = self._clock._replace(segment=len(self.segments))
        self._restart(starts[-1])
        self._cycles.begin_again(starts[-1])

    @cached_property
    def _spare(self) -> Self:
        """A second run, which takes the steps of skipped cycles while this one keeps its place."""
        return type(self)(self.problem, self.mesh, self._tolerance, self._resolved)

    def _cycle(self, first: int, start: Skipped) -> list[list[Step]]:
        """The steps of each segment of one cycle."""
        self.budget = Budget(self.mesh.size)
        self._clock = self._controller.start(first)
        self._extremes = start.extremes
        self._restart(start.state)
        segments: list[list[Step]] = [[] for _ in range(self.timeline.repeating)]
        for steps in segments:
            self._open(self._clock.jumped)
            while not self._controller.has_ended(self._clock):
                try:
                    steps.append(self._take_step()[0])
                except Stopped as stop:
                    raise stop.concern.error() from None
            self._clock = self._controller.opened(self._clock)
        return segments
