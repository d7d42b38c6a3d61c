"""The solvers at the starts, ends and edges of their problems, where the answer can be written down."""

import itertools
import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad
from scipy.optimize import curve_fit
from scipy.special import erf, erfc

import heatsheet as hs
from heatsheet import CellError
from heatsheet.catalog.kinds import Quantity
from heatsheet.cells import FUNCTIONS, call
from tests.support import example_arguments, refused

SHAPES = ("slab", "cylinder", "sphere")
STEEL = [40, 8000, 500]
NO_LINKS = [["from", "to", "R"]]


@pytest.mark.parametrize("Bi", [0, 0.05, 7, math.inf])
def test_nothing_has_happened_at_time_zero(Bi):
    thetas = [hs.theta_lumped(Bi, 0), hs.theta_slab(Bi, 0, 0.5), hs.theta_cylinder(Bi, 0), hs.theta_sphere(Bi, 0, 0.9)]
    assert thetas == [1, 1, 1, 1]
    temperatures = [
        hs.t_lumped(Bi, 0.01, 8000, 500, 80, 20, 0),
        hs.t_semiinf_conv(40, 1e-5, Bi, 80, 20, 0, 0.01),
        *(hs.t_body(40, 1e-5, Bi, 80, 20, 0, shape, 0.1, 0.05) for shape in SHAPES),
    ]
    assert temperatures == [80] * 5


@pytest.mark.parametrize(("T_i", "T_end"), [(80, 20), (-5, 140)])
def test_only_a_held_surface_reaches_the_end_temperature(T_i, T_end):
    held = [
        hs.time_lumped(math.inf, 0.01, 8000, 500, T_i, T_end, T_end),
        hs.time_semiinf(1e-5, T_i, T_end, T_end, 0),
        hs.depth_semiinf(1e-5, T_i, T_end, T_end, 60),
        *(hs.time_to_t(40, 1e-5, math.inf, T_i, T_end, T_end, shape, 0.1, 0.1) for shape in SHAPES),
    ]
    assert held == [0] * 6
    refused("#NUM!", "never reached", hs.time_lumped, 50, 0.01, 8000, 500, T_i, T_end, T_end)
    refused("#NUM!", "never reached", hs.time_semiinf, 1e-5, T_i, T_end, T_end, 0.01)
    refused("#NUM!", "never reached", hs.time_to_t, 40, 1e-5, math.inf, T_i, T_end, T_end, "slab", 0.1, 0.05)


@pytest.mark.parametrize("value", [-0.01, 1.01])
def test_a_share_is_refused_outside_0_to_1(value):
    shares = {"Cr", "effectiveness", "efficiency", "emissivity", "emissivity1", "emissivity2", "F12", "humidity"}
    answered = []
    for function in FUNCTIONS.values():
        for at, argument in enumerate(function.arguments):
            if argument.name in shares and isinstance(argument.kind, Quantity):
                cells = example_arguments(function)
                cells += [None] * (len(function.arguments) - len(cells))
                cells[at] = value
                if call(function.name, cells)[0][0] != CellError.NUM:
                    answered.append((function.name, argument.name))
    assert answered == []


def test_a_fit_has_the_standard_error_and_residual_of_least_squares():
    times = np.array([20.0, 45, 80, 130, 200, 300])

    def surface(time, h):
        beta = h * np.sqrt(1e-5 * time) / 40
        return 50 + 800 * np.exp(beta**2) * erfc(beta)

    readings = surface(times, 700) + np.array([4, -6, 3, 5, -7, 2])
    (h,), ((variance,),) = curve_fit(surface, times, readings, [600], xtol=1e-13, ftol=1e-13)
    steps = hs.heat_steps("H_FIT", 40, 1e-5, 850, 50, times[:, None], readings[:, None], "semi-infinite", None, 0)
    rows = {row[0]: row[1] for row in steps}
    residual = np.sqrt(np.mean((surface(times, h) - readings) ** 2))
    assert [rows["Result"], rows["Standard error"], rows["Residual"]] == approx([h, variance**0.5, residual], rel=1e-5)


