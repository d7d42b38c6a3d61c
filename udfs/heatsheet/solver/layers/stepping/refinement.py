"""Temperatures and heats from pairs of runs, refined until the two agree."""

import numpy as np

from heatsheet.catalog import effort, memory
from heatsheet.catalog.arrays import Floats, Ints, Mask, groups
from heatsheet.catalog.effort import TOO_MUCH_WORK
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments, compare_heat, compare_temperatures, reach, temperatures
from heatsheet.solver.layers.stepping.solution import Solution, windows

_UNRESOLVED = Concern(
    "The solver cannot resolve this time to {accuracy} of the temperature span on its finest mesh.", refuses=True
)
_NONE = -1


class Answers:
    """The value of each row, or else its refusal; and each caution with its rows."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self.cautions: list[tuple[Ints, Concern]] = []
        self._refusals: list[Concern] = []
        self._refusal_of = np.full(values.size, _NONE)

    def refusals(self) -> list[tuple[Ints, Concern]]:
        return [(rows, self._refusals[number]) for number, rows in groups(self._refusal_of) if number != _NONE]

    def refuse(self, rows: Ints | Mask, refusal: Concern) -> None:
        """Until they are accepted, or refused for another reason."""
        self._refusal_of[rows] = len(self._refusals)
        self._refusals.append(refusal)

    def accept(self, run: Run, rows: Ints, when: Moments) -> None:
        """These rows have their values from this run, unless a boundary excludes their moments."""
        self._refusal_of[rows] = _NONE
        for since, caution in run.cautions:
            is_later_in_segment = (when.segment == since.segment) & (when.elapsed > since.elapsed)
            self.cautions.append((rows[(when.segment > since.segment) | is_later_in_segment], caution))
        for side, boundary in enumerate((run.problem.inner, run.problem.outer)):
            if boundary.may_exclude:
                T = temperatures(run, when, np.full(len(when), run.problem.faces[-side]))
                for at in range(rows.size):
                    law = run.timeline[int(when.segment[at])].faces[side].at(float(when.elapsed[at]))
                    for exclusion in law.exclusions(float(T[at])):
                        self.refuse(rows[[at]], exclusion)


def history(problem: Problem, time: Floats, x: Floats | None) -> Answers:
    """The temperature at each time and place; or, with no place, the heat gained for a unit of angle."""
    answers = Answers(np.zeros(time.size) if x is None else problem.initial_at(x, x))
    rows = np.flatnonzero(time > 0)
    if not rows.size:
        return answers
    with memory.lock:
        problem = _known(problem)
        when = Moments(*problem.timeline.locate(time))
        answers.refuse(rows, unresolved(problem))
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
            answers.refuse(rows[~reached], run.failure or TOO_MUCH_WORK)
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


def unresolved(problem: Problem) -> Concern:
    """Why a row has no answer when the pairs run out. With less effort there are fewer."""
    return TOO_MUCH_WORK if effort.share() < 1 else _UNRESOLVED._replace(facts={"accuracy": problem.accuracy})
