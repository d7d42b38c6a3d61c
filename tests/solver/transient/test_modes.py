from functools import partial

import numpy as np
import pytest
from hypothesis import given
from pytest import approx
from scipy.special import jn_zeros

import heatsheet as hs
from tests import oracles
from tests.support import log_floats

each_shape = pytest.mark.parametrize("shape", oracles.SHAPES)
N = np.arange(1, 201)


@each_shape
@pytest.mark.parametrize("Bi", [1e-12, 1e-4, 0.5, 1, 2.5, 23, 1e4, 1e12])
def test_roots_and_coefficients_against_mpmath(shape, Bi):
    for n in (1, 2, 9):
        root, coefficient = oracles.mode(shape, Bi, n)
        assert hs.biot_lambda(Bi, n, shape) == approx(root, rel=1e-14, abs=0)
        assert hs.biot_coeff(Bi, n, shape) == approx(coefficient, rel=1e-12, abs=0)
    assert hs.biot_lambda1(Bi, shape) == hs.biot_lambda(Bi, 1, shape)


@each_shape
@given(log_floats(1e-12, 1e12))
def test_each_root_lies_in_its_own_interval(shape, Bi):
    low, high = {
        "slab": ((N - 1) * np.pi, (N - 0.5) * np.pi),
        "cylinder": (np.r_[0, jn_zeros(1, N.size - 1)], jn_zeros(0, N.size)),
        "sphere": ((N - 1) * np.pi, N * np.pi),
    }[shape]
    roots = hs.biot_lambda(Bi, N, shape)
    assert np.all(np.diff(roots) > 1) and np.all(roots >= low * (1 - 1e-15)) and np.all(roots <= high * (1 + 1e-15))


@each_shape
def test_long_arrays_get_the_same_roots_and_temperatures_as_short_ones(shape):
    random = np.random.default_rng(5)
    Bi = np.r_[10 ** random.uniform(-3, 4, 19_000), 10 ** random.uniform(-300, 300, 998), 0, np.inf]
    Fo, position = (
        10 ** random.uniform(-2.2, 0, Bi.size) / np.clip(Bi, 1e-12, 1) ** (Bi < 1e-3),
        random.uniform(size=Bi.size),
    )

    def in_parts(function, *columns):
        return np.concatenate(
            [function(*part) for part in zip(*(np.split(each, 200) for each in columns), strict=True)]
        )

    theta = getattr(hs, f"theta_{shape}")
    np.testing.assert_allclose(
        hs.biot_lambda1(Bi, shape), in_parts(partial(hs.biot_lambda1, shape=shape), Bi), rtol=2e-15
    )
    np.testing.assert_allclose(theta(Bi, Fo, position), in_parts(theta, Bi, Fo, position), rtol=0, atol=1e-14)
    heat = partial(hs.heat_fraction, shape=shape)
    np.testing.assert_allclose(heat(Bi, Fo), in_parts(heat, Bi, Fo), rtol=1e-13)


@each_shape
def test_no_convection(shape):
    assert hs.biot_lambda1(0, shape) == 0
    assert hs.biot_coeff(0, [1, 2], shape).tolist() == [1, 0]
