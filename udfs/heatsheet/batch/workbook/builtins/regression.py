"""Paired samples and least squares."""

import math
from collections.abc import Callable

import numpy as np

from heatsheet.batch.workbook.builtins.coercion import need, only, value
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, matrix
from heatsheet.batch.workbook.builtins.samples import DIV0, NA, NUM, squares
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError


def paired(first: Rows, second: Rows) -> tuple[Floats, Floats]:
    """The rows on which both are numbers."""
    xs, ys = ([value(cell) for cell in flat(rows)] for rows in (first, second))
    need(len(xs) == len(ys), NA)
    both = [pair for pair in zip(xs, ys, strict=True) if set(map(type, pair)) == {float}]
    need(both, DIV0)
    return np.array(both)[:, 0], np.array(both)[:, 1]


class _Line:
    """The least-squares line of y on x."""

    def __init__(self, ys: Rows, xs: Rows) -> None:
        y, x = paired(ys, xs)
        self.count, self.x, self.y = x.size, float(x.mean()), float(y.mean())
        self.xx, self.yy, self.xy = squares(x.tolist()), squares(y.tolist()), float((x - self.x) @ (y - self.y))

    def at(self, x: float) -> float:
        return self.y + self.xy / self.xx * (x - self.x)

    def correlation(self) -> float:
        return self.xy / math.sqrt(self.xx * self.yy)

    def scatter(self) -> float:
        need(self.count > 2, DIV0)
        return math.sqrt(max(self.yy - self.xy**2 / self.xx, 0.0) / (self.count - 2))


def _of_line(function: Callable[[_Line], float]) -> Builtin:
    return Builtin("array array", lambda ys, xs: function(_Line(ys, xs)))


def _of_pairs(function: Callable[[Floats, Floats], Floats]) -> Builtin:
    return Builtin("array array", lambda first, second: function(*paired(first, second)).sum())


class _Fit:
    """LINEST's model. Each variable is a column, also where the sheet has them as rows."""

    def __init__(self, ys: Rows, xs: Rows | None, constant: bool, logarithmic: bool) -> None:
        y = matrix(ys)
        self.given = np.arange(1.0, y.size + 1).reshape(y.shape) if xs is None else matrix(xs)
        self.one_variable = self.given.shape == y.shape
        self.across = y.shape[1] > 1
        self.constant = constant
        need(self.one_variable or (1 in y.shape and self.given.shape[self.across] == y.size), CellError.REF)
        need(not logarithmic or y.min() > 0)
        self.y, x = np.log(y.ravel()) if logarithmic else y.ravel(), self.variables(self.given)
        self.centre, self.level = x.mean(axis=0) * self.constant, self.y.mean() * self.constant
        scale = np.linalg.norm(x - self.centre, axis=0)
        only(scale.all() and np.linalg.cond((x - self.centre) / scale) < 1e9, "on variables that are independent")
        only(self.y.size >= x.shape[1] + self.constant, "with as many points as coefficients, or more")
        self.inverse = np.linalg.pinv((x - self.centre) / scale) / scale[:, None]
        self.slopes = self.inverse @ (self.y - self.level)

    def variables(self, x: Floats) -> Floats:
        return x.reshape(-1, 1) if self.one_variable else x.T if self.across else x

    def at(self, x: Floats) -> Floats:
        need(self.variables(x).shape[1] == self.slopes.size, CellError.REF)
        y = self.level + (self.variables(x) - self.centre) @ self.slopes
        return y.reshape(x.shape) if self.one_variable else y[None, :] if self.across else y[:, None]

    def statistics(self) -> Rows:
        freedom = self.y.size - self.slopes.size - self.constant
        total = float(((self.y - self.level) ** 2).sum())
        only(total, "on values that differ, where it gives statistics")
        # With no spare point the fit is exact. Excel then gives 0 for every error, and #NUM! for F.
        residual = float(((self.y - self.at(self.given).ravel()) ** 2).sum()) if freedom else 0.0
        spread = math.sqrt(residual / freedom) if freedom else 0.0
        errors = (spread * np.linalg.norm(self.inverse, axis=1))[::-1].tolist()
        of_constant = spread * math.sqrt(1 / self.y.size + ((self.centre @ self.inverse) ** 2).sum())
        F = (total - residual) / self.slopes.size / spread**2 if residual else NUM
        pairs: Rows = [[1 - residual / total, spread], [F, freedom], [total - residual, residual]]
        return [[*errors, of_constant if self.constant else NA], *(pair + [NA] * (len(errors) - 1) for pair in pairs)]


def _coefficients(logarithmic: bool) -> Builtin:
    def compute(ys: Rows, xs: Rows | None = None, constant: bool = True, statistics: bool = False) -> Rows:
        fit = _Fit(ys, xs, constant, logarithmic)
        first = np.r_[fit.slopes[::-1], fit.level - fit.centre @ fit.slopes]
        return [(np.exp(first) if logarithmic else first).tolist(), *(fit.statistics() if statistics else [])]

    return Builtin("array array= truth= truth?", compute, gives_array=True)


def _predictions(logarithmic: bool) -> Builtin:
    def compute(ys: Rows, xs: Rows | None = None, new: Rows | None = None, constant: bool = True) -> Floats:
        fit = _Fit(ys, xs, constant, logarithmic)
        y = fit.at(fit.given if new is None else matrix(new))
        return np.exp(y) if logarithmic else y

    return Builtin("array array= array= truth=", compute, gives_array=True)


FORMS = {
    "SUMXMY2": _of_pairs(lambda x, y: (x - y) ** 2),
    "SUMX2MY2": _of_pairs(lambda x, y: x * x - y * y),
    "SUMX2PY2": _of_pairs(lambda x, y: x * x + y * y),
    "SLOPE": _of_line(lambda line: line.xy / line.xx),
    "INTERCEPT": _of_line(lambda line: line.at(0.0)),
    "CORREL PEARSON": _of_line(_Line.correlation),
    "RSQ": _of_line(lambda line: line.correlation() ** 2),
    "STEYX": _of_line(_Line.scatter),
    "COVAR COVARIANCE.P": _of_line(lambda line: line.xy / line.count),
    "COVARIANCE.S": _of_line(lambda line: line.xy / (line.count - 1)),
    "FORECAST FORECAST.LINEAR": Builtin("number array array", lambda x, ys, xs: _Line(ys, xs).at(x)),
    "LINEST": _coefficients(False),
    "LOGEST": _coefficients(True),
    "TREND": _predictions(False),
    "GROWTH": _predictions(True),
}
