"""One sheet of a workbook. The two columns are added to it, and the rest of the workbook stays as it is."""

import html
import io
import re
import warnings
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import chain, islice
from typing import Any, BinaryIO

import numpy as np
import openpyxl
import pandas as pd

from heatsheet.batch.table.matching import Request
from heatsheet.batch.table.source import HEADER_WITHIN, Answers, Labelled, Report
from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.kinds import Rows, is_blank
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import ERRORS_BY_TEXT, CellError
from heatsheet.catalog.text import suggestion
from heatsheet.catalog.units import is_unit
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import LAST_ROW, Area, column_number
from heatsheet.xlsx.appending import with_columns
from heatsheet.xlsx.lists import merged_areas, total_rows, widened
from heatsheet.xlsx.package import Package, SheetEntry, is_on
from heatsheet.xlsx.sheet import Sheet, may_hold_formulas
from heatsheet.xlsx.strict import as_transitional, is_strict

MOST_SHEET_CELLS = 50_000_000
_MOST_MERGED_COLUMNS = 200
_LONG_SHEET = 500_000
_TELLING_FORMAT = re.compile(rb'numFmtId="(9|10)"|formatCode="(00+"|[^"]*%)')
_PERCENT = re.compile(r"[0#] ?%")
_NUMBER_AND_WORDS = re.compile(r'(?:#,#)?[#0?]+(?:\.[#0?]*)?(?:E[+-]0+)?((?:"[^"]*"|\\.|[ °])+)(?:_.)?')
"""With no comma after its digits, which would show thousands."""


class Share(float):
    """A number that its cell shows as a percentage, so that a % in the heading must not scale it again."""


class SheetFile:
    usual_mark: str | None = None

    def __init__(self, data: bytes, request: Request, sheet: str | None, report: Report) -> None:
        self._package = Package(data)
        book = _open(self._package, data)
        self._entry = _choose(self._package, book, request, sheet)
        stale, self._width = self._formulas()
        if stale:
            from heatsheet.batch.workbook import recalculate

            data = recalculate(self._package).to_bytes()
            self._package, book = (package := Package(data)), _open(package, data)
        self.zero_padded: dict[tuple[int, int], int] = {}
        self._rows: Rows = []
        for number, row in enumerate(
            _plain_rows(self._package, self._entry, data) or _rows(book, self._entry.name, self.zero_padded)
        ):
            self._rows.append(row)
            self._width = max(self._width, len(row))
            if number % 10_000 == 0:
                report(f"Reading row {number + 1:,}", 0.0)
        if not any(self._rows):
            raise UserError("The sheet {name} is empty.", name=self._entry.name)
        self._shown = _with_merged_cells(self._rows, merged_areas(self._package.part(self._entry.part)))
        likeness = [request.likeness(row) for row in self._shown[:HEADER_WITHIN]]
        self.header = likeness.index(max(likeness))
        self.headings = ["" if cell is None else str(cell).strip() for cell in self._shown[self.header]]
        filled = np.flatnonzero([not all(map(is_blank, row)) for row in self._rows])
        totals = total_rows(self._package, self._entry.name)
        self.filled: Ints = filled[(filled > self.header) & ~np.isin(filled + 1, totals)]
        self.overfull: Ints = self.filled[:0]
        self.description = tr("sheet {name}, header in row {row}", name=self._entry.name, row=self.header + 1)
        self.description += f", {tr('recalculated first')}" * stale

    def cells(self, columns: Sequence[int], rows: Ints) -> pd.DataFrame:
        chosen = list(map(self._shown.__getitem__, rows.tolist()))
        return pd.DataFrame(
            {at: [row[at] if at < len(row) else None for row in chosen] for at in columns}, dtype=object
        )

    def around(self, rows: Sequence[int]) -> Rows:
        shown = (self._shown[row] + [None] * len(self.headings) for row in rows)
        return [[cell.strip() if type(cell) is str else cell for cell in row] for row in shown]

    def every_row(self) -> Rows:
        return self._rows

    def write(self, stream: BinaryIO, answers: Answers, report: Report) -> None:
        write_answers(stream, self._package, self._entry, self.header, self._width, answers, report)

    def _formulas(self) -> tuple[bool, int]:
        """Whether the saved results are mere placeholders, and the last column that has a formula."""
        if not may_hold_formulas(self._package.part(self._entry.part)):
            return False, 0
        sheet = Sheet(self._entry.name, self._package.xml(self._entry.part))
        cells = {place: cell for place, cell in sheet.cells.items() if cell.find(sheet.f) is not None}
        unsaved = any(not cell.findtext("{*}v") and cell.get("t") != "str" for cell in cells.values())
        asked = is_on(self._package.calculation, "fullCalcOnLoad")
        return bool(cells) and (unsaved or asked), max((column for _, column in cells), default=0)


def write_answers(
    stream: BinaryIO, package: Package, entry: SheetEntry, header: int, width: int, answers: Answers, report: Report
) -> None:
    added = (
        (row + 1, (result, problem or None))
        for block in answers.blocks(report)
        for row, result, problem in zip(*block, strict=True)
    )
    rows = chain([(header + 1, answers.headings)], added)
    xml = with_columns(entry.name, package.part(entry.part), width, (18, 70), rows)
    package.write(stream, widened(package, entry, xml, (header + 1, width), answers.headings))


