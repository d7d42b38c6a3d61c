"""Reading runs at given times and places."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask, groups
from heatsheet.solver.layers.stepping.run import Run

_MOST_VALUES = 500_000
"""Of nodal states held at once."""
_NEIGHBOURS, _FAR_SHARE = np.arange(-3, 4), 1 / 30
"""A peak of cp makes a steep front, whose error stays beside it, since heat is conserved. So elsewhere than in
the elements around a place, only this share of the runs' disagreement counts."""


def compare(rough: Run[Any], fine: Run[Any], segment: Ints, elapsed: Floats, x: Floats | None) -> tuple[Floats, Mask]:
    """The finer run's temperatures at x, or its heat if there is no x; and whether each can be trusted."""
    problem, mesh = fine.problem, fine.mesh
    values, settled = np.empty(segment.size), np.empty(segment.size, dtype=bool)
    # Off the faces, where a node may belong to either side of a contact.
    probes = (mesh.left[:, None] + mesh.width[:, None] * np.array([0.01, 0.3, 0.7, 0.99])).ravel()
    for rows, which, when in _moments(fine, segment, elapsed):
        (first, span, doubt), (second, _, _) = _nodal(fine, x is None, *when), _nodal(rough, x is None, *when)
        allowed = problem.accuracy * span + 1e-12
        if x is None:
            heat, other = mesh.heat(first), rough.mesh.heat(second)
            good = np.abs(heat - other) <= 2 * problem.accuracy * np.abs(heat) + 1e-3 * allowed * mesh.capacity.sum()
            values[rows], settled[rows] = heat[which], good[which]
            continue
        rise, other = mesh.read(first, which, x[rows]), rough.mesh.read(second, which, x[rows])
        values[rows], gap = rise + mesh.reference, np.abs(rise - other)
        if problem.melts:
            # Two meshes can hold a front at the same wrong place. What that may cost fades away from the front.
            away = np.min([np.abs(values[rows] - each.T_melt) for each in problem.stack if each.latent], axis=0)
            settled[rows] = np.maximum(gap, doubt[which] * (1 - away / (span[which] + 1e-12))) <= 0.9 * allowed[which]
        else:
            every = np.arange(len(first))[:, None]
            apart = np.abs(mesh.read(first, every, probes) - rough.mesh.read(second, every, probes))
            by_element = apart.reshape(len(first), mesh.left.size, -1).max(axis=2)
            across = by_element.max(axis=1)[which]
            if problem.has_curves:
                near = np.clip(mesh.element_at(x[rows])[:, None] + _NEIGHBOURS, 0, mesh.left.size - 1)
                across = np.maximum(by_element[which[:, None], near].max(axis=1), _FAR_SHARE * across)
            settled[rows] = np.maximum(gap, across) <= allowed[which] / 2
    return values if x is None else _exact_on_fixed_faces(fine, values, segment, elapsed, x), settled


def temperatures(run: Run[Any], segment: Ints, elapsed: Floats, x: Floats) -> Floats:
    values = np.empty(x.size)
    for rows, which, when in _moments(run, segment, elapsed):
        values[rows] = run.mesh.read(_nodal(run, False, *when)[0], which, x[rows]) + run.mesh.reference
    return _exact_on_fixed_faces(run, values, segment, elapsed, x)


def _moments(run: Run[Any], segment: Ints, elapsed: Floats) -> Iterator[tuple[Ints, Ints, tuple[Ints, Floats]]]:
    """In order and a few at a time: some rows, the moment of each, and those distinct moments."""
    order = np.lexsort((elapsed, segment))
    fresh = np.r_[True, (np.diff(segment[order]) != 0) | (np.diff(elapsed[order]) != 0)][: order.size]
    moment, firsts = np.cumsum(fresh) - 1, np.r_[np.flatnonzero(fresh), order.size]
    stride = max(_MOST_VALUES // (4 * run.mesh.size), 1)
    for start in range(0, firsts.size - 1, stride):
        stop = min(start + stride, firsts.size - 1)
        span, leaders = slice(firsts[start], firsts[stop]), order[firsts[start:stop]]
        yield order[span], moment[span] - start, (segment[leaders], elapsed[leaders])


def _nodal(run: Run[Any], enthalpy: bool, segment: Ints, elapsed: Floats) -> tuple[Floats, Floats, Floats]:
    """The nodes' rises or enthalpies at moments that are in order, with the span and the doubt at each."""
    values, (spans, doubts) = np.empty((segment.size, run.mesh.size)), np.empty((2, segment.size))
    numbers, stored, times, start = segment.tolist(), run.stored(segment).tolist(), elapsed.tolist(), 0
    while start < len(times):
        steps, end = run.steps(stored[start]), bisect_left(numbers, numbers[start] + 1)
        at = min(bisect_left(steps, times[start], key=lambda each: each.end), len(steps) - 1)
        step = steps[at]
        stop = end if at == len(steps) - 1 else bisect_left(times, math.nextafter(step.end, math.inf), start, end)
        values[start:stop] = (run.states if enthalpy else run.rises)(step, elapsed[start:stop])
        spans[start:stop], doubts[start:stop] = step.span, step.doubt
        start = stop
    return values, spans, doubts


def _exact_on_fixed_faces(run: Run[Any], T: Floats, segment: Ints, elapsed: Floats, x: Floats) -> Floats:
    problem = run.problem
    for side, boundary in enumerate((problem.inner, problem.outer)):
        on_face = (
            np.flatnonzero(np.abs(x - problem.faces[-side]) <= 1e-14 * x) if boundary.ever_fixed else np.empty(0, int)
        )
        for number, rows in groups(segment[on_face]):
            if (face := run.timeline[number].faces[side]).opening.fixed:
                at = on_face[rows]
                T[at] = face.opening.T + (face.closing.T - face.opening.T) * (elapsed[at] / face.length)
    return T
