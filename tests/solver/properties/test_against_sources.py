"""Tables, formulas and limits of fluids and of radiating gases, against sources and other implementations."""

from itertools import product
from math import exp, log10

import chemicals
import numpy as np
import pytest
from CoolProp.CoolProp import HAPropsSI, PropsSI
from pytest import approx

import heatsheet as hs
from heatsheet.solver.properties.solids import solids
from tests.support import refused

# Incropera's Table A.5 in its own units, from a public transcription: K, kg/m³, kJ/(kg·K), 0.01 Pa·s and mW/(m·K).
ENGINE_OIL = """
    273 899.1 1.796 385   147
    280 895.3 1.827 217   144
    290 890.0 1.868 99.9  145
    300 884.1 1.909 48.6  145
    310 877.9 1.951 25.3  145
    320 871.8 1.993 14.1  143
    330 865.8 2.035 8.36  141
    340 859.9 2.076 5.31  139
    350 853.9 2.118 3.56  138
    360 847.8 2.161 2.52  138
    370 841.8 2.206 1.86  137
    380 836.0 2.250 1.41  136
    390 830.6 2.294 1.10  135
    400 825.1 2.337 0.874 134
    410 818.9 2.381 0.698 133
    420 812.1 2.427 0.564 133
    430 806.5 2.471 0.470 132
"""


def test_engine_oil_has_every_entry_of_its_table_and_nothing_beyond():
    kelvin, *columns = np.loadtxt(ENGINE_OIL.strip().splitlines()).T
    for name, column, unit in zip(("rho", "cp", "mu", "k"), columns, (1, 1e3, 1e-2, 1e-3), strict=True):
        assert hs.fluid_prop("engine oil", name, kelvin - 273.15) == approx(column * unit, rel=1e-9)
    for beyond in (272.5, 430.5):
        refused("#NUM!", "is known from", hs.fluid_prop, "engine oil", "rho", beyond - 273.15)


def test_engine_oil_expands_as_the_densities_of_its_table_say():
    kelvin, rho, *_ = np.loadtxt(ENGINE_OIL.strip().splitlines()).T
    slope, _ = np.polyfit(kelvin, rho, 1)
    assert hs.fluid_prop("engine oil", "beta", kelvin - 273.15) == approx(-slope / rho, rel=0.015)


@pytest.mark.parametrize("name", ["Water", "Ammonia", "R134a"])
def test_a_liquid_is_known_from_its_triple_point_to_its_critical_point(name):
    low, high = (PropsSI(key, name) - 273.15 for key in ("Ttriple", "Tcrit"))
    for T in (low + 0.1, high - 0.1):
        wanted = PropsSI("D", "T", T + 273.15, "Q", 0, name)
        assert hs.fluid_prop(f"{name} liquid", "rho", T) == approx(wanted, rel=1e-3)
    for T in (low - 0.1, high + 0.1):
        refused("#NUM!", "is known from", hs.fluid_prop, f"{name} liquid", "rho", T)


@pytest.mark.parametrize("name", ["MEG", "AEG"])
def test_the_list_and_the_refusal_give_a_solution_the_strengths_that_coolprop_has(name):
    low, high = (100 * PropsSI(key, f"INCOMP::{name}") for key in ("fraction_min", "fraction_max"))
    (listed,) = (row[1] for row in hs.heat_help("fluids") if row[0] == name)
    assert f", {low:g}% to {high:g}% by" in listed
    outside = low - 1 if low else high + 1
    refused("#NUM!", f"known from {low:g}% to {high:g}%", hs.fluid_prop, f"INCOMP::{name} {outside:g}%", "rho", 20)


@pytest.mark.parametrize("pressure", [2e6, 1e7, 3e7])
def test_density_adds_to_a_mixtures_conductivity_what_stiel_and_thodos_say(pressure):
    shares, gases = np.array([0.7, 0.3]), ("Nitrogen", "Argon")
    T, p, density, M = (
        np.array([PropsSI(key, gas) for gas in gases]) for key in ("Tcrit", "pcrit", "rhomolar_critical", "M")
    )
    Tc, Vc, Zc = shares @ T, shares @ (1 / density), shares @ chemicals.Z(T, p, 1 / density)
    mixture = "N2 70% + Argon 30%"
    volume = shares @ M / hs.fluid_prop(mixture, "rho", 20, pressure)
    dilute = hs.fluid_prop(mixture, "k", 20, 1)
    wanted = chemicals.Stiel_Thodos_dense(
        293.15, 1e3 * shares @ M, Tc, Zc * 8.314462618 * Tc / Vc, Vc, Zc, volume, dilute
    )
    assert hs.fluid_prop(mixture, "k", 20, pressure) == approx(wanted, rel=1e-6)


def test_a_mixture_ends_with_the_band_of_stiel_and_thodos_at_twice_the_critical_density():
    mixture = "N2 99% + Argon 1%"
    assert 1.8 < hs.fluid_prop(mixture, "rho", -120, 2.5e7) / PropsSI("rhomass_critical", "Nitrogen") < 2
    assert 2 < PropsSI("D", "T", 153.15, "P", 3.4e7, "Nitrogen") / PropsSI("rhomass_critical", "Nitrogen") < 2.2
    refused("#NUM!", "as dense as a liquid", hs.fluid_prop, mixture, "k", -120, 3.4e7)


@pytest.mark.parametrize("across", [1e-6, 1e-3, 50])
def test_a_straight_k_conducts_as_at_the_mean_temperature_however_small_the_difference(across):
    k = hs.heat_curve([[0, 1], [200, 3]])
    flow = hs.q_wall(k=k, area=1, L=0.1, T1=100 + across, T2=100)
    assert flow == approx((2 + across / 200) * across / 0.1, rel=1e-6)


