"""Balances and networks, against closed forms, the matrix exponential and SciPy's own integrators."""

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.linalg import expm

import heatsheet as hs
from heatsheet.solver.networks.network import Network
from tests.support import cli, counted, refused

SIGMA, NONE = 5.670374419e-8, [["from", "to", "R"]]


@pytest.mark.parametrize("size", [6, 150])
def test_a_linear_transient_is_the_matrix_exponential(size):
    random = np.random.default_rng(size)
    capacity, start = 10 ** random.uniform(0, 4, size), random.uniform(0, 100, size)
    pairs = [(n, int(random.integers(n)), 10 ** random.uniform(-2, 1)) for n in range(1, size) for _ in range(2)]
    matrix = np.zeros((size, size))
    for a, b, R in pairs:
        matrix[[a, b, a, b], [a, b, b, a]] += np.array([-1, -1, 1, 1]) / R
    nodes = [["node", "capacity", "T_i"], *([n, capacity[n], start[n]] for n in range(size))]
    for time in (0, 0.01, 3, 500, 1e6):
        found = hs.network_t(nodes, [*NONE, *map(list, pairs)], list(range(size)), time)
        assert found == approx(expm(matrix / capacity[:, None] * time) @ start, abs=2e-5 * np.ptp(start))
        assert found @ capacity == approx(start @ capacity, rel=1e-9)


def test_radiation_through_a_shield_with_no_mass_under_a_schedule():
    ramp = hs.bc_schedule([0, 600], hs.bc_temperature([20, 1000]))
    nodes = [
        ["node", "boundary", "capacity", "T_i"],
        ["oven", ramp, "", ""],
        ["shield", "", "", ""],
        ["part", "", 5000, 20],
    ]
    links = [["from", "to", "radiation"], ["oven", "shield", 0.2], ["shield", "part", 0.05]]

    def rate(t, T):
        return SIGMA * 0.04 * ((np.interp(t, [0, 600], [20, 1000]) + 273.15) ** 4 - (T + 273.15) ** 4) / 5000

    times = [100, 600, 1500, 4000]
    wanted = solve_ivp(rate, (0, 4000), [20], t_eval=times, rtol=1e-11, atol=1e-9, max_step=20).y[0]
    assert hs.network_t(nodes, links, "Part", times) == approx(wanted, abs=2e-5 * 980)
    assert hs.heat_solve("NETWORK_T", wanted[2], nodes, links, "part", "?") == approx(1500, rel=1e-4)


def test_a_node_rests_while_it_melts():
    nodes = [["node", "heat [kW]", "capacity", "T_i", "latent", "T_melt"], ["wax", 0.1, 1000, 20, 50000, 50]]
    assert hs.network_t(nodes, NONE, "wax", [150, 400, 790, 1000]) == approx([35, 50, 50, 70], abs=1e-3)


def test_a_cycle_is_known_for_ever():
    day = hs.bc_schedule([0, 50, 50], hs.bc_convection(1, [100, 100, 0]), 100)
    nodes = [["node", "boundary", "area", "capacity", "T_i"], ["a", day, 1, 100, 0]]
    assert hs.network_t(nodes, NONE, "a", 1e9 + 50) == approx(100 / (1 + np.exp(-0.5)), abs=2e-3)


def test_streams_mix_and_leave_their_sources_alone():
    nodes = [["node", "T", "heat"], ["hot", 80, ""], ["cold", 10, ""], ["mix", "", 300], ["after", "", ""]]
    links = [["from", "to", "stream"], ["hot", "mix", 100], ["cold", "mix", 200], ["mix", "after", 300]]
    assert hs.network_t(nodes, links, ["mix", "after"]) == approx(10300 / 300, rel=1e-12)


def test_very_unlike_resistances_keep_their_digits():
    nodes = [["node", "T"], ["a", 1000], ["b", ""], ["c", ""], ["d", 0]]
    links = [*NONE, ["a", "b", 1e3], ["b", "c", 1e-9], ["c", "d", 3e3]]
    assert hs.network_t(nodes, links, "b") == approx(750, rel=1e-9)
    table = hs.network_table(nodes, links)
    assert [table[1][2], table[4][2], table[6][2]] == approx([0.25, -0.25, 0.25], rel=1e-9)
    assert hs.network_q(nodes, links, "d", "c") == approx(-0.25, rel=1e-9)


def test_cells_share_a_solve(monkeypatch):
    nodes, made = [["node", "T"], ["a", 1.5], ["b", ""]], counted(monkeypatch, Network, "__init__")
    assert [hs.network_t(nodes, [*NONE, ["a", "b", 2]], each) for each in "ab"] == approx([1.5, 1.5])
    assert len(made) == 1


