"""A temperature part of the way from one to another."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.working import in_textbook_form


def temperature(left: Floats, T_i: Floats, T_end: Floats) -> Floats:
    """The temperature at θ = `left`, exact at both ends."""
    from_end = T_end + left * (T_i - T_end)
    return in_textbook_form(np.where(left < 0.5, from_end, T_i - (1 - left) * (T_i - T_end)), lambda: from_end)


def interpolated(x: Floats, knots: Sequence[float] | Floats, values: Sequence[float] | Floats) -> Floats:
    """np.interp, whose working is the line between the two entries."""

    def line() -> Any:
        at = int(np.clip(np.searchsorted(knots, x[0]), 1, len(knots) - 1))
        return values[at - 1] + (x - knots[at - 1]) / (knots[at] - knots[at - 1]) * (values[at] - values[at - 1])

    found = np.interp(x, knots, values)
    return in_textbook_form(found, line) if len(knots) > 1 else found
