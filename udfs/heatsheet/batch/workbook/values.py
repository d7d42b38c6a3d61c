"""Values as the engine spells them."""

import math
from typing import Any

import formualizer

from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

_ERRORS = {
    "Null": CellError.NULL,
    "Div": CellError.DIV0,
    "Value": CellError.VALUE,
    "Ref": CellError.REF,
    "Name": CellError.NAME,
    "Num": CellError.NUM,
    "Na": CellError.NA,
    "Spill": CellError.SPILL,
    "Calc": CellError.CALC,
}
_KINDS = {error: kind for kind, error in _ERRORS.items()}


def decode(value: Any) -> Any:
    return _ERRORS.get(value["kind"], CellError.VALUE) if isinstance(value, dict) else value


def encode(error: CellError) -> dict[str, str]:
    return {"type": "Error", "kind": _KINDS.get(error, "Value")}


def as_result(value: Any) -> Any:
    """What a formula cell shows for an engine value: a blank is 0, and an overflow is #NUM!."""
    if isinstance(value, float):
        return value if math.isfinite(value) else CellError.NUM
    if value is None or type(value) is int:
        return float(value or 0)
    return decode(value)


def as_rows(value: Any) -> Rows:
    if not isinstance(value, list):
        return [[value]]
    return value if value and value[0] else [[None]]


def stretch(rows: Rows, height: int, width: int) -> Rows:
    """Fit an array to a range as Excel does: one row or column repeats, and the rest is #N/A."""
    if (len(rows), len(rows[0])) == (height, width):
        return rows
    missing = encode(CellError.NA)
    rows = [row * width if len(row) == 1 else (row + [missing] * (width - len(row)))[:width] for row in rows[:height]]
    return rows * height if len(rows) == 1 else rows + [[missing] * width] * (height - len(rows))


def configuration(date_system: str) -> formualizer.WorkbookConfig:
    settings = formualizer.EvaluationConfig()
    # Callbacks hold Python's lock, so more threads only queue for it.
    settings.enable_parallel = False
    settings.date_system = date_system
    settings.cycle_detection = "runtime"
    return formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
