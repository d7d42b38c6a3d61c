"""Exchange between grey, diffuse surfaces."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Quantity, Rows, Table, is_blank
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import CellError, HeatError, require
from heatsheet.catalog.tables import check_length, entry_name, filled_rows, is_header, one_table, read_number, spilled
from heatsheet.catalog.text import fold
from heatsheet.catalog.units import split_heading
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.basics import h_radiation
from heatsheet.solver.constants import ABSOLUTE_ZERO, STEFAN_BOLTZMANN
from heatsheet.solver.radiation.blackbody import Radiating, topic
from heatsheet.solver.radiation.views import View

MOST_SURFACES = 200
_LOOSE = 0.005
"""How far view factors read from a chart may miss their sums and reciprocity."""
_COLUMNS = {"area": q.positive("", "m²"), "emissivity": q.EMISSIVITY, "T": q.TEMPERATURE, "heat": Quantity("", "W")}
_SPELLINGS = {
    "area": "a area",
    "emissivity": "e eps ε emissivity emissividade",
    "T": "t temp temperature temperatura",
    "heat": "q heat calor",
    "name": "name nome surface superficie",
}
_FACTOR = Quantity("", low=0, high=1)


@topic.function
def q_two_surfaces(
    emissivity1: q.Emissivity,
    area1: q.Area,
    T1: Radiating,
    emissivity2: q.Emissivity,
    area2: Annotated[Floats, Quantity("Area", "m²", low=0, above_low=True, may_be_infinite=True)],
    T2: Radiating,
    F12: View = default(1),
) -> Annotated[q.Power, "Heat from surface 1 to surface 2"]:
    """Radiation between two grey surfaces that form an enclosure. Temperatures are in °C.

    A metre of a cryogenic line in its vacuum jacket:
    >>> q_two_surfaces(0.02, 0.0628, -196.15, 0.05, 0.157, 26.85)
    -0.4985917
    """
    F21 = step("F21", area1 * F12 / area2)
    require(
        F21 <= 1 + _LOOSE,
        "By reciprocity F21 would be {F21}, above 1. Surface 1 should be the smaller, or F12 lower.",
        F21=F21,
    )
    resistance = (1 - emissivity1) / (emissivity1 * area1) + 1 / (area1 * F12) + (1 - emissivity2) / emissivity2 / area2
    resistance = step(N_("Resistance"), np.where(emissivity2 == 0, np.inf, resistance), "1/m²")
    return in_textbook_form(
        h_radiation(np.ones(T1.size), T1, T2) * (T1 - T2) / resistance,
        lambda: STEFAN_BOLTZMANN * ((T1 - ABSOLUTE_ZERO) ** 4 - (T2 - ABSOLUTE_ZERO) ** 4) / resistance,
    )


def _read_surfaces(name: str, rows: Rows) -> Floats:
    """Area, emissivity, T and heat as rows of an array, with NaN for what is to be found."""
    filled, columns = filled_rows(name, rows, MOST_SURFACES), list(_COLUMNS)
    headings = filled.pop(0)[1] if is_header(filled[0][1]) else [None] * len(rows[0])
    if any(headings):
        columns = [_column(name, heading) for heading in headings]
    check_length(name, len(filled) or -1, MOST_SURFACES)
    if any(columns.count(each) > 1 for each in _COLUMNS) or any(
        not is_blank(cell) for _, row in filled for cell in row[len(columns) :]
    ):
        raise HeatError(
            tr("{name} must have these columns, once each: {columns}.", name=name, columns=", ".join(_COLUMNS))
        )
    table = np.full((4, len(filled)), np.nan)
    for at, (number, row) in enumerate(filled):
        given = {column: pair for column, *pair in zip(columns, row, headings, strict=False) if not is_blank(pair[0])}
        if ("T" in given) == ("heat" in given):
            raise HeatError(tr("Row {number} of {name} must give T or heat, and not both.", number=number, name=name))
        for place, (column, kind) in reversed(list(enumerate(_COLUMNS.items()))):
            # A surface that reradiates needs no emissivity.
            if column in given or column == "area" or (column == "emissivity" and table[3, at] != 0):
                table[place, at] = read_number(kind, entry_name(column, number, name), *given.get(column, [None]))
    return table


def _column(name: str, heading: Any) -> str:
    word = "name" if is_blank(heading) else fold(split_heading(heading)[0])
    for column, spellings in _SPELLINGS.items():
        if word in spellings.split():
            return column
    raise HeatError(tr("{name} must have these columns, once each: {columns}.", name=name, columns=", ".join(_COLUMNS)))


def _read_views(name: str, rows: Rows) -> Floats:
    filled = filled_rows(name, rows, MOST_SURFACES)
    filled = filled[is_header(filled[0][1]) :]
    check_length(name, len(filled) or -1, MOST_SURFACES)
    first = int(all(not is_blank(row[0]) and is_header(row[:1]) for _, row in filled))
    last = first + len(filled)
    if any(len(row) < last or not all(map(is_blank, row[last:])) for _, row in filled):
        raise HeatError(tr("{name} must be square, with a row and a column for each surface.", name=name))
    return np.array(
        [
            [read_number(_FACTOR, entry_name(f"F{at}", n, name), cell) for at, cell in enumerate(row[first:last], 1)]
            for n, row in filled
        ]
    )


@topic.function
def enclosure(
    surfaces: Annotated[
        Floats,
        Table("One row a surface, with its T or its heat", "rows of area, emissivity, T (°C) and heat", _read_surfaces),
    ],
    view_factors: Annotated[Floats, Table("From each row's surface to each column's", "a square matrix", _read_views)],
) -> Annotated[Array, spilled("The surfaces")]:
    """Spills the temperature, the net heat leaving and the radiosity of each surface of a grey enclosure.

    A surface with a heat of 0 reradiates. The view factors must sum to 1 and obey reciprocity, to 0.005.

    The first cell of the header, for two facing plates:
    >>> enclosure([[1, 0.8, 500], [1, 0.4, 100]], [[0, 1], [1, 0]])
    'Temperature [°C]'
    """
    from scipy.sparse.csgraph import connected_components

    area, emissivity, T, heat = surfaces
    links, known = _exchange_areas(area, view_factors), ~np.isnan(T)
    _, group = connected_components(links > 0)
    if (adrift := ~np.isin(group, group[known & (emissivity > 0)])).any():
        raise _refusal(
            tr(
                "Surface {number} sees nothing that has a given T and emits, so its level is not set.",
                number=int(adrift.argmax()) + 1,
            )
        )
    if (mirror := (emissivity == 0) & (np.abs(heat) > 0)).any():
        raise _refusal(
            tr("Surface {number} has an emissivity of 0, so it can pass no heat.", number=int(mirror.argmax()) + 1)
        )
    # Radiosities count from one surface's black emission, so a nearly isothermal enclosure keeps its digits.
    datum, ones = np.full(T.size, T[known][0]), np.ones(T.size)
    emission, leaving = h_radiation(ones, T, datum) * (T - datum), np.diag(links.sum(axis=1)) - links
    matrix = np.where(known[:, None], np.diag(emissivity * area) + (1 - emissivity)[:, None] * leaving, leaving)
    radiosity = np.linalg.solve(matrix / area[:, None], np.where(known, emissivity * emission, heat / area))
    heat = np.where(known, (links * (radiosity[:, None] - radiosity)).sum(axis=1), heat)
    radiosity += STEFAN_BOLTZMANN * (datum - ABSOLUTE_ZERO) ** 4
    black = radiosity + np.where(heat == 0, 0.0, heat * (1 - emissivity) / (emissivity * area))
    if (frozen := ~known & (black < 0)).any():
        raise _refusal(
            tr(
                "Surface {number} would be below absolute zero: more heat is drawn out than reaches it.",
                number=int(frozen.argmax()) + 1,
            )
        )
    numbers = np.array([np.where(known, T, (black / STEFAN_BOLTZMANN) ** 0.25 + ABSOLUTE_ZERO), heat, radiosity]).T
    require(np.isfinite(numbers).all().reshape(1), "The inputs are too extreme for floating-point numbers.")
    return one_table([["Temperature [°C]", "Heat leaving [W]", "Radiosity [W/m²]"], *numbers.tolist()])


def _exchange_areas(area: Floats, views: Floats) -> Floats:
    """AᵢFᵢⱼ between different surfaces, made exactly reciprocal so that the heats balance."""
    if len(views) != area.size:
        raise HeatError(
            tr(
                "{first} has {rows} rows, but {second} has {others}.",
                first="surfaces",
                rows=area.size,
                second="view_factors",
                others=len(views),
            )
        )
    sums, links = views.sum(axis=1), area[:, None] * views
    if np.abs(sums - 1).max() > _LOOSE:
        worst = int(np.abs(sums - 1).argmax())
        raise _refusal(
            tr(
                "The view factors from surface {number} sum to {total}, but they must sum to 1.",
                number=worst + 1,
                total=sums[worst],
            )
        )
    missed = np.abs(links - links.T) > _LOOSE * (np.minimum.outer(area, area) + links + links.T)
    if missed.any():
        i, j = np.argwhere(missed)[0].tolist()
        raise _refusal(
            tr(
                "Surfaces {i} and {j} break reciprocity: area × view factor is {one} one way and {other} the other.",
                i=i + 1,
                j=j + 1,
                one=links[i, j],
                other=links[j, i],
            )
        )
    return np.asarray((links + links.T) / 2 * (1 - np.eye(area.size)))


def _refusal(sentence: str) -> HeatError:
    return HeatError(sentence, CellError.NUM)
