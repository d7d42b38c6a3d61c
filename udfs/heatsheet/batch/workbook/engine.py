"""Runs formualizer on a translated copy of the workbook."""

import re
from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

import formualizer
import numpy as np

from heatsheet.batch.workbook import iteration, values
from heatsheet.batch.workbook.builtins import BUILTINS
from heatsheet.batch.workbook.builtins.coercion import doubt_regional
from heatsheet.batch.workbook.builtins.forms import answer
from heatsheet.batch.workbook.builtins.serials import date_system
from heatsheet.batch.workbook.gathering import Gatherer, as_request
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS, Form, Formula, Model, Unevaluable
from heatsheet.batch.workbook.translation import Translator
from heatsheet.catalog.evaluation import Outcome
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import call
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, cell_name, parse_area, quoted, split_sheet
from heatsheet.xlsx.package import MOST_UNPACKED, Package
from heatsheet.xlsx.strict import as_transitional, is_strict

_LARGEST_OWN_SPILL = 10_000
"""The engine refuses to spill more. Larger arrays are written in as values, and it runs again."""
_CYCLE = "it is part of a circular reference"
_OVERLAP = "Its result would overlap that of another array."
_MOST_PASSES = 22
LEAST_GATHERED = 200
"""Fewer calls than this are not worth another pass over the workbook."""
_MOST_GATHERINGS = 8
_MOST_ATTEMPTS, _STILL_LINKING = 200, "dynamic dependency evaluation did not converge"
_WAITS = CellError.CALC
_LACKING, _LACKS = ("NImpl", "Cancelled", "Error"), "it needs a feature that the engine lacks"


