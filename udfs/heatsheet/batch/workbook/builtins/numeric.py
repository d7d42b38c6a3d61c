"""Arithmetic, rounding, and the functions of engineering."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, ROUND_DOWN, ROUND_FLOOR, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from typing import Any

from scipy import special

from heatsheet.batch.workbook.builtins.coercion import need, only, shown, strict_number
from heatsheet.batch.workbook.builtins.forms import Builtin, always, flat
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.refusals import CellError

_WIDE = Context(prec=700)


def rounded(x: float, digits: int = 0, mode: str = ROUND_HALF_UP) -> Decimal:
    return shown(x).quantize(Decimal(1).scaleb(-max(min(digits, 340), -340)), mode, _WIDE)


def _multiple(x: float, step: float, mode: str) -> float:
    """The quotient is taken to 15 digits, so that 0.07 is a multiple of 0.01."""
    return float(rounded(x / step, 0, mode) * shown(step)) if x and step else 0.0


def _signed_multiple(mode: str) -> Callable[[float, float], float]:
    def multiple(x: float, step: float) -> float:
        need(not (x > 0 > step))
        need(step or not x or mode == ROUND_CEILING, CellError.DIV0)
        return _multiple(x, step, mode)

    return multiple


def _unsigned_multiple(mode: str, if_negative: str) -> Callable[..., float]:
    def multiple(x: float, step: float = 1.0, mirrored: float = 0.0) -> float:
        return _multiple(x, abs(step), if_negative if mirrored else mode)

    return multiple


def _nearest_multiple(x: float, step: float) -> float:
    need(not (x < 0 < step or step < 0 < x))
    only(not step or abs(x / step) < 1e15, "on quotients below 1e15")
    halfway = bool(step) and abs(shown(x / step)) % 1 == Decimal("0.5")
    only(not halfway or x / step % 1 == 0.5, "away from a halfway point that binary fractions cannot hold")
    return _multiple(x, step, ROUND_HALF_UP)


def _power(base: float, exponent: float) -> float:
    need(base or exponent)
    need(base or exponent > 0, CellError.DIV0)
    if base < 0 and exponent % 1 and math.isclose(abs(1 / exponent) % 2, 1, abs_tol=1e-12):
        return -math.pow(-base, exponent)
    return math.pow(base, exponent)


def _modulo(x: float, divisor: float) -> float:
    only(abs(x / divisor) < 1e12, "on quotients below 1e12")
    return x % divisor


def _near_no_pole(function: Callable[[float], float]) -> Builtin:
    def compute(x: float) -> float:
        need(abs(x) < 2**27)
        only(abs(result := function(x)) < 1e10 or abs(x) < 1, "away from its poles")
        return result

    return Builtin("number", compute)


def _bessel(function: Callable[[int, float], float]) -> Builtin:
    return Builtin("strict strict≥0", lambda x, order: function(math.trunc(order), x))


def _counting(count: Callable[[int, int], int]) -> Builtin:
    def compute(n: float, k: float) -> int:
        need(k >= 0 and math.trunc(k) <= n)
        only(n <= 100_000, "up to 100,000 things")
        return count(math.trunc(n), math.trunc(k))

    return Builtin("number number", compute)


def _divisors(function: Callable[..., int]) -> Builtin:
    def compute(*arrays: Rows) -> int:
        cells = [strict_number(cell) for rows in arrays for cell in flat(rows) if cell is not None]
        only(
            cells and not any(None in flat(rows) and len(flat(rows)) > 1 for rows in arrays), "on ranges with no blank"
        )
        need(min(cells) >= 0 and max(cells) < 2**53 and (result := function(*map(math.trunc, cells))) < 2**53)
        return result

    return Builtin("array … array", compute)


def _series(x: float, first: float, step: float, coefficients: Rows) -> float:
    only(all(type(cell) is float for cell in flat(coefficients)), "on coefficients that are numbers")
    return sum(each * _power(x, first + n * step) for n, each in enumerate(flat(coefficients)))


def _double_factorial(n: float) -> int:
    need(-1 <= n < 301)
    return math.prod(range(int(n), 0, -2))


def _multinomial(*arrays: Rows) -> int:
    counts = [math.floor(strict_number(cell)) for rows in arrays for cell in flat(rows)]
    need(sum(counts) < 171)
    return math.factorial(sum(counts)) // math.prod(map(math.factorial, counts))


def _with_repeats(n: float, k: float) -> int:
    need(min(n, k) >= 0 and (n >= 1 or k < 1))
    only(n + k <= 100_000, "up to 100,000 things")
    return math.comb(max(int(n) + int(k) - 1, 0), int(k))


def _plain(function: Callable[[float], Any]) -> Builtin:
    return Builtin("number", function, always)


FORMS = {
    "PI RAND": Builtin("", direct=always),
    "RANDBETWEEN": Builtin("strict strict", direct=always),
    "ABS": _plain(abs),
    "SQRT": _plain(math.sqrt),
    "EXP": _plain(math.exp),
    "LN": _plain(math.log),
    "LOG10": _plain(math.log10),
    **{name.upper(): _plain(getattr(math, name)) for name in ("sin", "cos", "asin", "acos", "atan", "sinh", "cosh")},
    **{name.upper(): _plain(getattr(math, name)) for name in ("tanh", "asinh", "acosh", "atanh", "degrees", "radians")},
    "TAN": _near_no_pole(math.tan),
    "COT": _near_no_pole(lambda x: 1 / math.tan(x)),
    "SEC": _near_no_pole(lambda x: 1 / math.cos(x)),
    "CSC": _near_no_pole(lambda x: 1 / math.sin(x)),
    "COTH": Builtin("number", lambda x: 1 / math.tanh(x)),
    "SECH": Builtin("number", lambda x: 1 / math.cosh(x) if abs(x) < 710 else 0.0),
    "CSCH": Builtin("number", lambda x: 1 / math.sinh(x) if abs(x) < 710 else 0.0),
    "ACOT": Builtin("number", lambda x: math.atan2(1, x)),
    "ACOTH": Builtin("number", lambda x: math.atanh(1 / x) if x else CellError.NUM),
    "ATAN2": Builtin("number number", lambda x, y: math.atan2(y, x) if x or y else CellError.DIV0),
    "LOG": Builtin("number number?", lambda x, base=10: math.log10(x) if base == 10 else math.log(x, base)),
    "POWER ^": Builtin("number number", _power),
    "SQRTPI": Builtin("strict", lambda x: math.sqrt(math.pi * x)),
    "SIGN": Builtin("number", lambda x: (x > 0) - (x < 0)),
    "MOD": Builtin("number number", _modulo),
    "QUOTIENT": Builtin("strict strict", lambda x, divisor: math.trunc(x / divisor)),
    "INT": Builtin("number", lambda x: x if abs(x) >= 1e15 else rounded(x, 0, ROUND_FLOOR)),
    "ROUND": Builtin("number whole", rounded),
    "ROUNDUP": Builtin("number whole", lambda x, digits: rounded(x, digits, ROUND_UP)),
    "ROUNDDOWN TRUNC": Builtin("number whole?", lambda x, digits=0: rounded(x, digits, ROUND_DOWN)),
    "CEILING": Builtin("number number", _signed_multiple(ROUND_CEILING)),
    "FLOOR": Builtin("number number", _signed_multiple(ROUND_FLOOR)),
    "CEILING.MATH": Builtin("number number= number?", _unsigned_multiple(ROUND_CEILING, ROUND_UP)),
    "FLOOR.MATH": Builtin("number number= number?", _unsigned_multiple(ROUND_FLOOR, ROUND_DOWN)),
    "CEILING.PRECISE ISO.CEILING": Builtin("number number=", _unsigned_multiple(ROUND_CEILING, ROUND_UP)),
    "FLOOR.PRECISE": Builtin("number number=", _unsigned_multiple(ROUND_FLOOR, ROUND_DOWN)),
    "MROUND": Builtin("strict strict", _nearest_multiple),
    "EVEN ODD": Builtin("number"),
    "FACT": Builtin("number", lambda n: math.factorial(math.floor(n)) if n < 171 else CellError.NUM),
    "COMBIN": _counting(math.comb),
    "PERMUT": _counting(math.perm),
    "GCD": _divisors(math.gcd),
    "LCM": _divisors(math.lcm),
    "SERIESSUM": Builtin("strict strict strict array", _series),
    "GAMMA": Builtin("number", math.gamma),
    "GAMMALN GAMMALN.PRECISE": Builtin("number>0", math.lgamma),
    "ERF": Builtin("strict strict=", lambda x, y=None: math.erf(x) if y is None else math.erf(y) - math.erf(x)),
    "ERF.PRECISE": Builtin("strict", math.erf),
    "ERFC ERFC.PRECISE": Builtin("strict", math.erfc),
    "BESSELI": _bessel(special.iv),
    "BESSELJ": _bessel(special.jv),
    "BESSELK": _bessel(special.kv),
    "BESSELY": _bessel(special.yv),
    "DELTA": Builtin("strict strict?", lambda x, y=0: int(x == y)),
    "GESTEP": Builtin("strict strict?", lambda x, step=0: int(x >= step)),
    "FACTDOUBLE": Builtin("strict", _double_factorial),
    "MULTINOMIAL": Builtin("array … array", _multinomial),
    "COMBINA": Builtin("number number", _with_repeats),
}
