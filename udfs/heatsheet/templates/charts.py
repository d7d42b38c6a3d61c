"""Native scatter charts of a page's named ranges."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle, product
from typing import Any

from heatsheet.templates import words
from heatsheet.templates.book import INK
from heatsheet.templates.layout import ROW_POINTS, pixels
from heatsheet.templates.page import Page
from heatsheet.xlsx.addresses import Area

# Okabe and Ito's palette, which colour-blind readers can tell apart, less its yellow.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_GRID = {"visible": True, "line": {"color": "#D5DAE1", "width": 0.5}}
_FINE_GRID = {"visible": True, "line": {"color": "#F0F2F5", "width": 0.25}}


@dataclass
class Axis:
    title: str
    low: float | None = None
    high: float | None = None
    log: bool = False
    format: str = "General"


@dataclass
class Curve:
    """A line through two named ranges; markers if they are single cells, or `points`."""

    x: str
    y: str
    label: str
    points: bool = False


@dataclass
class Family:
    """A line for each column of a grid, named by the range `labels`. The grid may be x or y."""

    x: str
    y: str
    labels: str


@dataclass
class Chart:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Curve | Family]


def temperatures(title: str, across: str, *series: Curve | Family) -> Chart:
    """Against a time or a distance that starts at 0."""
    return Chart(title, Axis(across, 0), Axis(words.CELSIUS_AXIS), series)


def draw(page: Page, *charts: Chart, rows: int = 18) -> None:
    """Side by side. They may show ranges that are written further down."""
    top, room = page.row, sum(map(pixels, page.widths))
    page.keep_together(top, top + rows)
    page.row, prefix = page.row + rows + 1, page.prefix
    width, height = room // len(charts), rows * ROW_POINTS * 4 // 3

    def insert() -> None:
        for number, chart in enumerate(charts):
            native = _native(page, prefix, chart)
            native.set_size({"width": width - 6, "height": height})
            place = {"x_offset": number * width + 2, "y_offset": 10, "description": page.book.say(chart.title)}
            page.sheet.insert_chart(top, 0, native, place)

    page.book.at_close.append(insert)


def _native(page: Page, prefix: str, chart: Chart) -> Any:
    say, native = page.book.say, page.book.writer.add_chart({"type": "scatter", "subtype": "straight"})
    looks = cycle(product(("solid", "dash"), _COLOURS))
    for series in chart.series:
        x, y = page.areas[f"{prefix}_{series.x}"], page.areas[f"{prefix}_{series.y}"]
        for at in range(max(x.shape[1], y.shape[1])):
            label = (
                say(series.label)
                if isinstance(series, Curve)
                else _column(page, page.areas[f"{prefix}_{series.labels}"], at)
            )
            options = {"name": label, "categories": _column(page, x, at), "values": _column(page, y, at)}
            if x.size == 1 or (isinstance(series, Curve) and series.points):
                marker = {"type": "circle", "size": 9, "fill": {"color": "#E0002A"}, "border": {"color": "#FFFFFF"}}
                native.add_series(options | {"line": {"none": True}, "marker": marker})
            else:
                dashes, colour = next(looks)
                native.add_series(options | {"line": {"color": colour, "width": 1.5, "dash_type": dashes}})
    native.set_title({"name": say(chart.title), "name_font": {"size": 12, "color": INK}})
    native.set_x_axis(_axis(say(chart.x.title), chart.x))
    native.set_y_axis(_axis(say(chart.y.title), chart.y))
    native.set_legend({"position": "right", "font": {"size": 10}} if len(native.series) > 1 else {"none": True})
    native.set_chartarea({"border": {"color": "#D5DAE1"}})
    return native


def _column(page: Page, area: Area, at: int) -> list[Any]:
    column = min(area.left + at, area.right)
    return [page.sheet.name, area.top, column, area.bottom, column]


def _axis(title: str, axis: Axis) -> dict[str, Any]:
    options = {
        "name": title,
        "name_font": {"size": 11, "bold": False},
        "num_font": {"size": 10},
        "num_format": axis.format,
        "min": axis.low,
        "max": axis.high,
        "major_gridlines": _GRID,
        "label_position": "low",
        "crossing": "min" if axis.low is None else axis.low,
    }
    return options | ({"log_base": 10, "minor_gridlines": _FINE_GRID} if axis.log else {})
