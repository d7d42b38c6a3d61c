"""H_TUBE."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask, any_nonzero, rounded, unrepeated
from heatsheet.catalog.declaration import ADDED, default, require_range
from heatsheet.catalog.kinds import Choice
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution, only_on, step
from heatsheet.solver.convection import common, tubes
from heatsheet.solver.equipment.streams import Bulk, Wall, Way, each_by_its_own, note_forced_flow, single_phase, topic
from heatsheet.solver.properties.fluid_states import States, note_properties, require_known
from heatsheet.solver.properties.lookup import Fluids, Pressure

LAMINAR_END, TURBULENT_START, METAL_BELOW = 2300.0, 3000.0, 0.1
GNIELINSKI, DITTUS, SIEDER_TATE = range(3)
_CORRELATION = Choice(
    "Correlation of turbulent flow", {"gnielinski": (), "dittus": ("dittus-boelter",), "sieder_tate": ("sieder-tate",)}
)
# Laminar Nu of an annulus's inner wall, the outer being insulated. From memory of Incropera's Tables 8.2 and 8.3.
_ANNULUS = ((0.05, 0.1, 0.25, 0.5, 1), (17.46, 11.56, 7.37, 5.74, 4.86))
_ANNULUS_FLUX = ((0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1), (17.81, 11.91, 8.499, 6.583, 5.912, 5.58, 5.385))


@topic.correlation("As NU_TUBE_LAMINAR, NU_HAUSEN and NU_GNIELINSKI", also="above Re 2300, that of NU_GNIELINSKI")
def h_tube(
    fluid: Fluids,
    T_bulk: Bulk,
    velocity: q.Velocity,
    D: Annotated[Floats, q.size("Inner diameter", 3)],
    T_wall: Wall = default(),
    pressure: Pressure = default(),
    extrapolate: q.Extrapolate = default(False),
    length: Annotated[q.Extent, "Length of the tube; leave out for developed flow"] = default(),
    wall: Annotated[common.Wall, ADDED] = default("temperature"),
    roughness: Annotated[Floats, q.size("Roughness of the wall", 0.02, may_be_zero=True), ADDED] = default(0),
    D_inner: Annotated[
        Floats, q.size("Diameter of the inner tube of an annulus, whose wall is meant", 3, may_be_zero=True), ADDED
    ] = default(),
    correlation: Annotated[Ints, _CORRELATION, ADDED] = default("gnielinski"),
) -> q.FiniteFilm:
    """Heat transfer coefficient in a tube or an annulus: of developed flow, or the mean over a length.
    Temperatures are in °C.

    Laminar up to Re = 2300, Gnielinski's from 3000, and linear between. T_wall corrects a liquid's Pr. A metal has
    NU_LIQUID_METAL. Smooth tubes scatter by about 10 %, and rough ones and annuli by 25 %.

    Water at 40 °C and 1 m/s in a 2 cm tube at 90 °C:
    >>> h_tube("water", 40, 1, 0.02, 90)
    6.01e3
    """
    ratio = D_inner / D
    if any_nonzero(unrepeated(D_inner) > 0):
        require(~(D_inner >= D), "D_inner is {inner}, but it must be below D, {D}.", inner=D_inner, D=D)
        with only_on(D_inner > 0):
            D = np.where(D_inner > 0, step("D_h", D - D_inner, "m"), D)
    by_gnielinski = correlation == GNIELINSKI
    if any_nonzero(roughness):
        require((roughness == 0) | by_gnielinski, 'roughness is given, but only "gnielinski" takes it.')
    T_s = np.where(np.isnan(T_wall), T_bulk, T_wall)
    excess = T_s - T_bulk
    developed = np.isnan(length)
    _, bulk, at_wall = single_phase(fluid, ("T_bulk", T_bulk), ("T_wall", T_s), pressure)
    require_known(fluid, at_wall.Pr)
    bulk = note_properties(bulk, T_bulk, "T_bulk")
    Re = step("Re", velocity * D / bulk.nu)
    # The share of the turbulent Nu. The other correlations refuse a flow that is not turbulent.
    share = np.where(by_gnielinski, np.clip((Re - LAMINAR_END) / (TURBULENT_START - LAMINAR_END), 0, 1), 1.0)
    step(N_("Regime"), {0: N_("laminar"), 1: N_("turbulent")}.get(share[0], N_("transitional")))
    with only_on(share > 0):
        least = np.where(by_gnielinski, np.maximum(Re, TURBULENT_START), Re)
        turbulent = _turbulent(
            least, bulk, at_wall, excess, wall, roughness / D, correlation, extrapolate | (share == 0)
        )
    if any_nonzero(~developed):
        turbulent = np.where(developed, turbulent, turbulent * (1 + np.cbrt(D / length) ** 2))
    Nu = turbulent
    if any_nonzero(share != 1):
        with only_on(share < 1):
            laminar = _laminar(
                np.minimum(Re, LAMINAR_END), bulk.Pr, D / length, wall, ratio, extrapolate | (share == 1)
            )
        Nu = np.where(share == 1, turbulent, np.where(share == 0, laminar, laminar * (1 - share) + turbulent * share))
        caution(
            (share == 0) & developed,
            "The flow is laminar, and taken as developed, which it is only after {entry} m. Give the length.",
            entry=rounded(0.05 * Re * bulk.Pr * D),
        )
    note_forced_flow(bulk, T_bulk, velocity, excess, D)
    return step("Nu", Nu) * bulk.k / D


def _turbulent(
    Re: Floats,
    bulk: Any,
    at_wall: States,
    excess: Floats,
    wall: Ints,
    roughness: Floats,
    correlation: Ints,
    lifted: Mask,
) -> Floats:
    """Nu by each row's correlation. `excess` is the wall's over the bulk, and `roughness` is relative."""
    corrected = (bulk.liquid > 0.5) & (excess != 0)
    metal = (bulk.Pr < METAL_BELOW) & (correlation == GNIELINSKI)
    usual = (correlation == GNIELINSKI) & ~metal
    none = np.full(Re.size, np.nan)
    with only_on(corrected & usual):
        Pr_wall = step("Pr_wall", np.where(corrected, at_wall.Pr, np.nan))

    def smooth(free: Mask) -> Floats:
        return tubes.nu_gnielinski(np.maximum(Re, TURBULENT_START), bulk.Pr, Pr_wall, free)

    def rough(free: Mask) -> Floats:
        require_range(free, "roughness/D", roughness, 0, 0.05)
        # The smooth tube's ranges of Re and Pr hold here too.
        smooth(free)
        f = step("f", tubes.colebrook(np.asarray(Re), np.asarray(roughness)), "", N_("By Colebrook's equation"))
        return common.corrected(tubes.gnielinski(Re, bulk.Pr, f), bulk.Pr, Pr_wall, 0.11)

    ways: list[Way] = [
        (usual & (roughness == 0), smooth),
        (usual & (roughness > 0), rough),
        (metal, lambda free: tubes.nu_liquid_metal(Re, bulk.Pr, wall, free)),
        (correlation == DITTUS, lambda free: tubes.nu_dittus(Re, bulk.Pr, excess >= 0, none, free)),
        (
            correlation == SIEDER_TATE,
            lambda free: tubes.nu_sieder_tate(Re, bulk.Pr, bulk.mu / step("μ_w", at_wall.mu, "Pa·s"), free),
        ),
    ]
    return each_by_its_own(ways, lifted)


def _laminar(Re: Floats, Pr: Floats, slenderness: Floats, wall: Ints, ratio: Floats, lifted: Mask) -> Floats:
    """`slenderness` is D/length, and `ratio` is D_inner/D. Either is NaN if it was left out."""
    flux = wall == common.FLUX
    entering = ~np.isnan(slenderness)
    Nu = developed = np.where(flux, 48 / 11, tubes.LAMINAR_ISOTHERMAL)
    if entering.any():
        with only_on(entering & ~flux):
            held = tubes.nu_hausen(Re, Pr, slenderness, lifted)
        # Gnielinski's blend of the developed value with Lévêque's, in the VDI Heat Atlas, from memory.
        heated = np.cbrt(4.364**3 + 0.6**3 + (1.953 * np.cbrt(Re * Pr * slenderness) - 0.6) ** 3)
        Nu = np.where(entering, np.where(flux, heated, held), Nu)
    annular = ratio > 0
    if annular.any():
        require_range(lifted, "D_inner/D", ratio, 0.05, 1, derived=True, among=annular)
        held, heated = (
            np.exp(np.interp(np.log(np.asarray(ratio)), *np.log(table))) for table in (_ANNULUS, _ANNULUS_FLUX)
        )
        # Near the inlet the thin layer does not feel the far wall, so the entry's share adds as it does in a tube.
        Nu = np.where(annular, np.cbrt(np.where(flux, heated, held) ** 3 + (Nu**3 - developed**3)), Nu)
    return Nu
