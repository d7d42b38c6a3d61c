"""Every function as a custom function of xlwings Lite. This runs inside Lite, from main.py."""

from typing import Any

from heatsheet.catalog.help import wizard_argument, wizard_description
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import speaking
from heatsheet.catalog.refusals import ERRORS_BY_TEXT, CellError
from heatsheet.cells import FUNCTIONS, call
from heatsheet.process import own_this_process

_RETURNABLE = (
    CellError.NULL,
    CellError.DIV0,
    CellError.VALUE,
    CellError.REF,
    CellError.NAME,
    CellError.NUM,
    CellError.NA,
)


def register(namespace: dict[str, Any], func: Any, arg: Any, language: str) -> None:
    """Lite takes the members of main.py, so each is a real function of that module, with its own parameters."""
    own_this_process()
    namespace["_answer"] = answer
    with speaking(language):
        for name, function in FUNCTIONS.items():
            names = [each.name for each in function.arguments]
            parameters = [each.name + "=None" * (not each.required) for each in function.arguments]
            exec(f"def {name}({', '.join(parameters)}): return _answer({name!r}, [{', '.join(names)}])", namespace)
            wrapper = namespace[name]
            wrapper.__doc__ = wizard_description(function)
            for each in function.arguments:
                wrapper = arg(each.name, ndim=2, err_to_str=True, doc=wizard_argument(each))(wrapper)
            namespace[name] = func(wrapper)


def answer(name: str, cells: list[Any]) -> Rows:
    return call(name, cells, _decode, lambda error: (error if error in _RETURNABLE else CellError.VALUE).value)


def _decode(cell: Any) -> Any:
    if type(cell) is int:
        return float(cell)
    return ERRORS_BY_TEXT.get(cell, cell) if type(cell) is str else cell
