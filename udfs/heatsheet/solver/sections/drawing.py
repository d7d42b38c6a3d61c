"""A drawing, its legend and its sizes."""

from dataclasses import dataclass
from typing import Annotated, Any, cast

import numpy as np

from heatsheet.catalog import memory
from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Ints
from heatsheet.catalog.columns import KEY, Column
from heatsheet.catalog.kinds import Rows, Table, read_entry
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.refusals import num_error, value_error
from heatsheet.catalog.schemas import Record, Schema, numbered_keys
from heatsheet.catalog.tables import read_column, read_number, remembered
from heatsheet.solver.boundaries.functions import BOUNDARY
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.layers.model.stack import MATERIAL, MELTING, SOLID, Layer, read_layer
from heatsheet.solver.sections.grid import BLANK, Grid

_MOST_CELLS = 300
_LEAST_CELL = 1e-7
"""Of the whole size. It leaves room for the elements to shrink within a cell."""
_LEAST_WIDTH, _MOST_WIDTH = 1e-12, 1e12
"""m. Between these no area or volume overflows."""
_SIZE = q.positive("", "m", usual=(1e-4, 10))
_LEGEND = Schema(
    [
        Column("key", KEY, "chave"),
        *SOLID,
        MATERIAL,
        Column("boundary", BOUNDARY, "contorno", default=None),
        Column("name", None, "nome", default=None),
        *MELTING,
    ],
    most_rows=200,
)


@dataclass(eq=False)
class Drawing:
    """Each cell's key, or "", from the top row down. Like the other tables here, it is compared by identity."""

    keys: list[list[str]]


@dataclass(eq=False)
class Legend:
    """Each row's key, and the solid or the boundary that it stands for."""

    keys: list[str]
    entries: list[Layer | Boundary]
    numbers: dict[str, int]
    """Each key's place in those, by its name in lower case."""


@dataclass(eq=False)
class Sizes:
    """The cells of the argument `name`, unread: only those of the solid's rows or columns must be numbers."""

    name: str
    cells: list[Any]

    def between(self, first: int, last: int, count: int) -> list[float]:
        """In m, for these of a drawing's `count` rows or columns. One size stands for all."""
        if len(self.cells) not in (1, count):
            raise value_error(
                "{name} has {given} sizes, but the drawing needs 1 or {count}.",
                name=self.name,
                given=len(self.cells),
                count=count,
            )
        places = range(first, last + 1) if len(self.cells) > 1 else [0] * (last + 1 - first)
        return [
            read_number(_SIZE, tr("Entry {number} of {name}", number=at + 1, name=self.name), self.cells[at])
            for at in places
        ]


@remembered
def _read_drawing(name: str, rows: Rows) -> Drawing:
    if max(len(rows), len(rows[0])) > _MOST_CELLS:
        raise num_error(
            "{name} is {rows}×{columns}, but the limit is {most} cells each way.",
            name=name,
            rows=len(rows),
            columns=len(rows[0]),
            most=_MOST_CELLS,
        )
    return Drawing(
        [[_read_key(cell, down, across) for across, cell in enumerate(row)] for down, row in enumerate(rows)]
    )


def _read_key(cell: Any, down: int, across: int) -> str:
    if cell is None or type(cell) is str:
        return (cell or "").strip()
    return str(read_entry(KEY, _cell_label(down, across), cell))


def _cell_label(down: int, across: int) -> str:
    return tr("row {row}, column {column} of the drawing", row=down + 1, column=across + 1)


@remembered
def _read_legend(name: str, rows: Rows) -> Legend:
    records = _LEGEND.records(name, rows)
    numbers = numbered_keys(records, "key")
    return Legend([each.read("key") for each in records], [_read_meaning(each) for each in records], numbers)


