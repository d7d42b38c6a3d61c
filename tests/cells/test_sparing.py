"""HEAT_SOLVE on the numerical solvers: what it finds, and how many trials it takes."""

import math
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import heatsheet as hs
from heatsheet.catalog import effort, memory
from heatsheet.cells import solving
from heatsheet.cells.problem import Problem
from heatsheet.solver.layers.stepping import solution
from tests.support import counted, refused

SHUT, HOT, FILM = "insulated()", "temperature(T=80)", "convection(h=10; T_inf=20)"
FIRE = "convection(h=25; T_inf=900) + radiation(emissivity=0.8; T_surr=900)"
DAY = (
    "schedule[0: convection(h=10; T_inf=80) | 28800: convection(h=10; T_inf=80) | 28800: convection(h=10; T_inf=20)"
    " | 86400: convection(h=10; T_inf=20) | period=86400]"
)
NO_LINKS = [["from", "to", "R"]]


class Trial(NamedTuple):
    x: float
    effort: float


@pytest.fixture
def trials(monkeypatch):
    made, miss = [], Problem.miss

    def noting(problem, searched, nths, x):
        made.extend(Trial(each, effort.share()) for each in x)
        return miss(problem, searched, nths, x)

    monkeypatch.setattr(Problem, "miss", noting)
    return made


def tank(boundary=FILM, capacity=1.5e5, T_i=80, area=1):
    return [["node", "boundary", "area", "capacity", "T_i"], ["a", boundary, area, capacity, T_i]], NO_LINKS, "a"


def protected(thickness):
    return "slab", [[0.01, 45, 7800, 470], [thickness, 0.12, 350, 1100]], SHUT, FIRE, 20, 3600, "inner"


def brick(k=0.7, outside="temperature(T=0)"):
    legend = [["key", "k", "boundary"], ["b", k, ""], ["in", "", "temperature(T=20)"], ["out", "", outside]]
    return [["in", "b", "out"]], legend, 0.1, 0.2, "in"


COOLED = 20 + 60 * math.exp(-10 * 3600 / 1.5e5)
BY_HAND = {
    "thickness": (0.11, "LAYERS_FLUX", 50, "slab", [["?", 0.1]], HOT, FILM, 0),
    "k": (0.1, "LAYERS_FLUX", 50, "slab", [[0.11, "?"]], HOT, FILM, 0),
    "h": (10, "NETWORK_T", COOLED, *tank("convection(h=?; T_inf=20)"), 3600),
    "T_inf": (20, "NETWORK_T", COOLED, *tank("convection(h=10; T_inf=?)"), 3600),
    "capacity": (1.5e5, "NETWORK_T", COOLED, *tank(capacity="?"), 3600),
    "time": (3600, "NETWORK_T", COOLED, *tank(), "?"),
    "a negative flux": (-500, "LAYERS_FLUX", -500, "slab", [[0.1, 5]], "flux(flux=?)", FILM, "outer"),
    "a section's k": (0.7, "SECTION_Q", 28, *brick(k="?")),
    "a section's h": (7, "SECTION_Q", 14, *brick(outside="convection(h=?; T_inf=0)")),
}


@pytest.mark.parametrize("case", BY_HAND)
def test_an_ordinary_question_takes_few_trials(case, trials):
    answer, *question = BY_HAND[case]
    assert hs.heat_solve(*question) == approx(answer, rel=1e-3)
    assert len(trials) <= 45


def test_no_wall_is_tried_at_an_absurd_thickness(trials):
    assert hs.heat_solve("LAYERS_TRANSIENT", hs.layers_transient(*protected(0.02)), *protected("?")) == approx(0.02)
    assert len(trials) <= 25 and all(1e-8 < each.x < 100 for each in trials)


def test_a_line_is_followed_at_few_flows(trials):
    def line(flow):
        return "T", "water", 90, 5e5, flow, 0.05, [[0.005, 45], [0.03, 0.04]], FILM, 500

    assert hs.heat_solve("PIPE_LINE", hs.pipe_line(*line(0.4)), *line("?")) == approx(0.4, rel=1e-5)
    assert len(trials) <= 45 and all(1e-6 < each.x < 1e5 for each in trials)


