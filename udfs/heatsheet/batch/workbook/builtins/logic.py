"""Operators, conditions, and questions about a value."""

import math
from typing import Any

from heatsheet.batch.workbook import values
from heatsheet.batch.workbook.builtins.coercion import equal, need, only, order, truth, value
from heatsheet.batch.workbook.builtins.forms import Builtin, always, flat
from heatsheet.catalog.refusals import CellError

_TYPES = {float: 1, type(None): 1, str: 2, bool: 4, CellError: 16}


def _last_sum(first: float, second: float) -> float:
    """Where it is a formula's last operation, Excel makes a remainder of rounding 0."""
    total = first + second
    return 0.0 if abs(total) < 8 * math.ulp(first) else total


def _truths(*given: Any) -> list[bool]:
    """Text counts only where it is typed in, and spells a truth value."""
    spelled = [[[truth(each)]] for each in given if type(each) is str and each.upper() in ("TRUE", "FALSE")]
    cells = [value(cell) for rows in (*given, *spelled) for cell in flat(values.as_rows(rows))]
    found = [bool(cell) for cell in cells if isinstance(cell, float | bool)]
    need(found, CellError.VALUE)
    return found


def _ifs(*pairs: Any) -> Any:
    return next((then for test, then in zip(pairs[::2], pairs[1::2], strict=True) if truth(test)), CellError.NA)


def _is_case(wanted: Any, case: Any) -> bool:
    """Unlike =, it takes no blank for FALSE."""
    return {type(wanted), type(case)} != {bool, type(None)} and equal(wanted, case)


def _switch(wanted: Any, *rest: Any) -> Any:
    cases = zip(rest[::2], rest[1::2], strict=False)
    return next((then for case, then in cases if _is_case(wanted, case)), rest[-1] if len(rest) % 2 else CellError.NA)


def _choose(index: int, *options: Any) -> Any:
    need(1 <= index <= len(options), CellError.VALUE)
    return options[index - 1]


def _error_type(cell: Any, newer_errors: bool = False) -> Any:
    only(
        cell is not CellError.VALUE or not newer_errors,
        "on errors other than #VALUE!, under which this file stores others",
    )
    return list(CellError).index(cell) + 1 if isinstance(cell, CellError) else CellError.NA


FORMS = {
    "=": Builtin("any any", equal),
    "<>": Builtin("any any", lambda a, b: not equal(a, b)),
    "<": Builtin("any any", lambda a, b: order(a, b) < 0),
    "<=": Builtin("any any", lambda a, b: order(a, b) <= 0),
    ">": Builtin("any any", lambda a, b: order(a, b) > 0),
    ">=": Builtin("any any", lambda a, b: order(a, b) >= 0),
    "+": Builtin("number number", _last_sum),
    "-": Builtin("number number", lambda a, b: _last_sum(a, -b)),
    "TRUE FALSE NA": Builtin("", direct=always),
    "IF": Builtin("truth any any?", lambda test, then, otherwise=False: then if test else otherwise),
    "IFERROR": Builtin("any any", lambda cell, other: other if isinstance(cell, CellError) else cell),
    "IFNA": Builtin("any any", lambda cell, other: other if cell is CellError.NA else cell),
    "SEEN IFERROR:0 IFNA:0": Builtin("array", lambda rows: rows),
    "IFS": Builtin("any any … any any", _ifs),
    "SWITCH": Builtin("value any any … any", _switch),
    "CHOOSE": Builtin("whole any … any", _choose),
    "AND": Builtin("typed? … typed?", lambda *arrays: all(_truths(*arrays))),
    "OR": Builtin("typed? … typed?", lambda *arrays: any(_truths(*arrays))),
    "XOR": Builtin("typed? … typed?", lambda *arrays: sum(_truths(*arrays)) % 2 == 1),
    "NOT": Builtin("truth", lambda test: not test),
    "ISBLANK": Builtin("any", lambda cell: cell is None),
    "ISERR": Builtin("any", lambda cell: isinstance(cell, CellError) and cell is not CellError.NA),
    "ISERROR": Builtin("any", lambda cell: isinstance(cell, CellError)),
    "ISLOGICAL": Builtin("any", lambda cell: type(cell) is bool),
    "ISNA": Builtin("any", lambda cell: cell is CellError.NA),
    "ISNONTEXT": Builtin("any", lambda cell: type(cell) is not str),
    "ISNUMBER": Builtin("any", lambda cell: type(cell) is float),
    "ISTEXT": Builtin("any", lambda cell: type(cell) is str),
    "ISEVEN": Builtin("strict", lambda x: math.trunc(x) % 2 == 0),
    "ISODD": Builtin("strict", lambda x: math.trunc(x) % 2 == 1),
    "TYPE": Builtin("array", lambda rows: _TYPES[type(rows[0][0])] if len(flat(rows)) == 1 else 64),
    "ERROR.TYPE": Builtin("any", _error_type),
    "ERROR.TYPE:newer": Builtin("any", lambda cell: _error_type(cell, newer_errors=True)),
    "N": Builtin("array", lambda rows: float(cell) if isinstance(cell := value(rows[0][0]), float | bool) else 0.0),
    "T": Builtin("array", lambda rows: cell if isinstance(cell := value(rows[0][0]), str) else ""),
}
