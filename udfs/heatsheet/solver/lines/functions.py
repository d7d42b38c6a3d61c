"""PIPE_LINE."""

import math
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Choice, Quantity, Text
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.refusals import TOO_EXTREME, CellError, Concern, HeatError, require, value_error
from heatsheet.catalog.working import report, showing, step, unrecorded
from heatsheet.solver.boundaries.texts import ALLOWED, read_steady
from heatsheet.solver.equipment.pipes import topic
from heatsheet.solver.layers.model.stack import Layers
from heatsheet.solver.layers.steady_functions import note_layers
from heatsheet.solver.properties.fluid import VAPOUR, Fluid, Pure, brief
from heatsheet.solver.properties.library import lock
from heatsheet.solver.properties.lookup import PRESSURE, Fluids

if TYPE_CHECKING:
    from heatsheet.solver.lines.marching import Line

_RESULTS = {
    "T": ("temperature", "temperatura"),
    "pressure": ("pressão",),
    "quality": ("título",),
    "condensate": ("condensado",),
    "heat": ("calor",),
}
_UNITS = ("°C", "Pa", "", "kg/s", "W")
"""Both are in the order of a Station's fields."""
_STATIONS = 6
"""At which the working shows the stream."""
_SHORTEST = 1e-9
"""Metres. The integrator cannot take a line of no length."""


@topic.correlation(
    "As H_TUBE, H_CONDENSATION_TUBE and H_BOILING_TUBE; Colebrook (1939); Müller-Steinhagen and Heck (1986)",
    also="those of its films and its boundary",
    is_costly=True,
)
def pipe_line(
    result: Annotated[Ints, Choice("What is wanted: at the outlet, or the heat lost", _RESULTS)],
    fluid: Fluids,
    T_in: Annotated[
        Floats, replace(q.TEMPERATURE, may_be_blank=True), "Temperature at the inlet; blank if it enters saturated"
    ],
    pressure: Annotated[Floats, PRESSURE, "Absolute pressure at the inlet"],
    mass_flow: q.MassFlow,
    D: Annotated[q.Diameter, "Inner diameter"],
    layers: Annotated[Layers, "One row a layer, beginning with the pipe's wall"],
    outer: Annotated[Array, Text("Boundary of the outer face", ALLOWED, read_steady)],
    length: Annotated[Floats, q.non_negative("Length of the line", "m")],
    quality: Annotated[Floats, Quantity("Share of vapour, if it enters saturated", low=0, high=1)] = default(),
    roughness: Annotated[Floats, q.size("Roughness of the wall", 0.02, may_be_zero=True)] = default(0),
    extrapolate: q.Extrapolate = default(False),
) -> Annotated[q.Number, "In °C, Pa, kg/s or W"]:
    """A level pipe or duct, followed along its length: the outlet's T, pressure, quality or condensate, or the
    heat lost.

    The stream may condense or boil, and condensate travels with it. Fittings and acceleration are left out. Two-phase
    friction scatters by about 40 %.

    Two kilometres of bare steam main:
    >>> pipe_line("T", "steam", 300, "16.5 barg", "15 t/h", 0.2027, [[0.0082, 45]], bc_air(25, 0.8, "cylinder",
    0.2191), 2000)
    201.8
    """
    # SciPy's integrators take long to import.
    from heatsheet.solver.lines.flows import Pipe
    from heatsheet.solver.lines.marching import Inlet, line_of

    if any(layer.q_gen for layer in layers):
        raise value_error("A layer of a line cannot have q_gen. For heat tracing, add BC_FLUX to outer.")
    unstated = np.isnan(T_in) & np.isnan(quality)
    quality = np.where(unstated, [_quality_in_name(each) for each in fluid], quality)
    require(np.isnan(T_in) != np.isnan(quality), "Give T_in or quality, and not both.", CellError.VALUE)
    require(
        np.isnan(quality) | np.array([isinstance(each, Pure) for each in fluid]),
        "quality is given, but {fluid} has no saturation data.",
        fluid=fluid,
    )
    require(roughness < D / 2, "roughness is {roughness}, but it must be below the radius.", roughness=roughness)
    note_layers(layers, D.size)
    values = np.full(D.size, np.nan)
    cases = []
    for row in range(D.size):
        if math.isnan(T_in[row]):
            inlet = Inlet(fluid[row], pressure.item(row), quality=quality.item(row))
        else:
            inlet = Inlet(fluid[row], pressure.item(row), T=T_in.item(row))
        pipe = Pipe(mass_flow.item(row), D.item(row), roughness.item(row))
        try:
            with unrecorded():
                line = line_of(inlet, pipe, layers, outer[row], max(length.item(row), _SHORTEST), extrapolate.item(row))
        except HeatError as refusal:
            concerns = [Concern.of(refusal)]
        except (ArithmeticError, ValueError):
            concerns = [TOO_EXTREME]
        else:
            concerns = list(line.concerns.values())
            values[row] = line.outlet[result[row]]
        cases.append((row, concerns))
    report(D.size, cases)
    if showing():
        _show(line, float(length[0]))
    return step(list(_RESULTS)[result[0]], values, _UNITS[result[0]])


def _quality_in_name(fluid: Fluid) -> float:
    """Of a fluid such as "saturated steam"; NaN for any other."""
    return float(fluid.phase == VAPOUR) if isinstance(fluid, Pure) and fluid.saturated else math.nan


def _show(line: "Line", length: float) -> None:
    step(N_("Method"), N_("numerical"), "", N_("Enthalpy and pressure are integrated along the line"))
    for x in np.linspace(0, length, _STATIONS).tolist():
        with lock, unrecorded():
            here = line.at(x)
        remark = tr(
            "{pressure} Pa, quality {quality}, {heat} W lost so far",
            pressure=float(round(here.pressure)),
            quality=round(here.quality, 4),
            heat=brief(round(here.heat, 1)),
        )
        step(tr("At {x} m", x=brief(x)), here.T, "°C", remark)
    step(N_("Accuracy"), 1e-4, "", N_("As a share of the heat lost, given the correlations"))
