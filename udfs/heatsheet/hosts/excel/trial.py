"""`doctor --excel`: tries the add-in in an Excel of its own, so that the user's open workbooks are left alone."""

import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from heatsheet.hosts.excel import installation
from heatsheet.hosts.findings import FAULT, OK, Finding

_PATIENCE = 600
"""Seconds, after which a hidden Excel is taken to be waiting on a dialog."""
_CALLS = 200


def diagnose() -> Iterator[Finding]:
    if not installation.on_windows():
        yield Finding(FAULT, "Excel", installation.NEEDS_WINDOWS)
        return
    import xlwings

    try:
        app = xlwings.App(visible=False, add_book=True)
    except Exception as error:  # COM has no class of its own that can be imported everywhere.
        yield Finding(
            FAULT, "Excel", f"It does not start: {error}", "Start Excel once by hand, and answer its questions."
        )
        return
    watchdog = threading.Timer(_PATIENCE, app.kill)
    watchdog.start()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            yield from Trial(app, Path(folder)).findings()
        finally:
            watchdog.cancel()
            try:
                app.quit()
            except Exception:
                app.kill()


class Trial:
    def __init__(self, app: Any, folder: Path) -> None:
        self._app, self._folder = app, folder

    def findings(self) -> Iterator[Finding]:
        checks: dict[str, Callable[[], tuple[bool, str]]] = {
            "Excel": self._version,
            "Add-in loads and compiles": self._loads,
            "One call": self._one_call,
            "A spilled range": self._spills,
            "An error value": self._error,
            "A mailed workbook's repair": self._repairs,
            "Self-test": self._self_test,
            "Cost of a call": self._cost,
        }
        for subject, check in checks.items():
            try:
                passed, text = check()
            except Exception as error:
                passed, text = False, f"{type(error).__name__}: {error}"
            yield Finding(OK if passed else FAULT, subject, text)
            if not passed and check in (self._version, self._loads):
                return

    def _version(self) -> tuple[bool, str]:
        self._app.display_alerts = False
        self._sheet = self._app.books[0].sheets[0]
        return True, f"{self._app.version}, build {self._app.api.Build}, on {self._app.api.OperatingSystem}"

    def _loads(self) -> tuple[bool, str]:
        # An Excel that a program starts does not open its XLSTART folder.
        self._app.api.Workbooks.Open(str(path := installation.addin_path()))
        return bool(self._app.macro(f"'{path.name}'!HeatCompiles")()), str(path)

    def _one_call(self) -> tuple[bool, str]:
        start = time.perf_counter()
        self._sheet["A1"].formula = "=BIOT(6,1,2)"
        value = self._sheet["A1"].value
        return value == 3, f"BIOT(6,1,2) gave {value!r} after {time.perf_counter() - start:.1f} s, with Python's start."

    def _spills(self) -> tuple[bool, str]:
        formula, way = "=BIOT({2;4;6},1,2)", "spilled"
        try:
            self._sheet["B1"].formula2 = formula
        except Exception:
            self._sheet["B1:B3"].formula_array, way = formula, "filled a range, since this Excel does not spill"
        values = self._sheet["B1:B3"].value
        return values == [1, 2, 3], f"{values} {way}."

    def _error(self) -> tuple[bool, str]:
        self._sheet["C1"].formula = "=ERROR.TYPE(BIOT(-1,1,1))"
        value = self._sheet["C1"].value
        return value == 6, f"ERROR.TYPE of a refusal is {value!r}; #NUM! is 6."

    def _repairs(self) -> tuple[bool, str]:
        import xlsxwriter

        with xlsxwriter.Workbook(path := self._folder / "mailed.xlsx") as written:
            written.add_worksheet().write_row("A1", [8, "=_xludf.BIOT(A1,1,2)", "=_xldudf_BIOT(A1,1,4)"])
        book = self._app.api.ProtectedViewWindows.Open(str(path)).Edit()
        book.Activate()
        self._app.calculate()
        values = [book.Worksheets(1).Range(cell).Value for cell in ("B1", "C1")]
        book.Close(False)
        return values == [4, 2], f"After Protected View, its cells are {values}; they should be [4, 2]."

    def _self_test(self) -> tuple[bool, str]:
        from heatsheet.hosts.excel.requests import template

        book = self._app.books.open(shutil.copy(template("tables", "en"), self._folder), update_links=False)
        book.activate()
        self._app.api.CalculateFull()
        verdict, passed = (book.names[name].refers_to_range for name in ("test_verdict", "test_passed"))
        names = passed.offset(0, 1 - passed.column).value
        failed = [name for name, result in zip(names, passed.value, strict=True) if result != 1]
        text = str(verdict.value)
        book.close()
        return text.startswith("PASS"), f"{text}. {', '.join(failed[:20])}".strip()

    def _cost(self) -> tuple[bool, str]:
        cells, start = self._sheet[f"D1:D{_CALLS}"], time.perf_counter()
        cells.formula = "=BIOT(ROW(),1,1)"
        values, seconds = cells.value, time.perf_counter() - start
        return values == list(range(1, _CALLS + 1)), f"{1000 * seconds / _CALLS:.2f} ms, over {_CALLS} cells."
