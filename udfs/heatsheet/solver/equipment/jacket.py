"""The balance at the jacket of a pipe in air, for rows of pipes that each have their own size and weather.

It is that of LAYERS_T and PIPE_LINE for one layer under BC_AIR, and has their loss to the air and their limits. Such
a pipe has exactly one balance, so all the rows are searched at once.
"""

from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, Numbers
from heatsheet.catalog.declaration import require_range
from heatsheet.catalog.kinds import split_texts
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import CellError, require
from heatsheet.catalog.working import in_textbook_form, root, showing, step, unrecorded
from heatsheet.solver.boundaries import air
from heatsheet.solver.convection.free import FURTHEST_CYLINDER_RA
from heatsheet.solver.convection.surfaces import CYLINDER
from heatsheet.solver.properties.air_table import air_at
from heatsheet.solver.properties.limits import enforce, limits
from heatsheet.solver.rootfinding import LOG_RANGE, increasing_root

MOST_RA = air.MOST_RA[CYLINDER]
USUAL_H = 10.0
"""W/(m²·K), for a first guess."""


class Weather(NamedTuple):
    """Around a jacket: the air's °C, the jacket's emissivity, and the wind in m/s. Each is a float, or [rows]."""

    T_air: Numbers
    emissivity: Numbers
    wind: Numbers

    def rows(self, rows: Ints) -> "Weather":
        return Weather(*(each[rows] for each in self))

    def h(self, D: Numbers, excess: Numbers) -> Numbers:
        """Of convection and radiation, from a jacket that is `excess` kelvin above the air."""
        T_air, emissivity, wind = self
        T = T_air + excess
        return air.convection(CYLINDER, T, T_air, D, wind) + air.radiation(emissivity, T, T_air)

    def rayleigh(self, D: Numbers, excess: Numbers) -> Numbers:
        return air.rayleigh(air_at(self.T_air + excess / 2), excess, D)

    def require_in_range(self, D: Floats, excess: Floats, lifted: Mask) -> None:
        Ra = np.asarray(self.rayleigh(D, excess))
        require_range(lifted, "Ra", Ra, 0, MOST_RA, tolerated=(0, FURTHEST_CYLINDER_RA))


class Conductivity:
    """That of each row's insulation: a number, or a curve. Only the rows that are `used` need one."""

    def __init__(self, k: Array, used: Mask) -> None:
        self._numbers, self._curves = split_texts(k)
        self._used = used
        self._which = np.full(k.size, -1)
        for number, (_, rows) in enumerate(self._curves):
            self._which[rows] = number
        is_blank = np.isnan(self._numbers)
        require(~used | ~is_blank | (self._which >= 0), "k is blank, but only a bare pipe needs none.", CellError.NA)
        self._numbers[is_blank] = 1.0

    def mean(self, T1: Floats, T2: Floats, rows: Ints) -> Floats:
        k = self._numbers[rows]
        for number, (curve, _) in enumerate(self._curves):
            own = self._which[rows] == number
            k[own] = curve.mean(T1[own], T2[own])
        return k

    def check(self, T1: Floats, T2: Floats) -> None:
        for number, (curve, _) in enumerate(self._curves):
            T = np.where(self._used & (self._which == number), [T1, T2], np.nan)
            enforce(limits("k", curve), T.min(axis=0), T.max(axis=0))


class Jackets:
    """Pipes of diameter D under insulation, in m. Each array is [rows], or has a value for each of the `rows` named."""

    def __init__(self, D: Floats, thickness: Floats, k: Conductivity, weather: Weather) -> None:
        self._D = D
        self._thickness = thickness
        self._k = k
        self._weather = weather
        self._outer = np.asarray(D + 2 * thickness)
        self._flat_thickness = np.asarray(self._outer * np.log1p(2 * thickness / D) / 2)
        """Of a slab that resists as much, for the area of the jacket."""

    def checked(self, T_pipe: Floats, lifted: Mask) -> tuple[Floats, Floats]:
        """Each jacket's kelvin above the air and its h, with their refusals, cautions and working."""
        with unrecorded():
            excess, h = self._balance(T_pipe, np.arange(T_pipe.size))
        require(~np.isnan(excess), "The inputs are too extreme for the jacket's temperature to be found.")
        self._k.check(T_pipe, self._weather.T_air + excess)
        if showing():
            excess, h = self.show(T_pipe, excess)
        self._weather.require_in_range(self._outer, excess, lifted)
        return excess, h

    def conductance(self, T_pipe: Floats, rows: Ints) -> Floats:
        """W/(m·K), from the pipe to the air."""
        excess, h = self._balance(T_pipe, rows)
        return np.pi * self._outer[rows] / (1 / h + self._resistance(T_pipe, self._weather.T_air[rows] + excess, rows))

    def _resistance(self, T1: Floats, T2: Floats, rows: Ints) -> Floats:
        return self._flat_thickness[rows] / self._k.mean(T1, T2, rows)

    def _balance(self, T_pipe: Floats, rows: Ints) -> tuple[Floats, Floats]:
        """The jacket takes the share 1/(1 + h·R) of the drop from pipe to air. The unknown is its logarithm."""
        weather = self._weather.rows(rows)
        outer = self._outer[rows]
        drop = T_pipe - weather.T_air

        def mismatch(log_share: Floats, at: Ints) -> Floats:
            here = weather.rows(at)
            excess = np.exp(log_share) * drop[at]
            resistance = self._resistance(T_pipe[at], here.T_air + excess, rows[at])
            return log_share + np.log1p(here.h(outer[at], excess) * resistance)

        guess = -np.log1p(USUAL_H * self._resistance(T_pipe, weather.T_air, rows))
        excess = drop * np.exp(increasing_root(mismatch, guess, -LOG_RANGE, 0.0, noise=1e-14))
        return excess, weather.h(outer, excess)

    def show(self, T_pipe: Floats, excess: Floats) -> tuple[Floats, Floats]:
        """The working of one pipe, which gives the excess and h again with their equations."""
        T_air, emissivity, wind = self._weather
        T = root(N_("Jacket"), T_air + excess, "°C") if self._thickness[0] else T_pipe
        outer = step("D_s", self._D + 2 * self._thickness, "m")
        h = step("h", air.convection(CYLINDER, T, T_air, outer, wind), "W/(m²·K)", N_("Convection"))
        h = h + step("h", air.radiation(emissivity, T, T_air), "W/(m²·K)", N_("Radiation"))
        if self._thickness[0]:
            k = step("k", np.array(self._k.mean(T_pipe, T, np.arange(1))), "W/(m·K)", N_("Its mean conductivity"))
            step("q′", 2 * np.pi * k * (T_pipe - T) / np.log(outer / self._D), "W/m")
            step("q′", np.pi * outer * h * (T - T_air), "W/m")
        return in_textbook_form(excess, lambda: T - T_air), h
