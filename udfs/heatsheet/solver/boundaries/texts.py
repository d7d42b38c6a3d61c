"""The boundary text, read. Workbooks store this text: see docs/formats.md."""

import math
import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import NamedTuple

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, must_be
from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.text import LONGEST_TEXT, WRITTEN_NUMBER, write_number
from heatsheet.solver.boundaries.laws import Law, Term, law_of
from heatsheet.solver.boundaries.schedule_text import Entries, read_schedule
from heatsheet.solver.convection.surfaces import SURFACE
from heatsheet.solver.properties.curves import parse_curve
from heatsheet.solver.properties.humid_air import AIR, HUMIDITY
from heatsheet.solver.properties.moisture import saturation_pressure

FILM = q.non_negative(q.FILM.help, q.FILM.unit)
AIR_TEMPERATURE = Quantity("Temperature of the air and surroundings, never in kelvin", "°C", -100, 1400)
TERMS = {
    "temperature": {"T": q.TEMPERATURE},
    "insulated": {},
    "flux": {"flux": q.FLUX},
    "convection": {"h": FILM, "T_inf": q.TEMPERATURE},
    "radiation": {"emissivity": q.EMISSIVITY, "T_surr": q.TEMPERATURE},
    "air": {"T_air": AIR_TEMPERATURE, "emissivity": q.EMISSIVITY, "L": q.positive(""), "wind": q.non_negative("")},
    "evaporation": {"h": FILM, "T_air": AIR, "humidity": HUMIDITY, "pressure": q.positive("", "Pa")},
    "soil": {"k": q.CONDUCTIVITY, "depth": q.positive("", "m"), "T_ground": q.TEMPERATURE},
}
ALLOWED = N_("a boundary from BC_TEMPERATURE, BC_CONVECTION or another BC_ function")

_NUMBER = f"({WRITTEN_NUMBER})"
_ENDINGS = {"air": f"; ({'|'.join(SURFACE.options)})(; extrapolate)?"}
_PATTERNS = {
    kind: re.compile(
        kind + r"\(" + "; ".join(f"{field}={_NUMBER}" for field in fields) + _ENDINGS.get(kind, "") + r"\)"
    )
    for kind, fields in TERMS.items()
}
_WITH_CURVE = re.compile(rf"convection\(h=(curve\(.*\)); T_inf={_NUMBER}\)")
_OUTER_PLUS = re.compile(r" \+ (?![^\[]*\])")


class Schedule(NamedTuple):
    """Sums of terms against time. A constant has one row, and no entries."""

    times: tuple[float, ...]
    rows: tuple[tuple[Term, ...], ...]
    text: str
    entries: Entries = ()
    period: float = 0.0

    def ends(self, start: float, length: float) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
        """The terms at both ends of a span that has no row inside it."""
        middle = start + length / 2
        if self.period:
            middle %= self.period
            start = middle - length / 2
        after = bisect_right(self.times, middle)
        if after in (0, len(self.times)):
            return (self.rows[max(after - 1, 0)],) * 2
        before, old, new = self.times[after - 1], self.rows[after - 1], self.rows[after]
        first, last = ((time - before) / (self.times[after] - before) for time in (start, start + length))
        return blend(old, new, first), blend(old, new, last)


def blend(old: tuple[Term, ...], new: tuple[Term, ...], share: float) -> tuple[Term, ...]:
    if not 0 < share < 1:
        return old if share <= 0 else new
    return tuple(
        Term(one.kind, tuple(a + share * (b - a) for a, b in zip(one.numbers, two.numbers, strict=True)), one.detail)
        for one, two in zip(old, new, strict=True)
    )


@dataclass(frozen=True)
class Boundary:
    text: str
    parts: tuple[Schedule, ...] = field(compare=False)

    @property
    def scheduled(self) -> bool:
        return "[" in self.text

    @cached_property
    def terms(self) -> list[Term]:
        """Every term at every time."""
        return [term for part in self.parts for row in part.rows for term in row]

    @property
    def ever_fixed(self) -> bool:
        return "temperature" in self.text

    @cached_property
    def never_open(self) -> bool:
        return all(term.temperature is None and not term.numbers[0] for term in self.terms)

    def law(self) -> Law:
        """Of a boundary that has no schedule."""
        return law_of(self.terms)


