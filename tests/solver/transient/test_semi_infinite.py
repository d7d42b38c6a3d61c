import mpmath as mp
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import heatsheet as hs
from tests.support import log_floats, refused


@pytest.mark.parametrize("beta", [0, 1e-12, 0.99e-4, 1.01e-4, 0.5, 27, 1e3, 1e12])
@pytest.mark.parametrize("eta", [0, 1e-9, 0.3, 4, 30])
def test_convection_against_the_textbook_form(eta, beta):
    with mp.workdps(80):
        x, b = mp.mpf(eta), mp.mpf(beta)
        wanted = float(mp.erf(x) + mp.exp(2 * x * b + b * b) * mp.erfc(x + b))
    assert hs.erf_semiinf(eta, beta) == approx(wanted, rel=1e-14, abs=0)


@pytest.mark.parametrize("x", [0, 0.01, 0.2])
def test_constant_flux_against_its_transform(x):
    rise = mp.invertlaplace(lambda s: 5000 / 1.4 * mp.exp(-x * mp.sqrt(s / 7e-7)) / (s * mp.sqrt(s / 7e-7)), 600)
    assert hs.t_semiinf_flux(1.4, 7e-7, 5000, 20, 600, x) == approx(20 + float(rise), rel=1e-12)


@given(st.floats(20.001, 149.999), log_floats(1e-4, 1))
def test_time_and_depth_round_trip(T, x):
    time = hs.time_semiinf(1e-6, 20, 150, T, x)
    assert hs.t_semiinf(1e-6, 20, 150, time, x) == approx(T, rel=1e-12)
    assert hs.depth_semiinf(1e-6, 20, 150, T, time) == approx(x, rel=1e-12)


def test_the_first_instant():
    assert hs.t_semiinf(1e-6, 20, 150, 0, 0) == hs.t_semiinf_conv(1, 1e-6, "inf", 20, 150, 0, 0) == 20
    refused("#NUM!", "flux is infinite", hs.flux_semiinf, 1, 1e-6, 20, 150, 0)
    refused("#NUM!", "never reached", hs.time_semiinf, 1e-6, 20, 150, 160, 0.1)


def test_a_negative_surface_number_is_refused():
    refused("#NUM!", "beta is -0.5", hs.erf_semiinf, 1, -0.5)
