"""h and the outlet temperature, inside a tube and across a bank."""

from collections.abc import Sequence

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import NOTE, Book
from heatsheet.templates.charts import Curve, draw, temperatures
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import basis, begin_note, source_of

_FLUIDS = (
    N_("water"),
    N_("air"),
    N_("steam"),
    N_("nitrogen"),
    N_("carbon dioxide"),
    "MEG 30%",
    "MPG 30%",
    "Therminol 66",
    "Dowtherm Q",
)
_PASSES = 5
_OUTLET = N_("Outlet [°C]")
_H = "h [W/(m²·K)]"


def tube(book: Book) -> None:
    page = begin_note(book, "tube", N_("Tube"), N_("h and outlet temperature in a tube"), "tube")
    _stream_inputs(page, fluid=0, pressure=3, inlet=20, wall=90)
    page.input("flow", N_("Mass flow"), 0.31, "kg/s")
    page.input("D", N_("Inner diameter"), 20, "mm")
    page.input("length", words.LENGTH, 3.2, "m")
    _results(page)
    Re = f"INDEX(@Re,{_PASSES},1)"
    regimes = (
        N_("laminar: Hausen"),
        N_("transitional: between Hausen and Gnielinski"),
        N_("turbulent: Gnielinski, with the entry and the wall's Pr"),
    )
    laminar, between, turbulent = map(book.quote, regimes)
    page.statement(
        "regime", N_("Regime and correlation"), f"=IF({Re}<=2300,{laminar},IF({Re}<3000,{between},{turbulent}))"
    )
    h = "=H_TUBE(@fluid,[mean],[speed],@D/1000,@T_wall,100000*@pressure,FALSE,@length)"
    page.heed(h, (_PASSES - 1, 0))
    _passes(
        page,
        "PI()*@D/1000*@length",
        Column("speed", N_("Speed [m/s]"), f"=@flow/{_property('rho')}/(PI()*(@D/2000)^2)", "0.000"),
        Column("Re", "Re", f"=REYNOLDS([speed],@D/1000,{_property('nu')})", "#,##0"),
        Column("hs", _H, h, "#,##0.0"),
    )
    _along(
        page,
        N_("Distance [m]"),
        "@length",
        "PI()*@D/1000",
        N_("The mean h of the regime named above, and the exponential approach of the stream to the wall."),
    )


def bank(book: Book) -> None:
    title = N_("h and outlet temperature across a tube bank")
    page = begin_note(book, "bank", N_("Tube bank"), title, "bank")
    _stream_inputs(page, fluid=1, pressure=1.013, inlet=15, wall=70)
    page.input("speed", N_("Speed of approach"), 6, "m/s")
    page.choice("layout", N_("Layout"), (N_("aligned"), N_("staggered")), 1)
    page.input("D", N_("Outer diameter"), 16.4, "mm")
    page.input("S_T", N_("Pitch across the flow"), 31.3, "mm")
    page.input("S_L", N_("Pitch along the flow"), 34.3, "mm")
    page.input("rows", N_("Rows along the flow"), 7, within=limits.COUNT)
    page.input("across", N_("Tubes in each row"), 8, within=limits.COUNT)
    page.input("length", N_("Length of a tube"), 1, "m")
    apart = N_("The tubes touch: {a} is too large for {b} and {c}.")
    page.rule(
        "OR(AND(@D<@S_T,@D<@S_L),ISNUMBER(BANK_V_MAX(1,@D/1000,@layout,@S_T/1000,@S_L/1000)))", apart, "D", "S_T", "S_L"
    )
    page.heading(words.STEPS)
    flow = f"={_property('rho', '@T_in')}*@speed*@across*@S_T/1000*@length"
    page.step("flow", N_("Mass flow"), flow, "kg/s", "0.000")
    geometry = "@speed,@D/1000,@layout,@S_T/1000,@S_L/1000"
    page.step(
        "fastest",
        N_("Speed in the narrowest gap"),
        f"=BANK_V_MAX({geometry})",
        "m/s",
        "0.00",
    )
    # The mass flux through the gaps stays that of the inlet, however the density changes.
    reynolds = f"REYNOLDS(@fastest,@D/1000,{_property('mu', '{0}')}/{_property('rho', '@T_in')})"
    nusselt = f"{{1}},{_property('Pr', '{0}')},@layout,@S_T,@S_L,@rows,{_property('Pr', '@T_wall')}"
    _results(page)
    _passes(
        page,
        "PI()*@D/1000*@length*@across*@rows",
        Column("Re", "Re", f"={reynolds.format('[mean]')}", "#,##0"),
        Column("Nu", "Nu", f"=NU_TUBE_BANK({nusselt.format('[mean]', '[Re]')})", "0.0"),
        Column("hs", _H, f"=H_FROM_NU([Nu],{_property('k')},@D/1000)", "#,##0.0"),
    )
    _along(
        page,
        N_("Rows passed"),
        "@rows",
        "PI()*@D/1000*@length*@across",
        N_("Zukauskas's correlation for a bank, and the exponential approach of the stream to the wall."),
    )


