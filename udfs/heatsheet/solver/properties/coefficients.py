"""Heat transfer coefficients in one cell: properties, a dimensionless group and a correlation."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice
from heatsheet.catalog.refusals import require
from heatsheet.solver.basics import rayleigh
from heatsheet.solver.convection import crossflow, free, plates, tubes
from heatsheet.solver.properties.fluid_states import States, saturation, states
from heatsheet.solver.properties.lookup import Fluids, Pressure, require_transport

topic = Topic("Coefficients in one cell")

Wall = Annotated[q.Temperature, "Temperature of the surface, never in kelvin"]
Far = Annotated[q.Temperature, "Temperature of the fluid far from the surface, never in kelvin"]
VERTICAL, UP, DOWN, CYLINDER, SPHERE = range(5)
Surface = Annotated[
    Ints,
    Choice(
        "The surface: a vertical plate, a horizontal one facing up or down, a horizontal cylinder or a sphere",
        {
            "vertical": (),
            "up": ("cima", "para cima"),
            "down": ("baixo", "para baixo"),
            "cylinder": ("cilindro",),
            "sphere": ("esfera",),
        },
    ),
]
_LAMINAR_END, _TURBULENT_START = 2300.0, 3000.0


@topic.correlation("As NU_TUBE_LAMINAR and NU_GNIELINSKI", also="above Re 2300, that of NU_GNIELINSKI")
def h_tube(
    fluid: Fluids, T_bulk: Annotated[q.Temperature, "Mean temperature of the fluid, never in kelvin"],
    velocity: q.Velocity, D: Annotated[q.Length, "Inner diameter"], T_wall: Wall = default(),
    pressure: Pressure = default(), extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:  # fmt: skip
    """Heat transfer coefficient of developed flow in a smooth tube. Temperatures are in °C.

    Nu is 3.657 up to Re = 2300, Gnielinski's from 3000, and linear between. For a liquid, T_wall adds
    the factor (Pr/Pr_wall)^0.11 to Gnielinski's. A wall that would boil or condense the fluid is refused.

    Water at 40 °C and 1 m/s in a 2 cm tube at 90 °C:
    >>> h_tube("water", 40, 1, 0.02, 90)
    6.01e3
    """
    wall = np.where(np.isnan(T_wall), T_bulk, T_wall)
    bulk, Pr_wall = _single_phase(fluid, ("T_bulk", T_bulk), ("T_wall", wall), pressure)
    Re = velocity * D / bulk.nu
    laminar = Re <= _LAMINAR_END
    turbulent = tubes.nu_gnielinski(np.maximum(Re, _TURBULENT_START), bulk.Pr, Pr_wall, extrapolate | laminar)
    share = np.clip((Re - _LAMINAR_END) / (_TURBULENT_START - _LAMINAR_END), 0, 1)
    return (tubes.LAMINAR_ISOTHERMAL * (1 - share) + turbulent * share) * bulk.k / D


@topic.correlation("As NU_PLATE", also="that of NU_PLATE")
def h_plate(
    fluid: Fluids, T_s: Wall, T_inf: Far, velocity: q.Velocity, L: Annotated[q.Length, "Length along the flow"],
    pressure: Pressure = default(), extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:  # fmt: skip
    """Mean heat transfer coefficient of a flat plate in parallel flow. Temperatures are in °C.

    NU_PLATE with properties at the film temperature. A surface that would boil or condense the fluid
    is refused.

    Air at 35 m/s over a 75 cm plate:
    >>> h_plate("air", 60, 20, 35, 0.75)
    79.0
    """
    film = _film(fluid, T_s, T_inf, pressure)
    return plates.nu_plate(velocity * L / film.nu, film.Pr, np.full(L.size, 5e5), extrapolate) * film.k / L


@topic.correlation("As NU_CHURCHILL_BERNSTEIN", also="that of NU_CHURCHILL_BERNSTEIN")
def h_crossflow(
    fluid: Fluids, T_s: Wall, T_inf: Far, velocity: q.Velocity, D: q.Diameter,
    pressure: Pressure = default(), extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:  # fmt: skip
    """Mean heat transfer coefficient of a cylinder in cross flow. Temperatures are in °C.

    NU_CHURCHILL_BERNSTEIN with properties at the film temperature. A surface that would boil or
    condense the fluid is refused.

    Air at 10 m/s across a 12.7 mm rod:
    >>> h_crossflow("air", 128.4, 26.2, 10, 0.0127)
    96.7
    """
    film = _film(fluid, T_s, T_inf, pressure)
    return crossflow.nu_churchill_bernstein(velocity * D / film.nu, film.Pr, extrapolate) * film.k / D


@topic.correlation("As the NU_FREE_ functions", also="that of the NU_FREE_ function for the surface")
def h_free(
    fluid: Fluids, T_s: Wall, T_inf: Far, surface: Surface,
    L: Annotated[q.Length, "Height, area over perimeter, or diameter"],
    pressure: Pressure = default(), extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:  # fmt: skip
    """Heat transfer coefficient of free convection, without radiation. Temperatures are in °C.

    Properties are at the film temperature. For a horizontal plate it picks the hot or cold form from
    the direction of buoyancy. A surface that would boil or condense the fluid is refused.

    A 71 cm glass fire screen at 232 °C:
    >>> h_free("air", 232, 23, "vertical", 0.71)
    7.0
    """
    film = _film(fluid, T_s, T_inf, pressure)
    Ra, Pr = rayleigh(film.beta, T_s - T_inf, L, film.nu, film.Pr), film.Pr
    face = np.where((film.beta * (T_s - T_inf) > 0) == (surface == UP), free.HOT_UP, free.HOT_DOWN)
    # Each correlation sees every row, with its range lifted on the rows that are not its own.
    horizontal = free.nu_free_horizontal(Ra, face, extrapolate | ((surface != UP) & (surface != DOWN)))
    vertical = free.nu_free_vertical(Ra, Pr, np.zeros(L.size), extrapolate | (surface != VERTICAL))
    cylinder = free.nu_free_cylinder(Ra, Pr, extrapolate | (surface != CYLINDER))
    sphere = free.nu_free_sphere(Ra, Pr, extrapolate | (surface != SPHERE))
    return np.choose(surface, [vertical, horizontal, horizontal, cylinder, sphere]) * film.k / L


def _film(fluid: Array, T_s: Floats, T_inf: Floats, pressure: Floats) -> States:
    far, _ = _single_phase(fluid, ("T_inf", T_inf), ("T_s", T_s), pressure)
    film = states(fluid, "The film temperature", (T_s + T_inf) / 2, far.pressure)
    require_transport(fluid, film.Pr)
    return film


def _single_phase(
    fluid: Array, stream: tuple[str, Floats], wall: tuple[str, Floats], pressure: Floats
) -> tuple[States, Floats]:
    """The stream's state, and Pr at the wall for a liquid, where the wall leaves its phase alone."""
    bulk = states(fluid, *stream, pressure)
    require_transport(fluid, bulk.Pr)
    name, T_wall = wall
    liquid = bulk.liquid > 0.5
    lowest, bubble, dew = saturation(fluid, bulk.pressure)
    for refused, effect, limit in (
        (liquid & (T_wall > bubble + 1e-6), "boil", bubble),
        (~liquid & (T_wall < dew - 1e-6), "condense", dew),
        (T_wall < lowest, "freeze or leave the range of", lowest),
    ):
        sentence = f"{name} is {{T}}, which would {effect} {{fluid}}: the limit is {{limit}} °C at {{pressure}} Pa."
        require(~refused, sentence, T=T_wall, fluid=fluid, limit=limit.round(2), pressure=bulk.pressure.round())
    changed = liquid & (T_wall != stream[1])
    if not changed.any():
        return bulk, np.full(T_wall.size, np.nan)
    at_wall = states(fluid, name, np.where(changed, T_wall, stream[1]), bulk.pressure)
    return bulk, np.where(changed, at_wall.Pr, np.nan)
