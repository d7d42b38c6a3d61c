"""A line list of insulated pipes."""

from functools import partial

from heatsheet.catalog import quantities as q
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.templates import formulas, limits, words
from heatsheet.templates.book import ALARM, HEADER, NOTE, RESULT, Book
from heatsheet.templates.charts import Axis, Chart, Curve, draw, temperatures
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import basis

_WOOL, _SILICATE, _FOAM, _GLASS = N_("mineral wool"), N_("calcium silicate"), N_("elastomeric foam"), N_("glass wool")
_INSULATIONS = (_WOOL, _GLASS, _SILICATE, N_("cellular glass"), "PIR", _FOAM, "aerogel", N_("ceramic fibre"))
_LINES = (
    ("ST-101", 120, 4, None, 50, None, 0.045, 180, 0.9, None, None),
    ("ST-102", 85, 8, None, 130, _SILICATE, None, 400, 0.1, 3, 2100),
    ("ST-103", 40, 2, None, 40, _WOOL, None, 180, 0.1, None, None),
    ("CD-201", 150, "1 1/2", None, 25, _GLASS, None, 95, 0.9, 0.4, 4200),
    ("CD-202", 12, 1, None, 0, None, None, 95, 0.8, 0.2, 4200),
    ("HO-301", 60, 6, None, 80, _WOOL, None, 280, 0.1, 2, 2400),
    ("HW-401", 200, "DN80", None, 25, _GLASS, None, 70, 0.9, 1.5, 4190),
    ("CW-501", 90, 4, None, 19, _FOAM, None, 6, 0.9, 5, 4200),
)
_THICKNESS, _JACKET, _LOSS = N_("Insulation [mm]"), N_("Jacket [°C]"), N_("Loss [W/m]")
_INPUTS: tuple[tuple[str, str, limits.Limits, bool], ...] = (
    ("tag", N_("Line"), limits.TEXT, False),
    ("length", N_("Length [m]"), limits.POSITIVE, False),
    ("size", N_("Nominal size"), limits.TEXT, True),
    ("D", N_("or outer diameter [mm]"), limits.POSITIVE, True),
    ("thickness", _THICKNESS, Quantity("", low=0, high=1000), False),
    ("insulation", N_("Insulation"), limits.TEXT, True),
    ("k", N_("or k [W/(m·K)]"), limits.POSITIVE, True),
    ("T_pipe", N_("Pipe or inlet [°C]"), Quantity("", low=q.ABSOLUTE_ZERO, high=2000), False),
    ("emissivity", N_("Jacket emissivity"), limits.SHARE, False),
    ("flow", N_("Flow, optional [kg/s]"), limits.POSITIVE, True),
    ("cp", "cp [J/(kg·K)]", limits.POSITIVE, True),
)
_STANDARD = (10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 125, 150, 200, 250)
_REST = "[material],[T_pipe],@T_air,[emissivity]"
_PIPE = f"[outer],[thickness]/1000,{_REST}"


def write(book: Book) -> None:
    title = N_("A line list of insulated pipes")
    page = Page(book, "lines", N_("Pipe lines"), title, (*(11.5,) * 5, 19, *(11.5,) * 5, 14), sketch="lagged")
    page.input("T_air", N_("Air temperature"), 25, "°C", within=Quantity("", low=-100, high=1400))
    page.input("wind", N_("Wind"), 0, "m/s", within=limits.NOT_NEGATIVE)
    page.input("T_touch", N_("Hottest jacket allowed"), 55, "°C")
    page.input("T_dew", N_("Coldest jacket allowed (dew point)"), 22, "°C")
    page.input("price", N_("Price of heat or cold"), 0.05, N_("per kWh"), within=limits.NOT_NEGATIVE)
    page.input("hours", N_("Hours in service a year"), 8000, "h", within=Quantity("", low=0, high=8784))
    page.input("cost", N_("Installed cost of insulation"), 2500, N_("per m³"), within=limits.NOT_NEGATIVE)
    page.input("charge", N_("Yearly charge on that cost"), 15, "%")
    page.rule("@T_dew<=@T_air", N_("{a} cannot be above {b}."), "T_dew", "T_air")
    page.row += 1
    page.listing(
        "list",
        N_("Pipe lines"),
        *(
            Column(
                name, heading, cells, choices=_INSULATIONS * (name == "insulation"), limits=within, optional=optional
            )
            for (name, heading, within, optional), cells in zip(_INPUTS, zip(*_LINES, strict=True), strict=True)
        ),
        spare=4,
        apart=True,
        rules=[
            ("COUNTA([size],[D])>0", N_("Give a nominal size, or the outer diameter.")),
            ("OR([thickness]=0,COUNTA([insulation],[k])>0)", N_("Give a material, or its k.")),
            ("COUNTA([flow],[cp])<>1", N_("Give both the flow and its cp, or neither.")),
        ],
    )
    page.text(N_("A number overrides the name before it. An empty row is left out."), NOTE)
    _results(page)
    page.choice("chosen", N_("Line to plot"), [line[0] for line in _LINES], 1, source="tag")
    cost = Curve("trial", "trial_cost", "")
    draw(
        page,
        Chart(N_("Yearly cost of a metre"), Axis(_THICKNESS, 0), Axis(N_("Loss and insulation"), 0), [cost]),
        temperatures(N_("Jacket temperature"), _THICKNESS, Curve("trial", "trial_jacket", "")),
        rows=14,
    )
    basis(
        page,
        N_(
            "Conduction through the insulation, with Churchill's correlations and radiation outside. The economic "
            "thickness is the standard one that costs least in a year."
        ),
        N_(
            "Horizontal pipes, with no supports or fittings. A line without a flow stays at one temperature. The "
            "jacket is judged at the inlet. A cold line's loss is negative."
        ),
        N_("Air from CoolProp. Insulation by name, with the source that “heatsheet help NAME” prints, or as entered."),
    )
    _data(page)