@pytest.mark.parametrize("side", range(3))
def test_a_box_is_in_range_down_to_a_fifth_of_its_wall(side):
    a, b, c = np.roll([0.021, 0.3, 0.4], side)
    walls = 2 * (a * b + b * c + c * a) / 0.1
    assert hs.shape_box(a, b, c, 0.1) == approx(walls + 0.54 * 4 * (a + b + c) + 8 * 0.15 * 0.1)
    assert not hs.heat_caution("SHAPE_BOX", a, b, c, 0.1)
    assert "0.019" in hs.heat_caution("SHAPE_BOX", *np.roll([0.019, 0.3, 0.4], side), 0.1)
    refused("#NUM!", "0.002", hs.shape_box, *np.roll([0.002, 0.3, 0.4], side), 0.1)


@pytest.mark.parametrize(("face", "T"), [("inner", 90), ("interna", 90), ("outer", 30), ("externa", 30)])
def test_a_face_is_found_by_its_name(face, T):
    ends = hs.bc_temperature(90), hs.bc_temperature(30)
    assert hs.layers_t("cylinder", [[0.1, 2], [0.2, 5]], *ends, face, 0.05) == approx(T)


@pytest.mark.parametrize("shape", SHAPES)
def test_an_unheated_wall_rests_at_the_air_temperature_where_its_film_vanishes(shape):
    film = hs.bc_convection(hs.heat_curve([[0, 5], [20, 0], [40, 0], [100, 9]]), 30)
    for inner in (hs.bc_temperature(30), hs.bc_convection(8, 30)):
        assert hs.layers_t(shape, [[0.1, 2]], inner, film, "outer", 0.2) == approx(30)
    film = hs.bc_convection(hs.heat_curve([[0, 5], [30, 0], [100, 9]]), 30)
    assert hs.layers_t(shape, [[0.1, 2]], hs.bc_insulated(), film, "inner", 0.2) == approx(30, abs=1e-3)


@pytest.mark.parametrize("curved", ["", "inner", "outer", "inner outer", "k", "k inner outer"])
@pytest.mark.parametrize("shape", SHAPES)
def test_generating_layers_with_contacts_obey_fouriers_law(shape, curved):
    """The films and conductivities are given as numbers, or as flat curves, which are solved by a search."""
    power, radii = SHAPES.index(shape), (0.2, 0.23, 0.28, 0.3)
    stack = [(3, 4e4, 0.004), (0.8, -6e3, 0.01), (12, 9e4, 0)]

    def march(T, rate):
        """From the inner face: T at the middle of each layer, and T and the rate at the outer face."""
        middles = []
        for (a, b), (k, q_gen, contact) in zip(itertools.pairwise(radii), stack, strict=True):

            def flux(r, a=a, rate=rate, q_gen=q_gen):
                return (rate + q_gen * (r ** (power + 1) - a ** (power + 1)) / (power + 1)) / r**power

            middles.append(T - quad(flux, a, (a + b) / 2)[0] / k)
            T -= quad(flux, a, b)[0] / k + contact * flux(b)
            rate = flux(b) * b**power
        return middles, T, rate

    def given(name, value):
        return hs.heat_curve([[-200, value], [900, value]]) if name in curved else value

    # The inner face is to be at 150 °C and pass 700 W/m², and each fluid's temperature is chosen to suit.
    middles, T_outer, rate = march(150, 700 * radii[0] ** power)
    inner = hs.bc_convection(given("inner", 35), 150 + 700 / 35)
    outer = hs.bc_convection(given("outer", 90), T_outer - rate / radii[-1] ** power / 90)
    layers = [["thickness", "k", "q_gen", "R_contact"]]
    layers += [[thickness, given("k", k), *rest] for thickness, (k, *rest) in zip(np.diff(radii), stack, strict=True)]
    x = np.array([0.215, 0.255, 0.29]) - (radii[0] if shape == "slab" else 0)
    assert hs.layers_t(shape, layers, inner, outer, x, radii[0]) == approx(middles, abs=1e-6)


def test_a_film_that_is_nil_leaves_a_given_flux_to_cross_the_wall():
    film = hs.bc_convection(hs.heat_curve([[0, 5], [20, 0], [80, 0], [100, 9]]), 10)
    heated, held = hs.bc_combine(hs.bc_flux(500), film), hs.bc_temperature(30)
    assert hs.layers_t("slab", [[0.1, 2]], held, heated, "outer") == approx(30 + 500 * 0.1 / 2)
    assert hs.layers_flux("slab", [[0.1, 2]], heated, held, 0.05) == approx(500)


