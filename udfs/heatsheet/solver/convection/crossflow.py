"""Flow across a cylinder, another section, or a bank of tubes."""

from math import inf
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.catalog.declaration import Topic, default, require_range
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import step
from heatsheet.solver.blending import interpolated
from heatsheet.solver.convection.common import Bands, ViscosityRatio, WallPrandtl, corrected
from heatsheet.solver.shapes import by_shape

topic = Topic("Convection in cross flow", "Incropera et al. (2007), chapter 7; Zukauskas (1972)")

_SECTIONS = {
    "circle": Bands(
        (0.4, 4, 40, 4e3, 4e4, 4e5), (0.989, 0.911, 0.683, 0.193, 0.027), (0.330, 0.385, 0.466, 0.618, 0.805)
    ),
    "square": Bands((5e3, 1e5), (0.102,), (0.675,)),
    "diamond": Bands((5e3, 1e5), (0.246,), (0.588,)),
    "hexagon_corner": Bands((5e3, 1e5), (0.153,), (0.638,)),
    "hexagon_face": Bands((5e3, 1.95e4, 1e5), (0.160, 0.0385), (0.638, 0.782)),
    "plate": Bands((4e3, 1.5e4), (0.228,), (0.731,)),
}
_SECTION_ALIASES = (
    ("circular", "cylinder", "círculo", "cilindro"),
    ("quadrado", "quadrada"),
    ("losango",),
    ("hexágono_vértice", "hexágono_canto"),
    ("hexágono_face",),
    ("placa",),
)
Section = Annotated[Ints, Choice("Cross-section", dict(zip(_SECTIONS, _SECTION_ALIASES, strict=True)))]

_CYLINDER = Bands((1, 40, 1e3, 2e5, 1e6), (0.75, 0.51, 0.26, 0.076), (0.4, 0.5, 0.6, 0.7))
_BANK_EDGES = (10, 100, 1e3, 2e5, 2e6)
_ALIGNED_BANK = Bands(_BANK_EDGES, (0.80, 0.51, 0.27, 0.021), (0.40, 0.5, 0.63, 0.84))
_STAGGERED_BANK = Bands(_BANK_EDGES, (0.90, 0.51, 0.40, 0.022), (0.40, 0.5, 0.60, 0.84))
_ROWS = (1, 2, 3, 4, 5, 7, 10, 13, 16, 20)
_ALIGNED_ROWS = (0.70, 0.80, 0.86, 0.90, 0.92, 0.95, 0.97, 0.98, 0.99, 1)
_STAGGERED_ROWS = (0.64, 0.76, 0.84, 0.89, 0.92, 0.95, 0.97, 0.98, 0.99, 1)

ALIGNED, STAGGERED = range(2)
Layout = Annotated[
    Ints,
    Choice(
        "Arrangement of the tubes",
        {
            "aligned": ("inline", "in line", "alinhada", "alinhado", "em linha"),
            "staggered": (
                "quincôncio",
                "em quincôncio",
                "alternada",
                "alternado",
                "desalinhada",
                "desalinhado",
            ),
        },
    ),
]
Across = Annotated[q.Length, "Pitch across the flow"]
Along = Annotated[q.Length, "Pitch along the flow"]
RowCount = Annotated[Floats, Quantity("Number of rows along the flow", low=1, whole=True)]


