import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import heatsheet as hs
from tests.support import refused


@pytest.mark.parametrize(("h", "q_gen"), [(40, 0), (40, 3e6), (0, 1e5), (1e-12, 1e5), (40, -1e5)])
def test_against_the_energy_balance(h, q_gen):
    balance = solve_ivp(
        lambda _, T: (h * (25 - T) / 0.01 + q_gen) / (8000 * 400), (0, 500), [90], rtol=1e-12, atol=1e-12
    )
    T = balance.y[0, -1]
    assert hs.t_lumped(h, 0.01, 8000, 400, 90, 25, 500, q_gen) == approx(T, rel=1e-10)
    assert hs.time_lumped(h, 0.01, 8000, 400, 90, 25, T, q_gen) == approx(500, rel=1e-8)


def test_refusals():
    refused("#NUM!", "never reached", hs.time_lumped, 40, 0.01, 8000, 400, 90, 25, 25)
    refused("#NUM!", "never reached", hs.time_lumped, 0, 0.01, 8000, 400, 90, 25, 50)
    refused("#NUM!", "T_measured is 95", hs.h_lumped, 95, 0.01, 8000, 400, 90, 25, 60)
