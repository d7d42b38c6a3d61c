"""A network as a nodal system, with its solutions."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.language import show
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import na_error, num_error
from heatsheet.catalog.tables import entry_name
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.networks.tables import LinkList, Nodes
from heatsheet.solver.nodal.history import History
from heatsheet.solver.nodal.settling import balanced, require_unscheduled, start_above, steady_state
from heatsheet.solver.nodal.system import Exposed, Links, State, System

ACCURACY = 2e-5
"""Of a transient, as a share of the temperature span."""
_STEP_TOLERANCE = 4e-6
"""Of each step. Their errors add up, so it is a fifth of the accuracy."""
_FIRST_STEP = 1.0
"""s. Any size will do, since the steps soon find their own."""
_MOST_NAMED = 6
"""Nodes in one refusal."""


def _emission(T: Floats) -> tuple[Floats, Floats]:
    """σT⁴ and its slope. It keeps rising below absolute zero, where a trial may stray."""
    kelvin = T - ABSOLUTE_ZERO
    cubed = STEFAN_BOLTZMANN * np.abs(kelvin) ** 3
    return cubed * kelvin, 4 * cubed


class Network:
    """The two tables as a nodal `system`, with the solutions found so far.

    `one` and `other` (links,) number the nodes at each link's ends. By node, `_capacity` is in J/K, and is 0 where T
    is held. `_plateau` is the latent heat over the capacity, in K: see `_temperature`.
    """

    def __init__(self, nodes: Nodes, links: LinkList) -> None:
        self.nodes = nodes
        self.links = links
        self.one, self.other = _ends(nodes, links)
        self._kinds = [
            Links(self.one, self.other, _column(links, "conductance")),
            Links(self.one, self.other, _column(links, "radiation"), _emission),
            Links(self.one, self.other, _column(links, "stream"), is_stream=True),
        ]
        held = _column(nodes, "T")
        self._T_i = _column(nodes, "T_i")
        self._T_melt = _column(nodes, "T_melt")
        self._capacity = np.where(np.isnan(held), _column(nodes, "capacity"), 0.0)
        self._has_mass = self._capacity > 0
        self._plateau = np.divide(
            _column(nodes, "latent"), self._capacity, out=np.zeros(held.size), where=self._has_mass
        )
        self.system = System(
            _column(nodes, "heat"),
            [_present(each) for each in self._kinds if each.conductance.any()],
            _exposed(nodes),
            held,
            lambda state: (self._capacity * state, self._capacity),
            name_of=lambda number: show(nodes.each[number].name),
        )
        if self._plateau.any():
            self.system.temperature = self._temperature
            self.system.melts = True

    @property
    def nbytes(self) -> int:
        return self._history.nbytes if "_history" in vars(self) else self.system.nbytes

    def at(self, time: float) -> State:
        """The steady state if the time is infinite. It is kept, for the cells that ask about other nodes."""
        return _state_of(self.nodes, self.links, time)

    def _solved_at(self, time: float) -> State:
        if time == math.inf:
            return self._steady()
        return self._history.at(time) if time else self._start

    def links_between(self, one: int, other: int) -> Ints:
        """Those that run in that direction."""
        return np.flatnonzero((self.one == one) & (self.other == other))

    def flows(self, T: Floats) -> Floats:
        """Through each link, from `one` to `other`, in W."""
        return np.asarray(sum(each.flows(T) for each in self._kinds))

    def gains(self, state: State) -> tuple[Mask, Floats]:
        """Which nodes are held at a temperature; and the heat that each node gains, apart from what holds it."""
        return ~np.isnan(self.system.fixed(state.laws)), self.system.gain(state.T, state.laws)[0]

    @property
    def starts_at_melting(self) -> bool:
        return bool(((self._plateau > 0) & (self._T_i == self._T_melt)).any())

    @cached_property
    def starts_molten(self) -> bool:
        """As in layers, a node exactly at its melting point is liquid if it can only be cooled."""
        reached = [each.boundary.reach[1] for each in self.system.exposed]
        hottest = max([*self.system.named_temperatures, *self._start.T, *reached])
        return bool(hottest <= self._T_melt[self._plateau > 0].max(initial=-np.inf) and self.system.source.max() <= 0)

    def _temperature(self, state: Floats) -> tuple[Floats, Floats]:
        """A state is the enthalpy over the capacity, which rises on while the node rests at its melting point."""
        past = state - self._T_melt
        return state - np.clip(past, 0, self._plateau), np.where((past > 0) & (past < self._plateau), 0.0, 1.0)

    def _steady(self) -> State:
        for each in self.system.exposed:
            require_unscheduled(each.boundary, self.system.name_of(int(each.nodes[0])))
        self._require_anchors(np.zeros_like(self._has_mass))
        return steady_state(self.system)

    @cached_property
    def _start(self) -> State:
        """Nodes with a capacity are at their T_i, and the rest are in balance with them."""
        system = self.system
        unset = self._has_mass & np.isnan(self._T_i)
        if unset.any():
            name = system.name_of(int(unset.argmax()))
            raise na_error("{name} has a capacity but no T_i, which a transient needs.", name=name)
        self._require_anchors(self._has_mass)
        laws = [each.opening for each in Timeline(*(each.boundary for each in system.exposed))[0].faces]
        fixed = np.where(self._has_mass, self._T_i, system.fixed(laws))
        guess = start_above([*system.named_temperatures, *self._T_i[self._has_mass]])
        T = balanced(system, laws, fixed, guess)
        # A T_i is given, and owes nothing to the boundary.
        exclusions = system.exclusions(np.where(self._has_mass, ABSOLUTE_ZERO, T), laws)
        return State(T, laws, system.concerns(T, laws) + exclusions, 0.0)

    @cached_property
    def _history(self) -> History:
        T = self._start.T
        molten = (self._T_melt < T) | ((self._T_melt == T) & self.starts_molten)
        return History(self.system, T + self._plateau * molten, _STEP_TOLERANCE, _FIRST_STEP)

    def _require_anchors(self, starting: Mask) -> None:
        """Every node must be reached, along links and down streams, from one whose temperature something sets."""
        system = self.system
        anchored = starting | ~np.isnan(system.held)
        for each in system.exposed:
            anchored[each.nodes] |= bool(each.boundary.temperatures)
        # The search starts from one extra node, which leads to every anchor.
        root = anchored.size
        paths = [(np.full(anchored.sum(), root), np.flatnonzero(anchored))]
        paths += [(each.one, each.other) for each in system.links]
        paths += [(each.other, each.one) for each in system.links if not each.is_stream]
        starts, ends = np.concatenate(paths, axis=1)
        graph = sparse.csr_matrix((np.ones(starts.size), (starts, ends)), (root + 1, root + 1))
        adrift = np.setdiff1d(np.arange(root), breadth_first_order(graph, root, return_predecessors=False))
        if adrift.size:
            names = ", ".join(map(system.name_of, adrift[:_MOST_NAMED].tolist()))
            raise num_error(
                "Nothing sets the temperature of {names}. Link them to a node that has a T or a boundary.",
                names=f"{names}, …" if adrift.size > _MOST_NAMED else names,
            )


network_of = memory.kept(Network)
# The network is looked up each time, so that the cache sees it grow.
_state_of = memory.kept(lambda nodes, links, time: network_of(nodes, links)._solved_at(time), memory.SMALL)


def _column(table: Nodes | LinkList, field: str) -> Floats:
    return np.array([getattr(each, field) for each in table.each], dtype=float)


def _ends(nodes: Nodes, links: LinkList) -> Ints:
    """(2, links): the numbers of the nodes that each link runs from and to."""
    ends = np.zeros((2, len(links.each)), dtype=np.intp)
    for at, link in enumerate(links.each):
        ends[0, at] = nodes.number(entry_name("from", link.row, "links"), link.one)
        ends[1, at] = nodes.number(entry_name("to", link.row, "links"), link.other)
    return ends


def _present(links: Links) -> Links:
    used = links.conductance > 0
    return links._replace(one=links.one[used], other=links.other[used], conductance=links.conductance[used])


def _exposed(nodes: Nodes) -> list[Exposed]:
    """Nodes with equal boundaries go together, so that each is worked out once."""
    members = defaultdict(list)
    for number, node in enumerate(nodes.each):
        if node.boundary:
            members[node.boundary].append(number)
    areas = _column(nodes, "area")
    return [Exposed(boundary, np.array(own), areas[own]) for boundary, own in members.items()]
