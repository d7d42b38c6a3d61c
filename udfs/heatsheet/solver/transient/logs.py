"""What a logged curve of temperature tells."""

import math
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, groups, rounded
from heatsheet.catalog.columns import Column
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require, value_error
from heatsheet.catalog.schemas import column_argument, numbers_of, side_by_side
from heatsheet.catalog.working import caution, step
from heatsheet.solver.stable import expm1_ratio
from heatsheet.solver.transient.bodies import Body, Factor, Place, Size

topic = Topic("Logged curves", "Incropera et al. (2007), chapter 5; Holdsworth and Simpson (2007)")

_MOST_ROWS = 100_000
_SEARCH = np.linspace(-12, 12, 49)
"""Values of ln(h√(αt)/k) at the last reading, between which the best is looked for."""
Times = Annotated[list[Any], column_argument("Times, in s", "a column of times that do not decrease", q.TIME)]
Readings = Annotated[
    list[Any], column_argument("The temperature at each time, in °C", "a column of temperatures", q.TEMPERATURE)
]


def _read_log(name: str, times: list[Any], readings: list[Any]) -> Floats:
    return numbers_of(side_by_side(Column("times", q.TIME), times, Column(name, q.TEMPERATURE), readings, _MOST_ROWS))


@topic.function
def h_fit(
    k: q.Conductivity,
    alpha: q.Diffusivity,
    T_i: q.Initial,
    T_inf: q.Ambient,
    times: Times,
    readings: Readings,
    shape: Factor,
    size: Size,
    x: Place = default(0),
    shape2: Factor = default(),
    size2: Size = default(),
    x2: Place = default(0),
    shape3: Factor = default(),
    size3: Size = default(),
    x3: Place = default(0),
) -> q.FiniteFilm:
    """The heat transfer coefficient that best fits a logged curve, by least squares.

    The body is given as for T_BODY. HEAT_STEPS gives the standard error and the residual.

    The axis of a 5 cm steel bar in a quench:
    >>> h_fit(40, 1e-5, 850, 50, [[20], [40], [80], [120]], [[742], [600], [376], [243]], "cylinder", 0.025)
    681.836
    """
    time, T = _read_log("readings", times, readings)
    body = Body((shape, size, x), (shape2, size2, x2), (shape3, size3, x3))
    require(T_i != T_inf, "T_i and T_inf are both {T}, so no reading says anything about h.", T=T_i)
    ratio, slope, squares = np.array(
        [_fitted(body, row, alpha[row] * time, (T - T_inf[row]) / (T_i[row] - T_inf[row])) for row in range(k.size)]
    ).T
    require(ratio > 0, "The readings do not move from T_i toward T_inf, so they say nothing about h.")
    require(ratio < np.inf, "The readings change as fast as an infinite h would make them, or faster, so no h fits.")
    residual = step(N_("Residual"), np.sqrt(squares / time.size) * np.abs(T_i - T_inf), "K", N_("Root mean square"))
    step(N_("Readings"), time.size)
    if time.size > 1:
        error = step(N_("Standard error"), k * ratio * np.sqrt(squares / (time.size - 1) / slope), "W/(m²·K)")
        caution(
            error > 0.1 * k * ratio,
            "The standard error of h is {error}, so the readings hardly fix it.",
            error=rounded(error),
        )
    caution(
        residual > 0.03 * np.abs(T_i - T_inf),
        "The readings miss the best curve by {residual} K, so one constant h does not describe them.",
        residual=rounded(residual),
    )
    step(N_("Method"), N_("least squares"))
    return np.asarray(k * ratio)


def _fitted(body: Body, row: int, spread: Floats, wanted: Floats) -> tuple[float, float, float]:
    """h/k, which is 0 or infinite if none fits; Σ(∂θ/∂ln h)²; and the sum of squares left."""
    from scipy.optimize import minimize_scalar

    scale, rows = 1 / np.sqrt(spread.max()), np.full(spread.size, row)

    def theta(level: float) -> Floats:
        return np.exp(-body.decay(np.full(spread.size, scale * math.exp(level)), spread, rows))

    def squares(level: float) -> float:
        return float(np.sum((theta(level) - wanted) ** 2))

    coarse = np.array([squares(level) for level in _SEARCH]) if spread.any() else np.zeros(_SEARCH.size)
    best = int(np.argmin(coarse))
    if coarse[0] <= coarse[best] + 1e-14 or coarse[-1] <= coarse[best] + 1e-14:
        return 0.0 if coarse[0] <= coarse[best] + 1e-14 else math.inf, 0.0, 0.0
    level = minimize_scalar(squares, bounds=_SEARCH[[best - 1, best + 1]], method="bounded", options={"xatol": 1e-9}).x
    # A sum of squares is flat at its least, so Gauss-Newton steps supply the last digits.
    for _ in range(3):
        slope = (theta(level + 1e-5) - theta(level - 1e-5)) / 2e-5
        level += slope @ (wanted - theta(level)) / (slope @ slope)
    return scale * math.exp(level), float(slope @ slope), squares(level)


@topic.function
def lethality(
    times: Times,
    temperatures: Readings,
    T_ref: Annotated[q.Temperature, "Reference temperature"] = default(121.1),
    z: Annotated[Floats, q.positive("Rise in temperature that makes the rate ten times as high", "K")] = default(10),
) -> Annotated[q.Time, "Equivalent time at T_ref"]:
    """Lethality of a thermal process, in seconds at T_ref: a can's F₀.

    ∫10^((T − T_ref)/z) dt, exact for a temperature that is linear between rows.

    A can's cold point through a retort cycle:
    >>> lethality([[0], [600], [1200], [1500]], [[90], [118], [122], [80]])
    566.0559485
    """
    time, T = _read_log("temperatures", times, temperatures)
    if time.size < 2:
        raise value_error("{name} has one row, but it needs two or more.", name="times")
    if (np.diff(time) < 0).any():
        raise value_error("The times go back, but they must not decrease.")
    hotter, drop, total = np.maximum(T[1:], T[:-1]), np.abs(np.diff(T)), np.empty(z.size)
    for each, rows in groups(z):
        rate = math.log(10) / each
        area = np.diff(time) @ (np.exp(rate * (hotter - T.max())) * expm1_ratio(-rate * drop))
        total[rows] = area * np.exp(rate * (T.max() - T_ref[rows]))
    step(N_("In minutes"), total / 60, "min")
    return total
