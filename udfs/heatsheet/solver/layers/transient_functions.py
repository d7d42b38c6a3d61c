"""The LAYERS_ functions of time."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

import numpy as np

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, groups, object_groups
from heatsheet.catalog.columns import Column
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Quantity, Rows, Table, read_entry
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import Concern, HeatError, num_error, require, value_error
from heatsheet.catalog.schemas import Pair, numbers_of
from heatsheet.catalog.working import asking, caution, report, showing, step, unrecorded
from heatsheet.solver.boundaries.functions import Boundaries
from heatsheet.solver.layers.model.problem import Initial, Problem
from heatsheet.solver.layers.model.stack import Layers, Stack
from heatsheet.solver.layers.steady_functions import INNER, OUTER, Bore, Place, first_face, located, note_layers, topic
from heatsheet.solver.shapes import WHOLE_ANGLE, Shape

if TYPE_CHECKING:
    from heatsheet.solver.layers.stepping.refinement import Answers

_COVERED_WITHIN = 1e-9
"""The share by which a profile's ends may miss the faces, as sums of thicknesses do."""
_POSITION = Column(
    "x", q.non_negative("", "m"), "r, position, posição, radius, raio, depth, profundidade, distance, distância"
)
_PROFILE = Pair([_POSITION, columns.T_OF_PAIR], most_rows=1000)


def _start_quantity(rows: Rows, row: int, column: int) -> tuple[Quantity, str] | None:
    return (q.TEMPERATURE, "°C") if len(rows) == len(rows[0]) == 1 else _PROFILE.quantity_at(rows, row, column)


def _read_start(name: str, rows: Rows) -> Initial:
    if len(rows) == len(rows[0]) == 1:
        return read_entry(q.TEMPERATURE, name, rows[0][0])
    x, T = numbers_of(_PROFILE.records(name, rows))
    if np.any(np.diff(x) < 0):
        raise value_error("The positions in {name} go back, but they must not decrease.", name=name)
    return tuple(x.tolist()), tuple(T.tolist())


Inner = Annotated[Boundaries, INNER]
Outer = Annotated[Boundaries, OUTER]
Start = Annotated[
    Initial, Table("Temperature at the start, in °C", "a number, or rows of x and T", _read_start, _start_quantity)
]


@topic.numerical
def layers_transient(
    shape: Shape,
    layers: Layers,
    inner: Inner,
    outer: Outer,
    T_i: Start,
    time: q.Time,
    x: Place,
    r_inner: Bore = default(0),
) -> q.Temperature:
    """Temperature against time in a stack of layers, solved numerically. All temperatures are in °C.

    The solver chooses its own mesh and steps, to 2e-5 of the temperature span: 2e-4 with curves, and 1e-3
    with latent heat. Each layer needs rho and cp. One solve serves all times and positions.

    The centre of a 20 cm steel billet after an hour in a radiant furnace:
    >>> layers_transient("slab", [[0.1, 35, 7850, 650]], bc_insulated(),
    ...                  bc_combine(bc_convection(30, 1200), bc_radiation(0.8, 1200)), 25, 3600, 0)
    1028.8
    """
    # SciPy's linear algebra takes as long to import as all the rest.
    from heatsheet.solver.layers.stepping.refinement import history

    return _for_each_problem(history, shape, layers, inner, outer, T_i, r_inner, time, x)


@topic.numerical
def layers_time_to_t(
    shape: Shape,
    layers: Layers,
    inner: Inner,
    outer: Outer,
    T_i: Start,
    T_target: q.Target,
    x: Place,
    r_inner: Bore = default(0),
) -> q.Time:
    """The first time that a place in a stack of layers reaches a temperature, in °C.

    The problem is given as for LAYERS_TRANSIENT. A sharp melting point is reached when the place has changed phase.

    The centre of a steel billet in a radiant furnace reaches 1028.8 °C:
    >>> layers_time_to_t("slab", [[0.1, 35, 7850, 650]], bc_insulated(),
    ...                  bc_combine(bc_convection(30, 1200), bc_radiation(0.8, 1200)), 25, 1028.8, 0)
    3.600e3
    """
    from heatsheet.solver.layers.stepping.arrival import arrival

    return _for_each_problem(arrival, shape, layers, inner, outer, T_i, r_inner, T_target, x, gives_time=True)


