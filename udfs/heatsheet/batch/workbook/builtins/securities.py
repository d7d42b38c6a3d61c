"""Bills and bonds. A basis is a way to count days: 30/360, actual/actual, actual/360, actual/365, or European."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, only, value
from heatsheet.batch.workbook.builtins.dates import days_360, months_later
from heatsheet.batch.workbook.builtins.finance import rate_of_return
from heatsheet.batch.workbook.builtins.forms import Builtin, by_engine
from heatsheet.batch.workbook.builtins.serials import parts
from heatsheet.catalog.refusals import CellError


def _days(start: float, end: float, basis: int) -> int:
    return days_360(start, end, basis == 4) if basis in (0, 4) else int(end) - int(start)


def _coupon_date(anchor: float, periods: int, frequency: int) -> int:
    """From the end of a month, it is the end of a month."""
    months = periods * 12 // frequency
    return months_later(anchor + 1, months) - 1 if parts(anchor + 1)[2] == 1 else months_later(anchor, months)


def _coupons_between(day: float, anchor: float, frequency: int) -> int:
    """How many periods before the anchor the last coupon on or before this day falls."""
    periods = int((anchor - day) * frequency / 365.25) - 1
    while _coupon_date(anchor, -periods, frequency) > day:
        periods += 1
    return periods


def _period_days(start: int, end: int, frequency: int, basis: int) -> float:
    return end - start if basis == 1 else (365 if basis == 3 else 360) / frequency


def _price(
    settled: float, matures: float, rate: float, gain: Any, redemption: float, frequency: int, basis: int = 0
) -> Any:
    need(int(settled) < int(matures) and rate >= 0 < redemption and frequency in (1, 2, 4) and 0 <= basis <= 4)
    count, coupon = _coupons_between(settled, matures, frequency), 100 * rate / frequency
    last, following = (_coupon_date(matures, n - count, frequency) for n in (0, 1))
    run = _days(last, settled, basis) / _period_days(last, following, frequency, basis)
    if count == 1:
        return (redemption + coupon) / (1 + (1 - run) * gain / frequency) - coupon * run
    discounts = np.power.outer(1 + np.asarray(gain) / frequency, run - 1 - np.arange(count))
    return coupon * discounts.sum(axis=-1) + redemption * discounts[..., -1] - coupon * run


def _yield(settled: float, matures: float, rate: float, price: float, *rest: Any) -> float:
    need(_price(settled, matures, rate, 0.0, *rest))
    only(
        matures - settled > 366 / rest[1] or rest[2:] not in ((2,), (3,)), "in this basis with several coupons to come"
    )
    return rate_of_return(lambda x: _price(settled, matures, rate, np.expm1(x), *rest) - price, rate)


def _accrued(
    issued: float,
    first: float,
    settled: float,
    rate: float,
    par: float | None,
    frequency: int,
    basis: int = 0,
    whole: bool = True,
) -> float:
    par = 1000.0 if par is None else par
    need(int(issued) < int(settled) and min(rate, par) > 0 and frequency in (1, 2, 4) and 0 <= basis <= 4)
    start = _coupon_date(first, -1, frequency)
    # Excel has ways of its own with several periods, and with the ends of months.
    plain = whole and basis in (0, 4) and parts(first)[2] < 28 and settled < start
    only((start <= issued or plain) and settled <= first, "within the period of the first coupon")
    only(basis or all(parts(day + 1)[2] > 1 for day in (issued, settled)), "off the end of a month, in basis 0")
    return par * rate / frequency * _days(issued, settled, basis) / _period_days(start, int(first), frequency, basis)


def _accrued_at_maturity(issued: float, settled: float, rate: float, par: float | None = None, basis: int = 0) -> Any:
    need(issued <= settled and rate > 0 and (par is None or par > 0) and 0 <= basis <= 4)
    only(issued < settled, "after the day of issue")
    return (par or 1000) * rate * value(by_engine("YEARFRAC", [issued, settled, basis]))


def _bill(function: Callable[[int, float], float]) -> Builtin:
    def compute(settled: float, matures: float, number: float) -> float:
        need(int(settled) < int(matures) <= months_later(settled, 12) and number > 0)
        return function(int(matures) - int(settled), number)

    return Builtin("strict strict strict", compute)


def _bill_price(days: int, discount: float) -> float:
    need(discount * days < 360)
    return 100 * (1 - discount * days / 360)


def _bond_equivalent(days: int, discount: float) -> float:
    gain, years = 100 / _bill_price(days, discount) - 1, days / (366 if days == 366 else 365)
    return gain / years if days <= 182 else (math.sqrt(years**2 + (2 * years - 1) * gain) - years) / (years - 0.5)


def _fractional(power: int) -> Builtin:
    def compute(price: float, denominator: float) -> float:
        need(parts := int(denominator), CellError.DIV0)
        fraction, whole = math.modf(price)
        return whole + fraction * (10 ** math.ceil(math.log10(parts)) / parts) ** power

    return Builtin("strict strict≥0", compute)


FORMS = {
    "PRICE": Builtin("strict strict strict strict≥0 strict whole whole?", _price),
    "YIELD": Builtin("strict strict strict strict>0 strict whole whole?", _yield),
    "ACCRINT": Builtin("strict strict strict strict strict= whole whole? truth?", _accrued),
    "ACCRINTM": Builtin("strict strict strict strict= whole?", _accrued_at_maturity),
    "TBILLPRICE": _bill(_bill_price),
    "TBILLYIELD": _bill(lambda days, price: (100 / price - 1) * 360 / days),
    "TBILLEQ": _bill(_bond_equivalent),
    "DOLLARDE": _fractional(1),
    "DOLLARFR": _fractional(-1),
}
