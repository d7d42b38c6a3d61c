"""An exchanger, a tank heated by steam, and a finned tube."""

from functools import partial

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Axis, Chart, Curve, draw, temperatures
from heatsheet.templates.page import Column
from heatsheet.templates.plant.note import OWN_PROPERTIES, basis, begin_note, source_of

_ARRANGEMENTS = (N_("counter"), N_("parallel"), N_("shell"), N_("cross"), N_("cross_hot_mixed"), N_("cross_cold_mixed"))
_U, _AREA, _DUTY = N_("Overall coefficient, U"), N_("Area"), N_("Duty")
_HOT, _COLD = N_("hot"), N_("cold")
_OUTLET = N_("Outlet temperature")
_BELOW = N_("{a} must be below {b}.")


def exchanger(book: Book) -> None:
    page = begin_note(book, "exchanger", N_("Exchanger"), N_("Rating and sizing an exchanger"), "exchanger")
    of = partial(words.qualified, book)
    page.choice("arrangement", N_("Arrangement"), _ARRANGEMENTS, 2)
    page.input("shells", N_("Shells in series"), 1, within=limits.COUNT)
    for side, label, flow, cp, inlet in (("hot", _HOT, 3.5, 2350, 160), ("cold", _COLD, 2.5, 4180, 15)):
        page.input(f"flow_{side}", of(N_("Mass flow"), label), flow, "kg/s")
        page.input(f"cp_{side}", of(words.CP, label), cp, "J/(kg·K)")
        page.input(f"T_{side}_in", of(N_("Inlet temperature"), label), inlet, "°C")
    page.input("U", _U, 350, "W/(m²·K)", within=limits.POSITIVE)
    page.input("area", N_("Area, for the rating"), 22, "m²")
    page.input("T_wanted", N_("Hot outlet wanted, for the sizing"), 100, "°C")
    page.rule("@T_cold_in<@T_wanted", _BELOW, "T_cold_in", "T_wanted")
    page.rule("@T_wanted<@T_hot_in", _BELOW, "T_wanted", "T_hot_in")
    page.verdict()

    page.heading(N_("Rating: what this area does"))
    for side, label in (("hot", _HOT), ("cold", _COLD)):
        page.step(f"C_{side}", of(N_("Capacity rate"), label), f"=@flow_{side}*@cp_{side}", "W/K", "#,##0")
    page.step("NTU", "NTU", "=@U*@area/MIN(@C_hot,@C_cold)", format="0.000")
    rated = "HX_DUTY(@U*@area,@C_hot,@C_cold,@T_hot_in,@T_cold_in,{})/1000"
    page.result("duty", _DUTY, "=" + rated.format("@arrangement,@shells"), "kW")
    page.step("share", N_("Effectiveness"), "=1000*@duty/MIN(@C_hot,@C_cold)/(@T_hot_in-@T_cold_in)", format="0.000")
    page.result("T_hot_out", of(_OUTLET, _HOT), "=@T_hot_in-1000*@duty/@C_hot", "°C")
    page.result("T_cold_out", of(_OUTLET, _COLD), "=@T_cold_in+1000*@duty/@C_cold", "°C")

    page.heading(N_("Sizing: the area that the wanted outlet needs"))
    page.step("duty_wanted", _DUTY, "=@C_hot*(@T_hot_in-@T_wanted)/1000", "kW", "0.0")
    page.step("T_cold_wanted", of(_OUTLET, _COLD), "=@T_cold_in+1000*@duty_wanted/@C_cold", "°C", "0.0")
    four = "@T_hot_in,@T_wanted,@T_cold_in,@T_cold_wanted,@arrangement,@shells"
    page.step("F", N_("Factor F"), f"=LMTD_FACTOR({four})", format="0.000")
    page.step("difference", N_("Mean temperature difference"), f"=LMTD({four})", "K", "0.0")
    page.result("area_needed", _AREA, f"=HX_UA(1000*@duty_wanted,{four})/@U", "m²", "0.00")
    series = [Curve("along", "hot", _HOT), Curve("along", "cold", _COLD)]
    along = N_("Share of the area, from the hot inlet")
    draw(
        page,
        Chart(N_("Temperatures of the rated exchanger"), Axis(along, 0, 1), Axis(words.CELSIUS_AXIS), series),
        rows=16,
    )
    basis(
        page,
        N_(
            "Effectiveness and NTU, exact for each arrangement. A shell or a cross flow is drawn as the counterflow "
            "with the same outlets."
        ),
        N_(
            "U and both specific heats are constant, no stream changes phase, and no heat is lost. U includes any "
            "fouling."
        ),
        OWN_PROPERTIES,
    )
    parallel = rated.format('"parallel"')
    page.step("together", N_("parallel"), f"=IF(ABS({parallel}-@duty)<1E-9*@duty,1,0)", format="0")
    page.step("first", _COLD, "=IF(@together=1,@T_cold_in,@T_cold_out)", "°C")
    page.step("ratio", "ΔT₂/ΔT₁", "=MAX(1E-30,@T_hot_out-(@T_cold_in+@T_cold_out-@first))/MAX(1E-30,@T_hot_in-@first)")
    page.table(
        Column("along", along, [n / 20 for n in range(21)]),
        Column("passed", "Q/Q₁", "=IF(ABS(@ratio-1)<1E-6,[along],(1-@ratio^[along])/(1-@ratio))", "0.000"),
        Column("hot", _HOT, "=@T_hot_in+[passed]*(@T_hot_out-@T_hot_in)", "0.0"),
        Column("cold", _COLD, "=@first+[passed]*(@T_cold_in+@T_cold_out-2*@first)", "0.0"),
    )