def write_term(kind: str, *numbers: float | str) -> str:
    fields = (
        f"{field}={each if isinstance(each, str) else write_number(each)}"
        for field, each in zip(TERMS[kind], numbers, strict=True)
    )
    return f"{kind}({'; '.join(fields)})"


@lru_cache(maxsize=256)
def read_boundary(name: str, text: str) -> Boundary:
    if len(text) > LONGEST_TEXT:
        raise HeatError(
            tr(
                "{name} is longer than the limit of {most} characters, which a cell holds.",
                name=name,
                most=grouped(LONGEST_TEXT),
            )
        )
    text = text.strip()
    parts = tuple(_read_part(name, part) for part in (_OUTER_PLUS.split(text) if "[" in text else [text]))
    boundary = Boundary(text, parts)
    if boundary.ever_fixed and len(parts) > 1:
        raise HeatError(tr("{name} adds a fixed temperature to something, but that combines with nothing.", name=name))
    return boundary


class Soil(NamedTuple):
    k: float
    depth: float
    T_ground: float

    def around(self, radius: float) -> Law:
        """As a film on a cylinder, from the shape factor."""
        if radius >= self.depth:
            sentence = tr(
                "The depth of BC_SOIL is {depth}, but it is to the axis, and must be above the outer radius, {radius}.",
                depth=self.depth,
                radius=radius,
            )
            raise HeatError(sentence, CellError.NUM)
        return Law(h=self.k / (radius * math.acosh(self.depth / radius)), T_inf=self.T_ground)


def read_steady(name: str, text: str) -> Law | Soil:
    if _PATTERNS["soil"].fullmatch(text.strip()):
        return Soil(*_read_term(name, text.strip(), text).numbers)
    boundary = read_boundary(name, text)
    if boundary.scheduled:
        raise HeatError(tr("{name} is a schedule, which has no steady state. Use LAYERS_TRANSIENT.", name=name))
    return boundary.law()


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
            raise HeatError(
                tr("{name} goes back from {before} s to {after} s, but its times must not decrease.", **span)
            )
        if after > before and [(term.kind, term.detail) for term in old] != [(term.kind, term.detail) for term in new]:
            raise HeatError(
                tr(
                    "{name} changes its kind of boundary from {before} s to {after} s, but only numbers can vary "
                    "gradually. Repeat a time to change the kind in a step.",
                    **span,
                )
            )
    if period and not times[-1] <= period < math.inf:
        raise HeatError(
            tr(
                "period is {period} s, but the rows run to {last} s, and must fit in it.", period=period, last=times[-1]
            ),
            CellError.NUM,
        )
    return Schedule(times, rows, text, entries, period)


@lru_cache(maxsize=256)
def _read_sum(name: str, text: str) -> tuple[Term, ...]:
    terms = [_read_term(name, piece, text) for piece in text.split(" + ")]
    if any(term.kind == "soil" for term in terms):
        raise HeatError(
            tr("{name} is BC_SOIL, which serves only alone, outside a steady cylinder or a line.", name=name)
        )
    if len(terms) > 1 and any(term.kind == "temperature" for term in terms):
        raise HeatError(tr("{name} adds a fixed temperature to something, but that combines with nothing.", name=name))
    return tuple(sorted(terms, key=lambda term: term.kind))


def _read_term(name: str, text: str, whole: str) -> Term:
    kind = text.partition("(")[0]
    if match := _WITH_CURVE.fullmatch(text):
        T_inf = q.TEMPERATURE.read(f"T_inf ({name})", float(match[2]))
        return Term("curve", (T_inf,), parse_curve(f"h ({name})", match[1], FILM))
    if kind not in TERMS or not (match := _PATTERNS[kind].fullmatch(text)):
        raise HeatError(must_be(name, whole, tr(ALLOWED)))
    fields = zip(TERMS[kind].items(), match.groups(), strict=False)
    numbers = tuple(quantity.read(f"{field} ({name})", float(number)) for (field, quantity), number in fields)
    if kind == "evaporation" and numbers[2] * saturation_pressure(numbers[1]) >= numbers[3]:
        raise HeatError(
            tr("The air of {name} would hold more steam than its pressure allows.", name=name), CellError.NUM
        )
    if kind == "air":
        return Term(kind, numbers, (SURFACE.spellings[match[5]], bool(match[6])))
    return Term("flux", (0.0,)) if kind == "insulated" else Term(kind, numbers)
