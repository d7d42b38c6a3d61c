"""The shell of a shell-and-tube exchanger: its table, and the areas through which the stream passes.

Between two baffles the stream crosses the tubes. It then turns through a *window*, the segment that is cut from a
baffle. Some of it leaks through the baffles' clearances, and some bypasses the bundle along the shell. The symbols
are those of the Bell–Delaware method.
"""

import math
from typing import NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.columns import Column
from heatsheet.catalog.kinds import Quantity, Rows, must_be
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import CellError, HeatError, num_error
from heatsheet.catalog.schemas import Record, Schema
from heatsheet.catalog.working import step

_SIZE = q.positive("", "m", usual=(0.005, 3))
_GAP = q.non_negative("", "m", usual=(1e-4, 0.1))
_COUNT = Quantity("", low=1, high=1e6, whole=True)
SHELL_TABLE = Schema(
    [
        Column("D_shell", _SIZE, "D_casco"),
        Column("D_tube", _SIZE, "D_tubo"),
        Column("pitch", _SIZE, "passo"),
        Column("layout", Quantity("", "°"), "arranjo"),
        Column("tubes", _COUNT, "tubos"),
        Column("baffles", _COUNT, "chicanas"),
        Column("spacing", _SIZE, "espaçamento"),
        Column("cut", Quantity("", low=0, high=0.49, above_low=True), "corte"),
        Column("bundle_gap", _GAP, "folga_feixe", default=None),
        Column("tube_gap", _GAP, "folga_tubo", default=None),
        Column("shell_gap", _GAP, "folga_casco", default=None),
        Column("sealing", q.non_negative(""), "selagem", default=None),
    ],
    most_rows=1,
)
_SYMBOLS = ("D_s", "D_o", "p_t", "layout", "n_t", "n_b", "B", "B_c", "δ_b", "δ_t", "δ_s", "r_ss")
"""Of those columns, in the working."""


class Layout(NamedTuple):
    """A pattern of tubes, with its lengths as multiples of the pitch."""

    row_pitch: float
    """From one row to the next, along the flow."""
    gap_pitch: float
    """The width, across the flow, that has one of the narrowest gaps between tubes."""
    area: float
    """Of the tubesheet, for each tube."""


LAYOUTS = {
    30: Layout(row_pitch=math.sqrt(3) / 2, gap_pitch=1.0, area=math.sqrt(3) / 2),
    45: Layout(row_pitch=math.sqrt(0.5), gap_pitch=math.sqrt(0.5), area=1.0),
    90: Layout(row_pitch=1.0, gap_pitch=1.0, area=1.0),
}
"""Triangular, rotated square and square, by their angles in degrees."""


class Shell(NamedTuple):
    """One shell, which serves every row of a call: each array has one element. Lengths are in m."""

    D_shell: Floats
    """Inside."""
    D_tube: Floats
    """Outside."""
    pitch: Floats
    layout: Floats
    tubes: Floats
    baffles: Floats
    spacing: Floats
    """Of the baffles."""
    cut: Floats
    """The height of a window, over D_shell."""
    bundle_gap: Floats
    """Between the shell and the outermost tubes. This and the next two are differences of diameters."""
    tube_gap: Floats
    """Between a tube and its hole in a baffle."""
    shell_gap: Floats
    """Between the shell and a baffle."""
    sealing: Floats
    """Pairs of sealing strips, for each row that is crossed."""
    assumed: str
    """The columns that were left out, with the values taken for them."""

    @property
    def angle(self) -> int:
        """Its key in LAYOUTS."""
        return int(self.layout[0])


def read_shell(name: str, rows: Rows) -> Shell:
    (record,) = SHELL_TABLE.records(name, rows)
    sizes = {column.name: record.read(column.name) for column in SHELL_TABLE.columns}
    assumed = {column: value for column, value in _usual_clearances(sizes["D_shell"]).items() if sizes[column] is None}
    sizes |= assumed
    _check_bundle(record, sizes)
    listed = ", ".join(f"{column} = {show(round(value, 5))}" for column, value in assumed.items())
    return Shell(**{column: np.full(1, value) for column, value in sizes.items()}, assumed=listed)


def _usual_clearances(D_shell: float) -> dict[str, float]:
    """Of a fixed tubesheet with TEMA's clearances, after Taborek, from memory."""
    return {
        "bundle_gap": 0.012 + 0.005 * D_shell,
        "tube_gap": 0.0008,
        "shell_gap": 0.0031 + 0.004 * D_shell,
        "sealing": 0.0,
    }


