"""The physics, one topic a file. Importing a topic declares its functions, in the order of the reference."""

from collections.abc import Callable

from heatsheet.catalog.kinds import Rows

# isort: off
from heatsheet.solver import basics  # noqa: F401
from heatsheet.solver.transient import dimensionless, bodies, lumped, semi_infinite  # noqa: F401

# isort: on

LISTS: dict[str, tuple[str, Callable[[], Rows]]] = {}
