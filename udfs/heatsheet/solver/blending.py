"""A temperature part of the way from one to another."""

import numpy as np

from heatsheet.catalog.arrays import Floats


def temperature(left: Floats, T_i: Floats, T_end: Floats) -> Floats:
    """The temperature at θ = `left`, exact at both ends."""
    return np.where(left < 0.5, T_end + left * (T_i - T_end), T_i - (1 - left) * (T_i - T_end))
