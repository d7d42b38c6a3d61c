"""One sheet's cells, written from the top down, and how it prints.

In a formula, @h is the cell or range named h on this page. In a table or a grid, [h] is the cell of
that range which lines up with this one, and [h-1] is the cell above that. Formulas are written when the
book closes, so they may name what comes further down.
"""

import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from heatsheet.cells import FUNCTIONS
from heatsheet.templates.book import INK, RULE, WRAPPED, Book, Style
from heatsheet.xlsx.addresses import Area

ROW_POINTS = 15
Offset = tuple[int, int]
_A4 = (595 - 72, 842 - 90)
"""The points that can be printed across and down."""
_REFERENCE = re.compile(r'"(?:[^"]|"")*"|\[(\w+)(-1)?\]|@')


class Layout:
    def __init__(self, book: Book, prefix: str, tab: str, title: str, widths: Sequence[float], landscape: bool) -> None:
        self.book, self.prefix, self.widths = book, prefix, widths
        self.sheet = book.writer.add_worksheet(book.say(tab))
        self.areas: dict[str, Area] = {}
        self.row, self.last = 1, len(widths) - 1
        self._landscape, self._printed = landscape, 0
        self._heights: dict[int, float] = {0: 28}
        self._held: set[int] = set()
        self._repeated = range(0)
        self._formulas: list[tuple[Area, str, Style, str, Offset]] = []
        book.contents.append((self.sheet.name, book.say(title)))
        book.at_close.append(self.close)
        for column, width in enumerate(widths):
            self.sheet.set_column(column, column, width)
        self.sheet.hide_gridlines(2)
        self.sheet.set_paper(9)
        self.sheet.fit_to_pages(1, 0)
        self.sheet.set_margins(0.5, 0.5, 0.5, 0.75)
        self.sheet.set_footer("&L&11&A&R&11&P/&N")
        if landscape:
            self.sheet.set_landscape()
        self.sheet.write_string(0, 0, book.say(title), book.style({"bold": True, "font_size": 16, "font_color": INK}))

    def text(self, words: str, style: Style = WRAPPED) -> None:
        self.finish_row(self.spread(0, self.last, words, style))

    def heading(self, words: str) -> None:
        look = {"bold": True, "font_color": INK, "font_size": 12, "bottom": 1, "bottom_color": RULE, "valign": "bottom"}
        self.spread(0, self.last, words, look)
        self._heights[self.row] = 28
        self.keep_together(self.row, self.row + 2)
        self.row += 1

    def highlight(self, name: str, style: Style, **rule: Any) -> None:
        """Restyle the cells of a named range that meet one of XlsxWriter's conditional rules."""
        self.sheet.conditional_format(*self.area(name), {**rule, "format": self.book.writer.add_format(style)})

    def keep_together(self, first: int, last: int) -> None:
        self._held.update(range(first + 1, last + 1))

    def hold_headings(self, rows: int = 1) -> None:
        """The next table's headings, and the `rows` - 1 above them, stay on the screen and top each printed page."""
        self.sheet.freeze_panes(self.row + 1, 0)
        self.sheet.repeat_rows(self.row + 1 - rows, self.row)
        self._repeated = range(self.row + 1 - rows, self.row + 1)

    def end_print(self, later_rows: int = 0) -> None:
        """What follows is working data, or too long to print."""
        self._printed = self._printed or self.row + later_rows

    def name(self, name: str, area: Area, define: bool = True) -> None:
        """Without `define`, only its size is known so far."""
        self.areas[f"{self.prefix}_{name}"] = area
        if name and define:
            if f"{self.prefix}_{name}".upper() in FUNCTIONS:
                raise ValueError(f"Calc would take the name {self.prefix}_{name} for the function.")
            self.book.writer.define_name(
                f"{self.prefix}_{name}", f"={quote_sheetname(self.sheet.name)}!{xl_range_abs(*area)}"
            )

    def area(self, name: str) -> Area:
        return self.areas[f"{self.prefix}_{name}"]

    def put(self, name: str, column: int, value: Any, style: Style, last: int = 0) -> None:
        """In this row. With `last`, the cell is merged up to that column."""
        if last > column:
            self.sheet.merge_range(self.row, column, self.row, last, "", self.book.style(style))
        self.name(name, Area(self.row, column, self.row, column))
        self.write(self.row, column, value, style)

    def fill(self, name: str, area: Area, formula: str, style: Style, define: bool = True) -> None:
        """A named range with the formula in each cell, or in braces for the whole range."""
        self.name(name, area, define)
        if formula.startswith("{"):
            self._formulas.append((area, formula, style, self.prefix, (0, 0)))
            return
        for row, column in area.places():
            self.write(row, column, formula, style, (row - area.top, column - area.left))

    def column(self, at: int, rows: int, down: int = 0) -> Area:
        """So many cells of a column, from `down` rows below this one."""
        return Area(self.row + down, at, self.row + down + rows - 1, at)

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
        self.set_lines(self.row, max(1, *lines))
        self.row += 1

    def set_lines(self, row: int, lines: float) -> None:
        self._heights[row] = ROW_POINTS * lines + 2

    def write(self, row: int, column: int, value: Any, style: Style, offset: Offset = (0, 0)) -> None:
        value = self.book.say(value) if isinstance(value, str) else value
        if is_formula(value):
            self._formulas.append((Area(row, column, row, column), value, style, self.prefix, offset))
        else:
            self.sheet.write(row, column, value, self.book.style(style))

    def close(self) -> None:
        self.end_print()
        for area, formula, style, prefix, offset in self._formulas:
            resolved = _REFERENCE.sub(partial(self._resolved, prefix, offset), formula)
            self.book.write_formula(self.sheet, area, resolved, self.book.style(style))
        for row, height in self._heights.items():
            self.sheet.set_row(row, height)
        self.sheet.print_area(0, 0, self._printed - 1, self.last)
        if self.book.signed and not self._landscape:
            self.sheet.fit_to_pages(1, 1)
        else:
            self.sheet.set_h_pagebreaks(list(self._breaks()))

    def _breaks(self) -> Iterator[int]:
        """So that no chart is cut in two, and no heading ends a page."""
        across, down = (_A4[1] + 18, _A4[0] - 18) if self._landscape else _A4
        # Calc makes columns a little narrower than Excel does, and so prints them larger.
        room = 0.97 * down * max(1, sum(self.widths) * 7 * 0.75 / across)
        top, row, used = 0, 0, 0.0
        while row < self._printed:
            used += self._heights.get(row, ROW_POINTS)
            if used > room:
                top = row = next((at for at in range(row, top, -1) if at not in self._held), row)
                used = sum(self._heights.get(at, ROW_POINTS) for at in (row, *self._repeated))
                yield row
            row += 1

    def _resolved(self, prefix: str, offset: Offset, match: re.Match[str]) -> str:
        if not match[1]:
            return f"{prefix}_" if match[0] == "@" else match[0]
        area = self.areas[f"{prefix}_{match[1]}"]
        one_row, one_column = (size == 1 for size in area.shape)
        row = area.top + (0 if one_row else offset[0] + int(match[2] or 0))
        return str(xl_rowcol_to_cell(row, area.left + (0 if one_column else offset[1]), one_row, one_column))


def is_formula(value: Any) -> bool:
    return isinstance(value, str) and value.startswith(("=", "{="))


def pixels(width: float) -> int:
    return int(width * 7 + 5)
