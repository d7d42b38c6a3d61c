"""Reads an argument as given (a value, a range or an array) into a checked array."""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache
from itertools import chain, count
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Mask, bounds
from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.evaluation import Column
from heatsheet.catalog.kinds import ElementKind, Quantity, Rows, Table, Verbatim, WithUnit, blank, is_blank, passed_on
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError, Remark, na_error, value_error
from heatsheet.catalog.text import split_measure

Decoder = Callable[[Any], Any]
"""Turns a host's own spelling of an error or a blank into a CellError or None. It never sees floats."""
PLAIN_TYPES = frozenset({float, int, str, bool, type(None)})
"""A value of one of these is a single one, and needs no converting."""


def read(argument: Argument, given: Any) -> Column:
    """What is wrong with it is kept in the column's `flaws`, so that a bad element spoils only its own row."""
    kind = argument.kind
    assert not isinstance(kind, Verbatim)
    try:
        if isinstance(kind, Table):
            return Column(kind.parse(argument.name, _table_rows(argument, given)), trusted=True)
        if given is None and not argument.required:
            return _left_out(argument, kind)
        if isinstance(given, WithUnit) and isinstance(kind, Quantity):
            return read(argument, given.in_unit(argument.name, kind.unit))._replace(trusted=True)
        if not isinstance(given, np.ndarray):
            return _single(argument, kind, given)
    except HeatError as refusal:
        flaw = refusal.of_every_row(1)._replace(passed_on=isinstance(given, CellError))
        return Column(np.zeros(1), (), [flaw])
    if isinstance(kind, Quantity) and given.dtype.kind in "fiu":
        numbers = given.astype(float, copy=False)
        least, greatest = kind.limits
        low, high = bounds(numbers, least)
        is_allowed = least <= low and high <= greatest and not kind.whole
        flaws = [] if is_allowed else _domain_flaws(argument.name, kind, numbers)
        return Column(numbers, given.shape, flaws, kind.trusts(low, high))
    return _read_mixed(argument, kind, given.astype(object, copy=False))


def _single(argument: Argument, kind: ElementKind, given: object) -> Column:
    value = _read_one(argument, kind, given)
    values = np.empty(1, dtype=kind.dtype)
    values[0] = value
    is_implausible = isinstance(kind, Quantity) and kind.plausible and kind.plausible.excludes(value)
    return Column(values, (), (), not is_implausible or _has_unit(given))


@cache
def _left_out(argument: Argument, kind: ElementKind) -> Column:
    column = _single(argument, kind, None)
    column.values.flags.writeable = False
    return column


def _has_unit(cell: object) -> bool:
    return type(cell) is str and split_measure(cell) is not None


def read_quick(function: Function, given: Sequence[Any]) -> tuple[list[Any], list[Remark]]:
    """Each argument as one checked value, and their cautions. ValueError if any is more than that, or is refused."""
    values, cautions = list(_defaults(function)), []
    for at, value in enumerate(given):
        argument = function.arguments[at]
        kind: Any = argument.kind
        if type(value) not in PLAIN_TYPES:
            raise ValueError
        if value is None and not argument.required:
            continue
        if not isinstance(kind, Quantity):
            values[at] = _read_one(argument, kind, value)
            continue
        values[at] = kind.read(argument.name, value) if type(value) is float else _read_one(argument, kind, value)
        if kind.plausible and kind.plausible.excludes(values[at]) and not _has_unit(value):
            facts = {"name": argument.name, "value": values[at]}
            cautions.append(Remark.where(np.array([True]), kind.plausible.caution, facts))
    if len(given) < len(values) and function.arguments[len(given)].required:
        raise ValueError
    return values, cautions


@cache
def _defaults(function: Function) -> list[Any]:
    return [None if each.required else read(each, None).values.item() for each in function.arguments]


def from_host(cells: object, decode: Decoder) -> Any:
    """One cell's value, or rows of them."""
    return from_range(cells, decode) if isinstance(cells, tuple | list) else decode(cells)


def from_range(rows: Any, decode: Decoder) -> Any:
    """A host's rows of cells as a two-dimensional array; one cell as its bare value."""
    if not rows or not isinstance(rows[0], tuple | list):
        rows = [rows]
    cells = list(chain.from_iterable(rows))
    if len(cells) <= 1:
        return decode(cells[0]) if cells else None
    if len(cells) != len(rows) * len(rows[0]):
        raise value_error("The rows of a range differ in length.")
    if set(map(type, cells)) == {float}:
        return np.fromiter(cells, float, len(cells)).reshape(len(rows), -1)
    decoded = (cell if type(cell) is float else decode(cell) for cell in cells)
    return np.fromiter(decoded, object, len(cells)).reshape(len(rows), -1)


