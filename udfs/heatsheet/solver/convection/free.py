"""Free convection."""

from math import inf
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, any_nonzero, unrepeated
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.solver.convection.common import Slenderness

topic = Topic("Free convection")

FURTHEST_RA, FURTHEST_CYLINDER_RA, FURTHEST_STABLE_RA = 1e16, 1e13, 1e13
"""A turbulent h no longer depends on the size, so the formulas serve for tanks, with a caution."""
TURBULENT_PLUME = 1e7

HOT_UP, COLD_DOWN, HOT_DOWN, COLD_UP = range(4)
Face = Annotated[
    Ints,
    Choice(
        "The face that exchanges heat",
        {
            "hot_up": ("quente_cima", "quente para cima"),
            "cold_down": ("fria_baixo", "frio_baixo", "fria para baixo"),
            "hot_down": ("quente_baixo", "quente para baixo"),
            "cold_up": ("fria_cima", "frio_cima", "fria para cima"),
        },
    ),
]
Tilt = Annotated[Floats, Quantity("Angle from the vertical", "°", low=0, high=90)]


@topic.correlation("Churchill and Chu (1975)", {"Ra": (0, 1e13, 0, FURTHEST_RA), "angle": (0, 60)})
def nu_free_vertical(Ra: q.Rayleigh, Pr: q.Prandtl, angle: Tilt = default(0)) -> q.Nusselt:
    """Mean Nusselt number of a vertical or tilted plate, on its height.

    Nu = {0.825 + 0.387 (Ra cos angle)^⅙/[1 + (0.492/Pr)^(9/16)]^(8/27)}². A tilted plate must have its
    hot face down or its cold face up.

    A wall in air at Ra = 1e9:
    >>> nu_free_vertical(1e9, 0.7)
    122.6
    """
    return churchill_chu(Ra * np.cos(np.radians(angle)) if angle.max() else Ra, Pr, 0.825, 0.492)


@topic.correlation(
    "Churchill and Chu (1975); the limit is that of Sparrow and Gregg (1956)",
    {"Ra": (0, 1e13, 0, FURTHEST_RA)},
    "D/L 35/Gr^¼ or more",
)
def nu_free_vertical_cylinder(
    Ra: q.Rayleigh, Pr: q.Prandtl, D_over_L: Slenderness, extrapolate: q.Extrapolate = default(False)
) -> q.Nusselt:
    """Mean Nusselt number of a vertical cylinder thick enough to count as a plate, on its height.

    A tank half as wide as it is tall, in air:
    >>> nu_free_vertical_cylinder(1e9, 0.7, 0.5)
    122.6
    """
    require_range(extrapolate, "D_over_L", D_over_L, 35 / (Ra / Pr) ** 0.25, inf, derived=True)
    return churchill_chu(Ra, Pr, 0.825, 0.492)


@topic.correlation(
    "McAdams (1954), with the length of Lloyd and Moran (1974)",
    also="Ra from 1e4 to 1e11 (hot_up, cold_down), or 1e5 to 1e10",
)
def nu_free_horizontal(Ra: q.Rayleigh, face: Face, extrapolate: q.Extrapolate = default(False)) -> q.Nusselt:
    """Mean Nusselt number of a horizontal plate, on L = area/perimeter.

    hot_up and cold_down: 0.54 Ra^¼, and 0.15 Ra^⅓ from 1e7. hot_down and cold_up: 0.27 Ra^¼, for which
    newer textbook editions have 0.52 Ra^⅕.

    The top of a hot plate:
    >>> nu_free_horizontal(1e8, "hot_up")
    69.6238325
    """
    rising = unrepeated(face) <= COLD_DOWN
    low = np.where(rising, 1e4, 1e5)
    high = np.where(rising, 1e11, 1e10)
    if any_nonzero((Ra < low) | (Ra > high)):
        low, high = np.broadcast_to(low, Ra.size), np.broadcast_to(high, Ra.size)
        furthest = np.where(rising, FURTHEST_RA, FURTHEST_STABLE_RA)
        require_range(extrapolate, "Ra", Ra, low, high, tolerated=(low / 2, furthest))
    laminar, turbulent, stable = mcadams(Ra)
    return np.where(rising, np.where(Ra >= TURBULENT_PLUME, turbulent, laminar), stable)


@topic.correlation("Churchill and Chu (1975)", {"Ra": (0, 1e12, 0, FURTHEST_CYLINDER_RA)})
def nu_free_cylinder(Ra: q.Rayleigh, Pr: q.Prandtl) -> q.Nusselt:
    """Mean Nusselt number of a long horizontal cylinder, on its diameter.

    Nu = {0.60 + 0.387 Ra^⅙/[1 + (0.559/Pr)^(9/16)]^(8/27)}².

    A steam pipe in a room:
    >>> nu_free_cylinder(5073000, 0.697)
    23.0910514
    """
    return churchill_chu(Ra, Pr, 0.60, 0.559)


@topic.correlation("Churchill (1983)", {"Ra": (0, 1e11, 0, 1e12), "Pr": (0.6, inf)})
def nu_free_sphere(Ra: q.Rayleigh, Pr: q.Prandtl) -> q.Nusselt:
    """Mean Nusselt number of a sphere, on its diameter.

    Nu = 2 + 0.589 Ra^¼/[1 + (0.469/Pr)^(9/16)]^(4/9).

    A lamp in air:
    >>> nu_free_sphere(1e6, 0.7)
    16.35
    """
    return churchill_sphere(Ra, Pr)


@topic.correlation(
    "Hollands, Unny, Raithby and Konicek (1976)", {"tilt": (0, 75)}, "Ra at most 1e5, or 1e8 when horizontal"
)
def nu_gap(
    Ra: Annotated[q.Rayleigh, "Rayleigh number on the gap"],
    tilt: Annotated[Floats, Quantity("Angle from the horizontal", "°", low=0, high=89)] = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Nusselt number across a wide layer of air that is heated from below, on the gap.

    It is 1, which is pure conduction, up to Ra·cos(tilt) = 1708.

    The gap of a solar collector:
    >>> nu_gap(50000, 45)
    3.1291253
    """
    require_range(
        extrapolate, "Ra", Ra, 0, np.where(tilt == 0, 1e8, 1e5), tolerated=(0, np.where(tilt <= 15, 1.1e8, 1e6))
    )
    upright = np.maximum(Ra * np.cos(np.radians(tilt)), 1708)
    cells = (1 - 1708 / upright) * (1 - 1708 * np.sin(np.radians(1.8 * tilt)) ** 1.6 / upright)
    return 1 + 1.44 * cells + np.maximum(np.cbrt(upright / 5830) - 1, 0)


def churchill_chu(Ra: Any, Pr: Any, floor: float, Pr_scale: float) -> Any:
    return (floor + 0.387 * Ra ** (1 / 6) / (1 + (Pr_scale / Pr) ** (9 / 16)) ** (8 / 27)) ** 2


def churchill_sphere(Ra: Any, Pr: Any) -> Any:
    return 2 + 0.589 * Ra**0.25 / (1 + (0.469 / Pr) ** (9 / 16)) ** (4 / 9)


def mcadams(Ra: Any) -> tuple[Any, Any, Any]:
    """Nu of a horizontal plate under a laminar plume, under a turbulent one, and with a stable layer."""
    root = Ra**0.25
    return 0.54 * root, 0.15 * Ra ** (1 / 3), 0.27 * root
