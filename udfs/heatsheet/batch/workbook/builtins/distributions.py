"""The distributions that measurement and reliability use."""

import math
import statistics
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from heatsheet.batch.workbook.builtins.coercion import need, only
from heatsheet.batch.workbook.builtins.forms import Builtin, flat, matrix, numbers
from heatsheet.batch.workbook.builtins.regression import paired
from heatsheet.batch.workbook.builtins.samples import DIV0, squares
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError


def _law(kinds: str, valid: Callable[..., bool], function: Callable[..., Any]) -> Builtin:
    def compute(*arguments: Any) -> float:
        need(valid(*arguments))
        return function(*arguments)

    return Builtin(kinds, compute)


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
    ways = -math.log(n + 1) - special.betaln(n - k + 1, k + 1)
    return special.bdtr(k, n, p) if cumulative else math.exp(ways + special.xlogy(k, p) + special.xlog1py(n - k, -p))


def _gamma(x: float, shape: float, scale: float, cumulative: bool) -> float:
    need(x or cumulative or shape > 1)
    density = math.exp(special.xlogy(shape - 1, x / scale) - x / scale - math.lgamma(shape)) / scale if x else 0.0
    return special.gammainc(shape, x / scale) if cumulative else density


def _beta(x: float, a: float, b: float, cumulative: bool, low: float | None = None, high: float | None = None) -> float:
    low, high = low or 0.0, 1.0 if high is None else high
    need(min(a, b) > 0 and low <= x <= high > low)
    share = (x - low) / (high - low)
    if cumulative:
        return special.betainc(a, b, share)
    only(0 < share < 1 or min(a, b) > 1, "inside its bounds, where it gives the density")
    return math.exp(special.xlogy(a - 1, share) + special.xlog1py(b - 1, -share) - special.betaln(a, b)) / (high - low)


def _beta_inverse(p: float, a: float, b: float, low: float | None = None, high: float | None = None) -> float:
    low, high = low or 0.0, 1.0 if high is None else high
    need(min(a, b) > 0 and 0 < p < 1 and low < high)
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


