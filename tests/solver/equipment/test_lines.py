"""PIPE_LINE, against closed forms, `ht`, `fluids`, and an integration in enthalpy with CoolProp's own flash."""

from contextlib import nullcontext
from functools import partial

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids.friction import friction_factor
from fluids.two_phase import Muller_Steinhagen_Heck
from pytest import approx
from scipy.integrate import quad, solve_ivp
from scipy.optimize import brentq

import heatsheet as hs
from heatsheet.catalog import effort
from heatsheet.solver.lines import marching
from tests.support import counted, refused

STEEL, COLD = [[0.004, 45]], "convection(h=15; T_inf=10)"
NO_WALL = [[1e-6, 1e9]]
BORE, SHORT = 0.05, 5e-5
"""Nothing changes along so short a line, so it shows the film and the friction at the inlet."""
OIL = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 870, 1900, 0.135, 0.08]])
OIL_FILM = 1 / (3.657 * np.pi * 0.135)
"""K·m/W, in laminar flow."""


def at_inlet(fluid, T, pressure, flow, layers, outer, quality=None, roughness=0):
    """The heat lost by a metre, and the fall of pressure along it."""
    line = (fluid, T, pressure, flow, BORE, layers, outer, SHORT, quality, roughness)
    heat, outlet = hs.pipe_line(["heat", "pressure"], *line)
    return heat / SHORT, (pressure - outlet) / SHORT


def properties(name, T, pressure):
    """rho, mu, k and Pr."""
    return [PropsSI(key, "T", T + 273.15, "P", pressure, name) for key in ("D", "V", "L", "Prandtl")]


def saturated(name, pressure):
    """T, and then rho, mu, k and cp of the liquid, and rho and mu of the vapour."""
    T, *liquid = (PropsSI(key, "P", pressure, "Q", 0, name) for key in "TDVLC")
    return T - 273.15, *liquid, *(PropsSI(key, "P", pressure, "Q", 1, name) for key in "DV")


def gnielinski(Re, Pr, roughness=0):
    f = friction_factor(Re, roughness / BORE) if roughness else (0.79 * np.log(Re) - 1.64) ** -2
    return ht.turbulent_Gnielinski(Re, Pr, f)


def test_steam_cools_condenses_and_subcools(monkeypatch):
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
    made = counted(monkeypatch, marching.Line, "__init__")
    T, pressure, quality, condensate, heat = hs.pipe_line(
        ["T", "pressure", "quality", "condensate", "heat"], "steam", 250, 5e5, flow, D, STEEL, COLD, length
    )
    assert len(made) == 1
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
    UA = 1 / (np.log(1.16) / (2 * np.pi * 45) + 1 / (15 * np.pi * 0.058) + 1 / (3.657 * np.pi * 0.135))
    lengths = np.array([0, 10, 5000])
    assert hs.pipe_line("T", OIL, 90, 1e6, 0.01, 0.05, STEEL, COLD, lengths) == approx(
        10 + 80 * np.exp(-UA * lengths / 19), abs=8e-3
    )


@pytest.mark.parametrize("Re", [1000, 2290, 2500, 2900, 3100, 1e5])
@pytest.mark.parametrize(("T_wall", "roughness"), [(5, 0), (95, 2e-4)])
def test_the_film_and_friction_of_a_liquid(Re, T_wall, roughness):
    rho, mu, k, Pr = properties("Water", 50, 2e5)
    flow = Re * np.pi * BORE * mu / 4
    wall_factor = (Pr / properties("Water", T_wall, 2e5)[3]) ** 0.11
    Nu = np.interp(Re, [2300, 3000], [3.657, gnielinski(max(Re, 3000), Pr, roughness) * wall_factor])
    f = 64 / Re if Re < 2300 else friction_factor(Re, roughness / BORE)
    loss, gradient = at_inlet("water", 50, 2e5, flow, NO_WALL, hs.bc_temperature(T_wall), roughness=roughness)
    assert loss == approx(np.pi * k * Nu * (50 - T_wall), rel=1e-4)
    assert gradient == approx(f * (Re * mu / BORE) ** 2 / (2 * rho * BORE), rel=1e-4)


