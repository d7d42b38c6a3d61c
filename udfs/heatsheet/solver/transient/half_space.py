"""The closed form for a half-space, which also gives a slab at short times."""

import numpy as np
from scipy.special import erf, erfc, erfcx

from heatsheet.catalog.arrays import Floats


def semi_infinite(eta: Floats, beta: Floats) -> Floats:
    """θ and 1 − θ under convection. erfcx absorbs the exponential that overflows in the textbook form."""
    lag = np.exp(-eta * eta) * erfcx(eta + beta)
    beyond = erfc(eta)
    within, shallow = 1.0 - beyond, np.flatnonzero(eta < 0.5)
    within[shallow] = erf(eta[shallow])
    result = np.array([within + lag, beyond - lag])
    weak = np.flatnonzero((beta < 1e-4) & (eta < 25))
    if weak.size:
        # The difference above cancels here, so its Taylor series in β takes over.
        x, b = eta[weak], beta[weak]
        first = 2 / np.sqrt(np.pi) - 2 * x * erfcx(x)
        second = erfcx(x) - x * first
        third = 2 / 3 * (first - x * second)
        change = np.exp(-x * x) * b * (first - b * (second - b * third))
        result[:, weak] = 1.0 - change, change
    return within_unit(result)


def within_unit(result: Floats) -> Floats:
    return np.minimum(np.maximum(result, 0.0, out=result), 1.0, out=result)
