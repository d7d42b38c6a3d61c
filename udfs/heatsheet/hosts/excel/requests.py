"""What the ribbon asks of Python. Each takes and gives plain text."""

import re
import sys
from functools import partial
from pathlib import Path

from heatsheet.catalog.language import ENGLISH, speaking, tr
from heatsheet.cells import FUNCTIONS
from heatsheet.files import ready_made, write_bytes
from heatsheet.hosts.excel.bridge import xlwings as xw
from heatsheet.hosts.excel.installation import templates_folder
from heatsheet.version import __version__
from heatsheet.xlsx.addresses import quoted
from heatsheet.xlsx.formula import BadFormula, Call, Items, Reference, bare_name, parse, written
from heatsheet.xlsx.scopes import ScopedCall, scoped_calls, with_cells_changed


@xw.func  # type: ignore[untyped-decorator]
def explanation(formula: str, sheet: str, table: str, table_row: float, language: str, cell: str = "") -> str:
    """A line for each of our calls, inner ones first, with formulas that work on another sheet."""
    try:
        items = parse(formula[1:]) if formula.startswith("=") else []
    except BadFormula:
        return ""
    moved = partial(_from_elsewhere, sheet=sheet, table=table, table_row=int(table_row))
    items = with_cells_changed(_with_own_cell(items, cell), moved)
    lines = []
    for found in scoped_calls(items, FUNCTIONS):
        name = bare_name(found.call.name)
        if not FUNCTIONS[name].hands_on or name == "HEAT_SOLVE":
            fields = (name, *_asking(found, name, language))
            lines.append("\t".join(re.sub("[\t\r\n]", " ", each) for each in fields))
    return "\n".join(dict.fromkeys(lines))


def _asking(found: ScopedCall, name: str, language: str) -> tuple[str, str]:
    """The formulas that ask why a call is refused, and for its steps."""
    if not found.stands_alone:
        with speaking(language):
            sentence = tr("This call is inside a LAMBDA. To see its working, put it in a cell of its own.")
        return f'="{sentence}"', '=""'
    prefix = "" if language == ENGLISH else f"{language}:"
    given = written(found.call.arguments)
    asked = f'("{prefix}{name}"{"," if given else ""}{given})'
    return f"={found.enclosing(f'HEAT_WHY{asked}')}", f"={found.enclosing(f'HEAT_STEPS{asked}')}"


def _with_own_cell(items: Items, cell: str) -> Items:
    """ROW() and COLUMN() mean the cell that they stand in."""

    def placed(call: Call) -> Call:
        if bare_name(call.name) in ("ROW", "COLUMN") and call.arguments == [[]] and cell:
            return Call(call.name, [[Reference(cell)]])
        return Call(call.name, [_with_own_cell(each, cell) for each in call.arguments])

    return [placed(item) if isinstance(item, Call) else item for item in items]


def _from_elsewhere(reference: Reference, sheet: str, table: str, table_row: int) -> Reference:
    text = reference.text
    if "!" in text:
        return reference
    if this_row := re.fullmatch(r"(\w*)\[@\[?(.*?)\]?\]", text):
        return Reference(f"INDEX({this_row[1] or table}[{this_row[2]}],{table_row})")
    if "[" in text:
        return Reference(table + text if text.startswith("[") else text)
    return Reference(f"{quoted(sheet)}!{text}")


@xw.func  # type: ignore[untyped-decorator]
def template(name: str, language: str) -> str:
    """The path of a template. The setup program brings them; otherwise each is written once."""
    brought = Path(sys.prefix).parent / "templates" / language / f"{name}.xlsx"
    if brought.is_file():
        return str(brought)
    path = templates_folder() / f"{__version__}-{language}" / f"{name}.xlsx"
    if not path.is_file():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, ready_made(name, language).read_bytes())
    return str(path)
