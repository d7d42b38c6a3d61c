import ht
import mpmath as mp
import pytest
from fluids import core
from pytest import approx

import heatsheet as hs
from tests.support import refused


def test_groups_agree_with_fluids():
    assert hs.grashof(-0.003, 40, 0.7, 2e-5) == approx(core.Grashof(L=0.7, beta=0.003, T1=340, T2=300, nu=2e-5))
    assert hs.rayleigh(0.003, -40, 0.7, 2e-5, 5) == approx(5 * core.Grashof(L=0.7, beta=0.003, T1=340, T2=300, nu=2e-5))
    assert hs.prandtl(1e-3, 4180, 0.6) == approx(core.Prandtl(Cp=4180, k=0.6, mu=1e-3))
    assert hs.fourier(1e-5, 30, 0.02) == approx(core.Fourier_heat(t=30, L=0.02, alpha=1e-5))


def test_radiation_takes_celsius():
    assert hs.q_radiation(0.85, 2, 126.85, 31.85) == approx(2 * ht.q_rad(0.85, 400, 305), rel=1e-5)
    assert hs.h_radiation(1, 26.85, 26.85) == approx(4 * 5.670374419e-8 * 300**3)
    refused("#NUM!", "T_s is -274", hs.q_radiation, 1, 1, -274, 0)


@pytest.mark.parametrize("x", [0, 1e-9, -3.3, 7, 99.9, 100.1, 1e5, 1e9])
def test_bessel_functions(x):
    assert [hs.bessel_j0(x), hs.bessel_j1(x)] == approx([float(mp.besselj(n, x)) for n in (0, 1)], abs=2e-15)


def test_theta_needs_a_span():
    refused("#NUM!", "must differ", hs.theta_from_t, 5, 20, 20)
