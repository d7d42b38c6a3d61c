"""Runs formualizer on a translated copy of the workbook."""

import math
import weakref
from collections.abc import Callable, Collection, Iterator
from functools import partial
from itertools import chain
from typing import Any

import formualizer
import numpy as np

from heatsheet.batch.workbook import iteration, values
from heatsheet.batch.workbook.builtins.serials import date_system
from heatsheet.batch.workbook.callbacks import LACKING, LACKS, Callbacks
from heatsheet.batch.workbook.engine_file import translated_package
from heatsheet.batch.workbook.gathering import Gatherer
from heatsheet.batch.workbook.model import Form, Formula, Model, Unevaluable
from heatsheet.batch.workbook.spills import OVERLAP, Spills
from heatsheet.batch.workbook.translation import Translator
from heatsheet.catalog.refusals import CellError
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Place, cell_name, parse_area, quoted, split_sheet
from heatsheet.xlsx.package import MOST_UNPACKED

_CYCLE = "it is part of a circular reference"
_MOST_PASSES = 22
LEAST_GATHERED = 30
"""Fewer calls of one function on a sheet are not worth evaluating twice whatever follows them."""
_MOST_GATHERINGS = 8
_SPARE_SHEET = "heatsheet's own, with a name that is too long for Excel"
_MOST_ATTEMPTS, _STILL_LINKING = 200, "dynamic dependency evaluation did not converge"


