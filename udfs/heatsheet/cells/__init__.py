"""Cell values in, cell values out. Every host and the Python API go through this layer."""

from heatsheet.catalog.declaration import REGISTRY as FUNCTIONS
from heatsheet.cells import about
from heatsheet.cells.calling import call, find, run

__all__ = ["FUNCTIONS", "about", "call", "find", "run"]
