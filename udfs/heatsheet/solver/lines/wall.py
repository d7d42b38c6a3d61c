"""The heat that a metre of line loses."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy.optimize import brentq

from heatsheet.catalog.language import tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.solver.boundaries.checks import Concern, concerns
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.texts import Soil
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.layers.steady.kirchhoff import lowered
from heatsheet.solver.properties.limits import limits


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

    def _faces(self, unknown: float) -> tuple[float, list[float]]:
        """The loss, and the temperatures from the outside in. The unknown is the first, or the loss if that is
        fixed."""
        law = self._law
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

        def miss(unknown: float) -> float:
            found[:] = loss, faces = self._faces(unknown)
            return faces[-1] + loss / (self._inside * film(faces[-1])) - T

        found: list[Any] = []
        if self._last:
            (x, slope), before = self._last, None
            for _ in range(8):
                error = miss(x)
                slope = (error - before[1]) / (x - before[0]) if before and x != before[0] else slope
                if abs(error) < 1e-7:
                    self._last = x, slope
                    return found[0], found[1]
                if not slope > 0:
                    break
                before, x = (x, error), x - error / slope
        x = self._bracketed(miss, 0.0 if self._law.fixed else T)
        slope = (miss(x + 1e-4) - miss(x)) / 1e-4
        self._last = x, slope
        return found[0], found[1]

    def _bracketed(self, miss: Callable[[float], float], start: float) -> float:
        way, floor = -math.copysign(1, miss(start)), -math.inf if self._law.fixed else ABSOLUTE_ZERO
        for reach in 4.0 ** np.arange(1, 16):
            if way * miss(end := max(start + way * float(reach), floor)) >= 0:
                return float(brentq(miss, start, end, xtol=1e-11))
        raise HeatError(tr("There is no steady state: no temperature of the surface balances the heat."), CellError.NUM)

    def concerns(self, faces: list[float]) -> Iterator[Concern]:
        yield from concerns(self._law, faces[0])
        for (layer, _, _), ends in zip(self._layers, pairwise(faces), strict=True):
            passed = (each for each in limits("k", layer.k_source) if min(ends) < each.low or max(ends) > each.high)
            yield from (Concern(each.refuses, each.sentence) for each in passed)
            if min(1 + layer.beta * T for T in ends) <= 0:
                yield Concern(
                    True,
                    partial(
                        tr, "There is no steady state: with its beta, a layer's conductivity k(1 + βT) would fall to 0."
                    ),
                )
