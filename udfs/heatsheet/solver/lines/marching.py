"""One line, from its inlet to its outlet."""

import contextlib
import math
import warnings
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import out_of_range
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.memory import kept
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, Concern, HeatError
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.lines.flows import Local, OnePhase, Pipe, TwoPhases
from heatsheet.solver.lines.wall import Wall
from heatsheet.solver.properties.fluid import Fluid, Pure, brief
from heatsheet.solver.properties.library import NoState, lock
from heatsheet.solver.properties.vetting import vetted_state

_TOLERANCE, _MOST_CHANGES, _MOST_CALLS = 1e-6, 8, 6000
_LEAST_PRESSURE = 0.01
"""Of the inlet's."""
Flow = OnePhase | TwoPhases


class Station(NamedTuple):
    x: float
    T: float
    pressure: float
    quality: float
    heat: float


class Line:
    def __init__(
        self,
        fluid: Fluid,
        T_in: float,
        pressure: float,
        quality: float,
        pipe: Pipe,
        layers: Stack,
        outer: Law | Soil,
        length: float,
        lifted: bool,
    ) -> None:
        self._pipe, self._wall, self._lifted, self._inlet_pressure = pipe, Wall(pipe.D, layers, outer), lifted, pressure
        self.concerns: dict[Any, Concern] = {}
        self._stretches: list[tuple[Flow, Any]] = []
        self._calls, self._reached = 0, 0.0
        with lock:
            try:
                self._march(*self._inlet(fluid, T_in, pressure, quality), pressure, length)
                self.outlet = self.at(length)
            except NoState as reason:
                raise _refusal(
                    tr("At {x} m along the line, {reason}.", x=brief(round(self._reached, 1)), reason=str(reason))
                ) from None

    def at(self, x: float) -> Station:
        flow, course = next((each for each in self._stretches if x <= each[1].t_max), self._stretches[-1])
        number, pressure, heat = course(x).tolist()
        local = flow.at(number, pressure)
        return Station(x, local.T, pressure, min(max(local.quality, 0.0), 1.0), heat)

    def _inlet(self, fluid: Fluid, T: float, pressure: float, quality: float) -> tuple[Flow, float]:
        if math.isnan(T):
            assert isinstance(fluid, Pure)
            self.enters_liquid = False
            return TwoPhases(fluid, self._pipe), min(max(quality, 1e-10), 1 - 1e-10)
        self.enters_liquid = bool(vetted_state(fluid, T, pressure).liquid)
        return OnePhase(fluid.fixed_at(T, pressure), self.enters_liquid, self._pipe), T

    def _march(self, flow: Flow, number: float, pressure: float, length: float) -> None:
        x, values = 0.0, np.array([number, pressure, 0.0])
        for _ in range(_MOST_CHANGES):
            slopes = partial(self._slopes, flow)
            first = slopes(x, values)
            # A stream that nears its surroundings' temperature makes the equation stiff.
            units = abs(first[0]) * (length - x) / (50 if isinstance(flow, OnePhase) else 1)
            small = _TOLERANCE * np.abs(first) * (length - x) / (1 + 30 * units) + [1e-10, 1e-6, 1e-9]
            ends = self._ends(flow)
            method, first_step = "LSODA" if units > 30 else "RK45", (length - x) / (2 + 10 * units)
            stretch = _integrated(
                slopes,
                (x, length),
                values,
                method=method,
                events=list(ends.values()),
                atol=small,
                first_step=first_step,
            )
            self._stretches.append((flow, stretch.sol))
            for self._reached, point in zip(stretch.t.tolist(), stretch.y.T.tolist(), strict=True):
                self._watch(flow, flow.at(*point[:2]))
            x, values = float(stretch.t[-1]), stretch.y[:, -1].copy()
            if (
                not (met := [name for name, times in zip(ends, stretch.t_events, strict=True) if times.size])
                or x >= length
            ):
                return
            flow, values[0] = self._after(flow, met[0], float(values[1]))
        raise NoState(tr("the stream keeps changing its phase"))

    def _slopes(self, flow: Flow, x: float, values: Floats) -> Floats:
        self._calls += 1
        if self._calls > _MOST_CALLS:
            raise _too_abrupt()
        if not np.isfinite(values).all():
            raise _refusal(tr("The inputs are too extreme for floating-point numbers."))
        local = flow.at(float(values[0]), self._held(float(values[1])))
        loss = self._wall.solve(max(local.T, ABSOLUTE_ZERO), local.film)[0]
        return np.array(
            [
                -loss / self._pipe.mass_flow * local.per_enthalpy - local.friction * local.per_pressure,
                -local.friction,
                loss,
            ]
        )

    def _held(self, pressure: float) -> float:
        """A trial step may overshoot the end of the pressure."""
        return min(max(pressure, 0.5 * _LEAST_PRESSURE * self._inlet_pressure), self._inlet_pressure)

    def _ends(self, flow: Flow) -> dict[str, Any]:
        """Each is positive until the stretch ends."""

        def choking(_: float, values: Floats) -> float:
            return min(
                1 - flow.at(values[0], self._held(values[1])).mach,
                values[1] / self._inlet_pressure - _LEAST_PRESSURE,
            )

        def bound(place: int, sign: int, _: float, values: Floats) -> float:
            assert isinstance(flow, OnePhase)
            return float(np.nan_to_num(sign * (values[0] - flow.bounds(self._held(values[1]))[place]) + 1e-7, nan=1.0))

        ends: dict[str, Any] = {"choked": choking}
        if isinstance(flow, OnePhase):
            ends |= {
                "changes": partial(bound, 3, -1 if flow.liquid else 1),
                "cold": partial(bound, 1, 1),
                "hot": partial(bound, 2, -1),
            }
        else:
            ends |= {"dry": lambda _, values: 1 - values[0], "condensed": lambda _, values: values[0]}
        for each in ends.values():
            each.terminal, each.direction = True, -1
        return ends

    def _after(self, flow: Flow, end: str, pressure: float) -> tuple[Flow, float]:
        fluid = flow.fluid
        if isinstance(flow, TwoPhases) and end != "choked":
            return OnePhase(fluid, end == "condensed", self._pipe), fluid.changes_phase(pressure)[1]
        if end == "changes" and isinstance(fluid, Pure) and isinstance(flow, OnePhase):
            return TwoPhases(fluid, self._pipe), 1e-10 if flow.liquid else 1 - 1e-10
        reasons = {
            "choked": N_("the pressure runs out"),
            "changes": N_("the gas reaches its dew point, and a mixture that condenses is not followed"),
            "cold": N_("the stream freezes, or gets colder than its data go"),
            "hot": N_("the stream gets hotter than its data go"),
        }
        raise NoState(tr(reasons[end]))

    def _watch(self, flow: Flow, local: Local) -> None:
        if local.mach > 1.001:
            raise NoState(tr("the pressure runs out"))
        faces = self._wall.solve(local.T, local.film)[1]
        self.concerns |= {each.sentence(): each for each in self._wall.concerns(faces)}
        for name, value, low, high, lowest, highest in local.ranges:
            if not low <= value <= high:
                refuses = not (self._lifted or lowest <= value <= highest)
                self.concerns[name, refuses] = out_of_range(name, value, low, high, refuses)
        notes = {
            N_("The stream passes Mach 0.3, and its acceleration, which is left out, begins to matter."): local.mach
            > 0.35,
            N_("The wall is below the freezing point, so ice would grow on it."): flow.fluid.name == "Water"
            and faces[-1] < 0,
            N_("The wall dries out toward the end of boiling, so the film is overstated there."): isinstance(
                flow, TwoPhases
            )
            and local.quality > 0.95
            and faces[-1] > local.T,
        }
        self.concerns |= {words: Concern(words) for words, applies in notes.items() if applies}


def _integrated(*problem: Any, method: str, **options: Any) -> Any:
    """Or a refusal, if the integrator gives up."""
    with contextlib.ExitStack() as undo:
        if method == "LSODA":
            # It tells of its failure by a warning.
            undo.enter_context(warnings.catch_warnings())
            warnings.filterwarnings("error", "lsoda", UserWarning)
        try:
            stretch = solve_ivp(*problem, method, dense_output=True, rtol=1e-9, **options)
        except UserWarning:
            raise _too_abrupt() from None
    if not stretch.success:
        raise _too_abrupt()
    return stretch


def _too_abrupt() -> HeatError:
    return _refusal(
        tr("The stream changes over too short a part of this line to be followed. Check mass_flow, D and length.")
    )


def _refusal(sentence: str) -> HeatError:
    return HeatError(sentence, CellError.NUM)


line_of = kept(Line)
