"""Fins and shape factors, against mpmath and the fin equation."""

import ht
import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp, solve_ivp

import heatsheet as hs
from tests.support import refused


@pytest.mark.parametrize("tip", ["convection", "insulated", "temperature"])
def test_a_uniform_fin_solves_its_equation(tip):
    k, h, P, A, L = 20, 250, 0.11, 6e-4, 0.05

    def ends(base, end):
        return [
            base[0] - 80,
            {"convection": k * end[1] + h * end[0], "insulated": end[1], "temperature": end[0] - 30}[tip],
        ]

    x = np.linspace(0, L, 9)
    excess, slope = solve_bvp(lambda x, y: [y[1], h * P / (k * A) * y[0]], ends, x, np.zeros((2, 9)), tol=1e-8).sol(x)
    assert hs.t_fin(k, h, P, A, L, 100, 20, x, tip, 50) == approx(20 + excess)
    assert hs.q_fin(k, h, P, A, L, 100, 20, tip, 50) == approx(-k * A * slope[0])


def test_no_film_and_a_huge_one():
    assert hs.q_fin(2, 0, 1, 3, 4, 100, 0, ["convection", "temperature"], 60) == approx([0, 60])
    assert hs.t_fin(1, 1e12, 1, 1, 1, 100, 0, [1e-6, 0.5, 1], "temperature", 7) == approx([100 / np.e, 0, 7])


@pytest.mark.parametrize(
    ("profile", "area", "perimeter"),
    [("rectangular", 0, 0), ("triangular", 1, 0), ("parabolic", 2, 0), ("pin", 0, 0), ("cone", 2, 1)],
)
def test_an_efficiency_solves_its_equation(profile, area, perimeter):
    """From the tip, where the section and the perimeter are powers of the distance, in the heat over the excess."""
    z = 1.3
    heat = solve_ivp(
        lambda x, y: z * z * x**perimeter - y * y / x**area, (1e-9, 1), [0.0], "LSODA", rtol=1e-10, atol=1e-16
    )
    h = z * z / (4 if profile in ("pin", "cone") else 2)
    assert hs.fin_efficiency(profile, 1, h, 1, 1) == approx(heat.y[0, -1] * (perimeter + 1) / z**2, rel=1e-6)


@mp.workdps(60)
def test_efficiencies_to_twelve_digits():
    In, Kn = mp.besseli, mp.besselk
    for z in map(mp.mpf, (1e-9, 1e-3, 0.019, 0.021, 0.99, 1.01, 30, 1e5)):
        found = hs.fin_efficiency(["triangular", "cone"], 1, [float(z * z / 2), float(z * z / 4)], 1, 1)
        assert found == approx([In(1, 2 * z) / In(0, 2 * z) / z, 2 * In(2, 2 * z) / In(1, 2 * z) / z], rel=1e-13, abs=0)
        for r in (1e-6, 0.5, 49, 51, 1e8):
            a, b = z * r, z * r + z
            ratio = (Kn(1, a) * In(1, b) - In(1, a) * Kn(1, b)) / (In(0, a) * Kn(1, b) + Kn(0, a) * In(1, b))
            right = float(2 * a / (b * b - a * a) * ratio)
            assert hs.fin_efficiency("annular", 1, float(z * z / 2), 1, 1, r) == approx(right, rel=1e-12, abs=0)
    assert hs.fin_efficiency("annular", 200, 58, 3.8e-4, 0.016, 0.0127) == approx(
        ht.fin_efficiency_Kern_Kraus(0.0254, 0.0574, 3.8e-4, 200, 58)
    )


@mp.workdps(40)
@pytest.mark.parametrize("depth", [0.5 + 1e-6, 0.52, 0.563, 0.565, 3, 1e7])
def test_buried_bodies(depth):
    a = mp.acosh(2 * mp.mpf(depth))
    series = mp.fsum(1 / mp.sinh(n * a) for n in range(1, int(40 / a) + 3))
    assert hs.shape_buried_sphere(1, depth) == approx(float(2 * mp.pi * mp.sinh(a) * series), rel=1e-13)
    assert hs.shape_buried_pipe(1, depth, 1) == approx(float(2 * mp.pi / a), rel=1e-13)
    assert hs.shape_two_pipes(1, 1, 2 * depth, 1) == approx(float(mp.pi / a), rel=1e-13)


def test_pipes_in_pipes_and_what_cannot_be_built():
    assert hs.shape_eccentric(0.1, 0.4, [0, 0.05], 10) == approx(
        [20 * np.pi / np.log(4), ht.S_isothermal_pipe_eccentric_to_isothermal_pipe(0.1, 0.4, 0.05, 10)]
    )
    refused("#NUM!", "touch", hs.shape_eccentric, 0.1, 0.4, 0.2, 1)
    refused("#NUM!", "to the centre", hs.shape_buried_pipe, 1, 0.4, 1)
    refused("#NUM!", "extrapolate", hs.shape_box, 1, 1, 0.01, 0.1)
    refused("#N/A", "r_base", hs.fin_efficiency, "annular", 1, 1, 1, 1)
