"""Long schedules and real materials. Each solve starts from an empty cache, and gives a whole history."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

import heatsheet as hs
from benchmarks.measuring import Figure, in_passes

_SHUT = "insulated()"
_WALL = [[0.23, 1.3, 2100, 1000], [0.115, 0.2, 600, 900], [0.006, 45, 7850, 480]]
_OIL = [[150, 500], [350, 900], [530, 5000], [700, 700], [850, 500]]


def _in_gas(h: float, emissivity: float, T: Any) -> Any:
    return hs.bc_combine(hs.bc_convection(h, T), hs.bc_radiation(emissivity, T))


def _cases() -> Iterator[tuple[str, int, tuple[Any, ...]]]:
    random, room, share = np.random.default_rng(1), _in_gas(10, 0.9, 25), np.linspace(0, 1, 101)
    hours = np.arange(721) * 3600.0
    weather = hs.bc_schedule(
        hours, hs.bc_convection(20, 15 + 8 * np.sin(hours * np.pi / 43200) + random.normal(0, 1, 721))
    )
    yield (
        "Concrete under 30 days of hourly weather",
        60,
        ("slab", [[0.2, 1.4, 2300, 880]], weather, hs.bc_convection(8, 20), 20, hours, 0.2),
    )
    logged = np.arange(1000) * 600.0
    gas = hs.bc_schedule(logged, _in_gas(30, 0.8, 900 + 250 * np.sin(logged / 40000) + random.normal(0, 10, 1000)))
    yield "A furnace wall, 1,000 logged rows", 250, ("slab", _WALL, gas, room, 25, logged, 0.23)
    gas = hs.bc_schedule([0, 43200, 43200, 86400], _in_gas(30, 0.8, [1200, 1200, 200, 200]), 86400)
    yield (
        "That wall, stepped every 12 h for a year",
        500,
        ("slab", _WALL, gas, room, 25, np.arange(8761) * 3600.0, 0.23),
    )
    steel = [["thickness", "material"], [0.1, "structural steel"]]
    yield (
        "A billet through its transformation",
        100,
        ("slab", steel, _SHUT, hs.bc_radiation(0.8, 1200), 20, 7200 * share, 0),
    )
    oil = hs.bc_convection(hs.heat_curve(_OIL), 60)
    yield "A quench with h(T)", 100, ("cylinder", [[0.025, 30, 7850, 650]], _SHUT, oil, 850, 200 * share, 0)
    k, cp = hs.heat_curve([[0, 2.22], [0, 0.56]]), hs.heat_curve([[0, 2050], [0, 4200]])
    ice = [[0.025, k, 917, cp, 0, 0, 0, 334000, 0, 0]]
    yield "A freezing slab", 100, ("slab", ice, _SHUT, hs.bc_convection(30, -30), 10, 20000 * share, 0)
    ice = [[0.1, *ice[0][1:]]]
    yield "A front from a fixed face", 150, ("slab", ice, hs.bc_temperature(-20), _SHUT, 10, 3600 * share[1:], 0.005)
    steel, times = [["thickness", "material"], [0.05, "A36"]], [[1], [10], [60], [120]]
    yield (
        "A36 from 900 °C, its face at 20 °C",
        150,
        ("slab", steel, hs.bc_temperature(20), _SHUT, 900, times, [[0.002, 0.01, 0.05]]),
    )
    wax = [[0.015, 0.2, 900, 2000, 0, 0, 0, 150000, 23, 0], [0.05, 0.035, 30, 1400, 0, 0, 0, 0, 0, 0]]
    day = hs.bc_schedule([0, 21600, 54000, 86400], hs.bc_convection(8, [15, 10, 38, 15]), 86400)
    yield "A year of daily melting", 300, ("slab", wax, day, hs.bc_convection(20, 20), 20, 31590000, 0)
    ground = [[10, "curve(-0.5: 2; 0: 1.4)", 1900, 1100, 0, 0, 0, 45000, -0.5, 0.5]]
    year = hs.bc_schedule([0, 15768000, 31536000], hs.bc_convection(15, [-15, 18, -15]), 31536000)
    yield "Five years of frost", 600, ("slab", ground, year, hs.bc_flux(0.06), 2, 165564000, 1)
    pulses = hs.bc_schedule([0, 1, 1], hs.bc_flux([2e5, 2e5, 0]), 10)
    yield (
        "360 pulses of flux",
        600,
        ("slab", [[0.01, *["AISI 304"] * 3]], pulses, hs.bc_convection(100, 30), 30, 3601, 0),
    )


def figures() -> Iterator[Figure]:
    for work, target, arguments in _cases():
        yield in_passes(work, partial(hs.layers_transient, *arguments), target)
