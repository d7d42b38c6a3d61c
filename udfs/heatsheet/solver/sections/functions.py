"""The SECTION_ functions."""

import math
from collections.abc import Callable, Iterator
from typing import Annotated, Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.columns import KEY
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Quantity, Table
from heatsheet.catalog.language import N_, grouped, show, tr
from heatsheet.catalog.refusals import CellError, Concern, HeatError, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.working import caution, report, showing, step, unrecorded
from heatsheet.solver.sections.drawing import (
    LEGEND,
    MOST_CELLS,
    SIZE,
    Drawing,
    Legend,
    Sizes,
    read_drawing,
    read_legend,
    read_sizes,
)

topic = Topic("Cross-sections", "Incropera et al. (2007), chapter 4; checked against ISO 10211")

Drawn = Annotated[
    Drawing, Table("The section, with a key in each cell", f"up to {MOST_CELLS} by {MOST_CELLS} cells", read_drawing)
]
Keys = Annotated[
    Legend,
    LEGEND.argument(
        "What each key is",
        "a header and rows of key, with a boundary or a solid's k, rho, cp, q_gen or material",
        read_legend,
    ),
]
Widths = Annotated[
    Sizes,
    Table("Widths of the columns, in m", "one number, or one for each column", read_sizes, lambda *_: (SIZE, "m")),
]
Heights = Annotated[
    Sizes,
    Table(
        "Heights of the rows from the top, in m", "one number, or one for each row", read_sizes, lambda *_: (SIZE, "m")
    ),
]
Form = Annotated[
    Ints,
    Choice(
        "Planar, or turned about a vertical axis",
        {"planar": ("plana", "plano"), "axial": ("axisymmetric", "axissimétrica")},
    ),
]
Bore = Annotated[q.Distance, "Radius at which an axial section begins"]
Start = Annotated[q.Initial, "Uniform temperature at the start of a transient"]
_MOST_MAPPED = 1_000_000
_UNSETTLED = N_(
    "The solver cannot meet its accuracy here on its finest mesh. Sharp corners between very unlike cells are "
    "the usual cause."
)


class Asked(NamedTuple):
    """The arguments that make a section and its moment."""

    tables: tuple[Drawing, Legend, Sizes, Sizes]
    geometry: Ints
    r_inner: Floats
    T_i: Floats
    time: Floats

    def cases(self) -> Iterator[tuple[Any, float, Ints]]:
        """Each section and time, with its rows."""
        # SciPy's sparse solvers take long to import.
        from heatsheet.solver.sections.section import geometry_of, section_of

        steady = np.isnan(self.time)
        require(steady | ~np.isnan(self.T_i), "T_i is blank, but a transient needs it.", CellError.NA)
        caution(steady & ~np.isnan(self.T_i), "T_i is not used, since there is no time.")
        caution((self.geometry == 0) & (self.r_inner > 0), 'r_inner is not used, since the geometry is not "axial".')
        columns = (
            self.geometry,
            self.r_inner * self.geometry,
            np.where(steady, 0, self.T_i),
            np.where(steady, -1, self.time),
        )
        distinct, which = np.unique(np.array(columns).T, axis=0, return_inverse=True)
        for number, rows in groups(which.ravel()):
            axial, r_inner, T_i, time = distinct[number].tolist()
            try:
                section = section_of(geometry_of(*self.tables, bool(axial), r_inner), None if time < 0 else T_i)
            except HeatError as refusal:
                require(which.ravel() != number, "{reason}", refusal.code, reason=refusal.sentence)
            yield section, math.nan if time < 0 else time, rows

    def answered(
        self, answer: Callable[[Any, float, Ints], tuple[Any, Any]], unit: str, keys: Ints | None = None
    ) -> Floats:
        """`answer` gives some rows' values and the solver's own account. Rows of different `keys` are asked apart."""
        values, said = np.full(self.time.size, np.nan), []
        kinds = np.zeros(self.time.size) if keys is None else keys
        for section, time, rows in (
            (*case[:2], case[2][part]) for case in self.cases() for _, part in groups(kinds[case[2]])
        ):
            try:
                with unrecorded():
                    values[rows], found = answer(section, time, rows)
            except HeatError as refusal:
                said.append((rows, [Concern.of(refusal)]))
                continue
            said.append((rows, found.state.concerns if found else []))
        report(self.time.size, said)
        require(~np.isnan(values), _UNSETTLED)
        if showing() and found:
            _show(section, found, unit)
        return values


