"""The slab beside a plain Numba kernel of the same method, each on every core."""

import math
from collections.abc import Iterator
from functools import partial

import numba
import numpy as np

import heatsheet as hs
from benchmarks.measuring import Figure, fastest, workload
from heatsheet.catalog.arrays import Floats


@numba.njit
def _erfcx(x: float) -> float:
    if x < 25:
        return math.exp(x * x) * math.erfc(x)
    w = 0.5 / (x * x)
    return (1 - w * (1 - 3 * w * (1 - 5 * w * (1 - 7 * w * (1 - 9 * w))))) / (x * math.sqrt(math.pi))


@numba.njit(parallel=True)
def _slab(Bi: Floats, Fo: Floats, position: Floats) -> Floats:
    theta = np.empty(Bi.size)
    for row in numba.prange(Bi.size):
        B, tau, total = Bi[row], math.sqrt(Fo[row]), 0.0
        if Fo[row] < 0.03:
            total = 1.0
            for sign in range(-1, 2, 2):
                eta = (1 + sign * position[row]) / (2 * tau)
                if eta < 6.6:
                    total -= math.erfc(eta) - math.exp(-eta * eta) * _erfcx(eta + B * tau)
        else:
            for order in range(int(math.sqrt(35 / math.pi**2 / Fo[row] + 0.25) + 1)):
                base = order * math.pi
                root = base + 2 * B / (base + math.sqrt(base * base + B * (4 + 16 / math.pi**2 * B)))
                for _ in range(3):
                    norm = root * root + B * B
                    root -= (root - base - math.atan(B / root)) * norm / (norm + B)
                norm = root * root + B * B
                size = (-2 if order & 1 else 2) * B * math.sqrt(norm) / (root * (norm + B))
                total += size * math.cos(root * position[row]) * math.exp(-root * root * Fo[row])
        theta[row] = total
    return theta


def figures() -> Iterator[Figure]:
    rows = workload()
    error = np.abs(hs.theta_slab(*rows) - _slab(*rows)).max()
    ours, theirs = fastest(partial(hs.theta_slab, *rows), partial(_slab, *rows))
    yield Figure("`theta_slab`", ours, "Numba", theirs, at_least_faster=1.5, error=error)
