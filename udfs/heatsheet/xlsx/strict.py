"""Strict Open XML, which differs from the usual kind in its namespaces and its dates."""

import datetime
import re

from heatsheet.files import UserError
from heatsheet.xlsx.package import Package, serialise

_STRICT = b"http://purl.oclc.org/ooxml/"
_NAMESPACE = re.compile(re.escape(_STRICT) + rb"(\w+)/")


def is_strict(package: Package) -> bool:
    return _STRICT in package.parts[package.workbook_part]


def as_transitional(package: Package) -> Package:
    """The same workbook for the libraries that read only the usual kind."""
    if not is_strict(package):
        return package
    changed = {
        name: _NAMESPACE.sub(rb"http://schemas.openxmlformats.org/\1/2006/", data)
        for name, data in package.parts.items()
        if name.endswith((".xml", ".rels"))
    }
    usual = Package(package.to_bytes(changed, compress=False))
    for entry in usual.sheets:
        if entry.kind == "worksheet" and re.search(rb"""t=["']d["']""", usual.part(entry.part)):
            root = usual.xml(entry.part)
            for cell in root.iterfind(".//{*}c[@t='d']"):
                del cell.attrib["t"]
                for held in cell.iterfind("{*}v"):
                    held.text = repr(serial(held.text or "", usual.counts_from_1904))
            usual.parts[entry.part] = serialise(root)
    return usual


def serial(text: str, from_1904: bool) -> float:
    """The number of an ISO 8601 date, time, or both."""
    epoch = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    try:
        dated = text if text[4:5] == "-" else f"{epoch:%Y-%m-%d}T{text.removeprefix('T')}"
        days = (datetime.datetime.fromisoformat(dated).replace(tzinfo=None) - epoch) / datetime.timedelta(days=1)
    except ValueError:
        raise UserError("The file is damaged: {text} is not a date.", text=repr(text[:40])) from None
    # Excel counts a 29 February 1900.
    return days - (not from_1904 and 2 <= days < 61)
