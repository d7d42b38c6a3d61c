"""Excel's rules for reading one value as a number, a text or a truth, and for comparing two."""

import math
import re
from decimal import Decimal
from typing import Any

from heatsheet.batch.workbook.model import Unevaluable
from heatsheet.catalog.language import show
from heatsheet.catalog.refusals import CellError

_NUMBER = re.compile(r" *([+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?) *(%?) *")
_MONTHS = "jan|fe[bv]|mar|a[pb]r|ma[yi]|jun|jul|aug|ago|se[pt]|o[cu]t|nov|de[cz]"
_REGIONAL = re.compile(rf"(?=.*[0-9])(?:[-+0-9\s.,:/%()'e$€£¥]|R\$|[ap]m?\b|(?:{_MONTHS})[a-zç]*)+", re.IGNORECASE)
_RANKS = {float: 0, str: 1, bool: 2}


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
    doubt_regional(text)
    return None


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
    first = type(value(second) if second is not None else 0.0)() if value(first) is None else first
    second = type(first)() if value(second) is None else second
    if type(first) is not type(second):
        first, second = _RANKS[type(first)], _RANKS[type(second)]
    elif type(first) is str:
        first, second = sort_key(first, second), sort_key(second, first)
    elif first != second and math.isclose(first, second, rel_tol=2e-14):
        first, second = shown(first), shown(second)
    return (first > second) - (first < second)


def equal(first: Any, second: Any) -> bool:
    if type(first) is type(second) is str:
        return first.lower() == second.lower()
    return order(first, second) == 0


def sort_key(word: str, other: str = "") -> str:
    """Excel collates by language, which for these letters is their plain order."""
    if word.lower() != other.lower():
        only(re.fullmatch("[A-Za-z0-9 ]*", word), "on texts of plain letters and digits, where it orders text")
    return word.lower()


def wildcards(pattern: str) -> re.Pattern[str]:
    pieces = re.findall(r"~[*?~]|\*+|.", pattern, re.DOTALL)
    only("~" not in pieces, "with ~ only before *, ? or ~")
    only(sum(piece[0] == "*" for piece in pieces) <= 4, "with up to four * in a pattern")
    spelled = (".*" if piece[0] == "*" else "." if piece == "?" else re.escape(piece[-1]) for piece in pieces)
    return re.compile("".join(spelled), re.IGNORECASE | re.DOTALL)
