"""Heating and cooling a part: the time that it takes, a can, and h from a reading."""

from heatsheet.templates import words
from heatsheet.templates.book import Book, Words
from heatsheet.templates.charts import Axis, Chart, Curve, draw
from heatsheet.templates.page import Column, Page

_METALS = (
    ("plain carbon steel", "aço carbono"),
    "AISI 1010",
    "AISI 304",
    "AISI 316",
    "Inconel X-750",
    ("aluminium", "alumínio"),
    ("copper", "cobre"),
    ("brass", "latão"),
    "bronze",
    ("titanium", "titânio"),
    ("nickel", "níquel"),
)
_PLACE = ("Distance of the point from the centre", "Distância do ponto ao centro")
_PART = "@shape,@size/1000"


def quench(book: Book) -> None:
    page = Page(
        book,
        "quench",
        ("Heat or quench", "Aquecer ou temperar"),
        ("Time to heat or quench a part", "Tempo para aquecer ou temperar uma peça"),
    )
    _part_inputs(page, shape=1, material=0, size=25, T_properties=450)
    page.input("h", words.H, 900, "W/(m²·K)")
    words.temperature_inputs(page, 850, 50)
    page.input("T_target", words.T_TARGET, 200, "°C")
    _property_steps(page)
    page.heading(words.RESULTS)
    arguments = f"@k,@alpha,@h,@T_i,@T_inf,@T_target,{_PART},@x/1000"
    page.result(
        "time", ("Time until the point gets there", "Tempo até o ponto chegar lá"), f"=TIME_TO_T({arguments})", "s"
    )
    page.result(
        "T_surface", ("Surface temperature then", "Temperatura da superfície então"), _at("@time", "@size/1000"), "°C"
    )
    share = f"=100*HEAT_FRACTION_BODY(@k,@alpha,@h,@time,{_PART})"
    page.result("heat", ("Share of the heat exchanged", "Fração do calor trocado"), share, "%")
    _classification(page, f'"TIME_TO_T",{arguments}')
    _history(page, "T_target", ("Target", "Alvo"))


def measured(book: Book) -> None:
    page = Page(
        book,
        "reading",
        ("h from a reading", "h de uma leitura"),
        ("h from a measured temperature", "h a partir de uma temperatura medida"),
    )
    _part_inputs(page, shape=2, material=2, size=20, T_properties=300)
    words.temperature_inputs(page, 600, 30)
    page.input("time", ("Time of the reading", "Instante da leitura"), 60, "s")
    page.input("T_measured", ("Reading", "Leitura"), 250, "°C")
    page.input("doubt", ("Uncertainty of the reading", "Incerteza da leitura"), 5, "± K")
    _property_steps(page)
    page.heading(words.RESULTS)
    arguments = f"@k,@alpha,@T_measured{{}},@T_i,@T_inf,@time,{_PART},@x/1000"
    page.result("h", words.H, f"=H_FROM_T({arguments.format('')})", "W/(m²·K)")
    for name, label, shift in (
        ("h_plus", ("h if the true value is higher", "h se o valor real for maior"), "+@doubt"),
        ("h_minus", ("h if the true value is lower", "h se o valor real for menor"), "-@doubt"),
    ):
        page.step(name, label, f"=H_FROM_T({arguments.format(shift)})", "W/(m²·K)", "0.0")
    _classification(page, f'"H_FROM_T",{arguments.format("")}')
    _history(page, "T_measured", ("Reading", "Leitura"))


