"""Reads a table's columns as arguments, and calls the function on them."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from heatsheet.batch.table import column_units, numbers
from heatsheet.batch.table.header_block import HeaderBlock
from heatsheet.batch.table.matching import Request
from heatsheet.batch.table.source import Answers, Source
from heatsheet.catalog.arrays import Array, Ints, groups
from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.evaluation import Asking
from heatsheet.catalog.kinds import Quantity, Table, is_blank
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.text import AmbiguousNumber
from heatsheet.catalog.working import likewise
from heatsheet.cells import run
from heatsheet.cells.calling import as_cells
from heatsheet.cells.reading import read
from heatsheet.files import UserError

_SAMPLE_ROWS = 2_000
_OVERFULL = N_("This row has more fields than the header, so its columns cannot be told apart.")


def apply(source: Source, request: Request, decimal: str | None, tell: Callable[[str], None]) -> Answers:
    """`tell` gets a line for each argument, saying where it came from."""
    function, places = request.function, request.columns(source.headings)
    if not places:
        raise UserError(
            "No column is an argument of {name}, so every row would have the same result.", name=function.name
        )
    numeric = {argument: at for argument, at in places.items() if isinstance(argument.kind, Quantity)}
    block = HeaderBlock(source, request, numeric)
    rows = block.rows
    frame = source.cells(sorted(set(places.values())), rows)
    cells = {at: frame.pop(at).to_numpy() for at in list(frame)}
    proven = {at: numbers.decimal_marks(cells[at]) for at in numeric.values()}
    file_mark = decimal or _file_mark(source, set().union(*proven.values()))

    given: list[Any] = []
    as_read = {}
    for argument in function.arguments:
        if argument in numeric:
            at = numeric[argument]
            mark = decimal or (_only(proven[at]) if proven[at] else file_mark)
            as_read[at] = _numbers(cells[at], mark, source.headings[at], rows)
            given.append(_in_own_unit(argument, source, block, at, as_read[at], tell))
        elif argument in places:
            given.append(cells[places[argument]])
            tell(_from_column(argument, source.headings[places[argument]]))
        elif argument in request.constants:
            given.append(_constant(argument, request.constants[argument], decimal, function.takes_cells))
            tell(tr("{name}: set to {value}", name=argument.name, value=request.constants[argument]))
        else:
            given.append(None)
            value = N_("left out") if argument.default is None else show(argument.default)
            note = tr("{name}: default, {value}", name=argument.name, value=value)
            if heading := request.passed_over(argument, source.headings):
                note += ". " + tr(
                    'The column {heading} is not used; take it with --column "{name}={bare}"',
                    heading=show(heading),
                    name=argument.name,
                    bare=heading,
                )
            tell(note)
    for argument, text in block.passed_over.items():
        tell(tr("{text} above the header is not taken as the unit of {name}", text=show(text), name=argument.name))
    if block.total is not None:
        tell(tr("Row {row} is a total, and is no case", row=block.total + 1))
    del cells

    results, problems, cautions = _evaluate(
        function, given, [each for each in places if isinstance(each.kind, Table)], rows.size
    )
    overfull = np.isin(rows, source.overfull)
    results[overfull], problems[overfull] = CellError.VALUE, tr(_OVERFULL)
    return Answers(_new_headings(function.name, source.headings), rows, results, problems, file_mark, as_read, cautions)


def _in_own_unit(
    argument: Argument, source: Source, block: HeaderBlock, at: int, values: Array, tell: Callable[[str], None]
) -> Array:
    heading, unit = source.headings[at], block.unit(argument)
    beside = column_units.units_beside(argument, source, at, block.rows)
    notes = [_from_column(argument, heading)]
    if beside:
        notes.append(tr("in the units of the column {heading}", heading=show(source.headings[at + 1])))
    elif shown := column_units.unit_shown(argument, values):
        notes.append(tr("in the unit that each cell shows, such as {unit}", unit=shown))
    else:
        column_units.require_one_unit(argument, values, unit, heading, block.rows)
        if unit.convert != (1, 0):
            notes.append(tr("converted from {unit} to {own}", unit=unit.name, own=argument.unit or N_("a fraction")))
    tell(", ".join(notes))
    return column_units.converted(argument, values, unit, beside)


def _from_column(argument: Argument, heading: str) -> str:
    return tr("{name}: column {heading}", name=argument.name, heading=show(heading))


def _evaluate(
    function: Function, given: list[Any], tables: list[Argument], size: int
) -> tuple[Array, Array, list[tuple[int, str]]]:
    """One call for all rows, or one for each distinct table where a column holds tables."""
    results, problems = np.empty(size, dtype=object), np.empty(size, dtype=object)
    parts: list[Any] = [np.arange(size)] if size else []
    for argument in tables:
        codes = pd.factorize(given[function.arguments.index(argument)].astype(str))[0]
        parts = [rows[part] for rows in parts for _, part in groups(codes[rows])]
    kinds: dict[str, list[tuple[int, int, str]]] = {}
    for rows in parts:
        values = [
            _table(value[rows[0]])
            if argument in tables
            else value[rows]
            if isinstance(value, np.ndarray) and value.ndim == 1
            else value
            for argument, value in zip(function.arguments, given, strict=True)
        ]
        outcome = run(function, values, size, Asking.CAUTIONS)
        results[rows], problems[rows] = as_cells(function, outcome), outcome.sentences("")
        for each in outcome.cautions:
            places = rows[each.rows] if outcome.shape else rows
            kind = re.sub(r"[-+\d.,]+(?:e-?\d+)?", "", sentence := each.sentence(0))
            kinds.setdefault(kind, []).append((int(places[0]), places.size, sentence))
    firsts = ((min(alike), sum(size for _, size, _ in alike)) for alike in kinds.values())
    return results, problems, sorted((at, sentence + likewise(total - 1)) for (at, _, sentence), total in firsts)


def _only(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None


def _file_mark(source: Source, proven: set[str]) -> str | None:
    """The decimal mark of the columns in use, or else of the other columns that hold only numbers."""
    if not proven:
        sample = source.cells(range(len(source.headings)), source.filled[:_SAMPLE_ROWS])
        for _, column in sample.items():
            if all(type(cell) is not str or is_blank(cell) or numbers.is_number(cell) for cell in column):
                proven |= numbers.decimal_marks(column)
    return _only(proven) if proven else source.usual_mark


def _numbers(cells: Array, mark: str | None, heading: str, rows: Ints) -> Array:
    try:
        return numbers.read_numbers(cells, mark)
    except AmbiguousNumber as ambiguous:
        row = next(row for row, cell in zip(rows, cells, strict=True) if _is_ambiguous(cell))
        raise UserError(
            "The column {heading} is ambiguous: in row {row}, {ambiguous}",
            heading=show(heading),
            row=row + 1,
            ambiguous=_either(ambiguous),
        ) from None


def _is_ambiguous(cell: Any) -> bool:
    amount = numbers.amount(cell) if type(cell) is str else ""
    return numbers.is_number(amount) and not numbers.is_number(amount, ambiguous=False)


def _either(ambiguous: AmbiguousNumber) -> str:
    return tr(
        "{text} could be {readings}. Settle it with --decimal comma or --decimal point.",
        text=str(ambiguous),
        readings=ambiguous.readings,
    )


def _constant(argument: Argument, text: str, decimal: str | None, may_be_unknown: bool) -> Any:
    if may_be_unknown and "?" in text:
        return _table(text) if isinstance(argument.kind, Table) else text
    try:
        value = numbers.read_cell(text, decimal) if isinstance(argument.kind, Quantity | Table) else text
    except AmbiguousNumber as ambiguous:
        raise UserError(
            "--set {name} is ambiguous: {ambiguous}", name=argument.name, ambiguous=_either(ambiguous)
        ) from None
    value = _table(value) if isinstance(argument.kind, Table) else value
    if flaws := read(argument, value).flaws:
        raise UserError("--set: {sentence}", sentence=flaws[0].sentence(0))
    return value


def _table(cell: Any) -> Any:
    """An array constant such as {0.1,1;0.2,3}, or {0,1\\1;0,2\\3} with decimal commas."""
    if not (isinstance(cell, str) and cell.strip().startswith("{") and cell.strip().endswith("}")):
        return cell
    between, mark = ("\\", ",") if "\\" in cell else (",", ".")
    rows = [row.split(between) for row in cell.strip()[1:-1].split(";")]
    table = np.full((len(rows), max(map(len, rows))), None)
    for line, row in zip(table, rows, strict=True):
        line[: len(row)] = [numbers.read_cell(entry.strip(' "'), mark) for entry in row]
    return table


def _new_headings(name: str, headings: list[str]) -> tuple[str, str]:
    taken, suffix, count = {heading.casefold() for heading in headings}, "", 1
    while taken & {f"{name}{suffix}".casefold(), f"problem{suffix}"}:
        count += 1
        suffix = f"_{count}"
    return f"{name}{suffix}", f"problem{suffix}"
