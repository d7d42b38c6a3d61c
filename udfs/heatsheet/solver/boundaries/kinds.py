"""A class for each kind of boundary. Their texts are stored in workbooks: see docs/formats.md."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Numbers
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.refusals import Concern, num_error, value_error
from heatsheet.catalog.text import WRITTEN_NUMBER
from heatsheet.catalog.working import step
from heatsheet.solver.boundaries import air
from heatsheet.solver.boundaries.laws import Law, Term
from heatsheet.solver.constants import ABSOLUTE_ZERO
from heatsheet.solver.convection.surfaces import SURFACE
from heatsheet.solver.properties import moisture
from heatsheet.solver.properties.air_table import HOTTEST
from heatsheet.solver.properties.curves import Curve, parse_curve
from heatsheet.solver.properties.humid_air import AIR, HUMIDITY
from heatsheet.solver.properties.limits import limits, passed

FILM = q.non_negative(q.FILM.help, q.FILM.unit)
AIR_TEMPERATURE = Quantity("Temperature of the air and surroundings, never in kelvin", "°C", -100, 1400)
INSULATED = "insulated()"
BOILING = Concern("The wet surface has come to the boil.")
OVERHEATED = Concern(
    "The wet surface would be hotter than water boils, which BC_EVAPORATION does not cover.", refuses=True
)

Celsius = Annotated[float, q.TEMPERATURE]
_STEP_WIDTH = 0.01
"""A step in h is spread over this many kelvin, so that a surface can rest on it."""
_HOTTEST_WET = 2 * HOTTEST
"""Past this, the film over a wet surface is beyond the table of air."""


@dataclass(frozen=True)
class Temperature(Term):
    """A surface that is held at T."""

    kind = "temperature"
    is_linear = True
    T: Celsius

    def added_to(self, law: Law) -> Law:
        return Law(fixed=True, T=self.T)

    @property
    def temperature(self) -> float:
        return self.T


@dataclass(frozen=True)
class Flux(Term):
    """A given flux. An insulated surface is one of 0, so that a schedule can ramp from it."""

    kind = "flux"
    is_linear = True
    flux: Annotated[float, q.FLUX]

    @classmethod
    def read(cls, name: str, text: str) -> Term | None:
        return cls(0.0) if text == INSULATED else super().read(name, text)

    def added_to(self, law: Law) -> Law:
        return law._replace(flux=law.flux + self.flux)

    @property
    def temperature(self) -> None:
        return None

    @property
    def given_flux(self) -> float:
        return self.flux


@dataclass(frozen=True)
class Convection(Term):
    """h·(T_inf − T)."""

    kind = "convection"
    is_linear = True
    h: Annotated[float, FILM]
    T_inf: Celsius

    def added_to(self, law: Law) -> Law:
        if not self.h:
            return law
        h = law.h + self.h
        return law._replace(h=h, T_inf=law.T_inf + self.h / h * (self.T_inf - law.T_inf))

    @property
    def temperature(self) -> float | None:
        return self.T_inf if self.h else None


@dataclass(frozen=True)
class Radiation(Term):
    """εσ·(T_surr⁴ − T⁴), to large surroundings."""

    kind = "radiation"
    emissivity: Annotated[float, q.EMISSIVITY]
    T_surr: Celsius

    def added_to(self, law: Law) -> Law:
        if not self.emissivity:
            return law
        if not law.emissivity:
            return law._replace(emissivity=self.emissivity, T_surr=self.T_surr)
        # Two surroundings act as one, at the mean of their fourth powers. Those are scaled so as not to overflow.
        emissivity = law.emissivity + self.emissivity
        first = law.T_surr - ABSOLUTE_ZERO
        second = self.T_surr - ABSOLUTE_ZERO
        scale = max(first, second, 1.0)
        mean = (law.emissivity * (first / scale) ** 4 + self.emissivity * (second / scale) ** 4) / emissivity
        return law._replace(emissivity=emissivity, T_surr=float(scale * mean**0.25 + ABSOLUTE_ZERO))

    @property
    def temperature(self) -> float | None:
        return self.T_surr if self.emissivity else None


@dataclass(frozen=True)
class FilmCurve(Term):
    """Convection whose h is a curve of the surface's temperature, as in a quench."""

    kind = "curve"
    T_inf: Celsius
    h: Curve

    @classmethod
    def read(cls, name: str, text: str) -> Term | None:
        match = re.fullmatch(rf"convection\(h=(curve\(.*\)); T_inf=({WRITTEN_NUMBER})\)", text)
        if not match:
            return None
        T_inf = q.TEMPERATURE.read(f"T_inf ({name})", float(match[2]))
        return cls(T_inf, parse_curve(f"h ({name})", match[1], FILM))

    def flux_at(self, T: Numbers) -> Numbers:
        return step("h", self._h_at(T), "W/(m²·K)") * (self.T_inf - T)

    def _h_at(self, T: Numbers) -> Numbers:
        knots, h = self._knots, self.h.values
        if isinstance(T, np.ndarray):
            return np.interp(T, knots, h)
        after = bisect_right(knots, T)
        if after in (0, len(knots)):
            return h[max(after - 1, 0)]
        before = after - 1
        return h[before] + (h[after] - h[before]) * (T - knots[before]) / (knots[after] - knots[before])

    @cached_property
    def _knots(self) -> list[float]:
        knots = list(self.h.T)
        for n in range(1, len(knots)):
            knots[n] = max(knots[n], knots[n - 1] + _STEP_WIDTH)
        return knots

    @property
    def temperature(self) -> float:
        return self.T_inf

    @property
    def bends(self) -> tuple[float, ...]:
        return *self.h.T, self.T_inf

    def concerns(self, T: float) -> list[Concern]:
        return passed(limits("h", self.h), T, T)


