"""Bodies that generate heat uniformly."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.refusals import require
from heatsheet.solver.shapes import Shape, require_between

topic = Topic("Heat generation", "Incropera et al. (2007), chapter 3")


@topic.function
def gen_joule(
    current: Annotated[Floats, Quantity("Electric current", "A")],
    resistance: Annotated[Floats, q.non_negative("Electrical resistance", "Ω")],
    volume: q.Volume,
) -> q.Generation:
    """Heat generated in unit volume by an electric current, I²R/V.

    35 A in a metre of 1.45 mm wire:
    >>> gen_joule(35, 0.0104, 1.6513e-6)
    7.715134e6
    """
    return current**2 * resistance / volume


@topic.function
def flux_gen(shape: Shape, size: q.Size, q_gen: q.Generation) -> Annotated[q.Flux, "Heat flux leaving the surface"]:
    """Steady heat flux leaving a body with uniform generation.

    A 4 mm heater wire:
    >>> flux_gen("cylinder", 0.002, 3.18e8)
    318000.0
    """
    return q_gen * size / (shape + 1)


@topic.function
def t_gen_surface(shape: Shape, size: q.Size, q_gen: q.Generation, h: q.Film, T_inf: q.Ambient) -> q.Temperature:
    """Steady surface temperature of a body with uniform generation, cooled by a fluid.

    A 1.45 mm wire that carries 35 A:
    >>> t_gen_surface("cylinder", 0.000725, 7.715134e6, 150, 25)
    43.6449
    """
    require(h > 0, "h is 0, so the body has no steady state; it must be above 0.")
    return T_inf + flux_gen(shape, size, q_gen) / h


@topic.function
def t_gen(
    shape: Shape,
    size: q.Size,
    k: q.Conductivity,
    q_gen: q.Generation,
    T_s: q.Surface,
    x: Annotated[q.Distance, "Distance from the centre"] = default(0),
) -> q.Temperature:
    """Steady temperature inside a body with uniform generation. The extreme is at x = 0.

    The axis of a 4 mm heater wire:
    >>> t_gen("cylinder", 0.002, 15, 3.18e8, 105)
    126.2000
    """
    x = require_between("x", x, np.zeros(x.size), size)
    curvature = q_gen / (2 * (shape + 1) * k)
    centre = T_s + curvature * size * size
    require(
        centre >= q.ABSOLUTE_ZERO,
        "q_gen is {q_gen}, which would take the centre below absolute zero.",
        q_gen=q_gen,
    )
    return T_s + curvature * (size - x) * (size + x)
