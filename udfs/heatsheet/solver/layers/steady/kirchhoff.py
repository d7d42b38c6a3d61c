"""Rows of walls between plain boundaries. Each has exactly one root for its rate, which is as in `wall`."""

from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups
from heatsheet.catalog.memory import kept
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.layers.model.stack import Layer, Stack
from heatsheet.solver.layers.steady.wall import OUTER, Wall, lowered, shell
from heatsheet.solver.properties.limits import enforce
from heatsheet.solver.rootfinding import LOG_RANGE, increasing_root

PLAIN_LAW = np.dtype([(field, bool if field == "fixed" else float) for field in Law._fields if field != "varying"])
"""A Law without its varying terms, as the element of an array."""

_SMALL_DROP = 1e-3
"""Kelvin. The rate is searched for on a scale that is linear below this drop, and logarithmic above it."""
_LEAST_RADIANT = 100.0
"""Kelvin. For a first guess, radiation is taken to be no weaker than at this temperature."""
_NEWTON_STEPS = 7
"""From within a factor of 1.4, these bring a radiating surface to the last digit."""


class Faces(NamedTuple):
    """Of each layer: its inner radius, and the rate and °C at its two faces. Each is [layers, rows]."""

    radius: Floats
    rate_in: Floats
    T_in: Floats
    T_out: Floats
    rate_out: Floats

    def part(self, index: int | Ints | tuple[Ints | slice, Ints | int]) -> "Faces":
        return Faces(*(each[index] for each in self))


def plain(law: Law) -> tuple[object, ...]:
    """As a PLAIN_LAW."""
    return law[:-1]


