"""The semi-infinite solid, with η = x/√(4αt) and β = h√(αt)/k."""

from typing import Annotated

import numpy as np
from scipy.special import erf, erfc, erfcinv, erfcx, erfinv

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import in_textbook_form, root, showing, step
from heatsheet.solver.blending import temperature
from heatsheet.solver.transient import exact, half_space, shown
from heatsheet.solver.transient.targets import state_of

topic = Topic("Semi-infinite solid", "Incropera et al. (2007), chapter 5; Carslaw and Jaeger (1959)")

Depth = Annotated[q.Distance, "Depth below the surface"]
Held = Annotated[q.Temperature, "Temperature at which the surface is held"]
Inflow = Annotated[q.Flux, "Heat flux into the solid"]


@topic.function
def erf_semiinf(
    eta: Annotated[Floats, q.non_negative("Similarity variable, x/√(4αt)")],
    beta: Annotated[Floats, Quantity("Surface number, h√(αt)/k", low=0, may_be_infinite=True)] = default("inf"),
) -> q.Theta:
    """θ in a semi-infinite solid: erf η (Table 4), or with convection if beta is given.

    θ = erf η + exp(2ηβ + β²) erfc(η + β), in a form that cannot overflow.

    A fixed surface temperature, at η = 0.5:
    >>> erf_semiinf(0.5)
    0.5204998778
    """
    return in_textbook_form(half_space.semi_infinite(eta, beta)[0], lambda: shown.half_space(eta, beta))


@topic.function
def t_semiinf(alpha: q.Diffusivity, T_i: q.Initial, T_s: Held, time: q.Time, x: Depth) -> q.Temperature:
    """Temperature in a semi-infinite solid whose surface is held at T_s.

    At time 0 the whole solid, its surface included, is at T_i.

    Glue under a 4 mm tile, after 229 s with the surface at 150 °C:
    >>> t_semiinf(1e-7, 25, 150, 228.71, 0.004)
    94.2791495
    """
    return temperature(erf(_eta(alpha, time, x)), T_i, T_s)


@topic.function
def t_semiinf_conv(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    h: q.Film,
    T_i: q.Initial,
    T_inf: q.Ambient,
    time: q.Time,
    x: Depth,
) -> q.Temperature:
    """Temperature in a semi-infinite solid with convection at its surface.

    Soil 10 cm down, after 10 hours of wind at −8 °C:
    >>> t_semiinf_conv(0.9, 1.6e-5, 40, 15, -8, 36000, 0.1)
    -5.910562934
    """
    theta = in_textbook_form(
        exact.theta(exact.SEMI_INFINITE, h / k, alpha * time, x)[0],
        lambda: shown.half_space(_eta(alpha, time, x), step("β", h * np.sqrt(alpha * time) / k)),
    )
    return temperature(step("θ", theta), T_i, T_inf)


@topic.function
def t_semiinf_flux(
    k: q.Conductivity, alpha: q.Diffusivity, flux: Inflow, T_i: q.Initial, time: q.Time, x: Depth
) -> q.Temperature:
    """Temperature in a semi-infinite solid with a constant heat flux into its surface.

    T = Ti + (2q√(αt)/k)·(exp(−η²)/√π − η erfc η).

    The surface of concrete after 10 minutes under 5 kW/m²:
    >>> t_semiinf_flux(1.4, 7e-7, 5000, 20, 600, 0)
    102.5888984
    """
    rise = 2 * flux * np.sqrt(alpha * time / np.pi) / k
    require(
        T_i + rise >= q.ABSOLUTE_ZERO,
        "flux is {flux}, which would take the surface below absolute zero by then, to {T}.",
        flux=flux,
        T=T_i + rise,
    )
    eta = np.minimum(_eta(alpha, time, x), 30.0)
    T = T_i + rise * np.exp(-eta * eta) * (1 - np.sqrt(np.pi) * eta * erfcx(eta))
    return in_textbook_form(T, lambda: T_i + rise * np.exp(-(eta**2)) - flux * x / k * erfc(eta))