def tank(book: Book) -> None:
    page = begin_note(book, "tank", N_("Tank"), N_("Heating a tank with steam"), "tank")
    page.input("mass", N_("Mass of the batch"), 5000, "kg")
    page.input("cp", words.CP, 4180, "J/(kg·K)")
    page.input("T_i", words.T_START, 20, "°C")
    page.input("T_target", words.T_TARGET, 80, "°C")
    page.input("pressure", N_("Absolute pressure of the steam"), 3.5, "bar", within=Quantity("", low=0.01, high=220))
    page.input("U", _U, 900, "W/(m²·K)", within=limits.POSITIVE)
    page.input("area", N_("Area of the coil or jacket"), 10, "m²")
    page.rule("@T_i<@T_target", _BELOW, "T_i", "T_target")
    page.rule(
        '@T_target<T_SAT("water",100000*@pressure)',
        N_("At this {b}, the steam is not hotter than {a}."),
        "T_target",
        "pressure",
    )
    page.heading(words.STEPS)
    page.step("T_steam", N_("Saturation temperature"), '=T_SAT("water",100000*@pressure)', "°C", "0.0")
    page.step("latent", N_("Latent heat"), '=LATENT_HEAT("water",@T_steam)/1000', "kJ/kg", "#,##0")
    words.begin_results(page)
    page.result("minutes", words.TIME, "=TANK_TIME(@mass,@cp,@U*@area,@T_i,@T_target,@T_steam)/60", "min")
    page.result("steam", N_("Steam condensed"), "=@mass*@cp*(@T_target-@T_i)/(1000*@latent)", "kg", "#,##0")
    page.result("peak", N_("Steam flow at the start"), "=3.6*@U*@area*(@T_steam-@T_i)/@latent", "kg/h", "#,##0")
    series = [Curve("times", "batch", N_("Batch")), Curve("minutes", "T_target", N_("Target"))]
    draw(page, temperatures(N_("Temperature of the batch"), words.MINUTES_AXIS, *series), rows=15)
    basis(
        page,
        N_("The energy balance of a stirred batch, heated from a constant temperature."),
        N_("U is constant, the vessel takes and loses no heat, and the condensate leaves saturated."),
        N_("Steam from CoolProp (IAPWS-95). The batch's cp as entered."),
    )
    page.table(
        Column("times", words.MINUTES_AXIS, [f"=1.3*@minutes*{n}/20" for n in range(21)], "0.0"),
        Column("batch", words.CELSIUS_AXIS, "=@T_steam-(@T_steam-@T_i)*EXP(-60*[times]*@U*@area/(@mass*@cp))", "0.0"),
    )