@pytest.mark.parametrize(
    ("words", "nodes", "links"),
    [
        ('"wal", which is not in nodes. Did you mean "wall"', [["a", 1, ""], ["wall", "", ""]], [["a", "wal", 1]]),
        ("an earlier row", [["a", 1, ""], ["A ", "", ""]], []),
        ('"b" would be below absolute zero', [["a", 1, ""], ["b", "", -1e4]], [["a", "b", 1]]),
        ("limit of 20,000", [["a", 1, ""]] * 20002, []),
        ("to itself", [["a", 1, ""]], [["a", "a", 1]]),
    ],
)
def test_refusals(words, nodes, links):
    assert words in hs.heat_why("NETWORK_T", [["node", "T", "heat"], *nodes], [*NONE, *links], "a")


def test_balances():
    assert hs.t_balance(hs.bc_combine(hs.bc_flux(1000), hs.bc_radiation(1, -273.15))) == approx(
        (1000 / SIGMA) ** 0.25 - 273.15, rel=1e-12
    )
    assert hs.flux_boundary(hs.bc_combine(*[hs.bc_convection(n, 20) for n in range(1, 7)]), 30) == approx(-210)
    boiling = hs.bc_convection(hs.heat_curve([[100, 1000], [130, 30000], [220, 200], [900, 200]]), 100)
    refused("#NUM!", "more than one", hs.t_balance, hs.bc_combine(boiling, hs.bc_flux(1e5)))
    refused("#VALUE!", "BC_SOIL", hs.t_balance, hs.bc_soil(1, 1, 10))


def heater(flux, T_i=None):
    """In boiling water, whose h rises to 30000 at 130 °C and has fallen to 200 by 220 °C."""
    boiling = hs.bc_convection(hs.heat_curve([[100, 1000], [130, 30000], [220, 200], [900, 200]]), 100)
    return [["node", "heat", "boundary", "area", "capacity", "T_i"], ["rod", flux, boiling, 1, 1000, T_i]]


def nucleate_root(flux):
    return 100 + np.roots([29000 / 30, 1000, -flux]).max()


def test_several_steady_states_are_refused_and_a_transient_tells_which_is_reached():
    refused("#NUM!", '"rod" has more than one steady state', hs.network_t, heater(1e5), NONE, "rod")
    assert hs.network_t(heater(1e5, 100), NONE, "rod", 500) == approx(nucleate_root(1e5), abs=1e-3)
    assert hs.network_t(heater(1e5, 800), NONE, "rod", 500) == approx(100 + 1e5 / 200, abs=1e-2)


@pytest.mark.parametrize(("flux", "T"), [(1e3, nucleate_root(1e3)), (1e4, nucleate_root(1e4)), (1.3e6, 6600)])
def test_a_boiling_curve_that_balances_once_is_answered(flux, T):
    assert hs.network_t(heater(flux), NONE, "rod") == approx(T, rel=1e-9)


def test_several_steady_states_are_found_from_a_hot_start_too():
    """A furnace behind the rod makes the first search begin in film boiling."""
    nodes = [[*row, T] for row, T in zip(heater(0), ["T", None], strict=True)] + [["furnace", *[None] * 5, 1500]]
    links = [*NONE, ["furnace", "rod", 0.01]]
    refused("#NUM!", "more than one steady state", hs.network_t, nodes, links, "rod")


def test_a_tank_that_melts_against_losses():
    def gain(T):
        return 300 * (120 - T) + 40 * (5 - T) + 2000

    wanted = 2e6 / 340 * np.log(gain(20) / gain(90)) + 1000 * 2e5 / gain(55)
    assert hs.tank_time(1000, 2000, 300, 20, 90, 120, None, 40, 5, 2000, 2e5, 55) == approx(wanted, rel=1e-12)
    refused("#NUM!", "only approaches 55", hs.tank_time, 1000, 2000, 0, 20, 90, None, None, 40, 5, 2000)


def test_a_line_list_is_solved_for_its_thickness(folder):
    (folder / "lines.csv").write_text("D [mm];T_pipe;target [W/m]\n114,3;180;50\n")
    fixed = ("name=PIPE_HEAT_LOSS", "thickness=?", "k=0,045", "T_air=20", "emissivity=0,9")
    done = cli(
        "table", "lines.csv", "HEAT_SOLVE", "-o", "out.csv", *(part for each in fixed for part in ("--set", each))
    )
    assert done.exit_code == 0, done.output
    assert "0,078576" in (folder / "out.csv").read_text(encoding="utf-8-sig")
