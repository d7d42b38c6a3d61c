"""The physics, one topic a file. Importing a topic declares its functions, in the order of the reference."""

# ruff: noqa: F401, I001
from heatsheet.solver import basics, conversion
from heatsheet.solver.transient import dimensionless, bodies, lumped, semi_infinite
from heatsheet.solver.steady import walls, generation
from heatsheet.solver.layers import conditions, functions
from heatsheet.solver.convection import tubes, plates, crossflow, free
from heatsheet.solver.properties import lookup, saturation
from heatsheet.solver.equipment import coefficients, pipe_sizes, pipes
