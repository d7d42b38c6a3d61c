"""The equation that a sheet shows beside a step. Each is the general form, so it holds whatever the inputs."""

import re

from heatsheet.catalog.language import tr
from heatsheet.templates.formulas import calls_in

_SERIES = "θ = Σ Cₙ·exp(−λₙ²·Fo)·f(λₙ·x/L)"
_EQUATIONS = {
    "BIOT": "Bi = h·L/k",
    "FOURIER": "Fo = α·t/L²",
    "DIFFUSIVITY": "α = k/(ρ·cp)",
    "EFFUSIVITY": "e = √(k·ρ·cp)",
    "CHAR_LENGTH": "Lc = V/A",
    "THETA_FROM_T": "θ = (T − T∞)/(Ti − T∞)",
    "T_FROM_THETA": "T = T∞ + θ·(Ti − T∞)",
    "REYNOLDS": "Re = V·L/ν",
    "PRANDTL": "Pr = μ·cp/k",
    "H_FROM_NU": "h = Nu·k/L",
    "Q_NEWTON": "Q = h·A·(Ts − T∞)",
    "Q_STREAM": "Q = ṁ·cp·(T_out − T_in)",
    "HEAT_MAX": "Q∞ = ρ·cp·V·(T∞ − Ti)",
    "GEN_JOULE": "q_gen = I²·R/V",
    "T_CONTACT": "T = (e₁·T₁ + e₂·T₂)/(e₁ + e₂)",
    "Q_WALL": "Q = k·A·(T₁ − T₂)/L",
    "Q_PIPE": "Q = 2π·k·L·(T₁ − T₂)/ln(r₂/r₁)",
    "NU_DITTUS": "Nu = 0.023·Re^0.8·Prⁿ·(Pr/Pr_w)^0.11",
    "NU_FINNED_BANK": "Nu = 0.134·Re^0.681·Pr^⅓·(s/H)^0.2·(s/δ)^0.1134",
    "R_FINNED": "Q = h·(η·A_fin + A_bare)·ΔT",
    "HX_DUTY": "Q = ε·C_min·(T_hot_in − T_cold_in)",
    "HX_UA": "A = Q/(U·ΔT)",
    "LMTD": "ΔT = F·(ΔT₁ − ΔT₂)/ln(ΔT₁/ΔT₂)",
    "LMTD_FACTOR": "F = NTU_counter/NTU",
    "U_TUBE": "1/U = ΣR",
    "TANK_TIME": "m·cp·dT/dt = ΣQ",
    "H_SHELL": "h = h_ideal·J_c·J_l·J_b·J_r",
    "H_TUBE": "h = Nu·k/D",
    "PIPE_LINE": "ṁ·dh/dx = −q′",
    "LETHALITY": "F = ∫10^((T − T_ref)/z) dt",
    **dict.fromkeys(("T_LUMPED", "TIME_LUMPED", "H_LUMPED"), "ρ·cp·Lc·dT/dt = h·(T∞ − T) + q_gen·Lc"),
    **dict.fromkeys(("T_SEMIINF", "TIME_SEMIINF", "DEPTH_SEMIINF"), "θ = erf(x/√(4αt))"),
    **dict.fromkeys(
        ("THETA_SLAB", "THETA_CYLINDER", "THETA_SPHERE", "T_BODY", "TIME_TO_T", "H_FROM_T", "H_FIT", "FO_FOR_THETA"),
        _SERIES,
    ),
    **dict.fromkeys(("HEAT_FRACTION", "HEAT_FRACTION_BODY", "FO_FOR_HEAT"), "Q/Q∞ = 1 − Σ Cₙ·mₙ·exp(−λₙ²·Fo)"),
    **dict.fromkeys(("LAYERS_T", "LAYERS_FLUX", "SECTION_T", "SECTION_Q"), "∇·(k∇T) + q_gen = 0"),
    **dict.fromkeys(("LAYERS_TRANSIENT", "LAYERS_TIME_TO_T", "LAYERS_HEAT"), "∂H/∂t = ∇·(k∇T)"),
}
_LONGEST = 48


def equation_of(formula: str) -> str:
    """That of its outermost function; its own arithmetic, if that is short; or else the function's name."""
    if calls := calls_in(formula):
        text = _EQUATIONS.get(calls[-1].name, calls[-1].name)
    else:
        text = (
            formula[1:].replace("@", "").replace("PI()", "π").replace("*", "·").replace("-", " − ").replace("+", " + ")
        )
        text = "" if len(text) > _LONGEST or re.search(r"[A-Z]{2,}\(", text) else text
    return text.replace(".", tr("0.5")[1])
