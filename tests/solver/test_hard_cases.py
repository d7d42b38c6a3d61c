"""Boiling, dew, very strong films and very long runs, against closed forms, limits and SciPy's integrators."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import heatsheet as hs
from heatsheet.solver.layers.stepping.run import Run
from heatsheet.solver.nodal.history import History
from tests.support import counted, refused

SIGMA, SHUT, NONE = 5.670374419e-8, "insulated()", [["from", "to", "R"]]
WET = "evaporation(h=10; T_air=20; humidity=0.5; pressure=101325)"
STEEL = [[0.05, 45, 7800, 470]]
FOIL, FOIL_CAPACITY = [[0.001, 1e5, 1000, 1000]], 1000
"""A layer that conducts so well that it is a lump, and its J/(m²·K)."""
FEW_STEPS = 4000
"""A tenth of a network's bound of work."""


def node(boundary, capacity=None, T_i=None):
    return [["node", "boundary", "area", "capacity", "T_i"], ["a", boundary, 1, capacity, T_i]]


def pulses(flux, period):
    """On for the first half of each period."""
    return hs.bc_schedule([0, period / 2, period / 2], hs.bc_flux([flux, flux, 0]), period)


ON_A_WET_SURFACE = {
    "balance": hs.t_balance,
    "steady layers": lambda wet: hs.layers_t("slab", FOIL, SHUT, wet, "outer"),
    "transient layers": lambda wet: hs.layers_transient("slab", FOIL, SHUT, wet, 20, 60, "outer"),
    "steady network": lambda wet: hs.network_t(node(wet), NONE, "a"),
    "transient network": lambda wet: hs.network_t(node(wet, FOIL_CAPACITY, 20), NONE, "a", 60),
}


@pytest.mark.parametrize("solver", ON_A_WET_SURFACE)
def test_a_wet_surface_rests_at_the_boil_and_is_refused_above_it(solver):
    boiling_point = PropsSI("T", "P", 101325, "Q", 0, "Water") - 273.15
    with pytest.warns(hs.HeatWarning, match="come to the boil"):
        surface = ON_A_WET_SURFACE[solver](hs.bc_combine(WET, hs.bc_flux(2.5e5)))
    assert surface == approx(boiling_point, abs=0.1)
    refused("#NUM!", "hotter than water boils", ON_A_WET_SURFACE[solver], hs.bc_combine(WET, hs.bc_flux(1e7)))


def test_a_boiling_surface_has_no_flux_of_its_own():
    refused("#NUM!", "at which water boils", hs.flux_boundary, WET, 120)


def test_a_hot_node_that_is_wetted_is_refused_only_until_it_has_cooled():
    hot = node(WET, 1e5, 150)
    assert hs.network_t(hot, NONE, "a", 0) == 150
    refused("#NUM!", "hotter than water boils", hs.network_t, hot, NONE, "a", 0.01)
    assert hs.network_t(hot, NONE, "a", 1e7) == approx(dew_point(20, 0.5), abs=0.01)


def test_a_surface_that_has_dried_may_pass_the_boil():
    drying = hs.bc_schedule([600, 600], hs.bc_evaporation([10, 0], 20, 0.5))
    oven = hs.bc_combine(drying, hs.bc_convection(40, 200))
    assert hs.layers_transient("slab", FOIL, SHUT, oven, 20, 3600, "outer") == approx(200, abs=4e-3)


def dew_point(T_air, humidity):
    vapour = humidity * PropsSI("P", "T", T_air + 273.15, "Q", 0, "Water")
    return PropsSI("T", "P", vapour, "Q", 0, "Water") - 273.15


def test_dew_warms_layers_to_the_dew_point():
    damp = hs.bc_evaporation(10, 30, 0.8)
    assert hs.layers_transient("slab", FOIL, SHUT, damp, 5, 1e5, 0) == approx(dew_point(30, 0.8), abs=0.01)


@pytest.mark.parametrize("h", [1e12, 1e18, 1e100])
def test_a_very_strong_film_fixes_a_steady_face(h):
    strong = hs.bc_convection(hs.heat_curve([[0, h], [200, 2 * h]]), 20)
    weak = hs.bc_convection(hs.heat_curve([[0, 10], [200, 10]]), 100)
    assert hs.layers_flux("slab", [[0.1, 1]], hs.bc_temperature(100), strong, 0) == approx(80 / 0.1, rel=1e-7)
    assert hs.layers_flux("slab", [[0.1, 1]], weak, strong, 0) == approx(80 / (0.1 + 1 / 10), rel=1e-7)


def test_a_very_good_conductor_passes_the_flux_of_its_film():
    film = hs.bc_convection(hs.heat_curve([[0, 10], [200, 30]]), 20)
    assert hs.layers_flux("slab", [[1e-6, 1e12]], hs.bc_temperature(100), film, 0) == approx(20 * 80, rel=1e-7)


