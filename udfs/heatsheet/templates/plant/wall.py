"""A furnace wall, steady and in heat-up."""

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import HEADER, INPUT, NOTE, Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page
from heatsheet.xlsx.addresses import Area

_LAYERS = (
    (N_("firebrick"), 230, 1.3, 2150, 1000),
    (N_("insulating"), 115, 0.2, 600, 1000),
    (N_("fibre board"), 25, 0.08, 250, 1000),
    (N_("steel"), 6, 45, 7850, 480),
)
_FIRING = ((0, 25), (6, 300), (12, 300), (28, 1100))
_HOURS = N_("Time [h]")


def write(book: Book) -> None:
    title = N_("A furnace wall, steady and in heat-up")
    page = Page(book, "wall", N_("Furnace wall"), title, (14, *(12,) * 8))
    page.heading(N_("Layers, from the hot side"))
    # LAYERS_ functions read these headings, and convert the millimetres.
    headings: tuple[str, ...] = (
        N_("layer"),
        N_("thickness [mm]"),
        "k [W/(m·K)]",
        "rho [kg/m³]",
        "cp [J/(kg·K)]",
    )
    top, names = page.row, ("", "thickness", "k", "rho", "cp")
    page.table(
        *(Column(*parts, style=INPUT) for parts in zip(names, headings, zip(*_LAYERS, strict=True), strict=True))
    )
    page.name("layers", Area(top, 0, page.row - 1, len(names) - 1))
    page.text(N_("Clear a row to drop that layer."), NOTE)

    page.heading(N_("Firing: the gas temperature, joined linearly and then held"))
    hours, temperatures = zip(*_FIRING, strict=True)
    page.table(
        Column("hours", _HOURS, hours, style=INPUT),
        Column("T_gas", N_("Gas [°C]"), temperatures, style=INPUT),
    )
    page.row += 1
    page.input("h_inside", N_("h inside, with radiation"), 60, "W/(m²·K)")
    page.input("h_outside", N_("h outside, convection only"), 10, "W/(m²·K)")
    page.input("emissivity", N_("Emissivity of the casing"), 0.9)
    page.input("T_room", N_("Room, and the wall at the start"), 25, "°C")
    page.input("span", N_("Hours to plot"), 96, "h")

    page.heading(N_("Steady state at the last gas temperature"))
    outside = "BC_COMBINE(BC_CONVECTION(@h_outside,@T_room),BC_RADIATION(@emissivity,@T_room))"
    steady = f'"slab",@layers,BC_CONVECTION(@h_inside,INDEX(@T_gas,ROWS(@T_gas),1)),{outside}'
    page.result("loss", N_("Heat loss"), f"=LAYERS_FLUX({steady},0)", "W/m²", "#,##0")
    page.result("T_hot", N_("Hot face"), f"=LAYERS_T({steady},0)", "°C")
    page.result("T_casing", N_("Casing"), f"=LAYERS_T({steady},SUM(@thickness)/1000)", "°C")
    page.verdict("why", words.CHECK, f'=HEAT_WHY("LAYERS_T",{steady},0)')

    depth, celsius = N_("Depth [mm]"), Axis(words.CELSIUS_AXIS, 0)
    profile = Chart(N_("Steady profile"), Axis(depth, 0), celsius, [Curve("depths", "steady", "")])
    draw(page, profile, rows=13)
    draw(
        page,
        Chart(
            N_("Heat-up of each face"),
            Axis(_HOURS, 0),
            celsius,
            [Family("times", "history", "faces")],
        ),
        rows=15,
    )
    page.end_print()

    page.heading(words.CHART_DATA)
    depths = [0, *(f"=[depths-1]+INDEX(@thickness,{n + 1},1)" for n in range(len(_LAYERS)))]
    page.table(
        Column("depths", depth, depths),
        Column("steady", words.CELSIUS_AXIS, f"=LAYERS_T({steady},[depths]/1000)", "0.0"),
    )
    page.row += 1
    page.table(
        Column("seconds", N_("Firing [s]"), ["=3600*[hours]"] * len(_FIRING)),
        Column("gas", N_("Boundary"), "=BC_CONVECTION(@h_inside,[T_gas])", style={"align": "left", "indent": 1}),
    )
    page.row += 1
    times = Column("times", _HOURS, [f"=@span*{n}/48" for n in range(49)], "0.0")
    faces = Column(
        "faces", "", [f"=INDEX(@depths,{n + 1},1)" for n in range(len(depths))], words.labelled("x", " mm"), HEADER
    )
    firing = "BC_SCHEDULE(@seconds,@gas)"
    page.grid(
        "history",
        times,
        faces,
        f'=LAYERS_TRANSIENT("slab",@layers,{firing},{outside},@T_room,3600*[times],[faces]/1000)',
        "0.0",
    )
