"""What the working says of a transient: its size, its error, and its balance of energy."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from heatsheet.catalog import memory
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping import refinement
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import compare, temperatures

_MOST_AUDITED = 400
"""Segments. Past this many, the heat supplied is not added up."""


class Audit(NamedTuple):
    unknowns: int
    steps: int
    error: float
    stored: float
    supplied: float
    """NaN under a fixed temperature, whose flux is known only from the heat stored, and after many cycles."""


def audit(problem: Problem, time: float) -> Audit | None:
    if not time > 0:
        return None
    with memory.lock:
        segment, elapsed = problem.timeline.locate(np.array([time]))
        solution = refinement.cached(problem, int(refinement.bands(problem, segment, elapsed)[0]))
        reached = [pair for pair in solution.made if all(run.reaches(segment, elapsed)[0] for run in pair)]
        if not reached:
            return None
        rough, fine = reached[-1]
        x = fine.mesh.left + fine.mesh.width / 2
        when = np.repeat(segment, x.size), np.repeat(elapsed, x.size), x
        error = float(np.abs(temperatures(fine, *when) - temperatures(rough, *when)).max())
        stored = float(compare(rough, fine, segment, elapsed, None)[0][0])
        return Audit(
            fine.mesh.size, fine.budget.steps, error, stored, _supplied(fine, int(segment[0]), float(elapsed[0]), time)
        )


def _supplied(run: Run[Any], last: int, elapsed: float, time: float) -> float:
    problem, mesh = run.problem, run.mesh
    if problem.inner.ever_fixed or problem.outer.ever_fixed or last > _MOST_AUDITED:
        return math.nan
    points, weights = legendre.leggauss(8)
    total = float(mesh.source.sum()) * time
    for number in range(last + 1):
        segment = run.timeline[number]
        end = elapsed if number == last else segment.length
        for each in run.steps(int(run.stored(np.array([number]))[0])):
            if (stop := min(each.end, end)) > each.begin:
                # A long step opens with a quick change, so the points crowd toward its start.
                shares = (points + 1) / 2
                times, spans = (
                    each.begin + (stop - each.begin) * shares**3,
                    (stop - each.begin) * 1.5 * shares**2 * weights,
                )
                T = run.rises(each, times) + mesh.reference
                for side, face in enumerate(segment.faces):
                    fluxes = [
                        face.at(when).inflow(float(value))[0] for when, value in zip(times, T[:, -side], strict=True)
                    ]
                    total += mesh.areas[side] * float(spans @ fluxes)
    return total
