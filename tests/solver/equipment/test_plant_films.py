"""Shells, vessels, gaps, moist air and fluids of one's own, against other implementations."""

import ht
import numpy as np
import psychrolib
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from fluids.friction import Colebrook
from polykin.hmt import Nu_tank
from pytest import approx

import heatsheet as hs
from heatsheet.solver.equipment import shell_side
from heatsheet.solver.properties import moisture
from heatsheet.solver.properties.blends import BLENDS, components
from tests.support import refused

HEAD = ["T", "rho", "cp", "k", "mu"]
OIL = hs.heat_fluid([HEAD, [0, 900, 2000, 0.15, 0.01], [100, 840, 2400, 0.15, 0.01]])
SHELL = [
    ["D_shell", "D_tube", "pitch", "layout", "tubes", "baffles", "spacing", "cut"],
    [0.489, 0.0254, 0.03175, 90, 124, 20, 0.2, 0.25],
]


def steps(*given):
    return {row[0]: row[1] for row in hs.heat_steps(*given)}


@pytest.mark.parametrize("table", [shell_side.COLBURN, shell_side.FRICTION])
def test_each_band_of_an_ideal_bank_joins_the_next(table):
    for bands, *_ in table.values():
        edges = np.array(bands.edges[1:-1], dtype=float)
        assert bands.power_law(edges * 0.999999) == approx(bands.power_law(edges), rel=0.06)


@pytest.mark.parametrize("flow", [0.1, 0.5, 30])
def test_bells_factors(flow):
    rows = steps("H_SHELL", OIL, 50, flow, SHELL)
    assert rows["J_c"] == approx(ht.baffle_correction_Bell(1 - 2 * rows["F_w"], "HEDH"))
    assert rows["J_l"] == approx(ht.baffle_leakage_Bell(rows["S_sb"], rows["S_tb"], rows["S_m"], "HEDH"))
    assert rows["J_b"] == approx(ht.bundle_bypassing_Bell(rows["r_b"], 0, rows["N_c"], rows["Re"] < 100, "HEDH"))
    assert rows["J_r"] == approx(ht.laminar_correction_Bell(rows["Re"], 21 * (rows["N_c"] + rows["N_cw"])))
    assert "usual bundle_gap" in hs.heat_caution("H_SHELL", OIL, 50, flow, SHELL)


def test_kerns_drop_follows_his_chart():
    wanted = ht.dP_Kern(30, 870, 0.01, 0.489, 0.2, 0.03175, 0.0254, 20)
    assert hs.dp_shell(OIL, 50, 30, SHELL, method="kern") == approx(wanted, rel=0.12)


@pytest.mark.parametrize("speed", [0.0005, 0.002, 2])
def test_stirred_tanks(speed):
    names = {
        "disc": "6BD",
        "paddle": "4BF",
        "pitched": "4BP",
        "propeller": "PROP",
        "anchor": "anchor",
        "ribbon": "helical-ribbon",
    }
    Re, Pr = speed * 0.25 * 87000, 0.01 * 2200 / 0.15
    for ours, theirs in names.items():
        if Re > 12 or ours == "ribbon":
            assert hs.h_agitated(OIL, 50, speed, 0.5, 2, ours, extrapolate=True) == approx(
                Nu_tank("wall", theirs, Re, Pr, 1) * 0.075
            )
        if ours in ("disc", "propeller"):
            wanted = Nu_tank("helical-coil", theirs, Re, Pr, 1, 0.25, d_T=0.025) * 3
            assert hs.h_agitated(OIL, 50, speed, 0.5, 2, ours, None, 0.05, True) == approx(wanted)


@pytest.mark.parametrize("gap", [0.002, 0.01, 0.2])
def test_a_horizontal_layer(gap):
    Gr = 9.80665 * 0.6 / 870 * 20 * gap**3 * 87000**2
    assert hs.h_gap(OIL, 60, 40, "horizontal", gap, None) == approx(
        ht.Nu_Nusselt_Rayleigh_Hollands(22 / 0.15, Gr) * 0.15 / gap, rel=2e-3
    )
    assert hs.h_gap(OIL, 40, 60, "horizontal", gap, None) == approx(0.15 / gap)


