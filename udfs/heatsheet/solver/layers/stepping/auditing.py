"""What the working says of a transient: its size, its error, and its balance of energy."""

import math

import numpy as np
from numpy.polynomial import legendre

from heatsheet.catalog import memory
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.working import step, unrecorded
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.layers.stepping.sampling import Moments, compare_heat, temperatures
from heatsheet.solver.layers.stepping.solution import Solution, windows
from heatsheet.solver.shapes import WHOLE_ANGLE

_MOST_AUDITED = 400
"""Segments. Past this many, the heat supplied is not added up."""
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(8)
_SHARES = ((_GAUSS + 1) / 2) ** 3
_WEIGHTS = 1.5 * ((_GAUSS + 1) / 2) ** 2 * _GAUSS_WEIGHTS
"""Gauss's rule in the cube root of time, since a long step opens with a quick change."""


def show_solution(problem: Problem, time: float) -> None:
    """Of the finest pair of runs that reached this time."""
    step(N_("Method"), N_("numerical"), "", N_("The heat equation on two meshes, refined until they agree"))
    if not time > 0:
        return
    with memory.lock, unrecorded():
        when = Moments(*problem.timeline.locate(np.array([time])))
        made = Solution(problem, int(windows(problem, when)[0])).made
        reached = [pair for pair in made if all(run.reaches(when.segment, when.elapsed) for run in pair)]
        if not reached:
            return
        rough, fine = reached[-1]
        x = fine.mesh.left + fine.mesh.width / 2
        at_each = when[np.zeros(x.size, dtype=np.intp)]
        error = float(np.abs(temperatures(fine, at_each, x) - temperatures(rough, at_each, x)).max())
        stored = float(compare_heat(rough, fine, when)[0][0])
        supplied = _through_faces(fine, int(when.segment[0]), float(when.elapsed[0])) + fine.mesh.source.sum() * time
    unit = ("J/m²", "J/m", "J")[problem.shape]
    whole = WHOLE_ANGLE[problem.shape]
    step(N_("Unknowns"), fine.mesh.size, "", tr("In {steps} steps of time", steps=fine.budget.steps))
    step(N_("Error estimate"), error, "K", N_("The largest difference between the two meshes"))
    step(N_("Heat stored"), whole * stored, unit)
    step(N_("Heat supplied"), whole * float(supplied), unit, N_("Through the boundaries, and by generation"))


def _through_faces(run: Run, last: int, elapsed: float) -> float:
    """The heat that has come in by so many seconds into segment `last`, in J for a unit of area or of angle.

    It is NaN under a fixed temperature, whose flux is known only from the heat stored, and after many cycles.
    """
    problem, mesh = run.problem, run.mesh
    if problem.inner.ever_fixed or problem.outer.ever_fixed or last > _MOST_AUDITED:
        return math.nan
    total = 0.0
    for number, stored in enumerate(run.stored(np.arange(last + 1)).tolist()):
        segment = run.timeline[number]
        end = elapsed if number == last else segment.length
        for taken in run.steps(stored):
            seconds = min(taken.end, end) - taken.begin
            if seconds <= 0:
                break
            times = taken.begin + seconds * _SHARES
            T = run.rises(taken, times) + mesh.reference
            for side, face in enumerate(segment.faces):
                fluxes = [face.at(time).inflow(float(at))[0] for time, at in zip(times, T[:, -side], strict=True)]
                total += mesh.areas[side] * seconds * float(_WEIGHTS @ fluxes)
    return total
