"""HEAT_SOLVE: any one input of any function, from its result."""

import math
from functools import partial
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, to_digits
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Choice, Quantity, Table, Text
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import Remark
from heatsheet.cells.confirming import confirmed_roots
from heatsheet.cells.problem import Problem, Question
from heatsheet.cells.searching import Found, Search
from heatsheet.cells.sparing import SparingSearch

topic = Topic("Any unknown", "Chandrupatla (1997)")

_PARTS, _PARTS_WITH_TABLE = 8, 2
"""In a row that is searched again, each gap of the grid is cut into this many."""
_ROWS_AT_ONCE = 2500
"""Each holds a hundred trials or more, so this bounds the memory."""
_NO_CHANGE = 1e-12
"""Results that differ by less than this share differ only by rounding."""
_MOST_LISTED = 8
_NEAR_ZERO = 0.01
"""Of the gap between two roots. A range that would end so near 0 ends there."""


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


def solve(*given: Any, most: int, asking: Asking | None = None) -> Outcome:
    problem = Problem(Question(*given), most)
    outcome = Outcome(np.full(problem.target.size, np.nan), problem.shape, problem.faults)
    with np.errstate(all="ignore"):
        for start in range(0, problem.good.size, _ROWS_AT_ONCE):
            _solve_some(problem, problem.good[start : start + _ROWS_AT_ONCE], outcome)
    answered = np.flatnonzero(~np.isnan(outcome.values))
    if asking and answered.size:
        for part, there in problem.outcomes(answered, outcome.values[answered], asking):
            outcome.cautions += [each.among(answered[part]) for each in there.cautions]
    return outcome


def _solve_some(problem: Problem, rows: Ints, outcome: Outcome) -> None:
    # Only an entry of a table or a text makes each trial a new solve, and so an estimate worth having.
    with effort.estimating(problem.unknown.is_inside) as estimates:
        search = _started(problem, rows)
    if isinstance(search, SparingSearch) and estimates.were_given:
        outcome.values[rows] = confirmed_roots(search)
        rows = rows[np.isnan(outcome.values[rows])]
        if not rows.size:
            return
        search = _started(problem, rows)
    _settle(problem, rows, search, outcome)


def _started(problem: Problem, rows: Ints) -> Search:
    """A search of these rows, which numbers them from 0."""
    method = SparingSearch if problem.function.is_costly else Search
    return method(partial(problem.miss, rows), problem.target[rows], problem.unknown, problem.grid(rows))


def _settle(problem: Problem, rows: Ints, search: Search, outcome: Outcome) -> None:
    """Run a search that has made its first trials, and then again more finely on the rows that are in doubt."""
    function, unknown = problem.function, problem.unknown
    kinds = [type(each.kind) for each in function.arguments]
    may_have_bands = Table not in kinds and not unknown.kind.whole and (function.is_numeric or Choice in kinds)

    def record(found: Found, settled: Mask) -> None:
        is_answer = (settled & (search.count(found.rows) == 1))[found.rows] & ~found.flat
        outcome.values[rows[found.rows[is_answer]]] = found.roots[is_answer]
        refused = np.flatnonzero(settled & np.isnan(outcome.values[rows]))
        if refused.size:
            outcome.faults.append(Remark(rows[refused], lambda nth: _why(problem, found, rows, refused[nth])))

    found = search.run(may_have_bands)
    unsure = search.unsure(found) & (not unknown.kind.whole)
    record(found, ~unsure)
    if unsure.any():
        search.retry(np.flatnonzero(unsure), _PARTS_WITH_TABLE if Table in kinds else _PARTS)
        record(search.run(may_have_bands), unsure)


def _why(problem: Problem, found: Found, rows: Ints, nth: int) -> str:
    """Why the nth of the rows that were searched has no one answer."""
    unknown, target = problem.unknown, float(problem.target[rows[nth]])
    facts = {"name": unknown.label, "function": problem.function.name, "target": target}
    first, last = found.trials.row.searchsorted([nth, nth + 1])
    results = found.trials.miss[first:last] + target
    least, most = float(np.fmin.reduce(results)), float(np.fmax.reduce(results))
    own = found.rows == nth
    roots, flat, jumps = found.roots[own], found.roots[own & found.flat], found.jumps[found.jump_rows == nth]
    if math.isnan(least):
        with np.errstate(all="ignore"):
            _, there = next(problem.outcomes(rows[[nth]], np.array([unknown.typical])))
        return tr(
            "{function} refuses every value of {name} that was tried. {reason}",
            reason=there.sentence_at(0) or "",
            **facts,
        )
    if most - least <= _NO_CHANGE * abs(most):
        return tr("{function} does not depend on {name} here: it is always {result}.", result=most, **facts)
    if flat.size:
        return tr(
            "There are several answers: {function} stays at {target} over a range of {name}, from about {start}.",
            start=flat[0],
            **facts,
        )
    if roots.size:
        listed = "; ".join(show(to_digits(each, 6)) for each in roots[:_MOST_LISTED])
        between = (roots[0] + roots[1]) / 2
        return tr(
            'There are several answers: {name} could be {roots}. Choose one with a range, such as "? {low} to {high}".',
            roots=listed + ("…" if roots.size > _MOST_LISTED or unknown.events else ""),
            low=to_digits(roots[0] - abs(roots[0]) / 2, 3),
            high=to_digits(between, 3) if abs(between) > _NEAR_ZERO * (roots[1] - roots[0]) else 0.0,
            **facts,
        )
    if jumps.size:
        return tr(
            "{function} jumps across {target} where {name} is {place}, so no value gives it.", place=jumps[0], **facts
        )
    return tr(
        "No value of {name} makes {function} equal {target}. The results found lie between {least} and {most}.",
        least=to_digits(least, 6),
        most=to_digits(most, 6),
        **facts,
    )
