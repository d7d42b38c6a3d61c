"""Exchange between grey, diffuse surfaces."""

import math
from typing import Annotated

import numpy as np

from heatsheet.catalog import columns, tables
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Mask
from heatsheet.catalog.columns import Column
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Quantity, Rows, Table, is_blank
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import TOO_EXTREME, num_error, require, value_error
from heatsheet.catalog.schemas import Schema
from heatsheet.catalog.working import in_textbook_form, step
from heatsheet.solver.basics import h_radiation
from heatsheet.solver.constants import ABSOLUTE_ZERO, STEFAN_BOLTZMANN
from heatsheet.solver.radiation.blackbody import Radiating, topic
from heatsheet.solver.radiation.views import View

MOST_SURFACES = 200
_LOOSE = 0.005
"""How far view factors read from a chart may miss their sums and reciprocity."""
_SURFACES = Schema(
    [
        columns.AREA,
        Column("emissivity", q.EMISSIVITY, "e, eps, ε, emissividade", default=math.nan),
        columns.T.but(default=math.nan),
        columns.HEAT.but(default=math.nan),
        Column("name", None, "nome, surface, superfície", default=None),
    ],
    MOST_SURFACES,
    needs_header=False,
    skips_unheaded=True,
)
_FACTOR = Quantity("", low=0, high=1)
_BAD_SUM = N_("The view factors from surface {number} sum to {total}, but they must sum to 1.")
_UNEQUAL = N_("Surfaces {i} and {j} break reciprocity: area × view factor is {one} one way and {other} the other.")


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
    """Area, emissivity, T and heat, of shape (4, surfaces), with NaN for what is to be found."""
    surfaces = []
    for record in _SURFACES.records(name, rows):
        if ("T" in record.cells) == ("heat" in record.cells):
            raise value_error("Row {number} of {name} must give T or heat, and not both.", number=record.row, name=name)
        T, heat = record.read("T"), record.read("heat")
        # A surface that reradiates needs no emissivity.
        emissivity = record.read("emissivity") if heat == 0 else record.require("emissivity")
        surfaces.append([record.read("area"), emissivity, T, heat])
    return np.array(surfaces).T


def _read_views(name: str, rows: Rows) -> Floats:
    """A square matrix, which may have the surfaces' names above it and on its left."""
    _, filled = tables.split_table(name, rows, MOST_SURFACES)
    tables.require_rows(name, filled)
    has_names = all(not is_blank(row[0]) and tables.is_header(row[:1]) for _, row in filled)
    first = 1 if has_names else 0
    last = first + len(filled)
    if any(len(row) < last or not all(map(is_blank, row[last:])) for _, row in filled):
        raise value_error("{name} must be square, with a row and a column for each surface.", name=name)
    factors = np.empty((len(filled), len(filled)))
    for i, j in np.ndindex(factors.shape):
        number, row = filled[i]
        factors[i, j] = tables.read_number(_FACTOR, tables.entry_name(f"F{j + 1}", number, name), row[first + j])
    return factors


@topic.function
def enclosure(
    surfaces: Annotated[
        Floats,
        _SURFACES.argument(
            "One row a surface, with its T or its heat", "rows of area, emissivity, T (°C) and heat", _read_surfaces
        ),
    ],
    view_factors: Annotated[
        Floats,
        Table("From each row's surface to each column's", "a square matrix", _read_views, lambda *_: (_FACTOR, "")),
    ],
) -> Annotated[Array, tables.spilled("The surfaces")]:
    """Spills the temperature, the net heat leaving and the radiosity of each surface of a grey enclosure.

    A surface with a heat of 0 reradiates. The view factors must sum to 1 and obey reciprocity, to 0.005.

    The first cell of the header, for two facing plates:
    >>> enclosure([[1, 0.8, 500], [1, 0.4, 100]], [[0, 1], [1, 0]])
    'Temperature [°C]'
    """
    from scipy.sparse.csgraph import connected_components

    area, emissivity, T, heat = surfaces
    links = _exchange_areas(area, view_factors)
    known = ~np.isnan(T)
    _, group = connected_components(links > 0)
    _refuse_first(
        ~np.isin(group, group[known & (emissivity > 0)]),
        N_("Surface {number} sees nothing that has a given T and emits, so its level is not set."),
    )
    _refuse_first(
        (emissivity == 0) & (np.abs(heat) > 0), N_("Surface {number} has an emissivity of 0, so it can pass no heat.")
    )
    # Radiosities count from one surface's black emission, so a nearly isothermal enclosure keeps its digits.
    datum = np.full(T.size, T[known][0])
    emission = h_radiation(np.ones(T.size), T, datum) * (T - datum)
    leaving = np.diag(links.sum(axis=1)) - links
    matrix = np.where(known[:, None], np.diag(emissivity * area) + (1 - emissivity)[:, None] * leaving, leaving)
    radiosity = np.linalg.solve(matrix / area[:, None], np.where(known, emissivity * emission, heat / area))
    heat = np.where(known, (links * (radiosity[:, None] - radiosity)).sum(axis=1), heat)
    radiosity += STEFAN_BOLTZMANN * (datum - ABSOLUTE_ZERO) ** 4
    black = radiosity + np.where(heat == 0, 0.0, heat * (1 - emissivity) / (emissivity * area))
    _refuse_first(
        ~known & (black < 0),
        N_("Surface {number} would be below absolute zero: more heat is drawn out than reaches it."),
    )
    T = np.where(known, T, (black / STEFAN_BOLTZMANN) ** 0.25 + ABSOLUTE_ZERO)
    numbers = np.array([T, heat, radiosity]).T
    require(np.isfinite(numbers).all().reshape(1), TOO_EXTREME.template)
    return tables.one_table([["Temperature [°C]", "Heat leaving [W]", "Radiosity [W/m²]"], *numbers.tolist()])


def _exchange_areas(area: Floats, views: Floats) -> Floats:
    """AᵢFᵢⱼ between different surfaces, made exactly reciprocal so that the heats balance."""
    tables.check_same_length("surfaces", area.size, "view_factors", len(views))
    sums = views.sum(axis=1)
    if np.abs(sums - 1).max() > _LOOSE:
        worst = int(np.abs(sums - 1).argmax())
        raise num_error(_BAD_SUM, number=worst + 1, total=sums[worst])
    links = area[:, None] * views
    missed = np.abs(links - links.T) > _LOOSE * (np.minimum.outer(area, area) + links + links.T)
    if missed.any():
        i, j = np.argwhere(missed)[0].tolist()
        raise num_error(_UNEQUAL, i=i + 1, j=j + 1, one=links[i, j], other=links[j, i])
    return (links + links.T) / 2 * (1 - np.eye(area.size))


def _refuse_first(surfaces: Mask, sentence: str) -> None:
    if surfaces.any():
        raise num_error(sentence, number=int(surfaces.argmax()) + 1)
