"""Constant properties: the mesh's modes, each exact in time.

Only what the two faces take in is approximated, by a polynomial over each step. Under linear boundaries that
polynomial is exact, so a step can be a whole row of a schedule.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, legendre
from scipy.linalg import lapack, svd
from scipy.special import roots_jacobi

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.constants import ABSOLUTE_ZERO, STEFAN_BOLTZMANN
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.stepping.mesh import Mesh
from heatsheet.solver.layers.stepping.run import Run, Trial

MOST_NODES = 500

_STAGES = 6
_NODES = np.r_[(roots_jacobi(_STAGES - 1, 1, 0)[0] + 1) / 2, 1.0]
"""Radau's points, which end on the step's end and so damp what they cannot follow."""
_TO_POWERS = np.linalg.inv(np.vander(_NODES, increasing=True))
_LEGENDRE = np.asarray(legendre.legvander(2 * _NODES - 1, _STAGES - 1), dtype=float)
_TAIL = np.kron(np.eye(2), np.outer(_LEGENDRE[:, -1], np.linalg.inv(_LEGENDRE)[-1]))
"""Keeps the highest degree of both faces' polynomials, which stands for their error."""
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(10)
_MOMENTS = _GAUSS_WEIGHTS[:, None] / 2 * np.vander((_GAUSS + 1) / 2, _STAGES, increasing=True)
_SAMPLES = chebyshev.chebpts1(40)
_TO_CHEBYSHEV = np.linalg.inv(np.asarray(chebyshev.chebvander(_SAMPLES, _SAMPLES.size - 1), dtype=float))


class _Weights(NamedTuple):
    """For one size of step: the faces at its stages and the modes at its end, from the modes, inputs and source."""

    faces_by_mode: Floats
    faces_by_input: Floats
    faces_by_source: Floats
    decay: Floats
    modes_by_input: Floats
    modes_by_source: Floats


class _Interpolant(NamedTuple):
    size: float
    modes: Floats
    inputs: Floats


