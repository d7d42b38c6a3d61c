"""The ranges in which CoolProp is badly off. tools/vet_fluids.py finds them, and writes fluid_faults.csv."""

import csv
import math
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from heatsheet.solver.properties.fluid import Fluid, Incompressible, Pure, State


class Fault(NamedTuple):
    """A pure fluid's range is of `liquid`, 1 or 0. A solution's is of its strength."""

    property: str
    coldest: float
    hottest: float
    least: float
    most: float


def key_of(fluid: Fluid) -> str:
    return f"INCOMP::{fluid.name}" if isinstance(fluid, Incompressible) else fluid.name


@cache
def _faults() -> dict[str, list[Fault]]:
    faults: dict[str, list[Fault]] = {}
    lines = files(__package__).joinpath("fluid_faults.csv").read_text(encoding="utf-8").splitlines()
    for fluid, name, *numbers, _ in csv.reader(lines[1:]):
        faults.setdefault(fluid, []).append(Fault(name, *map(float, numbers)))
    return faults


def vetted_state(fluid: Fluid, T: float, pressure: float) -> State:
    state = fluid.checked_state(T, pressure)
    place = state.liquid if isinstance(fluid, Pure) else getattr(fluid, "fraction", None) or 0.0
    faults = _faults().get(key_of(fluid), ())
    off = {
        each.property: math.nan
        for each in faults
        if each.coldest <= T <= each.hottest and each.least <= place <= each.most
    }
    return state._replace(**off) if off else state
