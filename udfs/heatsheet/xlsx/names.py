"""Defined names and tables: what a name in a formula stands for."""

import re
from typing import NamedTuple

from heatsheet.xlsx.addresses import Area, parse_area
from heatsheet.xlsx.package import Element, Package
from heatsheet.xlsx.sheet import unescaped

_SPECIFIER = re.compile(r"\[((?:'.|[^\[\]'])*)\]")


class ListTable(NamedTuple):
    sheet: str
    area: Area
    header_rows: int
    total_rows: int
    columns: list[str]

    def select(self, specifier: str, row: int) -> Area | None:
        """The cells of a structured reference such as [[#This Row],[Bi]], seen from `row`."""
        inner = specifier[1:-1].strip()
        parts = ["#this row"] if inner.startswith("@") else []
        inner = inner.removeprefix("@")
        parts += _SPECIFIER.findall(inner) if inner.startswith("[") else [specifier[1:-1].removeprefix("@")]
        top, left, bottom, right = self.area
        first, last = top + self.header_rows, bottom - self.total_rows
        bands = {
            "#all": (top, bottom),
            "#data": (first, last),
            "#headers": (top, first - 1),
            "#totals": (last + 1, bottom),
            "#this row": (max(row, first), min(row, last)),
        }
        rows: list[tuple[int, int]] = []
        columns = []
        for part in map(str.lower, filter(None, parts)):
            if part in bands:
                rows.append(bands[part])
            elif (column := re.sub("'(.)", r"\1", part)) in self.columns:
                columns.append(left + self.columns.index(column))
            else:
                return None
        rows, columns = rows or [bands["#data"]], columns or [left, right]
        area = Area(min(band[0] for band in rows), min(columns), max(band[1] for band in rows), max(columns))
        return area if area.top <= area.bottom else None


class Names:
    def __init__(self, package: Package) -> None:
        self.sheets = [entry.name for entry in package.sheets]
        self._sheets = {name.lower(): name for name in self.sheets}
        scopes = {str(index): name for index, name in enumerate(self.sheets)}
        self.defined: dict[tuple[str | None, str], Element] = {
            (scopes.get(each.get("localSheetId", "")), each.get("name", "").lower()): each
            for each in package.workbook.iterfind("{*}definedNames/{*}definedName")
        }
        self.tables: dict[str, ListTable] = {}
        for entry in package.sheets:
            for part in package.linked(entry.part, "table") if entry.kind == "worksheet" else ():
                self._add_table(entry.name, package.xml(part))

    def sheet(self, name: str) -> str | None:
        """The sheet's name as the workbook spells it."""
        return self._sheets.get(name.lower())

    def definition(self, name: str, sheet: str | None) -> Element | None:
        local = self.defined.get((sheet, name.lower()))
        return self.defined.get((None, name.lower())) if local is None else local

    def table_at(self, sheet: str, area: Area) -> ListTable | None:
        return next((t for t in self.tables.values() if t.sheet == sheet and t.area.overlaps(area)), None)

    def _add_table(self, sheet: str, root: Element) -> None:
        if area := parse_area(root.get("ref", "")):
            columns = [
                unescaped(each.get("name", "")).lower() for each in root.iterfind("{*}tableColumns/{*}tableColumn")
            ]
            header, totals = root.get("headerRowCount") != "0", root.get("totalsRowCount", "0") != "0"
            self.tables[root.get("displayName", "").lower()] = ListTable(sheet, area, header, totals, columns)
