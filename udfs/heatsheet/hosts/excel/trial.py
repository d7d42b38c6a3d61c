"""`doctor --excel`: tries the add-in in an Excel of its own, so that the user's open workbooks are left alone."""

import queue
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from heatsheet.files import ready_made, scratch_folder
from heatsheet.hosts.excel import installation
from heatsheet.hosts.excel.hidden import HiddenExcel
from heatsheet.hosts.findings import FAULT, OK, Finding
from heatsheet.stopping import if_stopped

PATIENCE = 240.0
"""Seconds for one check, after which a hidden Excel is taken to be waiting on a dialog."""
_SECONDS_BETWEEN_LOOKS = 0.1
"""Windows delivers Ctrl+C only between two waits."""
_CALLS = 200
_AS_THE_TRUST_CENTER_SAYS = 2
"""msoAutomationSecurityByUI. An Excel that a program starts would otherwise run any macro."""
_NUM_ERROR_TYPE = 6
_AFTER_A_HANG = (
    "Start Excel by hand, and answer its questions. If it offers to disable heatsheet.xlam, say no. "
    "Then run this again."
)


class Check(NamedTuple):
    subject: str
    run: Callable[[], tuple[bool, str]]
    """Gives whether it passed, and what was seen."""
    mend_first: str = ""
    """If there is one, the checks after it cannot be made when it fails."""


def diagnose() -> Iterator[Finding]:
    if not installation.on_windows():
        yield Finding(FAULT, "Excel", installation.NEEDS_WINDOWS)
        return
    excel = HiddenExcel()
    with scratch_folder() as folder, if_stopped(excel.end):
        try:
            yield from _within_patience(Trial(excel, folder).checks(), excel)
        finally:
            excel.end()


def _within_patience(checks: list[Check], excel: HiddenExcel) -> Iterator[Finding]:
    """A call to Excel cannot be given a time limit, so the checks run on a thread that can be left waiting."""
    findings: queue.SimpleQueue[Finding] = queue.SimpleQueue()
    worker = threading.Thread(target=_run, args=(checks, excel, findings.put), daemon=True)
    worker.start()
    for subject in [*(each.subject for each in checks), "Closing Excel"]:
        deadline = time.monotonic() + PATIENCE
        while findings.empty() and worker.is_alive() and time.monotonic() < deadline:
            worker.join(_SECONDS_BETWEEN_LOOKS)
        is_waiting = worker.is_alive()
        if findings.empty():
            if is_waiting:
                yield Finding(FAULT, subject, f"Excel gave no answer in {PATIENCE:g} seconds.", _AFTER_A_HANG)
            return
        yield findings.get()


def _run(checks: list[Check], excel: HiddenExcel, tell: Callable[[Finding], None]) -> None:
    for check in checks:
        try:
            passed, text = check.run()
        except Exception as error:  # COM has no class of its own that can be imported everywhere.
            passed, text = False, f"{type(error).__name__}: {error}"
        tell(Finding(OK, check.subject, text) if passed else Finding(FAULT, check.subject, text, check.mend_first))
        if check.mend_first and not passed:
            break
    # One that does not quit is ended afterwards.
    with suppress(Exception):
        excel.close()


