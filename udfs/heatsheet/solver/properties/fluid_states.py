"""Fluid states from CoolProp, in bulk, with the phase and the range checked.

CoolProp takes about 25 µs for a state. Where many rows share a pressure and lie in one 4 K panel of
temperature, they are read from a Chebyshev fit that has been checked against it.
"""

import atexit
import threading
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from heatsheet.catalog.arrays import Array, Floats, groups, object_groups
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import require
from heatsheet.solver.properties.fluid_names import EITHER, LIQUID, Fluid, coolprop

ATMOSPHERE = 101_325.0
_PANEL_WIDTH, _PANEL_DEGREE, _PANEL_ROWS, _PANEL_ERROR = 4.0, 9, 24, 1e-10
_lock = threading.RLock()


class States(NamedTuple):
    """k and mu are NaN for a fluid that CoolProp has no model of them for."""

    rho: Floats
    cp: Floats
    k: Floats
    mu: Floats
    beta: Floats
    pressure: Floats
    liquid: Floats

    @property
    def nu(self) -> Floats:
        return self.mu / self.rho

    @property
    def alpha(self) -> Floats:
        return self.k / (self.rho * self.cp)

    @property
    def Pr(self) -> Floats:
        return self.mu * self.cp / self.k


class _NoState(Exception):
    pass


def states(fluids: Array, name: str, T: Floats, pressure: Floats) -> States:
    """Refuses the rows that have no state. `name` is T's in the sentence; a NaN pressure is left out."""
    table, reasons = np.empty((len(States._fields), T.size)), np.full(T.size, "", dtype=object)
    with _lock:
        for fluid, rows in object_groups(fluids):
            for stated, part in groups(np.nan_to_num(pressure[rows])):
                at = rows[part]
                table[:, at], reasons[at] = _isobar(fluid, stated, T[at])
    require(~np.isnan(table[0]), name + " is {T}, but {reason}.", T=T, reason=reasons)
    return States(*table)


def saturation(fluids: Array, pressure: Floats) -> Floats:
    """For each row: the fluid's lowest temperature, and its bubble and dew points (NaN if it has none)."""
    limits = np.empty((3, pressure.size))
    with _lock:
        for fluid, rows in object_groups(fluids):
            for stated, part in groups(pressure[rows]):
                limits[:, rows[part]] = np.array(_saturation(fluid, stated))[:, None]
    return limits


@lru_cache(maxsize=1024)
def _saturation(fluid: Fluid, pressure: float) -> tuple[float, float, float]:
    state, points = _handle(fluid), [np.nan, np.nan]
    if not fluid.incompressible and state.keyed_output(coolprop().iP_triple) < pressure < state.p_critical():
        state.unspecify_phase()
        try:
            for quality in (0, 1):
                state.update(coolprop().PQ_INPUTS, pressure, quality)
                points[quality] = state.T() + ABSOLUTE_ZERO
        except (ValueError, RuntimeError):
            points = [state.T_critical() + ABSOLUTE_ZERO] * 2
    return _limits(fluid)[0], points[0], points[1]


def _isobar(fluid: Fluid, pressure: float, T: Floats) -> tuple[Floats, Array]:
    table, reasons = np.full((len(States._fields), T.size), np.nan), np.full(T.size, "", dtype=object)
    for panel, rows in groups(np.floor(T / _PANEL_WIDTH)) if T.size >= _PANEL_ROWS else [(0.0, np.arange(T.size))]:
        fit = _panel(fluid, pressure, panel) if rows.size >= _PANEL_ROWS else None
        if fit is not None:
            table[:, rows] = chebyshev.chebval(2 * (T[rows] / _PANEL_WIDTH - panel) - 1, fit)
            continue
        for value, part in groups(T[rows]):
            try:
                table[:, rows[part]] = np.array(_state(fluid, value, pressure))[:, None]
            except _NoState as reason:
                reasons[rows[part]] = str(reason)
    return table, reasons


@lru_cache(maxsize=4096)
def _panel(fluid: Fluid, pressure: float, panel: float) -> Floats | None:
    """A fit through every other point of a fine grid, if the points between confirm it."""
    grid = chebyshev.chebpts2(2 * _PANEL_DEGREE + 1)
    try:
        exact = np.array([_state(fluid, (panel + (x + 1) / 2) * _PANEL_WIDTH, pressure) for x in grid.tolist()])
    except _NoState:
        return None
    missing = np.isnan(exact).all(axis=0)
    # Fitting the difference from one point keeps a constant column, such as the pressure, exact.
    change = np.where(missing, 0.0, exact - exact[0])
    if np.isnan(change).any():
        return None
    fit = np.asarray(chebyshev.chebfit(grid[::2], change[::2], _PANEL_DEGREE), dtype=float)
    error = np.abs(chebyshev.chebval(grid, fit).T - change)
    fit[0] += exact[0]
    return fit if np.all((error <= _PANEL_ERROR * np.abs(exact).max(axis=0)) | missing) else None


