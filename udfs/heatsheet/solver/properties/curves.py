"""A property against temperature, and the text that stands for it. Workbooks store this text: see docs/formats.md."""

import math
import re
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.kinds import Quantity, must_be
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import HeatError, value_error
from heatsheet.catalog.tables import check_length
from heatsheet.catalog.text import WRITTEN_NUMBER, write_number

MOST_ROWS = 500
UNITS = ("W/(m·K)", "J/(kg·K)", "W/(m²·K)")
_POINT = f"{WRITTEN_NUMBER}: {WRITTEN_NUMBER}"
_CURVE = re.compile(rf"curve\((?P<points>{_POINT}(?:; {_POINT})*)(?:; in (?P<unit>\S+))?\)")


class Pieces(NamedTuple):
    """A positive function that is linear on each piece, with its exact integral. The end pieces go on for ever.

    An infinite value is a jump of the integral, as at a melting point.
    """

    start: Floats
    value: Floats
    slope: Floats
    area: Floats

    def integral(self, T: Floats) -> tuple[Floats, Floats]:
        """The integral up to T, and the function there."""
        piece = self.start[1:].searchsorted(T, "right")
        past, first = T - self.start[piece], self.value[piece]
        last = first + self.slope[piece] * past
        return self.area[piece] + past * (first + last) / 2, last

    def inverse(self, area: Floats) -> tuple[Floats, Floats]:
        """The T that has this integral, and the function there."""
        piece = self.area[1:].searchsorted(area, "right")
        more, first = area - self.area[piece], self.value[piece]
        last = np.sqrt(np.abs(first * first + 2 * self.slope[piece] * more))
        return self.start[piece] + 2 * more / (first + last), last


@dataclass(frozen=True)
class Curve:
    """Linear between rows, with its ends held. Outside `allowed` it is refused."""

    T: tuple[float, ...]
    values: tuple[float, ...]
    material: str = ""
    allowed: tuple[float, float] = (-math.inf, math.inf)
    service: float = math.inf
    """Where the material melts, or is no longer fit for use."""
    variants: tuple[str, ...] = ()
    """If its name covers very different things: the one taken, then the others."""

    @property
    def varies(self) -> bool:
        return min(self.values) < max(self.values)

    @cached_property
    def pieces(self) -> Pieces:
        T, values = np.array(self.T), np.array(self.values)
        width = np.diff(T)
        slope = np.divide(np.diff(values), width, out=np.zeros(width.size), where=width > 0)
        area = np.cumsum(width * (values[1:] + values[:-1]) / 2)
        return Pieces(np.r_[T[0], T], np.r_[values[0], values], np.r_[0.0, slope, 0.0], np.r_[0.0, 0.0, area])

    def at(self, T: Floats) -> Floats:
        return self.pieces.integral(T)[1]

    def mean(self, T1: Floats, T2: Floats) -> Floats:
        (first, _), (second, _) = self.pieces.integral(T1), self.pieces.integral(T2)
        return np.where(np.abs(T2 - T1) > 1e-4, (second - first) / (T2 - T1), self.at((T1 + T2) / 2))


def write_curve(T: list[float], values: list[float], unit: str = "") -> str:
    points = [f"{write_number(x)}: {write_number(y)}" for x, y in zip(T, values, strict=True)]
    return f"curve({'; '.join(points + [f'in {unit}'] * bool(unit))})"


def is_curve(text: str) -> bool:
    return text.lstrip().startswith("curve(")


@lru_cache(maxsize=256)
def parse_curve(name: str, text: str, kind: Quantity) -> Curve:
    """A curve whose values are each a `kind`."""
    if not (match := _CURVE.fullmatch(text.strip())):
        raise HeatError(must_be(name, text, tr("a curve from HEAT_CURVE")))
    if kind.unit and match["unit"] not in (None, kind.unit):
        raise value_error(
            "{name} is a curve in {unit}, but it must be in {wanted}.", name=name, unit=match["unit"], wanted=kind.unit
        )
    points = [point.split(": ") for point in match["points"].split("; ")]
    check_length(name, len(points), MOST_ROWS)
    T = tuple(q.TEMPERATURE.read(tr("A temperature in {name}", name=name), float(x)) for x, _ in points)
    values = tuple(kind.read(tr("A value in {name}", name=name), float(y)) for _, y in points)
    if list(T) != sorted(T):
        raise value_error("The temperatures of {name} must run in order, up or down.", name=name)
    for first, third in zip(T, T[2:], strict=False):
        if first == third:
            raise value_error("{name} has T = {T} three times, but a step takes two rows.", name=name, T=first)
    return Curve(T, values)
