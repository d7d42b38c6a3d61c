"""DSUM and its family: a column of a list, on the rows that meet a table of criteria."""

from collections.abc import Callable
from typing import Any

from heatsheet.batch.workbook.builtins import samples
from heatsheet.batch.workbook.builtins.coercion import Failure, need, only, spelled_number, text, value
from heatsheet.batch.workbook.builtins.criteria import criterion_test
from heatsheet.batch.workbook.builtins.forms import Builtin, numbers
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

_SUMMARIES = ("SUM", "AVERAGE", "MAX", "MIN", "PRODUCT", "STDEV STDEV.S", "STDEVP STDEV.P", "VAR VAR.S", "VARP VAR.P")


def _column(headings: list[Any], name: Any) -> int | None:
    return next((at for at, each in enumerate(headings) if text(each).lower() == text(name).lower()), None)


def _test(criterion: Any) -> Callable[[Any], bool]:
    """A bare word matches every text that begins with it."""
    bare = isinstance(criterion, str) and criterion[0] not in "<>=" and spelled_number(criterion) is None
    return criterion_test(f"{criterion}*" if bare and criterion.upper() not in ("TRUE", "FALSE") else criterion)


def _records(table: Rows, criteria: Rows) -> Rows:
    need(len(table) > 1 and len(criteria) > 1, CellError.VALUE)
    alternatives = []
    for row in criteria[1:]:
        filled = [
            (_column(table[0], name), cell)
            for name, cell in zip(criteria[0], row, strict=True)
            if cell not in (None, "")
        ]
        # Under a heading that the list lacks, a formula is worked for each row, and a text matches none.
        only(all(at is not None or type(cell) is str for at, cell in filled), "without computed criteria")
        if all(at is not None for at, _ in filled):
            alternatives.append([(at or 0, _test(cell)) for at, cell in filled])
    return [row for row in table[1:] if any(all(test(row[at]) for at, test in tests) for tests in alternatives)]


def _of_field(function: Callable[[list[Any]], Any], counts: bool = False) -> Builtin:
    def compute(table: Rows, field: Any, criteria: Rows) -> Any:
        if field is None and counts:
            return len(_records(table, criteria))
        at = _column(table[0], field) if isinstance(value(field), str) else int(field or 0) - 1
        if at is None or not 0 <= at < len(table[0]):
            raise Failure
        return function([row[at] for row in _records(table, criteria)])

    return Builtin("range any range", compute)


def _summary(name: str) -> Builtin:
    return _of_field(lambda cells: samples.SUMMARIES[name].compute(numbers([cells])))


def _get(cells: list[Any]) -> Any:
    filled = [cell for cell in cells if cell is not None]
    need(filled, CellError.VALUE)
    need(len(filled) == 1)
    return filled[0]


FORMS = {
    **{f"D{name.split()[0]}": _summary(name) for name in _SUMMARIES},
    "DCOUNT": _of_field(lambda cells: sum(type(cell) is float for cell in cells), counts=True),
    "DCOUNTA": _of_field(lambda cells: sum(cell is not None for cell in cells), counts=True),
    "DGET": _of_field(_get),
}
