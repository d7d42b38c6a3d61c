"""Q_FLUID."""

import math
from itertools import pairwise
from typing import Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import default
from heatsheet.catalog.language import N_
from heatsheet.catalog.refusals import require
from heatsheet.catalog.working import caution, step
from heatsheet.solver.properties.fluid import Fluid, Pure
from heatsheet.solver.properties.fluid_states import as_streams, note_substance, phase_limits, states
from heatsheet.solver.properties.library import lock
from heatsheet.solver.properties.lookup import Fluids, Pressure, topic
from heatsheet.solver.properties.own_fluid import OwnFluid

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


@topic.function
def q_fluid(
    fluid: Fluids,
    mass_flow: Annotated[Floats, q.non_negative("Mass flow rate", "kg/s")],
    T_in: Annotated[q.Temperature, "Temperature at the inlet, never in kelvin"],
    T_out: Annotated[q.Temperature, "Temperature at the outlet, never in kelvin"],
    pressure: Pressure = default(),
) -> Annotated[q.Power, "Heat taken up by the stream"]:
    """Heat taken up by a stream, from its enthalpies, so that cp may vary. Temperatures are in °C.

    Carbon dioxide in a gas cooler:
    >>> q_fluid("CO2", 0.5, 120, 30, "9 MPa")
    -1.315e5
    """
    inlet = states(fluid, "T_in", T_in, pressure)
    note_substance(fluid, inlet, pressure)
    streams = as_streams(fluid, T_in, inlet.pressure)
    outlet = states(streams, "T_out", T_out, pressure)
    _, bubble, dew = phase_limits(streams, inlet.pressure)
    pure = np.array([isinstance(each, Pure) for each in fluid])
    require(
        pure | ~(T_out < dew - 1e-6),
        "T_out is {T}, below the dew point of {dew} °C, so part of the stream condenses.",
        T=T_out,
        dew=dew.round(2),
    )
    caution(
        (inlet.liquid != outlet.liquid) & ~np.isnan(bubble),
        "The stream changes phase on the way, and its latent heat is counted.",
    )
    with lock:
        rise = [
            _rise(*row)
            for row in zip(streams, T_in.tolist(), T_out.tolist(), np.nan_to_num(pressure).tolist(), strict=True)
        ]
    return mass_flow * step("Δh", np.array(rise), "J/kg", N_("Rise in enthalpy"))


def _rise(fluid: Fluid, first: float, last: float, pressure: float) -> float:
    if isinstance(fluid, Pure):
        return _enthalpy(fluid, last, pressure) - _enthalpy(fluid, first, pressure)
    knots = fluid.columns[0] if isinstance(fluid, OwnFluid) else np.linspace(first, last, 5)
    edges = np.unique(np.clip([first, last, *knots], min(first, last), max(first, last)))
    total = sum(
        (b - a) / 2 * weight * fluid.state(a + (b - a) * (point + 1) / 2, pressure).cp
        for a, b in pairwise(edges)
        for point, weight in zip(_POINTS, _WEIGHTS, strict=True)
    )
    return math.copysign(total, last - first)


def _enthalpy(fluid: Pure, T: float, pressure: float) -> float:
    fluid.state(T, pressure)
    return float(fluid.handle.hmass())
