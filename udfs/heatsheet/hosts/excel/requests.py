"""What the ribbon asks of Python. Each takes and gives plain text."""

import re
import sys
from pathlib import Path

import xlwings as xw

from heatsheet.catalog.language import ENGLISH
from heatsheet.cells import FUNCTIONS
from heatsheet.files import write_bytes
from heatsheet.hosts.excel.installation import settings_path
from heatsheet.version import __version__
from heatsheet.xlsx.addresses import quoted
from heatsheet.xlsx.formula import BadFormula, Call, Items, Reference, bare_name, calls_among, parse, written


@xw.func  # type: ignore[untyped-decorator]
def explanation(formula: str, sheet: str, table: str, table_row: float, language: str) -> str:
    """A line for each of our calls, inner ones first, with formulas that work on another sheet."""
    try:
        items = _from_elsewhere(parse(formula[1:]), sheet, table, int(table_row)) if formula.startswith("=") else []
    except BadFormula:
        return ""
    prefix = "" if language == ENGLISH else f"{language}:"
    lines = []
    for call in calls_among(items, FUNCTIONS):
        name, given = bare_name(call.name), written(call.arguments)
        asked = f'("{prefix}{name}"{"," if given else ""}{given})'
        if not FUNCTIONS[name].hands_on or name == "HEAT_SOLVE":
            lines.append(re.sub("[\t\r\n]", " ", f"{name}\0=HEAT_WHY{asked}\0=HEAT_STEPS{asked}").replace("\0", "\t"))
    return "\n".join(dict.fromkeys(lines))


def _from_elsewhere(items: Items, sheet: str, table: str, table_row: int) -> Items:
    def moved(item: str | Reference | Call) -> str | Reference | Call:
        if isinstance(item, Call):
            return Call(item.name, [_from_elsewhere(each, sheet, table, table_row) for each in item.arguments])
        if isinstance(item, str) or "!" in item.text:
            return item
        if this_row := re.fullmatch(r"(\w*)\[@\[?(.*?)\]?\]", item.text):
            return Reference(f"INDEX({this_row[1] or table}[{this_row[2]}],{table_row})")
        if "[" in item.text:
            return Reference(table + item.text if item.text.startswith("[") else item.text)
        return Reference(f"{quoted(sheet)}!{item.text}")

    return list(map(moved, items))


@xw.func  # type: ignore[untyped-decorator]
def template(name: str, language: str) -> str:
    """The path of a template. The setup program brings them; otherwise each is written once."""
    brought = Path(sys.prefix).parent / "templates" / language / f"{name}.xlsx"
    if brought.is_file():
        return str(brought)
    path = settings_path().parent / "templates" / f"{__version__}-{language}" / f"{name}.xlsx"
    if not path.is_file():
        from heatsheet.templates import build

        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, build(name, language))
    return str(path)
