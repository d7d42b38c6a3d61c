"""One line, from its inlet to its outlet. Along each `stretch` of it the stream keeps its phase, or its two."""

import contextlib
import warnings
from collections.abc import Callable, Hashable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy.integrate import OdeSolution, solve_ivp

from heatsheet.catalog import effort
from heatsheet.catalog.arrays import Floats
from heatsheet.catalog.declaration import out_of_range
from heatsheet.catalog.language import N_
from heatsheet.catalog.memory import kept
from heatsheet.catalog.refusals import TOO_EXTREME, Concern, num_error
from heatsheet.solver.boundaries.kinds import Soil
from heatsheet.solver.boundaries.laws import Law
from heatsheet.solver.layers.model.stack import Stack
from heatsheet.solver.lines.flows import Flow, Local, OnePhase, Pipe, TwoPhases, saturated
from heatsheet.solver.lines.losses import Losses
from heatsheet.solver.properties.fluid import Fluid, Pure, brief
from heatsheet.solver.properties.library import NoState, lock
from heatsheet.solver.properties.vetting import vetted_state

STATE, PRESSURE = 0, 1
"""Three values are integrated: the stream's state as in `flows`, its pressure in Pa, and the W lost so far."""

_TOLERANCE = 1e-6
"""The error of a step, as a share of the change that is expected along the stretch."""
_LEAST_ERRORS = (1e-10, 1e-6, 1e-9)
"""Of the three, where no change is expected."""
_STIFF_TRANSFER_UNITS = 30
"""A stream this close to its surroundings' temperature makes an explicit method crawl."""
_LEVELLING = 30
"""The change along a stretch is taken to level off by a thirtieth of a transfer unit, which errs toward small steps."""
_FEWEST_STEPS = 2
_STEPS_A_UNIT = 10
"""The first step tried is half of the stretch, or about a tenth of a transfer unit if that is shorter."""
_MOST_STRETCHES = 8
"""Vapour that condenses and is subcooled takes three."""
_MOST_SLOPES = 6000
"""The bound of work. Such a line takes about 500, and one of a single phase some tens."""
_ORDINARY_SLOPES = 600
"""Even a search's trial is allowed so many."""
_BYTES_A_SLOPE = 300
"""Of the steps that are kept, as an estimate."""
_LEAST_PRESSURE = 0.01
"""The share of the inlet's pressure at which it counts as having run out."""
_CHOKED_MACH = 1.001
"""A stretch ends at 1, so only one that began past that gets here."""
_FAST_MACH = 0.35
"""Isothermal, which is an ordinary 0.3 in air."""
_DRY_QUALITY = 0.95

_CHOKES = N_("the pressure runs out")
_FAST = Concern("The stream passes Mach 0.3, and its acceleration, which is left out, begins to matter.")
_ICE = Concern("The wall is below the freezing point, so ice would grow on it.")
_DRY = Concern("The wall dries out toward the end of boiling, so the film is overstated there.")
_TOO_ABRUPT = Concern(
    "The stream changes over too short a part of this line to be followed. Check mass_flow, D and length.", refuses=True
)


class Inlet(NamedTuple):
    """A stream has a T in °C, or else it is saturated and has a quality."""

    fluid: Fluid
    pressure: float
    T: float | None = None
    quality: float = 0.0


class Station(NamedTuple):
    """The stream at some distance: °C, Pa, its share of vapour, the kg/s that have condensed, and the W lost."""

    T: float
    pressure: float
    quality: float
    condensate: float
    heat: float


