"""What a note needs from a workbook besides its results: the formulas behind a cell, and a formula's label."""

from collections.abc import Sequence
from functools import lru_cache

from heatsheet.batch.workbook.model import Formula, Model
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Place, parse_area, split_sheet
from heatsheet.xlsx.formula import tokens
from heatsheet.xlsx.package import Package
from heatsheet.xlsx.sheet import Sheet

_COLUMNS_TO_LABEL, _ROWS_TO_LABEL = 6, 3
"""A text further to the left, or further above, is about something else."""
_PARAGRAPH = 200
"""A text of this many characters is no label."""


def formulas_behind(model: Model, cells: Sequence[str]) -> list[Formula]:
    """The formulas of these cells or names, and all those that they read."""
    found: dict[Formula, None] = {}
    for cell in cells:
        waiting = _formulas_in(model, cell, model.package.sheets[0].name)
        if not waiting:
            raise UserError("There is no formula in {cell}.", cell=cell)
        while waiting:
            formula = waiting.pop()
            if formula not in found and not formula.blocked:
                for text, _, kind in tokens(formula.text):
                    if kind == "Range":
                        waiting += _formulas_in(model, text, formula.sheet.name, formula.moved)
            found[formula] = None
    return list(found)


def _formulas_in(model: Model, reference: str, home: str, moved: Place = (0, 0)) -> list[Formula]:
    """`reference` is written on the sheet `home`, in a formula that was copied by `moved` rows and columns."""
    sheet, text = split_sheet(reference)
    name = model.names.definition(text, sheet or home)
    if name is not None:
        sheet, text = split_sheet(name.text or "")
        moved = (0, 0)
    sheet = model.names.sheet(sheet or home)
    area = parse_area(text.removesuffix("#"), *moved)
    return [each for each in model.formulas if each.sheet.name == sheet and area and area.overlaps(each.area)]


def label_of(model: Model, formula: Formula) -> str:
    """The nearest typed text to the left, or else above."""
    row, column = formula.place
    beside = [(row, column - away) for away in range(1, min(_COLUMNS_TO_LABEL + 1, column))]
    above = [(row - away, column) for away in range(1, min(_ROWS_TO_LABEL + 1, row))]
    texts = (_typed_text(model, formula.sheet, place) for place in (*beside, *above))
    return next((text.strip() for text in texts if text.strip() and len(text) < _PARAGRAPH), "")


def _typed_text(model: Model, sheet: Sheet, place: Place) -> str:
    cell = sheet.cells.get(place)
    if cell is None or (sheet.name, place) in model.at:
        return ""
    if cell.get("t") == "s":
        return _shared_texts(model.package)[int(cell.findtext("{*}v") or 0)]
    return "".join(each.text or "" for each in cell.iter("{*}t"))


@lru_cache(maxsize=1)
def _shared_texts(package: Package) -> list[str]:
    part = next((name for name in package.parts if name.lower().endswith("sharedstrings.xml")), None)
    return ["".join(text.text or "" for text in each.iter("{*}t")) for each in package.xml(part)] if part else []
