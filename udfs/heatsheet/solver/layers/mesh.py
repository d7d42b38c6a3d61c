"""Spectral elements on a graded mesh. Whatever heat leaves one node enters another."""

from functools import cache
from itertools import pairwise

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_jacobi

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.solver.layers.problem import Problem

_FINEST = 1e-9
"""No element is a smaller share of its layer."""


@cache
def _basis(degree: int, centre_shape: int) -> tuple[Floats, Floats]:
    """Nodes on [−1, 1], and the Legendre coefficients of their Lagrange polynomials.

    Lobatto nodes, except at the centre of a solid body, where a node would have no mass.
    """
    if centre_shape:
        nodes = np.r_[roots_jacobi(degree, 1, centre_shape)[0], 1.0]
    else:
        nodes = np.r_[-1.0, roots_jacobi(degree - 1, 1, 1)[0], 1.0]
    return nodes, np.linalg.inv(legendre.legvander(nodes, degree).astype(float))


def element_edges(problem: Problem, elapsed: float, least_splits: int, pieces: int) -> list[Floats]:
    """Each layer's edges, from its inner face. Elements double in size away from each face and kink."""
    edges = []
    for layer, face in zip(problem.stack, problem.faces, strict=False):
        thickness = layer.thickness
        slowest = min(abs(1 + layer.beta * T) for T in (0.0, *problem.given_range))
        depth = np.sqrt(layer.k * max(slowest, 0.01) / (layer.rho * layer.cp) * elapsed)
        first = max(min(depth, thickness / 2**least_splits), _FINEST * thickness)
        breaks = [0.0]
        for kink in problem.profile[0] - face:
            if breaks[-1] + _FINEST * thickness < kink < thickness * (1 - _FINEST):
                breaks.append(kink)
        points = [0.0]
        for left, right in pairwise([*breaks, thickness]):
            # Around a narrow bore the profile bends on the scale of the radius.
            at_bore = max(min(first, (face + left) / 2), _FINEST * first) if problem.shape and face + left else first
            half = (right - left) / 2
            inside = [*(left + _doubling(at_bore, half)), *(right - _doubling(first, half)[::-1])]
            points += [*inside, right]
        cuts = np.arange((len(points) - 1) * pieces + 1) / pieces
        edges.append(np.interp(cuts, np.arange(len(points)), points))
    return edges


def _doubling(first: float, half: float) -> Floats:
    """first, 2·first, … as far as leaves an element of like size around the middle."""
    sizes = first * 2.0 ** np.arange(70)
    return sizes[sizes <= 0.8 * half]


class Mesh:
    def __init__(self, problem: Problem, edges: list[Floats], degree: int) -> None:
        self.degree = degree
        self.layer = np.repeat(np.arange(len(edges)), [each.size - 1 for each in edges])
        self.left = np.concatenate([face + each[:-1] for face, each in zip(problem.faces, edges, strict=False)])
        self.width = np.concatenate([np.diff(each) for each in edges])
        self._centre_shape = problem.shape if problem.start == 0 else 0
        _, k, rho, cp, q_gen, self.beta, contact = np.array(problem.stack)[self.layer].T

        # A contact resistance gives its interface two nodes.
        split = np.r_[False, (np.diff(self.layer) > 0) & (contact[:-1] > 0)]
        self.nodes: Ints = (degree * np.arange(k.size) + np.cumsum(split))[:, None] + np.arange(degree + 1)
        self.size = int(self.nodes[-1, -1]) + 1
        self.contacts = self.nodes[split, 0]
        self.conductance = self.left[split] ** problem.shape / contact[np.flatnonzero(split) - 1]

        self.position, volume = np.empty(self.nodes.shape), np.empty(self.nodes.shape)
        self.stiffness = np.empty((*self.nodes.shape, degree + 1))
        points, weights = legendre.leggauss(degree + 2)
        measure = weights * self._spread(points) ** problem.shape
        for elements, (nodes, basis) in zip((slice(1, None), slice(1)), self._bases(), strict=True):
            slopes = legendre.legval(points, legendre.legder(basis))
            self.position[elements] = self._spread(nodes)[elements]
            volume[elements] = measure[elements] @ legendre.legval(points, basis).T
            self.stiffness[elements] = np.einsum("eq,iq,jq->eij", measure[elements], slopes, slopes)
        volume *= self.width[:, None] / 2
        self.stiffness *= (2 * k / self.width)[:, None, None]

        capacity = volume * (rho * cp)[:, None]
        self.capacity = self.assemble(capacity)
        self.source = self.assemble(volume * q_gen[:, None])
        self.reference = float(problem.profile[1, 0])
        middle = (self.left + self.width / 2)[:, None]
        self.initial = (
            self.assemble(capacity * (problem.initial_at(self.position, middle) - self.reference)) / self.capacity
        )

    def assemble(self, by_element: Floats) -> Floats:
        return np.bincount(self.nodes.ravel(), by_element.ravel(), self.size)  # type: ignore[return-value]

    def locate(self, x: Floats) -> tuple[Ints, Floats]:
        """The nodes and weights that interpolate at each x. An interface belongs to its inner side."""
        element = np.maximum(np.searchsorted(self.left * (1 + 1e-14), x) - 1, 0)
        local = np.clip(2 * (x - self.left[element]) / self.width[element] - 1, -1, 1)
        powers = legendre.legvander(local, self.degree)
        (_, usual), (_, first) = self._bases()
        return self.nodes[element], np.where(element[:, None] > 0, powers @ usual, powers @ first)

    def _bases(self) -> tuple[tuple[Floats, Floats], tuple[Floats, Floats]]:
        """Of every element but the first, and of the first."""
        return _basis(self.degree, 0), _basis(self.degree, self._centre_shape)

    def _spread(self, local: Floats) -> Floats:
        return self.left[:, None] + self.width[:, None] * (local + 1) / 2
