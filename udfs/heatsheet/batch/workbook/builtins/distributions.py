"""The distributions that measurement and reliability use."""

import math
import statistics
from collections.abc import Callable
from typing import Any

from scipy import special

from heatsheet.batch.workbook.builtins.coercion import need, only
from heatsheet.batch.workbook.builtins.forms import Builtin
from heatsheet.batch.workbook.builtins.samples import DIV0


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


def _t_inverse(tails: float, freedom: int) -> float:
    return -special.stdtrit(freedom, tails / 2)


FORMS = {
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
