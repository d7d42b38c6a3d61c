"""The heat that each node of a mesh gains, and the linear equations of Newton's method for an implicit step."""

import numpy as np
from scipy.linalg import lapack

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.model.storage import Condition
from heatsheet.solver.layers.stepping.mesh import Inflow, Mesh


class Balance:
    """Conduction is kept as links between pairs of nodes, so that a uniform body conducts exactly nothing.

    Gains are in W and conductances in W/K, for a unit of area or of angle. Matrices have LAPACK's banded layout, in
    which entry (i, j) is at row 2·degree + i − j of column j.
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self._diagonal = 2 * mesh.degree
        one, other = np.triu_indices(mesh.degree + 1, 1)
        self._from = mesh.nodes[:, one].ravel()
        self._to = mesh.nodes[:, other].ravel()
        self._links = -mesh.stiffness[:, one, other].ravel()
        # Straight elements are solved by diagonals, and curved ones by columns.
        self._conduction = np.zeros((3 * mesh.degree + 1, mesh.size), order="C" if mesh.degree == 1 else "F")
        for row, column in ((self._from, self._to), (self._to, self._from)):
            self._conduction[self._diagonal + row - column, column] = -self._links
            self._conduction[self._diagonal] += np.bincount(row, self._links, mesh.size)
        greatest_k = max(max(each.layer.k_curve.values) if each.layer.k_curve else 1 for each in mesh.storages)
        strongest = max([greatest_k * self._links.max(), *mesh.conductance])
        self.rounding = np.finfo(float).eps * strongest / min(mesh.capacity[nodes].sum() for nodes in mesh.layer_nodes)
        """The share of a solution that may be rounding, for each second of the step."""

    def gain(self, now: Condition, inflows: list[Inflow]) -> Floats:
        mesh = self._mesh
        gain = mesh.source.copy()
        if mesh.degree == 1:
            flow = self._conduction[1, 1:] * (now.potential[1:] - now.potential[:-1])
            gain[1:] += flow
            gain[:-1] -= flow
        else:
            flow = self._links * (now.potential[self._from] - now.potential[self._to])
            gain += np.bincount(self._to, flow, mesh.size) - np.bincount(self._from, flow, mesh.size)
        if mesh.contacts.size:
            crossing = mesh.conductance * (now.rise[mesh.contacts - 1] - now.rise[mesh.contacts])
            gain[mesh.contacts] += crossing
            gain[mesh.contacts - 1] -= crossing
        for side, (flux, _) in enumerate(inflows):
            gain[-side] += mesh.areas[side] * flux
        return gain

    def factor(self, now: Condition, inflows: list[Inflow], seconds: float) -> None:
        """Prepare to solve with capacity − seconds·∂gain/∂state."""
        mesh = self._mesh
        warming = seconds * now.warming
        matrix = self._conduction * (now.conductivity * warming)
        diagonal = matrix[self._diagonal]
        diagonal += mesh.capacity
        if mesh.contacts.size:
            for nodes, to_other in ((mesh.contacts, -1), (mesh.contacts - 1, 1)):
                pull = mesh.conductance * warming[nodes]
                diagonal[nodes] += pull
                matrix[self._diagonal + to_other, nodes] -= pull
        for side, (_, slope) in enumerate(inflows):
            diagonal[-side] += mesh.areas[side] * slope * warming[-side]
        if mesh.degree > 1:
            matrix, self._pivots, _ = lapack.dgbtrf(matrix, mesh.degree, mesh.degree, overwrite_ab=True)
        self._matrix = matrix

    def solve(self, heat: Floats) -> Floats:
        """The change of the states that this heat brings, in joules for each node."""
        degree = self._mesh.degree
        if degree > 1:
            return np.asarray(lapack.dgbtrs(self._matrix, degree, degree, heat, self._pivots)[0])
        _, above, diagonal, below = self._matrix
        return np.asarray(lapack.dgtsv(below[:-1], diagonal, above[1:], heat)[3])