def can(book: Book) -> None:
    page = Page(book, "can", ("Can", "Lata"), ("A can or short cylinder", "Uma lata ou cilindro curto"))
    page.heading(words.INPUTS)
    page.input("diameter", words.DIAMETER, 73, "mm")
    page.input("height", ("Height", "Altura"), 110, "mm")
    words.property_inputs(page, 0.6, 1050, 3800)
    page.input("h", words.H, 3000, "W/(m²·K)")
    words.temperature_inputs(page, 40, 121)
    page.input("minutes", ("Time in the fluid", "Tempo no fluido"), 60, "min")
    page.input("T_target", ("Temperature to reach at the core", "Temperatura a atingir no núcleo"), 115, "°C")
    page.heading(words.RESULTS)
    words.diffusivity_step(page)
    body = '"cylinder",@diameter/2000,{},"slab",@height/2000,{}'
    points = {
        "core": (("Core", "Núcleo"), body.format(0, 0)),
        "lid": (("Centre of the lid", "Centro da tampa"), body.format(0, "@height/2000")),
        "side": (("Middle of the side", "Meio da lateral"), body.format("@diameter/2000", 0)),
    }
    at = "=T_BODY(@k,@alpha,@h,@T_i,@T_inf,60*{},{})"
    for name, (label, point) in points.items():
        page.result(f"T_{name}", label, at.format("@minutes", point), "°C")
    share = '=100*HEAT_FRACTION_BODY(@k,@alpha,@h,60*@minutes,"cylinder",@diameter/2000,"slab",@height/2000)'
    page.result("heat", ("Share of the heat exchanged", "Fração do calor trocado"), share, "%")
    arguments = f"@k,@alpha,@h,@T_i,@T_inf,@T_target,{points['core'][1]}"
    page.result(
        "needed",
        ("Time until the core gets there", "Tempo até o núcleo chegar lá"),
        f"=TIME_TO_T({arguments})/60",
        "min",
    )
    page.verdict("why", words.CHECK, f'=HEAT_WHY("TIME_TO_T",{arguments})')
    series = [
        *(Curve("times", name, label) for name, (label, _) in points.items()),
        Curve("needed", "T_target", ("Target", "Alvo")),
    ]
    draw(
        page,
        Chart(
            ("Temperatures in the can", "Temperaturas na lata"),
            Axis(words.MINUTES_AXIS, 0),
            Axis(words.CELSIUS_AXIS),
            series,
        ),
    )
    page.end_print()
    page.heading(words.CHART_DATA)
    times = Column("times", words.MINUTES_AXIS, _times("1.3*MAX(@minutes,@needed)"), "0.00")
    page.table(
        times, *(Column(name, label, at.format("[times]", point), "0.0") for name, (label, point) in points.items())
    )


def _part_inputs(page: Page, shape: int, material: int, size: float, T_properties: float) -> None:
    page.heading(words.INPUTS)
    words.shape_input(page, shape)
    page.input("size", words.SIZE, size, "mm")
    page.input("x", _PLACE, 0, "mm")
    page.choice("material", "Material", _METALS, material)
    page.input("T_properties", ("Take its properties at", "Tomar as propriedades a"), T_properties, "°C")
    for name, symbol, unit in (("k", "k", "W/(m·K)"), ("rho", "ρ", "kg/m³"), ("cp", "cp", "J/(kg·K)")):
        page.input(f"own_{name}", (f"Your own {symbol} (optional)", f"O seu próprio {symbol} (opcional)"), None, unit)


def _property_steps(page: Page) -> None:
    page.heading(words.STEPS)
    for name, label, unit in words.PROPERTIES:
        formula = f'=IF(ISBLANK(@own_{name}),SOLID_PROP(@material,"{name}",@T_properties),@own_{name})'
        page.step(name, label, formula, unit, "0.0")
    words.diffusivity_step(page)


def _classification(page: Page, call: str) -> None:
    page.step("Bi", words.BIOT, "=BIOT(@h,@size/1000,@k)", format="0.000")
    page.step("Fo", words.FOURIER, "=FOURIER(@alpha,@time,@size/1000)", format="0.000")
    page.verdict("regime", words.REGIME, words.regime(page.book, "@Bi,@Fo,@shape"))
    properties = 'HEAT_WHY("SOLID_PROP",@material,"alpha",@T_properties)'
    page.verdict("why", words.CHECK, f"=IF(ISERROR(@alpha),{properties},HEAT_WHY({call}))")


def _history(page: Page, mark: str, label: Words) -> None:
    series = [
        Curve("times", "centre", words.CENTRE),
        Curve("times", "surface", words.SURFACE),
        Curve("time", mark, label),
    ]
    seconds = ("Time [s]", "Tempo [s]")
    draw(
        page,
        Chart(("Temperatures in the part", "Temperaturas na peça"), Axis(seconds, 0), Axis(words.CELSIUS_AXIS), series),
        rows=17,
    )
    page.end_print()
    page.heading(words.CHART_DATA)
    page.table(
        Column("times", seconds, _times("1.5*@time"), "0.00"),
        Column("centre", words.CENTRE, _at("[times]", "0"), "0.0"),
        Column("surface", words.SURFACE, _at("[times]", "@size/1000"), "0.0"),
    )


def _at(time: str, place: str) -> str:
    return f"=T_BODY(@k,@alpha,@h,@T_i,@T_inf,{time},{_PART},{place})"


def _times(last: str) -> list[str]:
    """Closer together at the start, where the surface changes fastest."""
    return [f"={last}*({n}/40)^2" for n in range(41)]
