"""Parts whose properties follow the temperature: a quench, a billet in a furnace, and freezing."""

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Curve
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import OWN_PROPERTIES, begin_note, history, source_of

_STEELS = (N_("structural steel"), "AISI 4140", N_("stainless steel"), "AISI 304", "AISI 310")
_OIL = ((20, 400), (150, 500), (350, 900), (530, 5000), (700, 700), (850, 500), (1200, 500))
_NUMERICAL = N_(
    "One-dimensional conduction, solved numerically in the enthalpy, with k and cp following the temperature."
)
_UNTIL_CENTRE = N_("Time until the centre gets there")
_CONSTANT = N_("With constant properties")


def quench(book: Book) -> None:
    page = _steel_page(
        book, "oil", N_("Quench, real steel"), N_("A quench with real steel and h(T)"), 25, (850, 60, 200)
    )
    title = N_("h against the surface's temperature")
    page.heading(title)
    T, h = zip(*_OIL, strict=True)
    page.listing(
        "curve",
        title,
        Column("T_curve", N_("Surface [°C]"), T, limits=limits.CELSIUS),
        Column("h_curve", "h [W/(m²·K)]", h, limits=limits.NOT_NEGATIVE),
        spare=3,
    )
    page.name_table("table", headed=False)
    page.input("h", N_("Constant h, for the comparison"), 900, "W/(m²·K)")
    assumptions = N_(
        "The oil's curve is a made-up example. The steel's peak of cp is that of slow heating, and a fast quench "
        "moves it lower."
    )
    _steel_results(page, "BC_CONVECTION(HEAT_CURVE(@table),@T_inf)", "=@h", assumptions)


def billet(book: Book) -> None:
    page = _steel_page(book, "billet", N_("Billet"), N_("Heating real steel in a furnace"), 100, (25, 1200, 1100))
    page.input("h", words.H, 30, "W/(m²·K)", within=limits.NOT_NEGATIVE)
    page.input("emissivity", N_("Emissivity"), 0.8, within=limits.SHARE)
    boundary = "BC_COMBINE(BC_CONVECTION(@h,@T_inf),BC_RADIATION(@emissivity,@T_inf))"
    assumptions = N_("The gas and the walls are at one temperature, and all of the surface sees them. No scale forms.")
    _steel_results(page, boundary, "=@h+H_RADIATION(@emissivity,@T_mean,@T_inf)", assumptions)


def _steel_page(
    book: Book, prefix: str, tab: str, title: str, size: float, temperatures: tuple[float, float, float]
) -> Page:
    page = begin_note(book, prefix, tab, title, "steel")
    words.shape_input(page, 1)
    page.input("size", words.SIZE, size, "mm")
    page.choice("material", "Material", _STEELS)
    words.temperature_inputs(page, *temperatures[:2])
    words.target_input(page, temperatures[2])
    return page


def _steel_results(page: Page, boundary: str, constant_h: str, assumptions: str) -> None:
    page.heading(_CONSTANT)
    page.step("T_mean", N_("Take its properties at"), "=(@T_i+@T_target)/2", "°C", "0.0")
    page.step("k", words.K, '=SOLID_PROP(@material,"k",@T_mean)', "W/(m·K)", "0.0")
    page.step("alpha", words.ALPHA, '=SOLID_PROP(@material,"alpha",@T_mean)', "m²/s", words.SCIENTIFIC)
    page.step("h_constant", words.H, constant_h, "W/(m²·K)", "0.0")
    words.begin_results(page)
    problem, simple = "@shape,@layers,BC_INSULATED(),@boundary,@T_i", "@k,@alpha,@h_constant,@T_i,@T_inf"
    page.result("time", _UNTIL_CENTRE, f"=LAYERS_TIME_TO_T({problem},@T_target,0)", "s")
    page.result("time_constant", _CONSTANT, f"=TIME_TO_T({simple},@T_target,@shape,@size/1000)", "s")
    page.result("T_surface", N_("Surface temperature then"), f"=LAYERS_TRANSIENT({problem},@time,@size/1000)", "°C")
    constant = Column(
        "constant", N_("Centre, constant properties"), f"=T_BODY({simple},[times],@shape,@size/1000)", "0.0"
    )
    grounds = (_NUMERICAL, assumptions, "=" + source_of("SOLID_PROP", "@material", "@T_mean"))
    _history(page, problem, "@time", N_("Time [s]"), 1, grounds, constant)
    _layers(page, thickness="=@size/1000", material="=@material")
    page.statement("boundary", N_("Boundary"), f"={boundary}", {"bold": False}, 2)


