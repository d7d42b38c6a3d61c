"""The LAYERS_ functions."""

from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups, object_groups
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import Rows, Table, Text, read_entry
from heatsheet.catalog.language import tr
from heatsheet.catalog.refusals import CellError, HeatError, require
from heatsheet.catalog.tables import read_curve
from heatsheet.solver.layers import steady_state
from heatsheet.solver.layers.boundary import ALLOWED, Boundary, Law, read_boundary
from heatsheet.solver.layers.conditions import Boundaries
from heatsheet.solver.layers.stack import Layers, Stack
from heatsheet.solver.shapes import SLAB, Shape, require_between

topic = Topic("Layers")


def _read_law(name: str, text: str) -> Law:
    boundary = read_boundary(name, text)
    if boundary.scheduled:
        raise HeatError(
            tr("{name} is a schedule, which has no steady state. Only LAYERS_TRANSIENT takes one.", name=name)
        )
    return boundary.law()


Laws = Annotated[Array, Text("A boundary", ALLOWED, _read_law, steady_state.LAW)]
_INNER, _OUTER = "Boundary of the inner face", "Boundary of the outer face"
Inner = Annotated[Laws, _INNER]
Outer = Annotated[Laws, _OUTER]
Place = Annotated[q.Distance, "Distance from the inner face of a slab, or the radius"]
Bore = Annotated[q.Distance, "Inner radius; 0 for a solid body; ignored for a slab"]


@topic.function
def layers_t(
    shape: Shape, layers: Layers, inner: Inner, outer: Outer, x: Place, r_inner: Bore = default(0)
) -> q.Temperature:
    """Steady temperature in a stack of layers between two boundaries. All temperatures are in °C.

    Exact, with no mesh. At a contact resistance it is the temperature on the inner side.

    The inside of the base plate of an iron:
    >>> layers_t("slab", [[0.005, 15]], bc_flux(40000), bc_temperature(520), 0)
    533.3333333
    """
    return _steady_profile(shape, layers, inner, outer, x, r_inner)[0]


@topic.function
def layers_flux(
    shape: Shape, layers: Layers, inner: Inner, outer: Outer, x: Place, r_inner: Bore = default(0)
) -> Annotated[q.Flux, "Heat flux toward larger x"]:
    """Steady heat flux toward larger x in a stack of layers. All temperatures are in °C.

    A furnace wall of firebrick, insulating brick and steel:
    >>> layers_flux("slab", [[0.23, 1.3], [0.115, 0.2], [0.006, 45]], bc_convection(60, 1100),
    ...             bc_combine(bc_convection(10, 25), bc_radiation(0.9, 25)), 0)
    1302.961915
    """
    return _steady_profile(shape, layers, inner, outer, x, r_inner)[1]


@topic.function
def layers_table(
    shape: Shape, layers: Layers, inner: Inner, outer: Outer, r_inner: Bore = default(0)
) -> Annotated[Array, Table("The faces", "a table", lambda name, rows: rows)]:
    """Spills the position, temperature, flux and heat rate at each face of a steady stack, in °C.

    An interface has one row, or two if it has a contact resistance. The heat rate is for a square
    metre of a slab, a metre of a cylinder, or a whole sphere.

    The first cell of the header:
    >>> layers_table("slab", [[0.1, 1]], bc_temperature(100), bc_temperature(20))
    'Position [m]'
    """
    start = _start(shape, r_inner, _is_insulated(inner))
    faces = steady_state.Faces(*(each[:, 0] for each in steady_state.solve(shape, layers, inner, outer, start)))
    points = []
    for n, layer in enumerate(layers):
        if n == 0 or layers[n - 1].R_contact:
            points.append((faces.radius[n], faces.T_in[n], faces.rate_in[n]))
        points.append((faces.radius[n] + layer.thickness, faces.T_out[n], faces.rate_out[n]))
    x, T, rate = np.array(points).T
    m = int(shape[0])
    numbers = np.array([x, T, np.where(rate == 0, 0.0, rate / x**m), rate * (1, 2 * np.pi, 4 * np.pi)[m]]).T
    require(np.isfinite(numbers).all().reshape(1), "The inputs are too extreme for floating-point numbers.")
    header = ["Position [m]", "Temperature [°C]", "Flux [W/m²]", f"Heat rate [{('W/m²', 'W/m', 'W')[m]}]"]
    table = np.empty(1, dtype=object)
    table[0] = [header, *numbers.tolist()]
    return table