@topic.function
def section_t(
    drawing: Drawn,
    legend: Keys,
    widths: Widths,
    heights: Heights,
    x: Annotated[q.Distance, "Distance from the solid's left edge, or the radius"],
    y: Annotated[q.Distance, "Height above the solid's lower edge"],
    geometry: Form = default("planar"),
    r_inner: Bore = default(0),
    T_i: Start = default(),
    time: q.Moment = default(),
) -> q.Temperature:
    """Temperature at a point of a cross-section that is drawn in cells: steady, or at a time. Temperatures are in °C.

    A side that faces a boundary's cell has that boundary, and any other is insulated. The solver makes its own mesh,
    to 2e-4 of the temperature span.

    The NAFEMS T4 plate:
    >>> section_t([["a", ""], ["s", "a"], ["b", ""]], [["key", "k", "boundary"], ["s", 52, ""],
    ...           ["a", "", "convection(h=750; T_inf=0)"], ["b", "", "temperature(T=100)"]], 0.6, 1, 0.6, 0.2)
    18.25
    """
    asked, x, y = Asked((drawing, legend, widths, heights), geometry, r_inner, T_i, time), np.asarray(x), np.asarray(y)
    reasons = np.full(x.size, "", dtype=object)
    for section, _, rows in asked.cases():
        reasons[rows] = _outside(section.geometry, x[rows], y[rows])
    require(reasons == "", "{reason}", reason=reasons)

    def answer(section: Any, moment: float, rows: Ints) -> tuple[Any, Any]:
        found = section.temperatures(moment, x[rows], y[rows]) if moment else None
        return found.values if found else T_i[rows], found

    return asked.answered(answer, "K")


def _outside(geometry: Any, x: Floats, y: Floats) -> Array:
    up, across, inside = geometry.cell_at(x, y)
    reasons = np.full(x.size, "", dtype=object)
    for row in np.flatnonzero(~inside).tolist():
        facts = {"x": x[row], "y": y[row], "left": geometry.x[0], "right": geometry.x[-1], "top": geometry.y[-1]}
        if geometry.x[0] <= x[row] <= geometry.x[-1] and y[row] <= geometry.y[-1]:
            cell = geometry.label(
                int(np.clip(up[row], 0, geometry.y.size - 2)), int(np.clip(across[row], 0, geometry.x.size - 2))
            )
            reasons[row] = tr("The point at x = {x}, y = {y} is in {cell}, which is not solid.", cell=cell, **facts)
        else:
            reasons[row] = tr(
                (
                    "The point at x = {x}, y = {y} is outside the solid, whose x runs from {left} to {right}, and y "
                    "up to {top}."
                ),
                **facts,
            )
    return reasons