class Line:
    """A line that has been solved. `lifted` turns the refusal of a film's range into a caution."""

    def __init__(self, inlet: Inlet, pipe: Pipe, layers: Stack, outer: Law | Soil, length: float, lifted: bool) -> None:
        self._inlet = inlet
        self._pipe = pipe
        self._losses = Losses(pipe.D, layers, outer)
        self._lifted = lifted
        self._stretches: list[tuple[Flow, OdeSolution]] = []
        self._slopes_taken = 0
        self._reached = 0.0
        self.concerns: dict[Hashable, Concern] = {}
        """The last of each sort."""
        with lock:
            try:
                self._march(length)
                self.outlet = self.at(length)
            except NoState as reason:
                x = brief(round(self._reached, 1))
                raise num_error("At {x} m along the line, {reason}.", x=x, reason=str(reason)) from None

    @property
    def nbytes(self) -> int:
        return _BYTES_A_SLOPE * self._slopes_taken

    def at(self, x: float) -> Station:
        flow, solution = next((each for each in self._stretches if x <= each[1].t_max), self._stretches[-1])
        state, pressure, heat = solution(x).tolist()
        stream = flow.at(state, pressure)
        quality = min(max(stream.quality, 0.0), 1.0)
        entering = self._stretches[0][0]
        enters_liquid = isinstance(entering, OnePhase) and entering.liquid
        condensate = 0.0 if enters_liquid else self._pipe.mass_flow * (1 - quality)
        return Station(stream.T, pressure, quality, condensate, heat)

    def _entering(self) -> tuple[Flow, float]:
        fluid, pressure, T, quality = self._inlet
        if T is None:
            assert isinstance(fluid, Pure)
            return saturated(fluid, quality, self._pipe)
        liquid = bool(vetted_state(fluid, T, pressure).liquid)
        return OnePhase(fluid.fixed_at(T, pressure), liquid, self._pipe), T

    def _march(self, length: float) -> None:
        flow, state = self._entering()
        pressure = self._inlet.pressure
        heat = 0.0
        for _ in range(_MOST_STRETCHES):
            self._inspect(flow, flow.at(state, pressure))
            ends = [_CHOKES, *flow.margins(state, pressure)]
            events = [self._event(flow, end) for end in ends]
            stretch = self._integrate(flow, np.array([state, pressure, heat]), length, events)
            self._stretches.append((flow, stretch.sol))
            for x, values in zip(stretch.t[1:].tolist(), stretch.y.T[1:].tolist(), strict=True):
                self._reached = x
                state, pressure, heat = values
                self._inspect(flow, flow.at(state, pressure))
            met = [end for end, places in zip(ends, stretch.t_events, strict=True) if places.size]
            if not met or self._reached >= length:
                return
            if met[0] == _CHOKES:
                raise NoState(_CHOKES)
            flow, state = flow.after(met[0], pressure)
        raise NoState("the stream keeps changing its phase")

    def _integrate(self, flow: Flow, values: Floats, length: float, events: list[Callable[..., float]]) -> Any:
        """SciPy's result, from the place reached to the outlet or the first event."""
        slopes = partial(self._slopes, flow)
        remaining = length - self._reached
        straight_change = np.abs(slopes(self._reached, values)) * remaining
        transfer_units = straight_change[STATE] / flow.span
        # The more transfer units, the sooner the change levels off or the stretch ends.
        expected_change = straight_change / (1 + _LEVELLING * transfer_units)
        is_stiff = transfer_units > _STIFF_TRANSFER_UNITS
        with contextlib.ExitStack() as undo:
            if is_stiff:
                # LSODA tells of its failure by a warning.
                undo.enter_context(warnings.catch_warnings())
                warnings.filterwarnings("error", "lsoda", UserWarning)
            try:
                stretch = solve_ivp(
                    slopes,
                    (self._reached, length),
                    values,
                    method="LSODA" if is_stiff else "RK45",
                    dense_output=True,
                    events=events,
                    rtol=1e-9,
                    atol=_TOLERANCE * expected_change + _LEAST_ERRORS,
                    first_step=remaining / (_FEWEST_STEPS + _STEPS_A_UNIT * transfer_units),
                )
            except UserWarning:
                raise _TOO_ABRUPT.error() from None
        if not stretch.success:
            raise _TOO_ABRUPT.error()
        return stretch

    def _slopes(self, flow: Flow, x: float, values: Floats) -> Floats:
        self._slopes_taken += 1
        if self._slopes_taken > _MOST_SLOPES:
            raise _TOO_ABRUPT.error()
        if self._slopes_taken > max(_MOST_SLOPES * effort.share(), _ORDINARY_SLOPES):
            raise effort.TOO_MUCH_WORK.error()
        if not np.isfinite(values).all():
            raise TOO_EXTREME.error()
        stream = flow.at(*self._tried(values))
        loss = self._losses.per_metre(stream)
        state_slope = -loss / self._pipe.mass_flow * stream.per_enthalpy - stream.friction * stream.per_pressure
        return np.array([state_slope, -stream.friction, loss])

    def _tried(self, values: Floats) -> tuple[float, float]:
        """The state and the pressure. A trial step may overshoot the end of the pressure, so that is held short."""
        highest = self._inlet.pressure
        return float(values[STATE]), min(max(float(values[PRESSURE]), _LEAST_PRESSURE / 2 * highest), highest)

    def _event(self, flow: Flow, end: str) -> Callable[[float, Floats], float]:
        """As SciPy takes one: it stops the integration by falling through 0."""

        def margin(x: float, values: Floats) -> float:
            if end != _CHOKES:
                return flow.margins(*self._tried(values))[end]
            pressure_left = float(values[PRESSURE]) / self._inlet.pressure - _LEAST_PRESSURE
            return min(1 - flow.at(*self._tried(values)).mach, pressure_left)

        vars(margin).update(terminal=True, direction=-1)
        return margin

    def _inspect(self, flow: Flow, stream: Local) -> None:
        """Note the concerns of a place that the stream does reach, as a trial may not."""
        if stream.mach > _CHOKED_MACH:
            raise NoState(_CHOKES)
        T_wall, concerns = self._losses.inspect(stream)
        self.concerns |= {each.sentence(): each for each in concerns}
        for (name, (low, high), (lowest, highest)), value in stream.ranges.items():
            # Past its published range a film has a caution, and past the wider one that is tolerated, a refusal.
            if not low <= value <= high:
                refuses = not (self._lifted or lowest <= value <= highest)
                self.concerns[name, refuses] = out_of_range(name, value, low, high, refuses)
        if stream.mach > _FAST_MACH:
            self.concerns["fast"] = _FAST
        if flow.fluid.name == "Water" and T_wall < 0:
            self.concerns["ice"] = _ICE
        if isinstance(flow, TwoPhases) and stream.quality > _DRY_QUALITY and T_wall > stream.T:
            self.concerns["dry"] = _DRY


line_of = kept(Line)
