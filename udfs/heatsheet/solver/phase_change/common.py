"""What boiling and condensation share."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Mask
from heatsheet.catalog.declaration import Topic, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import caution, step
from heatsheet.solver.properties.fluid_states import require_known
from heatsheet.solver.properties.saturation import Saturated, saturated

topic = Topic("Boiling and condensation")

Saturation = Annotated[q.Temperature, "Saturation temperature, never in kelvin"]
Wall = Annotated[q.Temperature, "Temperature of the wall, never in kelvin"]
Bore = Annotated[Floats, q.size("Inner diameter", 3)]
Quality = Annotated[Floats, Quantity("Share of the mass that is vapour", low=0, high=1)]
_SHOWN = {
    "pressure": "Pa",
    "latent": "J/kg",
    "rho": "kg/m³",
    "rho_vapour": "kg/m³",
    "cp": "J/(kg·K)",
    "k": "W/(m·K)",
    "mu": "Pa·s",
    "tension": "N/m",
    "critical_pressure": "Pa",
    "molar_mass": "kg/mol",
}


def at_saturation(fluid: Array, T_sat: Floats) -> Saturated:
    state = saturated(fluid, "T_sat", T_sat)
    state = shown_as(state, N_("Saturated at T_sat"))
    caution(
        state.has_glide,
        "{fluid} is a blend whose temperature glides as it changes phase. "
        "This correlation is for a pure fluid, and gives too high a coefficient.",
        fluid=fluid,
    )
    return state


def shown_as(state: Saturated, where: str) -> Saturated:
    noted = {name: step(name, getattr(state, name), unit, where, if_used=True) for name, unit in _SHOWN.items()}
    return state._replace(**noted)


def reduced_pressure(state: Saturated, lifted: Mask, low: float, high: float, tolerated: tuple[float, float]) -> Floats:
    ratio = step(N_("The reduced pressure"), state.pressure / state.critical_pressure)
    require_range(lifted, N_("The reduced pressure"), ratio, low, high, tolerated=tolerated)
    return ratio


def all_liquid(fluid: Array, state: Saturated, mass_flow: Floats, D: Floats) -> tuple[Floats, Floats]:
    """Re and Dittus and Boelter's h, if the whole flow were liquid."""
    require_known(fluid, state.Pr)
    return as_liquid(state, mass_flow, D)


def as_liquid(state: Saturated, mass_flow: Any, D: Any) -> tuple[Any, Any]:
    Re = step("Re", 4 * mass_flow / (np.pi * D * state.mu), "", N_("If all the flow were liquid"))
    Nu = 0.023 * Re**0.8 * step("Pr", state.Pr) ** 0.4
    return Re, step("h", Nu * state.k / D, "W/(m²·K)", N_("If all the flow were liquid"))
