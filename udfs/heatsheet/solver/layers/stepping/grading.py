"""Where the elements of a mesh begin and end."""

import math
from itertools import pairwise
from math import inf

import numpy as np

from heatsheet.catalog.arrays import Floats
from heatsheet.solver.layers.model.problem import Problem

_FINEST = 1e-9
"""No element is a smaller share of its layer."""


def element_edges(problem: Problem, elapsed: float, least_splits: int, pieces: int) -> list[Floats]:
    """Each layer's edges, from its inner face. Elements double in size away from each face and kink."""
    edges = []
    for layer, face in zip(problem.stack, problem.faces, strict=False):
        thickness = layer.thickness
        depth = np.sqrt(layer.diffusivity(problem.given_range) * elapsed)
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


def front_edges(problem: Problem, elapsed: float, share: float) -> list[Floats]:
    """Short straight elements for a melting front, each a `share` of its distance from a face that passes heat."""
    edges, last = [], len(problem.stack) - 1
    for number, (layer, face) in enumerate(zip(problem.stack, problem.faces, strict=False)):
        thickness, reach = layer.thickness, 2.5 * math.sqrt(layer.diffusivity(problem.given_range) * elapsed)
        scales = [reach, reach]
        for side, boundary in enumerate((problem.inner, problem.outer)):
            if number == (0, last)[side]:
                # A film bounds the gradient, however early the time.
                scales[side] = (
                    inf
                    if boundary.never_open
                    else max(reach, min(layer.least_k / problem.strongest_film(boundary), 10 * reach))
                )
        if problem.shape and face:
            scales[0] = min(scales[0], face)
        inner, outer = np.clip(scales, 1e-7 * thickness, None)
        kinks = problem.profile[0] - face
        kinks = kinks[(kinks > _FINEST * thickness) & (kinks < thickness * (1 - _FINEST))]
        sources = [(0.0, inner), (thickness, outer), *((kink, max(reach, 1e-7 * thickness)) for kink in kinks[:8])]
        rough, points = share * (1 if layer.latent else 6), [0.0]
        while points[-1] < thickness:
            points.append(points[-1] + rough * min(thickness, *(abs(points[-1] - at) + scale for at, scale in sources)))
        places = np.array(points) * thickness / points[-1]
        places[np.clip(places.searchsorted(kinks), 1, places.size - 2)] = kinks
        edges.append(np.unique(places))
    return edges