@topic.numerical
def layers_heat(
    shape: Shape, layers: Layers, inner: Inner, outer: Outer, T_i: Start, time: q.Time, r_inner: Bore = default(0)
) -> Annotated[q.Number, "Heat gained: J/m² of a slab, J/m of a cylinder, or J of a sphere"]:
    """Heat that a stack of layers has gained since the start, latent heat included. Temperatures are in °C.

    It is in J for a square metre of a slab, a metre of a cylinder, or a whole sphere.

    A minute of 1 kW/m²:
    >>> layers_heat("slab", [[0.1, 35, 7850, 650]], bc_insulated(), bc_flux(1000), 25, 60)
    60000.0
    """
    from heatsheet.solver.layers.stepping.refinement import history

    heat = _for_each_problem(history, shape, layers, inner, outer, T_i, r_inner, time, None)
    return heat * np.array(WHOLE_ANGLE)[shape]


def _for_each_problem(
    solve: Callable[[Problem, Floats, Any], "Answers"],
    shape: Ints,
    layers: Stack,
    inner: Array,
    outer: Array,
    T_i: Initial,
    r_inner: Floats,
    asked: Floats,
    x: Array | None,
    gives_time: bool = False,
) -> Floats:
    """`solve` takes a problem, with the times or targets that its rows ask about, and their places."""
    start = _checked_start(shape, layers, inner, T_i, r_inner)
    if x is not None:
        x = located(x, layers, start)
    note_layers(layers, shape.size)
    values = np.empty(shape.size)
    refusals = []
    problems = [np.arange(shape.size)]
    for split, column in ((object_groups, inner), (object_groups, outer), (groups, shape), (groups, start)):
        problems = [rows[part] for rows in problems for _, part in split(column[rows])]
    for rows in problems:
        first = rows[0]
        problem = Problem(int(shape[first]), layers, inner[first], outer[first], T_i, float(start[first]))
        try:
            with unrecorded():
                answers = solve(problem, np.asarray(asked[rows]), None if x is None else x[rows])
        except HeatError as refusal:
            refusals.append((rows, [Concern.of(refusal)]))
            continue
        values[rows] = answers.values
        refusals += [(rows[part], [refusal]) for part, refusal in answers.refusals()]
        if asking():
            _note_cautions(problem, answers, rows, shape.size)
        if showing():
            from heatsheet.solver.layers.stepping.auditing import show_solution

            if not refusals:
                show_solution(problem, float(values[0] if gives_time else asked[0]))
            step(N_("Accuracy"), problem.accuracy, "", N_("As a share of the temperature span"))
    report(shape.size, refusals)
    return values


def _note_cautions(problem: Problem, answers: "Answers", rows: Ints, size: int) -> None:
    """Not by `report`, so that a warning from Python has the sentence of each, whichever rows it arose in."""
    for part, concern in answers.cautions:
        caution(np.isin(np.arange(size), rows[part]), "{reason}", reason=concern.sentence())
    if any(each.latent and not each.melt_range and each.T_melt == problem.initial for each in problem.stack):
        phase = N_("liquid") if problem.starts_molten else N_("solid")
        among = np.isin(np.arange(size), rows)
        caution(among, "T_i is exactly T_melt, so the body is taken to start as a {phase}.", phase=phase)


def _checked_start(shape: Ints, layers: Stack, inner: Array, T_i: Initial, r_inner: Floats) -> Floats:
    for number, layer in enumerate(layers, 1):
        if not (layer.rho and layer.cp):
            raise num_error("Layer {number} has no rho or no cp, but a transient needs both above 0.", number=number)
    insulated = np.empty(shape.size, dtype=bool)
    for boundary, rows in object_groups(inner):
        insulated[rows] = boundary.never_open
    start = first_face(shape, r_inner, insulated)
    end = start + sum(layer.thickness for layer in layers)
    if not isinstance(T_i, float):
        places = T_i[0]
        require(
            (places[0] <= start + _COVERED_WITHIN * end) & (places[-1] >= end * (1 - _COVERED_WITHIN)),
            "T_i covers x from {first} to {last}, but it must cover the body, from {start} to {end}.",
            first=places[0],
            last=places[-1],
            start=start,
            end=end,
        )
    return start
