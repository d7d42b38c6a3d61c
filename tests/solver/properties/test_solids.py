"""The shipped solids, and curves."""

import numpy as np
import pytest
from pytest import approx

import heatsheet as hs
from tests.support import cli, refused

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
