"""A furnace wall, steady and in heat-up."""

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.solver.properties.solids import read_material
from heatsheet.templates import formulas, limits, words
from heatsheet.templates.book import ALARM, HEADER, NOTE, RESULT, Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import basis

_MATERIALS = (
    N_("firebrick"),
    N_("insulating firebrick"),
    N_("calcium silicate"),
    N_("structural steel"),
    N_("silica brick"),
    N_("magnesia brick"),
    N_("silicon carbide"),
    N_("ceramic fibre"),
    N_("mineral wool"),
)
_THICKNESSES = (230, 115, 40, 6)
_FIRING = ((0, 25), (6, 300), (12, 300), (28, 1100))
_HOURS, _DEPTH = N_("Time [h]"), N_("Depth [mm]")
_OUTSIDE = "@outside"
_STEADY = f'"slab",@layers,BC_CONVECTION(@h_inside,@T_last),{_OUTSIDE}'


def write(book: Book) -> None:
    page = Page(
        book,
        "wall",
        N_("Furnace wall"),
        N_("A furnace wall, steady and in heat-up"),
        (24, *(11,) * 7),
        3,
        sketch="wall",
    )
    _inputs(page)
    page.heading(N_("Steady state at the last gas temperature"))
    page.verdict()
    page.step("T_last", N_("Gas [°C]"), "=INDEX(@latest,ROWS(@latest),1)", "°C", "0.0")
    page.result("loss", N_("Heat loss"), f"=LAYERS_FLUX({_STEADY},0)", "W/m²", "#,##0")
    page.result("T_hot", N_("Hot face"), f"=LAYERS_T({_STEADY},0)", "°C")
    page.result("T_casing", N_("Casing"), f"=LAYERS_T({_STEADY},SUM(@thickness)/1000)", "°C")
    _interfaces(page)
    celsius = Axis(words.CELSIUS_AXIS, 0)
    draw(
        page,
        Chart(N_("Steady profile"), Axis(_DEPTH, 0), celsius, [Curve("depths", "steady", "")]),
        Chart(N_("Heat-up at four depths"), Axis(_HOURS, 0), celsius, [Family("times", "history", "faces")]),
        rows=14,
    )
    basis(
        page,
        N_(
            "One-dimensional conduction: exact when steady, and numerical in the heat-up. Outside, free and forced "
            "convection with radiation (BC_AIR)."
        ),
        N_(
            "A flat vertical wall, with its layers in perfect contact. In the heat-up, a refractory keeps its 400 °C "
            "values below that."
        ),
        N_(
            "By name, with the source that “heatsheet help NAME” prints, unless entered above. A limit that is not "
            "entered is where the material's data end."
        ),
    )
    _data(page)


def _inputs(page: Page) -> None:
    title, blanks = N_("Layers, from the hot side"), [None] * len(_THICKNESSES)
    page.heading(title)
    # LAYERS_ functions read the first five headings, and convert the millimetres.
    own = (("k", "k [W/(m·K)]"), ("rho", "rho [kg/m³]"), ("cp", "cp [J/(kg·K)]"))
    page.listing(
        "stack",
        title,
        Column("material", "material", _MATERIALS[:4], choices=_MATERIALS, limits=limits.TEXT, optional=True),
        Column("thickness", N_("thickness [mm]"), _THICKNESSES, limits=limits.POSITIVE),
        *(Column(name, heading, blanks, limits=limits.POSITIVE, optional=True) for name, heading in own),
        Column("own_limit", N_("Limit [°C]"), blanks, limits=limits.CELSIUS, optional=True),
        spare=3,
        rules=[("COUNTA([material],[k])>0", N_("Give a material, or its k."))],
    )
    page.name_table("layers", columns=5)
    page.text(N_("A number overrides the material's own value. An empty row is left out."), NOTE)
    title = N_("Firing: the gas temperature, joined linearly and then held")
    page.heading(title)
    hours, temperatures = zip(*_FIRING, strict=True)
    page.listing(
        "firing",
        N_("Firing"),
        Column("hours", _HOURS, hours, limits=limits.NOT_NEGATIVE),
        Column("T_gas", N_("Gas [°C]"), temperatures, limits=limits.CELSIUS),
        spare=3,
        rules=[
            (
                "SUMPRODUCT((ROW(@hours)<ROW([hours]))*(@hours>[hours]))=0",
                N_("The times go back, but they must not decrease."),
            )
        ],
    )
    page.row += 1
    page.input("h_inside", N_("h inside, with radiation"), 60, "W/(m²·K)")
    page.input("height", N_("Height of the wall"), 2, "m")
    page.input("wind", N_("Wind"), 0, "m/s", within=limits.NOT_NEGATIVE)
    page.input(
        "h_outside", N_("Your own h outside, convection only (optional)"), None, "W/(m²·K)", within=limits.NOT_NEGATIVE
    )
    page.input("emissivity", N_("Emissivity of the casing"), 0.9, within=limits.SHARE)
    page.input("T_room", N_("Room, and the wall at the start"), 25, "°C", within=Quantity("", low=-100, high=1400))
    page.input("span", N_("Hours to plot"), 96, "h")


