"""The numerical solver, to its promise of 2e-5 of the temperature span."""

import mpmath as mp
import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq
from scipy.special import erfc

import heatsheet as hs
from heatsheet.catalog import memory
from heatsheet.solver.layers.stepping import run
from heatsheet.solver.timesteps import budget
from tests.oracles import SHAPES
from tests.support import refused

SHUT = "insulated()"
UNIT = [[1, 1, 1, 1]]
LINED = [[0.0005, 45, 7850, 480, 0, 0, 1e-3], [0.1, 1.3, 2100, 1000, 2e3, 5e-4], [0.05, 0.1, 200, 900]]


@pytest.fixture(autouse=True)
def empty_cache():
    memory.forget()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("Bi", [0.1, 10, np.inf])
def test_the_exact_series(shape, Bi):
    Fo, x = np.logspace(-4, 1, 11)[:, None], np.array([0, 0.5, 0.9, 0.98, 0.995, 1])
    numerical = hs.layers_transient(shape, UNIT, SHUT, hs.bc_convection(Bi, 0), 1, Fo, x)
    assert np.abs(numerical - getattr(hs, f"theta_{shape}")(Bi, Fo, x)).max() < 2e-5


@pytest.mark.parametrize("shape", SHAPES)
def test_long_times_meet_the_steady_state(shape):
    inner, outer = hs.bc_convection(60, 1100), hs.bc_combine(hs.bc_convection(10, 25), hs.bc_radiation(0.9, 25))
    x = np.array([0, 0.0005, 0.0006, 0.05, 0.1505]) + (0.2 if shape != "slab" else 0)
    steady = hs.layers_t(shape, LINED, inner, outer, x, 0.2)
    assert hs.layers_transient(shape, LINED, inner, outer, 25, 1e7, x, 0.2) == approx(steady, abs=2e-5 * 1075)


def test_a_ramped_surface():
    """The series for a slab whose faces rise steadily, and by superposition the hold that follows."""

    def ramp(t, x):
        if t <= 0:
            return 0 * x
        n = np.arange(2000)[:, None] + 0.5
        series = (-1) ** (n - 0.5) / n**3 * np.exp(-((n * np.pi) ** 2) * t) * np.cos(n * np.pi * x)
        return t + (x * x - 1) / 2 + 2 / np.pi**3 * series.sum(axis=0)

    x, schedule = np.array([0, 0.6, 0.97, 1]), hs.bc_schedule([0, 2], hs.bc_temperature([0, 200]))
    for t in (0.01, 0.5, 2, 2.01, 3):
        assert hs.layers_transient("slab", UNIT, SHUT, schedule, 0, t, x) == approx(
            100 * (ramp(t, x) - ramp(t - 2, x)), abs=2e-5 * 200
        )


@pytest.mark.parametrize("shape", SHAPES)
def test_energy_is_conserved_through_a_brief_late_pulse(shape):
    m, stack = SHAPES.index(shape), [[0.02, 40, 8000, 500, 0, 1e-3, 2e-4], [0.03, 2, 2000, 900]]
    pulse = hs.bc_schedule([5000, 5000, 5000.5, 5000.5], hs.bc_flux([0, 2e6, 2e6, 0]))
    edges, capacities = np.array([0.1, 0.12, 0.15]) - 0.1 * (m == 0), np.array([4e6, 1.8e6])
    nodes, weights = np.polynomial.legendre.leggauss(40)
    x = edges[:-1, None] + np.diff(edges)[:, None] * (nodes + 1) / 2
    for time in (5010, 1e5):
        rise = hs.layers_transient(shape, stack, pulse, SHUT, 20, time, x, 0.1) - 20
        assert (capacities * np.diff(edges) / 2) @ (rise * x**m @ weights) == approx(1e6 * 0.1**m, rel=1e-5)


def test_very_early_times():
    x = np.array([0, 1e-6, 3e-6, 1e-3])
    early = hs.layers_transient("slab", [[0.3, 1, 1000, 1000]], hs.bc_temperature(100), SHUT, 0, 1e-6, x)
    assert early == approx(100 * erfc(x / 2e-6), abs=2e-3)


def test_a_thin_coating_against_its_transform():
    def surface(s):
        coat, base = mp.sqrt(s / 1e-7), mp.sqrt(s / 1e-5)
        ratio, thin = 40 * base * mp.tanh(base * 0.05) / (0.2 * coat), mp.tanh(coat * 1e-4)
        return 100 / s / (1 + 0.2 * coat * (thin + ratio) / (1 + ratio * thin) / 5000)

    times, stack = [1e-3, 0.1, 300], [[1e-4, 0.2, 2000, 1000], [0.05, 40, 8000, 500]]
    wanted = [float(mp.invertlaplace(surface, time)) for time in times]
    assert hs.layers_transient("slab", stack, hs.bc_convection(5000, 100), SHUT, 0, times, 0) == approx(
        wanted, abs=2e-3
    )