@dataclass(frozen=True)
class OpenAir(Term):
    """Free convection, wind and radiation, on one of the `SURFACE`s of size L."""

    kind = "air"
    T_air: Annotated[float, AIR_TEMPERATURE]
    emissivity: Annotated[float, q.EMISSIVITY]
    L: Annotated[float, q.positive("", "m")]
    wind: Annotated[float, q.non_negative("", "m/s")]
    surface: int
    extrapolate: bool

    @classmethod
    def read(cls, name: str, text: str) -> Term | None:
        match = re.fullmatch(rf"(air\(.*); ({'|'.join(SURFACE.options)})(; extrapolate)?\)", text)
        numbers = match and cls.read_numbers(name, match[1] + ")")
        if not (match and numbers):
            return None
        return cls(**numbers, surface=SURFACE.spellings[match[2]], extrapolate=bool(match[3]))

    def added_to(self, law: Law) -> Law:
        return Radiation(self.emissivity, self.T_air).added_to(super().added_to(law))

    def flux_at(self, T: Numbers) -> Numbers:
        """By convection alone."""
        try:
            h = air.convection(self.surface, T, self.T_air, self.L, self.wind)
        except OverflowError:
            # The power of a plain float raises where that of an array is infinite. The solvers expect the latter.
            h = T * 0 + math.inf
        return step("h", h, "W/(m²·K)") * (self.T_air - T)

    @property
    def temperature(self) -> float:
        return self.T_air

    def concerns(self, T: float) -> list[Concern]:
        return air.concerns(self.surface, T, self.T_air, self.L, self.wind, self.extrapolate)


@dataclass(frozen=True)
class Evaporation(Term):
    """The latent heat that a wet surface loses, where h is its coefficient of convection."""

    kind = "evaporation"
    h: Annotated[float, FILM]
    T_air: Annotated[float, AIR]
    humidity: Annotated[float, HUMIDITY]
    pressure: Annotated[float, q.positive("", "Pa")]

    @classmethod
    def read_numbers(cls, name: str, text: str) -> dict[str, float] | None:
        given = super().read_numbers(name, text)
        if given and given["humidity"] * moisture.saturation_pressure(given["T_air"]) >= given["pressure"]:
            raise num_error("The air of {name} would hold more steam than its pressure allows.", name=name)
        return given

    def added_to(self, law: Law) -> Law:
        return super().added_to(law) if self.h else law

    def flux_at(self, T: Numbers) -> Numbers:
        # At temperatures that no surface has, the diffusivity of vapour is complex, or overflows.
        if not isinstance(T, np.ndarray):
            T = min(max(T, ABSOLUTE_ZERO), _HOTTEST_WET)
        elif not ((T >= ABSOLUTE_ZERO) & (T <= _HOTTEST_WET)).all():
            T = np.clip(T, ABSOLUTE_ZERO, _HOTTEST_WET)
        rate = step("ṁ", moisture.evaporation_rate(self.h, T, self.T_air, self.humidity, self.pressure), "kg/(m²·s)")
        return -rate * step("h_fg", moisture.latent_heat_of_water(T), "J/kg")

    @property
    def temperature(self) -> float | None:
        return moisture.dew_temperature(self.T_air, self.humidity) if self.h else None

    @property
    def reach(self) -> tuple[float, float]:
        dew = self.temperature
        if dew is None:
            return super().reach
        # The dew point is known only to a kelvin, and not at all in very dry air.
        return dew if dew > moisture.COLDEST_DEW else ABSOLUTE_ZERO, max(dew, min(dew + 1, self.T_air))

    @property
    def may_change_abruptly(self) -> bool:
        return True

    def concerns(self, T: float) -> list[Concern]:
        return [BOILING] if moisture.saturation_pressure(T) >= self.pressure else []

    def excludes(self, T: float) -> Concern | None:
        """A hot body that is wetted soon falls to the boiling point."""
        return OVERHEATED if moisture.is_too_hot_to_be_wet(T, self.pressure) else None


@dataclass(frozen=True)
class Soil(Term):
    """The ground around a cylinder whose axis is `depth` below the surface."""

    kind = "soil"
    k: Annotated[float, q.CONDUCTIVITY]
    depth: Annotated[float, q.positive("", "m")]
    T_ground: Celsius

    def added_to(self, law: Law) -> Law:
        """It has no law until its cylinder is known."""
        raise value_error("BC_SOIL serves only outside a cylinder.")

    def around(self, radius: float) -> Law:
        """As a film on a cylinder, from the shape factor."""
        if radius >= self.depth:
            raise num_error(
                "The depth of BC_SOIL is {depth}, but it is to the axis, and must be above the outer radius, {radius}.",
                depth=self.depth,
                radius=radius,
            )
        return Law(h=self.k / (radius * math.acosh(self.depth / radius)), T_inf=self.T_ground)

    @property
    def temperature(self) -> float:
        return self.T_ground
