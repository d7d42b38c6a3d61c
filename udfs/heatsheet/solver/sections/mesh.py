"""Spectral elements on a grid that shrinks toward each line of the drawing."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_jacobi

from heatsheet.catalog.arrays import Floats, Ints, groups
from heatsheet.catalog.language import N_
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.layers.model.stack import Layer
from heatsheet.solver.nodal.system import Exposed, Links, State, System
from heatsheet.solver.properties.limits import limits
from heatsheet.solver.sections.drawing import Geometry

GROWTH = 3.0


class Level(NamedTuple):
    degree: int
    depth: int
    """How many times the elements shrink past the size of the smallest feature."""


def edges_of(geometry: Geometry, depth: int, thinnest: float) -> tuple[Floats, Floats]:
    """Across and up. `thinnest` is the depth that heat has reached by the earliest time asked about."""
    cells = geometry.cells
    lines = [
        each[np.r_[True, np.asarray(np.diff(cells, axis=axis).any(axis=1 - axis))[1:-1], True]]
        for each, axis in ((geometry.x, 1), (geometry.y, 0))
    ]
    found = []
    for own, other in (lines, lines[::-1]):
        gaps = np.diff(own)
        first = np.minimum(np.minimum(np.r_[gaps, np.inf], np.r_[np.inf, gaps]), np.diff(other).min()) / GROWTH**depth
        first = np.minimum(first, thinnest)
        if geometry.axial and own is lines[0] and own[0]:
            first[0] = min(first[0], own[0])
        first, points = np.maximum(first, 1e-10 * own[-1]), [own]
        for at, gap in enumerate(gaps):
            for end, way in ((at, 1), (at + 1, -1)):
                steps = first[end] * GROWTH ** np.arange(24)
                points.append(own[end] + way * steps[steps < 0.4 * gap])
        found.append(np.unique(np.concatenate(points)))
    return found[0], found[1]


@cache
def _basis(degree: int) -> tuple[Floats, Floats]:
    """Lobatto's nodes on [−1, 1], and the Legendre coefficients of their Lagrange polynomials."""
    nodes = np.r_[-1.0, roots_jacobi(degree - 1, 1, 1)[0], 1.0]
    return nodes, np.linalg.inv(legendre.legvander(nodes, degree).astype(float))


def _one_way(edges: Floats, degree: int, radial: bool) -> tuple[Floats, Floats, Floats]:
    """For each element of one direction: the weight of each node, the conductance of each pair, and its ends' areas."""
    (points, weights), basis = legendre.leggauss(degree + 1), _basis(degree)[1]
    half = np.diff(edges)[:, None] / 2
    measure = weights * (2 * np.pi * (edges[:-1, None] + half * (points + 1)) if radial else np.ones_like(half))
    slopes, (one, other) = legendre.legval(points, legendre.legder(basis)), np.triu_indices(degree + 1, 1)
    ends = 2 * np.pi * edges if radial else np.ones(edges.size)
    return (
        np.maximum(half * measure @ legendre.legval(points, basis).T, 0),
        -measure @ (slopes[one] * slopes[other]).T / half,
        ends,
    )


