"""Reading runs at given times and places, and judging a fine run by a rough one."""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints, Mask, groups
from heatsheet.solver.layers.stepping.fronts import followed_peaks
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Run

_MOST_VALUES = 125_000
"""Of nodal states that are read at once."""
_PROBES = np.array([0.01, 0.3, 0.7, 0.99])
"""Where in each element the runs are compared: off its ends, where a node may belong to either side of a contact."""
_NEIGHBOURS = np.arange(-3, 4)
_FAR_SHARE = 1 / 30
"""A kink in a curve makes an error that stays beside it, since heat is conserved. So elsewhere than in the
neighbouring elements, only this share of the runs' disagreement counts."""
_SMEARED = np.array([-12, 12])
"""The cells on either side of a place over which a step of the rough run may smear a front."""
_ON_SPECTRAL = 0.5
_ON_STRAIGHT = 1.5
"""Of the promised error, that two runs may differ by. On straight cells the fine run errs a third as much as the
rough one, and so by half their difference. Spectral elements converge too unevenly to count on that."""
_LEAST_HEAT = 1e-3
"""A heat that passes through 0 is held to this share of what the promised error would store in the whole body."""


@dataclass(frozen=True)
class Moments:
    """Times, each as a segment of the timeline and the seconds since that began."""

    segment: Ints
    elapsed: Floats

    def __getitem__(self, rows: Ints | Mask) -> "Moments":
        return Moments(self.segment[rows], self.elapsed[rows])

    def __len__(self) -> int:
        return self.segment.size

    def order(self) -> Ints:
        return np.lexsort((self.elapsed, self.segment))


class _Snapshots(NamedTuple):
    """A run at some moments. All is in kelvin."""

    values: Floats
    """(moments, nodes): the rises, or the states."""
    span: Floats
    front_error: Floats


def reach(run: Run, when: Moments) -> Mask:
    """Takes a run on to these moments, and tells which it has got to."""
    in_sight = when[when.segment <= run.budget.horizon]
    if len(in_sight):
        last = in_sight.order()[-1]
        horizon = run.budget.horizon
        run.advance(int(in_sight.segment[last]), float(in_sight.elapsed[last]))
        if run.budget.horizon < horizon:
            return reach(run, when)
    return np.asarray(run.reaches(when.segment, when.elapsed))


def temperatures(run: Run, when: Moments, x: Floats) -> Floats:
    T = np.empty(x.size)
    for rows, which, distinct in _batches(run.mesh, when):
        T[rows] = run.mesh.read(_snapshots(run, distinct).values, which, x[rows]) + run.mesh.reference
    return exact_on_fixed_faces(run, T, when, x)


def compare_temperatures(rough: Run, fine: Run, when: Moments, x: Floats) -> tuple[Floats, Mask]:
    """The fine run's, and whether each can be trusted."""
    problem, mesh = fine.problem, fine.mesh
    T = np.empty(x.size)
    trusted = np.empty(x.size, dtype=bool)
    for rows, which, distinct in _batches(mesh, when):
        snapshots = _snapshots(fine, distinct)
        rises = snapshots.values
        rough_rises = _snapshots(rough, distinct).values
        rise = mesh.read(rises, which, x[rows])
        T[rows] = rise + mesh.reference
        gap = np.abs(rise - rough.mesh.read(rough_rises, which, x[rows]))
        allowed = problem.accuracy * snapshots.span[which] + 1e-12
        element = mesh.element_at(x[rows])
        if problem.melts:
            front_error, is_beside = _front_errors(fine, snapshots, which, element, rise)
            trusted[rows] = (front_error <= allowed) & (gap <= _ON_STRAIGHT * (allowed + is_beside * front_error))
            continue
        # Two runs may cross at one place by chance.
        by_element = _gaps_by_element(mesh, rises, rough.mesh, rough_rises)
        worst = by_element.max(axis=1)[which]
        if problem.has_curves:
            near = np.clip(element[:, None] + _NEIGHBOURS, 0, mesh.left.size - 1)
            worst = np.maximum(by_element[which[:, None], near].max(axis=1), _FAR_SHARE * worst)
        if mesh.degree == 1:
            trusted[rows] = np.maximum(gap, worst) <= _ON_STRAIGHT * allowed
        else:
            trusted[rows] = (np.maximum(gap, worst) <= _ON_SPECTRAL * allowed) & ~_holds_peak(fine, rises)[which]
    return exact_on_fixed_faces(fine, T, when, x), trusted


