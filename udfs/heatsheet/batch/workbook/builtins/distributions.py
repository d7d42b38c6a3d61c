"""The distributions that measurement and reliability use."""

import math
import statistics
from typing import Any

import numpy as np
from scipy import special

from heatsheet.batch.workbook.builtins.coercion import need, only
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, matrix, numbers
from heatsheet.batch.workbook.builtins.regression import paired
from heatsheet.batch.workbook.builtins.samples import DIV0, NUM, squares
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError


def _normal(x: float, mean: float = 0.0, spread: float = 1.0, cumulative: bool = True) -> float:
    law = statistics.NormalDist(mean, spread)
    return special.ndtr(law.zscore(x)) if cumulative else law.pdf(x)


def _student(t: float, freedom: int, cumulative: bool) -> float:
    density = (1 + t * t / freedom) ** -((freedom + 1) / 2) / math.sqrt(freedom) / special.beta(0.5, freedom / 2)
    return special.stdtr(freedom, t) if cumulative else density


def _weibull(x: float, a: float, b: float, cumulative: bool) -> float:
    only(x or cumulative, "above 0, where it gives the density")
    return -math.expm1(-((x / b) ** a)) if cumulative else a / b * (x / b) ** (a - 1) * math.exp(-((x / b) ** a))


def _poisson(events: float, mean: float, cumulative: bool) -> float:
    n = int(events)
    return special.pdtr(n, mean) if cumulative else math.exp(special.xlogy(n, mean) - mean - math.lgamma(n + 1))


def _binomial(k: int, n: int, p: float, cumulative: bool) -> float:
    need(k <= n)
    ways = -math.log(n + 1) - special.betaln(n - k + 1, k + 1)
    return special.bdtr(k, n, p) if cumulative else math.exp(ways + special.xlogy(k, p) + special.xlog1py(n - k, -p))


def _gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    need(x or cumulative or shape > 1)
    density = math.exp(special.xlogy(shape - 1, x / scale) - x / scale - math.lgamma(shape)) / scale if x else 0.0
    return special.gammainc(shape, x / scale) if cumulative else density


def _beta(x: float, a: float, b: float, cumulative: bool, low: float = 0.0, high: float = 1.0) -> float:
    need(low <= x <= high and low < high)
    share = (x - low) / (high - low)
    if cumulative:
        return special.betainc(a, b, share)
    only(0 < share < 1 or min(a, b) > 1, "inside its bounds, where it gives the density")
    return math.exp(special.xlogy(a - 1, share) + special.xlog1py(b - 1, -share) - special.betaln(a, b)) / (high - low)


def _beta_inverse(p: float, a: float, b: float, low: float = 0.0, high: float = 1.0) -> float:
    need(low < high)
    return low + (high - low) * special.betaincinv(a, b, p)


def _fisher(x: float, m: int, n: int, cumulative: bool) -> float:
    only(x or cumulative, "above 0, where it gives the density")
    share = m * x / (m * x + n)
    return _beta(share, m / 2, n / 2, cumulative) * (1 if cumulative else share * (1 - share) / x)


def _stats() -> Any:
    """It takes a second to import."""
    from scipy import stats

    return stats


def _discrete(law: Any, count: int, cumulative: bool) -> float:
    return law.cdf(count) if cumulative else law.pmf(count)


def _hypergeometric(k: int, drawn: int, good: int, total: int, cumulative: bool) -> float:
    need(max(drawn, good) <= total)
    return _discrete(_stats().hypergeom(total, good, drawn), k, cumulative)


def _binomial_range(n: int, p: float, first: int, last: int | None = None) -> float:
    last = first if last is None else last
    need(first <= last <= n)
    only(n <= 100_000, "up to 100,000 trials")
    return float(_stats().binom.pmf(np.arange(first, last + 1), n, p).sum())


def _t_test(first: Rows, second: Rows, tails: int, kind: int) -> float:
    need(tails in (1, 2) and kind in (1, 2, 3))
    x, y = paired(first, second) if kind == 1 else (np.array(numbers(first)), np.array(numbers(second)))
    need(min(x.size, y.size) > 1 and (np.ptp(x - y) if kind == 1 else np.ptp(x) + np.ptp(y)), DIV0)
    test = _stats().ttest_rel(x, y) if kind == 1 else _stats().ttest_ind(x, y, equal_var=kind == 2)
    return test.pvalue * tails / 2


def _f_test(x: list[float], y: list[float]) -> float:
    need(min(len(x), len(y)) > 1 and squares(x), DIV0)
    share = special.fdtr(len(x) - 1, len(y) - 1, statistics.variance(x) / statistics.variance(y))
    return 2 * min(share, 1 - share)


def _z_test(x: list[float], mean: float, spread: float | None = None) -> float:
    need(x, CellError.NA)
    need(len(x) > 1 or spread, DIV0)
    need(spread is None or spread > 0)
    return special.ndtr((mean - statistics.fmean(x)) * math.sqrt(len(x)) / (spread or statistics.stdev(x)))


def _chi_test(found: Rows, expected: Rows) -> float:
    rows, columns = matrix(found).shape
    need(matrix(expected).shape == (rows, columns) != (1, 1), CellError.NA)
    need(min(flat(expected)) >= 0)
    total = sum((a - b) ** 2 / b for a, b in zip(flat(found), flat(expected), strict=True))
    return special.chdtrc(max(rows - 1, 1) * max(columns - 1, 1), total)


def _t_inverse(tails: float, freedom: int) -> float:
    return -special.stdtrit(freedom, tails / 2)