def test_a_solid_that_is_listed_from_room_temperature_holds_from_0_to_40_degrees():
    listed = [each for each in solids() if "k" in each.curves and 15 <= each.curves["k"].T[0] <= 40]
    assert len(listed) > 20
    for each in listed:
        assert hs.solid_prop(each.name, "k", 0) == each.curves["k"].values[0]
        assert hs.solid_prop(each.name, "k", 40) > 0


def test_only_a_material_that_varies_much_gets_a_caution():
    """Copper's k falls by about 2 % up to 100 °C, and that of iron by half up to 700 °C."""
    assert hs.flux_semiinf(k="copper", alpha=1e-4, T_i=20, T_s=100, time=10) > 0
    assert "varies much" not in hs.heat_caution("FLUX_SEMIINF", k="copper", alpha=1e-4, T_i=20, T_s=100, time=10)
    assert "varies much" in hs.heat_caution("FLUX_SEMIINF", k="iron", alpha=2e-5, T_i=20, T_s=700, time=10)


@pytest.mark.parametrize(("name", "key"), [("wet_bulb", "B"), ("ratio", "W"), ("enthalpy", "H"), ("volume", "V")])
def test_frosty_air_is_coolprops_and_needs_no_caution(name, key):
    wanted = HAPropsSI(key, "T", 253.15, "P", 101325, "R", 0.6) - 273.15 * (key == "B")
    assert hs.humid_air(name, -20, 0.6) == approx(wanted, rel=3e-3)
    assert not hs.heat_caution("HUMID_AIR", name, -20, 0.6)


def test_the_diffusivity_of_steam_gets_a_caution_only_in_a_frost():
    assert "extrapolated" in hs.heat_caution("HUMID_AIR", "diffusivity", -20, 0.6)
    assert not hs.heat_caution("HUMID_AIR", "diffusivity", 20, 0.6)


def leckner(gas, kelvin, partial, total, path):
    """Of one gas, by Modest's table in a public transcription. Pressures are in bar, and the path is in cm."""
    t, x = kelvin / 1000, log10(partial * path)
    if gas == "H2O":
        rows = [(-2.2118, -1.1987, 0.035596), (0.85667, 0.93048, -0.14391), (-0.10838, -0.17156, 0.045915)]
        effective = total + 2.56 * partial * t**-0.5
        peak = 13.2 * t**2
        a, b, c = 2.144 if t < 0.75 else 1.888 - 2.053 * log10(t), 1.1 * t**-1.4, 0.5
    else:
        rows = [
            (-3.9893, 2.7669, -2.1081, 0.39163),
            (1.271, -1.109, 1.0195, -0.21897),
            (-0.23678, 0.19731, -0.19544, 0.044644),
        ]
        effective = total + 0.28 * partial
        peak = 0.054 * t**-2 if t < 0.7 else 0.225 * t**2
        a, b, c = 1 + 0.1 * t**-1.45, 0.23, 1.47
    at_one_bar = exp(sum(each * x**i * t**j for i, row in enumerate(rows) for j, each in enumerate(row)))
    return at_one_bar * (1 + (a - 1) * (effective - 1) / (a + b - 1 + effective) * exp(-c * (log10(peak) - x) ** 2))


KELVIN = (450, 690, 720, 760, 1200, 2400)


@pytest.mark.parametrize("gas", ["H2O", "CO2"])
def test_one_gas_follows_leckner_at_every_pressure_and_depth(gas):
    cases = list(product(KELVIN, (0.02, 0.4), (0.5, 1, 8), (5, 300)))
    kelvin, partial, total, path = np.transpose(cases)
    given = {"p_CO2": 0, "p_H2O": 0, f"p_{gas}": 1e5 * partial}
    found = hs.emissivity_gas(kelvin - 273.15, **given, path=path / 100, pressure=1e5 * total)
    assert found == approx([leckner(gas, *case) for case in cases], rel=1e-9)


@pytest.mark.parametrize(("dioxide", "steam"), [(0.1, 0.2), (0.3, 0.05), (0.05, 0.6)])
@pytest.mark.parametrize("source", [1400, 1000])
def test_two_gases_overlap_and_absorb_as_leckner_says(dioxide, steam, source):
    """A gas absorbs as if it were at the source's temperature, along a path that is shorter in that ratio."""
    path, share = 150 * source / 1400, steam / (steam + dioxide)
    apart = leckner("CO2", source, dioxide, 1, path) + leckner("H2O", source, steam, 1, path)
    overlap = (share / (10.7 + 101 * share) - 0.0089 * share**10.4) * log10((steam + dioxide) * path) ** 2.76
    found = hs.emissivity_gas("1400 K", 1e5 * dioxide, 1e5 * steam, 1.5, 1e5, f"{source} K")
    assert found == approx((1400 / source) ** 0.5 * apart - overlap, rel=1e-9)


def test_partial_pressures_may_add_up_to_the_whole_and_no_more():
    assert hs.emissivity_gas(900, 4e4, 6e4, 1, 1e5) > 0
    refused("#NUM!", "add up to more", hs.emissivity_gas, 900, 4e4, 6.01e4, 1, 1e5)


def test_view_factors_are_square_apart_from_blank_cells():
    plates = [["area", "emissivity", "T"], [1, 0.5, 100], [1, 0.5, 0]]
    flow = 5.670374419e-8 * (373.15**4 - 273.15**4) / 3
    assert approx(flow) in hs.enclosure(plates, [[0, 1, None], [1, 0, None]])[1]
    for views in ([[0], [1]], [[0, 1, 0], [1, 0, 0]]):
        refused("#VALUE!", "must be square", hs.enclosure, plates, views)
