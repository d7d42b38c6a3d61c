"""h and the outlet temperature, inside a tube and across a bank."""

from collections.abc import Sequence

from heatsheet.templates import words
from heatsheet.templates.book import NOTE, Book, Words
from heatsheet.templates.charts import Axis, Chart, Curve, draw
from heatsheet.templates.page import Column, Page

_FLUIDS = (
    ("water", "água"),
    ("air", "ar"),
    ("steam", "vapor"),
    ("nitrogen", "nitrogênio"),
    ("carbon dioxide", "dióxido de carbono"),
    "MEG 30%",
    "MPG 30%",
    "Therminol 66",
    "Dowtherm Q",
)
_PASSES = 5
_OUTLET = ("Outlet [°C]", "Saída [°C]")
_H = "h [W/(m²·K)]"


def tube(book: Book) -> None:
    page = Page(
        book, "tube", ("Tube", "Tubo"), ("h and outlet temperature in a tube", "h e temperatura de saída num tubo")
    )
    _stream_inputs(page, fluid=0, pressure=3, inlet=20, wall=90)
    page.input("flow", ("Mass flow", "Vazão mássica"), 0.31, "kg/s")
    page.input("D", ("Inner diameter", "Diâmetro interno"), 20, "mm")
    page.input("length", words.LENGTH, 3.2, "m")
    _results(
        page,
        '"H_TUBE",@fluid,@T_in,@flow/({})/(PI()*(@D/2000)^2),@D/1000,@T_wall,100000*@pressure'.format(
            _property("rho", "@T_in")
        ),
    )
    _passes(
        page,
        "PI()*@D/1000*@length",
        Column("speed", ("Speed [m/s]", "Velocidade [m/s]"), f"=@flow/{_property('rho')}/(PI()*(@D/2000)^2)", "0.000"),
        Column("Re", "Re", f"=REYNOLDS([speed],@D/1000,{_property('nu')})", "#,##0"),
        Column("hs", _H, "=H_TUBE(@fluid,[mean],[speed],@D/1000,@T_wall,100000*@pressure)", "#,##0.0"),
    )
    _along(page, ("Distance [m]", "Distância [m]"), "@length", "PI()*@D/1000")


def bank(book: Book) -> None:
    title = ("h and outlet temperature across a tube bank", "h e temperatura de saída num feixe de tubos")
    page = Page(book, "bank", ("Tube bank", "Feixe de tubos"), title)
    _stream_inputs(page, fluid=1, pressure=1.013, inlet=15, wall=70)
    page.input("speed", ("Speed of approach", "Velocidade de aproximação"), 6, "m/s")
    page.choice("layout", ("Layout", "Arranjo"), (("aligned", "alinhada"), ("staggered", "quincôncio")), 1)
    page.input("D", ("Outer diameter", "Diâmetro externo"), 16.4, "mm")
    page.input("S_T", ("Pitch across the flow", "Passo transversal"), 31.3, "mm")
    page.input("S_L", ("Pitch along the flow", "Passo longitudinal"), 34.3, "mm")
    page.input("rows", ("Rows along the flow", "Fileiras no sentido do escoamento"), 7)
    page.input("across", ("Tubes in each row", "Tubos por fileira"), 8)
    page.input("length", ("Length of a tube", "Comprimento de um tubo"), 1, "m")
    page.heading(words.STEPS)
    flow = f"={_property('rho', '@T_in')}*@speed*@across*@S_T/1000*@length"
    page.step("flow", ("Mass flow", "Vazão mássica"), flow, "kg/s", "0.000")
    geometry = "@speed,@D/1000,@layout,@S_T/1000,@S_L/1000"
    page.step(
        "fastest",
        ("Speed in the narrowest gap", "Velocidade na menor folga"),
        f"=BANK_V_MAX({geometry})",
        "m/s",
        "0.00",
    )
    # The mass flux through the gaps stays that of the inlet, however the density changes.
    reynolds = f"REYNOLDS(@fastest,@D/1000,{_property('mu', '{0}')}/{_property('rho', '@T_in')})"
    nusselt = f"{{1}},{_property('Pr', '{0}')},@layout,@S_T,@S_L,@rows,{_property('Pr', '@T_wall')}"
    _results(page, f'"NU_TUBE_BANK",{nusselt.format("@T_in", reynolds.format("@T_in"))}', f'"BANK_V_MAX",{geometry}')
    _passes(
        page,
        "PI()*@D/1000*@length*@across*@rows",
        Column("Re", "Re", f"={reynolds.format('[mean]')}", "#,##0"),
        Column("Nu", "Nu", f"=NU_TUBE_BANK({nusselt.format('[mean]', '[Re]')})", "0.0"),
        Column("hs", _H, f"=H_FROM_NU([Nu],{_property('k')},@D/1000)", "#,##0.0"),
    )
    _along(page, ("Rows passed", "Fileiras percorridas"), "@rows", "PI()*@D/1000*@length*@across")


