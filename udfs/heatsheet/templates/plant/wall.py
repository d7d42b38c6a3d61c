"""A furnace wall, steady and in heat-up."""

from heatsheet.templates import words
from heatsheet.templates.book import HEADER, INPUT, NOTE, Book, Words
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page
from heatsheet.xlsx.addresses import Area

_LAYERS = (
    (("firebrick", "refratário"), 230, 1.3, 2150, 1000),
    (("insulating", "isolante"), 115, 0.2, 600, 1000),
    (("fibre board", "placa de fibra"), 25, 0.08, 250, 1000),
    (("steel", "aço"), 6, 45, 7850, 480),
)
_FIRING = ((0, 25), (6, 300), (12, 300), (28, 1100))
_HOURS = ("Time [h]", "Tempo [h]")


def write(book: Book) -> None:
    title = ("A furnace wall, steady and in heat-up", "Parede de forno, em regime e no aquecimento")
    page = Page(book, "wall", ("Furnace wall", "Parede de forno"), title, (14, *(12,) * 8))
    page.heading(("Layers, from the hot side", "Camadas, a partir do lado quente"))
    # LAYERS_ functions read these headings, and convert the millimetres.
    headings: tuple[Words, ...] = (
        ("layer", "camada"),
        ("thickness [mm]", "espessura [mm]"),
        "k [W/(m·K)]",
        "rho [kg/m³]",
        "cp [J/(kg·K)]",
    )
    top, names = page.row, ("", "thickness", "k", "rho", "cp")
    page.table(
        *(Column(*parts, style=INPUT) for parts in zip(names, headings, zip(*_LAYERS, strict=True), strict=True))
    )
    page.name("layers", Area(top, 0, page.row - 1, len(names) - 1))
    page.text(("Clear a row to drop that layer.", "Apague uma linha para retirar essa camada."), NOTE)

    page.heading(
        (
            "Firing: the gas temperature, joined linearly and then held",
            "Queima: a temperatura do gás, linear entre os pontos e depois mantida",
        )
    )
    hours, temperatures = zip(*_FIRING, strict=True)
    page.table(
        Column("hours", _HOURS, hours, style=INPUT),
        Column("T_gas", ("Gas [°C]", "Gás [°C]"), temperatures, style=INPUT),
    )
    page.row += 1
    page.input("h_inside", ("h inside, with radiation", "h interno, com radiação"), 60, "W/(m²·K)")
    page.input("h_outside", ("h outside, convection only", "h externo, só convecção"), 10, "W/(m²·K)")
    page.input("emissivity", ("Emissivity of the casing", "Emissividade da carcaça"), 0.9)
    page.input("T_room", ("Room, and the wall at the start", "Ambiente, e a parede no início"), 25, "°C")
    page.input("span", ("Hours to plot", "Horas no gráfico"), 96, "h")

    page.heading(("Steady state at the last gas temperature", "Regime permanente à última temperatura do gás"))
    outside = "BC_COMBINE(BC_CONVECTION(@h_outside,@T_room),BC_RADIATION(@emissivity,@T_room))"
    steady = f'"slab",@layers,BC_CONVECTION(@h_inside,INDEX(@T_gas,ROWS(@T_gas),1)),{outside}'
    page.result("loss", ("Heat loss", "Perda de calor"), f"=LAYERS_FLUX({steady},0)", "W/m²", "#,##0")
    page.result("T_hot", ("Hot face", "Face quente"), f"=LAYERS_T({steady},0)", "°C")
    page.result("T_casing", ("Casing", "Carcaça"), f"=LAYERS_T({steady},SUM(@thickness)/1000)", "°C")
    page.verdict("why", words.CHECK, f'=HEAT_WHY("LAYERS_T",{steady},0)')

    depth, celsius = ("Depth [mm]", "Profundidade [mm]"), Axis(words.CELSIUS_AXIS, 0)
    profile = Chart(("Steady profile", "Perfil em regime"), Axis(depth, 0), celsius, [Curve("depths", "steady", "")])
    draw(page, profile, rows=13)
    draw(
        page,
        Chart(
            ("Heat-up of each face", "Aquecimento de cada face"),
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
        Column("seconds", ("Firing [s]", "Queima [s]"), ["=3600*[hours]"] * len(_FIRING)),
        Column(
            "gas", ("Boundary", "Contorno"), "=BC_CONVECTION(@h_inside,[T_gas])", style={"align": "left", "indent": 1}
        ),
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
