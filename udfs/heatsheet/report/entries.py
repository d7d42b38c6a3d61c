"""The entries of a note: each call of our functions in a recalculated workbook, with its label and its working.

A formula that is filled down, or that takes ranges, makes one entry: the working of its first case, and a table of all.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from heatsheet.batch.workbook.model import Formula, Model
from heatsheet.batch.workbook.recalculation import Recalculated
from heatsheet.catalog.arrays import Array, Ints, Mask
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Table, is_blank
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.cells import FUNCTIONS, run
from heatsheet.cells.about import handed_on
from heatsheet.cells.reading import from_range
from heatsheet.cells.working import Working, working
from heatsheet.report.workbook import formulas_behind, label_of
from heatsheet.xlsx.addresses import cell_name
from heatsheet.xlsx.formula import BadFormula, Call, calls_among, parse, written

MOST_TABULATED = 500
"""Answered rows of one column. Rows with a refusal or a caution are listed however many there are."""
_ROW_NUMBER = re.compile(r"(?<=[A-Z])\d+\b(?!\()")
_REPORTED = {name for name, function in FUNCTIONS.items() if function.topic != "Help"}
_REPORTED_CALL = re.compile(rf"(?:{'|'.join(_REPORTED)})\(")


class Case(NamedTuple):
    """One row of an entry's table."""

    cell: str
    label: str
    given: list[Any]
    """The values of the entry's `varying` arguments."""
    result: Any
    refusal: str
    caution: str


@dataclass
class Entry:
    """One numbered section of a note."""

    cell: str
    label: str
    formula: str
    origins: dict[str, str] = field(default_factory=dict)
    """Each argument as the formula writes it, by name."""
    working: Working | None = None
    problem: str = ""
    """Why there is no working."""
    varying: list[Argument] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    left_out: int = 0
    """The number of answered cases that the table has no room for."""

    @property
    def refusals(self) -> int:
        is_refused = self.problem or (self.working and self.working.refusal)
        return sum(bool(each.refusal) for each in self.cases) or bool(is_refused)


def entries(book: Recalculated, cells: Sequence[str] = ()) -> Iterator[Entry]:
    """In the order of the sheets; only those behind `cells`, if any are given. No call is shown twice."""
    model = book.model
    formulas = formulas_behind(model, cells) if cells else model.formulas
    shown = set()
    for column in _filled_down(filter(_calls_ours, formulas)):
        first = column[0]
        if first.blocked:
            problem = tr("Not evaluated: {reason}.", reason=str(first.blocked))
            yield from (Entry(each.address, label_of(model, each), f"={each.text}", problem=problem) for each in column)
            continue
        for nth, (name, _) in enumerate(first.made):
            key = name, hash(tuple(repr(each.made[nth][1]) for each in column))
            if name in _REPORTED and key not in shown:
                shown.add(key)
                yield from _Calls(model, column, nth).entries()


def _calls_ours(formula: Formula) -> bool:
    # One that was not evaluated made no call, and one that calls through a name does not show it in its text.
    return bool(_REPORTED_CALL.search(formula.text.upper())) or any(name in _REPORTED for name, _ in formula.made)


def _filled_down(formulas: Iterable[Formula]) -> list[list[Formula]]:
    """In groups that share a column, and differ only in their references' rows."""
    columns: defaultdict[object, list[Formula]] = defaultdict(list)
    for each in sorted(formulas, key=lambda formula: formula.place):
        called = tuple(name for name, _ in each.made)
        columns[each.sheet.name, each.place[1], _ROW_NUMBER.sub("", each.text), called].append(each)
    return sorted(columns.values(), key=lambda column: column[0].number)


