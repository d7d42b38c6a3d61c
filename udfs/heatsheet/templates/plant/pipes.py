"""A line list of insulated pipes."""

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import ALARM, INPUT, NOTE, RESULT, Book
from heatsheet.templates.charts import Axis, Chart, Curve, draw
from heatsheet.templates.page import Column, Page

# Tag, length in m, outer diameter and insulation in mm, k, temperature in °C, emissivity.
_LINES = (
    ("ST-101", 120, 114.3, 50, 0.045, 180, 0.9),
    ("ST-102", 85, 219.1, 80, 0.06, 400, 0.1),
    ("ST-103", 40, 60.3, 30, 0.045, 180, 0.1),
    ("CD-201", 150, 48.3, 25, 0.04, 95, 0.9),
    ("CD-202", 12, 33.4, 0, 0.04, 95, 0.8),
    ("HO-301", 60, 168.3, 75, 0.055, 280, 0.1),
    ("HW-401", 200, 88.9, 25, 0.038, 70, 0.9),
    ("CW-501", 90, 114.3, 19, 0.035, 6, 0.9),
)


def write(book: Book) -> None:
    title = N_("A line list of insulated pipes")
    page = Page(book, "lines", N_("Pipe lines"), title, (*(11.5,) * 11, 24), landscape=True)
    page.input("T_air", N_("Air temperature"), 25, "°C")
    page.input("wind", N_("Wind"), 0, "m/s")
    page.input("T_touch", N_("Hottest jacket allowed"), 55, "°C")
    page.input("T_dew", N_("Coldest jacket allowed (dew point)"), 22, "°C")
    page.result("total", N_("Net heat loss of all lines"), "=SUM(@kW)", "kW")
    page.row += 1
    inputs: tuple[tuple[str, str], ...] = (
        ("tag", N_("Line")),
        ("length", N_("Length [m]")),
        ("D", N_("Outer diameter [mm]")),
        ("thickness", N_("Insulation [mm]")),
        ("k", "k [W/(m·K)]"),
        ("T_pipe", N_("Pipe [°C]")),
        ("emissivity", N_("Jacket emissivity")),
    )
    rest = "[k],[T_pipe],@T_air,[emissivity],@wind"
    pipe = f"[D]/1000,[thickness]/1000,{rest}"
    needed = f"=1000*INSULATION_THICKNESS([D]/1000,IF([T_pipe]>@T_air,@T_touch,@T_dew),{rest})"
    page.table(
        *(Column(*names, cells, style=INPUT) for names, cells in zip(inputs, zip(*_LINES, strict=True), strict=True)),
        Column("loss", N_("Loss [W/m]"), f"=PIPE_HEAT_LOSS({pipe})", "0.0", RESULT),
        Column("kW", N_("Loss [kW]"), "=[loss]*[length]/1000", "0.00", RESULT),
        Column("jacket", N_("Jacket [°C]"), f"=PIPE_SURFACE_T({pipe})", "0.0", RESULT),
        Column("needed", N_("Insulation needed [mm]"), needed, "0.0", RESULT),
        Column("why", words.CHECK, f'=HEAT_WHY("PIPE_HEAT_LOSS",{pipe})', style={"align": "left", "indent": 1}),
    )
    first = page.areas["needed"].top + 1
    page.highlight("needed", ALARM, type="formula", criteria=f"=K{first}>D{first}")
    page.text(
        N_(
            "Red marks a line with less insulation than it needs. A cold line gains heat, so its loss is negative. "
            "To add a line, insert a row within the list and copy another into it."
        ),
        NOTE,
    )
    page.choice("chosen", N_("Line to plot"), [line[0] for line in _LINES], source="tag")
    insulation = Axis(inputs[3][1], 0)
    draw(
        page,
        Chart(
            N_("Heat loss"),
            insulation,
            Axis(N_("Loss [W/m]")),
            [Curve("trial", "trial_loss", "")],
        ),
        Chart(
            N_("Jacket temperature"),
            insulation,
            Axis(words.CELSIUS_AXIS),
            [Curve("trial", "trial_jacket", "")],
        ),
        rows=14,
    )
    page.end_print()
    page.heading(words.CHART_DATA)
    page.step("row", N_("Its row in the list"), "=MATCH(@chosen,@tag,0)", format="0")
    D, k, T_pipe, emissivity = (f"INDEX(@{name},@row,1)" for name in ("D", "k", "T_pipe", "emissivity"))
    one = f"{D}/1000,[trial]/1000,{k},{T_pipe},@T_air,{emissivity},@wind"
    page.table(
        Column("trial", inputs[3][1], [5, 7.5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 125, 150]),
        Column("trial_loss", N_("Loss [W/m]"), f"=PIPE_HEAT_LOSS({one})", "0.0"),
        Column("trial_jacket", N_("Jacket [°C]"), f"=PIPE_SURFACE_T({one})", "0.0"),
    )
