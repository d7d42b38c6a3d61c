"""The commands `table` and `calc`, each as a whole process, beside their peers."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import xlsxwriter

import heatsheet as hs
from benchmarks.measuring import Figure, process, workload

_PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1]).to_csv(sys.argv[2], index=False)"
_FORMULAS = """
import sys, formulas, heatsheet
from formulas.functions import wrap_ufunc
formulas.get_functions()["THETA_SLAB"] = wrap_ufunc(heatsheet.theta_slab)
model = formulas.ExcelModel().loads(sys.argv[1]).finish()
model.calculate()
model.write(dirpath=sys.argv[2])
"""


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        yield from _table(Path(name))
        yield from _calc(Path(name))


def write_cells(path: Path, rows: int, formula: str = "=THETA_SLAB(A{0},B{0},C{0})") -> Path:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, case in enumerate(np.array(workload(rows)).T.tolist()):
            sheet.write_row(row, 0, case)
            if formula:
                sheet.write_formula(row, 3, formula.format(row + 1))
    return path


def _table(folder: Path) -> Iterator[Figure]:
    source, target, measured = folder / "in.csv", folder / "out.csv", {}
    for rows in (100_000, 1_000_000):
        pd.DataFrame(dict(zip(("Bi", "Fo", "position"), workload(rows), strict=True))).to_csv(source, index=False)
        measured[rows] = min(process("-m", "heatsheet", "table", source, "THETA_SLAB", "-o", target) for _ in range(3))
    results = pd.read_csv(target, float_precision="round_trip")["THETA_SLAB"]
    error = np.abs(results - hs.theta_slab(*workload())).max()
    theirs, _ = min(process("-c", _PANDAS, source, target) for _ in range(3))
    (short, small), (long, large) = measured.values()
    yield Figure("`table`, a million CSV rows", long, "pandas' read and write", theirs, 1.5, error=error)
    yield Figure("Its peak memory", large, "1 GiB", 1024, 1, unit="MiB")
    yield Figure("Its time", long, "a tenth of the rows", short, 11)
    yield Figure("Its memory", large, "a tenth of the rows", small, 11, unit="MiB")


def _calc(folder: Path) -> Iterator[Figure]:
    source, target, measured = folder / "in.xlsx", folder / "out.xlsx", {}
    for rows in (100_000, 10_000):
        write_cells(source, rows)
        measured[rows] = min(process("-m", "heatsheet", "calc", source, "-o", target) for _ in range(3))
    theirs, _ = process("-c", _FORMULAS, source, folder / "theirs")
    errors = []
    for path in (target, next((folder / "theirs").iterdir())):
        results = [row[3] for row in openpyxl.load_workbook(path, data_only=True).active.values]
        errors.append(np.abs(results - hs.theta_slab(*workload(10_000))).max())
    (long, large), (short, small) = measured.values()
    error = "{:.0e}; theirs {:.0e}".format(*errors)
    yield Figure("`calc`, 10,000 `THETA_SLAB` cells", short, "`formulas`", theirs, at_least_faster=10, error=error)
    yield Figure("Its time for 100,000", long, "10,000", short, 11)
    yield Figure("Its memory for 100,000", large, "10,000", small, 11, unit="MiB")
