"""Conduction shape factors S, with Q = kSΔT."""

import math
from math import inf
from typing import Annotated

import numpy as np
from scipy.special import bernoulli

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution, in_textbook_form, step
from heatsheet.solver.stable import arccosh1p

topic = Topic("Shape factors", "Incropera et al. (2007), chapter 4")

Factor = Annotated[Floats, q.positive("Shape factor S, with Q = kSΔT", "m")]
Depth = Annotated[q.Length, "Depth from the surface to the centre"]
Run = Annotated[q.Extent, "Length of the pipe"]
Inside = Annotated[q.Length, "Inside size"]

_NEAR_SURFACE = [2 * (2 ** (n - 1) - 1) * bernoulli(n)[n] ** 2 / (n * math.factorial(n)) for n in range(16, 0, -2)]
"""Σ 1/sinh na is (γ + ln(2/a))/a plus these times odd powers of a, from the highest down."""


@topic.function
def shape_buried_pipe(D: q.Diameter, depth: Depth, length: Run) -> Factor:
    """Shape factor of a long pipe under an isothermal surface, 2πL/arccosh(2·depth/D).

    Thirty metres of a 10 cm line, half a metre down:
    >>> shape_buried_pipe(0.1, 0.5, 30)
    62.97411
    """
    _note_ends(length, depth)
    return 2 * np.pi * length / _buried(D, depth)


@topic.function
def shape_buried_sphere(D: q.Diameter, depth: Depth) -> Factor:
    """Shape factor of a sphere under an isothermal surface.

    The exact series 2πD sinh a Σ 1/sinh na, where cosh a = 2·depth/D.

    A 2 m tank, 10 m down:
    >>> shape_buried_sphere(2, 10)
    13.2278
    """
    a = step("a", _buried(D, depth))
    shallow = np.sinh(a) * ((np.euler_gamma + np.log(2 / a)) / a + a * np.polyval(_NEAR_SURFACE, a * a))
    deep = sum(np.exp((1 - n) * a) * np.expm1(-2 * a) / np.expm1(-2 * n * a) for n in range(75, 0, -1))
    return in_textbook_form(
        2 * np.pi * D * np.where(a < 0.5, shallow, deep),
        lambda: 2 * np.pi * D * np.sinh(a) * sum(1 / np.sinh(n * a) for n in range(1, int(min(11 / a[0], 40)) + 2)),
    )


def _buried(D: Floats, depth: Floats) -> Floats:
    require(
        2 * depth > D,
        "depth is {depth}, but it is to the centre, and must be above D/2, {radius}.",
        depth=depth,
        radius=D / 2,
    )
    return arccosh1p((2 * depth - D) / D)


def _note_ends(length: Floats, across: Floats) -> None:
    caution(length < 5 * across, "The pipe is so short that its ends matter, and they are left out.")


@topic.function
def shape_two_pipes(
    D1: q.Diameter, D2: q.Diameter, spacing: Annotated[q.Length, "Distance between the centres"], length: Run
) -> Factor:
    """Shape factor between two long parallel pipes in a large medium.

    Hot and cold lines of 5 cm, 30 cm apart:
    >>> shape_two_pipes(0.05, 0.05, 0.3, 5)
    6.3393
    """
    gap = 2 * spacing - np.maximum(D1, D2) - np.minimum(D1, D2)
    require(gap > 0, "spacing is {spacing}, but the pipes touch at {least}.", spacing=spacing, least=(D1 + D2) / 2)
    _note_ends(length, spacing)
    return 2 * np.pi * length / arccosh1p(gap / D1 * (2 * spacing + D1 + D2) / (2 * D2))


@topic.function
def shape_eccentric(
    D_in: Annotated[q.Diameter, "Inner diameter"],
    D_out: Annotated[q.Diameter, "Outer diameter"],
    offset: Annotated[q.Distance, "Distance between the centres"],
    length: Run,
) -> Factor:
    """Shape factor between a pipe and an off-centre cylinder around it.

    A metre of lagging that has sagged by 2 cm:
    >>> shape_eccentric(0.03, 0.12, 0.02, 1)
    4.990959
    """
    require(D_out > D_in, "D_out is {D_out}, but it must be above D_in, {D_in}.", D_out=D_out, D_in=D_in)
    gap = D_out - np.maximum(D_in, 2 * offset) - np.minimum(D_in, 2 * offset)
    require(gap > 0, "offset is {offset}, but the walls touch at {most}.", offset=offset, most=(D_out - D_in) / 2)
    return 2 * np.pi * length / arccosh1p(gap / D_in * (D_out - D_in + 2 * offset) / (2 * D_out))


@topic.correlation("Langmuir, Adams and Meikle (1913)", also="each inside size above thickness/5")
def shape_box(
    a: Inside, b: Inside, c: Inside, thickness: q.Thickness, extrapolate: q.Extrapolate = default(False)
) -> Factor:
    """Shape factor of a box with thick walls, such as a furnace.

    Area/thickness for the walls, 0.54 of its length for each edge, and 0.15·thickness for each corner.

    A small kiln:
    >>> shape_box(0.5, 0.5, 0.5, 0.1)
    18.36000
    """
    for name, size in (("a", a), ("b", b), ("c", c)):
        require_range(extrapolate, name, size, thickness / 5, inf, derived=True)
    walls = step(N_("Walls"), 2 * (a * b + b * c + c * a) / thickness, "m")
    return walls + step(N_("Edges"), 4 * 0.54 * (a + b + c), "m") + step(N_("Corners"), 8 * 0.15 * thickness, "m")
