"""The number in a text such as "2.375 in", whose mark could be decimal or could group thousands."""

import math
import re

from heatsheet.catalog.text import AmbiguousNumber, parse_amount
from heatsheet.catalog.units import CELSIUS, conversion, is_american

_CREDIBLE = {CELSIUS: 5e3, "Pa": 5e7, "W/(m·K)": 2.5e3, "kg/m³": 2.5e4, "J/(kg·K)": 2e4, "m/s": 1e3, "m": 1e7}
"""Nothing that this program is for goes above these."""
_CREDIBLE_IN_ANY_UNIT = ("Pa", "kg/m³", "J/(kg·K)", "m/s", "m")


def measured_amount(amount: str, unit: str, own: str | None = None, most: float = math.inf) -> float:
    """The number, in `unit`. The mark is decimal if it is a point before a US unit, or if thousands would be absurd.

    `most` is the largest credible value of an argument in the unit `own`. Raises AmbiguousNumber.
    """
    try:
        return parse_amount(amount)
    except AmbiguousNumber:
        fraction, thousands = float(amount.replace(",", ".")), float(re.sub("[.,]", "", amount))
        # Air conditioners are sold in Brazil as "12.000 BTU/h".
        rated = amount.endswith("00") and re.fullmatch("(?i)btu(/?hr?)?", unit)
        if "." in amount and is_american(unit) and not rated:
            return fraction
        for wanted in _CREDIBLE_IN_ANY_UNIT if own is None else [own]:
            convert = conversion(unit, wanted)
            if convert and abs(convert.of(thousands)) > min(most, _CREDIBLE.get(wanted, math.inf)):
                return fraction
        raise AmbiguousNumber(amount, unit) from None