@pytest.mark.parametrize("T", [-30, 60, 700])
def test_combined_boundaries_pass_the_sum_of_their_fluxes(T):
    films, skies = [(7, 15), (40, 220)], [(0.25, -40), (0.15, 500), (0.3, 90)]
    parts = [*(hs.bc_convection(*each) for each in films), *(hs.bc_radiation(*each) for each in skies)]
    convected = sum(h * (T_inf - T) for h, T_inf in films)
    radiated = sum(share * 5.670374419e-8 * ((sky + 273.15) ** 4 - (T + 273.15) ** 4) for share, sky in skies)
    assert hs.flux_boundary(hs.bc_combine(*parts, hs.bc_flux(300)), T) == approx(convected + radiated + 300, rel=1e-9)


@pytest.mark.parametrize("duration", [0.01, 3000])
def test_a_ramp_is_followed_where_k_and_cp_rise_together(duration):
    """Their ratio is constant, so ∫k dT is as in a plain half-space whose flux rises steadily."""
    alpha, rise = 1e-5, 200
    k, cp = hs.heat_curve([[0, 40], [400, 80]]), hs.heat_curve([[0, 500], [400, 1000]])
    depth = math.sqrt(alpha * duration)
    ramp = hs.bc_schedule([[0], [duration]], hs.bc_flux([[0], [40 * rise / depth]]))
    time, x = duration * np.array([[0.3], [1]]), depth * np.array([0, 0.5, 1.5])
    found = hs.layers_transient("slab", [[12 * depth, k, 8000, cp]], ramp, hs.bc_insulated(), 0, time, x)
    eta = x / (2 * np.sqrt(alpha * time))
    i3erfc = ((1 + eta**2) * np.exp(-(eta**2)) / math.sqrt(math.pi) - eta * (1.5 + eta**2) * erfc(eta)) / 6
    potential = 8 * rise * (time / duration) ** 1.5 * i3erfc
    expected = 400 * (np.sqrt(1 + potential / 200) - 1)
    assert found == approx(expected, abs=2e-4 * expected.max())


def test_a_starting_profile_reaches_a_face_that_rounding_puts_beyond_it():
    """0.1 + 0.2 is above 0.3. A straight profile between held faces never changes."""
    layers, ends = [[0.1, *STEEL], [0.2, *STEEL]], (hs.bc_temperature(20), hs.bc_temperature(80))
    for time in (0, 50):
        found = [hs.layers_transient("slab", layers, *ends, [[0, 20], [0.3, 80]], time, x) for x in (0, 0.15, "outer")]
        assert found == approx([20, 50, 80], abs=2e-5 * 60)


@pytest.mark.parametrize("size", [1e-6, 1e-2, 1e2])
def test_a_transient_is_as_accurate_at_any_scale(size):
    x, time = size * np.array([0.01, 0.05, 0.12]), 0.003 * size**2 / 1e-5
    found = hs.layers_transient("slab", [[size, *STEEL]], hs.bc_temperature(0), hs.bc_insulated(), 100, time, x)
    assert found == approx(100 * erf(x / (2 * math.sqrt(1e-5 * time))), abs=2e-5 * 100)


@pytest.mark.parametrize("melt_range", [0, 6])
@pytest.mark.parametrize("knots", [(0, 100), (0, 25, 35, 60, 100)])
def test_a_thin_layer_follows_its_enthalpy_through_melting(knots, melt_range):
    """One kilogram to the square metre, with cp = 1000 + 10 T, takes in 100 W."""
    cp = hs.heat_curve([[T, 1000 + 10 * T] for T in knots])
    layers = [
        ["thickness", "k", "rho", "cp", "latent", "T_melt", "melt_range"],
        [0.001, 500, 1000, cp, 8e4, 45, melt_range],
    ]
    T = np.array([30, 45 + melt_range / 2, 55, 80])
    molten = np.array([0, 0.5, 1, 1])
    times = (1000 * (T - 10) + 5 * (T**2 - 10**2) + 8e4 * molten) / 100
    found = hs.layers_transient("slab", layers, hs.bc_insulated(), hs.bc_flux(100), 10, times, 0)
    assert found == approx(T, abs=1e-3 * 70)


