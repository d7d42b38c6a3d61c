"""Steady conduction through one layer."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Quantity, Rows
from heatsheet.catalog.language import N_, show
from heatsheet.catalog.refusals import require, value_error
from heatsheet.catalog.schemas import Pair, numbers_of
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.shapes import require_between
from heatsheet.solver.stable import log_ratio

topic = Topic("Steady conduction", "Incropera et al. (2007), chapter 3")

SLOPE = Quantity("Makes the conductivity k(1 + βT), with T in °C", "1/K")
Slope = Annotated[Floats, SLOPE]
Face1 = Annotated[q.Temperature, "Temperature of face 1, the inner one"]
Face2 = Annotated[q.Temperature, "Temperature of face 2, the outer one"]
TubeLength = Annotated[q.Extent, "Length of the tube"]
Inner = Annotated[q.Size, "Inner radius"]
Outer = Annotated[q.Size, "Outer radius"]
Radius = Annotated[q.Distance, "Radius, from r1 to r2"]
Rate = Annotated[q.Power, "Heat rate from face 1 to face 2"]
Resistance = Annotated[Floats, q.non_negative("Thermal resistance", "K/W")]


@topic.function
def q_wall(k: q.Conductivity, area: q.Area, L: q.Thickness, T1: Face1, T2: Face2, beta: Slope = default(0)) -> Rate:
    """Heat rate kA(T1 − T2)/L through a plane wall.

    A bronze plate whose conductivity rises with temperature:
    >>> q_wall(38, 1.4, 0.1, 600, 400, 0.000921)
    155397.2
    """
    return (T1 - T2) / step("R", r_wall(_mean(k, beta, T1, T2), area, L), "K/W")


@topic.function
def q_pipe(
    k: q.Conductivity,
    length: TubeLength,
    r1: Inner,
    r2: Outer,
    T1: Face1,
    T2: Face2,
    beta: Slope = default(0),
) -> Rate:
    """Heat rate 2πkL(T1 − T2)/ln(r2/r1) through a tube wall.

    A 20 m steam pipe:
    >>> q_pipe(20, 20, 0.06, 0.08, 150, 60)
    786266.1345
    """
    return (T1 - T2) / step("R", r_pipe(_mean(k, beta, T1, T2), length, r1, r2), "K/W")


@topic.function
def q_shell(k: q.Conductivity, r1: Inner, r2: Outer, T1: Face1, T2: Face2, beta: Slope = default(0)) -> Rate:
    """Heat rate 4πk·r1·r2(T1 − T2)/(r2 − r1) through a spherical shell.

    A steel vessel:
    >>> q_shell(45, 0.08, 0.1, 200, 80)
    27143.36053
    """
    return (T1 - T2) / step("R", r_shell(_mean(k, beta, T1, T2), r1, r2), "K/W")


@topic.function
def t_wall(
    L: q.Thickness,
    T1: Face1,
    T2: Face2,
    x: Annotated[q.Distance, "Distance from face 1"],
    beta: Slope = default(0),
) -> q.Temperature:
    """Steady temperature inside a plane wall.

    The middle of a bronze plate:
    >>> t_wall(0.1, 600, 400, 0.05, 0.000921)
    503.1499014
    """
    return _profile(require_between("x", x, np.zeros(x.size), L) / L, T1, T2, beta)


@topic.function
def t_pipe(r1: Inner, r2: Outer, T1: Face1, T2: Face2, r: Radius, beta: Slope = default(0)) -> q.Temperature:
    """Steady temperature inside a tube wall.

    Halfway through the wall of a steam pipe:
    >>> t_pipe(0.06, 0.08, 150, 60, 0.07)
    101.7746759
    """
    whole = log_ratio(r2, r1, _thickness(r1, r2))
    r = require_between("r", r, r1, r2)
    return _profile(log_ratio(r, r1, r - r1) / whole, T1, T2, beta)


@topic.function
def t_shell(r1: Inner, r2: Outer, T1: Face1, T2: Face2, r: Radius, beta: Slope = default(0)) -> q.Temperature:
    """Steady temperature inside a spherical shell.

    Halfway through the wall of a vessel:
    >>> t_shell(0.08, 0.1, 200, 80, 0.09)
    133.33333
    """
    thickness = _thickness(r1, r2)
    r = require_between("r", r, r1, r2)
    return _profile((r - r1) / thickness * (r2 / r), T1, T2, beta)


@topic.function
def r_wall(k: q.Conductivity, area: q.Area, L: q.Thickness) -> Resistance:
    """Thermal resistance L/(kA) of a plane wall.

    Two square metres of brick, 20 cm thick:
    >>> r_wall(0.7, 2, 0.2)
    0.1428571
    """
    return L / (k * area)


@topic.function
def r_pipe(k: q.Conductivity, length: TubeLength, r1: Inner, r2: Outer) -> Resistance:
    """Thermal resistance ln(r2/r1)/(2πkL) of a tube wall.

    A metre of pipe insulation:
    >>> r_pipe(0.04, 1, 0.05, 0.1)
    2.757945
    """
    return log_ratio(r2, r1, _thickness(r1, r2)) / (2 * np.pi * k * length)


@topic.function
def r_shell(k: q.Conductivity, r1: Inner, r2: Outer) -> Resistance:
    """Thermal resistance (1/r1 − 1/r2)/(4πk) of a spherical shell.

    10 cm of insulation on a 2 m tank:
    >>> r_shell(0.04, 1, 1.1)
    0.180858
    """
    return _thickness(r1, r2) / r2 / (4 * np.pi * k * r1)


@topic.function
def r_convection(h: q.Film, area: q.Area) -> Resistance:
    """Thermal resistance 1/(hA) of a surface.

    Two square metres in still air:
    >>> r_convection(10, 2)
    0.0500000
    """
    require(h > 0, "h is 0, which makes the resistance infinite; it must be above 0.")
    return 1 / (h * area)


@topic.function
def k_mean(
    k: Annotated[q.Conductivity, "Conductivity at 0 °C"], beta: Slope, T1: q.Temperature, T2: q.Temperature
) -> q.Conductivity:
    """Mean of the conductivity k(1 + βT) between two temperatures.

    Bronze between 600 °C and 400 °C:
    >>> k_mean(38, 0.000921, 600, 400)
    55.49900
    """
    first, second = _conductivity_ratios(beta, T1, T2)
    return k * (first + second) / 2


_CONDUCTIVITIES = Pair([columns.T_OF_PAIR, columns.K], most_rows=10_000)


def _read_conductivities(name: str, rows: Rows) -> Floats:
    curve = numbers_of(_CONDUCTIVITIES.records(name, rows))
    T, k = curve[:, np.argsort(curve[0])]
    if T.size < 2:
        raise value_error("{name} has one row, but it needs two or more.", name=name)
    if (repeated := T[1:][np.diff(T) == 0]).size:
        raise value_error(
            "{name} has T = {repeated} twice, but each temperature may have one k.",
            name=name,
            repeated=show(repeated[0]),
        )
    return np.array([T, k])


@topic.function
def k_mean_table(
    table: Annotated[
        Floats,
        _CONDUCTIVITIES.argument("Conductivity against temperature", "rows of T (°C) and k", _read_conductivities),
    ],
    T1: q.Temperature,
    T2: q.Temperature,
) -> q.Conductivity:
    """Mean conductivity between two temperatures, from a table joined linearly.

    A stainless steel between 100 °C and 500 °C:
    >>> k_mean_table([[0, 14], [200, 17.5], [400, 20.5], [800, 26]], 100, 500)
    18.953125
    """
    T, k = table
    for name, given in (("T1", T1), ("T2", T2)):
        require(
            (given >= T[0]) & (given <= T[-1]),
            "{name} is {T}, but the table covers {first} to {last}.",
            name=name,
            T=given,
            first=T[0],
            last=T[-1],
        )
    low, high = np.minimum(T1, T2), np.maximum(T1, T2)
    k_low, k_high = np.interp(low, T, k), np.interp(high, T, k)
    first, last = np.searchsorted(T, low), np.searchsorted(T, high, side="right") - 1
    running = np.r_[0.0, np.cumsum(np.diff(T) * (k[1:] + k[:-1]))]
    twice = (
        (T[first] - low) * (k_low + k[first]) + (high - T[last]) * (k_high + k[last]) + (running[last] - running[first])
    )
    return np.where((first > last) | (low == high), k_low + k_high, twice / (high - low)) / 2


def _mean(k: Floats, beta: Floats, T1: Floats, T2: Floats) -> Floats:
    return step(N_("Mean conductivity"), k_mean(k, beta, T1, T2), "W/(m·K)")


def _thickness(r1: Floats, r2: Floats) -> Floats:
    require(r2 > r1, "r2 is {r2}, but it must be above r1, {r1}.", r1=r1, r2=r2)
    return r2 - r1


def _conductivity_ratios(beta: Floats, T1: Floats, T2: Floats) -> tuple[Floats, Floats]:
    first, second = 1 + beta * T1, 1 + beta * T2
    require(
        (first > 0) & (second > 0),
        "beta is {beta}, but the conductivity k(1 + βT) must stay above 0 from {T1} to {T2}.",
        beta=beta,
        T1=T1,
        T2=T2,
    )
    return first, second


def _profile(share: Floats, T1: Floats, T2: Floats, beta: Floats) -> Floats:
    """The temperature at a `share` of the resistance, in a form that does not divide by β."""
    first, second = _conductivity_ratios(beta, T1, T2)
    here = np.sqrt((1 - share) * first**2 + share * second**2)
    T = np.where(share == 1, T2, T1 + share * (T2 - T1) * (first + second) / (first + here))
    return in_textbook_form(T, lambda: (here - 1) / beta if beta[0] else T1 + share * (T2 - T1))