def _read_start(name: str, rows: Rows) -> Any:
    if len(rows) == len(rows[0]) == 1:
        return read_entry(q.TEMPERATURE, name, rows[0][0])
    x, T = read_curve(name, rows, 1000, x=q.non_negative("", "m"), T=q.TEMPERATURE)
    if np.any(np.diff(x) < 0):
        raise HeatError(tr("The positions in {name} go back, but they must not decrease.", name=name))
    return tuple(x.tolist()), tuple(T.tolist())


@topic.function
def layers_transient(
    shape: Shape,
    layers: Layers,
    inner: Annotated[Boundaries, _INNER],
    outer: Annotated[Boundaries, _OUTER],
    T_i: Annotated[Any, Table("Temperature at the start, in °C", "a number, or rows of x and T", _read_start)],
    time: q.Time,
    x: Place,
    r_inner: Bore = default(0),
) -> q.Temperature:
    """Temperature against time in a stack of layers, solved numerically. All temperatures are in °C.

    The solver chooses its own mesh and steps, to 2e-5 of the temperature span. Each layer needs rho
    and cp. One solve serves all times and positions.

    The centre of a 20 cm steel billet after an hour in a radiant furnace:
    >>> layers_transient("slab", [[0.1, 35, 7850, 650]], bc_insulated(),
    ...                  bc_combine(bc_convection(30, 1200), bc_radiation(0.8, 1200)), 25, 3600, 0)
    1028.8
    """
    # SciPy's integrators take as long to import as all the rest.
    from heatsheet.solver.layers.problem import Problem
    from heatsheet.solver.layers.refinement import temperatures

    for number, layer in enumerate(layers, 1):
        if not (layer.rho and layer.cp):
            raise HeatError(
                tr("Layer {number} has no rho or no cp, but a transient needs both above 0.", number=number),
                CellError.NUM,
            )
    insulated = np.empty(x.size, dtype=bool)
    for boundary, rows in object_groups(inner):
        insulated[rows] = _never_open(boundary)
    start = _start(shape, r_inner, insulated)
    end = start + sum(layer.thickness for layer in layers)
    x = require_between("x", x, start, end)
    if not isinstance(T_i, float):
        require(
            (T_i[0][0] <= start + 1e-9 * end) & (T_i[0][-1] >= end * (1 - 1e-9)),
            "T_i covers x from {first} to {last}, but it must cover the body, from {start} to {end}.",
            first=T_i[0][0],
            last=T_i[0][-1],
            start=start,
            end=end,
        )

    T, reasons = np.empty(x.size), np.empty(x.size, dtype=object)
    problems = [np.arange(x.size)]
    for split, column in ((object_groups, inner), (object_groups, outer), (groups, shape), (groups, start)):
        problems = [rows[part] for rows in problems for _, part in split(column[rows])]
    for rows in problems:
        first = rows[0]
        problem = Problem(int(shape[first]), layers, inner[first], outer[first], T_i, float(start[first]))
        T[rows], reasons[rows] = temperatures(problem, time[rows], x[rows])
    require(reasons == "", "{reason}", reason=reasons)
    return T


def _never_open(boundary: Boundary) -> bool:
    return not boundary.ever_fixed and not any(term.numbers[0] for term in boundary.terms)


def _is_insulated(law: Array) -> Mask:
    return law == np.zeros((), dtype=steady_state.LAW)


def _start(shape: Ints, r_inner: Floats, insulated: Mask) -> Floats:
    require(
        (shape == SLAB) | (r_inner > 0) | insulated,
        "r_inner is 0, so the body is solid and inner must be BC_INSULATED(). Give r_inner for a hollow one.",
    )
    return np.where(shape == SLAB, 0.0, r_inner)


def _steady_profile(
    shape: Ints, layers: Stack, inner: Array, outer: Array, x: Floats, r_inner: Floats
) -> tuple[Floats, Floats]:
    start = _start(shape, r_inner, _is_insulated(inner))
    x = require_between("x", x, start, start + sum(layer.thickness for layer in layers))
    return steady_state.profile(shape, layers, steady_state.solve(shape, layers, inner, outer, start), x)
