"""Makes the Python function for each declaration."""

import inspect
import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.kinds import Table, Verbatim
from heatsheet.catalog.refusals import HeatError
from heatsheet.cells import run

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
        tables = [isinstance(argument.kind, Table) for argument in function.arguments]
        labelled = _labelled([value for value, table in zip(given, tables, strict=True) if not table])
        outcome = run(function, list(map(_as_array, given, tables)), MOST_VALUES)
        if outcome.faults and on_error == "raise":
            raise outcome.first_refusal()
        for fault in outcome.faults:
            outcome.values[fault.rows] = math.nan
        if function.spills or not outcome.shape:
            return outcome.values.item()
        return _relabel(outcome.values.reshape(outcome.shape), labelled, call.__name__)

    call.__name__ = call.__qualname__ = function.name.lower()
    call.__module__ = "heatsheet"
    call.__doc__ = python_doc(function)
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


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


def _is_pandas(value: object, *kinds: str) -> bool:
    # Whoever passes a pandas object has imported pandas; nobody else should pay for that.
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, tuple(getattr(pandas, kind) for kind in kinds))


def _labelled(values: list[Any]) -> list[Any]:
    labelled = [value for value in values if _is_pandas(value, "Series", "DataFrame")]
    if any(not value.index.equals(labelled[0].index) for value in labelled):
        raise HeatError("The pandas arguments have different indexes. Align them first.")
    if len({value.ndim for value in labelled}) > 1:
        raise HeatError("A Series and a DataFrame could line up by row or by column. Pass arrays instead.")
    if any(value.ndim == 2 and not value.columns.equals(labelled[0].columns) for value in labelled):
        raise HeatError("The DataFrame arguments have different columns. Align them first.")
    return labelled


def _relabel(values: Any, labelled: list[Any], name: str) -> Any:
    like = next((each for each in labelled if each.shape == values.shape), None)
    if like is None:
        return values
    if like.ndim == 1:
        return sys.modules["pandas"].Series(values, index=like.index, name=name, copy=False)
    return sys.modules["pandas"].DataFrame(values, index=like.index, columns=like.columns)


def _as_array(value: Any, table: bool) -> Any:
    if value is None or isinstance(value, float | int | str):
        return value
    if table and _is_pandas(value, "DataFrame"):
        header = [list(value.columns)] if all(isinstance(each, str) for each in value.columns) else []
        value = header + value.astype(object).where(value.notna(), None).to_numpy().tolist()
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(np.ma.getmaskarray(value), np.array(None), value.data.astype(object))
    if isinstance(value, list | tuple | range):
        return _from_sequence(value, table)
    if not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    if array.dtype.kind in "mM":
        array = array.astype(str)
    return array if array.ndim else array.item()


def _from_sequence(items: Any, table: bool) -> Any:
    if set(map(type, items)) <= {float}:
        return np.array(items, dtype=float)
    if table and all(isinstance(row, list | tuple) for row in items):
        width = max(map(len, items))
        items = [[*row, *[None] * (width - len(row))] for row in items]
    try:
        # As objects, since NumPy would otherwise turn True into 1, and 1 beside text into "1".
        cells = np.array(items, dtype=object)
    except ValueError:
        raise HeatError("The rows of a nested list differ in length.") from None
    if set(map(type, cells.flat)) <= {float, int, np.float64}:
        try:
            return cells.astype(float)
        except OverflowError:
            pass
    return cells
