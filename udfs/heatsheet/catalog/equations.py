"""An equation as a tree, which is written in symbols, as a spreadsheet formula, or in LaTeX."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from heatsheet.catalog.language import N_, decimal_mark, tidied, tr

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_RANKS = {"+": _SUM, "-": _SUM, "neg": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_AGREEMENT = 2e-4
"""How closely a formula, with its numbers rounded as they are shown, must give its row's value."""


class Builtin(NamedTuple):
    symbol: str
    in_sheet: str
    compute: Callable[..., Any]
    order: str = ""


BUILTINS = {
    "sqrt": Builtin("√", N_("SQRT"), np.sqrt),
    "exp": Builtin("exp", "EXP", np.exp),
    "log": Builtin("ln", "LN", np.log),
    "log10": Builtin("log₁₀", "LOG10", np.log10),
    "sin": Builtin("sin", N_("SIN"), np.sin),
    "cos": Builtin("cos", "COS", np.cos),
    "tan": Builtin("tan", "TAN", np.tan),
    "arctan": Builtin("arctan", "ATAN", np.arctan),
    "arccos": Builtin("arccos", "ACOS", np.arccos),
    "sinh": Builtin("sinh", N_("SINH"), np.sinh),
    "cosh": Builtin("cosh", "COSH", np.cosh),
    "tanh": Builtin("tanh", "TANH", np.tanh),
    "arccosh": Builtin("arccosh", "ACOSH", np.arccosh),
    "absolute": Builtin("abs", "ABS", np.abs),
    "erf": Builtin("erf", N_("ERF"), special.erf),
    "erfc": Builtin("erfc", N_("ERFC"), special.erfc),
    "j0": Builtin("J₀", "BESSELJ", special.j0, "0"),
    "j1": Builtin("J₁", "BESSELJ", special.j1, "1"),
    "i0": Builtin("I₀", "BESSELI", special.i0, "0"),
    "i1": Builtin("I₁", "BESSELI", special.i1, "1"),
    "k0": Builtin("K₀", "BESSELK", special.k0, "0"),
    "k1": Builtin("K₁", "BESSELK", special.k1, "1"),
}
_COMPUTE: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power, "neg": np.negative},
    **{name: each.compute for name, each in BUILTINS.items()},
}


@dataclass(eq=False)
class Term:
    """An operation on other terms; or, with none, a symbol or a bare number."""

    value: float
    operation: str = ""
    parts: tuple["Term", ...] = ()
    symbol: str = ""
    variable: str = ""
    """What the code calls it, in case it needs a row of its own."""

    @cached_property
    def size(self) -> int:
        return 1 + sum(each.size for each in self.parts)

    @property
    def is_number(self) -> bool:
        return not self.parts and not self.symbol

    def walk(self) -> Iterator["Term"]:
        yield self
        for part in self.parts:
            yield from part.walk()


def combined(operation: str, *parts: Term) -> Term:
    """The operation, without what makes no difference: added zeros, factors of 1, and infinities."""
    with np.errstate(all="ignore"):
        value = float(_COMPUTE[operation](*(each.value for each in parts)))
    first, last = parts[0], parts[-1]
    if not all(math.isfinite(each.value) for each in parts):
        return Term(value)
    if len(parts) == 2:
        neutral = 0.0 if operation in "+-" else 1.0
        if first.is_number and last.is_number and value.is_integer():
            return Term(value)
        if operation in "*/" and value == 0 and any(each.is_number and each.value == 0 for each in parts):
            return Term(0.0)
        if operation in "*/" and (first.operation == "neg" or (first.is_number and first.value < 0)):
            return combined("neg", combined(operation, combined("neg", first), last))
        if operation == "*" and first is last:
            return Term(value, "^", (first, Term(2.0)))
        if last.value == neutral and last.is_number:
            return first
        if first.value == neutral and first.is_number and operation in "+*":
            return last
        if operation in "+-" and last.is_number and last.value < 0:
            return Term(value, "+" if operation == "-" else "-", (first, Term(-last.value)))
        if operation in "+-" and last.operation == "neg":
            return Term(value, "+" if operation == "-" else "-", (first, *last.parts))
        if operation == "^" and last.is_number and last.value == 0.5:
            return Term(value, "sqrt", (first,))
        if operation == "^" and last.is_number and first.operation == "^" and first.parts[1].is_number:
            return combined("^", first.parts[0], Term(first.parts[1].value * last.value))
    elif operation == "neg" and first.operation == "neg":
        return first.parts[0]
    elif operation == "absolute" and not first.parts and first.value >= 0:
        return first
    elif operation == "exp" and first.operation == "log":
        return first.parts[0]
    elif operation == "exp" and first.operation == "+" and all(map(_is_power_in_logarithms, first.parts)):
        return combined("*", *(combined("^", each.parts[1].parts[0], each.parts[0]) for each in first.parts))
    return (
        Term(value)
        if all(each.is_number for each in parts) and (operation == "neg" or value.is_integer())
        else Term(value, operation, parts)
    )


