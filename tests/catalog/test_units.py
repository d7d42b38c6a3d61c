import pytest
from scipy import constants

import heatsheet as hs
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.units import conversion, conversion_between, split_heading
from tests.support import refused


@pytest.mark.parametrize(
    ("value", "unit", "own", "wanted"),
    [
        (25, "mm", "m", 0.025),
        (2, "in", "m", 2 * constants.inch),
        (300, "K", "°C", 26.85),
        (212, "ºF", "°C", 100),
        (18, "°F", "K", 10),
        (2, "min", "s", 120),
        (3, "W/m2K", "W/(m²·K)", 3),
        (3, "W/m^2 °C", "W/(m²·K)", 3),
        (1, "Btu/(h·ft²·°F)", "W/(m²·K)", constants.Btu / constants.hour / constants.foot**2 * 1.8),
        (1, "kcal/h.m.C", "W/(m·K)", 1.163),
        (1, "psi", "Pa", constants.psi),
        (2, "MPa", "Pa", 2e6),
        (90, "%", "", 0.9),
    ],
)
def test_conversions(value, unit, own, wanted):
    scale, offset = conversion(unit, own)
    assert value * scale + offset == pytest.approx(wanted, rel=1e-12)


@pytest.mark.parametrize(
    ("unit", "own"), [("kg", "m"), ("Mm", "m"), ("mPa", "Pa"), ("mm", "m²"), ("m", ""), ("mw/m3", "W/m³")]
)
def test_a_foreign_unit_has_no_conversion(unit, own):
    assert conversion(unit, own) is None


def test_headings():
    assert split_heading(" h (W/(m2 K)) ") == ("h", "W/(m2 K)")
    assert split_heading("size") == ("size", None)


@pytest.mark.parametrize(
    ("unit", "own", "wanted"),
    [
        ("gpm", "m³/s", constants.gallon / 60),
        ("L/min", "m³/s", 1e-3 / 60),
        ("cfm", "m³/s", constants.foot**3 / 60),
        ("bbl", "m³", constants.bbl),
        ("MBH", "W", constants.Btu / 3.6),
        ("MMkcal/h", "W", 1.163e6),
        ("tons of refrigeration", "W", 3516.852842),
        ("TR", "W", 3516.852842),
        ("cv", "W", 735.49875),
        ("rpm", "1/s", 1 / 60),
    ],
)
def test_what_plants_type(unit, own, wanted):
    assert conversion(unit, own).scale == pytest.approx(wanted, rel=1e-9)


@pytest.mark.parametrize(
    ("source", "target"), [("MBtu/h", "MMBtu/h"), ("Mlb/h", "mkg/s"), ("TJ", "tJ"), ("Mgal", "MMgal")]
)
def test_a_prefix_never_becomes_a_unit(source, target):
    assert conversion_between(source, target) is None


@pytest.mark.parametrize(
    ("text", "unit", "wanted"),
    [
        ("2.375 in", "m", 0.060325),
        ("101.325 kPa", "Pa", 101325),
        ("101,325 kPa", "Pa", 101325),
        ("14.696 psia", "Pa", 101325.35),
    ],
)
def test_a_mark_is_decimal_with_a_us_unit_or_where_thousands_are_absurd(text, unit, wanted):
    assert Quantity("", unit).read("x", text) == pytest.approx(wanted, rel=1e-6)
    assert hs.heat_convert(text, unit, unit) == pytest.approx(wanted, rel=1e-6)


@pytest.mark.parametrize("text", ["1,000 mm", "6.000 mm", "1,200 in"])
def test_what_stays_ambiguous_keeps_its_unit_in_the_advice(text):
    amount, unit = text.split()
    refused("#VALUE!", f'Write "{amount}0 {unit}" or "[0-9]+ {unit}"', hs.char_length, "slab", text)
