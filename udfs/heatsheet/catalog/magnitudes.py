"""What the unit alone tells of a quantity. Cells, sheets and notes all learn it through `Quantity.magnitudes`."""

from math import inf
from typing import NamedTuple

LOWEST_PRESSURE = 600.0
"""In Pa. Water cannot be liquid below this, and a pressure typed in bar or kPa nearly always falls below it."""
_HIGHEST_PRESSURE = 5e7
"""In Pa. Above that of any steam plant."""
_BAR = 1e5


class Magnitudes(NamedTuple):
    """The sizes that values in one unit have. Each range is wider than the one before."""

    usual: tuple[float, float] = (1e-3, 1e3)
    """The few decades in which an engineer's values lie. A search for an unknown starts here."""
    us_unit: str = ""
    """The US customary unit that a note shows beside it."""
    plausible: tuple[float, float] = (0, inf)
    """Outside this, a value other than 0 was probably typed in another unit."""
    absurd: float = inf
    """Nothing that this program is for goes above this, so no text is read as more if it has another reading."""


BY_UNIT = {
    "°C": Magnitudes((-50, 1000), "°F", absurd=5000),
    "K": Magnitudes((0.1, 1e3), "Δ°F"),
    "1/K": Magnitudes((1e-5, 1e-2)),
    "s": Magnitudes((0.1, 1e7)),
    "1/s": Magnitudes((0.05, 25)),
    "°": Magnitudes((1, 90)),
    "m": Magnitudes((1e-4, 100), "ft", absurd=1e7),
    "m²": Magnitudes((1e-4, 1e4), "ft²"),
    "m³": Magnitudes((1e-6, 1e3), "ft³"),
    "m/s": Magnitudes((0.01, 100), "ft/s", plausible=(0, 150), absurd=1e3),
    "m²/s": Magnitudes((1e-8, 1e-3), "ft²/h"),
    "kg": Magnitudes((0.01, 1e6), "lb"),
    "kg/s": Magnitudes((1e-3, 1e3), "lb/h"),
    "kg/m³": Magnitudes((0.1, 2e4), "lb/ft³", plausible=(10, 2.5e4), absurd=2.5e4),
    "Pa": Magnitudes((1e3, 2e7), "psi", absurd=_HIGHEST_PRESSURE),
    "Pa·s": Magnitudes((1e-6, 10), "lb/(ft·h)"),
    "J": Magnitudes((1, 1e9), "Btu"),
    "J/K": Magnitudes((1, 1e8)),
    "J/kg": Magnitudes((1e4, 3e6), "Btu/lb"),
    "J/(kg·K)": Magnitudes((100, 1.5e4), "Btu/(lb·°F)", plausible=(100, 2e4), absurd=2e4),
    "W": Magnitudes((0.1, 1e7), "Btu/h"),
    "W/m": Magnitudes((0.1, 1e5), "Btu/(h·ft)"),
    "W/m²": Magnitudes((1, 1e6), "Btu/(h·ft²)"),
    "W/m³": Magnitudes((10, 1e8), "Btu/(h·ft³)"),
    "W/K": Magnitudes((0.01, 1e6), "Btu/(h·°F)"),
    "W/(m·K)": Magnitudes((0.01, 500), "Btu/(h·ft·°F)", plausible=(0.002, 2500), absurd=2500),
    "W/(m²·K)": Magnitudes((1, 1e5), "Btu/(h·ft²·°F)"),
    "W·s^0.5/(m²·K)": Magnitudes((5, 4e4)),
    "K/W": Magnitudes((1e-4, 100), "h·°F/Btu"),
    "m²·K/W": Magnitudes((1e-6, 1), "h·ft²·°F/Btu"),
    "A": Magnitudes((0.1, 1e4)),
    "Ω": Magnitudes((1e-5, 1e3)),
    # Only sheets have inputs in these. What they take in mm is a part's size, never a line's length.
    "%": Magnitudes((1, 100), plausible=(1, inf)),
    "mm": Magnitudes((0.1, 3e3), plausible=(0.05, 2e4)),
    "bar": Magnitudes((0.01, 200), plausible=(LOWEST_PRESSURE / _BAR, _HIGHEST_PRESSURE / _BAR)),
    "kJ/kg": Magnitudes((10, 3e3), plausible=(5, 1e4)),
}
