"""Text, and numbers written as text."""

import math
import re
from collections.abc import Iterable
from itertools import chain
from typing import Any

from heatsheet.batch.workbook.builtins import coercion
from heatsheet.batch.workbook.builtins.coercion import need, only, wildcards
from heatsheet.batch.workbook.builtins.formats import formatted
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, where
from heatsheet.batch.workbook.builtins.numeric import rounded
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.text import LONGEST_TEXT

VALUE = CellError.VALUE


def _joined(pieces: Iterable[str], between: str = "") -> str:
    need(len(whole := between.join(pieces)) <= LONGEST_TEXT, VALUE)
    return whole


def _texts(arrays: Iterable[Rows]) -> list[str]:
    return list(map(coercion.text, chain.from_iterable(map(flat, arrays))))


def _middle(text: str, start: int, count: int) -> str:
    need(start >= 1 and count >= 0, VALUE)
    return _plain(text)[start - 1 : start - 1 + count]


def _plain(text: str) -> str:
    only(max(text, default="") <= "\uffff", "on text without emoji, which Excel's versions count differently")
    return text


def _find(pattern: re.Pattern[str], text: str, start: int) -> Any:
    need(1 <= start <= len(_plain(text)) + 1, VALUE)
    return found.start() + 1 if (found := pattern.search(text, start - 1)) else VALUE


def _repeat(text: str, count: float) -> str:
    need(count >= 0 and len(text) * int(count) <= LONGEST_TEXT, VALUE)
    return text * int(count)


def _fixed(x: float, places: int = 2, ungrouped: bool = False) -> str:
    need(places <= 127, VALUE)
    return f"{rounded(x, places) + 0:{',' * (not ungrouped)}.{max(places, 0)}f}"


def _any_of(marks: list[str], caseless: int | None) -> re.Pattern[str]:
    overlap = any(one != other and one in other for one in marks for other in marks)
    only(not overlap, "with no delimiter that is part of another")
    return re.compile("|".join(map(re.escape, marks)) or "(?!)", re.IGNORECASE if caseless else 0)


def _split(
    text: str,
    across: Rows | None = None,
    down: Rows | None = None,
    skip: bool = False,
    caseless: int = 0,
    pad: Any = None,
) -> Rows:
    marks = [_texts([each or []]) for each in (across, down)]
    only(text and any(marks) and all(chain(*marks)), "on a text and delimiters that are not empty")
    columns, lines = (_any_of(each, caseless) for each in marks)
    rows = [[piece for piece in columns.split(line) if piece or not skip] for line in lines.split(text)]
    rows = [row for row in rows if row]
    return [row + [CellError.NA if pad is None else pad] * (max(map(len, rows)) - len(row)) for row in rows]


def _side(before: bool) -> Builtin:
    def compute(
        text: str, delimiters: Rows, nth: float = 1, caseless: int = 0, ends: int = 0, otherwise: Any = None
    ) -> Any:
        marks, instance = _texts([delimiters]), math.floor(nth)
        only(text and all(marks), "on a text and delimiters that are not empty")
        need({caseless, ends} <= {0, 1}, VALUE)
        need(instance and max(abs(instance), min(map(len, marks))) <= len(text), VALUE)
        # From the end, it is the same search in the mirror.
        way = 1 if instance > 0 else -1
        spans = [found.span() for found in _any_of([each[::way] for each in marks], caseless).finditer(text[::way])]
        spans += [(len(text), len(text))] if ends else []
        if abs(instance) > len(spans):
            return CellError.NA if otherwise is None else otherwise
        start, stop = spans[abs(instance) - 1]
        return (text[::way][:start] if before == (instance > 0) else text[::way][stop:])[::way]

    return Builtin("text array number= whole? whole? any=", compute)


def _as_text(cell: Any, strict: int = 0) -> str:
    need(strict in (0, 1), VALUE)
    if isinstance(cell, CellError):
        return cell.value
    return '"' + cell.replace('"', '""') + '"' if strict and type(cell) is str else coercion.text(cell)


def _array_as_text(rows: Rows, strict: int = 0) -> str:
    lines = [[_as_text(cell, strict) for cell in row] for row in rows]
    return "{" + _joined(map(",".join, lines), ";") + "}" if strict else _joined(flat(lines), ", ")


def _letter(code: int) -> str:
    need(1 <= code <= 255, VALUE)
    return bytes([code]).decode("cp1252", "ignore") or chr(code)


FORMS = {
    "& CONCATENATE": Builtin("text … text", lambda *texts: _joined(texts)),
    "CONCAT": Builtin("array? … array?", lambda *arrays: _joined(_texts(arrays))),
    "TEXTJOIN": Builtin(
        "text truth= array? … array?",
        lambda mark, skip=True, *arrays: _joined((each for each in _texts(arrays) if each or not skip), mark),
    ),
    "LEN": Builtin("text", lambda text: len(_plain(text))),
    "LEFT": Builtin("text whole?", lambda text, count=1: _middle(text, 1, count)),
    "RIGHT": Builtin("text whole?", lambda text, count=1: _middle(text[::-1], 1, count)[::-1]),
    "MID": Builtin("text whole whole", _middle),
    "FIND": Builtin("text text whole?", lambda part, text, start=1: _find(re.compile(re.escape(part)), text, start)),
    "SEARCH": Builtin("text text whole?", lambda part, text, start=1: _find(wildcards(part), text, start)),
    "REPT": Builtin("text number", _repeat),
    "EXACT": Builtin("text text", str.__eq__),
    "TRIM": Builtin("text", lambda text: re.sub(" +", " ", text).strip(" ")),
    "UPPER LOWER PROPER": Builtin("text", where(lambda text: not set(text) & set("ßµİΣ"), "without ß, µ, İ and Σ")),
    "CLEAN": Builtin("text"),
    "SUBSTITUTE": Builtin("text text text whole?"),
    "REPLACE": Builtin("text whole whole text", where(lambda text, *rest: _plain(text) == text, "on plain text")),
    "CHAR": Builtin("whole", _letter),
    "VALUETOTEXT": Builtin("any whole?", _as_text),
    "ARRAYTOTEXT": Builtin("array whole?", _array_as_text),
    "DOLLAR": Builtin("number whole="),
    "CODE": Builtin("text", where(lambda text: text[:1] <= "\x7f" or "\xa0" <= text[0] <= "\xff", "on Latin letters")),
    "UNICHAR": Builtin("whole"),
    "UNICODE": Builtin("text"),
    "TEXT": Builtin("value text", formatted),
    "FIXED": Builtin("number whole= truth?", _fixed),
    "VALUE": Builtin("value", coercion.strict_number),
    "NUMBERVALUE": Builtin("text text text?"),
    "TEXTBEFORE": _side(True),
    "TEXTAFTER": _side(False),
    "TEXTSPLIT": Builtin("text array= array= truth? whole? any=", _split, gives_array=True),
}
