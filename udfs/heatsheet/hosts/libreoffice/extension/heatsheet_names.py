"""Binds the names in an .xlsx, which Calc does not recognise on loading, to the extension's functions."""

from __future__ import annotations

import contextlib
import functools
import re
import zipfile
from collections.abc import Iterator
from typing import Any

PREFIX = "ORG.HEATSHEET.FUNCTIONS."
_FORMULA_CELLS = 16
_CALL = r"""(?<![\w.])(?:(?:'(?:[^']|'')*'|\[\d+\]|[\w.]+\.xlam)!)?(?:_xludf\.)?(?:_xldudf_)?(\w+)\("""
_QUOTED = r""""(?:[^"]|"")*"|'(?:[^']|'')*\'"""
_CALL_OR_QUOTED = re.compile(f"{_CALL}|{_QUOTED}", re.IGNORECASE)


@functools.lru_cache(maxsize=64)
def bound(formula: str, names: frozenset[str]) -> str:
    """Kept, since Calc gives a range formula once for each of its cells."""

    def spelled(match: re.Match[str]) -> str:
        name = (match[1] or "").upper()
        return f"{PREFIX}{name}(" if name in names else match[0]

    return _CALL_OR_QUOTED.sub(spelled, formula)


def writes_plain_names(version: str) -> bool:
    """From this release on, Calc saves an add-in's functions under the names that Excel knows."""
    return tuple(map(int, re.findall("[0-9]+", version)[:2])) >= (25, 2)


def saved_long_names(path: str) -> bool:
    return _mentions(path, [PREFIX])


def may_call(path: str, functions: list[str]) -> bool:
    return not path or _mentions(path, [f"{name}(" for name in functions])


def rebind(document: Any, functions: list[str]) -> list[str]:
    """Gives the sheets on which a password kept an array formula from being bound."""
    names, locked = frozenset(functions), []
    definitions = [
        (each, content)
        for scope in (document, *document.Sheets)
        for each in scope.NamedRanges
        if (content := bound(each.Content, names)) != each.Content
    ]
    edits = [(sheet, found) for sheet in document.Sheets if (found := list(_unbound_cells(sheet, names)))]
    if not definitions and not edits:
        return []
    with _quietly(document):
        for definition, content in definitions:
            definition.setContent(content)
        for sheet, found in edits:
            if not _enter(sheet, found):
                locked.append(sheet.Name)
            _settle_limits(sheet)
    return locked


def _settle_limits(sheet: Any) -> None:
    """Calc loads a validation's limits as formulas, which are 0 while AutoCalculate is off. This makes them numbers."""
    for cells in () if sheet.isProtected() else sheet.getUniqueCellFormatRanges():
        rule = cells.Validation
        if rule.Type.value in ("DECIMAL", "WHOLE"):
            rule.setFormula1(rule.getFormula1())
            rule.setFormula2(rule.getFormula2())
            cells.Validation = rule


def _mentions(path: str, words: list[str]) -> bool:
    """A quick look at the file, so that a workbook without our functions is never searched or changed."""
    wanted = {word.encode() for word in words}
    longest = max(map(len, wanted))
    calls = all(word.endswith("(") for word in words)
    with contextlib.suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            if name.startswith("xl/") and name.endswith(".xml") and "sharedStrings" not in name:
                with archive.open(name) as part:
                    tail = b""
                    while chunk := part.read(1 << 22):
                        text = tail + chunk.upper()
                        if (not calls or b"(" in text) and any(word in text for word in wanted):
                            return True
                        tail = text[-longest:]
    return False


def _unbound_cells(sheet: Any, names: frozenset[str]) -> Iterator[tuple[int, int, str]]:
    for area in sheet.queryContentCells(_FORMULA_CELLS).RangeAddresses:
        cells = sheet.getCellRangeByPosition(area.StartColumn, area.StartRow, area.EndColumn, area.EndRow)
        for row, formulas in enumerate(cells.getFormulaArray(), area.StartRow):
            for column, formula in enumerate(formulas, area.StartColumn):
                if (mended := bound(formula, names)) != formula:
                    yield column, row, mended


def _enter(sheet: Any, cells: list[tuple[int, int, str]]) -> bool:
    """Calc lets a program set a plain formula on a protected sheet, but not an array formula."""
    unprotected = False
    if sheet.isProtected() and any(formula.startswith("{") for _, _, formula in cells):
        with contextlib.suppress(Exception):  # UNO's exception for a wrong password
            sheet.unprotect("")
        unprotected = not sheet.isProtected()
    complete = True
    done: set[tuple[int, int]] = set()
    for column, row, formula in cells:
        if not formula.startswith("{"):
            sheet.getCellByPosition(column, row).setFormula(formula)
        elif sheet.isProtected():
            complete = False
        elif (column, row) not in done:
            cursor = sheet.createCursorByRange(sheet.getCellByPosition(column, row))
            cursor.collapseToCurrentArray()
            area = cursor.RangeAddress
            rows, columns = range(area.StartRow, area.EndRow + 1), range(area.StartColumn, area.EndColumn + 1)
            done.update((across, down) for down in rows for across in columns)
            cursor.setArrayFormula(formula[1:-1])
    if unprotected:
        sheet.protect("")
    return complete


@contextlib.contextmanager
def _quietly(document: Any) -> Iterator[None]:
    """Edits that leave no undo step and no "modified" mark, followed by one recalculation."""
    modified, automatic = document.isModified(), document.isAutomaticCalculationEnabled()
    editable, fits_rows = document.IsChangeReadOnlyEnabled, document.IsAdjustHeightEnabled
    document.IsChangeReadOnlyEnabled = True
    # Or each edit would measure its row and repaint it.
    document.IsAdjustHeightEnabled = False
    document.addActionLock()
    document.UndoManager.lock()
    document.enableAutomaticCalculation(False)
    try:
        yield
    finally:
        document.enableAutomaticCalculation(automatic)
        document.calculateAll()
        document.UndoManager.unlock()
        document.removeActionLock()
        document.IsAdjustHeightEnabled = fits_rows
        document.IsChangeReadOnlyEnabled = editable
        document.setModified(modified)
