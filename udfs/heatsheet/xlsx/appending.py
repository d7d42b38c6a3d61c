"""Adds columns to a sheet, so that a million rows never stand in memory as a tree of XML."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from lxml import etree

from heatsheet.files import UserError
from heatsheet.xlsx.addresses import LAST_COLUMN, Area, cell_name, column_number
from heatsheet.xlsx.package import Element, serialise
from heatsheet.xlsx.sheet import Sheet, cell_text

_ROWS_AT_ONCE = 2_000
_GAP = "rows"
_UNUSUAL = re.compile(rb'customFormat="[1t]|<!|<c>|</row\s|:row\b')
_PLAIN_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"')
Added = Sequence[tuple[int, Sequence[Any]]]


def with_columns(
    name: str, xml: bytes, after: int, widths: Sequence[float], added: Iterable[tuple[int, Sequence[Any]]]
) -> bytes:
    """The sheet with values to the right of column `after`, for existing rows in rising order.

    The first of them is a header, and takes the style of the cell beside it.
    """
    if after + len(widths) > LAST_COLUMN:
        raise UserError("The sheet {name} has no room for {widths} more columns.", name=name, widths=len(widths))
    listed = list(added)
    return _spliced(name, xml, after, widths, listed) or _parsed(name, xml, after, widths, listed, listed[-1][0])


def _spliced(name: str, xml: bytes, after: int, widths: Sequence[float], added: Added) -> bytes | None:
    """The same by joining bytes, for a sheet that is written as Excel writes one, and has no format to inherit."""
    if _UNUSUAL.search(xml) or not re.match(rb'(?i)<\?xml[^>]*"UTF-8"', xml):
        return None
    *pieces, tail = xml.split(b"</row>")
    places = [_PLAIN_CELL.match(piece, max(piece.rfind(b"<c "), 0)) for piece in pieces]
    index = {
        int(place[2]): at for at, place in enumerate(places) if place and column_number(place[1].decode()) <= after
    }
    styled = (int(each) > after for each in re.findall(rb'max="([0-9]+)"[^>]*style=', xml[: xml.find(b"<sheetData")]))
    if any(number not in index for number, _ in added) or any(styled):
        return None
    letters = [cell_name(1, column)[:-1] for column in range(after + 1, after + len(widths) + 1)]
    for number, values in added[1:]:
        cells = (
            cell_text(f"{letter}{number}", value)
            for letter, value in zip(letters, values, strict=True)
            if value is not None
        )
        pieces[index[number]] += "".join(cells).encode()
    body = index[added[0][0]] + 1
    rest = re.sub(rb'(<row [^>]*?) spans="[^"]*"', rb"\1", b"</row>".join([*pieces[body:], b""]))
    frame = _parsed(name, b"</row>".join([*pieces[:body], tail]), after, widths, added[:1], added[-1][0])
    head, closing, tail = frame.rpartition(b"</row>")
    return head + closing + rest + tail


def _parsed(name: str, xml: bytes, after: int, widths: Sequence[float], added: Added, last: int) -> bytes:
    parser = etree.iterparse(io.BytesIO(xml), tag="{*}row", resolve_entities=False, no_network=True)
    rows, pending, pieces = _numbered(row for _, row in parser), iter(added), []
    number, values = next(pending)
    header = number
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        part = _sheet_of(name, batch)
        while values and number <= int(batch[-1].get("r", 0)):
            for column, value in enumerate(values, after + 1):
                if value is not None:
                    part.clear((number, column))
                    part.set_value((number, column), value, typed_in=True)
                    if number == header and (beside := part.cells.get((number, after))) is not None:
                        part.cells[number, column].set("s", beside.get("s", "0"))
            number, values = next(pending, (0, ()))
        text = etree.tostring(part.root[0], encoding="UTF-8", xml_declaration=False)
        pieces.append(text[text.index(b">") + 1 : text.rindex(b"<")])

    sheet = Sheet(name, parser.root)  # type: ignore[arg-type,unused-ignore]
    sheet.cover(Area(header, after + 1, last, after + len(widths)))
    _widen(sheet.root, after, widths)
    next(sheet.root.iter("{*}sheetData")).append(etree.Comment(_GAP))
    head, _, tail = serialise(sheet.root).rpartition(f"<!--{_GAP}-->".encode())
    return b"".join([head, *pieces, tail])


def _numbered(rows: Iterable[Element]) -> Iterator[Element]:
    number = 0
    for row in rows:
        number = int(row.get("r") or number + 1)
        row.set("r", str(number))
        yield row


def _sheet_of(name: str, rows: list[Element]) -> Sheet:
    """Moves rows into a sheet of their own, with the same namespaces."""
    data = next(rows[0].iterancestors())
    root = etree.Element(data.getroottree().getroot().tag, nsmap=data.nsmap)
    etree.SubElement(root, data.tag).extend(rows)
    return Sheet(name, root)


def _widen(root: Element, after: int, widths: Sequence[float]) -> None:
    data, columns = next(root.iter("{*}sheetData")), root.find("{*}cols")
    namespace = f"{{{etree.QName(root).namespace}}}"
    if columns is None:
        data.addprevious(columns := root.makeelement(f"{namespace}cols"))
    if all(int(each.get("max", 0)) <= after for each in columns):
        for at, width in enumerate(widths, after + 1):
            etree.SubElement(columns, f"{namespace}col", min=str(at), max=str(at), width=str(width), customWidth="1")
