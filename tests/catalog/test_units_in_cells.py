"""Units in any argument, with pint as the oracle."""

import numpy as np
import pint
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog.kinds import Quantity
from heatsheet.cells import FUNCTIONS
from tests.support import refused

PINT = pint.UnitRegistry()
# Ours, the same for pint, and the unit wanted in both spellings.
UNITS = {
    ("m", "m"): {"mm": "mm", "pol": "inch", "in": "inch", "ft": "ft", "µm": "um", "km": "km"},
    ("m²", "m**2"): {"cm²": "cm**2", "ft2": "ft**2", "in²": "inch**2"},
    ("m³", "m**3"): {"L": "liter", "ft³": "ft**3", "gal": "gallon"},
    ("s", "s"): {"min": "minute", "h": "hour", "ms": "ms"},
    ("kg", "kg"): {"lb": "lb", "g": "gram", "t": "tonne"},
    ("kg/s", "kg/s"): {"kg/h": "kg/hour", "t/h": "tonne/hour", "lb/h": "lb/hour"},
    ("m/s", "m/s"): {"km/h": "km/hour", "ft/min": "ft/minute", "mph": "mph"},
    ("Pa", "Pa"): {"bar": "bar", "psi": "psi", "atm": "atm", "kgf/cm²": "kgf/cm**2", "MPa": "MPa", "mmHg": "mmHg"},
    ("W", "W"): {"kcal/h": "kcal_it/hour", "Btu/h": "Btu_it/hour", "kW": "kW"},
    ("J/kg", "J/kg"): {"kJ/kg": "kJ/kg", "Btu/lb": "Btu_it/lb"},
    ("W/m²", "W/m**2"): {"Btu/(h·ft²)": "Btu_it/hour/ft**2", "W/cm2": "W/cm**2"},
    ("W/K", "W/K"): {"Btu/(h·°F)": "Btu_it/hour/degR", "kW/°C": "kW/K"},
    ("W/(m·K)", "W/m/K"): {
        "W/mK": "W/m/K",
        "Btu·in/(h·ft²·°F)": "Btu_it*inch/hour/ft**2/degR",
        "kcal/(h·m·°C)": "kcal_it/hour/m/K",
    },
    ("W/(m²·K)", "W/m**2/K"): {"Btu/(h·ft²·°F)": "Btu_it/hour/ft**2/degR", "kcal/h.m2.C": "kcal_it/hour/m**2/K"},
    ("m²·K/W", "m**2*K/W"): {"h·ft²·°F/Btu": "hour*ft**2*degR/Btu_it"},
    ("J/(kg·K)", "J/kg/K"): {"Btu/(lb·°F)": "Btu_it/lb/degR", "kJ/kgK": "kJ/kg/K"},
    ("kg/m³", "kg/m**3"): {"lb/ft³": "lb/ft**3", "g/cm3": "g/cm**3"},
    ("m²/s", "m**2/s"): {"cSt": "cSt", "ft²/h": "ft**2/hour"},
    ("Pa·s", "Pa*s"): {"cP": "cP", "lb/(ft·h)": "lb/ft/hour"},
    ("°C", "degC"): {"°F": "degF", "K": "K", "°R": "degR"},
}
PINT.define("kcal_it = 1000 * cal_it")


@pytest.mark.parametrize("wanted", UNITS, ids=lambda pair: pair[1])
def test_against_pint(wanted):
    for ours, theirs in UNITS[wanted].items():
        right = approx(PINT.Quantity(350.5, theirs).m_as(wanted[1]), rel=2e-7)
        assert hs.heat_convert(350.5, ours, wanted[0]) == right, ours
        assert Quantity("", wanted[0]).read("x", f"350,5 {ours}") == right, ours


def test_every_argument_takes_its_own_unit():
    for unit in {each.unit for function in FUNCTIONS.values() for each in (*function.arguments, function.result)} - {
        ""
    }:
        assert Quantity("", unit).read("x", f"2 {unit}") == 2, unit


def test_temperatures_differences_gauges_and_fractions():
    assert hs.heat_convert([18, 18], ["°F", "Δ°F"], ["°C", "ΔK"]) == approx([-70 / 9, 10])
    assert hs.heat_convert(["10 barg", "1 1/2 in"], ["Pa", "m"], ["Pa", "mm"]) == approx([1101325, 38.1])
    assert hs.rayleigh(1, "18 °F", 1, 1, 1) == approx(9.80665 * 10)
    assert hs.h_radiation("80%", "392 °F", 25) == approx(10.943149)


def test_a_refusal_names_the_unit_wanted_and_writes_numbers_plainly():
    refused("#VALUE!", "mm", hs.biot, 10, "5 kg", 1)
    refused("#NUM!", "D is 0.0164,", hs.bank_v_max, 6, 0.016399999999999998, "aligned", 0.01, 0.01)


def test_pint_quantities_are_converted():
    assert hs.biot(10, PINT.Quantity(50, "mm"), 1) == approx(0.5)
    assert hs.biot(10, PINT.Quantity(np.array([1.0, 2.0]), "inch"), 1) == approx([0.254, 0.508])
    refused("#VALUE!", "kilogram", hs.biot, 10, PINT.Quantity(50, "kg"), 1)


def test_a_masked_value_is_missing_and_never_the_default():
    found = hs.theta_slab(1, 1, np.ma.array([0.0, 0.5], mask=[False, True]), on_error="nan")
    assert found == approx([0.5339, np.nan], abs=1e-4, nan_ok=True)


def test_frames_and_headings():
    import polars

    layers = polars.DataFrame({"k": [2.0], "thickness [mm]": [100.0]})
    assert hs.layers_flux("slab", layers, hs.bc_temperature(100), hs.bc_temperature(0), 0) == approx(2000)
    assert hs.k_mean_table([["k", "T [°C]"], [10, 0], [30, 100]], 0, 50) == approx(15)


def test_xarray_is_aligned_by_name():
    import xarray

    h, L = xarray.DataArray([1.0, 2.0], dims="a"), xarray.DataArray([10.0, 20.0], dims="b")
    assert np.asarray(hs.biot(h, L, 1)).tolist() == [[10, 20], [20, 40]]
