"""The results of array formulas: where they may spill, and those too large for the engine to spill itself."""

from typing import Any

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.callbacks import decoded
from heatsheet.batch.workbook.model import Form, Formula, Model, Unevaluable, limit_array_cells
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, cell_name

_LARGEST_OWN_SPILL = 10_000
"""The engine refuses to spill more. Larger arrays are written in as values, and it runs again."""
OVERLAP = "Its result would overlap that of another array."


class Spills:
    def __init__(self, model: Model, book: Any) -> None:
        self._model, self._book = model, book
        self._large: dict[Formula, Rows] = {}
        self.written: dict[Formula, Rows] = {}
        self._array_cells: dict[Formula, int] = {}
        self._array_total = 0

    def spilled(self, number: float, anchor: Any) -> Any:
        return self._model.formulas[int(number)].rows or anchor

    def array(self, number: float, result: Any) -> Any:
        formula = self._model.formulas[int(number)]
        rows = values.as_rows(result)
        try:
            decoded(result)
        except Unevaluable as reason:
            formula.blocked = formula.blocked or reason
        if formula.form is Form.FIXED_ARRAY or formula.blocked:
            rows = values.stretch(rows, *formula.area.shape, values.encode(CellError.NA))
        elif obstacle := self._obstacle(formula, len(rows), len(rows[0])):
            formula.note, rows = obstacle, [[values.encode(CellError.SPILL)]]
        size = len(rows) * len(rows[0])
        self._array_total += size - self._array_cells.get(formula, 0)
        self._array_cells[formula] = size
        limit_array_cells(self._array_total - len(self._array_cells))
        formula.rows = rows
        if size > _LARGEST_OWN_SPILL or formula in self.written:
            self._large[formula] = rows
            return rows[0][0]
        return rows if size > 1 else rows[0][0]

    def _obstacle(self, formula: Formula, height: int, width: int) -> str | None:
        row, column = formula.place
        area, sheet = Area(row, column, row + height - 1, column + width - 1), formula.sheet
        if area.size == 1:
            return None
        if area.bottom > LAST_ROW or area.right > LAST_COLUMN:
            return f"Its {height}×{width} result would run off the sheet."
        if any(map(area.overlaps, sheet.merged)) or self._model.names.table_at(sheet.name, area):
            return f"It would spill over {area}, which meets merged cells or a table."
        # The engine keeps its own spills apart, but it does not know of the large ones.
        rivals = self._array_cells if area.size > _LARGEST_OWN_SPILL else self._large
        for other in rivals:
            if other is not formula and other.sheet is sheet and area.overlaps(other.filled):
                return OVERLAP
        filled = next((at for at in area.places() if at != formula.place and sheet.is_filled(at)), None)
        return filled and f"It would spill over {area}, but {cell_name(*filled)} is not empty."

    def write_large_arrays(self) -> list[Formula]:
        changed = [formula for formula, rows in self._large.items() if rows != self.written.get(formula)]
        for formula in changed:
            rows, old = self._large[formula], self.written.get(formula)
            blank: list[Rows] = [[[None] * len(old[0])] * len(old)] if old else []
            for block in [*blank, rows]:
                sheet, (row, column) = formula.sheet.name, formula.place
                if len(block[0]) > 1:
                    self._book.set_values_batch(sheet, row, column + 1, [block[0][1:]])
                if len(block) > 1:
                    self._book.set_values_batch(sheet, row + 1, column, block[1:])
            self.written[formula] = rows
        return changed
