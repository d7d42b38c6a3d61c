"""θ and its time for a single case, in plain Python, which spares a cell NumPy's cost for each operation.

They use the methods of `exact`, and give None wherever that has more to offer.
"""

from math import atan, cos, erfc, exp, inf, log, pi, sin, sqrt

from scipy.special import erfcx, j0

from heatsheet.catalog.kinds import LEFT_OUT
from heatsheet.solver.shapes import CYLINDER, SLAB
from heatsheet.solver.transient import mode_table
from heatsheet.solver.transient.short_time import LATEST_FO

_CURVED_FROM = 0.007
_SMALL = 0.01
"""Below this θ at early times, or this change at any time, plain sums would lose digits."""


class Factor:
    def __init__(self, shape: int, Bi: float, position: float) -> None:
        if not (1e-9 < Bi < 1e9 and 0 <= position <= 1):
            raise ArithmeticError
        self._shape, self._Bi, self._position = shape, Bi, position
        self.terms: list[tuple[float, float]] = []
        """λ² and the amplitude of each mode found so far."""

    def first(self) -> tuple[float, float]:
        return self.terms[0] if self.terms else self._next_term()

    def theta(self, Fo: float) -> float:
        if self._shape == SLAB and Fo < LATEST_FO[SLAB]:
            return self._early(Fo)
        if Fo < _CURVED_FROM:
            raise ArithmeticError
        last, total = self.first()[0] + 36 / Fo, 0.0
        while (len(self.terms) * pi) ** 2 < last:
            self._next_term()
        for rate, amplitude in self.terms:
            if rate > last:
                break
            total += amplitude * exp(-rate * Fo)
        return total

    def _next_term(self) -> tuple[float, float]:
        Bi, order = self._Bi, len(self.terms)
        if self._shape != SLAB:
            root, size = mode_table.one(self._shape, Bi, order)
            z = root * self._position
            profile = 1.0 if z < 1e-9 else float(j0(z)) if self._shape == CYLINDER else sin(z) / z
            self.terms.append((root * root, size * profile))
            return self.terms[-1]
        base, squared = order * pi, Bi * Bi
        root = base + 2 * Bi / (base + sqrt(base * base + Bi * (4 + 16 / pi**2 * Bi)))
        for _ in range(3):
            norm = root * root + squared
            root -= (root - base - atan(Bi / root)) * norm / (norm + Bi)
        norm = root * root + squared
        size = Bi * sqrt(norm) / (root * (norm + Bi)) * (-2 if order & 1 else 2)
        self.terms.append((root * root, size * cos(root * self._position)))
        return self.terms[-1]

    def _early(self, Fo: float) -> float:
        tau, left = sqrt(Fo), 1.0
        for depth in (1 - self._position, 1 + self._position):
            if (eta := depth / (2 * tau)) < 6.6:
                left -= erfc(eta) - exp(-eta * eta) * float(erfcx(eta + self._Bi * tau))
        return left


def theta(shape: int, Bi: float, Fo: float, position: float, terms: float) -> float | None:
    if terms == terms or Fo <= 0 or (shape != SLAB and Fo < _CURVED_FROM):
        return None
    left = Factor(shape, Bi, position).theta(Fo)
    return min(left, 1.0) if left > _SMALL or (Fo > 0.5 and Bi * (1 - position) + 1 > _SMALL * Bi) else None


def time_to_t(
    k: float, alpha: float, h: float, T_i: float, T_inf: float, T_target: float, *body: float
) -> float | None:
    wanted, factors, scales, dimensions = (T_target - T_inf) / (T_i - T_inf), [], [], 0
    for at in (0, 3, 6):
        shape, size, x = body[at : at + 3]
        if shape == LEFT_OUT and not (abs(size) > 0 or x > 0):
            continue
        dimensions += int(shape) + 1
        if not (0 <= shape <= 2 and size > 0 and dimensions <= 3):
            return None
        factors.append(Factor(int(shape), h / k * size, x / size))
        scales.append(alpha / (size * size))
    if not 1e-6 < wanted < 1 - _SMALL:
        return None
    goal = log(-log(wanted))
    rate = sum(each.first()[0] * scale for each, scale in zip(factors, scales, strict=True))
    lag = sum(log(each.first()[1]) for each in factors) - log(wanted)
    x, slope = log(max(lag / rate, 0.02 / max(scales))), 1.0
    before = earlier = inf
    # As in `inverses`, ln(−ln θ) is close to a straight line in ln t, which suits the secant method.
    for _ in range(20):
        left, time = 1.0, exp(x)
        for each, scale in zip(factors, scales, strict=True):
            left *= each.theta(scale * time)
        miss = log(-log(left)) - goal
        slope = (miss - earlier) / (x - before) if before < inf else max(-rate * time / log(left), 0.5)
        if abs(miss) < 1e-15 or (abs(miss) < 1e-10 and abs(x - before) < 1e-4):
            return exp(x - miss / slope) if abs(miss) >= 1e-15 else time
        before, earlier, x = x, miss, x - max(-2.0, min(2.0, miss / slope))
    return None
