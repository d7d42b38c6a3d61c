"""The table of layers."""

from typing import Annotated, Any, NamedTuple

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, Rows, Table, is_blank
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.tables import check_length, filled_rows, is_header, read_number
from heatsheet.catalog.text import fold, suggestion
from heatsheet.catalog.units import split_heading
from heatsheet.solver.steady.walls import SLOPE

MOST_LAYERS = 100


class Layer(NamedTuple):
    thickness: float
    k: float
    rho: float = 0.0
    cp: float = 0.0
    q_gen: float = 0.0
    beta: float = 0.0
    R_contact: float = 0.0


Stack = tuple[Layer, ...]

_COLUMNS = {
    "thickness": q.positive("", "m"),
    "k": q.CONDUCTIVITY,
    "rho": q.non_negative("", "kg/m³"),
    "cp": q.non_negative("", "J/(kg·K)"),
    "q_gen": Quantity("", "W/m³"),
    "beta": SLOPE,
    "R_contact": q.non_negative("", "m²·K/W"),
}
_LABEL = "name"
_ALIASES = {
    "thickness": ("espessura",),
    "k": ("conductivity", "condutividade"),
    "rho": ("ρ", "density", "densidade", "massa específica"),
    "cp": ("specific heat", "calor específico"),
    "q_gen": ("qgen", "generation", "geração"),
    "beta": ("β",),
    "R_contact": ("Rcontact", "R_contato", "contact resistance", "resistência de contato"),
    _LABEL: ("layer", "material", "nome", "camada"),
}
_HEADINGS = {fold(spelling): column for column, others in _ALIASES.items() for spelling in (column, *others)}


def read_stack(name: str, rows: Rows) -> Stack:
    filled = filled_rows(name, rows, MOST_LAYERS)
    if is_header(filled[0][1]):
        headings = filled.pop(0)[1]
        columns = _named_columns(name, headings)
    else:
        headings, columns = [None] * len(rows[0]), dict(enumerate(_COLUMNS))
    check_length(name, len(filled) or -1, MOST_LAYERS)

    layers = []
    for number, row in filled:
        for at, cell in enumerate(row):
            if at not in columns and not is_blank(cell):
                raise HeatError(
                    tr(
                        "Column {at} of {name} holds {cell}, but it is none of {columns}.",
                        at=at + 1,
                        name=name,
                        cell=show(cell),
                        columns=", ".join(_COLUMNS),
                    )
                )
        given = {column: (row[at], headings[at]) for at, column in columns.items() if at < len(row)}
        numbers = {
            column: read_number(kind, f"{column} in row {number} of {name}", *given.get(column, (None,)))
            for column, kind in _COLUMNS.items()
            if column not in Layer._field_defaults or not is_blank(given.get(column, (None,))[0])
        }
        layers.append(Layer(**numbers))
    return (*layers[:-1], layers[-1]._replace(R_contact=0.0))


def _named_columns(name: str, headings: list[Any]) -> dict[int, str]:
    columns: dict[int, str] = {}
    for at, heading in enumerate(headings):
        if is_blank(heading):
            continue
        word = split_heading(heading)[0]
        column = _HEADINGS.get(fold(word))
        if column is None:
            known = ", ".join(_ALIASES)
            raise HeatError(
                tr(
                    "{name} has the heading {heading}, which is none of {known}.{aliases}",
                    name=name,
                    heading=show(heading),
                    known=known,
                    aliases=suggestion(word, _ALIASES),
                )
            )
        if column != _LABEL and column in columns.values():
            raise HeatError(tr("{name} has two columns for {column}.", name=name, column=column))
        columns[at] = column
    if missing := [column for column in ("thickness", "k") if column not in columns.values()]:
        raise HeatError(tr("The header of {name} has no column {missing}.", name=name, missing=missing[0]))
    return columns


Layers = Annotated[
    Stack,
    Table(
        "One row a layer, from the inside out",
        f"up to {MOST_LAYERS} rows of {', '.join(_COLUMNS)}",
        read_stack,
    ),
]