class Mesh:
    def __init__(self, geometry: Geometry, edges: tuple[Floats, Floats], degree: int) -> None:
        self._geometry, self._edges, self._degree = geometry, edges, degree
        columns, rows = (
            np.r_[0, lines.searchsorted((own[1:] + own[:-1]) / 2), lines.size]
            for own, lines in zip(edges, (geometry.x, geometry.y), strict=True)
        )
        cells = geometry.cells[np.ix_(rows, columns)]
        self._solid = geometry.is_solid[cells]
        up, across = np.nonzero(self._solid[1:-1, 1:-1])
        self._element = np.zeros(self._solid[1:-1, 1:-1].shape, dtype=np.intp)
        self._element[up, across] = np.arange(up.size)
        self._nodes = self._numbered(up, across)
        self.size = int(self._nodes.max()) + 1
        (wide, along_x, areas), (tall, along_y, _) = (
            _one_way(edges[0], degree, geometry.axial),
            _one_way(edges[1], degree, False),
        )

        links, source, placed = [], np.zeros(self.size), []
        capacities: list[tuple[Any, Layer]] = []
        one, other = np.triu_indices(degree + 1, 1)
        for key, own in groups(cells[up + 1, across + 1]):
            layer, nodes, i, j = cast(Layer, geometry.legend.entries[key]), self._nodes[own], up[own], across[own]
            conductances = tall[i][:, :, None] * along_x[j][:, None, :], along_y[i][:, :, None] * wide[j][:, None, :]
            parts: Any = (nodes[:, :, one], nodes[:, one, :]), (nodes[:, :, other], nodes[:, other, :]), conductances
            first, second, G = (np.concatenate([each.ravel() for each in pair]) for pair in parts)
            links.append(Links(first, second, layer.k * G, layer.k_curve.pieces.integral if layer.k_curve else None))
            volume = np.bincount(nodes.ravel(), (tall[i][:, :, None] * wide[j][:, None, :]).ravel(), self.size)
            source += layer.q_gen * volume
            capacities.append((layer.rho * volume, layer))
            placed += [(np.unique(nodes), limits("k", layer.k_source))] if layer.k_source else []
        self.cp_limits = [
            (np.flatnonzero(mass), limits("cp", layer.cp_source))
            for mass, layer in capacities
            if mass.any() and layer.cp_source
        ]

        faced: dict[int, list[tuple[Ints, Floats]]] = {}
        for dy, dx, i, j, keys in geometry.sides(cells):
            nodes = self._nodes[self._element[i, j]]
            side = (
                (nodes[:, -1 if dy > 0 else 0], wide[j])
                if dy
                else (nodes[:, :, -1 if dx > 0 else 0], tall[i] * areas[j + (dx > 0), None])
            )
            for key, own in groups(keys):
                faced.setdefault(key, []).append((side[0][own].ravel(), side[1][own].ravel()))
        self.keys, exposed = sorted(faced), []
        for key in self.keys:
            nodes, weights = map(np.concatenate, zip(*faced[key], strict=True))
            distinct, which = np.unique(nodes, return_inverse=True)
            exposed.append(
                Exposed(
                    cast(Boundary, geometry.legend.entries[key]), distinct, np.bincount(which, weights).astype(float)
                )
            )
        self.system = System(
            source,
            links,
            exposed,
            np.full(self.size, np.nan),
            partial(_stored, capacities),
            limits=placed,
            name_of=lambda _: N_("the section"),
        )

    def _numbered(self, up: Ints, across: Ints) -> Ints:
        """Each element's nodes, by row and column. Two cells that touch only at a corner each have their own
        node there."""
        degree, solid, local = self._degree, self._solid, np.arange(self._degree + 1)
        stride = degree * solid.shape[1]
        nodes = (degree * up[:, None, None] + local[:, None]) * stride + degree * across[:, None, None] + local
        for corner, way in ((0, -1), (-1, 1)):
            pinched = solid[up, across + 1 + way] & ~solid[up, across + 1] & ~solid[up + 1, across + 1 + way]
            nodes[pinched, 0, corner] *= -1
        return np.unique(nodes, return_inverse=True)[1].reshape(nodes.shape)

    def read(self, T: Floats, x: Floats, y: Floats) -> Floats:
        up, across, _ = self._geometry.cell_at(x, y, self._edges, self._solid)
        wide, tall = (
            legendre.legvander(np.clip(2 * (at - edges[cell]) / np.diff(edges)[cell] - 1, -1, 1), self._degree)
            @ _basis(self._degree)[1]
            for at, edges, cell in zip((x, y), self._edges, (across, up), strict=True)
        )
        return np.asarray(np.einsum("nij,ni,nj->n", T[self._nodes[self._element[up, across]]], tall, wide))

    def around(self, x: Floats, y: Floats) -> Iterator[tuple[Floats, Floats]]:
        """The points, and two others in the element of each."""
        up, across, _ = self._geometry.cell_at(x, y, self._edges, self._solid)
        yield x, y
        for right, above in ((0.23, 0.41), (0.64, 0.83)):
            yield (
                self._edges[0][across] + right * np.diff(self._edges[0])[across],
                self._edges[1][up] + above * np.diff(self._edges[1])[up],
            )

    def heats(self, state: State) -> Floats:
        """Entering through each key of the legend. A fixed temperature supplies what its nodes lack."""
        system, heats, shared = self.system, np.zeros(len(self._geometry.legend.keys)), np.full(self.size, 1e-300)
        for law, each in zip(state.laws, system.exposed, strict=True):
            shared[each.nodes] += (each.areas + 1e-200) * law.fixed
        lacking = (state.holding - system.gain(state.T, state.laws)[0]) / shared
        for key, law, (_, nodes, areas) in zip(self.keys, state.laws, system.exposed, strict=True):
            heats[key] = (
                (areas + 1e-200) @ lacking[nodes] if law.fixed else np.sum(areas * law.inflow(state.T[nodes])[0])
            )
        return heats


def _stored(capacities: list[tuple[Floats, Layer]], T: Floats) -> tuple[Floats, Floats]:
    heat, capacity = np.zeros((2, T.size))
    for mass, layer in capacities:
        enthalpy, cp = layer.cp_curve.pieces.integral(T) if layer.cp_curve else (layer.cp * T, layer.cp)
        heat += mass * enthalpy
        capacity += mass * cp
    return heat, capacity
