"""Spectral elements on a grid, and the nodal system on them."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.language import N_
from heatsheet.solver.elements import lobatto_basis
from heatsheet.solver.layers.model.stack import Layer
from heatsheet.solver.nodal.system import Exposed, Links, State, System
from heatsheet.solver.properties.limits import limits
from heatsheet.solver.sections.drawing import Geometry

_ODD_PLACES = ((0.23, 0.41), (0.64, 0.83))
"""Across and up, as shares of an element. They lie on none of its lines of symmetry, where errors may cancel."""
_LEAST_AREA = 1e-200
"""m². A node on the axis has no area, but a fixed temperature there still passes heat."""


class Axis:
    """The elements between `lines`, in one direction. An element's areas and volumes are products of two of these.

    `weights` (elements, degree + 1) is the length that each node stands for, in m. `conductances` (elements, pairs)
    is that between each pair of nodes for unit k and unit section, in 1/m. Along a radius both are multiplied by the
    `girths` (elements + 1,) of the lines, 2πr; these are otherwise 1.
    """

    def __init__(self, lines: Floats, degree: int, radial: bool) -> None:
        self.lines = lines
        self._degree = degree
        self._basis = lobatto_basis(degree).coefficients
        points, gauss_weights = legendre.leggauss(degree + 1)
        half = np.diff(lines)[:, None] / 2
        radii = lines[:-1, None] + half * (points + 1)
        measure = gauss_weights * (2 * np.pi * radii if radial else np.ones_like(half))
        slopes = legendre.legval(points, legendre.legder(self._basis))
        one, other = _pairs(degree)
        self.weights = np.maximum(half * measure @ legendre.legval(points, self._basis).T, 0)
        self.conductances = -measure @ (slopes[one] * slopes[other]).T / half
        self.girths = 2 * np.pi * lines if radial else np.ones(lines.size)

    def shares(self, places: Floats, elements: Ints) -> Floats:
        """(places, degree + 1): how much each node of its element counts in the value at each place."""
        local = 2 * (places - self.lines[elements]) / np.diff(self.lines)[elements] - 1
        return np.asarray(legendre.legvander(np.clip(local, -1, 1), self._degree) @ self._basis)

    def place(self, share: float, elements: Ints) -> Floats:
        return self.lines[elements] + share * np.diff(self.lines)[elements]


class Part(NamedTuple):
    """All the elements of one solid."""

    solid: Layer
    links: Links
    nodes: Ints
    volumes: Floats
    """Of this solid around each node of the whole mesh, in m³; or in m² if the section is planar."""


class Mesh:
    """A section cut at `x` and `y` into elements of one degree, with its nodal `system` of `size` nodes.

    `keys` has the key of each of the system's boundaries. `_element` (rows, columns) numbers the solid cells, and
    `_nodes` (elements, degree + 1, degree + 1) the nodes of each, upward and then across.
    """

    def __init__(self, geometry: Geometry, x: Floats, y: Floats, degree: int, in_time: bool) -> None:
        self._legend = geometry.legend
        self._grid = geometry.cut(x, y)
        self._degree = degree
        self._x = Axis(x, degree, radial=geometry.axial)
        self._y = Axis(y, degree, radial=False)
        rows, columns = np.nonzero(self._grid.solid[1:-1, 1:-1])
        self._element = np.zeros((y.size - 1, x.size - 1), dtype=np.intp)
        self._element[rows, columns] = np.arange(rows.size)
        self._nodes = self._numbered(rows, columns)
        self.size = int(self._nodes.max()) + 1

        by_key = groups(self._grid.cells[rows + 1, columns + 1])
        parts = [self._part(geometry.solids[key], rows[own], columns[own]) for key, own in by_key]
        masses = [(each.solid.rho * each.volumes, each.solid) for each in parts]
        watched = [(each.nodes, limits("k", each.solid.k_source)) for each in parts if each.solid.k_source]
        for mass, solid in masses:
            if in_time and mass.any() and solid.cp_source:
                watched.append((np.flatnonzero(mass), limits("cp", solid.cp_source)))
        self.keys = sorted(geometry.boundaries)
        faces = self._faces()
        self.system = System(
            np.sum([each.solid.q_gen * each.volumes for each in parts], axis=0),
            [each.links for each in parts],
            [Exposed(geometry.boundaries[key], *faces[key]) for key in self.keys],
            np.full(self.size, np.nan),
            partial(_stored, masses),
            limits=watched,
            name_of=lambda _: N_("the section"),
            is_ordered=True,
        )

    def read(self, T: Floats, x: Floats, y: Floats) -> Floats:
        """The temperatures at these points, from those of the nodes."""
        rows, columns, _ = self._grid.cell_at(x, y)
        at_nodes = T[self._nodes[self._element[rows, columns]]]
        return np.asarray(np.einsum("nij,ni,nj->n", at_nodes, self._y.shares(y, rows), self._x.shares(x, columns)))

    def around(self, x: Floats, y: Floats) -> Iterator[tuple[Floats, Floats]]:
        """The points, and two others in the element of each."""
        rows, columns, _ = self._grid.cell_at(x, y)
        yield x, y
        for across, up in _ODD_PLACES:
            yield self._x.place(across, columns), self._y.place(up, rows)

    def heats(self, state: State) -> Floats:
        """Entering through each key of the legend. Fixed temperatures supply what their nodes lack, by their areas."""
        faces = list(zip(self.keys, state.laws, self.system.exposed, strict=True))
        fixed_area = np.zeros(self.size)
        for _, law, face in faces:
            if law.fixed:
                fixed_area[face.nodes] += face.areas + _LEAST_AREA
        lacking = state.holding - self.system.gain(state.T, state.laws)[0]
        heats = np.zeros(len(self._legend.keys))
        for key, law, face in faces:
            if law.fixed:
                heats[key] = (face.areas + _LEAST_AREA) @ (lacking[face.nodes] / fixed_area[face.nodes])
            else:
                heats[key] = np.sum(face.areas * law.inflow(state.T[face.nodes])[0])
        return heats

    def _numbered(self, rows: Ints, columns: Ints) -> Ints:
        """Neighbours share their nodes. Two cells that touch only at a corner each have their own node there."""
        local = np.arange(self._degree + 1)
        solid = self._grid.solid
        up = self._degree * rows[:, None, None] + local[:, None]
        across = self._degree * columns[:, None, None] + local
        stride = self._degree * solid.shape[1]
        nodes = up * stride + across
        # The rim shifts `solid` by one, so `rows` indexes the row below each element.
        for corner, way in ((0, -1), (-1, 1)):
            beside = columns + 1 + way
            pinched = solid[rows, beside] & ~solid[rows, columns + 1] & ~solid[rows + 1, beside]
            nodes[pinched, 0, corner] *= -1
        distinct, which = np.unique(nodes, return_inverse=True)
        up, across = np.divmod(np.abs(distinct), stride)
        order = _dissected(up, across, self._degree, self._element.shape)
        return np.argsort(order)[which].reshape(nodes.shape)

    def _part(self, solid: Layer, rows: Ints, columns: Ints) -> Part:
        """Within an element, each node is linked to every other in its row and in its column."""
        nodes = self._nodes[self._element[rows, columns]]
        heights = self._y.weights[rows][:, :, None]
        widths = self._x.weights[columns][:, None, :]
        along_x = heights * self._x.conductances[columns][:, None, :]
        along_y = self._y.conductances[rows][:, :, None] * widths
        one, other = _pairs(self._degree)
        links = Links(
            _joined(nodes[:, :, one], nodes[:, one, :]),
            _joined(nodes[:, :, other], nodes[:, other, :]),
            solid.k * _joined(along_x, along_y),
            solid.k_curve.pieces.integral if solid.k_curve else None,
        )
        volumes = np.bincount(nodes.ravel(), (heights * widths).ravel(), self.size)
        return Part(solid, links, np.unique(nodes), np.asarray(volumes, dtype=float))

    def _faces(self) -> dict[int, tuple[Ints, Floats]]:
        """By a boundary's key: the nodes that it touches, and the area of each."""
        nodes_of, areas_of = defaultdict(list), defaultdict(list)
        for sides in self._grid.sides():
            elements = self._nodes[self._element[sides.rows, sides.columns]]
            end = -1 if sides.up + sides.across > 0 else 0
            if sides.up:
                nodes = elements[:, end, :]
                areas = self._x.weights[sides.columns]
            else:
                nodes = elements[:, :, end]
                areas = self._y.weights[sides.rows] * self._x.girths[sides.columns + (sides.across > 0), None]
            for key, own in groups(sides.keys):
                nodes_of[key].append(nodes[own])
                areas_of[key].append(areas[own])
        faces = {}
        for key in nodes_of:
            distinct, which = np.unique(_joined(*nodes_of[key]), return_inverse=True)
            faces[key] = distinct, np.bincount(which, _joined(*areas_of[key])).astype(float)
        return faces


