"""A hard recalculation in headless Calc, beside the same number of built-in ERF cells."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import heatsheet as hs
from benchmarks.batch import write_cells
from benchmarks.measuring import Figure, workload
from tests.hosts.libreoffice.calc import Calc, Profile, uno_python


def figures() -> Iterator[Figure]:
    if not uno_python():
        print("Not measured: LibreOffice and its Python are not installed.")
        return
    profile = Profile()
    try:
        profile.heatsheet("install", "libreoffice").check_returncode()
        with Calc(profile) as calc, tempfile.TemporaryDirectory() as folder:

            def seconds(rows: int, each: str, whole: str = "") -> float:
                calc.open(write_cells(Path(folder, f"{rows}-{len(each)}.xlsx"), rows, each))
                if whole:
                    calc.enter_array(f"D1:D{rows}", whole)
                return min(calc.recalculate() for _ in range(5))

            array = "=ORG.HEATSHEET.FUNCTIONS.THETA_SLAB(A1:A100000;B1:B100000;C1:C100000)"
            for work, rows, formulas, target in (
                ("10,000 single `THETA_SLAB` cells", 10_000, ["=THETA_SLAB(A{0},B{0},C{0})"], 25),
                ("One array formula of 100,000 rows", 100_000, ["", array], 2),
            ):
                theirs, ours = seconds(rows, "=ERF(C{0})"), seconds(rows, *formulas)
                error = np.abs(np.ravel(calc.values(f"D1:D{rows}")) - hs.theta_slab(*workload(rows))).max()
                yield Figure(work, ours, "`ERF` cells", theirs, target, error=error)
    finally:
        profile.remove()
