"""The temperatures between which a curve may be used, and those past which its ends are only held."""

from math import inf
from typing import Any, NamedTuple

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution
from heatsheet.solver.properties.curves import Curve

SLACK = 0.2
"""Sources round 273.15 to 273, so a temperature this close to the end of a table is on it."""


class Limit(NamedTuple):
    low: float
    high: float
    refuses: bool
    template: str
    fields: dict[str, Any]

    def sentence(self) -> str:
        return tr(self.template, **self.fields)


def limits(symbol: str, curve: Curve | None) -> list[Limit]:
    if curve is None:
        return []
    low, high = curve.allowed
    first, last = curve.T[0], curve.T[-1]
    facts = {"symbol": symbol, "material": curve.material or N_("the curve")}
    hot = N_("{material} would get hotter than {T} °C, where its data for {symbol} end.")
    cold = N_("{material} would get colder than {T} °C, where its data for {symbol} end.")
    above = N_("{symbol} of {material} is listed up to {T} °C, and its last value is held above that.")
    below = N_("{symbol} of {material} is listed down to {T} °C, and its first value is held below that.")
    spoilt = N_("{material} melts, or passes its service limit, at about {T} °C.")
    vague = N_('"{material}" covers very different things. It is taken as "{taken}"; others are {others}.')
    taken, *others = curve.variants or ("",)
    named = {"taken": taken, "others": ", ".join(f'"{each}"' for each in others)}
    return [
        Limit(-inf, high + SLACK, True, hot, facts | {"T": round(high, 2)}),
        Limit(low - SLACK, inf, True, cold, facts | {"T": round(low, 2)}),
        Limit(-inf, last + SLACK, False, above, facts | {"T": round(last, 2)}),
        Limit(first - SLACK, inf, False, below, facts | {"T": round(first, 2)}),
        Limit(-inf, curve.service, False, spoilt, facts | {"T": curve.service}),
        Limit(inf if taken else -inf, inf, False, vague, facts | named),
    ]


def enforce(symbol: str, curve: Curve | None, coldest: Floats, hottest: Floats) -> None:
    """For every row of a body. A row that does not use the curve has NaN."""
    for limit in limits(symbol, curve):
        outside = (coldest < limit.low) | (hottest > limit.high)
        if limit.refuses:
            require(~outside, limit.template, **limit.fields)
        else:
            caution(outside, limit.template, **limit.fields)