def _read_meaning(record: Record) -> Layer | Boundary:
    if record.read("latent"):
        raise value_error(
            "{label} is given, but a section cannot melt or freeze. The LAYERS_ functions and networks can.",
            label=record.label("latent"),
        )
    is_solid = "k" in record.cells or "material" in record.cells
    if is_solid == ("boundary" in record.cells):
        raise value_error(
            "Row {number} of {name} must give either a solid or a boundary.",
            number=record.row,
            name=record.layout.table,
        )
    return read_layer(record, thickness=1.0) if is_solid else record.read("boundary")


@remembered
def _read_sizes(name: str, rows: Rows) -> Sizes:
    return Sizes(name, read_column(name, rows))


def _sizes(help: str, allowed: str) -> Table:
    return Table(help, allowed, _read_sizes, lambda *_: (_SIZE, "m"))


Drawn = Annotated[
    Drawing, Table("The section, with a key in each cell", f"up to {_MOST_CELLS} by {_MOST_CELLS} cells", _read_drawing)
]
Keys = Annotated[
    Legend,
    _LEGEND.argument(
        "What each key is",
        "a header and rows of key, with a boundary or a solid's k, rho, cp, q_gen or material",
        _read_legend,
    ),
]
Widths = Annotated[Sizes, _sizes("Widths of the columns, in m", "one number, or one for each column")]
Heights = Annotated[Sizes, _sizes("Heights of the rows from the top, in m", "one number, or one for each row")]


class Geometry(Grid):
    """The grid of the rectangle that bounds the solid, with the `solids` and `boundaries` in use, by their keys.

    In the drawing, of `shape` rows and columns, that rectangle's lower left cell is in row `bottom` and column `left`.
    """

    def __init__(
        self, drawing: Drawing, legend: Legend, widths: Sizes, heights: Sizes, axial: bool, r_inner: float
    ) -> None:
        self.legend = legend
        self.axial = axial
        keys = _numbered(drawing, legend)
        self.shape = keys.shape
        self.nbytes = keys.nbytes
        is_solid = np.array([*(isinstance(each, Layer) for each in legend.entries), False])
        places = np.argwhere(is_solid[keys])
        if not places.size:
            raise value_error("The drawing has no solid.")
        top, self.left = places.min(axis=0).tolist()
        self.bottom, right = places.max(axis=0).tolist()
        x = (r_inner if axial else 0.0) + np.cumsum([0.0, *widths.between(self.left, right, self.shape[1])])
        y = np.cumsum([0.0, *heights.between(top, self.bottom, self.shape[0])[::-1]])
        smallest = min(np.diff(x).min(), np.diff(y).min())
        if smallest < _LEAST_CELL * max(x[-1], y[-1]) or not _LEAST_WIDTH < x[-1] < _MOST_WIDTH:
            raise num_error("The sizes are too far apart: no cell may be under 1e-7 of the whole.")
        with_rim = np.pad(keys, 1, constant_values=BLANK)[top : self.bottom + 3, self.left : right + 3]
        super().__init__(x, y, with_rim[::-1], is_solid)
        drawn = np.unique(self.cells[self.solid]).tolist()
        faced = [key for each in self.sides() for key in np.unique(each.keys).tolist()]
        self.solids = {key: cast(Layer, legend.entries[key]) for key in drawn}
        self.boundaries = {key: cast(Boundary, legend.entries[key]) for key in faced}

    def label(self, row: int, column: int) -> str:
        """What the user calls a cell of the grid."""
        return _cell_label(self.bottom - row, self.left + column)


geometry_of = memory.kept(Geometry)


def _numbered(drawing: Drawing, legend: Legend) -> Ints:
    """Each cell's key, as its number in the legend."""
    numbers = {"": BLANK, **legend.numbers}
    for down, row in enumerate(drawing.keys):
        for across, key in enumerate(row):
            if key.casefold() not in numbers:
                cell = _cell_label(down, across)
                raise value_error("{key}, in {cell}, is not in the legend.", key=show(key), cell=cell)
    return np.array([[numbers[key.casefold()] for key in row] for row in drawing.keys])
