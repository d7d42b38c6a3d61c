"""The commands `table` and `calc`, each as a whole process, beside their peers."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import xlsxwriter

import heatsheet as hs
from benchmarks.measuring import Figure, fastest, process, workload

_PANDAS = "import sys, pandas; pandas.read_csv(sys.argv[1]).to_csv(sys.argv[2], index=False)"
_PANDAS_SHEET = """
import sys, pandas, heatsheet
table = pandas.read_excel(sys.argv[1], engine="calamine")
table["THETA_SLAB"] = heatsheet.theta_slab(table.Bi, table.Fo, table.position)
table.to_excel(sys.argv[2], index=False, engine="xlsxwriter")
"""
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
        yield from _sheet_table(Path(name))
        yield from _filled_down(Path(name))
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


def _sheet_table(folder: Path) -> Iterator[Figure]:
    source, target = folder / "table.xlsx", folder / "answered.xlsx"
    pd.DataFrame(dict(zip(("Bi", "Fo", "position"), workload(100_000), strict=True))).to_excel(source, index=False)
    commands = (("-c", _PANDAS_SHEET, source, target), ("-m", "heatsheet", "table", source, "THETA_SLAB", "-o", target))
    theirs, ours = fastest(*(partial(process, *each) for each in commands), rounds=2)
    error = np.abs(pd.read_excel(target, engine="calamine")["THETA_SLAB"] - hs.theta_slab(*workload(100_000))).max()
    yield Figure("`table`, 100,000 xlsx rows", ours, "pandas with calamine and XlsxWriter", theirs, 1, error=error)


def _filled_down(folder: Path) -> Iterator[Figure]:
    formulas = {
        "EXP": "=EXP(C{0})",
        "TIME_TO_T": '=TIME_TO_T(40,0.00001,900,850,50,100+500*C{0},"cylinder",0.025)',
        "PIPE_HEAT_LOSS": "=PIPE_HEAT_LOSS(0.1,0.05,0.045,100+300*C{0},20,0.9)",
    }
    sources = [write_cells(folder / f"{name}.xlsx", 20_000, formula) for name, formula in formulas.items()]
    base, *times = fastest(
        *(partial(process, "-m", "heatsheet", "calc", each, "-o", folder / "out.xlsx") for each in sources), rounds=2
    )
    for name, time in zip(list(formulas)[1:], times, strict=True):
        yield Figure(f"`calc`, 20,000 `{name}` formulas", time, "as many of `EXP`", base, 1.5)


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