def test_still_concentric_cylinders_only_conduct():
    assert hs.h_gap(OIL, 50, 50, "cylinders", 0.01, 0.1) * np.pi * 0.1 * 10 == approx(
        hs.q_pipe(0.15, 1, 0.05, 0.06, 10, 0)
    )


def test_the_options_of_a_tube():
    Re, Pr, tube = 87000 * 10 * 0.05, 22 / 0.15, (OIL, 50, 10, 0.05)
    assert hs.h_tube(*tube, roughness=1e-4) == approx(3 * ht.turbulent_Gnielinski(Re, Pr, Colebrook(Re, 0.002)))
    assert hs.h_tube(*tube, 40, correlation="dittus") == approx(3 * ht.turbulent_Dittus_Boelter(Re, Pr, heating=False))
    assert hs.h_tube(*tube, correlation="sieder_tate") == approx(3 * ht.turbulent_Sieder_Tate(Re, Pr))
    assert hs.h_tube(OIL, 50, 10, 0.08, D_inner=0.03) == approx(hs.h_tube(*tube))
    assert hs.h_tube(*tube, length=0.4) == approx(1.25 * hs.h_tube(*tube))
    assert hs.h_tube(OIL, 50, 0.01, 0.1, D_inner=0.05) == approx(3 * 5.74)
    assert "NU_LIQUID_METAL" in steps("H_TUBE", "sodium", 400, 3, 0.02)


def test_moist_air_follows_coolprop_and_psychrolib():
    psychrolib.SetUnitSystem(psychrolib.SI)
    random = np.random.default_rng(0)
    for T, humidity, p in random.uniform([-40, 0.02, 6e4], [60, 1, 1.1e5], (200, 3)):
        wet, ratio, enthalpy, volume = hs.humid_air(["wet_bulb", "ratio", "enthalpy", "volume"], T, humidity, p)
        real = [HAPropsSI(key, "T", T + 273.15, "P", p, "R", humidity) for key in "BWHV"]
        assert [ratio, volume] == approx(real[1::2], rel=3e-3)
        assert enthalpy == approx(real[2], rel=3e-3, abs=200)
        assert wet == approx(real[0] - 273.15, abs=0.05 if abs(wet) > 1 else 1)
        assert moisture.saturation_pressure(T) == approx(psychrolib.GetSatVapPres(T), rel=5e-4)
    assert hs.humid_air("ratio", 30, 1, "8 bar") == approx(HAPropsSI("W", "T", 303.15, "P", 8e5, "R", 1))
    refused("#NUM!", "boils", hs.evaporation, 8, 101, 25, 0.5)


def test_a_wet_wall_cools_below_the_air():
    wet = hs.bc_combine(hs.bc_convection(20, 30), hs.bc_evaporation(20, 30, 0.4))
    sheet = ("slab", [[0.002, 50, 7800, 480]], "insulated()", wet)
    assert [hs.layers_t(*sheet, 0), hs.layers_transient(*sheet, 30, 1e4, 0)] == approx([19.783] * 2, abs=0.005)


def test_a_fluid_of_ones_own():
    assert hs.fluid_prop(OIL, "beta", 50) == approx(0.6 / 870)
    assert hs.q_fluid(OIL, 2, 100, 0) == approx(-2 * 2200 * 100)
    assert (
        hs.heat_fluid([["mu [cP]", "k", "cp [kJ/kgK]", "rho", "T"], [10, 0.15, 2.4, 840, 100], [10, 0.15, 2, 900, 0]])
        == OIL
    )
    refused("#NUM!", "known from", hs.fluid_prop, OIL, "k", 101)
    assert hs.fluid_prop("water", "sigma", 20) == approx(0.0728, rel=3e-3)