class _Calls:
    """The `nth` call that each formula of a filled-down column made. The column may be of one formula."""

    def __init__(self, model: Model, column: list[Formula], nth: int) -> None:
        self.model, self.column, self.nth = model, column, nth
        self.first = column[0]
        self.function = FUNCTIONS[self.first.made[nth][0]]
        self.calls = [list(map(_as_argument, formula.made[nth][1])) for formula in column]
        """The values of the arguments, for each formula."""
        self.arguments = handed_on(self.function, self.calls[0])
        self.tables = {place for place, each in enumerate(self.arguments) if isinstance(each.kind, Table)}
        """The places of the table arguments."""

    def entries(self) -> Iterator[Entry]:
        if len(self.column) > 1 and not self._differ_only_in_values():
            for formula in self.column:
                yield from _Calls(self.model, [formula], self.nth).entries()
            return
        entry = self._heading()
        given = [self._joined(place, values) for place, values in enumerate(zip(*self.calls, strict=True))]
        varying = [at for at, each in enumerate(given) if isinstance(each, np.ndarray) and at not in self.tables]
        try:
            if varying:
                outcome = run(self.function, given, asking=Asking.CAUTIONS)
                inputs = [np.broadcast_to(given[place], outcome.shape).ravel() for place in varying]
                rows = np.flatnonzero(~self._spare_rows(outcome, inputs))
                if not rows.size:
                    return
                entry.varying = [self.arguments[place] for place in varying]
                entry.cases = self._cases(outcome, inputs, rows)
                entry.left_out = rows.size - len(entry.cases)
                for place, values in zip(varying, inputs, strict=True):
                    given[place] = values[rows[0]]
            entry.working = working(self.function, given)
        except HeatError as refusal:
            entry.problem = refusal.sentence
        yield entry

    def _differ_only_in_values(self) -> bool:
        """And not in their tables, nor in the function that they hand on to, so that one call can work them all."""
        if self.function.spills or len(set(map(len, self.calls))) > 1:
            return False
        for place, values in enumerate(zip(*self.calls, strict=True)):
            is_table = place in self.tables
            must_match = is_table or (self.function.hands_on and place == 0)
            if must_match and not all(np.array_equal(each, values[0]) for each in values):
                return False
            if not is_table and any(isinstance(each, np.ndarray) for each in values):
                return False
        return True

    def _joined(self, place: int, values: Sequence[Any]) -> Any:
        """One argument of all the calls: its value if they share it, or else a column."""
        is_shared = len(values) == 1 or place in self.tables or len(set(map(repr, values))) == 1
        return values[0] if is_shared else np.array(values, dtype=object)

    def _heading(self) -> Entry:
        entry = Entry(self.first.address, label_of(self.model, self.first), f"={self.first.text}")
        call = self._written_call()
        if call:
            entry.formula = f"={self.function.name}({written(call.arguments)})"
            pairs = zip(self.arguments, call.arguments, strict=False)
            entry.origins = {argument.name: written([items]) for argument, items in pairs}
        return entry

    def _written_call(self) -> Call | None:
        """This call in the first formula's text. None if the text is another cell's, or its calls cannot be matched."""
        if self.first.moved != (0, 0):
            return None
        try:
            in_text = list(calls_among(parse(self.first.text), {self.function.name}))
        except BadFormula:
            return None
        made = [nth for nth, (name, _) in enumerate(self.first.made) if name == self.function.name]
        return in_text[made.index(self.nth)] if len(in_text) == len(made) else None

    def _spare_rows(self, outcome: Outcome, inputs: list[Array]) -> Mask:
        """The rows of a list that are not filled in yet. Their inputs are empty, and the sheet shows no error."""
        shows_error = [isinstance(cell, CellError) for formula in self.column for row in formula.rows for cell in row]
        if len(shows_error) != outcome.values.size:
            # The results are summed or searched, so an error among them would show in any cell.
            shows_error = [any(shows_error)] * outcome.values.size
        spare = np.zeros(outcome.values.size, dtype=bool)
        for row in (row for fault in outcome.faults for row in fault.rows.tolist()):
            values = [each[row] for each in inputs]
            # Arithmetic on an empty cell gives 0.
            is_empty = any(map(is_blank, values)) and all(is_blank(each) or each == 0 for each in values)
            spare[row] = is_empty and not shows_error[row]
        return spare

    def _cases(self, outcome: Outcome, inputs: list[Array], rows: Ints) -> list[Case]:
        refusals = outcome.sentences("")
        cautions = outcome.caution_texts()
        listed = (np.arange(rows.size) < MOST_TABULATED) | (refusals[rows] != "") | (cautions[rows] != "")
        cases = []
        for row in rows[listed].tolist():
            cell, label = self._cell_and_label(row, outcome.shape)
            result = "" if refusals[row] else outcome.values[row]
            cases.append(Case(cell, label, [each[row] for each in inputs], result, refusals[row], cautions[row]))
        return cases

    def _cell_and_label(self, row: int, shape: tuple[int, ...]) -> tuple[str, str]:
        """A result that has no cell of its own is known by its number."""
        if len(self.column) > 1:
            return cell_name(*self.column[row].place), label_of(self.model, self.column[row])
        if shape != self.first.area.shape:
            return str(row + 1), ""
        top, left = self.first.place
        down, across = divmod(row, shape[-1])
        return cell_name(top + down, left + across), ""


def _as_argument(given: Any) -> Any:
    return from_range(given, lambda cell: cell) if isinstance(given, list) else given
