"""HEAT_SOLVE: any one input of any function, from its result. It knows only the catalog."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.declaration import Argument, Topic
from heatsheet.catalog.evaluation import Asking, Column, Outcome, evaluate, input_faults, result_shape
from heatsheet.catalog.kinds import Choice, Quantity, Table, Text, is_blank, read_entry
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import HeatError, Remark
from heatsheet.cells.calling import find, run
from heatsheet.cells.reading import read
from heatsheet.cells.searching import Found, Search
from heatsheet.cells.unknowns import find_unknown

topic = Topic("Any unknown", "Chandrupatla (1997)")

_DECADES = np.array([0.25, 0.5, 0.75, 1, 1.33, 1.67, 2, 2.5, 3, 3.5, 4, 5, 6, 8, 12, 20])
_SIZES = 10 ** np.r_[-_DECADES[::-1], 0, _DECADES]
"""The first trials, as multiples of the argument's value in the function's example."""
_TEMPERATURES = np.r_[
    [-250, -200, -150, -100, -60, -30, -10, 0, 0.5, 2, 4, 7, 12, 20, 30, 45, 60, 80, 100, 130, 160, 200],
    [250, 300, 370, 450, 550, 650, 750, 900, 1100, 1400, 1800, 2500, 4000, 1e4, 1e5, 1e7],
]
_SHARES = np.r_[1e-12, 1e-6, 1e-3, 0.01, np.linspace(0.05, 0.95, 19), 0.99, 0.999, 1 - 1e-6]
_FINER = 8
"""A row with no answer is searched again, with this many trials for each of the first."""
_ROWS_AT_ONCE, _MOST_ROWS = 2500, 1_100_000


@topic.function
def heat_solve(
    name: Annotated[Array, Text("Name of the function", "the name of a function")],
    target: Annotated[Floats, Quantity("The result that is wanted")],
) -> Annotated[None, Quantity("The value of the unknown")]:
    """The value of the one "?" among a function's arguments at which it gives the target: a live Goal Seek.

    Give the name, the target, then the function's arguments. The "?" may be an argument, an entry of a table, or a
    number in a boundary text. "? 20 mm to 1 m" narrows the search. No answer, or several, is refused.

    The insulation that holds a 4-inch line to 50 W/m:
    >>> heat_solve("PIPE_HEAT_LOSS", 50, 0.1143, "?", 0.045, 180, 20, 0.9)
    0.07858
    """


class Question:
    def __init__(self, name: Any = None, target: Any = None, *given: Any) -> None:
        if isinstance(name, np.ndarray) and name.size and (name == name.flat[0]).all():
            name = name.flat[0]
        function = find(read_entry(Text("", N_("the name of a function")), "name", name).rpartition(":")[2])
        if function.hands_on or not isinstance(function.result.kind, Quantity):
            raise HeatError(tr("{name} does not give one number, so it has no target to reach.", name=function.name))
        while len(given) > len(function.arguments) and all(map(is_blank, np.ravel(given[-1]))):
            given = given[:-1]
        if len(given) > len(function.arguments):
            run(function, given)
        self.function, self.target = function.suited_to(given), target
        self.given: list[Any] = [*given, *[None] * (len(function.arguments) - len(given))]
        self.unknown = find_unknown(function, self.given)

    def filled_in(self, value: float) -> list[Any]:
        return [
            self.unknown.filled_in(value) if at == self.unknown.place else each for at, each in enumerate(self.given)
        ]


class _Rows:
    """A question's known arguments, read once and broadcast."""

    def __init__(self, question: Question, most: int) -> None:
        function, self.unknown = question.function, question.unknown
        self.function = function
        wanted = Argument("target", Quantity("", function.result.unit), "")
        arguments = (*function.arguments, wanted)
        columns = [
            Column(np.zeros(np.shape(given) or 1), np.shape(given) if self.unknown.entry is None else ())
            if at == self.unknown.place
            else read(each, given)
            for at, (each, given) in enumerate(zip(arguments, [*question.given, question.target], strict=True))
        ]
        self.shape = result_shape(replace(function, arguments=arguments), columns, min(most, _MOST_ROWS))
        self.faults, spoiled = input_faults(columns, self.shape)
        self.good = np.flatnonzero(np.ones(math.prod(self.shape)) if spoiled is None else ~spoiled)
        *self._columns, target = columns
        self.target = np.broadcast_to(target.values, self.shape or 1).ravel()

    def known(self, place: int, rows: Ints) -> Any:
        values = self._columns[place].values
        if values.size == 1:
            return np.broadcast_to(values.reshape(1), rows.size)
        return np.broadcast_to(values, self.shape).flat[rows]

    def outcomes(self, rows: Ints, x: Floats, asking: Asking | None = None) -> Iterator[tuple[Ints, Outcome]]:
        """The function at these trials, in parts. A table or a text is read again for each value."""
        unknown, arguments = self.unknown, self.function.arguments
        parts: Any = groups(x) if unknown.given is not None else [(x, np.arange(x.size))]
        for value, part in parts:
            columns = [
                read(each, unknown.filled_in(value))
                if at == unknown.place
                else column
                if isinstance(each.kind, Table)
                else Column(self.known(at, rows[part]), part.shape, (), column.has_unit)
                for at, (each, column) in enumerate(zip(arguments, self._columns, strict=True))
            ]
            columns[unknown.place] = columns[unknown.place]._replace(has_unit=True)
            try:
                yield part, evaluate(self.function, columns, sys.maxsize, asking)
            except HeatError as refusal:
                yield part, Outcome.refused(refusal)

    def miss(self, among: Ints, rows: Ints, x: Floats) -> Floats:
        results = np.empty(x.size)
        for part, outcome in self.outcomes(among[rows], x):
            results[part] = outcome.values
        return results - self.target[among[rows]]

    @cached_property
    def scale(self) -> float:
        """A usual size of the unknown."""
        examples = helps.example(self.function).call.args[self.unknown.place :]
        value = getattr(examples[0], "value", None) if examples and self.unknown.given is None else None
        return abs(value) if isinstance(value, int | float) and value else 1.0

    def grid(self, rows: Ints) -> Floats:
        """Each row's first trials: over all that is allowed, and at and between its other values of that unit."""
        unknown, sizes = self.unknown, self.scale * _SIZES
        low, high = unknown.low, unknown.high
        bounded = high - low < 1e100
        trials: list[Any] = [[0.0], *([end] for end in (low, high) if 1e-100 < abs(end) < 1e100)]
        trials += [_TEMPERATURES] if unknown.unit == "°C" else [sizes, -sizes]
        trials += [low + (high - low) * _SHARES] if bounded else []
        trials += [_TEMPERATURES] if unknown.given is not None and not unknown.unit else []
        trials.append(self.function.ranges.get(unknown.label, ()))
        shared = np.concatenate(trials)
        others = (
            np.sort(
                [
                    self.known(at, rows)
                    for at, each in enumerate(self.function.arguments)
                    if unknown.unit
                    and each.unit == unknown.unit
                    and at != unknown.place
                    and self._columns[at].values.dtype == float
                ],
                axis=0,
            )
            .reshape(-1, rows.size)
            .T
        )
        grid = np.c_[
            np.tile(shared[(shared >= low) & (shared <= high)], (rows.size, 1)),
            others,
            (others[:, 1:] + others[:, :-1]) / 2,
        ]
        grid = np.round(grid) if unknown.kind.whole else grid
        return np.where((grid >= low) & (grid <= high), grid, np.nan)


