"""Heat transfer coefficients in one cell: properties, a dimensionless group and a correlation."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.declaration import default
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import only_on, step
from heatsheet.solver.basics import rayleigh
from heatsheet.solver.convection import crossflow, free, plates
from heatsheet.solver.convection.surfaces import CYLINDER, DOWN, SPHERE, UP, VERTICAL, Surface
from heatsheet.solver.equipment.streams import Far, Wall, film_state, note_forced_flow, topic
from heatsheet.solver.properties.fluid_states import (
    States,
    require_known,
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
    require_known(fluid, film.beta, N_("expansion coefficient"))
    require(
        ~reverses,
        "{fluid} is densest somewhere between {T_s} and {T_inf} °C, so its buoyancy reverses and no correlation holds.",
        fluid=fluid,
        T_s=T_s,
        T_inf=T_inf,
    )
    return free_convection(film, T_s - T_inf, surface, L, extrapolate)


def free_convection(film: States, excess: Floats, surface: Ints, L: Floats, extrapolate: Mask) -> Floats:
    Ra, Pr = step("Ra", rayleigh(film.beta, excess, L, film.nu, film.Pr)), film.Pr
    face = np.where((film.beta * excess > 0) == (surface == UP), free.HOT_UP, free.HOT_DOWN)
    correlations: dict[tuple[int, ...], tuple[Any, ...]] = {
        (VERTICAL,): (free.nu_free_vertical, Pr, np.zeros(L.size)),
        (UP, DOWN): (free.nu_free_horizontal, face),
        (CYLINDER,): (free.nu_free_cylinder, Pr),
        (SPHERE,): (free.nu_free_sphere, Pr),
    }
    Nu = np.empty(L.size)
    for codes, (correlation, *given) in correlations.items():
        # Each correlation sees every row, with its range lifted on the rows that are not its own.
        if (own := (surface == codes[0]) | (surface == codes[-1])).any():
            with only_on(own):
                Nu = np.where(own, correlation(Ra, *given, extrapolate | ~own), Nu)
    return Nu * film.k / L
