"""The LAYERS_ functions of a steady state."""

from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import NumberOrText, Text, split_texts
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import TOO_EXTREME, CellError, Concern, HeatError, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.text import fold
from heatsheet.catalog.working import asking, named, report, showing, step, unrecorded
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.texts import ALLOWED, read_steady
from heatsheet.solver.layers.model.stack import Layer, Layers, Stack
from heatsheet.solver.layers.steady import kirchhoff
from heatsheet.solver.layers.steady.kirchhoff import PLAIN_LAW, Faces, plain
from heatsheet.solver.layers.steady.surfaces import plain_laws
from heatsheet.solver.shapes import CYLINDER, SLAB, WHOLE_ANGLE, Shape, require_between

topic = Topic("Layers", "Incropera et al. (2007), chapters 3 and 5; Carslaw and Jaeger (1959)")

_LAW = np.dtype([("plain", PLAIN_LAW), ("varies", bool), ("is_soil", bool), ("whole", object)])
"""A row's boundary. `whole` is its Law or its Soil. The rest is for arithmetic on all the rows at once."""
_RATE_UNITS = ("W/m²", "W/m", "W")
"""Of each shape's heat rate."""


def _row(law: Law | Soil) -> tuple[object, ...]:
    """As a _LAW."""
    if isinstance(law, Soil):
        return plain(Law()), False, True, law
    return plain(law), bool(law.varying), False, law


Laws = Annotated[Array, Text("A boundary", ALLOWED, lambda name, text: _row(read_steady(name, text)), _LAW)]
INNER, OUTER = "Boundary of the inner face", "Boundary of the outer face"
Inner = Annotated[Laws, INNER]
Outer = Annotated[Laws, OUTER]
_FACES = {"inner": 0, "interna": 0, "outer": 1, "externa": 1}
Place = Annotated[
    Array,
    NumberOrText(
        "Distance from the inner face of a slab, or the radius",
        "m",
        low=0,
        parse=lambda name, text: _FACES.get(fold(text)),
        or_else='"inner" or "outer"',
    ),
]
Bore = Annotated[q.Distance, "Inner radius; 0 for a solid body; ignored for a slab"]


@topic.numerical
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


@topic.numerical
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


@topic.numerical
def layers_table(
    shape: Shape, layers: Layers, inner: Inner, outer: Outer, r_inner: Bore = default(0)
) -> Annotated[Array, spilled("The faces")]:
    """Spills the position, temperature, flux and heat rate at each face of a steady stack, in °C.

    An interface has one row, or two if it has a contact resistance. The heat rate is for a square
    metre of a slab, a metre of a cylinder, or a whole sphere.

    The first cell of the header:
    >>> layers_table("slab", [[0.1, 1]], bc_temperature(100), bc_temperature(20))
    'Position [m]'
    """
    start = first_face(shape, r_inner, _is_insulated(inner))
    faces = _faces(shape, layers, inner, outer, start).part(np.s_[:, 0])
    points = []
    for n, layer in enumerate(layers):
        if n == 0 or layers[n - 1].R_contact:
            points.append((faces.radius[n], faces.T_in[n], faces.rate_in[n]))
        points.append((faces.radius[n] + layer.thickness, faces.T_out[n], faces.rate_out[n]))
    x, T, rate = np.array(points).T
    numbers = np.array([x, T, kirchhoff.flux_of(rate, x, shape[0]), rate * WHOLE_ANGLE[shape[0]]]).T
    require(np.isfinite(numbers).all().reshape(1), TOO_EXTREME.template)
    header = ["Position [m]", "Temperature [°C]", "Flux [W/m²]", f"Heat rate [{_RATE_UNITS[shape[0]]}]"]
    return one_table([header, *numbers.tolist()])


def _is_insulated(law: Array) -> Mask:
    return (law["plain"] == np.zeros((), dtype=PLAIN_LAW)) & ~law["varies"] & ~law["is_soil"]


def first_face(shape: Ints, r_inner: Floats, insulated: Mask) -> Floats:
    """Its position, from which the layers are laid."""
    require(
        (shape == SLAB) | (r_inner > 0) | insulated,
        "r_inner is 0, so the body is solid and inner must be BC_INSULATED(). Give r_inner for a hollow one.",
    )
    return np.where(shape == SLAB, 0.0, r_inner)


