"""PIPE_LINE, against an integration of the public functions in enthalpy, with CoolProp's own flash."""

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.friction import friction_factor
from fluids.two_phase import Muller_Steinhagen_Heck
from pytest import approx
from scipy.integrate import solve_ivp

import heatsheet as hs
from heatsheet.solver.lines.marching import line_of

STEEL, COLD = [[0.004, 45]], "convection(h=15; T_inf=10)"


def test_steam_cools_condenses_and_subcools():
    flow, D, length = 0.03, 0.05, 330
    outside = np.log(0.058 / D) / (2 * np.pi * 45) + 1 / (15 * np.pi * 0.058)

    def slopes(_, values):
        h, p = values
        T, x = (PropsSI(key, "H", h, "P", p, "Water") for key in "TQ")
        T -= 273.15
        if 0 < x < 1:
            film = hs.h_condensation_tube("water", T, flow, D, x, True)
            both = [PropsSI(key, "P", p, "Q", end, "Water") for key in "DV" for end in (0, 1)]
            friction = Muller_Steinhagen_Heck(flow, x, *both, D)
        else:
            rho, mu = (PropsSI(key, "H", h, "P", p, "Water") for key in "DV")
            speed = 4 * flow / (np.pi * D * D * rho)
            film = hs.h_tube("water" if rho > 100 else "steam", T, speed, D, None, p)
            wall = T - (T - 10) / (1 + outside * np.pi * D * film)
            film = hs.h_tube("water", T, speed, D, wall, p) if rho > 100 else film
            friction = friction_factor(rho * speed * D / mu) * rho * speed**2 / (2 * D)
        return [-(T - 10) / (outside + 1 / (np.pi * D * film)) / flow, -friction]

    start = PropsSI("H", "T", 523.15, "P", 5e5, "Water")
    h, p = solve_ivp(slopes, (0, length), [start, 5e5], rtol=1e-7, atol=0.05, max_step=20).y[:, -1]
    before = line_of.cache_info().misses
    T, pressure, quality, condensate, heat = hs.pipe_line(
        ["T", "pressure", "quality", "condensate", "heat"], "steam", 250, 5e5, flow, D, STEEL, COLD, length
    )
    assert line_of.cache_info().misses == before + 1
    assert heat == approx(flow * (start - h), rel=1e-4)
    assert 5e5 - pressure == approx(5e5 - p, rel=2e-3)
    assert (T, quality, condensate) == (approx(PropsSI("T", "H", h, "P", p, "Water") - 273.15, abs=0.1), 0, flow)


@pytest.mark.parametrize(
    ("fluid", "quality", "outer"),
    [("water", 0.9, COLD), ("R134a", 0.2, "convection(h=15; T_inf=200)"), ("steam", 1, "insulated()")],
)
def test_the_outlet_has_the_enthalpy_that_the_heat_leaves(fluid, quality, outer):
    name = "R134a" if fluid == "R134a" else "Water"
    T, p, x, heat = hs.pipe_line(
        ["T", "pressure", "quality", "heat"], fluid, None, 6e5, 0.2, 0.05, STEEL, outer, 100, quality
    )
    outlet = PropsSI("H", "P", p, *(("Q", x) if 0 < x < 1 else ("T", T + 273.15)), name)
    assert 0.2 * (PropsSI("H", "P", 6e5, "Q", quality, name) - outlet) == approx(heat, rel=1e-4, abs=0.5)


def test_a_long_line_of_ones_own_oil_comes_to_its_surroundings():
    oil = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 870, 1900, 0.135, 0.08]])
    UA = 1 / (np.log(1.16) / (2 * np.pi * 45) + 1 / (15 * np.pi * 0.058) + 1 / (3.657 * np.pi * 0.135))
    lengths = np.array([0, 10, 5000])
    assert hs.pipe_line("T", oil, 90, 1e6, 0.01, 0.05, STEEL, COLD, lengths) == approx(
        10 + 80 * np.exp(-UA * lengths / 19), abs=8e-3
    )


@pytest.mark.parametrize(
    ("words", "given"),
    [
        (
            "m along the line, the stream freezes",
            ("water", 20, 3e5, 0.1, 0.05, STEEL, "convection(h=15; T_inf=-20)", 2000),
        ),
        ("m along the line, the pressure runs out", ("air", 20, 3e5, 0.3, 0.05, STEEL, COLD, 2000)),
        ("the pressure runs out", ("water", 20, 3e5, 8, 0.05, STEEL, COLD, 2000)),
        ("dew point", ("air 90% RH", 40, 1e5, 0.02, 0.05, STEEL, COLD, 100)),
        ("not vapour", ("steam", 120, 5e5, 0.1, 0.05, STEEL, COLD, 10)),
        ("not both", ("steam", 200, 5e5, 0.1, 0.05, STEEL, COLD, 10, 1)),
        ("to the axis", ("water", 50, 5e5, 0.1, 0.05, STEEL, hs.bc_soil(1, 0.02, 10), 10)),
    ],
)
def test_refusals(words, given):
    assert words in hs.heat_why("PIPE_LINE", "T", *given)
