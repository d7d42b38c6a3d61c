"""Where the elements of a mesh begin and end. Edges are one array for each layer, in m from its inner face."""

from itertools import pairwise

import numpy as np

from heatsheet.catalog.arrays import Floats, Ints
from heatsheet.solver.layers.model.problem import Problem

_FINEST = 1e-9
"""No element is a smaller share of its layer."""
_DOUBLINGS = 2.0 ** np.arange(70)
_SHORT_OF_MIDDLE = 0.8
"""Doubling ends at this share of the way to the middle, which leaves an element of like size there."""


def doubling_edges(problem: Problem, elapsed: float, halvings: int) -> list[Floats]:
    """Elements double in size away from each face, and each kink of the starting profile.

    The first is as deep as heat diffuses in `elapsed`, and at most the layer halved so many times.
    """
    edges = []
    for layer, face in zip(problem.stack, problem.faces, strict=False):
        finest = _FINEST * layer.thickness
        depth = np.sqrt(layer.diffusivity(problem.given_range) * elapsed)
        first = max(min(depth, layer.thickness / 2**halvings), finest)
        breaks = [0.0]
        for kink in problem.profile[0] - face:
            if breaks[-1] + finest < kink < layer.thickness - finest:
                breaks.append(kink)
        points = [0.0]
        for left, right in pairwise([*breaks, layer.thickness]):
            # Around a narrow bore the profile bends on the scale of the radius.
            radius = face + left if problem.shape else 0.0
            at_left = np.clip(radius / 2, _FINEST * first, first) if radius else first
            half = (right - left) / 2
            points += [*(left + _doubling(at_left, half)), *(right - _doubling(first, half)[::-1]), right]
        edges.append(np.array(points))
    return edges


def _doubling(first: float, half: float) -> Floats:
    distances = first * _DOUBLINGS
    return distances[distances <= _SHORT_OF_MIDDLE * half]


def cut(edges: list[Floats], pieces: Ints | int) -> list[Floats]:
    """Each element cut into equal pieces: so many for all, or a number for each."""
    ends = np.cumsum([each.size - 1 for each in edges])
    marks = [np.r_[0, np.cumsum(each)] for each in np.split(np.broadcast_to(pieces, ends[-1]), ends[:-1])]
    return [np.interp(np.arange(at[-1] + 1), at, old) for at, old in zip(marks, edges, strict=True)]
