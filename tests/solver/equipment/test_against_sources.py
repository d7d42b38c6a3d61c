"""Every branch, table and limit of the equipment's correlations, against sources and against other implementations."""

import re
from math import acos, exp, log, log10, pi, radians, sin

import ht
import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI
from fluids import piping
from fluids.friction import material_roughness
from pytest import approx
from scipy.integrate import cumulative_trapezoid, trapezoid
from scipy.optimize import brentq
from scipy.special import hyp1f1

import heatsheet as hs
from heatsheet.catalog.declaration import REGISTRY
from tests.support import refused

G = 9.80665
RHO, CP, K, BETA = 1000, 2000, 0.2, 1e-4
"""Those of `liquid` at 50 °C."""
EXTRAPOLATE = "Set extrapolate to TRUE"


def liquid(Pr):
    mu = Pr * K / CP
    return hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [0, 1005, CP, K, mu], [100, 995, CP, K, mu]])


def viscosity(Pr):
    """Kinematic."""
    return Pr * K / (CP * RHO)


def rayleigh(Pr, excess, length):
    return G * BETA * excess * length**3 * Pr / viscosity(Pr) ** 2


# Table 6.1 of Serth (2007), from the transcription in pychemqt: a₁, a₂, b₁ and b₂ for each decade of Re from 1, then
# a₃, a₄, b₃ and b₄. Transcriptions have 0.498 for 1.498, with which j would fall to a third at Re = 10. Another has
# the last digit of -0.123.
TABOREK = {
    30: [
        (1.4, -0.667, 48, -1),
        (1.36, -0.657, 45.1, -0.973),
        (0.593, -0.477, 4.57, -0.476),
        (0.321, -0.388, 0.486, -0.152),
        (0.321, -0.388, 0.372, -0.123),
        (1.45, 0.519, 7, 0.5),
    ],
    45: [
        (1.55, -0.667, 32, -1),
        (1.498, -0.656, 26.2, -0.913),
        (0.73, -0.5, 3.5, -0.476),
        (0.37, -0.396, 0.333, -0.136),
        (0.37, -0.396, 0.303, -0.126),
        (1.93, 0.5, 6.59, 0.52),
    ],
    90: [
        (0.97, -0.667, 35, -1),
        (0.9, -0.631, 32.1, -0.963),
        (0.408, -0.46, 6.09, -0.602),
        (0.107, -0.266, 0.0815, 0.022),
        (0.37, -0.395, 0.391, -0.148),
        (1.187, 0.37, 6.3, 0.378),
    ],
}
SHELL = {
    "D_shell": 0.6,
    "D_tube": 0.019,
    "pitch": 0.028,
    "tubes": 300,
    "baffles": 12,
    "spacing": 0.25,
    "cut": 0.22,
    "bundle_gap": 0.03,
    "tube_gap": 0.0006,
    "shell_gap": 0.004,
    "sealing": 0.1,
}


def shell(layout, **changed):
    sizes = SHELL | {"layout": layout} | changed
    return [list(sizes), list(sizes.values())]


