"""Makes the Python function for each declaration."""

import inspect
import math
import re
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

from heatsheet.catalog import help as helps
from heatsheet.catalog.declaration import Function
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Table, Verbatim
from heatsheet.catalog.language import speaking
from heatsheet.catalog.refusals import HeatError, HeatWarning
from heatsheet.catalog.working import likewise
from heatsheet.cells import run
from heatsheet.cells.about import asked, handed_on, split_language
from heatsheet.cells.reading import PLAIN_TYPES
from heatsheet.cells.working import working
from heatsheet.foreign import as_array, lined_up

MOST_VALUES = 500_000_000


def python_function(function: Function) -> Callable[..., Any]:
    Parameter = inspect.Parameter
    declared = [Parameter(a.name, Parameter.POSITIONAL_OR_KEYWORD, default=a.default) for a in function.arguments]
    signature = inspect.Signature([*declared, Parameter("on_error", Parameter.KEYWORD_ONLY, default="raise")])
    least = sum(each.required for each in function.arguments)

    def call(*args: Any, on_error: str = "raise", **kwargs: Any) -> Any:
        if on_error not in ("raise", "nan"):
            raise HeatError(f'on_error is {on_error!r}, but it must be "raise" or "nan".')
        if function.hands_on:
            args, kwargs = _in_order(function, args, kwargs)
        given = list(args) if not kwargs and least <= len(args) <= len(declared) else None
        if given is None:
            bound = signature.bind(*args, **kwargs).arguments
            given = [bound.get(argument.name) for argument in function.arguments]
        relabel = None
        if not PLAIN_TYPES.issuperset(map(type, given)):
            tables = [isinstance(each.kind, Table) for each in handed_on(function, given)[: len(given)]]
            given, relabel = lined_up(given, tables)
            given = list(map(as_array, given, tables))
        outcome = run(function, given, MOST_VALUES, Asking.FIRST_CAUTIONS)
        if outcome.faults and on_error == "raise":
            raise outcome.first_refusal()
        for fault in outcome.faults:
            outcome.values[fault.rows] = math.nan
        if outcome.cautions:
            warnings.warn(_cautions(outcome), HeatWarning, stacklevel=2)
        if function.name == "HEAT_STEPS":
            return Steps(outcome.values.item(), partial(typeset_steps, *given))
        if function.spills or not outcome.shape:
            return outcome.values.item()
        values = outcome.values.reshape(outcome.shape)
        return relabel(values, call.__name__) if relabel else values

    call.__name__ = call.__qualname__ = function.name.lower()
    call.__module__ = "heatsheet"
    call.__doc__ = python_doc(function)
    call.__signature__ = signature  # type: ignore[attr-defined]
    return call


class Steps(list[list[Any]]):
    """The rows of HEAT_STEPS, which a notebook shows typeset."""

    def __init__(self, rows: list[list[Any]], typeset: Callable[[], str]) -> None:
        super().__init__(rows)
        self._repr_html_ = typeset


def typeset_steps(name: str, *given: Any) -> str:
    from heatsheet.report.page import typeset

    language, bare = split_language(name)
    with speaking(language):
        return typeset(working(*asked(bare, given)))


def _in_order(
    function: Function, args: tuple[Any, ...], kwargs: dict[str, Any]
) -> tuple[tuple[Any, ...], dict[str, Any]]:
    """A function in place of its name, and its arguments by their own names."""
    if args and callable(args[0]):
        args = (args[0].__name__.upper(), *args[1:])
    if not args or any(re.fullmatch(r"argument\d+", name) for name in kwargs):
        return args, kwargs
    left, values = dict(kwargs), list(args)
    while left and len(values) < len(function.arguments):
        values.append(left.pop(handed_on(function, values)[len(values)].name, None))
    if left:
        raise TypeError(f"{args[0]} has no further argument called {min(left)}.")
    return tuple(values), {}


def _cautions(outcome: Outcome) -> str:
    """Of many rows, each kind once, from its first row."""
    counts: dict[str, tuple[str, int]] = {}
    for remark in outcome.cautions:
        first = remark.sentence(0)
        kind = re.sub(r"[-+.\de]*\d", "", first) if outcome.shape else first
        first, count = counts.get(kind, (first, 0))
        counts[kind] = first, count + remark.rows.size + remark.unlisted
    return " ".join(first + likewise(min(count, outcome.values.size) - 1) for first, count in counts.values())


def python_doc(function: Function) -> str:
    prose = function.doc.split("\n\n")[:-1]
    arguments = [
        f"{each.name}: {helps.wizard_argument(each)}"
        for each in function.arguments
        if not isinstance(each.kind, Verbatim)
    ]
    notes = {"Unit": function.result.unit, "Range": function.valid, "Source": function.source}
    facts = "\n".join(arguments + [f"{label}: {text}." for label, text in notes.items() if text])
    return "\n\n".join(filter(None, [*prose, facts, helps.example(function).doctest(function.spills)]))
