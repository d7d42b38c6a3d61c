"""The functions that ask about a reference itself. They are answered while a formula is translated."""

import re

from heatsheet.batch.workbook import references
from heatsheet.batch.workbook.builtins.forms import Piece
from heatsheet.batch.workbook.model import Form, Formula, Model, Unevaluable
from heatsheet.xlsx.addresses import Area, column_letters

NAMES = frozenset({"ISREF", "ISFORMULA", "FORMULATEXT", "SHEET", "SHEETS", "CELL"})


def answer(model: Model, formula: Formula, name: str, pieces: list[Piece]) -> Piece:
    """The engine's text for the call."""
    here = formula.sheet.name
    if name in ("SHEET", "SHEETS") and not pieces:
        return Piece(str(model.names.sheets.index(here) + 1 if name == "SHEET" else len(model.names.sheets)))
    if len(pieces) != (2 if name == "CELL" else 1):
        raise Unevaluable(f"its {name} is not evaluated with {len(pieces)} arguments")
    piece = pieces[-1]
    if name == "ISREF":
        return Piece(f"ISREF({piece.text})" if piece.is_reference else "FALSE")
    if name == "SHEET" and re.fullmatch('"[^"]*"', piece.text):
        named = model.names.sheet(piece.text[1:-1])
        return Piece(str(model.names.sheets.index(named) + 1) if named else "#N/A")
    if not (area := piece.area):
        raise Unevaluable(f"its {name} is evaluated only on a plain reference")
    sheet = piece.sheet or here
    if name == "CELL":
        return _of_cell(
            pieces[0].text.lower(), references.cells(piece.sheet, Area(*area[:2], *area[:2])), sheet == here
        )
    if name in ("SHEET", "SHEETS"):
        return Piece(str(model.names.sheets.index(sheet) + 1) if name == "SHEET" else "1")
    if area.size > 1:
        raise Unevaluable(f"its {name} is evaluated only on one cell")
    arrays = (each for each in model.formulas if each.form is not Form.PLAIN and each.sheet.name == sheet)
    found = model.at.get((sheet, area[:2])) or next((each for each in arrays if each.area.overlaps(area)), None)
    if found and found.form is Form.DYNAMIC_ARRAY and found.place != area[:2]:
        raise Unevaluable(f"its {name} is not evaluated inside a spill")
    if name == "ISFORMULA":
        return Piece("TRUE" if found else "FALSE")
    return _quoted(_as_typed(found)) if found else Piece("#N/A")


def _of_cell(asked: str, cell: Piece, is_here: bool) -> Piece:
    assert cell.area
    row, column = cell.area[:2]
    texts = {
        '"row"': str(row),
        '"col"': str(column),
        '"contents"': cell.text,
        '"type"': f'IF(ISBLANK({cell.text}),"b",IF(ISTEXT({cell.text}),"l","v"))',
        '"address"': f'"${column_letters(column)}${row}"' if is_here else "",
    }
    if not texts.get(asked):
        raise Unevaluable('its CELL is evaluated only for "row", "col", "contents", "type", and "address" on its sheet')
    return Piece(texts[asked])


def _as_typed(formula: Formula) -> str:
    text = f"={formula.text}"
    if re.search(r"(?i)SINGLE\(|ANCHORARRAY\(|\[", text):
        raise Unevaluable("its FORMULATEXT reads a formula that Excel shows otherwise than it stores it")
    if any(formula.moved):
        from openpyxl.formula.translate import Translator as Shifter  # slow to load

        text = Shifter(text, "A1").translate_formula(row_delta=formula.moved[0], col_delta=formula.moved[1])
    text = re.sub(r'("[^"]*")|_xl(?:fn|ws|pm)\.', lambda found: found[1] or "", text)
    return f"{{{text}}}" if formula.form is Form.FIXED_ARRAY else text


def _quoted(text: str) -> Piece:
    return Piece('"' + text.replace('"', '""') + '"')