def test_absurd_trials_get_little_effort_when_nothing_is_found(trials):
    refused("#NUM!", "No value", hs.heat_solve, "LAYERS_FLUX", 900, "slab", [["?", 0.1]], HOT, FILM, 0)
    absurd = [each for each in trials if not 1e-8 < each.x < 100]
    assert len(trials) <= 60 and absurd and all(each.effort < 0.1 for each in absurd)


def test_two_roots_end_the_search(trials):
    # The tank first passes 65 °C at 15,000·ln 4 s, and then twice a day for ever.
    refused("#NUM!", "could be 2079[45]", hs.heat_solve, "NETWORK_T", 65, *tank(DAY, T_i=20), "?")
    assert len(trials) <= 100


@pytest.mark.parametrize("thickness", [1e-9, 1e-6, 500, 1e7])
def test_a_root_far_from_the_usual_is_found(thickness):
    wall = "slab", [["?", 0.1]], HOT, "temperature(T=20)", 0
    assert hs.heat_solve("LAYERS_FLUX", 0.1 * 60 / thickness, *wall) == approx(thickness)


def test_a_root_is_found_beyond_a_result_that_is_level_over_all_usual_times():
    assert hs.heat_solve("NETWORK_T", 50, *tank(capacity=1e15), "?") == approx(1e14 * math.log(2), rel=1e-4)


@pytest.mark.parametrize("k", [0.15, 2, 15, 45, 150])
def test_a_second_root_is_found_however_far_past_the_critical_radius(k):
    def flux(thickness):
        outer = 0.001 + thickness
        return 60 / 0.001 / (math.log(outer / 0.001) / k + 1 / (10 * outer))

    target = flux(k / 50)
    far = brentq(lambda thickness: flux(thickness) - target, k / 10, 1e6)
    sentence = hs.heat_why("HEAT_SOLVE", "LAYERS_FLUX", target, "cylinder", [["?", k]], HOT, FILM, "inner", 0.001)
    roots = sentence.partition("could be ")[2].partition(". Choose")[0].split("; ")
    assert [float(each) for each in roots] == approx([k / 50, far], rel=1e-4)


def test_the_answer_is_in_the_unit_of_its_heading():
    nodes = [["node", "T [°F]"], ["in", "?"], ["out", 32]]
    links = [["from", "to", "R"], ["in", "out", 2]]
    assert hs.heat_solve("NETWORK_Q", 50, nodes, links, "in", "out") == approx(212)
    assert hs.heat_solve("NETWORK_Q", -125, nodes, links, "in", "out") == approx(-418)
    nodes[1][1] = "? 100 to 300"
    assert hs.heat_solve("NETWORK_Q", 50, nodes, links, "in", "out") == approx(212)
    nodes[1][1] = "? 100 to 300 °F"
    assert hs.heat_solve("NETWORK_Q", 50, nodes, links, "in", "out") == approx(100)


def test_a_value_of_a_curve_may_be_the_unknown():
    film = "convection(h=curve(0: 10; 100: ?); T_inf=0)"
    assert hs.heat_solve("LAYERS_T", 50, "slab", [[0.1, 5]], "flux(flux=1000)", film, "outer") == approx(30)


def test_a_row_has_the_answer_that_it_has_alone():
    wall = "slab", [["?", 0.1]], HOT, FILM, 0
    targets = [50, 601, 1e-4, 599.999, -1]
    alone = [hs.heat_solve("LAYERS_FLUX", each, *wall, on_error="nan") for each in targets]
    assert np.array_equal(hs.heat_solve("LAYERS_FLUX", targets, *wall, on_error="nan"), alone, equal_nan=True)
    assert np.isnan(alone).tolist() == [False, True, False, False, True]


def test_a_solvers_noise_is_not_searched(trials):
    # Generation alone fixes the heat in an insulated wall, at 60,000 J/m².
    layers = [[0.1, "?", 500, 4000, 0], [0.1, 25, 900, 4000, 1e4]]
    shut = "radiation(emissivity=1e-12; T_surr=20)"
    assert np.isnan(hs.heat_solve("LAYERS_HEAT", 60000.01, "slab", layers, SHUT, shut, 20, 60, on_error="nan"))
    assert len(trials) <= 60