@topic.correlation(
    "Hilpert (1933) for the circle; Jakob (1949), in gases, for the others",
    {"Pr": (0.6, inf)},
    "Re from 0.4 to 4e5 (circle), 4e3 to 1.5e4 (plate), or 5e3 to 1e5",
)
def nu_hilpert(
    Re: q.Reynolds,
    Pr: q.Prandtl,
    section: Section = default("circle"),
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Mean Nusselt number C·Reᵐ·Pr^⅓ of a long bar across a flow, on its width facing the flow.

    Newer textbook editions replace Jakob's constants with those of Sparrow et al. (2004).

    Air across a round rod:
    >>> nu_hilpert(6071, 0.7)
    37.32313763
    """
    low, high = np.array([(bands.edges[0], bands.edges[-1]) for bands in _SECTIONS.values()])[section].T
    require_range(extrapolate, "Re", Re, low, high)
    return by_shape(lambda code, Re: list(_SECTIONS.values())[code].power_law(Re), section, Re) * np.cbrt(Pr)


@topic.correlation("Zukauskas (1972)", {"Re": (1, 1e6), "Pr": (0.6, 500)})
def nu_zukauskas(Re: q.Reynolds, Pr: q.Prandtl, Pr_wall: WallPrandtl = default()) -> q.Nusselt:
    """Mean Nusselt number of a cylinder in cross flow, with properties at the free-stream temperature.

    Nu = C Reᵐ Prⁿ (Pr/Pr_wall)^¼, with n = 0.37 up to Pr = 10, then 0.36.

    Air across a heated rod:
    >>> nu_zukauskas(7992, 0.707, 0.69)
    50.52361266
    """
    return corrected(_CYLINDER.power_law(Re) * Pr ** np.where(Pr <= 10, 0.37, 0.36), Pr, Pr_wall, 0.25)


@topic.correlation("Churchill and Bernstein (1977)", also="Re·Pr 0.2 or more")
def nu_churchill_bernstein(Re: q.Reynolds, Pr: q.Prandtl, extrapolate: q.Extrapolate = default(False)) -> q.Nusselt:
    """Mean Nusselt number of a cylinder in cross flow, with properties at the film temperature.

    Nu = 0.3 + 0.62 Re^½ Pr^⅓ [1 + (0.4/Pr)^⅔]^−¼ [1 + (Re/282000)^⅝]^⅘.

    Air across a rod:
    >>> nu_churchill_bernstein(6071, 0.7)
    40.63708594
    """
    require_range(extrapolate, "Re·Pr", Re * Pr, 0.2, inf, derived=True)
    return churchill_bernstein(Re, Pr)


def churchill_bernstein(Re: Any, Pr: Any) -> Any:
    laminar = 0.62 * Re**0.5 * Pr ** (1 / 3) / (1 + (0.4 / Pr) ** (2 / 3)) ** 0.25
    return 0.3 + laminar * (1 + (Re / 282000) ** 0.625) ** 0.8


@topic.correlation(
    "Whitaker (1972)", {"Re": (3.5, 7.6e4, 3, 2e5), "Pr": (0.7, 380), "viscosity_ratio": (1, 3.2, 0.3, 3.6)}
)
def nu_sphere(Re: q.Reynolds, Pr: q.Prandtl, viscosity_ratio: ViscosityRatio = default(1)) -> q.Nusselt:
    """Mean Nusselt number of a sphere in a stream, with properties at the free-stream temperature.

    Nu = 2 + (0.4 Re^½ + 0.06 Re^⅔) Pr^0.4 (μ/μ_wall)^¼.

    Air past a ball:
    >>> nu_sphere(1000, 1)
    20.6491106
    """
    return whitaker(Re, Pr, viscosity_ratio)


def whitaker(Re: Any, Pr: Any, viscosity_ratio: Any) -> Any:
    return 2 + (0.4 * Re**0.5 + 0.06 * Re ** (2 / 3)) * Pr**0.4 * viscosity_ratio**0.25


@topic.correlation(
    "Zukauskas (1972)",
    {"Re_max": (10, 2e6), "Pr": (0.6, 500)},
    "S_T/S_L 0.7 or more when aligned, from Re 1e3",
)
def nu_tube_bank(
    Re_max: Annotated[q.Reynolds, "Reynolds number on the diameter and BANK_V_MAX"],
    Pr: q.Prandtl,
    layout: Layout,
    S_T: Across,
    S_L: Along,
    rows: RowCount = default(20),
    Pr_wall: WallPrandtl = default(),
    extrapolate: q.Extrapolate = default(False),
) -> q.Nusselt:
    """Mean Nusselt number of a bank of tubes in cross flow.

    Nu = C Reᵐ Pr^0.36 (Pr/Pr_wall)^¼, times BANK_ROW_FACTOR from Re = 1000. From Re = 100 to 1000 the
    tubes count as single cylinders (NU_ZUKAUSKAS).

    Air across seven staggered rows:
    >>> nu_tube_bank(13943, 0.71, "staggered", 0.0313, 0.0343, 7, 0.701)
    88.77557988
    """
    staggered, fast, ratio = layout == STAGGERED, Re_max >= 1e3, S_T / S_L
    require_range(extrapolate, "S_T/S_L", ratio, 0.7, inf, derived=True, among=fast & ~staggered)
    Nu = np.where(staggered, _STAGGERED_BANK.power_law(Re_max), _ALIGNED_BANK.power_law(Re_max))
    Nu = Nu * np.where(staggered & fast & (Re_max < 2e5) & (ratio < 2), 0.35 * ratio**0.2 / 0.40, 1.0)
    Nu = Nu * Pr ** np.where((Re_max >= 100) & ~fast & (Pr <= 10), 0.37, 0.36)
    return corrected(
        Nu * np.where(fast, step("F", bank_row_factor(rows, layout), if_used=True), 1.0), Pr, Pr_wall, 0.25
    )


@topic.function
def bank_v_max(
    velocity: Annotated[q.Velocity, "Speed of the approaching flow"],
    D: q.Diameter,
    layout: Layout,
    S_T: Across,
    S_L: Along,
) -> Annotated[q.Velocity, "Speed in the narrowest gap"]:
    """Speed in the narrowest gap of a tube bank: across the flow, or on the diagonal when staggered.

    Air at 6 m/s meets a staggered bank:
    >>> bank_v_max(6, 0.0164, "staggered", 0.0313, 0.0343)
    12.60402685
    """
    staggered, diagonal = layout == STAGGERED, np.hypot(S_L, S_T / 2)
    nearest = np.minimum(S_T, np.where(staggered, np.minimum(diagonal, 2 * S_L), S_L))
    require(
        nearest > D,
        "D is {D}, but with these S_T and S_L the tubes touch: the nearest centres are {nearest} apart.",
        D=D,
        nearest=nearest,
    )
    return velocity * S_T / np.where(staggered, np.minimum(S_T - D, 2 * (diagonal - D)), S_T - D)


@topic.function
def bank_row_factor(rows: RowCount, layout: Layout) -> Annotated[q.Number, "Factor on Nu"]:
    """Zukauskas's factor on the Nusselt number of a bank of fewer than 20 rows, from Re = 1000.

    Six aligned rows, between the entries for five and seven:
    >>> bank_row_factor(6, "aligned")
    0.935000
    """
    return np.where(
        layout == STAGGERED, interpolated(rows, _ROWS, _STAGGERED_ROWS), interpolated(rows, _ROWS, _ALIGNED_ROWS)
    )
