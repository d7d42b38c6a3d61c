"""Stirred tanks."""

import math
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Choice, Plausible, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import step
from heatsheet.solver.convection.common import Bands
from heatsheet.solver.equipment.streams import Bulk, Wall, topic, viscosity_ratio
from heatsheet.solver.properties.lookup import Fluids

# Nu = C·Reᵐ·Pr^⅓ at the wall, as the polykin package transcribes the handbook. The turbines' least Re is from memory.
_WALL = {
    "disc": Bands((100, math.inf), (0.74,), (2 / 3,)),
    "paddle": Bands((100, math.inf), (0.66,), (2 / 3,)),
    "pitched": Bands((100, math.inf), (0.45,), (2 / 3,)),
    "propeller": Bands((100, math.inf), (0.50,), (2 / 3,)),
    "anchor": Bands((12, 100, math.inf), (0.69, 0.32), (1 / 2, 2 / 3)),
    "ribbon": Bands((0, 13, 210, math.inf), (0.94, 0.61, 0.25), (1 / 3, 1 / 2, 2 / 3)),
}
_LEAST_RE = np.array([each.edges[0] for each in _WALL.values()], dtype=float)
_ALIASES = (("rushton", "disco"), ("pás retas",), ("pás inclinadas",), ("hélice",), ("âncora",), ("fita",))
DISC, PADDLE, PITCHED, PROPELLER, ANCHOR, RIBBON = range(6)


@topic.correlation(
    "Penney and Atiemo-Obeng (2004)",
    also="Re from 100 (12 for an anchor); D_impeller/D_tank from 0.2 to 0.7, or from 0.8 for an anchor or a ribbon",
)
def h_agitated(
    fluid: Fluids,
    T_bulk: Bulk,
    speed: Annotated[
        Floats,
        Quantity(
            "Turns of the impeller in a second",
            "1/s",
            0,
            above_low=True,
            plausible=Plausible(N_("{name} is {value} turns a second, which looks typed in rpm."), high=25),
        ),
    ],
    D_impeller: Annotated[q.Diameter, "Diameter of the impeller"],
    D_tank: Annotated[Floats, q.size("Inner diameter of the tank", 30)],
    impeller: Annotated[Ints, Choice("The impeller", dict(zip(_WALL, _ALIASES, strict=True)))],
    T_wall: Wall = default(),
    D_tube: Annotated[Floats, q.size("Outer diameter of a coil's tube; leave out for the wall", 0.5)] = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Heat transfer coefficient at the wall of a stirred tank, or on a coil in it. Temperatures are in °C.

    The tank is filled as deep as it is wide, and a turbine has baffles. Real tanks scatter by about 30 %.

    Water under a disc turbine:
    >>> h_agitated("water", 40, "100 rpm", 0.6, 1.8, "disc")
    3.96e3
    """
    require(D_impeller < D_tank, "D_impeller is {D}, but it must be below D_tank, {tank}.", D=D_impeller, tank=D_tank)
    coil, close = ~np.isnan(D_tube), impeller >= ANCHOR
    require(
        ~coil | (impeller == DISC) | (impeller == PROPELLER),
        'The source has a coil only with a "disc" or a "propeller".',
    )
    bulk, ratio = viscosity_ratio(fluid, T_bulk, T_wall, np.full(speed.size, np.nan))
    Re = step("Re", speed * D_impeller**2 / bulk.nu)
    require_range(extrapolate, "Re", Re, _LEAST_RE[impeller], math.inf)
    narrowest, widest = np.where(close, 0.8, 0.2), np.where(close, 1.0, 0.7)
    require_range(extrapolate, "D_impeller/D_tank", D_impeller / D_tank, narrowest, widest, derived=True)
    require_range(
        extrapolate, "D_tube/D_tank", D_tube / D_tank, 0.01, 0.06, derived=True, among=coil, tolerated=(0.005, 0.1)
    )
    at_wall = np.choose(impeller, [each.power_law(Re) for each in _WALL.values()]) * np.cbrt(bulk.Pr)
    on_coil = np.where(impeller == DISC, 0.03 * Re ** (2 / 3) * np.cbrt(bulk.Pr), 0.016 * Re**0.67 * bulk.Pr**0.37)
    on_coil = on_coil * (3 * D_impeller / D_tank) ** 0.1 * np.sqrt(D_tube / D_tank / 0.04)
    return step("Nu", np.where(coil, on_coil, at_wall) * ratio**0.14) * bulk.k / np.where(coil, D_tube, D_tank)
