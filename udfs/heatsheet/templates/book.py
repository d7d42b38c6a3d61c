"""A workbook being written: its language, its styles and its formulas with their results."""

import datetime
import io
import re
from collections.abc import Callable, Mapping
from typing import Any

import xlsxwriter

from heatsheet.catalog.language import N_, tr
from heatsheet.cells import FUNCTIONS
from heatsheet.templates.sketches import with_outlines
from heatsheet.xlsx.addresses import Area

Results = Mapping[tuple[str, int, int], Any]
Style = Mapping[str, Any]

LONGEST_ARRAY_FORMULA = 255

INK, FAINT, RULE = "#1F3A5F", "#6B7280", "#C9D1DB"
PLAIN: Style = {"valign": "vcenter"}
WRAPPED: Style = {"text_wrap": True}
NOTE: Style = {"font_color": FAINT, "font_size": 10, "text_wrap": True, "indent": 1}
HEADER: Style = {"bold": True, "bg_color": "#E3EAF3", "font_color": INK, "align": "center", "text_wrap": True}
INPUT: Style = {"bg_color": "#FFF7D6", "font_color": "#0B3FBF", "border": 1, "border_color": RULE}
RESULT: Style = {"bg_color": "#E3F4E4", "bold": True}
QUIET: Style = {"font_color": FAINT, "align": "left"}
ALARM: Style = {"font_color": "#C00000"}


def functions_in(formula: str) -> list[str]:
    return list(dict.fromkeys(name for name in re.findall(r"(\w+)\(", formula) if name in FUNCTIONS))


class Book:
    def __init__(self, macros: bytes | None, results: Results, for_excel: bool) -> None:
        self._results, self._for_excel = results, for_excel
        self.signed = False
        """Whether each further sheet is a note, with a line of signatures."""
        self.has_macros = macros is not None
        self.contents: list[tuple[str, str]] = []
        self.at_close: list[Callable[[], None]] = []
        self._stream = io.BytesIO()
        self._styles: dict[tuple[Any, ...], Any] = {}
        self.writer = xlsxwriter.Workbook(self._stream, {"in_memory": True, "strings_to_formulas": False})
        # A fixed date keeps the file the same from build to build.
        self.writer.set_properties({"author": "heatsheet", "created": datetime.datetime(2026, 1, 1)})
        # Excel would otherwise recalculate on opening, and lose the results where there is no add-in.
        self.writer.calc_on_load, self.writer.calc_id = False, 191029
        if macros is not None:
            self.writer.add_vba_project(io.BytesIO(macros), is_stream=True)

    def save_as(self, sheet: str, area: Area, value: Any) -> None:
        """What these formulas show until a host calculates them."""
        self._results = {**self._results, **{(sheet, *place): value for place in area.places()}}

    def say(self, words: str) -> str:
        """A marked text in the book's language."""
        return tr(words) if type(words) is N_ else words

    def quote(self, words: str) -> str:
        """The words as a text inside a formula."""
        return '"' + self.say(words).replace('"', '""') + '"'

    def style(self, style: Style) -> Any:
        merged = {**PLAIN, **style}
        key = tuple(sorted(merged.items()))
        if key not in self._styles:
            self._styles[key] = self.writer.add_format(merged)
        return self._styles[key]

    def write_formula(self, sheet: Any, area: Area, formula: str, style: Any) -> None:
        """`area` counts from 0, and a formula in braces is a range formula.

        Without the extension, Calc shows the saved results of plain formulas only. Excel
        would put an @ before our names in those, but takes no array in a merged cell, and from VBA no long one.
        """
        first, *rest = ((*place, self._results.get((sheet.name, *place), 0)) for place in area.places())
        if formula.startswith("{") and area.size > 1:
            # With AutoCalculate off, Calc renews only the first cell of a range formula, unless it is volatile.
            formula = f"{{=IF(NOW()>0,{formula[2:-1]})}}"
        may_be_array = len(formula) <= LONGEST_ARRAY_FORMULA and not any(
            area.overlaps(Area(*each)) for each in sheet.merge
        )
        if formula.startswith("{") and not may_be_array:
            raise ValueError(f"{sheet.name}: this range formula is too long, or is in a merged cell: {formula}")
        if formula.startswith("{") or (self._for_excel and may_be_array and functions_in(formula)):
            sheet.write_dynamic_array_formula(*area, formula, style, first[2])
        else:
            sheet.write_formula(*first[:2], formula, style, first[2])
        for row, column, value in rest:
            (sheet.write_string if isinstance(value, str) else sheet.write_number)(row, column, value, style)

    def close(self) -> bytes:
        for step in self.at_close:
            step()
        self.writer.close()
        return with_outlines(self._stream.getvalue())
