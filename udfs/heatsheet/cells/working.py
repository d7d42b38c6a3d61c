"""One call's working: its inputs, each step with its equation, its sources, and its result or refusal."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from heatsheet.catalog.declaration import REGISTRY, Argument, Function
from heatsheet.catalog.equations import Term, as_formula, digits_for, in_symbols
from heatsheet.catalog.evaluation import Asking
from heatsheet.catalog.kinds import Choice, Rows, Table, is_blank
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import value_error
from heatsheet.catalog.working import INPUT, RESULT, Step, tell_apart
from heatsheet.cells.calling import INFINITY_TEXT, run
from heatsheet.cells.problem import Question
from heatsheet.cells.reading import read

_READ_BY_ROW = ("H_FIT", "FLUID_PROP", "SOLID_PROP")
"""Released workbooks pick rows of these by number, so every argument keeps its row."""
_MOST_PRINTED_CELLS, _MOST_PRINTED_COLUMNS = 600, 24
"""Of a table argument: about a page."""


class Line(NamedTuple):
    """One row of the working."""

    quantity: str
    value: Any
    unit: str
    words: str
    symbol: str = ""
    """By which the equations refer to it."""
    equation: Term | None = None
    digits: int = 5
    """That the equation's numbers need, to give the value."""

    @property
    def remark(self) -> str:
        symbol = "" if self.symbol == self.quantity else self.symbol
        if self.equation is None:
            return f"{self.words} ({symbol})" if self.words and symbol else self.words or symbol
        sides = [in_symbols(self.equation, self.digits), as_formula(self.equation, self.digits)]
        return " = ".join([symbol, *sides] if symbol else sides)


@dataclass
class Working:
    """All that is shown of one call. It has either a `result` or a `refusal`."""

    function: Function
    inputs: list[Line] = field(default_factory=list)
    steps: list[Line] = field(default_factory=list)
    correlations: list[Function] = field(default_factory=list)
    """The function itself, and those that it used."""
    given: Sequence[Any] = ()
    result: Line | None = None
    refusal: str = ""
    cautions: list[str] = field(default_factory=list)
    table: Rows | None = None
    """The result, if it spills."""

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
            if np.ndim(value) == 2 and value.size <= _MOST_PRINTED_CELLS and value.shape[1] <= _MOST_PRINTED_COLUMNS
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
    used = _terms_in(steps)
    inputs = [each for each in outcome.steps if each.remark == INPUT]
    symbols = {each.quantity: each.name.symbol for each in inputs if each.name and each.name in used}
    found = Working(function, given=given)
    for argument, value in pairs:
        symbol = symbols.get(argument.name, "")
        if symbol or not is_blank(value) or _is_always_shown(function, argument):
            found.inputs.append(Line(argument.name, *_input(argument, value), symbol))
    found.steps = [_line(each, used) for each in steps if each is not last]
    found.correlations = list(dict.fromkeys([function, *(REGISTRY[each.source] for each in steps if each.source)]))
    if outcome.faults:
        found.refusal = outcome.first_refusal().sentence
        return found

    value = tr("a table") if function.spills else _cell(outcome.values[0])
    unit = function.result.unit
    if not unit and found.steps and found.steps[-1].value == value:
        # The unit of such a result depends on what was asked for.
        unit = found.steps[-1].unit
    result = _line(last, used) if last else Line("", "", "", "")
    found.result = result._replace(quantity=tr("Result"), value=value, unit=unit, words=tr(function.result.help))
    found.cautions = outcome.cautions_at(0)
    found.table = outcome.values[0] if function.spills else None
    return found


def _require_one_case(pairs: Sequence[tuple[Argument, Any]]) -> None:
    if any(
        isinstance(value, np.ndarray) and value.size != 1 and not isinstance(each.kind, Table) for each, value in pairs
    ):
        raise value_error("HEAT_STEPS shows one case, so it takes single values.")


def _at_the_answer(solve: Function, given: Sequence[Any]) -> Working:
    """The working of HEAT_SOLVE is that of its function, with the answer in place of the question mark."""
    question = Question(*given)
    _require_one_case(
        [(solve.arguments[1], question.target), *zip(question.function.arguments, question.given, strict=False)]
    )
    outcome = run(solve, given)
    if outcome.faults:
        return Working(solve, refusal=outcome.first_refusal().sentence)
    answer = float(outcome.values[0])
    unknown = question.unknown
    found = working(question.function, question.filled_in(answer))
    assert found.result is not None
    found.steps.append(found.result._replace(quantity=question.function.name, symbol=""))
    words = tr(
        "The value of {name} at which {function} equals the target", name=unknown.label, function=question.function.name
    )
    found.function = solve
    found.result = Line(tr("Result"), answer, unknown.unit, words)
    return found


def _is_always_shown(function: Function, argument: Argument) -> bool:
    """Leaving out a choice is itself a choice, which the reader should see."""
    is_chosen = isinstance(argument.kind, Choice) and argument.default is not None and not argument.added
    return argument.required or is_chosen or function.name in _READ_BY_ROW


def _terms_in(steps: list[Step]) -> set[Term]:
    return {term for each in steps if each.equation for term in each.equation.walk()}


def _needed(steps: list[Step]) -> list[Step]:
    """Without NaNs, nor the properties that no equation uses, unless the result has no equation to tell."""
    used = _terms_in(steps)
    known = (each for each in steps if each.value == each.value or each.remark == RESULT)
    return [each for each in known if not each.if_used or each.name in used or not used]


def _line(step: Step, used: set[Term]) -> Line:
    equation = step.equation if step.equation and (step.equation.parts or step.equation.symbol) else None
    digits = digits_for(equation, step.value) if equation else None
    symbol = step.name.symbol if step.name and (step.name in used or step.remark == RESULT) else ""
    line = Line(_words(step.quantity), _cell(step.value), step.unit, _words(step.remark), symbol)
    return line._replace(equation=equation, digits=digits) if digits else line


def _input(argument: Argument, given: Any) -> tuple[Any, str, str]:
    """The value, the unit and the words of its line."""
    kind = argument.kind
    words = tr(argument.help)
    single = given.item() if isinstance(given, np.ndarray) and given.size == 1 else given
    if isinstance(single, np.ndarray):
        return tr("a table of {rows} by {columns}", rows=len(single), columns=single[0].size), "", words
    if is_blank(single) and not argument.required:
        if argument.default is None:
            return "", argument.unit, f"{words} ({tr('left out')})"
        words += f" ({tr('default')})"
    column = read(argument, given)
    if column.flaws or isinstance(kind, Table):
        return _as_typed(single), "", words
    value = column.values.flat[0]
    if isinstance(kind, Choice):
        value = kind.spoken(value)
    elif isinstance(single, str) and isinstance(value, float):
        words += f" ({tr('read from {text}', text=show(single))})"
    elif not isinstance(value, float | np.bool_):
        value = single
    return _cell(value), argument.unit, words


def _as_typed(value: object) -> str | float:
    if isinstance(value, str) or (isinstance(value, float) and math.isfinite(value)):
        return value
    return "" if value is None else show(value)


def _words(text: str) -> str:
    return tr(text) if type(text) is N_ else text


def _cell(value: object) -> str | float:
    if isinstance(value, bool | np.bool_):
        return show(value)
    if not isinstance(value, float | int | np.number):
        return _words(value) if isinstance(value, str) else str(value)
    if math.isfinite(value):
        return float(value)
    return INFINITY_TEXT if value == math.inf else ""
