"""Heat transfer coefficients in one cell: properties, a dimensionless group and a correlation."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, rounded
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, only_on, step
from heatsheet.solver.basics import grashof, rayleigh
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.convection import crossflow, free, plates, tubes
from heatsheet.solver.convection.surfaces import CYLINDER, DOWN, SPHERE, UP, VERTICAL, Surface
from heatsheet.solver.properties.fluid_states import (
    States,
    as_streams,
    note_properties,
    note_substance,
    phase_limits,
    require_known,
    states,
)
from heatsheet.solver.properties.lookup import Fluids, Pressure

topic = Topic("Coefficients in one cell")

Wall = Annotated[q.Temperature, "Temperature of the surface, never in kelvin"]
Far = Annotated[q.Temperature, "Temperature of the fluid far from the surface, never in kelvin"]
_LAMINAR_END, _TURBULENT_START = 2300.0, 3000.0


@topic.correlation("As NU_TUBE_LAMINAR, NU_HAUSEN and NU_GNIELINSKI", also="above Re 2300, that of NU_GNIELINSKI")
def h_tube(
    fluid: Fluids,
    T_bulk: Annotated[q.Temperature, "Mean temperature of the fluid, never in kelvin"],
    velocity: q.Velocity,
    D: Annotated[Floats, q.size("Inner diameter", 3)],
    T_wall: Wall = default(),
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
    length: Annotated[q.Extent, "Length of the tube; leave out for developed flow"] = default(),
) -> q.FiniteFilm:
    """Heat transfer coefficient in a smooth tube: of developed flow, or the mean over a length. Temperatures are in °C.

    Nu is 3.657 up to Re = 2300, Gnielinski's from 3000, and linear between. With a length, it is Hausen's
    when laminar, and Gnielinski's times 1 + (D/L)^⅔. For a liquid, T_wall adds the factor (Pr/Pr_wall)^0.11
    to Gnielinski's. A wall that would boil or condense the fluid is refused.

    Water at 40 °C and 1 m/s in a 2 cm tube at 90 °C:
    >>> h_tube("water", 40, 1, 0.02, 90)
    6.01e3
    """
    wall, developed = np.where(np.isnan(T_wall), T_bulk, T_wall), np.isnan(length)
    _, bulk, at_wall = _single_phase(fluid, ("T_bulk", T_bulk), ("T_wall", wall), pressure)
    note_properties(bulk, T_bulk, "T_bulk")
    corrected = (bulk.liquid > 0.5) & (wall != T_bulk)
    require_known(fluid, at_wall.Pr)
    Re = step("Re", velocity * D / bulk.nu)
    share = np.clip((Re - _LAMINAR_END) / (_TURBULENT_START - _LAMINAR_END), 0, 1)
    step(N_("Regime"), N_("laminar") if share[0] == 0 else N_("turbulent") if share[0] == 1 else N_("transitional"))
    with only_on(corrected & (share > 0)):
        Pr_wall = step("Pr_wall", np.where(corrected, at_wall.Pr, np.nan))
    with only_on(share > 0):
        turbulent = tubes.nu_gnielinski(np.maximum(Re, _TURBULENT_START), bulk.Pr, Pr_wall, extrapolate | (share == 0))
    laminar = np.full(Re.size, tubes.LAMINAR_ISOTHERMAL)
    if not developed.all():
        with only_on(~developed & (share < 1)):
            entering = tubes.nu_hausen(np.minimum(Re, _LAMINAR_END), bulk.Pr, D / length, extrapolate)
        laminar = np.where(developed, laminar, entering)
        turbulent = np.where(developed, turbulent, turbulent * (1 + np.cbrt(D / length) ** 2))
    if asking():
        caution(
            (share == 0) & developed,
            "The flow is laminar, and taken as developed, which it is only after {entry} m. Give the length.",
            entry=rounded(0.05 * Re * bulk.Pr * D),
        )
        _note_forced_flow(bulk, T_bulk, velocity, wall - T_bulk, D)
    return step("Nu", laminar * (1 - share) + turbulent * share) * bulk.k / D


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
    film, _ = _film(fluid, T_s, T_inf, pressure)
    _note_forced_flow(film, (T_s + T_inf) / 2, velocity, T_s - T_inf, L)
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
    film, _ = _film(fluid, T_s, T_inf, pressure)
    _note_forced_flow(film, (T_s + T_inf) / 2, velocity, T_s - T_inf, D)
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
    film, reverses = _film(fluid, T_s, T_inf, pressure)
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
    Ra, Pr = step("Ra", rayleigh(step("beta", film.beta, "1/K"), excess, L, film.nu, film.Pr)), film.Pr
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


def _note_forced_flow(state: States, T: Floats, velocity: Floats, excess: Floats, L: Floats) -> None:
    if asking():
        Richardson = grashof(state.beta, excess, L, state.nu) / (velocity * L / state.nu) ** 2
        caution(Richardson > 0.1, "Buoyancy matters here: Gr/Re² is {ratio}, above 0.1.", ratio=rounded(Richardson))
        gas_constant = state.pressure / (state.rho * (T - ABSOLUTE_ZERO))
        Mach = velocity / np.sqrt(state.cp / (state.cp - gas_constant) * state.pressure / state.rho)
        caution(
            (state.liquid < 0.5) & (Mach > 0.3),
            "The gas is at Mach {Mach}, and is compressible above 0.3.",
            Mach=rounded(Mach),
        )


def _film(fluid: Array, T_s: Floats, T_inf: Floats, pressure: Floats) -> tuple[States, Mask]:
    """The state at the film temperature, and where the density has a maximum between the surface and the stream."""
    stream, far, at_wall = _single_phase(fluid, ("T_inf", T_inf), ("T_s", T_s), pressure)
    film = states(stream, N_("The film temperature"), (T_s + T_inf) / 2, far.pressure)
    require_known(fluid, film.Pr * film.rho)
    note_properties(film, (T_s + T_inf) / 2, N_("Film temperature"))
    return film, far.beta * at_wall.beta < 0


def _single_phase(
    fluid: Array, stream: tuple[str, Floats], wall: tuple[str, Floats], pressure: Floats
) -> tuple[Array, States, States]:
    """The stream, its state, and for a liquid its state at the wall, where the wall leaves its phase alone."""
    bulk = states(fluid, *stream, pressure)
    note_substance(fluid, bulk, pressure)
    require_known(fluid, bulk.Pr * bulk.rho)
    name, T_wall = wall
    liquid, fluid = bulk.liquid > 0.5, as_streams(fluid, stream[1], bulk.pressure)
    lowest, bubble, dew = phase_limits(fluid, bulk.pressure)
    facts = {"name": name, "T": T_wall, "fluid": fluid, "pressure": bulk.pressure.round()}
    changed = T_wall != stream[1]
    require(
        ~(changed & liquid & (T_wall > bubble + 1e-6)),
        "{name} is {T}, which would boil {fluid}: its saturation temperature is {limit} °C at {pressure} Pa.",
        limit=bubble.round(2),
        **facts,
    )
    require(
        ~(changed & ~liquid & (T_wall < dew - 1e-6)),
        "{name} is {T}, which would condense {fluid}: its dew point is {limit} °C at {pressure} Pa.",
        limit=dew.round(2),
        **facts,
    )
    require(
        T_wall >= lowest,
        "{name} is {T}, which would freeze or leave the range of {fluid}: the limit is {limit} °C.",
        limit=lowest.round(2),
        **facts,
    )
    if not (changed & liquid).any():
        return fluid, bulk, bulk
    return fluid, bulk, states(fluid, name, np.where(liquid, T_wall, stream[1]), bulk.pressure)
