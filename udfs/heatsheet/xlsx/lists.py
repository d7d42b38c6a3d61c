"""What a sheet says of the list on it: its merged cells, its Tables and its filter."""

import re
from collections.abc import Sequence

from lxml import etree

from heatsheet.xlsx.addresses import Area, Place, parse_area, quoted
from heatsheet.xlsx.names import Names
from heatsheet.xlsx.package import Package, SheetEntry, serialise

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Za-z0-9:$]+)""")
_FILTER = re.compile(rb"""(<(?:\w+:)?autoFilter\s[^>]*?(?<![\w:])ref=["'])([A-Za-z0-9:$]+)""")


def _tail(xml: bytes) -> int:
    return max(xml.rfind(b"sheetData"), 0)


def merged_areas(xml: bytes) -> list[Area]:
    return [area for ref in _MERGED.findall(xml, _tail(xml)) if (area := parse_area(ref.decode()))]


def total_rows(package: Package, sheet: str) -> list[int]:
    return [each.area.bottom for each in Names(package).tables.values() if each.sheet == sheet and each.total_rows]


def widened(
    package: Package, entry: SheetEntry, xml: bytes, corner: Place, headings: Sequence[str]
) -> dict[str, bytes]:
    """The changed parts, once the Table or filter whose header ends at `corner` takes in the columns after it."""

    def wider(ref: str) -> Area | None:
        area = parse_area(ref)
        return area._replace(right=area.right + len(headings)) if area and (area.top, area.right) == corner else None

    changed = {entry.part: xml}
    if (found := _FILTER.search(xml, _tail(xml))) and (area := wider(found[2].decode())):
        changed[entry.part] = xml[: found.start(2)] + str(area).encode() + xml[found.end(2) :]
        if (name := Names(package).defined.get((entry.name, "_xlnm._filterdatabase"))) is not None:
            name.text = f"{quoted(entry.name)}!" + re.sub("([A-Z]+)", r"$\1$", str(area))
            changed[package.workbook_part] = serialise(package.workbook)
    for part in package.linked(entry.part, "table"):
        table = package.xml(part)
        if table.get("headerRowCount") != "0" and wider(table.get("ref", "")):
            for each in (table, *table.iterfind("{*}autoFilter")):
                each.set("ref", str(wider(each.get("ref", "")) or each.get("ref")))
            columns = next(table.iterfind("{*}tableColumns"))
            last = max(int(each.get("id", 0)) for each in columns)
            for number, heading in enumerate(headings, last + 1):
                etree.SubElement(columns, columns[0].tag, id=str(number), name=heading)
            columns.set("count", str(len(columns)))
            changed[part] = serialise(table)
    return changed