def _front_errors(run: Run, at: _Snapshots, which: Ints, element: Ints, rise: Floats) -> tuple[Floats, Mask]:
    """What a front's cell may cost each of these rises, and whether that cell is close by.

    Two meshes can hold a front at the same wrong place, so their agreement is not enough. The cost fades away from
    the front, and is nothing where the body rests evenly at its melting point.
    """
    mesh = run.mesh
    away = np.min([np.abs(rise + mesh.reference - each.T_melt) for each in run.problem.stack if each.latent], axis=0)
    around = np.clip(mesh.nodes[element] + _SMEARED, 0, mesh.size - 1)
    unevenness = np.abs(at.values[which[:, None], around] - rise[:, None]).max(axis=1)
    faded = at.front_error[which] * (1 - away / (at.span[which] + 1e-12))
    return np.minimum(faded, away + unevenness), away <= unevenness


def _holds_peak(run: Run, rises: Floats) -> Mask:
    """At each moment. A node of a spectral element that passes a peak of cp jolts T, and two runs' jolts may match."""
    holds = np.zeros(len(rises), dtype=bool)
    for coldest, hottest in np.subtract(followed_peaks(run.problem), run.mesh.reference):
        holds |= (rises.max(axis=1) >= coldest) & (rises.min(axis=1) <= hottest)
    return holds


def compare_heat(rough: Run, fine: Run, when: Moments) -> tuple[Floats, Mask]:
    """What the body has gained in the fine run, and whether that can be trusted."""
    heat = np.empty(len(when))
    trusted = np.empty(len(when), dtype=bool)
    for rows, which, distinct in _batches(fine.mesh, when):
        states, span, _ = _snapshots(fine, distinct, of_states=True)
        gained = fine.mesh.heat(states)
        gap = np.abs(gained - rough.mesh.heat(_snapshots(rough, distinct, of_states=True).values))
        least = _LEAST_HEAT * (fine.problem.accuracy * span + 1e-12) * fine.mesh.capacity.sum()
        heat[rows] = gained[which]
        trusted[rows] = (gap <= 2 * fine.problem.accuracy * np.abs(gained) + least)[which]
    return heat, trusted


def _gaps_by_element(mesh: Mesh, rises: Floats, other_mesh: Mesh, other_rises: Floats) -> Floats:
    """(moments, elements): how far two runs differ in each element of the first."""
    shares = _PROBES if mesh.degree > 1 else 0.5
    probes = (mesh.left[:, None] + mesh.width[:, None] * shares).ravel()
    every = np.arange(len(rises))[:, None]
    gaps = np.abs(mesh.read(rises, every, probes) - other_mesh.read(other_rises, every, probes))
    return np.asarray(gaps.reshape(len(rises), mesh.left.size, -1).max(axis=2))


def _batches(mesh: Mesh, when: Moments) -> Iterator[tuple[Ints, Ints, Moments]]:
    """In order and a few moments at a time: some rows, the moment that each has, and those distinct moments."""
    order = when.order()
    ordered = when[order]
    is_new = np.r_[True, (np.diff(ordered.segment) != 0) | (np.diff(ordered.elapsed) != 0)][: order.size]
    moment = np.cumsum(is_new) - 1
    firsts = np.r_[np.flatnonzero(is_new), order.size]
    stride = max(_MOST_VALUES // mesh.size, 1)
    for start in range(0, firsts.size - 1, stride):
        stop = min(start + stride, firsts.size - 1)
        batch = slice(firsts[start], firsts[stop])
        yield order[batch], moment[batch] - start, ordered[firsts[start:stop]]


def _snapshots(run: Run, when: Moments, of_states: bool = False) -> _Snapshots:
    """At moments that are in order. Those within one step are read together."""
    found = _Snapshots(np.empty((len(when), run.mesh.size)), *np.empty((2, len(when))))
    segments = when.segment.tolist()
    stored = run.stored(when.segment).tolist()
    times = when.elapsed.tolist()
    start = 0
    while start < len(times):
        steps = run.steps(stored[start])
        step = steps[bisect_left(steps, times[start], hi=len(steps) - 1, key=lambda each: each.end)]
        stop = bisect_left(segments, segments[start] + 1)
        if step is not steps[-1]:
            stop = bisect_left(times, math.nextafter(step.end, math.inf), start, stop)
        found.values[start:stop] = (run.states if of_states else run.rises)(step, when.elapsed[start:stop])
        found.span[start:stop] = step.span
        found.front_error[start:stop] = step.trial.front_error
        start = stop
    return found


def exact_on_fixed_faces(run: Run, T: Floats, when: Moments, x: Floats) -> Floats:
    """T, with the boundary's own temperature wherever one is fixed at that moment."""
    problem = run.problem
    for side, boundary in enumerate((problem.inner, problem.outer)):
        if not boundary.ever_fixed:
            continue
        on_face = np.flatnonzero(np.abs(x - problem.faces[-side]) <= 1e-14 * x)
        for number, part in groups(when.segment[on_face]):
            face = run.timeline[number].faces[side]
            if face.opening.fixed:
                rows = on_face[part]
                T[rows] = face.opening.T + (face.closing.T - face.opening.T) * (when.elapsed[rows] / face.length)
    return T