def _interfaces(page: Page) -> None:
    quote = page.book.quote
    over, unknown = quote(N_("Over its limit")), quote(N_("No limit known"))
    known = 'IFERROR(INDEX(@known_limits,MATCH([material],@known,0),1),"")'
    page.row += 1
    page.table(
        Column("", "Material", '=[material]&""', guarded=False),
        Column("ends", _DEPTH, "=SUMPRODUCT(--(ROW(@thickness)<=ROW([thickness])),@thickness)"),
        Column("T_in", N_("Hot face [°C]"), f"=LAYERS_T({_STEADY},MAX(0,[ends]-[thickness])/1000)", "0.0", RESULT),
        Column("T_out", N_("Cold face [°C]"), f"=LAYERS_T({_STEADY},[ends]/1000)", "0.0", RESULT),
        Column("limit", N_("Limit [°C]"), f"=IF(ISBLANK([own_limit]),{known},[own_limit])", "0"),
        Column(
            "fit",
            words.CHECK,
            f'=IF(ISNUMBER([limit]),IF(MAX([T_in],[T_out])>[limit],{over},"OK"),{unknown})',
            style={"align": "left", "indent": 1},
        ),
        per="stack",
    )
    page.highlight("fit", ALARM, type="cell", criteria="==", value=over)
    page.warn(f'IF(COUNTIF(@fit,{over})>0,INDEX(@material,MATCH({over},@fit,0),1)&": "&{over},"")')


def _data(page: Page) -> None:
    own = "BC_COMBINE(BC_CONVECTION(@h_outside,@T_room),BC_RADIATION(@emissivity,@T_room))"
    air = 'BC_AIR(@T_room,@emissivity,"vertical",@height,@wind)'
    page.statement("outside", N_("Boundary"), f"=IF(ISBLANK(@h_outside),{air},{own})", {"bold": False})
    page.table(
        Column("depths", _DEPTH, [f"=SUM(@thickness)*{n}/60" for n in range(61)], "0.0"),
        Column("steady", words.CELSIUS_AXIS, f"=LAYERS_T({_STEADY},[depths]/1000)", "0.0"),
    )
    page.row += 1
    later = ["=IF(ISBLANK([T_gas]),[latest-1],[T_gas])"] * (page.area("T_gas").size - 1)
    page.table(Column("latest", N_("Gas [°C]"), ["=N([T_gas])", *later]))
    page.row += 1
    page.table(
        Column("seconds", N_("Firing [s]"), "=3600*[hours]"),
        Column("gas", N_("Boundary"), "=BC_CONVECTION(@h_inside,[T_gas])", style={"align": "left", "indent": 1}),
        per="firing",
    )
    page.row += 1
    times = Column("times", _HOURS, [f"=@span*{n}/48" for n in range(49)], "0.0")
    depths = ["=0", "=ROUND(SUM(@thickness)*0.4,0)", "=ROUND(SUM(@thickness)*0.8,0)", "=SUM(@thickness)"]
    history = (
        f'=LAYERS_TRANSIENT("slab",@layers,BC_SCHEDULE(@seconds,@gas),{_OUTSIDE},@T_room,3600*[times],[faces]/1000)'
    )
    page.grid("history", times, Column("faces", _DEPTH, depths, words.labelled("x", " mm"), HEADER), history, "0.0")
    held = formulas.cautions(history)
    page.warn(f'IF({held}="","",LEFT({held},FIND(". ",{held}&" ")))', (48, 0))
    page.row += 1
    ends = [round(read_material("", name).in_service("k").allowed[1]) for name in _MATERIALS]
    page.table(Column("known", "Material", _MATERIALS), Column("known_limits", N_("Limit [°C]"), ends))
