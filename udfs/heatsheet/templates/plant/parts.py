"""Heating and cooling a part: the time that it takes, a can, and h from a reading."""

from heatsheet.catalog.language import N_, tr
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Curve, draw, temperatures
from heatsheet.templates.formulas import Call
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import OWN_PROPERTIES, basis, begin_note, history, source_of

_METALS = (
    N_("plain carbon steel"),
    "AISI 1010",
    "AISI 304",
    "AISI 316",
    "Inconel X-750",
    N_("aluminium"),
    N_("copper"),
    N_("brass"),
    "bronze",
    N_("titanium"),
    N_("nickel"),
)
_PLACE = N_("Distance of the point from the centre")
_ASSUMED = N_("The properties and h are constant, the part starts at one temperature, and its ends are far away.")
_LOG = ((10, 821), (20, 744), (40, 598), (60, 477), (80, 383), (120, 247), (160, 166), (200, 119))
_PART = "@shape,@size/1000"


def quench(book: Book) -> None:
    page = begin_note(book, "quench", N_("Heat or quench"), N_("Time to heat or quench a part"), "part")
    _part_inputs(page, shape=1, material=0, size=25, T_properties=450)
    page.input("h", words.H, 900, "W/(m²·K)")
    words.temperature_inputs(page, 850, 50)
    words.target_input(page, 200)
    _property_steps(page)
    words.begin_results(page)
    arguments = f"@k,@alpha,@h,@T_i,@T_inf,@T_target,{_PART},@x/1000"
    page.result("time", N_("Time until the point gets there"), f"=TIME_TO_T({arguments})", "s")
    page.result("T_surface", N_("Surface temperature then"), _at("@time", "@size/1000"), "°C")
    share = f"=100*HEAT_FRACTION_BODY(@k,@alpha,@h,@time,{_PART})"
    page.result("heat", N_("Share of the heat exchanged"), share, "%")
    _finish(page, "T_target", N_("Target"))


def measured(book: Book) -> None:
    page = begin_note(book, "reading", N_("h from a reading"), N_("h from a measured temperature"), "part")
    _part_inputs(page, shape=2, material=2, size=20, T_properties=300)
    words.temperature_inputs(page, 600, 30)
    page.input("time", N_("Time of the reading"), 60, "s")
    words.target_input(page, 250, "T_measured", N_("Reading"))
    page.input("doubt", N_("Uncertainty of the reading"), 5, "± K", within=limits.NOT_NEGATIVE)
    _property_steps(page)
    words.begin_results(page)
    arguments = f"@k,@alpha,@T_measured{{}},@T_i,@T_inf,@time,{_PART},@x/1000"
    page.result("h", words.H, f"=H_FROM_T({arguments.format('')})", "W/(m²·K)")
    for name, label, shift in (
        ("h_plus", N_("h if the true value is higher"), "+@doubt"),
        ("h_minus", N_("h if the true value is lower"), "-@doubt"),
    ):
        page.step(name, label, f"=H_FROM_T({arguments.format(shift)})", "W/(m²·K)", "0.0")
    _finish(page, "T_measured", N_("Reading"))


def can(book: Book) -> None:
    page = begin_note(book, "can", N_("Can"), N_("A can or short cylinder"), "can")
    page.input("diameter", words.DIAMETER, 73, "mm")
    page.input("height", N_("Height"), 110, "mm")
    words.property_inputs(page, 0.6, 1050, 3800)
    page.input("h", words.H, 3000, "W/(m²·K)")
    words.temperature_inputs(page, 40, 121)
    page.input("minutes", N_("Time in the fluid"), 60, "min", within=limits.NOT_NEGATIVE)
    words.target_input(page, 115, label=N_("Temperature to reach at the core"))
    words.begin_results(page)
    words.diffusivity_step(page)
    body = '"cylinder",@diameter/2000,{},"slab",@height/2000,{}'
    points = {
        "core": (N_("Core"), body.format(0, 0)),
        "lid": (N_("Centre of the lid"), body.format(0, "@height/2000")),
        "side": (N_("Middle of the side"), body.format("@diameter/2000", 0)),
    }
    at = "=T_BODY(@k,@alpha,@h,@T_i,@T_inf,60*{},{})"
    for name, (label, point) in points.items():
        page.result(f"T_{name}", label, at.format("@minutes", point), "°C")
    share = '=100*HEAT_FRACTION_BODY(@k,@alpha,@h,60*@minutes,"cylinder",@diameter/2000,"slab",@height/2000)'
    page.result("heat", N_("Share of the heat exchanged"), share, "%")
    arguments = f"@k,@alpha,@h,@T_i,@T_inf,@T_target,{points['core'][1]}"
    page.result(
        "needed",
        N_("Time until the core gets there"),
        f"=TIME_TO_T({arguments})/60",
        "min",
    )
    page.result("F0", N_("F₀ at the core, by the end of heating"), "=LETHALITY(@seconds,@cold_point)/60", "min", "0.00")
    series = [Curve("times", name, label) for name, (label, _) in points.items() if name != "side"]
    target = Curve("needed", "T_target", N_("Target"))
    draw(page, temperatures(N_("Temperatures in the can"), words.MINUTES_AXIS, *series, target))
    basis(
        page,
        N_(
            "The exact series of a cylinder times that of a slab. F₀ is the time at 121.1 °C that kills as much, with "
            "z = 10 K."
        ),
        N_(
            "The food conducts, and does not flow. The retort is hot from the start, and the lethality of cooling is "
            "left out."
        ),
        OWN_PROPERTIES,
    )
    times = Column("times", words.MINUTES_AXIS, _times("1.3*MAX(@minutes,@needed)"), "0.00")
    page.table(
        times, *(Column(name, label, at.format("[times]", point), "0.0") for name, (label, point) in points.items())
    )
    page.row += 1
    page.table(
        Column("seconds", N_("Time [s]"), [f"=60*@minutes*{n}/80" for n in range(81)], "0"),
        Column("cold_point", N_("Core"), at.format("[seconds]/60", points["core"][1]), "0.00"),
    )


