"""Constant properties: the mesh's modes, each exact in time.

Only what the two faces take in is approximated, by a polynomial over each step. Under linear boundaries that
polynomial is exact, so a step can be a whole row of a schedule.
"""

import sys
from functools import lru_cache, partial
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
"""Finding the modes costs the cube of the nodes. Past so many, implicit steps are quicker."""

_STAGES = 6
_NODES = np.r_[(roots_jacobi(_STAGES - 1, 1, 0)[0] + 1) / 2, 1.0]
"""Radau's points, as shares of a step. They end on its end, and so damp what they cannot follow."""
_TO_POWERS = np.linalg.inv(np.vander(_NODES, increasing=True))
_LEGENDRE = np.asarray(legendre.legvander(2 * _NODES - 1, _STAGES - 1), dtype=float)
_TAIL = np.kron(np.eye(2), np.outer(_LEGENDRE[:, -1], np.linalg.inv(_LEGENDRE)[-1]))
"""Keeps the highest degree of both faces' polynomials, which stands for their error."""
_SLOW_DECAY = 3
"""Below this rate × time, the recurrence for a mode's response loses digits, and Gauss's rule takes its place."""
_GAUSS, _GAUSS_WEIGHTS = legendre.leggauss(10)
_MOMENTS = _GAUSS_WEIGHTS[:, None] / 2 * np.vander((_GAUSS + 1) / 2, _STAGES, increasing=True)
_SAMPLES = chebyshev.chebpts1(40)
"""Many times in one step are read from a series through these."""
_TO_CHEBYSHEV = np.linalg.inv(np.asarray(chebyshev.chebvander(_SAMPLES, _SAMPLES.size - 1), dtype=float))
_MOST_ITERATIONS = 12
_NEWTON_SHARE = 0.02
"""Of a step's allowed error, that Newton's method may leave."""
_STRAIGHT_OVER = 10.0
"""The kelvin over which the slope of radiation stays much the same."""
_HOTTEST_BUILT_IN = 1e4
"""Kelvin. Radiation from anything hotter is not built in, lest its slope overflow."""


class _Weights(NamedTuple):
    """For one size of step. The rise of both faces at its stages (2·stages), and the modes at its end, are each a sum
    of three parts: from the modes at its start, from the faces' inputs (2·stages), and from the source."""

    faces_by_mode: Floats
    faces_by_input: Floats
    faces_by_source: Floats
    decay: Floats
    modes_by_input: Floats
    modes_by_source: Floats


