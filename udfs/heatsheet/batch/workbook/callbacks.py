"""What the engine calls back for: our functions, and the built-in ones that it is not trusted with."""

import re
from collections.abc import Iterable
from functools import partial
from itertools import chain
from typing import Any

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins.coercion import doubt_regional
from heatsheet.batch.workbook.gathering import STAND_IN, Gatherer
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS, Formula, Model, Unevaluable
from heatsheet.batch.workbook.translation import Translator
from heatsheet.catalog.evaluation import Outcome
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import call

_SPELLED_ALIKE = frozenset({float, str, bool, type(None)})
"""By the engine and by us."""
LACKING, LACKS = ("NImpl", "Cancelled", "Error"), "it needs a feature that the engine lacks"


class Callbacks:
    """Each gets the number of the formula, that of the call among the translator's, and the call's arguments.

    Each may raise Unevaluable.
    """

    def __init__(self, model: Model, translator: Translator, gatherer: Gatherer) -> None:
        self._model = model
        self._translator = translator
        self._gatherer = gatherer
        self.unfinished: set[Formula] = set()
        """Those that were given a stand-in in this pass."""

    def call(self, number: float, site: float, *cells: Any) -> Any:
        formula = self._model.formulas[int(number)]
        own_call = self._translator.calls[int(site)]
        name = own_call.name
        given = _decoded_each(cells)
        known = self._gatherer.answer(own_call, given)
        if known is STAND_IN:
            self.unfinished.add(formula)
        elif self._model.recording:
            formula.made = (*(each for each in formula.made[-40:] if each != (name, given)), (name, given))
        if known is None:
            rows = call(name, given, encode=values.encode, report=partial(_note, formula, name), most=MOST_ARRAY_CELLS)
            return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows
        if known.remarks:
            _note(formula, name, known.remarks)
        return values.encoded(known.cell)

    def builtin(self, number: float, site: float, *cells: Any) -> Any:
        written = self._translator.sites[int(site)]
        given = _decoded_each(cells)
        try:
            return values.encoded(written.answer(given))
        except Unevaluable as form:
            raise Unevaluable(f"its {written.name.partition(':')[0]} {form}") from None


def _note(formula: Formula, name: str, outcome: Outcome) -> None:
    """The engine may make the same call twice."""
    if not any(name == other and outcome.is_like(earlier) for other, earlier in formula.calls):
        formula.calls = [*formula.calls[-19:], (name, outcome)]


def _decoded_each(cells: Iterable[Any]) -> list[Any]:
    return [cell if type(cell) in _SPELLED_ALIKE else decoded(cell) for cell in cells]


def decoded(value: Any) -> Any:
    """An error that is the engine's own, and may not be Excel's, must never reach an IFERROR."""
    if type(value) is list:
        rows = values.as_rows(value)
        if _SPELLED_ALIKE.issuperset(map(type, chain.from_iterable(rows))):
            return rows
        return list(map(_decoded_each, rows))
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