def test_a_narrow_stretch_of_answers_is_found_between_refusals():
    # Only the places inside this wall are answered, and no usual value lies there.
    radius = hs.heat_solve("LAYERS_T", 50, "cylinder", [[0.002, 1]], HOT, "temperature(T=20)", "?", 0.123)
    assert radius == approx(math.sqrt(0.123 * 0.125))


def test_rounding_in_an_absurd_wall_is_no_answer(trials):
    # No wall takes in more than a semi-infinite solid does, which is 1.64e7 J/m² here.
    wall = "slab", [["?", 1.4, 2300, 900]], SHUT, "convection(h=30; T_inf=300)", 100, 5660
    refused("#NUM!", "No value", hs.heat_solve, "LAYERS_HEAT", 2e7, *wall)
    assert all(each.x < 1e7 for each in trials)


def test_a_stretch_that_meets_the_target_is_followed_to_its_start():
    slab = "slab", [[0.1, 35, 7850, 650]], SHUT, HOT, 20, "?", 0
    sentence = hs.heat_why("HEAT_SOLVE", "LAYERS_TRANSIENT", 20, *slab)
    assert float(sentence.partition("over a range of time, from about ")[2].rstrip(".")) == approx(0, abs=1e-6)


def test_the_first_times_under_a_schedule_are_the_ones_listed():
    """The tank nears 80 °C for 8 h, and then 20 °C, with a time constant of 15,000 s."""
    warmest = 80 - 60 * math.exp(-28800 / 15000)
    first, second = 15000 * math.log(60 / 15), 28800 + 15000 * math.log((warmest - 20) / 45)
    listed = hs.heat_why("HEAT_SOLVE", "NETWORK_T", 65, *tank(DAY, T_i=20), "?").split("could be ")[1].split("…")[0]
    assert [float(each) for each in listed.split("; ")[:2]] == approx([first, second], rel=1e-4)


def test_a_result_that_swings_for_ever_above_the_target_is_not_searched_for_ever(trials):
    assert hs.heat_solve("NETWORK_T", 20.5, *tank(DAY, T_i=20), "?") == approx(15000 * math.log(60 / 59.5), rel=1e-4)
    assert len(trials) < 1000


def test_a_solvers_own_small_steps_are_no_jump():
    """Quasi-steady freezing takes ρL·(s/h + s²/2k)/ΔT. Sensible heat, which that leaves out, is under a twentieth."""
    ice = [["thickness", "k", "rho", "cp", "latent", "T_melt"], ["?", 2.2, 920, 2100, 334000, 0]]
    month, air = 30 * 86400, hs.bc_convection(20, -15)
    estimate = brentq(lambda s: 920 * 334000 * (s / 20 + s * s / 4.4) / 15 - month, 0.1, 2)
    found = hs.heat_solve("LAYERS_TIME_TO_T", month, "slab", ice, air, SHUT, 0, -0.5, "outer")
    assert 0.97 * estimate < found < estimate


ICE = [[1, "curve(0: 2.22; 0: 0.56)", 917, "curve(0: 2050; 0: 4200)", 0, 0, 0, 334000, 0, 0]]


def frozen_from(face):
    """3 cm into deep water at 5 °C, after a day."""
    return "slab", ICE, f"temperature(T={face})", SHUT, 5, 86400, 0.03


def neumann(face):
    """The exact T of `frozen_from`."""
    of_ice, of_water = 2.22 / 917 / 2050, 0.56 / 917 / 4200

    def imbalance(front):
        ahead = front * math.sqrt(of_ice / of_water)
        drawn = 2.22 * -face * math.exp(-(front**2)) / math.erf(front) / math.sqrt(math.pi * of_ice)
        supplied = 0.56 * 5 * math.exp(-(ahead**2)) / math.erfc(ahead) / math.sqrt(math.pi * of_water)
        return drawn - supplied - 917 * 334000 * front * math.sqrt(of_ice)

    return face - face * math.erf(0.03 / 2 / math.sqrt(of_ice * 86400)) / math.erf(brentq(imbalance, 0.01, 1))


