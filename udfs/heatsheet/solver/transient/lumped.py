"""Bodies whose temperature is uniform."""

from typing import Annotated

import numpy as np
from scipy.special import exprel

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import asking, caution, in_textbook_form, showing, step
from heatsheet.solver.blending import temperature
from heatsheet.solver.transient.inverses import decay
from heatsheet.solver.transient.targets import state_of

topic = Topic("Lumped bodies", "Incropera et al. (2007), chapter 5")

_SILVER = 429.0
Lc = Annotated[Floats, q.size("Volume over surface area", 2)]


@topic.function
def theta_lumped(Bi: q.Biot, Fo: q.Fourier) -> q.Theta:
    """θ = exp(−Bi·Fo) of a body at uniform temperature, with Bi and Fo on volume/area.

    After one time constant:
    >>> theta_lumped(0.05, 20)
    0.3678794412
    """
    caution(Bi >= 0.1, "Bi is {Bi}, and a lumped model holds only below 0.1.", Bi=Bi)
    return np.where(Fo == 0, 1.0, np.exp(-Bi * Fo))


@topic.function
def t_lumped(
    h: q.Film,
    Lc: Lc,
    rho: q.Density,
    cp: q.SpecificHeat,
    T_i: q.Initial,
    T_inf: q.Ambient,
    time: q.Time,
    q_gen: q.Generation = default(0),
) -> q.Temperature:
    """Temperature of a body at uniform temperature, with optional heat generation.

    It approaches T∞ + q_gen·Lc/h with the time constant ρ·cp·Lc/h. Valid while h·Lc/k is below 0.1.

    An 84 mm steel shaft after 877 s in a furnace:
    >>> t_lumped(120, 0.021, 7832, 550, 300, 1100, 877)
    850.06
    """
    _note_model(h, Lc, rho, cp)
    exponent = np.where(time == 0, 0.0, -h * time / (rho * cp * Lc))
    return temperature(np.exp(exponent), T_i, T_inf) + q_gen * time / (rho * cp) * exprel(exponent)


@topic.function
def time_lumped(
    h: q.Film,
    Lc: Lc,
    rho: q.Density,
    cp: q.SpecificHeat,
    T_i: q.Initial,
    T_inf: q.Ambient,
    T_target: q.Target,
    q_gen: q.Generation = default(0),
) -> q.Time:
    """Time until a body at uniform temperature reaches a temperature.

    An 84 mm steel shaft in a furnace at 1100 °C reaches 850 °C:
    >>> time_lumped(120, 0.021, 7832, 550, 300, 1100, 850)
    876.817975
    """
    _note_model(h, Lc, rho, cp)
    insulated = h == 0
    drift = np.where(T_target == T_i, 0.0, rho * cp * (T_target - T_i) / q_gen)
    require(
        ~insulated | ((drift >= 0) & (drift < np.inf)),
        "T_target is {T}, which is never reached from {T_i} with h = 0 and q_gen = {q_gen}.",
        T=T_target,
        T_i=T_i,
        q_gen=q_gen,
    )
    T_end = np.where(insulated, T_inf, T_inf + q_gen * Lc / h)
    state = state_of("T_target", np.where(insulated, T_i, T_target), T_i, T_end, end_reached=h == np.inf)
    return np.select([insulated, h == np.inf], [drift, 0.0], rho * cp * Lc / h * _decay(state, T_target, T_i, T_end))


@topic.function
def h_lumped(
    T_measured: q.Measured,
    Lc: Lc,
    rho: q.Density,
    cp: q.SpecificHeat,
    T_i: q.Initial,
    T_inf: q.Ambient,
    time: q.Time,
) -> q.FiniteFilm:
    """The heat transfer coefficient that explains one reading of a body at uniform temperature.

    A 50 mm copper sphere cools from 70 °C to 57 °C in 4 minutes, in air at 25 °C:
    >>> h_lumped(57, 0.00833333, 8933, 385, 70, 25, 240)
    40.712
    """
    require(time > 0, "time is 0, but it must be above 0 for a reading to say anything about h.")
    require(T_i != T_inf, "T_i and T_inf are both {T}, so no reading says anything about h.", T=T_i)
    h = rho * cp * Lc / time * _decay(state_of("T_measured", T_measured, T_i, T_inf), T_measured, T_i, T_inf)
    _note_model(h, Lc, rho, cp)
    return h


def _decay(state: Floats, T: Floats, T_i: Floats, T_end: Floats) -> Floats:
    return in_textbook_form(decay(state), lambda: np.log((T_i - T_end) / (T - T_end)))


def _note_model(h: Floats, Lc: Floats, rho: Floats, cp: Floats) -> None:
    """These functions are not told k, so they can be sure that Bi is too high only where no metal would do."""
    if showing():
        step("τ", rho * cp * Lc / h, "s", N_("Time constant, ρ·cp·Lc/h"))
    if asking():
        least = step(N_("Least conductivity"), 10 * h * Lc, "W/(m·K)", N_("For Bi = h·Lc/k to stay below 0.1"))
        caution(
            least >= _SILVER,
            "A lumped model needs Bi below 0.1, and so k above {k} W/(m·K), which no metal has.",
            k=least,
        )
