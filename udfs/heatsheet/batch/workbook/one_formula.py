"""Evaluates a formula that was typed on the command line."""

import io

from heatsheet.batch.workbook.recalculation import Recalculated, recalculate
from heatsheet.catalog.language import current_language, grouped
from heatsheet.cells import FUNCTIONS
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import parse_area
from heatsheet.xlsx.formula import BadFormula, bare_name, parse, tokens, written
from heatsheet.xlsx.package import Package, serialise
from heatsheet.xlsx.scopes import scoped_calls

_LONGEST_FORMULA = 8192


def steps_formulas(text: str) -> list[str]:
    """For each call of our functions in a formula, inner ones first, the formula that shows its working."""
    try:
        items = parse(_with_decimal_points(text.strip().removeprefix("=")))
    except BadFormula as error:
        raise UserError("The formula cannot be read: {error}.", error=error) from None
    formulas = []
    for found in scoped_calls(items, FUNCTIONS):
        if found.stands_alone:
            name, given = bare_name(found.call.name), written(found.call.arguments)
            formulas.append(found.enclosing(f'HEAT_STEPS("{current_language()}:{name}",{given})'))
    return formulas


def evaluate_formula(text: str) -> Recalculated:
    """One formula on an empty sheet."""
    import xlsxwriter  # slow to load, and `calc` has no need of it

    text = _with_decimal_points(text.strip().removeprefix("="))
    if not text or len(text) > _LONGEST_FORMULA:
        raise UserError(
            "A formula has from 1 to {longest_formula} characters, but this has {text}.",
            longest_formula=grouped(_LONGEST_FORMULA),
            text=grouped(len(text)),
        )
    try:
        cells = [token for token, _, kind in tokens(text) if kind == "Range" and parse_area(token)]
    except BadFormula as error:
        raise UserError("The formula cannot be read: {error}.", error=error) from None
    if cells:
        raise UserError("There are no cells to read here, but the formula refers to {cells}.", cells=cells[0])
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
    return recalculate(package)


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