@lru_cache(maxsize=64)
def _handle(fluid: Fluid) -> Any:
    return fluid.new_state()


# CoolProp prints a page of warnings about any state that is still alive at exit.
atexit.register(_handle.cache_clear)


@lru_cache(maxsize=64)
def _limits(fluid: Fluid) -> tuple[float, float]:
    state = _handle(fluid)
    low, high = state.Tmin(), state.Tmax()
    if fluid.incompressible:
        freezing = _optional(lambda: state.keyed_output(coolprop().iT_freeze))
        low = freezing if low < freezing < high else low
    elif fluid.phase != EITHER:
        # Water's triple point is 0.01 °C, but tables start at 0.
        low, high = (-ABSOLUTE_ZERO, state.T_critical()) if fluid.phase == LIQUID else (low, high)
    return round(low + ABSOLUTE_ZERO, 9), round(high + ABSOLUTE_ZERO, 9)


def _state(fluid: Fluid, T: float, pressure: float) -> tuple[float, ...]:
    """One row of States. A pressure of 0 is left out."""
    library, state = coolprop(), _handle(fluid)
    low, high = _limits(fluid)
    if not low <= T <= high:
        raise _NoState(f"{fluid} is known from {low:.6g} to {high:.6g} °C")
    kelvin = T - ABSOLUTE_ZERO
    try:
        if fluid.incompressible:
            kelvin = min(max(kelvin, state.Tmin()), state.Tmax())
            state.update(library.PT_INPUTS, pressure := pressure or ATMOSPHERE, kelvin)
            liquid = True
        else:
            pressure = _update_pure(fluid, state, kelvin, pressure)
            liquid = kelvin < state.T_critical() and state.rhomolar() > state.rhomolar_critical()
        rho, cp = state.rhomass(), state.cpmass()
        beta = -state.first_partial_deriv(library.iDmass, library.iT, library.iP) / rho
    except (ValueError, RuntimeError) as error:
        if "liquid phase only" in str(error):
            raise _NoState(f"{fluid} boils below that at {pressure:.6g} Pa") from None
        raise _NoState(f"CoolProp has no state of {fluid} there ({str(error)[:150]})") from None
    if not (0 < rho < np.inf and 0 < cp < np.inf and np.isfinite(beta)):
        raise _NoState(f"CoolProp has no state of {fluid} there")
    return rho, cp, _optional(state.conductivity), _optional(state.viscosity), beta, pressure, float(liquid)


def _update_pure(fluid: Fluid, state: Any, kelvin: float, stated: float) -> float:
    """Set the state, holding water and steam to their phase. Gives the pressure used."""
    library, pressure = coolprop(), stated or ATMOSPHERE
    if pressure > state.pmax():
        raise _NoState(f"{fluid} is known up to a pressure of {state.pmax():.6g} Pa, not {pressure:.6g}")
    state.unspecify_phase()
    if fluid.phase != EITHER and kelvin < state.T_critical():
        liquid = fluid.phase == LIQUID
        state.update(library.QT_INPUTS, 0 if liquid else 1, max(kelvin, state.Tmin()))
        boiling = float(state.p())
        margin = (pressure - boiling if liquid else boiling - pressure) / boiling
        if margin < -1e-8 and stated:
            need = f"{boiling:.7g} Pa or {'more' if liquid else 'less'}"
            raise _NoState(f"{fluid} is not {fluid.phase} there at a pressure of {pressure:.7g} Pa; it needs {need}")
        if margin < 1e-8:
            return boiling
        if kelvin >= state.Tmin() and pressure > 1e8:
            state.update(library.PT_INPUTS, pressure, kelvin)  # With no phase imposed, CoolProp checks for ice.
            return pressure
        state.specify_phase(library.iphase_liquid if liquid else library.iphase_gas)
    state.update(library.PT_INPUTS, pressure, kelvin)
    return pressure


def _optional(read: Any) -> float:
    try:
        value = float(read())
    except (ValueError, RuntimeError):
        return np.nan
    return value if 0 < value < np.inf else np.nan
