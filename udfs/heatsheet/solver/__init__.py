"""The physics, one topic a file. Importing a topic declares its functions, in the order of the reference."""

# ruff: noqa: F401, I001
from heatsheet.solver import basics, conversion
from heatsheet.solver.transient import dimensionless, bodies, lumped, semi_infinite, logs
from heatsheet.solver.steady import walls, generation, fins, shape_factors
from heatsheet.solver.convection import tubes, plates, crossflow, free, compact
from heatsheet.solver.radiation import blackbody, views, enclosures, gases
from heatsheet.solver.properties import lookup, enthalpy, saturation_functions, humid_air
from heatsheet.solver.phase_change import condensation, boiling
from heatsheet.solver.equipment import (
    in_tubes,
    coefficients,
    banks_and_gaps,
    shell_side,
    vessels,
    pipe_sizes,
    pipes,
    exchangers,
)
from heatsheet.solver.boundaries import functions
from heatsheet.solver.layers import steady_functions, transient_functions
from heatsheet.solver.lines import functions as lines
from heatsheet.solver.boundaries import balances
from heatsheet.solver.networks import functions as networks
from heatsheet.solver.sections import functions as sections
from heatsheet.solver.properties import by_name
