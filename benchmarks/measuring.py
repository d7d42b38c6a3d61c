"""The workload, the clock, and one line of the report."""

import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats


def workload(rows: int = 1_000_000) -> tuple[Floats, Floats, Floats]:
    """Bi, Fo and position, different on every row."""
    random = np.random.default_rng(0)
    return 10 ** random.uniform(-3, 3, rows), 10 ** random.uniform(-4, 1, rows), random.uniform(0, 1, rows)


def fastest(*rivals: Callable[[], object], rounds: int = 7) -> list[float]:
    """The best time of each. They take turns, so that a busy moment costs them alike."""
    times = np.empty((rounds, len(rivals)))
    for turn in np.ndindex(times.shape):
        start = time.perf_counter()
        rivals[turn[1]]()
        times[turn] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def process(*arguments: object) -> tuple[float, float]:
    """Seconds and peak MiB of a fresh Python."""
    start = time.perf_counter()
    # A child's peak starts at its parent's size, so a small Python stands in between.
    launcher = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [sys.executable, "-S", "-c", launcher, sys.executable, *map(str, arguments)]
    peak = float(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    return time.perf_counter() - start, peak / (2**20 if sys.platform == "darwin" else 2**10)


@dataclass
class Figure:
    work: str
    ours: float
    against: str
    theirs: float
    at_most: float | None = None
    at_least_faster: float | None = None
    error: float | str = ""
    unit: str = "s"

    def __str__(self) -> str:
        ratio, target = self.ours / self.theirs, ""
        shown = f"{ratio:.3g}×" if ratio > 0.2 else f"{1 / ratio:.3g}× {'faster' if self.unit == 's' else 'less'}"
        if self.at_most:
            target = f"≤ {self.at_most:g}×" + " MISSED" * (ratio > self.at_most)
        if self.at_least_faster:
            target = f"≥ {self.at_least_faster:g}× faster" + " MISSED" * (1 / ratio < self.at_least_faster)
        error = self.error if isinstance(self.error, str) else f"{self.error:.0e}" if self.error else "0"
        against = f"{self.against}, {self._amount(self.theirs)}"
        return f"| {self.work} | {self._amount(self.ours)} | {against} | {shown} | {target} | {error} |"

    def _amount(self, value: float) -> str:
        if self.unit != "s":
            return f"{value:,.0f} {self.unit}"
        scale, unit = (1, "s") if value >= 1 else (1e3, "ms") if value >= 1e-3 else (1e6, "µs")
        return f"{value * scale:.3g} {unit}"


def in_passes(work: str, solve: Callable[[], object], target: float, rounds: int = 2) -> Figure:
    """Each solve starts from an empty cache."""

    def afresh() -> None:
        memory.forget()
        solve()

    ours, unit = fastest(afresh, partial(np.cos, workload()[2]), rounds=rounds)
    return Figure(work, ours, "`np.cos`", unit, target)
