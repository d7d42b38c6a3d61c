"""Excel's rules for reading one value as a number, a text or a truth, and for comparing two."""

import math
import os
import re
import unicodedata
from decimal import Decimal
from functools import cmp_to_key
from typing import Any

from heatsheet.batch.workbook.builtins.serials import spelled_moment
from heatsheet.batch.workbook.model import Unevaluable
from heatsheet.catalog.language import show
from heatsheet.catalog.refusals import CellError

_NUMBER = re.compile(r" *([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?) *(%?) *")
_MONTH = (
    r"(?:jan(?:uary|eiro)?|feb(?:ruary)?|fev(?:ereiro)?|mar(?:ch|ço)?|a[pb]r(?:il)?|may|maio?|ju[nl](?:[ey]|ho)?"
    r"|aug(?:ust)?|ago(?:sto)?|sep(?:t|tember)?|set(?:embro)?|oct(?:ober)?|out(?:ubro)?|nov(?:ember|embro)?"
    r"|dec(?:ember)?|dez(?:embro)?)"
)
_MONEY = r"\s*(?:R?\$|[€£¥%])?\s*"
_DATE_PART = rf"(?:\d{{4}}|\d\d?|{_MONTH})"
_CLOCK = r"(?:\d+:\d*(?::\d*)?(?:[.,]\d+)?(?:\s*[ap]m?)?|\d\d?\s+[ap]m?)"
_REGIONAL = re.compile(
    rf"(?=.*\d)\s*(?:[(+-]?{_MONEY}[(+-]?[\d.,'\s]+(?:e[+-]?\d+|\s\d+/\d+)?{_MONEY}[)-]?|{_CLOCK}"
    rf"|{_DATE_PART}(?:(?:[-/.,\s]+|(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)){_DATE_PART}){{1,2}}(?:\s+{_CLOCK})?)\s*",
    re.IGNORECASE,
)
"""What some region reads as a number, a date or a time. A tag such as P-101 is none of them."""
_COLLATION = "'- !\"#$%&()*,./:;?@[\\]^_`{|}~+<=>0123456789abcdefghijklmnopqrstuvwxyz"
"""Excel's documented order of sorting."""
_RANKS = {float: 0, str: 1, bool: 2}
_TEXT_OR_BLANK = (str, type(None))


class Failure(Exception):
    """The call's true result is this error value."""

    def __init__(self, error: CellError = CellError.VALUE) -> None:
        self.error = error


def need(holds: object, error: CellError = CellError.NUM) -> None:
    if not holds:
        raise Failure(error)


def only(holds: object, form: str) -> None:
    """Outside this form, Excel's result is not known."""
    if not holds:
        raise Unevaluable(f"is evaluated only {form}")


def value(cell: Any) -> Any:
    if isinstance(cell, CellError):
        raise Failure(cell)
    return cell


def doubt_regional(text: str) -> None:
    if _REGIONAL.fullmatch(text[:60]):
        raise Unevaluable(f"reads the text {show(text)} as a number, which Excel does by its regional settings")


def spelled_number(text: str) -> float | None:
    if match := _NUMBER.fullmatch(text):
        return float(match[1]) / (100 if match[2] else 1)
    if (moment := spelled_moment(text)) is None:
        doubt_regional(text)
    return moment


def number(cell: Any) -> float:
    if type(cell) is float:
        return cell
    if isinstance(value(cell), str):
        if (spelled := spelled_number(cell)) is None:
            raise Failure
        return spelled
    return float(cell or 0)


def strict_number(cell: Any) -> float:
    """The functions that came from the Analysis ToolPak take no truth value."""
    need(not isinstance(cell, bool), CellError.VALUE)
    return number(cell)


def truth(cell: Any) -> bool:
    if isinstance(value(cell), str):
        only(cell.upper() not in ("VERDADEIRO", "FALSO"), "with English words for truth values")
        need(cell.upper() in ("TRUE", "FALSE"), CellError.VALUE)
        return cell.upper() == "TRUE"
    return bool(cell)


def shown(x: float) -> Decimal:
    """The 15 digits that Excel compares, rounds and writes."""
    return Decimal(f"{x:.15g}")


def text(cell: Any) -> str:
    if type(value(cell)) is not float:
        return "" if cell is None else show(cell) if isinstance(cell, bool) else cell
    plain = f"{shown(cell + 0.0).normalize():f}"
    if len(plain.lstrip("-")) <= 20:
        return plain
    digits, _, power = f"{cell:.14E}".partition("E")
    return f"{digits.rstrip('0').rstrip('.')}E{power}"


def order(first: Any, second: Any) -> int:
    """−1, 0 or 1. Numbers come before text, and text before truth values; a blank is the other's nothing."""
    if type(first) is not float or type(second) is not float:
        if value(first) is None:
            first = 0.0 if value(second) is None else type(second)()
        if value(second) is None:
            second = type(first)()
    if type(first) is not type(second):
        first, second = _RANKS[type(first)], _RANKS[type(second)]
    elif type(first) is str:
        return _text_order(first.lower(), second.lower())
    elif first != second and math.isclose(first, second, rel_tol=2e-14):
        first, second = shown(first), shown(second)
    return (first > second) - (first < second)


def equal(first: Any, second: Any) -> bool:
    if isinstance(first, _TEXT_OR_BLANK) and isinstance(second, _TEXT_OR_BLANK):
        return (first or "").lower() == (second or "").lower()
    return order(first, second) == 0


def _text_order(first: str, second: str) -> int:
    """Excel collates by language. Sorting passes over hyphens and apostrophes, so they must not decide."""
    if first == second or not (first and second):
        return (first > second) - (first < second)
    common = len(os.path.commonprefix([first, second]))
    bare = [
        re.sub("[\u0300-\u0303\u0327]", "", unicodedata.normalize("NFD", each[common:])) for each in (first, second)
    ]
    found = set()
    for ignored in ("", "'-"):
        one, other = ([letter for letter in each if letter not in ignored] for each in bare)
        deciding = next((pair for pair in zip(one, other, strict=False) if pair[0] != pair[1]), None)
        only(deciding is None or set(deciding) <= set(_COLLATION), "on Latin letters, where it orders text")
        a, b = map(_COLLATION.index, deciding) if deciding else (len(one), len(other))
        found.add((a > b) - (a < b))
    only(found in ({1}, {-1}), "where more than a hyphen or an accent decides the order of two texts")
    return found.pop()


sort_key = cmp_to_key(order)


def wildcards(pattern: str) -> re.Pattern[str]:
    pieces = re.findall(r"~[*?~]|\*+|.", pattern, re.DOTALL)
    only("~" not in pieces, "with ~ only before *, ? or ~")
    only(sum(piece[0] == "*" for piece in pieces) <= 4, "with up to four * in a pattern")
    spelled = (".*" if piece[0] == "*" else "." if piece == "?" else re.escape(piece[-1]) for piece in pieces)
    return re.compile("".join(spelled), re.IGNORECASE | re.DOTALL)
