"""A material's name in place of k, rho, cp, alpha or an emissivity, wherever a function knows a temperature."""

from collections.abc import Mapping
from dataclasses import fields, replace
from functools import partial
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Array, Floats
from heatsheet.catalog.declaration import REGISTRY, Argument, Function
from heatsheet.catalog.kinds import NumberOrText, Quantity, split_texts
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.text import spells_infinity
from heatsheet.catalog.working import caution, named, step
from heatsheet.solver.properties.curves import Curve
from heatsheet.solver.properties.limits import enforce, limits
from heatsheet.solver.properties.solids import read_property

# For the functions on the left, each property is taken at the mean of the temperatures on the right.
_AT_THE_MEAN = {
    "T_BODY H_FROM_T H_FIT T_SEMIINF_CONV T_LUMPED H_LUMPED HEAT_MAX": "T_i T_inf",
    "TIME_TO_T TIME_LUMPED TANK_TIME": "T_i T_target",
    "T_SEMIINF FLUX_SEMIINF TIME_SEMIINF DEPTH_SEMIINF": "T_i T_s",
    "T_SEMIINF_FLUX": "T_i",
    "T_SEMIINF_PERIODIC": "T_mean",
    "Q_FIN T_FIN": "T_base T_inf",
    "T_GEN H_RADIATION Q_RADIATION": "T_s",
    "H_FILM_BOILING": "T_wall",
    "PIPE_HEAT_LOSS PIPE_SURFACE_T PIPE_OUTLET_T BC_AIR": "T_air",
    "INSULATION_THICKNESS": "T_surface",
    "BC_SOIL": "T_ground",
}
_NAMED = ("k", "rho", "cp", "alpha", "emissivity")
_IN_ALPHA = ("k", "rho", "cp")
_VARIES = N_(
    "{symbol} varies much between these temperatures, but is taken as constant. The LAYERS_ functions follow it."
)
_STEADY_ENOUGH = 1.25
"""A property that varies by more than this factor between the temperatures gets a caution."""


def _read(symbol: str, argument: str, text: str) -> tuple[Curve | None, ...] | None:
    if not text.lstrip()[:1].isalpha() or spells_infinity(text):
        return None
    return tuple(read_property(each, argument, text) for each in (_IN_ALPHA if symbol == "alpha" else (symbol,)))


def _widened(function: Function, temperatures: Mapping[str, str], exact: bool = False) -> Function:
    """`temperatures` names, for each property's argument, the one or two at which it is taken."""
    names = [each.name for each in function.arguments]
    arguments = list(function.arguments)
    chosen = [at for at, each in enumerate(arguments) if each.name in temperatures and type(each.kind) is Quantity]
    for at in chosen:
        own = {each.name: getattr(arguments[at].kind, each.name) for each in fields(Quantity)}
        arguments[at] = replace(
            arguments[at],
            kind=NumberOrText(**own, parse=partial(_read, names[at].rstrip("12")), or_else=N_("a material's name")),
        )

    def body(*given: Any) -> Any:
        values = list(given)
        for at in chosen:
            ends = [np.asarray(given[names.index(each)]) for each in temperatures[names[at]].split()]
            values[at] = _looked_up(arguments[at], given[at], ends[0], ends[-1], exact)
            if exact:
                from_curve = np.array([type(each) is tuple for each in given[at]])
                require(
                    ~from_curve | (given[names.index("beta")] == 0), "beta is given, but k already follows a material."
                )
        return function.body(*values)

    return replace(function, with_materials=replace(function, arguments=tuple(arguments), body=body))


def _looked_up(argument: Argument, given: Array, first: Floats, last: Floats, exact: bool) -> Floats:
    values, materials = split_texts(given)
    if not materials:
        return named(values)
    middle = (first + last) / 2
    held_between = np.sort([first, last], axis=0) if exact else (middle, middle)
    symbols = _IN_ALPHA if argument.name == "alpha" else (argument.name,)
    for curves, rows in materials:
        own = np.isin(np.arange(values.size), rows)
        for symbol, curve in zip(symbols, curves, strict=True):
            enforce(limits(symbol, curve), *np.where(own, held_between, np.nan))
            seen = curve.at(np.linspace(first, last, 9))
            varies = seen.max(axis=0) > _STEADY_ENOUGH * seen.min(axis=0)
            caution(own & varies & (not exact), _VARIES, symbol=symbol)
        means = [curve.mean(first, last) if exact else curve.at(middle) for curve in curves]
        values[rows] = (means[0] / (means[1] * means[2]) if symbols == _IN_ALPHA else means[0])[rows]
    return step(argument.name, values, argument.unit, lambda: tr("Of the material at {T} °C", T=float(middle[0])))


for _names, _ends in _AT_THE_MEAN.items():
    for _name in _names.split():
        # A stream's cp is no solid's.
        _own = ("emissivity",) if _name.startswith("PIPE_") else _NAMED
        REGISTRY[_name] = _widened(REGISTRY[_name], dict.fromkeys(_own, _ends))
for _name in ("Q_WALL", "Q_PIPE", "Q_SHELL"):
    REGISTRY[_name] = _widened(REGISTRY[_name], {"k": "T1 T2"}, exact=True)
REGISTRY["Q_TWO_SURFACES"] = _widened(REGISTRY["Q_TWO_SURFACES"], {"emissivity1": "T1", "emissivity2": "T2"})
