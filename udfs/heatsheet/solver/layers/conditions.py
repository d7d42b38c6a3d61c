"""The functions that write boundary texts."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Rows, Table, Text, is_blank, read_entry
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError, require
from heatsheet.catalog.tables import check_length, is_header, read_number
from heatsheet.catalog.text import LONGEST_TEXT
from heatsheet.solver.layers.boundary import ALLOWED, read_boundary, write_number, write_term

topic = Topic("Boundary conditions")

BOUNDARY = Text("A boundary", ALLOWED, read_boundary)
Boundaries = Annotated[Array, BOUNDARY]
Written = Annotated[Any, Text("Boundary text")]
_MOST_SCHEDULE_ROWS = 1000


def _written(kind: str, *columns: Floats) -> Array:
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return np.array([write_term(kind, *numbers) for numbers in rows], dtype=object)


@topic.function
def bc_temperature(T: q.Surface) -> Written:
    """A boundary held at a fixed temperature, in °C.

    A face at 110 °C:
    >>> bc_temperature(110)
    'temperature(T=110)'
    """
    return _written("temperature", T)


@topic.function
def bc_flux(flux: Annotated[q.Flux, "Heat flux into the solid"]) -> Written:
    """A boundary with a given heat flux, positive into the solid.

    The base of a 1200 W iron of 0.03 m²:
    >>> bc_flux(40000)
    'flux(flux=40000)'
    """
    return _written("flux", flux)


@topic.function
def bc_insulated() -> Written:
    """A boundary that no heat crosses: insulation, a plane of symmetry, or the centre of a solid body.

    It has no arguments:
    >>> bc_insulated()
    'insulated()'
    """
    return write_term("insulated")


@topic.function
def bc_convection(h: q.Film, T_inf: q.Ambient) -> Written:
    """A boundary with convection to a fluid, whose temperature is in °C.

    An infinite h is a fixed temperature.

    Still air at 25 °C:
    >>> bc_convection(10, 25)
    'convection(h=10; T_inf=25)'
    """
    texts, fixed = _written("convection", h, T_inf), h == np.inf
    texts[fixed] = _written("temperature", T_inf[fixed])
    return texts


@topic.function
def bc_radiation(emissivity: q.Emissivity, T_surr: q.Surroundings) -> Written:
    """A grey boundary that radiates to large surroundings, whose temperature is in °C.

    Paint in a room at 25 °C:
    >>> bc_radiation(0.9, 25)
    'radiation(emissivity=0.9; T_surr=25)'
    """
    return _written("radiation", emissivity, T_surr)


@topic.function
def bc_combine(first: Boundaries, second: Boundaries, third: Boundaries = default()) -> Written:
    """The sum of two or three boundaries. Their fluxes add; a fixed temperature combines with nothing.

    Convection and radiation together:
    >>> bc_combine(bc_convection(10, 25), bc_radiation(0.9, 25))
    'convection(h=10; T_inf=25) + radiation(emissivity=0.9; T_surr=25)'
    """
    for name, column in (("first", first), ("second", second), ("third", third)):
        free = np.array([each is None or not each.ever_fixed for each in column])
        require(free, "{name} is a fixed temperature, which combines with nothing.", CellError.VALUE, name=name)
    texts = [" + ".join(each.text for each in row if each) for row in zip(first, second, third, strict=True)]
    fits = np.array([len(text) <= LONGEST_TEXT for text in texts])
    require(
        fits, "The sum is longer than the limit of {most} characters, which a cell holds.", most=grouped(LONGEST_TEXT)
    )
    return texts


def _read_column(name: str, rows: Rows) -> list[Any]:
    if len(rows) > 1 and len(rows[0]) > 1:
        raise HeatError(
            tr(
                "{name} is {rows}×{rows2}, but it must be one column or one row.",
                name=name,
                rows=len(rows),
                rows2=len(rows[0]),
            )
        )
    return [cell for row in rows for cell in row]


@topic.function
def bc_schedule(
    times: Annotated[list[Any], Table("Times, in s", "a column of times that do not decrease", _read_column)],
    boundaries: Annotated[list[Any], Table("The boundary at each time", "a column of boundaries", _read_column)],
) -> Written:
    """A boundary that changes with time, for LAYERS_TRANSIENT.

    Numbers vary linearly between rows, a repeated time is a step, and the first and last rows hold
    before and after.

    A surface ramped from 20 °C to 620 °C in an hour:
    >>> bc_schedule([[0], [3600]], bc_temperature([[20], [620]]))
    'schedule[0: temperature(T=20) | 3600: temperature(T=620)]'
    """
    if len(times) != len(boundaries):
        raise HeatError(
            tr("times has {times} rows, but boundaries has {boundaries}.", times=len(times), boundaries=len(boundaries))
        )
    pairs = enumerate(zip(times, boundaries, strict=True), 1)
    rows = [(number, pair) for number, pair in pairs if not all(map(is_blank, pair))]
    first = rows[0][1]
    heading = rows.pop(0)[1][0] if is_header(first) and "(" not in str(first[1]) else None
    check_length("times", len(rows) or -1, _MOST_SCHEDULE_ROWS)
    entries = []
    for number, (time, text) in rows:
        boundary = read_entry(BOUNDARY, f"Row {number} of boundaries", text)
        if boundary.scheduled:
            raise HeatError(tr("Row {number} of boundaries is a schedule, but schedules do not nest.", number=number))
        entries.append(f"{write_number(read_number(q.TIME, f'Row {number} of times', time, heading))}: {boundary.text}")
    return read_boundary("The schedule", f"schedule[{' | '.join(entries)}]").text
