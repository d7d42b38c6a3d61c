"""A body's working and its cautions. Nothing is kept, and next to nothing is spent, unless someone is asking."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

import numpy as np

from heatsheet.catalog.arrays import Array, Ints, Mask
from heatsheet.catalog.equations import Term
from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.catalog.refusals import Concern, Remark, require
from heatsheet.catalog.symbols import symbol_for
from heatsheet.catalog.tracing import known_terms, plain, term_of, traced

Value = TypeVar("Value")
INPUT, RESULT = "input", "result"
"""The remarks of the steps that stand for an argument and for the result."""


_LONGEST_EQUATION, _WORTH_A_ROW = 45, 9
"""In terms. A longer equation gives its parts rows of their own, and so does one that repeats a part."""


class Step(NamedTuple):
    quantity: str
    value: Any
    unit: str
    remark: str
    equation: Term | None = None
    name: Term | None = None
    """The symbol by which later equations refer to it."""
    if_used: bool = False
    """Whether it is shown only if an equation needs it, as a property is."""
    source: str = ""
    """The function whose source and range apply, if it is a correlation's result."""


@dataclass
class Notebook:
    """For one run of a body. Steps are kept for one row only."""

    rows: Mask
    wants_steps: bool
    first_rows_only: bool
    """Whether the other rows of a caution are only counted."""
    steps: list[Step] = field(default_factory=list)
    cautions: list[Remark] = field(default_factory=list)
    known: dict[float, Term] = field(default_factory=dict)


_notebook: ContextVar[Notebook | None] = ContextVar("notebook", default=None)


class writing_in:  # noqa: N801  (named as contextlib names its own)
    """Steps and cautions go into this notebook. It is a class because a generator would slow every call."""

    def __init__(self, notebook: Notebook | None) -> None:
        self._notebook = notebook

    def __enter__(self) -> None:
        book = self._notebook
        self._outer_notebook = _notebook.set(book)
        self._outer_terms = known_terms.set(book.known if book and book.wants_steps and book.rows[0] else None)

    def __exit__(self, *error: object) -> None:
        known_terms.reset(self._outer_terms)
        _notebook.reset(self._outer_notebook)


def unrecorded() -> writing_in:
    """For trial values, and for calls on some of the rows."""
    return writing_in(None)


def only_on(rows: Mask) -> writing_in:
    """For a call that sees every row, although its result is used on these alone."""
    book = _notebook.get()
    if book is None:
        return writing_in(None)
    rows = book.rows & np.asarray(rows)
    return writing_in(Notebook(rows, book.wants_steps, book.first_rows_only, book.steps, book.cautions, book.known))


def asking() -> bool:
    """Guards the work of finding out whether a caution applies."""
    return _notebook.get() is not None


def showing() -> bool:
    """Guards the work of finding a step's value."""
    book = _notebook.get()
    return book is not None and book.wants_steps and bool(book.rows[0])


def step(
    quantity: str,
    value: Value,
    unit: str = "",
    remark: str | Callable[[], str] = "",
    if_used: bool = False,
    source: str = "",
    symbol: str = "",
) -> Value:
    """Note a value on the way to the result, and give it back. A symbol needs no translation; words are marked.

    If the value was found by arithmetic, its equation takes the place of the remark.
    """
    book = _notebook.get()
    if book is None or not book.wants_steps or not book.rows[0]:
        return value
    words = remark() if callable(remark) else remark
    first = plain(value).flat[0] if isinstance(value, np.ndarray) else value
    if not isinstance(first, float):
        book.steps.append(Step(quantity, first, unit, words))
        return value
    equation = None if if_used or not getattr(value, "term", None) else _shortened(book, term_of(value))
    if equation and not equation.parts and words == RESULT:
        equation = next((each.equation for each in book.steps if each.name is equation), None) or equation
    name = _named(book, symbol or symbol_for(quantity, words), float(first))
    if equation and equation.symbol == quantity:
        equation = None
    book.steps.append(Step(quantity, first, unit, words, equation, name, if_used, source))
    return traced(np.array(plain(value)), name) if isinstance(value, np.ndarray) and value.size == 1 else value


