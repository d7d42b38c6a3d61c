"""Arguments from other libraries: pint, pandas, polars, xarray and masked arrays. None of them is imported here."""

import math
import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from heatsheet.catalog.kinds import WithUnit
from heatsheet.catalog.refusals import CellError, HeatError

Relabel = Callable[[Any, str], Any]


def _is(value: object, library: str, *kinds: str) -> bool:
    # Whoever passes such an object has imported its library; nobody else should pay for that.
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, kind) for kind in kinds))


def lined_up(values: list[Any], tables: list[bool]) -> tuple[list[Any], Relabel]:
    """The arguments, aligned by their labels, and what gives the result those labels."""
    elementwise = {at: value for at, (value, table) in enumerate(zip(values, tables, strict=True)) if not table}
    frames = [value for value in elementwise.values() if _is(value, "pandas", "Series", "DataFrame")]
    cubes = {at: value for at, value in elementwise.items() if _is(value, "xarray", "DataArray")}
    if not cubes:
        return values, _like_pandas(frames)
    if any(at not in cubes and not isinstance(each, str) and np.ndim(each) for at, each in elementwise.items()):
        raise HeatError("An xarray argument lines up by dimension, so the other arrays must be xarray too.")
    xarray = sys.modules["xarray"]
    try:
        cubes = dict(zip(cubes, xarray.broadcast(*xarray.align(*cubes.values(), join="exact")), strict=True))
    except ValueError:
        raise HeatError("The xarray arguments have different coordinates. Align them first.") from None
    like = next(iter(cubes.values()))
    values = [cubes.get(at, value) for at, value in enumerate(values)]
    return values, lambda result, name: xarray.DataArray(result, like.coords, like.dims, name)


def _like_pandas(labelled: list[Any]) -> Relabel:
    if any(not value.index.equals(labelled[0].index) for value in labelled):
        raise HeatError("The pandas arguments have different indexes. Align them first.")
    if len({value.ndim for value in labelled}) > 1:
        raise HeatError("A Series and a DataFrame could line up by row or by column. Pass arrays instead.")
    if any(value.ndim == 2 and not value.columns.equals(labelled[0].columns) for value in labelled):
        raise HeatError("The DataFrame arguments have different columns. Align them first.")

    def relabel(values: Any, name: str) -> Any:
        like = next((each for each in labelled if each.shape == values.shape), None)
        if like is None:
            return values
        if like.ndim == 1:
            return sys.modules["pandas"].Series(values, index=like.index, name=name, copy=False)
        return sys.modules["pandas"].DataFrame(values, index=like.index, columns=like.columns)

    return relabel


def as_array(value: Any, table: bool) -> Any:
    """A single value or a NumPy array, in which NaN is missing and None is blank."""
    if isinstance(value, np.floating | np.integer | np.bool_ | np.str_) and not isinstance(value, np.timedelta64):
        value = float(value) if isinstance(value, np.floating) else value.item()
    if value is None or isinstance(value, float | int | str):
        return value
    if _is(value, "xarray", "DataArray"):
        value = value.data
    if str(getattr(value, "dtype", "")).startswith("pint["):
        value = value.values.quantity
    if hasattr(value, "m_as"):
        return (
            _cells([WithUnit(each) for each in value.flat], value.shape)
            if table and np.ndim(value.magnitude)
            else WithUnit(value)
        )
    if isinstance(value, np.ndarray) and (hasattr(value, "unit") or hasattr(value, "units")):
        raise HeatError("An array with units is converted only if it is pint's. Pass plain numbers in SI units.")
    if table and _is(value, "pandas", "DataFrame"):
        header = [list(value.columns)] if all(isinstance(each, str) for each in value.columns) else []
        value = header + value.astype(object).where(value.notna(), None).to_numpy().tolist()
    elif table and _is(value, "polars", "DataFrame"):
        value = [value.columns, *value.rows()]
    elif _is(value, "polars", "Series", "DataFrame") and (value := value.to_numpy()).dtype == object:
        value = np.ma.masked_where(np.equal(value, np.array(None)), value)
    if isinstance(value, np.ma.MaskedArray):
        # In a table, NaN is an empty cell.
        value = np.where(
            np.ma.getmaskarray(value), np.array(CellError.NA if table else math.nan, object), value.data.astype(object)
        )
    if isinstance(value, list | tuple | range):
        return _from_sequence(value, table)
    if not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    if array.dtype.kind in "mM":
        array = array.astype(str)
    return array if array.ndim else array.item()


def _cells(items: list[Any], shape: tuple[int, ...]) -> Any:
    return np.fromiter(items, object, len(items)).reshape(shape)


def _unpacked(item: Any, table: bool) -> Any:
    """NumPy would strip the unit from a quantity in a list, and the mask from a masked value."""
    if isinstance(item, list | tuple):
        return [_unpacked(each, table) for each in item]
    if hasattr(item, "m_as"):
        return [_unpacked(each, table) for each in item] if np.ndim(item.magnitude) else WithUnit(item)
    return np.asarray(as_array(item, table), object).tolist() if isinstance(item, np.ma.MaskedArray) else item


def _from_sequence(items: Any, table: bool) -> Any:
    kinds = set(map(type, items))
    if kinds <= {float}:
        return np.array(items, dtype=float)
    if not kinds <= {float, int, str}:
        items = _unpacked(list(items), table)
    if table and all(isinstance(row, list) for row in items):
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
