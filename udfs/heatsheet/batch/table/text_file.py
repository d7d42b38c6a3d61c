"""A CSV or TSV file. Its records are written back as they came, with two fields added."""

import contextlib
import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from heatsheet.batch.table.encodings import read_lines
from heatsheet.batch.table.matching import Request
from heatsheet.batch.table.source import HEADER_WITHIN, ROWS_AT_ONCE, Answers, Report
from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.cells.calling import MOST_CELLS
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import LAST_COLUMN

_SEPARATORS = {",": N_("commas"), ";": N_("semicolons"), "\t": N_("tabs"), "|": N_("bars")}
_DECLARED = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*\r?\n?', re.IGNORECASE)
_LAST_LINE = "\0"


class TextFile:
    def __init__(self, data: bytes, request: Request, encoding: str | None) -> None:
        lines, self._encoding = read_lines(data, encoding)
        if not any(line.strip() for line in lines):
            raise UserError("The file is empty.")
        if len(lines) > MOST_CELLS:
            raise UserError(
                "The file has {lines} lines, but the limit is {most_cells}.",
                lines=grouped(len(lines)),
                most_cells=grouped(MOST_CELLS),
            )
        self._newline = lines[0][len(lines[0].rstrip("\r\n")) :] or "\n"
        declared = _DECLARED.fullmatch(lines[0])
        self.declares_separator = bool(declared)
        self._separator, self.header = _find_header(lines, declared[1] if declared else _SEPARATORS, request)
        self._records, self._counts = _records(lines, self._separator)
        self.headings = [heading.strip() for heading in self._fields(self.header)]

        nothing = f' "\t\x1a{self._separator}'
        filled = np.flatnonzero([bool(record.strip(nothing)) for record in self._records])
        self.filled: Ints = filled[filled > self.header]
        self._width = int(self._counts[self.filled].max(initial=len(self.headings)))
        if self._width > LAST_COLUMN:
            raise UserError(
                "A row has {width} fields, but the limit is {last_column}.",
                width=grouped(self._width),
                last_column=grouped(LAST_COLUMN),
            )
        named = len(self.headings)
        longer = self.filled[self._counts[self.filled] > named].tolist()
        self.overfull: Ints = np.array([row for row in longer if "".join(self._fields(row)[named:]).strip()], np.intp)

        # An unquoted 1.250 between commas is what every program writes for a fraction.
        quoted_commas = self._separator == "," and any(re.search(r'"[^"]*\d,\d{3}"', each) for each in self._quoted())
        self.usual_mark = "." if self._separator == "," and not quoted_commas else None
        kind = _SEPARATORS.get(self._separator, self._separator)
        self.description = tr(
            "{encoding} text with {separators}, header in row {row}",
            encoding=self._encoding.name,
            separators=kind,
            row=self.header + 1,
        )

    def cells(self, columns: Sequence[int], rows: Ints) -> pd.DataFrame:
        try:
            return self._cells(columns, rows)
        except pd.errors.ParserError as error:
            raise (MemoryError() if "out of memory" in str(error) else error) from None

    def _cells(self, columns: Sequence[int], rows: Ints) -> pd.DataFrame:
        blocks = [pd.DataFrame(columns=list(columns), dtype=object)]
        for start in range(0, rows.size, ROWS_AT_ONCE):
            text = "\n".join(self._padded(rows[start : start + ROWS_AT_ONCE]))
            blocks.append(
                pd.read_csv(
                    io.StringIO(text),
                    sep=self._separator,
                    lineterminator="\n",
                    header=None,
                    usecols=list(columns),
                    dtype=object,
                    na_filter=False,
                    skipinitialspace=True,
                    skip_blank_lines=False,
                    low_memory=False,
                )
            )
        return pd.concat(blocks[1:] or blocks, ignore_index=True)

    def around(self, rows: Sequence[int]) -> Rows:
        return [[cell.strip() for cell in self._fields(row)] + [""] * len(self.headings) for row in rows]

    def every_row(self) -> Rows:
        rows = list(_reader(self._records, self._separator))
        return [[], *rows[1:]] if self.declares_separator else rows

    def write(self, stream: BinaryIO, answers: Answers, report: Report) -> None:
        separator, spell = self._separator, self._encoding.spell
        mark = answers.decimal_mark or ("," if separator == ";" else ".")

        def field(value: Any) -> str:
            text = repr(value).replace(".", mark) if type(value) is float else spell(str(value))
            return '"' + text.replace('"', '""') + '"' if separator in text or '"' in text or "\n" in text else text

        stream.write(self._encoding.mark)
        heading = [self.header], [answers.headings[0]], [answers.headings[1]]
        done = 0
        for rows, results, problems in chain([heading], answers.blocks(report)):
            lines = self._records[done : rows[-1] + 1]
            for row, record, result, problem in zip(rows, self._padded(np.array(rows)), results, problems, strict=True):
                lines[row - done] = f"{record}{separator}{field(result)}{separator}{problem and field(problem)}"
            self._write_lines(stream, lines)
            done = rows[-1] + 1
        self._write_lines(stream, self._records[done:])

    def _write_lines(self, stream: BinaryIO, lines: list[str]) -> None:
        stream.write(self._newline.join([*lines, ""]).encode(self._encoding.name))

    def _fields(self, row: int) -> list[str]:
        return next(_reader([self._records[row]], self._separator), [])

    def _quoted(self) -> Iterator[str]:
        return (record for record in islice(self._records, self.header + 1, None) if '"' in record)

    def _padded(self, rows: Ints) -> list[str]:
        records = list(map(self._records.__getitem__, rows.tolist()))
        missing = self._width - self._counts[rows]
        for at in np.flatnonzero(missing).tolist():
            records[at] += self._separator * missing[at]
        return records


