"""The surfaces that free convection and open air are known for."""

from typing import Annotated

from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.kinds import Choice

VERTICAL, UP, DOWN, CYLINDER, SPHERE = range(5)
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
