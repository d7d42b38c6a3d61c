"""Planck's law."""

import math
from typing import Annotated, Any

import numpy as np
from scipy.special import bernoulli

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.kinds import Plausible, Quantity
from heatsheet.catalog.language import N_
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.constants import ABSOLUTE_ZERO, FIRST_RADIATION, SECOND_RADIATION

topic = Topic("Radiation", "Incropera et al. (2007), chapters 12 and 13")

Wavelength = Annotated[
    Floats,
    Quantity(
        "Wavelength",
        "m",
        low=0,
        usual=(1e-7, 1e-4),
        plausible=Plausible(N_("{name} is {value} m, which is so large that it looks typed in µm."), high=0.01),
    ),
]
Radiating = Annotated[q.Temperature, "Temperature of the surface, never in kelvin"]
Share = Annotated[Floats, Quantity("Share of the emission", low=0, high=1)]

_LONG_WAVES = [each / ((n + 3) * math.factorial(n)) for n, each in enumerate(bernoulli(24))][::-1]


@topic.function
def blackbody_spectral(
    wavelength: Wavelength, T: Radiating
) -> Annotated[Floats, q.non_negative("Spectral emissive power", "W/m³")]:
    """Planck's emissive power of a black body, for each metre of wavelength. T is in °C.

    Divide by 1e6 for W/(m²·µm).

    The peak at 1000 K:
    >>> blackbody_spectral(2.898e-6, 726.85)
    1.2867e10
    """
    x = _reduced(wavelength, T)
    power = np.where(x < np.inf, FIRST_RADIATION * (np.exp(-x / 5) / wavelength) ** 5 / -np.expm1(-x), 0.0)
    return in_textbook_form(power, lambda: FIRST_RADIATION / (wavelength**5 * np.expm1(x)))


@topic.function
def blackbody_fraction(wavelength: Wavelength, T: Radiating) -> Share:
    """Share of a black body's emission that lies below a wavelength. T is in °C.

    A quarter lies below the peak:
    >>> blackbody_fraction(2.898e-6, 726.85)
    0.2501063
    """
    x = np.minimum(_reduced(wavelength, T), 1e4)

    def short_waves(count: int) -> Any:
        return (
            15
            / np.pi**4
            * sum(np.exp(-n * x) * (((n * x + 3) * n * x + 6) * n * x + 6) / n**4 for n in range(count, 0, -1))
        )

    share = np.where(x < 1, 1 - 15 / np.pi**4 * x**3 * np.polyval(_LONG_WAVES, x), short_waves(32))
    return in_textbook_form(
        share,
        lambda: (
            short_waves(int(9 / x[0]) + 1)
            if x[0] >= 1
            else 1 - 15 / np.pi**4 * x**3 * (1 / 3 - x / 8 + x**2 / 60 - x**4 / 5040)
        ),
    )


def _reduced(wavelength: Floats, T: Floats) -> Floats:
    return step("ζ", SECOND_RADIATION / step("λT", wavelength * (T - ABSOLUTE_ZERO), "m·K"))
