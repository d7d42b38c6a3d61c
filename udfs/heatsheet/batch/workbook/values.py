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
    if isinstance(value, dict):
        return _ERRORS.get(value["kind"], CellError.VALUE)
    return float(value) if type(value) is int else value


def encoded(result: Any) -> Any:
    """A cell value, or rows of them."""
    if type(result) is not list:
        return encode(result) if type(result) is CellError else result
    rows = [[encode(cell) if type(cell) is CellError else cell for cell in row] for row in result]
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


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


def stretch(rows: Rows, height: int, width: int, missing: Any = CellError.NA) -> Rows:
    """Fit an array to a range as Excel does: one row or column repeats, and the rest is #N/A."""
    if (len(rows), len(rows[0])) == (height, width):
        return rows
    rows = [row * width if len(row) == 1 else (row + [missing] * (width - len(row)))[:width] for row in rows[:height]]
    return rows * height if len(rows) == 1 else rows + [[missing] * width] * (height - len(rows))


def configuration(date_system: str, iterations: int = 0) -> formualizer.WorkbookConfig:
    settings = formualizer.EvaluationConfig()
    # Callbacks hold Python's lock, so more threads only queue for it.
    settings.enable_parallel = False
    settings.date_system = date_system
    settings.cycle_detection = "runtime"
    if iterations:
        settings.cycle_policy = "iterate"
        settings.iterate_max_iterations, settings.iterate_max_change = iterations, 1e-300
    return formualizer.WorkbookConfig(eval_config=settings, enable_changelog=False)
