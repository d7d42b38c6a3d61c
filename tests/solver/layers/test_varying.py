"""Curves, latent heat, open air and long schedules, against outside checks."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq
from scipy.special import erf, erfc

import heatsheet as hs
from heatsheet.catalog import memory
from heatsheet.solver.layers.stepping import implicit, melting
from heatsheet.solver.layers.stepping.balance import Balance
from heatsheet.solver.timesteps import budget
from tests.support import counted, refused

SHUT = "insulated()"
PEAK = [[20, 440], [600, 760], [700, 1010], [735, 5000], [770, 1000], [900, 650]]
OIL = [[150, 500], [350, 900], [530, 5000], [700, 700], [850, 500]]
WALL = [[0.23, 1.3, 2100, 1000], [0.115, 0.2, 600, 900]]


def ice(thickness, melt_range=0):
    k, cp = hs.heat_curve([[0, 2.22], [0, 0.56]]), hs.heat_curve([[0, 2050], [0, 4200]])
    return [[thickness, k, 917, cp, 0, 0, 0, 334000, 0, melt_range]]


def gas(T):
    return hs.bc_combine(hs.bc_convection(30, T), hs.bc_radiation(0.8, T))


def test_nafems_t2_and_t3():
    hot, radiating = hs.bc_temperature("1000 K"), hs.bc_radiation(0.98, "300 K")
    assert hs.layers_t("slab", [[0.1, 55.6]], hot, radiating, 0.1) + 273.15 == approx(927.0, abs=0.05)
    t = np.linspace(0, 32, 321)
    wave = hs.bc_schedule(t, hs.bc_temperature(100 * np.sin(np.pi * t / 40)))
    assert hs.layers_transient("slab", [[0.1, 35, 7200, 440.5]], hs.bc_temperature(0), wave, 0, 32, 0.08) == approx(
        36.6, abs=0.05
    )


def test_astm_c680():
    F = np.linspace(80, 800, 73)
    k = hs.heat_curve([["T [°F]", "k [Btu·in/(h·ft²·°F)]"], *zip(F, 0.4 + 1.05e-4 * F + 2.86e-7 * F**2, strict=True)])
    faces = hs.bc_temperature("800 °F"), hs.bc_convection("1.76 Btu/(h·ft²·°F)", "80 °F")
    _, jacket, _, loss = hs.layers_table("cylinder", [["2 in", k]], *faces, "1.75 in")[-1]
    assert (loss / 0.961519, jacket * 1.8 + 32) == approx((234.8, 147.95), abs=0.05)


ICE_DIFFUSIVITY, WATER_DIFFUSIVITY = 2.22 / 917 / 2050, 0.56 / 917 / 4200


def neumanns_front(T_face, T_i):
    """The depth of the ice over √(4αt)."""

    def balance(n):
        other = n * np.sqrt(ICE_DIFFUSIVITY / WATER_DIFFUSIVITY)
        drawn = 2.22 * -T_face * np.exp(-n * n) / erf(n) / np.sqrt(ICE_DIFFUSIVITY)
        brought = 0.56 * T_i * np.exp(-(other**2)) / erfc(other) / np.sqrt(WATER_DIFFUSIVITY)
        return drawn - brought - 917 * 334000 * n * np.sqrt(np.pi * ICE_DIFFUSIVITY)

    return brentq(balance, 0.01, 1)


def neumanns_T(T_face, T_i, t, x):
    n, ratio = neumanns_front(T_face, T_i), np.sqrt(ICE_DIFFUSIVITY / WATER_DIFFUSIVITY)
    depth = x / np.sqrt(4 * ICE_DIFFUSIVITY * t)
    return np.where(depth < n, T_face * (1 - erf(depth) / erf(n)), T_i * (1 - erfc(depth * ratio) / erfc(n * ratio)))


def test_neumanns_freezing():
    x, t = np.linspace(0, 0.25, 51), 40000
    problem = ("slab", ice(0.5), hs.bc_temperature(-20), SHUT, 5)
    assert hs.layers_transient(*problem, t, x) == approx(neumanns_T(-20, 5, t, x), abs=1e-3 * 25)
    drawn = 2 * 2.22 * 20 * np.sqrt(t / np.pi / ICE_DIFFUSIVITY) / erf(neumanns_front(-20, 5))
    assert hs.layers_heat(*problem, t) == approx(-drawn, rel=1e-3)


@pytest.mark.parametrize(("T_face", "T_i"), [(-20, 5), (-10, 0), (-5, 40)])
def test_close_beside_a_front(T_face, T_i):
    t = np.linspace(1000, 3000, 40)[:, None]
    front = neumanns_front(T_face, T_i) * np.sqrt(4 * ICE_DIFFUSIVITY * t)
    x = front * np.linspace(0.98, 1.02, 41)
    problem = ("slab", ice(0.3), hs.bc_temperature(T_face), SHUT, T_i)
    assert hs.layers_transient(*problem, t, x) == approx(neumanns_T(T_face, T_i, t, x), abs=1e-3 * (T_i - T_face))
    just_frozen = 0.998 * front[::8]
    target = neumanns_T(T_face, T_i, t[::8], just_frozen)
    assert hs.layers_time_to_t(*problem, target, just_frozen) == approx(t[::8], rel=5e-3)


def test_a_melting_time_does_not_depend_on_the_others_asked():
    problem = ("cylinder", ice(0.02), SHUT, hs.bc_convection(40, -20), 5)
    memory.forget()
    alone = hs.layers_transient(*problem, 900, 0.018)
    memory.forget()
    hs.layers_time_to_t(*problem, -10, 0)
    assert hs.layers_transient(*problem, [1, 900, 1000, 1e5], 0.018)[1] == approx(alone, rel=1e-12)


def test_a_front_crosses_many_cells_in_few_iterations(monkeypatch):
    """To 1e-3 of the span, a front must cross some 1,500 cells."""
    iterations = counted(monkeypatch, Balance, "factor")
    memory.forget()
    assert hs.layers_transient("slab", ice(1), hs.bc_temperature(-15), SHUT, 0, 8e4, 0.1) == approx(
        neumanns_T(-15, 0, 8e4, 0.1), abs=1e-3 * 15
    )
    assert len(iterations) < 2000


def test_a_shut_body_gains_exactly_nothing():
    assert hs.layers_heat("slab", ice(0.1), SHUT, SHUT, 0, 100) == 0


@pytest.mark.parametrize(("T_face", "T_i"), [(20, 880), (890, 20)])
def test_a_peak_of_cp_against_the_similarity_solution(T_face, T_i):
    """From a fixed face, T depends on x/√t alone."""

    def slope(eta, y):
        return [y[1], -eta / 2 * 7850 * np.interp(y[0], *np.transpose(PEAK)) / 30 * y[1]]

    def shoot(gradient):
        return solve_ivp(slope, (0, 0.03), [T_face, gradient], "LSODA", rtol=1e-9, atol=1e-7, dense_output=True)

    gradient = brentq(lambda gradient: shoot(gradient).y[0, -1] - T_i, 0, 1e3 * (T_i - T_face), rtol=1e-8)
    eta, t = np.linspace(1e-4, 0.008, 200), np.array([[1], [7], [30]])
    steel = [[0.2, 30, 7850, hs.heat_curve(PEAK)]]
    found = hs.layers_transient("slab", steel, hs.bc_temperature(T_face), SHUT, T_i, t, eta * np.sqrt(t))
    assert found == approx(np.tile(shoot(gradient).sol(eta)[0], (3, 1)), abs=2e-4 * abs(T_i - T_face))


def test_a_body_at_its_melting_point_starts_in_the_phase_that_can_change():
    lump = [[0.01, 1e4, 1000, 1000, 0, 0, 0, 1e5, 0, 0]]
    for bath in (-10, 10):
        time = hs.layers_time_to_t("slab", lump, SHUT, hs.bc_convection(10, bath), 0, bath / 2, 0)
        assert time == approx(1e4 + 1e3 * np.log(2), rel=2e-3)
    assert "start as a liquid" in hs.heat_caution("LAYERS_HEAT", "slab", lump, SHUT, hs.bc_convection(10, -10), 0, 5)


def test_energy_balances_through_a_peak_of_cp():
    stack = [[0.03, hs.heat_curve([[20, 53], [800, 27]]), 7850, hs.heat_curve(PEAK)]]
    nodes, weights = np.polynomial.legendre.leggauss(30)
    r = 0.015 * (nodes + 1)
    T = hs.layers_transient("cylinder", stack, SHUT, hs.bc_flux(3e5), 20, 200, r)
    enthalpy = [quad(np.interp, 20, each, tuple(np.transpose(PEAK)), points=[600, 700, 735, 770])[0] for each in T]
    assert T.min() < 735 < T.max()
    assert 7850 * 0.015 * weights @ (r * enthalpy) == approx(3e5 * 200 * 0.03, rel=2e-4)
    assert hs.layers_heat("cylinder", stack, SHUT, hs.bc_flux(3e5), 20, 200) == approx(3e5 * 200 * 0.06 * np.pi)


@pytest.mark.parametrize(("L", "end"), [(0.02, 120), (0.1, 2000)])
def test_a_quench_history_against_finite_volumes(L, end):
    edges, times = np.linspace(0, L, round(L / 1e-4) + 1), np.linspace(end / 60, end, 12)
    volume = np.diff(np.r_[0, (edges[1:] + edges[:-1]) / 2, L])

    def rate(t, T):
        flow = np.r_[0, -30 * np.diff(T) / 1e-4, np.interp(T[-1], *np.transpose(OIL)) * (T[-1] - 60)]
        return -np.diff(flow) / (7850 * np.interp(T, *np.transpose(PEAK)) * volume)

    start, places = np.full(edges.size, 850.0), slice(None, None, edges.size // 10)
    wanted = solve_ivp(rate, (0, end), start, "LSODA", times, rtol=1e-8, atol=1e-6, lband=1, uband=1).y
    problem = ("slab", [[L, 30, 7850, hs.heat_curve(PEAK)]], SHUT, hs.bc_convection(hs.heat_curve(OIL), 60), 850)
    assert hs.layers_transient(*problem, times, edges[places, None]) == approx(wanted[places], abs=2e-4 * 790)
    assert hs.layers_time_to_t(*problem, wanted[0, 5:], 0) == approx(times[5:], rel=1e-3)


@pytest.mark.parametrize("scheme", [implicit.FOURTH, melting.SECOND])
def test_the_schemes_have_their_order(scheme):
    c = np.array([0, *(sum(row) + scheme.diagonal for row in scheme.stages)])
    powers = 4 if scheme is implicit.FOURTH else 2
    assert [[*scheme.stages[-1], scheme.diagonal] @ c**n for n in range(powers)] == approx(1 / np.arange(1, powers + 1))
    assert [scheme.embedded @ c**n for n in range(3)] == approx([1, 1 / 2, 1 / 3])


def test_the_first_arrival_and_none():
    problem = ("sphere", [[0.03, 0.5, 1000, 4000]], SHUT, hs.bc_convection(50, 2), 25)
    targets, x = np.array([24.99, 20, 2.5]), np.array([[0], [0.03]])
    assert hs.layers_time_to_t(*problem, targets, x) == approx(
        hs.time_to_t(0.5, 1.25e-7, 50, 25, 2, targets, "sphere", 0.03, x), rel=1e-3
    )
    assert hs.layers_time_to_t(*problem, 25, 0) == 0
    refused("#NUM!", "never reached", hs.layers_time_to_t, *problem, 2, 0)
    faces = hs.bc_schedule([0, 100, 200], hs.bc_temperature([0, 100, 0])), hs.bc_temperature(0)
    assert hs.layers_time_to_t("slab", WALL, *faces, 0, 40, 0) == approx(40)
    refused("#NUM!", "never reached", hs.layers_time_to_t, "slab", WALL, *faces, 0, 40, 0.2)
    assert hs.layers_time_to_t("slab", WALL, hs.bc_temperature(100), SHUT, 0, 40, 0) == 0


@pytest.mark.parametrize(
    ("surface", "T_face"), [("vertical", 900), ("up", 900), ("up", -60), ("cylinder", 900), ("sphere", 300)]
)
def test_open_air_is_the_declared_correlations(surface, T_face):
    wind = 2 * (surface in ("vertical", "cylinder"))
    faces = hs.bc_temperature(T_face), hs.bc_air(25, 0.9, surface, 0.5, wind)
    _, T, flux, _ = hs.layers_table("slab", WALL, *faces)[-1]
    blown = (hs.h_plate if surface == "vertical" else hs.h_crossflow)("air", T, 25, wind, 0.5) if wind else 0
    h = (hs.h_free("air", T, 25, surface, 0.5) ** 4 + blown**4) ** 0.25 + hs.h_radiation(0.9, T, 25)
    assert flux == approx(h * (T - 25), rel=2e-5)
    assert hs.layers_transient("slab", WALL, *faces, 25, 1e7, 0.345) == approx(T, abs=0.01)


def test_open_air_has_a_range():
    tall = ("slab", WALL, hs.bc_temperature(900))
    refused("#NUM!", "Ra of BC_AIR", hs.layers_t, *tall, hs.bc_air(25, 0.9, "vertical", 300), 0)
    refused("#NUM!", "Ra of BC_AIR", hs.layers_transient, *tall, hs.bc_air(25, 0.9, "vertical", 300), 25, 1e6, 0)
    assert "extrapolated" in hs.heat_caution("LAYERS_T", *tall, hs.bc_air(25, 0.9, "vertical", 300, 0, True), 0)
    assert "extrapolated" in hs.heat_caution("LAYERS_T", *tall, hs.bc_air(25, 0.9, "vertical", 30), 0)


def test_a_boiling_curve_may_have_several_steady_states():
    boiling = hs.bc_convection(hs.heat_curve(OIL), 60)
    refused("#NUM!", "more than one", hs.layers_t, "slab", [[0.01, 30]], hs.bc_flux(1e6), boiling, 0)
    assert hs.layers_t("slab", [[0.01, 30]], hs.bc_flux(2e4), boiling, 0.01) == approx(100)


def test_only_times_past_a_materials_end_are_refused():
    problem = ("slab", [["thickness", "material"], [0.01, "carbon steel"]], SHUT, hs.bc_flux(1e5), 30)
    assert np.isnan(hs.layers_transient(*problem, [100, 1000], 0, on_error="nan")).tolist() == [False, True]
    refused("#NUM!", "hotter than 726.85", hs.layers_transient, *problem, 1000, 0)


def test_a_period_is_its_rows_repeated():
    day, rows = [0, 43200, 43200, 86400], gas([1200, 1200, 200, 200])
    repeated = hs.bc_schedule(np.add.outer(86400 * np.arange(20), day).ravel(), np.tile(rows, 20))
    periodic, outside, times = (
        hs.bc_schedule(day, rows, "24 h"),
        hs.bc_convection(15, 25),
        np.arange(1, 20, 0.37) * 86400,
    )
    wanted = hs.layers_transient("slab", WALL, repeated, outside, 25, times, 0.1)
    assert hs.layers_transient("slab", WALL, periodic, outside, 25, times, 0.1) == approx(wanted, abs=0.03)
    assert hs.layers_transient("slab", WALL, periodic, outside, 25, times[-1] + 3650 * 86400, 0.1) == approx(
        wanted[-1], abs=0.03
    )
    refused("#NUM!", "must fit in it", hs.bc_schedule, day, rows, 3600)


def test_two_periods_and_a_schedule_that_ends():
    saw = hs.bc_combine(hs.bc_schedule([0, 2], hs.bc_flux([0, 10]), 2), hs.bc_schedule([1, 1], hs.bc_flux([3, 0]), 3))
    start = hs.bc_schedule([0, 7], hs.bc_flux([2, 0]))
    assert hs.layers_heat("slab", [[1, 1, 1, 1]], saw, start, 0, [6, 60]) == approx([36 + 48 / 7, 360 + 7])


@pytest.mark.parametrize("columns", [1, 4])
def test_a_thousand_rows_fit_whatever_their_digits(columns):
    random = np.random.default_rng(0)
    time, (T, h, walls, flux) = np.cumsum(random.uniform(50, 70, 1000)), random.uniform(10, 30, (4, 1000))
    h, walls, flux = (h, walls, flux) if columns > 1 else (20, T, np.full(1000, 5.0))
    rows = hs.bc_combine(hs.bc_convection(h, T), hs.bc_radiation(0.9, walls), hs.bc_flux(flux))
    text = hs.bc_schedule(time, rows)
    from heatsheet.solver.boundaries.texts import read_boundary

    (read,) = read_boundary("text", text).parts
    assert len(text) <= 32767
    assert read.times == tuple(time)
    assert [row[0].T_inf for row in read.rows] == approx(T.tolist(), rel=2e-7)
    assert [row[1].flux for row in read.rows] == approx(flux.tolist(), rel=2e-7)


def test_a_pipe_with_a_curve_and_its_outlet():
    def cooling(x, T):
        return -hs.pipe_heat_loss(0.1, 0.05, "mineral wool", T, 30, 0.9) / 500

    outlet = solve_ivp(cooling, (0, 1500), [400.0], rtol=1e-8).y[0, -1]
    assert hs.pipe_outlet_t(0.1, 0.05, "mineral wool", 400, 30, 0.9, [0, 1500, 1e9], 0.25, 2000) == approx(
        [400, outlet, 30], rel=1e-5
    )
    faces = hs.bc_temperature(400), hs.bc_air(30, 0.9, "cylinder", 0.2)
    assert -500 * cooling(0, 400) == approx(
        hs.layers_table("cylinder", [[0.05, "mineral wool"]], *faces, 0.05)[-1][3], rel=1e-5
    )
    jacket = hs.pipe_surface_t(0.1, 0.05, "mineral wool", 400, 30, 0.9)
    assert hs.insulation_thickness(0.1, jacket, "mineral wool", 400, 30, 0.9) == approx(0.05)
    assert hs.pipe_heat_loss(0.1, 0, None, 90, 20, 0.9) == approx(hs.pipe_heat_loss(0.1, 0, 1, 90, 20, 0.9), rel=1e-12)
    refused("#N/A", "k is blank", hs.pipe_heat_loss, 0.1, 0.05, None, 90, 20, 0.9)


def test_a_logged_curve():
    times, body = np.arange(10.0, 200, 10), ("cylinder", 0.02, 0, "slab", 0.03)
    readings = hs.t_body(40, 1e-5, 700, 850, 50, times, *body)
    assert hs.h_fit(40, 1e-5, 850, 50, times, readings, *body) == approx(700)
    refused("#NUM!", "do not move", hs.h_fit, 40, 1e-5, 850, 50, times, 0 * times + 851, *body)
    refused("#NUM!", "infinite h", hs.h_fit, 40, 1e-5, 850, 50, times, 0 * times + 50, *body)
    rate = quad(lambda t: 10 ** ((np.interp(t, [0, 60, 120], [100, 125, 125]) - 121.1) / 10), 0, 120, points=[60])
    assert hs.lethality([["t [min]"], [0], [1], [2]], [["T"], [100], [125], [125]]) == approx(rate[0])


def test_a_sphere_of_almost_no_sensible_heat_freezes_in_planks_time(monkeypatch):
    """Plank's ρL·R²/(6k·ΔT) is 1,000 s. The bound is lowered, so that the fine run gives up sooner than it would."""
    monkeypatch.setattr(budget, "MOST_NODE_STEPS", 2_500_000)
    sphere = ("sphere", [[0.02, 2, 1000, 20, 0, 0, 0, 3e5, 0, 0]], "insulated()", hs.bc_temperature(-10), 0)
    assert hs.layers_time_to_t(*sphere, 0, 0) == approx(1000, rel=2e-3)
    assert hs.layers_transient(*sphere, 1500, 0) == approx(-10, abs=0.01)
    memory.forget()


def test_a_body_at_its_melting_point_that_may_be_warmed_or_cooled_starts_solid():
    """So the cold face takes only sensible heat from it, as from a half-space, long before the warm one is felt."""
    slab = [[1, 2, 1000, 2000, 0, 0, 0, 3e5, 0, 0]]
    found = hs.layers_transient("slab", slab, hs.bc_temperature(-10), hs.bc_temperature(10), 0, 2500, 0.05)
    assert found == approx(-10 * erfc(0.05 / (2 * np.sqrt(1e-6 * 2500))), abs=1e-3 * 20)


def test_the_working_of_a_first_half_second_balances_its_energy():
    steps = hs.heat_steps("LAYERS_HEAT", "slab", [[0.01, 40, 8000, 500]], SHUT, hs.bc_flux(1000), 20, 0.5)
    rows = {row[0]: row[1] for row in steps}
    assert [rows["Heat stored"], rows["Heat supplied"]] == approx([500, 500], rel=1e-4)
