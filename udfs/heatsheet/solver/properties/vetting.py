"""The ranges in which CoolProp is badly off. tools/vet_fluids.py finds them, and writes fluid_faults.csv."""

import csv
import math
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from heatsheet.solver.properties.fluid import Fluid, Incompressible, Pure, State


class BadDataRange(NamedTuple):
    """Where one property of a fluid is not to be trusted: between two temperatures in °C, and from `least` to `most`.

    For a pure fluid those two bound `State.liquid`, which is 1 or 0. For a solution they bound its strength.
    """

    property: str
    coldest: float
    hottest: float
    least: float
    most: float


def key_of(fluid: Fluid) -> str:
    return f"INCOMP::{fluid.name}" if isinstance(fluid, Incompressible) else fluid.name


@cache
def _bad_ranges() -> dict[str, list[BadDataRange]]:
    ranges: dict[str, list[BadDataRange]] = {}
    lines = files(__package__).joinpath("fluid_faults.csv").read_text(encoding="utf-8").splitlines()
    for fluid, name, *numbers, _ in csv.reader(lines[1:]):
        ranges.setdefault(fluid, []).append(BadDataRange(name, *map(float, numbers)))
    return ranges


def vetted_state(fluid: Fluid, T: float, pressure: float) -> State:
    state = fluid.checked_state(T, pressure)
    place = state.liquid if isinstance(fluid, Pure) else getattr(fluid, "fraction", None) or 0.0
    ranges = _bad_ranges().get(key_of(fluid), ())
    off = {
        each.property: math.nan
        for each in ranges
        if each.coldest <= T <= each.hottest and each.least <= place <= each.most
    }
    return state._replace(**off) if off else state
