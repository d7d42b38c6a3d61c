"""A whole tank, and a shell-and-tube exchanger rated from its geometry."""

from functools import partial

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.page import Column, Page
from heatsheet.templates.plant.note import basis, begin_note


def whole_tank(book: Book) -> None:
    page = begin_note(
        book, "vessel", N_("Whole tank"), N_("A heated tank of water: wall, roof and open surface"), "vessel"
    )
    page.input("D", words.DIAMETER, 3, "m")
    page.input("height", N_("Height"), 2.5, "m")
    page.input("thickness", N_("Thickness of the insulation"), 50, "mm")
    page.input("k", words.K, 0.045, "W/(m·K)")
    page.input("emissivity", N_("Jacket emissivity"), 0.3, within=limits.SHARE)
    page.input("open", N_("Share of the top that is open"), 0.25, within=limits.SHARE)
    page.input("T_i", words.T_START, 20, "°C")
    page.input("T_held", N_("Temperature to hold"), 60, "°C", within=Quantity("", low=1, high=98))
    page.input("power", N_("Power of a heater"), 60, "kW")
    page.input("T_air", N_("Air temperature"), 15, "°C")
    page.input("humidity", N_("Relative humidity"), 60, "%")
    page.input("wind", N_("Wind"), 1, "m/s", within=limits.NOT_NEGATIVE)
    page.rule("@T_i<@T_held", N_("{a} must be below {b}."), "T_i", "T_held")
    page.rule("@T_air<@T_held", N_("{a} must be below {b}."), "T_air", "T_held")
    page.heading(words.STEPS)
    page.step("top", N_("Area of the top"), "=PI()*@D^2/4", "m²", "0.00")
    lagged = 'LAYERS_FLUX("slab",@layers,BC_TEMPERATURE(@T_held),BC_AIR(@T_air,@emissivity,{},@wind),0)/1000'
    page.step(
        "wall", N_("Loss through the wall"), "=PI()*@D*@height*" + lagged.format('"vertical",@height'), "kW", "0.00"
    )
    page.step("roof", N_("Loss through the roof"), "=(1-@open)*@top*" + lagged.format('"up",@D/4'), "kW", "0.00")
    page.step(
        "h",
        N_("h over the water"),
        '=FLUX_BOUNDARY(BC_AIR(@T_air,0,"up",@D/4,@wind),@T_held)/(@T_air-@T_held)',
        "W/(m²·K)",
        "0.0",
    )
    water = "BC_COMBINE(BC_CONVECTION(@h,@T_air),BC_RADIATION(0.96,@T_air),BC_EVAPORATION(@h,@T_air,@humidity/100))"
    page.step(
        "surface", N_("Loss from the open surface"), f"=-@open*@top*FLUX_BOUNDARY({water},@T_held)/1000", "kW", "0.00"
    )
    words.begin_results(page)
    page.result("loss", N_("Heat to hold it"), "=@wall+@roof+@surface", "kW", "0.00")
    page.result(
        "makeup", N_("Water evaporated"), "=3600*@open*@top*EVAPORATION(@h,@T_held,@T_air,@humidity/100)", "kg/h"
    )
    batch = "1000*@top*@height,4180,0,@T_i,@T_held,0,,1000*@loss/(@T_held-@T_air),@T_air,1000*@power"
    page.result("hours", N_("Time to heat it"), f"=TANK_TIME({batch})/3600", "h")
    basis(
        page,
        N_(
            "Steady losses at the temperature held. The heating time takes them as proportional to the excess "
            "over the air, which errs on the long side."
        ),
        N_("The tank is full and well mixed, and its floor loses nothing."),
        N_("Water: 1000 kg/m³, 4180 J/(kg·K) and an emissivity of 0.96. Air from CoolProp."),
    )
    page.table(Column("", N_("Thickness [m]"), ["=@thickness/1000"]), Column("", "k", ["=@k"]))
    page.name_table("layers", headed=False)


