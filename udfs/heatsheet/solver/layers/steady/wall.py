"""Steady conduction through a stack of layers, by Kirchhoff's transform in each: θ = ∫ k(T) dT / k.

A `rate` is flux·rᵐ toward larger r, where the shape m is 0, 1 or 2. Past absolute zero and past k = 0, each law is
continued so that it stays monotone. A search may then try anything, and its answer is held to `Wall.limits`.
"""

import math
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Ints, Numbers, choose
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import Concern
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.search import balanced_temperature
from heatsheet.solver.layers.model.stack import Layer, Stack
from heatsheet.solver.properties.limits import limits

INNER, OUTER = 0, 1
"""The sides of a wall."""

_THIN = 1e-3
"""Of its radius. The closed form of a thinner tube's self-heating loses its digits, so a series is used."""
_NO_CONDUCTIVITY = Concern(
    "There is no steady state: with its beta, a layer's conductivity k(1 + βT) would fall to 0.", refuses=True
)
_TOO_COLD = Concern(
    "The steady state would be below absolute zero: more heat is drawn out than can reach it.",
    refuses=True,
    safe=(ABSOLUTE_ZERO - 1e-9, math.inf),
)


class Wall(NamedTuple):
    """A stack in its place. Each field runs from the inside out, with a second axis for rows of cases.

    For one case they are lists, since plain floats are quicker.
    """

    stack: Stack
    radius: Numbers
    """[layers + 1], in m: of each face. A slab's first is 0."""
    area: Numbers
    """[layers + 1]: rᵐ."""
    generated: Numbers
    """[layers + 1]: the rate that is generated inside each face."""
    resistance: Numbers
    """[layers]: k times the fall of θ, for a rate of 1 into the layer."""
    self_heating: Numbers
    """[layers]: the same for its own generation."""

    @classmethod
    def of(cls, shape: Numbers, stack: Stack, start: Numbers) -> "Wall":
        radius = np.add.outer(np.cumsum([0.0, *(layer.thickness for layer in stack)]), start)
        shells = [shell(shape, layer, a, layer.thickness) for layer, a in zip(stack, radius[:-1], strict=True)]
        resistance, self_heating, own_rates = (np.array(each) for each in zip(*shells, strict=True))
        generated = np.array(list(accumulate(own_rates, initial=np.zeros_like(start))))
        arrays = radius, radius**shape, generated, resistance, self_heating
        return cls(stack, *(each if np.ndim(start) else each.tolist() for each in arrays))

    def rows(self, rows: Ints) -> "Wall":
        return Wall(self.stack, *(each[:, rows] for each in self[1:]))

    @property
    def most_resistance(self) -> Numbers:
        """An estimate of the fall of T for a rate of 1, from the least k of each curve."""
        layers = enumerate(self.stack)
        return sum(self.resistance[n] / layer.least_k + layer.R_contact / self.area[n + 1] for n, layer in layers)

    def outward(self, T: Numbers, rate: Numbers) -> list[tuple[Numbers, Numbers]]:
        """Each layer's inner and outer temperatures, from those of the wall's inner face and the rate there."""
        faces = []
        for layer, fall, contact in self._falls(rate):
            T_out = lowered(T, fall, layer)
            faces.append((T, T_out))
            T = T_out - contact
        return faces

    def inward(self, T: Numbers, rate: Numbers) -> list[tuple[Numbers, Numbers]]:
        """The same from the temperature of its outer face. The rate is still that at the inner one."""
        faces = []
        for layer, fall, contact in reversed(list(self._falls(rate))):
            T_out = T + contact
            T = lowered(T_out, -fall, layer)
            faces.append((T, T_out))
        return faces[::-1]

    def _falls(self, rate: Numbers) -> Iterator[tuple[Layer, Numbers, Numbers]]:
        """Each layer, the fall of θ across it, and that of T across the contact outside it."""
        for n, layer in enumerate(self.stack):
            fall = ((rate + self.generated[n]) * self.resistance[n] + self.self_heating[n]) / layer.k
            yield layer, fall, layer.R_contact * (rate + self.generated[n + 1]) / self.area[n + 1]

    def across(self, side: int, T: Numbers, inflow: Numbers) -> tuple[Numbers, Numbers]:
        """For one case: from a side's temperature and the flux into it, the same of the other side."""
        if side == INNER:
            rate = inflow * self.area[0]
            return self.outward(T, rate)[-1][OUTER], -(rate + self.generated[-1]) / self.area[-1]
        rate = -inflow * self.area[-1] - self.generated[-1]
        # The centre of a solid body has no area, and its rate is what must come to 0.
        return self.inward(T, rate)[0][INNER], rate / (self.area[0] or 1.0)

    def surplus(self, side: int, T: Numbers, inflow: Numbers, opposite: Law) -> Numbers:
        """0 where a side with this temperature and inflow is in balance with the boundary on the other side.

        It is positive if the side takes in too much. Its unit is W/m², or kelvin if that boundary is fixed.
        """
        there, needed = self.across(side, T, inflow)
        return opposite.T - there if opposite.fixed else opposite.flux_at(there) - needed

    def balanced_side(self, side: int, own: Law, opposite: Law, several: str) -> float:
        """The one temperature that a side can have between these boundaries, or the refusal of `search`."""

        def gain(T: Numbers) -> Numbers:
            return self.surplus(side, T, own.flux_at(T), opposite)

        return balanced_temperature(own, gain, several, opposite.bends)

    def limits(self) -> Iterator[tuple[int, Concern]]:
        """Each limit on a layer's temperatures, with that layer's index. The gravest come first."""
        for n, layer in enumerate(self.stack):
            if layer.beta:
                endless = math.copysign(math.inf, layer.beta)
                ends = math.nextafter(-1 / layer.beta, endless), endless
                yield n, _NO_CONDUCTIVITY._replace(safe=(min(ends), max(ends)))
        yield from ((n, _TOO_COLD) for n in range(len(self.stack)))
        yield from ((n, each) for n, layer in enumerate(self.stack) for each in limits("k", layer.k_source))