class Modes(Run[_Interpolant]):
    """A face's input is its temperature if that is always fixed, or else its inflow plus `_built_in` × its rise."""

    order = 4

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        super().__init__(problem, mesh, tolerance, resolved)
        laws = [
            [law for each in self.timeline.segments for law in (each.faces[side].opening, each.faces[side].closing)]
            for side in (0, 1)
        ]
        self._held = [all(law.fixed for law in side) for side in laws]
        self._built_in = [min((_least_slope(law) for law in side if not law.fixed), default=0.0) for side in laws]
        free = slice(1 if self._held[0] else 0, -1 if self._held[1] else None)
        films = np.zeros((2, mesh.size))
        films[[0, 1], [0, -1]] = np.sqrt(np.multiply(self._built_in, mesh.areas))
        # The singular values of the stiffness's root keep the slow modes' digits, which its eigenvalues would lose.
        root, mass = np.vstack([mesh.stiffness_root(), films]), np.sqrt(mesh.capacity[free])
        left, singular, right = svd(root[:, free] / mass, full_matrices=False, lapack_driver="gesvd")
        if not films.any() and not any(self._held):
            singular[-1] = 0.0
        self._rates = singular**2
        self._shapes = np.zeros((mesh.size, singular.size))
        self._shapes[free] = right.T / mass[:, None]
        self._faces = self._shapes[[0, -1]]
        self._inputs = np.array(
            [
                -singular * (root[:, -side] @ left) if self._held[side] else self._faces[side] * mesh.areas[side]
                for side in (0, 1)
            ]
        )
        self._source = mesh.source @ self._shapes
        self._modes = (mesh.capacity * mesh.initial) @ self._shapes
        self._weights = lru_cache(maxsize=256)(self._weigh)

    def _restart(self, state: Floats) -> None:
        self.state, self._modes = state, (self.mesh.capacity * state) @ self._shapes

    def _open(self, jumps: bool) -> None:
        self._unknown = []
        for side, face in enumerate(self.segment.faces):
            if face.opening.fixed and not self._held[side]:
                # The face's own node takes its new temperature at once.
                change = face.opening.T - self.mesh.reference - self._faces[side] @ self._modes
                self._modes = self._modes + self._faces[side] * self.mesh.capacity[-side] * change
            if not self._held[side] and any(
                law.fixed or law.emissivity or law.varying or law.h != self._built_in[side]
                for law in (face.opening, face.closing)
            ):
                self._unknown.append(side)

    def _attempt(self, size: float) -> Trial[_Interpolant] | None:
        weights, times = self._weights(size), (self.elapsed + size * _NODES).tolist()
        laws = [face.at(time) for face in self.segment.faces for time in times]
        start = (self._faces @ self._modes).tolist()
        rises = [start[0]] * _STAGES + [start[1]] * _STAGES
        taken, slopes = self._taken(laws, rises)
        inputs, error = taken, 0.0
        if self._unknown:
            free, response = weights.faces_by_mode @ self._modes + weights.faces_by_source, weights.faces_by_input
            for _ in range(12):
                matrix = slopes[:, None] * response
                matrix.flat[:: 2 * _STAGES + 1] += 1
                inputs = lapack.dgesv(matrix, taken - slopes * (free - rises))[2]
                before, rises = rises, free + response @ inputs
                # What is left is of the order of this change squared, over the absolute temperature.
                change = np.abs(rises - before).max()
                if change * min(1.0, change / self._linear_over(laws)) < 0.02 * self.allowed_error:
                    break
                taken, slopes = self._taken(laws, rises.tolist())
            else:
                return None
            error = float(np.abs(response @ (_TAIL @ inputs)).max())
        modes = weights.decay * self._modes + weights.modes_by_input @ inputs + weights.modes_by_source
        last = self._at_nodes(modes[None], inputs[None, [_STAGES - 1, -1]])[0]
        self._reached = modes
        return Trial(error, last, _Interpolant(size, self._modes, inputs))

    def _accept(self, trial: Trial[_Interpolant]) -> None:
        self._modes = self._reached

    def _linear_over(self, laws: list[Law]) -> float:
        """The kelvin over which a face's slope stays much the same."""
        return 1e-300 if laws[0].varying or laws[-1].varying else 10.0

    def _taken(self, laws: list[Law], rises: list[float]) -> tuple[Floats, Floats]:
        """Each face's input at each stage, and how fast it falls as the face warms."""
        found, reference = [], self.mesh.reference
        for at, (law, rise) in enumerate(zip(laws, rises, strict=True)):
            side = at // _STAGES
            if self._held[side]:
                found.append((law.T - reference, 0.0))
            elif side in self._unknown:
                flux, slope = self.mesh.inflow(side, law, rise)
                found.append((flux + self._built_in[side] * rise, slope - self._built_in[side]))
            else:
                found.append((law.flux + law.h * (law.T_inf - reference), 0.0))
        taken, slopes = np.array(found).T
        return taken, slopes

    def _weigh(self, size: float) -> _Weights:
        decay, powers = self._responses(size, _NODES)
        by_stage, by_source = powers @ _TO_POWERS, powers[..., 0] * self._source
        coupling = (self._faces[:, None, :] * self._inputs).reshape(4, -1)
        by_input = (coupling @ by_stage).reshape(_STAGES, 2, 2, _STAGES).transpose(1, 0, 2, 3)
        return _Weights(
            (self._faces[:, None, :] * decay).reshape(2 * _STAGES, -1),
            by_input.reshape(2 * _STAGES, -1),
            (self._faces @ by_source.T).ravel(),
            decay[-1],
            np.hstack([by_stage[-1] * each[:, None] for each in self._inputs]),
            by_source[-1],
        )

    def _responses(self, size: float, shares: Floats) -> tuple[Floats, Floats]:
        """Each mode's decay by these shares of a step, and its response to each power of the share."""
        x = np.minimum((size * shares)[:, None] * self._rates, 1e300)
        slow = x < 3
        integrals = np.empty((*x.shape, _STAGES))
        integrals[..., 0] = -np.expm1(-x) / x
        for power in range(1, _STAGES):
            integrals[..., power] = (1 - power * integrals[..., power - 1]) / x
        integrals[slow] = np.exp(x[slow][:, None] * ((_GAUSS - 1) / 2)) @ _MOMENTS
        return np.exp(-x), integrals * (size * shares[:, None] ** np.arange(1, _STAGES + 1))[:, None, :]

    def _inside(self, interpolant: _Interpolant, since: Floats) -> Floats:
        size, modes, inputs = interpolant
        shares = since / size
        if shares.size > 2 * _SAMPLES.size:
            # After a kink the states are smooth in the root of time.
            series = _TO_CHEBYSHEV @ self._inside(interpolant, size * ((_SAMPLES + 1) / 2) ** 2)
            return np.asarray(chebyshev.chebvander(2 * np.sqrt(shares) - 1, _SAMPLES.size - 1) @ series, dtype=float)
        decay, powers = self._responses(size, shares)
        terms = _TO_POWERS @ inputs.reshape(2, _STAGES).T
        forced = ((powers @ terms) * self._inputs.T).sum(axis=2) + powers[..., 0] * self._source
        return self._at_nodes(decay * modes + forced, np.vander(shares, _STAGES, increasing=True) @ terms)

    def _at_nodes(self, modes: Floats, inputs: Floats) -> Floats:
        rises = modes @ self._shapes.T
        for side in (0, 1):
            if self._held[side]:
                rises[:, -side] = inputs[:, side]
        return rises


def _least_slope(law: Law) -> float:
    return float(law.h + 4 * law.emissivity * STEFAN_BOLTZMANN * min(law.T_surr - ABSOLUTE_ZERO, 1e4) ** 3)
