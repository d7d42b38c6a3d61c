"""Dimensionless groups and surface laws."""

from typing import Annotated

import numpy as np
from scipy.special import j0, j1, jv

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.blending import temperature
from heatsheet.solver.constants import GRAVITY, STEFAN_BOLTZMANN
from heatsheet.solver.shapes import Shape

topic = Topic("Basics", "Incropera et al. (2007), chapters 1, 5 and 6")


Viscosity = Annotated[Floats, q.positive("Kinematic viscosity", "m²/s")]
Expansion = Annotated[Floats, Quantity("Volume expansion coefficient", "1/K")]
Difference = Annotated[Floats, Quantity("Temperature difference between surface and fluid", "K")]
AnyTheta = Annotated[q.Number, "Dimensionless temperature"]
Radiating = Annotated[q.Temperature, "Temperature of the surface, never in kelvin"]
Outflow = Annotated[q.Power, "Heat leaving the surface"]
BesselArgument = Annotated[Floats, Quantity("Argument", low=-1e9, high=1e9)]


@topic.function
def biot(h: q.Film, L: q.Length, k: q.Conductivity) -> q.Biot:
    """Biot number hL/k.

    An infinite h gives the text "inf" in a cell, which the other functions read as infinity.

    A 10 cm quartz plate in a bath:
    >>> biot(100, 0.05, 7.7)
    0.6493506
    """
    return np.where(np.isinf(h * L / k) & np.isfinite(h), np.nan, h * L / k)


@topic.function
def fourier(alpha: q.Diffusivity, time: q.Time, L: q.Length) -> q.Fourier:
    """Fourier number αt/L².

    One minute for a 10 cm steel radius:
    >>> fourier(2e-5, 60, 0.1)
    0.120000
    """
    return in_textbook_form(alpha * time / L / L, lambda: alpha * time / L**2)


@topic.function
def diffusivity(k: q.Conductivity, rho: q.Density, cp: q.SpecificHeat) -> q.Diffusivity:
    """Thermal diffusivity k/(ρ·cp).

    Copper:
    >>> diffusivity(401, 8933, 385)
    1.16597e-4
    """
    return k / (rho * cp)


@topic.function
def effusivity(k: q.Conductivity, rho: q.Density, cp: q.SpecificHeat) -> q.Effusivity:
    """Thermal effusivity √(k·ρ·cp).

    Concrete:
    >>> effusivity(1.4, 2300, 880)
    1683.33
    """
    return np.sqrt(k * rho * cp)


@topic.function
def char_length(shape: Shape, size: q.Size) -> Annotated[q.Length, "Volume over surface area"]:
    """Volume over surface area: L for a slab, R/2 for a cylinder, R/3 for a sphere.

    A sphere of 3 cm radius:
    >>> char_length("sphere", 0.03)
    0.0100000
    """
    return size / (shape + 1)


@topic.function
def theta_from_t(T: q.Temperature, T_i: q.Initial, T_inf: q.Ambient) -> AnyTheta:
    """Dimensionless temperature θ = (T − T∞)/(Ti − T∞).

    40 °C on the way from 100 °C to 20 °C:
    >>> theta_from_t(40, 100, 20)
    0.250000
    """
    require(T_i != T_inf, "T_i and T_inf are both {T}, but they must differ for θ to have a meaning.", T=T_i)
    return (T - T_inf) / (T_i - T_inf) + 0.0


@topic.function
def t_from_theta(theta: AnyTheta, T_i: q.Initial, T_inf: q.Ambient) -> q.Temperature:
    """Temperature T∞ + θ(Ti − T∞).

    θ = 0.25 on the way from 100 °C to 20 °C:
    >>> t_from_theta(0.25, 100, 20)
    40.0000
    """
    return temperature(theta, T_i, T_inf)


@topic.function
def reynolds(velocity: q.Velocity, L: q.Length, nu: Viscosity) -> q.Reynolds:
    """Reynolds number V·L/ν.

    Water at 1 m/s in a 2 cm tube:
    >>> reynolds(1, 0.02, 6.58e-7)
    30395.1
    """
    return velocity * L / nu


