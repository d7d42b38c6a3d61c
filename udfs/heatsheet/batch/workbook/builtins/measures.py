"""CONVERT. The codes are those of Excel's help; the sizes are SciPy's."""

from typing import Any

from scipy import constants as c

from heatsheet.batch.workbook.builtins.coercion import only
from heatsheet.batch.workbook.builtins.forms import Builtin
from heatsheet.catalog.refusals import CellError

_PREFIXES = {
    **{letter: 1000.0 ** (power + 1) for power, letter in enumerate("kMGTPEZY")},
    **{letter: 1000.0 ** -(power + 1) for power, letter in enumerate("munpfazy")},
    **{"h": 100.0, "da": 10.0, "e": 10.0, "d": 0.1, "c": 0.01},
}
_LENGTHS = {"*m": 1.0, "mi": c.mile, "Nmi": c.nautical_mile, "in": c.inch, "ft": c.foot, "yd": c.yard}


def _powers(power: int) -> dict[str, float]:
    return {f"{code}{power} {code}^{power}": size**power for code, size in _LENGTHS.items()}


# A star marks a code that takes a prefix.
_SIZES: dict[str, dict[str, float]] = {
    "mass": {"*g": 1.0, "sg": 1e3 * c.slug, "lbm": 1e3 * c.lb, "ozm": 1e3 * c.oz, "ton": 1e3 * c.short_ton},
    "length": {**_LENGTHS, "*ang": c.angstrom},
    "time": {"yr": c.Julian_year, "day d": c.day, "hr": c.hour, "mn min": c.minute, "*sec *s": 1.0},
    "pressure": {"*Pa *p": 1.0, "*atm *at": c.atm, "*mmHg": 133.322, "psi": c.psi, "Torr": c.torr},
    "force": {"*N": 1.0, "*dyn *dy": c.dyne, "lbf": c.lbf, "*pond": c.g / 1e3},
    "energy": {
        **{"*J": 1.0, "*e": c.erg, "*c": c.calorie_th, "*cal": c.calorie_IT, "*Wh *wh": c.hour, "BTU btu": c.Btu},
        **{"HPh hh": c.hp * c.hour, "flb": c.foot * c.lbf},
    },
    "power": {"HP h": c.hp, "PS": 75 * c.g, "*W *w": 1.0},
    "area": {**_powers(2), "ha": c.hectare, "*ar": 100.0, "uk_acre": c.acre},
    "volume": {
        **_powers(3),
        **{"*l *L *lt": c.liter, "gal": c.gallon, "uk_gal": c.gallon_imp, "barrel": c.bbl, "oz": c.fluid_ounce},
        **{"qt": c.gallon / 4, "pt us_pt": c.gallon / 8, "cup": c.gallon / 16},
    },
    "speed": {"*m/s *m/sec": 1.0, "*m/h *m/hr": 1 / c.hour, "mph": c.mph, "kn": c.knot},
    "temperature": {"*K *kel": 1.0, "C cel": 1.0, "F fah": 5 / 9, "Rank": 5 / 9, "Reau": 1.25},
}
_ZEROS = {"C": 273.15, "cel": 273.15, "Reau": 273.15, "F": 459.67 * 5 / 9, "fah": 459.67 * 5 / 9}
_CODES = [
    (code, kind, size) for kind, sizes in _SIZES.items() for codes, size in sizes.items() for code in codes.split()
]
_UNITS = {
    prefix + code[1:]: (kind, size * factor ** (int(code[-1]) if code[-1].isdigit() else 1))
    for code, kind, size in _CODES
    if code[0] == "*"
    for prefix, factor in _PREFIXES.items()
    if prefix + code[1:] != "pc"
} | {code.lstrip("*"): (kind, size) for code, kind, size in _CODES}


def _convert(x: float, source: str, target: str) -> Any:
    for code in (source, target):
        only(code in _UNITS, f'on the usual units of engineering, which "{code[:20]}" is not')
    (kind, size), (other_kind, other_size) = _UNITS[source], _UNITS[target]
    if kind != other_kind:
        return CellError.NA
    return (x * size + (_ZEROS.get(source, 0.0) - _ZEROS.get(target, 0.0))) / other_size


FORMS = {"CONVERT": Builtin("strict text text", _convert)}
