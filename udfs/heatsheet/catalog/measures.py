"""The number in a text such as "2.375 in", whose mark could be decimal or could group thousands."""

import re
from collections.abc import Mapping

from heatsheet.catalog.magnitudes import BY_UNIT
from heatsheet.catalog.text import AmbiguousNumber, parse_amount
from heatsheet.catalog.units import conversion, is_american

_ABSURD_OF_ANYTHING = {own: BY_UNIT[own].absurd for own in ("Pa", "kg/m³", "J/(kg·K)", "m/s", "m")}
"""For a text whose quantity is not known."""


def measured_amount(amount: str, unit: str, absurd: Mapping[str, float] = _ABSURD_OF_ANYTHING) -> float:
    """The number, in `unit`. The mark is decimal if it is a point before a US unit, or if thousands would be absurd.

    `absurd` gives, for each SI unit that the text may stand for, the most that it could be. Raises AmbiguousNumber.
    """
    try:
        return parse_amount(amount)
    except AmbiguousNumber:
        fraction = float(amount.replace(",", "."))
        thousands = float(re.sub("[.,]", "", amount))
        # Air conditioners are sold in Brazil as "12.000 BTU/h".
        rated = amount.endswith("00") and re.fullmatch("(?i)btu(/?hr?)?", unit)
        if "." in amount and is_american(unit) and not rated:
            return fraction
        for own, most in absurd.items():
            convert = conversion(unit, own)
            if convert and abs(convert.of(thousands)) > most:
                return fraction
        raise AmbiguousNumber(amount, unit) from None
