"""Constants of nature and of convention."""

from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.units import ATMOSPHERE, GRAVITY

__all__ = ["ABSOLUTE_ZERO", "ATMOSPHERE", "GAS_CONSTANT", "GRAVITY", "STEFAN_BOLTZMANN"]

# CODATA 2018, to the digits that it prints.
STEFAN_BOLTZMANN = 5.670374419e-8
GAS_CONSTANT = 8.314462618
