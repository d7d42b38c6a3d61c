"""Finding a value in a table, and the functions that make references."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from heatsheet.batch.workbook.builtins.coercion import Failure, need, only, sort_key, value, wildcards
from heatsheet.batch.workbook.builtins.forms import Builtin, Piece, always, flat, shape, transposed
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, column_letters, parse_area, quoted, split_sheet

NA, REF, VALUE = CellError.NA, CellError.REF, CellError.VALUE


def _line(rows: Rows, error: CellError) -> list[Any]:
    need(1 in shape(rows), error)
    return flat([[value(rows[0][0])]] if shape(rows) == (1, 1) else rows)


def _exact(wanted: Any, cells: list[Any], patterns: bool) -> int | None:
    if isinstance(wanted, str):
        same = wildcards(wanted).fullmatch if patterns else lambda cell: cell.lower() == wanted.lower()
        return next((at for at, cell in enumerate(cells) if type(cell) is str and same(cell)), None)
    return next((at for at, cell in enumerate(cells) if cell == wanted and type(cell) is type(wanted)), None)


def _comparable(wanted: Any, cells: list[Any]) -> tuple[Any, list[int], list[Any]]:
    """Blanks, errors and values of another type are passed over."""
    places = [at for at, cell in enumerate(cells) if type(cell) is type(wanted)]
    if isinstance(wanted, str):
        return sort_key(wanted), places, [sort_key(cells[at]) for at in places]
    return wanted, places, [cells[at] for at in places]


def _position(wanted: Any, cells: list[Any], mode: int) -> int:
    """From 0, as MATCH finds it. Excel's search by halves is predictable only where the order cannot mislead it."""
    need(wanted is not None, NA)
    if not mode:
        found = _exact(wanted, cells, True)
    else:
        wanted, places, keys = _comparable(wanted, cells)
        beyond = [key > wanted if mode > 0 else key < wanted for key in keys]
        only(beyond == sorted(beyond), "on sorted values, where the match is not exact")
        count = bisect_right(beyond, False)
        equals = [at for at in range(count) if keys[at] == wanted]
        only(not equals or equals == list(range(equals[0], count)), "on sorted values, where the match is not exact")
        only(mode > 0 or len(equals) < 2, "on falling values that do not repeat")
        found = places[count - 1] if count else None
    if found is None:
        raise Failure(NA)
    return found


def _vlookup(wanted: Any, rows: Rows, column: int, nearest: bool = True) -> Any:
    row = rows[_position(wanted, _line([row[:1] for row in rows], NA), nearest)]
    need(column >= 1, VALUE)
    need(column <= len(row), REF)
    return row[column - 1]


def _lookup(wanted: Any, rows: Rows, results: Rows | None = None) -> Any:
    lines = rows if len(rows[0]) > len(rows) else transposed(rows)
    found, answers = _position(wanted, lines[0], 1), lines[-1] if results is None else _line(results, NA)
    only(found < len(answers), "with a result for each value")
    return answers[found]


def _xposition(wanted: Any, rows: Rows, mode: int, search: int) -> int | None:
    cells = _line(rows, VALUE)
    need(mode in (-1, 0, 1, 2, 3) and search in (-2, -1, 1, 2) and (mode < 2 or abs(search) == 1), VALUE)
    only(mode != 3, "without regular expressions")
    if abs(search) == 2:
        keys = _comparable(wanted, cells)[2]
        filled = len(cells) - next((at for at, cell in enumerate(reversed(cells)) if cell is not None), 0)
        ordered = len(keys) == (filled if search > 0 else len(cells)) and all(
            (a < b) if search > 0 else (a > b) for a, b in pairwise(keys)
        )
        only(ordered, "on sorted, distinct values, where it searches by halves")
    cells = cells[::-1] if search == -1 else cells
    found = _exact(wanted, cells, mode == 2)
    if found is None and abs(mode) == 1:
        only(wanted is not None, "for a value that is not blank, where the match is not exact")
        key, places, keys = _comparable(wanted, cells)
        near = [each for each in keys if (each > key) == (mode > 0)]
        others = any(cell is not None and type(cell) is not type(wanted) for cell in cells)
        only(near or not others, "on values of one type, where the match is not exact")
        found = places[keys.index((min if mode > 0 else max)(near))] if near else None
    return len(cells) - 1 - found if search == -1 and found is not None else found