FORMS = {
    "PHI": Builtin("number", lambda x: _normal(x, cumulative=False)),
    "GAUSS": Builtin("number", lambda x: math.erf(x / math.sqrt(2)) / 2),
    "FISHER": Builtin("number", math.atanh),
    "FISHERINV": Builtin("number", math.tanh),
    "GAMMA.DIST GAMMADIST": Builtin("number≥0 number>0 number>0 truth", _gamma),
    "GAMMA.INV GAMMAINV": Builtin("number[0,1) number>0 number>0", lambda p, a, b: b * special.gammaincinv(a, p)),
    "CHISQ.DIST": Builtin("number≥0 whole>0 truth", lambda x, n, c: _gamma(x, n / 2, 2, c)),
    "F.DIST": Builtin("number≥0 whole>0 whole>0 truth", _fisher),
    "BETA.DIST": Builtin("number number>0 number>0 truth number= number=", _beta),
    "BETADIST": Builtin(
        "number number>0 number>0 number= number=", lambda x, a, b, low=0.0, high=1.0: _beta(x, a, b, True, low, high)
    ),
    "BETA.INV BETAINV": Builtin("number(0,1) number>0 number>0 number= number=", _beta_inverse),
    "LOGNORM.INV LOGINV": Builtin("number(0,1) number number>0", lambda p, m, s: math.exp(m + s * special.ndtri(p))),
    "BINOM.DIST.RANGE": Builtin("whole number[0,1] whole≥0 whole=", _binomial_range),
    "BINOM.INV CRITBINOM": Builtin(
        "whole≥0 number(0,1) number(0,1)", lambda n, p, share: _stats().binom.ppf(share, n, p)
    ),
    "NEGBINOM.DIST": Builtin(
        "whole≥0 whole>0 number(0,1) truth", lambda k, n, p, cumulative: _discrete(_stats().nbinom(n, p), k, cumulative)
    ),
    "HYPGEOM.DIST": Builtin("whole≥0 whole>0 whole>0 whole truth", _hypergeometric),
    "T.TEST TTEST": Builtin("array array whole whole", _t_test),
    "F.TEST FTEST": Builtin("sample sample", _f_test),
    "Z.TEST ZTEST": Builtin("sample number number=", _z_test),
    "CHISQ.TEST CHITEST": Builtin("array array", _chi_test),
    "STANDARDIZE": Builtin("number number number>0", lambda x, mean, spread: (x - mean) / spread),
    "NORM.DIST NORMDIST": Builtin("number number number>0 truth", _normal),
    "NORM.S.DIST NORMSDIST": Builtin("number truth?", lambda x, cumulative=True: _normal(x, cumulative=cumulative)),
    "NORM.INV NORMINV": Builtin("number number number>0", lambda p, m, s: m + s * special.ndtri(p)),
    "NORM.S.INV NORMSINV": Builtin("number", special.ndtri),
    "T.DIST": Builtin("number whole>0 truth", _student),
    "T.DIST.RT": Builtin("number whole>0", lambda t, n: special.stdtr(n, -t)),
    "T.DIST.2T": Builtin("number≥0 whole>0", lambda t, n: 2 * special.stdtr(n, -t)),
    "TDIST": Builtin(
        "number≥0 whole>0 whole>0", lambda t, n, tails: tails * special.stdtr(n, -t) if tails <= 2 else NUM
    ),
    "T.INV": Builtin("number(0,1) whole>0", lambda p, n: special.stdtrit(n, p)),
    "T.INV.2T TINV": Builtin("number(0,1] whole>0", _t_inverse),
    "CHISQ.DIST.RT CHIDIST": Builtin("number≥0 whole>0", lambda x, n: special.chdtrc(n, x)),
    "CHISQ.INV.RT CHIINV": Builtin("number(0,1] whole>0", lambda p, n: special.chdtri(n, p)),
    "CHISQ.INV": Builtin("number[0,1) whole>0", lambda p, n: 2 * special.gammaincinv(n / 2, p)),
    "F.DIST.RT FDIST": Builtin("number≥0 whole>0 whole>0", lambda x, m, n: special.fdtrc(m, n, x)),
    "F.INV.RT FINV": Builtin("number(0,1] whole>0 whole>0", lambda p, m, n: special.fdtri(m, n, 1 - p)),
    "F.INV": Builtin("number[0,1) whole>0 whole>0", lambda p, m, n: special.fdtri(m, n, p)),
    "LOGNORM.DIST": Builtin(
        "number>0 number number>0 truth",
        lambda x, mean, spread, cumulative: _normal(math.log(x), mean, spread, cumulative) / (1 if cumulative else x),
    ),
    "POISSON.DIST POISSON": Builtin("number≥0 number≥0 truth", _poisson),
    "BINOM.DIST BINOMDIST": Builtin("whole≥0 whole number[0,1] truth", _binomial),
    "EXPON.DIST EXPONDIST": Builtin(
        "number≥0 number>0 truth",
        lambda x, rate, cumulative: -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x),
    ),
    "WEIBULL.DIST WEIBULL": Builtin("number≥0 number>0 number>0 truth", _weibull),
    "CONFIDENCE CONFIDENCE.NORM": Builtin(
        "number(0,1) number>0 whole>0", lambda p, spread, n: -special.ndtri(p / 2) * spread / math.sqrt(n)
    ),
    "CONFIDENCE.T": Builtin(
        "number(0,1) number>0 whole>0",
        lambda p, spread, n: _t_inverse(p, n - 1) * spread / math.sqrt(n) if n > 1 else DIV0,
    ),
}
