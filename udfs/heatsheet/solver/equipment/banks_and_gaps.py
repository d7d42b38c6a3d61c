"""H_BANK and H_GAP."""

import math
from dataclasses import replace
from functools import partial
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Choice
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import step
from heatsheet.solver.basics import rayleigh
from heatsheet.solver.convection import crossflow
from heatsheet.solver.equipment.streams import Far, Wall, Way, each_by_its_own, require_buoyancy, single_phase, topic
from heatsheet.solver.properties.fluid_states import note_properties, require_known, states
from heatsheet.solver.properties.lookup import Fluids, Pressure

VERTICAL, HORIZONTAL, CYLINDERS, SPHERES = range(4)
_KINDS = {"vertical": (), "horizontal": (), "cylinders": ("cilindros",), "spheres": ("esferas",)}


@topic.correlation("As NU_TUBE_BANK", also="that of NU_TUBE_BANK")
def h_bank(
    fluid: Fluids,
    T_s: Wall,
    T_inf: Far,
    velocity: Annotated[q.Velocity, "Speed of the approaching flow"],
    D: q.Diameter,
    layout: crossflow.Layout,
    S_T: crossflow.Across,
    S_L: crossflow.Along,
    rows: crossflow.RowCount = default(20),
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Mean heat transfer coefficient of a bank of tubes in cross flow. Temperatures are in °C.

    NU_TUBE_BANK with properties at T_inf and the wall's Pr. Real banks scatter by about 15 %.

    Air across seven staggered rows:
    >>> h_bank("air", 70, 15, 6, 0.0164, "staggered", 0.0313, 0.0343, 7)
    138.7
    """
    stream, far, _ = single_phase(fluid, ("T_inf", T_inf), ("T_s", T_s), pressure)
    Pr_wall = states(stream, "T_s", T_s, far.pressure).Pr
    require_known(fluid, Pr_wall)
    far = note_properties(far, T_inf, "T_inf")
    Re = step("Re", step("V_max", crossflow.bank_v_max(velocity, D, layout, S_T, S_L), "m/s") * D / far.nu)
    return crossflow.nu_tube_bank(Re, far.Pr, layout, S_T, S_L, rows, step("Pr_wall", Pr_wall), extrapolate) * far.k / D


@topic.correlation(
    "ISO 15099 if vertical; Hollands (1984) if horizontal; Raithby and Hollands (1975)",
    also=(
        "Ra to 2e7, size/gap from 5 and a gas (vertical); Ra to 1e11 (horizontal); Ra* to 1e7 (cylinders) or "
        "1e4 (spheres)"
    ),
)
def h_gap(
    fluid: Fluids,
    T1: Annotated[q.Temperature, "Temperature of the lower or inner surface, never in kelvin"],
    T2: Annotated[q.Temperature, "Temperature of the other surface, never in kelvin"],
    kind: Annotated[Ints, Choice("The gap: between plates, or concentric", _KINDS)],
    gap: Annotated[Floats, q.size("Width of the gap", 2)],
    size: Annotated[
        Floats,
        replace(
            q.size("Height, or inner diameter; may be blank if horizontal", 100), may_be_blank=True, above_low=False
        ),
    ],
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Coefficient of convection and conduction across a closed gap, on the area of surface 1. Temperatures are in °C.

    Radiation is not included. Measurements scatter by about 10 %.

    Double glazing:
    >>> h_gap("air", 12, 2, "vertical", 0.02, 0.8)
    1.596
    """
    require(
        (kind == HORIZONTAL) | (size > 0), "size is blank or 0, but only a horizontal gap needs none.", CellError.NA
    )
    # The colder surface goes first, so that humid air keeps the water which it holds there.
    stream, cold, warm = single_phase(fluid, ("T1", np.minimum(T1, T2)), ("T2", np.maximum(T1, T2)), pressure)
    film = states(stream, N_("The film temperature"), (T1 + T2) / 2, cold.pressure)
    require_known(fluid, film.Pr)
    require_buoyancy(fluid, film, cold.beta * warm.beta < 0, T1, T2)
    film = note_properties(film, (T1 + T2) / 2, N_("Film temperature"))
    Ra = step("Ra", rayleigh(film.beta, T1 - T2, gap, film.nu, film.Pr))
    rising = film.beta * (T1 - T2) > 0
    ways: list[Way] = [
        (kind == VERTICAL, lambda lifted: step("Nu", _vertical(Ra, film.Pr, size / gap, lifted)) * film.k / gap),
        (kind == HORIZONTAL, lambda lifted: step("Nu", _horizontal(Ra, film.Pr, rising, lifted)) * film.k / gap),
        (kind == CYLINDERS, partial(_concentric, CYLINDERS, Ra, film, gap, size)),
        (kind == SPHERES, partial(_concentric, SPHERES, Ra, film, gap, size)),
    ]
    return each_by_its_own(ways, extrapolate)


def _vertical(Ra: Floats, Pr: Floats, aspect: Floats, lifted: Mask) -> Floats:
    require_range(lifted, "Ra", Ra, 0, 2e7, tolerated=(0, 1e9))
    require_range(lifted, "size/gap", aspect, 5, math.inf, derived=True, tolerated=(1, math.inf))
    require_range(lifted, "Pr", Pr, 0.5, 1.1, tolerated=(0.2, 20))
    tall = np.where(
        Ra > 5e4, 0.0673838 * np.cbrt(Ra), np.where(Ra > 1e4, 0.028154 * Ra**0.4134, 1 + 1.7596678e-10 * Ra**2.2984755)
    )
    return np.maximum(tall, 0.242 * (Ra / aspect) ** 0.272)


def _horizontal(Ra: Floats, Pr: Floats, rising: Mask, lifted: Mask) -> Floats:
    """Hollands's Nu. The fluid stays still unless it is lighter below, and Ra passes 1708."""
    require_range(lifted, "Ra", Ra, 0, 1e11, among=rising)
    k1 = step("k₁", 1.44 / (1 + 0.018 / Pr + 0.00136 / Pr**2))
    x = step("x", np.cbrt(Ra) / (75 * np.exp(1.5 / np.sqrt(Pr))))
    moving = 1 + (1 - 1708 / Ra) * (k1 + 2 * x ** (1 - np.log(x))) + np.maximum(np.cbrt(Ra / 5830) - 1, 0)
    return np.where(rising & (Ra > 1708), moving, 1.0)


def _concentric(code: int, Ra: Floats, film: Any, gap: Floats, inner: Floats, lifted: Mask) -> Floats:
    outer = step("D_o", inner + 2 * gap, "m")
    if code == CYLINDERS:
        shape = np.log(outer / inner) ** 4 / (gap**3 * (inner**-0.6 + outer**-0.6) ** 5)
        factor, most, path = 0.386, 1e7, inner * np.log(outer / inner) / 2
    else:
        shape = gap / ((inner * outer) ** 4 * (inner**-1.4 + outer**-1.4) ** 5)
        factor, most, path = 0.74, 1e4, gap * inner / outer
    modified = step("Ra*", shape * Ra)
    require_range(lifted, "Ra*", modified, 0, most, tolerated=(0, 10 * most))
    Nu = np.maximum(factor * (film.Pr / (0.861 + film.Pr) * modified) ** 0.25, 1)
    return step("k_eff", film.k * Nu, "W/(m·K)") / path
