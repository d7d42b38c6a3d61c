"""Text, and numbers written as text."""

import re
from collections.abc import Iterable
from itertools import chain
from typing import Any

from heatsheet.batch.workbook.builtins import coercion
from heatsheet.batch.workbook.builtins.coercion import need, only, shown, wildcards
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, where
from heatsheet.batch.workbook.builtins.numeric import rounded
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.text import LONGEST_TEXT

VALUE = CellError.VALUE
_LITERAL = r'(?:"[^"]*"|\\.|[ $°])*'
_NUMBER_FORMAT = re.compile(
    rf"(?P<before>{_LITERAL})(?P<grouped>#,##(?=0))?#*(?P<whole>0*)(?:\.(?P<zeros>0*)(?P<hashes>#*))?"
    rf"(?:E\+(?P<power>0+)|(?P<percent> ?%))?(?P<after>{_LITERAL})"
)
_DATE_FORMAT = re.compile(r"(?:yyyy-mm-dd|dd/mm/yyyy|mm/dd/yyyy|yyyy)?(?: ?hh:mm(?::ss)?)?")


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


def _format(cell: Any, code: str) -> Any:
    if code and _DATE_FORMAT.fullmatch(code) and type(cell) is float and 61 <= cell < 2_958_466:
        return NotImplemented
    parts = _NUMBER_FORMAT.fullmatch(code)
    only(parts and re.search("[0#]", re.sub(_LITERAL, "", code)), 'in formats such as "0.00", "0%" and "0.0E+00"')
    assert parts
    x = coercion.spelled_number(cell) if isinstance(cell, str) else cell or 0.0
    if x is None or isinstance(cell, bool):
        return coercion.text(cell)
    zeros, exponent = len(parts["zeros"] or ""), ""
    places, size = zeros + len(parts["hashes"] or ""), abs(x) * (100 if parts["percent"] else 1)
    if parts["power"]:
        only(parts["whole"] == "0" and "#" not in code.partition(".")[0], "with one digit before an exponent's point")
        power = rounded(size, places - shown(size).adjusted()).adjusted() if size else 0
        size, exponent = float(shown(size).scaleb(-power)), f"E{power:+0{len(parts['power']) + 1}d}"
    digits = rounded(size, places)
    only(not parts["grouped"] or parts["whole"] == "0", "with one 0 before the point, where it groups digits")
    whole, _, fraction = f"{digits:{',' * bool(parts['grouped'])}f}".partition(".")
    body = whole.lstrip("0").zfill(len(parts["whole"]))
    if parts["zeros"] is not None:
        body += "." + fraction.rstrip("0").ljust(zeros, "0")
    before, after = (
        re.sub(r'"([^"]*)"|\\(.)', lambda m: m[1] or m[2] or "", parts[end]) for end in ("before", "after")
    )
    return "-" * bool(x < 0 and digits) + before + body + exponent + (parts["percent"] or "") + after


def _fixed(x: float, places: int | None = None, ungrouped: bool = False) -> str:
    need((places := 2 if places is None else places) <= 127, VALUE)
    return f"{rounded(x, places) + 0:{',' * (not ungrouped)}.{max(places, 0)}f}"


def _split(text: str, across: Rows | None, down: Rows | None = None) -> Rows:
    marks = [_texts([each or []]) for each in (across, down)]
    only(text and any(marks) and all(chain(*marks)), "on a text and delimiters that are not empty")
    columns, lines = ("|".join(map(re.escape, each)) or "(?!)" for each in marks)
    rows = [re.split(columns, line) for line in re.split(lines, text)]
    return [row + [CellError.NA] * (max(map(len, rows)) - len(row)) for row in rows]


def _side(before: bool) -> Builtin:
    def compute(text: str, mark: str, instance: int | None = None) -> Any:
        only(mark and text, "on a text and a delimiter that are not empty")
        need((instance := 1 if instance is None else instance) and abs(instance) <= len(text), VALUE)
        pieces = text.split(mark) if instance > 0 else text.rsplit(mark)
        return (
            mark.join(pieces[:instance] if before else pieces[instance:])
            if abs(instance) < len(pieces)
            else CellError.NA
        )

    return Builtin("text text whole=", compute)


FORMS = {
    "& CONCATENATE": Builtin("text … text", lambda *texts: _joined(texts)),
    "CONCAT": Builtin("array? … array?", lambda *arrays: _joined(_texts(arrays))),
    "TEXTJOIN": Builtin(
        "text truth= array? … array?",
        lambda mark, skip, *arrays: _joined((each for each in _texts(arrays) if each or skip is False), mark),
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
    "CHAR": Builtin(
        "whole", where(lambda code: not 127 < code < 160 or code in (128, 133, 149, 150), "on printed codes")
    ),
    "CODE": Builtin("text", where(lambda text: text[:1] <= "\x7f" or "\xa0" <= text[0] <= "\xff", "on Latin letters")),
    "UNICHAR": Builtin("whole"),
    "UNICODE": Builtin("text"),
    "TEXT": Builtin("value text", _format),
    "FIXED": Builtin("number whole= truth?", _fixed),
    "VALUE": Builtin("value", coercion.strict_number),
    "NUMBERVALUE": Builtin("text text text?"),
    "TEXTBEFORE": _side(True),
    "TEXTAFTER": _side(False),
    "TEXTSPLIT": Builtin("text array= array=", _split, gives_array=True),
}
