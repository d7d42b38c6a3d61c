"""Exchangers against the textbook forms in mpmath, against ht, and against models made of cells."""

import re

import ht
import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.linalg import expm

import heatsheet as hs
from tests.support import log_floats, refused

KINDS = ["counter", "parallel", "shell", "cross", "cross_min_mixed", "cross_max_mixed"]


def textbook(kind, N, C, shells=1):
    N, C = mp.mpf(N), mp.mpf(C) * (1 - mp.mpf(10) ** -40) + mp.mpf(10) ** -50
    if kind == "shell":
        root = mp.sqrt(1 + C * C)
        one = 2 / (1 + C + root * mp.coth(N / shells * root / 2))
        ratio = ((1 - one * C) / (1 - one)) ** shells
        return (ratio - 1) / (ratio - C)
    if kind == "cross":
        total, tails, terms = 0, [-mp.expm1(-N), -mp.expm1(-C * N)], [mp.exp(-N), mp.exp(-C * N)]
        for n in range(1, int(N + 15 * mp.sqrt(N)) + 40):
            total += tails[0] * tails[1]
            terms = [terms[0] * N / n, terms[1] * C * N / n]
            tails = [tails[0] - terms[0], tails[1] - terms[1]]
        return total / (C * N)
    return {
        "counter": (1 - mp.exp(-N * (1 - C))) / (1 - C * mp.exp(-N * (1 - C))),
        "parallel": (1 - mp.exp(-N * (1 + C))) / (1 + C),
        "cross_min_mixed": 1 - mp.exp(-(1 - mp.exp(-C * N)) / C),
        "cross_max_mixed": (1 - mp.exp(-C * (1 - mp.exp(-N)))) / C,
    }[kind]


@pytest.mark.parametrize(("kind", "shells"), [*((kind, 1) for kind in KINDS), ("shell", 2), ("shell", 7)])
def test_to_twelve_digits(kind, shells):
    for NTU in (1e-12, 1e-5, 0.3, 2, 9, 60, 1000):
        for Cr in (0, 1e-12, 0.2, 0.9, 1 - 1e-12, 1):
            with mp.workdps(120):
                right = float(textbook(kind, NTU, Cr, shells))
            assert hs.hx_effectiveness(NTU, Cr, kind, shells) == approx(right, rel=1e-13, abs=0)
            if NTU <= 2 or (kind == "cross" and Cr > 0.99):
                assert hs.hx_ntu(right, Cr, kind, shells) == approx(NTU, rel=1e-11 if NTU > 2 else 1e-12, abs=0)


def test_against_ht():
    names = ["counterflow", "parallel", "S&T", "crossflow", "crossflow, mixed Cmin", "crossflow, mixed Cmax"]
    assert hs.hx_effectiveness(1.7, 0.6, KINDS) == approx([ht.effectiveness_from_NTU(1.7, 0.6, name) for name in names])
    assert hs.lmtd_factor(130, 110, 15, 85, "shell", [1, 3]) == approx(
        [ht.F_LMTD_Fakheri(130, 110, 15, 85, n) for n in (1, 3)]
    )


def test_against_cells():
    """The hot stream has a capacity rate of 1, and the cold one 1/Cr."""
    NTU, Cr, n = 1.7, 0.6, 400
    hot, cold = np.ones(n), np.zeros(n)
    for diagonal in range(2 * n - 1):
        i = np.arange(max(0, diagonal - n + 1), min(n, diagonal + 1))
        passed = (hot[i] - cold[diagonal - i]) * NTU / n / (1 + NTU * (1 + Cr) / (2 * n))
        hot[i], cold[diagonal - i] = hot[i] - passed, cold[diagonal - i] + Cr * passed
    found = {"cross": 1 - hot.mean()}
    for kind, own, other in (("cross_hot_mixed", 1, Cr), ("cross_cold_mixed", Cr, 1)):
        # Each slice of the unmixed stream meets the mixed one at a single temperature.
        taken = own / other / n * (1 - (1 - NTU * other / 1e7) ** 1e7)
        found[kind] = (1 - ((1 - taken / 2) / (1 + taken / 2)) ** n) / own
    along = expm(NTU * np.array([[-1, 1], [Cr, -Cr]]))
    found["parallel"] = 1 - along[0, 0]
    along = expm(NTU * np.array([[-1, 1], [-Cr, Cr]]))
    found["counter"] = -along[1, 0] / along[1, 1] / Cr
    along = expm(NTU / 2 * np.array([[-2, 1, 1], [Cr, -Cr, 0], [-Cr, 0, Cr]]))
    turn = along[1] - along[2]
    found["shell"] = -turn[0] / turn[2] / Cr
    assert hs.hx_duty(NTU, 1, 1 / Cr, 1, 0, list(found)) == approx(list(found.values()), rel=1e-5)