def bell_delaware(layout, Re, Pr):
    """The mass flow, h and pressure drop of SHELL, by chapter 6 of Serth. The factors of h are those of ht."""
    D, d, pitch, tubes, baffles, spacing, cut, bundle_gap, tube_gap, shell_gap, sealing = SHELL.values()
    mu = viscosity(Pr) * RHO
    row_pitch = pitch * (1 if layout == 90 else sin(radians(90 - layout)))
    gap_pitch = pitch * (sin(radians(45)) if layout == 45 else 1)
    D_ctl = D - bundle_gap - d
    at_shell, at_bundle = (2 * acos(D * (1 - 2 * cut) / each) for each in (D, D_ctl))
    F_c = 1 + (sin(at_bundle) - at_bundle) / pi
    in_window = tubes * (1 - F_c) / 2
    N_c = D * (1 - 2 * cut) / row_pitch
    N_cw = 0.8 * cut * D / row_pitch
    S_m = spacing * (bundle_gap + D_ctl * (1 - d / pitch) * pitch / gap_pitch)
    S_w = D**2 * (at_shell - sin(at_shell)) / 8 - in_window * pi * d**2 / 4
    S_tb = pi / 8 * tube_gap * (2 * d + tube_gap) * tubes * (1 + F_c)
    S_sb = D * shell_gap * (2 * pi - at_shell) / 4
    bypass = spacing * bundle_gap / S_m
    flow = Re * mu * S_m / d

    a1, a2, b1, b2 = TABOREK[layout][int(log10(Re))]
    a3, a4, b3, b4 = TABOREK[layout][-1]
    j = a1 * Re**a2 * (1.33 * d / pitch) ** (a3 / (1 + 0.14 * Re**a4))
    f = b1 * Re**b2 * (1.33 * d / pitch) ** (b3 / (1 + 0.14 * Re**b4))

    h = j * CP * flow / S_m * Pr ** (-2 / 3)
    h *= ht.baffle_correction_Bell(F_c, "HEDH") * ht.baffle_leakage_Bell(S_sb, S_tb, S_m, "HEDH")
    h *= ht.bundle_bypassing_Bell(bypass, sealing * N_c, N_c, Re < 100, "HEDH")
    h *= ht.laminar_correction_Bell(Re, (baffles + 1) * (N_c + N_cw))

    r_s = S_sb / (S_sb + S_tb)
    R_l = exp(-1.33 * (1 + r_s) * ((S_sb + S_tb) / S_m) ** (0.65 - 0.15 * r_s))
    R_b = exp(-(4.5 if Re < 100 else 3.7) * bypass * (1 - (2 * sealing) ** (1 / 3)))
    crossing = 2 * f * N_c * (flow / S_m) ** 2 / RHO * R_b
    head = flow**2 / (2 * RHO * S_m * S_w)
    window = (2 + 0.6 * N_cw) * head
    if Re < 100:
        D_w = 4 * S_w / (pi * d * in_window + D * at_shell)
        window = 26 * mu * flow / (RHO * (S_m * S_w) ** 0.5) * (N_cw / (pitch - d) + spacing / D_w**2) + 2 * head
    return flow, h, R_l * ((baffles - 1) * crossing + baffles * window) + 2 * crossing * (1 + N_cw / N_c)


@pytest.mark.parametrize("layout", TABOREK)
def test_bell_delaware_at_both_ends_of_every_band(layout):
    Re = np.outer(10.0 ** np.arange(5), [1.005, 3, 9.95]).ravel()
    flow, h, drop = np.transpose([bell_delaware(layout, each, 50) for each in Re])
    assert hs.h_shell(liquid(50), 50, flow, shell(layout)) == approx(h, rel=1e-9)
    assert hs.dp_shell(liquid(50), 50, flow, shell(layout)) == approx(drop, rel=1e-9)


@pytest.mark.parametrize("layout", TABOREK)
@pytest.mark.parametrize("D_shell", [0.3, 0.6, 1.5])
def test_a_shell_holds_the_tubes_that_phadke_counts_and_not_many_more(layout, D_shell):
    most = ht.Ntubes_Phadkeb(D_shell - SHELL["bundle_gap"], SHELL["D_tube"], SHELL["pitch"], 1, layout)
    assert hs.h_shell(liquid(50), 50, 20, shell(layout, D_shell=D_shell, tubes=most)) > 0
    crowded = shell(layout, D_shell=D_shell, tubes=round(most * (1 + 0.12 / D_shell)))
    refused("#NUM!", "do not fit", hs.h_shell, liquid(50), 50, 20, crowded)


@pytest.mark.parametrize("Pr", [0.7, 6, 300])
@pytest.mark.parametrize(("inner", "gap"), [(0.02, 0.0005), (0.02, 0.01), (0.1, 0.015), (0.3, 0.008)])
def test_concentric_gaps_follow_raithby_and_hollands(Pr, inner, gap):
    """In the form of Incropera's section 9.8, which has the shape in the length of Ra."""
    r1, r2 = inner / 2, inner / 2 + gap

    def k_eff(factor, length):
        return K * max(1, factor * (Pr / (0.861 + Pr) * rayleigh(Pr, 2, length)) ** 0.25)

    length = 2 * log(r2 / r1) ** (4 / 3) / (r1 ** (-3 / 5) + r2 ** (-3 / 5)) ** (5 / 3)
    per_metre = 2 * pi * k_eff(0.386, length) / log(r2 / r1)
    assert hs.h_gap(liquid(Pr), 51, 49, "cylinders", gap, inner) * pi * inner == approx(per_metre)
    length = (1 / r1 - 1 / r2) ** (4 / 3) / (2 ** (1 / 3) * (r1 ** (-7 / 5) + r2 ** (-7 / 5)) ** (5 / 3))
    whole = 4 * pi * k_eff(0.74, length) / (1 / r1 - 1 / r2)
    assert hs.h_gap(liquid(Pr), 51, 49, "spheres", gap, inner) * pi * inner**2 == approx(whole)