def test_a_freezing_problem_is_solved_in_full_only_at_its_root(monkeypatch):
    memory.forget()
    surveys = counted(monkeypatch, solution, "front_drops")
    face = hs.heat_solve("LAYERS_TRANSIENT", neumann(-17), *frozen_from("?"))
    assert 1 <= len(surveys) <= 3
    assert face == approx(-17, abs=0.02)
    assert hs.layers_transient(*frozen_from(face)) == approx(neumann(-17), abs=1e-4)


def test_the_end_of_melting_is_solved_in_full_only_at_its_root(monkeypatch):
    """With next to no sensible heat, a slab melts in ρL·s²/(2k·ΔT)."""
    memory.forget()
    surveys = counted(monkeypatch, solution, "front_drops")
    wax = "slab", [[0.03, 0.2, 800, 20, 0, 0, 0, 190000, 55, 0]], SHUT, "temperature(T=?)", 50, 55, 0
    assert hs.heat_solve("LAYERS_TIME_TO_T", 800 * 190000 * 0.03**2 / (2 * 0.2 * 30), *wax) == approx(85, abs=0.15)
    assert 1 <= len(surveys) <= 4


def test_an_estimate_is_never_kept_as_a_result():
    memory.forget()
    alone = hs.layers_transient(*frozen_from(-30))
    memory.forget()
    with effort.estimating() as estimates:
        estimate = hs.layers_transient(*frozen_from(-30))
    assert estimates.were_given and estimate != alone
    assert hs.layers_transient(*frozen_from(-30)) == alone


def misled(monkeypatch, true_miss, estimated_miss, mark="?"):
    """The arguments of a question about a table's entry, whose trials give these misses in place of a solver's."""

    def miss(problem, searched, nths, x):
        return estimated_miss(x) if effort.offer_estimate() else true_miss(x)

    monkeypatch.setattr(Problem, "miss", miss)
    return "HEAT_SOLVE", "NETWORK_T", 50, *tank(capacity=mark), 3600


@pytest.mark.parametrize(
    "estimated_miss",
    [lambda x: np.log(x / 707), lambda x: np.log(x / 20), lambda x: 1 + 0 * x, lambda x: np.nan * x],
    ids=["close", "far out", "level", "refused"],
)
def test_a_root_is_found_however_wrong_the_estimates(monkeypatch, estimated_miss):
    _, *question = misled(monkeypatch, lambda x: np.log(x / 700), estimated_miss)
    assert hs.heat_solve(*question) == approx(700, rel=1e-6)


MISLEADING = {
    "jumps across": (lambda x: np.log(x / 700) + 0.01 * np.sign(x - 700), lambda x: np.log(x / 701), "?"),
    "stays at 50": (lambda x: x - np.clip(x, 500, 5e4), lambda x: x - 700, "?"),
    "No value": (lambda x: x - 701, lambda x: x - 699.99, "? 600 to 700.5"),
    # The estimates turn back just short of the target.
    "several answers": (
        lambda x: np.log(x / 700) * (np.log(x / 1e4) ** 2 - 0.01),
        lambda x: np.log(x / 700) * (np.log(x / 1e4) ** 2 + 0.01),
        "?",
    ),
}


@pytest.mark.parametrize("words", MISLEADING)
def test_estimates_do_not_hide_that_there_is_no_one_answer(monkeypatch, words):
    assert words in hs.heat_why(*misled(monkeypatch, *MISLEADING[words]))


def test_a_row_that_has_no_estimates_keeps_its_own_answer_beside_one_that_has():
    def chilled(air):
        return "slab", [["?", 2, 900, 2000, 0, 0, 0, 3e5, 0, 0]], SHUT, air, 9, 600, "outer"

    cycling = hs.bc_schedule([0, 5e4], hs.bc_convection(20, [2, 1]), 1e5)
    airs, targets = [hs.bc_convection(20, -20), cycling], [1, 5]
    alone = [hs.heat_solve("LAYERS_TRANSIENT", T, *chilled(air)) for air, T in zip(airs, targets, strict=True)]
    assert hs.heat_solve("LAYERS_TRANSIENT", targets, *chilled(airs)).tolist() == alone


