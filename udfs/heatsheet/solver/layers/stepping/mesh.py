"""Spectral elements on a graded mesh. Whatever heat leaves one node enters another."""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_jacobi

from heatsheet.catalog.arrays import Floats, Ints, groups
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.problem import Problem
from heatsheet.solver.layers.model.storage import Storage

_TIGHT = 1e7
"""A perfect contact, or a fixed temperature, conducts this many times as well as the element beside it."""


@cache
def _basis(degree: int, centre_shape: int) -> tuple[Floats, Floats]:
    """Nodes on [−1, 1], and the Legendre coefficients of their Lagrange polynomials.

    Lobatto nodes, except at the centre of a solid body, where a node would have no mass.
    """
    if centre_shape:
        nodes = np.r_[roots_jacobi(degree, 1, centre_shape)[0], 1.0]
    else:
        nodes = np.r_[-1.0, roots_jacobi(degree - 1, 1, 1)[0] if degree > 1 else [], 1.0]
    return nodes, np.linalg.inv(legendre.legvander(nodes, degree).astype(float))


class Mesh:
    """With `apart`, no node is shared by two layers, so that each has one curve of enthalpy."""

    def __init__(self, problem: Problem, edges: list[Floats], degree: int, apart: bool) -> None:
        self.degree = degree
        self.layer = np.repeat(np.arange(len(edges)), [each.size - 1 for each in edges])
        self.left = np.concatenate([face + each[:-1] for face, each in zip(problem.faces, edges, strict=False)])
        self.width = np.concatenate([np.diff(each) for each in edges])
        self.areas: list[float] = (problem.faces[[0, -1]] ** problem.shape).tolist()
        self.reference = float(problem.profile[1, 0])
        self.storages = [Storage(layer, self.reference, problem.starts_molten) for layer in problem.stack]
        self._centre_shape = problem.shape if problem.start == 0 else 0
        numbers = [(each.k, each.least_k, each.rho * each.cp, each.q_gen, each.R_contact) for each in problem.stack]
        k, least_k, heat_capacity, q_gen, contact = np.array(numbers)[self.layer].T
        tight = self.width / least_k / _TIGHT
        self._grips = (1 / tight[[0, -1]]).tolist()

        split = np.r_[False, (np.diff(self.layer) > 0) & (apart | (contact[:-1] > 0))]
        self.nodes: Ints = (degree * np.arange(k.size) + np.cumsum(split))[:, None] + np.arange(degree + 1)
        self.size = int(self.nodes[-1, -1]) + 1
        own = [self.nodes[rows] for _, rows in groups(self.layer)]
        self.layer_nodes = [slice(each[0, 0], each[-1, -1] + 1) for each in own]
        self.contacts, before = self.nodes[split, 0], np.flatnonzero(split) - 1
        resistance = np.maximum(contact[before], np.maximum(tight[before], tight[split]))
        self.conductance = self.left[split] ** problem.shape / resistance

        position, volume = np.empty(self.nodes.shape), np.empty(self.nodes.shape)
        points, weights = legendre.leggauss(degree + 2)
        measure = weights * self._spread(points) ** problem.shape
        self._gradients = np.empty((k.size, points.size, degree + 1))
        for elements, (nodes, basis) in zip((slice(1, None), slice(1)), self._bases(), strict=True):
            position[elements] = self._spread(nodes)[elements]
            volume[elements] = measure[elements] @ legendre.legval(points, basis).T
            self._gradients[elements] = legendre.legval(points, legendre.legder(basis)).T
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
        elements, points, _ = self._gradients.shape
        root, across = np.zeros((elements, points, self.size)), np.zeros((self.contacts.size, self.size))
        np.put_along_axis(root, self.nodes[:, None, :], self._gradients, axis=2)
        for before, sign in ((0, 1), (1, -1)):
            across[np.arange(self.contacts.size), self.contacts - before] = sign * np.sqrt(self.conductance)
        return np.vstack([root.reshape(-1, self.size), across])

    def links(self) -> tuple[Ints, Ints, Floats]:
        """Conduction inside the layers as pairs of nodes with a conductance, so a uniform body conducts nothing."""
        one, other = np.triu_indices(self.degree + 1, 1)
        return self.nodes[:, one].ravel(), self.nodes[:, other].ravel(), -self.stiffness[:, one, other].ravel()

    def inflow(self, side: int, law: Law, rise: float) -> tuple[float, float]:
        if law.fixed:
            return self._grips[side] * (law.T - self.reference - rise), self._grips[side]
        return law.inflow(rise + self.reference)

    def rise(self, states: Floats) -> Floats:
        """Temperatures less the reference. Nodes are the last axis."""
        rise = states.copy()
        for nodes, storage in zip(self.layer_nodes, self.storages, strict=True):
            rise[..., nodes] = storage.rise(states[..., nodes])[0]
        return rise

    def heat(self, states: Floats) -> Floats:
        return (states - self.initial) @ self.capacity

    def element_at(self, x: Floats) -> Ints:
        """An interface belongs to its inner side."""
        return np.maximum(np.searchsorted(self.left * (1 + 1e-14), x) - 1, 0)

    def read(self, rises: Floats, which: Ints, x: Floats) -> Floats:
        """The rise at each x, in that row of `rises`."""
        element = self.element_at(x)
        powers = legendre.legvander(np.clip(2 * (x - self.left[element]) / self.width[element] - 1, -1, 1), self.degree)
        (_, usual), (_, first) = self._bases()
        weights = np.where(element[:, None] > 0, powers @ usual, powers @ first)
        around = rises[which[..., None], self.nodes[element]]
        rise = np.empty(around.shape[:-1])
        for number, rows in groups(self.layer[element]):
            storage = self.storages[number]
            smooth = storage.smooth(around[..., rows, :])
            rise[..., rows] = storage.from_smooth((smooth * weights[rows]).sum(axis=-1))
        return rise

    def _assemble(self, by_element: Floats) -> Floats:
        return np.bincount(self.nodes.ravel(), by_element.ravel(), self.size)  # type: ignore[return-value]

    def _bases(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """Of every element but the first, and of the first."""
        return _basis(self.degree, 0), _basis(self.degree, self._centre_shape)

    def _spread(self, local: Floats) -> Floats:
        return self.left[:, None] + self.width[:, None] * (local + 1) / 2
