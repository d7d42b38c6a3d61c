"""Evaluates a formula that was typed on the command line."""

import io

import xlsxwriter

from heatsheet.batch.workbook.recalculation import Problem, recalculate
from heatsheet.catalog.kinds import Rows
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import parse_area
from heatsheet.xlsx.formula import BadFormula, tokens
from heatsheet.xlsx.package import Package, serialise

_LONGEST_FORMULA = 8192


def evaluate_formula(text: str) -> tuple[Rows, list[Problem]]:
    """The result of one formula on an empty sheet."""
    text = _with_decimal_points(text.strip().removeprefix("="))
    if not text or len(text) > _LONGEST_FORMULA:
        raise UserError(f"A formula has from 1 to {_LONGEST_FORMULA:,} characters, but this has {len(text):,}.")
    try:
        cells = [token for token, _, kind in tokens(text) if kind == "Range" and parse_area(token)]
    except BadFormula as error:
        raise UserError(f"The formula cannot be read: {error}.") from None
    if cells:
        raise UserError(f"There are no cells to read here, but the formula refers to {cells[0]}.")
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.add_worksheet("eval").write_dynamic_array_formula("A1", "=0")
    package = Package(stream.getvalue())
    part = package.sheets[0].part
    root = package.xml(part)
    try:
        next(root.iter("{*}f")).text = text
    except ValueError:
        raise UserError("The formula holds a control character.") from None
    package.parts[part] = serialise(root)
    result = recalculate(package)
    return result.model.formulas[0].rows, list(result.problems())


def _with_decimal_points(text: str) -> str:
    """Turn the decimal-comma spelling, which has semicolons between arguments, into the stored one."""
    depth, quoted, contexts = 0, False, []
    for letter in text:
        quoted ^= letter == '"'
        depth += 0 if quoted else (letter == "{") - (letter == "}")
        contexts.append("text" if quoted else "array" if depth else "call")
    if (";", "call") not in zip(text, contexts, strict=True):
        return text
    swaps = {(",", "call"): ".", (",", "array"): ".", (";", "call"): ",", ("\\", "array"): ","}
    return "".join(swaps.get(pair, pair[0]) for pair in zip(text, contexts, strict=True))
