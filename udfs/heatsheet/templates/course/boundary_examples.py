"""The examples on boundary conditions. The handout leaves most in symbols, so their numbers are ours."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Axis, Chart, Curve, draw
from heatsheet.templates.course.exercise import Exercises, write_exercises
from heatsheet.templates.page import Column

_PLAIN = {"bold": False}
_LAYER = "{1,0}*%s+{0,1}*@k"


def write(book: Book) -> None:
    title = N_("Examples: boundary conditions and a varying k")
    write_exercises(book, N_("Boundaries"), title, "plane", _container, _wire, _pan, _varying_k)


def _container(page: Exercises) -> None:
    story = N_(
        "Three ways to state the inner face of a spherical container. Its outer face is held at a temperature of our "
        "choosing."
    )
    page.begin("shell", N_("Example 3.1. A spherical container"), story)
    page.input("r1", N_("Inner radius"), 0.1, "m")
    page.input("r2", N_("Outer radius"), 0.12, "m")
    page.input("k", words.K, 0.5, "W/(m·K)")
    page.input("T2", N_("Temperature of the outer face"), 20, "°C")
    page.input("T1", N_("(a) Temperature of the inner face"), 50, "°C")
    page.input("flux", N_("(b) Flux toward the centre"), 30, "W/m²", within=limits.ANY)
    page.input("h", N_("(c) h inside"), 40, "W/(m²·K)")
    page.input("T_inf", words.T_FLUID, 80, "°C")
    page.rule("@r1<@r2", N_("{a} must be below {b}."), "r1", "r2")
    for case, boundary in (("a", "BC_TEMPERATURE(@T1)"), ("b", "BC_FLUX(-@flux)"), ("c", "BC_CONVECTION(@h,@T_inf)")):
        page.statement(f"boundary_{case}", f"({case}) {page.book.say(N_('Boundary'))}", f"={boundary}", _PLAIN)
        inner = f'=LAYERS_T("sphere",{_LAYER % "(@r2-@r1)"},@boundary_{case},BC_TEMPERATURE(@T2),@r1,@r1)'
        page.result(f"inner_{case}", f"({case}) {page.book.say(N_('Inner face'))}", inner, "°C", "0.00")


def _wire(page: Exercises) -> None:
    story = N_("All the heat generated in a long wire crosses into its plastic cover, so the flux there is g·r/2.")
    page.begin("cover", N_("Example 3.2. A covered wire"), story)
    page.input("r", words.RADIUS, 0.002, "m")
    page.input("g", N_("Heat generated"), 2e6, "W/m³", words.SCIENTIFIC)
    page.result("flux", N_("Flux into the cover"), "=@g*@r/2", "W/m²", "#,##0")
    page.statement("boundary", N_("Boundary"), "=BC_FLUX(@flux)", _PLAIN)


def _pan(page: Exercises) -> None:
    story = N_(
        "Part of a stove's power enters the base of an aluminium pan, whose inside is at a known temperature. Find "
        "both boundaries."
    )
    page.begin("pan", N_("Example 3.3. A frying pan"), story)
    page.input("power", N_("Power"), 800, "W")
    page.input("share", N_("Share of the heat"), 0.9, within=limits.SHARE)
    page.input("D", words.DIAMETER, 0.2, "m")
    page.input("L", words.THICKNESS, 0.003, "m")
    page.input("k", words.K, 237, "W/(m·K)")
    page.input("T", N_("Inner face"), 110, "°C")
    page.answer("heat", words.HEAT_RATE, "=@power*@share", "W", "0", 720)
    page.result("flux", N_("Flux into the base"), "=@heat/(PI()*@D^2/4)", "W/m²", "#,##0")
    page.result(
        "under", N_("Underside"), f'=LAYERS_T("slab",{_LAYER % "@L"},BC_FLUX(@flux),BC_TEMPERATURE(@T),0)', "°C", "0.00"
    )


def _varying_k(page: Exercises) -> None:
    story = N_(
        "With k = k₀(1 + βT), the profile through a wall bulges upward if β is positive, and sags if it is negative."
    )
    page.begin("bent", N_("A wall whose k varies"), story)
    page.input("T1", N_("Temperature of the hot face"), 500, "°C")
    page.input("T2", N_("Temperature of the cold face"), 50, "°C")
    page.input("beta", "β", 0.0015, "1/K")
    page.result("middle", N_("Halfway through"), "=T_WALL(1,@T1,@T2,0.5,@beta)", "°C")
    slopes = (("rising", "+β", "@beta"), ("level", "β = 0", "0"), ("falling", "−β", "-@beta"))
    series = [Curve("xs", name, label) for name, label, _ in slopes]
    draw(page, Chart(N_("Steady profile"), Axis("x/L", 0, 1), Axis(words.CELSIUS_AXIS), series), rows=16)
    words.begin_data(page)
    page.table(
        Column("xs", "x/L", [n / 12 for n in range(13)], "0.00"),
        *(Column(name, label, f"=T_WALL(1,@T1,@T2,[xs],{beta})", "0.0") for name, label, beta in slopes),
    )