@pytest.mark.parametrize("aspect", [6, 80])
@pytest.mark.parametrize("Ra", [100, 5e3, 9.9e3, 1.01e4, 4.9e4, 5.1e4, 1e7])
def test_a_vertical_gap_follows_iso_15099(Ra, aspect):
    """Its three bands and its term for a short gap, as several public implementations have them."""
    gap = (Ra / rayleigh(0.7, 2, 1)) ** (1 / 3)
    bands = [1 + 1.7596678e-10 * Ra**2.2984755, 0.028154 * Ra**0.4134, 0.0673838 * Ra ** (1 / 3)]
    Nu = max(bands[(Ra > 1e4) + (Ra > 5e4)], 0.242 * (Ra / aspect) ** 0.272)
    assert hs.h_gap(liquid(0.7), 51, 49, "vertical", gap, aspect * gap) == approx(Nu * K / gap)


@pytest.mark.parametrize("Pr", [0.025, 0.7, 7, 500])
def test_a_layer_that_is_heated_from_below_follows_hollands(Pr):
    Ra = np.array([1700, 1720, 4000, 6000, 1e5, 1e7, 1e10])
    gap = np.cbrt(Ra / rayleigh(Pr, 2, 1))
    Nu = [ht.Nu_Nusselt_Rayleigh_Hollands(Pr, each / Pr) for each in Ra]
    assert hs.h_gap(liquid(Pr), 51, 49, "horizontal", gap, None) * gap / K == approx(Nu, rel=2e-3)


@pytest.mark.parametrize("gas", ["air", "argon", "CO2"])
def test_a_gas_between_panes_is_within_the_range_of_a_vertical_gap(gas):
    assert hs.h_gap(gas, 12, 2, "vertical", 0.016, 1, 1e5) > 0
    assert not hs.heat_caution("H_GAP", gas, 12, 2, "vertical", 0.016, 1, 1e5)


def test_a_liquid_is_not_within_the_range_of_a_vertical_gap():
    assert "Pr is" in hs.heat_caution("H_GAP", liquid(2), 51, 49, "vertical", 0.01, 1)
    refused("#NUM!", "Pr is", hs.h_gap, liquid(100), 51, 49, "vertical", 0.01, 1)


def in_a_tube(Re, Pr):
    return liquid(Pr), 50, Re * viscosity(Pr) / 0.5, 0.5


@pytest.mark.parametrize(("Re", "Pr"), [(1e7, 5), (1e5, 5000), (1e5, 0.2), (2600, 5000)])
def test_a_tube_keeps_the_range_of_gnielinski(Re, Pr):
    """As ht quotes it: Pr from 0.5 to 2000, and Re up to 5e6."""
    refused("#NUM!", EXTRAPOLATE, hs.h_tube, *in_a_tube(Re, Pr))
    assert "extrapolated" in hs.heat_caution("H_TUBE", *in_a_tube(Re, Pr), extrapolate=True)


@pytest.mark.parametrize("Pr", [0.2, 5000])
def test_laminar_flow_is_free_of_that_range(Pr):
    assert hs.h_tube(*in_a_tube(1000, Pr)) == approx(ht.laminar_T_const() * K / 0.5, rel=2e-3)


@pytest.mark.parametrize(("Re", "Pr"), [(1000, 0.7), (200, 50)])
def test_laminar_flow_is_said_to_be_developed_where_the_second_mode_of_graetz_has_faded(Re, Pr):
    first, second = (brentq(lambda x: hyp1f1(0.5 - x / 4, 1, x), low, low + 1) for low in (2, 6))
    entry = float(re.search(r"only after (\S+) m", hs.heat_caution("H_TUBE", *in_a_tube(Re, Pr)))[1])
    assert 0.01 < exp(-2 * (second**2 - first**2) * entry / (0.5 * Re * Pr)) < 0.05


