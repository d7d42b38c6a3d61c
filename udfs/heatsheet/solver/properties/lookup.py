"""FLUID_PROP and SOLID_PROP."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, groups, object_groups
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Doubt, Quantity, Text
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import step
from heatsheet.solver.properties.fluid_names import read_fluid
from heatsheet.solver.properties.fluid_states import UNITS, note_substance, require_known, states
from heatsheet.solver.properties.solids import read_material

topic = Topic("Properties")

_PROPERTIES = {
    "k": ("conductivity", "thermal conductivity", "condutividade", "condutividade térmica"),
    "rho": ("ρ", "density", "densidade", "massa específica"),
    "cp": ("specific heat", "calor específico"),
    "alpha": ("α", "diffusivity", "difusividade", "difusividade térmica"),
    "mu": ("μ", "viscosity", "dynamic viscosity", "viscosidade", "viscosidade dinâmica"),
    "nu": ("ν", "kinematic viscosity", "viscosidade cinemática"),
    "Pr": ("Prandtl",),
    "beta": ("β", "expansion", "expansão"),
}
_NAMES = list(_PROPERTIES)
_WORDS = np.array(
    [
        *(N_("conductivity"), N_("density"), N_("specific heat"), N_("conductivity"), N_("viscosity"), N_("viscosity")),
        *(N_("conductivity or viscosity"), N_("expansion coefficient")),
    ],
    dtype=object,
)
PRESSURE = Quantity(
    "Absolute pressure; 1 atm if left out",
    "Pa",
    low=0,
    above_low=True,
    doubt=Doubt(0, 600, N_("{name} is {value} Pa, which is so low that it looks typed in bar or kPa.")),
)

Fluids = Annotated[Array, Text("The fluid", 'a name from HEAT_HELP("fluids")', read_fluid)]
Materials = Annotated[Array, Text("The material", 'a name from HEAT_HELP("materials")', read_material)]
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
        values[rows] = getattr(state, _NAMES[code])[rows]
    require_known(fluid, values, _WORDS[property])
    step(_NAMES[property[0]], values, UNITS[_NAMES[property[0]]])
    return values


@topic.function
def solid_prop(
    material: Materials,
    property: Annotated[Ints, Choice("Which property", {name: _PROPERTIES[name] for name in _NAMES[:4]})],
    T: Annotated[
        q.Temperature, "Temperature, never in kelvin; if left out, 300 K or the only one tabulated"
    ] = default(),
) -> Property:
    """A property of a solid in SI units, from a table with a source for each material. T is in °C.

    k and cp are joined linearly between the tabulated temperatures, and refused outside them. The
    density is a constant.

    The conductivity of copper at 300 K:
    >>> solid_prop("copper", "k")
    401.0
    """
    values, reasons = np.empty(T.size), np.empty(T.size, dtype=object)
    for solid, rows in object_groups(material):
        for code, part in groups(property[rows]):
            at = rows[part]
            values[at], reasons[at] = solid.look_up(_NAMES[code], T[at])
    known = ~np.isnan(values)
    require(known | ~np.isnan(T), "T is left out, but {reason}.", reason=reasons)
    require(known, "T is {T}, but {reason}.", T=T, reason=reasons)
    return values
