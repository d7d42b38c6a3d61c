import math

from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx

import heatsheet as hs
from tests import oracles
from tests.support import log_floats, refused

BODIES = [
    ("sphere", 0.03, 0.01),
    ("cylinder", 0.04, 0, "slab", 0.05, 0.05),
    ("cylinder", 0.04, 0.02, "semiinf", None, 0.01),
    ("slab", 0.01, 0, "slab", 0.02, 0.01, "slab", 0.5, 0.1),
    ("semiinf", 0, 0, "semiinf", 0, 0.01, "semiinf", 0, 0.02),
]


def test_factors_multiply():
    product = oracles.theta("cylinder", 2, 0.1, 0.5) * oracles.theta("slab", 4, 0.025, 0.75)
    assert hs.t_body(5, 1e-5, 100, 300, 20, 100, "cylinder", 0.1, 0.05, "slab", 0.2, 0.15) == approx(
        20 + 280 * product, rel=1e-13
    )
    kept = (1 - oracles.heat_fraction("cylinder", 2, 0.1)) * (1 - oracles.heat_fraction("slab", 4, 0.025))
    assert hs.heat_fraction_body(5, 1e-5, 100, 100, "cylinder", 0.1, "slab", 0.2) == approx(1 - kept, rel=1e-13)


def test_a_corner():
    assert hs.t_body(1, 1, "inf", 1, 0, 0.25, *("semiinf", None, 0.5) * 3) == approx(math.erf(0.5) ** 3, rel=1e-14)


@given(st.sampled_from(BODIES), log_floats(1, 1e4), log_floats(1, 1e5))
def test_time_and_h_round_trip(body, h, time):
    T = hs.t_body(2, 1e-6, h, 20, 200, time, *body)
    assume(20.01 < T < 199.99)
    assert hs.time_to_t(2, 1e-6, h, 20, 200, T, *body) == approx(time, rel=1e-8)
    assert hs.h_from_t(2, 1e-6, T, 20, 200, time, *body) == approx(h, rel=1e-7)


def test_each_row_may_have_its_own_body():
    mixed = hs.t_body(5, 1e-5, 100, 300, 20, 100, "cylinder", 0.1, 0, [None, "slab"], [None, 0.2])
    alone = oracles.theta("cylinder", 2, 0.1, 0)
    assert mixed == approx([20 + 280 * alone, 20 + 280 * alone * oracles.theta("slab", 4, 0.025, 0)], rel=1e-13)


def test_refusals():
    start = (1, 1e-6, 50, 20, 100, 60)
    refused("#VALUE!", "4 dimensions", hs.t_body, *start, "sphere", 1, 0, "slab", 1)
    refused("#NUM!", "x2 is 2, outside", hs.t_body, *start, "slab", 1, 0, "slab", 1, 2)
    refused("#N/A", "size2 is blank", hs.t_body, *start, "slab", 1, 0, "slab")
    refused("#N/A", "shape2 is blank", hs.t_body, *start, "slab", 1, 0, None, 1)
    refused("#NUM!", "never reached", hs.time_to_t, 1, 1e-6, 50, 20, 100, 100, "slab", 1)
    refused("#NUM!", "even an infinite h", hs.h_from_t, 1, 1e-6, 99, 20, 100, 600, "slab", 0.05)