@pytest.mark.parametrize("mark", ["?", "? 30 to 300"])
def test_a_melting_point_that_holds_over_a_range_is_no_one_answer(mark):
    """The centre of the wax waits at 54 °C for the front, which under a film of 40 to 90 is still on its way."""
    wax = "slab", [[0.02, 0.22, 850, 2200, 0, 0, 0, 190e3, 54, 0]], SHUT, f"convection(h={mark}; T_inf=85)", 20, 7200, 0
    refused("#NUM!", "stays at 54", hs.heat_solve, "LAYERS_TRANSIENT", 54, *wax)


RESTING = {
    "in the solver's ripple": ("sphere", [0.0222, 0.862, 257e3, 120], "convection(h=?; T_inf=135)", 116.25, 1040),
    "as it nears the point": ("cylinder", ["?", 1.44, 102e3, 0], "convection(h=156; T_inf=-20.5)", 2.05, 2230),
    "on one side": ("cylinder", [0.00572, 0.242, 109e3, 54], "convection(h=27.6; T_inf=?)", 30, 13800),
}


@pytest.mark.parametrize("case", RESTING)
def test_a_centre_that_waits_at_its_melting_point_gives_no_one_answer(case):
    shape, (thickness, k, latent, T_melt), outside, T_i, time = RESTING[case]
    body = shape, [[thickness, k, 900, 2200, 0, 0, 0, latent, T_melt, 0]], SHUT, outside, T_i, time, 0
    refused("#NUM!", "several answers", hs.heat_solve, "LAYERS_TRANSIENT", T_melt, *body)


def test_the_depth_of_a_front_is_one_answer_though_the_water_beyond_is_nearly_level():
    """With so little superheat, Neumann's front is within 2 % of Stefan's √(2k·ΔT·t/ρL)."""
    ice = "slab", ICE, "temperature(T=-2)", SHUT, 0.1, 86400, "?"
    assert hs.heat_solve("LAYERS_TRANSIENT", 0, *ice) == approx(math.sqrt(2 * 2.22 * 2 * 86400 / 917 / 334e3), rel=0.02)


def test_a_level_stretch_between_two_trials_is_no_one_answer(monkeypatch):
    question = misled(monkeypatch, lambda x: np.log(x / x.clip(650, 750)), lambda x: np.nan * x)
    assert "stays at 50" in hs.heat_why(*question)


def test_the_steps_in_a_time_to_freeze_do_not_undo_the_estimates(monkeypatch):
    """Neumann's front, in water at its melting point, is at 2λ√(αt) where λ·exp(λ²)·erf λ = cp·ΔT/(L√π)."""
    front = brentq(
        lambda root: root * math.exp(root**2) * math.erf(root) - 2100 * 20 / 334e3 / math.sqrt(math.pi), 0, 1
    )
    time = (0.05 / 2 / front) ** 2 * 917 * 2100 / 2.2
    memory.forget()
    searches = counted(monkeypatch, solving, "_settle")
    ice = "slab", [[0.3, 2.2, 917, 2100, 0, 0, 0, 334e3, 0, 0]], "temperature(T=? -30 to 0)", SHUT, 0, 0, 0.05
    assert hs.heat_solve("LAYERS_TIME_TO_T", time, *ice) == approx(-20, rel=5e-3)
    assert not searches


@pytest.mark.parametrize("note", ["?", "? ask the vendor"])
def test_a_question_mark_in_a_note_is_not_the_unknown(note):
    wall = [["thickness", "k", "note"], [0.1, "?", note]]
    assert hs.heat_solve("LAYERS_FLUX", 100, "slab", wall, HOT, "temperature(T=30)", 0) == approx(100 * 0.1 / 50)


def test_the_range_offered_between_two_opposite_answers_ends_at_0(monkeypatch):
    question = misled(monkeypatch, lambda x: np.abs(x - 1e-9) - 25, lambda x: np.nan * x)
    question = *question[:3], *tank(T_i="?"), 3600
    assert '"? -37.5 to 0"' in hs.heat_why(*question)
