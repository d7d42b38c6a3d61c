"""Fluid states for whole columns, with the phase and the range checked."""

from types import SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, groups, object_groups
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, showing, step
from heatsheet.solver.constants import ATMOSPHERE
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, Pure
from heatsheet.solver.properties.fluid_names import describe, read_fluid
from heatsheet.solver.properties.gases import HumidAir
from heatsheet.solver.properties.library import lock
from heatsheet.solver.properties.panels import require_states, tabulated
from heatsheet.solver.properties.vetting import vetted_state

UNITS = {
    "rho": "kg/m³",
    "cp": "J/(kg·K)",
    "k": "W/(m·K)",
    "mu": "Pa·s",
    "nu": "m²/s",
    "alpha": "m²/s",
    "Pr": "",
    "beta": "1/K",
    "sigma": "N/m",
}


_TRANSPORT = N_("conductivity or viscosity")


class States(NamedTuple):
    """A property is NaN where CoolProp has no model of it, or one that is badly off."""

    rho: Floats
    cp: Floats
    k: Floats
    mu: Floats
    beta: Floats
    pressure: Floats
    liquid: Floats

    @property
    def nu(self) -> Floats:
        return self.mu / self.rho

    @property
    def alpha(self) -> Floats:
        return self.k / (self.rho * self.cp)

    @property
    def Pr(self) -> Floats:
        return self.mu * self.cp / self.k


def states(fluids: Array, name: str, T: Floats, pressure: Floats) -> States:
    """Refuses the rows that have no state. `name` is T's in the sentence; a NaN pressure is left out."""
    table, reasons = tabulated(vetted_state, len(States._fields), fluids, T, pressure)
    found = States(*table)
    require_states(found.pressure, reasons, name, T)
    return found


def air_states(T: Floats) -> States:
    """Of the air in a film, at 1 atm."""
    air = np.broadcast_to(np.array(read_fluid("fluid", "air")), T.size)
    return states(air, N_("The film temperature"), T, np.full(T.size, np.nan))


def require_known(fluids: Array, values: Floats, what: Array | str = _TRANSPORT) -> None:
    require(
        ~np.isnan(values),
        "fluid is {fluid}, but there is no {what} for it there: CoolProp has none, or one that is known to be far off.",
        fluid=fluids,
        what=what,
    )


def note_substance(fluids: Array, state: States, stated: Floats) -> None:
    """Which substance and phase a name was taken as."""
    if not asking():
        return
    step(N_("Substance"), str(fluids[0]), "", lambda: f"{describe(fluids[0])}. {fluids[0].source}")
    step(N_("Phase"), LIQUID if state.liquid[0] > 0.5 else VAPOUR)
    step(N_("Pressure"), state.pressure, "Pa")
    assumed = np.isnan(stated) & (state.liquid < 0.5) & (state.pressure == ATMOSPHERE)
    for fluid, rows in object_groups(fluids):
        assumed[rows] &= isinstance(fluid, Pure) and fluid.name != "Air"
    caution(
        assumed,
        'No pressure is given, so {fluid} is taken as a gas at 1 atm. Give its pressure, or a name such as "saturated '
        'steam" or "ammonia liquid".',
        fluid=fluids,
    )


def note_properties(state: Any, T: Floats, where: str, names: str = "rho cp k mu nu Pr beta") -> Any:
    """Gives the state back; for the working, with each property under its symbol."""
    if showing():
        noted = {}
        step(where, T, "°C", N_("The properties below are at this temperature"))
        for name in names.split():
            noted[name] = step(name, getattr(state, name), UNITS[name], if_used=True)
        return SimpleNamespace(**state._asdict() | noted)
    return state


def as_streams(fluids: Array, T: Floats, pressure: Floats) -> Array:
    """Humid air keeps its water, not its relative humidity, on its way to a wall."""
    humid = [rows for fluid, rows in object_groups(fluids) if isinstance(fluid, HumidAir)]
    streams = fluids.copy() if humid else fluids
    with lock:
        for row in np.concatenate(humid).tolist() if humid else ():
            streams[row] = fluids[row].fixed_at(T[row], pressure[row])
    return streams


def phase_limits(fluids: Array, pressure: Floats) -> Floats:
    """For each row: the fluid's lowest temperature, and its bubble and dew points (NaN if it has none)."""
    limits = np.empty((3, pressure.size))
    with lock:
        for fluid, rows in object_groups(fluids):
            for stated, part in groups(pressure[rows]):
                limits[:, rows[part]] = np.array([fluid.limits()[0], *fluid.changes_phase(stated)])[:, None]
    return limits
