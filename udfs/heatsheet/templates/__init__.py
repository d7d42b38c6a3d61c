"""Builds the template workbooks."""

import importlib
import io

import openpyxl

from heatsheet.batch.workbook import recalculate
from heatsheet.catalog.language import speaking
from heatsheet.files import ready_made
from heatsheet.hosts.lite.workbook import for_lite
from heatsheet.templates.book import Book, Results
from heatsheet.xlsx.package import Package


def build(name: str, language: str = "en", macros: bytes | None = None, lite: bool = False) -> bytes:
    """Written twice, so that cells and charts hold real results and read properly with no add-in."""
    is_variant = (lite or macros is not None) and ready_made(name, language).exists()
    results = _saved_results(name, language) if is_variant else _calculated_results(name, language)
    data = _written(name, language, macros, results, for_excel=lite or macros is not None)
    with speaking(language):
        return for_lite(data) if lite else data


def _calculated_results(name: str, language: str) -> Results:
    blank = recalculate(Package(_written(name, language, None, {})))
    if problem := next(blank.problems(), None):
        raise ValueError(f"The template {name} has an error in {problem.cell}: {problem.reason}")
    return {(formula.sheet.name, row - 1, column - 1): value for formula, (row, column), value in blank.results()}


def _saved_results(name: str, language: str) -> Results:
    sheets = openpyxl.load_workbook(io.BytesIO(ready_made(name, language).read_bytes()), read_only=True, data_only=True)
    return {
        (sheet.title, row, column): "" if value is None else value
        for sheet in sheets
        for row, values in enumerate(sheet.values)
        for column, value in enumerate(values)
    }


def _written(name: str, language: str, macros: bytes | None, results: Results, for_excel: bool = False) -> bytes:
    with speaking(language):
        book = Book(macros, results, for_excel)
        importlib.import_module(f"{__name__}.{name}").write(book)
        return book.close()
