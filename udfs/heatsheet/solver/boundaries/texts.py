"""The boundary text, read. Workbooks store this text: see docs/formats.md."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import must_be
from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.catalog.refusals import HeatError, num_error, value_error
from heatsheet.catalog.text import LONGEST_TEXT
from heatsheet.solver.boundaries.kinds import Soil, Temperature
from heatsheet.solver.boundaries.laws import KINDS, Law, Term, law_of
from heatsheet.solver.boundaries.schedule_text import Entries, read_schedule

ALLOWED = N_("a boundary from BC_TEMPERATURE, BC_CONVECTION or another BC_ function")
Terms = tuple[Term, ...]
"""A sum."""

_OUTER_PLUS = re.compile(r" \+ (?![^\[]*\])")
"""One that is not inside a schedule's brackets."""
_NOT_ALONE = N_("{name} adds a fixed temperature to something, but that combines with nothing.")
_JUST_INSIDE = 1e-9
"""A share of a ramp."""


class Schedule(NamedTuple):
    """Sums of terms against time, in s. A constant has one row, and no entries."""

    times: tuple[float, ...]
    rows: tuple[Terms, ...]
    text: str
    entries: Entries = ()
    period: float = 0.0

    def ends(self, start: float, length: float) -> tuple[Terms, Terms]:
        """The terms at both ends of a span that has no row inside it."""
        middle = start + length / 2
        if self.period:
            middle %= self.period
            start = middle - length / 2
        after = bisect_right(self.times, middle)
        if after in (0, len(self.times)):
            return (self.rows[max(after - 1, 0)],) * 2
        old, new = self.rows[after - 1 : after + 1]
        begins, ends = self.times[after - 1 : after + 1]
        first, last = ((time - begins) / (ends - begins) for time in (start, start + length))
        return blend(old, new, first), blend(old, new, last)

    def ramps(self) -> Iterator[tuple[Term, Term]]:
        """Each term that varies gradually, at both ends of that."""
        for (before, old), (after, new) in pairwise(zip(self.times, self.rows, strict=True)):
            if after > before:
                yield from ((one, other) for one, other in zip(old, new, strict=True) if one != other)


def blend(old: Terms, new: Terms, share: float) -> Terms:
    if not 0 < share < 1:
        return old if share <= 0 else new
    return tuple(one.blended(other, share) for one, other in zip(old, new, strict=True))


@dataclass(frozen=True)
class Boundary:
    """A sum of schedules, known by its text."""

    text: str
    parts: tuple[Schedule, ...] = field(compare=False)

    @property
    def scheduled(self) -> bool:
        return any(part.entries for part in self.parts)

    @cached_property
    def terms(self) -> list[Term]:
        """Every term of every row."""
        return [term for part in self.parts for row in part.rows for term in row]

    @cached_property
    def _passed_through(self) -> list[Term]:
        """Those, and what a ramp goes through that neither of its ends shows."""
        terms = list(self.terms)
        for old, new in (ramp for part in self.parts for ramp in part.ramps()):
            # A film that grows from h = 0 draws the surface toward that row's temperature too.
            if old.temperature is None or new.temperature is None:
                terms += [old.blended(new, _JUST_INSIDE), new.blended(old, _JUST_INSIDE)]
        return terms

    @cached_property
    def temperatures(self) -> list[float]:
        """Those that it ever draws the surface toward."""
        return [T for T in {term.temperature for term in self._passed_through} if T is not None]

    @cached_property
    def reach(self) -> tuple[float, float]:
        """It never cools a surface below the first temperature, nor warms one above the second."""
        lows, highs = zip(*(term.reach for term in self._passed_through), strict=True)
        # Air that gets warmer while it gets drier may have its highest dew point on the way.
        peaks = [old.mixed(new, max).reach[1] for part in self.parts for old, new in part.ramps()]
        return min(lows), max([*highs, *peaks])

    @cached_property
    def ever_fixed(self) -> bool:
        return any(isinstance(term, Temperature) for term in self.terms)

    @property
    def always_fixed(self) -> bool:
        return all(isinstance(term, Temperature) for term in self.terms)

    @cached_property
    def may_exclude(self) -> bool:
        """Whether there is any temperature at which it gives no answer."""
        return any(type(term).excludes is not Term.excludes for term in self.terms)

    @cached_property
    def never_open(self) -> bool:
        """Whether no heat ever crosses it."""
        return self.reach == (math.inf, -math.inf)

    def law(self) -> Law:
        """Of a boundary that has no schedule."""
        return law_of(self.terms)


@lru_cache(maxsize=256)
def read_boundary(name: str, text: str) -> Boundary:
    if len(text) > LONGEST_TEXT:
        raise value_error(
            "{name} is longer than the limit of {most} characters, which a cell holds.",
            name=name,
            most=grouped(LONGEST_TEXT),
        )
    text = text.strip()
    parts = tuple(_read_part(name, part) for part in (_OUTER_PLUS.split(text) if "[" in text else [text]))
    boundary = Boundary(text, parts)
    if boundary.ever_fixed and len(parts) > 1:
        raise value_error(_NOT_ALONE, name=name)
    return boundary


def read_steady(name: str, text: str) -> Law | Soil:
    soil = Soil.read(name, text.strip())
    if isinstance(soil, Soil):
        return soil
    boundary = read_boundary(name, text)
    if boundary.scheduled:
        raise value_error("{name} is a schedule, which has no steady state. Use LAYERS_TRANSIENT.", name=name)
    return boundary.law()


def have_one_form(old: Terms, new: Terms) -> bool:
    return len(old) == len(new) and all(one.has_form_of(other) for one, other in zip(old, new, strict=True))


def _read_part(name: str, text: str) -> Schedule:
    if "[" not in text:
        return Schedule((0.0,), (_read_sum(name, text),), text)
    try:
        entries, period = read_schedule(text)
    except ValueError:
        raise HeatError(must_be(name, text, tr(ALLOWED))) from None
    label = tr("A time in {name}", name=name)
    times = tuple(q.TIME.read(label, time) for time, _ in entries)
    rows = tuple(_read_sum(name, terms) for _, terms in entries)
    for (before, old), (after, new) in pairwise(zip(times, rows, strict=True)):
        span = {"name": name, "before": before, "after": after}
        if after < before:
            raise value_error("{name} goes back from {before} s to {after} s, but its times must not decrease.", **span)
        if after > before and not have_one_form(old, new):
            raise value_error(
                "{name} changes its kind of boundary from {before} s to {after} s, but only numbers can vary "
                "gradually. Repeat a time to change the kind in a step.",
                **span,
            )
    if period and not times[-1] <= period < math.inf:
        raise num_error(
            "period is {period} s, but the rows run to {last} s, and must fit in it.", period=period, last=times[-1]
        )
    return Schedule(times, rows, text, entries, period)


@lru_cache(maxsize=256)
def _read_sum(name: str, text: str) -> Terms:
    terms = [_read_term(name, piece, text) for piece in text.split(" + ")]
    if any(isinstance(term, Soil) for term in terms):
        raise value_error("{name} is BC_SOIL, which serves only alone, outside a steady cylinder or a line.", name=name)
    if len(terms) > 1 and any(isinstance(term, Temperature) for term in terms):
        raise value_error(_NOT_ALONE, name=name)
    # In one order, so that the rows of a schedule pair up however each was summed.
    return tuple(sorted(terms, key=lambda term: term.kind))


def _read_term(name: str, text: str, whole: str) -> Term:
    for kind in KINDS.values():
        term = kind.read(name, text)
        if term:
            return term
    raise HeatError(must_be(name, whole, tr(ALLOWED)))