class Trial:
    def __init__(self, excel: HiddenExcel, folder: Path) -> None:
        self._excel, self._folder = excel, folder

    def checks(self) -> list[Check]:
        return [
            Check("Excel", self._starts, "Start Excel once by hand, and answer its questions."),
            Check(
                "Add-in loads and compiles",
                self._loads,
                "Mend any fault above. Then see whether Excel's Trust Center allows its macros.",
            ),
            Check("One call", self._one_call),
            Check("A spilled range", self._spills),
            Check("An error value", self._error),
            Check("A mailed workbook's repair", self._repairs),
            Check("Self-test", self._self_test),
            Check("Cost of a call", self._cost),
        ]

    @property
    def _app(self) -> Any:
        return self._excel.app

    def _own(self, book: Any) -> Any:
        self._excel.books.append(book.Name)
        return book

    def _cells(self, address: str) -> Any:
        """On the empty workbook, which is found anew so that no reference to it keeps Excel from quitting."""
        return self._app.Workbooks(self._excel.books[0]).Worksheets(1).Range(address)

    def _starts(self) -> tuple[bool, str]:
        self._excel.start()
        self._app.DisplayAlerts = False
        self._own(self._app.Workbooks.Add())
        return True, f"{self._app.Version}, build {self._app.Build}, on {self._app.OperatingSystem}"

    def _loads(self) -> tuple[bool, str]:
        path = installation.addin_path()
        self._app.AutomationSecurity = _AS_THE_TRUST_CENTER_SAYS
        # An Excel that a program starts does not open its XLSTART folder.
        self._own(self._app.Workbooks.Open(str(path)))
        return bool(self._app.Run(f"'{path.name}'!HeatCompiles")), str(path)

    def _one_call(self) -> tuple[bool, str]:
        self._cells("A1").Formula = "=BIOT(6,1,2)"
        value = self._cells("A1").Value
        return value == 3, f"BIOT(6,1,2) gave {value!r}."

    def _spills(self) -> tuple[bool, str]:
        formula, way = "=BIOT({2;4;6},1,2)", "spilled"
        if _has_dynamic_arrays(self._cells("B1")):
            self._cells("B1").Formula2 = formula
        else:
            self._cells("B1:B3").FormulaArray = formula
            way = "filled a range, since this Excel does not spill"
        values = _column(self._cells("B1:B3"))
        return values == [1, 2, 3], f"{values} {way}."

    def _error(self) -> tuple[bool, str]:
        self._cells("C1").Formula = "=ERROR.TYPE(BIOT(-1,1,1))"
        value = self._cells("C1").Value
        return value == _NUM_ERROR_TYPE, f"ERROR.TYPE of a refusal is {value!r}; #NUM! is {_NUM_ERROR_TYPE}."

    def _repairs(self) -> tuple[bool, str]:
        import xlsxwriter

        path = self._folder / "heatsheet-mailed.xlsx"
        with xlsxwriter.Workbook(path) as written:
            written.add_worksheet().write_row("A1", [8, "=_xludf.BIOT(A1,1,2)", "=_xldudf_BIOT(A1,1,4)"])
        self._excel.books.append(path.name)
        book = self._app.ProtectedViewWindows.Open(str(path)).Edit()
        book.Activate()
        self._app.Calculate()
        values = [book.Worksheets(1).Range(cell).Value for cell in ("B1", "C1")]
        book.Close(False)
        return values == [4, 2], f"After Protected View, its cells are {values}; they should be [4, 2]."

    def _self_test(self) -> tuple[bool, str]:
        path = shutil.copyfile(ready_made("tables", "en"), self._folder / "heatsheet-tables.xlsx")
        book = self._own(self._app.Workbooks.Open(str(path), 0))
        book.Activate()
        self._app.CalculateFull()
        verdict, passed = (book.Names(name).RefersToRange for name in ("test_verdict", "test_passed"))
        names = _column(passed.Worksheet.Range(f"A{passed.Row}:A{passed.Row + passed.Count - 1}"))
        failed = [str(name) for name, result in zip(names, _column(passed), strict=True) if result != 1]
        text = str(verdict.Value)
        book.Close(False)
        return text.startswith("PASS"), f"{text}. {', '.join(failed[:20])}".strip()

    def _cost(self) -> tuple[bool, str]:
        cells, start = self._cells(f"D1:D{_CALLS}"), time.perf_counter()
        cells.Formula = "=BIOT(ROW(),1,1)"
        values, seconds = _column(cells), time.perf_counter() - start
        return values == list(range(1, _CALLS + 1)), f"{1000 * seconds / _CALLS:.2f} ms, over {_CALLS} cells."


def _has_dynamic_arrays(cell: Any) -> bool:
    """Excel 2019 and earlier have no Formula2. By how pywin32 was set up, that is one of two kinds of error."""
    try:
        return cell.Formula2 is not None
    except Exception:
        return False


def _column(cells: Any) -> list[Any]:
    return [row[0] for row in cells.Value]
