"""Sweeps every fluid and property, and writes the ranges that heatsheet must refuse: python tools/vet_fluids.py

A pure fluid is held against the fits of Perry's Handbook and the VDI Heat Atlas, from the `chemicals` package.
One of CoolProp's liquids is held against plain physics, and against the newest fit of the same solution.
"""

import csv
import io
import math
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from pathlib import Path

import numpy as np
from chemicals import dippr, heat_capacity, thermal_conductivity, viscosity, volume

from heatsheet.files import write_bytes
from heatsheet.solver.constants import ABSOLUTE_ZERO, ATMOSPHERE
from heatsheet.solver.properties import fluid_names, vetting
from heatsheet.solver.properties.fluid import LIQUID, VAPOUR, Fluid, Incompressible, Pure, State
from heatsheet.solver.properties.library import NoState, coolprop

TARGET = Path(vetting.__file__).with_name("fluid_faults.csv")
OFF_FROM_ALL, OFF_FROM_ONE = 1.25, 1.5
"""The factors that count as badly off: from two or more sources, and from the only one there is."""
POINTS, STRENGTHS = 61, 25
REFERENCE_FLUIDS = {"Water", "Helium", "Hydrogen", "Nitrogen", "Oxygen", "Argon", "CarbonDioxide", "Air"}
"""CoolProp has the international formulations of these, which the handbooks only approximate."""
UNUSUAL = {"LiqNa", "LBE", "NaK", "Air"}
Row = tuple[str, str, float, float, float, float, str]


def _poly(row: dict[str, float], T: float) -> float:
    return dippr.EQ100(T, *(row[name] for name in "ABCDE"))


def _perry(equation: Callable[..., float], count: int) -> Callable[[dict[str, float], float], float]:
    return lambda row, T: equation(T, *(row[f"C{n}"] for n in range(1, count + 1)))


FITS = {
    (LIQUID, "mu"): [
        (viscosity.mu_data_Perrys_8E_2_313, _perry(dippr.EQ101, 5)),
        (viscosity.mu_data_VDI_PPDS_7, lambda row, T: viscosity.PPDS9(T, *(row[name] for name in "ABCDE"))),
    ],
    (VAPOUR, "mu"): [
        (viscosity.mu_data_Perrys_8E_2_312, _perry(dippr.EQ102, 4)),
        (viscosity.mu_data_VDI_PPDS_8, _poly),
    ],
    (LIQUID, "k"): [
        (thermal_conductivity.k_data_Perrys_8E_2_315, _perry(dippr.EQ100, 5)),
        (thermal_conductivity.k_data_VDI_PPDS_9, _poly),
    ],
    (VAPOUR, "k"): [
        (thermal_conductivity.k_data_Perrys_8E_2_314, _perry(dippr.EQ102, 4)),
        (thermal_conductivity.k_data_VDI_PPDS_10, _poly),
    ],
    (LIQUID, "rho"): [
        (volume.rho_data_Perry_8E_105_l, lambda row, T: _perry(dippr.EQ105, 4)(row, T) * row["M"]),
        (volume.rho_data_VDI_PPDS_2, lambda row, T: dippr.EQ116(T, *(row[name] for name in ("Tc", "rhoc", *"ABCD")))),
    ],
    (LIQUID, "cp"): [(heat_capacity.Cp_data_Perry_Table_153_100, lambda row, T: _poly(row, T) / row["M"] / 1e3)],
}


def handbook_values(fluid: Pure, name: str, T: float) -> list[float]:
    number, kelvin, found = coolprop().get_fluid_param_string(fluid.name, "CAS"), T - ABSOLUTE_ZERO, []
    for table, equation in FITS.get((fluid.phase, name), ()):
        if number in table.index:
            row = table.loc[number].to_dict() | {"M": fluid.handle.molar_mass()}
            if row.get("Tmin", 0) <= kelvin <= row.get("Tmax", math.inf):
                found.append(equation(row, kelvin))
    return [value for value in found if isinstance(value, float) and 0 < value < math.inf]


def factor_off(value: float, others: list[float]) -> float:
    """By how much it misses the nearest of the others, if that is badly and on one side of them all; else 0."""
    if not others or math.isnan(value) or min(others) <= value <= max(others):
        return 0.0
    factor = min(max(value / other, other / value) for other in others)
    return factor if factor > (OFF_FROM_ALL if len(others) > 1 else OFF_FROM_ONE) else 0.0


def _state(fluid: Fluid, T: float, pressure: float) -> State | None:
    try:
        return fluid.checked_state(T, pressure)
    except NoState:
        return None


