"""Loans, cash flows and depreciation: what a payback sheet needs. Money paid out is negative."""

import math
import warnings
from collections.abc import Callable
from itertools import chain
from typing import Any

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, only, strict_number, value
from heatsheet.batch.workbook.builtins.forms import Builtin, flat
from heatsheet.batch.workbook.builtins.numeric import rounded
from heatsheet.batch.workbook.builtins.serials import parts
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

DIV0, NUM, VALUE = CellError.DIV0, CellError.NUM, CellError.VALUE
_USUAL_GUESS = 0.1
_LOG_GROWTHS = np.sinh(np.linspace(-3.3, 4.5, 1561))
"""Where the rates of return are looked for, as ln(1 + rate)."""


def _growth(rate: float, periods: float) -> float:
    return math.pow(1 + rate, periods)


def _annuity(rate: float, periods: float, early: float) -> float:
    """What a payment of 1 in each period has grown to."""
    if not rate:
        return periods
    gain = math.expm1(periods * math.log1p(rate)) if rate > -1 else _growth(rate, periods) - 1
    return gain / rate * (1 + rate if early else 1)


def _future(rate: float, periods: float, payment: float, present: float = 0.0, early: float = 0.0) -> float:
    need(rate != -1 or periods >= 0, DIV0)
    return -(present * _growth(rate, periods) + payment * _annuity(rate, periods, early))


def _present(rate: float, periods: float, payment: float, future: float = 0.0, early: float = 0.0) -> float:
    return -(future + payment * _annuity(rate, periods, early)) / _growth(rate, periods)


def _payment(rate: float, periods: float, present: float, future: float = 0.0, early: float = 0.0) -> float:
    need(periods and rate > -1)
    return -(future + present * _growth(rate, periods)) / _annuity(rate, periods, early)


def _periods(rate: float, payment: float, present: float, future: float = 0.0, early: float = 0.0) -> float:
    if not rate:
        return -(present + future) / payment
    endless = payment * (1 + rate if early else 1) / rate
    return math.log((endless - future) / (endless + present)) / math.log1p(rate)


def _interest(rate: float, period: float, periods: float, present: float, future: float = 0, early: float = 0) -> float:
    need(1 <= period < periods + 1)
    owed = _future(rate, period - 1, _payment(rate, periods, present, future, early), present, early)
    return owed * rate if not early else 0.0 if period == 1 else owed * rate / (1 + rate)


def _principal(
    rate: float, period: float, periods: float, present: float, future: float = 0, early: float = 0
) -> float:
    need(1 <= period < periods + 1 and rate > -1)
    if early and period == 1:
        return _payment(rate, periods, present, future, early)
    return -(present + future) * _growth(rate, period - 1) / _annuity(rate, periods, early)


def _cumulative(part: Callable[..., float]) -> Builtin:
    def compute(rate: float, periods: float, present: float, first: float, last: float, early: float) -> float:
        need(min(rate, periods, present) > 0 and 1 <= first <= last <= periods and early in (0, 1))
        only(last < 1e5, "up to 100,000 periods")
        return sum(part(rate, n, periods, present, 0.0, early) for n in range(math.ceil(first), int(last) + 1))

    return Builtin("strict strict strict strict strict strict", compute)


def rate_of_return(worth: Callable[[Any], Any], guess: float) -> float:
    """The rate at which `worth(ln(1 + rate))` is 0. Of several, the one that the guess clearly points to."""
    from scipy.optimize import brentq, newton

    need(guess > -1)
    signs = np.sign(worth(_LOG_GROWTHS))
    crossings = np.flatnonzero((signs[:-1] * signs[1:] < 0) | ((signs[:-1] == 0) & (np.abs(signs[1:]) == 1)))
    need(crossings.size)
    rates = [math.expm1(brentq(worth, *_LOG_GROWTHS[at : at + 2], xtol=1e-15)) for at in crossings[:50]]
    nearest = min(rates, key=lambda rate: abs(rate - guess))
    if len(rates) > 1:
        with warnings.catch_warnings(action="ignore"):
            reached = newton(lambda rate: worth(np.log1p(rate)), guess, disp=False)
        only(abs(reached - nearest) < 1e-6, "with a guess near the rate wanted, where there are several")
    return nearest


def _discounted(flows: Floats, times: Floats) -> Callable[[Any], Any]:
    """In proportion to the present worth, scaled so that it cannot overflow."""

    def worth(log_growth: Any) -> Any:
        powers = np.multiply.outer(log_growth, -times[flows != 0])
        return np.exp(powers - powers.max(axis=-1, keepdims=True)) @ flows[flows != 0]

    need(flows.size and flows.min() < 0 < flows.max())
    only(flows.size <= 20_000, "on up to 20,000 payments")
    return worth


def _rate(
    periods: float, payment: float, present: float, future: float = 0, early: float = 0, guess: float = _USUAL_GUESS
) -> float:
    def worth(x: Any) -> Any:
        annuity = np.where(x == 0, periods, -np.expm1(-periods * x) / np.expm1(x)) * np.exp(x * bool(early))
        return present + payment * annuity + future * np.exp(-periods * x)

    from scipy.optimize import newton

    found = rate_of_return(worth, guess)
    # Excel gives up where Newton's method on the future value does.
    with warnings.catch_warnings(action="ignore"):
        reached = newton(lambda r: worth(np.log1p(r)) * (1 + r) ** periods, guess, maxiter=150, disp=False)
    only(abs(reached - found) < 1e-6, "with a guess near the rate wanted")
    return found