def _binomial_range(n: int, p: float, first: int, last: int | None = None) -> float:
    last = first if last is None else last
    need(0 <= first <= last <= n and 0 <= p <= 1)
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
    "GAMMA.DIST GAMMADIST": _law("number number number truth", lambda x, a, b, c: x >= 0 < min(a, b), _gamma),
    "GAMMA.INV GAMMAINV": _law(
        "number number number", lambda p, a, b: min(a, b) > 0 <= p < 1, lambda p, a, b: b * special.gammaincinv(a, p)
    ),
    "CHISQ.DIST": _law("number whole truth", lambda x, n, c: x >= 0 < n, lambda x, n, c: _gamma(x, n / 2, 2, c)),
    "F.DIST": _law("number whole whole truth", lambda x, m, n, c: x >= 0 < min(m, n), _fisher),
    "BETA.DIST": Builtin("number number number truth number= number=", _beta),
    "BETADIST": Builtin("number number number number= number=", lambda x, a, b, *ends: _beta(x, a, b, True, *ends)),
    "BETA.INV BETAINV": Builtin("number number number number= number=", _beta_inverse),
    "LOGNORM.INV LOGINV": _law(
        "number number number", lambda p, m, s: s > 0 < p < 1, lambda p, m, s: math.exp(m + s * special.ndtri(p))
    ),
    "BINOM.DIST.RANGE": Builtin("whole number whole whole=", _binomial_range),
    "BINOM.INV CRITBINOM": _law(
        "whole number number",
        lambda n, p, share: n >= 0 < p < 1 > share > 0,
        lambda n, p, share: _stats().binom.ppf(share, n, p),
    ),
    "NEGBINOM.DIST": _law(
        "whole whole number truth",
        lambda k, n, p, c: k >= 0 < p < 1 <= n,
        lambda k, n, p, cumulative: _discrete(_stats().nbinom(n, p), k, cumulative),
    ),
    "HYPGEOM.DIST": _law(
        "whole whole whole whole truth",
        lambda k, drawn, good, total, c: k >= 0 < min(drawn, good) and max(drawn, good) <= total,
        lambda k, drawn, good, total, cumulative: _discrete(_stats().hypergeom(total, good, drawn), k, cumulative),
    ),
    "T.TEST TTEST": Builtin("array array whole whole", _t_test),
    "F.TEST FTEST": Builtin("sample sample", _f_test),
    "Z.TEST ZTEST": Builtin("sample number number=", _z_test),
    "CHISQ.TEST CHITEST": Builtin("array array", _chi_test),
    "STANDARDIZE": _law("number number number", lambda x, m, s: s > 0, lambda x, mean, spread: (x - mean) / spread),
    "NORM.DIST NORMDIST": _law("number number number truth", lambda x, m, s, c: s > 0, _normal),
    "NORM.S.DIST NORMSDIST": Builtin("number truth?", lambda x, cumulative=True: _normal(x, cumulative=cumulative)),
    "NORM.INV NORMINV": _law("number number number", lambda p, m, s: s > 0, lambda p, m, s: m + s * special.ndtri(p)),
    "NORM.S.INV NORMSINV": Builtin("number", special.ndtri),
    "T.DIST": _law("number whole truth", lambda t, n, c: n >= 1, _student),
    "T.DIST.RT": _law("number whole", lambda t, n: n >= 1, lambda t, n: special.stdtr(n, -t)),
    "T.DIST.2T": _law("number whole", lambda t, n: t >= 0 and n >= 1, lambda t, n: 2 * special.stdtr(n, -t)),
    "TDIST": _law(
        "number whole whole",
        lambda t, n, tails: t >= 0 and n >= 1 and tails in (1, 2),
        lambda t, n, tails: tails * special.stdtr(n, -t),
    ),
    "T.INV": _law("number whole", lambda p, n: 0 < p < 1 and n >= 1, lambda p, n: special.stdtrit(n, p)),
    "T.INV.2T TINV": _law("number whole", lambda p, n: 0 < p <= 1 and n >= 1, _t_inverse),
    "CHISQ.DIST.RT CHIDIST": _law("number whole", lambda x, n: x >= 0 and n >= 1, lambda x, n: special.chdtrc(n, x)),
    "CHISQ.INV.RT CHIINV": _law("number whole", lambda p, n: 0 < p <= 1 <= n, lambda p, n: special.chdtri(n, p)),
    "CHISQ.INV": _law("number whole", lambda p, n: 0 <= p < 1 <= n, lambda p, n: 2 * special.gammaincinv(n / 2, p)),
    "F.DIST.RT FDIST": _law(
        "number whole whole", lambda x, m, n: x >= 0 and min(m, n) >= 1, lambda x, m, n: special.fdtrc(m, n, x)
    ),
    "F.INV.RT FINV": _law(
        "number whole whole", lambda p, m, n: 0 < p <= 1 <= min(m, n), lambda p, m, n: special.fdtri(m, n, 1 - p)
    ),
    "F.INV": _law(
        "number whole whole", lambda p, m, n: 0 <= p < 1 <= min(m, n), lambda p, m, n: special.fdtri(m, n, p)
    ),
    "LOGNORM.DIST": _law(
        "number number number truth",
        lambda x, m, s, c: x > 0 < s,
        lambda x, mean, spread, cumulative: _normal(math.log(x), mean, spread, cumulative) / (1 if cumulative else x),
    ),
    "POISSON.DIST POISSON": _law("number number truth", lambda n, mean, c: n >= 0 <= mean, _poisson),
    "BINOM.DIST BINOMDIST": _law("whole whole number truth", lambda k, n, p, c: 0 <= k <= n and 0 <= p <= 1, _binomial),
    "EXPON.DIST EXPONDIST": _law(
        "number number truth",
        lambda x, rate, c: x >= 0 and rate > 0,
        lambda x, rate, cumulative: -math.expm1(-rate * x) if cumulative else rate * math.exp(-rate * x),
    ),
    "WEIBULL.DIST WEIBULL": _law("number number number truth", lambda x, a, b, c: x >= 0 < min(a, b), _weibull),
    "CONFIDENCE CONFIDENCE.NORM": _law(
        "number number whole",
        lambda p, s, n: 0 < p < 1 <= n and s > 0,
        lambda p, spread, n: -special.ndtri(p / 2) * spread / math.sqrt(n),
    ),
    "CONFIDENCE.T": _law(
        "number number whole",
        lambda p, s, n: 0 < p < 1 <= n and s > 0,
        lambda p, spread, n: _t_inverse(p, n - 1) * spread / math.sqrt(n) if n > 1 else DIV0,
    ),
}