def shell_and_tube(book: Book) -> None:
    page = begin_note(
        book, "shell", N_("Shell and tube"), N_("A shell-and-tube exchanger, rated from its geometry"), "shell"
    )
    of = partial(words.qualified, book)
    for side, label, flow, inlet in (("shell", N_("shell"), 15, 80), ("tube", N_("tubes"), 20, 20)):
        page.choice(f"fluid_{side}", of(N_("Fluid"), label), (N_("water"), "MEG 30%", "Therminol 66", N_("engine oil")))
        page.input(f"flow_{side}", of(N_("Mass flow"), label), flow, "kg/s")
        page.input(f"T_{side}", of(N_("Inlet temperature"), label), inlet, "°C")
    page.input("D_shell", N_("Inner diameter of the shell"), 489, "mm")
    page.input("D_tube", N_("Outer diameter of a tube"), 25.4, "mm")
    page.input("wall", N_("Wall of a tube"), 2.1, "mm")
    page.input("pitch", N_("Pitch of the tubes"), 31.75, "mm")
    page.input("layout", N_("Layout: 30, 45 or 90"), 90, "°")
    page.input("tubes", N_("Number of tubes"), 124, within=Quantity("", low=1, high=1e5, whole=True))
    page.input("passes", N_("Tube passes"), 4, within=limits.COUNT)
    page.input("baffles", N_("Number of baffles"), 20, within=limits.COUNT)
    page.input("spacing", N_("Spacing of the baffles"), 200, "mm")
    page.input("cut", N_("Cut of the baffles"), 25, "%")
    page.input("fouling", N_("Fouling, both sides together"), 0.0004, "m²·K/W", within=limits.NOT_NEGATIVE)
    page.rule("OR(@passes=1,MOD(@passes,2)=0)", N_("{a} must be 1 or even."), "passes")
    page.rule("2*@wall<@D_tube", N_("{a} is too thick for {b}."), "wall", "D_tube")
    words.begin_results(page)
    page.result("duty", N_("Duty"), "=INDEX(@duties,4,1)/1000", "kW")
    page.result(
        "shell_out", of(N_("Outlet temperature"), N_("shell")), "=@T_shell-INDEX(@change,4,1)/INDEX(@C_shell,4,1)", "°C"
    )
    page.result(
        "tube_out", of(N_("Outlet temperature"), N_("tubes")), "=@T_tube+INDEX(@change,4,1)/INDEX(@C_tube,4,1)", "°C"
    )
    page.result(
        "drop",
        of(N_("Pressure drop"), N_("shell")),
        "=DP_SHELL(@fluid_shell,INDEX(@mean_shell,4,1),@flow_shell,@geometry)/1000",
        "kPa",
    )
    page.step("area", N_("Area"), "=PI()*@D_tube*@tubes*(@baffles+1)*@spacing/10^6", "m²", "0.0")
    _passes(page)
    basis(
        page,
        N_("Bell–Delaware in the shell, Gnielinski in the tubes, and effectiveness and NTU."),
        N_(
            "One shell with steel tubes, usual clearances and no sealing strips. No stream changes phase, and "
            "the wall's viscosity is not corrected for."
        ),
        "CoolProp",
    )
    sizes = {name: f"=@{name}/1000" for name in ("D_shell", "D_tube", "pitch", "spacing")}
    sizes |= {name: f"=@{name}" for name in ("layout", "tubes", "baffles")} | {"cut": "=@cut/100"}
    gaps = {
        "bundle_gap": "=0.012+0.000005*@D_shell",
        "tube_gap": 0.0008,
        "shell_gap": "=0.0031+0.000004*@D_shell",
        "sealing": 0,
    }
    page.table(*(Column("", name, [cell]) for name, cell in (sizes | gaps).items()))
    page.name_table("geometry")


def _passes(page: Page) -> None:
    page.heading(N_("Properties at the mean temperature"))
    bore = "(@D_tube-2*@wall)/1000"
    speed = f'@flow_tube*@passes/@tubes/(FLUID_PROP(@fluid_tube,"rho",[mean_tube])*PI()*({bore})^2/4)'
    rated = 'HX_DUTY([U]*@area,[C_shell],[C_tube],ABS(@T_shell-@T_tube),0,IF(@passes=1,"counter","shell"))'
    page.table(
        Column("mean_shell", N_("Shell [°C]"), ["=@T_shell", *["=@T_shell-[change-1]/[C_shell-1]/2"] * 3], "0.0"),
        Column("mean_tube", N_("Tubes [°C]"), ["=@T_tube", *["=@T_tube+[change-1]/[C_tube-1]/2"] * 3], "0.0"),
        Column("C_shell", "C_shell [W/K]", '=@flow_shell*FLUID_PROP(@fluid_shell,"cp",[mean_shell])', "#,##0"),
        Column("C_tube", "C_tube [W/K]", '=@flow_tube*FLUID_PROP(@fluid_tube,"cp",[mean_tube])', "#,##0"),
        Column("h_shell", "h_shell [W/(m²·K)]", "=H_SHELL(@fluid_shell,[mean_shell],@flow_shell,@geometry)", "#,##0"),
        Column(
            "h_tube",
            "h_tube [W/(m²·K)]",
            f"=H_TUBE(@fluid_tube,[mean_tube],{speed},{bore},,,,(@baffles+1)*@spacing/1000)",
            "#,##0",
        ),
        Column("U", "U [W/(m²·K)]", f"=U_TUBE([h_tube],[h_shell],{bore},@D_tube/1000,45,0,@fouling)", "#,##0"),
        Column("duties", "|Q| [W]", f"={rated}", "#,##0"),
        Column("change", "Q [W]", "=SIGN(@T_shell-@T_tube)*[duties]", "#,##0"),
    )
    page.heed(f"={rated}", (3, 0))
