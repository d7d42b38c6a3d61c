"""The net for faults that nobody has found: results that differ from Excel's, on the same inputs."""

import math
from typing import Any

from heatsheet.batch.workbook.engine import Engine
from heatsheet.batch.workbook.model import Formula, Model
from heatsheet.catalog.refusals import CellError

_ROUNDING = 1e-13
_AGREEMENT = 1e-7


def disagreements(model: Model, engine: Engine) -> list[Formula]:
    """Each is the first in its chain, since whatever reads it has had its inputs changed."""
    compared = (each for each in model.formulas if each.ordinary and not each.blocked and each not in engine.cyclic)
    suspects = [each for each in compared if model.saved_by_excel and _differs(each, _AGREEMENT, 0.0)]
    if not suspects:
        return []
    changed = [each for each in model.formulas if not each.saved or _differs(each, _ROUNDING, 0.0)]
    excused = {reader for each in changed for reader in engine.dependents(each)}
    excused |= {reader for sheet, place in model.cells_set for reader in engine.readers(sheet, place)}
    anything_changed = bool(model.cells_set) or len(changed) > len(suspects)
    return [
        each
        for each in suspects
        if each not in excused
        and not (each.hides_inputs and anything_changed)
        and _differs(each, _AGREEMENT, _ROUNDING * engine.largest_input(each))
    ]


def _differs(formula: Formula, relative: float, absolute: float) -> bool:
    if not formula.saved:
        return False
    saved, fresh = ([cell for row in rows for cell in row] for rows in (formula.saved, formula.rows))
    return len(saved) != len(fresh) or not all(
        _same(*pair, relative, absolute) for pair in zip(saved, fresh, strict=True)
    )


def _same(saved: Any, fresh: Any, relative: float, absolute: float) -> bool:
    if isinstance(saved, CellError) or saved is None:
        return saved is None or isinstance(fresh, CellError)
    if type(saved) is type(fresh) is float:
        return math.isclose(saved, fresh, rel_tol=relative, abs_tol=absolute)
    if type(saved) is type(fresh) is str:
        # Excel writes numbers into text with the decimal mark of its language.
        return saved.replace(",", ".") == fresh.replace(",", ".")
    return type(saved) is type(fresh) and saved == fresh
