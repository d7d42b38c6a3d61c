"""What users wait longest for. Each case starts from an empty cache, and must also give its known answer."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

import heatsheet as hs
from benchmarks.measuring import Figure, in_passes

_SHUT = "insulated()"
_HEADER = ["thickness", "k", "rho", "cp"]
_ICE = ["curve(0: 2.22; 0: 0.56)", 917, "curve(0: 2050; 0: 4200)", 0, 0, 0, 334000, 0, 0]
"""A layer's columns after its thickness."""


class Wait(NamedTuple):
    work: str
    passes: int
    """The target."""
    solve: Callable[[], float]
    right: float
    allowed: float


def _front() -> float:
    ice = [[1, *_ICE]]
    return hs.layers_transient("slab", ice, hs.bc_temperature(-20), _SHUT, 5, np.linspace(864, 86400, 100), 0.03)[-1]


def _steel() -> float:
    steel, times, places = [[0.05, "A36", "A36", "A36"]], [[1], [10], [60], [120]], [[0, 0.025, 0.045]]
    return hs.layers_transient("slab", steel, _SHUT, hs.bc_temperature(20), 900, times, places)[2, 1]


def _beside_melting() -> float:
    shell = [[0.039, 0.04, 2000, 900, 0, 0.0005, 0.001, 0, 0, 0], [0.057, 1.3, 7850, 900, 0, 0, 0, 2e5, 60, 0]]
    inside = hs.bc_convection(hs.heat_curve([[100, 200], [500, 900]]), 40)
    return hs.layers_time_to_t("sphere", shell, inside, hs.bc_temperature(416), 20, 30, 0.05, 0.05)


def _protection() -> float:
    coated = [_HEADER, [0.01, 45, 7800, 470], ["?", 0.12, 350, 1100]]
    fire = hs.bc_combine(hs.bc_convection(25, 900), hs.bc_radiation(0.8, 900))
    return hs.heat_solve("LAYERS_TRANSIENT", 369.439, "slab", coated, _SHUT, fire, 20, 3600, "inner")


def _furnace() -> float:
    plate, walls = [_HEADER, [0.05, 45, 7800, 470]], "radiation(emissivity=0.8; T_surr=?)"
    return hs.heat_solve("LAYERS_TRANSIENT", 600, "slab", plate, _SHUT, walls, 20, 1200, 0)


def _lagging() -> float:
    wall, air = [[0.005, 45], ["?", 0.04]], hs.bc_air(10, 0.9, "cylinder", 0.15, 2)
    return hs.heat_solve("PIPE_LINE", 81.467, "T", "water", 90, 5e5, 1, 0.05, wall, air, 2000)


def _freezer() -> float:
    """The h that freezes 5 cm of water in this time. `layers_time_to_t` gives that time for an h of 50."""
    water = [[0.05, *_ICE]]
    return hs.heat_solve("LAYERS_TIME_TO_T", 25753, "slab", water, _SHUT, "convection(h=?; T_inf=-20)", 5, -1, 0)


def _many_times() -> float:
    """1 if it is refused, as it must be: the tank passes 65 °C every day."""
    day = hs.bc_schedule([0, 28800, 28800, 86400], hs.bc_convection(10, [80, 80, 20, 20]), 86400)
    tank = [["node", "boundary", "area", "capacity", "T_i"], ["a", day, 1, 150000, 20]]
    return float(np.isnan(hs.heat_solve("NETWORK_T", 65, tank, [["from", "to", "R"]], "a", "?", on_error="nan")))


def _plant() -> float:
    """The exit code."""
    with tempfile.TemporaryDirectory() as folder:
        run = partial(subprocess.run, cwd=folder, capture_output=True)
        run([sys.executable, "-m", "heatsheet", "template", "plant", "-o", "plant.xlsx"], check=True)
        return run([sys.executable, "-m", "heatsheet", "calc", "plant.xlsx", "-o", "results.xlsx"]).returncode


_WAITS = (
    Wait("A day of freezing from a fixed face", 300, _front, -15.884, 0.025),
    Wait("A36 from 900 °C, its far face at 20 °C", 200, _steel, 559.65, 0.4),
    Wait("A time to reach T, beside a layer that melts", 250, _beside_melting, 1.086, 0.05),
    Wait("`HEAT_SOLVE`, the thickness of fire protection", 300, _protection, 0.02, 2e-5),
    Wait("`HEAT_SOLVE`, a furnace's temperature", 200, _furnace, 949.74, 0.1),
    Wait("`HEAT_SOLVE`, a line's lagging", 200, _lagging, 0.0542, 5e-4),
    Wait("`HEAT_SOLVE`, the h that freezes a slab in time", 300, _freezer, 50, 0.05),
    Wait("`HEAT_SOLVE`, a time with many answers", 100, _many_times, 1, 0),
    Wait("The plant workbook, written and recalculated", 800, _plant, 0, 0),
)


def figures() -> Iterator[Figure]:
    for wait in _WAITS:
        figure = in_passes(wait.work, wait.solve, wait.passes)
        error = abs(wait.solve() - wait.right)
        yield replace(figure, error=error if error <= wait.allowed else f"WRONG by {error:.2g}")
