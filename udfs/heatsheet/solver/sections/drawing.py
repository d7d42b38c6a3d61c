"""A drawing, its legend and its sizes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.columns import KEY, Column
from heatsheet.catalog.kinds import Rows, read_entry
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.records import remembered
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.schemas import Record, Schema, numbered_keys
from heatsheet.catalog.tables import read_column, read_number
from heatsheet.solver.boundaries.functions import BOUNDARY
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.layers.model.stack import MATERIAL, MELTING, SOLID, Layer, read_layer

MOST_CELLS = 300
BLANK = -1
SIZE = q.positive("", "m")
LEGEND = Schema(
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
    keys: list[list[str]]


@dataclass(eq=False)
class Legend:
    keys: list[str]
    entries: list[Layer | Boundary]
    numbers: dict[str, int]


@dataclass(eq=False)
class Sizes:
    name: str
    cells: list[Any]


@remembered
def read_drawing(name: str, rows: Rows) -> Drawing:
    if max(len(rows), len(rows[0])) > MOST_CELLS:
        raise HeatError(
            tr(
                "{name} is {rows}×{columns}, but the limit is {most} cells each way.",
                name=name,
                rows=len(rows),
                columns=len(rows[0]),
                most=MOST_CELLS,
            ),
            CellError.NUM,
        )
    return Drawing(
        [
            [
                cell.strip()
                if type(cell) is str
                else ""
                if cell is None
                else read_entry(KEY, cell_label(down, across), cell)
                for across, cell in enumerate(row)
            ]
            for down, row in enumerate(rows)
        ]
    )


def cell_label(down: int, across: int) -> str:
    return tr("row {row}, column {column} of the drawing", row=down + 1, column=across + 1)


@remembered
def read_legend(name: str, rows: Rows) -> Legend:
    records = LEGEND.records(name, rows)
    numbers = numbered_keys(records, "key")
    return Legend([each.read("key") for each in records], [_read_meaning(each) for each in records], numbers)


def _read_meaning(record: Record) -> Layer | Boundary:
    if record.read("latent"):
        raise HeatError(
            tr(
                "{label} is given, but a section cannot melt or freeze. The LAYERS_ functions and networks can.",
                label=record.label("latent"),
            )
        )
    is_solid = "k" in record.cells or "material" in record.cells
    if is_solid == ("boundary" in record.cells):
        raise HeatError(
            tr(
                "Row {number} of {name} must give either a solid or a boundary.",
                number=record.row,
                name=record.layout.table,
            )
        )
    return read_layer(record, thickness=1.0) if is_solid else record.read("boundary")


@remembered
def read_sizes(name: str, rows: Rows) -> Sizes:
    return Sizes(name, read_column(name, rows))


class Geometry:
    """The solid's bounding rectangle with a rim of one cell. Rows run upward, as y does."""

    def __init__(
        self, drawing: Drawing, legend: Legend, widths: Sizes, heights: Sizes, axial: bool, r_inner: float
    ) -> None:
        self.legend, self.axial = legend, axial
        numbers = np.array(
            [[legend.numbers.get(key.casefold(), -2) if key else BLANK for key in row] for row in drawing.keys]
        )
        if (numbers < BLANK).any():
            down, across = np.argwhere(numbers < BLANK)[0].tolist()
            raise HeatError(
                tr(
                    "{key}, in {cell}, is not in the legend.",
                    key=show(drawing.keys[down][across]),
                    cell=cell_label(down, across),
                )
            )
        self.is_solid = np.array([*(isinstance(each, Layer) for each in legend.entries), False])
        """By a key's number; the last is that of BLANK."""
        if not (places := np.argwhere(self.is_solid[numbers])).size:
            raise HeatError(tr("The drawing has no solid."))
        (self.top, self.left), (self.bottom, right) = places.min(axis=0).tolist(), places.max(axis=0).tolist()
        self.shape = numbers.shape
        self.cells = np.pad(numbers, 1, constant_values=BLANK)[self.top : self.bottom + 3, self.left : right + 3][::-1]
        self.x = (r_inner if axial else 0.0) + np.cumsum([0.0, *_sizes(widths, self.shape[1], self.left, right)])
        self.y = np.cumsum([0.0, *_sizes(heights, self.shape[0], self.top, self.bottom)[::-1]])
        if (
            min(np.diff(self.x).min(), np.diff(self.y).min()) < 1e-7 * max(self.x[-1], self.y[-1])
            or not 1e-12 < self.x[-1] < 1e12
        ):
            raise HeatError(tr("The sizes are too far apart: no cell may be under 1e-7 of the whole."), CellError.NUM)
        self.solid = self.is_solid[self.cells]

    def label(self, up: int, across: int) -> str:
        """Of a cell, counted from the rectangle's lower left."""
        return cell_label(self.bottom - up, self.left + across)

    def cell_at(
        self, x: Floats, y: Floats, edges: tuple[Floats, Floats] | None = None, solid: Mask | None = None
    ) -> tuple[Ints, Ints, Mask]:
        """The row and column of a solid cell that each point is in or on, if there is one. A mesh gives its
        own cells."""
        (across, up), solid = edges or (self.x, self.y), self.solid if solid is None else solid
        slack = 1e-13 * max(across[-1], up[-1])
        row, column = up.searchsorted(y), across.searchsorted(x)
        for dx, dy in product((-slack, slack), repeat=2):
            other = up.searchsorted(y + dy), across.searchsorted(x + dx)
            row, column = np.where(solid[row, column], (row, column), other)
        return row - 1, column - 1, solid[row, column]

    def sides(self, cells: Ints | None = None) -> Iterator[tuple[int, int, Ints, Ints, Ints]]:
        """For each direction up and across: the solid cells that face a boundary that way, and its key."""
        cells = self.cells if cells is None else cells
        for up, across in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            beyond = np.roll(cells, (-up, -across), (0, 1))[1:-1, 1:-1]
            rows, columns = np.nonzero(self.is_solid[cells[1:-1, 1:-1]] & ~self.is_solid[beyond] & (beyond != BLANK))
            yield up, across, rows, columns, beyond[rows, columns]


def _sizes(sizes: Sizes, count: int, first: int, last: int) -> list[float]:
    if len(sizes.cells) not in (1, count):
        raise HeatError(
            tr(
                "{name} has {given} sizes, but the drawing needs 1 or {count}.",
                name=sizes.name,
                given=len(sizes.cells),
                count=count,
            )
        )
    places = range(first, last + 1) if len(sizes.cells) > 1 else [0] * (last + 1 - first)
    return [
        read_number(SIZE, tr("Entry {number} of {name}", number=at + 1, name=sizes.name), sizes.cells[at])
        for at in places
    ]