def solve(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> Faces:
    size = shape.size
    # Rows that differ only in the place they ask about are one case, and so are the cells of a profile.
    is_one_case = not any(column.strides[0] for column in (shape, inner, outer)) and start.min() == start.max()
    if size == 1 or is_one_case:
        shape = shape[:1]
        wall, faces = _one_case(shape.item(), stack, inner[0].item(), outer[0].item(), start.item(0))
    else:
        wall = Wall.of(shape, stack, start)
        faces = _faces(wall, inner.copy(), outer.copy())
    _require_one_solution(wall, inner, outer)
    extremes = [np.broadcast_to(_extremes(shape, layer, faces.part(n)), (2, size)) for n, layer in enumerate(stack)]
    for n, limit in wall.limits():
        enforce([limit], *extremes[n])
    return Faces(*(np.broadcast_to(each, (len(stack), size)) for each in faces))


def profile(shape: Ints, stack: Stack, faces: Faces, x: Floats) -> tuple[Floats, Floats]:
    """Temperature and flux at x. An interface belongs to the layer inside it, even if x is rounded past it."""
    index = np.count_nonzero(x > faces.radius[1:] * (1 + 1e-14), axis=0)
    here = faces.part((index, np.arange(x.size)))
    thickness = np.array([layer.thickness for layer in stack])[index]
    depth = np.minimum(x - here.radius, thickness)
    T, rate = np.empty((2, x.size))
    for n, rows in groups(index):
        T[rows], rate[rows] = _at_depth(shape[rows], stack[n], here.part(rows), depth[rows])
    at_end = x >= (here.radius + thickness) * (1 - 1e-15)
    T = np.where(at_end, here.T_out, T)
    rate = np.where(at_end, here.rate_out, rate)
    return np.maximum(T, ABSOLUTE_ZERO), flux_of(rate, x, shape)


def flux_of(rate: Floats, x: Floats, shape: Ints) -> Floats:
    return np.where(rate == 0, 0.0, rate / x**shape)


def _fixes_flux(law: Array) -> Mask:
    return ~law["fixed"] & (law["h"] == 0) & (law["emissivity"] == 0)


def _require_one_solution(wall: Wall, inner: Array, outer: Array) -> None:
    adrift = _fixes_flux(inner) & _fixes_flux(outer)
    if not adrift.any():
        return
    sources = np.diff(wall.generated, axis=0)
    gains = np.array(np.broadcast_arrays(inner["flux"] * wall.area[0], outer["flux"] * wall.area[-1], *sources))
    cancel = np.abs(gains.sum(axis=0)) <= 1e-12 * np.abs(gains).sum(axis=0)
    require(~adrift | cancel, "There is no steady state: both boundaries fix the flux, and the heat does not balance.")
    require(~adrift, "The steady state is not unique: both boundaries fix the flux, so nothing sets its level.")


@kept
def _one_case(shape: int, stack: Stack, inner: object, outer: object, start: float) -> tuple[Wall, Faces]:
    wall = Wall.of(np.array([shape]), stack, np.array([start]))
    return wall, _faces(wall, np.array([inner], PLAIN_LAW), np.array([outer], PLAIN_LAW))


def _faces(wall: Wall, inner: Array, outer: Array) -> Faces:
    given_in = inner["flux"] * wall.area[0]
    given_out = 0.0 - outer["flux"] * wall.area[-1]  # Unlike a minus sign, this gives no -0.
    rate = np.where(_fixes_flux(inner), given_in, given_out - wall.generated[-1])
    unknown = np.flatnonzero(~_fixes_flux(inner) & ~_fixes_flux(outer))
    if unknown.size:
        rate[unknown] = _balancing_rate(wall.rows(unknown), inner[unknown], outer[unknown])
    rates = rate + wall.generated
    rates[-1] = np.where(_fixes_flux(outer), given_out, rates[-1])

    # A boundary that fixes the flux does not tell its temperature, so that is reached from the other.
    outward = wall.outward(_surface_temperature(inner, rate / wall.area[0]), rate)
    inward = wall.inward(_surface_temperature(outer, -rates[-1] / wall.area[-1]), rate)
    T_in, T_out = np.where(_fixes_flux(inner), inward, outward).swapaxes(0, 1)
    T_out[-1] = np.where(outer["fixed"], outer["T"], T_out[-1])
    return Faces(wall.radius[:-1], rates[:-1], T_in, T_out, rates[1:])


def _balancing_rate(wall: Wall, inner: Array, outer: Array) -> Floats:
    """That at which conduction brings the outer face to the temperature that its boundary asks for."""
    resistance = _film_resistance(inner) / wall.area[0] + wall.most_resistance + _film_resistance(outer) / wall.area[-1]
    small_rate = _SMALL_DROP / resistance

    def mismatch(x: Floats, rows: Ints) -> Floats:
        part = wall.rows(rows)
        rate = small_rate[rows] * np.sinh(x)
        reached = part.outward(_surface_temperature(inner[rows], rate / part.area[0]), rate)[-1][OUTER]
        return _surface_temperature(outer[rows], -(rate + part.generated[-1]) / part.area[-1]) - reached

    # With no rate at the inner face, the mismatch is the drop that drives the heat.
    none = np.zeros(inner.size)
    first = _surface_temperature(inner, none)
    last = _surface_temperature(outer, -wall.generated[-1] / wall.area[-1])
    guess = np.arcsinh((wall.outward(first, none)[-1][OUTER] - last) / _SMALL_DROP)
    rounding = 2e-16 * np.minimum(np.abs(first), np.abs(last))
    slope = _SMALL_DROP * np.cosh(guess)
    x = increasing_root(mismatch, guess, -LOG_RANGE, LOG_RANGE, slope=slope, noise=rounding, tolerance=1e-12)
    return small_rate * np.sinh(x)


def _film_resistance(law: Array) -> Floats:
    kelvin = np.maximum(law["T_surr"] - ABSOLUTE_ZERO, _LEAST_RADIANT)
    return np.where(law["fixed"], 0.0, 1 / (law["h"] + 4 * law["emissivity"] * STEFAN_BOLTZMANN * kelvin**3))


def _surface_temperature(law: Array, inflow: Floats) -> Floats:
    """The temperature at which a boundary passes `inflow` into the solid."""
    surplus = law["flux"] - inflow
    T = np.where(law["fixed"], law["T"], law["T_inf"] + surplus / law["h"])
    rows = np.flatnonzero(law["emissivity"])
    if rows.size:
        law = law[rows]
        h = law["h"]
        radiance = law["emissivity"] * STEFAN_BOLTZMANN
        # In kelvin, h·K + radiance·K⁴ = load. That is convex, so Newton's method falls to the root from either bound.
        load = surplus[rows] + h * (law["T_inf"] - ABSOLUTE_ZERO) + radiance * (law["T_surr"] - ABSOLUTE_ZERO) ** 4
        size = np.maximum(np.abs(load), 1e-300)
        K = np.minimum(size / h, (size / radiance) ** 0.25)
        for _ in range(_NEWTON_STEPS):
            cubic = radiance * K * K * K
            K = (size + 3 * cubic * K) / (h + 4 * cubic)
        T[rows] = np.sign(load) * K + ABSOLUTE_ZERO
    return T


def _at_depth(shape: Ints, layer: Layer, face: Faces, depth: Floats) -> tuple[Floats, Floats]:
    """The temperature and the rate, this far into one layer."""
    crossed = shell(shape, layer, face.radius, depth)
    fall = (face.rate_in * crossed.resistance + crossed.self_heating) / layer.k
    return lowered(face.T_in, fall, layer), face.rate_in + crossed.generated


def _extremes(shape: Ints, layer: Layer, face: Faces) -> tuple[Floats, Floats]:
    """A layer's coldest and hottest points are among its faces and the place where its flux is 0."""
    T = [face.T_in, face.T_out]
    if layer.q_gen:
        no_flux = (face.radius ** (shape + 1) - (shape + 1) * face.rate_in / layer.q_gen) ** (1 / (shape + 1))
        depth = np.where(face.rate_in * face.rate_out < 0, np.clip(no_flux - face.radius, 0, layer.thickness), 0.0)
        T.append(_at_depth(shape, layer, face, depth)[0])
    return np.min(T, axis=0), np.max(T, axis=0)