def test_the_film_of_a_gas_does_not_follow_the_wall():
    _, mu, k, Pr = properties("CO2", 20, 4e6)
    Nu = gnielinski(4 * 0.1 / (np.pi * BORE * mu), Pr)
    loss, _ = at_inlet("CO2", 20, 4e6, 0.1, NO_WALL, hs.bc_temperature(300))
    assert loss == approx(np.pi * k * Nu * -280, rel=1e-4)


def test_a_liquid_metal_has_the_film_of_seban_and_shimazaki():
    _, mu, k, Pr = properties("INCOMP::LiqNa", 400, 3e5)
    Nu = 5 + 0.025 * (4 * 2 / (np.pi * BORE * mu) * Pr) ** 0.8
    loss, _ = at_inlet("INCOMP::LiqNa", 400, 3e5, 2, NO_WALL, hs.bc_temperature(200))
    assert loss == approx(np.pi * k * Nu * 200, rel=1e-4)


@pytest.mark.parametrize(("quality", "superheat"), [(0.1, 2), (0.6, 15)])
def test_the_film_and_friction_of_a_boiling_stream(quality, superheat):
    T, rho, mu, k, cp, rho_vapour, mu_vapour = saturated("R134a", 6e5)
    critical, molar_mass = PropsSI("pcrit", "R134a"), 1000 * PropsSI("M", "R134a")
    h = ht.Liu_Winterton(0.4, quality, BORE, rho, rho_vapour, mu, k, cp, molar_mass, 6e5, critical, superheat)
    loss, gradient = at_inlet("R134a", None, 6e5, 0.4, NO_WALL, hs.bc_temperature(T + superheat), quality)
    assert loss == approx(-np.pi * BORE * h * superheat, rel=1e-4)
    assert gradient == approx(Muller_Steinhagen_Heck(0.4, quality, rho, rho_vapour, mu, mu_vapour, BORE), rel=1e-4)


@pytest.mark.parametrize(("flow", "is_annular"), [(1.5, True), (0.02, False)])
def test_the_film_of_a_condensing_stream(flow, is_annular):
    T, rho, mu, k, cp, rho_vapour, _ = saturated("R134a", 1e6)
    sheared = ht.Shah(flow, 0.6, BORE, rho, mu, k, cp, 1e6, PropsSI("pcrit", "R134a"))
    # Nusselt's film in a level tube, in the form of Shah (2009).
    Re_liquid = 4 * flow * 0.4 / (np.pi * BORE * mu)
    stratified = 1.32 * np.cbrt(rho * (rho - rho_vapour) * 9.80665 * k**3 / (mu**2 * Re_liquid))
    loss, _ = at_inlet("R134a", None, 1e6, flow, NO_WALL, hs.bc_temperature(T - 5), 0.6)
    assert loss == approx(np.pi * BORE * (sheared if is_annular else stratified) * 5, rel=1e-4)


@pytest.mark.parametrize(
    ("fluid", "name", "T", "pressure", "flow"), [("methane", "Methane", 20, 7e6, 2), ("water", "Water", 20, 2e7, 20)]
)
def test_throttling_cools_a_gas_and_warms_a_liquid(fluid, name, T, pressure, flow):
    T_out, p_out = hs.pipe_line(["T", "pressure"], fluid, T, pressure, flow, BORE, STEEL, "insulated()", 1000)
    enthalpy = PropsSI("H", "T", T + 273.15, "P", pressure, name)
    assert abs(T_out - T) > 2
    assert T_out == approx(PropsSI("T", "H", enthalpy, "P", p_out, name) - 273.15, abs=1e-3)


def test_a_contact_resistance_lies_at_the_outer_radius_of_its_layer():
    layers = [["thickness", "k", "R_contact"], [0.01, 2, 0.05], [0.02, 0.5, 0]]
    conduction = ht.R_cylinder(0.05, 0.07, 2, 1) + ht.R_cylinder(0.07, 0.11, 0.5, 1)
    resistance = OIL_FILM + conduction + 0.05 / (np.pi * 0.07) + 1 / (15 * np.pi * 0.11)
    assert at_inlet(OIL, 90, 1e6, 0.01, layers, COLD)[0] == approx(80 / resistance, rel=1e-5)


