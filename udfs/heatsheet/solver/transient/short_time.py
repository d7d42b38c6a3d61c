"""Short times, by inverting the Laplace transform along a line in p = √(s·Fo).

Heat that has crossed the body is negligible here, so a disturbance at depth 2η√Fo has the
transform exp(−2ηp)·K(p)/s. On the line p = η + 2 + iy, the exponentials leave exp(−η²) times a
fixed Gaussian. One set of trapezoid weights then serves every row, and the error is relative to
exp(−η²). See docs/methods.md.
"""

import cmath
from collections.abc import Callable

import numpy as np
from scipy.special import erf

from heatsheet.catalog.arrays import Array, Floats
from heatsheet.solver.shapes import SLAB, SPHERE
from heatsheet.solver.transient.half_space import semi_infinite

LATEST_FO = (0.03, 0.007, 0.02)
"""For each shape, the Fourier number below which these forms hold to rounding."""

_STEP = 0.34
_NODES = 2.0 + 1j * _STEP * (np.arange(19) + 0.5)
# cmath, because NumPy's complex exp needs a C function that Wine lacks.
_WEIGHTS = 2.0 * _STEP / np.pi * np.array([cmath.exp(node * node) for node in _NODES.tolist()])
_UNDISTURBED_ETA = 6.6
_ROWS_AT_ONCE = 1_500
# The profile is flat to rounding inside these radii, where the formulas divide by the radius.
_LEAST_POSITION = (0.0, 0.04, 1e-6)


def _hankel_coefficients(order: int) -> Floats:
    """Iν(q) ≈ eᵠ/√(2πq) times a polynomial in 1/q (DLMF 10.40.1); highest power first."""
    k = np.arange(1, 15)
    return np.cumprod(np.r_[1.0, ((2 * k - 1) ** 2 - 4 * order**2) / (8 * k)], dtype=float)[::-1]


_I0, _I1 = _hankel_coefficients(0), _hankel_coefficients(1)


def theta(shape: int, Bi: Floats, Fo: Floats, position: Floats) -> tuple[Floats, Floats]:
    """θ and 1 − θ, each accurate when it is small."""
    tau = np.sqrt(Fo)
    r = np.maximum(position, _LEAST_POSITION[shape])
    eta = (1.0 - r) / (tau + tau)
    far_eta = (1.0 + r) / (tau + tau)
    if shape == SLAB:
        return _slab(eta, far_eta, Bi * tau)
    beta = np.minimum(Bi * tau, 1e100)
    change = _invert(_disturbance, shape, eta, beta, tau, r)
    if shape == SPHERE:
        change -= _invert(_disturbance, shape, far_eta, beta, tau, r)
    left = 1.0 - change
    spent = (left < 0.01).nonzero()[0]
    if spent.size:
        rest = _invert(_remainder, shape, eta[spent], beta[spent], tau[spent], r[spent])
        left[spent] = erf(eta[spent]) + rest * ((Bi[spent] < np.inf) | (eta[spent] > 0))
    return left, change


def _slab(eta: Floats, far_eta: Floats, beta: Floats) -> tuple[Floats, Floats]:
    """Each face acts as on a half-space."""
    left, change = np.ones(eta.size), np.zeros(eta.size)
    rows = (eta < _UNDISTURBED_ETA).nonzero()[0]
    if rows.size:
        left[rows], change[rows] = semi_infinite(eta[rows], beta[rows])
        # Where θ is this small, the far face's share is cancelled by its own reflection.
        rows = ((far_eta < _UNDISTURBED_ETA) & (left > 0.01)).nonzero()[0]
    if rows.size:
        far = semi_infinite(far_eta[rows], beta[rows])[1]
        left[rows] -= far
        change[rows] += far
    return left, change


def heat_fraction(shape: int, Bi: Floats, Fo: Floats) -> Floats:
    tau = np.sqrt(Fo)
    beta = np.minimum(Bi * tau, 1e100)
    return (shape + 1) * tau * _invert(_heat, shape, np.zeros(Bi.size), beta, tau, tau)


def _invert(kernel: Callable[..., Array], shape: int, eta: Floats, *columns: Floats) -> Floats:
    result = np.zeros(eta.size)
    reached = (eta < _UNDISTURBED_ETA).nonzero()[0]
    for start in range(0, reached.size, _ROWS_AT_ONCE):
        rows = reached[start : start + _ROWS_AT_ONCE]
        depth = eta[rows]
        values = kernel(shape, depth + _NODES[:, None], *(column[rows] for column in columns))
        values *= _WEIGHTS[:, None]
        result[rows] = np.exp(-depth * depth) * values.sum(axis=0).real
    return result


def _disturbance(shape: int, p: Array, beta: Floats, tau: Floats, r: Floats) -> Array:
    admittance, focusing = _response(shape, p, tau, r)
    return beta * focusing / ((beta + admittance) * p)


def _remainder(shape: int, p: Array, beta: Floats, tau: Floats, r: Floats) -> Array:
    """The transform of θ − erf η."""
    admittance, focusing = _response(shape, p, tau, r)
    return (admittance + beta * np.where(r == 1.0, 0.0, 1.0 - focusing)) / ((beta + admittance) * p)


def _heat(shape: int, p: Array, beta: Floats, tau: Floats, r: Floats) -> Array:
    admittance, _ = _response(shape, p, tau, np.ones_like(r))
    return beta * admittance / ((beta + admittance) * p * p * p)


def _response(shape: int, p: Array, tau: Floats, r: Floats) -> tuple[Array, Array | float]:
    """The surface's gradient over its value, times √Fo; and the growth of a wave on its way in to r."""
    if shape == SLAB:
        return p, 1.0
    if shape == SPHERE:
        return p - tau, 1.0 / r
    w = tau / p
    inverse_I0 = 1.0 / _horner(_I0, w)
    return p * _horner(_I1, w) * inverse_I0, _horner(_I0, w * (1.0 / r)) * inverse_I0 * (1.0 / np.sqrt(r))


def _horner(coefficients: Floats, w: Array) -> Array:
    total = coefficients[0] * w
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= w
    return total + coefficients[-1]
