"""What only the working computes. A textbook form that disagrees with its value is left out without a word, so these
tests watch for that. The value is found by other arithmetic, and each checks the other."""

import ast
import itertools
import math
import sys
from pathlib import Path

import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog import working as notebook
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.cells import FUNCTIONS
from heatsheet.cells.about import example_cells
from heatsheet.cells.working import working

SOLVER = Path(hs.__file__).parent / "solver"
SHAPES = ("slab", "cylinder", "sphere")
FIN = (20, 250, 0.11, 0.0006, 0.05, 300, 1200)
# In place of worked examples that some options cannot take.
STARTS = {
    "HX_EFFECTIVENESS": (2, 0.6, "shell"),
    "HX_NTU": (0.45, 0.6, "counter"),
    "Q_FIN": (*FIN, "insulated", 500),
    "T_FIN": (*FIN, 0.02, "insulated", 500),
}
# Branches that no option leads to.
BRANCHES = [
    ("HX_EFFECTIVENESS", 2, 0.6, "shell", 3),
    ("HX_NTU", 0.7, 0.6, "shell", 3),
    ("Q_FIN", *FIN, "temperature", 500),
    *(("BLACKBODY_FRACTION", wavelength, 726.85) for wavelength in (1e-6, 1.4e-5, 1.5e-5, 1e-4)),
    *(("ERF_SEMIINF", 0.3, beta) for beta in (0.2, 3, 26)),
    *(("SHAPE_BURIED_SPHERE", 2, depth) for depth in (1.05, 1.5)),
    *(("THETA_SLAB", Bi, 0.004, position) for Bi in (5, "inf") for position in (0.3, 0.9)),
    *((f"THETA_{shape.upper()}", 3, 0.08, 0.6) for shape in SHAPES),
    *(("BIOT_COEFF", 3, 4, shape) for shape in SHAPES),
    ("T_BODY", 15, 4e-6, 600, 500, 150, 600, "slab", 0.1, 0.05, "slab", 0.08, 0.02, "semi-infinite", None, 0.03),
    ("FLUX_BOUNDARY", hs.bc_combine(hs.bc_flux(70), hs.bc_convection(9, 15), hs.bc_radiation(0.8, -10)), 60),
    ("FLUX_BOUNDARY", hs.bc_combine(hs.bc_flux(70), hs.bc_air(25, 0.9, "vertical", 2)), 60),
]
# They take long, and have no forms of their own.
SLOW = ("LAYERS_", "NETWORK_", "SECTION_", "PIPE_LINE", "FLUID_PROP", "H_FIT")


class Watch:
    """Stands in for `in_textbook_form`, and notes where it is called and what it leaves out."""

    def __init__(self):
        self._real = notebook.in_textbook_form
        self._case = None
        self.places = []
        self.dropped = []

    def __call__(self, value, form):
        shown = self._real(value, form)
        if notebook.showing():
            caller = sys._getframe(1)
            place = Path(caller.f_code.co_filename).relative_to(SOLVER).as_posix(), caller.f_lineno
            self.places.append(place)
            if shown is value:
                self.dropped.append((place, self._case))
        return shown

    def meets_a_form(self, function, given):
        self._case = function.name, given
        before = len(self.places)
        working(function, [float(each) if type(each) is int else each for each in given])
        return len(self.places) > before


def with_every_option(function):
    """The worked example, with each option of each choice in turn."""
    start = STARTS.get(function.name) or example_cells(function)
    start = [*start, *[None] * (len(function.arguments) - len(start))]
    yield start
    for at, argument in enumerate(function.arguments):
        if isinstance(argument.kind, Choice) and (argument.default is not None or start[at]):
            yield from ([*start[:at], option, *start[at + 1 :]] for option in argument.kind.options)


def off_round_numbers(function, given):
    """A wrong power or factor can hide behind a 1, a 0 or two equal numbers, where a form may be 0/0 too."""
    moved = list(given)
    for at, argument in enumerate(function.arguments):
        if type(given[at]) in (int, float) and not getattr(argument.kind, "whole", True):
            moved[at] *= 0.93 - 0.01 * at
        elif given[at] is None and argument.name == "beta" and argument.unit == "1/K":
            moved[at] = 7e-4
    return moved


