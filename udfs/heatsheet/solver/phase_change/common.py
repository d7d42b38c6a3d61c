"""What boiling and condensation share."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Mask
from heatsheet.catalog.declaration import Topic, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import caution, step, unrecorded
from heatsheet.solver.convection.tubes import nu_dittus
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
}


def at_saturation(fluid: Array, T_sat: Floats) -> Saturated:
    state = saturated(fluid, "T_sat", T_sat)
    for name, unit in _SHOWN.items():
        step(name, getattr(state, name), unit, N_("Saturated at T_sat"))
    caution(
        state.has_glide,
        "{fluid} is a blend whose temperature glides as it changes phase. "
        "This correlation is for a pure fluid, and gives too high a coefficient.",
        fluid=fluid,
    )
    return state


def reduced_pressure(state: Saturated, lifted: Mask, low: float, high: float, tolerated: tuple[float, float]) -> Floats:
    ratio = step(N_("The reduced pressure"), state.pressure / state.critical_pressure)
    require_range(lifted, N_("The reduced pressure"), ratio, low, high, tolerated=tolerated)
    return ratio


def all_liquid(fluid: Array, state: Saturated, mass_flow: Floats, D: Floats) -> tuple[Floats, Floats]:
    """Re and Dittus and Boelter's h, if the whole flow were liquid."""
    require_known(fluid, state.Pr)
    Re = step("Re", 4 * mass_flow / (np.pi * D * state.mu), "", N_("If all the flow were liquid"))
    true = np.ones(D.size, dtype=bool)
    with unrecorded():
        Nu = nu_dittus(Re, state.Pr, true, np.full(D.size, np.nan), true)
    return Re, step("h", Nu * state.k / D, "W/(m²·K)", N_("If all the flow were liquid"))