def _property(name: str, at: str = "[mean]") -> str:
    return f'FLUID_PROP(@fluid,"{name}",{at},100000*@pressure)'


def _stream_inputs(page: Page, fluid: int, pressure: float, inlet: float, wall: float) -> None:
    page.heading(words.INPUTS)
    page.choice("fluid", ("Fluid", "Fluido"), _FLUIDS, fluid)
    page.input("pressure", ("Absolute pressure", "Pressão absoluta"), pressure, "bar")
    page.input("T_in", ("Inlet temperature", "Temperatura de entrada"), inlet, "°C")
    page.input("T_wall", words.T_WALL, wall, "°C")


def _results(page: Page, call: str, geometry: str = "") -> None:
    page.heading(words.RESULTS)
    page.result("h", words.H, f"=INDEX(@hs,{_PASSES},1)", "W/(m²·K)", "#,##0.0")
    page.result("T_out", ("Outlet temperature", "Temperatura de saída"), f"=INDEX(@outlet,{_PASSES},1)", "°C")
    page.result(
        "duty",
        ("Heat taken up", "Calor recebido"),
        f"=Q_STREAM(@flow,INDEX(@cp,{_PASSES},1),@T_in,@T_out)/1000",
        "kW",
        "0.00",
    )
    # The first of these that is refused explains the rest.
    earlier = [f'"FLUID_PROP",@fluid,"Pr",{T},100000*@pressure' for T in ("@T_in", "@T_wall")] + [geometry] * bool(
        geometry
    )
    why = f"HEAT_WHY({call})"
    for each in reversed(earlier):
        why = f'IF(HEAT_WHY({each})="OK",{why},HEAT_WHY({each}))'
    page.verdict("why", words.CHECK, f"={why}")


def _passes(page: Page, area: str, *columns: Column) -> None:
    page.heading(("Properties at the mean temperature", "Propriedades à temperatura média"))
    page.text(
        (
            "Each pass starts from the outlet temperature of the one before.",
            "Cada passo parte da temperatura de saída do anterior.",
        ),
        NOTE,
    )
    means: Sequence[str] = ["=@T_in", *["=(@T_in+[outlet-1])/2"] * (_PASSES - 1)]
    page.table(
        Column("", ("Pass", "Passo"), range(1, _PASSES + 1)),
        Column("mean", ("Mean [°C]", "Média [°C]"), means, "0.00"),
        Column("cp", "cp [J/(kg·K)]", f"={_property('cp')}", "#,##0"),
        *columns,
        Column("outlet", _OUTLET, f"=T_OUTLET([hs],{area},@flow,[cp],@T_in,@T_wall)", "0.00"),
    )


def _along(page: Page, distance: Words, whole: str, area_per_unit: str) -> None:
    title = ("Temperature of the stream", "Temperatura da corrente")
    draw(page, Chart(title, Axis(distance, 0), Axis(words.CELSIUS_AXIS), [Curve("distance", "stream", "")]), rows=15)
    page.end_print()
    page.heading(words.CHART_DATA)
    stream = f"=T_OUTLET(@h*[distance],{area_per_unit},@flow,INDEX(@cp,{_PASSES},1),@T_in,@T_wall)"
    page.table(
        Column("distance", distance, [f"={whole}*{n}/20" for n in range(21)], "0.00"),
        Column("stream", words.CELSIUS_AXIS, stream, "0.00"),
    )
