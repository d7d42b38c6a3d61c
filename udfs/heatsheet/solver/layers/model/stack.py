"""The table of layers."""

from typing import Annotated, Any, NamedTuple

import numpy as np

from heatsheet.catalog import columns
from heatsheet.catalog import quantities as q
from heatsheet.catalog.columns import Column
from heatsheet.catalog.kinds import Quantity, Rows, passed_on
from heatsheet.catalog.refusals import CellError, value_error
from heatsheet.catalog.schemas import Record, Schema, missing_column
from heatsheet.solver.properties.curves import Curve
from heatsheet.solver.properties.solids import Solid, find_material, read_material, read_property
from heatsheet.solver.steady.walls import SLOPE

MOST_LAYERS = 100
_SAMPLES = 9
"""Temperatures at which a curve is read for an estimate."""
_LEAST_K_SHARE = 0.01
"""An estimate of k(1 + βT) is kept above this share of k, since the line may pass through 0."""


class Layer(NamedTuple):
    """One row of the table, in SI and °C. A property that was left out is 0.

    Where k varies, `k` is 1 and Kirchhoff's transform carries the curve. Where cp varies, `cp` is its least.
    """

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
    """The curve or the material that k came from, even if it is constant."""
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
        T = np.linspace(*span, _SAMPLES)
        least_share = min(abs(1 + self.beta * end) for end in (0.0, *span))
        k = self.k_curve.at(T).min() if self.k_curve else self.k * max(least_share, _LEAST_K_SHARE)
        cp = self.cp_curve.at(T).mean() if self.cp_curve else self.cp
        return float(np.float64(k) / (self.rho * cp))


Stack = tuple[Layer, ...]

SOLID = [
    columns.K.but(default=None),
    columns.RHO.but(default=0.0, kind=q.non_negative("", "kg/m³")),
    columns.CP.but(default=0.0, kind=q.non_negative("", "J/(kg·K)")),
    Column("q_gen", Quantity("", "W/m³"), "generation, geração", default=0.0),
]
MELTING = [
    columns.LATENT,
    columns.T_MELT,
    Column("melt_range", q.non_negative("", "K"), "melting range, faixa de fusão, intervalo de fusão", default=0.0),
]
MATERIAL = Column("material", None, default=None)
"""A section's legend has these columns too."""

_NUMBERS = [
    Column("thickness", q.positive("", "m", q.THICKNESS.usual), "espessura"),
    *SOLID,
    Column("beta", SLOPE, "β", default=0.0),
    Column(
        "R_contact", q.non_negative("", "m²·K/W"), "R_contato, contact resistance, resistência de contato", default=0.0
    ),
    *MELTING,
]
_LAYERS = Schema(
    [*_NUMBERS, MATERIAL, Column("name", None, "layer, nome, camada", default=None)], MOST_LAYERS, needs_header=False
)


def read_stack(name: str, rows: Rows) -> Stack:
    records = _LAYERS.records(name, rows)
    layout = records[0].layout
    if any(layout.headings) and not {"k", "material"} & layout.places.keys():
        raise missing_column(name, "k")
    *inner, last = (read_layer(each, each.read("thickness")) for each in records)
    return (*inner, last._replace(R_contact=0.0))


def read_layer(record: Record, thickness: float) -> Layer:
    """A row of layers, or a solid of a section's legend."""
    solid = _material(record)
    fields: dict[str, Any] = {}
    for column in _NUMBERS[1:]:
        name = column.name
        curve = _curve(record, name, solid) if name in ("k", "rho", "cp") else None
        if curve:
            fields[name] = 1.0 if name == "k" and curve.varies else min(curve.values)
            if name != "rho":
                fields[f"{name}_source"] = curve
        elif name in record.cells or name == "k" or (name == "T_melt" and fields.get("latent")):
            fields[name] = record.require(name)
    layer = Layer(thickness, **fields)
    if layer.beta and layer.k_curve:
        raise value_error("{name} is given, but that layer's k already follows a curve.", name=record.label("beta"))
    return layer


def _material(record: Record) -> Solid | None:
    """A material that is not known is only a label, unless k needs it."""
    material, needed = record.cells.get("material"), "k" not in record.cells
    if isinstance(material, CellError) and needed:
        raise passed_on(record.label("material"), material)
    if isinstance(material, int | float) and float(material).is_integer():
        material = str(int(material))  # A grade, such as 304.
    if not isinstance(material, str):
        return None
    return read_material(record.label("material"), material) if needed else find_material(material)


def _curve(record: Record, column: str, solid: Solid | None) -> Curve | None:
    """From the entry's text, or from the row's material if the entry is blank. None if it is a plain number."""
    cell = record.cells.get(column)
    if isinstance(cell, str):
        return read_property(column, record.label(column), cell)
    if cell is None and solid and (column == "k" or column in solid.curves):
        return solid.in_service(column)
    return None


Layers = Annotated[
    Stack,
    _LAYERS.argument(
        "One row a layer, from the inside out",
        f"up to {MOST_LAYERS} rows of {', '.join(each.name for each in _NUMBERS)}; or a header, which may add material",
        read_stack,
    ),
]
