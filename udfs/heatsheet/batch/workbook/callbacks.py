"""What the engine calls back for: our functions, and the built-in ones that it is not trusted with."""

import re
from typing import Any

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins import BUILTINS
from heatsheet.batch.workbook.builtins.coercion import doubt_regional
from heatsheet.batch.workbook.builtins.forms import answer
from heatsheet.batch.workbook.gathering import Gatherer, as_request
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS, Formula, Model, Unevaluable
from heatsheet.batch.workbook.translation import Translator
from heatsheet.catalog.evaluation import Outcome
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import call

_WAITS = CellError.CALC
LACKING, LACKS = ("NImpl", "Cancelled", "Error"), "it needs a feature that the engine lacks"


class Callbacks:
    def __init__(self, model: Model, translator: Translator, gathering: bool) -> None:
        self._model, self._translator = model, translator
        self.gatherer, self.gathering = Gatherer(), gathering

    def call(self, number: float, name: str, *cells: Any) -> Any:
        formula = self._model.formulas[int(number)]
        try:
            if self._model.recording:
                given = [float(each) if type(each) is int else decoded(each) for each in cells]
                if not (self.gathering and _WAITS in given):
                    formula.made = (*(each for each in formula.made[-40:] if each != (name, given)), (name, given))
            if (self.gathering or self.gatherer.answers) and (
                found := self._gathered(formula, name, cells)
            ) is not None:
                return values.encode(found) if isinstance(found, CellError) else found
            rows = call(name, cells, decoded, values.encode, lambda why: _note(formula, name, why), MOST_ARRAY_CELLS)
        except Unevaluable as reason:
            return _block(formula, reason)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def _gathered(self, formula: Formula, name: str, cells: tuple[Any, ...]) -> Any:
        """A call's answer, a stand-in while it waits for one, or None if it is to be made now."""
        given = [
            cell if type(cell) in (float, str) else float(cell) if type(cell) is int else decoded(cell)
            for cell in cells
        ]
        if self.gathering and self.gatherer.waiting and _WAITS in given:
            return _WAITS
        if (request := as_request(name, given)) is None:
            return None
        if known := self.gatherer.answers.get(request):
            if known.remarks:
                _note(formula, name, known.remarks)
            return known.cell
        if not self.gathering:
            return None
        self.gatherer.waiting[request] = None
        return _WAITS

    def builtin(self, number: float, *cells: Any) -> Any:
        formula, name, pieces = self._translator.sites[int(number)]
        try:
            given = [cell if type(cell) is float else decoded(cell) for cell in cells]
        except Unevaluable as reason:
            return _block(formula, reason)
        try:
            return values.encoded(answer(name, BUILTINS[name], pieces, given))
        except Unevaluable as form:
            return _block(formula, Unevaluable(f"its {name.partition(':')[0]} {form}"))


def _note(formula: Formula, name: str, outcome: Outcome) -> None:
    """The engine may make the same call twice."""
    if not any(name == other and outcome.is_like(earlier) for other, earlier in formula.calls):
        formula.calls = [*formula.calls[-19:], (name, outcome)]


def _block(formula: Formula, reason: Unevaluable) -> Any:
    formula.blocked = formula.blocked or reason
    return values.encode(reason.error)


def decoded(value: Any) -> Any:
    """An error that is the engine's own, and may not be Excel's, must never reach an IFERROR."""
    if type(value) is list:
        return [[cell if type(cell) is float else decoded(cell) for cell in row] for row in values.as_rows(value)]
    if type(value) is dict:
        if value["kind"] in LACKING:
            raise Unevaluable(LACKS)
        if unread := re.match("(?s)Cannot convert '(.*)' to", message := value.get("message", "")):
            try:
                doubt_regional(unread[1])
            except Unevaluable as doubt:
                raise Unevaluable(f"it {doubt}") from None
        elif message and value["kind"] == "Value":
            raise Unevaluable(f"the engine may differ from Excel here ({message[:80]})", CellError.VALUE)
    return values.decode(value)
