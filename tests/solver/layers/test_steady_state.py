from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from pytest import approx
from scipy.integrate import solve_ivp

import heatsheet as hs
from tests.oracles import SHAPES
from tests.support import log_floats, refused


def plain(low, high):
    """Without values like 1e-300, on which the reference integrator underflows."""
    return st.floats(low, high).map(lambda value: round(value, 6))


temperatures = plain(-50, 1500)
layers = st.tuples(
    log_floats(1e-3, 0.5), log_floats(0.02, 400), st.just(0), st.just(0), st.just(0) | plain(-1e3, 1e5),
    st.just(0) | st.floats(-2e-4, 3e-3), st.just(0) | log_floats(1e-5, 0.1),
).map(list)  # fmt: skip


class Side(NamedTuple):
    T: float | None
    flux: float
    h: float
    T_inf: float
    emissivity: float
    T_surr: float

    @property
    def text(self):
        parts = (
            hs.bc_flux(self.flux),
            hs.bc_convection(self.h, self.T_inf),
            hs.bc_radiation(self.emissivity, self.T_surr),
        )
        return hs.bc_combine(*parts) if self.T is None else hs.bc_temperature(self.T)

    def gains(self, T):
        radiant = self.emissivity * 5.670374419e-8
        return [
            self.flux,
            self.h * self.T_inf,
            -self.h * T,
            radiant * (self.T_surr + 273.15) ** 4,
            -radiant * (T + 273.15) ** 4,
        ]


def sometimes(strategy):
    return st.just(0.0) | strategy


sides = st.builds(
    Side, st.none() | st.none() | temperatures, sometimes(plain(-100, 1e4)),
    sometimes(log_floats(0.1, 1e5)), temperatures, sometimes(st.floats(0.01, 1)), temperatures,
)  # fmt: skip
problems = st.tuples(
    st.sampled_from(SHAPES), st.lists(layers, min_size=1, max_size=6), sides, sides, log_floats(1e-3, 10)
)


def solved(shape, stack, inner, outer, bore):
    table = hs.layers_table(shape, stack, inner.text, outer.text, bore, on_error="nan")
    assume(isinstance(table, list))
    return np.array(table[1:]).T


@given(problems)
def test_energy_balances_and_both_conditions_hold(problem):
    shape, stack, inner, outer, _ = problem
    x, T, flux, rate = solved(*problem)
    m = SHAPES.index(shape)
    edges = x[0] + np.cumsum([0, *(layer[0] for layer in stack)])
    made = np.array([layer[4] for layer in stack]) * np.diff(edges ** (m + 1)) * (1, np.pi, 4 * np.pi / 3)[m]
    assert rate[-1] - rate[0] == approx(made.sum(), abs=1e-10 * (np.abs(made).sum() + abs(rate[0])))
    for side, face, inflow in ((inner, T[0], flux[0]), (outer, T[-1], -flux[-1])):
        if side.T is None:
            gains = side.gains(face)
            scale = np.abs(gains).sum() + side.h * np.abs(T).max() + np.abs(flux).max()
            # With radiation the solver works in kelvin, so a face near 0 °C is rounded as 273 is.
            assert inflow == approx(sum(gains), abs=1e-10 * scale + 8 * side.h * np.spacing(273.15))
        else:
            assert face == side.T


@given(problems)
def test_the_profile_solves_the_differential_equation(problem):
    shape, stack, inner, outer, bore = problem
    x, T, flux, _ = solved(*problem)
    m, start, state = SHAPES.index(shape), x[0], np.array([T[0], flux[0]])
    tolerance = 1e-7 * (np.abs(T).max() + 1)
    for thickness, k, _, _, q, beta, contact in stack:

        def slope(r, y, k=k, q=q, beta=beta):
            return [-y[1] / (k * (1 + beta * y[0])), q - (m * y[1] / r if m else 0)]

        points = [start + 0.4 * thickness, start + thickness]
        path = solve_ivp(slope, (start, points[1]), state, "DOP853", points, rtol=1e-12, atol=1e-12).y
        assert hs.layers_t(shape, stack, inner.text, outer.text, points, bore) == approx(path[0], abs=tolerance)
        start, state = points[1], path[:, 1] - [contact * path[1, 1], 0]


