"""The cycles of a schedule that repeats.

Once the fast transients have died, each cycle changes the state by a fixed share of the change before it. All the
drift still to come, and the states at the start of many cycles, then follow from a geometric series.
"""

import math
from collections.abc import Callable

import numpy as np

from heatsheet.catalog.arrays import Floats

_MOST_SKIPPED = 2000
_SEEN_FOR_FORECAST = 3
"""Cycles: two give the share, and a third tells how well that holds."""
MOST_HASTE = 1 + _MOST_SKIPPED / _SEEN_FOR_FORECAST
"""The most cycles that pass for each that is run."""
_TIME_CONSTANTS_SKIPPED = 3
"""After so many, a slower drift may show from under the one that was followed."""
_SEEN_FOR_DECAY = 20
"""Cycles that tell how fast a drift decays."""
_FAR_ERRORS = 100
"""A drift with this many allowed errors still to come needs several time constants to settle."""
_ROUNDING = 1e-9
"""Of the share, which is exactly 1 for a body that only stores its heat."""
_TINY = 1e-300


def _largest(change: Floats) -> float:
    return float(np.abs(change).max())


class Cycles:
    """The state of every node, in K, at the start of the last few cycles."""

    def __init__(self, drift_of: Callable[[Floats], float] = _largest) -> None:
        """`drift_of` tells how far a change of state can move any temperature."""
        self._drift_of = drift_of
        self._starts: list[Floats] = []
        self.drifts: list[float] = []
        """Over each cycle that was run, in K."""

    def note(self, state: Floats) -> None:
        """Takes the state at the start of a cycle."""
        if self._starts:
            self.drifts.append(self._drift_of(state - self._starts[-1]))
        self._starts = [*self._starts[-_SEEN_FOR_FORECAST:], state]

    def begin_again(self, state: Floats) -> None:
        """After a skip."""
        self._starts = [state]

    def have_settled(self, allowed: float, time_constant: float | None = None) -> bool:
        """Whether all the drift still to come is within `allowed`.

        `time_constant` is the body's longest, in cycles. If that is not known, the last two cycles must tell it.
        """
        if len(self.drifts) < (2 if time_constant is None else 1):
            return False
        drift = self.drifts[-1]
        if time_constant is None:
            return drift <= allowed * (1 - drift / (self.drifts[-2] + _TINY))
        return drift * (1 + time_constant) <= allowed

    def drift_on(self, cycles: float, allowed: float) -> bool:
        """Whether they drift so steadily that they would still be far from settled after so many more."""
        seen = len(self.drifts)
        if seen < _SEEN_FOR_DECAY or not self.drifts[-1]:
            return False
        halfway, drift = self.drifts[seen // 2], self.drifts[-1]
        decay = math.log(halfway / drift) / (seen / 2) if halfway else 0.0
        # What is still to come is the drift over its decay.
        return decay * cycles <= 1 and drift > _FAR_ERRORS * decay * allowed

    def forecast(self, allowed: float, capacity: Floats) -> list[Floats]:
        """The starting states from now on, for as long as their error stays within `allowed`."""
        if len(self._starts) <= _SEEN_FOR_FORECAST:
            return []
        first, second, third = np.diff(self._starts, axis=0)
        share = _share(second, third, capacity)
        if not 0 < share <= 1 + _ROUNDING:
            return []
        # What the earlier share failed to foresee grows with the square of the cycles skipped.
        miss = _largest(third - _share(first, second, capacity) * second)
        accurate = math.sqrt(2 * allowed / (miss + _TINY)) - 1
        count = int(min(accurate, _MOST_SKIPPED, _TIME_CONSTANTS_SKIPPED / max(1 - share, _ROUNDING)))
        if count < 2:
            return []
        return [self._starts[-1] + total * third for total in np.cumsum([0.0, *share ** np.arange(1, count + 1)])]


def _share(earlier: Floats, later: Floats, capacity: Floats) -> float:
    """That one change is of the one before, by least squares."""
    weighted = earlier * capacity
    return float(weighted @ later / (weighted @ earlier + _TINY))
