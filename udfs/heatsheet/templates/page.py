"""One sheet that prints on one page, written from the top down.

In a formula, @h is the cell or range named h on this page. In a table or a grid, [h] is the cell of
that range which lines up with this one, and [h-1] is the cell above that.
"""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from heatsheet.templates.book import (
    FAINT,
    HEADER,
    INK,
    INPUT,
    NOTE,
    RESULT,
    RULE,
    WRAPPED,
    Book,
    Style,
    functions_in,
)
from heatsheet.xlsx.addresses import Area

ROW_POINTS = 15
_LINED: Style = {"bottom": 1, "bottom_color": "#EDF0F4"}


@dataclass
class Column:
    """`cells` is a list of values and formulas, or one formula: for each cell, or in braces for the whole range."""

    name: str
    heading: str
    cells: Sequence[Any] | str
    format: str = "General"
    style: Style | None = None
    choices: Sequence[str] = ()


class Page:
    def __init__(
        self,
        book: Book,
        prefix: str,
        tab: str,
        title: str,
        widths: Sequence[float] = (12,) * 9,
        label_span: int = 3,
        landscape: bool = False,
    ) -> None:
        self.book, self.prefix, self.widths, self._value = book, prefix, widths, label_span
        self.sheet = book.writer.add_worksheet(book.say(tab))
        self.areas: dict[str, Area] = {}
        self.row, self.last = 1, len(widths) - 1
        book.contents.append((self.sheet.name, book.say(title)))
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 1)
        self.sheet.set_margins(0.5, 0.5, 0.5, 0.5)
        if landscape:
            self.sheet.set_landscape()
        self.sheet.set_row(0, 28)
        self.sheet.write_string(0, 0, book.say(title), book.style({"bold": True, "font_size": 16, "font_color": INK}))

    def text(self, words: str, style: Style = WRAPPED) -> None:
        self.finish_row(self.spread(0, self.last, words, style))

    def heading(self, words: str) -> None:
        self.spread(
            0,
            self.last,
            words,
            {"bold": True, "font_color": INK, "font_size": 12, "bottom": 1, "bottom_color": RULE, "valign": "bottom"},
        )
        self.sheet.set_row(self.row, 28)
        self.row += 1

    def input(self, name: str, label: str, value: Any, unit: str = "", format: str = "General") -> None:
        self._line(name, label, value, unit, f"{self.prefix}_{name}", {**INPUT, "num_format": format, "align": "right"})

    def choice(self, name: str, label: str, choices: Sequence[str], first: int = 0, source: str = "") -> None:
        """A drop-down list of `choices`, or of the named range `source` that starts out holding them."""
        cell = Area(self.row, self._value, self.row, self._value)
        self._offer(cell, f"={self.prefix}_{source}" if source else choices)
        self.name(name, cell)
        self.finish_row(
            self.spread(0, self._value - 1, label),
            self.spread(self._value, self._value + 1, choices[first], INPUT),
            self.spread(self._value + 2, self.last, f"{self.prefix}_{name}", NOTE),
        )

    def step(self, name: str, label: str, formula: str, unit: str = "", format: str = "0.0000") -> None:
        self._line(name, label, formula, unit, ", ".join(functions_in(formula)), {"num_format": format})

    def result(self, name: str, label: str, formula: str, unit: str = "", format: str = "0.0") -> None:
        self._line(name, label, formula, unit, ", ".join(functions_in(formula)), {**RESULT, "num_format": format})

    def verdict(self, name: str, label: str, formula: str, style: Style | None = None) -> None:
        """A result that is text, with the rest of the row to run into."""
        self.put(name, self._value, formula, {"bold": True, "align": "left", **(style or {})})
        self.finish_row(self.spread(0, self._value - 1, label))

    def table(self, *columns: Column) -> None:
        rows = max(len(column.cells) for column in columns if not isinstance(column.cells, str))
        self.finish_row(*(self.spread(at, at, each.heading, HEADER) for at, each in enumerate(columns)))
        for at, column in enumerate(columns):
            self.name(column.name, Area(self.row, at, self.row + rows - 1, at))
        for at, column in enumerate(columns):
            self._fill(Area(self.row, at, self.row + rows - 1, at), column)
        self.row += rows

    def grid(self, name: str, down: Column, across: Column, formula: str, format: str = "0.0000") -> None:
        """A formula for a column of values against a row of values."""
        top, height, width = self.row, len(down.cells), len(across.cells)
        self.spread(0, 0, down.heading, HEADER)
        for column, area in ((across, Area(top, 1, top, width)), (down, Area(top + 1, 0, top + height, 0))):
            self.name(column.name, area)
            self._fill(area, column)
        body = Area(top + 1, 1, top + height, width)
        self.name(name, body)
        self._fill(body, Column(name, "", formula, format))
        self.row += height + 1

    def highlight(self, name: str, style: Style, **rule: Any) -> None:
        """Restyle the cells of a named range that meet one of XlsxWriter's conditional rules."""
        self.sheet.conditional_format(*self.areas[name], {**rule, "format": self.book.writer.add_format(style)})

    def end_print(self, later_rows: int = 0) -> None:
        """What follows is working data, or too long for a page."""
        self.sheet.print_area(0, 0, self.row - 1 + later_rows, self.last)

    def name(self, name: str, area: Area) -> None:
        if name:
            self.areas[name] = area
            self.book.writer.define_name(
                f"{self.prefix}_{name}", f"={quote_sheetname(self.sheet.name)}!{xl_range_abs(*area)}"
            )

    def put(self, name: str, column: int, value: Any, style: Style) -> None:
        area = Area(self.row, column, self.row, column)
        self.name(name, area)
        self._write(area, value, self.book.style(style))

    def spread(self, first: int, last: int, words: str, style: Style = WRAPPED) -> int:
        """Write text across some columns of this row. Gives the number of lines that it needs."""
        text, cell = self.book.say(words), self.book.style(style)
        if first < last:
            self.sheet.merge_range(self.row, first, self.row, last, "", cell)
        if text:
            self.sheet.write_string(self.row, first, text, cell)
        room = sum(self.widths[first : last + 1]) * 11 / style.get("font_size", 11) * (1 if style.get("bold") else 1.05)
        return len(textwrap.wrap(text, max(int(room), 1))) if style.get("text_wrap") else 1

    def finish_row(self, *lines: int) -> None:
        """Neither Excel nor Calc fits a row to merged text, so its height is set here."""
        self.sheet.set_row(self.row, ROW_POINTS * max(1, *lines) + 2)
        self.row += 1

    def _line(self, name: str, label: str, value: Any, unit: str, note: str, style: Style) -> None:
        self.put(name, self._value, value, style)
        self.finish_row(
            self.spread(0, self._value - 1, label),
            self.spread(self._value + 1, self._value + 1, unit, {"font_color": FAINT, "indent": 1}),
            self.spread(self._value + 2, self.last, note, NOTE),
        )

    def _fill(self, area: Area, column: Column) -> None:
        look = {"num_format": self.book.say(column.format), "align": "right"}
        style = self.book.style(_LINED, look, column.style or {})
        if isinstance(column.cells, str) and column.cells.startswith("{"):
            self._write(area, column.cells, style)
            return
        cells = [column.cells] * area.size if isinstance(column.cells, str) else column.cells
        for (row, at), cell in zip(area.places(), cells, strict=True):
            self._write(Area(row, at, row, at), cell, style, (row - area.top, at - area.left))
        if column.choices:
            self._offer(area, column.choices)

    def _write(self, area: Area, value: Any, style: Any, offset: tuple[int, int] = (0, 0)) -> None:
        value = self.book.say(value) if isinstance(value, str) else value
        if isinstance(value, str) and value.startswith(("=", "{=")):
            self.book.write_formula(self.sheet, area, self._resolved(value, *offset), style)
        else:
            self.sheet.write(area.top, area.left, value, style)

    def _resolved(self, formula: str, down: int, across: int) -> str:
        def cell(match: re.Match[str]) -> str:
            area = self.areas[match[1]]
            one_row, one_column = (size == 1 for size in area.shape)
            row = area.top + (0 if one_row else down + int(match[2] or 0))
            return xl_rowcol_to_cell(row, area.left + (0 if one_column else across), one_row, one_column)

        return re.sub(r"\[(\w+)(-1)?\]", cell, formula).replace("@", f"{self.prefix}_")

    def _offer(self, area: Area, choices: Sequence[str]) -> None:
        # A warning, not a stop: the functions know more names than a list can hold.
        source = choices if isinstance(choices, str) else list(map(self.book.say, choices))
        self.sheet.data_validation(*area, {"validate": "list", "source": source, "error_type": "warning"})
