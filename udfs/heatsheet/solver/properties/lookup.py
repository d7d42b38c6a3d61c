"""FLUID_PROP, SOLID_PROP and HEAT_CURVE."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, any_nonzero, groups, object_groups
from heatsheet.catalog.columns import Column
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Plausible, Quantity, Rows, Text
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.magnitudes import LOWEST_PRESSURE
from heatsheet.catalog.refusals import require
from heatsheet.catalog.schemas import Pair
from heatsheet.catalog.text import split_measure
from heatsheet.catalog.units import conversion
from heatsheet.catalog.working import asking, caution, step
from heatsheet.solver.properties import curves, solids
from heatsheet.solver.properties.fluid_names import read_fluid
from heatsheet.solver.properties.fluid_states import UNITS, note_substance, require_known, states
from heatsheet.solver.properties.limits import SLACK, limits, passed
from heatsheet.solver.properties.own_fluid import FLUID_TABLE, write_fluid
from heatsheet.solver.properties.saturation import surface_tension
from heatsheet.solver.properties.solids import Solid, read_material

topic = Topic("Properties", "Bell et al. (2014) for fluids; HEAT_HELP names the source of each solid")

_PROPERTIES = {
    "k": ("conductivity", "thermal conductivity", "condutividade", "condutividade térmica"),
    "rho": ("ρ", "density", "densidade", "massa específica"),
    "cp": ("specific heat", "calor específico"),
    "alpha": ("α", "diffusivity", "difusividade", "difusividade térmica"),
    "mu": ("μ", "viscosity", "dynamic viscosity", "viscosidade", "viscosidade dinâmica"),
    "nu": ("ν", "kinematic viscosity", "viscosidade cinemática"),
    "Pr": ("Prandtl",),
    "beta": ("β", "expansion", "expansão"),
    "sigma": ("σ", "surface tension", "tensão superficial"),
}
_NAMES = list(_PROPERTIES)
_SOLID_PROPERTIES = {name: _PROPERTIES[name] for name in _NAMES[:4]} | {"emissivity": ("ε", "emissividade")}
_SOLID_NAMES = list(_SOLID_PROPERTIES)
_T_IF_LEFT_OUT = 26.85
"""300 K, at which handbooks list solids."""
_WORDS = np.array(
    [
        *(N_("conductivity"), N_("density"), N_("specific heat"), N_("conductivity"), N_("viscosity"), N_("viscosity")),
        *(N_("conductivity or viscosity"), N_("expansion coefficient"), N_("surface tension")),
    ],
    dtype=object,
)
PRESSURE = Quantity(
    "Absolute pressure; 1 atm if left out",
    "Pa",
    low=0,
    above_low=True,
    plausible=Plausible(
        N_("{name} is {value} Pa, which is so low that it looks typed in bar or kPa."), low=LOWEST_PRESSURE
    ),
)

Fluids = Annotated[Array, Text("The fluid", 'a name from HEAT_HELP("fluids")', read_fluid)]
Materials = Annotated[
    Array, Text("The material", 'a name from HEAT_HELP("materials")', read_material, takes_numbers=True)
]
Pressure = Annotated[Floats, PRESSURE]
Celsius = Annotated[q.Temperature, "Temperature, never in kelvin"]
Property = Annotated[q.Number, "The property, in SI units"]


@topic.function
def fluid_prop(
    fluid: Fluids,
    property: Annotated[Ints, Choice("Which property", _PROPERTIES)],
    T: Celsius,
    pressure: Pressure = default(),
) -> Property:
    """A property of a fluid in SI units, from CoolProp. T is in °C.

    "water" is always liquid and "steam" always vapour: saturated where 1 atm would give the other
    phase, and refused where a stated pressure does. Other names are "saturated steam", "ammonia liquid",
    "MEG 30%", "air 60% RH" and "N2 79% + O2 21%".

    The Prandtl number of water at 40 °C:
    >>> fluid_prop("water", "Pr", 40)
    4.34
    """
    state, values = states(fluid, "T", T, pressure), np.empty(T.size)
    note_substance(fluid, state, pressure)
    for code, rows in groups(property):
        if _NAMES[code] == "sigma":
            values[rows] = surface_tension(fluid[rows], T[rows])
        else:
            values[rows] = getattr(state, _NAMES[code])[rows]
    require_known(fluid, values, _WORDS[property])
    step(_NAMES[property[0]], values, UNITS[_NAMES[property[0]]])
    return values


@topic.function
def solid_prop(
    material: Materials,
    property: Annotated[Ints, Choice("Which property", _SOLID_PROPERTIES)],
    T: Annotated[
        q.Temperature, "Temperature, never in kelvin; if left out, 300 K or the only one tabulated"
    ] = default(),
) -> Property:
    """A property of a solid in SI units, from a table with a source for each material. T is in °C.

    k and cp are joined linearly between the tabulated temperatures, and refused outside the material's range. A value
    listed near room temperature holds from 0 to 40 °C. The density is a constant.

    The conductivity of copper at 300 K:
    >>> solid_prop("copper", "k")
    401.0
    """
    values = np.empty(T.size)
    reasons = np.full(T.size, "", dtype=object)
    cautions = reasons.copy()
    for solid, rows in object_groups(material):
        for code, part in groups(property[rows]):
            at = rows[part]
            values[at], reasons[at], cautions[at] = _look_up(solid, _SOLID_NAMES[code], T[at])
    known = ~np.isnan(values)
    require(known | ~np.isnan(T), "T is left out, but {reason}.", reason=reasons)
    require(known, "T is {T}, but {reason}.", T=T, reason=reasons)
    if asking():
        caution(cautions != "", "{reason}", reason=cautions)
    step(N_("Material"), material[0].name, "", material[0].source)
    name = _SOLID_NAMES[property[0]]
    return step(name, values, solids.UNITS[name])


def _look_up(solid: Solid, name: str, T: Floats) -> tuple[Floats, str, Array | str]:
    """Values at T, which is NaN if left out; the reason for any that is NaN; and each one's caution."""
    symbols = ("k", "cp", "rho") if name == "alpha" else (name,)
    lacking = [each for each in symbols if each not in solid.curves]
    if lacking:
        reason = tr("the source has no {name} for {material} at any temperature", name=lacking[0], material=solid.name)
        return np.full(T.size, np.nan), reason, ""
    used = [solid.curves[each] for each in symbols]
    first, last = max(each.T[0] for each in used), min(each.T[-1] for each in used)
    T = np.where(np.isnan(T), first if first == last or name == "rho" else _T_IF_LEFT_OUT, T)
    found = [np.interp(T, each.T, each.values) for each in used]
    values = found[0] / (found[1] * found[2]) if name == "alpha" else found[0]
    low, high = max(each.allowed[0] for each in used), min(each.allowed[1] for each in used)
    outside = (low - SLACK > T) | (high + SLACK < T)
    reason = ""
    if any_nonzero(outside):
        values[outside] = np.nan
        facts = {"name": name, "material": solid.name, "low": round(low, 2), "high": round(high, 2)}
        reason = tr("{name} of {material} is tabulated from {low} to {high} °C", **facts)
    return values, reason, _cautions(solid, symbols, T) if asking() else ""