def solve(*given: Any, most: int, asking: Asking | None = None) -> Outcome:
    problem = _Rows(Question(*given), most)
    outcome = Outcome(np.full(problem.target.size, np.nan), problem.shape, problem.faults)
    with np.errstate(all="ignore"):
        for start in range(0, problem.good.size, _ROWS_AT_ONCE):
            _solve_some(problem, problem.good[start : start + _ROWS_AT_ONCE], outcome)
    answered = np.flatnonzero(~np.isnan(outcome.values))
    for part, there in problem.outcomes(answered, outcome.values[answered], asking) if asking and answered.size else ():
        outcome.cautions += [each.among(answered[part]) for each in there.cautions]
    return outcome


def _solve_some(problem: _Rows, rows: Ints, outcome: Outcome) -> None:
    kinds = [type(each.kind) for each in problem.function.arguments]
    may_have_bands = Table not in kinds and (problem.function.is_numeric or Choice in kinds)
    search = Search(
        partial(problem.miss, rows), problem.grid(rows), problem.target[rows], problem.scale, problem.unknown.kind.whole
    )
    found = search.run(may_have_bands)
    lost = np.setdiff1d(np.arange(rows.size), found.rows)
    if lost.size and not problem.unknown.kind.whole:
        grid, count = np.sort(problem.grid(rows[lost]), axis=1), 2 if Table in kinds else _FINER
        finer = grid[:, :-1, None] + np.diff(grid)[:, :, None] * np.arange(1, count) / count
        search.add(np.repeat(lost, finer[0].size), finer.ravel())
        found = search.run(may_have_bands)
    alone = (np.bincount(found.rows, minlength=rows.size)[found.rows] == 1) & ~found.flat
    outcome.values[rows[found.rows[alone]]] = found.roots[alone]
    refused = np.setdiff1d(np.arange(rows.size), found.rows[alone])
    if refused.size:
        outcome.faults.append(Remark(rows[refused], lambda nth: _why(problem, search, found, rows, int(refused[nth]))))


def _why(problem: _Rows, search: Search, found: Found, rows: Ints, row: int) -> str:
    facts = {
        "name": problem.unknown.label,
        "function": problem.function.name,
        "target": float(problem.target[rows[row]]),
    }
    least, most = search.reach(row)
    own, jumps = found.rows == row, found.jumps[found.jump_rows == row]
    if math.isnan(least):
        trial = np.clip(
            [20.0 if problem.unknown.unit == "°C" else problem.scale], problem.unknown.low, problem.unknown.high
        )
        with np.errstate(all="ignore"):
            _, there = next(problem.outcomes(rows[[row]], trial))
        return tr(
            "{function} refuses every value of {name} that was tried. {reason}",
            reason=there.sentence_at(0) or "",
            **facts,
        )
    if most - least <= 1e-12 * abs(most):
        return tr("{function} does not depend on {name} here: it is always {result}.", result=most, **facts)
    if (flat := found.roots[own & found.flat]).size:
        return tr(
            "There are several answers: {function} stays at {target} over a range of {name}, from about {start}.",
            start=flat[0],
            **facts,
        )
    if own.any():
        roots = found.roots[own]
        split = float(f"{(roots[0] + roots[1]) / 2:.3g}")
        return tr(
            'There are several answers: {name} could be {roots}. Choose one with a range, such as "? {low} to {high}".',
            roots="; ".join(show(float(f"{each:.6g}")) for each in roots[:8]) + ("…" if roots.size > 8 else ""),
            low=float(f"{roots[0] - abs(roots[0]) / 2:.3g}"),
            high=split,
            **facts,
        )
    if jumps.size:
        return tr(
            "{function} jumps across {target} where {name} is {place}, so no value gives it.", place=jumps[0], **facts
        )
    return tr(
        "No value of {name} makes {function} equal {target}. The results found lie between {least} and {most}.",
        least=float(f"{least:.6g}"),
        most=float(f"{most:.6g}"),
        **facts,
    )
