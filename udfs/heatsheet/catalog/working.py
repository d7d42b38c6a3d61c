"""A body's working and its cautions. Nothing is kept, and next to nothing is spent, unless someone is asking."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np

from heatsheet.catalog.arrays import Mask
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import Remark

Value = TypeVar("Value")


class Step(NamedTuple):
    quantity: str
    value: Any
    unit: str
    remark: str


@dataclass
class Notebook:
    """For one run of a body. Steps are kept for one row only."""

    rows: Mask
    wants_steps: bool
    steps: list[Step] = field(default_factory=list)
    cautions: list[Remark] = field(default_factory=list)


_notebook: ContextVar[Notebook | None] = ContextVar("notebook", default=None)


@contextmanager
def writing_in(notebook: Notebook | None) -> Iterator[None]:
    token = _notebook.set(notebook)
    try:
        yield
    finally:
        _notebook.reset(token)


def unrecorded() -> Any:
    """For trial values, and for calls on some of the rows."""
    return writing_in(None)


def only_on(rows: Mask) -> Any:
    """For a call that sees every row, although its result is used on these alone."""
    book = _notebook.get()
    return writing_in(book and Notebook(book.rows & rows, book.wants_steps, book.steps, book.cautions))


def asking() -> bool:
    """Guards the work of finding out whether a caution applies."""
    return _notebook.get() is not None


def showing() -> bool:
    """Guards the work of finding a step's value."""
    book = _notebook.get()
    return book is not None and book.wants_steps and bool(book.rows[0])


def step(quantity: str, value: Value, unit: str = "", remark: str | Callable[[], str] = "") -> Value:
    """Note a value on the way to the result, and give it back. A symbol needs no translation; words are marked."""
    if (book := _notebook.get()) and showing():
        first = value.flat[0] if isinstance(value, np.ndarray) else value
        book.steps.append(Step(quantity, first, unit, remark() if callable(remark) else remark))
    return value


def caution(where: Mask, template: str, /, **values: Any) -> None:
    """Note what deserves a second look on these rows, which are answered all the same."""
    if (book := _notebook.get()) and (rows := where & book.rows).any():
        book.cautions.append(Remark(rows, template, values))


def likewise(others: int) -> str:
    """What a report adds to a caution that more rows share."""
    return " " + tr("(and {others} more like it)", others=grouped(others)) if others else ""
