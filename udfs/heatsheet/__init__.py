"""Heat transfer as spreadsheet functions. Each one is here too, in lower case.

They take scalars, lists, arrays and pandas Series. A refusal raises HeatError, or gives NaN with
on_error="nan". A caution is a HeatWarning. Editors and type checkers read the generated __init__.pyi.
"""

from heatsheet import process as _process
from heatsheet.version import __version__

if _process.is_command():
    # A command uses none of the functions, and loads only what it needs.
    _process.spare_idle_threads()
else:
    from heatsheet.api import python_function as _python_function
    from heatsheet.catalog.refusals import CellError, HeatError, HeatWarning
    from heatsheet.cells import FUNCTIONS as _FUNCTIONS

    globals().update({name.lower(): _python_function(function) for name, function in _FUNCTIONS.items()})

    __all__ = ["CellError", "HeatError", "HeatWarning", "__version__"]
    __all__ += [name.lower() for name in _FUNCTIONS]