@given(
    log_floats(0.01, 3),
    log_floats(1, 50),
    st.booleans(),
    st.sampled_from([*KINDS[:4], "cross_hot_mixed", "cross_cold_mixed"]),
)
def test_sizing_undoes_rating(UA, other, hot_is_least, kind):
    C_hot, C_cold = (1, other) if hot_is_least else (other, 1)
    duty = hs.hx_duty(UA, C_hot, C_cold, 90, 0, kind)
    assert hs.hx_ua(duty, 90, 90 - duty / C_hot, 0, duty / C_cold, kind) == approx(UA, rel=1e-9)


def test_equal_ends_and_streams_that_change_phase():
    assert hs.lmtd(100, 60, 30, [70, 70 + 1e-12]) == approx([30, 30 - 5e-13], rel=1e-15)
    assert hs.lmtd_factor(120, 120, 20, 80, ["shell", "cross", "parallel"]).tolist() == [1, 1, 1]
    assert hs.lmtd(120, 120, 0, 0, "shell") == 120
    assert hs.hx_duty(2, "inf", [1, np.inf], 100, 0, "cross") == approx([100 * (1 - np.exp(-2)), 200])


def test_a_cross_names_the_shells_that_it_needs():
    count = int(re.search(r"at least (\d+) shells", hs.heat_why("LMTD", 100, 40, 30, 90, "shell"))[1])
    assert np.isnan(hs.lmtd(100, 40, 30, 90, "shell", [count - 1, count], on_error="nan")).tolist() == [True, False]
    refused("#NUM!", "no number of shells", hs.lmtd, 100, 40, 30, 100)
    refused("#NUM!", "must not be below", hs.hx_duty, 1, 1, 1, 20, 90, "counter")


def test_a_tank_against_small_steps():
    T, time = 20.0, 0.0
    while T < 80:
        T, time = T + 0.5 * (140 - T) * 6000 * (1 - np.exp(-1.5)) / (5000 * 4180), time + 0.5
    assert hs.tank_time(5000, 4180, 9000, 20, 80, 140, 6000) == approx(time, rel=3e-4)
    refused("#NUM!", "only approaches", hs.tank_time, 5000, 4180, 9000, 20, 140, 140)


@pytest.mark.parametrize("arrangement", ["parallel", "shell", "cross", "cross_min_mixed", "cross_max_mixed"])
def test_the_caution_on_f_is_the_same_alone_as_among_other_rows(arrangement):
    NTU, Cr = (each.ravel() for each in np.meshgrid([0.5, 1, 1.05, 1.5, 4], [0.1, 0.5, 1]))
    together = hs.heat_caution("HX_EFFECTIVENESS", NTU, Cr, arrangement)
    assert list(together) == [
        hs.heat_caution("HX_EFFECTIVENESS", *row, arrangement) for row in zip(NTU, Cr, strict=True)
    ]


def test_the_caution_on_f_starts_where_parallel_flow_wastes_a_quarter():
    # With equal capacity rates F is tanh(NTU)/NTU, which is 0.75 at NTU = 1.034.
    assert hs.heat_caution("HX_EFFECTIVENESS", 1.03, 1, "parallel") == ""
    assert hs.heat_caution("HX_EFFECTIVENESS", 1.05, 1, "parallel").startswith("F is 0.745.")


def test_the_working_leaves_out_a_factor_that_rounding_hides():
    def factors(NTU):
        return [row[1] for row in hs.heat_steps("HX_EFFECTIVENESS", NTU, 0, "parallel") if row[0] == "F"]

    # A stream that keeps its temperature makes every arrangement as good as counterflow.
    assert factors(2) == [approx(1)]
    assert factors(50) == []
