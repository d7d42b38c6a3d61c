"""The liquid and the vapour of a fluid at saturation, side by side."""

from typing import NamedTuple

from heatsheet.catalog.arrays import Array, Floats, Mask
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import step
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, Fluid, Pure
from heatsheet.solver.properties.fluid_names import describe
from heatsheet.solver.properties.library import NoState, optional
from heatsheet.solver.properties.panels import require_states, tabulated
from heatsheet.solver.properties.vetting import vetted_state


class Saturated(NamedTuple):
    """The liquid's properties, unless marked as the vapour's. A blend's pressure is that of its dew point."""

    pressure: Floats
    latent: Floats
    tension: Floats
    rho: Floats
    cp: Floats
    k: Floats
    mu: Floats
    rho_vapour: Floats
    mu_vapour: Floats
    critical_pressure: Floats
    molar_mass: Floats
    bubble_pressure: Floats

    @property
    def has_glide(self) -> Mask:
        """About a kelvin or more."""
        return self.bubble_pressure > 1.03 * self.pressure

    @property
    def Pr(self) -> Floats:
        return self.mu * self.cp / self.k


def saturated_liquid(fluid: Fluid) -> Pure:
    if not isinstance(fluid, Pure):
        raise NoState(
            "{fluid} is not a pure fluid or a refrigerant blend, so it has no saturation data", fluid=str(fluid)
        )
    return type(fluid)(fluid.name, LIQUID, True)


def both_phases(fluid: Fluid, T: float) -> tuple[float, ...]:
    """The fields of `Saturated` at one temperature."""
    pure = saturated_liquid(fluid)
    liquid = vetted_state(pure, T, 0.0)
    state = pure.handle
    enthalpy, tension = state.hmass(), optional(state.surface_tension)
    vapour = vetted_state(type(pure)(pure.name, VAPOUR, True), max(T, state.Tmin() + ABSOLUTE_ZERO + 1e-9), 0.0)
    latent = state.hmass() - enthalpy
    return (
        vapour.pressure,
        latent,
        tension,
        *liquid[:4],
        vapour.rho,
        vapour.mu,
        state.p_critical(),
        state.molar_mass(),
        liquid.pressure,
    )


def surface_tension(fluids: Array, T: Floats) -> Floats:
    """NaN where there is none."""
    table, _ = tabulated(both_phases, len(Saturated._fields), fluids, T)
    return Saturated(*table).tension


def saturated(fluids: Array, name: str, T: Floats) -> Saturated:
    table, reasons = tabulated(both_phases, len(Saturated._fields), fluids, T)
    found = Saturated(*table)
    require_states(found.pressure, reasons, name, T)
    step(N_("Substance"), fluids[0].name, "", lambda: f"{describe(fluids[0])}. {fluids[0].source}")
    return found
