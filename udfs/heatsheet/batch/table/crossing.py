"""Output in the other kind of file than the input."""

import csv
import datetime
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import xlsxwriter

from heatsheet.batch.table.numbers import is_number
from heatsheet.batch.table.sheet_file import SheetFile, write_answers
from heatsheet.batch.table.source import Answers, Report, Source
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import grouped, show
from heatsheet.catalog.text import LONGEST_TEXT
from heatsheet.files import UserError, scratch_folder
from heatsheet.xlsx.addresses import LAST_ROW
from heatsheet.xlsx.package import Package

_FORMULA = re.compile(r"\s*[=@+-].*[^\s-]", re.DOTALL)
"""A spreadsheet that opens the text would calculate this, unless an apostrophe comes first."""
_LEADING_ZERO = re.compile(r"\s*0[0-9]")


def text_to_workbook(stream: BinaryIO, source: Source, answers: Answers, report: Report) -> None:
    rows = source.every_row()
    if len(rows) > LAST_ROW:
        raise UserError(
            "A sheet holds {last_row} rows, but the table has {rows}. Write a .csv.",
            last_row=grouped(LAST_ROW),
            rows=grouped(len(rows)),
        )
    width = max(map(len, rows))
    _restore_numbers([rows[at] for at in answers.rows.tolist()], width, answers)
    plain = io.BytesIO()
    with _writer(plain) as book:
        sheet, bold = book.add_worksheet("Table"), book.add_format({"bold": True})
        for at, heading in enumerate(source.headings):
            sheet.set_column(at, at, min(max(len(heading) + 2, 12), 40))
        sheet.freeze_panes(source.header + 1 if source.header < 10 else 0, 0)
        for number, row in enumerate(rows):
            if number % 10_000 == 0:
                report("Copying", number / len(rows))
            for at, cell in enumerate(row):
                _write_cell(sheet, number, at, cell, bold if number == source.header else None)
    package = Package(plain.getvalue())
    write_answers(stream, package, package.sheets[0], source.header, width, answers, report)


@contextmanager
def _writer(stream: BinaryIO) -> Iterator[Any]:
    """XlsxWriter keeps its rows in temporary files, and leaves them behind if it is stopped."""
    with scratch_folder() as folder:
        book = xlsxwriter.Workbook(stream, {"constant_memory": True, "tmpdir": str(folder)})
        yield book
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None


def _restore_numbers(rows: Rows, width: int, answers: Answers) -> None:
    """The arguments become numbers, and so does any other column that would look just the same as numbers."""
    mark = answers.decimal_mark or ""
    fraction = rf"(?:{re.escape(mark)}[0-9]*[1-9])?" if mark else ""
    unchanged = re.compile(rf"(?=.{{1,15}}$)(?!-0$)-?(?:0|[1-9][0-9]*){fraction}")
    for at in range(width):
        having = [row for row in rows if at < len(row) and row[at]]
        if at in answers.numbers:
            for row, number in zip(rows, answers.numbers[at].tolist(), strict=True):
                if type(number) is float and abs(number) < 1e308 and not _LEADING_ZERO.match(row[at]):
                    row[at] = number
        elif all(unchanged.fullmatch(row[at]) for row in having):
            for row in having:
                row[at] = float(row[at].replace(",", "."))


def _write_cell(sheet: Any, row: int, column: int, cell: Any, style: Any) -> None:
    if type(cell) is float:
        sheet.write_number(row, column, cell, style)
    elif len(cell) > LONGEST_TEXT:
        raise UserError(
            "Row {row} has a text longer than the {longest_text} characters of a cell. Write a .csv.",
            row=row + 1,
            longest_text=grouped(LONGEST_TEXT),
        )
    elif cell.startswith("<r>"):
        # XlsxWriter would take this for its own markup.
        sheet.write_rich_string(row, column, cell[0], cell[1], cell[2:])
    elif cell:
        sheet.write_string(row, column, cell, style)


def workbook_to_text(
    stream: BinaryIO, source: SheetFile, answers: Answers, report: Report, separator: str, mark: str
) -> None:
    """UTF-8 with a byte-order mark, without which Excel assumes a code page."""
    rows = source.every_row()
    width = max(map(len, rows))
    added: dict[int, Any] = {source.header: answers.headings}
    for numbers, results, problems in answers.blocks(report):
        added.update(zip(numbers, zip(results, problems, strict=True), strict=True))
    text = io.TextIOWrapper(stream, "utf-8-sig", newline="")
    writer = csv.writer(text, delimiter=separator)
    for number, row in enumerate(rows):
        cells = [*row, *[None] * (width - len(row)), *added[number]] if number in added else row
        writer.writerow(
            _as_text(cell, mark).zfill(source.zero_padded.get((number, at), 0)) for at, cell in enumerate(cells)
        )
    text.detach()


def _as_text(cell: Any, mark: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", mark)
    if isinstance(cell, datetime.datetime):
        return str(cell).removesuffix(" 00:00:00")
    if isinstance(cell, str) and _FORMULA.match(cell) and not is_number(cell):
        return f"'{cell}"
    return "" if cell is None else show(cell) if isinstance(cell, bool) else str(cell)