def developed_in_an_annulus(ratio, wall):
    """Nu of the inner wall, from the energy equation of laminar flow with the outer wall insulated."""
    r = np.geomspace(ratio, 1, 1000)
    flow = r * (1 - r**2 - (1 - ratio**2) * np.log(r) / log(ratio))
    # Under a uniform flux all the fluid warms alike. At a held wall it warms in proportion to its own lag.
    warming = np.ones(r.size)
    for _ in range(1 if wall == "flux" else 15):
        taken = cumulative_trapezoid(flow * warming, r, initial=0)
        lag = cumulative_trapezoid((1 - taken / taken[-1]) / r, r, initial=0)
        warming = lag
    return 2 * (1 - ratio) / ratio * trapezoid(flow, r) / trapezoid(flow * lag, r)


@pytest.mark.parametrize(
    ("wall", "tabulated"), [("temperature", [0.05, 0.1, 0.25, 0.5]), ("flux", [0.05, 0.1, 0.2, 0.4, 0.6, 0.8])]
)
def test_a_laminar_annulus_follows_the_energy_equation(wall, tabulated):
    for ratios, error in (([*tabulated, 0.999], 1e-3), (np.geomspace(0.06, 0.95, 12), 0.02)):
        inner = 0.1 * np.array(ratios)
        Nu = hs.h_tube(liquid(50), 50, 0.01, 0.1, wall=wall, D_inner=inner) * (0.1 - inner) / K
        assert Nu == approx([developed_in_an_annulus(each, wall) for each in ratios], rel=error)


@pytest.mark.parametrize(("rho", "exponent"), [(1, 0), (50, 0), (600, 0.11), (1000, 0.11)])
def test_the_wall_corrects_a_fluid_of_ones_own_only_if_it_is_as_dense_as_a_liquid(rho, exponent):
    """By Gnielinski's (Pr/Pr_wall)^0.11. Here Pr halves from the bulk to the wall."""
    fluid = hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [0, rho, CP, K, 4e-4], [100, rho, CP, K, 2e-4]])
    flow = fluid, 0, 500 / rho, 0.05
    assert hs.h_tube(*flow, 100) == approx(hs.h_tube(*flow) * 2**exponent)


@pytest.mark.parametrize("impeller", ["disc", "paddle", "pitched", "propeller", "anchor", "ribbon"])
def test_a_turbine_is_a_third_as_wide_as_its_tank_and_an_anchor_or_a_ribbon_sweeps_the_wall(impeller):
    usual, wrong = (1.9, 0.67) if impeller in ("anchor", "ribbon") else (0.67, 1.9)
    assert hs.h_agitated(liquid(50), 50, 1, usual, 2, impeller) > 0
    assert not hs.heat_caution("H_AGITATED", liquid(50), 50, 1, usual, 2, impeller)
    for D_impeller in (wrong, 0.1):
        refused("#NUM!", "D_impeller/D_tank", hs.h_agitated, liquid(50), 50, 1, D_impeller, 2, impeller)


@pytest.mark.parametrize("Pr", [0.7, 50])
def test_a_cylinder_follows_zukauskas_at_both_ends_of_every_band(Pr):
    Re = [1.01, 39.9, 40.1, 999.5, 1000.5, 1.999e5, 2.001e5, 9.99e5]
    assert hs.nu_zukauskas(Re, Pr) == approx([ht.Nu_cylinder_Zukauskas(each, Pr) for each in Re])


def test_a_coil_as_tight_as_a_bend_is_refused():
    assert hs.nu_coil(5e4, 4, 0.1) == approx(ht.helical_turbulent_Nu_Schmidt(5e4, 4, 0.1, 1))
    refused("#NUM!", "D_over_coil", hs.nu_coil, 5e4, 4, 0.5)


@pytest.mark.parametrize(
    ("ratio", "fin_height", "fin_thickness"),
    [("height", 0.04, 4e-4), ("thickness", 0.0127, 0.004), ("thickness", 0.0127, 1e-4)],
)
def test_fins_far_from_those_of_briggs_and_young_are_refused(ratio, fin_height, fin_thickness):
    """As ht quotes them, theirs were 1.4 to 17 mm high and 0.33 to 2 mm thick."""
    refused("#NUM!", f"gap/fin_{ratio}", hs.nu_finned_bank, 5000, 0.7, 0.002, fin_height, fin_thickness)