@pytest.mark.parametrize(
    ("layer", "k"),
    [
        ([0.03, 0.04, 0, 0, 0, 0.01], lambda T: 0.04 * (1 + 0.01 * T)),
        ([0.03, "curve(0: 0.03; 100: 0.04; 300: 0.2)"], lambda T: np.interp(T, [0, 100, 300], [0.03, 0.04, 0.2])),
    ],
)
@pytest.mark.parametrize(("outer", "outside"), [(COLD, 1 / (15 * np.pi * 0.11)), ("temperature(T=10)", 0)])
def test_a_layers_conductivity_follows_its_temperature(layer, k, outer, outside):
    def surplus(loss):
        conducted = quad(k, 10 + loss * outside, 250 - loss * OIL_FILM, points=[100])[0]
        return conducted / ht.R_cylinder(0.05, 0.11, 1, 1) - loss

    assert at_inlet(OIL, 250, 1e6, 0.01, [layer], outer)[0] == approx(brentq(surplus, 1, 200), rel=1e-5)


def test_a_buried_line_has_the_shape_factor_of_a_cylinder_under_a_plane():
    soil = 1 / (1.5 * ht.S_isothermal_pipe_to_plane(0.058, 0.8))
    resistance = OIL_FILM + ht.R_cylinder(0.05, 0.058, 45, 1) + soil
    T = hs.pipe_line("T", OIL, 90, 1e6, 0.01, BORE, STEEL, hs.bc_soil(1.5, 0.8, 8), 20)
    # Friction warms the oil by a third of a millikelvin.
    assert approx(8 + 82 * np.exp(-20 / (19 * resistance)), abs=1e-3) == T


def test_a_traced_and_radiating_surface():
    inside = OIL_FILM + ht.R_cylinder(0.05, 0.058, 45, 1)

    def loss(T):
        return np.pi * 0.058 * (ht.q_rad(0.8, T + 273.15, 283.15) - 200)

    surface = brentq(lambda T: loss(T) - (250 - T) / inside, 10, 250)
    outer = hs.bc_combine(hs.bc_radiation(0.8, 10), hs.bc_flux(200))
    assert at_inlet(OIL, 250, 1e6, 0.01, STEEL, outer)[0] == approx(loss(surface), rel=1e-5)


@pytest.mark.parametrize(
    ("D", "k", "T", "outcome"),
    [
        (0.1, "mineral wool", 180, nullcontext),
        (0.1, 0.04, -60, nullcontext),
        (0.1, "curve(0: 0.03; 100: 0.04)", 180, partial(pytest.warns, hs.HeatWarning, match="its last value is held")),
        (0.1, "mineral wool", 1500, partial(pytest.raises, hs.HeatError, match="would get hotter")),
        (8, 5, 180, partial(pytest.warns, hs.HeatWarning, match="Ra .* extrapolated")),
        (300, 5, 180, partial(pytest.raises, hs.HeatError, match="Ra .*Set (its )?extrapolate")),
    ],
)
def test_a_pipe_a_stack_and_a_line_agree_on_one_wall(D, k, T, outcome):
    metal = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 1000, 1e6, 1e9, 1]])
    layers, air = [[0.05, k]], hs.bc_air(20, 0.9, "cylinder", D + 0.1, 2)
    calls = [
        ("PIPE_HEAT_LOSS", 1, D, 0.05, k, T, 20, 0.9, 2),
        ("LAYERS_FLUX", np.pi * D, "cylinder", layers, hs.bc_temperature(T), air, "inner", D / 2),
        ("PIPE_LINE", 1 / SHORT, "heat", metal, T, 1e6, 1, D, layers, air, SHORT),
    ]
    losses = []
    for name, scale, *given in calls:
        with outcome():
            losses.append(scale * getattr(hs, name.lower())(*given))
    assert losses == approx(losses[:1] * len(losses), rel=1e-5)


@pytest.mark.parametrize(
    ("fluid", "T", "quality", "condensate"),
    [("saturated steam", None, 1, 0), ("saturated water", None, 0, 0.2), ("water", 90, 0, 0)],
)
def test_what_enters_a_line_of_no_length_leaves_it(fluid, T, quality, condensate):
    found = hs.pipe_line(["quality", "condensate"], fluid, T, 5e5, 0.2, BORE, STEEL, COLD, 0)
    assert found == approx([quality, condensate], abs=1e-8)


