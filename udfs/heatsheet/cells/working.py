"""One call's working: its inputs, each step with its equation, its sources, and its result or refusal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.declaration import REGISTRY, Argument, Function
from heatsheet.catalog.equations import Term, as_formula, digits_for, in_symbols
from heatsheet.catalog.evaluation import Asking
from heatsheet.catalog.kinds import Choice, Rows, Table, is_blank
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.working import INPUT, RESULT, Step, tell_apart
from heatsheet.cells.calling import INFINITY_TEXT, run
from heatsheet.cells.problem import Question
from heatsheet.cells.reading import read

_READ_BY_ROW = ("H_FIT", "FLUID_PROP", "SOLID_PROP")
"""Released workbooks pick rows of these by number, so every argument keeps its row."""


class Line(NamedTuple):
    quantity: str
    value: Any
    unit: str
    words: str
    symbol: str = ""
    equation: Term | None = None
    digits: int = 5

    @property
    def remark(self) -> str:
        if self.equation is None:
            known_as = self.symbol not in ("", self.quantity)
            return (f"{self.words} ({self.symbol})" if self.words else self.symbol) if known_as else self.words
        sides = [in_symbols(self.equation, self.digits), as_formula(self.equation, self.digits)]
        return " = ".join([self.symbol, *sides] if self.symbol not in ("", self.quantity) else sides)


@dataclass
class Working:
    function: Function
    inputs: list[Line]
    steps: list[Line]
    result: Line | None
    correlations: list[Function]
    """The function itself, and those that it used."""
    refusal: str
    cautions: list[str]
    table: Rows | None = None
    given: Sequence[Any] = ()

    @property
    def unit(self) -> str:
        return self.result.unit if self.result else self.function.result.unit

    @property
    def tables(self) -> dict[str, Rows]:
        """The table arguments that are small enough to print, without their empty rows."""
        pairs = zip(self.correlations[0].arguments if self.correlations else (), self.given, strict=False)
        small = {
            each.name: value.tolist()
            for each, value in pairs
            if np.ndim(value) == 2 and value.size <= 600 and value.shape[1] <= 24
        }
        return {name: [row for row in rows if not all(map(is_blank, row))] for name, rows in small.items()}

    def rows(self) -> Rows:
        lines = [*self.inputs, *self.steps, Line(tr("Formula"), self.function.name, "", tr(self.function.result.help))]
        for each in self.correlations:
            name = "" if each is self.function else each.name
            notes = {tr("Source"): tr(each.source), tr("Range"): each.valid}
            lines += [Line(label, name, "", text) for label, text in notes.items() if text]
        lines.append(self.result._replace(symbol="") if self.result else Line(tr("Refused"), "", "", self.refusal))
        lines += [Line(tr("Caution"), "", "", sentence) for sentence in self.cautions]
        header = [tr("Quantity"), tr("Value"), tr("Unit"), tr("Remark")]
        return [header, *([each.quantity, each.value, each.unit, each.remark] for each in lines)]


def working(function: Function, given: Sequence[Any]) -> Working:
    """A refused call shows how far it got, and why it stopped."""
    if function.name == "HEAT_SOLVE":
        return _at_the_answer(function, given)
    pairs = list(zip_longest(function.suited_to(given).arguments, given[: len(function.arguments)]))
    _require_one_case(pairs)
    outcome = run(function, given, asking=Asking.STEPS)
    last = next((each for each in outcome.steps if each.remark == RESULT), None)
    tell_apart(outcome.steps)
    steps = _needed([each for each in outcome.steps if each.remark != INPUT])
    used = {term for each in steps if each.equation for term in each.equation.walk()}
    symbols = {
        each.quantity: each.name.symbol
        for each in outcome.steps
        if each.remark == INPUT and each.name and each.name in used
    }
    inputs = [
        Line(*_input(each, value), symbols.get(each.name, ""))
        for each, value in pairs
        if not is_blank(value)
        or each.required
        or symbols.get(each.name)
        or _is_chosen(each)
        or function.name in _READ_BY_ROW
    ]
    lines = [_line(each, used) for each in steps if each is not last]
    correlations = list(dict.fromkeys([function, *(REGISTRY[each.source] for each in steps if each.source)]))
    if outcome.faults:
        return Working(function, inputs, lines, None, correlations, outcome.first_refusal().sentence, [], None, given)
    value = tr("a table") if function.spills else _cell(outcome.values[0])
    result = _line(last, used) if last else Line("", "", "", "")
    result = result._replace(
        quantity=tr("Result"), value=value, unit=function.result.unit, words=tr(function.result.help)
    )
    if not result.unit and lines and lines[-1].value == value:
        # The unit of such a result depends on what was asked for.
        result = result._replace(unit=lines[-1].unit)
    table = outcome.values[0] if function.spills else None
    return Working(function, inputs, lines, result, correlations, "", outcome.cautions_at(0), table, given)


def _require_one_case(pairs: Sequence[tuple[Argument, Any]]) -> None:
    if any(
        isinstance(value, np.ndarray) and value.size != 1 and not isinstance(each.kind, Table) for each, value in pairs
    ):
        raise HeatError(tr("HEAT_STEPS shows one case, so it takes single values."))


def _at_the_answer(solve: Function, given: Sequence[Any]) -> Working:
    """The working of HEAT_SOLVE is that of its function, with the answer in place of the question mark."""
    question = Question(*given)
    _require_one_case(
        [(solve.arguments[1], question.target), *zip(question.function.arguments, question.given, strict=False)]
    )
    outcome = run(solve, given)
    if outcome.faults:
        return Working(solve, [], [], None, [], outcome.first_refusal().sentence, [])
    answer, unknown = float(outcome.values[0]), question.unknown
    found = working(question.function, question.filled_in(answer))
    assert found.result is not None
    found.steps.append(found.result._replace(quantity=question.function.name, symbol=""))
    words = tr(
        "The value of {name} at which {function} equals the target", name=unknown.label, function=question.function.name
    )
    found.function, found.result = solve, Line(tr("Result"), answer, unknown.unit, words)
    return found


def _is_chosen(argument: Argument) -> bool:
    """Whether leaving it out is itself a choice that the reader should see."""
    has_usual = isinstance(argument.kind, Choice) and argument.default is not None and not argument.added
    return has_usual


def _needed(steps: list[Step]) -> list[Step]:
    """Without the properties that no equation uses, unless the result has no equation to tell."""
    used = {id(term) for each in steps if each.equation for term in each.equation.walk()}
    known = (each for each in steps if each.value == each.value or each.remark == RESULT)
    return [each for each in known if not each.if_used or id(each.name) in used or not used]


def _line(step: Step, used: set[Term]) -> Line:
    equation = step.equation if step.equation and (step.equation.parts or step.equation.symbol) else None
    digits = digits_for(equation, step.value) if equation else None
    symbol = step.name.symbol if step.name and (step.name in used or step.remark == RESULT) else ""
    line = Line(_words(step.quantity), _cell(step.value), step.unit, _words(step.remark), symbol)
    return line._replace(equation=equation, digits=digits) if digits else line


def _input(argument: Argument, given: Any) -> tuple[str, Any, str, str]:
    column, kind, remark = read(argument, given), argument.kind, tr(argument.help)
    single = given.item() if isinstance(given, np.ndarray) and given.size == 1 else given
    if isinstance(single, np.ndarray):
        return (
            argument.name,
            tr("a table of {rows} by {columns}", rows=len(single), columns=single[0].size),
            "",
            remark,
        )
    if is_blank(single) and not argument.required:
        remark += f" ({tr('default')})" if argument.default is not None else f" ({tr('left out')})"
        if argument.default is None:
            return (argument.name, "", argument.unit, remark)
    if column.flaws or isinstance(kind, Table):
        fits_a_cell = isinstance(single, str) or (isinstance(single, float) and math.isfinite(single))
        return (argument.name, single if fits_a_cell else "" if single is None else show(single), "", remark)
    value = column.values.flat[0]
    if isinstance(kind, Choice):
        value = kind.spoken(value)
    elif isinstance(single, str) and isinstance(value, float):
        remark += f" ({tr('read from {text}', text=show(single))})"
    elif not isinstance(value, float | np.bool_):
        value = single
    return (argument.name, _cell(value), argument.unit, remark)


def _words(text: str) -> str:
    return tr(text) if type(text) is N_ else text


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return show(value)
    if isinstance(value, float | int | np.number):
        return float(value) if math.isfinite(value) else INFINITY_TEXT if value == math.inf else ""
    return _words(value) if isinstance(value, str) else str(value)
