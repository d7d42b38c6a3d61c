"""What the correlations share."""

from typing import Annotated, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.kinds import Choice

WallPrandtl = Annotated[q.Prandtl, "Prandtl number at the wall; leave out for no correction"]
ViscosityRatio = Annotated[Floats, q.positive("Viscosity of the bulk over that at the wall")]
Slenderness = Annotated[Floats, q.positive("Diameter over length")]

TEMPERATURE, FLUX = range(2)
Wall = Annotated[
    Ints,
    Choice(
        "What is uniform along the wall",
        {
            "temperature": ("isothermal", "temperatura", "isotérmica", "isotérmico"),
            "flux": ("heat flux", "fluxo"),
        },
    ),
]


class Bands(NamedTuple):
    """Nu = C·Reᵐ by band of Re. An edge belongs to the band above it, and the end bands extend."""

    edges: tuple[float, ...]
    C: tuple[float, ...]
    m: tuple[float, ...]

    def power_law(self, Re: Floats) -> Floats:
        band = np.searchsorted(self.edges[1:-1], Re, side="right")
        return np.take(self.C, band) * Re ** np.take(self.m, band)


def corrected(Nu: Floats, Pr: Floats, Pr_wall: Floats, exponent: float) -> Floats:
    """Nu·(Pr/Pr_wall)^exponent, on the rows that have a Pr_wall."""
    if not Pr_wall.strides[0] and np.isnan(Pr_wall[0]):
        return Nu
    return np.where(np.isnan(Pr_wall), Nu, Nu * (Pr / Pr_wall) ** exponent)
