"""The shell of a shell-and-tube exchanger: its table, and the areas through which the stream passes."""

import math
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Quantity, Rows, must_be
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.records import read_records
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import check_length
from heatsheet.catalog.working import step

_SIZE, _GAP = q.positive("", "m"), q.non_negative("", "m")
_COUNT = Quantity("", low=1, high=1e6, whole=True)
_KINDS = {
    "D_shell": _SIZE, "D_tube": _SIZE, "pitch": _SIZE, "layout": Quantity("", "°"), "tubes": _COUNT, "baffles": _COUNT,
    "spacing": _SIZE, "cut": Quantity("", low=0, high=0.49, above_low=True),
    "bundle_gap": _GAP, "tube_gap": _GAP, "shell_gap": _GAP, "sealing": q.non_negative(""),
}  # fmt: skip
_ALIASES = "D_casco D_tubo passo arranjo tubos chicanas espaçamento corte folga_feixe folga_tubo folga_casco selagem"
_OPTIONAL = ("bundle_gap", "tube_gap", "shell_gap", "sealing")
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
    records = read_records(name, rows, 1, dict(zip(_KINDS, _ALIASES.split(), strict=True)), list(_KINDS)[:8])
    check_length(name, len(records) or -1, 1)
    (record,), D = records, records[0].number("D_shell", _SIZE)
    # A fixed tubesheet with TEMA's clearances, after Taborek, from memory.
    usual = {"bundle_gap": 0.012 + 0.005 * D, "tube_gap": 0.0008, "shell_gap": 0.0031 + 0.004 * D, "sealing": 0.0}
    numbers = {column: record.number(column, kind, usual.get(column)) for column, kind in _KINDS.items()}
    shell = Shell(
        **numbers,
        assumed=", ".join(f"{each} = {show(round(usual[each], 5))}" for each in _OPTIONAL if each not in record.cells),
    )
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
        step(column, np.full(1, value), kind.unit, if_used=True, symbol=symbol)
        for (column, kind), value, symbol in zip(_KINDS.items(), shell, symbols.split(), strict=False)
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
