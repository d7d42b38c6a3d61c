"""Nominal pipe sizes, from the tables of the `fluids` package."""

import contextlib
import math
import re
from functools import cache
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, object_groups
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Text, must_be
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.measures import measured_amount
from heatsheet.catalog.refusals import HeatError, na_error, require
from heatsheet.catalog.text import compact, split_measure
from heatsheet.catalog.working import caution, step

topic = Topic("Pipe sizes", "ASME B36.10M and B36.19M")

_DN = dict(
    zip(
        (6, 8, 10, 15, 20, 25, 32, 40, 50, 65, 80, 90),
        (0.125, 0.25, 0.375, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 3.5),
        strict=True,
    )
)
"""From DN 100 on, 25 stands for an inch."""
_SIZE = N_('a nominal size, such as 4, "1 1/2" or "DN100"')
_NUMBERED = ("5", "10", "20", "30", "40", "60", "80", "100", "120", "140", "160")
_BY_WEIGHT = ("STD", "XS", "XXS")
_STAINLESS = ("5S", "10S", "40S", "80S")
_STEEL = (*_NUMBERED, *_BY_WEIGHT, *_STAINLESS)


@cache
def _tables() -> dict[str, dict[float, tuple[float, float]]]:
    """For each schedule and size in inches, the outer and inner diameters."""
    try:
        from fluids.piping import schedule_lookup
    except ImportError as error:
        raise na_error("The package fluids does not load ({error}). Run: heatsheet doctor", error=str(error)) from None
    return {
        schedule: {
            size: (round(outer / 1e3, 7), round(inner / 1e3, 7))
            for size, inner, outer, _ in zip(*schedule_lookup[schedule], strict=True)
        }
        for schedule in _STEEL
    }


@cache
def _outer_diameters() -> dict[float, float]:
    # The tables round a few diameters differently, and the commonest schedules count.
    return {size: outer for schedule in (*_STEEL, "STD", "40") for size, (outer, _) in _tables()[schedule].items()}


def _read_size(name: str, text: str) -> float:
    inches = math.nan
    if metric := re.fullmatch("dn([0-9]{1,4})", compact(text)):
        inches = int(metric[1]) / 25 if int(metric[1]) >= 100 else _DN.get(int(metric[1]), math.nan)
    elif measure := split_measure(re.sub(r'(?i)^\s*NPS|(?:in|inch|pol|"|”|″)?\s*$', "", text) + " in"):
        with contextlib.suppress(ValueError):
            inches = measured_amount(*measure) if measure[1] == "in" else math.nan
    if inches not in _outer_diameters():
        raise HeatError(must_be(name, text, tr(_SIZE)))
    return inches


def _read_schedule(name: str, text: str) -> str:
    schedule = re.sub(r"^(?:SCHEDULE|SCH\.?)", "", compact(text).upper()).replace("STANDARD", "STD")
    if schedule not in _STEEL:
        raise HeatError(must_be(name, text, ", ".join(_STEEL)))
    return schedule


NominalSize = Annotated[
    Floats, Text("Nominal size: in inches, or as DN", _SIZE, _read_size, np.float64, takes_numbers=True)
]
Schedule = Annotated[
    Array,
    Text("Schedule of the wall", '5 to 160, "STD", "XS", "XXS", or "5S" to "80S"', _read_schedule, takes_numbers=True),
]


def _diameters(size: Floats, table: dict[float, float]) -> Floats:
    """NaN for a size that the table lacks."""
    sizes = sorted(_outer_diameters())
    return np.array([table.get(each, math.nan) for each in sizes])[np.array(sizes).searchsorted(size)]


@topic.function
def pipe_od(size: NominalSize) -> Annotated[q.Extent, "Outer diameter"]:
    """Outer diameter of a steel pipe of a nominal size (ASME B36.10M and B36.19M).

    A 4-inch pipe:
    >>> pipe_od("DN100")
    0.1143
    """
    caution(size >= 25, "size is read as {size} inches. For a metric size, write it as DN.", size=size)
    return _diameters(size, _outer_diameters())


@topic.function
def pipe_id(size: NominalSize, schedule: Schedule = default("40")) -> Annotated[q.Extent, "Inner diameter"]:
    """Inner diameter of a steel pipe of a nominal size and schedule (ASME B36.10M and B36.19M).

    An inch and a half, schedule 80:
    >>> pipe_id("1 1/2", 80)
    0.0381
    """
    step(N_("Outer diameter"), pipe_od(size), "m")
    inner = np.empty(size.size)
    for name, rows in object_groups(schedule):
        inner[rows] = _diameters(size[rows], {each: bore for each, (_, bore) in _tables()[name].items()})
    require(~np.isnan(inner), "Schedule {schedule} has no pipe of {size} inches.", schedule=schedule, size=size)
    return inner