def logged(book: Book) -> None:
    page = begin_note(book, "log", N_("h from a log"), N_("h from a logged curve"), "part")
    _part_inputs(page, shape=1, material=0, size=25, T_properties=500)
    words.temperature_inputs(page, 850, 50)
    title, seconds = N_("The log"), N_("Time [s]")
    page.heading(title)
    times, readings = zip(*_LOG, strict=True)
    page.listing(
        "list",
        title,
        Column("when", seconds, times, limits=limits.NOT_NEGATIVE),
        Column("readings", N_("Reading [°C]"), readings, limits=limits.CELSIUS),
        spare=10,
    )
    page.rule("COUNT(@readings)>1", N_("The log needs two readings or more."))
    _property_steps(page)
    words.begin_results(page)
    fit = Call("H_FIT", f"@k,@alpha,@T_i,@T_inf,@when,@readings,{_PART},@x/1000".split(","))
    page.result("h", words.H, f"=H_FIT({','.join(fit.arguments)})", "W/(m²·K)")
    # In the working, these come after the header and the fifteen arguments.
    for name, label, unit, row in (
        ("error", N_("Standard error"), "W/(m²·K)", 19),
        ("residual", N_("Residual"), "K", 17),
    ):
        page.step(name, label, f"=INDEX({fit.ask('HEAT_STEPS')},{row},2)", unit, "0.0")
    history(
        page,
        (N_("The constant h whose exact series fits the readings best, by least squares."), _ASSUMED, _source(page)),
        Curve("plotted_when", "plotted", N_("Reading"), points=True),
        Column("times", seconds, _times("MAX(@when)"), "0.00"),
        Column("fitted", N_("Fitted"), _at("[times]", "@x/1000"), "0.0"),
    )
    page.row += 1
    # A chart would put an empty row at 0, so those repeat the first reading.
    rows, first = page.area("when").size, "MATCH(1,@list_rows,0)"
    page.table(
        *(
            Column(name, label, [f"=IF([list_rows]=1,[{source}],INDEX(@{source},{first},1))"] * rows)
            for name, label, source in (("plotted_when", seconds, "when"), ("plotted", N_("Reading"), "readings"))
        )
    )


def _source(page: Page) -> str:
    listed = source_of("SOLID_PROP", "@material", "@T_properties")
    return f"=IF(COUNT(@own_k,@own_rho,@own_cp)=3,{page.book.quote(OWN_PROPERTIES)},{listed})"


def _part_inputs(page: Page, shape: int, material: int, size: float, T_properties: float) -> None:
    words.shape_input(page, shape)
    page.input("size", words.SIZE, size, "mm")
    page.input("x", _PLACE, 0, "mm", within=limits.NOT_NEGATIVE)
    page.rule("@x<=@size", N_("{a} must not be above {b}."), "x", "size")
    page.choice("material", "Material", _METALS, material)
    page.input("T_properties", N_("Take its properties at"), T_properties, "°C")
    for name, symbol, unit in (("k", "k", "W/(m·K)"), ("rho", "ρ", "kg/m³"), ("cp", "cp", "J/(kg·K)")):
        page.input(f"own_{name}", tr("Your own {symbol} (optional)", symbol=symbol), None, unit)


def _property_steps(page: Page) -> None:
    # Tables end somewhat short of the melting point, so only a start far past them counts.
    known = Call("Q_WALL", ["@material", "1", "1", "0.75*@T_i", "0.75*@T_i"]).ask("HEAT_WHY")
    too_hot = page.book.quote(N_("The starting temperature is far past the material's data. It may be molten."))
    page.warn(f'IF(AND(ISBLANK(@own_k),@T_i>200,{known}<>"OK"),{too_hot},"")')
    page.heading(words.STEPS)
    for name, label, unit in words.PROPERTIES:
        formula = f'=IF(ISBLANK(@own_{name}),SOLID_PROP(@material,"{name}",@T_properties),@own_{name})'
        page.step(name, label, formula, unit, "0.0")
    words.diffusivity_step(page)


def _finish(page: Page, mark: str, label: str) -> None:
    """The regime, and the history with the temperature `mark` on it."""
    page.step("Bi", words.BIOT, "=BIOT(@h,@size/1000,@k)", format="0.000")
    page.step("Fo", words.FOURIER, "=FOURIER(@alpha,@time,@size/1000)", format="0.000")
    page.statement("regime", words.REGIME, words.regime(page.book, "@Bi,@Fo,@shape"))
    method = N_("The exact series solution of one-dimensional conduction, with convection at the surface.")
    history(
        page,
        (method, _ASSUMED, _source(page)),
        Curve("time", mark, label),
        Column("times", N_("Time [s]"), _times("1.5*@time"), "0.00"),
        Column("centre", words.CENTRE, _at("[times]", "0"), "0.0"),
        Column("surface", words.SURFACE, _at("[times]", "@size/1000"), "0.0"),
    )


def _at(time: str, place: str) -> str:
    return f"=T_BODY(@k,@alpha,@h,@T_i,@T_inf,{time},{_PART},{place})"


def _times(last: str) -> list[str]:
    """Closer together at the start, where the surface changes fastest."""
    return [f"={last}*({n}/40)^2" for n in range(41)]