@pytest.mark.parametrize("h", [1e12, 1e15, 1e100])
def test_a_very_strong_film_fixes_the_surface_of_a_line(h):
    oil = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 870, 1900, 0.135, 0.08]])
    resistance = np.log(0.11 / 0.05) / (2 * np.pi * 0.05) + 1 / (3.657 * np.pi * 0.135)
    found = hs.pipe_line("T", oil, 90, 1e6, 0.01, 0.05, [[0.03, 0.05]], hs.bc_convection(h, 10), 50)
    assert found == approx(10 + 80 * np.exp(-50 / resistance / (0.01 * 1900)), abs=8e-3)


@pytest.mark.parametrize("h", [1e12, 1e30, 1e100])
def test_a_very_strong_film_leaves_a_held_node_alone(h):
    nodes = [["node", "T", "boundary", "area"], ["held", 48, "", ""], ["a", "", hs.bc_convection(h, 20), 1]]
    links = [*NONE, ["held", "a", 1e-3]]
    assert hs.network_t(nodes, links, ["held", "a"]) == approx([48, 20], abs=1e-6)
    assert hs.network_q(nodes, links, "held", "a") == approx(28 / 1e-3, rel=1e-7)


def test_an_arrival_among_skipped_cycles(monkeypatch):
    """Each pulse adds 0.01 K, so the targets are met halfway through pulses 1,001 and 5,001."""
    attempts = counted(monkeypatch, Run, "_take_step")
    found = hs.layers_time_to_t("slab", FOIL, pulses(2, 10), SHUT, 20, [30.005, 70.005], "outer")
    assert found == approx([10002.5, 50002.5], abs=0.5)
    assert len(attempts) < 5000


def test_an_arrival_in_cycles_that_settle():
    def rate(t, T, flux):
        return (flux - 0.5 * (T - 20)) / FOIL_CAPACITY

    def met(t, T, flux):
        return T[0] - 50

    T, half = [20.0], 0
    while True:
        stretch = solve_ivp(rate, (5 * half, 5 * half + 5), T, events=met, args=(40 * (1 - half % 2),), rtol=1e-10)
        if stretch.t_events[0].size:
            break
        T, half = stretch.y[:, -1], half + 1
    found = hs.layers_time_to_t("slab", FOIL, pulses(40, 10), hs.bc_convection(0.5, 20), 20, 50, "outer")
    assert found == approx(stretch.t_events[0][0], rel=2e-4)


def test_a_network_that_drifts_for_ever_is_refused_early_and_keeps_its_early_times(monkeypatch):
    steps, nodes = counted(monkeypatch, History, "_step"), node(pulses(100, 600), 1e7, 20)
    refused("#NUM!", "bound of work", hs.network_t, nodes, NONE, "a", 1e12)
    assert len(steps) < FEW_STEPS
    assert hs.network_t(nodes, NONE, "a", 600 * 1000) == approx(20 + 1000 * 300 * 100 / 1e7, rel=1e-9)


def test_a_drift_that_a_thermostat_ends_is_not_refused():
    thermostat = hs.bc_convection(hs.heat_curve([[0, 0], [22, 0], [22, 5000], [100, 5000]]), 20)
    nodes = node(hs.bc_combine(thermostat, pulses(100, 600)), 1e7, 20)
    assert hs.network_t(nodes, NONE, "a", 3e8) == approx(22, abs=0.01)


def test_a_drift_that_a_stream_ends_is_not_refused():
    """Each of 60 heated tanks warms the stream by 0.1 K. The last drifts steadily until the inlet's water arrives."""
    inlet = hs.bc_schedule([0, 300], hs.bc_temperature([20, 20]), 600)
    tanks = [[number, "", "", 10, 1e6, 20] for number in range(1, 61)]
    nodes = [["node", "boundary", "area", "heat", "capacity", "T_i"], [0, inlet, 1, "", "", ""], *tanks]
    links = [["from", "to", "stream"], *([number, number + 1, 100] for number in range(60))]
    assert hs.network_t(nodes, links, 60, 3e8) == approx(26, abs=2e-5 * 6)


@pytest.mark.parametrize("heat", [3e3, 2e4, 1.3e6])
def test_a_node_settles_past_the_falling_branch_of_a_boiling_curve(heat):
    T, h = [100, 130, 220, 900], [1000, 30000, 200, 200]
    boiling = hs.bc_convection(hs.heat_curve(np.c_[T, h]), 100)
    nodes = [["node", "boundary", "area", "heat"], ["a", boiling, 1, heat]]
    right = brentq(lambda surface: np.interp(surface, T, h) * (surface - 100) - heat, 100, 1e4)
    assert hs.network_t(nodes, NONE, "a") == approx(right, rel=1e-9)


def test_a_section_that_starts_past_its_data_keeps_the_caution():
    film = hs.bc_convection(hs.heat_curve([[0, 100], [100, 110]]), 0)
    legend = [["key", "k", "rho", "cp", "boundary"], ["s", 1, 1000, 1000, ""], ["o", "", "", "", film]]
    said = hs.heat_caution("SECTION_T", [["s", "o"]], legend, 0.05, 0.05, 0, 0, None, None, 100.5, 1e5)
    assert "listed up to 100" in said
