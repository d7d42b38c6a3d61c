"""Spectral elements on a graded mesh. Whatever heat leaves one node enters another."""

import numpy as np
from numpy.polynomial import legendre

from heatsheet.catalog.arrays import Floats, Ints, groups
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.elements import lobatto_basis
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import Condition, Storage

_TIGHT = 1e7
"""A perfect contact, or a fixed temperature, conducts this many times as well as the element beside it."""

Inflow = tuple[float, float]
"""The flux into a face, and how fast that falls as the face warms."""


class Mesh:
    """Elements from the inside out, and their nodes. All is for a unit of a slab's area, or of a round body's angle.

    layer, left, width      (elements,): the layer's number, the inner end in m, and the length in m
    nodes                   (elements, degree + 1): the number of each node
    stiffness               (elements, degree + 1, degree + 1), in W/K
    capacity, source        (size,): each node's, in J/K and W
    initial                 (size,): the states at time 0
    contacts, conductance   (contacts,): the node just outside each, and its W/K to the node before
    layer_nodes, storages   one for each layer
    """

    def __init__(self, problem: Problem, edges: list[Floats], degree: int, apart: bool) -> None:
        """With `apart`, no node is shared by two layers, so that each has one curve of enthalpy."""
        self.degree = degree
        self.layer = np.repeat(np.arange(len(edges)), [each.size - 1 for each in edges])
        self.left = np.concatenate([face + each[:-1] for face, each in zip(problem.faces, edges, strict=False)])
        self.width = np.concatenate([np.diff(each) for each in edges])
        self.areas: list[float] = (problem.faces[[0, -1]] ** problem.shape).tolist()
        self.reference = float(problem.profile[1, 0])
        self.storages = [Storage(layer, self.reference, problem.starts_molten) for layer in problem.stack]
        self._basis = lobatto_basis(degree)
        self._first_basis = lobatto_basis(degree, problem.shape if problem.start == 0 else 0)
        self._join(problem, apart)
        self._integrate(problem)

    def _join(self, problem: Problem, apart: bool) -> None:
        """Numbers the nodes, with one more at each contact."""
        least_k, contact = np.array([(each.least_k, each.R_contact) for each in problem.stack])[self.layer].T
        follows_contact = np.r_[False, (np.diff(self.layer) > 0) & (apart | (contact[:-1] > 0))]
        first_nodes = self.degree * np.arange(self.layer.size) + np.cumsum(follows_contact)
        self.nodes: Ints = first_nodes[:, None] + np.arange(self.degree + 1)
        self.size = int(self.nodes[-1, -1]) + 1
        self.layer_nodes = [slice(first_nodes[rows[0]], self.nodes[rows[-1], -1] + 1) for _, rows in groups(self.layer)]
        least_resistance = self.width / least_k / _TIGHT
        self._grips = (1 / least_resistance[[0, -1]]).tolist()
        after = np.flatnonzero(follows_contact)
        self.contacts = first_nodes[after]
        resistance = np.max([contact[after - 1], least_resistance[after - 1], least_resistance[after]], axis=0)
        self.conductance = self.left[after] ** problem.shape / resistance

    def _integrate(self, problem: Problem) -> None:
        """Each element's conduction and each node's volume, by Gauss's rule."""
        properties = [(each.k, each.rho * each.cp, each.q_gen) for each in problem.stack]
        k, heat_capacity, q_gen = np.array(properties)[self.layer].T
        points, weights = legendre.leggauss(self.degree + 2)
        measure = weights * self._places(points) ** problem.shape
        position, volume = np.empty((2, *self.nodes.shape))
        self._gradients = np.empty((k.size, points.size, self.degree + 1))
        for elements, basis in ((slice(1, None), self._basis), (slice(1), self._first_basis)):
            position[elements] = self._places(basis.nodes)[elements]
            volume[elements] = measure[elements] @ legendre.legval(points, basis.coefficients).T
            self._gradients[elements] = legendre.legval(points, legendre.legder(basis.coefficients)).T
        volume *= self.width[:, None] / 2
        self._gradients *= np.sqrt(measure * (2 * k / self.width)[:, None])[:, :, None]
        self.stiffness = self._gradients.transpose(0, 2, 1) @ self._gradients
        capacity = volume * heat_capacity[:, None]
        self.capacity = self._assemble(capacity)
        self.source = self._assemble(volume * q_gen[:, None])
        start = problem.initial_at(position, (self.left + self.width / 2)[:, None])
        for number, rows in groups(self.layer):
            start[rows] = self.storages[number].state(start[rows])
        self.initial = self._assemble(capacity * start) / self.capacity

    def stiffness_root(self) -> Floats:
        """G, where GᵀG is the matrix of conduction, contacts included."""
        root = np.zeros((*self._gradients.shape[:2], self.size))
        np.put_along_axis(root, self.nodes[:, None, :], self._gradients, axis=2)
        across = np.zeros((self.contacts.size, self.size))
        for nodes, sign in ((self.contacts, 1), (self.contacts - 1, -1)):
            across[np.arange(nodes.size), nodes] = sign * np.sqrt(self.conductance)
        return np.vstack([root.reshape(-1, self.size), across])

    def inflow(self, side: int, law: Law, rise: float) -> Inflow:
        if law.fixed:
            return self._grips[side] * (law.T - self.reference - rise), self._grips[side]
        return law.inflow(rise + self.reference)

    def rise(self, states: Floats) -> Floats:
        """Temperatures less the reference. Nodes are the last axis."""
        rise = states.copy()
        for nodes, storage in zip(self.layer_nodes, self.storages, strict=True):
            rise[..., nodes] = storage.rise(states[..., nodes])
        return rise

    def condition(self, state: Floats) -> Condition:
        """For a mesh whose layers are apart."""
        layers = [each.condition(state[nodes]) for nodes, each in zip(self.layer_nodes, self.storages, strict=True)]
        return Condition(*map(np.concatenate, zip(*layers, strict=True))) if len(layers) > 1 else layers[0]

    def heat(self, states: Floats) -> Floats:
        """Gained since time 0, in J."""
        return (states - self.initial) @ self.capacity

    def element_at(self, x: Floats) -> Ints:
        """An interface belongs to its inner side."""
        return np.maximum(np.searchsorted(self.left * (1 + 1e-14), x) - 1, 0)

    def read(self, rises: Floats, which: Ints, x: Floats) -> Floats:
        """The rise at each x, in that row of `rises`."""
        element = self.element_at(x)
        local = np.clip(2 * (x - self.left[element]) / self.width[element] - 1, -1, 1)
        powers = legendre.legvander(local, self.degree)
        weights = powers @ self._basis.coefficients
        weights[element == 0] = powers[element == 0] @ self._first_basis.coefficients
        around = rises[which[..., None], self.nodes[element]]
        rise = np.empty(around.shape[:-1])
        for number, rows in groups(self.layer[element]):
            storage = self.storages[number]
            smooth = storage.smooth(around[..., rows, :])
            rise[..., rows] = storage.from_smooth((smooth * weights[rows]).sum(axis=-1))
        return rise

    def _assemble(self, by_element: Floats) -> Floats:
        return np.asarray(np.bincount(self.nodes.ravel(), by_element.ravel(), self.size), dtype=float)

    def _places(self, local: Floats) -> Floats:
        """Where these points of [−1, 1] lie in each element."""
        return self.left[:, None] + self.width[:, None] * (local + 1) / 2
