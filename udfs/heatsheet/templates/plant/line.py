"""A steam or hot-water line, with its profile."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Axis, Chart, Curve, draw, temperatures
from heatsheet.templates.page import Column
from heatsheet.templates.plant.note import basis, begin_note

_LINE = 'PIPE_LINE("{}",@fluid,@T_in,100000*@pressure,@flow/3600,@bore,@layers,@outside,{},,@roughness/1000)'


def write(book: Book) -> None:
    page = begin_note(book, "line", N_("Steam line"), N_("A steam or hot-water line"), "line")
    page.choice("fluid", N_("Fluid"), (N_("steam"), N_("water"), N_("air"), "Therminol 66", "MEG 30%"))
    page.input("T_in", N_("Inlet temperature"), 220, "°C")
    page.input("pressure", N_("Absolute pressure"), 12, "bar")
    page.input("flow", N_("Mass flow"), 3000, "kg/h")
    page.input("size", N_("Nominal size"), 4, within=limits.TEXT)
    page.input("roughness", N_("Roughness of the wall"), 0.05, "mm", within=limits.NOT_NEGATIVE)
    page.input("length", words.LENGTH, 800, "m")
    page.choice("insulation", N_("Insulation"), (N_("mineral wool"), N_("calcium silicate"), N_("glass wool")))
    page.input("thickness", N_("Thickness of the insulation"), 40, "mm")
    page.input("emissivity", N_("Jacket emissivity"), 0.2, within=limits.SHARE)
    page.input("T_air", N_("Air temperature"), 30, "°C")
    page.input("wind", N_("Wind"), 1, "m/s", within=limits.NOT_NEGATIVE)
    words.begin_results(page)
    for name, label, result, factor, unit, format in (
        ("T_out", N_("Outlet temperature"), "T", "", "°C", "0.0"),
        ("p_out", N_("Outlet pressure"), "pressure", "/100000", "bar", "0.00"),
        ("loss", N_("Heat loss"), "heat", "/1000", "kW", "0.0"),
        ("condensate", N_("Condensate"), "condensate", "*3600", "kg/h", "0.0"),
    ):
        page.result(name, label, f"={_LINE.format(result, '@length')}{factor}", unit, format)
    along = Axis(N_("Distance [m]"), 0)
    draw(
        page,
        temperatures(N_("Temperature of the stream"), along.title, Curve("x", "T", "")),
        Chart(N_("Condensate"), along, Axis("kg/h", 0), [Curve("x", "water", "")]),
        rows=14,
    )
    basis(
        page,
        N_("Enthalpy and pressure are integrated along the line"),
        N_("A level steel pipe of schedule 40, with no fittings or traps."),
        N_("Fluids from CoolProp. Insulation by name, with the source that “heatsheet help NAME” prints."),
    )
    page.step("bore", N_("Inner diameter"), "=PIPE_ID(@size)", "m")
    page.statement(
        "outside",
        N_("Boundary"),
        '=BC_AIR(@T_air,@emissivity,"cylinder",PIPE_OD(@size)+@thickness/500,@wind)',
        {"bold": False},
    )
    page.table(
        Column("walls", N_("Thickness [m]"), ["=(PIPE_OD(@size)-@bore)/2", "=@thickness/1000"]),
        Column("", "k", [45, "=@insulation"]),
    )
    page.name_table("layers", headed=False)
    page.table(
        Column("x", along.title, [f"=@length*{n}/12" for n in range(13)], "0"),
        Column("T", words.CELSIUS_AXIS, f"={_LINE.format('T', '[x]')}", "0.0"),
        Column("water", "kg/h", f"=3600*{_LINE.format('condensate', '[x]')}", "0.0"),
    )