def _property(name: str, at: str = "[mean]") -> str:
    return f'FLUID_PROP(@fluid,"{name}",{at},100000*@pressure)'


def _stream_inputs(page: Page, fluid: int, pressure: float, inlet: float, wall: float) -> None:
    page.choice("fluid", N_("Fluid"), _FLUIDS, fluid)
    page.input("pressure", N_("Absolute pressure"), pressure, "bar")
    page.input("T_in", N_("Inlet temperature"), inlet, "°C")
    page.input("T_wall", words.T_WALL, wall, "°C")


def _results(page: Page) -> None:
    words.begin_results(page)
    page.result("h", words.H, f"=INDEX(@hs,{_PASSES},1)", "W/(m²·K)", "#,##0.0")
    page.result("T_out", N_("Outlet temperature"), f"=INDEX(@outlet,{_PASSES},1)", "°C")
    page.result(
        "duty",
        N_("Heat taken up"),
        f"=Q_STREAM(@flow,INDEX(@cp,{_PASSES},1),@T_in,@T_out)/1000",
        "kW",
        "0.00",
    )


def _passes(page: Page, area: str, *columns: Column) -> None:
    page.heading(N_("Properties at the mean temperature"))
    page.text(
        N_("Each pass starts from the outlet temperature of the one before."),
        NOTE,
    )
    means: Sequence[str] = ["=@T_in", *["=(@T_in+[outlet-1])/2"] * (_PASSES - 1)]
    page.table(
        Column("", N_("Pass"), range(1, _PASSES + 1)),
        Column("mean", N_("Mean [°C]"), means, "0.00"),
        Column("cp", "cp [J/(kg·K)]", f"={_property('cp')}", "#,##0"),
        *columns,
        Column("outlet", _OUTLET, f"=T_OUTLET([hs],{area},@flow,[cp],@T_in,@T_wall)", "0.00"),
    )


def _along(page: Page, distance: str, whole: str, area_per_unit: str, method: str) -> None:
    draw(page, temperatures(N_("Temperature of the stream"), distance, Curve("distance", "stream", "")), rows=15)
    assumptions = N_(
        "The wall is smooth, clean and at one temperature, and the stream keeps its phase and its pressure."
    )
    basis(page, method, assumptions, "=" + source_of("FLUID_PROP", "@fluid", "@T_in,100000*@pressure"))
    stream = f"=T_OUTLET(@h*[distance],{area_per_unit},@flow,INDEX(@cp,{_PASSES},1),@T_in,@T_wall)"
    page.table(
        Column("distance", distance, [f"={whole}*{n}/20" for n in range(21)], "0.00"),
        Column("stream", words.CELSIUS_AXIS, stream, "0.00"),
    )