def test_a_cylinder_freezes_through_in_a_little_over_planks_time():
    """Plank leaves out the sensible heat, which is at most 2 % of the latent. The front speeds up toward the axis."""
    layers = [["thickness", "k", "rho", "cp", "latent", "T_melt"], [0.02, 2, 1000, 600, 3e5, 0]]
    plank = 1000 * 3e5 * 0.02**2 / (4 * 2 * 10)
    found = hs.layers_time_to_t("cylinder", layers, hs.bc_insulated(), hs.bc_temperature(-10), 0, -0.1, 0)
    assert plank < found < 1.02 * plank


def test_a_node_melts_and_warms_on_beside_a_far_quicker_one():
    """It nears 100 °C with a time constant of 1000 s, and rests at 40 °C while 60 W melt it."""
    nodes = [
        ["node", "T", "capacity", "T_i", "latent", "T_melt"],
        ["bath", 100, "", "", "", ""],
        ["skin", "", 1e-6, 60, "", ""],
        ["wax", "", 1000, 20, 30000, 40],
    ]
    links = [["from", "to", "R"], ["bath", "skin", 0.5], ["skin", "wax", 0.5]]
    molten = 1000 * math.log(80 / 60) + 30000 / 60
    found = hs.network_t(nodes, links, "wax", [100, molten - 50, molten + 700, 1e5])
    assert found == approx([100 - 80 * math.exp(-0.1), 40, 100 - 60 * math.exp(-0.7), 100], abs=1e-3 * 80)


@pytest.mark.parametrize("swing", [0.5, 200])
@pytest.mark.parametrize("solver", ["network", "layers"])
def test_a_lump_under_a_square_wave_is_right_before_and_after_it_settles(solver, swing):
    """The air is at `swing` for 50 s and at 0 for 50 s, and the time constant is 30 cycles."""
    air = hs.bc_schedule([[0], [50], [50], [100]], hs.bc_convection(1, [[swing], [swing], [0], [0]]), 100)
    cycles = np.array([3, 25, 70, 2000])
    left = math.exp(-50 / 3000)
    expected = swing * left / (1 + left) * (1 - left ** (2 * cycles))
    if solver == "network":
        nodes = [["node", "boundary", "area", "capacity", "T_i"], ["lump", air, 1, 3000, 0]]
        found = hs.network_t(nodes, NO_LINKS, "lump", 100 * cycles)
    else:
        found = hs.layers_transient("slab", [[0.001, 1e4, 3000, 1000]], hs.bc_insulated(), air, 0, 100 * cycles, 0)
    assert found == approx(expected, abs=1e-4 * swing)


def test_the_time_to_a_temperature_is_that_of_the_error_function():
    eta = np.array([0.3, 0.5, 0.8, 1.2])
    ends = hs.bc_temperature(0), hs.bc_insulated()
    found = hs.layers_time_to_t("slab", [[1, *STEEL]], *ends, 100, 100 * erf(eta), 0.02)
    assert erf(0.02 / (2 * np.sqrt(1e-5 * found))) == approx(erf(eta), abs=2e-5)


def test_water_that_is_heated_along_a_line_boils_by_its_enthalpy():
    """The steam tables at 1 atm: 251.2 kJ/kg at 60 °C, 419.1 at the boil, and 2256.5 more as steam."""
    line = "water", 60, 101325, 0.02, 0.1, [[0.002, 45]], hs.bc_flux(5000), 8
    gained = 5000 * math.pi * 0.104 * 8 / 0.02 / 1000
    assert hs.pipe_line("T", *line) == approx(99.97, abs=0.02)
    assert hs.pipe_line("quality", *line) == approx((251.2 + gained - 419.1) / 2256.5, abs=5e-4)


def test_a_radius_counts_only_in_an_axial_section_and_a_planar_one_says_so():
    legend = [
        ["key", "k", "boundary"],
        ["s", 2, ""],
        ["i", "", hs.bc_temperature(100)],
        ["o", "", hs.bc_temperature(0)],
    ]
    wall = [["i", "s", "o"]], legend, 0.1, 0.1
    planar, axial = (*wall, 0.05, 0.05, "planar", 0.2), (*wall, 0.25, 0.05, "axial", 0.2)
    assert hs.section_t(*planar) == approx(50, abs=0.02)
    assert hs.section_t(*axial) == approx(100 * math.log(0.3 / 0.25) / math.log(0.3 / 0.2), abs=0.02)
    assert "r_inner is not used" in hs.heat_caution("SECTION_T", *planar)
    assert not hs.heat_caution("SECTION_T", *axial)
