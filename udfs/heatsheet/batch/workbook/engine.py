"""Runs formualizer on a translated copy of the workbook."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import formualizer

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.lifting import lift
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS, Form, Formula, Model, Unevaluable
from heatsheet.batch.workbook.translation import Translator
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import call
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, cell_name, parse_area, quoted, split_sheet
from heatsheet.xlsx.package import MOST_UNPACKED

_LARGEST_OWN_SPILL = 10_000
"""The engine refuses to spill more. Larger arrays are written in as values, and it runs again."""
_CYCLE = "it is part of a circular reference"
_OVERLAP = "Its result would overlap that of another array."
_MOST_PASSES = 22


class Engine:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._large: dict[Formula, Rows] = {}
        self._written: dict[Formula, Rows] = {}
        self._array_cells: dict[Formula, int] = {}
        self._array_total = 0
        self._crash: BaseException | None = None
        limits = dict.fromkeys(["max_input_bytes", "max_expanded_bytes", "max_part_bytes"], 4 * MOST_UNPACKED)
        data = self._translated_package()
        try:
            self._book = formualizer.Workbook.from_bytes(
                data, config=values.configuration(model.date_system), load_limits=limits
            )
        except (OSError, RuntimeError, ValueError, formualizer.ExcelEvaluationError) as error:
            raise UserError(f"The file is damaged, or of a kind that cannot be loaded: {error}") from None
        self._book.set_temporal_egress("serial")
        lifted = partial(lift, model.date_system)
        callbacks = {"CALL": self._call, "ARRAY": self._array, "SPILLED": self._spilled, "LIFT": lifted}
        for name, callback in callbacks.items():
            self._book.register_function(f"HS.{name}", self._guarded(callback), min_args=1)

    def run(self) -> None:
        """Evaluate every formula, and leave its result in `rows` as the engine spells values."""
        for _ in range(_MOST_PASSES):
            self._evaluate()
            if not (unsettled := self._write_large_arrays()):
                break
        for formula in unsettled:
            formula.blocked = Unevaluable(f"{_CYCLE}, or of a chain of over 20 large arrays", CellError.REF)
        for formula in self._model.formulas:
            self._collect(formula)

    def plant(self, formula: Formula, number: float) -> None:
        """Put a number in place of a formula, to see what follows it."""
        for row, column in formula.area.places():
            self._book.set_value(formula.sheet.name, row, column, number)

    def dependents(self, formula: Formula) -> Iterator[Formula]:
        large = formula in self._written
        for place in formula.area.places() if large else [formula.place]:
            address = f"{quoted(formula.sheet.name)}!{cell_name(*place)}"
            for each in self._book.dependents(address, max_results=2**31, max_work=2**40).dependents:
                sheet, cell = split_sheet(each.cell)
                if (area := parse_area(cell)) and (found := self._model.at.get((sheet or "", area[:2]))):
                    yield found

    def _translated_package(self) -> bytes:
        translator = Translator(self._model)
        stored = [(each.element, each.element.text, each.element.items()) for each in self._model.formulas]
        for formula in self._model.formulas:
            try:
                if formula.blocked:
                    raise formula.blocked
                text = translator.translate(formula)
            except Unevaluable as reason:
                formula.blocked = reason
                text = reason.error.value
                if formula.form is not Form.PLAIN:
                    # It keeps its last extent, so that whatever read those cells is found to depend on it.
                    text = f"HS.ARRAY({formula.number},{text})"
            formula.element.text = text
            formula.element.attrib.clear()
        data = self._model.package.to_bytes(self._model.changed_parts(), compress=False)
        for element, original, attributes in stored:
            element.text = original
            element.attrib.update(attributes)
        return data

    def _evaluate(self) -> None:
        try:
            self._book.evaluate_all()
        except (formualizer.ExcelEvaluationError, RuntimeError) as error:
            raise self._crash or UserError(f"The formulas cannot be evaluated: {error}") from None
        if self._crash:
            raise self._crash

    def _guarded(self, callback: Any) -> Any:
        """The engine would turn any exception, Ctrl+C included, into a quiet #VALUE!."""

        def guarded(*arguments: Any) -> Any:
            try:
                return None if self._crash else callback(*arguments)
            except BaseException as error:
                self._crash = error
                return None

        return guarded

    def _call(self, number: float, name: str, *cells: Any) -> Any:
        refusals = self._model.formulas[int(number)].refusals
        rows = call(
            name,
            cells,
            values.decode,
            values.encode,
            lambda why: refusals.append((name, why)),
            MOST_ARRAY_CELLS,
        )
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def _spilled(self, number: float, anchor: Any) -> Any:
        return self._model.formulas[int(number)].rows or anchor

    def _array(self, number: float, result: Any) -> Any:
        formula = self._model.formulas[int(number)]
        rows = values.as_rows(result)
        if formula.form is Form.FIXED_ARRAY or formula.blocked:
            rows = values.stretch(rows, *formula.area.shape)
        elif obstacle := self._obstacle(formula, len(rows), len(rows[0])):
            formula.note, rows = obstacle, [[values.encode(CellError.SPILL)]]
        size = len(rows) * len(rows[0])
        self._array_total += size - self._array_cells.get(formula, 0)
        self._array_cells[formula] = size
        if self._array_total > MOST_ARRAY_CELLS + len(self._array_cells):
            raise UserError(f"Its array formulas fill more than the limit of {MOST_ARRAY_CELLS:,} cells.")
        formula.rows = rows
        if size > _LARGEST_OWN_SPILL or formula in self._written:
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
                return _OVERLAP
        filled = next((at for at in area.places() if at != formula.place and sheet.is_filled(at)), None)
        return filled and f"It would spill over {area}, but {cell_name(*filled)} is not empty."

    def _write_large_arrays(self) -> list[Formula]:
        changed = [formula for formula, rows in self._large.items() if rows != self._written.get(formula)]
        for formula in changed:
            rows, old = self._large[formula], self._written.get(formula)
            blank: list[Rows] = [[[None] * len(old[0])] * len(old)] if old else []
            for block in [*blank, rows]:
                sheet, (row, column) = formula.sheet.name, formula.place
                if len(block[0]) > 1:
                    self._book.set_values_batch(sheet, row, column + 1, [block[0][1:]])
                if len(block) > 1:
                    self._book.set_values_batch(sheet, row + 1, column, block[1:])
            self._written[formula] = rows
        return changed

    def _collect(self, formula: Formula) -> None:
        value = self._book.get_value(formula.sheet.name, *formula.place)
        kind = value["kind"] if isinstance(value, dict) else None
        if kind == "Circ":
            formula.blocked = formula.blocked or Unevaluable(f"{_CYCLE}, or reads one", CellError.REF)
        elif kind in ("NImpl", "Cancelled", "Error"):
            formula.blocked = formula.blocked or Unevaluable("it needs a feature that the engine lacks")
        if formula.form is Form.PLAIN or not formula.rows:
            formula.rows = [[value]]
        elif kind == "Spill" and not isinstance(formula.rows[0][0], dict):
            formula.note, formula.rows = _OVERLAP, [[value]]
        if formula.form is Form.DYNAMIC_ARRAY and not formula.blocked:
            formula.area = formula.filled
        elif formula.form is not Form.PLAIN:
            formula.rows = values.stretch(formula.rows, *formula.area.shape)
