"""The SECTION_ functions."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Annotated, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, groups
from heatsheet.catalog.columns import KEY
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Choice, Quantity
from heatsheet.catalog.language import N_, grouped, show, tr
from heatsheet.catalog.refusals import CellError, Concern, HeatError, num_error, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.working import caution, report, showing, step, unrecorded
from heatsheet.solver.sections.drawing import Drawn, Geometry, Heights, Keys, Widths, geometry_of
from heatsheet.solver.sections.grid import BLANK

if TYPE_CHECKING:
    from heatsheet.solver.sections.section import Answer, Section

topic = Topic("Cross-sections", "Incropera et al. (2007), chapter 4; checked against ISO 10211")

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


class Case(NamedTuple):
    """The rows that ask about one section at one time, which is infinite if it is steady."""

    section: "Section"
    time: float
    rows: Ints


class Asked(NamedTuple):
    """The arguments that make a section and its moment. Each array has one element for each of the body's rows."""

    tables: tuple[Drawn, Keys, Widths, Heights]
    axial: Ints
    r_inner: Floats
    T_i: Floats
    time: Floats

    def cases(self) -> Iterator[Case]:
        # SciPy's sparse solvers take long to import.
        from heatsheet.solver.sections.section import section_of

        steady = np.isnan(self.time)
        require(steady | ~np.isnan(self.T_i), "T_i is blank, but a transient needs it.", CellError.NA)
        caution(steady & ~np.isnan(self.T_i), "T_i is not used, since there is no time.")
        caution((self.axial == 0) & (self.r_inner > 0), 'r_inner is not used, since the geometry is not "axial".')
        used = self.axial, self.r_inner * self.axial, np.where(steady, 0, self.T_i), np.where(steady, np.inf, self.time)
        distinct, which = np.unique(np.array(used).T, axis=0, return_inverse=True)
        for number, rows in groups(which.ravel()):
            axial, r_inner, T_i, time = distinct[number].tolist()
            try:
                section = section_of(geometry_of(*self.tables, bool(axial), r_inner), T_i if time < math.inf else None)
            except HeatError as refusal:
                require(which.ravel() != number, "{reason}", refusal.code, reason=refusal.sentence)
            yield Case(section, time, rows)

    def answered(
        self, answer: Callable[[Case], tuple[Floats | float, "Answer | None"]], unit: str, cases: Iterable[Case]
    ) -> Floats:
        """`answer` gives the values of a case's rows, and the solver's own account if it was needed."""
        values = np.full(self.time.size, np.nan)
        concerns = []
        for case in cases:
            try:
                with unrecorded():
                    values[case.rows], found = answer(case)
                concerns.append((case.rows, found.state.concerns if found else []))
            except HeatError as refusal:
                concerns.append((case.rows, [Concern.of(refusal)]))
        report(self.time.size, concerns)
        require(~np.isnan(values), _UNSETTLED)
        if showing() and found:
            _show(case.section.geometry, found, unit)
        return values


@topic.numerical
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
    asked = Asked((drawing, legend, widths, heights), geometry, r_inner, T_i, time)
    x, y = np.asarray(x), np.asarray(y)
    reasons = np.full(x.size, "", dtype=object)
    for section, _, rows in asked.cases():
        reasons[rows] = _why_outside(section.geometry, x[rows], y[rows])
    require(reasons == "", "{reason}", reason=reasons)

    def answer(case: Case) -> tuple[Floats, "Answer | None"]:
        if case.time == 0:
            return T_i[case.rows], None
        found = case.section.temperatures(case.time, x[case.rows], y[case.rows])
        return found.values, found

    return asked.answered(answer, "K", asked.cases())


