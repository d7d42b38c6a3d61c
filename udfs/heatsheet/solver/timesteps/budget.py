"""The bound on a transient's work."""

import math

from heatsheet.catalog import effort

MOST_WORK = 60_000
"""In attempts at the cheapest kind of step."""
MOST_NODE_STEPS = 15_000_000
"""Nodes times steps, which bounds the memory."""
_TRIAL_WORK = 3000
"""After this much, the pace so far tells which rows of a schedule are out of reach."""
_BENEFIT_OF_DOUBT = 2
"""The first rows take the most steps, so later ones may go this much faster."""


class Budget:
    """What one run has spent, on a mesh of so many nodes."""

    def __init__(self, nodes: int) -> None:
        self.work = 0
        self.steps = 0
        self.horizon = math.inf
        """The last segment that is within reach."""
        self._nodes = nodes
        self._share = effort.share()

    @property
    def share_spent(self) -> float:
        return max(self.work / MOST_WORK, self.steps * self._nodes / MOST_NODE_STEPS) / self._share

    @property
    def steps_left(self) -> float:
        """At the cost of those so far."""
        return self.steps * (1 / self.share_spent - 1)

    @property
    def can_foresee(self) -> bool:
        """Whether enough is done to tell the work that a segment takes, and the horizon is still to be set."""
        return self.work >= _TRIAL_WORK * self._share and self.horizon == math.inf

    def segments_in_reach(self, done: int) -> float:
        """At the pace of the segments that are done."""
        return _BENEFIT_OF_DOUBT * done / self.share_spent
