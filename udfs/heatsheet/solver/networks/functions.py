"""The NETWORK_ functions."""

import math
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, Mask, groups, object_groups
from heatsheet.catalog.columns import KEY
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import CellError, Concern, HeatError, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.working import caution, report, showing, step, unrecorded
from heatsheet.solver.boundaries.balances import topic
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.networks.tables import LinkList, LinkTable, Nodes, NodeTable

Name = Annotated[Array, KEY, "Name of the node"]
_MOST_SHOWN = 30


@topic.function
def network_t(nodes: NodeTable, links: LinkTable, node: Name, time: q.Moment = default()) -> q.Temperature:
    """Temperature of a node of a thermal network: steady, or at a time. Temperatures are in °C.

    Links are resistances (K/W), radiation (m²) or streams (ṁ·cp). A node with no capacity is always in balance.

    A shield between two hot walls:
    >>> network_t([["node", "T"], ["hot", 527], ["shield", ""], ["cold", 227]],
    ...           [["from", "to", "radiation"], ["hot", "shield", 0.0714], ["shield", "cold", 0.0959]], "shield")
    404.448
    """
    numbers = _numbers(nodes, "node", node)
    return _for_each_time(nodes, links, time, lambda network, state, rows: _temperatures(state)[numbers[rows]])


@topic.function
def network_q(
    nodes: NodeTable,
    links: LinkTable,
    node1: Annotated[Name, "The node that the heat leaves"],
    node2: Annotated[Name, "The node that it enters"],
    time: q.Moment = default(),
) -> Annotated[q.Power, "Heat from node1 to node2"]:
    """Heat through all the links that join two nodes of a network: steady, or at a time.

    Two resistances in series:
    >>> network_q([["node", "T"], ["in", 100], ["wall", ""], ["out", 0]],
    ...           [["from", "to", "R"], ["in", "wall", 0.5], ["wall", "out", 2]], "in", "wall")
    40.00000
    """
    one, other = _numbers(nodes, "node1", node1), _numbers(nodes, "node2", node2)
    network, joining = _network(nodes, links), {}
    for first, second in set(zip(one.tolist(), other.tolist(), strict=True)):
        forward, back = ((network.one == a) & (network.other == b) for a, b in ((first, second), (second, first)))
        joining[first, second] = np.flatnonzero(forward), np.flatnonzero(back)
    found = [joining[pair] for pair in zip(one.tolist(), other.tolist(), strict=True)]
    require(
        np.array([a.size + b.size > 0 for a, b in found]),
        'No link joins "{first}" and "{second}".',
        CellError.VALUE,
        first=node1,
        second=node2,
    )

    def between(network: Any, state: Any, rows: Ints) -> Floats:
        flows = network.flows(state.T)
        return np.array([flows[found[row][0]].sum() - flows[found[row][1]].sum() for row in rows])

    return _for_each_time(nodes, links, time, between)


@topic.function
def network_table(
    nodes: NodeTable, links: LinkTable, time: q.Moment = default()
) -> Annotated[Array, spilled("The nodes and the links")]:
    """Spills each node's temperature and the heat that holds each fixed one, then each link's heat.

    The first cell of the header:
    >>> network_table([["node", "T"], ["in", 100], ["out", 0]], [["from", "to", "R"], ["in", "out", 2]])
    'Node'
    """
    _for_each_time(nodes, links, time, lambda *_: np.zeros(1))
    network = _network(nodes, links)
    with unrecorded():
        state = network.at(float(time[0]))
        held, holding = _holding(network, state)
    rows: Rows = [["Node", "Temperature [°C]", "Heat to hold it [W]"]]
    rows += [
        [each.name, T, heat if is_held else ""]
        for each, T, heat, is_held in zip(
            nodes.each, _temperatures(state).tolist(), holding.tolist(), held, strict=True
        )
    ]
    flows = network.flows(state.T).tolist() if links.each else []
    require(
        np.isfinite([*state.T, *holding[held], *flows]).all().reshape(1),
        "The inputs are too extreme for floating-point numbers.",
    )
    return one_table(
        [
            *rows,
            ["From", "To", "Heat [W]"],
            *([each.one, each.other, flow] for each, flow in zip(links.each, flows, strict=True)),
        ]
    )


