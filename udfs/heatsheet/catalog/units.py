"""Units in column headings, and how each converts to the unit of an argument."""

import re
import unicodedata
from typing import NamedTuple

_HEADING = re.compile(r"(?P<name>[^\[({]*)(?:\[(?P<square>.*)\]|\((?P<round>.*)\)|\{(?P<curly>.*)\})\s*")
_INCH, _FOOT, _POUND, _HOUR = 0.0254, 0.3048, 0.45359237, 3600.0
_BTU, _KCAL, _RANKINE = 1055.05585262, 4186.8, 5 / 9


class Conversion(NamedTuple):
    scale: float
    offset: float = 0.0


# Spellings are as `_normal` leaves them, with everything after the slash in the denominator.
_SCALES: dict[str, dict[str, float]] = {
    "": {"": 1, "-": 1, "1": 1, "adim": 1, "adimensional": 1, "dimensionless": 1, "%": 0.01},
    "m": {
        "mm": 1e-3,
        "cm": 1e-2,
        "dm": 0.1,
        "um": 1e-6,
        "km": 1e3,
        "in": _INCH,
        "inch": _INCH,
        "pol": _INCH,
        "ft": _FOOT,
    },
    "m²": {"mm2": 1e-6, "cm2": 1e-4, "in2": _INCH**2, "ft2": _FOOT**2},
    "m³": {"mm3": 1e-9, "cm3": 1e-6, "L": 1e-3, "mL": 1e-6, "in3": _INCH**3, "ft3": _FOOT**3},
    "s": {"sec": 1, "seg": 1, "ms": 1e-3, "min": 60, "h": _HOUR, "hr": _HOUR, "d": 86400, "day": 86400, "dia": 86400},
    "m/s": {"mm/s": 1e-3, "cm/s": 1e-2, "m/min": 1 / 60, "km/h": 1 / 3.6, "ft/s": _FOOT, "mph": 0.44704},
    "K": {"C": 1, "F": _RANKINE},
    "1/K": {"1/C": 1, "K-1": 1, "1/F": 1 / _RANKINE},
    "W/(m·K)": {"mW/mK": 1e-3, "kW/mK": 1e3, "kcal/hmK": _KCAL / _HOUR, "Btu/hftF": _BTU / _HOUR / _FOOT / _RANKINE},
    "W/(m²·K)": {"kW/m2K": 1e3, "kcal/hm2K": _KCAL / _HOUR, "Btu/hft2F": _BTU / _HOUR / _FOOT**2 / _RANKINE},
    "m²·K/W": {},
    "kg/m³": {"g/cm3": 1e3, "kg/L": 1e3, "t/m3": 1e3, "lb/ft3": _POUND / _FOOT**3},
    "J/(kg·K)": {"kJ/kgK": 1e3, "J/gK": 1e3, "kcal/kgK": _KCAL, "Btu/lbF": _BTU / _POUND / _RANKINE},
    "m²/s": {"mm2/s": 1e-6, "cSt": 1e-6, "cm2/s": 1e-4, "ft2/s": _FOOT**2, "ft2/h": _FOOT**2 / _HOUR},
    "Pa·s": {"mPas": 1e-3, "cP": 1e-3, "kg/ms": 1, "Ns/m2": 1},
    "Pa": {
        "hPa": 1e2,
        "kPa": 1e3,
        "MPa": 1e6,
        "mbar": 1e2,
        "bar": 1e5,
        "bara": 1e5,
        "atm": 101325,
        "psia": 6894.757293168,
        "psi": 6894.757293168,
    },
    "W/m²": {"kW/m2": 1e3, "W/cm2": 1e4, "Btu/hft2": _BTU / _HOUR / _FOOT**2},
    "W/m³": {"kW/m3": 1e3, "MW/m3": 1e6, "W/cm3": 1e6},
    "kg/s": {"g/s": 1e-3, "kg/min": 1 / 60, "kg/h": 1 / _HOUR, "t/h": 1e3 / _HOUR, "lb/h": _POUND / _HOUR},
    "A": {"mA": 1e-3, "kA": 1e3},
    "Ω": {"ohm": 1, "mΩ": 1e-3, "kΩ": 1e3},
    "°": {"deg": 1, "degrees": 1, "graus": 1, "rad": 57.29577951308232},
}
# Case tells milli from mega, and nothing else here.
_CASE_MATTERS = {"Mm", "MW", "mW", "MP", "mP", "mp", "mw", "MΩ", "MA", "Ms"}
_TEMPERATURES = {"C": Conversion(1), "K": Conversion(1, -273.15), "F": Conversion(_RANKINE, -32 * _RANKINE)}


def split_heading(heading: str) -> tuple[str, str | None]:
    """The name and the bracketed unit, if any, of a heading such as "size [mm]"."""
    if match := _HEADING.fullmatch(heading):
        return match["name"].strip(), (match["square"] or match["round"] or match["curly"] or "").strip()
    return heading.strip(), None


def conversion(given: str | None, own: str) -> Conversion | None:
    """value·scale + offset is in the unit `own`. None if `given` is no known unit of that quantity."""
    if not given:
        return Conversion(1)
    known = _TEMPERATURES if own == "°C" else {_normal(own): Conversion(1)} | _scaled(own)
    spelled = _normal(given)
    if spelled not in known and spelled[:2] not in _CASE_MATTERS:
        spelled = next((unit for unit in known if unit.lower() == spelled.lower()), spelled)
    return known.get(spelled)


def known_units(own: str) -> str:
    return ", ".join(["°C", "K", "°F"] if own == "°C" else filter(None, [own, *_SCALES.get(own, {})]))


def _scaled(own: str) -> dict[str, Conversion]:
    return {_normal(unit): Conversion(scale) for unit, scale in _SCALES.get(own, {}).items()}


def _normal(unit: str) -> str:
    unit = unicodedata.normalize("NFKC", unit.replace("º", "°")).replace("μ", "u").replace("−", "-")
    unit = re.sub(r"(?i)(?:°|deg\.?|graus)\s*(?=[CFK])", "", unit)
    unit = re.sub(r"(?<!0)\.|[\s()^*·⋅×]|-(?=[A-Za-z])", "", unit)
    numerator, slash, denominator = unit.partition("/")
    if not slash:
        return unit
    # In a compound unit, a degree Celsius is a difference, and so a kelvin.
    return re.sub("C$", "K", numerator) + slash + re.sub("C$", "K", denominator.replace("/", ""))
