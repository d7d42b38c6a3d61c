"""Temperatures as states between the start and the end of a transient."""

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.refusals import require


def state_of(name: str, T: Floats, T_i: Floats, T_end: Floats, end_reached: Mask | bool = False) -> Floats:
    """θ and 1 − θ of the argument `name`, which must be a temperature that the body passes through."""
    state = np.array([T - T_end, T_i - T]) / (T_i - T_end)
    state = np.where(T_i == T, [[1.0], [0.0]], state)
    require(
        ((state[0] > 0) | (end_reached & (state[0] == 0))) & (state[1] >= 0),
        "{name} is {T}, which is never reached: the temperature starts at {T_i} and only approaches {T_end}.",
        name=name,
        T=T,
        T_i=T_i,
        T_end=T_end,
    )
    return np.abs(state)