@given(problems, st.floats(0.01, 0.99))
def test_splitting_a_layer_changes_nothing(problem, share):
    shape, (first, *rest), inner, outer, bore = problem
    x, T, flux, _ = solved(*problem)
    split = [[first[0] * share, *first[1:6], 0], [first[0] * (1 - share), *first[1:]], *rest]
    _, new_T, new_flux, _ = solved(shape, split, inner, outer, bore)
    assert np.delete(new_T, 1) == approx(T, abs=1e-10 * (np.abs(T).max() + 273))
    assert np.delete(new_flux, 1) == approx(flux, abs=1e-9 * np.abs(flux).max() + 1e-6)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_vanishing_beta_meets_constant_k_smoothly(shape):
    def middle(beta):
        return hs.layers_t(
            shape, [[0.2, 3, 0, 0, 1e4, beta]], hs.bc_temperature(600), hs.bc_radiation(0.8, 20), 0.15, 0.1
        )

    slope = (middle(1e-7) - middle(-1e-7)) / 2e-7
    for beta in (1e-9, -1e-11, 1e-13, 1e-300):
        assert middle(beta) - middle(0) == approx(slope * beta, rel=1e-4, abs=1e-12)


def test_a_column_of_boundaries_gives_a_column():
    h = np.array([1, 10, 1e3])
    assert hs.layers_flux("slab", [[0.1, 2]], hs.bc_temperature(120), hs.bc_convection(h, 20), 0.05) == approx(
        100 / (0.05 + 1 / h)
    )


def test_a_header_names_the_columns_in_any_order():
    stack = [
        ["k", "Material", "R_contact", "Espessura [mm]"],
        [2, "brick", 0.05, 100],
        [None] * 4,
        ["0,5", "wool", None, 50],
    ]
    table = hs.layers_table("parede", stack, hs.bc_temperature(100), hs.bc_temperature(0))
    assert np.array(table[1:]) == approx(
        np.array([[0, 100, 500, 500], [0.1, 75, 500, 500], [0.1, 50, 500, 500], [0.15, 0, 500, 500]])
    )


@pytest.mark.parametrize(
    ("code", "reason", "shape", "stack", "inner", "outer"),
    [
        ("#NUM!", "does not balance", "slab", [[0.1, 1]], "flux(flux=50)", "insulated()"),
        ("#NUM!", "not unique", "slab", [[0.1, 1]], "flux(flux=50)", "flux(flux=-50)"),
        ("#NUM!", "absolute zero", "slab", [[0.1, 1]], "flux(flux=-1000)", "radiation(emissivity=1; T_surr=20)"),
        ("#NUM!", "absolute zero", "slab", [[1, 1, 0, 0, -1e4]], "temperature(T=20)", "temperature(T=20)"),
        ("#NUM!", "would fall to 0", "slab", [[0.1, 1, 0, 0, 0, -0.01]], "flux(flux=1000)", "temperature(T=20)"),
        ("#NUM!", "solid", "sphere", [[0.1, 1]], "temperature(T=50)", "temperature(T=20)"),
        ("#NUM!", "limit of 100", "slab", [[0.1, 1]] * 101, "insulated()", "temperature(T=20)"),
        ("#N/A", "k in row 2", "slab", [[0.1, 1], [0.1, None]], "insulated()", "temperature(T=20)"),
        ("#VALUE!", "Did you mean", "slab", [["thicknes", "k"], [0.1, 1]], "insulated()", "temperature(T=20)"),
    ],
)
def test_refusals(code, reason, shape, stack, inner, outer):
    refused(code, reason, hs.layers_t, shape, stack, inner, outer, 0)
