"""The functions that write boundary texts."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, groups
from heatsheet.catalog.columns import Column
from heatsheet.catalog.declaration import ADDED, Topic, default
from heatsheet.catalog.kinds import NumberOrText, Table, Text
from heatsheet.catalog.language import grouped, tr
from heatsheet.catalog.refusals import CellError, HeatError, require, value_error
from heatsheet.catalog.schemas import column_argument, side_by_side
from heatsheet.catalog.tables import read_column
from heatsheet.catalog.text import LONGEST_TEXT
from heatsheet.catalog.units import ATMOSPHERE
from heatsheet.solver.boundaries import kinds
from heatsheet.solver.boundaries.laws import Term
from heatsheet.solver.boundaries.schedule_text import write_schedule
from heatsheet.solver.boundaries.texts import ALLOWED, Boundary, read_boundary
from heatsheet.solver.convection.surfaces import SURFACE, Surface
from heatsheet.solver.properties.curves import is_curve, parse_curve
from heatsheet.solver.properties.humid_air import Dry, Humidity, require_moist
from heatsheet.solver.properties.lookup import Pressure

topic = Topic("Boundary conditions", "Incropera et al. (2007), chapter 2")

BOUNDARY = Text("A boundary", ALLOWED, read_boundary)
Boundaries = Annotated[Array, BOUNDARY]
More = Annotated[Boundaries, ADDED]
Written = Annotated[Any, Text("Boundary text")]
_MOST_SCHEDULE_ROWS = 1000


def _read_film_curve(name: str, text: str) -> str | None:
    return text.strip() if is_curve(text) and parse_curve(name, text, kinds.FILM) else None


Film = Annotated[
    Array,
    NumberOrText(q.FILM.help, q.FILM.unit, low=0, may_be_infinite=True, parse=_read_film_curve, or_else="a HEAT_CURVE"),
]


def _written(kind: type[Term], *columns: Floats) -> Array:
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return np.array([kind.write(*numbers) for numbers in rows], dtype=object)


@topic.function
def bc_temperature(T: q.Surface) -> Written:
    """A boundary held at a fixed temperature, in °C.

    A face at 110 °C:
    >>> bc_temperature(110)
    'temperature(T=110)'
    """
    return _written(kinds.Temperature, T)


@topic.function
def bc_flux(flux: Annotated[q.Flux, "Heat flux into the solid"]) -> Written:
    """A boundary with a given heat flux, positive into the solid.

    The base of a 1200 W iron of 0.03 m²:
    >>> bc_flux(40000)
    'flux(flux=40000)'
    """
    return _written(kinds.Flux, flux)


@topic.function
def bc_insulated() -> Written:
    """A boundary that no heat crosses: insulation, a plane of symmetry, or the centre of a solid body.

    It has no arguments:
    >>> bc_insulated()
    'insulated()'
    """
    return kinds.INSULATED


@topic.function
def bc_convection(h: Film, T_inf: q.Ambient) -> Written:
    """A boundary with convection to a fluid, whose temperature is in °C.

    An infinite h is a fixed temperature. h may also be a HEAT_CURVE of the surface's temperature, such as a
    quench oil's.

    Still air at 25 °C:
    >>> bc_convection(10, 25)
    'convection(h=10; T_inf=25)'
    """
    texts = _written(kinds.Convection, h, T_inf)
    fixed = h == np.inf
    texts[fixed] = _written(kinds.Temperature, T_inf[fixed])
    return texts


@topic.function
def bc_radiation(emissivity: q.Emissivity, T_surr: q.Surroundings) -> Written:
    """A grey boundary that radiates to large surroundings, whose temperature is in °C.

    Paint in a room at 25 °C:
    >>> bc_radiation(0.9, 25)
    'radiation(emissivity=0.9; T_surr=25)'
    """
    return _written(kinds.Radiation, emissivity, T_surr)


@topic.correlation(
    "As H_FREE, with H_PLATE, H_CROSSFLOW or NU_SPHERE in a wind",
    also="the tops of their ranges, at the surface's temperature",
)
def bc_air(
    T_air: Annotated[Floats, kinds.AIR_TEMPERATURE],
    emissivity: q.Emissivity,
    surface: Surface,
    L: Annotated[q.Length, "Height, area over perimeter, or diameter"],
    wind: Annotated[q.Velocity, "Speed of the wind"] = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> Written:
    """A boundary in open air, whose h follows the surface's temperature. T_air is in °C.

    Radiation, plus convection with h = (h_free⁴ + h_wind⁴)^¼.

    A painted wall, 2 m tall, in a room:
    >>> bc_air(25, 0.9, "vertical", 2)
    'air(T_air=25; emissivity=0.9; L=2; wind=0; vertical)'
    """
    names = list(SURFACE.options)
    rows = zip(_written(kinds.OpenAir, T_air, emissivity, L, wind), surface.tolist(), extrapolate.tolist(), strict=True)
    return [f"{text[:-1]}; {names[code]}{'; extrapolate' * lifted})" for text, code, lifted in rows]


@topic.function
def bc_evaporation(
    h: Annotated[q.FiniteFilm, "Coefficient of convection at the surface"],
    T_air: Dry,
    humidity: Humidity,
    pressure: Pressure = default(),
) -> Written:
    """A wet boundary that loses the latent heat of EVAPORATION. Combine it with convection and radiation.

    An open tank in a damp room:
    >>> bc_evaporation(8, 25, 0.5)
    'evaporation(h=8; T_air=25; humidity=0.5; pressure=101325)'
    """
    pressure = np.where(np.isnan(pressure), ATMOSPHERE, pressure)
    require_moist(T_air, humidity, pressure)
    return _written(kinds.Evaporation, h, T_air, humidity, pressure)


@topic.function
def bc_soil(
    k: Annotated[q.Conductivity, "Conductivity of the soil"],
    depth: Annotated[q.Length, "Depth from the surface to the axis"],
    T_ground: Annotated[q.Temperature, "Temperature of the ground's surface"],
) -> Written:
    """The outside of a buried cylinder, by its shape factor, for steady layers and for lines.

    A main one metre down:
    >>> bc_soil(1.5, 1, 8)
    'soil(k=1.5; depth=1; T_ground=8)'
    """
    return _written(kinds.Soil, k, depth, T_ground)


@topic.function
def bc_combine(
    first: Boundaries,
    second: Boundaries,
    third: Boundaries = default(),
    fourth: More = default(),
    fifth: More = default(),
    sixth: More = default(),
) -> Written:
    """The sum of up to six boundaries. Their fluxes add; a fixed temperature combines with nothing.

    Convection and radiation together:
    >>> bc_combine(bc_convection(10, 25), bc_radiation(0.9, 25))
    'convection(h=10; T_inf=25) + radiation(emissivity=0.9; T_surr=25)'
    """
    given = {"first": first, "second": second, "third": third, "fourth": fourth, "fifth": fifth, "sixth": sixth}
    for name, column in given.items():
        free = np.array([each is None or not each.ever_fixed for each in column])
        require(free, "{name} is a fixed temperature, which combines with nothing.", CellError.VALUE, name=name)
    texts = [_sum([each for each in row if each]) for row in zip(*given.values(), strict=True)]
    fits = np.array([len(text) <= LONGEST_TEXT for text in texts])
    require(
        fits, "The sum is longer than the limit of {most} characters, which a cell holds.", most=grouped(LONGEST_TEXT)
    )
    return texts


def _sum(boundaries: list[Boundary]) -> str:
    text = " + ".join(each.text for each in boundaries)
    parts = [part for each in boundaries for part in each.parts]
    if len(text) <= LONGEST_TEXT:
        return text
    return " + ".join(write_schedule(part.entries, part.period, 0) if part.entries else part.text for part in parts)


@topic.function
def bc_schedule(
    times: Annotated[list[Any], column_argument("Times, in s", "a column of times that do not decrease", q.TIME)],
    boundaries: Annotated[list[Any], Table("The boundary at each time", "a column of boundaries", read_column)],
    period: Annotated[Floats, q.positive("Time after which the rows repeat, for ever", "s")] = default(),
) -> Written:
    """A boundary that changes with time, for LAYERS_TRANSIENT.

    Numbers vary linearly between rows, a repeated time is a step, and the first and last rows hold
    before and after. With a period, all of that repeats.

    A surface ramped from 20 °C to 620 °C in an hour:
    >>> bc_schedule([[0], [3600]], bc_temperature([[20], [620]]))
    'schedule[0: temperature(T=20) | 3600: temperature(T=620)]'
    """
    entries = []
    for row in side_by_side(
        Column("times", q.TIME), times, Column("boundaries", BOUNDARY), boundaries, _MOST_SCHEDULE_ROWS
    ):
        boundary = row.read("boundaries")
        if boundary.scheduled:
            raise value_error("Row {number} of boundaries is a schedule, but schedules do not nest.", number=row.row)
        entries.append((row.read("times"), boundary.text))
    texts, reasons = np.full((2, period.size), "", dtype=object)
    for length, part in groups(np.nan_to_num(period)):
        try:
            texts[part] = read_boundary(tr("The schedule"), write_schedule(tuple(entries), length, LONGEST_TEXT)).text
        except HeatError as refusal:
            if refusal.code is not CellError.NUM:
                raise
            reasons[part] = refusal.sentence
    require(reasons == "", "{reason}", reason=reasons)
    return texts
