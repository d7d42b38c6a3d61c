"""Constants of nature and of convention."""

import math

from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.units import ATMOSPHERE, GRAVITY

__all__ = ["ABSOLUTE_ZERO", "ATMOSPHERE", "GAS_CONSTANT", "GRAVITY", "STEFAN_BOLTZMANN"]

# CODATA 2018, to the digits that it prints.
STEFAN_BOLTZMANN = 5.670374419e-8
GAS_CONSTANT = 8.314462618

# The SI fixes Planck's constant, the speed of light and Boltzmann's constant.
FIRST_RADIATION = 2 * math.pi * 6.62607015e-34 * 299_792_458.0**2
SECOND_RADIATION = 6.62607015e-34 * 299_792_458.0 / 1.380649e-23