def _network(nodes: Nodes, links: LinkList) -> Any:
    # SciPy's sparse solvers take long to import.
    from heatsheet.solver.networks.network import network_of

    return network_of(nodes, links)


def _temperatures(state: Any) -> Floats:
    """A node that tends to absolute zero may pass it by the solver's error."""
    return np.maximum(state.T, ABSOLUTE_ZERO)


def _holding(network: Any, state: Any) -> tuple[Mask, Floats]:
    held = ~np.isnan(network.system.fixed(state.laws))
    return held, (state.holding - network.system.gain(state.T, state.laws)[0]) * held


def _numbers(nodes: Nodes, label: str, names: Array) -> Ints:
    numbers, reasons = np.zeros(names.size, dtype=np.intp), np.full(names.size, "", dtype=object)
    for name, rows in object_groups(names):
        try:
            numbers[rows] = nodes.number(label, name)
        except HeatError as refusal:
            reasons[rows] = refusal.sentence
    require(reasons == "", "{reason}", CellError.VALUE, reason=reasons)
    return numbers


def _for_each_time(nodes: Nodes, links: LinkList, time: Floats, read: Callable[[Any, Any, Ints], Floats]) -> Floats:
    network, values, said = _network(nodes, links), np.empty(time.size), []
    for moment, rows in groups(np.nan_to_num(np.asarray(time), nan=-1.0)):
        try:
            with unrecorded():
                state = network.at(math.nan if moment < 0 else moment)
            values[rows] = read(network, state, rows)
            said.append((rows, state.concerns))
        except HeatError as refusal:
            require(
                ~np.isin(np.arange(time.size), rows) | (refusal.code is CellError.NUM),
                "{reason}",
                refusal.code,
                reason=refusal.sentence,
            )
            said.append((rows, [Concern.of(refusal)]))
    report(time.size, said)
    if network.starts_at_melting and (later := ~np.isnan(time)).any():
        phase = N_("liquid") if network.starts_molten else N_("solid")
        caution(later, "T_i is exactly T_melt, so the body is taken to start as a {phase}.", phase=phase)
    if showing():
        _show(network, links, state)
    return values


def _show(network: Any, links: LinkList, state: Any) -> None:
    from heatsheet.solver.networks.network import ACCURACY

    steady = math.isnan(state.stored)
    step(N_("Method"), N_("numerical"), "", N_("A heat balance at every node"))
    step(N_("Unknowns"), state.T.size)
    if max(state.T.size, len(links.each)) <= _MOST_SHOWN:
        T = [
            step(f"T ({each.name})", state.T[at : at + 1], "°C", symbol=f"T_{at + 1}")
            for at, each in enumerate(network.nodes.each)
        ]
        for link, one, other in zip(links.each, network.one, network.other, strict=True):
            drop = T[one] - T[other]
            radiated = (
                STEFAN_BOLTZMANN * link.radiation * ((T[one] - ABSOLUTE_ZERO) ** 4 - (T[other] - ABSOLUTE_ZERO) ** 4)
            )
            conducted = drop / (1 / link.conductance) if link.conductance else 0.0
            step(
                f"Q ({link.one} → {link.other})",
                conducted + (radiated if link.radiation else 0.0) + link.stream * drop,
                "W",
                symbol="Q",
            )
    with unrecorded():
        free = np.isnan(network.system.fixed(state.laws))
        left = network.system.gain(state.T, state.laws)[0] * free
    if steady:
        step(N_("Imbalance"), float(np.abs(left).max()), "W", N_("The largest at any node"))
    else:
        step(N_("Heat stored"), state.stored, "J")
        step(N_("Heat being stored"), float(left.sum()), "W")
        step(N_("Accuracy"), ACCURACY, "", N_("As a share of the temperature span"))
