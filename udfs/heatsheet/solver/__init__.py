"""The physics, one topic a file. Importing a topic declares its functions, in the order of the reference."""

# ruff: noqa: F401, I001
from heatsheet.solver import basics, conversion
from heatsheet.solver.transient import dimensionless, bodies, lumped, semi_infinite, logs
from heatsheet.solver.steady import walls, generation
from heatsheet.solver.convection import tubes, plates, crossflow, free
from heatsheet.solver.properties import lookup, saturation
from heatsheet.solver.equipment import coefficients, pipe_sizes, pipes
from heatsheet.solver.layers import conditions, steady as steady_layers, transient as transient_layers
