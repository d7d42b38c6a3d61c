"""Heat transfer coefficients in one cell: properties, a dimensionless group and a correlation."""

from functools import partial
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.declaration import default
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import step
from heatsheet.solver.basics import rayleigh
from heatsheet.solver.convection import crossflow, free, plates
from heatsheet.solver.convection.surfaces import CYLINDER, DOWN, SPHERE, UP, VERTICAL, Surface
from heatsheet.solver.equipment.streams import (
    Far,
    Wall,
    Way,
    each_by_its_own,
    film_state,
    note_forced_flow,
    require_buoyancy,
    topic,
)
from heatsheet.solver.properties.lookup import Fluids, Pressure


@topic.correlation("As NU_PLATE", also="that of NU_PLATE")
def h_plate(
    fluid: Fluids,
    T_s: Wall,
    T_inf: Far,
    velocity: q.Velocity,
    L: Annotated[q.Length, "Length along the flow"],
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Mean heat transfer coefficient of a flat plate in parallel flow. Temperatures are in °C.

    NU_PLATE with properties at the film temperature. A surface that would boil or condense the fluid
    is refused.

    Air at 35 m/s over a 75 cm plate:
    >>> h_plate("air", 60, 20, 35, 0.75)
    79.0
    """
    require(velocity > 0, "velocity is 0, but this needs a flow. For a still fluid, use H_FREE.")
    film, _ = film_state(fluid, T_s, T_inf, pressure)
    note_forced_flow(film, (T_s + T_inf) / 2, velocity, T_s - T_inf, L)
    return plates.nu_plate(step("Re", velocity * L / film.nu), film.Pr, np.full(L.size, 5e5), extrapolate) * film.k / L


@topic.correlation("As NU_CHURCHILL_BERNSTEIN", also="that of NU_CHURCHILL_BERNSTEIN")
def h_crossflow(
    fluid: Fluids,
    T_s: Wall,
    T_inf: Far,
    velocity: q.Velocity,
    D: q.Diameter,
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Mean heat transfer coefficient of a cylinder in cross flow. Temperatures are in °C.

    NU_CHURCHILL_BERNSTEIN with properties at the film temperature. A surface that would boil or
    condense the fluid is refused.

    Air at 10 m/s across a 12.7 mm rod:
    >>> h_crossflow("air", 128.4, 26.2, 10, 0.0127)
    96.7
    """
    film, _ = film_state(fluid, T_s, T_inf, pressure)
    note_forced_flow(film, (T_s + T_inf) / 2, velocity, T_s - T_inf, D)
    return crossflow.nu_churchill_bernstein(step("Re", velocity * D / film.nu), film.Pr, extrapolate) * film.k / D


@topic.correlation("As the NU_FREE_ functions", also="that of the NU_FREE_ function for the surface")
def h_free(
    fluid: Fluids,
    T_s: Wall,
    T_inf: Far,
    surface: Surface,
    L: Annotated[q.Length, "Height, area over perimeter, or diameter"],
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Heat transfer coefficient of free convection, without radiation. Temperatures are in °C.

    Properties are at the film temperature. For a horizontal plate it picks the hot or cold form from
    the direction of buoyancy. A surface that would boil or condense the fluid is refused.

    A 71 cm glass fire screen at 232 °C:
    >>> h_free("air", 232, 23, "vertical", 0.71)
    7.0
    """
    film, reverses = film_state(fluid, T_s, T_inf, pressure)
    require_buoyancy(fluid, film, reverses, T_s, T_inf)
    Ra = step("Ra", rayleigh(film.beta, T_s - T_inf, L, film.nu, film.Pr))
    face = np.where((film.beta * (T_s - T_inf) > 0) == (surface == UP), free.HOT_UP, free.HOT_DOWN)
    ways: list[Way] = [
        (surface == VERTICAL, partial(free.nu_free_vertical, Ra, film.Pr, np.zeros(L.size))),
        ((surface == UP) | (surface == DOWN), partial(free.nu_free_horizontal, Ra, face)),
        (surface == CYLINDER, partial(free.nu_free_cylinder, Ra, film.Pr)),
        (surface == SPHERE, partial(free.nu_free_sphere, Ra, film.Pr)),
    ]
    Nu = each_by_its_own(ways, extrapolate)
    return Nu * film.k / L