def _reader(lines: Iterable[str], separator: str) -> Any:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _find_header(lines: list[str], separators: Iterable[str], request: Request) -> tuple[str, int]:
    """The separator and row that name the most arguments; of equals, the first row."""
    candidates = []
    for separator in separators:
        rows: Rows = []
        with contextlib.suppress(csv.Error):
            rows.extend(islice(_reader(lines, separator), HEADER_WITHIN))
        for number, row in enumerate(rows):
            named, words = request.likeness(row)
            # In a single column, a separator that splits the rows is really a decimal mark.
            whole = len(row) > 1 or all(len(other) <= 1 for other in rows[number:])
            candidates.append(((named, words, whole, 0 if named else len(row), -number, len(row)), separator))
    if not candidates:
        raise UserError("The file is no table: its first row has an unclosed quotation mark, or is too long.")
    score, separator = max(candidates, key=lambda candidate: candidate[0])
    return separator, -score[4]


def _records(lines: list[str], separator: str) -> tuple[list[str], Ints]:
    """Each record without its ending, and its number of fields. A quoted field may span lines."""
    if not any('"' in line for line in lines):
        counts = [line.count(separator) + 1 for line in lines]
    else:
        reader, ends, counts, row = _reader(chain(lines, [_LAST_LINE]), separator), [0], [], []
        with contextlib.suppress(csv.Error):
            for row in reader:
                ends.append(reader.line_num)
                counts.append(len(row) or 1)
        if row != [_LAST_LINE]:
            opening = 1 + (ends[-2] if ends[-1] > len(lines) else ends[-1])
            raise UserError(
                "Line {opening} opens a quotation mark that is not closed, or has too long a field.", opening=opening
            )
        counts.pop()
        if len(counts) < len(lines):
            lines[:] = ["".join(lines[start:stop]) for start, stop in pairwise(ends[:-1])]
    for at, line in enumerate(lines):
        lines[at] = line.rstrip("\r\n")
    return lines, np.array(counts)
