"""Matrices, and the functions that build and reshape arrays."""

from collections.abc import Callable
from itertools import compress
from typing import Any

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, only, sort_key, truth, value
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, matrix, shape, transposed
from heatsheet.batch.workbook.model import MOST_ARRAY_CELLS
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

VALUE = CellError.VALUE


def _fits(height: int, width: int) -> None:
    only(height * width <= 2 * MOST_ARRAY_CELLS, f"up to {2 * MOST_ARRAY_CELLS:,} results")


def _square(rows: Rows) -> Floats:
    square = matrix(rows)
    need(len(rows) == len(rows[0]), VALUE)
    return square


def _product(left: Rows, right: Rows) -> Floats:
    first, second = matrix(left), matrix(right)
    need(len(left[0]) == len(right), VALUE)
    _fits(len(left), len(right[0]))
    need(np.isfinite(product := first @ second).all())
    return product


def _inverse(rows: Rows) -> Any:
    square = _square(rows)
    inverse = np.linalg.inv(square)
    only((np.abs(inverse) @ np.abs(square)).sum(axis=1).max() < 1e13, "on a matrix that is not nearly singular")
    return inverse


def _sequence(*given: Any) -> Floats:
    height, width, start, step = (1 if each is None else each for each in (*given, None, None, None)[:4])
    need(min(height, width) >= 0, VALUE)
    _fits(height, width)
    return start + step * np.arange(float(height * width)).reshape(height, width)


def _identity(size: int) -> Floats:
    need(size >= 1, VALUE)
    _fits(size, size)
    return np.eye(size)


def _stacked(*arrays: Rows) -> Rows:
    width = max(len(rows[0]) for rows in arrays)
    return [row + [CellError.NA] * (width - len(row)) for rows in arrays for row in rows]


def _sliced(part: Callable[[int], slice]) -> Builtin:
    def compute(rows: Rows, *counts: int | None) -> Rows:
        down, across = (slice(None) if count is None else part(count) for count in (*counts, None)[:2])
        return [row[across] for row in rows[down]]

    return Builtin("array whole= whole=", compute, gives_array=True)


def _picked(rows: Rows, *choices: Rows) -> Rows:
    wanted = [value(cell) for each in choices for cell in flat(each)]
    only(all(type(cell) is float and cell.is_integer() for cell in wanted), "with whole numbers")
    need(all(1 <= abs(cell) <= len(rows) for cell in wanted), VALUE)
    return [rows[int(cell) - (cell > 0)] for cell in wanted]


def _in_line(rows: Rows, ignore: int = 0, by_column: bool = False) -> list[Any]:
    need(0 <= ignore <= 3, VALUE)
    cells = flat(transposed(rows) if by_column else rows)
    return [c for c in cells if not (ignore & 1 and c is None) and not (ignore & 2 and isinstance(c, CellError))]


def _filter(rows: Rows, wanted: Rows, otherwise: Rows | None = None) -> Any:
    down = shape(wanted) == (len(rows), 1)
    need(down or shape(wanted) == (1, len(rows[0])), VALUE)
    kept = list(compress(rows if down else transposed(rows), [truth(cell) for cell in flat(wanted)]))
    return (kept if down else transposed(kept)) or otherwise or CellError.CALC


def _sorted(rows: Rows, *levels: tuple[list[Any], int | None]) -> Rows:
    places = list(range(len(rows)))
    for keys, direction in reversed(levels):
        need(direction in (None, 1, -1) and len(keys) == len(rows), VALUE)
        ranks = [
            (True, list(CellError).index(key)) if isinstance(key, CellError) else (False, sort_key(key)) for key in keys
        ]
        filled = sorted((at for at in places if keys[at] is not None), key=ranks.__getitem__, reverse=direction == -1)
        places = filled + [at for at in places if keys[at] is None]
    return [rows[at] for at in places]


def _sort(rows: Rows, column: int = 1, direction: int = 1, across: bool = False) -> Rows:
    lines = transposed(rows) if across else rows
    need(1 <= column <= len(lines[0]), VALUE)
    lines = _sorted(lines, ([line[column - 1] for line in lines], direction))
    return transposed(lines) if across else lines


def _sort_by(rows: Rows, *levels: Any) -> Rows:
    only(all(keys and len(keys[0]) == 1 for keys in levels[::2]), "by columns of keys")
    return _sorted(rows, *zip(map(flat, levels[::2]), (*levels[1::2], None), strict=False))


def _unique(rows: Rows, across: bool = False, once: bool = False) -> Rows:
    alike: dict[Any, Rows] = {}
    for line in transposed(rows) if across else rows:
        alike.setdefault(tuple((type(c), c.lower() if type(c) is str else c) for c in line), []).append(line)
    lines = [group[0] for group in alike.values() if len(group) == 1 or not once]
    return transposed(lines) if across else lines


def _array(kinds: str, compute: Callable[..., Any]) -> Builtin:
    return Builtin(kinds, compute, gives_array=True)


FORMS = {
    "MMULT": _array("array array", _product),
    "MINVERSE": _array("array", _inverse),
    "MDETERM": Builtin("array", lambda rows: np.linalg.det(_square(rows))),
    "MUNIT": _array("whole", _identity),
    "TRANSPOSE": _array("array", transposed),
    "SEQUENCE": _array("whole= whole= number= number=", _sequence),
    "VSTACK": _array("array … array", _stacked),
    "HSTACK": _array("array … array", lambda *arrays: transposed(_stacked(*map(transposed, arrays)))),
    "TAKE": _sliced(lambda count: slice(count) if count >= 0 else slice(count, None)),
    "DROP": _sliced(lambda count: slice(count, None) if count >= 0 else slice(count)),
    "CHOOSEROWS": _array("array array … array", _picked),
    "CHOOSECOLS": _array("array array … array", lambda rows, *choices: transposed(_picked(transposed(rows), *choices))),
    "TOROW": _array("array whole? truth?", lambda *given: [_in_line(*given)]),
    "TOCOL": _array("array whole? truth?", lambda *given: transposed([_in_line(*given)])),
    "FILTER": _array("array array array=", _filter),
    "SORT": _array("array whole= whole= truth?", _sort),
    "SORTBY": _array("array array whole= array= whole= array= whole=", _sort_by),
    "UNIQUE": _array("array truth? truth?", _unique),
}
