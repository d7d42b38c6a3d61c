"""Sums and the statistics of one sample."""

import math
import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from decimal import ROUND_DOWN
from itertools import chain
from typing import Any

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, number, only, spelled_number, value
from heatsheet.batch.workbook.builtins.forms import Builtin, Piece, flat, numbers, shape
from heatsheet.batch.workbook.builtins.numeric import rounded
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


def _count(*given: Any) -> int:
    """Typed in, a truth value or a text that spells a number counts too."""
    typed = [each for each in given if type(each) is not list]
    return sum(type(cell) is float for rows in given if type(rows) is list for cell in flat(rows)) + sum(
        spelled_number(each) is not None if type(each) is str else not isinstance(each, CellError) for each in typed
    )


def _ranked(x: Sample, k: float, largest: bool = False) -> float:
    need(1 <= k <= len(x))
    return sorted(x, reverse=largest)[(math.ceil(k) if largest else int(k)) - 1]


def _modes(*samples: Sample) -> Any:
    counts = Counter(chain.from_iterable(samples))
    most = max(counts.values(), default=0)
    return [[each] for each, count in counts.items() if count == most] if most > 1 else NA


def _percent_rank(exclusive: bool) -> Builtin:
    def compute(x: Sample, wanted: float, digits: int = 3) -> Any:
        need(x and digits >= 1)
        need(min(x) <= wanted <= max(x), NA)
        below = sum(each < wanted for each in x)
        place = float(below)
        if wanted not in x:
            low, high = sorted(x)[below - 1 : below + 1]
            place -= (high - wanted) / (high - low)
        share = (place + 1) / (len(x) + 1) if exclusive else place / (len(x) - 1) if len(x) > 1 else 1.0
        return rounded(share, digits, ROUND_DOWN)

    return Builtin("sample number whole?", compute)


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
    only(bins, "with a bin")
    order = np.r_[np.argsort(bins, kind="stable"), len(bins)]
    return np.bincount(order[np.searchsorted(sorted(bins), x)], minlength=len(bins) + 1)[:, None].tolist()


def _sum_of_products(*arrays: Rows) -> float:
    columns = [[cell if type(value(cell)) is float else 0.0 for cell in flat(rows)] for rows in arrays]
    need(len(set(map(shape, arrays))) == 1, CellError.VALUE)
    return math.fsum(map(math.prod, zip(*columns, strict=True)))


SUMMARIES = {
    "AVERAGE": _summary(statistics.fmean, 1, direct=True),
    "COUNT": Builtin("typed … typed", _count, _only_references),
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
    "LARGE": Builtin("sample number", lambda x, k: _ranked(x, k, largest=True)),
    "SMALL": Builtin("sample number", _ranked),
    "PERCENTILE PERCENTILE.INC": Builtin("sample number", _percentile),
    "QUARTILE QUARTILE.INC": Builtin("sample number", lambda x, n: _percentile(x, math.floor(n) / 4)),
    "PERCENTILE.EXC": Builtin("sample number", lambda x, share: _percentile(x, share, True)),
    "QUARTILE.EXC": Builtin("sample number", lambda x, n: _percentile(x, math.floor(n) / 4, True)),
}
"""In the order in which SUBTOTAL and AGGREGATE number them."""


def _aggregate(code: int, skip_errors: bool, arrays: Sequence[Rows]) -> Any:
    need(1 <= code <= len(SUMMARIES), CellError.VALUE)
    if skip_errors:
        arrays = [[[None if isinstance(cell, CellError) else cell for cell in flat(rows)]] for rows in arrays]
    builtin = list(SUMMARIES.values())[code - 1]
    if builtin.kinds == "sample number":
        only(len(arrays) == 2 and type(arrays[1][0][0]) is float and len(flat(arrays[1])) == 1, "with one number for k")
        return builtin.compute(numbers(arrays[0]), arrays[1][0][0])
    return builtin.compute(*(arrays if builtin.word(0).kind != "sample" else map(numbers, arrays)))


def _with_words(summary: Builtin) -> Builtin:
    def compute(*given: Any) -> Any:
        arrays = [each if type(each) is list else [[number(each)]] for each in given]
        cells = [value(cell) for rows in arrays for cell in flat(rows) if cell is not None]
        return summary.compute([0.0 if type(cell) is str else float(cell) for cell in cells])

    return Builtin("typed … typed", compute)


FORMS = {
    **SUMMARIES,
    "SUBTOTAL": Builtin(
        "whole array … array",
        lambda code, *arrays: _aggregate(code % 100 if code % 100 <= 11 and 0 < code < 200 else 0, False, arrays),
    ),
    "AGGREGATE": Builtin("whole whole array … array", lambda code, skip, *rest: _aggregate(code, bool(skip & 2), rest)),
    "AVERAGEA": _with_words(SUMMARIES["AVERAGE"]),
    "MAXA": _with_words(SUMMARIES["MAX"]),
    "MINA": _with_words(SUMMARIES["MIN"]),
    "STDEVA": _with_words(SUMMARIES["STDEV STDEV.S"]),
    "STDEVPA": _with_words(SUMMARIES["STDEVP STDEV.P"]),
    "VARA": _with_words(SUMMARIES["VAR VAR.S"]),
    "VARPA": _with_words(SUMMARIES["VARP VAR.P"]),
    "MODE.MULT": Builtin("sample … sample", _modes, gives_array=True),
    "PERCENTRANK PERCENTRANK.INC": _percent_rank(False),
    "PERCENTRANK.EXC": _percent_rank(True),
    "SKEW.P": _summary(lambda x: _moment(x, 3) * (len(x) - 2) / math.sqrt(len(x) * (len(x) - 1)), 3),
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
