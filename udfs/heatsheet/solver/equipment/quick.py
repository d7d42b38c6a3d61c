"""The jacket of a single pipe with a constant k, in plain Python. It gives None wherever `pipes` has more to offer."""

import math

from heatsheet.solver.equipment.jacket import MOST_RA, USUAL_H, Weather

_MOST_STEPS = 12
_TOLERANCE = 1e-11
"""Of the product of the last two steps. The error that is left is smaller still."""
_MILD_FILM = -40.0
_MOST_RA_FACTOR = 4e8
"""Ra/(ΔT·D³) falls as air warms, and is below this in a film above `_MILD_FILM` °C. Most pipes need no more."""
_FIRST_STEP = 0.88
"""As a share of the mismatch, whose slope is a little above 1 since h grows with the jacket's excess."""


def heat_loss(D: float, thickness: float, k: object, *rest: float) -> float | None:
    found = _jacket(D, thickness, k, *rest)
    if not found:
        return None
    excess, h = found
    return math.pi * (D + 2 * thickness) * excess * h


def surface_t(D: float, thickness: float, k: object, T_pipe: float, T_air: float, *rest: float) -> float | None:
    found = _jacket(D, thickness, k, T_pipe, T_air, *rest)
    return found and (T_air + found[0] if thickness else T_pipe)


def _jacket(
    D: float, thickness: float, k: object, T_pipe: float, T_air: float, emissivity: float, wind: float, _: float
) -> tuple[float, float] | None:
    """Its excess over the air and its h, by secants on the unknown of `jacket.Jackets`."""
    if type(k) is not float or not k > 0:
        return None
    weather = Weather(T_air, emissivity, wind)
    outer = D + 2 * thickness
    drop = T_pipe - T_air
    resistance = outer * math.log1p(2 * thickness / D) / (2 * k)
    log_share = -math.log1p(USUAL_H * resistance)
    last_step = last_mismatch = 0.0
    for _count in range(_MOST_STEPS):
        h = weather.h(outer, drop * math.exp(log_share))
        mismatch = log_share + math.log1p(h * resistance)
        if not mismatch:
            break
        step = -mismatch * (last_step / (mismatch - last_mismatch) if last_step else _FIRST_STEP)
        log_share += step
        if last_step and abs(step * last_step) < _TOLERANCE:
            h = math.expm1(-log_share) / resistance
            break
        last_step, last_mismatch = step, mismatch
    else:
        return None
    excess = drop * math.exp(log_share)
    is_mild = T_air + excess / 2 > _MILD_FILM and _MOST_RA_FACTOR * abs(excess) * outer**3 <= MOST_RA
    is_in_range = is_mild or weather.rayleigh(outer, excess) <= MOST_RA
    return (excess, h) if is_in_range else None
