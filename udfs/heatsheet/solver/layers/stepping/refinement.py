"""Temperatures and heats from pairs of runs, refined until the two agree."""

from typing import NamedTuple

import numpy as np

from heatsheet.catalog import effort, memory
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups
from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.catalog.language import tr
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments, compare_heat, compare_temperatures, reach, temperatures
from heatsheet.solver.layers.stepping.solution import Solution, windows


class Answers(NamedTuple):
    """For each row: its value, the reason why it has none or "", and the cautions with their rows."""

    values: Floats
    reasons: Array
    cautions: list[tuple[Mask, str]]

    @classmethod
    def start(cls, values: Floats) -> "Answers":
        return cls(values, np.full(values.size, "", dtype=object), [])

    def accept(self, run: Run, rows: Ints, when: Moments) -> None:
        """These rows have their values from this run, unless a boundary excludes their moments."""
        self.reasons[rows] = _exclusions(run, when)
        for since, caution in run.cautions:
            late = np.zeros(self.values.size, dtype=bool)
            is_later_in_segment = (when.segment == since.segment) & (when.elapsed > since.elapsed)
            late[rows] = (when.segment > since.segment) | is_later_in_segment
            self.cautions.append((late, caution.sentence()))


def _exclusions(run: Run, when: Moments) -> Array:
    problem = run.problem
    reasons = np.full(len(when), "", dtype=object)
    for side, boundary in enumerate((problem.inner, problem.outer)):
        if boundary.may_exclude:
            T = temperatures(run, when, np.full(len(when), problem.faces[-side]))
            for row in range(len(when)):
                law = run.timeline[int(when.segment[row])].faces[side].at(float(when.elapsed[row]))
                for exclusion in law.exclusions(float(T[row])):
                    reasons[row] = exclusion.sentence()
    return reasons


def history(problem: Problem, time: Floats, x: Floats | None) -> Answers:
    """The temperature at each time and place; or, with no place, the heat gained for a unit of angle."""
    answers = Answers.start(np.zeros(time.size) if x is None else problem.initial_at(x, x))
    rows = np.flatnonzero(time > 0)
    if not rows.size:
        return answers
    with memory.lock:
        problem = _known(problem)
        when = Moments(*problem.timeline.locate(time))
        answers.reasons[rows] = unresolved(problem)
        for window, part in groups(windows(problem, when[rows])):
            _answer(Solution(problem, window), answers, rows[part], when, x)
    if x is not None:
        low, high = problem.reachable
        np.clip(answers.values, max(low, ABSOLUTE_ZERO), high, out=answers.values)
    return answers


def _answer(
    solution: Solution, answers: Answers, rows: Ints, when: Moments, x: Floats | None, frugal: bool = False
) -> None:
    for rough, fine in solution.pairs(frugal):
        for run in (fine, rough):
            reached = reach(run, when[rows])
            answers.reasons[rows[~reached]] = (run.failure or TOO_MUCH_WORK).sentence()
            if solution.can_economise(run) and not reached.all():
                _answer(solution, answers, rows[~reached], when, x, frugal=True)
            rows = rows[reached]
        if x is None:
            answers.values[rows], trusted = compare_heat(rough, fine, when[rows])
        else:
            answers.values[rows], trusted = compare_temperatures(rough, fine, when[rows], x[rows])
        trusted |= rough is fine
        answers.accept(fine, rows[trusted], when[rows[trusted]])
        rows = rows[~trusted]
        if not rows.size:
            return


@memory.kept
def _known(problem: Problem) -> Problem:
    """An equal problem that has its timeline already."""
    return problem


def unresolved(problem: Problem) -> str:
    """Why a row has no answer when the pairs run out. With less effort there are fewer."""
    if effort.share() < 1:
        return TOO_MUCH_WORK.sentence()
    return tr(
        "The solver cannot resolve this time to {accuracy} of the temperature span on its finest mesh.",
        accuracy=problem.accuracy,
    )