@topic.function
def flux_semiinf(k: q.Conductivity, alpha: q.Diffusivity, T_i: q.Initial, T_s: Held, time: q.Time) -> Inflow:
    """Heat flux k(Ts − Ti)/√(παt) into a semi-infinite solid whose surface is held at T_s.

    Copper, one second after a hand at 32 °C touches it:
    >>> flux_semiinf(401, 1.17e-4, 20, 32, 1)
    250990.7703
    """
    require(time > 0, "time is 0, when the flux is infinite; it must be above 0.")
    return k * (T_s - T_i) / np.sqrt(np.pi * alpha * time)


@topic.function
def time_semiinf(alpha: q.Diffusivity, T_i: q.Initial, T_s: Held, T_target: q.Target, x: Depth) -> q.Time:
    """Time until depth x reaches a temperature, with the surface held at T_s.

    Glue under a 4 mm tile softens at 50 °C:
    >>> time_semiinf(1e-7, 25, 150, 50, 0.004)
    48.70996
    """
    eta = _eta_at(T_target, T_i, T_s, x == 0)
    return np.where(x == 0, 0.0, (x / (2 * eta)) ** 2 / alpha)


@topic.function
def depth_semiinf(alpha: q.Diffusivity, T_i: q.Initial, T_s: Held, T_target: q.Target, time: q.Time) -> Depth:
    """Depth that has a given temperature, with the surface held at T_s.

    The frost line after 60 days at −15 °C:
    >>> depth_semiinf(1.38e-7, 20, -15, 0, 5184000)
    0.6769618545
    """
    require(T_target != T_i, "T_target is {T}, the same as T_i, which holds only at infinite depth.", T=T_target)
    return 2 * _eta_at(T_target, T_i, T_s, True) * np.sqrt(alpha * time)


@topic.function
def t_semiinf_periodic(
    alpha: q.Diffusivity,
    T_mean: Annotated[q.Temperature, "Mean temperature of the surface"],
    amplitude: Annotated[Floats, Quantity("Half the swing of the surface", "K")],
    period: Annotated[Floats, q.positive("Time of one cycle", "s")],
    time: Annotated[Floats, Quantity("Time since the surface was at T_mean + amplitude", "s")],
    x: Depth,
) -> q.Temperature:
    """Temperature in a semi-infinite solid whose surface has long followed T_mean + amplitude·cos(2πt/period).

    The ground 1.5 m down, 100 days after midsummer:
    >>> t_semiinf_periodic(5e-7, 12, 10, "365 d", "100 d", 1.5)
    14.5389
    """
    require(
        T_mean - np.abs(amplitude) >= q.ABSOLUTE_ZERO,
        "amplitude is {amplitude}, which would take the surface below absolute zero.",
        amplitude=amplitude,
    )
    depth = step("d", np.sqrt(alpha * period / np.pi), "m")
    return T_mean + amplitude * np.exp(-x / depth) * np.cos(2 * np.pi * time / period - x / depth)


@topic.function
def t_contact(
    effusivity1: Annotated[q.Effusivity, "Effusivity √(kρc) of body 1"],
    T1: Annotated[q.Temperature, "Temperature of body 1"],
    effusivity2: Annotated[q.Effusivity, "Effusivity √(kρc) of body 2"],
    T2: Annotated[q.Temperature, "Temperature of body 2"],
) -> q.Temperature:
    """Temperature of the interface when two semi-infinite bodies touch.

    Skin at 35 °C on aluminium at 15 °C:
    >>> t_contact(1100, 35, 24000, 15)
    15.87649402
    """
    return temperature(1 / (1 + effusivity2 / effusivity1), T1, T2)


def _eta(alpha: Floats, time: Floats, x: Floats) -> Floats:
    return step("η", np.where(time == 0, np.inf, x / (2 * np.sqrt(alpha) * np.sqrt(time))), "", "x/√(4αt)")


def _eta_at(T: Floats, T_i: Floats, T_s: Floats, end_reached: Mask | bool) -> Floats:
    left, change = state_of("T_target", T, T_i, T_s, end_reached)
    step("θ", in_textbook_form(left, lambda: (T - T_s) / (T_i - T_s)))
    eta = root("η", np.where(left < 0.5, erfinv(left), erfcinv(change)))
    if showing():
        step("θ", erf(eta))
    return eta
