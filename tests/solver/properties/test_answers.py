"""The one-cell answers, against CoolProp and ht chained by hand."""

import math

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx
from scipy.optimize import brentq

import heatsheet as hs
from tests.support import refused


def state(fluid, T):
    rho, k, mu, Pr, beta = (
        PropsSI(key, "T", T + 273.15, "P", 101325, fluid)
        for key in ("D", "L", "V", "Prandtl", "isobaric_expansion_coefficient")
    )
    return k, mu / rho, Pr, beta


def gnielinski(Re, Pr):
    return ht.turbulent_Gnielinski(Re, Pr, (0.79 * math.log(Re) - 1.64) ** -2)


def test_a_tube_from_laminar_to_turbulent():
    k, nu, Pr, _ = state("Water", 40)
    Nu = np.array([3.657, 3.657, (3.657 + gnielinski(3000, Pr)) / 2, gnielinski(3e4, Pr)])
    assert hs.h_tube("water", 40, np.array([0, 2300, 2650, 3e4]) * nu / 0.02, 0.02) == approx(Nu * k / 0.02)


def test_the_wall_factor_is_for_liquids_only():
    factor = (state("Water", 40)[2] / state("Water", 90)[2]) ** 0.11
    assert hs.h_tube("water", 40, 1, 0.02, 90) / hs.h_tube("water", 40, 1, 0.02) == approx(factor)
    assert hs.h_tube("air", 40, 20, 0.05, 300) == hs.h_tube("air", 40, 20, 0.05)


def test_film_properties():
    k, nu, Pr, beta = state("Air", 60)
    Gr = 9.80665 * beta * 80 * 0.2**3 / nu**2
    assert hs.h_crossflow("air", 100, 20, 5, 0.2) == approx(ht.Nu_cylinder_Churchill_Bernstein(1 / nu, Pr) * k / 0.2)
    assert hs.h_free("air", 100, 20, "cylinder", 0.2) == approx(
        ht.Nu_horizontal_cylinder_Churchill_Chu(Pr, Gr) * k / 0.2
    )
    rising, trapped = 0.15 * (Gr * Pr) ** (1 / 3) * k / 0.2, 0.27 * (Gr * Pr) ** 0.25 * k / 0.2
    assert hs.h_free("air", 100, 20, ["up", "down"], 0.2) == approx([rising, trapped])
    assert hs.h_free("air", 20, 100, ["up", "down"], 0.2) == approx([trapped, rising])


def test_a_wall_that_changes_the_phase_is_refused():
    refused("#NUM!", "boil", hs.h_tube, "water", 40, 1, 0.02, 120, extrapolate=True)
    refused("#NUM!", "boil", hs.h_free, "water", 110, 20, "vertical", 0.2)
    refused("#NUM!", "condense", hs.h_crossflow, "steam", 60, 150, 10, 0.02)
    refused("#NUM!", "freeze", hs.h_plate, "water", -5, 20, 1, 0.2)
    assert hs.h_tube("water", 40, 1, 0.02, 120, 5e5) > hs.h_tube("water", 40, 1, 0.02, 90, 5e5)


@pytest.mark.parametrize(("thickness", "T_pipe", "wind"), [(0.05, 180, 0), (0.05, 500, 6), (0.02, -30, 1), (0, 90, 3)])
def test_pipe_loss(thickness, T_pipe, wind):
    outer = 0.1 + 2 * thickness

    def leaving(T):
        k, nu, Pr, beta = state("Air", (T + 20) / 2)
        still = ht.Nu_horizontal_cylinder_Churchill_Chu(Pr, 9.80665 * beta * abs(T - 20) * outer**3 / nu**2)
        blown = ht.Nu_cylinder_Churchill_Bernstein(wind * outer / nu, Pr) if wind else 0
        radiated = 0.8 * 5.670374419e-8 * ((T + 273.15) ** 4 - 293.15**4)
        return math.pi * outer * ((still**4 + blown**4) ** 0.25 * k / outer * (T - 20) + radiated)

    jacket = brentq(lambda T: T_pipe - T - leaving(T) * math.log(outer / 0.1) / (2 * math.pi * 0.04), 20, T_pipe)
    pipe = (0.04, T_pipe, 20, 0.8, wind)
    assert hs.pipe_surface_t(0.1, thickness, *pipe) == approx(jacket, rel=1e-7)
    assert hs.pipe_heat_loss(0.1, thickness, *pipe) == approx(leaving(jacket), rel=1e-7)
    assert hs.insulation_thickness(0.1, jacket, *pipe) == approx(thickness, rel=1e-6)


def test_pipe_ends():
    assert hs.pipe_heat_loss(0.1, 0.05, 0.04, 20, 20, 0.9) == hs.insulation_thickness(0.1, 60, 0.04, 50, 20, 0.9) == 0
    refused("#NUM!", "never reached", hs.insulation_thickness, 0.1, 20, 0.04, 200, 20, 0.9)
