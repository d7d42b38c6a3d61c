"""The table of layers."""

from collections.abc import Callable
from functools import partial
from typing import Annotated, Any, NamedTuple

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity, Rows, Table, is_blank, passed_on
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import check_length, entry_name, filled_rows, is_header, read_number
from heatsheet.catalog.text import fold, suggestion
from heatsheet.catalog.units import split_heading
from heatsheet.solver.properties.curves import Curve
from heatsheet.solver.properties.solids import find_material, read_material, read_property
from heatsheet.solver.steady.walls import SLOPE

MOST_LAYERS = 100


class Layer(NamedTuple):
    """Where k varies, `k` is 1 and Kirchhoff's transform carries the curve. Where cp varies, `cp` is its least."""

    thickness: float
    k: float
    rho: float = 0.0
    cp: float = 0.0
    q_gen: float = 0.0
    beta: float = 0.0
    R_contact: float = 0.0
    latent: float = 0.0
    T_melt: float = 0.0
    melt_range: float = 0.0
    k_source: Curve | None = None
    cp_source: Curve | None = None

    @property
    def k_curve(self) -> Curve | None:
        return self.k_source if self.k_source and self.k_source.varies else None

    @property
    def cp_curve(self) -> Curve | None:
        return self.cp_source if self.cp_source and self.cp_source.varies else None

    @property
    def least_k(self) -> float:
        return min(self.k_curve.values) if self.k_curve else self.k

    def diffusivity(self, span: tuple[float, float]) -> float:
        """A low estimate over these temperatures."""
        slowest = min(abs(1 + self.beta * T) for T in (0.0, *span))
        k = self.k_curve.at(np.linspace(*span, 9)).min() if self.k_curve else self.k * max(slowest, 0.01)
        cp = self.cp_curve.at(np.linspace(*span, 9)).mean() if self.cp_curve else self.cp
        return float(np.float64(k) / (self.rho * cp))


Stack = tuple[Layer, ...]

_COLUMNS = {
    "thickness": q.positive("", "m"),
    "k": q.CONDUCTIVITY,
    "rho": q.non_negative("", "kg/m³"),
    "cp": q.non_negative("", "J/(kg·K)"),
    "q_gen": Quantity("", "W/m³"),
    "beta": SLOPE,
    "R_contact": q.non_negative("", "m²·K/W"),
    "latent": q.non_negative("", "J/kg"),
    "T_melt": q.TEMPERATURE,
    "melt_range": q.non_negative("", "K"),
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
    "latent": ("latent heat", "calor latente", "latente"),
    "T_melt": ("Tmelt", "melting point", "T_fusão", "ponto de fusão"),
    "melt_range": ("melting range", "faixa de fusão", "intervalo de fusão"),
    "material": (),
    _LABEL: ("layer", "nome", "camada"),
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
        layers.append(read_layer(given, partial(entry_name, row=number, table=name)))
    return (*layers[:-1], layers[-1]._replace(R_contact=0.0))


def read_layer(given: dict[str, tuple[Any, Any]], label: Callable[[str], str]) -> Layer:
    """`given` has each column's cell and heading. A `material` that is not known is only a label, unless k needs it."""
    cells = {column: cell for column, (cell, _) in given.items() if not is_blank(cell)}
    material = cells.get("material")
    if isinstance(material, CellError) and "k" not in cells:
        raise passed_on(label("material"), material)
    solid = None
    if isinstance(material, int | float) and float(material).is_integer():
        material = str(int(material))
    if isinstance(material, str):
        solid = find_material(material) if "k" in cells else read_material(label("material"), material)
    fields: dict[str, Any] = {}
    for column, kind in _COLUMNS.items():
        cell, curve = cells.get(column), None
        if column in ("k", "rho", "cp") and isinstance(cell, str):
            curve = read_property(column, label(column), cell)
        elif cell is None and solid and (column == "k" or column in solid.curves):
            curve = solid.in_service(column)
        if curve:
            fields[column] = 1.0 if column == "k" and curve.varies else min(curve.values)
            fields |= {f"{column}_source": curve} if column != "rho" else {}
        elif cell is not None or column in ("thickness", "k") or (column == "T_melt" and fields.get("latent")):
            fields[column] = read_number(kind, label(column), *given.get(column, (None,)))
    layer = Layer(**fields)
    if layer.beta and layer.k_curve:
        raise HeatError(tr("{name} is given, but that layer's k already follows a curve.", name=label("beta")))
    return layer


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
        if column not in (_LABEL, "material") and column in columns.values():
            raise HeatError(tr("{name} has two columns for {column}.", name=name, column=column))
        columns[at] = column
    if missing := [names[0] for names in (["thickness"], ["k", "material"]) if not set(names) & set(columns.values())]:
        raise HeatError(tr("The header of {name} has no column {missing}.", name=name, missing=missing[0]))
    return columns


Layers = Annotated[
    Stack,
    Table(
        "One row a layer, from the inside out",
        f"up to {MOST_LAYERS} rows of {', '.join(_COLUMNS)}; or a header, which may add material",
        read_stack,
    ),
]
