"""Every function as an xlwings UDF. For xlwings' "Import Functions", name this module in "UDF Modules"."""

import inspect
from collections.abc import Callable
from typing import Any

from heatsheet.catalog.declaration import Function
from heatsheet.catalog.help import wizard_argument, wizard_description
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import FUNCTIONS, call
from heatsheet.hosts.error_log import log_exception
from heatsheet.hosts.excel.bridge import xlwings as xw
from heatsheet.hosts.excel.cell_values import decode, encode, fitted
from heatsheet.hosts.excel.names import CATEGORY, argument_names
from heatsheet.hosts.excel.time_limit import TIME_LIMIT
from heatsheet.process import own_this_process


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*cells: Any) -> Any:
        own_this_process()
        TIME_LIMIT.begin(function.name)
        try:
            return fitted(call(function.name, cells, decode, encode), function)
        except Exception as error:
            # Raised, it would look like a Python that has died, and the call would be made again.
            log_exception("Excel", function.name, error)
            return [[encode(CellError.VALUE)]]
        finally:
            TIME_LIMIT.end()

    arguments = list(zip(argument_names(function), function.arguments, strict=True))
    udf.__name__ = udf.__qualname__ = function.name
    udf.__doc__ = wizard_description(function)
    udf.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
        [
            inspect.Parameter(
                name, inspect.Parameter.POSITIONAL_OR_KEYWORD, default=each.default if each.required else None
            )
            for name, each in arguments
        ]
    )
    # xlwings' own conversion would confuse rows with columns, and errors with blanks.
    decorated = xw.ret("raw")(udf)
    for name, each in arguments:
        decorated = xw.arg(name, "raw", doc=wizard_argument(each))(decorated)
    # Last, since each of the other decorators resets these options.
    return xw.func(category=tr(CATEGORY))(decorated)


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})