class Engine:
    def __init__(self, model: Model, cyclic: Collection[int] = ()) -> None:
        """The formulas numbered in `cyclic` are iterated, from their saved results."""
        self._model = model
        self._translator = Translator(model)
        self.cyclic = dict.fromkeys(model.formulas[number] for number in cyclic)
        self.circular: list[int] = []
        self._texts: dict[Formula, str] = {}
        self._large: dict[Formula, Rows] = {}
        self._written: dict[Formula, Rows] = {}
        self._array_cells: dict[Formula, int] = {}
        self._array_total = 0
        self._crash: BaseException | None = None
        limits = dict.fromkeys(["max_input_bytes", "max_expanded_bytes", "max_part_bytes"], 4 * MOST_UNPACKED)
        data = self._translated_package()
        try:
            self._book = formualizer.Workbook.from_bytes(
                data, config=values.configuration(model.date_system, iteration.ROUND * bool(cyclic)), load_limits=limits
            )
        except (OSError, RuntimeError, ValueError, formualizer.ExcelEvaluationError) as error:
            raise UserError(
                tr("The file is damaged, or of a kind that cannot be loaded: {error}", error=str(error))
            ) from None
        self._book.set_temporal_egress("serial")
        self._gatherer = Gatherer()
        self._gathering = self._translator.calls >= LEAST_GATHERED and not cyclic
        callbacks = {"CALL": self._call, "ARRAY": self._array, "SPILLED": self._spilled, "BUILTIN": self._builtin}
        for name, callback in callbacks.items():
            self._book.register_function(
                f"HS.{name}", self._guarded(callback), min_args=1, volatile=self._gathering and name == "CALL"
            )
        for formula in self.cyclic:
            if formula in self._texts and formula.saved and type(formula.saved[0][0]) is float:
                self._book.set_value(formula.sheet.name, *formula.place, formula.saved[0][0])
                self._enter_again(formula)

    def run(self) -> None:
        """Evaluate every formula, and leave its result in `rows` as the engine spells values."""
        evaluated = self._gathering and self._gather()
        for count in range(_MOST_PASSES):
            if count or not evaluated:
                self._evaluate()
            if not (unsettled := self._write_large_arrays()):
                break
        for formula in unsettled:
            formula.blocked = Unevaluable(f"{_CYCLE}, or of a chain of over 20 large arrays", CellError.REF)
        if self.cyclic:
            self._iterate()
        for formula in self._model.formulas:
            self._collect(formula)

    def plant(self, formula: Formula, number: float) -> None:
        """Put a number in place of a formula, to see what follows it."""
        for row, column in formula.area.places():
            self._book.set_value(formula.sheet.name, row, column, number)

    def dependents(self, formula: Formula) -> Iterator[Formula]:
        for place in formula.area.places() if formula in self._written else [formula.place]:
            yield from self.readers(formula.sheet.name, place)

    def readers(self, sheet: str, place: Place) -> Iterator[Formula]:
        address = f"{quoted(sheet)}!{cell_name(*place)}"
        for each in self._book.dependents(address, max_results=2**31, max_work=2**40).dependents:
            name, cell = split_sheet(each.cell)
            if (area := parse_area(cell)) and (found := self._model.at.get((name or "", area[:2]))):
                yield found

    def largest_input(self, formula: Formula) -> float:
        """Of the numbers that a formula reads or gives, which sets the size of its rounding errors."""
        address = f"{quoted(formula.sheet.name)}!{cell_name(*formula.place)}"
        read = [node.cell.value for node in self._book.trace([address], max_depth=1).nodes.values()]
        return max((abs(each) for each in chain(read, *formula.rows) if type(each) is float), default=0.0)

    def _enter_again(self, formula: Formula) -> None:
        self._book.set_formula(formula.sheet.name, *formula.place, f"={self._texts[formula]}")

    def _gather(self) -> bool:
        """Passes in which each new call is only noted, and solved afterwards. True if the last had none, and stands."""
        for count in range(_MOST_GATHERINGS):
            self._evaluate()
            if not (waiting := len(self._gatherer.waiting)):
                self._gathering = False
                return True
            self._gatherer.solve()
            for formula in self._texts:
                formula.calls = []
                if formula.blocked:
                    # That may have come of a stand-in, so it is evaluated again.
                    formula.blocked = None
                    self._enter_again(formula)
            # In a chain, each pass would solve only the next link.
            if count and waiting < max(LEAST_GATHERED, self._translator.calls / 100):
                break
        self._gathering = False
        return False

    def _iterate(self) -> None:
        def advance() -> list[Any]:
            self._evaluate()
            return [self._book.get_value(each.sheet.name, *each.place) for each in formulas]

        formulas, allowed = list(self.cyclic), float(self._model.package.calculation.get("iterateDelta", 0.001))
        for at in iteration.unsettled(advance, allowed):
            formulas[at].blocked = Unevaluable(f"{_CYCLE} that does not settle", CellError.NUM)

    def _translated_package(self) -> bytes:
        stored = [(each.element, each.element.text, each.element.items()) for each in self._model.formulas]
        for formula in self._model.formulas:
            try:
                if formula.blocked:
                    raise formula.blocked
                text = self._texts[formula] = self._translator.translate(formula, watched=formula not in self.cyclic)
            except Unevaluable as reason:
                formula.blocked = reason
                text = reason.error.value
                if formula.form is not Form.PLAIN:
                    # It keeps its last extent, so that whatever read those cells is found to depend on it.
                    text = f"HS.ARRAY({formula.number},{text})"
            formula.element.text = text
            formula.element.attrib.clear()
        package, changed = self._model.package, self._model.changed_parts()
        # The engine would take up the workbook's own iteration, starting from 0.
        changed[package.workbook_part] = re.sub(rb"<(\w+:)?calcPr\b[^>]*/>", b"", package.part(package.workbook_part))
        data = package.to_bytes(changed, compress=False)
        if is_strict(package):
            data = as_transitional(Package(data)).to_bytes({}, compress=False)
        for element, original, attributes in stored:
            element.text = original
            element.attrib.update(attributes)
        return data

    def _evaluate(self) -> None:
        date_system.set(self._model.date_system)
        for left in reversed(range(_MOST_ATTEMPTS)):
            try:
                with np.errstate(all="ignore"):
                    self._book.evaluate_all()
                break
            except (formualizer.ExcelEvaluationError, RuntimeError) as error:
                # Each attempt finds a few more links of a chain of OFFSET or INDIRECT, and keeps them.
                if self._crash or _STILL_LINKING not in str(error):
                    raise self._crash or UserError(
                        tr("The formulas cannot be evaluated: {error}", error=str(error))
                    ) from None
                if not left:
                    first = next((each for each in self._model.formulas if each.hides_inputs), self._model.formulas[0])
                    raise UserError(
                        tr(
                            "Its OFFSET and INDIRECT formulas, such as {cell}, read one another too many levels deep.",
                            cell=first.address,
                        )
                    ) from None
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
        formula = self._model.formulas[int(number)]
        try:
            if (self._gathering or self._gatherer.answers) and (
                found := self._gathered(formula, name, cells)
            ) is not None:
                return values.encode(found) if isinstance(found, CellError) else found
            rows = call(name, cells, _decoded, values.encode, lambda why: _note(formula, name, why), MOST_ARRAY_CELLS)
        except Unevaluable as reason:
            return _block(formula, reason)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def _gathered(self, formula: Formula, name: str, cells: tuple[Any, ...]) -> Any:
        """A call's answer, a stand-in while it waits for one, or None if it is to be made now."""
        given = [
            cell if type(cell) in (float, str) else float(cell) if type(cell) is int else _decoded(cell)
            for cell in cells
        ]
        if self._gathering and self._gatherer.waiting and _WAITS in given:
            return _WAITS
        if (request := as_request(name, given)) is None:
            return None
        if known := self._gatherer.answers.get(request):
            if known.remarks:
                _note(formula, name, known.remarks)
            return known.cell
        if not self._gathering:
            return None
        self._gatherer.waiting[request] = None
        return _WAITS

    def _builtin(self, number: float, *cells: Any) -> Any:
        formula, name, pieces = self._translator.sites[int(number)]
        try:
            given = [cell if type(cell) is float else _decoded(cell) for cell in cells]
        except Unevaluable as reason:
            return _block(formula, reason)
        try:
            return values.encoded(answer(name, BUILTINS[name], pieces, given))
        except Unevaluable as form:
            return _block(formula, Unevaluable(f"its {name.partition(':')[0]} {form}"))

    def _spilled(self, number: float, anchor: Any) -> Any:
        return self._model.formulas[int(number)].rows or anchor

    def _array(self, number: float, result: Any) -> Any:
        formula = self._model.formulas[int(number)]
        rows = values.as_rows(result)
        try:
            _decoded(result)
        except Unevaluable as reason:
            formula.blocked = formula.blocked or reason
        if formula.form is Form.FIXED_ARRAY or formula.blocked:
            rows = values.stretch(rows, *formula.area.shape, values.encode(CellError.NA))
        elif obstacle := self._obstacle(formula, len(rows), len(rows[0])):
            formula.note, rows = obstacle, [[values.encode(CellError.SPILL)]]
        size = len(rows) * len(rows[0])
        self._array_total += size - self._array_cells.get(formula, 0)
        self._array_cells[formula] = size
        if self._array_total > MOST_ARRAY_CELLS + len(self._array_cells):
            raise UserError(
                tr(
                    "Its array formulas fill more than the limit of {most_array_cells} cells.",
                    most_array_cells=grouped(MOST_ARRAY_CELLS),
                )
            )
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
            self.circular.append(formula.number)
            formula.blocked = formula.blocked or Unevaluable(f"{_CYCLE}, or reads one", CellError.REF)
        elif kind in _LACKING:
            formula.blocked = formula.blocked or Unevaluable(_LACKS)
        if formula.form is Form.PLAIN or not formula.rows:
            formula.rows = [[value]]
        elif kind == "Spill" and not isinstance(formula.rows[0][0], dict):
            formula.note, formula.rows = _OVERLAP, [[value]]
        if formula.form is Form.DYNAMIC_ARRAY and not formula.blocked:
            formula.area = formula.filled
        elif formula.form is not Form.PLAIN:
            formula.rows = values.stretch(formula.rows, *formula.area.shape)


def _note(formula: Formula, name: str, outcome: Outcome) -> None:
    """The engine may make the same call twice."""
    if not any(name == other and outcome.is_like(earlier) for other, earlier in formula.calls):
        formula.calls = [*formula.calls[-19:], (name, outcome)]


def _block(formula: Formula, reason: Unevaluable) -> Any:
    formula.blocked = formula.blocked or reason
    return values.encode(reason.error)


def _decoded(value: Any) -> Any:
    """An error that is the engine's own, and may not be Excel's, must never reach an IFERROR."""
    if type(value) is list:
        return [[cell if type(cell) is float else _decoded(cell) for cell in row] for row in values.as_rows(value)]
    if type(value) is dict:
        if value["kind"] in _LACKING:
            raise Unevaluable(_LACKS)
        if unread := re.match("(?s)Cannot convert '(.*)' to", message := value.get("message", "")):
            try:
                doubt_regional(unread[1])
            except Unevaluable as doubt:
                raise Unevaluable(f"it {doubt}") from None
        elif message and value["kind"] == "Value":
            raise Unevaluable(f"the engine may differ from Excel here ({message[:80]})", CellError.VALUE)
    return values.decode(value)
