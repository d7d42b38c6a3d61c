"""The boundary text, and the law that it stands for. Workbooks store this text: see docs/layers.md."""

import re
from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from heatsheet.catalog import quantities as q
from heatsheet.catalog.language import grouped, show, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.text import LONGEST_TEXT

TERMS = {
    "temperature": {"T": q.TEMPERATURE},
    "insulated": {},
    "flux": {"flux": q.FLUX},
    "convection": {"h": q.non_negative(q.FILM.help), "T_inf": q.TEMPERATURE},
    "radiation": {"emissivity": q.EMISSIVITY, "T_surr": q.TEMPERATURE},
}
ALLOWED = "a boundary from BC_TEMPERATURE, BC_CONVECTION or another BC_ function"

_NUMBER = r"(-?[0-9]+(?:\.[0-9]+)?(?:e[+-]?[0-9]+)?)"
_PATTERNS = {
    kind: re.compile(kind + r"\(" + "; ".join(f"{field}={_NUMBER}" for field in fields) + r"\)")
    for kind, fields in TERMS.items()
}
_SCHEDULE = re.compile(r"schedule\[([^\[\]]*)\]")
_OUTER_PLUS = re.compile(r" \+ (?![^\[]*\])")


class Term(NamedTuple):
    kind: str
    numbers: tuple[float, ...]


class Law(NamedTuple):
    """The surface is at T if `fixed`. Otherwise it takes in flux + h(T_inf − T) + εσ(T_surr⁴ − T⁴)."""

    fixed: bool = False
    T: float = 0.0
    flux: float = 0.0
    h: float = 0.0
    T_inf: float = 0.0
    emissivity: float = 0.0
    T_surr: float = 0.0


class Schedule(NamedTuple):
    """Sums of terms against time. A constant has one row."""

    times: tuple[float, ...]
    rows: tuple[tuple[Term, ...], ...]

    def terms(self, start: float, elapsed: float) -> tuple[Term, ...]:
        """The terms `elapsed` after `start`, where no row lies in between."""
        after = bisect_right(self.times, start)
        if after in (0, len(self.times)):
            return self.rows[max(after - 1, 0)]
        share = (start - self.times[after - 1] + elapsed) / (self.times[after] - self.times[after - 1])
        return tuple(
            Term(old.kind, tuple(a + share * (b - a) for a, b in zip(old.numbers, new.numbers, strict=True)))
            for old, new in zip(self.rows[after - 1], self.rows[after], strict=True)
        )


@dataclass(frozen=True)
class Boundary:
    text: str
    parts: tuple[Schedule, ...]

    @property
    def scheduled(self) -> bool:
        return "[" in self.text

    @property
    def terms(self) -> list[Term]:
        """Every term at every time."""
        return [term for part in self.parts for row in part.rows for term in row]

    @property
    def ever_fixed(self) -> bool:
        return "temperature" in self.text

    def law(self, start: float = 0.0, elapsed: float = 0.0) -> Law:
        flux = h = T_inf = emissivity = T_surr = 0.0
        for kind, numbers in (term for part in self.parts for term in part.terms(start, elapsed)):
            if kind == "temperature":
                return Law(True, numbers[0])
            if kind == "flux":
                flux += numbers[0]
            elif kind == "convection" and numbers[0] > 0:
                h += numbers[0]
                T_inf += numbers[0] / h * (numbers[1] - T_inf)
            elif kind == "radiation" and numbers[0] > 0:
                T_surr = _radiant_mean(emissivity, T_surr, *numbers) if emissivity else numbers[1]
                emissivity += numbers[0]
        return Law(False, 0.0, flux, h, T_inf, emissivity, T_surr)


def _radiant_mean(weight1: float, T1: float, weight2: float, T2: float) -> float:
    first, second = T1 - q.ABSOLUTE_ZERO, T2 - q.ABSOLUTE_ZERO
    hotter = max(first, second, 1.0)
    mean = (weight1 * (first / hotter) ** 4 + weight2 * (second / hotter) ** 4) / (weight1 + weight2)
    return float(hotter * mean**0.25 + q.ABSOLUTE_ZERO)


def write_number(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0")


def write_term(kind: str, *numbers: float) -> str:
    fields = (f"{field}={write_number(number)}" for field, number in zip(TERMS[kind], numbers, strict=True))
    return f"{kind}({'; '.join(fields)})"


@lru_cache(maxsize=256)
def read_boundary(name: str, text: str) -> Boundary:
    if len(text) > LONGEST_TEXT:
        raise HeatError(
            tr(
                "{name} is longer than the limit of {longest_text} characters, which a cell holds.",
                name=name,
                longest_text=grouped(LONGEST_TEXT),
            )
        )
    text = text.strip()
    parts = tuple(_read_part(name, part) for part in (_OUTER_PLUS.split(text) if "[" in text else [text]))
    boundary = Boundary(text, parts)
    if boundary.ever_fixed and len(parts) > 1:
        raise HeatError(tr("{name} adds a fixed temperature to something, but that combines with nothing.", name=name))
    return boundary


def _read_part(name: str, text: str) -> Schedule:
    if not (schedule := _SCHEDULE.fullmatch(text)):
        return Schedule((0.0,), (_read_sum(name, text),))
    times, rows = [], []
    for entry in schedule[1].split(" | "):
        time, _, terms = entry.partition(": ")
        if not re.fullmatch(_NUMBER, time):
            raise HeatError(
                tr(
                    "{name} has {entry} in its schedule, but it must be {allowed}.",
                    name=name,
                    entry=show(entry),
                    allowed=ALLOWED,
                )
            )
        times.append(q.TIME.read(f"A time in {name}", float(time)))
        rows.append(_read_sum(name, terms))
    for (before, old), (after, new) in pairwise(zip(times, rows, strict=True)):
        span = f"from {show(before)} s to {show(after)} s"
        if after < before:
            raise HeatError(tr("{name} goes back {span}, but its times must not decrease.", name=name, span=span))
        if after > before and [term.kind for term in old] != [term.kind for term in new]:
            raise HeatError(
                tr(
                    "{name} changes its kind of boundary {span}, but only numbers can vary gradually. Repeat a "
                    "time to change the kind in a step.",
                    name=name,
                    span=span,
                )
            )
    return Schedule(tuple(times), tuple(rows))


def _read_sum(name: str, text: str) -> tuple[Term, ...]:
    terms = []
    for piece in text.split(" + "):
        kind = piece.partition("(")[0]
        if kind not in TERMS or not (match := _PATTERNS[kind].fullmatch(piece)):
            raise HeatError(
                tr("{name} is {text}, but it must be {allowed}.", name=name, text=show(text), allowed=ALLOWED)
            )
        fields = zip(TERMS[kind].items(), match.groups(), strict=True)
        numbers = tuple(quantity.read(f"{field} in {name}", float(number)) for (field, quantity), number in fields)
        terms.append(Term("flux", (0.0,)) if kind == "insulated" else Term(kind, numbers))
    if len(terms) > 1 and any(term.kind == "temperature" for term in terms):
        raise HeatError(tr("{name} adds a fixed temperature to something, but that combines with nothing.", name=name))
    return tuple(sorted(terms, key=lambda term: term.kind))