def _is_power_in_logarithms(term: Term) -> bool:
    return term.operation == "*" and term.parts[1].operation == "log"


def digits_for(term: Term, value: float) -> int | None:
    """The fewest digits, from five, with which the formula gives this value. None if it never does."""
    with np.errstate(all="ignore"):
        for digits in (5, 6, 8, 11, 15):
            if abs(_rounded(term, digits) - value) <= _AGREEMENT * abs(value):
                return digits
    return None


def _rounded(term: Term, digits: int) -> float:
    if not term.parts:
        return term.value if _constant(term) else float(f"{term.value:.{_kept(term, digits)}g}")
    value = float(_COMPUTE[term.operation](*(_rounded(each, digits) for each in term.parts)))
    return value if math.isfinite(value) else math.nan


def _kept(term: Term, digits: int) -> int:
    """A number that was typed keeps its digits."""
    return max(digits, 7) if float(f"{term.value:.7g}") == term.value else digits


def _constant(term: Term) -> tuple[Fraction, bool] | None:
    """A bare number as a small fraction, and whether that multiplies π."""
    if term.is_number and math.isfinite(term.value) and float(f"{term.value:.7g}") != term.value:
        for unit in (1.0, math.pi):
            fraction = Fraction(term.value / unit).limit_denominator(180 if unit > 1 else 27)
            if 0 < fraction.numerator < 17 and math.isclose(fraction * unit, term.value, rel_tol=1e-14):
                return fraction, unit > 1
    return None


def in_symbols(term: Term, digits: int = 5) -> str:
    return _Writer(digits, False).write(term)[0]


def as_formula(term: Term, digits: int) -> str:
    """With the separators and the function names of the reader's spreadsheet."""
    return _Writer(digits, True).write(term)[0]


