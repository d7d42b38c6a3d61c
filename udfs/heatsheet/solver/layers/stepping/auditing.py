"""What the working says of a transient: its size, its error, and its balance of energy."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from heatsheet.catalog import memory
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments, compare_heat, temperatures
from heatsheet.solver.layers.stepping.solution import Solution, windows

_MOST_AUDITED = 400
"""Segments. Past this many, the heat supplied is not added up."""
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(8)
_SHARES = ((_GAUSS + 1) / 2) ** 3
_WEIGHTS = 1.5 * ((_GAUSS + 1) / 2) ** 2 * _GAUSS_WEIGHTS
"""Gauss's rule in the cube root of time, since a long step opens with a quick change."""


class Audit(NamedTuple):
    """Of the finest pair of runs that reached a time. Heats are in J, for a unit of area or of angle."""

    unknowns: int
    steps: int
    error: float
    """The greatest difference between the two runs, in kelvin."""
    stored: float
    supplied: float
    """NaN under a fixed temperature, whose flux is known only from the heat stored, and after many cycles."""


def audit(problem: Problem, time: float) -> Audit | None:
    if not time > 0:
        return None
    with memory.lock:
        when = Moments(*problem.timeline.locate(np.array([time])))
        made = Solution(problem, int(windows(problem, when)[0])).made
        reached = [pair for pair in made if all(run.reaches(when.segment, when.elapsed) for run in pair)]
        if not reached:
            return None
        rough, fine = reached[-1]
        x = fine.mesh.left + fine.mesh.width / 2
        at_each = when[np.zeros(x.size, dtype=np.intp)]
        error = float(np.abs(temperatures(fine, at_each, x) - temperatures(rough, at_each, x)).max())
        stored = float(compare_heat(rough, fine, when)[0][0])
        supplied = _through_faces(fine, int(when.segment[0]), float(when.elapsed[0])) + fine.mesh.source.sum() * time
        return Audit(fine.mesh.size, fine.budget.steps, error, stored, float(supplied))


def _through_faces(run: Run, last: int, elapsed: float) -> float:
    """The heat that has come in by so many seconds into segment `last`."""
    problem, mesh = run.problem, run.mesh
    if problem.inner.ever_fixed or problem.outer.ever_fixed or last > _MOST_AUDITED:
        return math.nan
    total = 0.0
    for number, stored in enumerate(run.stored(np.arange(last + 1)).tolist()):
        segment = run.timeline[number]
        end = elapsed if number == last else segment.length
        for step in run.steps(stored):
            seconds = min(step.end, end) - step.begin
            if seconds <= 0:
                break
            times = step.begin + seconds * _SHARES
            T = run.rises(step, times) + mesh.reference
            for side, face in enumerate(segment.faces):
                fluxes = [face.at(time).inflow(float(at))[0] for time, at in zip(times, T[:, -side], strict=True)]
                total += mesh.areas[side] * seconds * float(_WEIGHTS @ fluxes)
    return total
