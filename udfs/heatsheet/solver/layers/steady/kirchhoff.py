"""The steady state of a stack: Kirchhoff's transform in each layer, and one root for the heat rate.

Rates here are flux·rᵐ, with m = 0, 1 or 2. Past absolute zero and past k = 0, each law is continued
so that it stays monotone. There is then exactly one root, which is checked afterwards.
"""

from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.layers.model.stack import Layer, Stack
from heatsheet.solver.properties.limits import enforce
from heatsheet.solver.rootfinding import increasing_root

LAW = np.dtype([(field, bool if field == "fixed" else float) for field in Law._fields[:-1]])


class Faces(NamedTuple):
    """For each layer and row: its inner radius and rate, its two temperatures, and its outer rate."""

    radius: Floats
    rate_in: Floats
    T_in: Floats
    T_out: Floats
    rate_out: Floats


def solve(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> Faces:
    size = shape.size
    _require_one_solution(shape, stack, inner, outer, start)
    if not any(column.strides[0] for column in (shape, inner, outer)) and start.min() == start.max():
        shape, inner, outer, start = shape[:1], inner[:1], outer[:1], start[:1]
    faces = _solve(shape, stack, inner.copy(), outer.copy(), start)
    coldest = weakest = np.full(shape.size, np.inf)
    extremes = [_extremes(shape, layer, Faces(*face)) for layer, *face in zip(stack, *faces, strict=True)]
    for layer, temperatures in zip(stack, extremes, strict=True):
        for T in temperatures:
            coldest, weakest = np.minimum(coldest, T), np.minimum(weakest, 1 + layer.beta * T)
    require(
        np.broadcast_to(~(weakest <= 0), size),
        "There is no steady state: with its beta, a layer's conductivity k(1 + βT) would fall to 0.",
    )
    require(
        np.broadcast_to(~(coldest < ABSOLUTE_ZERO - 1e-9), size),
        "The steady state would be below absolute zero: more heat is drawn out than can reach it.",
    )
    for layer, temperatures in zip(stack, extremes, strict=True):
        if layer.k_source:
            enforce(
                "k", layer.k_source, *(np.broadcast_to(pick(temperatures, axis=0), size) for pick in (np.min, np.max))
            )
    return Faces(*(np.broadcast_to(each, (len(stack), size)) for each in faces))


def profile(shape: Ints, stack: Stack, faces: Faces, x: Floats) -> tuple[Floats, Floats]:
    """Temperature and flux at x. An interface belongs to the layer inside it."""
    index = np.count_nonzero(x > faces.radius[1:] * (1 + 1e-14), axis=0)
    here = Faces(*(each[index, np.arange(x.size)] for each in faces))
    thickness = np.array([layer.thickness for layer in stack])[index]
    depth, (T, rate) = np.minimum(x - here.radius, thickness), np.empty((2, x.size))
    for number, rows in groups(index):
        given = (here.radius, depth, here.T_in, here.rate_in)
        T[rows], rate[rows] = _cross(shape[rows], stack[number], *(each[rows] for each in given))
    at_end = x >= (here.radius + thickness) * (1 - 1e-15)
    T, rate = np.where(at_end, here.T_out, T), np.where(at_end, here.rate_out, rate)
    return np.maximum(T, ABSOLUTE_ZERO), np.where(rate == 0, 0.0, rate / x**shape)


def across(shape: int, stack: Stack, start: float, side: int, T: Floats, inflow: Floats) -> tuple[Floats, Floats]:
    """From one face's temperature and the flux into it, the same of the other face."""
    shapes = np.full(T.size, shape)
    radii = _radii(stack, np.full(T.size, start))
    gained = np.vstack([np.zeros(T.size), np.cumsum(_sources(shapes, stack, radii), axis=0)])
    area_in, area_out = radii[0] ** shape, radii[-1] ** shape
    rates = gained + (-inflow * area_out - gained[-1] if side else inflow * area_in)
    drops = _drops(shapes, stack, radii, rates)
    if side:
        return _inward(stack, drops, T)[0, 0], rates[0] / np.where(area_in > 0, area_in, 1.0)
    return _outward(stack, drops, T)[1, -1], -rates[-1] / area_out


def _floating(law: Array) -> Mask:
    """Whether a boundary's flux does not depend on its temperature."""
    return ~law["fixed"] & (law["h"] == 0) & (law["emissivity"] == 0)


def _radii(stack: Stack, start: Floats) -> Floats:
    return start + np.cumsum([0.0, *(layer.thickness for layer in stack)])[:, None]


def _sources(shape: Ints, stack: Stack, radii: Floats) -> Floats:
    return np.array([each.q_gen * _volume(shape, a, each.thickness) for each, a in zip(stack, radii, strict=False)])


def _require_one_solution(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> None:
    adrift = _floating(inner) & _floating(outer)
    if adrift.any():
        radii = _radii(stack, start)
        gains = np.vstack(
            [inner["flux"] * start**shape, outer["flux"] * radii[-1] ** shape, _sources(shape, stack, radii)]
        )
        require(
            ~adrift | (np.abs(gains.sum(axis=0)) <= 1e-12 * np.abs(gains).sum(axis=0)),
            "There is no steady state: both boundaries fix the flux, and the heat does not balance.",
        )
        require(
            ~adrift,
            "The steady state is not unique: both boundaries fix the flux, so nothing sets its level.",
        )


def _solve(shape: Ints, stack: Stack, inner: Array, outer: Array, start: Floats) -> Faces:
    radii = _radii(stack, start)
    area_in, area_out = start**shape, radii[-1] ** shape
    gained = np.vstack([np.zeros(shape.size), np.cumsum(_sources(shape, stack, radii), axis=0)])
    rate = np.where(_floating(inner), inner["flux"] * area_in, -outer["flux"] * area_out - gained[-1])
    coupled = np.flatnonzero(~_floating(inner) & ~_floating(outer))
    if coupled.size:
        rate[coupled] = _coupled_rate(
            shape[coupled], stack, inner[coupled], outer[coupled], radii[:, coupled], gained[:, coupled]
        )
    rates = rate + gained
    rates[-1] = np.where(_floating(outer), 0.0 - outer["flux"] * area_out, rates[-1])
    drops = _drops(shape, stack, radii, rates)
    outward = _outward(stack, drops, surface_temperature(inner, rate / area_in))
    inward = _inward(stack, drops, surface_temperature(outer, -rates[-1] / area_out))
    T_in, T_out = np.where(_floating(inner), inward, outward)
    T_out[-1] = np.where(outer["fixed"], outer["T"], T_out[-1])
    return Faces(radii[:-1], rates[:-1], T_in, T_out, rates[1:])


def _coupled_rate(shape: Ints, stack: Stack, inner: Array, outer: Array, radii: Floats, gained: Floats) -> Floats:
    area_in, area_out = radii[0] ** shape, radii[-1] ** shape

    def ends(rate: Floats, rows: Ints | slice) -> tuple[Floats, Floats, Floats]:
        rates = rate + gained[:, rows]
        first = surface_temperature(inner[rows], rate / area_in[rows])
        reached = _outward(stack, _drops(shape[rows], stack, radii[:, rows], rates), first)[1, -1]
        return first, reached, surface_temperature(outer[rows], -rates[-1] / area_out[rows])

    resistance = _film_resistance(inner) / area_in + _film_resistance(outer) / area_out
    for layer, a, b in zip(stack, radii, radii[1:], strict=False):
        resistance += _geometry(shape, a, layer.thickness)[0] / layer.least_k + layer.R_contact / b**shape
    first, reached, wanted = ends(np.zeros(shape.size), slice(None))
    # The search is on a scale that is linear below a millikelvin of drop and logarithmic above it.
    unit = 1e-3 / resistance

    def mismatch(x: Floats, rows: Ints) -> Floats:
        _, reached, wanted = ends(unit[rows] * np.sinh(x), rows)
        return wanted - reached

    guess = np.arcsinh((reached - wanted) * 1e3)
    noise = 2e-16 * np.minimum(np.abs(first), np.abs(wanted))
    return unit * np.sinh(increasing_root(mismatch, guess, -700.0, 700.0, 1e-3 * np.cosh(guess), noise, 1e-12))


def _film_resistance(law: Array) -> Floats:
    kelvin = np.maximum(law["T_surr"] - ABSOLUTE_ZERO, 100.0)
    return np.where(law["fixed"], 0.0, 1 / (law["h"] + 4 * law["emissivity"] * STEFAN_BOLTZMANN * kelvin**3))


def surface_temperature(law: Array, inflow: Floats) -> Floats:
    """The temperature at which a boundary passes `inflow` into the solid."""
    surplus = law["flux"] - inflow
    T = np.where(law["fixed"], law["T"], law["T_inf"] + surplus / law["h"])
    rows = np.flatnonzero(law["emissivity"])
    if rows.size:
        law = law[rows]
        h, radiance = law["h"], law["emissivity"] * STEFAN_BOLTZMANN
        # h·K + radiance·K⁴ = load is convex, so Newton's method falls to the root from either bound.
        load = surplus[rows] + h * (law["T_inf"] - ABSOLUTE_ZERO) + radiance * (law["T_surr"] - ABSOLUTE_ZERO) ** 4
        size = np.maximum(np.abs(load), 1e-300)
        K = np.minimum(size / h, (size / radiance) ** 0.25)
        for _ in range(7):
            cubic = radiance * K * K * K
            K = (size + 3 * cubic * K) / (h + 4 * cubic)
        T[rows] = np.sign(load) * K + ABSOLUTE_ZERO
    return T


def _drops(shape: Ints, stack: Stack, radii: Floats, rates: Floats) -> list[tuple[Floats, Floats]]:
    """For each layer, the fall of Kirchhoff's transform across it, and of T across its contact."""
    return [
        (
            _fall(shape, layer, radii[n], layer.thickness, rates[n]),
            layer.R_contact * rates[n + 1] / radii[n + 1] ** shape,
        )
        for n, layer in enumerate(stack)
    ]


def _outward(stack: Stack, drops: list[tuple[Floats, Floats]], T: Floats) -> Floats:
    faces = np.empty((2, len(stack), T.size))
    for n, (layer, (fall, contact)) in enumerate(zip(stack, drops, strict=True)):
        faces[:, n] = T, lowered(T, fall, layer)
        T = faces[1, n] - contact
    return faces


def _inward(stack: Stack, drops: list[tuple[Floats, Floats]], T: Floats) -> Floats:
    faces = np.empty((2, len(stack), T.size))
    for n, (fall, contact) in reversed(list(enumerate(drops))):
        faces[:, n] = lowered(T + contact, -fall, stack[n]), T + contact
        T = faces[0, n]
    return faces


def lowered(T: Floats, fall: Floats, layer: Layer) -> Floats:
    """The temperature whose Kirchhoff transform is `fall` lower. It does not divide by a small β."""
    if layer.k_curve:
        pieces = layer.k_curve.pieces
        return np.where(fall == 0, T, pieces.inverse(pieces.integral(T)[0] - fall)[0])
    if not (beta := layer.beta):
        return T - fall
    before = 1 + beta * T
    squared = before * np.abs(before) - 2 * beta * fall
    after = np.sign(squared) * np.sqrt(np.abs(squared))
    return np.where(before * after > 0, T - 2 * fall / np.abs(before + after), (after - 1) / beta)


def _cross(shape: Ints, layer: Layer, a: Floats, depth: Floats, T: Floats, rate: Floats) -> tuple[Floats, Floats]:
    return lowered(T, _fall(shape, layer, a, depth, rate), layer), rate + layer.q_gen * _volume(shape, a, depth)


def _fall(shape: Ints, layer: Layer, a: Floats, depth: Floats | float, rate: Floats) -> Floats:
    resistance, self_heating = _geometry(shape, a, depth)
    return (rate * resistance + layer.q_gen * self_heating) / layer.k


def _volume(shape: Ints, a: Floats, depth: Floats | float) -> Floats:
    return depth * np.choose(shape, [1.0, a + depth / 2, a * (a + depth) + depth * depth / 3])


def _geometry(shape: Ints, a: Floats, depth: Floats | float) -> tuple[Floats, Floats]:
    """The falls from radius a over `depth`, times k, for a unit rate and for unit generation."""
    t, r = depth / a, a + depth
    log = np.log1p(t)
    thin = 1 / 2 - t * (1 / 6 - t * (1 / 8 - t * (1 / 10 - t / 12)))
    tube = np.where(t < 1e-3, thin, 1 / 4 + (t - log) / (2 * t * t))
    centre = (a == 0) & (shape > 0)
    resistance = np.where(centre, 0.0, np.choose(shape, [depth, log, t / r]))
    share = np.where(centre, 0.5 / (shape + 1), np.choose(shape, [0.5, tube, (r + 2 * a) / (6 * r)]))
    return resistance, share * depth * depth


def _extremes(shape: Ints, layer: Layer, face: Faces) -> list[Floats]:
    """A layer's hottest and coldest points are among its faces and the place where its flux is 0."""
    if not layer.q_gen:
        return [face.T_in, face.T_out]
    still = (face.radius ** (shape + 1) - (shape + 1) * face.rate_in / layer.q_gen) ** (1 / (shape + 1))
    depth = np.where(face.rate_in * face.rate_out < 0, np.clip(still - face.radius, 0, layer.thickness), 0.0)
    return [face.T_in, face.T_out, _cross(shape, layer, face.radius, depth, face.T_in, face.rate_in)[0]]