def _results(page: Page) -> None:
    quote = page.book.quote
    words.begin_results(page, "check")
    page.result("total", N_("Net heat loss of all lines"), "=SUM(@kW)", "kW")
    page.result("total_cost", N_("Yearly cost of the loss"), "=SUM(@yearly)", format="#,##0")
    page.row += 1
    hot = "[T_pipe]>@T_air"
    reachable = f"IF({hot},OR(@T_touch>@T_air,[T_pipe]<=@T_touch),OR(@T_dew<@T_air,[T_pipe]>=@T_dew))"
    needed = f"1000*INSULATION_THICKNESS([outer],IF({hot},@T_touch,@T_dew),{_REST},@wind)"
    can_insulate = f'AND([material]<>"",{reachable})'
    loss = f"=PIPE_HEAT_LOSS({_PIPE},@wind)"
    watts = "IF(ISBLANK([flow]),[loss]*[length],[flow]*[cp]*([T_pipe]-[outlet]))"
    outlet = f"PIPE_OUTLET_T({_PIPE},[length],[flow],[cp],@wind)"
    result = partial(Column, style=RESULT)
    page.table(
        # With a bare reference here, Calc 7.4 crashes if it prints just after a row turns faulty.
        Column("", N_("Line"), '=[tag]&""', guarded=False),
        result("loss", _LOSS, loss, "0.0"),
        result("kW", N_("Loss [kW]"), f"={watts}/1000", "0.00"),
        result("jacket", _JACKET, f"=PIPE_SURFACE_T({_PIPE},@wind)", "0.0"),
        result("outlet", N_("Outlet [°C]"), f'=IF(ISBLANK([flow]),"",{outlet})', "0.0"),
        result("needed", N_("Insulation for touch or dew [mm]"), f'=IF({can_insulate},{needed},"")', "0.0"),
        result("yearly", N_("Yearly cost of the loss"), "=ABS([kW])*@hours*@price", "#,##0"),
        result("economic", N_("Economic [mm]"), '=IF([material]="","",[cheapest])', "0"),
        per="list",
    )
    burns, sweats = quote(N_("Too hot to touch")), quote(N_("Dew forms on the jacket"))
    judged = f'IF([jacket]>@T_touch,{burns},IF([jacket]<@T_dew,{sweats},"OK"))'
    refused = page.why("PIPE_OD([size])") + "," + page.why(loss)
    cause = (
        f'IF([list_rows]=2,[list_faults],IF(@ready=0,"",IF(ISERROR([jacket]),IF(ISERROR([outer]),{refused}),{judged})))'
    )
    page.beside("why", words.CHECK, f'=IF([list_rows]=0,"",{cause})')
    page.highlight("why", ALARM, type="cell", criteria="!=", value='"OK"')
    count = page.counted('SUMPRODUCT((@why<>"")*(@why<>"OK"))')
    asked = formulas.cautions(loss)
    for row in range(page.area("why").size):
        page.warn(f'IF([list_rows]=1,IF([why]<>"OK",[tag]&": "&[why]&"."&{count},""),"")', (row, 0))
        page.warn(f'IF([list_rows]=1,IF({asked}="","",[tag]&": "&{asked}),"")', (row, 0))
    page.row += 1


def _data(page: Page) -> None:
    page.table(
        Column("outer", N_("Outer diameter [m]"), "=IF(ISBLANK([D]),PIPE_OD([size]),[D]/1000)", "0.0000"),
        Column("material", N_("Insulation"), '=IF(ISBLANK([k]),[insulation]&"",[k])', style={"shrink": True}),
        Column(
            "cheapest",
            N_("Economic [mm]"),
            '=IF([material]="","",INDEX(@standard,1,MATCH(MIN(INDEX(@costs,[number],0)),INDEX(@costs,[number],0),0)))',
        ),
        Column("number", N_("Its row in the list"), [f"={n + 1}" for n in range(page.area("tag").size)]),
        per="list",
    )
    page.row += 1
    lost = f"ABS(PIPE_HEAT_LOSS([outer],[standard]/1000,{_REST},@wind))*@hours*@price/1000"
    bought = "PI()*[standard]/1000*([outer]+[standard]/1000)*@cost*@charge/100"
    lines = Column("", N_("Line"), ["=[tag]"] * page.area("tag").size)
    page.grid(
        "costs",
        lines,
        Column("standard", "", _STANDARD, style=HEADER),
        f'=IF([material]="","",{lost}+{bought})',
        "0.00",
        "list",
    )
    page.row += 1
    page.step("row", N_("Its row in the list"), "=IFERROR(MATCH(@chosen,@tag,0),MATCH(1,@list_rows,0))", format="0")
    missing = page.book.quote(N_("“Line to plot” is not in the list, so the first line is plotted."))
    page.flag(f'IF(ISERROR(MATCH(@chosen,@tag,0)),{missing},"")')
    D, k, T_pipe, emissivity = (f"INDEX(@{name},@row,1)" for name in ("outer", "material", "T_pipe", "emissivity"))
    one = f"{D},[trial]/1000,{k},{T_pipe},@T_air,{emissivity},@wind"
    page.table(
        Column("trial", _THICKNESS, _STANDARD),
        Column(
            "trial_cost",
            N_("Yearly cost of a metre"),
            [f"=INDEX(@costs,@row,{n + 1})" for n in range(len(_STANDARD))],
            "0.00",
        ),
        Column("trial_jacket", _JACKET, f'=IF({k}="","",PIPE_SURFACE_T({one}))', "0.0"),
    )
