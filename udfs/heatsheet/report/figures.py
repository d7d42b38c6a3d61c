"""A cross-section drawn to scale, with its materials and isotherms, as SVG."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np
from markupsafe import Markup

from heatsheet.catalog.equations import number_text
from heatsheet.catalog.language import tr
from heatsheet.cells.reading import read
from heatsheet.cells.working import Working
from heatsheet.solver.sections.functions import Asked

_WIDEST, _TALLEST, _SAMPLES = 600, 380, 140
_FILLS = ("#d9c7a3", "#bcd4e6", "#c9e4c5", "#e6c0c0", "#d5c6e8", "#f2e2a0", "#c4c9cf", "#f0cfa8")
_EDGES = ("#c00000", "#0b5fbf", "#2e7d32", "#8e44ad", "#b58900")


def figure(working: Working) -> Markup:
    function = working.correlations[0] if working.correlations else working.function
    if not function.name.startswith("SECTION_") or working.refusal:
        return Markup()
    given = {each.name: read(each, value).values for each, value in zip_longest(function.arguments, working.given)}
    tables = (given["drawing"], given["legend"], given["widths"], given["heights"])
    section, time, _ = next(Asked(tables, *(given[name] for name in ("geometry", "r_inner", "T_i", "time"))).cases())
    geometry, keys = section.geometry, section.geometry.legend.keys
    width, height = float(np.ptp(geometry.x)), float(geometry.y[-1])
    scale = min(_WIDEST / width, _TALLEST / height)

    def point(x: float, y: float) -> str:
        return f"{4 + (x - geometry.x[0]) * scale:.2f} {4 + (height - y) * scale:.2f}"

    shapes, legend = [], []
    for nth, key in enumerate(np.unique(geometry.cells[geometry.solid]).tolist()):
        # Each run of like cells in a row is one rectangle.
        rows, columns = np.nonzero(np.diff(geometry.cells[1:-1] == key, axis=1))
        boxes = [
            (geometry.x[a], geometry.x[b], geometry.y[row], geometry.y[row + 1])
            for row, a, b in zip(rows[::2], columns[::2], columns[1::2], strict=True)
        ]
        path = "".join(f"M{point(a, c)}L{point(b, c)}L{point(b, d)}L{point(a, d)}Z" for a, b, c, d in boxes)
        shapes.append(f'<path d="{path}" fill="{_FILLS[nth % len(_FILLS)]}"/>')
        legend.append((_FILLS[nth % len(_FILLS)], "■", keys[key]))
    for nth, key in enumerate(geometry.boundaries):
        path = "".join(
            f"M{point(geometry.x[j + (dx > 0)], geometry.y[i + (dy > 0)])}"
            f"L{point(geometry.x[j + (dx >= 0)], geometry.y[i + (dy >= 0)])}"
            for dy, dx, rows, columns, faced in geometry.sides()
            for i, j in zip(rows[faced == key], columns[faced == key], strict=True)
        )
        shapes.append(f'<path d="{path}" stroke="{_EDGES[nth % len(_EDGES)]}" stroke-width="3"/>')
        legend.append((_EDGES[nth % len(_EDGES)], "━", keys[key]))
    levels = []
    for nth, (level, pieces) in enumerate(_isotherms(section, time) if time else ()):
        levels.append(number_text(level, 4))
        path = "".join(f"M{point(*a)}L{point(*b)}" for a, b in pieces)
        x, y = point(*pieces[len(pieces) * (1 + nth % 4) // 6][0]).split()
        shapes.append(
            f'<path d="{path}" stroke="#333" stroke-width=".6"/><text x="{x}" y="{y}" font-size="9" '
            f'stroke="white" stroke-width="2" paint-order="stroke">{levels[-1]}</text>'
        )
    box = f'width="{width * scale + 30:.0f}" height="{height * scale + 12:.0f}"'
    marks = Markup(" ").join(Markup('<span style="color:{}">{}</span> {}').format(*each) for each in legend)
    words = tr("{width} m by {height} m, to scale. Isotherms are in °C.", width=width, height=height)
    return Markup(f'<svg {box} role="img">{"".join(shapes)}</svg>') + Markup(
        '<p class="remark">{} &nbsp; {}</p>'
    ).format(marks, words)


def _isotherms(section: Any, time: float) -> Iterator[tuple[float, list[Any]]]:
    """Round temperatures, each with the short lines on which it lies, by marching triangles."""
    geometry = section.geometry
    x, y = (np.union1d(lines, np.linspace(lines[0], lines[-1], _SAMPLES)) for lines in (geometry.x, geometry.y))
    rows, columns = (each.ravel() for each in np.indices((y.size - 1, x.size - 1)))
    inside = geometry.cell_at((x[columns] + x[columns + 1]) / 2, (y[rows] + y[rows + 1]) / 2)[2]
    rows, columns = rows[inside, None], columns[inside, None]
    corners = np.concatenate(
        [
            np.stack([x[columns + across], y[rows + up]], axis=2)
            for across, up in (([0, 1, 1], [0, 0, 1]), ([0, 0, 1], [0, 1, 1]))
        ]
    )
    with np.errstate(all="ignore"):
        found = section.temperatures(time, *corners[len(corners) // 3].mean(axis=0)[:, None])
    T = found.mesh.read(found.state.T, *corners.reshape(-1, 2).T).reshape(-1, 3)
    if (span := float(np.ptp(T))) < 1e-6:
        return
    gap = next(
        size for size in 10.0 ** math.floor(math.log10(span / 12)) * np.array([1, 2, 5, 10]) if span / size <= 12
    )
    for level in (gap * np.arange(math.ceil(T.min() / gap + 1e-6), T.max() / gap - 1e-6)).tolist():
        triangle, side = np.nonzero((level < T) != np.roll(level < T, -1, axis=1))
        first, second = (triangle, side), (triangle, (side + 1) % 3)
        share = (level - T[first]) / (T[second] - T[first])
        if triangle.size:
            yield (
                level,
                (corners[first] + share[:, None] * (corners[second] - corners[first])).reshape(-1, 2, 2).tolist(),
            )