def finned_tube(book: Book) -> None:
    page = begin_note(book, "fin", N_("Finned tube"), N_("A finned tube in an air cooler"), "fin")
    page.input("D", N_("Outer diameter"), 25.4, "mm")
    page.input("height", N_("Height of a fin"), 12.7, "mm")
    page.input("thickness", N_("Thickness of a fin"), 0.4, "mm")
    page.input("pitch", N_("Pitch of the fins"), 2.5, "mm")
    page.input("k", words.K, 200, "W/(m·K)")
    page.input("speed", N_("Speed in the narrowest gap"), 5, "m/s")
    page.input("T_air", N_("Air temperature"), 30, "°C")
    page.input("T_wall", words.T_WALL, 90, "°C")
    page.rule("@thickness<@pitch", _BELOW, "thickness", "pitch")
    page.heading(words.STEPS)
    air = 'FLUID_PROP("air","{}",(@T_air+@T_wall)/2)'
    page.step("Re", words.REYNOLDS, f"=REYNOLDS(@speed,@D/1000,{air.format('nu')})", format="#,##0")
    bank = f"=NU_FINNED_BANK(@Re,{air.format('Pr')},(@pitch-@thickness)/1000,@height/1000,@thickness/1000)"
    page.step("Nu", words.NUSSELT, bank, format="0.0")
    page.step("h", words.H, f"=H_FROM_NU(@Nu,{air.format('k')},@D/1000)", "W/(m²·K)", "0.0")
    page.step(
        "fin_area",
        N_("Area of the fins"),
        "=2*PI()*((@D/2+@height+@thickness/2)^2-(@D/2)^2)/@pitch/1000",
        "m²/m",
        "0.000",
    )
    page.step("bare_area", N_("Area between them"), "=PI()*@D/1000*(1-@thickness/@pitch)", "m²/m", "0.000")
    words.begin_results(page)
    efficiency = '=FIN_EFFICIENCY("annular",@k,@h,@thickness/1000,({}+@thickness/2)/1000,@D/2000)'
    page.result("eta", N_("Efficiency of the fin"), efficiency.format("@height"), format="0.000")
    page.result("heat", words.HEAT_RATE, "=(@T_wall-@T_air)/R_FINNED(@h,@eta,@fin_area,@bare_area)", "W/m", "#,##0")
    page.result("gain", N_("Times a bare tube's, at the same h"), "=(@eta*@fin_area+@bare_area)/(PI()*@D/1000)")
    height, label = N_("Height of a fin [mm]"), N_("Efficiency of the fin")
    series = [Curve("heights", "etas", N_("At the same h")), Curve("height", "eta", words.YOUR_POINT)]
    draw(page, Chart(label, Axis(height, 0), Axis("η", 0, 1), series), rows=14)
    basis(
        page,
        N_(
            "Briggs and Young's correlation for a staggered bank, and the exact efficiency of an annular fin, "
            "lengthened for its tip."
        ),
        N_("The air is at 1 atm, the fins are clean and in perfect contact, and radiation is left out."),
        "=" + source_of("FLUID_PROP", '"air"', "@T_air"),
    )
    page.table(
        Column("heights", height, [f"=@height*{n}/6" for n in range(19)], "0.0"),
        Column("etas", label, efficiency.format("[heights]"), "0.000"),
    )
