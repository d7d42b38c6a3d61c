"""The shell side of an exchanger with segmental baffles."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask
from heatsheet.catalog.declaration import default, require_range
from heatsheet.catalog.kinds import Choice
from heatsheet.catalog.working import caution, step
from heatsheet.solver.convection.common import Bands
from heatsheet.solver.equipment.shell_geometry import LAYOUTS, SHELL_TABLE, Passages, Shell, read_shell, with_symbols
from heatsheet.solver.equipment.streams import Bulk, Wall, each_by_its_own, topic, viscosity_ratio
from heatsheet.solver.properties.lookup import Fluids, Pressure

_EDGES = (1, 10, 100, 1e3, 1e4, 1e5)
# Taborek's j and f of an ideal bank by layout, each with the two constants of its factor for the pitch. They are
# from several public transcriptions, and a test checks that each band joins the next.
COLBURN = {
    30: (Bands(_EDGES, (1.400, 1.360, 0.593, 0.321, 0.321), (-0.667, -0.657, -0.477, -0.388, -0.388)), 1.450, 0.519),
    45: (Bands(_EDGES, (1.550, 1.498, 0.730, 0.370, 0.370), (-0.667, -0.656, -0.500, -0.396, -0.396)), 1.930, 0.500),
    90: (Bands(_EDGES, (0.970, 0.900, 0.408, 0.107, 0.370), (-0.667, -0.631, -0.460, -0.266, -0.395)), 1.187, 0.370),
}
FRICTION = {
    30: (Bands(_EDGES, (48.0, 45.1, 4.570, 0.486, 0.372), (-1.0, -0.973, -0.476, -0.152, -0.123)), 7.00, 0.500),
    45: (Bands(_EDGES, (32.0, 26.2, 3.500, 0.333, 0.303), (-1.0, -0.913, -0.476, -0.136, -0.126)), 6.59, 0.520),
    90: (Bands(_EDGES, (35.0, 32.1, 6.090, 0.0815, 0.391), (-1.0, -0.963, -0.602, 0.022, -0.148)), 6.30, 0.378),
}
BELL, KERN = range(2)
Method = Annotated[Ints, Choice("The method", {"bell": ("bell-delaware", "delaware"), "kern": ()})]
Geometry = Annotated[
    Shell,
    SHELL_TABLE.argument(
        "The shell",
        (
            "a header and one row of D_shell, D_tube, pitch, layout, tubes, baffles, spacing, cut; and any of "
            "bundle_gap, tube_gap, shell_gap, sealing"
        ),
        read_shell,
    ),
]
_SOURCE = "Bell and Taborek, as in Serth (2007); Kern (1950)"
_RANGE = "Re from 1 to 1e5, and cut from 0.15 to 0.45; for kern, Re from 2000 to 1e6"


@topic.correlation(_SOURCE, also=_RANGE)
def h_shell(
    fluid: Fluids,
    T_bulk: Bulk,
    mass_flow: q.MassFlow,
    shell: Geometry,
    T_wall: Wall = default(),
    pressure: Pressure = default(),
    method: Method = default("bell"),
    extrapolate: q.Extrapolate = default(False),
) -> q.FiniteFilm:
    """Heat transfer coefficient on the shell side of an exchanger with segmental baffles. Temperatures are in °C.

    Real exchangers scatter by about 25 % about Bell–Delaware, and by more about Kern, which ignores leakage.

    Water in a 19-inch shell:
    >>> h_shell("water", 40, 15, [
    ...     ["D_shell", "D_tube", "pitch", "layout", "tubes", "baffles", "spacing", "cut",
    ...      "bundle_gap", "tube_gap", "shell_gap", "sealing"],
    ...     [0.489, 0.0254, 0.03175, 90, 124, 20, 0.2, 0.25, 0.0144, 0.0008, 0.005, 0]])
    4.2e3
    """
    flow = _Flow(fluid, T_bulk, mass_flow, shell, T_wall, pressure)
    return _by_method(flow, method, _bell_h, _kern_h, extrapolate)


@topic.correlation(_SOURCE, also=_RANGE)
def dp_shell(
    fluid: Fluids,
    T_bulk: Bulk,
    mass_flow: q.MassFlow,
    shell: Geometry,
    T_wall: Wall = default(),
    pressure: Pressure = default(),
    method: Method = default("bell"),
    extrapolate: q.Extrapolate = default(False),
) -> Annotated[Floats, q.non_negative("Pressure drop", "Pa")]:
    """Pressure drop on the shell side of an exchanger with segmental baffles, without its nozzles.

    Real exchangers scatter by about 40 % about Bell–Delaware. Kern's is often twice as high.

    Water in a 19-inch shell:
    >>> dp_shell("water", 40, 15, [
    ...     ["D_shell", "D_tube", "pitch", "layout", "tubes", "baffles", "spacing", "cut",
    ...      "bundle_gap", "tube_gap", "shell_gap", "sealing"],
    ...     [0.489, 0.0254, 0.03175, 90, 124, 20, 0.2, 0.25, 0.0144, 0.0008, 0.005, 0]])
    1.10e4
    """
    flow = _Flow(fluid, T_bulk, mass_flow, shell, T_wall, pressure)
    return _by_method(flow, method, _bell_drop, _kern_drop, extrapolate)


class _Flow:
    """Each row's state, its mass flow in kg/s, and its factor (μ/μ_wall)^0.14."""

    def __init__(self, fluid: Array, T: Floats, mass: Floats, shell: Shell, T_wall: Floats, pressure: Floats) -> None:
        self.bulk, ratio = viscosity_ratio(fluid, T, T_wall, pressure)
        self.mass, self.shell = mass, with_symbols(shell)
        self.wall_factor = ratio**0.14


