"""A network as a nodal system, with its solutions."""

import math
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import breadth_first_order

from heatsheet.catalog import memory
from heatsheet.catalog.arrays import Floats, Mask
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import entry_name
from heatsheet.solver.boundaries.timeline import Timeline
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.networks.tables import LinkList, Nodes
from heatsheet.solver.nodal.history import History
from heatsheet.solver.nodal.settling import balanced, start_above, steady_state
from heatsheet.solver.nodal.system import Exposed, Links, State, System

ACCURACY, _TOLERANCE = 2e-5, 4e-6


def _emission(T: Floats) -> tuple[Floats, Floats]:
    kelvin = T - ABSOLUTE_ZERO
    cubed = STEFAN_BOLTZMANN * np.abs(kelvin) ** 3
    return cubed * kelvin, 4 * cubed


class Network:
    def __init__(self, nodes: Nodes, links: LinkList) -> None:
        self.nodes = nodes
        ends = [
            [
                nodes.number(entry_name(column, each.row, "links"), name)
                for column, name in (("from", each.one), ("to", each.other))
            ]
            for each in links.each
        ]
        self.one, self.other = np.array(ends, dtype=np.intp).reshape(-1, 2).T
        G, radiation, stream = np.array([each[3:] for each in links.each]).reshape(-1, 3).T
        self._kinds = [
            Links(self.one, self.other, G),
            Links(self.one, self.other, radiation, _emission),
            Links(self.one, self.other, stream, None, True),
        ]
        numbers = [
            (each.T, each.heat, each.area, each.capacity, each.T_i, each.latent, each.T_melt) for each in nodes.each
        ]
        held, heat, area, capacity, self._T_i, latent, self._T_melt = np.array(numbers).T
        self._capacity = np.where(np.isnan(held), capacity, 0.0)
        self._plateau = np.where(self._capacity > 0, latent, 0.0) / np.maximum(capacity, 1e-300)
        exposed: dict[Any, list[int]] = {}
        for number, each in enumerate(nodes.each):
            if each.boundary:
                exposed.setdefault(each.boundary, []).append(number)
        self.system = System(
            heat,
            [
                each._replace(one=each.one[used], other=each.other[used], conductance=each.conductance[used])
                for each in self._kinds
                if (used := each.conductance > 0).any()
            ],
            [Exposed(boundary, np.array(members), area[members]) for boundary, members in exposed.items()],
            held,
            lambda state: (self._capacity * state, self._capacity),
            name_of=lambda number: show(nodes.each[number].name),
        )
        if self._plateau.any():
            self.system.temperature, self.system.melts = self._temperature, True

    def at(self, time: float) -> State:
        """The steady state if the time is NaN."""
        with memory.lock:
            return self._steady if math.isnan(time) else self._history.at(time) if time else self._start

    def flows(self, T: Floats) -> Floats:
        return np.asarray(sum(each.flows(T) for each in self._kinds))

    def _temperature(self, state: Floats) -> tuple[Floats, Floats]:
        """A state is the enthalpy over the capacity, which rises on while the node rests at its melting point."""
        past = state - self._T_melt
        return state - np.clip(past, 0, self._plateau), np.where((past > 0) & (past < self._plateau), 0.0, 1.0)

    @cached_property
    def _steady(self) -> State:
        if scheduled := [each for each in self.system.exposed if each.boundary.scheduled]:
            name = self.system.name_of(int(scheduled[0].nodes[0]))
            raise HeatError(
                tr("The boundary of {name} is a schedule, which has no steady state. Give a time.", name=name)
            )
        self._require_held(np.zeros(self._capacity.size, dtype=bool))
        return steady_state(self.system)

    @cached_property
    def _start(self) -> State:
        system, has_mass = self.system, self._capacity > 0
        if (unset := has_mass & np.isnan(self._T_i)).any():
            raise HeatError(
                tr(
                    "{name} has a capacity but no T_i, which a transient needs.",
                    name=system.name_of(int(unset.argmax())),
                ),
                CellError.NA,
            )
        self._require_held(has_mass)
        laws = [each.opening for each in Timeline(*(each.boundary for each in system.exposed))[0].faces]
        fixed = np.where(has_mass, self._T_i, system.fixed(laws))
        T = balanced(system, laws, fixed, start_above([*system.named_temperatures, *self._T_i[has_mass]]))
        # A T_i is given, and owes nothing to the boundary.
        overheating = system.exclusions(np.where(has_mass, ABSOLUTE_ZERO, T), laws)
        return State(T, laws, system.concerns(T, laws) + overheating, 0.0)

    @cached_property
    def starts_molten(self) -> bool:
        """As in layers, a node exactly at its melting point is liquid if it can only be cooled."""
        around = [*self.system.named_temperatures, *self._start.T]
        hottest = max([*around, *(each.boundary.reach[1] for each in self.system.exposed)])
        return bool(hottest <= self._T_melt[self._plateau > 0].max(initial=-np.inf) and self.system.source.max() <= 0)

    @property
    def nbytes(self) -> int:
        return self._history.nbytes if "_history" in vars(self) else self.system.nbytes

    @property
    def starts_at_melting(self) -> bool:
        return bool(((self._plateau > 0) & (self._T_i == self._T_melt)).any())

    @cached_property
    def _history(self) -> History:
        T = self._start.T
        state = T + self._plateau * ((self._T_melt < T) | ((self._T_melt == T) & self.starts_molten))
        return History(self.system, state, _TOLERANCE, 1.0)

    def _require_held(self, anchored: Mask) -> None:
        """Every node must be reached, along links and down streams, from one whose temperature something sets."""
        system, size = self.system, anchored.size
        anchored = anchored | ~np.isnan(system.held)
        for each in system.exposed:
            anchored[each.nodes] |= bool(each.boundary.temperatures)
        pairs = [(np.full(anchored.sum(), size), np.flatnonzero(anchored)), *(each[:2] for each in system.links)]
        pairs += [(each.other, each.one) for each in system.links if not each.is_stream]
        starts, ends = map(np.concatenate, zip(*pairs, strict=True))
        graph = sparse.csr_matrix((np.ones(starts.size), (starts, ends)), (size + 1, size + 1))
        if (adrift := np.setdiff1d(np.arange(size), breadth_first_order(graph, size, return_predecessors=False))).size:
            names = ", ".join(map(system.name_of, adrift[:6].tolist())) + (", …" if adrift.size > 6 else "")
            raise HeatError(
                tr(
                    "Nothing sets the temperature of {names}. Link them to a node that has a T or a boundary.",
                    names=names,
                ),
                CellError.NUM,
            )


network_of = memory.kept(Network)
