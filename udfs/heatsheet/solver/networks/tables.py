"""The tables of nodes and links."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, Rows
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.records import KEY, read_records, remembered
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import check_length
from heatsheet.catalog.text import suggestion
from heatsheet.solver.boundaries.functions import BOUNDARY
from heatsheet.solver.boundaries.texts import Boundary

MOST_NODES, MOST_LINKS = 20_000, 100_000
_NODE_COLUMNS = {
    "node": "name,nó,nome", "T": "temperature,temperatura", "heat": "power,calor,potência", "boundary": "contorno",
    "area": "área", "capacity": "capacidade", "T_i": "T_inicial", "latent": "latente", "T_melt": "T_fusão",
}  # fmt: skip
_LINK_COLUMNS = {
    "from": "de",
    "to": "para",
    "R": "resistance,resistência",
    "radiation": "radiação",
    "stream": "corrente",
}


class Node(NamedTuple):
    """T and T_i are NaN if they are not given."""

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
    row: int
    one: str
    other: str
    conductance: float
    radiation: float
    stream: float


@dataclass(eq=False)
class Nodes:
    each: list[Node]
    numbers: dict[str, int]

    def number(self, label: str, name: str) -> int:
        if (number := self.numbers.get(name.casefold())) is None:
            hint = suggestion(name, [each.name for each in self.each[:2000]])
            raise HeatError(
                tr("{label} is {name}, which is not in nodes.{hint}", label=label, name=show(name), hint=hint)
            )
        return number


@dataclass(eq=False)
class LinkList:
    each: list[Link]


@remembered
def read_nodes(name: str, rows: Rows) -> Nodes:
    nodes = Nodes([], {})
    records = read_records(name, rows, MOST_NODES, _NODE_COLUMNS, ["node"])
    check_length(name, len(records) or -1, MOST_NODES)
    for record in records:
        boundary = record.read("boundary", BOUNDARY) if "boundary" in record.cells else None
        latent = record.number("latent", q.non_negative("", "J"), 0.0)
        node = Node(
            record.read("node", KEY),
            record.number("T", q.TEMPERATURE, math.nan),
            record.number("heat", Quantity("", "W"), 0.0),
            boundary,
            record.number(
                "area",
                q.positive("", "m²"),
                None if boundary and not all(each.kind == "temperature" for each in boundary.terms) else 1.0,
            ),
            record.number(
                "capacity", q.positive("", "J/K") if latent else q.non_negative("", "J/K"), None if latent else 0.0
            ),
            record.number("T_i", q.TEMPERATURE, math.nan),
            latent,
            record.number("T_melt", q.TEMPERATURE, None if latent else 0.0),
        )
        if nodes.numbers.setdefault(node.name.casefold(), len(nodes.each)) != len(nodes.each):
            raise HeatError(
                tr("{label} is {name}, which an earlier row has too.", label=record.label("node"), name=show(node.name))
            )
        if boundary and boundary.ever_fixed and (latent or not math.isnan(node.T)):
            raise HeatError(
                tr(
                    "The boundary of {name} fixes its temperature, so it can have no T and no latent.",
                    name=show(node.name),
                )
            )
        nodes.each.append(node)
    return nodes


@remembered
def read_links(name: str, rows: Rows) -> LinkList:
    links = []
    for record in read_records(name, rows, MOST_LINKS, _LINK_COLUMNS, ["from", "to"]):
        one, other = record.read("from", KEY), record.read("to", KEY)
        if one.casefold() == other.casefold():
            raise HeatError(
                tr("Row {number} of {name} joins {node} to itself.", number=record.row, name=name, node=show(one))
            )
        if len(record.cells) == 2:
            raise HeatError(
                tr("Row {number} of {name} has no R, radiation or stream.", number=record.row, name=name), CellError.NA
            )
        conductance = 1 / record.number("R", q.positive("", "K/W"), math.inf)
        radiation, stream = (
            record.number(column, q.non_negative("", unit), 0.0)
            for column, unit in (("radiation", "m²"), ("stream", "W/K"))
        )
        links.append(Link(record.row, one, other, conductance, radiation, stream))
    return LinkList(links)