def _dissected(up: Ints, across: Ints, degree: int, shape: tuple[int, ...]) -> Ints:
    """The order of nested dissection, which keeps the matrix's factors sparse, for nodes at these places.

    Those inside elements come first. Then come the lines that join elements into blocks of 2 by 2, those that join
    these into blocks of 4 by 4, and so on. `shape` counts the rows and columns of elements.
    """

    def blocks_joined(places: Ints, count: int) -> Ints:
        line, past = np.divmod(places, degree)
        largest_power_of_two = line & -line
        return np.where((past == 0) & (line < count), largest_power_of_two, 0)

    tall = blocks_joined(up, shape[0])
    wide = blocks_joined(across, shape[1])
    size = np.maximum(tall, wide)
    block = degree * np.maximum(size, 1)
    return np.lexsort((across // block, up // block, tall >= wide, size))


def _pairs(degree: int) -> tuple[Ints, Ints]:
    """Every two of an element's nodes along one direction."""
    return np.triu_indices(degree + 1, 1)


def _joined(*arrays: Array) -> Array:
    return np.concatenate(arrays, axis=None)


def _stored(masses: list[tuple[Floats, Layer]], T: Floats) -> tuple[Floats, Floats]:
    """Each node's enthalpy and its heat capacity, from the mass that each solid has there."""
    heat, capacity = np.zeros((2, T.size))
    for mass, solid in masses:
        enthalpy, cp = solid.cp_curve.pieces.integral(T) if solid.cp_curve else (solid.cp * T, solid.cp)
        heat += mass * enthalpy
        capacity += mass * cp
    return heat, capacity