def _read_one(argument: Argument, kind: ElementKind, value: object) -> Any:
    if type(value) is not float or not isinstance(kind, Quantity):
        if isinstance(value, CellError):
            raise passed_on(argument.name, value)
        if _is_missing(value):
            return _missing(argument.name, kind)
        if is_blank(value):
            if argument.default is None or (isinstance(kind, Quantity) and kind.may_be_blank):
                return kind.left_out
            if argument.required:
                raise blank(argument.name, kind.allowed)
            value = argument.default
    return kind.read(argument.name, value)


def _is_missing(value: object) -> bool:
    """NaN, or pandas' own NA. Nobody can give that unless pandas is loaded."""
    return value is getattr(sys.modules.get("pandas"), "NA", ...) or (isinstance(value, float) and math.isnan(value))


def _missing(name: str, kind: ElementKind) -> Any:
    if isinstance(kind, Quantity):
        return kind.read(name, math.nan)
    raise na_error("{name} is missing (NaN), but it must be {allowed}.", name=name, allowed=tr(kind.allowed))


def _domain_flaws(name: str, kind: Quantity, numbers: Floats, among: Mask | bool = True) -> list[Remark]:
    least, greatest = kind.limits
    missing = np.isnan(numbers)
    outside = (numbers < least) | (numbers > greatest)
    if kind.whole:
        outside |= (numbers != np.floor(numbers)) & ~missing
    found = {CellError.NUM: outside & among, CellError.NA: missing & among & (not kind.may_be_blank)}
    return [
        _flaw(where, lambda at: kind.outside(name, float(numbers.flat[at])), code)
        for code, where in found.items()
        if where.any()
    ]


def _flaw(where: Mask, sentence_at: Callable[[int], str], code: CellError, passed_on: bool = False) -> Remark:
    rows = np.flatnonzero(where)
    return Remark(rows, lambda nth: sentence_at(rows[nth]), code, passed_on)


def _read_mixed(argument: Argument, kind: ElementKind, given: Array) -> Column:
    """Floats are checked in bulk, and every other distinct value is read once."""
    cells = given.ravel()
    values = np.zeros(cells.size, dtype=kind.dtype)
    flaws: list[Remark] = []
    is_float = np.zeros(cells.size, dtype=bool)
    if isinstance(kind, Quantity):
        is_float = np.fromiter(map(type, cells), object, cells.size) == np.array(float)
        values[is_float] = cells[is_float]
        flaws += _domain_flaws(argument.name, kind, values.astype(float, copy=False), is_float)

    distinct, codes = _factorize(cells[~is_float].tolist())
    readings = np.zeros(len(distinct), dtype=kind.dtype)
    sentences: dict[int, str] = {}
    refused: dict[tuple[CellError, bool], list[int]] = {}
    for code, value in enumerate(distinct):
        try:
            readings[code] = _read_one(argument, kind, value)
        except HeatError as refusal:
            sentences[code] = refusal.sentence
            refused.setdefault((refusal.code, isinstance(value, CellError)), []).append(code)
    values[~is_float] = readings[codes]

    if refused:
        code_at = np.full(cells.size, -1)
        code_at[~is_float] = codes
        for (error, is_passed_on), members in refused.items():
            flaws.append(_flaw(np.isin(code_at, members), lambda at: sentences[code_at[at]], error, is_passed_on))
    has_unit = not is_float.any() and all(map(_has_unit, distinct))
    return Column(values.reshape(given.shape), given.shape, flaws, has_unit)


def _factorize(cells: list[Any]) -> tuple[list[Any], Array]:
    """The distinct values, and each cell's place among them."""
    # True equals 1, so values other than text are told apart by their type too.
    all_text = set(map(type, cells)) <= {str}
    keys = cells if all_text else zip(map(type, cells), cells, strict=True)
    # Each new key takes the next code.
    code_of: defaultdict[Any, int] = defaultdict(count().__next__)
    try:
        codes = np.fromiter(map(code_of.__getitem__, keys), np.intp, len(cells))
    except TypeError:  # A value that cannot be hashed.
        return cells, np.arange(len(cells))
    return [key if all_text else key[1] for key in code_of], codes


def _table_rows(argument: Argument, given: Any) -> Rows:
    if np.ndim(given) > 2:
        raise value_error(
            "{name} has {given} dimensions, but a table has two.", name=argument.name, given=np.ndim(given)
        )
    rows: Rows = np.atleast_2d(given).tolist() if isinstance(given, np.ndarray) else [[given]]
    if all(is_blank(cell) for row in rows for cell in row):
        raise blank(argument.name, argument.kind.allowed)
    if isinstance(given, CellError):
        raise passed_on(argument.name, given)
    return rows