class Engine:
    def __init__(self, model: Model, cyclic: Collection[int] = ()) -> None:
        """The formulas numbered in `cyclic` are iterated, from their saved results."""
        self._model = model
        self._translator = Translator(model)
        self.cyclic = dict.fromkeys(model.formulas[number] for number in cyclic)
        self.circular: list[int] = []
        self._with_old_notes: set[float] = set()
        self._crash: BaseException | None = None
        limits = dict.fromkeys(["max_input_bytes", "max_expanded_bytes", "max_part_bytes"], 4 * MOST_UNPACKED)
        data, self._texts = translated_package(model, self._translator, self.cyclic)
        try:
            self._book = formualizer.Workbook.from_bytes(
                data, config=values.configuration(model.date_system, iteration.ROUND * bool(cyclic)), load_limits=limits
            )
        except (OSError, RuntimeError, ValueError, formualizer.ExcelEvaluationError) as error:
            raise UserError("The file is damaged, or of a kind that cannot be loaded: {error}", error=error) from None
        self._book.set_temporal_egress("serial")
        self._book.add_sheet(_SPARE_SHEET)
        self._gatherer = Gatherer(self._translator.call_counts, math.inf if cyclic else LEAST_GATHERED)
        calls = self._calls = Callbacks(model, self._translator, self._gatherer)
        spills = self._spills = Spills(model, self._book)
        self._callbacks: dict[str, Callable[..., Any]] = {
            "HS.CALL": calls.call,
            "HS.BUILTIN": calls.builtin,
            "HS.ARRAY": spills.array,
            "HS.SPILLED": spills.spilled,
        }
        for name in self._callbacks:
            # Python cannot see what the engine holds, so it would never free a circle of references through it.
            self._book.register_function(name, partial(Engine._called_back, weakref.proxy(self), name), min_args=1)
        for formula in self.cyclic:
            if formula in self._texts and formula.saved and type(formula.saved[0][0]) is float:
                self._book.set_value(formula.sheet.name, *formula.place, formula.saved[0][0])
                self._book.set_formula(formula.sheet.name, *formula.place, f"={self._texts[formula]}")

    def run(self) -> None:
        """Evaluate every formula, and leave its result in `rows` as the engine spells values."""
        evaluated = self._gatherer.is_gathering and self._gather()
        self._gatherer.is_gathering = False
        for count in range(_MOST_PASSES):
            if count or not evaluated:
                self._evaluate()
            if not (unsettled := self._spills.write_large_arrays()):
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
        for place in formula.area.places() if formula in self._spills.written else [formula.place]:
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

    def _gather(self) -> bool:
        """Passes in which each new call is only noted, and solved afterwards. True if the last had none, and stands."""
        for count in range(_MOST_GATHERINGS):
            self._evaluate()
            waiting = len(self._gatherer.waiting)
            if not waiting:
                return True
            self._gatherer.solve()
            self._prepare_next_pass()
            # In a chain, each pass would solve only the next link.
            if count and waiting < max(LEAST_GATHERED, self._translator.call_counts.total() / 100):
                break
        return False

    def _prepare_next_pass(self) -> None:
        """The formulas that were given a stand-in are entered again, and the engine finds what follows them.

        What was noted of any formula may have come of a stand-in. It is forgotten when that formula next calls back.
        """
        for formula, text in self._texts.items():
            has_notes = formula.calls or formula.made
            if has_notes:
                self._with_old_notes.add(formula.number)
            may_not_call_back = not text.startswith("HS.")
            if formula in self._calls.unfinished or formula.blocked or (has_notes and may_not_call_back):
                formula.blocked, formula.calls, formula.made = None, [], ()
                # Unlike set_formula, this does not walk all that follows each one, which in a chain is quadratic.
                self._book.set_formulas_batch(formula.sheet.name, *formula.place, [[f"={text}"]])
        self._calls.unfinished.clear()

    def _iterate(self) -> None:
        def advance() -> list[Any]:
            self._evaluate()
            return [self._book.get_value(each.sheet.name, *each.place) for each in formulas]

        formulas, allowed = list(self.cyclic), float(self._model.package.calculation.get("iterateDelta", 0.001))
        for at in iteration.unsettled(advance, allowed):
            formulas[at].blocked = Unevaluable(f"{_CYCLE} that does not settle", CellError.NUM)

    def _evaluate(self) -> None:
        date_system.set(self._model.date_system)
        for left in reversed(range(_MOST_ATTEMPTS)):
            self._forget_lookups()
            try:
                with np.errstate(all="ignore"):
                    self._book.evaluate_all()
                break
            except (formualizer.ExcelEvaluationError, RuntimeError) as error:
                # Each attempt finds a few more links of a chain of OFFSET or INDIRECT, and keeps them.
                if self._crash or _STILL_LINKING not in str(error):
                    raise self._crash or UserError("The formulas cannot be evaluated: {error}", error=error) from None
                if not left:
                    first = next((each for each in self._model.formulas if each.hides_inputs), self._model.formulas[0])
                    raise UserError(
                        "Its OFFSET and INDIRECT formulas, such as {cell}, read one another too many levels deep.",
                        cell=first.address,
                    ) from None
        if self._crash:
            raise self._crash

    def _forget_lookups(self) -> None:
        """The engine indexes a range that is searched often, and keeps that index until some cell is edited.

        A new result of a formula is no edit, so the next pass would search the results of the last.
        """
        self._book.set_value(_SPARE_SHEET, 1, 1, 0.0)

    def _called_back(self, name: str, number: float, *arguments: Any) -> Any:
        """The engine would turn any exception into a quiet #VALUE!."""
        try:
            # HS.SPILLED has the number of the formula that it reads, and the others that of their own.
            if number in self._with_old_notes and name != "HS.SPILLED":
                self._with_old_notes.remove(number)
                formula = self._model.formulas[int(number)]
                formula.calls, formula.made = [], ()
            return None if self._crash else self._callbacks[name](number, *arguments)
        except Unevaluable as reason:
            formula = self._model.formulas[int(number)]
            formula.blocked = formula.blocked or reason
            return values.encode(reason.error)
        except BaseException as error:
            self._crash = error
            return None

    def _collect(self, formula: Formula) -> None:
        value = self._book.get_value(formula.sheet.name, *formula.place)
        kind = value["kind"] if isinstance(value, dict) else None
        if kind == "Circ":
            self.circular.append(formula.number)
            formula.blocked = formula.blocked or Unevaluable(f"{_CYCLE}, or reads one", CellError.REF)
        elif kind in LACKING:
            formula.blocked = formula.blocked or Unevaluable(LACKS)
        if formula.form is Form.PLAIN or not formula.rows:
            formula.rows = [[value]]
        elif kind == "Spill" and not isinstance(formula.rows[0][0], dict):
            formula.note, formula.rows = OVERLAP, [[value]]
        if formula.form is Form.DYNAMIC_ARRAY and not formula.blocked:
            formula.area = formula.filled
        elif formula.form is not Form.PLAIN:
            formula.rows = values.stretch(formula.rows, *formula.area.shape)