@topic.function
def prandtl(
    mu: Annotated[Floats, q.positive("Dynamic viscosity", "Pa·s")], cp: q.SpecificHeat, k: q.Conductivity
) -> q.Prandtl:
    """Prandtl number μ·cp/k.

    Water at 40 °C:
    >>> prandtl(6.53e-4, 4179, 0.6286)
    4.3412
    """
    return mu * cp / k


@topic.function
def h_from_nu(
    Nusselt: q.Nusselt, k: Annotated[q.Conductivity, "Conductivity of the fluid"], L: q.Length
) -> q.FiniteFilm:
    """Heat transfer coefficient Nu·k/L.

    Water in a 2 cm tube:
    >>> h_from_nu(159.6, 0.6286, 0.02)
    5016.228
    """
    return Nusselt * k / L


@topic.function
def grashof(
    beta: Expansion, delta_T: Difference, L: q.Length, nu: Viscosity
) -> Annotated[Floats, q.non_negative("Grashof number")]:
    """Grashof number g·|βΔT|·L³/ν², with g = 9.80665 m/s².

    A 1 m wall, 20 K warmer than the air:
    >>> grashof(0.0033, 20, 1, 1.6e-5)
    2.52828e9
    """
    return GRAVITY * np.abs(beta * delta_T) * L * (L / nu) ** 2


@topic.function
def rayleigh(beta: Expansion, delta_T: Difference, L: q.Length, nu: Viscosity, Pr: q.Prandtl) -> q.Rayleigh:
    """Rayleigh number Gr·Pr.

    A 1 m wall, 20 K warmer than the air:
    >>> rayleigh(0.0033, 20, 1, 1.6e-5, 0.7)
    1.76979e9
    """
    return grashof(beta, delta_T, L, nu) * Pr


@topic.function
def q_newton(h: q.Film, area: q.Area, T_s: q.Surface, T_inf: q.Ambient) -> Outflow:
    """Heat leaving a surface by convection, hA(Ts − T∞).

    A square metre of tube wall at 90 °C, with water at 40 °C:
    >>> q_newton(5468.1, 1, 90, 40)
    273405.0
    """
    require(h < np.inf, "h is infinite, but it must be finite to give a heat rate.")
    return h * area * (T_s - T_inf)


@topic.function
def h_radiation(emissivity: q.Emissivity, T_s: Radiating, T_surr: q.Surroundings) -> q.FiniteFilm:
    """Radiation coefficient εσ(Ts + Tsurr)(Ts² + Tsurr²) of a grey surface in large surroundings.

    Give the temperatures in °C.

    A surface at 200 °C in a room at 25 °C:
    >>> h_radiation(0.8, 200, 25)
    10.943149
    """
    surface, surroundings = T_s - q.ABSOLUTE_ZERO, T_surr - q.ABSOLUTE_ZERO
    return emissivity * STEFAN_BOLTZMANN * (surface + surroundings) * (surface**2 + surroundings**2)


@topic.function
def q_radiation(emissivity: q.Emissivity, area: q.Area, T_s: Radiating, T_surr: q.Surroundings) -> Outflow:
    """Heat leaving a grey surface by radiation to large surroundings, εσA(Ts⁴ − Tsurr⁴).

    Give the temperatures in °C.

    Two square metres at 200 °C in a room at 25 °C:
    >>> q_radiation(0.8, 2, 200, 25)
    3830.101976
    """
    return step("h_rad", h_radiation(emissivity, T_s, T_surr), "W/(m²·K)") * area * (T_s - T_surr)


@topic.function
def bessel_j0(x: BesselArgument) -> Annotated[q.Number, "J₀(x)"]:
    """Bessel function of the first kind and order 0 (Table 1).

    At x = 1.5:
    >>> bessel_j0(1.5)
    0.5118
    """
    return _refined(j0(x), 0, x)


@topic.function
def bessel_j1(x: BesselArgument) -> Annotated[q.Number, "J₁(x)"]:
    """Bessel function of the first kind and order 1 (Table 1).

    At x = 1.5:
    >>> bessel_j1(1.5)
    0.5579
    """
    return _refined(j1(x), 1, x)


def _refined(quick: Floats, order: int, x: Floats) -> Floats:
    """SciPy's quick j0 and j1 lose digits of the phase at large x, where jv keeps them."""
    far = np.abs(x) > 100
    quick[far] = jv(order, np.asarray(x)[far])
    return quick