def _internal_rate(flows: list[float], guess: float = _USUAL_GUESS) -> float:
    rate = rate_of_return(_discounted(np.array(flows), np.arange(float(len(flows)))), guess)
    only(abs(rate) > 1e-9, "away from a rate of 0, where Excel gives only its rounding")
    return rate


def _net_present(rate: float, *samples: list[float]) -> float:
    return math.fsum(flow / (1 + rate) ** n for n, flow in enumerate(chain.from_iterable(samples), 1))


def _modified_rate(flows: list[float], borrowing: float, investing: float) -> float:
    need(flows and min(flows) < 0, DIV0)
    gains = sum(flow * (1 + investing) ** n for n, flow in enumerate(reversed(flows)) if flow > 0)
    costs = -sum(flow / (1 + borrowing) ** n for n, flow in enumerate(flows) if flow < 0)
    return math.pow(gains / costs, 1 / (len(flows) - 1)) - 1


def _dated(flows: Rows, dates: Rows) -> tuple[Floats, Floats]:
    """The payments, and their times in years."""
    cells = [value(cell) for cell in flat(flows) + flat(dates)]
    need(len(flat(flows)) == len(flat(dates)))
    need(not any(isinstance(cell, str | bool) for cell in cells), VALUE)
    only(None not in cells, "with no blank among its payments and dates")
    amounts, days = np.array(flat(flows)), np.trunc(flat(dates))
    need(days.min() == days[0] >= 0 and parts(days.max()))
    return amounts, (days - days[0]) / 365


def _dated_present(rate: float, flows: Rows, dates: Rows) -> float:
    amounts, years = _dated(flows, dates)
    need(rate > 0)
    return float(amounts @ (1 + rate) ** -years)


def _dated_rate(flows: Rows, dates: Rows, guess: float = _USUAL_GUESS) -> float:
    amounts, years = _dated(flows, dates)
    only(amounts[0], "with a first payment that is not 0")
    return rate_of_return(_discounted(amounts, years), guess)


def _digits(cost: float, salvage: float, life: float, period: float) -> float:
    need(salvage >= 0 and 0 < period <= life)
    return (cost - salvage) * (life - period + 1) * 2 / (life * (life + 1))


def _fixed_declining(cost: float, salvage: float, life: float, period: float, months: int = 12) -> float:
    need(months <= 12 and period <= life + (months < 12))
    if not cost:
        return 0.0
    rate = float(rounded(1 - (salvage / cost) ** (1 / life), 3))
    first = cost * rate * months / 12
    only(period.is_integer() or period < life, "for a whole period, in the last year")
    if period < 2:
        return first
    return (cost - first) * (1 - rate) ** (int(period) - 2) * rate * ((12 - months) / 12 if period > life else 1)


def _declining(cost: float, salvage: float, life: float, period: float, factor: float = 2) -> float:
    need(period <= life)
    rate = min(factor / life, 1.0)
    worth = cost * (1 - rate) ** max(period - 1, 0)
    return max(min(worth * rate, worth - salvage), 0.0)


def _compounded(function: Callable[[float, int], float]) -> Builtin:
    return Builtin("strict>0 strict", lambda rate, periods: function(rate, int(periods)) if periods >= 1 else NUM)


def _equivalent_rate(periods: float, present: float, future: float) -> float:
    need(periods > 0 and (present or not future))
    return math.pow(future / present, 1 / periods) - 1 if present else 0.0


_LOAN = "number number number number? number?"
FORMS = {
    "FV": Builtin(_LOAN, _future),
    "PV": Builtin(_LOAN, _present),
    "PMT": Builtin(_LOAN, _payment),
    "NPER": Builtin(_LOAN, _periods),
    "RATE": Builtin("number>0 number number number? number? number=", _rate),
    "IPMT": Builtin(f"number {_LOAN}", _interest),
    "PPMT": Builtin(f"number {_LOAN}", _principal),
    "CUMIPMT": _cumulative(_interest),
    "CUMPRINC": _cumulative(_principal),
    "ISPMT": Builtin(
        "number number number number", lambda rate, n, periods, present: present * rate * (n / periods - 1)
    ),
    "NPV": Builtin("number sample … sample", _net_present),
    "IRR": Builtin("sample number=", _internal_rate),
    "MIRR": Builtin("sample number number", _modified_rate),
    "XNPV": Builtin("strict array array", _dated_present),
    "XIRR": Builtin("array array strict=", _dated_rate),
    "FVSCHEDULE": Builtin(
        "strict array", lambda start, rates: start * math.prod(1 + strict_number(each) for each in flat(rates))
    ),
    "SLN": Builtin("number number number", lambda cost, salvage, life: (cost - salvage) / life),
    "SYD": Builtin("number number number number", _digits),
    "DB": Builtin("number≥0 number≥0 number>0 number>0 whole>0=", _fixed_declining),
    "DDB": Builtin("number≥0 number≥0 number number>0 number>0=", _declining),
    "EFFECT": _compounded(lambda rate, n: math.expm1(n * math.log1p(rate / n))),
    "NOMINAL": _compounded(lambda rate, n: n * math.expm1(math.log1p(rate) / n)),
    "PDURATION": Builtin(
        "number>0 number>0 number>0", lambda rate, start, end: math.log(end / start) / math.log1p(rate)
    ),
    "RRI": Builtin("number number number", _equivalent_rate),
}
