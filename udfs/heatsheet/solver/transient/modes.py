"""Eigenvalues, coefficients and profiles of the series, elementwise in Bi and n.

Each root comes from an equation that holds only that root, so none is skipped or repeated.
"""

import numpy as np
from scipy.special import j0, j1

from heatsheet.catalog.arrays import Array, Floats
from heatsheet.solver.shapes import CYLINDER, SLAB

# Past these, roots and coefficients equal their limits, and squares stay finite.
LEAST_BI, GREATEST_BI = 5e-324, 1e100
LARGEST_FIRST_ROOT = (np.pi / 2, 2.404825557695773, np.pi)
_FRACTION_LEVELS = 12


def bounded(Bi: Floats) -> Floats:
    return np.minimum(np.maximum(Bi, LEAST_BI), GREATEST_BI)


def modes(shape: int, Bi: Floats, order: Array) -> tuple[Floats, Floats]:
    """λ and C of the modes numbered `order` from 0, for a `bounded` Bi."""
    if shape == SLAB:
        roots = slab_roots(Bi, order)
        tangent = Bi / roots
        secant_squared = 1.0 + tangent * tangent
        sizes = tangent * np.sqrt(secant_squared) / (roots * secant_squared + tangent)
    else:
        roots, sizes = np.empty(Bi.size), np.empty(Bi.size)
        first, later = np.flatnonzero(order == 0), np.flatnonzero(order)
        if first.size:
            roots[first] = root = first_root(shape, Bi[first])
        if shape == CYLINDER:
            if first.size:
                J0, J1 = j0(root), j1(root)
                sizes[first] = J1 / (root * (J0 * J0 + J1 * J1))
            if later.size:
                roots[later], sizes[later] = _later_cylinder_modes(Bi[later], order[later])
        else:
            if later.size:
                roots[later] = _phase_roots(Bi[later] - 1.0, (order[later] + 0.5) * np.pi)
            sizes = np.sqrt(roots * roots + (Bi - 1.0) ** 2) / (roots * (roots / Bi) + Bi - 1.0)
    return roots, np.where(order & 1, -2.0, 2.0) * sizes


def slab_roots(Bi: Floats, order: Array | int) -> Floats:
    """Newton's method on λ = order·π + atan(Bi/λ), from tan δ ≈ δ/(1 − 4δ²/π²)."""
    base = order * np.pi
    guess = base + (Bi + Bi) / (base + np.sqrt(base * base + Bi * (4.0 + 16 / np.pi**2 * Bi)))
    return _phase_newton(guess, Bi, base, steps=3)


def _phase_roots(B: Floats, base: Floats) -> Floats:
    return _phase_newton(base + np.arctan(B / (base + np.arctan(B / base))), B, base, steps=2)


def _phase_newton(root: Floats, B: Floats, base: Floats | float, steps: int) -> Floats:
    B_squared = B * B
    for _ in range(steps):
        norm = root * root + B_squared
        root = root - (root - base - np.arctan(B / root)) * (norm / (norm + B))
    return root


def continued_fraction(start: int, z: Floats) -> Floats:
    """start − z/(start + 2 − z/(start + 4 − …)). In d dimensions, Bi = λ²/continued_fraction(d, λ²)."""
    tail = start + 2.0 * _FRACTION_LEVELS - z / (start + 2.0 * _FRACTION_LEVELS + 2.0)
    for level in range(_FRACTION_LEVELS - 1, -1, -1):
        np.divide(z, tail, out=tail)
        np.subtract(start + 2.0 * level, tail, out=tail)
    return tail


def first_root(shape: int, Bi: Floats) -> Floats:
    """λ₁. The curved shapes solve for u = λ²/Bi, which has no cancellation as Bi goes to 0."""
    if shape == SLAB:
        return slab_roots(Bi, 0)
    d = shape + 1
    z_limit = LARGEST_FIRST_ROOT[shape] ** 2
    z = d * Bi / (1.0 + Bi * (d / z_limit))
    u = d / (1.0 + Bi / (d + 2.0 - z * ((d + 2.0) / z_limit - 1.0 / d)))
    for _ in range(3):
        z = u * Bi
        tail = continued_fraction(d + 2, z)
        rest = z / tail - d
        u = u - (u + rest) / (1.0 + Bi * (0.5 + 0.5 * rest / tail))
    return np.sqrt(u) * np.sqrt(Bi)


def _later_cylinder_modes(Bi: Floats, order: Array) -> tuple[Floats, Floats]:
    """λ and |C|/2. The guess uses the large-argument phase of J₀ (DLMF 10.18.18)."""
    base = (order + 0.25) * np.pi
    shifted = Bi - 0.5
    root = _phase_newton(base + np.arctan(shifted / base), shifted, base + 0.125 / base, steps=1)
    for _ in range(2):
        inverse = 1.0 / root
        w = inverse * inverse
        lag = inverse * (1 / 8 - w * (25 / 384 - w * (1073 / 5120)))
        rate = 1.0 + w * (1 / 8 - w * (25 / 128 - w * (1073 / 1024)))
        B = (shifted + w * (1 / 8 - w * (13 / 32))) / rate
        root = _phase_newton(root, B, base + lag, steps=1)

    root, modulus_squared, step = _bessel_newton(Bi, root)
    rough = np.flatnonzero(np.abs(step) > 3e-8)
    while rough.size:
        root[rough], modulus_squared[rough], step = _bessel_newton(Bi[rough], root[rough])
        rough = rough[np.abs(step) > 3e-8]
    return root, Bi / (root * np.sqrt(modulus_squared * (root * root + Bi * Bi)))


def _bessel_newton(Bi: Floats, x: Floats) -> tuple[Floats, Floats, Floats]:
    """A Newton step on atan(J₁/J₀) = atan(Bi/x), with J₀² + J₁² carried to the new point."""
    J0, J1 = j0(x), j1(x)
    modulus_squared = J0 * J0 + J1 * J1
    mismatch = (x * J1 - Bi * J0) / (x * J0 + Bi * J1)
    step = mismatch / (1.0 - J0 * J1 / (x * modulus_squared) + Bi / (x * x + Bi * Bi))
    return x - step, modulus_squared + 2.0 * step * J1 * J1 / x, step


def profile(shape: int, z: Floats) -> Floats:
    """cos z, J₀(z) or sin z/z."""
    if shape == CYLINDER:
        return j0(z)
    # NumPy has vector code for tan but not for sin and cos.
    half = 0.5 * z if shape == SLAB else np.maximum(0.5 * z, 1e-30)
    t = np.tan(half)
    t_squared = t * t
    return (1.0 - t_squared if shape == SLAB else t / half) / (1.0 + t_squared)


def heat_weight(shape: int, Bi: Floats, root: Floats) -> Floats:
    """Cₙ·mₙ, the share of the stored heat that a mode carries."""
    u = root * (root / Bi)
    return 2.0 * (shape + 1) / (u * (u + 1.0 - shape) + root * root)


def heat_beyond_first(shape: int, root: Floats) -> Floats:
    """1 − C₁m₁, formed without the cancellation that would lose it at small Bi."""
    d, z = shape + 1, root * root
    second = continued_fraction(d + 4, z)
    first = d + 2.0 - z / second
    excess = z * z / first * (1.0 / first - 1.0 / second)
    return excess / (2.0 * d + excess)
