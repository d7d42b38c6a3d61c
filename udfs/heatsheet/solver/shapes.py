"""The three one-dimensional shapes. A shape's code is its number of dimensions less one."""

from collections.abc import Callable
from typing import Annotated

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.kinds import Choice
from heatsheet.catalog.refusals import require

SLAB, CYLINDER, SPHERE = range(3)
WHOLE_ANGLE = (1, 2 * np.pi, 4 * np.pi)
"""By shape: the heat rate of a slab's square metre, a cylinder's metre or a whole sphere, where flux·rᵐ is 1."""
ROUNDING = 1e-12
SHAPE = Choice(
    "Shape of the body",
    {
        "slab": ("plate", "wall", "plane wall", "placa", "parede", "placa plana", "parede plana"),
        "cylinder": ("cilindro",),
        "sphere": ("esfera",),
    },
)
Shape = Annotated[Ints, SHAPE]


def by_shape(solve: Callable[..., Array], shape: Ints, *columns: Array) -> Array:
    """Call `solve(code, *columns)` once for each shape present. Rows are the result's last axis."""
    first = int(shape[0])
    if shape.size == 1 or not shape.strides[0] or not np.count_nonzero(shape != first):
        return solve(first, *columns)
    parts = []
    for code in np.unique(shape).tolist():
        rows = np.flatnonzero(shape == code)
        parts.append((rows, solve(code, *(column[rows] for column in columns))))
    result = np.empty((*parts[0][1].shape[:-1], shape.size))
    for rows, part in parts:
        result[..., rows] = part
    return result


def require_between(name: str, place: Floats, start: Floats, end: Floats) -> Floats:
    """A place in a body. One that misses a face only by rounding, as a sum of thicknesses may, is on it."""
    require(
        (place >= start * (1 - ROUNDING)) & (place <= end * (1 + ROUNDING)),
        "{name} is {place}, outside the body: it must be from {start} to {end}.",
        name=name,
        place=place,
        start=start,
        end=end,
    )
    return np.minimum(np.maximum(place, start), end)
