"""The symbols that equations use for arguments and steps. Any other name is its own symbol."""

_SYMBOLS = """
velocity V | rho ρ | nu ν | mu μ | alpha α | beta β | theta θ | eta η | emissivity ε | emissivity1 ε₁ | emissivity2 ε₂
area A | area1 A₁ | area2 A₂ | time t | mass m | mass_flow ṁ | volume V | T_inf T_∞ | T1 T₁ | T2 T₂ | r1 r₁ | r2 r₂
D1 D₁ | D2 D₂ | flux q | delta_T ΔT | length L | size L | size2 L₂ | size3 L₃ | x2 x₂ | x3 x₃ | position ξ | perimeter P
section A_c | efficiency η | fin_area A_fin | bare_area A_bare | effectiveness ε | current I | resistance R | quality x
effusivity1 e₁ | effusivity2 e₂ | wavelength λ | depth z | latent h_fg | rho_vapour ρ_v | mu_vapour μ_v | pressure p
Nusselt Nu | duty Q | viscosity_ratio μ/μ_w | relative_roughness e/D | D_over_L D/L | D_over_coil D/D_c | thickness δ
fouling_in R_in | fouling_out R_out | angle φ | tilt φ | F12 F₁₂ | F21 F₂₁ | wind V | rows N | shells N | period P
BIOT Bi | FOURIER Fo | DIFFUSIVITY α | EFFUSIVITY e | CHAR_LENGTH L_c | REYNOLDS Re | PRANDTL Pr
GRASHOF Gr | RAYLEIGH Ra
BESSEL_J0 y | BESSEL_J1 y | HEAT_CONVERT y | BIOT_COEFF C | HEAT_FRACTION Q/Q∞ | HEAT_FRACTION_BODY Q/Q∞ | HEAT_MAX Q_∞
FO_FOR_THETA Fo | FO_FOR_HEAT Fo | BI_FOR_THETA Bi | ERF_SEMIINF θ | DEPTH_SEMIINF x | K_MEAN k_m | K_MEAN_TABLE k_m
GEN_JOULE q_gen | FIN_EFFICIENCY η | CRITICAL_RADIUS r_c | BOUNDARY_LAYER δ | BANK_V_MAX V_max | BANK_ROW_FACTOR F
BLACKBODY_SPECTRAL E_λ | BLACKBODY_FRACTION F | PIPE_HEAT_LOSS q′ | PIPE_SURFACE_T T_s | PIPE_OUTLET_T T_out | HX_UA UA
INSULATION_THICKNESS δ | HX_EFFECTIVENESS ε | HX_NTU NTU | HX_DUTY Q | LMTD_FACTOR F | U_TUBE U | TANK_TIME t
FRICTION_PLATE C_f | EMISSIVITY_GAS ε | EVAPORATION ṁ | speed N | spacing B | pitch p_t | humidity φ
tension σ_l | critical_pressure p_c | molar_mass M
Mean conductivity k_m | Its mean conductivity k_m | Time constant τ | Effective area A_eff | Resistance R | Jacket T_s
Inner film R_h_in | Inner fouling R_f_in | Wall R_wall | Outer fouling R_f_out | Outer film R_h_out | Walls S_walls
Edges S_edges | Corners S_corners | Least conductivity k_min | The reduced pressure p_r | Film temperature T_f
Convection h_conv | Radiation h_rad | FLUX_CRITICAL q_max | FRICTION_FACTOR f | In minutes F_min | Pressure p
"""
SYMBOLS = dict(entry.strip().rsplit(" ", 1) for entry in _SYMBOLS.strip().replace("\n", "|").split("|"))
_BY_FAMILY = {
    "NU": "Nu",
    "H": "h",
    "Q": "Q",
    "T": "T",
    "R": "R",
    "THETA": "θ",
    "TIME": "t",
    "FLUX": "q",
    "SHAPE": "S",
    "VIEW": "F₁₂",
    "DP": "Δp",
}


def symbol_for(name: str, note: str = "") -> str:
    """A note tells apart steps of one name, such as the h of convection and that of radiation."""
    if found := SYMBOLS.get(note) or SYMBOLS.get(name):
        return found
    family = name.partition("_")[0]
    return _BY_FAMILY.get(family, name) if name.isupper() and len(name) > 4 else name.replace(" ", "_")
