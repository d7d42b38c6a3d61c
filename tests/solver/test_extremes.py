"""Every kind of boundary on every solver, with extreme values: the outcome is a possible number or a refusal."""

import contextlib
import warnings

import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.cells import FUNCTIONS
from heatsheet.solver.lines import marching
from heatsheet.solver.sections import ladder
from heatsheet.solver.timesteps import budget
from tests.solver.extremes import KINDS, SOLVERS, Case, Draw, case_of, impossible
from tests.support import refused

SEEDS = range(5)
"""For each kind of boundary. A solver that steps through time or along a line takes only the first."""
STEPPING = ("LAYERS_TRANSIENT", "LAYERS_HEAT", "LAYERS_TIME_TO_T", "transient", "SECTION", "PIPE_LINE")
LEAST_ANSWERED = 0.25
"""The share of a function's problems that must give numbers, since one that refused them all would have no fault."""


@pytest.fixture
def impatient(monkeypatch):
    """Extreme problems may use the whole bound of work, which takes minutes. Under a lower one they are refused."""
    monkeypatch.setattr(budget, "MOST_WORK", 600)
    monkeypatch.setattr(ladder, "_MOST_NODES_IN_TIME", 1500)


def cases_of(solver):
    seeds = SEEDS[:1] if any(word in solver for word in STEPPING) else SEEDS
    return [case_of(solver, kind, seed) for kind in KINDS for seed in seeds]


def outcome_of(case):
    """The result, or None for a refusal; and the warnings that are not cautions."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = getattr(hs, case.name.lower())(*case.arguments)
        except hs.HeatError:
            result = None
    return result, [str(each.message) for each in caught if each.category is not hs.HeatWarning]


@pytest.mark.parametrize("name", dict.fromkeys(solver.split()[0] for solver in SOLVERS))
def test_the_outcome_is_a_possible_number_or_a_refusal(name, impatient, capfd):
    cases = [case for solver in SOLVERS if solver.split()[0] == name for case in cases_of(solver)]
    answered = 0
    for case in cases:
        result, leaked = outcome_of(case)
        assert not leaked, case
        assert capfd.readouterr() == ("", ""), case
        if result is not None:
            assert not impossible(case, result), case
            answered += 1
    assert answered >= LEAST_ANSWERED * len(cases)


def test_every_boundary_is_drawn():
    draw = Draw(0, rarity=0)
    for write in KINDS.values():
        with contextlib.suppress(hs.HeatError):
            write(draw)
    assert draw.writers - {"HEAT_CURVE"} == {name for name in FUNCTIONS if name.startswith("BC_")}


def test_every_function_that_takes_a_boundary_is_swept():
    takers = {
        name
        for name, function in FUNCTIONS.items()
        if not name.startswith("BC_") and any("boundary" in each.allowed for each in function.arguments)
    }
    assert {case_of(solver, "convection", 0).name for solver in SOLVERS} == takers


@pytest.mark.parametrize("T", [19.0, 81.0, float("inf"), float("nan")])
def test_a_temperature_outside_its_bounds_is_impossible(T):
    case = Case("LAYERS_T", (), 20.0, 80.0)
    assert impossible(case, T)
    assert not impossible(case, 50.0)


def test_a_wet_node_under_a_strong_flux_rests_just_below_the_boil():
    heated = hs.bc_combine(hs.bc_evaporation(10, 20, 0.5), hs.bc_flux(1e5))
    nodes = [["node", "boundary", "area", "capacity", "T_i"], ["a", heated, 1, 1000, 20]]
    T = hs.network_t(nodes, [["from", "to", "R"]], "a", 60)
    assert 99 < T < 100
    assert hs.evaporation(10, T, 20, 0.5) * hs.latent_heat("water", T) == approx(1e5, rel=1e-3)


def test_a_line_that_defeats_the_integrator_is_refused_without_its_warning(monkeypatch):
    def failing(*arguments, **options):
        warnings.warn("lsoda: Repeated convergence failures", UserWarning, stacklevel=2)

    monkeypatch.setattr(marching, "solve_ivp", failing)
    trickle = ("T", "water", 90, 5e5, 1e-6, 0.08, [[0.03, 0.05]], hs.bc_convection(10, 10), 200)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        refused("#NUM!", "too short a part of this line", hs.pipe_line, *trickle)
    assert not caught


@pytest.mark.parametrize("fluid", ["water", "air"])
def test_a_trickle_in_an_endless_line_leaks_no_warning(fluid):
    line = ("T", fluid, 90, 5e5, 1e-6, 0.08, [[0.03, 0.05]], hs.bc_convection(1e9, 10), 1e12)
    assert outcome_of(Case("PIPE_LINE", line, 10, 90)) == (None, [])
