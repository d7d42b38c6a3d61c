"""Boiling, condensation and the correlations of equipment, against ht with CoolProp's own properties."""

import fluids
import ht
import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

import heatsheet as hs
from tests.support import refused


def properties(fluid, T):
    liquid = {
        "rhol": "D",
        "mul": "V",
        "kl": "L",
        "Cpl": "C",
        "P": "P",
        "Pc": "Pcrit",
        "sigma": "I",
        "MW": "M",
        "Hvap": "H",
    }
    found = {name: PropsSI(key, "T", T + 273.15, "Q", 0, fluid) for name, key in liquid.items()}
    found["Hvap"] = PropsSI("H", "T", T + 273.15, "Q", 1, fluid) - found["Hvap"]
    found |= {"MW": 1000 * found["MW"], "rhog": PropsSI("D", "T", T + 273.15, "Q", 1, fluid)}
    return lambda names: {name: found[name] for name in names.split()}


@pytest.mark.parametrize(("fluid", "T"), [("Water", 130), ("R134a", 10), ("Ammonia", 0)])
def test_boiling_and_condensing(fluid, T):
    take = properties(fluid, T)
    pairs = [
        (
            hs.flux_boiling(fluid, T, T + 5, 0.013, 1.7),
            5 * ht.Rohsenow(**take("rhol rhog mul kl Cpl Hvap sigma"), Te=5),
        ),
        (hs.h_boiling(fluid, T, 5e4), ht.Cooper(**take("P Pc MW"), q=5e4)),
        (hs.flux_critical(fluid, T), ht.Zuber(**take("sigma Hvap rhol rhog"), K=0.149)),
        (
            hs.h_boiling_tube(fluid, T, T + 4, 0.02, 0.01, 0.3),
            ht.Liu_Winterton(0.02, 0.3, 0.01, **take("rhol rhog mul kl Cpl MW P Pc"), Te=4),
        ),
        (hs.h_condensation_tube(fluid, T, 0.02, 0.01, 0.3), ht.Shah(0.02, 0.3, 0.01, **take("rhol mul kl Cpl P Pc"))),
    ]
    assert [ours for ours, _ in pairs] == approx([theirs for _, theirs in pairs], rel=1e-6)


def test_a_smooth_film_is_nusselts():
    film, vapour = properties("Water", 99), properties("Water", 100)
    latent = vapour("Hvap")["Hvap"] + 0.68 * film("Cpl")["Cpl"] * 2
    wall = ht.Nusselt_laminar(373.15, 371.15, **vapour("rhog"), **film("rhol kl mul"), Hvap=latent, L=0.06)
    assert hs.h_condensation("water", 100, 98, "vertical", 0.06) == approx(wall, rel=3e-3)
    assert hs.h_condensation("steam", 100, 98, "cylinder", 0.02, 3) == approx(wall * 0.729 / (8**0.5 / 3), rel=1e-6)


def test_film_boiling_obeys_bromleys_sum():
    dark, black = hs.h_film_boiling("water", 100, 900, 0.02, [0, 1])
    assert black ** (4 / 3) == approx(dark ** (4 / 3) + hs.h_radiation(1, 900, 100) * black ** (1 / 3), rel=1e-13)
    take = properties("Water", 100)
    rho, k, mu, cp = (PropsSI(key, "T", 773.15, "P", take("P")["P"], "Water") for key in "DLVC")
    group = 9.80665 * rho * (take("rhol")["rhol"] - rho) * (take("Hvap")["Hvap"] + 640 * cp) * 0.02**3 / (mu * k * 800)
    assert dark == approx(0.62 * group**0.25 * k / 0.02, rel=1e-6)


def test_refusals():
    refused("#NUM!", "critical flux", hs.h_boiling, "water", 100, 2e6, True)
    refused("#NUM!", "below T_sat", hs.h_condensation, "water", 100, 101, "vertical", 1)
    refused("#NUM!", "T_wall is -5", hs.h_condensation, "water", 100, -5, "vertical", 1)
    refused("#NUM!", "no saturation data", hs.flux_critical, "MEG 30%", 50)
    refused("#NUM!", "not laminar", hs.friction_factor, 3000)


def test_more_convection():
    for Re in (1.2e4, 9e4):
        assert hs.nu_coil(Re, 4, 0.05) == approx(ht.helical_turbulent_Nu_Schmidt(Re, 4, 1, 20))
        assert hs.nu_sieder_tate(Re, 4, 2) == approx(ht.turbulent_Sieder_Tate(Re, 4, 2, 1))
        assert hs.nu_plate_exchanger(Re / 10, 4, 60) == approx(ht.Nu_plate_Martin(Re / 10, 4, 60))
        assert hs.nu_packed_bed(Re / 100, 0.7) == approx(ht.Nu_Wakao_Kagei(Re / 100, 0.7))
    for Re in (4000, 1e8):
        assert hs.friction_factor(Re, [0, 0.05]) == approx(
            [fluids.Colebrook(Re, each) for each in (0, 0.05)], rel=1e-12
        )
    assert hs.nu_gap([0, 1708], 30).tolist() == [1, 1]


def test_shahs_formula_is_unchanged_where_the_flow_is_annular():
    liquid = {key: PropsSI(key, "T", 313.15, "Q", 0, "R134a") for key in "DVLCP"}
    wanted = ht.Shah(0.04, 0.6, 0.01, *(liquid[key] for key in "DVLCP"), PropsSI("Pcrit", "R134a"))
    assert hs.h_condensation_tube("R134a", 40, 0.04, 0.01, 0.6) == approx(wanted, rel=1e-6)


@pytest.mark.parametrize(
    "call",
    [
        ("H_BOILING", "water", 45, 20000),
        ("H_BOILING_TUBE", "water", 50, 55, 0.05, 0.03, 0.2),
        ("NU_FINNED_BANK", 5000, 0.7, 0.0254 / 11 - 0.0004, 0.0159, 0.0004),
        ("NU_FINNED_BANK", 5000, 0.7, 0.0254 / 8 - 0.0003, 0.0127, 0.0003),
        ("NU_GAP", 1e6, 1),
        ("NU_SIEDER_TATE", 2e4, 0.698),
    ],
)
def test_the_sources_own_uses_are_answered_with_a_caution(call):
    assert hs.heat_why(*call) == "OK" and "outside the correlation's range" in hs.heat_caution(*call)
