"""Sums and the statistics of one sample."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, only, spelled_number, value
from heatsheet.batch.workbook.builtins.forms import Builtin, Piece, flat, numbers, shape
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

Sample = list[float]
DIV0, NUM, NA = CellError.DIV0, CellError.NUM, CellError.NA


def _only_references(pieces: Sequence[Piece]) -> bool:
    return all(piece.area for piece in pieces)


def _summary(
    function: Callable[[Sample], Any], least: int = 0, error: CellError = DIV0, direct: bool = False
) -> Builtin:
    def compute(*samples: Sample) -> Any:
        x = list(chain.from_iterable(samples))
        need(len(x) >= least, error)
        return function(x)

    return Builtin("sample … sample", compute, lambda pieces: direct and _only_references(pieces), counts_blanks=True)


def squares(x: Sample) -> float:
    mean = statistics.fmean(x)
    return math.fsum((each - mean) ** 2 for each in x) if min(x) < max(x) else 0.0


def _moment(x: Sample, power: int) -> float:
    mean, spread = statistics.fmean(x), math.sqrt(squares(x) / (len(x) - 1))
    return math.fsum(((each - mean) / spread) ** power for each in x) * len(x) / ((len(x) - 1) * (len(x) - 2))


def _kurtosis(x: Sample) -> float:
    n = len(x)
    return (_moment(x, 4) * (n + 1) - 3 * (n - 1) ** 2 / (n - 2)) / (n - 3)


def _mode(x: Sample) -> Any:
    commonest, count = Counter(x).most_common(1)[0]
    return commonest if count > 1 else NA


def _count(*arrays: Rows) -> int:
    single = [rows[0][0] for rows in arrays if shape(rows) == (1, 1)]
    countable = any(type(c) is bool or (type(c) is str and spelled_number(c) is not None) for c in single)
    only(not countable, "on ranges and numbers")
    return sum(type(cell) is float for rows in arrays for cell in flat(rows))


def _ranked(x: Sample, k: float) -> float:
    need(1 <= k <= len(x))
    only(k.is_integer(), "for a whole rank")
    return x[int(k) - 1]


def _percentile(x: Sample, share: float, exclusive: bool = False) -> float:
    position = share * (len(x) + 1) - 1 if exclusive else share * (len(x) - 1)
    need(x and 0 <= share <= 1 and -1e-14 <= position <= len(x) - 1 + 1e-14)
    return float(np.interp(position, range(len(x)), sorted(x)))


def _rank(tie_share: float) -> Builtin:
    def compute(wanted: float, x: Sample, rising: bool = False) -> float:
        need(wanted in x, NA)
        return 1 + sum(each < wanted if rising else each > wanted for each in x) + tie_share * (x.count(wanted) - 1)

    return Builtin("number sample truth?", compute)


def _trimmed_mean(x: Sample, share: float) -> float:
    need(x and 0 <= share < 1)
    dropped = int(len(x) * share / 2)
    return statistics.fmean(sorted(x)[dropped : len(x) - dropped])


def _frequency(x: Sample, bins: Sample) -> Rows:
    only(bins and bins == sorted(set(bins)), "with rising bins")
    return np.bincount(np.searchsorted(bins, x), minlength=len(bins) + 1)[:, None].tolist()


def _sum_of_products(*arrays: Rows) -> float:
    columns = [[cell if type(value(cell)) is float else 0.0 for cell in flat(rows)] for rows in arrays]
    need(len(set(map(shape, arrays))) == 1, CellError.VALUE)
    return math.fsum(map(math.prod, zip(*columns, strict=True)))


_SUMMARIES = {
    "AVERAGE": _summary(statistics.fmean, 1, direct=True),
    "COUNT": Builtin("array … array", _count, _only_references),
    "COUNTA": Builtin("array … array", lambda *a: sum(c is not None for r in a for c in flat(r)), _only_references),
    "MAX": _summary(lambda x: max(x, default=0.0), direct=True),
    "MIN": _summary(lambda x: min(x, default=0.0), direct=True),
    "PRODUCT": _summary(lambda x: math.prod(x or [0.0])),
    "STDEV STDEV.S": _summary(lambda x: math.sqrt(squares(x) / (len(x) - 1)), 2),
    "STDEVP STDEV.P": _summary(lambda x: math.sqrt(squares(x) / len(x)), 1),
    "SUM": _summary(sum, direct=True),
    "VAR VAR.S": _summary(lambda x: squares(x) / (len(x) - 1), 2),
    "VARP VAR.P": _summary(lambda x: squares(x) / len(x), 1),
    "MEDIAN": _summary(statistics.median, 1, NUM),
    "MODE MODE.SNGL": _summary(_mode, 1, NA),
    "LARGE": Builtin("sample number", lambda x, k: _ranked(sorted(x)[::-1], k)),
    "SMALL": Builtin("sample number", lambda x, k: _ranked(sorted(x), k)),
    "PERCENTILE PERCENTILE.INC": Builtin("sample number", _percentile),
    "QUARTILE QUARTILE.INC": Builtin("sample number", lambda x, n: _percentile(x, math.floor(n) / 4)),
    "PERCENTILE.EXC": Builtin("sample number", lambda x, share: _percentile(x, share, True)),
    "QUARTILE.EXC": Builtin("sample number", lambda x, n: _percentile(x, math.floor(n) / 4, True)),
}
"""In the order in which SUBTOTAL and AGGREGATE number them."""


def _aggregate(code: int, skip_errors: bool, arrays: Sequence[Rows]) -> Any:
    need(1 <= code <= len(_SUMMARIES), CellError.VALUE)
    if skip_errors:
        arrays = [[[None if isinstance(cell, CellError) else cell for cell in flat(rows)]] for rows in arrays]
    builtin = list(_SUMMARIES.values())[code - 1]
    if builtin.kinds == "sample number":
        only(len(arrays) == 2 and type(arrays[1][0][0]) is float and len(flat(arrays[1])) == 1, "with one number for k")
        return builtin.compute(numbers(arrays[0]), arrays[1][0][0])
    return builtin.compute(*(arrays if builtin.kind(0) == "array" else map(numbers, arrays)))


def _with_words(summary: Builtin) -> Builtin:
    def compute(*arrays: Rows) -> Any:
        only(not any(shape(rows) == (1, 1) and type(rows[0][0]) is str for rows in arrays), "on text within ranges")
        cells = [value(cell) for rows in arrays for cell in flat(rows) if cell is not None]
        return summary.compute([0.0 if type(cell) is str else float(cell) for cell in cells])

    return Builtin("array … array", compute)


FORMS = {
    **_SUMMARIES,
    "SUBTOTAL": Builtin(
        "whole array … array",
        lambda code, *arrays: _aggregate(code % 100 if code % 100 <= 11 and 0 < code < 200 else 0, False, arrays),
    ),
    "AGGREGATE": Builtin("whole whole array … array", lambda code, skip, *rest: _aggregate(code, bool(skip & 2), rest)),
    "AVERAGEA": _with_words(_SUMMARIES["AVERAGE"]),
    "MAXA": _with_words(_SUMMARIES["MAX"]),
    "MINA": _with_words(_SUMMARIES["MIN"]),
    "SUMSQ": _summary(lambda x: math.fsum(each * each for each in x)),
    "DEVSQ": _summary(squares, 1, NUM),
    "AVEDEV": _summary(lambda x: np.abs(np.subtract(x, np.mean(x))).mean(), 1, NUM),
    "GEOMEAN": _summary(lambda x: math.exp(statistics.fmean(map(math.log, x))), 1, NUM),
    "HARMEAN": _summary(lambda x: statistics.harmonic_mean(x) if min(x) > 0 else NUM, 1, NA),
    "SKEW": _summary(lambda x: _moment(x, 3), 3),
    "KURT": _summary(_kurtosis, 4),
    "TRIMMEAN": Builtin("sample number", _trimmed_mean),
    "RANK RANK.EQ": _rank(0.0),
    "RANK.AVG": _rank(0.5),
    "FREQUENCY": Builtin("sample sample", _frequency, gives_array=True),
    "SUMPRODUCT": Builtin("array … array", _sum_of_products, counts_blanks=True),
}