def freezing(book: Book) -> None:
    page = begin_note(book, "freeze", N_("Freezing"), N_("Freezing time"), "slab")
    words.shape_input(page)
    page.input("size", words.SIZE, 25, "mm")
    page.input("rho", words.RHO, 1050, "kg/m³")
    for case, state, k, cp in (("fresh", N_("unfrozen"), 0.5, 3500), ("frozen", N_("frozen"), 1.5, 1900)):
        page.input(f"k_{case}", words.qualified(book, words.K, state), k, "W/(m·K)")
        page.input(f"cp_{case}", words.qualified(book, words.CP, state), cp, "J/(kg·K)")
    page.input("latent", N_("Latent heat"), 230, "kJ/kg")
    page.input("T_freeze", N_("Freezing starts at"), -1, "°C")
    page.input("range", N_("and goes on over"), 4, "K", within=Quantity("", low=0, high=100))
    page.input("h", words.H, 30, "W/(m²·K)", within=limits.POSITIVE)
    words.temperature_inputs(page, 10, -35)
    words.target_input(page, -18)
    page.rule("@T_inf<@T_freeze", N_("{a} must be below {b}."), "T_inf", "T_freeze")
    words.begin_results(page)
    problem = "@shape,@layers,BC_INSULATED(),BC_CONVECTION(@h,@T_inf),@T_i"
    page.result("hours", _UNTIL_CENTRE, f"=LAYERS_TIME_TO_T({problem},@T_target,0)/3600", "h", "0.00")
    words.dimensions_step(page)
    plank = "=@rho*1000*@latent/(@T_freeze-@T_inf)*@size/1000/@dimensions*(1/@h+@size/2000/@k_frozen)/3600"
    page.step("plank", N_("Plank's estimate, with the latent heat alone"), plank, "h", "0.00")
    volume = "CHOOSE(@dimensions,1,PI(),4*PI()/3)*(@size/1000)^@dimensions"
    page.result(
        "heat", N_("Heat removed by then"), f"=-LAYERS_HEAT({problem},3600*@hours)/(1000*@rho*{volume})", "kJ/kg"
    )
    assumptions = N_(
        "The latent heat leaves evenly over the range. There is no supercooling, no packaging and no loss of water."
    )
    _history(page, problem, "@hours", N_("Time [h]"), 3600, (_NUMERICAL, assumptions, OWN_PROPERTIES))
    ends = ["=@T_inf-@range", "=@T_freeze-@range", "=@T_freeze", "=MAX(@T_i,@T_freeze)+1"]
    for name in ("k", "cp"):
        page.row += 1
        page.table(
            Column("", "T", ends),
            Column("", name, [f"=@{name}_{case}" for case in ("frozen", "frozen", "fresh", "fresh")]),
        )
        page.name_table(f"{name}_table", headed=False)
    curves = {name: f"=HEAT_CURVE(@{name}_table)" for name in ("k", "cp")}
    _layers(
        page,
        thickness="=@size/1000",
        rho="=@rho",
        latent="=1000*@latent",
        T_melt="=@T_freeze-@range",
        melt_range="=@range",
        **curves,
    )


def _layers(page: Page, **cells: str) -> None:
    page.row += 1
    page.table(*(Column(f"layer_{name}", name, [formula], style={"shrink": True}) for name, formula in cells.items()))
    page.name_table("layers")


def _history(
    page: Page, problem: str, time: str, axis: str, seconds: int, grounds: tuple[str, str, str], *more: Column
) -> None:
    places = (("centre", words.CENTRE, "0"), ("surface", words.SURFACE, "@size/1000"))
    columns = [
        Column(name, label, f"=LAYERS_TRANSIENT({problem},{seconds}*[times],{x})", "0.0") for name, label, x in places
    ]
    times = Column("times", axis, [f"=1.2*{time}*{n}/40" for n in range(41)], "0.00")
    history(page, grounds, Curve(time[1:], "T_target", N_("Target")), times, *columns, *more)
