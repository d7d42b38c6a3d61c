"""The low modes of long arrays, read from polynomials through the values that `modes` gives.

Solving for a root takes several arctangents or Bessel functions, which most processors evaluate one
at a time. Reading it back takes only sums and products, and is as accurate.
"""

import math
from functools import cache

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.solver.transient import modes

_ORDERS = 24
"""Enough for the exact series of every shape."""
_WORTHWHILE = 4096
_PANELS, _DEGREE = 512, 5
# Each mode changes most around Bi = λ. In v = √(Bi/(Bi + this)), it is smooth from Bi = 0 to ∞.
_MIDDLES = np.pi * (np.arange(_ORDERS) + 0.5)


def look_up(shape: int, Bi: Floats, order: Ints) -> tuple[Floats, Floats]:
    """As `modes.modes`, which it calls for few modes or high ones."""
    if Bi.size < _WORTHWHILE or order.max() >= _ORDERS:
        return modes.modes(shape, Bi, order)
    # λ and C travel as one complex number, which halves the gathering.
    v = _variable(Bi, _MIDDLES.take(order))
    both = _read(_table(shape), v, order * (_PANELS + 1))
    return both.real * (v + order), both.imag


def one(shape: int, Bi: float, order: int) -> tuple[float, float]:
    """The same for a single mode, in plain Python."""
    v = math.sqrt(Bi / (Bi + math.pi * (order + 0.5)))
    panel, within = divmod(v * _PANELS, 1)
    both = 0j
    for coefficient in _table(shape)[::-1, order * (_PANELS + 1) + int(panel)].tolist():
        both = both * within + coefficient
    return both.real * (v + order), both.imag


def first_root(shape: int, Bi: Floats) -> Floats:
    if Bi.size < _WORTHWHILE:
        return modes.first_root(shape, Bi)
    v = _variable(Bi, _MIDDLES[0])
    return _read(_table(shape)[:, : _PANELS + 1].real.copy(), v, 0) * v


def _variable(Bi: Floats, middle: Floats | float) -> Floats:
    return np.sqrt(Bi) / np.sqrt(Bi + middle)


def _read(table: Array, v: Floats, offset: Ints | int) -> Array:
    place = v * _PANELS
    panel = place.astype(np.intp)
    within = (place - panel).astype(table.dtype, copy=False)
    panel += offset
    total = table[-1].take(panel)
    for coefficients in table[-2::-1]:
        total *= within
        total += coefficients.take(panel)
    return total


@cache
@np.errstate(all="ignore")
def _table(shape: int) -> Array:
    """Coefficients by rising power, for each order and panel. One more panel holds Bi = ∞ alone."""
    nodes = (1 - np.cos(np.linspace(0, np.pi, _DEGREE + 1))) / 2
    v = np.clip((np.arange(_PANELS + 1) + nodes[:, None]) / _PANELS, 1e-20, 1.0)[:, None, :]
    Bi = modes.bounded(_MIDDLES[:, None] * v * v / ((1 - v) * (1 + v)))
    order = np.broadcast_to(np.arange(_ORDERS)[:, None], Bi.shape)
    root, coefficient = modes.modes(shape, Bi.ravel(), order.ravel())
    # λ₁ vanishes like v, so dividing by that lets a small root keep its digits.
    values = (root / (v + order).ravel() + 1j * coefficient).reshape(nodes.size, -1)
    rest = np.linalg.inv(nodes[1:, None] ** np.arange(1, _DEGREE + 1))
    return np.vstack([values[:1], np.einsum("kn,np->kp", rest, values[1:] - values[0])])
