import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import heatsheet as hs
from heatsheet.solver.transient.short_time import LATEST_FO
from tests import oracles
from tests.support import log_floats, reference, refused

THETA = {"slab": hs.theta_slab, "cylinder": hs.theta_cylinder, "sphere": hs.theta_sphere}
each_shape = pytest.mark.parametrize("shape", THETA)
biots = log_floats(1e-12, 1e12) | st.sampled_from([0, np.inf])
fouriers = log_floats(1e-12, 100) | log_floats(1e-3, 0.1)


@each_shape
def test_the_reference_table(shape):
    rows = [row for row in reference("transient_exact") if row["shape"] == shape]
    Bi, Fo, position, theta, heat = np.array([list(row.values())[1:] for row in rows], dtype=float).T
    assert THETA[shape](Bi, Fo, position) == approx(theta, abs=1e-12, rel=0)
    assert hs.heat_fraction(Bi, Fo, shape) == approx(heat, abs=0, rel=1e-12)


@each_shape
@pytest.mark.parametrize("Bi", [1e-12, 1e-6, 0.03, 1, 30, 1e6, 1e12])
def test_against_mpmath_on_both_sides_of_the_switch(shape, Bi):
    switch = LATEST_FO[oracles.SHAPES.index(shape)]
    for Fo in (1e-12, 1e-6, np.nextafter(switch, 0), switch, 0.4):
        positions = [0, 1 - min(2 * Fo**0.5, 0.5), 1]
        assert THETA[shape](Bi, Fo, positions) == approx(
            [oracles.theta(shape, Bi, Fo, x) for x in positions], abs=1e-13, rel=0
        )
        assert hs.heat_fraction(Bi, Fo, shape) == approx(oracles.heat_fraction(shape, Bi, Fo), rel=1e-12, abs=0)


@each_shape
def test_against_mpmath_where_the_short_time_form_changes(shape):
    """Near the centre, at the depth beyond which nothing is computed, and where θ itself gets small."""
    last = np.nextafter(LATEST_FO[oracles.SHAPES.index(shape)], 0)
    points = [(1e9, last, x) for x in (9e-7, 2e-6, 0.039, 0.041)] + [
        (1e9, 1e-4, 1 - 0.02 * eta) for eta in (6.59, 6.61, 0.008, 0.01)
    ]
    for point in points:
        assert THETA[shape](*point) == approx(oracles.theta(shape, *point), abs=1e-13, rel=0)


@each_shape
@given(biots, fouriers, st.floats(0, 1), st.floats(1, 3))
def test_theta_is_within_the_unit_and_monotone(shape, Bi, Fo, position, factor):
    here, later, outward, harder = THETA[shape](
        [Bi, Bi, Bi, Bi * factor], [Fo, Fo * factor, Fo, Fo], [position, position, min(position * factor, 1), position]
    )
    assert min(later, outward, harder) >= 0 and max(later, outward, harder) <= here + 1e-14 and here <= 1


@each_shape
def test_limits(shape):
    assert THETA[shape]([0, 5, np.inf, np.inf], [7, 0, 0, 1e-9], 1).tolist() == [1, 1, 1, 0]
    assert hs.heat_fraction([0, np.inf, 1], [1, 0, 1e300], shape).tolist() == [0, 0, approx(1, abs=1e-15)]


@each_shape
def test_terms_sums_just_that_many(shape):
    profile = {"slab": np.cos, "cylinder": hs.bessel_j0, "sphere": lambda z: np.sin(z) / z}[shape]
    modes = [oracles.mode(shape, 4, n) for n in (1, 2, 3)]
    sums = np.cumsum([C * np.exp(-root * root * 0.01) * profile(0.3 * root) for root, C in modes])
    assert THETA[shape](4, 0.01, 0.3, [1, 2, 3]) == approx(sums, rel=1e-13)
    assert THETA[shape](4, 1e-6, 0.999, 10_000) == approx(oracles.theta(shape, 4, 1e-6, 0.999), abs=1e-11)
    refused("#NUM!", "terms is 10001", THETA[shape], 1, 1, 0, 10_001)


def test_rows_that_share_a_biot_number_get_their_own_answers():
    random = np.random.default_rng(2)
    Bi, Fo = random.choice([0.1, 5, np.inf], 3000), 10 ** random.uniform(-3, 1, 3000)
    assert hs.theta_cylinder(Bi, Fo, 0.4)[::50] == approx(
        [hs.theta_cylinder(b, f, 0.4) for b, f in zip(Bi[::50], Fo[::50], strict=True)], abs=1e-14
    )


@pytest.mark.parametrize(
    ("Bi", "Fo", "shape", "regime"),
    [
        (0.099, 0.01, "slab", "lumped"),
        (0.3, 1, "sphere", "one term"),
        (1, 0.2, "slab", "full series"),
        (1, 0.049, "slab", "semi-infinite"),
        (100, 0.049, "cylinder", "full series"),
        (101, 0.3, "slab", "one term, fixed surface temperature"),
    ],
)
def test_regimes(Bi, Fo, shape, regime):
    assert hs.transient_regime(Bi, Fo, shape) == regime
