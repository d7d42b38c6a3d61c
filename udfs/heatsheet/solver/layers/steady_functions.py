"""The LAYERS_ functions of a steady state."""

import math
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask
from heatsheet.catalog.declaration import Topic, default
from heatsheet.catalog.kinds import NumberOrText, Text, split_texts
from heatsheet.catalog.language import N_, show, tr
from heatsheet.catalog.refusals import CellError, HeatError, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.text import fold
from heatsheet.catalog.working import asking, named, showing, step, unrecorded
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.boundaries.texts import ALLOWED, read_steady
from heatsheet.solver.layers.model.stack import Layer, Layers, Stack
from heatsheet.solver.layers.steady import kirchhoff
from heatsheet.solver.shapes import CYLINDER, SLAB, Shape, require_between

topic = Topic("Layers", "Incropera et al. (2007), chapters 3 and 5; Carslaw and Jaeger (1959)")


def _read_law(name: str, text: str) -> tuple[Any, ...]:
    law = read_steady(name, text)
    if isinstance(law, Soil):
        return Law(h=math.inf)[:-1], False, law
    return law[:-1], bool(law.varying), law


_READ = np.dtype([("plain", kirchhoff.LAW), ("varies", bool), ("whole", object)])
Laws = Annotated[Array, Text("A boundary", ALLOWED, _read_law, _READ)]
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
) -> Annotated[Array, spilled("The faces")]:
    """Spills the position, temperature, flux and heat rate at each face of a steady stack, in °C.

    An interface has one row, or two if it has a contact resistance. The heat rate is for a square
    metre of a slab, a metre of a cylinder, or a whole sphere.

    The first cell of the header:
    >>> layers_table("slab", [[0.1, 1]], bc_temperature(100), bc_temperature(20))
    'Position [m]'
    """
    start = first_face(shape, r_inner, _is_insulated(inner))
    faces = kirchhoff.Faces(*(each[:, 0] for each in _faces(shape, layers, inner, outer, start)))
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
    return one_table([header, *numbers.tolist()])


def _is_insulated(law: Array) -> Mask:
    return (law["plain"] == np.zeros((), dtype=kirchhoff.LAW)) & ~law["varies"]


def first_face(shape: Ints, r_inner: Floats, insulated: Mask) -> Floats:
    require(
        (shape == SLAB) | (r_inner > 0) | insulated,
        "r_inner is 0, so the body is solid and inner must be BC_INSULATED(). Give r_inner for a hollow one.",
    )
    return np.where(shape == SLAB, 0.0, r_inner)


def located(x: Array, layers: Stack, start: Floats) -> Floats:
    end = start + sum(layer.thickness for layer in layers)
    places, faces = split_texts(np.asarray(x))
    for side, rows in faces:
        places[rows] = (start, end)[side][rows]
    return np.asarray(require_between("x", places, start, end))


def note_layers(layers: Stack, size: int) -> None:
    for number, layer in enumerate(layers if asking() else (), 1):
        source = layer.k_source.material or N_("the curve") if layer.k_source else f"k = {show(layer.k)}"
        step(tr("Layer {number}", number=number), layer.thickness, "m", source)
        name = tr("The thickness of layer {number}", number=number)
        q.THICKNESS.caution_if_implausible(name, np.full(size, layer.thickness))


def _buried(outer: Array, radius: Floats) -> Array:
    """With each BC_SOIL as the film that it comes to."""
    if not (rows := np.flatnonzero(np.isinf(outer["plain"]["h"]))).size:
        return outer
    outer, reasons = outer.copy(), np.full(outer.size, "", dtype=object)
    for row in rows.tolist():
        try:
            law = outer["whole"][row].around(float(radius[row]))
            outer[row] = law[:-1], False, law
        except HeatError as refusal:
            reasons[row] = refusal.sentence
    require(reasons == "", "{reason}", reason=reasons)
    step("h", outer["plain"]["h"], "W/(m²·K)", N_("The soil, as a film"))
    return outer


def _faces(shape: Ints, layers: Stack, inner: Array, outer: Array, start: Floats) -> kirchhoff.Faces:
    note_layers(layers, shape.size)
    require(
        np.isfinite(inner["plain"]["h"]) & (np.isfinite(outer["plain"]["h"]) | (shape == CYLINDER)),
        "BC_SOIL serves only outside a cylinder.",
        CellError.VALUE,
    )
    outer = _buried(outer, np.asarray(start) + sum(layer.thickness for layer in layers))
    laws = inner["plain"], outer["plain"]
    if inner["varies"].any() or outer["varies"].any():
        # SciPy's root finders take long to import.
        from heatsheet.solver.layers.steady.surfaces import fixed

        laws = fixed(shape, layers, inner, outer, start)
    faces = kirchhoff.solve(shape, layers, *laws, np.asarray(start))
    for number, layer in enumerate(layers if showing() else ()):
        name, T_in, T_out = tr("Layer {number}", number=number + 1), faces.T_in[number], faces.T_out[number]
        step(name, T_in, "°C", N_("At its inner face"), symbol=f"T_{number + 1}a")
        step(name, T_out, "°C", N_("At its outer face"), symbol=f"T_{number + 1}b")
        if layer.k_curve:
            step(name, layer.k_curve.mean(T_in, T_out), "W/(m·K)", N_("Its mean conductivity"))
        _show_balance(int(shape[0]), layer, kirchhoff.Faces(*(each[number] for each in faces)))
    return faces


def _show_balance(shape: int, layer: Layer, face: kirchhoff.Faces) -> None:
    """Fourier's law across one layer. Every layer gives the same heat, unless one generates some."""
    if layer.q_gen or (shape and not face.radius[0]):
        return
    T1, T2 = (named(each) for each in (face.T_in, face.T_out))
    k = layer.k_curve.mean(face.T_in, face.T_out) if layer.k_curve else layer.k * (1 + layer.beta * (T1 + T2) / 2)
    r1, r2 = named(face.radius), named(face.radius + layer.thickness)
    resistance = (layer.thickness, np.log(r2 / r1) / (2 * np.pi), (1 / r1 - 1 / r2) / (4 * np.pi))[shape]
    step("Q", k * (T1 - T2) / resistance, ("W/m²", "W/m", "W")[shape])


def _steady_profile(
    shape: Ints, layers: Stack, inner: Array, outer: Array, x: Array, r_inner: Floats
) -> tuple[Floats, Floats]:
    start = first_face(shape, r_inner, _is_insulated(inner))
    x = located(x, layers, start)
    faces = _faces(shape, layers, inner, outer, start)
    with unrecorded():
        return kirchhoff.profile(shape, layers, faces, np.asarray(x))
