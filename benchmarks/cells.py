"""The cell layer, as the xlwings module calls it."""

import gc
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import numpy as np
from pychemengg.heattransfer.transient import NonLumpedSlab

import heatsheet as hs
from benchmarks.measuring import Figure, fastest, process, workload
from heatsheet.hosts.excel import udfs
from tests import oracles

_CASES = 300


def figures() -> Iterator[Figure]:
    cases = np.array(workload(_CASES)).T.tolist()
    exact = np.array([oracles.theta("slab", *case) for case in cases])

    def ours() -> list[float]:
        return [udfs.THETA_SLAB(*case)[0][0] for case in cases]

    def theirs() -> list[float]:
        return [_pychemengg(*case) for case in cases]

    mine, peer = (time / _CASES for time in fastest(ours, theirs))
    error = f"{np.abs(ours() - exact).max():.0e}; theirs {np.abs(theirs() - exact).max():.0e}"
    yield Figure("One `THETA_SLAB` cell", mine, "pychemengg", peer, at_least_faster=70, error=error)

    draws = np.random.default_rng(4).uniform(0, 1, (_CASES, 3)).tolist()
    shapes = ("slab", "cylinder", "sphere")
    for name, arguments in {
        "TIME_TO_T": [
            (40.0, 1e-5, 100 + 3000 * a, 850.0, 50.0, 100 + 600 * b, shapes[n % 3], 0.01 + 0.1 * c)
            for n, (a, b, c) in enumerate(draws)
        ],
        "PIPE_HEAT_LOSS": [(0.03 + 0.3 * a, 0.02 + 0.1 * b, 0.045, 60 + 350 * c, 20.0, 0.9) for a, b, c in draws],
    }.items():
        longer, unit = fastest(
            lambda name=name, arguments=arguments: [getattr(udfs, name)(*each) for each in arguments], ours
        )
        yield Figure(f"One `{name}` cell", longer / _CASES, "one `THETA_SLAB` cell", unit / _CASES, 6)

    arrays = workload(100_000)
    ranges = [tuple((cell,) for cell in column.tolist()) for column in arrays]

    def bare() -> None:
        # A pass of the garbage collector would treble this, in some rounds and not in others.
        gc.disable()
        [np.array(column) for column in ranges][0].tolist()
        gc.enable()

    mine, converting, solving = fastest(partial(udfs.THETA_SLAB, *ranges), bare, partial(hs.theta_slab, *arrays))
    error = np.abs(np.ravel(udfs.THETA_SLAB(*ranges)) - hs.theta_slab(*arrays)).max()
    yield Figure("A 100,000-row range, less the solver", mine - solving, "bare conversion", converting, 3, error=error)

    scripts = (
        "from heatsheet.hosts.excel import udfs; udfs.THETA_SLAB(1.0, 0.2)",
        "import xlwings, numpy, scipy.special",
    )
    mine, base = fastest(
        *(partial(subprocess.run, [sys.executable, "-c", each], check=True) for each in scripts), rounds=15
    )
    yield Figure("Import and first answer", mine, "importing xlwings, numpy and scipy.special", base, 1.3)

    formulas = ('=FLUID_PROP("water","k",20)', "=BIOT(1,1,1)")
    mine, base = fastest(*(partial(process, "-m", "heatsheet", "eval", each) for each in formulas), rounds=5)
    yield Figure("The first fluid property of a process", mine, "`eval` of `BIOT`", base, 2.5)


def _pychemengg(Bi: float, Fo: float, position: float) -> float:
    slab = NonLumpedSlab(2, 1, 1, 1, 1, 1, 1, Bi, T_infinity=0, T_initial=1)
    slab.calc_Bi()
    slab.calc_Fo(time=Fo)
    slab.calc_eigenvalues()
    return slab.calc_temperature_of_solid_at_time_t(time=Fo, xposition_tofindtemp=position)
