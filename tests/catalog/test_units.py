import pytest
from scipy import constants

from heatsheet.catalog.units import conversion, split_heading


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