@topic.function
def section_q(
    drawing: Drawn,
    legend: Keys,
    widths: Widths,
    heights: Heights,
    key: Annotated[Array, KEY, "Key of the boundary"],
    geometry: Form = default("planar"),
    r_inner: Bore = default(0),
    T_i: Start = default(),
    time: q.Moment = default(),
) -> Annotated[q.Number, "Heat entering: W/m, or W if axial"]:
    """Heat that enters a cross-section through the boundary of one key, to 0.1 %: in W/m, or in W if it is axial.

    A brick between two faces at 20 °C and 0 °C:
    >>> section_q([["in", "b", "out"]], [["key", "k", "boundary"], ["b", 0.7, ""],
    ...           ["in", "", "temperature(T=20)"], ["out", "", "temperature(T=0)"]], 0.1, 0.2, "in")
    28.000
    """
    asked = Asked((drawing, legend, widths, heights), geometry, r_inner, T_i, time)
    numbers = np.array([legend.numbers.get(each.casefold(), -1) for each in key])
    touching = next(asked.cases())[0].boundaries
    require(
        np.isin(numbers, list(touching)),
        'key is "{key}", but no side of the solid faces a boundary of that key.',
        CellError.VALUE,
        key=key,
    )
    require(time != 0, "time is 0, but the heat is known only after the start.")

    def answer(section: Any, moment: float, rows: Ints) -> tuple[Any, Any]:
        found = section.heats(moment, int(numbers[rows[0]]))
        return found.values[numbers[rows[0]]], found

    return asked.answered(answer, "W" if geometry[0] else "W/m", numbers)


@topic.function
def section_map(
    drawing: Drawn,
    legend: Keys,
    widths: Widths,
    heights: Heights,
    divisions: Annotated[
        Floats, Quantity("Parts that each cell is cut into, each way", low=1, high=100, whole=True)
    ] = default(1),
    geometry: Form = default("planar"),
    r_inner: Bore = default(0),
    T_i: Start = default(),
    time: q.Moment = default(),
) -> Annotated[Array, spilled("The temperatures")]:
    """Spills the temperature at the centre of each cell of a cross-section, laid out as it is drawn. It is in °C.

    Cells outside the solid are empty.

    The first cell, of a brick that is warmed from its right:
    >>> section_map([["b", "in"]], [["key", "k", "boundary"], ["b", 0.7, ""], ["in", "", "temperature(T=20)"]],
    0.1, 0.2)
    20.000
    """
    asked, parts = Asked((drawing, legend, widths, heights), geometry, r_inner, T_i, time), int(divisions[0])
    shape = next(asked.cases())[0].geometry
    if math.prod(shape.shape) * parts**2 > _MOST_MAPPED:
        raise HeatError(
            tr("The result would pass the limit of {most} values.", most=grouped(_MOST_MAPPED)), CellError.NUM
        )
    up, across = np.nonzero(shape.solid[1:-1, 1:-1].repeat(parts, 0).repeat(parts, 1))
    x, y = (
        np.interp((at + 0.5) / parts, np.arange(lines.size), lines) for at, lines in ((across, shape.x), (up, shape.y))
    )
    table = np.full((parts * shape.shape[0], parts * shape.shape[1]), "", dtype=object)

    def answer(section: Any, moment: float, _: Ints) -> tuple[Any, Any]:
        found = section.temperatures(moment, x, y) if moment else None
        values = found.values if found else np.full(x.size, T_i[0])
        table[parts * (shape.bottom + 1) - 1 - up, parts * shape.left + across] = values.tolist()
        return values.sum(), found

    asked.answered(answer, "K")
    return one_table(table.tolist())


def _show(section: Any, found: Any, unit: str) -> None:
    power, keys = "W" if section.geometry.axial else "W/m", section.geometry.legend.keys
    step(N_("Method"), N_("numerical"), "", N_("The heat equation on two meshes, refined until they agree"))
    step(N_("Unknowns"), found.mesh.size)
    step(
        N_("Error estimate"),
        float(np.nanmax(found.estimate)),
        unit,
        N_("The largest difference between the two meshes"),
    )
    with unrecorded():
        heats = found.mesh.heats(found.state)
    for key in found.mesh.keys:
        step(tr("Heat in at {key}", key=show(keys[key])), float(heats[key]), power)
    generated = step(N_("Heat generated"), float(found.mesh.system.source.sum()), power)
    step(
        N_("Imbalance") if math.isnan(found.state.stored) else N_("Heat being stored"),
        float(heats.sum()) + generated,
        power,
    )
