"""The tables of nodes and links."""

import math
from dataclasses import dataclass
from typing import Annotated, NamedTuple

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.columns import KEY, Column
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import show
from heatsheet.catalog.refusals import na_error, value_error
from heatsheet.catalog.schemas import Record, Schema, numbered_keys
from heatsheet.catalog.tables import remembered
from heatsheet.catalog.text import suggestion
from heatsheet.solver.boundaries.functions import BOUNDARY
from heatsheet.solver.boundaries.texts import Boundary

_MOST_SUGGESTED = 2000
"""Looking through more names than this, for one like a mistyped name, takes too long."""
_NODES = Schema(
    [
        Column("node", KEY, "name, nó, nome"),
        columns.T.but(default=math.nan),
        columns.HEAT.but(default=0.0),
        Column("boundary", BOUNDARY, "contorno", default=None),
        columns.AREA.but(default=1.0),
        Column("capacity", q.non_negative("", "J/K"), "capacidade", default=0.0),
        Column("T_i", q.TEMPERATURE, "T_inicial", default=math.nan),
        columns.LATENT.but(kind=q.non_negative("", "J")),
        columns.T_MELT,
    ],
    most_rows=20_000,
)
_LINKS = Schema(
    [
        Column("from", KEY, "de"),
        Column("to", KEY, "para"),
        Column("R", q.positive("", "K/W"), "resistance, resistência", default=math.inf),
        Column("radiation", q.non_negative("", "m²"), "radiação", default=0.0),
        Column("stream", q.non_negative("", "W/K"), "corrente", default=0.0),
    ],
    most_rows=100_000,
    may_be_empty=True,
)


class Node(NamedTuple):
    """A row of nodes, in the units of its columns. T and T_i are NaN if they are not given."""

    name: str
    T: float
    heat: float
    boundary: Boundary | None
    area: float
    capacity: float
    T_i: float
    latent: float
    T_melt: float


class Link(NamedTuple):
    """A row of links, from the node named `one` to `other`. It may be of all three kinds at once."""

    row: int
    one: str
    other: str
    conductance: float
    """W/K"""
    radiation: float
    """m², which multiplies σ(T₁⁴ − T₂⁴)"""
    stream: float
    """ṁ·cp, in W/K"""


@dataclass(eq=False)
class Nodes:
    """The table of nodes. It is compared by identity, so that looking up its network is quick."""

    each: list[Node]
    numbers: dict[str, int]
    """Each node's place in `each`, by its name in lower case."""

    def number(self, label: str, name: str) -> int:
        if name.casefold() not in self.numbers:
            hint = suggestion(name, [each.name for each in self.each[:_MOST_SUGGESTED]])
            raise value_error(
                "{label} is {name}, which is not in nodes.{hint}", label=label, name=show(name), hint=hint
            )
        return self.numbers[name.casefold()]


@dataclass(eq=False)
class LinkList:
    """The table of links, compared by identity too."""

    each: list[Link]


@remembered
def _read_nodes(name: str, rows: Rows) -> Nodes:
    records = _NODES.records(name, rows)
    return Nodes([_read_node(each) for each in records], numbered_keys(records, "node"))


def _read_node(record: Record) -> Node:
    node = Node._make(record.read(column.name) for column in _NODES.columns)
    if node.boundary and not node.boundary.always_fixed:
        record.require("area")
    if node.latent:
        record.require("capacity", q.positive("", "J/K"))
        record.require("T_melt")
    if node.boundary and node.boundary.ever_fixed and (node.latent or not math.isnan(node.T)):
        raise value_error(
            "The boundary of {name} fixes its temperature, so it can have no T and no latent.", name=show(node.name)
        )
    return node


@remembered
def _read_links(name: str, rows: Rows) -> LinkList:
    links = []
    for record in _LINKS.records(name, rows):
        one, other = record.read("from"), record.read("to")
        if one.casefold() == other.casefold():
            raise value_error(
                "Row {number} of {name} joins {node} to itself.", number=record.row, name=name, node=show(one)
            )
        if record.cells.keys() == {"from", "to"}:
            raise na_error("Row {number} of {name} has no R, radiation or stream.", number=record.row, name=name)
        conductance = 1 / record.read("R")
        links.append(Link(record.row, one, other, conductance, record.read("radiation"), record.read("stream")))
    return LinkList(links)


NodeTable = Annotated[
    Nodes,
    _NODES.argument(
        "One row a node",
        f"a header and up to {_NODES.most_rows} rows of node, and any of T, heat, boundary, area, capacity, T_i, "
        "latent, T_melt",
        _read_nodes,
    ),
]
LinkTable = Annotated[
    LinkList,
    _LINKS.argument("One row a link", "a header and rows of from, to, and any of R, radiation, stream", _read_links),
]