def _with_merged_cells(rows: Rows, merged: list[Area]) -> Rows:
    """A merged cell's value stands in each cell that it covers."""
    shown = list(rows)
    for top, left, bottom, right in merged:
        if top <= len(rows) and left <= len(rows[top - 1]):
            for at in range(top - 1, min(bottom, len(rows))):
                row, end = shown[at], min(right, left + _MOST_MERGED_COLUMNS)
                row = row + [None] * (end - len(row))
                shown[at] = [*row[: left - 1], *[rows[top - 1][left - 1]] * (end - left + 1), *row[end:]]
    return shown


def _open(package: Package, data: bytes) -> Any:
    if is_strict(package):
        data = as_transitional(package).to_bytes({}, compress=False)
    try:
        with warnings.catch_warnings(action="ignore"):
            return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    except MemoryError:
        raise
    except Exception as error:  # openpyxl has no error class of its own for a damaged file.
        raise UserError("The file is damaged, or of a kind that cannot be loaded: {error}", error=error) from None


def _choose(package: Package, book: Any, request: Request, wanted: str | None) -> SheetEntry:
    sheets = [entry for entry in package.sheets if entry.kind == "worksheet"]
    names = [entry.name for entry in sheets]
    if wanted is not None:
        if found := [entry for entry in sheets if entry.name.strip().casefold() == wanted.strip().casefold()]:
            return found[0]
        raise UserError(
            'There is no sheet "{wanted}".{names} The sheets are {names2}.',
            wanted=wanted,
            names=suggestion(wanted, names),
            names2=", ".join(names),
        )
    named = {
        entry: max((request.likeness(row)[0] for row in islice(_rows(book, entry.name, {}), HEADER_WITHIN)), default=0)
        for entry in sheets
        if entry.visible
    }
    best = [entry for entry in named if named[entry] == max(named.values())]
    if len(best) != 1 and not (best and named[best[0]] == 0):
        raise UserError(
            "The table could be on {sheets}. Use --sheet.", sheets=" or ".join(entry.name for entry in best or sheets)
        )
    return best[0]


@lru_cache(maxsize=256)
def _unit_shown(number_format: str) -> str:
    found = _NUMBER_AND_WORDS.fullmatch(number_format.partition(";")[0])
    words = re.sub(r'"|\\(.)', r"\1", found[1]).strip() if found else ""
    return words if words and is_unit(words) else ""


def _formats_matter(styles: bytes) -> bool:
    codes = re.findall('formatCode="([^"]*)"', styles.decode(errors="replace"))
    return bool(_TELLING_FORMAT.search(styles)) or any(_unit_shown(html.unescape(code)) for code in codes)


def _plain_rows(package: Package, entry: SheetEntry, data: bytes) -> Rows:
    """A long sheet by calamine, which is far quicker, but tells neither errors nor formats. Empty if those matter."""
    xml = package.part(entry.part)
    styles = b"".join(map(package.part, package.linked(package.workbook_part, "styles")))
    if len(xml) < _LONG_SHEET or is_strict(package) or b'"e"' in xml or b"'e'" in xml or _formats_matter(styles):
        return []
    # It lays out the whole rectangle, so one far cell could exhaust the memory.
    places = re.findall(rb'<c r="([A-Z]{1,3})([0-9]+)"', xml)
    columns, rows = ({place[at] for place in places} for at in (0, 1))
    if (
        not places
        or len(places) != xml.count(b"<c ")
        or max(map(int, rows)) * max(column_number(each.decode()) for each in columns) > 4 * len(places)
    ):
        return []
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        table: Rows = (
            CalamineWorkbook.from_filelike(io.BytesIO(data))
            .get_sheet_by_name(entry.name)
            .to_python(skip_empty_area=False)
        )
    except CalamineError:
        return []
    for row in table:
        row[:] = [
            cell if type(cell) is float else float(cell) if type(cell) is int else None if cell == "" else cell
            for cell in row
        ]
        while row and row[-1] is None:
            row.pop()
    return table


def _rows(book: Any, name: str, zero_padded: dict[tuple[int, int], int]) -> Iterator[list[Any]]:
    """Cell values, without the blanks at the end of each row. Notes the cells formatted like 007."""
    count = 0
    try:
        sheet = book[name]
        # Some programs state a wrong extent.
        sheet.reset_dimensions()
        for number, cells in enumerate(sheet.rows):
            count += len(cells)
            if count > MOST_SHEET_CELLS or number >= LAST_ROW:
                raise UserError(
                    "The sheet {name} passes the limit of {most_sheet_cells} cells or {last_row} rows.",
                    name=name,
                    most_sheet_cells=grouped(MOST_SHEET_CELLS),
                    last_row=grouped(LAST_ROW),
                )
            row = [
                ERRORS_BY_TEXT.get(cell.value, CellError.VALUE) if cell.data_type == "e" else cell.value
                for cell in cells
            ]
            for at, value in enumerate(row):
                if type(value) is int:
                    row[at] = float(value)
                    if re.fullmatch("00+", digits := cells[at].number_format):
                        zero_padded[number, at] = len(digits)
                if type(value) in (int, float) and _PERCENT.search(cells[at].number_format):
                    row[at] = Share(cells[at].value)
                elif type(value) in (int, float) and (unit := _unit_shown(cells[at].number_format)):
                    row[at] = labelled = Labelled(cells[at].value)
                    labelled.unit = unit
            while row and row[-1] is None:
                row.pop()
            yield row
    except (UserError, MemoryError):
        raise
    except Exception as error:
        raise UserError(
            "The file is damaged: the sheet {name} cannot be read ({error}).", name=name, error=error
        ) from None
