"""The heat that a metre of line loses through its film, its layers and the boundary outside."""

import math

from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.search import NO_BALANCE, SEVERAL_BALANCES
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady.wall import INNER, OUTER, Wall
from heatsheet.solver.lines.flows import Local
from heatsheet.solver.rootfinding import root_near
from heatsheet.solver.shapes import CYLINDER


class Losses:
    """The balance of one line's wall. Each search starts from the last, since the places asked about lie close."""

    def __init__(self, D: float, layers: Stack, outer: Law | Soil) -> None:
        self._wall = Wall.of(CYLINDER, layers, D / 2)
        self._outer = outer.around(self._wall.radius[-1]) if isinstance(outer, Soil) else outer
        self._perimeter = math.pi * D
        self._resistance = self._wall.most_resistance * D / 2
        """m²·K/W, for the area of the bore."""
        self._last_flux = 0.0

    def per_metre(self, stream: Local) -> float:
        """W/m."""
        drop = self._film_drop(stream)
        return self._perimeter * stream.film(drop) * drop

    def inspect(self, stream: Local) -> tuple[float, list[Concern]]:
        """At a place that the stream does reach: the temperature of the bore, and what is to be said of the wall."""
        drop = self._film_drop(stream)
        h = stream.film(drop)
        faces = self._wall.outward(stream.T - drop, h * drop * self._wall.area[0])
        T_surface = faces[-1][OUTER]
        if T_surface < ABSOLUTE_ZERO and not self._outer.fixed:
            raise NO_BALANCE.error()
        if self._outer.bends:
            # A search from the last place finds a balance. This one refuses if there are more.
            self._wall.balanced_side(OUTER, self._outer, Law(h=h, T_inf=stream.T), SEVERAL_BALANCES)
        concerns = self._outer.concerns(T_surface)
        concerns += [limit for n, limit in self._wall.limits() if limit.arises(min(faces[n]), max(faces[n]))]
        return faces[0][INNER], concerns

    def _film_drop(self, stream: Local) -> float:
        """In kelvin. Unlike a temperature, it tells the flux however strong either side is."""
        T = max(stream.T, ABSOLUTE_ZERO)

        def surplus(drop: float) -> float:
            return float(self._wall.surplus(INNER, T - drop, stream.film(drop) * drop, self._outer))

        rough_h = stream.film(0.0)
        # This much drop moves the outer face by about a kelvin.
        scale = 1 / (1 + rough_h * self._resistance)
        drop = root_near(surplus, self._last_flux / rough_h, scale)
        self._last_flux = rough_h * drop
        return drop
