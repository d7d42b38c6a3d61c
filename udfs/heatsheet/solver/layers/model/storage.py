"""How a layer stores and conducts heat, as functions of its enthalpy.

A state is the enthalpy gained since the reference temperature, over the layer's least cp. So it is in kelvin, and
is simply the rise in temperature where cp is constant.
"""

import numpy as np

from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.solver.layers.model.stack import Layer
from heatsheet.solver.properties.curves import Curve, Pieces


class Storage:
    def __init__(self, layer: Layer, reference: float, molten: bool) -> None:
        """`molten` says which side of a sharp melting point a temperature exactly on it is."""
        self.layer, self.reference, self._molten = layer, reference, molten
        self._k = layer.k_curve and layer.k_curve.pieces
        self._heat = _enthalpy(layer) if layer.cp_curve or layer.latent else None
        self._datum = 0.0
        self._datum = float(self.state(np.array([reference]))[0])
        melt = np.array([layer.T_melt, layer.T_melt + layer.melt_range])
        self.phase_edges = self._state(melt, np.array([False, True])) if layer.latent else np.empty(0)

    def state(self, T: Floats) -> Floats:
        return self._state(T, self._molten)

    def rise(self, state: Floats) -> tuple[Floats, Floats | float]:
        """T less the reference, and its derivative by the state."""
        if self._heat is None:
            return state, 1.0
        T, capacity = self._heat.inverse(state + self._datum)
        return T - self.reference, 1 / capacity

    def potential(self, rise: Floats) -> tuple[Floats, Floats | float]:
        """Kirchhoff's transform over `layer.k`, and its derivative by T."""
        if self._k:
            return self._k.integral(rise + self.reference)
        if beta := self.layer.beta:
            return rise * (1 + beta * (self.reference + rise / 2)), 1 + beta * (self.reference + rise)
        return rise, 1.0

    def smooth(self, rise: Floats) -> Floats:
        """What to interpolate between nodes: T has a kink where k has a step, and the transform has none."""
        return self._k.integral(rise + self.reference)[0] if self._k else rise

    def from_smooth(self, values: Floats) -> Floats:
        return self._k.inverse(values)[0] - self.reference if self._k else values

    def _state(self, T: Floats, molten: Mask | bool) -> Floats:
        if self._heat is None:
            return T - self.reference
        layer = self.layer
        solid = (layer.T_melt == T) & ~np.asarray(molten) & (layer.melt_range == 0)
        return self._heat.integral(T)[0] - solid * layer.latent / layer.cp - self._datum


def _enthalpy(layer: Layer) -> Pieces:
    sensible = (layer.cp_curve or Curve((layer.T_melt,), (layer.cp,))).pieces
    first, last = layer.T_melt, layer.T_melt + layer.melt_range
    knots = np.unique([*sensible.start, *([first, last] if layer.latent else [])])
    area, value = sensible.integral(knots)
    slope = sensible.slope[sensible.start[1:].searchsorted(knots, "right")]
    table = np.array([knots, value, slope, area])
    below = [knots[0], sensible.value[0], 0.0, area[0]]
    if layer.latent and last > first:
        table[1] += ((knots >= first) & (knots < last)) * layer.latent / (last - first)
        table[3] += layer.latent * np.clip((knots - first) / (last - first), 0, 1)
    elif layer.latent:
        at = int(knots.searchsorted(first))
        table[3, at:] += layer.latent
        table = np.insert(table, at, [first, np.inf, 0.0, area[at]], axis=1)
    start, *scaled = np.c_[below, table]
    return Pieces(start, *(each / layer.cp for each in scaled))
