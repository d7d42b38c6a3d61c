import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

import heatsheet as hs
from tests.support import refused

WALL = [[0.1, 2]]


def test_the_stored_texts_keep_their_spelling():
    """Workbooks hold these."""
    steps = hs.bc_schedule([0, 60, 60], [hs.bc_flux(1e-7), hs.bc_flux(-2.5e22), hs.bc_insulated()])
    assert hs.bc_combine(steps, hs.bc_convection(10, -0.0), hs.bc_radiation(0.9, 25.5)) == (
        "schedule[0: flux(flux=1e-07) | 60: flux(flux=-2.5e+22) | 60: insulated()]"
        " + convection(h=10; T_inf=0) + radiation(emissivity=0.9; T_surr=25.5)"
    )
    assert hs.layers_flux("slab", WALL, "temperature(T=120)", "convection(h=20; T_inf=20) + insulated()", 0) == approx(
        1000
    )


@given(st.floats(-273, 1e6))
def test_a_text_holds_full_precision(T):
    assert hs.layers_t("slab", WALL, hs.bc_temperature(T), hs.bc_insulated(), 0) == T


def test_an_infinite_h_is_a_fixed_temperature():
    assert hs.bc_convection("inf", 30) == hs.bc_temperature(30)


@pytest.mark.parametrize(
    "text", ["hot", "convection(h=10)", "flux(flux=1,5)", "flux(flux=nan)", "schedule[]", "flux(flux=1) + ", 20]
)
def test_other_text_is_no_boundary(text):
    refused("#VALUE!", "outer", hs.layers_t, "slab", WALL, hs.bc_temperature(1), text, 0)


def test_refusals():
    hot, still = hs.bc_temperature(100), hs.bc_convection(10, 20)
    refused("#VALUE!", "combines with nothing", hs.bc_combine, still, hot)
    refused("#VALUE!", "must not decrease", hs.bc_schedule, [5, 1], [hot, hot])
    refused("#VALUE!", "Repeat a time", hs.bc_schedule, [0, 1], [hot, still])
    refused("#VALUE!", "2 rows", hs.bc_schedule, [0, 1], [hot])
    refused("#NUM!", "limit of 1,000", hs.bc_schedule, list(range(1001)), [hot] * 1001)
    refused("#VALUE!", "no steady state", hs.layers_t, "slab", WALL, hs.bc_schedule([0, 1], [hot, hot]), still, 0)
    refused(
        "#NUM!", "emissivity \\(outer\\) is 2", hs.layers_t, "slab", WALL, hot, "radiation(emissivity=2; T_surr=20)", 0
    )


def test_a_film_that_grows_from_nothing_draws_toward_its_first_temperature():
    ramp = hs.bc_schedule([0, 100], hs.bc_convection([0, 50], [500, 20]))
    lump = solve_ivp(lambda t, T: 0.5 * t * (500 - 4.8 * t - T) / 1000, (0, 60), [20.0], rtol=1e-10).y[0, -1]
    assert hs.layers_transient("slab", [[0.001, 1e4, 1000, 1000]], "insulated()", ramp, 20, 60, 0) == pytest.approx(
        lump, abs=0.01
    )