class Shell(NamedTuple):
    """Of a layer, or the first part of one: its `resistance` and `self_heating` as in Wall, and the rate it makes."""

    resistance: Numbers
    self_heating: Numbers
    generated: Numbers


def shell(shape: Numbers, layer: Layer, a: Numbers, depth: Numbers) -> Shell:
    """From radius a, over `depth`."""
    t = depth / a
    r = a + depth
    log = np.log1p(t)
    is_centre = (a == 0) & (shape > 0)
    resistance = np.where(is_centre, 0.0, np.choose(shape, [depth, log, t / r]))
    if not layer.q_gen:
        return Shell(resistance, np.zeros_like(a), np.zeros_like(a))
    series = 1 / 2 - t * (1 / 6 - t * (1 / 8 - t * (1 / 10 - t / 12)))
    tube = np.where(t < _THIN, series, 1 / 4 + (t - log) / (2 * t * t))
    share = np.where(is_centre, 0.5 / (shape + 1), np.choose(shape, [0.5, tube, (r + 2 * a) / (6 * r)]))
    volume = depth * np.choose(shape, [1.0, a + depth / 2, a * r + depth * depth / 3])
    return Shell(resistance, layer.q_gen * (share * depth * depth), layer.q_gen * volume)


def lowered(T: Numbers, fall: Numbers, layer: Layer) -> Numbers:
    """The temperature whose θ is `fall` lower."""
    if layer.k_curve:
        pieces = layer.k_curve.pieces
        return choose(fall == 0, T, pieces.inverse(pieces.integral(T)[0] - fall)[0])
    if not layer.beta:
        return T - fall
    # These are 1 + βT, whose square is linear in θ. The first form below does not divide by a small β.
    before = 1 + layer.beta * T
    squared = before * abs(before) - 2 * layer.beta * fall
    after = np.sign(squared) * np.sqrt(abs(squared))
    return choose(before * after > 0, T - 2 * fall / abs(before + after), (after - 1) / layer.beta)