def test_a_steep_front_against_the_similarity_solution():
    """With k rising thirteenfold, T depends on x/√t alone."""

    def slope(eta, y):
        gradient = y[1] / (1 + 0.01 * y[0])
        return [gradient, -eta / 2 * gradient]

    def shoot(flux):
        return solve_ivp(slope, (0, 20), [1200, flux], rtol=1e-10, atol=1e-10, dense_output=True, events=frozen)

    def frozen(eta, y):
        return y[0] + 50

    frozen.terminal = True
    eta = np.array([1, 3, 4.5, 5.5, 6, 7])
    wanted = shoot(brentq(lambda flux: shoot(flux).y[0, -1], -5000, -100)).sol(eta)[0]
    found = hs.layers_transient(
        "slab", [[1, 1, 1, 1, 0, 0.01]], hs.bc_temperature(1200), SHUT, 0, 1e-3, eta * 1e-3**0.5
    )
    assert found == approx(wanted, abs=2e-5 * 1200)


def test_a_starting_profile_with_a_step():
    profile, x = [[0, 100], [0.5, 100], [0.5, 0], [1, 0]], np.array([0.48, 0.5, 0.53])
    assert hs.layers_transient("slab", UNIT, SHUT, SHUT, profile, 1e-4, x) == approx(
        50 * erfc((x - 0.5) / 0.02), abs=2e-3
    )
    assert hs.layers_transient("slab", UNIT, SHUT, SHUT, [[0, 0], [1, 10]], 0, 0.3) == approx(3)


def test_cells_share_a_solve_and_their_order_does_not_matter(monkeypatch):
    runs, start = [], run.Run.__init__
    monkeypatch.setattr(run.Run, "__init__", lambda *given: runs.append(1) or start(*given))

    def cells(times):
        memory.forget()
        return [hs.layers_transient("slab", LINED, hs.bc_radiation(0.8, 1200), SHUT, 25, time, 0.01) for time in times]

    times = np.geomspace(10, 1e5, 30)
    forward = cells(times)
    # Two windows of times, each with two levels of a pair of runs.
    assert len(runs) <= 8
    assert cells(times[::-1])[::-1] == forward


def test_the_cache_is_bounded(monkeypatch):
    def held_after(films):
        memory.forget()
        hs.layers_transient("slab", UNIT, SHUT, hs.bc_convection(films, 0), 1, 1, 0)
        return memory.held()

    bound = held_after([1, 2, 3])
    assert held_after(np.arange(1, 21)) > 5 * bound
    monkeypatch.setattr(memory, "MOST_BYTES", bound)
    assert bound / 2 < held_after(np.arange(1, 21)) <= bound


def test_it_refuses_at_its_bound_of_work(monkeypatch):
    monkeypatch.setattr(budget, "MOST_WORK", 5)
    refused("#NUM!", "bound of work", hs.layers_transient, "slab", UNIT, SHUT, hs.bc_temperature(0), 1, 1, 0)


def test_absurd_times_end_in_an_answer_or_a_refusal():
    assert hs.layers_transient("slab", UNIT, SHUT, hs.bc_radiation(0.8, 1200), 25, 1.7e308, 0) == approx(1200)
    refused(
        "#NUM!",
        "stalls|extreme",
        hs.layers_transient,
        "slab",
        [[0.1, 35, 7850, 650]],
        SHUT,
        hs.bc_flux(1e19),
        25,
        1e300,
        0,
    )


def test_only_the_times_past_absolute_zero_are_refused():
    cooled = hs.layers_transient("slab", UNIT, SHUT, hs.bc_flux(-100), 20, [2, 3], 0, on_error="nan")
    assert cooled == approx([20 - 200 + 100 / 6, np.nan], abs=5e-3, nan_ok=True)


def test_refusals():
    refused("#NUM!", "no rho or no cp", hs.layers_transient, "slab", [[1, 1]], SHUT, SHUT, 20, 1, 0)
    refused("#NUM!", "must cover the body", hs.layers_transient, "slab", UNIT, SHUT, SHUT, [[0, 1], [0.5, 2]], 1, 0)
    refused("#NUM!", "x is 2, outside", hs.layers_transient, "slab", UNIT, SHUT, SHUT, 20, 1, 2)


def test_a_value_does_not_depend_on_the_cells_calculated_before_it():
    billet = ("slab", [[0.1, 35, 7850, 650]], "insulated()", hs.bc_radiation(0.8, 1200), 25)
    alone = hs.layers_transient(*billet, 600, 0.1)
    memory.forget()
    hs.layers_transient(*billet, 1e-3, 0.1)
    assert hs.layers_transient(*billet, 600, 0.1) == alone
    assert hs.layers_transient(*billet, [1e-5, 600], 0.1)[1] == pytest.approx(alone, rel=1e-13)


def test_skipped_cycles_hold_the_heat_that_the_pulses_brought():
    pulses = hs.bc_schedule([0, 1, 1], hs.bc_flux([2e4, 2e4, 0]), 10)
    plate = ("slab", [[0.002, 15, 7900, "curve(0: 450; 1500: 700)"]], pulses, "insulated()", 30)
    counts = np.array([400, 3, 57, 211])
    assert hs.layers_heat(*plate, 10 * counts) == pytest.approx(2e4 * counts, rel=4e-4)