def _why_outside(geometry: Geometry, x: Floats, y: Floats) -> Array:
    """A sentence for each point that is not in the solid, and "" for the rest."""
    rows, columns, inside = geometry.cell_at(x, y)
    rows = np.clip(rows, 0, geometry.y.size - 2)
    columns = np.clip(columns, 0, geometry.x.size - 2)
    reasons = np.full(x.size, "", dtype=object)
    for at in np.flatnonzero(~inside).tolist():
        facts = {"x": x[at], "y": y[at], "left": geometry.x[0], "right": geometry.x[-1], "top": geometry.y[-1]}
        if geometry.x[0] <= x[at] <= geometry.x[-1] and y[at] <= geometry.y[-1]:
            cell = geometry.label(int(rows[at]), int(columns[at]))
            reasons[at] = tr("The point at x = {x}, y = {y} is in {cell}, which is not solid.", cell=cell, **facts)
        else:
            reasons[at] = tr(
                "The point at x = {x}, y = {y} is outside the solid, whose x runs from {left} to {right}, and y "
                "up to {top}.",
                **facts,
            )
    return reasons


@topic.numerical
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
    numbers = np.array([legend.numbers.get(each.casefold(), BLANK) for each in key])
    touching = next(asked.cases()).section.geometry.boundaries
    require(
        np.isin(numbers, list(touching)),
        'key is "{key}", but no side of the solid faces a boundary of that key.',
        CellError.VALUE,
        key=key,
    )
    require(time != 0, "time is 0, but the heat is known only after the start.")

    def answer(case: Case) -> tuple[float, "Answer"]:
        number = int(numbers[case.rows[0]])
        found = case.section.heats(case.time, number)
        return found.values[number], found

    by_key = (case._replace(rows=case.rows[own]) for case in asked.cases() for _, own in groups(numbers[case.rows]))
    return asked.answered(answer, "W" if geometry[0] else "W/m", by_key)


@topic.numerical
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
    asked = Asked((drawing, legend, widths, heights), geometry, r_inner, T_i, time)
    parts = int(divisions[0])
    grid = next(asked.cases()).section.geometry
    if math.prod(grid.shape) * parts**2 > _MOST_MAPPED:
        raise num_error("The result would pass the limit of {most} values.", most=grouped(_MOST_MAPPED))
    rows, columns = np.nonzero(grid.solid[1:-1, 1:-1].repeat(parts, 0).repeat(parts, 1))
    x = np.interp((columns + 0.5) / parts, np.arange(grid.x.size), grid.x)
    y = np.interp((rows + 0.5) / parts, np.arange(grid.y.size), grid.y)
    table = np.full((parts * grid.shape[0], parts * grid.shape[1]), "", dtype=object)

    def answer(case: Case) -> tuple[float, "Answer | None"]:
        found = None if case.time == 0 else case.section.temperatures(case.time, x, y)
        values = found.values if found else np.full(x.size, T_i[0])
        table[parts * (grid.bottom + 1) - 1 - rows, parts * grid.left + columns] = values.tolist()
        # The sum is NaN, and so refused, if any cell misses the accuracy.
        return values.sum(), found

    asked.answered(answer, "K", asked.cases())
    return one_table(table.tolist())


def _show(geometry: Geometry, found: "Answer", unit: str) -> None:
    power = "W" if geometry.axial else "W/m"
    step(N_("Method"), N_("numerical"), "", N_("The heat equation on two meshes, refined until they agree"))
    step(N_("Unknowns"), found.mesh.size)
    estimate = float(np.nanmax(found.estimate))
    step(N_("Error estimate"), estimate, unit, N_("The largest difference between the two meshes"))
    with unrecorded():
        heats = found.mesh.heats(found.state)
    for key in found.mesh.keys:
        step(tr("Heat in at {key}", key=show(geometry.legend.keys[key])), float(heats[key]), power)
    generated = step(N_("Heat generated"), float(found.mesh.system.source.sum()), power)
    steady = math.isnan(found.state.stored)
    step(N_("Imbalance") if steady else N_("Heat being stored"), float(heats.sum()) + generated, power)