@pytest.mark.parametrize("name", BLENDS)
def test_a_blends_vapour_agrees_with_wilke_and_its_liquid_is_refused(name):
    gas = " + ".join(f"{each} {100 * share:.6f}%" for each, share in components(name))
    assert hs.fluid_prop(name, ["k", "mu", "rho"], 40, 3e5) == approx(
        hs.fluid_prop(gas, ["k", "mu", "rho"], 40, 3e5), rel=0.05
    )
    assert hs.fluid_prop(f"{name} liquid", "rho", 25) == approx(PropsSI("D", "T", 298.15, "Q", 0, f"{name}.mix"))
    refused("#NUM!", "no viscosity", hs.fluid_prop, f"{name} liquid", "mu", 25)


def test_natural_gas_is_a_real_gas():
    assert hs.fluid_prop("natural gas", "rho", 20, 5e6) == approx(
        PropsSI("D", "T", 293.15, "P|gas", 5e6, "TypicalNaturalGas.mix")
    )


def test_a_materials_name_stands_for_its_properties():
    wall = hs.layers_flux(
        "slab", [["thickness", "material"], [0.1, "AISI 304"]], "temperature(T=600)", "temperature(T=100)", 0
    )
    assert hs.q_wall(["AISI 304", 20], 1, 0.1, 600, 100) == approx([wall, 1e5])
    rho, cp = hs.solid_prop("copper", ["rho", "cp"], 60)
    assert hs.t_lumped(50, 0.01, "copper", "copper", 100, 20, 60) == approx(hs.t_lumped(50, 0.01, rho, cp, 100, 20, 60))
    assert "Did you mean" in hs.heat_why("Q_WALL", "coper", 1, 1, 50, 20)


def test_constants_that_few_other_results_show():
    """Each from its published formula, worked here apart from the code."""
    assert steps("NU_COIL", 5e4, 4, 0.05)["Re_crit"] == approx(2300 * (1 + 8.6 * 0.05**0.45))
    assert "typed in mm" in hs.heat_caution("H_CROSSFLOW", "air", 60, 20, 5, 25)
    far, hot = (
        {key: PropsSI(key, "T", T, "P", 101325, "Air") for key in ("V", "D", "L", "Prandtl")} for T in (293.15, 353.15)
    )
    Re = 10 * 0.05 * far["D"] / far["V"]
    blown = (
        (2 + (0.4 * Re**0.5 + 0.06 * Re ** (2 / 3)) * far["Prandtl"] ** 0.4 * (far["V"] / hot["V"]) ** 0.25)
        * far["L"]
        / 0.05
    )
    assert hs.flux_boundary(hs.bc_air(20, 0, "sphere", 0.05, 10), 80) == approx(-60 * blown, rel=1e-3)
    # Incropera's example 10.3 has Zuber's minimum for water at 18.9 kW/m².
    assert "minimum of 19000" in hs.heat_caution("H_FILM_BOILING", "water", 100, 130, 0.02, 0)
    rows = steps("H_CONDENSATION", "water", 100, 40, "vertical", 6)
    Pr = PropsSI("Prandtl", "T", 343.15, "Q", 0, "Water")
    Re = rows["Re"]
    assert Re / (4 * rows["P"]) == approx(Re / (8750 + 58 * Pr**-0.5 * (Re**0.75 - 253)), rel=5e-3)


def test_buoyancy_in_a_slow_stream_is_told_by_the_richardson_number():
    beta = PropsSI("isobaric_expansion_coefficient", "T", 343.15, "P", 101325, "Air")
    Richardson = 9.80665 * beta * 100 * 0.1 / 0.5**2
    assert f"Gr/Re² is {Richardson:.3g}," in hs.heat_caution("H_CROSSFLOW", "air", 120, 20, 0.5, 0.1)


def test_the_heat_of_ones_own_fluid_follows_each_bend_of_its_cp():
    rows = [[T, 900, cp, 0.15, 0.01] for T, cp in ((0, 2000), (37, 2000), (41, 9000), (100, 2500))]
    by_trapezia = 37 * 2000 + 4 * 5500 + 59 * 5750
    assert hs.q_fluid(hs.heat_fluid([HEAD, *rows]), 1, 0, 100) == approx(by_trapezia, rel=1e-12)


def test_rohsenows_power_of_pr_is_at_most_3():
    refused("#NUM!", "n is 3.5", hs.flux_boiling, "water", 100, 105, 0.013, 3.5)
