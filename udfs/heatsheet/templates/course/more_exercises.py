"""The handout's exercises on walls, bars and beads, and its second set."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.course.exercise import Exercises

_TIME_TO = "TIME_TO_T(@k,@alpha,@h,@T_i,@T_inf,@T,{})"
_TWO_DIGITS = N_("The print has two digits.")


def _body(
    page: Exercises,
    size: tuple[str, float],
    properties: tuple[float, float, float],
    surroundings: tuple[float, float, float],
    T: float,
) -> None:
    page.input("L", *size, "m")
    words.property_inputs(page, *properties)
    page.surroundings(*surroundings)
    words.target_input(page, T, "T")
    words.diffusivity_step(page)


def furnace_wall(page: Exercises) -> None:
    story = N_(
        "A chromite wall has hot gas on one face and insulation on the other. When does the insulated face get too hot?"
    )
    page.number(5, N_("A furnace wall"), story)
    _body(page, (words.THICKNESS, 0.171), (2, 3010, 835), (100, 30, 1000), 800)
    page.answer("hours", words.TIME, "=" + _TIME_TO.format('"slab",@L') + "/3600", "h", "0.00", 9.3)
    page.classify("slab", "@L", "3600*@hours")


def bars_in_oil(page: Exercises) -> None:
    story = N_(
        "Stainless bars cool in oil until their axes are safe. Find the time, each bar's heat, and the bath's load. "
        "Properties are at 600 K."
    )
    page.number(7, N_("Bars in an oil bath"), story)
    page.input("length", words.LENGTH, 1, "m")
    page.input("rate", N_("Bars an hour"), 10)
    _body(page, (words.RADIUS, 0.05), (19.8, 7900, 557), (500, 500, 30), 50)
    page.answer("minutes", words.TIME, "=" + _TIME_TO.format('"cylinder",@L') + "/60", "min", "0.00", 17, _TWO_DIGITS)
    page.classify("cylinder", "@L", "60*@minutes")
    heat = '=-HEAT_FRACTION(@Bi,@Fo,"cylinder")*HEAT_MAX(@rho,@cp,PI()*@L^2*@length,@T_i,@T_inf)/10^6'
    page.answer(
        "heat", N_("Heat from each bar"), heat, "MJ", "0.00", 15.9, N_("The print does not state its properties.")
    )
    page.answer(
        "load", N_("Load of the bath"), "=@heat*@rate/3.6", "kW", "0.0", 43, N_("The print's own heat gives 44 kW.")
    )


def beads(page: Exercises) -> None:
    story = N_("Glass beads from a kiln cool in blown air. Find when their centres are cool, and their surface then.")
    page.number(9, N_("Cooling glass beads"), story)
    _body(page, (words.RADIUS, 0.0025), (1.1, 2300, 800), (400, 350, 25), 40)
    why = N_("The print fits an h near 200, not the stated 400.")
    page.answer("time", words.TIME, "=" + _TIME_TO.format('"sphere",@L'), "s", "0.00", 27.6, why)
    page.classify("sphere", "@L", "@time")
    page.answer(
        "surface", words.SURFACE, '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"sphere",@L,@L)', "°C", "0.00", 37.1, why
    )


def beam(page: Exercises) -> None:
    story = N_(
        "A long square beam of steel is heated in a furnace. Its θ is that of two slabs, multiplied. Properties are "
        "at 600 K."
    )
    page.number(13, N_("A square beam"), story)
    _body(page, (N_("Half-thickness"), 0.15), (48, 7854, 559), (100, 40, 750), 600)
    page.answer("minutes", words.TIME, "=" + _TIME_TO.format('"slab",@L,0,"slab",@L,0') + "/60", "min", "0.00", 100)
    page.classify("slab", "@L", "60*@minutes")


def cooling_body(page: Exercises) -> None:
    story = N_(
        "A body is found in a room. Take it as a cylinder of water at one temperature, and estimate how long it has "
        "been cooling."
    )
    page.number(15, N_("A time of death"), story)
    page.input("length", words.LENGTH, 1.7, "m")
    _body(page, (words.RADIUS, 0.15), (0.617, 996, 4178), (8, 37, 20), 25)
    page.step("Lc", words.LC, "=@L*@length/(2*@length+2*@L)", "m")
    page.step("Bi_lumped", words.BI_LUMPED, "=BIOT(@h,@Lc,@k)")
    why = N_("Bi is far above 0.1, so this is a rough estimate.")
    page.answer("hours", words.TIME, "=TIME_LUMPED(@h,@Lc,@rho,@cp,@T_i,@T_inf,@T)/3600", "h", "0.00", 12.2, why)


def copper_rod(page: Exercises) -> None:
    page.number(16, N_("A copper rod"), N_("A long copper rod cools in a stream of air. How long does that take?"))
    _body(page, (words.RADIUS, 0.01), (401, 8933, 385), (200, 100, 20), 25)
    page.step("Bi_lumped", words.BI_LUMPED, "=BIOT(@h,@L/2,@k)")
    page.answer(
        "minutes", words.TIME, "=TIME_LUMPED(@h,@L/2,@rho,@cp,@T_i,@T_inf,@T)/60", "min", "0.00", 4.0, _TWO_DIGITS
    )


def cooled_plate(page: Exercises) -> None:
    story = N_(
        "Air cools the top of a hot plate, whose underside is insulated and so is the slab's centre. Find the "
        "temperature halfway up."
    )
    page.number(17, N_("A plate under a jet"), story)
    page.input("L", words.THICKNESS, 0.1, "m")
    words.property_inputs(page, 110, 8530, 380)
    page.surroundings(220, 650, 15)
    page.input("time", words.TIME, 180, "s", within=limits.NOT_NEGATIVE)
    words.diffusivity_step(page)
    page.classify("slab", "@L", "@time")
    page.answer("middle", N_("Halfway up"), '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"slab",@L,@L/2)', "°C", "0.00", 585)


def potatoes(page: Exercises) -> None:
    story = N_(
        "Potatoes are chilled in cold air. Find when their centres are cold enough, and whether their skins are below "
        "3 °C by then."
    )
    page.number(19, N_("Chilling potatoes"), story)
    page.input("L", words.RADIUS, 0.03, "m")
    page.input("k", words.K, 0.5, "W/(m·K)")
    page.input("alpha", words.ALPHA, 1.3e-7, "m²/s", words.SCIENTIFIC)
    page.surroundings(19, 25, 2)
    words.target_input(page, 6, "T")
    page.answer(
        "hours",
        words.TIME,
        "=" + _TIME_TO.format('"sphere",@L') + "/3600",
        "h",
        "0.000",
        1.27,
        N_("The printed time is 10 % short."),
    )
    page.classify("sphere", "@L", "3600*@hours")
    page.answer(
        "surface", words.SURFACE, '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,3600*@hours,"sphere",@L,@L)', "°C", "0.00", 4.4
    )
