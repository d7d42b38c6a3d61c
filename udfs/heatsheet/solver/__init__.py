"""The physics, one topic a file. Importing a topic declares its functions, in the order of the reference."""

# ruff: noqa: F401, I001
from heatsheet.solver import basics
from heatsheet.solver.transient import dimensionless, bodies, lumped, semi_infinite
from heatsheet.solver import steady
from heatsheet.solver.layers import conditions, functions
from heatsheet.solver.convection import tubes, plates, crossflow, free
from heatsheet.solver.properties import lookup, coefficients, pipes
