"""The shell of a shell-and-tube exchanger: its table, and the areas through which the stream passes."""

import math
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.columns import Column
from heatsheet.catalog.kinds import Quantity, Rows, must_be
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.schemas import Schema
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
# By layout: the pitch along the flow, and that of the narrowest gaps across it, over the pitch of the tubes.
_PITCHES = {30: (math.sqrt(3) / 2, 1.0), 45: (math.sqrt(0.5), math.sqrt(0.5)), 90: (1.0, 1.0)}


class Shell(NamedTuple):
    D_shell: Any
    D_tube: Any
    pitch: Any
    layout: Any
    tubes: Any
    baffles: Any
    spacing: Any
    cut: Any
    bundle_gap: Any
    tube_gap: Any
    shell_gap: Any
    sealing: Any
    assumed: str


def read_shell(name: str, rows: Rows) -> Shell:
    (record,) = SHELL_TABLE.records(name, rows)
    given = {column.name: record.read(column.name) for column in SHELL_TABLE.columns}
    D = given["D_shell"]
    # A fixed tubesheet with TEMA's clearances, after Taborek, from memory.
    usual = {"bundle_gap": 0.012 + 0.005 * D, "tube_gap": 0.0008, "shell_gap": 0.0031 + 0.004 * D, "sealing": 0.0}
    assumed = {column: value for column, value in usual.items() if given[column] is None}
    listed = ", ".join(f"{column} = {show(round(value, 5))}" for column, value in assumed.items())
    shell = Shell(**given | assumed, assumed=listed)
    if shell.layout not in _PITCHES:
        raise HeatError(must_be(record.label("layout"), shell.layout, tr("30, 45 or 90")), CellError.NUM)
    if shell.pitch <= shell.D_tube + shell.tube_gap:
        raise HeatError(
            must_be(record.label("pitch"), shell.pitch, tr("above {low}", low=shell.D_tube + shell.tube_gap)),
            CellError.NUM,
        )
    across = D - shell.bundle_gap - shell.D_tube
    room = math.pi / 4 * (across + shell.pitch) ** 2 / (shell.pitch**2 * (_PITCHES[30][0] if shell.layout == 30 else 1))
    if across <= 0 or shell.tubes > room:
        raise HeatError(tr("{tubes} tubes at this pitch do not fit in the shell.", tubes=shell.tubes), CellError.NUM)
    return shell


def shown(shell: Shell) -> Shell:
    """Each size as a column, which the working knows by its symbol."""
    symbols = "D_s D_o p_t layout n_t n_b B B_c δ_b δ_t δ_s r_ss"
    columns = (
        step(column.name, np.full(1, value), column.unit, if_used=True, symbol=symbol)
        for column, value, symbol in zip(SHELL_TABLE.columns, shell, symbols.split(), strict=False)
    )
    return Shell._make([*columns, shell.assumed])


class Passages(NamedTuple):
    """Bell and Delaware's areas and counts of rows."""

    cross: Floats
    window: Floats
    window_diameter: Floats
    in_window: Floats
    """The share of the tubes."""
    rows_crossed: Floats
    rows_in_window: Floats
    leakage: Floats
    """Over the area of cross flow."""
    shell_share: Floats
    """Of the leakage."""
    bypass: Floats
    """Over the area of cross flow, less what sealing strips stop."""


def passages(shell: Shell) -> Passages:
    D, d, pitch = shell.D_shell, shell.D_tube, shell.pitch
    along, across = _PITCHES[int(shell.layout[0])]
    centres = step("D_ctl", D - shell.bundle_gap - d, "m")
    cross = step("S_m", shell.spacing * (shell.bundle_gap + centres / (across * pitch) * (pitch - d)), "m²")
    at_shell = step("θ_ds", 2 * np.arccos(1 - 2 * shell.cut))
    at_tubes = step("θ_ctl", 2 * np.arccos(np.minimum(D * (1 - 2 * shell.cut) / centres, 1)))
    in_window = step("F_w", (at_tubes - np.sin(at_tubes)) / (2 * np.pi))
    window = step("S_w", D**2 / 8 * (at_shell - np.sin(at_shell)) - shell.tubes * in_window * np.pi * d**2 / 4, "m²")
    past_tubes = step("S_tb", np.pi / 4 * ((d + shell.tube_gap) ** 2 - d**2) * shell.tubes * (1 - in_window), "m²")
    past_shell = step("S_sb", D * shell.shell_gap / 2 * (np.pi - at_shell / 2), "m²")
    return Passages(
        cross,
        window,
        4 * window / (np.pi * d * shell.tubes * in_window + D * at_shell),
        in_window,
        step("N_c", D * (1 - 2 * shell.cut) / (along * pitch)),
        step("N_cw", 0.8 * shell.cut * D / (along * pitch)),
        step("r_l", (past_shell + past_tubes) / cross),
        step("r_s", np.nan_to_num(past_shell / (past_shell + past_tubes))),
        step("r_b", shell.spacing * shell.bundle_gap / cross * np.maximum(1 - np.cbrt(2 * shell.sealing), 0)),
    )
