"""The temperatures between which a curve may be used, and those past which its ends are only held."""

from collections.abc import Iterable
from functools import lru_cache
from math import inf

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import Concern, require
from heatsheet.catalog.working import caution
from heatsheet.solver.properties.curves import Curve

SLACK = 0.2
"""Sources round 273.15 to 273, so a temperature this close to the end of a table is on it."""


@lru_cache(maxsize=256)
def limits(symbol: str, curve: Curve | None) -> list[Concern]:
    """Each is `safe` between two temperatures."""
    if curve is None:
        return []
    low, high = curve.allowed
    first, last = curve.T[0], curve.T[-1]
    facts: dict[str, object] = {"symbol": symbol, "material": curve.material or N_("the curve")}
    hot = N_("{material} would get hotter than {T} °C, where its data for {symbol} end.")
    cold = N_("{material} would get colder than {T} °C, where its data for {symbol} end.")
    above = N_("{symbol} of {material} is listed up to {T} °C, and its last value is held above that.")
    below = N_("{symbol} of {material} is listed down to {T} °C, and its first value is held below that.")
    spoilt = N_("{material} melts, or passes its service limit, at about {T} °C.")
    vague = N_('"{material}" covers very different things. It is taken as "{taken}"; others are {others}.')
    taken, *others = curve.variants or ("",)
    named = {"taken": taken, "others": ", ".join(f'"{each}"' for each in others)}
    return [
        Concern(hot, facts | {"T": round(high, 2)}, refuses=True, safe=(-inf, high + SLACK)),
        Concern(cold, facts | {"T": round(low, 2)}, refuses=True, safe=(low - SLACK, inf)),
        Concern(above, facts | {"T": round(last, 2)}, safe=(-inf, last + SLACK)),
        Concern(below, facts | {"T": round(first, 2)}, safe=(first - SLACK, inf)),
        Concern(spoilt, facts | {"T": curve.service}, safe=(-inf, curve.service)),
        Concern(vague, facts | named, safe=(inf if taken else -inf, inf)),
    ]


def passed(limits: Iterable[Concern], coldest: float, hottest: float) -> list[Concern]:
    return [each for each in limits if each.arises(coldest, hottest)]


def enforce(limits: Iterable[Concern], coldest: Floats, hottest: Floats) -> None:
    """For every row of a body. A row to which the limits do not apply has NaN."""
    for limit in limits:
        outside = limit.arises(coldest, hottest)
        if limit.refuses:
            require(~outside, limit.template, **limit.facts)
        else:
            caution(outside, limit.template, **limit.facts)
