"""Cross-sections, against standards, exact products and the layered solver."""

import numpy as np
import pytest
import xlsxwriter
from pytest import approx

import heatsheet as hs
from tests.support import cli, refused

HEAD = ["key", "k", "rho", "cp", "q_gen", "boundary"]


def legend(**entries):
    return [
        HEAD,
        *([key, "", "", "", "", each] if isinstance(each, str) else [key, *each] for key, each in entries.items()),
    ]


def drawn(text):
    return [[cell.strip(".") for cell in row] for row in text.split()]


BRIDGE = (
    drawn("ooo ccc wwi aai aii aaa rrr"),
    legend(c=[1.15], w=[0.12], i=[0.029], a=[230], o=hs.bc_convection(1 / 0.06, 0), r=hs.bc_convection(1 / 0.11, 20)),
    [0.0015, 0.0135, 0.485],
    [0, 0.006, 0.005, 0.0015, 0.0335, 0.0015, 0],
)


def test_iso_10211_case_1_at_its_28_points():
    x, y = np.meshgrid(np.arange(1, 5) / 4, np.arange(1, 8) / 4)
    n = np.arange(1, 200, 2)[:, None, None] * np.pi / 2
    exact = np.sum(40 / n * np.sin(n * x) * np.sinh(n * y) / np.sinh(2 * n), axis=0)
    column = legend(s=[1], t="temperature(T=20)", z="temperature(T=0)")
    assert hs.section_t(drawn(".t zs .z"), column, 1, 2, x, y) == approx(exact, abs=2e-4 * 20)


def test_iso_10211_case_2_at_its_9_points():
    """The standard's values, from memory, to its tolerance of 0.1."""
    x, y = np.array([[0, 500, 0, 15, 500, 0, 15, 0, 500], [47.5, 47.5, 41.5, 41.5, 41.5, 36.5, 36.5, 0, 0]]) / 1000
    assert hs.section_t(*BRIDGE, x, y) == approx([7.1, 0.8, 7.9, 6.3, 0.8, 16.4, 16.3, 16.8, 18.3], abs=0.1)
    assert hs.section_q(*BRIDGE, ["r", " O "]) == approx([9.4915, -9.4915], rel=1e-3)


@pytest.mark.parametrize(("geometry", "shape"), [("planar", "slab"), ("axial", "cylinder")])
def test_a_quench_is_a_product_of_exact_series(geometry, shape):
    steel, times = legend(s=[40, 8000, 500], a=hs.bc_convection(2000, 20)), np.array([[0], [2], [30], [200]])
    x, y = np.array([0, 0.04, 0.03, 0.04]), np.array([0, 0, 0.02, 0.03])
    exact = hs.t_body(40, 1e-5, 2000, 820, 20, times, shape, 0.04, x, "slab", 0.03, y)
    assert hs.section_t(drawn("a. sa"), steel, 0.04, 0.03, x, y, geometry, 0, 820, times) == approx(
        exact, abs=2e-4 * 800
    )


def test_one_dimension_is_what_layers_give():
    k, cp = hs.heat_curve([[0, 1], [1000, 2]]), hs.heat_curve([[0, 800], [1000, 1200]])
    inner, outer = hs.bc_radiation(0.8, 900), hs.bc_air(20, 0.9, "vertical", 2)
    layers, x = [[0.1, k, 2000, cp, 0], [0.05, 0.2, 500, 900, 1000]], np.array([0.3, 0.37, 0.45])
    wall = (drawn("iabo"), legend(a=layers[0][1:], b=layers[1][1:], i=inner, o=outer), [0, 0.1, 0.05, 0], 0.5)
    assert hs.section_t(*wall, x, 0.1, "axial", 0.3) == approx(
        hs.layers_t("cylinder", layers, inner, outer, x, 0.3), abs=0.17
    )
    flux = hs.layers_flux("cylinder", layers, inner, outer, "inner", 0.3)
    assert hs.section_q(*wall, "i", "axial", 0.3) == approx(flux * 2 * np.pi * 0.3 * 0.5, rel=1e-3)
    assert hs.section_t(*wall, x, 0.1, "axial", 0.3, 20, 7200) == approx(
        hs.layers_transient("cylinder", layers, inner, outer, 20, 7200, x, 0.3), abs=0.17
    )


def test_a_ramped_face_supplies_what_the_body_stores():
    ramp = hs.bc_schedule([0, 1e4], hs.bc_temperature([0, 100]))
    assert hs.section_q(drawn("rs"), legend(s=[100, 1000, 1000], r=ramp), 0.1, 0.2, "r", None, 0, 0, 5000) == approx(
        200, rel=1e-3
    )


def test_a_corner_has_its_known_shape_factor():
    """A right-angled corner adds 0.559 to the walls' length over thickness."""
    corner = legend(w=[2], h="temperature(T=100)", c="temperature(T=0)")
    assert hs.section_q(drawn("cwh cww .cc"), corner, [0, 1, 5], [5, 1, 0], "h") == approx(
        200 * (10 + 1 - 2 * np.log(2) / np.pi), rel=1e-3
    )


def test_cells_that_touch_at_a_corner_pass_no_heat_and_the_map_is_as_drawn():
    keys = legend(s=[1], h="temperature(T=100)", c="temperature(T=0)")
    found = hs.section_map(drawn("hs.. ..sc"), keys, 1, 1)
    assert found == [["", approx(100), "", ""], ["", "", approx(0, abs=1e-9), ""]]