def _check_bundle(record: Record, sizes: dict[str, float]) -> None:
    angle, pitch, tubes = sizes["layout"], sizes["pitch"], sizes["tubes"]
    if angle not in LAYOUTS:
        raise HeatError(must_be(record.label("layout"), angle, tr("30, 45 or 90")), CellError.NUM)
    hole = sizes["D_tube"] + sizes["tube_gap"]
    if pitch <= hole:
        raise HeatError(must_be(record.label("pitch"), pitch, tr("above {low}", low=hole)), CellError.NUM)
    D_centres = sizes["D_shell"] - sizes["bundle_gap"] - sizes["D_tube"]
    # Each tube's share of the tubesheet reaches half a pitch beyond its centre.
    most_tubes = math.pi / 4 * (D_centres + pitch) ** 2 / (pitch**2 * LAYOUTS[int(angle)].area)
    if D_centres <= 0 or tubes > most_tubes:
        raise num_error("{tubes} tubes at this pitch do not fit in the shell.", tubes=tubes)


def with_symbols(shell: Shell) -> Shell:
    """The same shell, whose sizes the working knows by their symbols."""
    noted = {
        column.name: step(column.name, getattr(shell, column.name), column.unit, if_used=True, symbol=symbol)
        for column, symbol in zip(SHELL_TABLE.columns, _SYMBOLS, strict=True)
    }
    return shell._replace(**noted)


class Passages:
    """The ways through one space between baffles. Each array has one element."""

    def __init__(self, shell: Shell) -> None:
        D, d, pitch = shell.D_shell, shell.D_tube, shell.pitch
        layout = LAYOUTS[shell.angle]
        # The circle through the centres of the outermost tubes.
        D_centres = step("D_ctl", D - shell.bundle_gap - d, "m")
        between_tubes = D_centres / (layout.gap_pitch * pitch) * (pitch - d)
        self.cross_area = step("S_m", shell.spacing * (shell.bundle_gap + between_tubes), "m²")
        """In m², between the tubes at the shell's centre line."""

        # A baffle's edge is a chord of the shell, and of that circle unless the window has no tubes.
        shell_angle = step("θ_ds", 2 * np.arccos(1 - 2 * shell.cut))
        bundle_angle = step("θ_ctl", 2 * np.arccos(np.minimum(D * (1 - 2 * shell.cut) / D_centres, 1)))
        self.window_share = step("F_w", (bundle_angle - np.sin(bundle_angle)) / (2 * np.pi))
        """Of the tubes, those in one window."""
        segment = D**2 / 8 * (shell_angle - np.sin(shell_angle))
        self.window_area = step("S_w", segment - shell.tubes * self.window_share * np.pi * d**2 / 4, "m²")
        """In m², less that of its tubes."""
        self.window_diameter = 4 * self.window_area / (np.pi * d * shell.tubes * self.window_share + D * shell_angle)
        """Hydraulic, in m."""

        around_a_tube = np.pi / 4 * ((d + shell.tube_gap) ** 2 - d**2)
        past_tubes = step("S_tb", around_a_tube * shell.tubes * (1 - self.window_share), "m²")
        past_shell = step("S_sb", D * shell.shell_gap / 2 * (np.pi - shell_angle / 2), "m²")
        self.rows_crossed = step("N_c", D * (1 - 2 * shell.cut) / (layout.row_pitch * pitch))
        """Between the edges of two baffles."""
        self.rows_in_window = step("N_cw", 0.8 * shell.cut * D / (layout.row_pitch * pitch))
        """The stream goes 0.4 of a window's height into it, and comes back."""
        self.leakage = step("r_l", (past_shell + past_tubes) / self.cross_area)
        """The area of a baffle's clearances, over `cross_area`."""
        self.shell_share = step("r_s", np.nan_to_num(past_shell / (past_shell + past_tubes)))
        """Of that area, the part between the baffle and the shell."""
        # A pair of strips for every second row stops the bypass altogether.
        unsealed = np.maximum(1 - np.cbrt(2 * shell.sealing), 0)
        self.bypass = step("r_b", shell.spacing * shell.bundle_gap / self.cross_area * unsealed)
        """The area around the bundle, less what sealing strips stop, over `cross_area`."""