def test_each_declared_range_is_possible_and_lies_within_what_is_tolerated():
    for function in REGISTRY.values():
        kinds = {each.name: each.kind for each in function.arguments}
        for name, (low, high, *tolerated) in (function.ranges or {}).items():
            least, most = tolerated or (low, high)
            assert kinds[name].low <= least <= low < high <= most <= kinds[name].high, (function.name, name)


def test_boiling_in_a_tube_follows_liu_and_winterton_up_to_the_critical_flux():
    def water(key, quality=0):
        return PropsSI(key, "T", 423.15, "Q", quality, "Water")

    densities = water("D"), water("D", 1)
    transport = water("V"), water("L"), water("C")
    pressures = water("P"), water("Pcrit")
    critical = ht.Zuber(water("I"), water("H", 1) - water("H"), *densities, K=0.149)
    for excess in (2, 10, 20):
        h = ht.Liu_Winterton(0.1, 0.2, 0.02, *densities, *transport, 1000 * water("M"), *pressures, excess)
        assert h * excess < critical
        assert hs.h_boiling_tube("water", 150, 150 + excess, 0.1, 0.02, 0.2) == approx(h, rel=1e-4)
    h = ht.Liu_Winterton(0.1, 0.2, 0.02, *densities, *transport, 1000 * water("M"), *pressures, 25)
    assert critical < h * 25 < 1.5 * critical
    refused("#NUM!", "critical flux", hs.h_boiling_tube, "water", 150, 175, 0.1, 0.02, 0.2)


@pytest.mark.parametrize(("T_i", "T_target", "T_medium"), [(20, 60, 90), (60, 20, 5)])
def test_a_batch_takes_its_latent_heat_only_if_it_passes_the_melting_point(T_i, T_target, T_medium):
    batch = 100, 4000, 500, T_i, T_target, T_medium
    sensible = 800 * log((T_medium - T_i) / (T_medium - T_target))
    T_melt = np.array([19.999, 20.001, 59.999, 60.001])
    melting = np.array([0, 1, 1, 0]) * 100 * 2e5 / (500 * abs(T_medium - T_melt))
    assert hs.tank_time(*batch, latent=2e5, T_melt=T_melt) == approx(sensible + melting)
    assert {row[0]: row[1] for row in hs.heat_steps("TANK_TIME", *batch)}["Time constant"] == approx(800)


@pytest.mark.parametrize("effectiveness", [-0.01, 1.01])
def test_an_effectiveness_lies_between_0_and_1(effectiveness):
    refused("#NUM!", "effectiveness is .* must be", hs.hx_ntu, effectiveness, 0.5, "counter")


def test_each_dn_is_the_pipe_that_fluids_has_for_it():
    for DN, inches in zip(piping.SS10DN, piping.NPSS10, strict=True):
        assert hs.pipe_od(f"DN{DN}") == hs.pipe_od(inches)
        assert hs.pipe_id(f"DN{DN}", "10S") == approx(piping.nearest_pipe(NPS=inches, schedule="10S")[1])


FINS = {"Re_max": 5000, "Pr": 0.7, "gap": 0.002, "fin_height": 0.0127, "fin_thickness": 0.0004}
TUBE = {"fluid": liquid(5), "T_bulk": 50, "velocity": 2, "D": 0.05, "D_inner": 0.02}
TANK = {"fluid": liquid(5), "T_bulk": 50, "speed": 1, "impeller": "disc", "D_impeller": 0.6, "D_tank": 1.8}


@pytest.mark.parametrize(
    ("name", "given", "sizes"),
    [
        ("NU_FINNED_BANK", FINS, "gap fin_height fin_thickness"),
        ("H_TUBE", TUBE | {"roughness": material_roughness("Steel, commercial new")}, "D D_inner roughness"),
        ("H_AGITATED", TANK | {"D_tube": 0.05}, "D_impeller D_tank D_tube"),
    ],
)
def test_everyday_sizes_that_are_typed_in_millimetres_get_a_caution(name, given, sizes):
    assert "typed in mm" not in hs.heat_caution(name, **given)
    typed = given | {size: 1000 * given[size] for size in sizes.split()}
    said = hs.heat_caution(name, **typed, extrapolate=True)
    assert said.count("typed in mm") == len(sizes.split())
