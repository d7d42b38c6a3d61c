"""Gives our functions their plain names again in a file that LibreOffice has saved."""

import os
from pathlib import Path

from heatsheet.files import replacing
from heatsheet.xlsx.formula import CALC_PREFIX, BadFormula, bare_name, tokens
from heatsheet.xlsx.package import Package, serialise

_HOLDERS = ("f", "definedName", "formula", "formula1", "formula2", "calculatedColumnFormula", "totalsRowFormula")


def restore_plain_names(path: Path) -> None:
    """The file is replaced whole or not at all, and only if it holds such a name."""
    before = path.stat()
    package, changed = Package.open(path), {}
    for name, data in package.parts.items():
        if name.endswith(".xml") and CALC_PREFIX.encode() in data.upper():
            root = package.xml(name)
            holders = [each for each in root.iter(*(f"{{*}}{tag}" for tag in _HOLDERS)) if each.text]
            old = [each.text for each in holders]
            for each in holders:
                each.text = _plain(each.text or "")
            if old != [each.text for each in holders]:
                changed[name] = serialise(root)
    if changed:
        with replacing(path) as stream:
            package.write(stream, changed)
        # With a newer time, LibreOffice would warn at the next save that someone else has changed the file.
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def _plain(formula: str) -> str:
    if CALC_PREFIX not in formula.upper():
        return formula
    try:
        pieces = tokens(formula)
    except BadFormula:
        return formula
    if "".join(text for text, _, _ in pieces) != formula:
        return formula
    return "".join(
        bare_name(text) if kind == "Func" and text.upper().startswith(CALC_PREFIX) else text for text, kind, _ in pieces
    )