def _ranges(grid: np.ndarray, reasons: list[str]) -> Iterator[tuple[float, float, str]]:
    """Each run of faulty points, widened to the good points beside it, or without end where the grid stops."""
    edges = np.r_[-999.0, grid.round(2), 9999.0]
    for faulty, run in groupby(enumerate(reasons), lambda pair: bool(pair[1])):
        places, said = zip(*run, strict=True)
        if faulty:
            yield edges[places[0]], edges[places[-1] + 2], max(said, key=lambda each: (len(each), each))


def pure_faults(name: str) -> Iterator[Row]:
    low, critical = Pure(name, LIQUID).limits()
    # The handbooks' fits leave out what happens near the critical point, and at high pressure.
    near_critical = 0.9 * (critical - ABSOLUTE_ZERO) + ABSOLUTE_ZERO
    for phase, high in ((LIQUID, near_critical), (VAPOUR, min(Pure(name).limits()[1], 700.0))):
        fluid, grid = Pure(name, phase), np.linspace(low + 0.01, high, POINTS)
        states = [_state(fluid, T, 0.0 if phase == LIQUID or critical > T else ATMOSPHERE) for T in grid]
        for key in ("rho", "cp", "k", "mu"):
            values = [getattr(state, key) if state else math.nan for state in states]
            factors = [factor_off(value, handbook_values(fluid, key, T)) for value, T in zip(values, grid, strict=True)]
            for *span, reason in _ranges(
                grid, [f"{each:.1f} times off the handbooks" * bool(each) for each in factors]
            ):
                yield name, key, *span, float(phase == LIQUID), float(phase == LIQUID), reason


def unphysical(fluid: Incompressible, key: str, T: float, state: State, warmer: State | None) -> bool:
    value = getattr(state, key)
    if key == "k" and fluid.name not in UNUSUAL and not fluid.name.startswith(("Food", "Ice")):
        watery = fluid.solution or state.cp * state.rho > 3e6
        return value < 0.03 or value > (0.75 if watery else 0.2)
    if key == "mu":
        return fluid.name != "Air" and warmer is not None and warmer.mu > value * 1.0001
    # Only nearly pure water shrinks as it warms, and only when cold.
    may_shrink = T < 5 and (fluid.fraction or 0) < 0.1 and state.cp > 3500
    return key == "beta" and (fluid.name.startswith("Ice") or value > 5e-3 or value < (-5e-4 if may_shrink else 0))


def melinders(fluid: Incompressible) -> Incompressible | None:
    """The fit of the same solution from Melinder (2010), if this is an older one and is by mass too."""
    family = next(names.split() for names in fluid_names.data()["liquids"].values() if fluid.name in names.split())
    name = next((each for each in family if re.fullmatch("M[A-Z]{2}", each) and each != fluid.name), None)
    if not name or fluid.handle.using_volu_fractions():
        return None
    low, high = Incompressible(name, True).strengths()
    return replace(fluid, name=name) if low <= fluid.fraction <= high else None


def liquid_faults(liquid: Incompressible) -> Iterator[Row]:
    strengths = np.linspace(*liquid.strengths(), STRENGTHS) if liquid.solution else np.zeros(1)
    edges = np.r_[0.0, strengths.round(4), 1.0]
    for at, strength in enumerate(strengths.tolist()):
        fluid = liquid.of_strength(strength) if liquid.solution else liquid
        grid, relative = np.linspace(*fluid.limits(), POINTS), melinders(fluid)
        states = [_state(fluid, T, 5e6) for T in grid]
        # A salt brine as thick as honey means that the fit has left its data, at any temperature.
        broken = fluid.name.startswith(("MMG", "MCA", "MNA")) and any(
            s and (s.mu > 0.2 or math.isnan(s.k)) for s in states
        )
        for key in ("rho", "cp", "k", "mu", "beta"):
            reasons = []
            for T, state, warmer in zip(grid, states, [*states[1:], None], strict=True):
                other = relative and _state(relative, T, 5e6)
                # The slope of a fitted density is rough, so beta is compared beyond an allowance.
                shift = 1e-4 * (key == "beta")
                off = (
                    state and other and factor_off(abs(getattr(state, key) + shift), [abs(getattr(other, key) + shift)])
                )
                wrong = broken or (state and unphysical(fluid, key, T, state, warmer))
                reasons.append("not physical" if wrong else "unlike Melinder's fit" * bool(off))
            for *span, reason in _ranges(grid, reasons):
                yield vetting.key_of(fluid), key, *span, edges[at], edges[at + 2], reason


def faults() -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(["fluid", "property", "coldest", "hottest", "least", "most", "reason"])
    fluids = fluid_names.known().values()
    for name in sorted({each.name for each in fluids if isinstance(each, Pure)} - REFERENCE_FLUIDS):
        writer.writerows(pure_faults(name))
    for liquid in sorted({each for each in fluids if isinstance(each, Incompressible)}, key=str):
        writer.writerows(liquid_faults(liquid))
    return text.getvalue()


if __name__ == "__main__":
    write_bytes(TARGET, faults().encode())