@pytest.mark.parametrize(
    ("words", "drawing", "widths", "x"),
    [
        ('"z", in row 1, column 3 of the drawing, is not in the legend', "hsz", 1, 0),
        ("Nothing holds the solid in row 1, column 4", "hs.s", 1, 0),
        ("has 2 sizes, but the drawing needs 1 or 3", "hss", [1, 1], 0),
        ("is in row 1, column 3 of the drawing, which is not solid", "hs.sh", 1, 1.5),
        ("outside the solid", "hs", 1, 2),
        ("limit is 300", "h" + "s" * 300, 1, 0),
    ],
)
def test_refusals(words, drawing, widths, x):
    assert words in hs.heat_why("SECTION_T", drawn(drawing), legend(s=[1], h="temperature(T=1)"), widths, 1, x, 0.5)


def plate(solid, left, right):
    """0.1 m thick, between two boundaries."""
    return drawn("lsr"), legend(s=solid, l=left, r=right), 0.1, 0.1


@pytest.mark.parametrize(
    ("words", "material", "T"),
    [("would get hotter than 726.85 °C", "carbon steel", 760), ("would get colder than -40 °C", "carbon steel", -60)],
)
def test_a_material_is_refused_beyond_its_data(words, material, T):
    """Incropera's table for this steel ends at 1000 K. Only the far face is out of range."""
    section = plate([material], hs.bc_temperature(100), hs.bc_temperature(T))
    refused("#NUM!", words, hs.section_t, *section, 0.01, 0.05)
    refused("#NUM!", words, hs.section_q, *section, "l")


def test_a_limit_holds_only_where_its_material_is():
    """The brick is at 900 °C, but keeps the steel behind it cool."""
    keys = legend(b=[0.5], s=["carbon steel"], h=hs.bc_temperature(900), c=hs.bc_temperature(30))
    drop = 870 * (0.1 / 60.2) / (0.1 / 0.5 + 0.1 / 60.2)
    assert hs.section_t(drawn("hbsc"), keys, 0.1, 0.1, 0.1, 0.05) == approx(30 + drop, abs=0.17)


def test_a_curve_that_is_held_past_its_end_gets_a_caution():
    """∫k dT is 150 along the curve, and 200 more from 100 °C to 200 °C."""
    section = plate([hs.heat_curve([[0, 1], [100, 2]])], hs.bc_temperature(200), hs.bc_temperature(0))
    with pytest.warns(hs.HeatWarning, match="k of the curve is listed up to 100 °C"):
        assert hs.section_q(*section, "l") == approx(350, rel=1e-3)


def test_the_limits_of_cp_count_only_in_a_transient():
    section = plate([50, 7800, "carbon steel"], hs.bc_convection(5000, 900), hs.bc_insulated())
    assert hs.section_t(*section, 0.1, 0.05) == approx(900)
    refused("#NUM!", "its data for cp end", hs.section_t, *section, 0.1, 0.05, T_i=100, time=3000)


def test_a_limit_that_was_passed_on_the_way_still_refuses():
    section = plate(["carbon steel", 7800, 500], hs.bc_convection(500, 100), hs.bc_insulated())
    refused("#NUM!", "would get hotter than 726.85", hs.section_t, *section, 0.1, 0.05, T_i=800, time=1e5)


def test_a_plate_in_boiling_water_may_have_several_steady_states():
    boiling = hs.bc_convection(hs.heat_curve([[100, 1000], [130, 30000], [220, 200], [900, 200]]), 100)
    nucleate = 100 + np.roots([29000 / 30, 1000, -1e3]).max()
    assert hs.section_t(*plate([400], boiling, hs.bc_flux(1e3)), 0, 0.05) == approx(nucleate, abs=1e-4)
    refused("#NUM!", "more than one steady state", hs.section_t, *plate([400], boiling, hs.bc_flux(1e5)), 0, 0.05)


def test_the_report_draws_it(folder):
    with xlsxwriter.Workbook(folder / "bridge.xlsx") as book:
        sheet = book.add_worksheet()
        for row, (keys, entry) in enumerate(zip(BRIDGE[0], BRIDGE[1], strict=True)):
            sheet.write_row(row, 0, [*keys, BRIDGE[3][row], *entry])
        sheet.write_row("A8", BRIDGE[2])
        sheet.write_row("A10", ["Heat", '=SECTION_Q(A1:C7,E1:J7,A8:C8,D1:D7,"r")'])
    assert cli("report", "bridge.xlsx", "-o", "note.html").exit_code == 0
    page = (folder / "note.html").read_text(encoding="utf-8")
    assert page.count("<path") > 12 and ">10</text>" in page and "Error estimate" in page


def test_a_map_starts_at_T_i_and_has_moved_within_a_second():
    """A slab with one face held and the other shut, by Fourier's series."""
    keys = legend(s=[40, 8000, 500], hot="temperature(T=100)")
    roots = (np.arange(50) + 0.5) * np.pi
    left = np.sum(2 / roots * np.sin(roots / 2) * np.exp(-(roots**2) * 1e-5 / 0.01**2))
    maps = [hs.section_map([["hot", "s"]], keys, 0.01, 0.01, T_i=20, time=time)[0][1] for time in (0, 1)]
    assert maps == approx([20, 100 - 80 * left], abs=2e-4 * 80)
