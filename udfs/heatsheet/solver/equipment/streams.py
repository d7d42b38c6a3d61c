"""What the coefficients in one cell share: a fluid's state beside a wall that must leave its phase alone."""

from collections.abc import Callable, Iterable
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Mask, any_nonzero, rounded
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, only_on, step
from heatsheet.solver.basics import grashof
from heatsheet.solver.properties.fluid_states import (
    States,
    as_streams,
    note_properties,
    note_substance,
    phase_limits,
    require_known,
    states,
)

topic = Topic("Coefficients in one cell", "Incropera et al. (2007), chapters 7 to 9")

Wall = Annotated[q.Temperature, "Temperature of the surface, never in kelvin"]
Far = Annotated[q.Temperature, "Temperature of the fluid far from the surface, never in kelvin"]

Bulk = Annotated[q.Temperature, "Mean temperature of the fluid, never in kelvin"]
Way = tuple[Mask, Callable[[Mask], Floats]]
"""Some rows, and their correlation. That sees every row, and is told on which of them its range is lifted."""


def each_by_its_own(ways: Iterable[Way], lifted: Mask) -> Floats:
    """The result of each row by the way that has it."""
    result = np.full(lifted.size, np.nan)
    for own, correlation in ways:
        if any_nonzero(own):
            with only_on(own):
                result = np.where(own, correlation(lifted | ~own), result)
    return result


def note_forced_flow(state: States, T: Floats, velocity: Floats, excess: Floats, L: Floats) -> None:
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


def film_state(fluid: Array, T_s: Floats, T_inf: Floats, pressure: Floats) -> tuple[States, Mask]:
    """The state at the film temperature, and where the density has a maximum between the surface and the stream."""
    stream, far, at_wall = single_phase(fluid, ("T_inf", T_inf), ("T_s", T_s), pressure)
    film = states(stream, N_("The film temperature"), (T_s + T_inf) / 2, far.pressure)
    require_known(fluid, film.Pr * film.rho)
    film = note_properties(film, (T_s + T_inf) / 2, N_("Film temperature"))
    return film, far.beta * at_wall.beta < 0


def require_buoyancy(fluid: Array, film: States, reverses: Mask, first: Floats, second: Floats) -> None:
    """For free convection between these two temperatures."""
    require_known(fluid, film.beta, N_("expansion coefficient"))
    require(
        ~reverses,
        "{fluid} is densest somewhere between {T_s} and {T_inf} °C, so its buoyancy reverses and no correlation holds.",
        fluid=fluid,
        T_s=first,
        T_inf=second,
    )


def single_phase(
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


def viscosity_ratio(fluid: Array, T_bulk: Floats, T_wall: Floats, pressure: Floats) -> tuple[Any, Floats]:
    """The bulk's state, and μ/μ_wall, which is 1 for a gas or with no T_wall."""
    _, bulk, at_wall = single_phase(
        fluid, ("T_bulk", T_bulk), ("T_wall", np.where(np.isnan(T_wall), T_bulk, T_wall)), pressure
    )
    require_known(fluid, at_wall.mu)
    bulk = note_properties(bulk, T_bulk, "T_bulk")
    with only_on(~np.isnan(T_wall)):
        return bulk, np.where(np.isnan(T_wall), 1.0, bulk.mu / step("μ_w", at_wall.mu, "Pa·s"))
