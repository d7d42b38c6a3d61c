"""Fluids as engineers name them, and CoolProp's known faults."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from CoolProp.HumidAirProp import HAPropsSI
from pytest import approx

import heatsheet as hs
from tests.support import refused


def test_a_named_phase_is_saturated():
    for name, fluid, quality in (
        ("saturated steam", "Water", 1),
        ("ammonia liquid", "Ammonia", 0),
        ("R134a vapour", "R134a", 1),
    ):
        assert hs.fluid_prop(name, "rho", 40) == approx(PropsSI("D", "T", 313.15, "Q", quality, fluid), rel=1e-7)
    refused("#NUM!", "120.2", hs.fluid_prop, "steam", "k", 100, "2 bar")


def test_saturation_against_the_steam_tables():
    assert hs.t_sat("water", [101325, 1e6]) == approx([99.974, 179.878], abs=2e-3)
    assert hs.p_sat("water", 200) == approx(1.5549e6, rel=1e-4)
    assert hs.latent_heat("water", 200) == approx(1939.7e3, rel=1e-4)
    refused("#NUM!", "saturated only", hs.t_sat, "water", "300 bar")


def test_humid_air_and_mixtures():
    assert hs.fluid_prop("air 60% RH", "k", 30) == approx(HAPropsSI("K", "T", 303.15, "P", 101325, "R", 0.6), rel=1e-6)
    flue = "N2 71% + CO2 9% + H2O 18% + O2 2%"
    real = PropsSI("D", "T", 573.15, "P", 101325, "Nitrogen[0.71]&CO2[0.09]&Water[0.18]&Oxygen[0.02]")
    assert hs.fluid_prop(flue, "rho", 300) == approx(real, rel=1e-9)
    refused("#NUM!", "dew point", hs.fluid_prop, flue, "rho", 40)


@pytest.mark.parametrize(
    ("fluid", "name", "T"), [("MMG 30%", "mu", 20), ("VCA 20%", "beta", 10), ("n-Pentane", "mu", -120)]
)
def test_what_is_far_off_is_refused(fluid, name, T):
    assert np.isnan(hs.fluid_prop(fluid, name, T, on_error="nan"))


def test_hfe_has_a_liquids_conductivity():
    assert 0.05 < hs.fluid_prop("HFE", "k", 20) < 0.09


def test_an_ambiguous_name_gives_both_meanings():
    refused("#VALUE!", "(?i)ethanolamine", hs.fluid_prop, "MEA 30%", "k", 20)
    refused("#VALUE!", "INCOMP::NaK", hs.fluid_prop, "NaK", "k", 400)
    assert hs.fluid_prop("INCOMP::MEA-30%", "k", 20) == approx(
        PropsSI("L", "T", 293.15, "P", 1e5, "INCOMP::MEA-30%"), rel=1e-6
    )


def test_a_suggestion_is_the_same_substance_or_nothing():
    assert "cork" not in hs.heat_why("SOLID_PROP", "aço", "k")
    assert "R152" not in hs.heat_why("FLUID_PROP", "R452A", "k", 20)
    assert "ammonia" in hs.heat_why("FLUID_PROP", "ammonnia", "k", 20).lower()
    assert hs.fluid_prop(["R-410A", "r 410 a"], "cp", 20) == approx([hs.fluid_prop("R410A", "cp", 20)] * 2)


def test_convection_that_no_correlation_covers():
    refused("#NUM!", "densest", hs.h_free, "water", 1, 7, "vertical", 0.5)
    refused("#NUM!", "H_FREE", hs.h_plate, "air", 60, 20, 0, 1)


def test_nominal_pipe_sizes():
    assert hs.pipe_od(np.array([4, "1 1/2", "DN100"], dtype=object)) == approx([0.1143, 0.0483, 0.1143], rel=1e-3)
    assert hs.pipe_id(4, ["40", "80"]) == approx([4.026 * 0.0254, 3.826 * 0.0254], rel=1e-3)


@pytest.mark.parametrize(("gas", "bar"), [("Nitrogen", 150), ("Methane", 70), ("CO2", 30)])
def test_a_dense_mixture_that_is_nearly_one_gas_is_like_that_gas(gas, bar):
    for name, key, tolerance in (("rho", "D", 2e-3), ("cp", "C", 2e-3), ("mu", "V", 0.06), ("k", "L", 0.08)):
        wanted = PropsSI(key, "T", 300, "P", bar * 1e5, gas)
        assert hs.fluid_prop(f"{gas} 99.99% + argon 0.01%", name, 26.85, bar * 1e5) == approx(wanted, rel=tolerance)


def test_gases_mix_by_wilkes_rule():
    from chemicals.viscosity import Wilke

    each = [PropsSI("V", "T", 400, "P", 100, gas) for gas in ("Hydrogen", "CO2")]
    assert hs.fluid_prop("H2 60% + CO2 40%", "mu", 126.85, 1000) == approx(
        Wilke([0.6, 0.4], each, [2.01588, 44.0098]), rel=1e-4
    )


def test_liquids_that_mix_condense_together():
    refused("#NUM!", "dew point", hs.fluid_prop, "propane 50% + butane 50%", "rho", 20, "4 bar")


def test_a_blend_has_a_bubble_point_and_a_dew_point():
    bubble, dew = (PropsSI("T", "P", 1e6, "Q", quality, "R407C") - 273.15 for quality in (0, 1))
    assert hs.t_sat(["R407C liquid", "R407C vapour", "R407C"], 1e6) == approx([bubble, dew, dew])
    assert hs.p_sat("R407C liquid", bubble) == approx(1e6, rel=1e-4)
    assert not hs.heat_caution("H_BOILING_TUBE", "R410A", 5, 10, 0.02, 0.01, 0.4)


def test_the_usual_names():
    assert hs.fluid_prop("LN2", "rho", -196) == approx(807, rel=0.003)
    assert hs.fluid_prop("EG 30%", "cp", 20) == hs.fluid_prop("MEG 30%", "cp", 20)
    assert hs.fluid_prop("Dowtherm A", "rho", 25) == approx(1056, rel=0.01)
    refused("#NUM!", "but Dowtherm A is known from", hs.fluid_prop, "Dowtherm A", "rho", 500)
