"""The shipped solids, and curves."""

import numpy as np
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.solver.properties.solids import find_material, solids
from tests.support import cli, reference, refused

INSULATION = [
    "mineral wool",
    "glass wool",
    "calcium silicate",
    "ceramic fibre",
    "cellular glass",
    "perlite",
    "PIR",
    "elastomeric foam",
    "aerogel",
]


def test_structural_steel_follows_the_eurocode():
    T = np.linspace(20, 1200, 2361)
    cp = np.piecewise(
        T,
        [T < 600, (T >= 600) & (T < 735), (T >= 735) & (T < 900)],
        [
            lambda T: np.polyval([2.22e-6, -1.69e-3, 0.773, 425], T),
            lambda T: 666 + 13002 / (738 - T),
            lambda T: 545 + 17820 / (T - 731),
            650,
        ],
    )
    assert hs.solid_prop("A36", "cp", T) == approx(cp, rel=0.02)
    assert hs.solid_prop("mild steel", "k", T) == approx(np.where(T < 800, 54 - 0.0333 * T, 27.3), rel=3e-3)


@pytest.mark.parametrize("name", INSULATION)
def test_every_insulation_can_drive_a_transient(name):
    layers = [["material", "thickness"], [name, 0.05]]
    assert 20 < hs.layers_transient("slab", layers, hs.bc_temperature(90), hs.bc_convection(10, 20), 20, 600, 0.01) < 90


def test_a_room_value_holds_indoors_and_a_little_further_in_a_wall():
    assert hs.solid_prop("concrete", "k", [0, 20, 40]) == approx([1.4] * 3)
    refused("#NUM!", "tabulated", hs.solid_prop, "concrete", "k", 60)
    wall = ("slab", [[0.2, "concrete"]])
    assert hs.layers_flux(*wall, hs.bc_temperature(100), hs.bc_temperature(-40), 0) == approx(980)
    refused("#NUM!", "hotter than 100", hs.layers_flux, *wall, hs.bc_temperature(120), hs.bc_temperature(20), 0)
    refused("#NUM!", "colder than -40", hs.layers_flux, *wall, hs.bc_temperature(20), hs.bc_temperature(-60), 0)


def test_emissivity():
    assert hs.solid_prop(["galvanized steel", "concrete"], "emissividade") == approx([0.25, 0.9])
    refused("#NUM!", "no k", hs.solid_prop, "paint", "k")


def test_the_list_fits_a_terminal():
    assert max(map(len, cli("help", "materials").stdout.splitlines())) <= 80
    assert "735 °C: 5000" in " ".join(cli("help", "A36").stdout.split())


def test_a_curve_takes_units_and_either_order():
    assert hs.heat_curve([["k [W/mK]", "T [°F]"], [2, 212], [1, 32]]) == "curve(0: 1; 100: 2; in W/(m·K))"
    refused("#VALUE!", "in order", hs.heat_curve, [[0, 1], [20, 1], [10, 1]])
    refused("#VALUE!", "must be in W/\\(m²·K\\)", hs.bc_convection, hs.heat_curve([[0, "1 W/mK"]]), 20)


SECOND = reference("solids_second_source")
# No independent figure was found for these, or the only ones are of a quite different grade.
UNCONFIRMED = {
    *("nichrome", "Inconel X-750", "commercial bronze", "cupronickel 70-30", "dense silicon carbide", "quartzite"),
    *("silica brick", "mullite brick", "corundum brick", "insulating firebrick 1400", "graphite brick"),
    *("magnesia-chrome brick", "zirconia brick", "chromite brick", "dense castable", "insulating castable"),
    *("ceramic fibre", "plasterboard", "paper", "banana"),
}


@pytest.mark.parametrize("row", SECOND, ids=lambda row: row["material"])
def test_k_agrees_with_a_second_source(row):
    """Grades of one material differ by a fifth. Foods and bricks differ by a third."""
    ratio = hs.solid_prop(row["material"], "k", float(row["T"])) / float(row["k"])
    assert max(ratio, 1 / ratio) < (1.34 if row["material"] in ("apple", "fireclay brick", "limestone") else 1.25)


def test_every_solid_has_a_second_source_or_is_known_to_lack_one():
    own = {each.name for each in solids() if "k" in each.curves and not each.curves["k"].variants}
    assert own - {row["material"] for row in SECOND} == UNCONFIRMED


def test_no_insulation_jumps_where_two_sources_join():
    for name in INSULATION:
        curve = find_material(name).curves["k"]
        assert np.abs(np.diff(np.log(curve.values)) / np.diff(curve.T)).max() < 0.0075, name


def test_the_cp_of_wood():
    assert hs.solid_prop(["oak", "pine", "plywood"], "cp") == approx([1600] * 3, rel=0.05)  # DIN EN 12524


@pytest.mark.parametrize(
    ("name", "other"), [("soil", "moist soil"), ("SiC", "silicon carbide brick"), ("quartz", "fused silica")]
)
def test_a_bare_name_has_a_caution_that_names_its_variants(name, other):
    wall = ("slab", [[0.1, name]], hs.bc_temperature(35), hs.bc_temperature(30), 0)
    assert other in hs.heat_caution("SOLID_PROP", name, "k") and other in hs.heat_caution("LAYERS_FLUX", *wall)
    assert "different things" not in hs.heat_caution("SOLID_PROP", other, "k")


def test_a_solid_past_its_melting_point_has_a_caution():
    wall = ("slab", [[0.1, "paraffin"]], hs.bc_temperature(20))
    assert "melts" in hs.heat_caution("LAYERS_FLUX", *wall, hs.bc_temperature(80), 0)


def test_a_grade_is_a_material_only_where_a_material_is_wanted():
    assert hs.solid_prop(4140, "k") == hs.solid_prop("AISI 4140", "k")
    faces = (hs.bc_temperature(28), hs.bc_temperature(27), 0)
    assert hs.layers_flux("slab", [[1, "310"]], *faces) == approx(310)
    assert hs.layers_flux("slab", [["thickness", "material"], [1, 4140]], *faces) == approx(42.3, rel=1e-3)


def test_ordinary_service_is_answered():
    assert hs.pipe_heat_loss(0.1, 0.1, ["PIR", "cellular glass", "perlite"], -162, 25, 0.9).max() < 0
    assert hs.solid_prop(["firebrick", "IFB", "silica brick"], "k", [1350, 200, 1600]).min() > 0