_Formula = Callable[[_Flow, Mask], Floats]
"""Of a flow, and of the rows on which its range is lifted."""
_IdealBanks = Mapping[int, tuple[Bands, float, float]]


def _by_method(flow: _Flow, method: Ints, bell: _Formula, kern: _Formula, lifted: Mask) -> Floats:
    assumed = flow.shell.assumed
    caution((method == BELL) & bool(assumed), "The shell is taken to have the usual {values}.", values=assumed)
    return each_by_its_own([(method == BELL, partial(bell, flow)), (method == KERN, partial(kern, flow))], lifted)


def _cross_flow(flow: _Flow, lifted: Mask, table: _IdealBanks) -> tuple[Passages, Floats, Floats, Floats]:
    """The passages, the mass flux, Re, and j or f of an ideal bank."""
    shell, areas = flow.shell, Passages(flow.shell)
    G = step("G", flow.mass / areas.cross_area, "kg/(m²·s)")
    Re = step("Re", G * shell.D_tube / flow.bulk.mu)
    require_range(lifted, "Re", Re, 1, 1e5, tolerated=(0.5, 1e6))
    require_range(lifted, "cut", np.full(Re.size, shell.cut[0]), 0.15, 0.45)
    bands, third, fourth = table[shell.angle]
    ideal = bands.power_law(Re) * (1.33 * shell.D_tube / shell.pitch) ** (third / (1 + 0.14 * Re**fourth))
    return areas, G, Re, step("j" if table is COLBURN else "f", ideal)