def _cautions(solid: Solid, symbols: tuple[str, ...], T: Floats) -> Array | str:
    """Each row's, as one text."""
    every_limit = (limit for symbol in symbols for limit in limits(symbol, solid.curves[symbol]))
    met = {each.sentence(): each for each in passed(every_limit, T.min(), T.max()) if not each.refuses}
    if not met:
        return ""
    texts = np.full(T.size, "", dtype=object)
    for sentence, limit in met.items():
        rows = limit.arises(T, T)
        texts[rows & (texts != "")] += " "
        texts[rows] += sentence
    return texts


_ANY_VALUE = q.non_negative("")
_VALUE_WORDS = f"valor, k, {columns.K.spellings}, cp, c, specific, específico, h, coefficient, coeficiente"
_CURVE_TABLE = Pair([columns.T_OF_PAIR, Column("value", _ANY_VALUE, _VALUE_WORDS)], curves.MOST_ROWS)


def _write_curve(name: str, rows: Rows) -> str:
    records = _CURVE_TABLE.records(name, rows)
    # The first unit that is stated, in the heading or in an entry, tells which property this is.
    measures = (split_measure(each.cells["value"]) for each in records if isinstance(each.cells.get("value"), str))
    given = records[0].unit("value") or next((each[1] for each in measures if each), None)
    unit = next((each for each in curves.UNITS if conversion(given, each)), curves.UNITS[0]) if given else ""
    T = [each.read("T") for each in records]
    values = [each.require("value", q.non_negative("", unit)) for each in records]
    order = -1 if T[0] > T[-1] else 1
    text = curves.write_curve(T[::order], values[::order], unit)
    curves.parse_curve(name, text, _ANY_VALUE)
    return text


@topic.function
def heat_curve(
    table: Annotated[
        str, _CURVE_TABLE.argument("A property against temperature", "rows of T (°C) and a value", _write_curve)
    ],
) -> Annotated[str, Text("Curve text")]:
    """A curve of k, cp or h against temperature, as a text that layers, pipes and BC_CONVECTION take.

    It is linear between rows, a repeated temperature is a step, and its ends hold.

    The conductivity of a steel:
    >>> heat_curve([[20, 53.3], [800, 27.3]])
    'curve(20: 53.3; 800: 27.3)'
    """
    return table


@topic.function
def heat_fluid(
    table: Annotated[
        str,
        FLUID_TABLE.argument("The fluid's properties", "a header and rows of T (°C), rho, cp, k and mu", write_fluid),
    ],
) -> Annotated[str, Text("Fluid text")]:
    """Your own liquid or gas, as a text that stands wherever a fluid's name does.

    It is linear between rows, and the viscosity is so in its logarithm. One row holds at every temperature; past
    several, it is refused.

    An oil, from its data sheet:
    >>> heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 870, 1900, 0.135, 0.08], [100, 820, 2200, 0.129, 0.005]])
    'fluid(20: 870, 1900, 0.135, 0.08; 100: 820, 2200, 0.129, 0.005)'
    """
    return table
