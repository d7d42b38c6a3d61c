"""HEAT_CONVERT."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, object_groups
from heatsheet.catalog.declaration import Topic
from heatsheet.catalog.kinds import NumberOrText, Text, must_be, split_texts
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.measures import measured_amount
from heatsheet.catalog.refusals import CellError, HeatError, require
from heatsheet.catalog.text import split_measure
from heatsheet.catalog.units import Conversion, conversion_between, is_unit
from heatsheet.catalog.working import in_textbook_form, named

topic = Topic("Units", "Thompson and Taylor (2008)")

_A_UNIT = N_("a unit, such as mm, °F, Δ°C, barg or Btu/(h·ft²·°F)")


def _read_unit(name: str, text: str) -> str:
    if not is_unit(text.strip()):
        raise HeatError(must_be(name, text, tr(_A_UNIT)))
    return text.strip()


def _read_measure(name: str, text: str) -> tuple[float, str] | None:
    measure = split_measure(text)
    return (measured_amount(*measure), _read_unit(name, measure[1])) if measure else None


Amount = Annotated[Array, NumberOrText("The value", parse=_read_measure, or_else="a text with its own unit")]
Source = Annotated[Array, Text("Its unit, unless it has its own", _A_UNIT, _read_unit)]
Target = Annotated[Array, Text("The unit wanted", _A_UNIT, _read_unit)]


@topic.function
def heat_convert(value: Amount, from_unit: Source, to_unit: Target) -> Annotated[q.Number, "The value in to_unit"]:
    """A value in another unit: any unit of any argument or result.

    °C, °F and K are temperatures; Δ°C, Δ°F and ΔK (or "delta F") are differences. Gauge pressures add
    101,325 Pa. A value with its own unit, such as "12 mm", keeps it.

    A film coefficient from an American data sheet:
    >>> heat_convert(100, "Btu/(h·ft²·°F)", "W/m2K")
    567.8263
    """
    numbers, measures = split_texts(value)
    sources = from_unit.copy() if measures else from_unit
    for (number, unit), rows in measures:
        numbers[rows], sources[rows] = number, unit
    converted, alike = np.empty(value.size), np.ones(value.size, dtype=bool)
    for source, rows in object_groups(sources):
        for target, part in object_groups(to_unit[rows]):
            at, convert = rows[part], conversion_between(source, target)
            alike[at], converted[at] = convert is not None, _applied(convert or Conversion(1), numbers[at])
    require(
        alike,
        "{source} and {target} are not units of the same quantity.",
        CellError.VALUE,
        source=sources,
        target=to_unit,
    )
    return in_textbook_form(
        converted, lambda: named(numbers) * convert.scale + convert.offset if convert else converted
    )


def _applied(convert: Conversion, numbers: Array) -> Array:
    """An offset leaves a remainder of rounding, which would show where 32 °F should be 0 °C."""
    converted = numbers * convert.scale + convert.offset
    return np.where(np.abs(converted) < 1e4, np.round(converted, 11), converted) if convert.offset else converted
