"""The time, or the surface coefficient, at which an exact solution has a given value.

The search is for ln(−ln θ) against the logarithm of the unknown, which is close to a straight line.
A target has two rows, like the results of `exact`.
"""

from collections.abc import Callable

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.solver.rootfinding import increasing_root
from heatsheet.solver.transient import exact, mode_table, modes

_LOG_LIMIT = 708.0


def decay(state: Floats) -> Floats:
    """−ln θ, in a form that keeps the digits of whichever of θ and 1 − θ is small."""
    left, change = state
    return np.log1p(change / left)


def solve(
    decay_at: Callable[[Floats, Ints], Floats],
    target: Floats,
    wanted: Ints,
    guess: Floats,
    slope: Floats | float = 1.0,
    noise: float = 2e-16,
) -> Floats:
    """The x > 0 at which `decay_at(x, rows)` meets the target on the `wanted` rows; 0 on the others.

    `slope` estimates d ln(decay)/d ln x, and `noise` is the absolute error of `decay_at`.
    """
    result = np.zeros(guess.size)
    goal = decay(target)[wanted]

    def residual(log_x: Floats, rows: Ints) -> Floats:
        return np.log(np.abs(decay_at(np.exp(log_x), wanted[rows]) / goal[rows]))

    slope = np.broadcast_to(slope, guess.shape)[wanted]
    floor = np.minimum(noise / goal, 0.1) + 4e-16
    start = np.log(guess[wanted])
    result[wanted] = np.exp(increasing_root(residual, start, -_LOG_LIMIT, _LOG_LIMIT, slope, floor, 1e-9))
    return result


def fourier_guess(shape: int, Bi: Floats, position: Floats, left: Floats, change: Floats) -> Floats:
    """A first Fo for a target θ, and the slope there: one term late on, a half-space early on."""
    if shape == exact.SEMI_INFINITE:
        return _half_space_guess(Bi, position, left, change)
    root, coefficient = mode_table.look_up(shape, modes.bounded(Bi), np.zeros(Bi.size, dtype=np.intp))
    goal = decay(np.array([left, change]))
    exponent = np.log(coefficient * modes.profile(shape, root * position)) + goal
    one_term = np.array([exponent / (root * root), exponent / goal])
    focusing = np.maximum(position, 0.25) ** (-0.5 * shape) + (position < 0.1) * (shape == 0)
    early = _half_space_guess(Bi, 1.0 - position, 1.0 - change / focusing, change / focusing)
    return np.where((one_term[0] > 0.1) & (early[0] > 0.07), one_term, early)


def _half_space_guess(Bi: Floats, depth: Floats, left: Floats, change: Floats) -> Floats:
    """Inverts 1 − θ ≈ exp(−η²)·(g(η) − g(η + β)), where g is an algebraic stand-in for erfcx."""
    root_pi = np.sqrt(np.pi)
    surface_beta = change / left * (root_pi / 2) / (1.0 + 0.57 * change)
    tau = surface_beta / Bi + depth / (2.0 * np.sqrt(-np.log(change) * 0.7 + 1e-300) * np.sqrt(left))
    slope = np.ones(tau.size)
    for _ in range(3):
        eta, beta = depth / (tau + tau), np.minimum(Bi * tau, 1e30)
        near = 1.0 + eta * (1.128 + 0.645 * eta / (eta + 1.3))
        extra = beta * (1.128 + 0.645 * (1.0 - 1.69 / ((eta + 1.3) * (eta + beta + 1.3))))
        share = extra / (near + extra)
        slope = 2.0 * eta * eta + (1.0 + share) * (1.0 - 1.0 / near) + (1.0 - share)
        tau = tau * np.exp(np.clip((np.log(change * near / share) + eta * eta) / slope, -1.5, 1.5))
    return np.array([tau * tau, 0.5 * slope * change / (left * decay(np.array([left, change])))])
