"""The NETWORK_ functions."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Array, Floats, Ints, groups, object_groups
from heatsheet.catalog.columns import KEY
from heatsheet.catalog.declaration import default
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import N_
from heatsheet.catalog.quantities import ABSOLUTE_ZERO
from heatsheet.catalog.refusals import TOO_EXTREME, CellError, Concern, HeatError, require
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.working import caution, report, showing, step, unrecorded
from heatsheet.solver.boundaries.balances import topic
from heatsheet.solver.constants import STEFAN_BOLTZMANN
from heatsheet.solver.networks.tables import LinkList, LinkTable, Nodes, NodeTable

if TYPE_CHECKING:
    from heatsheet.solver.networks.network import Network
    from heatsheet.solver.nodal.system import State

Name = Annotated[Array, KEY, "Name of the node"]
_MOST_SHOWN = 30
"""Nodes or links. The working of a larger network gives only its totals."""


@topic.numerical
def network_t(nodes: NodeTable, links: LinkTable, node: Name, time: q.Moment = default()) -> q.Temperature:
    """Temperature of a node of a thermal network: steady, or at a time. Temperatures are in °C.

    Links are resistances (K/W), radiation (m²) or streams (ṁ·cp). A node with no capacity is always in balance.

    A shield between two hot walls:
    >>> network_t([["node", "T"], ["hot", 527], ["shield", ""], ["cold", 227]],
    ...           [["from", "to", "radiation"], ["hot", "shield", 0.0714], ["shield", "cold", 0.0959]], "shield")
    404.448
    """
    numbers = _numbers(nodes, "node", node)
    return _for_each_time(_network(nodes, links), time, lambda state, rows: _temperatures(state)[numbers[rows]])


@topic.numerical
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
    network = _network(nodes, links)
    pairs = list(zip(one.tolist(), other.tolist(), strict=True))
    forward = {pair: network.links_between(*pair) for pair in set(pairs)}
    back = {pair: network.links_between(*reversed(pair)) for pair in forward}
    joined = np.array([forward[pair].size + back[pair].size > 0 for pair in pairs])
    require(joined, 'No link joins "{first}" and "{second}".', CellError.VALUE, first=node1, second=node2)

    def net_flows(state: "State", rows: Ints) -> Floats:
        flows = network.flows(state.T)
        return np.array([flows[forward[pairs[row]]].sum() - flows[back[pairs[row]]].sum() for row in rows])

    return _for_each_time(network, time, net_flows)


@topic.numerical
def network_table(
    nodes: NodeTable, links: LinkTable, time: q.Moment = default()
) -> Annotated[Array, spilled("The nodes and the links")]:
    """Spills each node's temperature and the heat that holds each fixed one, then each link's heat.

    The first cell of the header:
    >>> network_table([["node", "T"], ["in", 100], ["out", 0]], [["from", "to", "R"], ["in", "out", 2]])
    'Node'
    """
    network = _network(nodes, links)
    # This gives the refusals, the cautions and the working.
    _for_each_time(network, time, lambda *_: np.zeros(1))
    with unrecorded():
        state = network.at(float(np.nan_to_num(time[0], nan=math.inf)))
        held, gains = network.gains(state)
    holding = np.where(held, state.holding - gains, 0.0)
    flows = network.flows(state.T).tolist()
    finite = np.isfinite([*state.T, *holding, *flows]).all()
    require(finite.reshape(1), TOO_EXTREME.template)
    rows: Rows = [["Node", "Temperature [°C]", "Heat to hold it [W]"]]
    for node, T, heat, is_held in zip(nodes.each, _temperatures(state).tolist(), holding.tolist(), held, strict=True):
        rows.append([node.name, T, heat if is_held else ""])
    rows.append(["From", "To", "Heat [W]"])
    rows += [[link.one, link.other, flow] for link, flow in zip(links.each, flows, strict=True)]
    return one_table(rows)


def _network(nodes: Nodes, links: LinkList) -> "Network":
    # SciPy's sparse solvers take long to import.
    from heatsheet.solver.networks.network import network_of

    return network_of(nodes, links)


def _temperatures(state: "State") -> Floats:
    """A node that tends to absolute zero may pass it by the solver's error."""
    return np.maximum(state.T, ABSOLUTE_ZERO)


def _numbers(nodes: Nodes, label: str, names: Array) -> Ints:
    numbers = np.zeros(names.size, dtype=np.intp)
    reasons = np.full(names.size, "", dtype=object)
    for name, rows in object_groups(names):
        try:
            numbers[rows] = nodes.number(label, name)
        except HeatError as refusal:
            reasons[rows] = refusal.sentence
    require(reasons == "", "{reason}", CellError.VALUE, reason=reasons)
    return numbers


def _for_each_time(network: "Network", time: Floats, read: Callable[["State", Ints], Floats]) -> Floats:
    """`read` gives the values of the rows that share a time, from the state then."""
    values = np.empty(time.size)
    concerns = []
    moments = np.nan_to_num(np.asarray(time), nan=math.inf)
    for moment, rows in groups(moments):
        try:
            with unrecorded():
                state = network.at(moment)
            values[rows] = read(state, rows)
            concerns.append((rows, state.concerns))
        except HeatError as refusal:
            # A concern is always #NUM!. Those are gathered, so that the body is not run again for each time.
            if refusal.code is not CellError.NUM:
                require(moments != moment, "{reason}", refusal.code, reason=refusal.sentence)
            concerns.append((rows, [Concern.of(refusal)]))
    report(time.size, concerns)
    in_time = ~np.isnan(time)
    if network.starts_at_melting and in_time.any():
        phase = N_("liquid") if network.starts_molten else N_("solid")
        caution(in_time, "T_i is exactly T_melt, so the body is taken to start as a {phase}.", phase=phase)
    if showing():
        _show(network, state)
    return values


def _show(network: "Network", state: "State") -> None:
    from heatsheet.solver.networks.network import ACCURACY

    step(N_("Method"), N_("numerical"), "", N_("A heat balance at every node"))
    step(N_("Unknowns"), state.T.size)
    if max(state.T.size, network.one.size) <= _MOST_SHOWN:
        _show_links(network, state)
    with unrecorded():
        held, gains = network.gains(state)
    unbalanced = gains * ~held
    if math.isnan(state.stored):
        step(N_("Imbalance"), float(np.abs(unbalanced).max()), "W", N_("The largest at any node"))
    else:
        step(N_("Heat stored"), state.stored, "J")
        step(N_("Heat being stored"), float(unbalanced.sum()), "W")
        step(N_("Accuracy"), ACCURACY, "", N_("As a share of the temperature span"))


def _show_links(network: "Network", state: "State") -> None:
    """Each link's heat is worked out again from the temperatures shown, so that it gets its equation."""
    T = [
        step(f"T ({node.name})", state.T[at : at + 1], "°C", symbol=f"T_{at + 1}")
        for at, node in enumerate(network.nodes.each)
    ]
    for link, one, other in zip(network.links.each, network.one, network.other, strict=True):
        drop = T[one] - T[other]
        fourth_powers = (T[one] - ABSOLUTE_ZERO) ** 4 - (T[other] - ABSOLUTE_ZERO) ** 4
        conducted = drop / (1 / link.conductance) if link.conductance else 0.0
        radiated = STEFAN_BOLTZMANN * link.radiation * fourth_powers if link.radiation else 0.0
        step(f"Q ({link.one} → {link.other})", conducted + radiated + link.stream * drop, "W", symbol="Q")
