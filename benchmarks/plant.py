"""The radiant furnace beside FiPy, and bulk properties beside a loop over CoolProp."""

import time
from collections.abc import Iterator

import fipy
import numpy as np
from CoolProp.CoolProp import PropsSI

import heatsheet as hs
from benchmarks.measuring import Figure, fastest
from heatsheet.catalog import memory
from heatsheet.solver.properties import panels

_FURNACE = 1028.776594126
_MOST_STEPS = 3200


def figures() -> Iterator[Figure]:
    def billet() -> float:
        memory.forget()
        furnace = hs.bc_combine(hs.bc_convection(30, 1200), hs.bc_radiation(0.8, 1200))
        return hs.layers_transient("slab", [[0.1, 35, 7850, 650]], hs.bc_insulated(), furnace, 25, 3600, 0)

    (ours,), error = fastest(billet), abs(billet() - _FURNACE)
    theirs, their_error = _fipy_to(error)
    errors = f"{error:.0e} K; theirs {their_error:.0e} K"
    yield Figure("The radiant furnace", ours, "FiPy", theirs, at_least_faster=50, error=errors)

    T = np.random.default_rng(2).uniform(1, 99, 100_000)
    looped: list[float] = []

    def bulk() -> np.ndarray:
        panels.clear_cache()
        return hs.fluid_prop("water", "Pr", T)

    def loop() -> None:
        looped[:] = [PropsSI("Prandtl", "T", kelvin, "P", 101325, "Water") for kelvin in (T + 273.15).tolist()]

    ours, theirs = fastest(bulk, loop, rounds=2)
    error = np.abs(bulk() / looped - 1).max()
    yield Figure(
        "`FLUID_PROP`, 100,000 rows of water", ours, "a loop over `PropsSI`", theirs, at_least_faster=10, error=error
    )


def _fipy_to(wanted: float) -> tuple[float, float]:
    """The time of the first pair of runs whose extrapolation is as good as ours, or of the last pair tried.

    Richardson's extrapolation lifts FiPy's implicit Euler steps to second order.
    """
    runs, steps = [], 50
    while True:
        start = time.perf_counter()
        runs.append((_fipy(steps), time.perf_counter() - start))
        if len(runs) > 1:
            (rough, first), (fine, second) = runs[-2:]
            error = abs(2 * fine - rough - _FURNACE)
            if error <= wanted or steps >= _MOST_STEPS:
                return first + second, error
        steps *= 2


def _fipy(steps: int, cells: int = 1000) -> float:
    width, gas = 0.1 / cells, 1473.15
    mesh = fipy.Grid1D(nx=cells, dx=width)
    kelvin, exchange = fipy.CellVariable(mesh=mesh, value=298.15), fipy.CellVariable(mesh=mesh, value=0.0)
    balance = fipy.TransientTerm(7850 * 650) == fipy.DiffusionTerm(35) + exchange * gas - fipy.ImplicitSourceTerm(
        exchange
    )
    solver, last, surface = fipy.LinearLUSolver(tolerance=1e-14), np.arange(cells) == cells - 1, 298.15
    for _ in range(steps):
        h = 30 + 0.8 * 5.670374419e-8 * (surface + gas) * (surface**2 + gas**2)
        overall = 1 / (1 / h + width / 2 / 35)
        exchange.setValue(last * overall / width)
        balance.solve(kelvin, dt=3600 / steps, solver=solver)
        surface = gas - overall * (gas - kelvin.value[-1]) / h
    return (9 * kelvin.value[0] - kelvin.value[1]) / 8 - 273.15