def located(x: Array, layers: Stack, start: Floats) -> Floats:
    """A Place in metres."""
    end = start + sum(layer.thickness for layer in layers)
    places, faces = split_texts(np.asarray(x))
    for side, rows in faces:
        places[rows] = (start, end)[side][rows]
    return np.asarray(require_between("x", places, start, end))


def note_layers(layers: Stack, size: int) -> None:
    """Their working, and the caution for a thickness that looks typed in mm."""
    for number, layer in enumerate(layers if asking() else (), 1):
        source = f"k = {show(layer.k)}"
        if layer.k_source:
            source = layer.k_source.material or N_("the curve")
        step(tr("Layer {number}", number=number), layer.thickness, "m", source)
        name = tr("The thickness of layer {number}", number=number)
        q.THICKNESS.caution_if_implausible(name, np.full(size, layer.thickness))


def _buried(outer: Array, radius: Floats) -> Array:
    """With each BC_SOIL as the film that it comes to."""
    outer = outer.copy()
    refused = []
    for row in np.flatnonzero(outer["is_soil"]).tolist():
        try:
            outer[row] = _row(outer["whole"][row].around(float(radius[row])))
        except HeatError as refusal:
            refused.append((row, [Concern.of(refusal)]))
    report(outer.size, refused)
    step("h", outer["plain"]["h"], "W/(m²·K)", N_("The soil, as a film"))
    return outer


def _faces(shape: Ints, layers: Stack, inner: Array, outer: Array, start: Floats) -> Faces:
    note_layers(layers, shape.size)
    misplaced_soil = inner["is_soil"] | (outer["is_soil"] & (shape != CYLINDER))
    require(~misplaced_soil, "BC_SOIL serves only outside a cylinder.", CellError.VALUE)
    start = np.asarray(start)
    if outer["is_soil"].any():
        outer = _buried(outer, start + sum(layer.thickness for layer in layers))
    laws = inner["plain"], outer["plain"]
    if inner["varies"].any() or outer["varies"].any():
        laws = plain_laws(shape, layers, inner, outer, start)
    faces = kirchhoff.solve(shape, layers, *laws, start)
    for n, layer in enumerate(layers if showing() else ()):
        _show_layer(int(shape[0]), n + 1, layer, faces.part(n))
    return faces


def _show_layer(shape: int, number: int, layer: Layer, face: Faces) -> None:
    """Its faces, and Fourier's law between them. Every layer gives the same heat, unless one generates some."""
    name = tr("Layer {number}", number=number)
    step(name, face.T_in, "°C", N_("At its inner face"), symbol=f"T_{number}a")
    step(name, face.T_out, "°C", N_("At its outer face"), symbol=f"T_{number}b")
    if layer.k_curve:
        step(name, layer.k_curve.mean(face.T_in, face.T_out), "W/(m·K)", N_("Its mean conductivity"))
    is_solid_core = shape != SLAB and face.radius[0] == 0
    if layer.q_gen or is_solid_core:
        return
    T1, T2 = named(face.T_in), named(face.T_out)
    k = layer.k_curve.mean(face.T_in, face.T_out) if layer.k_curve else layer.k * (1 + layer.beta * (T1 + T2) / 2)
    r1, r2 = named(face.radius), named(face.radius + layer.thickness)
    resistances = (layer.thickness, np.log(r2 / r1) / (2 * np.pi), (1 / r1 - 1 / r2) / (4 * np.pi))
    step("Q", k * (T1 - T2) / resistances[shape], _RATE_UNITS[shape])


def _steady_profile(
    shape: Ints, layers: Stack, inner: Array, outer: Array, x: Array, r_inner: Floats
) -> tuple[Floats, Floats]:
    start = first_face(shape, r_inner, _is_insulated(inner))
    x = located(x, layers, start)
    faces = _faces(shape, layers, inner, outer, start)
    with unrecorded():
        return kirchhoff.profile(shape, layers, faces, np.asarray(x))
