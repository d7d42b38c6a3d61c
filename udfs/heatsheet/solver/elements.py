"""The polynomials of a spectral element, which layers and cross-sections share."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.special import roots_jacobi

from heatsheet.catalog.arrays import Floats


class Basis(NamedTuple):
    """Lagrange's polynomials on [−1, 1]. Each is 1 at its own node, and 0 at the others."""

    nodes: Floats
    """(degree + 1,), ascending."""
    coefficients: Floats
    """(degree + 1, degree + 1): a column of Legendre coefficients for each node."""


@cache
def lobatto_basis(degree: int, centre_shape: int = 0) -> Basis:
    """On Lobatto's nodes, which include both ends and make the mass matrix diagonal.

    At the centre of a solid cylinder or sphere, whose `centre_shape` is 1 or 2, a node would have no mass. That
    element takes Radau's nodes, which leave out the left end.
    """
    if centre_shape:
        nodes = np.r_[roots_jacobi(degree, 1, centre_shape)[0], 1.0]
    else:
        inside = roots_jacobi(degree - 1, 1, 1)[0] if degree > 1 else []
        nodes = np.r_[-1.0, inside, 1.0]
    return Basis(nodes, np.linalg.inv(legendre.legvander(nodes, degree).astype(float)))
