"""Calls on single values, collected from all over a workbook and solved as arrays.

In a pass over the workbook, each new call is only noted, and gives a stand-in. The next pass has its answer.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from enum import Enum
from functools import partial
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from heatsheet.batch.workbook.model import OwnCall
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Table
from heatsheet.catalog.refusals import CellError, HeatError, Remark
from heatsheet.cells import FUNCTIONS, run
from heatsheet.cells.calling import as_cells
from heatsheet.cells.reading import from_range

Request = tuple[Any, ...]
"""A function's name and its arguments, with each range as a tuple of rows."""
_SIMPLE = frozenset({float, str, type(None), CellError})


class Answer(NamedTuple):
    cell: Any
    remarks: Outcome | None
    """Its refusal or its cautions."""


STAND_IN = Answer(CellError.CALC, None)


class Gatherer:
    def __init__(self, counts: Counter[OwnCall], least: float) -> None:
        """It gathers the calls that are written at least `least` times."""
        self._common = {call for call, count in counts.items() if count >= least}
        self._begun: set[OwnCall] = set()
        self._answers: dict[Request, Answer | None] = {}
        self.waiting: dict[Request, None] = {}
        self.is_gathering = bool(self._common)

    def answer(self, call: OwnCall, cells: Sequence[Any]) -> Answer | None:
        """None for a call that is to be made alone."""
        if self.waiting and STAND_IN.cell in cells:
            return STAND_IN
        request = _as_request(call.name, cells) if call in self._common else None
        if request is None:
            return None
        if self.is_gathering and request not in self._answers:
            if call in self._begun:
                self.waiting[request] = None
                return STAND_IN
            # The first is solved at once, so a call that every row repeats costs no pass of its own.
            self._begun.add(call)
            self._solve_alike([request])
        return self._answers.get(request)

    def solve(self) -> None:
        alike: dict[Request, list[Request]] = {}
        for request in self.waiting:
            shared = 2 if FUNCTIONS[request[0]].hands_on else 1
            kinds = (each if type(each) is tuple else type(each) for each in request[shared:])
            alike.setdefault((*request[:shared], *kinds), []).append(request)
        self.waiting = {}
        for requests in alike.values():
            self._solve_alike(requests)

    def _solve_alike(self, requests: list[Request]) -> None:
        """Calls of one function, with the same tables and the same types of argument."""
        self._answers.update(zip_longest(requests, _solved(requests)))


def _as_request(name: str, cells: Sequence[Any]) -> Request | None:
    """None unless the call gives one value. TRUE is kept apart from 1, which it equals."""
    function = FUNCTIONS[name]
    if function.spills or len(cells) > len(function.arguments):
        return None
    if _SIMPLE.issuperset(map(type, cells)):
        return name, *cells
    request = [name]
    for argument, cell in zip(function.arguments, cells, strict=False):
        if type(cell) is list:
            if not isinstance(argument.kind, Table):
                return None
            cell = tuple(tuple(map(_Truth.kept, row)) for row in cell)
        request.append(_Truth.kept(cell))
    return tuple(request)


class _Truth(Enum):
    TRUE, FALSE = True, False

    @classmethod
    def kept(cls, cell: Any) -> Any:
        return cls(cell) if type(cell) is bool else cell


def _plain(cell: Any) -> Any:
    return cell.value if type(cell) is _Truth else cell


def _solved(requests: list[Request]) -> list[Answer]:
    """Empty if the calls are refused as a whole, so that each is then made and explained alone."""
    function, given = FUNCTIONS[requests[0][0]], []
    for column in list(zip(*requests, strict=True))[1:]:
        if type(column[0]) is tuple:
            given.append(from_range(column[0], _plain))
        elif column.count(column[0]) == len(column):
            given.append(_plain(column[0]))
        else:
            given.append(np.array(column) if type(column[0]) is float else np.fromiter(map(_plain, column), object))
    try:
        outcome = run(function, given, asking=Asking.CAUTIONS)
    except HeatError:
        return []
    faults, cautions = _by_row(outcome.faults), _by_row(outcome.cautions)
    remarks = {
        row: Outcome(outcome.values[row : row + 1], (), faults[row], cautions[row]) for row in {*faults, *cautions}
    }
    return [Answer(cell, remarks.get(row)) for row, cell in enumerate(as_cells(function, outcome).tolist())]


def _by_row(remarks: Iterable[Remark]) -> defaultdict[int, list[Remark]]:
    """Each as it would be made of that row alone."""
    found = defaultdict(list)
    alone = np.zeros(1, dtype=np.intp)
    for remark in remarks:
        for nth, row in enumerate(remark.rows.tolist()):
            found[row].append(remark._replace(rows=alone, sentence=partial(_nth, remark.sentence, nth)))
    return found


def _nth(sentence: Callable[[int], str], nth: int, _: int) -> str:
    return sentence(nth)
