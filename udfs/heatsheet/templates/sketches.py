"""Sketches made of the spreadsheet's own shapes. Each is labelled with the names of its sheet's inputs."""

import re
from typing import Any, NamedTuple

from heatsheet.xlsx.package import Package

WIDTH = 330
_SOLID, _LAGGING, _FLUID, _HOT, _ARROW = "#C4C9CF", "#F2E2A0", "#BCD4E6", "#F0B9A8", "#1F3A5F"
_MARK = "outline:"


class Shape(NamedTuple):
    """In pixels. An outline is one of DrawingML's preset shapes, and a text has none."""

    outline: str
    x: int
    y: int
    width: int
    height: int
    fill: str = ""
    text: str = ""


def _text(x: int, y: int, text: str, width: int = 110) -> Shape:
    return Shape("", x, y, width, 22, text=text)


def _span(x: int, y: int, width: int, text: str) -> list[Shape]:
    return [Shape("leftRightArrow", x, y, width, 6, _ARROW), _text(x + width // 2 - 55, y - 22, text)]


def _flow(x: int, y: int, text: str) -> list[Shape]:
    return [Shape("rightArrow", x + 30, y, 50, 14, _FLUID), _text(x, y + 14, text)]


def _round(size: str, fluid: str, inside: str) -> list[Shape]:
    return [
        Shape("ellipse", 160, 6, 120, 120, _SOLID),
        *_span(220, 63, 60, size),
        _text(165, 76, inside),
        *_flow(30, 52, fluid),
    ]


def _slab(size: str, fluid: str, inside: str) -> list[Shape]:
    return [
        Shape("rect", 120, 6, 96, 120, _SOLID),
        *_span(168, 50, 48, size),
        _text(113, 76, inside),
        *_flow(0, 52, fluid),
        *_flow(216, 52, fluid),
    ]


def _pipe(start: str, end: str, around: str, size: str, fill: str = _LAGGING) -> list[Shape]:
    walls = [Shape("rect", 100, 44, 140, 48, fill), Shape("rect", 100, 56, 140, 24, _FLUID), _text(115, 57, size)]
    return [
        *walls,
        *_flow(0, 60, start),
        *_flow(226, 60, end),
        *_span(100, 30, 140, "length"),
        _text(80, 98, around, 180),
    ]


def _tank(inside: str, medium: str, *more: Shape) -> list[Shape]:
    body = [Shape("rect", 120, 22, 110, 104, _SOLID), Shape("rect", 126, 40, 98, 80, _FLUID), _text(120, 54, inside)]
    return [*body, Shape("roundRect", 104, 96, 104, 10, _HOT), *_flow(0, 92, medium), *more]


_SHELL = [Shape("roundRect", 80, 38, 170, 56, _FLUID), *(Shape("rect", 70, y, 190, 5, _HOT) for y in (50, 64, 78))]
_BAFFLES = [Shape("rect", x, y, 3, 40, _ARROW) for x, y in ((125, 38), (165, 54), (205, 38))]
_LAYERS = [
    Shape("rect", x, 6, width, 120, fill) for x, width, fill in ((112, 60, _HOT), (172, 36, _LAGGING), (208, 8, _SOLID))
]
_CORNER = [Shape("rect", 110, 6, 50, 120, _SOLID), Shape("rect", 160, 76, 90, 50, _SOLID)]
SKETCHES = {
    "part": _round("size", "h, T_inf", "T_i"),
    "lumped": [
        Shape("ellipse", 170, 26, 100, 100, _SOLID),
        *_span(170, 20, 100, "D"),
        _text(165, 66, "T_i"),
        *_flow(40, 56, "h, T_inf"),
    ],
    "steel": _round("size", "T_inf", "T_i"),
    "slab": _slab("size", "h, T_inf", "T_i"),
    "shapes": [*_round("L", "h, T_inf", "T_i")[:-2], Shape("rect", 40, 6, 80, 120, _SOLID), *_span(80, 63, 40, "L")],
    "can": [
        Shape("can", 170, 28, 80, 100, _SOLID),
        *_span(170, 20, 80, "diameter"),
        Shape("upDownArrow", 258, 34, 6, 90, _ARROW),
        _text(262, 68, "height", 66),
        *_flow(40, 60, "h, T_inf"),
    ],
    "wall": [
        *_LAYERS,
        *_span(112, 60, 60, "thickness"),
        *_flow(0, 52, "T_gas, h_inside"),
        *_flow(216, 52, "T_room, wind"),
    ],
    "lagged": [
        Shape("ellipse", 150, 4, 124, 124, _LAGGING),
        Shape("ellipse", 182, 36, 60, 60, _HOT),
        *_span(182, 63, 60, "D"),
        _text(157, 68, "T_pipe"),
        _text(157, 98, "thickness, k"),
        *_flow(20, 52, "T_air, wind"),
    ],
    "tube": _pipe("T_in, flow", "T_out", "T_wall", "D", _HOT),
    "line": _pipe("T_in, pressure", "T_out", "thickness, T_air, wind", "size"),
    "bank": [
        *(Shape("ellipse", 130 + 60 * n, 30 + 44 * m + 22 * (n % 2), 26, 26, _HOT) for n in range(3) for m in range(2)),
        *_span(143, 20, 60, "S_L"),
        Shape("upDownArrow", 284, 43, 6, 44, _ARROW),
        _text(286, 54, "S_T", 44),
        _text(95, 104, "D, T_wall"),
        *_flow(10, 56, "speed, T_in"),
    ],
    "exchanger": [
        *_SHELL,
        _text(0, 54, "T_hot_in", 72),
        _text(256, 54, "T_hot_out", 76),
        _text(170, 96, "T_cold_in"),
        _text(50, 14, "T_cold_out"),
    ],
    "shell": [
        *_SHELL,
        *_BAFFLES,
        *_span(126, 30, 40, "spacing"),
        _text(0, 54, "T_tube", 72),
        _text(252, 54, "D_shell", 76),
        _text(50, 96, "T_shell"),
    ],
    "tank": _tank("mass, T_i", "pressure, area"),
    "vessel": _tank(
        "T_held",
        "power",
        _text(100, 0, "open, D", 150),
        _text(232, 40, "T_air, wind", 98),
        _text(232, 76, "thickness", 98),
        _text(40, 50, "height", 78),
    ),
    "fin": [
        Shape("rect", 110, 54, 190, 26, _HOT),
        *(Shape("rect", 130 + 36 * n, 28, 5, 78, _SOLID) for n in range(5)),
        *_span(132, 20, 36, "pitch"),
        _text(282, 30, "height", 52),
        _text(296, 56, "D", 34),
        _text(150, 108, "thickness, k"),
        *_flow(0, 56, "speed, T_air"),
    ],
    "network": [
        Shape("rect", 40, 65, 250, 2, _ARROW),
        *(Shape("ellipse", x, 52, 28, 28, _HOT) for x in (26, 151, 276)),
        *(Shape("rect", x, 58, 44, 16, _LAGGING) for x in (80, 206)),
        _text(47, 34, "R"),
        _text(173, 34, "radiation"),
        _text(0, 82, "heat", 80),
        _text(110, 82, "capacity"),
        _text(250, 82, "T", 80),
    ],
    "section": [
        *_CORNER,
        *_span(110, 50, 50, "widths"),
        _text(170, 30, "boundary"),
        _text(0, 60, "boundary"),
        Shape("upDownArrow", 256, 76, 6, 50, _ARROW),
        _text(260, 90, "heights", 70),
    ],
    "ground": [
        Shape("rect", 130, 6, 200, 120, _SOLID),
        *_span(130, 60, 90, "x"),
        _text(220, 80, "T_i"),
        *_flow(10, 52, "h, T_inf"),
    ],
    "plane": [
        Shape("rect", 120, 6, 96, 120, _SOLID),
        *_span(120, 56, 96, "L"),
        _text(113, 76, "k"),
        *_flow(0, 52, "T1"),
        *_flow(216, 52, "T2"),
    ],
}


def draw_sketch(sheet: Any, name: str, row: int, left: int) -> None:
    for each in SKETCHES[name]:
        options = {
            "x_offset": left + each.x,
            "y_offset": 3 + each.y,
            "width": each.width,
            "height": each.height,
            "fill": {"color": each.fill} if each.fill else {"none": True},
            "line": {"color": _ARROW, "width": 0.5} if each.fill else {"none": True},
            "font": {"size": 9, "color": _ARROW},
            "align": {"vertical": "middle", "horizontal": "center", "text": "center"},
            "description": _MARK + (each.outline or "rect"),
        }
        sheet.insert_textbox(row, 0, each.text, options)


def with_outlines(workbook: bytes) -> bytes:
    """XlsxWriter draws only rectangles, so each gets its outline afterwards, and no margin around its text."""
    marked = re.compile(rf'(?s) descr="{_MARK}(\w+)"(.*?)prst="rect"(.*?)<a:bodyPr wrap="square"'.encode())
    outlined = rb'\2prst="\1"\3<a:bodyPr wrap="square" lIns="0" rIns="0" tIns="0" bIns="0"'
    package = Package(workbook)
    drawings = {name: data for name, data in package.parts.items() if name.startswith("xl/drawings/drawing")}
    return package.to_bytes({name: marked.sub(outlined, data) for name, data in drawings.items()})
