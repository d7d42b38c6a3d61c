"""What HEAT_SOLVE is asked: the function, its known arguments, and its result at any value of the unknown."""

import math
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.declaration import Argument
from heatsheet.catalog.evaluation import Asking, Column, Outcome, evaluate, input_faults, result_shape
from heatsheet.catalog.kinds import Quantity, Table, Text, read_entry
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import HeatError, value_error
from heatsheet.cells.calling import find, require_few_enough, without_empty_slots
from heatsheet.cells.reading import read
from heatsheet.cells.unknowns import find_unknown

_MOST_ROWS = 1_100_000
"""A sheet's whole column."""


class Question:
    """The arguments of HEAT_SOLVE as they were given. `given` has one for each argument of the function."""

    def __init__(self, name: Any = None, target: Any = None, *given: Any) -> None:
        if isinstance(name, np.ndarray) and name.size and (name == name.flat[0]).all():
            name = name.flat[0]
        function = find(read_entry(Text("", N_("the name of a function")), "name", name).rpartition(":")[2])
        if function.hands_on or not isinstance(function.result.kind, Quantity):
            raise value_error("{name} does not give one number, so it has no target to reach.", name=function.name)
        given = without_empty_slots(function, given)
        require_few_enough(function, given)
        self.function, self.target = function.suited_to(given), target
        self.given: list[Any] = [*given, *[None] * (len(function.arguments) - len(given))]
        self.unknown = find_unknown(function, self.given)

    def filled_in(self, value: float) -> list[Any]:
        given = self.given.copy()
        given[self.unknown.place] = self.unknown.filled_in(value)
        return given


class Problem:
    """A question's known arguments, read once. Its rows are the flat positions in a result of `shape`.

    `target` has the shape (rows,). `good` lists the rows whose arguments could be read, and `faults` the others.
    """

    def __init__(self, question: Question, most: int) -> None:
        self.function, self.unknown = question.function, question.unknown
        arguments = (*self.function.arguments, Argument("target", Quantity("", self.function.result.unit), ""))
        given = [*question.given, question.target]
        # A range of question marks has its say in the result's shape.
        marks = np.shape(given[self.unknown.place]) if self.unknown.entry is None else ()
        columns = [
            Column(np.zeros(marks or 1), marks) if at == self.unknown.place else read(each, given[at])
            for at, each in enumerate(arguments)
        ]
        self.shape = result_shape(replace(self.function, arguments=arguments), columns, min(most, _MOST_ROWS))
        self.faults, spoiled = input_faults(columns, self.shape)
        self.good = np.arange(math.prod(self.shape)) if spoiled is None else np.flatnonzero(~spoiled)
        *self._columns, target = columns
        self.target = np.broadcast_to(target.values, self.shape or 1).ravel()

    def outcomes(self, rows: Ints, x: Floats, asking: Asking | None = None) -> Iterator[tuple[Ints, Outcome]]:
        """The function at these trials, in parts. A table or a text is read again for each value."""
        for value, part in groups(x) if self.unknown.is_inside else [(x, np.arange(x.size))]:
            its_rows = rows[part]
            columns = [self._column(at, its_rows, value) for at in range(len(self._columns))]
            try:
                yield part, evaluate(self.function, columns, sys.maxsize, asking)
            except HeatError as refusal:
                yield part, Outcome.refused(refusal)

    def miss(self, searched: Ints, nths: Ints, x: Floats) -> Floats:
        """The result less the target, in the rows `searched[nths]`."""
        results, rows = np.empty(x.size), searched[nths]
        for part, outcome in self.outcomes(rows, x):
            results[part] = outcome.values
        return results - self.target[rows]

    def grid(self, rows: Ints) -> Floats:
        """Each row's first trials: the unknown's own, and those at and between the row's other values of that unit."""
        unknown = self.unknown
        alike = [
            self._known(at, rows)
            for at, (each, column) in enumerate(zip(self.function.arguments, self._columns, strict=True))
            if unknown.unit and each.unit == unknown.unit and at != unknown.place and column.values.dtype == float
        ]
        others = np.sort(np.reshape(alike, (-1, rows.size)).T)
        grid = np.hstack([np.tile(unknown.grid, (rows.size, 1)), others, (others[:, 1:] + others[:, :-1]) / 2])
        grid = np.round(grid) if unknown.kind.whole else grid
        return np.sort(np.where(unknown.allows(grid), grid, np.nan))

    def _column(self, place: int, rows: Ints, value: Floats | float) -> Column:
        argument, column = self.function.arguments[place], self._columns[place]
        if place == self.unknown.place:
            # Nobody typed a trial, so it cannot be in the wrong unit.
            return read(argument, self.unknown.filled_in(value))._replace(trusted=True)
        if isinstance(argument.kind, Table):
            return column
        return Column(self._known(place, rows), rows.shape, (), column.trusted)

    def _known(self, place: int, rows: Ints) -> Array:
        values: Array = self._columns[place].values
        if values.size == 1:
            return values.reshape(1) if rows.size == 1 else np.broadcast_to(values.reshape(1), rows.size)
        return np.broadcast_to(values, self.shape).flat[rows]
