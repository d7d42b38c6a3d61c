"""The cells of one worksheet's XML: finding them, and changing only their values."""

import contextlib
import re
from functools import cached_property
from html import escape
from typing import Any

from lxml import etree

from heatsheet.catalog.refusals import ERRORS_BY_TEXT, CellError
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Area, Place, cell_name, column_number, parse_area
from heatsheet.xlsx.package import Element, is_on

_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_STORED_ERRORS = list(CellError)[: list(CellError).index(CellError.SPILL)]
"""Excel stores its newer errors as #VALUE!."""


def unescaped(text: str) -> str:
    return re.sub("_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text)


def may_hold_formulas(xml: bytes) -> bool:
    """A quick look, since a sheet of plain data is the costly one to parse."""
    return b"<f" in xml or b":f>" in xml or b":f " in xml or b"\0" in xml[:8]


def cell_text(address: str, value: Any) -> str:
    """The XML of a new cell that holds a constant."""
    kind, text = _stored(value)
    if kind == "str":
        return f'<c r="{address}" t="inlineStr"><is><t xml:space="preserve">{escape(text, quote=False)}</t></is></c>'
    return f'<c r="{address}" t="{kind}"><v>{text}</v></c>' if kind else f'<c r="{address}"><v>{text}</v></c>'


def _stored(value: Any) -> tuple[str, str]:
    """A value's type, which is empty for a number, and its text."""
    if isinstance(value, str):
        return "str", _NOT_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, CellError):
        return "e", (value if value in _STORED_ERRORS else CellError.VALUE).value
    return "", repr(value + 0.0).removesuffix(".0")


class Sheet:
    def __init__(self, name: str, root: Element) -> None:
        self.name = name
        self.root = root
        namespace = root.tag[: -len(etree.QName(root).localname)]  # type: ignore[index]
        self._row, self._c, self.f, self._v, self._is, self._t = (
            f"{namespace!s}{tag}" for tag in ("row", "c", "f", "v", "is", "t")
        )
        data = root.find("{*}sheetData")
        if data is None:
            raise UserError("The file is damaged: sheet {name} has no cell data.", name=name)
        self._data = data
        self._rows: dict[int, Element] = {}
        self.cells: dict[Place, Element] = {}
        try:
            self._index()
        except ValueError as error:
            raise UserError(
                "The file is damaged: sheet {name} has a bad cell address ({error}).", name=name, error=error
            ) from None

    def _index(self) -> None:
        row = 0
        for line in self._data.iterchildren(self._row):
            row, column = int(line.get("r") or row + 1), 0
            line.set("r", str(row))
            self._rows[row] = line
            for cell in line.iterchildren(self._c):
                if address := cell.get("r"):
                    column = column_number(address.rstrip("0123456789"))
                else:
                    column += 1
                    cell.set("r", cell_name(row, column))
                self.cells[row, column] = cell

    @cached_property
    def merged(self) -> list[Area]:
        areas = (parse_area(each.get("ref", "")) for each in self.root.iterfind("{*}mergeCells/{*}mergeCell"))
        return [area for area in areas if area]

    @cached_property
    def hidden_rows(self) -> list[int]:
        return [number for number, line in self._rows.items() if is_on(line, "hidden")]

    def is_filled(self, place: Place) -> bool:
        cell = self.cells.get(place)
        return cell is not None and len(cell) > 0 and any(each.tag != self._v or each.text for each in cell)

    def saved(self, place: Place) -> Any:
        """The result that a cell holds. None if it has none, or keeps it elsewhere."""
        cell = self.cells.get(place)
        if cell is None or (text := cell.findtext(self._v)) is None:
            return None
        kind = cell.get("t", "n")
        if kind == "n":
            with contextlib.suppress(ValueError):
                return float(text)
        return {"str": unescaped(text), "b": text == "1", "e": ERRORS_BY_TEXT.get(text, CellError.VALUE)}.get(kind)

    def clear(self, place: Place) -> None:
        """Remove a cell's value. Its formula and style stay."""
        if (cell := self.cells.get(place)) is not None:
            for child in list(cell.iterchildren(self._v, self._is)):
                cell.remove(child)
            for attribute in ("t", "vm"):
                cell.attrib.pop(attribute, "")

    def set_value(self, place: Place, value: Any, typed_in: bool = False) -> None:
        """Store a result in a cleared cell, or with `typed_in` a constant."""
        cell = self.cells.get(place)
        if cell is None:
            cell = self._add_cell(place)
        (kind, text), tag = _stored(value), self._v
        if kind:
            cell.set("t", "inlineStr" if typed_in and kind == "str" else kind)
        if typed_in and kind == "str":
            cell, tag = etree.SubElement(cell, self._is), self._t
        holder = etree.SubElement(cell, tag)
        holder.text = text
        if isinstance(value, str) and text != text.strip():
            holder.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")

    def cover(self, area: Area) -> None:
        """Grow the sheet's stated extent to hold `area`."""
        dimension = self.root.find("{*}dimension")
        if dimension is not None and (old := parse_area(dimension.get("ref", ""))):
            corners = [*map(min, old[:2], area[:2]), *map(max, old[2:], area[2:])]
            dimension.set("ref", str(Area(*corners)))

    def _add_cell(self, place: Place) -> Element:
        row, column = place
        line = self._rows.get(row)
        if line is None:
            line = self._add_row(row)
        line.attrib.pop("spans", "")
        cell = self.cells[place] = line.makeelement(self._c, r=cell_name(row, column))
        if style := line.get("s") if is_on(line, "customFormat") else self._column_style(column):
            cell.set("s", style)
        for other in line.iterchildren(self._c, reversed=True):
            if column_number(other.get("r", "").rstrip("0123456789")) < column:
                other.addnext(cell)
                break
        else:
            line.insert(0, cell)
        return cell

    def _column_style(self, column: int) -> str | None:
        return next((style for first, last, style in self._styled_columns if first <= column <= last), None)

    @cached_property
    def _styled_columns(self) -> list[tuple[int, int, str]]:
        styled = self.root.iterfind("{*}cols/{*}col[@style]")
        return [(int(each.get("min", 0)), int(each.get("max", 0)), each.get("style", "")) for each in styled]

    def _add_row(self, row: int) -> Element:
        line = self._data.makeelement(self._row, r=str(row))
        # A spill adds its rows in order, so only a lone cell needs the search.
        before = row - 1 if row - 1 in self._rows else max((each for each in self._rows if each < row), default=0)
        if before:
            self._rows[before].addnext(line)
        else:
            self._data.insert(0, line)
        self._rows[row] = line
        return line
