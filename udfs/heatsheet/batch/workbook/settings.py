"""`--set NAME=VALUE`: changes an input before the recalculation."""

import math
from typing import Any

from heatsheet.batch.workbook.model import Model
from heatsheet.catalog.language import grouped
from heatsheet.catalog.text import LONGEST_TEXT, AmbiguousNumber, fold, parse_number, suggestion
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Area, full_name, parse_area, split_sheet
from heatsheet.xlsx.formula import BadFormula, tokens
from heatsheet.xlsx.package import Element

_TRUTHS = {"true": True, "verdadeiro": True, "false": False, "falso": False}


def apply_setting(model: Model, target: str, text: str) -> None:
    value = _typed(target, text)
    prefix, rest = split_sheet(target.strip())
    sheet = _sheet_named(model, prefix) if prefix else None
    if parse_area(rest) is None:
        definition = _definition(model, rest, sheet)
        if _is_constant(definition.text or ""):
            quoted = '"' + text.replace('"', '""') + '"'
            definition.text = quoted if value is None or isinstance(value, str) else str(value).upper()
            model.names_set.append(definition)
            return
        prefix, rest = split_sheet(definition.text or "")
        sheet = model.names.sheet(prefix or "")
    elif sheet is None:
        if len(model.names.sheets) > 1:
            example = full_name(model.names.sheets[0], (1, 1)).removesuffix("A1") + rest
            raise UserError(
                "--set {target}: the workbook has several sheets, so name one, as in {example}.",
                target=target,
                example=example,
            )
        sheet = model.names.sheets[0]
    area = parse_area(rest)
    if sheet is None or area is None or area.size > 1 or not model.has_cells(sheet):
        raise UserError("--set {target}: that is not a single cell.", target=target)
    _set_cell(model, sheet, area, value, target)


def _set_cell(model: Model, name: str, area: Area, value: Any, target: str) -> None:
    sheet = model.sheet(name, to_change=True)
    if any(formula.sheet is sheet and formula.area.overlaps(area) for formula in model.formulas):
        raise UserError(
            "--set {target}: {area} holds a formula, which would be lost.",
            target=target,
            area=full_name(name, area[:2]),
        )
    sheet.clear(area[:2])
    model.cells_set.append((name, area[:2]))
    if value is not None:
        sheet.set_value(area[:2], value, typed_in=True)
        sheet.cover(area)


def _sheet_named(model: Model, name: str) -> str:
    if sheet := model.names.sheet(name):
        return sheet
    raise UserError(
        '--set: there is no sheet "{name}".{sheets}', name=name, sheets=suggestion(name, model.names.sheets)
    )


def _definition(model: Model, name: str, sheet: str | None) -> Element:
    if (definition := model.names.definition(name, sheet)) is not None:
        return definition
    scopes = [scope for scope, other in model.names.defined if other == name.lower() and not sheet]
    if len(scopes) == 1:
        return model.names.defined[scopes[0], name.lower()]
    if scopes:
        raise UserError(
            "--set {name}: several sheets define that name, so name one, as in {scopes}!{name}.",
            name=name,
            scopes=scopes[0],
        )
    known = [each.get("name", "") for each in model.names.defined.values()]
    raise UserError("--set {name}: the workbook has no such name.{known}", name=name, known=suggestion(name, known))


def _is_constant(formula: str) -> bool:
    try:
        kinds = [subkind for _, kind, subkind in tokens(formula) if kind != "OpPrefix"]
    except BadFormula:
        return False
    return kinds in (["Number"], ["Text"], ["Logical"])


def _typed(target: str, text: str) -> Any:
    """A number or a truth value where the text spells one. Anything else stays text, never a formula."""
    if len(text) > LONGEST_TEXT:
        raise UserError(
            "--set {target}: a cell holds at most {longest_text} characters.",
            target=target,
            longest_text=grouped(LONGEST_TEXT),
        )
    try:
        number = parse_number(text)
    except AmbiguousNumber:
        plain = text.replace(",", "").replace(".", "")
        raise UserError(
            "--set {target}: {text} is ambiguous. Write {text}0 for a fraction, or {plain}.",
            target=target,
            text=text,
            plain=plain,
        ) from None
    except ValueError:
        return _TRUTHS.get(fold(text), text or None)
    return number if math.isfinite(number) else text