def _xlookup(
    wanted: Any, rows: Rows, results: Rows, otherwise: Rows | None = None, mode: int = 0, search: int = 1
) -> Any:
    down = len(rows[0]) == 1 and len(results) == len(rows)
    need(down or (len(rows) == 1 and len(results[0]) == len(rows[0])), VALUE)
    if (found := _xposition(wanted, rows, mode, search)) is None:
        return otherwise or NA
    return [results[found]] if down else [[row[found]] for row in results]


def _xmatch(wanted: Any, rows: Rows, mode: int = 0, search: int = 1) -> Any:
    return NA if (found := _xposition(wanted, rows, mode, search)) is None else found + 1


def _index(rows: Rows, row: int, column: int | None = None, area: int = 1) -> Rows:
    if shape(rows) == (1, 1):
        value(rows[0][0])
    if column is None:
        row, column = (1, row) if len(rows) == 1 else (row, 0)
    need(row >= 0 and column >= 0 and area >= 1, VALUE)
    need(row <= len(rows) and column <= len(rows[0]) and area == 1, REF)
    return [line[column - 1 : column] if column else line for line in (rows[row - 1 : row] if row else rows)]


def _indexes_a_reference(pieces: Sequence[Piece]) -> bool:
    one_line = pieces[0].area is not None and 1 in pieces[0].area.shape
    only(not pieces[0].area or one_line or len(pieces) > 2, "with both a row and a column, for a block of cells")
    return pieces[0].is_reference and (len(pieces) == 3 or (len(pieces) == 2 and one_line))


def _is_exact(place: int) -> Any:
    return lambda pieces: len(pieces) > place and pieces[place].text in ("0", "FALSE") and bool(pieces[1].area)


def _address_text(text: str) -> str:
    only("[" not in text and parse_area(split_sheet(text)[1]), "on an A1 address in this workbook")
    return text


def _a1_style(a1: bool) -> bool:
    only(a1, "on an A1 address in this workbook")
    return a1


def _address(row: int, column: int, style: int = 1, a1: bool = True, sheet: str | None = None) -> str:
    need(1 <= style <= 4 and 1 <= row <= LAST_ROW and 1 <= column <= LAST_COLUMN, VALUE)
    fixed_row, fixed_column = style <= 2, style % 2
    if a1:
        cell = f"{'$' * fixed_column}{column_letters(column)}{'$' * fixed_row}{row}"
    else:
        cell = f"R{row if fixed_row else [row]}C{column if fixed_column else [column]}"
    if sheet is None:
        return cell
    is_bare = re.fullmatch(r"|[A-Za-z_]\w*", sheet) and not parse_area(sheet)
    return f"{sheet if is_bare else quoted(sheet)}!{cell}"


def _positive_size(size: float) -> float:
    only(size >= 1, "with a height and width of 1 or more")
    return size


def _dimension(axis: int) -> Builtin:
    return Builtin(
        "array",
        lambda rows: shape(rows if shape(rows) != (1, 1) else [[value(rows[0][0])]])[axis],
        lambda pieces: pieces[0].is_reference and pieces[0].area is not None,
    )


FORMS = {
    "MATCH": Builtin(
        "value array whole?", lambda wanted, rows, mode=1: 1 + _position(wanted, _line(rows, NA), mode), _is_exact(2)
    ),
    "VLOOKUP": Builtin("value array whole truth?", _vlookup, _is_exact(3)),
    "HLOOKUP": Builtin(
        "value array whole truth?", lambda wanted, rows, *rest: _vlookup(wanted, transposed(rows), *rest)
    ),
    "LOOKUP": Builtin("value array array=", _lookup),
    "XLOOKUP": Builtin("value array array array= whole? whole=", _xlookup, gives_array=True),
    "XMATCH": Builtin("value array whole? whole=", _xmatch),
    "INDEX": Builtin("array whole whole? whole?", _index, _indexes_a_reference, gives_array=True),
    "OFFSET": Builtin("reference number number number= number=", direct=always, gives_array=True),
    "INDIRECT": Builtin("text truth?", direct=always, gives_array=True),
    "HYPERLINK": Builtin("value any?", lambda link, *label: label[0] if label else link),
    "ROW COLUMN": Builtin("reference?", direct=always),
    "ROWS": _dimension(0),
    "COLUMNS": _dimension(1),
    "ADDRESS": Builtin("whole whole whole= truth= text=", _address),
    # Checks of single arguments, for the calls above that only the engine can make.
    "INDIRECT:0": Builtin("text", _address_text),
    "INDIRECT:1": Builtin("truth", _a1_style),
    "OFFSET:3 OFFSET:4": Builtin("number", _positive_size),
    "CHOOSE:0 OFFSET:1 OFFSET:2": Builtin("number", float),
}
