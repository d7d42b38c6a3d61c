"""A cross-section drawn in cells, with its temperatures beside it."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import HEADER, INPUT, Book
from heatsheet.templates.page import Page
from heatsheet.xlsx.addresses import Area

_SIZE = 10
_FILLS = ("#D9C7A3", "#F2E2A0", "#C4C9CF", "#C9E4C5", "#F0B9A8", "#BCD4E6")
_SECTION = "@drawing,@legend,@widths,@heights"


class Example(NamedTuple):
    rows: str
    """From the top, with a dot for a blank."""
    widths: Sequence[float | None]
    heights: Sequence[float | None]
    solids: Sequence[tuple[str, float]]
    films: Sequence[tuple[str, float, float]]
    """Two keys, each with its h and its temperature."""


def write_section(book: Book, prefix: str, tab: str, title: str, example: Example) -> Page:
    page = Page(book, prefix, tab, title, (9,) * (_SIZE + 1), 4, sketch="section")
    rows, centred = example.rows.split(), {**INPUT, "align": "center"}
    page.heading(N_("Drawing: a key in each cell, with widths above and heights at the left, in m"))
    top = page.row
    for name, area, cells in (
        ("widths", Area(top, 1, top, _SIZE), example.widths),
        ("heights", Area(top + 1, 0, top + _SIZE, 0), example.heights),
        ("drawing", Area(top + 1, 1, top + _SIZE, _SIZE), "".join(row.ljust(_SIZE, ".") for row in rows)),
    ):
        page.name(name, area)
        for (row, column), cell in zip_longest(area.places(), cells):
            page.write(row, column, None if cell == "." else cell, centred)
    page.row += _SIZE + 2
    page.name("legend", Area(page.row, 0, page.row + len(_FILLS), 2))
    page.finish_row(
        page.spread(0, 0, "key", HEADER), page.spread(1, 1, "k", HEADER), page.spread(2, 5, "boundary", HEADER)
    )
    entries: list[tuple[Any, Any, Any]] = [(key, k, None) for key, k in example.solids]
    entries += [(None, None, None)] * (len(_FILLS) - len(example.solids) - len(example.films))
    entries += [(key, None, f"=BC_CONVECTION(@h{n},@T{n})") for n, (key, _, _) in enumerate(example.films, 1)]
    for fill, (key, k, boundary) in zip(_FILLS, entries, strict=True):
        page.put("", 0, key, {**centred, "bg_color": fill})
        page.put("", 1, k, INPUT)
        page.put("", 2, boundary, {"indent": 1}, 5)
        page.highlight(
            "drawing", {"bg_color": fill}, type="formula", criteria=f'=AND(B{top + 2}<>"",B{top + 2}=$A${page.row + 1})'
        )
        page.row += 1
    for n, (key, h, T) in enumerate(example.films, 1):
        page.input(f"h{n}", f"{book.say(words.H)} ({key})", h, "W/(m²·K)")
        page.input(f"T{n}", f"{book.say(words.T_FLUID)} ({key})", T, "°C")
    words.begin_results(page)
    page.result(
        "heat", N_("Heat entering from the first fluid"), f"=SECTION_Q({_SECTION},INDEX(@legend,6,1))", "W/m", "0.000"
    )
    page.result("lowest", N_("Coldest cell"), "=IF(COUNT(@field),MIN(@field),NA())", "°C")
    page.result("highest", N_("Hottest cell"), "=IF(COUNT(@field),MAX(@field),NA())", "°C")
    page.heading(N_("Temperature at the centre of each cell [°C]"))
    page.name("field", area := Area(page.row, 1, page.row + _SIZE - 1, _SIZE))
    # One formula a cell, which shows its saved result where there is no add-in. They all share one solve.
    for row, column in area.places():
        value = f"INDEX(SECTION_MAP({_SECTION}),{row - area.top + 1},{column})"
        # Calc recalculates empty results on opening, even without the extension: those must stay empty.
        cell = f'=IF(@ready=1,IFERROR({value},IF(ISNUMBER(@heat),"",NA())),NA())'
        page.write(row, column, cell, {"num_format": "0.0", "align": "center"})
    page.sheet.conditional_format(
        *area, {"type": "3_color_scale", "min_color": "#8DB8E3", "mid_color": "#FFF7D6", "max_color": "#EE8F78"}
    )
    page.row += _SIZE
    return page
