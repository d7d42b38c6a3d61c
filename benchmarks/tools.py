"""The general tools: any unknown, networks, lines and moist air. Each solve starts from an empty cache."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import ht.vectorized
import numpy as np
from CoolProp.CoolProp import HAPropsSI
from scipy.optimize import brentq

import heatsheet as hs
from benchmarks.measuring import Figure, fastest, in_passes


def figures() -> Iterator[Figure]:
    random = np.random.default_rng(4)
    D, thickness, T = random.uniform([0.03, 0.01, 80], [0.5, 0.2, 400], (10_000, 3)).T
    forward = partial(hs.pipe_heat_loss, D, thickness, 0.045, T, 20, 0.9)
    loss = forward()
    solve = partial(hs.heat_solve, "PIPE_HEAT_LOSS", loss, D, "?", 0.045, T, 20, 0.9)

    def loop() -> None:
        for row in zip(D.tolist(), T.tolist(), loss.tolist(), strict=True):
            brentq(lambda x, D, T, loss: hs.pipe_heat_loss(D, x, 0.045, T, 20.0, 0.9) - loss, 1e-4, 0.9, args=row)

    ours, one, looped = fastest(solve, forward, loop, rounds=2)
    yield Figure(
        "`HEAT_SOLVE`, 10,000 pipes", ours, "the forward call", one, 80, error=np.abs(solve() / thickness - 1).max()
    )
    yield Figure("The same", ours, "a loop of `brentq`", looped, 1)

    nodes: list[Any] = [["node", "T", "heat"], [0, 20, None], *([n, None, 5.0] for n in range(1, 1000))]
    links: list[Any] = [
        ["from", "to", "R", "radiation"],
        *([n, max(n - gap, 0), 0.5, 0.01] for n in range(1, 1000) for gap in (1, 30)),
    ]
    yield in_passes("A steady network of 1,000 nodes", partial(hs.network_t, nodes, links, 999), 20)
    hours = np.arange(721) * 3600.0
    weather = hs.bc_schedule(
        hours, hs.bc_convection(20, 15 + 8 * np.sin(hours * np.pi / 43200) + random.normal(0, 1, 721))
    )
    nodes = [
        ["node", "capacity", "T_i", "boundary", "area"],
        *([n, 2e5, 20, None if n % 10 else weather, 1] for n in range(50)),
    ]
    links = [["from", "to", "R"], *([n, n + 1, 0.05] for n in range(49))]
    yield in_passes("A month of 50 nodes, hourly", partial(hs.network_t, nodes, links, 25, hours), 150)

    outside = hs.bc_air(25, 0.8, "cylinder", 0.2191)
    line = partial(hs.pipe_line, "heat", "steam", 300, 1.75e6)
    yield in_passes("One steam line", partial(line, 4.2, 0.2027, [[0.0082, 45]], outside, 2000), 30)
    flow, length = random.uniform([2, 100], [5, 2000], (200, 2)).T
    yield in_passes("200 of them, all different", partial(line, flow, 0.2027, [[0.0082, 45]], outside, length), 500, 1)

    T, humidity = random.uniform([-10, 0.2], [40, 1], (8760, 2)).T
    rivals = (
        partial(hs.humid_air, "wet_bulb", T, humidity),
        lambda: [HAPropsSI("B", "T", a + 273.15, "P", 101325, "R", b) for a, b in zip(T, humidity, strict=True)],
    )
    ours, theirs = fastest(*rivals, rounds=1)
    yield Figure("`HUMID_AIR`, a year of wet bulbs", ours, "a loop over `HAPropsSI`", theirs, at_least_faster=10)
    oil, gaps = (
        hs.heat_fluid([["T", "rho", "cp", "k", "mu"], [0, 900, 2000, 0.15, 0.01], [100, 840, 2400, 0.15, 0.01]]),
        random.uniform(0.01, 0.2, 200_000),
    )
    peer = partial(ht.vectorized.Nu_Nusselt_Rayleigh_Hollands, 147.0, 1e9 * gaps**3)
    ours, theirs = fastest(partial(hs.h_gap, oil, 60, 40, "horizontal", gaps, None), peer, rounds=2)
    yield Figure("`H_GAP` with its properties", ours, "`ht.vectorized`'s Nu alone", theirs, at_least_faster=10)
