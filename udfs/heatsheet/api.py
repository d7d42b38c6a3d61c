"""Makes the Python function for each declaration."""

import inspect
import math
from collections.abc import Callable
from typing import Any

from heatsheet.catalog import help as helps
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Table, Verbatim
from heatsheet.catalog.refusals import HeatError
from heatsheet.cells import run
from heatsheet.cells.about import named_function
from heatsheet.foreign import as_array, lined_up

MOST_VALUES = 500_000_000


def python_function(function: Function) -> Callable[..., Any]:
    Parameter = inspect.Parameter
    declared = [Parameter(a.name, Parameter.POSITIONAL_OR_KEYWORD, default=a.default) for a in function.arguments]
    signature = inspect.Signature([*declared, Parameter("on_error", Parameter.KEYWORD_ONLY, default="raise")])

    def call(*args: Any, on_error: str = "raise", **kwargs: Any) -> Any:
        if on_error not in ("raise", "nan"):
            raise HeatError(f'on_error is {on_error!r}, but it must be "raise" or "nan".')
        bound = signature.bind(*args, **kwargs).arguments
        given = [bound.get(argument.name) for argument in function.arguments]
        tables = _tables(function, given)
        given, relabel = lined_up(given, tables)
        outcome = run(function, list(map(as_array, given, tables)), MOST_VALUES)
        if outcome.faults and on_error == "raise":
            raise outcome.first_refusal()
        for fault in outcome.faults:
            outcome.values[fault.rows] = math.nan
        if function.spills or not outcome.shape:
            return outcome.values.item()
        return relabel(outcome.values.reshape(outcome.shape), call.__name__)

    call.__name__ = call.__qualname__ = function.name.lower()
    call.__module__ = "heatsheet"
    call.__doc__ = python_doc(function)
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


def _tables(function: Function, given: list[Any]) -> list[bool]:
    """Which arguments are tables, also among those that HEAT_WHY and its kin hand on."""
    arguments = function.arguments
    if function.hands_on and isinstance(given[0], str) and (asked := named_function(given[0])):
        arguments = (arguments[0], *asked.arguments, *arguments)
    return [isinstance(argument.kind, Table) for argument in arguments[: len(given)]]


def python_doc(function: Function) -> str:
    *prose, example = function.doc.split("\n\n")
    arguments = [
        f"{each.name}: {helps.wizard_argument(each)}"
        for each in function.arguments
        if not isinstance(each.kind, Verbatim)
    ]
    notes = {"Unit": function.result.unit, "Range": function.valid, "Source": function.source}
    facts = "\n".join(arguments + [f"{label}: {text}." for label, text in notes.items() if text])
    return "\n\n".join(filter(None, [*prose, facts, example]))
