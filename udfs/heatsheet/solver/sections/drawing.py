"""A drawing, its legend and its sizes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np

from heatsheet.catalog import quantities as q
from heatsheet.catalog.arrays import Floats, Ints, Mask
from heatsheet.catalog.kinds import Rows, read_entry
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.records import KEY, read_records, remembered
from heatsheet.catalog.refusals import CellError, HeatError
from heatsheet.catalog.tables import read_column, read_number
from heatsheet.solver.boundaries.functions import BOUNDARY
from heatsheet.solver.boundaries.texts import Boundary
from heatsheet.solver.layers.model.stack import Layer, read_layer

MOST_CELLS, _MOST_KEYS = 300, 200
BLANK = -1
_COLUMNS = {
    "key": "chave", "k": "conductivity,condutividade", "rho": "ρ,density,densidade,massa específica",
    "cp": "specific heat,calor específico", "q_gen": "generation,geração", "material": "material",
    "boundary": "contorno", "name": "nome", "latent": "latente", "T_melt": "T_fusão", "melt_range": "faixa de fusão",
}  # fmt: skip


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
    legend = Legend([], [], {})
    for record in read_records(name, rows, _MOST_KEYS, _COLUMNS, ["key"]):
        key = record.read("key", KEY)
        if legend.numbers.setdefault(key.casefold(), len(legend.keys)) != len(legend.keys):
            raise HeatError(
                tr("{label} is {name}, which an earlier row has too.", label=record.label("key"), name=show(key))
            )
        if record.number("latent", q.non_negative("", "J/kg"), 0.0):
            raise HeatError(
                tr(
                    "{label} is given, but a section cannot melt or freeze. The LAYERS_ functions and networks can.",
                    label=record.label("latent"),
                )
            )
        if ("boundary" in record.cells) == bool({"k", "material"} & set(record.cells)):
            raise HeatError(
                tr("Row {number} of {name} must give either a solid or a boundary.", number=record.row, name=name)
            )
        legend.keys.append(key)
        is_boundary = "boundary" in record.cells
        legend.entries.append(
            record.read("boundary", BOUNDARY)
            if is_boundary
            else read_layer(record.cells | {"thickness": (1.0, None)}, record.label)
        )
    return legend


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
        read_number(
            q.positive("", "m"), tr("Entry {number} of {name}", number=at + 1, name=sizes.name), sizes.cells[at]
        )
        for at in places
    ]