class Modes(Run):
    """The nodes' rises are `_shapes` (nodes × modes) times the amplitudes `_modes`, each of which decays at its rate.

    A face's input is its rise if its temperature is always fixed. Otherwise its weakest film is built into the modes,
    and its input is its inflow plus that film times its rise: under a constant h, a number known beforehand.
    """

    order = 4

    def __init__(self, problem: Problem, mesh: Mesh, tolerance: float, resolved: float) -> None:
        super().__init__(problem, mesh, tolerance, resolved)
        self._held = [all(each.faces[side].opening.fixed for each in self.timeline.segments) for side in (0, 1)]
        self._built_in = [self._weakest_film(side) for side in (0, 1)]
        free = slice(1 if self._held[0] else 0, -1 if self._held[1] else None)
        films = np.zeros((2, mesh.size))
        films[[0, 1], [0, -1]] = np.sqrt(np.multiply(self._built_in, mesh.areas))
        # The singular values of the stiffness's root keep the slow modes' digits, which its eigenvalues would lose.
        root = np.vstack([mesh.stiffness_root(), films])
        mass_root = np.sqrt(mesh.capacity[free])
        left, singular, right = svd(root[:, free] / mass_root, full_matrices=False, lapack_driver="gesvd")
        if not films.any() and not any(self._held):
            singular[-1] = 0.0  # Such a body keeps its heat.
        self._rates = singular**2
        self._shapes = np.zeros((mesh.size, singular.size))
        self._shapes[free] = right.T / mass_root[:, None]
        self._faces = self._shapes[[0, -1]]
        # How strongly each face's input drives each mode.
        self._drives = self._faces * np.array(mesh.areas)[:, None]
        for side in np.flatnonzero(self._held):
            self._drives[side] = -singular * (root[:, -side] @ left)
        self._source = mesh.source @ self._shapes
        self._weights = lru_cache(maxsize=256)(self._weigh)
        self._restart(mesh.initial)

    def _weakest_film(self, side: int) -> float:
        faces = (each.faces[side] for each in self.timeline.segments)
        laws = (law for face in faces for law in (face.opening, face.closing))
        return min((_least_slope(law) for law in laws if not law.fixed), default=0.0)

    def _restart(self, state: Floats) -> None:
        self.state = state
        self._modes = (self.mesh.capacity * state) @ self._shapes

    def _open(self, jumps: bool) -> None:
        self._unknown = []
        """The sides whose input depends on their own rise."""
        for side, face in enumerate(self.segment.faces):
            if self._held[side]:
                continue
            if face.opening.fixed:
                # The face's own node takes its new temperature at once.
                change = face.opening.T - self.mesh.reference - self._faces[side] @ self._modes
                self._modes = self._modes + self._faces[side] * self.mesh.capacity[-side] * change
            ends = face.opening, face.closing
            if any(law.fixed or law.emissivity or law.varying or law.h != self._built_in[side] for law in ends):
                self._unknown.append(side)

    def _attempt(self, size: float) -> Trial | None:
        weights = self._weights(size)
        inputs = self._inputs_over(size, weights)
        if inputs is None:
            return None
        error = float(np.abs(weights.faces_by_input @ (_TAIL @ inputs)).max()) if self._unknown else 0.0
        self._attempted_modes = weights.decay * self._modes + weights.modes_by_input @ inputs + weights.modes_by_source
        last = self._at_nodes(self._attempted_modes[None], inputs[None, [_STAGES - 1, -1]])[0]
        return Trial(error, last, partial(self._inside, size, self._modes, inputs))

    def _accept(self, trial: Trial) -> None:
        self._modes = self._attempted_modes

    def _inputs_over(self, size: float, weights: _Weights) -> Floats | None:
        """Both faces' inputs at a step's stages, by Newton's method. None if that fails."""
        times = (self.elapsed + size * _NODES).tolist()
        laws = [face.at(time) for face in self.segment.faces for time in times]
        rises = np.repeat(self._faces @ self._modes, _STAGES)
        if not self._unknown:
            return self._inputs_at(laws, rises)[0]
        undriven = weights.faces_by_mode @ self._modes + weights.faces_by_source
        is_smooth = not (laws[0].varying or laws[-1].varying)
        for _ in range(_MOST_ITERATIONS):
            taken, slopes = self._inputs_at(laws, rises)
            jacobian = slopes[:, None] * weights.faces_by_input
            jacobian.flat[:: 2 * _STAGES + 1] += 1
            inputs: Floats = lapack.dgesv(jacobian, taken - slopes * (undriven - rises))[2]
            before = rises
            rises = undriven + weights.faces_by_input @ inputs
            change = np.abs(rises - before).max()
            # Under a smooth law, what is left is of the order of this change squared.
            left = change * min(1.0, change / _STRAIGHT_OVER) if is_smooth else change
            if left < _NEWTON_SHARE * self.allowed_error:
                return inputs
        return None

    def _inputs_at(self, laws: list[Law], rises: Floats) -> tuple[Floats, Floats]:
        """Each face's input at each stage, and how fast it falls as the face warms."""
        found = []
        reference = self.mesh.reference
        for at, (law, rise) in enumerate(zip(laws, rises.tolist(), strict=True)):
            side = at // _STAGES
            if self._held[side]:
                found.append((law.T - reference, 0.0))
            elif side in self._unknown:
                flux, slope = self.mesh.inflow(side, law, rise)
                found.append((flux + self._built_in[side] * rise, slope - self._built_in[side]))
            else:
                found.append((law.flux + law.h * (law.T_inf - reference), 0.0))
        inputs, slopes = np.array(found).T
        return inputs, slopes

    def _weigh(self, size: float) -> _Weights:
        decay, powers = self._responses(size, _NODES)
        by_stage = powers @ _TO_POWERS
        by_source = powers[..., 0] * self._source
        # From each face to each face, through each mode.
        coupling = (self._faces[:, None, :] * self._drives).reshape(4, -1)
        by_input = (coupling @ by_stage).reshape(_STAGES, 2, 2, _STAGES).transpose(1, 0, 2, 3)
        return _Weights(
            faces_by_mode=(self._faces[:, None, :] * decay).reshape(2 * _STAGES, -1),
            faces_by_input=by_input.reshape(2 * _STAGES, -1),
            faces_by_source=(self._faces @ by_source.T).ravel(),
            decay=decay[-1],
            modes_by_input=np.hstack([by_stage[-1] * each[:, None] for each in self._drives]),
            modes_by_source=by_source[-1],
        )

    def _responses(self, size: float, shares: Floats) -> tuple[Floats, Floats]:
        """Each mode's decay by these shares of a step (shares × modes), and its response to an input that is each
        power of the share (shares × modes × stages)."""
        x = np.minimum((size * shares)[:, None] * self._rates, sys.float_info.max)
        integrals = np.empty((*x.shape, _STAGES))
        integrals[..., 0] = -np.expm1(-x) / x
        for power in range(1, _STAGES):
            integrals[..., power] = (1 - power * integrals[..., power - 1]) / x
        slow = x < _SLOW_DECAY
        integrals[slow] = np.exp(x[slow][:, None] * ((_GAUSS - 1) / 2)) @ _MOMENTS
        return np.exp(-x), integrals * (size * shares[:, None] ** np.arange(1, _STAGES + 1))[:, None, :]

    def _inside(self, size: float, modes: Floats, at_stages: Floats, since: Floats) -> Floats:
        """The states within a step, from the modes at its start and both faces' inputs at its stages."""
        shares = since / size
        if shares.size > 2 * _SAMPLES.size:
            # After a kink the states are smooth in the root of time.
            series = _TO_CHEBYSHEV @ self._inside(size, modes, at_stages, size * ((_SAMPLES + 1) / 2) ** 2)
            return np.asarray(chebyshev.chebvander(2 * np.sqrt(shares) - 1, _SAMPLES.size - 1) @ series, dtype=float)
        decay, powers = self._responses(size, shares)
        coefficients = _TO_POWERS @ at_stages.reshape(2, _STAGES).T
        driven = ((powers @ coefficients) * self._drives.T).sum(axis=2) + powers[..., 0] * self._source
        inputs = np.vander(shares, _STAGES, increasing=True) @ coefficients
        return self._at_nodes(decay * modes + driven, inputs)

    def _at_nodes(self, modes: Floats, inputs: Floats) -> Floats:
        """The rises (times × nodes), from the modes and both faces' inputs at those times."""
        rises = modes @ self._shapes.T
        for side in (0, 1):
            if self._held[side]:
                rises[:, -side] = inputs[:, side]
        return rises


def _least_slope(law: Law) -> float:
    kelvin = min(law.T_surr - ABSOLUTE_ZERO, _HOTTEST_BUILT_IN)
    return float(law.h + 4 * law.emissivity * STEFAN_BOLTZMANN * kelvin**3)
