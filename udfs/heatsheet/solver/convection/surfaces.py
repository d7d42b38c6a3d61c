"""The surfaces that free convection and open air are known for."""

from enum import IntEnum
from typing import Annotated

from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.kinds import Choice


class SurfaceCode(IntEnum):
    VERTICAL = 0
    UP = 1
    DOWN = 2
    CYLINDER = 3
    SPHERE = 4


VERTICAL, UP, DOWN, CYLINDER, SPHERE = SurfaceCode
SURFACE = Choice(
    "The surface: a vertical plate, a horizontal one facing up or down, a horizontal cylinder or a sphere",
    {
        "vertical": (),
        "up": ("cima", "para cima"),
        "down": ("baixo", "para baixo"),
        "cylinder": ("cilindro",),
        "sphere": ("esfera",),
    },
)
Surface = Annotated[Ints, SURFACE]
