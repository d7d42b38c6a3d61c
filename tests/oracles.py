"""Reference values in mpmath, by methods that the solver does not use."""

import mpmath as mp

SHAPES = ("slab", "cylinder", "sphere")


def _field(shape, z):
    """The regular solution of the transformed equation, and its derivative."""
    if shape == "slab":
        return mp.cosh(z), mp.sinh(z)
    if shape == "cylinder":
        return mp.besseli(0, z), mp.besseli(1, z)
    return (mp.sinh(z) / z, (z * mp.cosh(z) - mp.sinh(z)) / z**2) if z else (mp.mpf(1), mp.mpf(0))


def _invert(shape, Bi, Fo, numerator):
    def transform(s):
        q = mp.sqrt(s)
        value, slope = _field(shape, q)
        return numerator(q, slope) / (s * (value + q * slope / mp.mpf(Bi)))

    return mp.invertlaplace(transform, mp.mpf(Fo), method="talbot", degree=40)


def theta(shape, Bi, Fo, position):
    """Talbot inversion of the complete Laplace transform."""
    with mp.workdps(40):
        return float(1 - _invert(shape, Bi, Fo, lambda q, _: _field(shape, q * mp.mpf(position))[0]))


def heat_fraction(shape, Bi, Fo):
    with mp.workdps(40):
        return float(_invert(shape, Bi, Fo, lambda q, slope: (SHAPES.index(shape) + 1) * slope / q))


def mode(shape, Bi, n):
    """λₙ by bisection between the roots for Bi = 0 and ∞, and Cₙ by the textbook formula."""
    with mp.workdps(60):
        order = mp.mpf(SHAPES.index(shape) - 1) / 2
        low = mp.besseljzero(order + 1, n - 1) if n > 1 else mp.mpf("1e-20")
        high = (n - mp.mpf(0.5)) * mp.pi if shape == "slab" else mp.besseljzero(order, n)
        for _ in range(130):
            x = (low + high) / 2
            low, high = (x, high) if x * mp.besselj(order + 1, x) / mp.besselj(order, x) < Bi else (low, x)
        J0, J1 = mp.besselj(0, x), mp.besselj(1, x)
        coefficient = {
            "slab": 4 * mp.sin(x) / (2 * x + mp.sin(2 * x)),
            "cylinder": 2 / x * J1 / (J0**2 + J1**2),
            "sphere": 4 * (mp.sin(x) - x * mp.cos(x)) / (2 * x - mp.sin(2 * x)),
        }[shape]
        return float(x), float(coefficient)
