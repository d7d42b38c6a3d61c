"""The passages of compact equipment: coils, chevron plates, finned banks and packed beds."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.working import step

topic = Topic("Convection in equipment")


@topic.correlation("Schmidt (1967)", {"D_over_coil": (0, 0.21)}, "Re from 2300 [1 + 8.6 (D/D_coil)^0.45] to 1.5e5")
def nu_coil(
    Re: q.Reynolds,
    Pr: q.Prandtl,
    D_over_coil: Annotated[
        Floats, Quantity("Diameter of the tube over that of the coil", low=0, high=1, above_low=True)
    ],
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Nusselt number of turbulent flow inside a helical coil, on the tube's diameter.

    Schmidt's two forms, which part at Re = 22,000.

    Water in a coil twenty times as wide as its tube:
    >>> nu_coil(50000, 4, 0.05)
    275.0
    """
    r = D_over_coil
    require_range(extrapolate, "Re", Re, step("Re_crit", 2300 * (1 + 8.6 * r**0.45)), 1.5e5, derived=True)
    slow = (1 + 14.8 * (1 + r) * np.cbrt(r)) * Re ** (0.8 - 0.22 * r**0.1)
    return 0.023 * np.cbrt(Pr) * np.where(Re <= 2.2e4, slow, (1 + 3.6 * (1 - r) * r**0.8) * Re**0.8)


@topic.correlation("Martin (1999)", {"Re": (200, 1e4), "angle": (10, 80)})
def nu_plate_exchanger(
    Re: Annotated[Floats, q.positive("Reynolds number on the hydraulic diameter", usual=q.USUAL_REYNOLDS)],
    Pr: q.Prandtl,
    angle: Annotated[
        Floats, Quantity("Angle of the chevrons from the direction of flow", "°", low=0, high=89, above_low=True)
    ],
) -> q.Nusselt:
    """Nusselt number between the chevron plates of a plate exchanger, on the hydraulic diameter.

    Nu = 0.122 Pr^⅓ (f Re² sin 2φ)^0.374, with Martin's friction factor f.

    Water between plates at 45°:
    >>> nu_plate_exchanger(2500, 4, 45)
    63.937071
    """
    turn = np.radians(angle)
    along = np.where(Re < 2000, 16 / Re, (1.56 * np.log(Re) - 3) ** -2.0)
    across = np.where(Re < 2000, 149 / Re + 0.9625, 9.75 * Re**-0.289)
    furrows = np.cos(turn) / np.sqrt(0.045 * np.tan(turn) + 0.09 * np.sin(turn) + along / np.cos(turn))
    friction = step("f", 4 / (furrows + (1 - np.cos(turn)) / np.sqrt(3.8 * across)) ** 2)
    return 0.122 * np.cbrt(Pr) * (friction * Re * Re * np.sin(2 * turn)) ** 0.374


@topic.correlation(
    "Briggs and Young (1963)",
    {"Re_max": (1000, 18000)},
    "gap/fin_height from 0.13 to 0.66; gap/fin_thickness from 1 to 6.7",
)
def nu_finned_bank(
    Re_max: Annotated[q.Reynolds, "Reynolds number on the bare diameter and the speed in the narrowest gap"],
    Pr: q.Prandtl,
    gap: Annotated[Floats, q.size("Clear space between two fins", 0.1)],
    fin_height: Annotated[Floats, q.size("Height of a fin above the tube", 0.5)],
    fin_thickness: Annotated[Floats, q.size("Thickness of a fin", 0.05)],
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Mean Nusselt number of a staggered bank of tubes with annular fins, on the bare diameter.

    Nu = 0.134 Re^0.681 Pr^⅓ (gap/height)^0.2 (gap/thickness)^0.1134. Apply the fins' efficiency to its h.

    An air cooler:
    >>> nu_finned_bank(5000, 0.71, 0.002, 0.0127, 0.0004)
    32.751506
    """
    require_range(extrapolate, "gap/fin_height", gap / fin_height, 0.13, 0.66, derived=True, tolerated=(0.09, 0.75))
    require_range(extrapolate, "gap/fin_thickness", gap / fin_thickness, 1, 6.7, derived=True, tolerated=(0.9, 12))
    return 0.134 * Re_max**0.681 * np.cbrt(Pr) * (gap / fin_height) ** 0.2 * (gap / fin_thickness) ** 0.1134


@topic.correlation("Wakao and Kaguei (1982)", {"Re": (3, 8500)})
def nu_packed_bed(
    Re: Annotated[q.Reynolds, "Reynolds number on the particle and the superficial speed"], Pr: q.Prandtl
) -> q.Nusselt:
    """Nusselt number between a fluid and the particles of a packed bed, 2 + 1.1 Re^0.6 Pr^⅓.

    A gas through a bed of pebbles:
    >>> nu_packed_bed(1000, 1)
    71.40531
    """
    return 2 + 1.1 * Re**0.6 * np.cbrt(Pr)
