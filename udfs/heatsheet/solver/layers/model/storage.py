"""How a layer stores and conducts heat, as functions of its enthalpy.

A node's state is the enthalpy that it has gained since the reference temperature, over the layer's least cp. So it
is in kelvin, and where cp is constant it is simply the rise: T less the reference.
"""

from typing import NamedTuple

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.solver.layers.model.stack import Layer
from heatsheet.solver.properties.curves import Curve, Pieces

_PEAK = 2
"""A cp that is this many times its value at both ends of its curve acts like latent heat."""


class Condition(NamedTuple):
    """Some nodes' states and what follows from them. Each array has one value a node."""

    state: Floats
    rise: Floats
    warming: Floats
    """∂T/∂state, which is 0 on a sharp melting point."""
    potential: Floats
    """Kirchhoff's transform ∫k dT over `layer.k`, in kelvin. Heat flows down its gradient."""
    conductivity: Floats
    """∂potential/∂T."""


def front_temperatures(layer: Layer) -> tuple[float, float] | None:
    """The coldest and hottest at which a layer melts, or else has a peak of cp, as steel does at 735 °C."""
    if layer.latent:
        return layer.T_melt, layer.T_melt + layer.melt_range
    if not layer.cp_curve:
        return None
    values = layer.cp_curve.values
    peak = np.compress(np.greater(values, _PEAK * max(values[0], values[-1])), layer.cp_curve.T)
    return (peak[0], peak[-1]) if peak.size else None


class Storage:
    """A layer's enthalpy and potential against the rise, in pieces that they share, on which cp and k are straight."""

    def __init__(self, layer: Layer, reference: float, molten: bool) -> None:
        """`molten` says which side of a sharp melting point a temperature exactly on it is."""
        self.layer = layer
        self._reference = reference
        self._molten = molten
        melting = np.array([layer.T_melt, layer.T_melt + layer.melt_range] if layer.latent else [])
        cp = layer.cp_curve or Curve((reference,), (layer.cp,))
        k = layer.k_curve or Curve((reference,), (1.0,))
        knots = np.unique([reference, *cp.T, *k.T, *melting])
        enthalpy = _cut(cp, knots)
        potential = _cut(k, knots)
        T = potential[0]
        potential[1:] += layer.beta * np.array([T, np.ones(T.size), (T - reference) * (T + reference) / 2])
        if layer.latent and melting[1] > melting[0]:
            solidus, liquidus = melting
            per_kelvin = layer.latent / (liquidus - solidus)
            enthalpy[1, 1:] += per_kelvin * ((knots >= solidus) & (knots < liquidus))
            enthalpy[3] += per_kelvin * (np.clip(T, solidus, liquidus) - solidus)
        elif layer.latent:
            # A sharp melting point is a piece of no width, whose cp is infinite.
            at = 1 + int(knots.searchsorted(layer.T_melt))
            enthalpy = np.insert(enthalpy, at, [layer.T_melt, np.inf, 0.0, enthalpy[3, at]], axis=1)
            enthalpy[3, at + 1 :] += layer.latent
            potential = np.insert(potential, at, potential[:, at], axis=1)
        enthalpy[1:] /= layer.cp
        self._enthalpy = self._from_reference(enthalpy)
        self._potential = self._from_reference(potential)
        self._table = np.array([*self._enthalpy, *self._potential[1:]])
        self.phase_edges = self._state(melting, np.array([False, True])) if layer.latent else melting
        """The states at which melting begins and ends."""

    def state(self, T: Floats) -> Floats:
        return self._state(T, self._molten)

    def rise(self, state: Floats) -> Floats:
        return self._enthalpy.inverse(state)[0] if self.layer.cp_curve or self.layer.latent else state

    def condition(self, state: Floats) -> Condition:
        """`Pieces.inverse` of the enthalpy and `Pieces.integral` of k, with one search for both."""
        piece = self._enthalpy.area[1:].searchsorted(state, "right")
        start, first_cp, cp_slope, first_state, first_k, k_slope, first_potential = self._table.take(piece, axis=1)
        twice_gained = 2 * (state - first_state)
        cp = np.sqrt(np.abs(first_cp * first_cp + cp_slope * twice_gained))
        past = twice_gained / (first_cp + cp)
        k = first_k + k_slope * past
        return Condition(state, start + past, 1 / cp, first_potential + past * (first_k + k) / 2, k)

    def smooth(self, rise: Floats) -> Floats:
        """What to interpolate between nodes: T has a kink where k has a step, and the potential has none."""
        return self._potential.integral(rise)[0] if self.layer.k_curve else rise

    def from_smooth(self, values: Floats) -> Floats:
        return self._potential.inverse(values)[0] if self.layer.k_curve else values

    def _state(self, T: Floats, molten: Mask | bool) -> Floats:
        layer = self.layer
        is_yet_to_melt = (layer.T_melt == T) & ~np.asarray(molten) & (layer.melt_range == 0)
        return self._enthalpy.integral(T - self._reference)[0] - is_yet_to_melt * layer.latent / layer.cp

    def _from_reference(self, table: Floats) -> Pieces:
        """So that a small rise keeps its digits."""
        start, value, slope, area = table
        at_reference = area[start == self._reference][-1 if self._molten else 0]
        return Pieces(start - self._reference, value, slope, area - at_reference)


def _cut(curve: Curve, knots: Floats) -> Floats:
    """A curve's pieces cut at these temperatures, which include its own. The rows are the fields of `Pieces`."""
    pieces = curve.pieces
    area, value = pieces.integral(knots)
    slope = pieces.slope[pieces.start[1:].searchsorted(knots, "right")]
    below_all = [knots[0], pieces.value[0], 0.0, area[0]]
    return np.column_stack([below_all, [knots, value, slope, area]])