def test_a_surface_with_several_balances_is_refused():
    """Through this wall, the line of the stream's heat cuts the boiling curve three times."""
    boiling = hs.bc_convection(hs.heat_curve([[100, 1000], [130, 30000], [220, 20], [900, 20]]), 100)
    conductor = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [20, 1000, 1000, 5, 10]])
    line = (1e6, 0.01, BORE, STEEL, boiling, SHORT)
    refused("#NUM!", "more than one balance", hs.pipe_line, "T", conductor, 600, *line)
    assert hs.pipe_line("T", conductor, 150, *line) < 150


def test_a_search_may_lower_the_bound_of_work(monkeypatch):
    monkeypatch.setattr(marching, "_ORDINARY_SLOPES", 10)
    line = ("T", OIL, 91, 1e6, 0.01, BORE, STEEL, COLD, 50)
    with effort.limited_to(0.001):
        refused("#NUM!", "bound of work", hs.pipe_line, *line)
    with effort.limited_to(0.5):
        trial = hs.pipe_line(*line)
    assert hs.pipe_line(*line) == trial


@pytest.mark.parametrize(
    ("words", "given"),
    [
        ("passes Mach 0.3", ("air", 20, 3e5, 0.9, BORE, STEEL, COLD, 1)),
        ("passes Mach 0.3", ("water", None, 3e5, 0.7, BORE, STEEL, COLD, 0.1, 0.9)),
        ("Re is", ("water", 90, 5e7, 4000, 0.1, STEEL, COLD, 0.01, None, 0, True)),
        ("ice would grow", ("water", 5, 3e5, 0.01, BORE, STEEL, "temperature(T=-20)", 0.1)),
        ("dries out", ("R134a", None, 6e5, 0.2, BORE, STEEL, "temperature(T=30)", 0.1, 0.96)),
        ("Re is", ("water", 90, 5e6, 100, BORE, STEEL, COLD, 1)),
        ("reduced pressure is", ("R134a", None, 3e6, 0.2, BORE, STEEL, COLD, 1, 0.5)),
        ("its last value is held", (OIL, 250, 1e6, 0.01, BORE, [[0.03, "curve(0: 0.03; 100: 0.04)"]], COLD, 1)),
    ],
)
def test_cautions(words, given):
    with pytest.warns(hs.HeatWarning, match=words):
        hs.pipe_line("T", *given)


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
        ("Re is", ("water", 90, 5e7, 4000, 0.1, STEEL, COLD, 0.01)),
        ("would fall to 0", (OIL, 250, 1e6, 0.01, 0.05, [[0.03, 0.04, 0, 0, 0, -0.01]], COLD, 1)),
        ("no temperature of the surface", (OIL, 20, 1e6, 0.01, 0.05, STEEL, "flux(flux=-4000)", 0.01)),
        ("to the axis", ("water", 50, 5e5, 0.1, 0.05, STEEL, hs.bc_soil(1, 0.02, 10), 10)),
    ],
)
def test_refusals(words, given):
    assert words in hs.heat_why("PIPE_LINE", "T", *given)


def test_the_working_runs_from_the_inlet_to_the_outlet():
    rows = {row[0]: row[1] for row in hs.heat_steps("PIPE_LINE", "T", "water", 90, 5e5, 1, BORE, STEEL, COLD, 500)}
    assert [name for name in rows if name.startswith("At ")] == [f"At {x} m" for x in range(0, 501, 100)]
    assert rows["At 0 m"] == approx(90) and rows["Accuracy"] == 1e-4


def test_a_bore_just_rougher_than_moodys_chart_has_a_caution_and_then_a_refusal():
    line = "T", "water", 90, 5e5, 1, BORE, STEEL, COLD, 10, None
    assert hs.heat_why("PIPE_LINE", *line, 0.052 * BORE) == "OK"
    assert "roughness/D is 0.052" in hs.heat_caution("PIPE_LINE", *line, 0.052 * BORE)
    refused("#NUM!", "roughness/D is 0.06", hs.pipe_line, *line, 0.06 * BORE)
