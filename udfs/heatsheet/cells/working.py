"""One call's working, as rows of quantity, value, unit and remark."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.evaluation import Asking
from heatsheet.catalog.kinds import Choice, Rows, Table, is_blank
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.cells.calling import INFINITY_TEXT, run
from heatsheet.cells.reading import read


def working(function: Function, given: Sequence[Any]) -> Rows:
    """A refused call shows how far it got, and why it stopped."""
    pairs = list(zip_longest(function.arguments, given[: len(function.arguments)]))
    if any(
        isinstance(value, np.ndarray) and value.size != 1 and not isinstance(each.kind, Table) for each, value in pairs
    ):
        raise HeatError(tr("HEAT_STEPS shows one case, so it takes single values."))
    outcome = run(function, given, asking=Asking.STEPS)
    rows: Rows = [[tr("Quantity"), tr("Value"), tr("Unit"), tr("Remark")], *(_input(*pair) for pair in pairs)]
    for quantity, value, unit, remark in outcome.steps:
        rows.append([_words(quantity), _cell(value), unit, _words(remark)])
    rows.append([tr("Formula"), function.name, "", f"{tr(function.summary)} {tr(function.details)}".strip()])
    if function.source:
        rows += [[tr("Source"), "", "", tr(function.source)], [tr("Range"), "", "", function.valid]]
    if outcome.faults:
        return [*rows, [tr("Refused"), "", "", outcome.first_refusal().sentence]]
    result = tr("a table") if function.spills else _cell(outcome.values[0])
    rows.append([tr("Result"), result, function.result.unit, tr(function.result.help)])
    return rows + [[tr("Caution"), "", "", sentence] for sentence in outcome.cautions_at(0)]


def _input(argument: Argument, given: Any) -> list[Any]:
    column, kind, remark = read(argument, given), argument.kind, tr(argument.help)
    single = given.item() if isinstance(given, np.ndarray) and given.size == 1 else given
    if isinstance(single, np.ndarray):
        return [
            argument.name,
            tr("a table of {rows} by {columns}", rows=len(single), columns=single[0].size),
            "",
            remark,
        ]
    if is_blank(single) and not argument.required:
        remark += f" ({tr('default')})" if argument.default is not None else f" ({tr('left out')})"
        if argument.default is None:
            return [argument.name, "", argument.unit, remark]
    if column.flaws or isinstance(kind, Table):
        fits_a_cell = isinstance(single, str) or (isinstance(single, float) and math.isfinite(single))
        return [argument.name, single if fits_a_cell else "" if single is None else show(single), "", remark]
    value = column.values.flat[0]
    if isinstance(kind, Choice):
        value = kind.spoken(value)
    elif isinstance(single, str) and isinstance(value, float):
        remark += f" ({tr('read from {text}', text=show(single))})"
    elif not isinstance(value, float | np.bool_):
        value = single
    return [argument.name, _cell(value), argument.unit, remark]


def _words(text: str) -> str:
    return tr(text) if type(text) is N_ else text


def _cell(value: Any) -> Any:
    if isinstance(value, bool | np.bool_):
        return show(value)
    if isinstance(value, float | int | np.number):
        return float(value) if math.isfinite(value) else INFINITY_TEXT if value == math.inf else ""
    return _words(value) if isinstance(value, str) else str(value)