def _bell_h(flow: _Flow, lifted: Mask) -> Floats:
    areas, G, Re, j = _cross_flow(flow, lifted, COLBURN)
    bulk = flow.bulk
    ideal = step("h_ideal", j * bulk.cp * G * flow.wall_factor / bulk.Pr ** (2 / 3), "W/(m²·K)")
    window = step("J_c", 0.55 + 0.72 * (1 - 2 * areas.window_share))
    floor = 0.44 * (1 - areas.shell_share)
    leakage = step("J_l", floor + (1 - floor) * np.exp(-2.2 * areas.leakage))
    bypass = step("J_b", np.exp(-np.where(Re < 100, 1.35, 1.25) * areas.bypass))
    creeping = (10 / ((flow.shell.baffles + 1) * (areas.rows_crossed + areas.rows_in_window))) ** 0.18
    laminar = np.where(Re >= 100, 1.0, np.maximum(creeping + np.maximum(Re - 20, 0) / 80 * (1 - creeping), 0.4))
    return ideal * window * leakage * bypass * step("J_r", laminar)


def _bell_drop(flow: _Flow, lifted: Mask) -> Floats:
    areas, G, Re, f = _cross_flow(flow, lifted, FRICTION)
    bulk, shell = flow.bulk, flow.shell
    ideal = step("Δp_ideal", 2 * f * areas.rows_crossed * G**2 / (bulk.rho * flow.wall_factor), "Pa")
    flux = step("G_w", flow.mass / np.sqrt(areas.cross_area * areas.window_area), "kg/(m²·s)")
    narrowness = areas.rows_in_window / (shell.pitch - shell.D_tube) + shell.spacing / areas.window_diameter**2
    viscous = 26 * bulk.nu * flux * narrowness
    turbulent = (2 + 0.6 * areas.rows_in_window) * flux**2 / (2 * bulk.rho)
    window = step("Δp_w", np.where(Re >= 100, turbulent, viscous + flux**2 / bulk.rho), "Pa")
    power = 0.8 - 0.15 * (1 + areas.shell_share)
    leakage = step("R_l", np.exp(-1.33 * (1 + areas.shell_share) * areas.leakage**power))
    bypass = step("R_b", np.exp(-np.where(Re < 100, 4.5, 3.7) * areas.bypass))
    ends = step("Δp_ends", 2 * ideal * (1 + areas.rows_in_window / areas.rows_crossed) * bypass, "Pa")
    return _of_little_expansion(flow, ((shell.baffles - 1) * ideal * bypass + shell.baffles * window) * leakage + ends)


def _kern(flow: _Flow, lifted: Mask) -> tuple[Floats, Floats, Floats]:
    """The equivalent diameter, the mass flux and Re."""
    shell, d, pitch = flow.shell, flow.shell.D_tube, flow.shell.pitch
    cell = pitch**2 * LAYOUTS[shell.angle].area
    diameter = step("D_e", 4 * cell / (np.pi * d) - d, "m")
    G = step("G", flow.mass * pitch / (shell.D_shell * (pitch - d) * shell.spacing), "kg/(m²·s)")
    Re = step("Re", G * diameter / flow.bulk.mu)
    require_range(lifted, "Re", Re, 2000, 1e6, tolerated=(400, 1.1e6))
    return diameter, G, Re


def _kern_h(flow: _Flow, lifted: Mask) -> Floats:
    diameter, _, Re = _kern(flow, lifted)
    return step("Nu", 0.36 * Re**0.55 * np.cbrt(flow.bulk.Pr) * flow.wall_factor) * flow.bulk.k / diameter


def _kern_drop(flow: _Flow, lifted: Mask) -> Floats:
    diameter, G, Re = _kern(flow, lifted)
    # The usual fit of Kern's chart, from memory.
    f = step("f", np.exp(0.576 - 0.19 * np.log(Re)))
    shell = flow.shell
    drop = f * G**2 * shell.D_shell * (shell.baffles + 1) / (2 * flow.bulk.rho * diameter * flow.wall_factor)
    return _of_little_expansion(flow, drop)


def _of_little_expansion(flow: _Flow, drop: Floats) -> Floats:
    caution(
        (flow.bulk.liquid < 0.5) & (drop > 0.1 * flow.bulk.pressure),
        "The drop is over a tenth of the gas's pressure, but its density is taken as constant.",
    )
    return drop
