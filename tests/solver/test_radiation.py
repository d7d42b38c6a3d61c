"""Radiation, against mpmath and quadrature."""

from itertools import product

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import dblquad

import heatsheet as hs
from tests.support import refused

SIZES = (1e-9, 1e-3, 0.7, 40, 1e9)
SIGMA = 5.670374419e-8


@mp.workdps(30)
@pytest.mark.parametrize("x", [1e-6, 0.99, 1.01, 5, 60, 500])
def test_planck(x):
    c2 = mp.mpf("6.62607015e-34") * 299792458 / mp.mpf("1.380649e-23")
    wavelength = float(c2 / 1000 / x)
    spectral = 2 * mp.pi * mp.mpf("6.62607015e-34") * 299792458**2 / mp.mpf(wavelength) ** 5 / mp.expm1(x)
    below = (
        15
        / mp.pi**4
        * mp.exp(-x)
        * mp.quad(lambda t: (x + t) ** 3 * mp.exp(-t) / -mp.expm1(-x - t), [0, 1, 10, mp.inf])
    )
    assert hs.blackbody_spectral(wavelength, "1000 K") == approx(float(spectral), rel=1e-12, abs=0)
    assert hs.blackbody_fraction(wavelength, "1000 K") == approx(float(below), rel=1e-12, abs=0)


@mp.workdps(120)
def test_view_factors_to_twelve_digits():
    for x, y in product(SIZES, SIZES):
        X, Y = mp.mpf(x), mp.mpf(y)
        p, s, R = 1 + X * X, 1 + Y * Y, mp.hypot(X, Y)
        sides = X * mp.sqrt(s) * mp.atan(X / mp.sqrt(s)) + Y * mp.sqrt(p) * mp.atan(Y / mp.sqrt(p))
        facing = 2 / (mp.pi * X * Y) * (mp.log(p * s / (1 + R * R)) / 2 + sides - X * mp.atan(X) - Y * mp.atan(Y))
        logs = mp.log(p * s / (1 + R * R)) + sum(
            each**2 * mp.log(each**2 * (1 + R * R) / (1 + each**2) / R**2) for each in (X, Y)
        )
        corner = (X * mp.acot(X) + Y * mp.acot(Y) - R * mp.acot(R) + logs / 4) / (mp.pi * X)
        S = 1 + s / X**2
        found = hs.view_parallel(x, y, 1), hs.view_perpendicular(1, x, y), hs.view_discs(x, y, 1)
        assert found == approx(
            [float(each) for each in (facing, corner, (S - mp.sqrt(S * S - 4 * (Y / X) ** 2)) / 2)], rel=1e-12, abs=0
        )


def test_view_factors_by_quadrature_and_their_sum():
    a, b, c = 2, 3, 1.5
    facing = dblquad(lambda v, u: 4 * (a - u) * (b - v) * c * c / (np.pi * (u * u + v * v + c * c) ** 2), 0, a, 0, b)[0]
    assert hs.view_parallel(a, b, c) == approx(facing / (a * b))
    assert facing / (a * b) + 2 * hs.view_perpendicular([a, b], [b, a], c).sum() == approx(1)
    assert b * hs.view_perpendicular(a, b, c) == approx(c * hs.view_perpendicular(a, c, b), rel=1e-14)
    rims = dblquad(lambda t, _: -np.cos(t) * np.log(a * a + b * b + c * c - 2 * a * b * np.cos(t)), 0, 1, 0, np.pi)[0]
    assert hs.view_discs(a, b, c) == approx(b / a * rims / np.pi)


def test_an_oven_with_a_reradiating_wall():
    views = [[0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]]
    for first in (0.8, 1):
        surfaces = [
            ["name", "T [K]", "area", "emissivity", "heat"],
            ["a", 1200, 1, first, None],
            ["b", 500, 1, 0.4, None],
            ["c", None, 1, None, 0],
        ]
        _, hot, cold, wall = hs.enclosure(surfaces, views)
        heat = SIGMA * (1200**4 - 500**4) / ((1 - first) / first + 1 / 0.75 + 1.5)
        assert (hot[1], cold[1], wall[1]) == approx((heat, -heat, 0))
        assert SIGMA * (wall[0] + 273.15) ** 4 == approx((hot[2] + cold[2]) / 2)
        back = hs.enclosure([[1, first, None, heat], [1, 0.4, 226.85, None], [1, 0.3, None, 0]], views)
        assert back[1][0] == approx(926.85)


def test_enclosures_that_make_no_sense():
    pair, facing = [[1, 0.8, 500, None], [1, 0.4, 100, None]], [[0, 1], [1, 0]]
    assert hs.enclosure(pair, facing)[1][1] == approx(hs.q_two_surfaces(0.8, 1, 500, 0.4, 1, 100))
    refused("#NUM!", "sum to 0.9", hs.enclosure, pair, [[0, 0.9], [1, 0]])
    refused("#NUM!", "reciprocity", hs.enclosure, pair, [[0, 1], [0.5, 0.5]])
    refused("#NUM!", "level is not set", hs.enclosure, [[1, 0.8, None, 5], [1, 0.4, None, -5]], facing)
    refused("#NUM!", "absolute zero", hs.enclosure, [pair[0], [1, 0.4, None, -1e6]], facing)
    refused("#VALUE!", "not both", hs.enclosure, [[1, 0.8, 500, 1], pair[1]], facing)
    refused("#NUM!", "reciprocity", hs.q_two_surfaces, 0.5, 2, 500, 0.5, 1, 100)