class _Writer(NamedTuple):
    digits: int
    for_sheet: bool

    def write(self, term: Term) -> tuple[str, int]:
        """The text, and how tightly it binds."""
        if not term.parts:
            named = term.symbol, _PRODUCT if "/" in term.symbol else _ATOM
            return named if term.symbol and not self.for_sheet else self._number(term)
        if builtin := BUILTINS.get(term.operation):
            inside = self.write(term.parts[0])[0]
            if self.for_sheet:
                order = builtin.order and ("," if decimal_mark() == "." else ";") + builtin.order
                return f"{tr(builtin.in_sheet)}({inside}{order})", _ATOM
            return f"|{inside}|" if term.operation == "absolute" else f"{builtin.symbol}({inside})", _ATOM
        rank, minus = _RANKS[term.operation], "-" if self.for_sheet else "−"
        if term.operation == "neg":
            # A spreadsheet reads -x^2 as (-x)^2.
            has_power = any(each.operation == "^" for each in term.walk())
            return minus + self._within(term.parts[0], _ATOM if has_power and self.for_sheet else _PRODUCT), _SUM
        left, right = term.parts
        signs = {} if self.for_sheet else {"+": " + ", "-": " − ", "*": "·"}
        loose = term.operation in "+*" and not self.write(right)[0].startswith(minus)
        text = self._within(left, _ATOM if rank == _POWER else rank) + signs.get(term.operation, term.operation)
        return text + self._within(right, rank if loose else rank + 1), rank

    def _within(self, term: Term, least: int) -> str:
        text, rank = self.write(term)
        return text if rank >= least else f"({text})"

    def _number(self, term: Term) -> tuple[str, int]:
        if constant := _constant(term):
            (top, bottom), has_pi = constant[0].as_integer_ratio(), constant[1]
            pi = "" if not has_pi else "π" if not self.for_sheet else "PI()" if top == 1 else "*PI()"
            text = ("" if has_pi and top == 1 else str(top)) + pi + (f"/{bottom}" if bottom > 1 else "")
            return text, _ATOM if text in ("π", "PI()") else _PRODUCT
        text = number_text(term.value, _kept(term, self.digits))
        return text if self.for_sheet else text.replace("-", "−", term.value < 0), _SUM if term.value < 0 else _ATOM


def number_text(value: float, digits: int) -> str:
    rounded = float(f"{value:.{digits}g}") + 0.0
    text = f"{rounded:.15g}" if 1e-3 <= abs(rounded) < 1e7 else f"{rounded:.{digits}g}"
    return tidied(text)


def in_latex(term: Term, digits: int = 5, numbers: bool = False) -> str:
    def within(part: Term, least: int) -> str:
        text = in_latex(part, digits, numbers)
        bare = not part.parts and (numbers or not part.symbol)
        rank = _PRODUCT if "/" in part.symbol else _RANKS.get(part.operation, _ATOM)
        if bare:
            rank = _SUM if part.value < 0 else _PRODUCT if "\\" in text else _ATOM
        return text if rank >= least else rf"\left({text}\right)"

    if not term.parts:
        if term.symbol and not numbers:
            return symbol_in_latex(term.symbol)
        text = _Writer(digits, False).write(Term(term.value) if term.is_number else Term(term.value + 0.0))[0]
        return number_in_latex(text).replace("π", r"\pi ")
    first, last = term.parts[0], term.parts[-1]
    if term.operation == "sqrt":
        return rf"\sqrt{{{within(first, _SUM)}}}"
    if term.operation == "absolute":
        return rf"\left|{within(first, _SUM)}\right|"
    if builtin := BUILTINS.get(term.operation):
        return rf"{symbol_in_latex(builtin.symbol)}\left({within(first, _SUM)}\right)"
    if term.operation == "/":
        return rf"\frac{{{within(first, _SUM)}}}{{{within(last, _SUM)}}}"
    if term.operation == "^":
        return f"{{{within(first, _ATOM)}}}^{{{within(last, _SUM)}}}"
    if term.operation == "neg":
        return "-" + within(first, _PRODUCT)
    if term.operation == "*":
        return within(first, _PRODUCT) + r" \cdot " + within(last, _PRODUCT)
    negative = last.operation == "neg" or (last.value < 0 and not last.parts)
    right = within(last, _PRODUCT if negative or term.operation == "-" else _SUM)
    return f"{within(first, _SUM)} {term.operation} {right}"


def number_in_latex(text: str) -> str:
    return re.sub(r"e(-?\d+)", r" \\times 10^{\1}", text.replace("−", "-").replace(",", "{,}"))


def symbol_in_latex(symbol: str) -> str:
    lowered = re.sub("[₀-₉]+", lambda found: "_" + "".join(str(ord(each) - ord("₀")) for each in found[0]), symbol)
    base, *indices = re.sub(r"[^\w∞′/]", "", lowered).split("_")
    base = base if len(base) == 1 else rf"\mathrm{{{base}}}"
    return base + (rf"_{{\mathrm{{{','.join(indices)}}}}}" if indices else "")