@pytest.fixture(scope="module")
def watch():
    watch = Watch()
    with pytest.MonkeyPatch.context() as patch:
        for name, module in list(sys.modules.items()):
            if name.startswith("heatsheet.solver") and "in_textbook_form" in vars(module):
                patch.setattr(module, "in_textbook_form", watch)
        for function in FUNCTIONS.values():
            if isinstance(function.result.kind, Quantity) and not (function.hands_on or function.name.startswith(SLOW)):
                for given in with_every_option(function):
                    watch.meets_a_form(function, off_round_numbers(function, given))
        for name, *given in BRANCHES:
            assert watch.meets_a_form(FUNCTIONS[name], given), (name, given)
    return watch


def test_no_form_is_dropped_in_an_ordinary_case(watch):
    assert watch.dropped == []


def test_those_cases_reach_every_form(watch):
    written = {
        (path.relative_to(SOLVER).as_posix(), node.lineno)
        for path in SOLVER.rglob("*.py")
        if "in_textbook_form" in (source := path.read_text(encoding="utf-8"))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "in_textbook_form"
    }
    assert written == set(watch.places)


def shown(*call):
    return [(row[0], row[1]) for row in hs.heat_steps(*call)]


@pytest.mark.parametrize("shape", SHAPES)
def test_every_layer_shows_the_heat_of_the_resistances_in_series(shape):
    radii, conductivities = (0.2, 0.23, 0.31, 0.32), (12, 0.3, 45)
    resistance = {
        "slab": lambda a, b: b - a,
        "cylinder": lambda a, b: math.log(b / a) / (2 * math.pi),
        "sphere": lambda a, b: (b - a) / (4 * math.pi * a * b),
    }[shape]
    spans = list(zip(itertools.pairwise(radii), conductivities, strict=True))
    layers = [[b - a, k] for (a, b), k in spans]
    rows = shown("LAYERS_T", shape, layers, hs.bc_temperature(300), hs.bc_temperature(40), "outer", radii[0])
    heat = 260 / sum(resistance(*faces) / k for faces, k in spans)
    assert [value for name, value in rows if name == "Q"] == approx([heat] * 3, rel=1e-8)


@pytest.mark.parametrize(
    "layer", [[0.1, 2, 0, 0, 0, 0.002], [0.1, hs.heat_curve([[0, 2], [500, 4]])]], ids=["beta", "curve"]
)
def test_a_layer_whose_conductivity_varies_shows_its_heat(layer):
    rows = dict(shown("LAYERS_T", "slab", [layer], hs.bc_temperature(300), hs.bc_temperature(40), 0.05))
    assert rows["Q"] == approx(2 * (1 + 0.002 * 170) * 260 / 0.1, rel=1e-8)


def test_a_small_network_shows_the_heat_of_each_kind_of_link():
    nodes = [["node", "T"], ["a", 300], ["b", 120], ["c", 45], ["d", 10]]
    links = [["from", "to", "R", "radiation", "stream"], ["a", "b", 4, "", ""], ["b", "c", "", 0.3, ""]]
    rows = dict(shown("NETWORK_T", nodes, [*links, ["c", "d", "", "", 7]], "b"))
    radiated = 5.670374419e-8 * 0.3 * (393.15**4 - 318.15**4)
    assert [rows["Q (a → b)"], rows["Q (b → c)"], rows["Q (c → d)"]] == approx([180 / 4, radiated, 7 * 35], rel=1e-8)


@pytest.mark.parametrize(
    ("shape", "area"), [("slab", 1), ("cylinder", 2 * math.pi * 0.05), ("sphere", 4 * math.pi * 0.05**2)]
)
def test_a_transient_shows_the_heat_that_its_whole_surface_took_in(shape, area):
    rows = dict(shown("LAYERS_TRANSIENT", shape, [[0.05, 35, 7850, 650]], "insulated()", hs.bc_flux(900), 25, 60, 0))
    assert [rows["Heat stored"], rows["Heat supplied"]] == approx([900 * 60 * area] * 2, rel=1e-5)


def test_the_error_estimate_is_within_the_accuracy_and_the_same_for_a_wall_turned_round():
    layers, ends = [[0.002, 0.1, 1000, 1000], [0.2, 35, 7850, 650]], [hs.bc_temperature(100), hs.bc_insulated()]
    one, other = (
        dict(shown("LAYERS_TRANSIENT", "slab", layers[::way], *ends[::way], 0, 60, 0.101))["Error estimate"]
        for way in (1, -1)
    )
    assert 0 < one < 2e-5 * 100
    assert one == approx(other, rel=0.01)
