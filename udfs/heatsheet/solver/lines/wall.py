"""The heat that a metre of line loses."""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, Concern, HeatError
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady.kirchhoff import lowered
from heatsheet.solver.properties.limits import limits, passed
from heatsheet.solver.rootfinding import root_between

_REACHES = [4.0**power for power in range(1, 16)]
"""Kelvin from the stream, within which the surface is looked for."""
_LOSSES, _LEAST_LOSS = [*_REACHES, 1e15, 1e30, 1e100], 1e-300
"""W/m. Even the least loss makes a great fall across a great enough resistance."""
_MOST_MISS = 1e-7
"""Kelvin, between the stream and the temperature that a balance of the wall gives it."""
_PINNED_WITHIN = 1e-7
"""Kelvin. A surface that moves less than this may as well be fixed."""


class Wall:
    def __init__(self, D: float, layers: Stack, outer: Law | Soil) -> None:
        radii = (D / 2 + np.cumsum([0.0, *(each.thickness for each in layers)])).tolist()
        self._law = outer.around(radii[-1]) if isinstance(outer, Soil) else outer
        self._inside, self._outside = math.pi * D, 2 * math.pi * radii[-1]
        self._layers = [
            (layer, math.log(b / a) / (2 * math.pi * layer.k), layer.R_contact / (2 * math.pi * b))
            for layer, (a, b) in zip(layers, pairwise(radii), strict=True)
        ][::-1]
        self._last: tuple[float, float] | None = None
        """The last unknown, and the slope there."""
        self._pinned: float | None = None
        """The temperature at which a very strong film holds the surface, while it does."""

    def _faces(self, law: Law, unknown: float) -> tuple[float, list[float]]:
        """The loss, and the temperatures from the outside in. The unknown is the first, or the loss if that is
        fixed."""
        loss, T = (unknown, law.T) if law.fixed else (-self._outside * float(law.inflow(unknown)[0]), unknown)
        faces = [T]
        for layer, resistance, contact in self._layers:
            T += loss * contact
            varies = layer.k_curve or layer.beta
            T = (
                float(lowered(np.array([T]), np.array([-loss * resistance]), layer)[0])
                if varies
                else T + loss * resistance
            )
            faces.append(T)
        return loss, faces

    def solve(self, T: float, film: Callable[[float], float]) -> tuple[float, list[float]]:
        """For a stream at T, whose h follows the temperature of the wall."""
        if self._pinned is not None:
            loss, faces, _ = self._balance(Law(True, self._pinned), T, film)
            if self._is_pinned_at(self._pinned, loss):
                return loss, faces
            self._pinned = self._last = None
        loss, faces, error = self._balance(self._law, T, film)
        if not self._law.fixed and not abs(error) <= _MOST_MISS:
            # Under so strong a film, the surface's temperature does not tell the loss. The wall does.
            self._pinned, self._last = faces[0], None
            loss, faces, error = self._balance(Law(True, self._pinned), T, film)
        if not abs(error) <= _MOST_MISS * (1 + abs(T)):
            raise ArithmeticError
        return loss, faces

    def _is_pinned_at(self, T: float, loss: float) -> bool:
        """Whether the boundary would take this loss from a surface that is all but at T."""
        colder, hotter = (-self._outside * self._law.inflow(T + way * _PINNED_WITHIN)[0] for way in (-1, 1))
        return bool(colder <= loss <= hotter)

    def _balance(self, law: Law, T: float, film: Callable[[float], float]) -> tuple[float, list[float], float]:
        """As `_faces`, and the kelvin by which those miss the stream's temperature."""

        def miss(unknown: float) -> float:
            found[:] = loss, faces = self._faces(law, unknown)
            return faces[-1] + loss / (self._inside * film(faces[-1])) - T

        found: list[Any] = []
        if self._last:
            (x, slope), before = self._last, None
            for _ in range(8):
                error = miss(x)
                slope = (error - before[1]) / (x - before[0]) if before and x != before[0] else slope
                if abs(error) < _MOST_MISS:
                    self._last = x, slope
                    return found[0], found[1], error
                if not slope > 0:
                    break
                before, x = (x, error), x - error / slope
        x = _loss_where(miss) if law.fixed else _surface_where(miss, T)
        beside, error = miss(x + 1e-4), miss(x)
        self._last = x, (beside - error) / 1e-4
        return found[0], found[1], error

    def concerns(self, faces: list[float]) -> Iterator[Concern]:
        yield from self._law.concerns(faces[0])
        for (layer, _, _), ends in zip(self._layers, pairwise(faces), strict=True):
            yield from passed(limits("k", layer.k_source), min(ends), max(ends))
            if min(1 + layer.beta * T for T in ends) <= 0:
                yield Concern(
                    "There is no steady state: with its beta, a layer's conductivity k(1 + βT) would fall to 0.",
                    refuses=True,
                )


def _loss_where(miss: Callable[[float], float]) -> float:
    """There is always one, of any size."""
    way = -math.copysign(1, miss(0.0))
    for reach in _LOSSES:
        if way * miss(way * reach) >= 0:
            return root_between(miss, 0.0, way * reach, _LEAST_LOSS)
    raise ArithmeticError


def _surface_where(miss: Callable[[float], float], start: float) -> float:
    way = -math.copysign(1, miss(start))
    for reach in _REACHES:
        end = max(start + way * reach, ABSOLUTE_ZERO)
        error = miss(end)
        if way * error >= 0:
            return root_between(miss, start, end, 1e-11)
    if not math.isfinite(error):
        raise ArithmeticError
    raise HeatError(tr("There is no steady state: no temperature of the surface balances the heat."), CellError.NUM)
