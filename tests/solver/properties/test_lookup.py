import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import heatsheet as hs
from heatsheet.catalog.text import fold
from tests.support import refused


@pytest.mark.parametrize(
    ("ours", "theirs", "T", "pressure"),
    [
        ("água", "Water", 35, 101325),
        ("Vapor", "Water", 300, 2e6),
        ("AR", "Air", -20, 101325),
        ("dióxido de carbono", "CO2", 40, 9e6),
        ("R134a", "R134a", 0, 1e6),
        ("etilenoglicol 30%", "INCOMP::MEG-30%", -5, 101325),
        ("Therminol 66", "INCOMP::T66", 250, 3e5),
    ],
)
def test_fluids_agree_with_coolprop(ours, theirs, T, pressure):
    rho, cp, k, mu = (PropsSI(key, "T", T + 273.15, "P", pressure, theirs) for key in "DCLV")
    colder, warmer = (PropsSI("D", "T", T + 273.15 + step, "P", pressure, theirs) for step in (-1e-3, 1e-3))
    wanted = [rho, cp, k, mu, mu / rho, k / rho / cp, mu * cp / k, (colder - warmer) / 2e-3 / rho]
    assert hs.fluid_prop(ours, ["rho", "cp", "k", "mu", "nu", "alpha", "Pr", "beta"], T, pressure) == approx(
        wanted, rel=1e-5
    )


def test_water_is_always_liquid_and_steam_always_vapour():
    for name, quality, T in (("water", 0, [99.99, 100, 200]), ("steam", 1, [20, 99.9])):
        assert hs.fluid_prop(name, "rho", T) == approx(PropsSI("D", "T", np.add(T, 273.15), "Q", quality, "Water"))
    refused("#NUM!", "not liquid", hs.fluid_prop, "water", "rho", 100, 101325)
    refused("#NUM!", "not vapour", hs.fluid_prop, "steam", "rho", 150, 1e6)


@pytest.mark.parametrize(
    ("fluid", "low", "high", "pressure"),
    [("Water", 1, 99, 101325), ("Nitrogen", -205, -180, 101325), ("CO2", 25, 45, 7.5e6)],
)
def test_bulk_values_are_coolprops_own_even_across_boiling_and_near_the_critical_point(fluid, low, high, pressure):
    T = np.random.default_rng(4).uniform(low, high, 1500)
    assert hs.fluid_prop(fluid, "cp", T, pressure) == approx(
        PropsSI("C", "T", T + 273.15, "P", pressure, fluid), rel=1e-7
    )


def test_a_bad_row_never_comes_out_as_a_number():
    T = np.r_[np.linspace(20, 21, 100), -50, 5000]
    assert np.isnan(hs.fluid_prop("water", "k", T, on_error="nan")).tolist() == [False] * 100 + [True] * 2


def test_fluid_refusals():
    refused("#VALUE!", 'Did you mean "Water"', hs.fluid_prop, "watter", "k", 20)
    refused("#VALUE!", "Give its strength", hs.fluid_prop, "MEG", "k", 20)
    refused("#NUM!", "known from 0% to 60%", hs.fluid_prop, "MEG 90%", "k", 20)
    refused("#NUM!", "T is -30", hs.fluid_prop, "MEG 30%", "k", -30)
    refused("#NUM!", "no conductivity", hs.fluid_prop, "Neon", "k", 20)


def test_every_listed_fluid_is_known_by_its_listed_name():
    names = [name for name, kind, _ in hs.heat_help("fluids")[1:] if "mixture" not in kind]
    assert (
        len(names) > 150 and [why for why in hs.heat_why("FLUID_PROP", names, "rho", 20) if "known fluid" in why] == []
    )


def test_solids():
    assert hs.solid_prop("AISI 304", ["k", "rho", "cp", "alpha"]) == approx([14.9, 7900, 477, 3.95e-6], rel=2e-3)
    assert hs.solid_prop(" COBRE ", "k", [126.85, 226.85]) == approx([393, (393 + 379) / 2])
    assert hs.solid_prop("concrete", "k") == 1.4
    refused("#NUM!", "tabulated from", hs.solid_prop, "copper", "k", 1000)
    refused("#VALUE!", "no known material", hs.solid_prop, "AISI 305", "k")
    refused("#NUM!", "no emissivity", hs.solid_prop, "perlite", "emissivity")


def test_each_material_has_a_source_and_names_of_its_own():
    rows = hs.heat_help("materials")[1:]
    names = [fold(name) for row in rows for name in (row[0], *row[1].split(", ")) if name]
    assert len(rows) >= 40 and len(set(names)) == len(names) and all(len(row[4]) > 20 for row in rows)
    assert np.all(hs.solid_prop([row[0] for row in rows if row[2] != "none"], "rho") > 5)
