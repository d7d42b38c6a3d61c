import numpy as np
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import heatsheet as hs
from tests import oracles
from tests.support import log_floats, refused

shapes, biots, positions = st.sampled_from(oracles.SHAPES), log_floats(1e-9, 1e9), st.floats(0, 1)
shares = st.floats(1e-6, 1 - 1e-6)


def theta(shape, *arguments):
    return getattr(hs, f"theta_{shape}")(*arguments)


@given(shapes, biots, shares | log_floats(1e-200, 0.1), positions)
def test_fo_for_theta_round_trips(shape, Bi, wanted, position):
    assert theta(shape, Bi, hs.fo_for_theta(Bi, wanted, position, shape), position) == approx(
        wanted, rel=1e-10, abs=1e-15 * (Bi > 1e3)
    )


@given(shapes, biots | st.just(np.inf), shares | log_floats(1e-12, 0.1))
def test_fo_for_heat_round_trips(shape, Bi, wanted):
    assert hs.heat_fraction(Bi, hs.fo_for_heat(Bi, wanted, shape), shape) == approx(wanted, rel=1e-11, abs=0)


@given(shapes, log_floats(1e-3, 1e3), log_floats(1e-6, 10), positions)
def test_bi_for_theta_round_trips(shape, Bi, Fo, position):
    reading = theta(shape, Bi, Fo, position)
    assume(1e-6 < reading < 1 - 1e-5)
    assert hs.bi_for_theta(Fo, reading, position, shape) == approx(Bi, rel=1e-6)


def test_every_row_of_a_large_mixed_call_converges():
    random = np.random.default_rng(3)
    Bi, wanted, position = 10 ** random.uniform(-6, 6, 20_000), random.uniform(size=20_000), random.uniform(size=20_000)
    shape = random.choice(oracles.SHAPES, 20_000)
    Fo = hs.fo_for_theta(Bi, wanted, position, shape)
    assert np.abs(hs.t_body(1, 1, Bi, 1, 0, Fo, shape, 1, position) - wanted).max() < 1e-11


def test_ends():
    assert [hs.fo_for_theta(1, 1), hs.fo_for_theta(np.inf, 0.5, 1), hs.fo_for_heat(1, 0), hs.bi_for_theta(1, 1)] == [
        0
    ] * 4
    refused("#NUM!", "never reached", hs.fo_for_theta, 1, 0)
    refused("#NUM!", "Bi = 0", hs.fo_for_theta, 0, 0.5)
    refused("#NUM!", "never reached", hs.fo_for_heat, 1, 1)
    refused("#NUM!", "infinite Bi", hs.bi_for_theta, 0.1, 0.5)
    refused("#NUM!", "too early", hs.bi_for_theta, 1e-6, 0.5)