def as_input(name: str, values: Any, matters: bool) -> Any:
    """An argument, as a body gets it when its working is asked for. A default of 0 or 1 drops out of equations."""
    book = _notebook.get()
    if book is None or not isinstance(first := values.flat[0], float):
        return values
    term = _named(book, symbol_for(name), float(first)) if matters or first not in (0, 1) else Term(float(first))
    book.steps.append(Step(name, first, "", INPUT, name=term))
    return traced(values, term) if values.dtype == float else values


def named(values: Any) -> Any:
    """An ordinary array, as the start of an equation."""
    return traced(np.array(plain(values)), term_of(values)) if showing() else values


def in_textbook_form(value: Value, form: Callable[[], Any]) -> Value:
    """For a value that is computed in a form that keeps its digits: shows `form()` instead, if that agrees."""
    if not showing():
        return value
    term, number = term_of(form()), float(np.ravel(plain(value))[0])
    if not math.isclose(term.value, number, rel_tol=1e-4):
        return value
    return traced(np.array([number]), replace(term, value=number))


def root(quantity: str, value: Value, unit: str = "") -> Value:
    """Note an unknown that was searched for. The steps after it should show that it satisfies its equation."""
    found = np.array(plain(value)) if showing() else value
    return step(quantity, found, unit, N_("Found by a search, as the root that the rows below confirm"))  # type: ignore[return-value]


def _named(book: Notebook, symbol: str, value: float) -> Term:
    term = Term(value, symbol=symbol)
    book.known[value] = term
    return term


def tell_apart(steps: Sequence[Step]) -> None:
    """Gives a prime to each symbol that the equations have used already for another value."""
    used = {id(term) for each in steps if each.equation for term in each.equation.walk()}
    values: dict[str, float] = {}
    for name in (each.name for each in steps if each.name and id(each.name) in used):
        while values.setdefault(name.symbol, name.value) != name.value:
            name.symbol += "′"


def _shortened(book: Notebook, whole: Term) -> Term:
    """The equation, after its long or repeated parts have been noted as steps."""
    counts = Counter(map(id, whole.walk()))
    done: dict[int, Term] = {}

    def shortened(term: Term) -> Term:
        if term.parts and id(term) not in done:
            earlier = book.known.get(term.value) if term is not whole and term.value not in (0, 1, 2) else None
            if earlier and any(each.name is earlier and each.equation for each in book.steps):
                return earlier
            short = done[id(term)] = replace(term, parts=tuple(map(shortened, term.parts)))
            crowded = counts[id(term)] > 1 or whole.size > _LONGEST_EQUATION
            if term is not whole and term.variable and crowded and short.size >= _WORTH_A_ROW:
                name = done[id(term)] = _named(book, term.variable, term.value)
                book.steps.append(Step(name.symbol, term.value, "", "", short, name))
        return done.get(id(term), term)

    return shortened(whole)


def caution(where: Mask, template: str, /, **values: Any) -> None:
    """Note what deserves a second look on these rows, which are answered all the same.

    `values` are as for `require`. Its arrays may be read later, so they must not be written over.
    """
    book = _notebook.get()
    if book is None or not np.count_nonzero(where):
        return
    rows = plain(where) & book.rows
    if np.count_nonzero(rows):
        remark_on = Remark.first if book.first_rows_only else Remark.where
        book.cautions.append(remark_on(rows, template, values))


def report(size: int, cases: Iterable[tuple[Ints | int, Iterable[Concern]]]) -> None:
    """For a body of `size` rows that solved its cases one by one. Each case comes with its rows and its concerns."""
    refusals = np.full(size, "", dtype=object)
    nth_cautions: defaultdict[int, Array] = defaultdict(refusals.copy)
    found = [(rows, list(concerns)) for rows, concerns in cases]
    for rows, concerns in found:
        refusals[rows] = next((each.sentence() for each in concerns if each.refuses), "")
    require(refusals == "", "{reason}", reason=refusals)
    for rows, concerns in found if asking() else ():
        for nth, sentence in enumerate(dict.fromkeys(each.sentence() for each in concerns)):
            nth_cautions[nth][rows] = sentence
    for sentences in nth_cautions.values():
        caution(sentences != "", "{reason}", reason=sentences)


def likewise(others: int) -> str:
    """What a report adds to a caution that more rows share."""
    return " " + tr("(and {others} more like it)", others=grouped(others)) if others else ""
