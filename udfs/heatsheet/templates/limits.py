"""What an input may be: as Excel's validation, and as a formula that says what is wrong with it."""

from math import inf
from typing import Any

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, Text
from heatsheet.catalog.language import tr
from heatsheet.templates.book import Book

POSITIVE, NOT_NEGATIVE = q.positive(""), q.non_negative("")
ANY = Quantity("")
SHARE = Quantity("", low=0, high=1)
UP_TO_INFINITY = Quantity("", low=0, may_be_infinite=True)
COUNT = Quantity("", low=1, high=1000, whole=True)
CELSIUS = Quantity("", low=q.ABSOLUTE_ZERO, high=q.TEMPERATURE.magnitudes.absurd)
TEXT = Text("")
_BY_UNIT = {"°C": CELSIUS, "W/(m²·K)": UP_TO_INFINITY, "%": Quantity("", low=0, high=100)}
Limits = Quantity | Text


def implausible(book: Book, cells: str, label: str, unit: str) -> str:
    """A formula's body that gives a caution for an implausible value in a cell or a range."""
    low, high = Quantity("", unit).magnitudes.plausible
    if (low, high) == (0, inf):
        return ""
    slip = (
        tr("“{label}” is under 1 %. Type 15, not 15%.", label=label)
        if unit == "%"
        else tr("“{label}” is implausible in {unit}. Check its unit.", label=label, unit=unit)
    )
    outside = f"({cells}<{low:g})+({cells}>{min(high, 1e9):g})"
    return f'IF(SUMPRODUCT(ISNUMBER({cells})*({cells}>0)*({outside}))>0,{book.quote(slip)},"")'


def for_unit(unit: str) -> Limits:
    """The limits of an input that states none."""
    return _BY_UNIT.get(unit, POSITIVE)


def sentences(label: str, limits: Limits) -> tuple[str, str]:
    """For a blank input, and for a wrong one."""
    wrong = tr("“{label}” is an error.", label=label) if isinstance(limits, Text) else _rule(label, limits)
    return tr("“{label}” is blank.", label=label), wrong


def fault(book: Book, cell: str, label: str, limits: Limits, optional: bool, otherwise: str = '""') -> str:
    """`otherwise` is what the formula gives when this cell is good."""
    blank, wrong = map(book.quote, sentences(label, limits))
    return choice_of(cell, limits, optional, blank, wrong, otherwise)


def choice_of(cell: str, limits: Limits, optional: bool, blank: str, wrong: str, otherwise: str) -> str:
    """With no AND or OR, it also works on a range."""
    if isinstance(limits, Text):
        good = f"NOT(ISERROR({cell}))"
    else:
        tests = []
        if limits.low > -inf:
            tests.append(f"{cell}{'>' if limits.above_low else '>='}{limits.low:g}")
        if limits.high < inf:
            tests.append(f"{cell}<={limits.high:g}")
        if limits.whole:
            tests.append(f"{cell}=INT({cell})")
        infinite = f'IFERROR(({cell}="inf")+({cell}="∞"),0)' if limits.may_be_infinite else "0"
        good = f"IF(ISNUMBER({cell}),({')*('.join(tests or ['1'])}),{infinite})"
    if optional:
        return f"IF(ISBLANK({cell})+{good},{otherwise},{wrong})"
    return f"IF(ISBLANK({cell}),{blank},IF({good},{otherwise},{wrong}))"


def validation(label: str, limits: Quantity) -> dict[str, Any]:
    # To Calc a negative limit is a formula, which it does not work out while AutoCalculate is off.
    if limits.low < 0:
        rule: dict[str, Any] = {"criteria": "<=", "value": min(limits.high, 1e300)}
    elif limits.high < inf:
        rule = {"criteria": "between", "minimum": limits.low, "maximum": limits.high}
    else:
        rule = {"criteria": ">" if limits.above_low else ">=", "value": limits.low}
    # "inf" is text, so where it is allowed the validation can only warn.
    strictness = "warning" if limits.may_be_infinite else "stop"
    return rule | {
        "validate": "integer" if limits.whole else "decimal",
        "error_type": strictness,
        "error_message": _rule(label, limits),
    }


def _rule(label: str, limits: Quantity) -> str:
    allowed = limits.allowed if limits.low == -inf else tr("a number: {allowed}", allowed=limits.allowed)
    return tr("“{label}” must be {allowed}.", label=label, allowed=allowed)
