import math

import ht
import pytest
from pytest import approx
from scipy.integrate import quad

import heatsheet as hs
from tests.support import refused

TABLE = [[0, 14], [200, 17.5], [400, 20.5], [800, 26]]


@pytest.mark.parametrize("beta", [0, 1e-15, 0.002, -0.0015])
def test_profiles_obey_fouriers_law(beta):
    def conducted(T):
        return quad(lambda t: 3 * (1 + beta * t), T, 600)[0]

    assert conducted(hs.t_wall(0.2, 600, 50, 0.07, beta)) == approx(
        hs.q_wall(3, 2, 0.2, 600, 50, beta) * 0.07 / 2, rel=1e-12
    )
    rate = hs.q_pipe(3, 2, 0.1, 0.3, 600, 50, beta)
    assert conducted(hs.t_pipe(0.1, 0.3, 600, 50, 0.17, beta)) == approx(
        rate * math.log(1.7) / (4 * math.pi), rel=1e-12
    )
    rate = hs.q_shell(3, 0.1, 0.3, 600, 50, beta)
    assert conducted(hs.t_shell(0.1, 0.3, 600, 50, 0.17, beta)) == approx(
        rate * (10 - 1 / 0.17) / (4 * math.pi), rel=1e-12
    )
    assert conducted(50) == approx(550 * hs.k_mean(3, beta, 600, 50), rel=1e-12)


def test_pipe_resistance_agrees_with_ht():
    assert hs.r_pipe(20, 10, 0.45, 0.5) == approx(ht.R_cylinder(0.9, 1, 20, 10), rel=1e-13)


@pytest.mark.parametrize(("T1", "T2", "mean"), [(0, 200, 15.75), (300, 300, 19), (50, 150, 15.75), (400, 0, 17.375)])
def test_mean_of_a_table(T1, T2, mean):
    assert (
        hs.k_mean_table(TABLE, T1, T2)
        == hs.k_mean_table([["T [°C]", "k"], *TABLE[::-1], [None, None]], T1, T2)
        == approx(mean)
    )


@pytest.mark.parametrize(("shape", "d"), [("slab", 1), ("cylinder", 2), ("sphere", 3)])
def test_generation(shape, d):
    assert hs.t_gen(shape, 0.1, 2, 6e4, 30, [0, 0.05, 0.1]) == approx([30 + 150 / d, 30 + 112.5 / d, 30])
    assert hs.t_gen_surface(shape, 0.1, 6e4, 100, 20) == approx(20 + 60 / d)


def test_refusals():
    refused("#NUM!", "must stay above 0", hs.q_wall, 1, 1, 1, 600, 20, -0.002)
    refused("#NUM!", "r2 is 0.1", hs.q_pipe, 1, 1, 0.1, 0.1, 100, 20)
    refused("#NUM!", "r is 0.5, outside", hs.t_shell, 0.1, 0.2, 100, 20, 0.5)
    refused("#NUM!", "covers 0 to 800", hs.k_mean_table, TABLE, 100, 900)
    refused("#VALUE!", "twice", hs.k_mean_table, [[0, 1], [0, 2]], 0, 0)
    refused("#NUM!", "absolute zero", hs.t_gen, "slab", 1, 1, -1e6, 20, 1)
