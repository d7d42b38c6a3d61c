"""HEAT_SOLVE."""

import numpy as np
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog.kinds import Quantity
from heatsheet.cells import FUNCTIONS
from heatsheet.cells.about import example_cells
from tests.support import refused

SOLVABLE = [each for each in FUNCTIONS.values() if isinstance(each.result.kind, Quantity) and not each.hands_on]
SLOW = ("LAYERS_T", "LAYERS_H", "SECTION_", "PIPE_LINE", "H_FIT", "PIPE_OUTLET")


@pytest.mark.parametrize("function", SOLVABLE, ids=lambda each: each.name)
def test_a_hidden_input_comes_back_or_is_truly_not_fixed(function):
    random, given, forward = np.random.default_rng(3), list(example_cells(function)), getattr(hs, function.name.lower())
    places = [
        at
        for at, value in enumerate(given)
        if type(value) is float and isinstance(function.arguments[at].kind, Quantity)
    ]
    for at in places[-1:] if function.name.startswith(SLOW) else places:
        hidden = given[at] if function.arguments[at].kind.whole else given[at] * random.uniform(0.99, 1)
        target = forward(*given[:at], hidden, *given[at + 1 :], on_error="nan")
        if np.isnan(target):
            hidden, target = given[at], forward(*given)
        try:
            found = hs.heat_solve(function.name, target, *given[:at], "?", *given[at + 1 :])
        except hs.HeatError as refusal:
            assert "several answers" in refusal.sentence or "does not depend" in refusal.sentence, function.arguments[
                at
            ].name
            if "could be" in refusal.sentence:
                roots = [
                    float(each)
                    for each in refusal.sentence.split("could be ")[1].split(". Choose")[0].rstrip("…").split("; ")
                ]
                results = forward(*given[:at], roots, *given[at + 1 :], on_error="nan")
                assert np.nanmedian(results) == approx(target, rel=1e-3, abs=1e-4)
        else:
            assert found == approx(hidden, rel=1e-5, abs=1e-5 * (hidden == 0)), function.arguments[at].name


@pytest.mark.parametrize("T", [1, 3, 3.9])
def test_water_has_one_density_at_two_temperatures(T):
    target = hs.fluid_prop("water", "rho", T)
    refused("#NUM!", "several answers", hs.heat_solve, "FLUID_PROP", target, "water", "rho", "?")
    assert hs.heat_solve("FLUID_PROP", target, "water", "rho", "? 0 to 3.97") == approx(T, abs=1e-6)


def test_a_thin_wire_has_two_thicknesses():
    wire = (0.05, 80, 20, 0.9)
    target = hs.pipe_heat_loss(0.001, 0.001, *wire)
    refused("#NUM!", r"could be 0.000413\d*; 0.001\.", hs.heat_solve, "PIPE_HEAT_LOSS", target, 0.001, "?", *wire)
    assert hs.heat_solve("PIPE_HEAT_LOSS", target, 0.001, "? 0,5 a 2 mm", *wire) == approx(0.001)


def test_a_jump_is_no_answer_and_an_overlap_is_two():
    refused("#NUM!", "jumps across 31", hs.heat_solve, "NU_FREE_HORIZONTAL", 31, "?", "hot_up")
    # Zukauskas's bands give 0.75·40^0.4 = 3.280 just below Re = 40, and 0.51·40^0.5 = 3.226 at it.
    refused("#NUM!", "several answers", hs.heat_solve, "NU_ZUKAUSKAS", 3.25, "?", 1)


def test_inside_a_text_and_a_table():
    assert hs.heat_solve("FLUX_BOUNDARY", -600, "convection(h=?; T_inf=20)", 80) == approx(10)
    wall = ("slab", [["thickness [mm]", "k"], ["?", 0.1]], "temperature(T=500)", "convection(h=10; T_inf=20)", "outer")
    assert hs.heat_solve("LAYERS_T", 60, *wall) == approx(110)
    wall[1][1][0] = "? 20 mm to 1 m"
    assert hs.heat_solve("LAYERS_T", 60, *wall) == approx(0.11)


def test_a_bad_row_spoils_only_itself():
    found = hs.heat_solve("BIOT", [1, -1, 3], "?", [1, 1, -1], 2, on_error="nan")
    assert found[0] == approx(2) and np.isnan(found[1:]).all()


@pytest.mark.parametrize(
    ("words", "given"),
    [
        ("but there are 0", ("BIOT", 1, 1, 1, 1)),
        ("but there are 2", ("BIOT", 1, "?", "?", 1)),
        ("not a number", ("CHAR_LENGTH", 1, "?", 1)),
        ("not give one number", ("BC_FLUX", 1, "?")),
        ("or a range", ("BIOT", 1, "? big", 1, 1)),
        ("between 0 and 1", ("THETA_SLAB", 1.2, 2, "?")),
        ("does not depend", ("THETA_SLAB", 0.5, "?", 0)),
        ("target is blank", ("BIOT", None, "?", 1, 1)),
    ],
)
def test_refusals(words, given):
    assert words in hs.heat_why("HEAT_SOLVE", *given)


def test_its_cautions_and_working_are_those_of_the_function():
    given = ("THETA_SLAB", 1.0, 1, "?", 0, 1)
    assert "one term" in hs.heat_caution("HEAT_SOLVE", *given)
    rows = {row[0]: row for row in hs.heat_steps("HEAT_SOLVE", "BIOT", 2, "?", 0.5, 10)}
    assert rows["BIOT"][3] == "h·L/k = 40*0.5/10" and rows["Result"][1:3] == [approx(40), "W/(m²·K)"]
