"""The handout's exercises on transient conduction, under their own numbers."""

from functools import partial

from heatsheet.catalog.language import N_, tr
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.course import more_exercises as more
from heatsheet.templates.course.exercise import Exercises, write_exercises

_COPPER, _WOOD, _QUARTZ = N_("copper"), N_("wood"), N_("quartz")


def write(book: Book) -> None:
    for numbers, subject, sketch, exercises in (
        ("1, 2", N_("lumped bodies"), "lumped", (_sphere_in_air, _shaft_in_furnace)),
        ("3, 4", N_("a wire and plates"), "shapes", (_wire, _plates)),
        ("5, 6", N_("a wall and a cylinder"), "shapes", (more.furnace_wall, _sausage)),
        ("7, 8", N_("a cylinder and a sphere"), "shapes", (more.bars_in_oil, _mill_ball)),
        ("9, 10", N_("beads, and bodies that touch"), "shapes", (more.beads, _touch)),
        ("11, 12", N_("a tile and a can"), "ground", (_tile, _can)),
        ("13, 14", N_("a beam and a thermocouple"), "shapes", (more.beam, _thermocouple)),
        ("15, 16", N_("lumped bodies"), "shapes", (more.cooling_body, more.copper_rod)),
        ("17, 18", N_("a plate and a shaft"), "shapes", (more.cooled_plate, _cooling_shaft)),
        ("19, 20", N_("a sphere and the soil"), "ground", (more.potatoes, _soil)),
    ):
        write_exercises(book, f"Ex. {numbers}", f"{tr('Exercises')} {numbers}: {book.say(subject)}", sketch, *exercises)


def _lumped_steps(page: Exercises, shape: str) -> None:
    page.step("Lc", words.LC, f'=CHAR_LENGTH("{shape}",@D/2)', "m", words.SCIENTIFIC)
    words.diffusivity_step(page)


def _lumped_check(page: Exercises, shape: str) -> None:
    page.step("Bi_lumped", words.BI_LUMPED, "=BIOT(@h,@Lc,@k)")
    page.classify(shape, "@D/2", "@time", label=N_("on the radius"))


def _sphere_in_air(page: Exercises) -> None:
    story = N_(
        "A copper sphere cools in a stream of air. From one later reading, find h and the heat that it has lost."
    )
    page.number(1, N_("h from a cooling sphere"), story)
    page.input("D", words.DIAMETER, 0.05, "m")
    words.property_inputs(page, 401, 8933, 385)
    words.temperature_inputs(page, 70, 25)
    words.target_input(page, 57, "T", N_("Reading"))
    page.input("time", words.TIME, 240, "s")
    _lumped_steps(page, "sphere")
    why = N_("The print has two digits.")
    page.answer(
        "h",
        N_("(a) Coefficient h"),
        "=H_LUMPED(@T,@Lc,@rho,@cp,@T_i,@T_inf,@time)",
        "W/(m²·K)",
        "0.00",
        41,
        why,
    )
    _lumped_check(page, "sphere")
    why = N_("The print does not state its properties of copper.")
    page.answer(
        "heat",
        N_("(c) Heat into the sphere"),
        "=HEAT_MAX(@rho,@cp,PI()*@D^3/6,@T_i,@T)",
        "J",
        "#,##0",
        -2960,
        why,
    )


def _shaft_in_furnace(page: Exercises) -> None:
    story = N_(
        "How long must a steel shaft stay in a furnace to reach a given temperature? cp is taken near the mean "
        "temperature. Only differences of temperature count here, so kelvin and °C give the same time."
    )
    page.number(2, N_("A shaft in a furnace"), story)
    page.input("D", words.DIAMETER, 0.084, "m")
    page.input("k", N_("Conductivity (AISI 1010 near 575 K)"), 50, "W/(m·K)")
    page.input("rho", words.RHO, 7832, "kg/m³")
    page.input("cp", words.CP, 550, "J/(kg·K)")
    page.surroundings(120, 300, 1100, "K")
    words.target_input(page, 850, "T", unit="K")
    _lumped_steps(page, "cylinder")
    page.answer("time", words.TIME, "=TIME_LUMPED(@h,@Lc,@rho,@cp,@T_i,@T_inf,@T)", "s", "0.0", 877)
    _lumped_check(page, "cylinder")
    exact, why = (
        '=TIME_TO_T(@k,@alpha,@h,@T_i,@T_inf,@T,"cylinder",@D/2)',
        N_("The print does not state its properties."),
    )
    page.answer("exact", N_("Time at the axis, by the series"), exact, "s", "0.0", 887, why)


def _wire(page: Exercises) -> None:
    story = N_(
        "A current is switched on in a copper wire that starts at the temperature of the fluid around it. Find where "
        "its temperature settles, and how soon it is within 1 K of that."
    )
    page.number(3, N_("A wire that carries a current"), story)
    page.input("D", words.DIAMETER, 0.00145, "m")
    words.property_inputs(page, 401, 8933, 385)
    page.surroundings(150, 25, 25)
    page.input("current", N_("Current"), 35, "A")
    page.input("resistance", N_("Electrical resistance"), 0.0104, "Ω/m")
    _lumped_steps(page, "cylinder")
    page.step(
        "q",
        N_("Heat generated"),
        "=GEN_JOULE(@current,@resistance,PI()*@D^2/4)",
        "W/m³",
        words.SCIENTIFIC,
    )
    page.answer(
        "steady",
        N_("(a) Steady temperature"),
        '=T_GEN_SURFACE("cylinder",@D/2,@q,@h,@T_inf)',
        "°C",
        "0.00",
        43.6,
    )
    page.answer(
        "time",
        N_("(b) Time to within 1 K"),
        "=TIME_LUMPED(@h,@Lc,@rho,@cp,@T_i,@T_inf,@steady-1,@q)",
        "s",
        "0.00",
        24.3,
    )
    _lumped_check(page, "cylinder")


def _thermocouple(page: Exercises) -> None:
    story = N_(
        "A spherical junction is put into a gas stream. How long does it take to show 99 % of the step in temperature?"
    )
    page.number(14, N_("The response of a thermocouple"), story)
    page.input("D", words.DIAMETER, 0.0012, "m")
    words.property_inputs(page, 35, 8500, 320)
    page.input("h", words.H, 110, "W/(m²·K)")
    page.input("share", N_("Share of the step"), 99, "%")
    _lumped_steps(page, "sphere")
    page.answer("time", words.TIME, "=TIME_LUMPED(@h,@Lc,@rho,@cp,0,100,@share)", "s", "0.00", 22.8)
    _lumped_check(page, "sphere")


def _plates(page: Exercises) -> None:
    story = N_(
        "Hot plates of copper, wood and quartz, all of one thickness, are cooled in a bath. Find (a) the centre "
        "after an hour, (b) when the surface reaches a given temperature, and (c) when most of the heat has gone."
    )
    page.number(4, N_("Three plates in a bath"), story)
    of = partial(words.qualified, page.book)
    page.input("L", N_("Half-thickness"), 0.05, "m")
    page.surroundings(100, 90, 20)
    page.input("time", N_("(a) Time"), 3600, "s")
    words.target_input(page, 40, "T", N_("(b) Surface temperature"))
    page.input("share", N_("(c) Share of the heat"), 0.95, within=limits.SHARE)
    for material, k, rho, cp in ((_COPPER, 400, 8933, 388), (_WOOD, 0.17, 545, 2385), (_QUARTZ, 7.7, 2650, 784)):
        case = f"_{material}"
        words.property_inputs(page, k, rho, cp, case, material)
        words.diffusivity_step(page, case, material)

    page.heading(N_("(a) The centre after the given time"))
    for material, printed in ((_COPPER, 29), (_QUARTZ, 24), (_WOOD, 77)):
        case = f"_{material}"
        page.classify("slab", "@L", "@time", case, material)
        formula = f'=T_BODY(@k{case},@alpha{case},@h,@T_i,@T_inf,@time,"slab",@L)'
        page.answer(f"centre{case}", of(words.CENTRE, material), formula, "°C", "0.00", printed)

    page.heading(N_("(b) Time until the surface is cool"))
    surface = '=TIME_TO_T(@k_{0},@alpha_{0},@h,@T_i,@T_inf,@T,"slab",@L,@L)/60'
    page.answer("minutes_quartz", of(words.TIME, _QUARTZ), surface.format("quartz"), "min", "0.00", 22)
    page.answer("minutes_copper", of(words.TIME, _COPPER), surface.format("copper"), "min", "0.00", 37)
    why = N_("One term fails at so small a Fo, so the print gives only a bound.")
    page.answer("minutes_wood", of(words.TIME, _WOOD), surface.format("wood"), "min", "0.00", "< 3", why)
    page.step("early_Fo", of(words.FOURIER, _WOOD), "=FOURIER(@alpha_wood,60*@minutes_wood,@L)")
    page.regime("early_regime", "@Bi_wood,@early_Fo")

    page.heading(N_("(c) Time until most of the heat has gone"))
    page.step("late_Fo", of(words.FOURIER, _QUARTZ), "=FO_FOR_HEAT(@Bi_quartz,@share)")
    page.answer("minutes_heat", of(words.TIME, _QUARTZ), "=@late_Fo*@L^2/@alpha_quartz/60", "min", "0.00", 63)
    late = "=FO_FOR_HEAT(@Bi_{0},@share)*@L^2/@alpha_{0}/{1}"
    page.answer("heat_copper", of(words.TIME, _COPPER), late.format("copper", 60), "min", "0.00", 89)
    page.answer("heat_wood", of(words.TIME, _WOOD), late.format("wood", 3600), "h", "0.00", 6.4)


def _sausage(page: Exercises) -> None:
    story = N_(
        "A sausage from the refrigerator goes into boiling water. It is cooked when its axis is hot enough. How long "
        "does that take?"
    )
    page.number(6, N_("Cooking a sausage"), story)
    page.input("r", words.RADIUS, 0.01, "m")
    words.property_inputs(page, 0.5, 890, 3400)
    page.surroundings(100, 5, 100)
    words.target_input(page, 80, "T")
    words.diffusivity_step(page)
    page.answer("minutes", words.TIME, '=TIME_TO_T(@k,@alpha,@h,@T_i,@T_inf,@T,"cylinder",@r)/60', "min", "0.00", 7.3)
    page.classify("cylinder", "@r", "60*@minutes")


def _mill_ball(page: Exercises) -> None:
    story = N_("A hot ball for a mill is quenched. How long does it take to lose a given share of its heat?")
    page.number(8, N_("Quenching a mill ball"), story)
    page.input("r", words.RADIUS, 0.1, "m")
    page.input("alpha", words.ALPHA, 2e-5, "m²/s", words.SCIENTIFIC)
    page.input("Bi", words.BIOT, 2)
    page.input("share", N_("Share of the heat"), 0.75, within=limits.SHARE)
    page.input("belt", N_("Length of the belt through the chamber"), 5, "m")
    page.step("Fo", words.FOURIER, '=FO_FOR_HEAT(@Bi,@share,"sphere")')
    page.regime("regime", '@Bi,@Fo,"sphere"')
    page.answer("time", words.TIME, "=@Fo*@r^2/@alpha", "s", "0.0", 163)
    page.answer("speed", N_("Speed of the belt"), "=100*@belt/@time", "cm/s", "0.00", 3.07)


def _touch(page: Exercises) -> None:
    story = N_(
        "At one temperature, copper feels colder than concrete. The heat drawn from a hand goes as √(kρc): compare "
        "the two."
    )
    page.number(10, N_("Cold to the touch"), story)
    words.property_inputs(page, 401, 8933, 385, "_copper", _COPPER)
    words.property_inputs(page, 1.4, 2300, 880, "_concrete", N_("concrete"))
    formula = "=EFFUSIVITY(@k_copper,@rho_copper,@cp_copper)/EFFUSIVITY(@k_concrete,@rho_concrete,@cp_concrete)"
    page.answer("ratio", N_("Ratio of the heat fluxes"), formula, "", "0.00", 22)


def _tile(page: Exercises) -> None:
    story = N_(
        "A hot plate is held on a floor tile until the glue below has been soft for some minutes. Tile and floor "
        "count as one semi-infinite solid. Find the whole time, and the glue's temperature at its end."
    )
    page.number(11, N_("Lifting a tile"), story)
    page.input("x", words.THICKNESS, 0.004, "m")
    page.input("alpha", words.ALPHA, 1e-7, "m²/s", words.SCIENTIFIC)
    page.input("T_i", words.T_START, 25, "°C")
    page.input("T_s", N_("Temperature of the plate"), 150, "°C")
    page.input("T", N_("The glue softens at"), 50, "°C")
    page.input("hold", N_("Time to keep it soft"), 3, "min", within=limits.NOT_NEGATIVE)
    page.answer(
        "minutes",
        N_("(a) Whole time"),
        "=TIME_SEMIINF(@alpha,@T_i,@T_s,@T,@x)/60+@hold",
        "min",
        "0.000",
        3.81,
    )
    page.step("eta", "η = x/√(4αt)", "=@x/SQRT(4*@alpha*60*@minutes)")
    page.answer(
        "peak",
        N_("(b) The glue at the end"),
        "=T_SEMIINF(@alpha,@T_i,@T_s,60*@minutes,@x)",
        "°C",
        "0.00",
        94,
    )


def _soil(page: Exercises) -> None:
    story = N_("A freezing wind blows over soil for a night. Find the temperature at its surface and at three depths.")
    page.number(20, N_("Soil under a cold wind"), story)
    page.input("k", words.K, 0.9, "W/(m·K)")
    page.input("alpha", words.ALPHA, 1.6e-5, "m²/s", words.SCIENTIFIC)
    page.surroundings(40, 15, -8)
    page.input("time", words.TIME, 36000, "s")
    page.input("shallow", N_("First depth"), 0.1, "m")
    page.input("between", N_("Middle depth"), 0.2, "m")
    page.input("deep", N_("Last depth"), 0.5, "m")
    page.step("beta", "β = h√(αt)/k", "=@h*SQRT(@alpha*@time)/@k", format="0.00")
    infinite, wrong_sign = N_("The print takes h as infinite."), N_("The printed sign is wrong.")
    for name, label, depth, printed, why in (
        ("top", words.SURFACE, "0", -8.0, infinite),
        ("first", N_("At the first depth"), "@shallow", -6.3, infinite),
        ("middle", N_("At the middle depth"), "@between", -4.6, infinite),
        ("deepest", N_("At the last depth"), "@deep", -0.2, wrong_sign),
    ):
        page.answer(name, label, f"=T_SEMIINF_CONV(@k,@alpha,@h,@T_i,@T_inf,@time,{depth})", "°C", "0.00", printed, why)
    fixed = N_("At the last depth, with h infinite")
    page.answer("second", fixed, "=T_SEMIINF(@alpha,@T_i,@T_inf,@time,@deep)", "°C", "0.00", -0.2, wrong_sign)


def _can(page: Exercises) -> None:
    story = N_(
        "A can of food is heated by steam. Its θ is that of a long cylinder times that of a slab. Find its coldest "
        "point, and the centre of its lid."
    )
    page.number(12, N_("A can in steam"), story)
    page.input("r", words.RADIUS, 0.04, "m")
    page.input("L", N_("Half-height"), 0.05, "m")
    words.property_inputs(page, 1.2, 1100, 3400)
    page.surroundings(2500, 20, 120)
    page.input("time", words.TIME, 1800, "s")
    words.diffusivity_step(page)
    for label, size in zip(words.SHAPES, ("@L", "@r"), strict=False):
        page.classify(label, size, "@time", f"_{label[0]}", label, shared=True)
    formula = '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"cylinder",@r,0,"slab",@L,{})'
    page.answer("coldest", N_("Coldest point"), formula.format(0), "°C", "0.00", 105)
    page.answer("lid", N_("Centre of the lid"), formula.format("@L"), "°C", "0.00", 120)


def _cooling_shaft(page: Exercises) -> None:
    story = N_(
        "A long stainless shaft leaves an oven and cools. Find the temperature of its axis, and the heat exchanged "
        "by each metre."
    )
    page.number(18, N_("A cooling shaft"), story)
    page.input("r", words.RADIUS, 0.175, "m")
    words.property_inputs(page, 14.9, 7900, 477)
    page.surroundings(60, 500, 150)
    page.input("time", words.TIME, 1200, "s")
    words.diffusivity_step(page)
    page.classify("cylinder", "@r", "@time")
    page.answer(
        "one_term",
        N_("Axis, by one term"),
        "=T_FROM_THETA(THETA_CYLINDER(@Bi,@Fo,0,1),@T_i,@T_inf)",
        "°C",
        "0.00",
        486,
    )
    why = N_("The print uses one term below Fo = 0.2, and is 6 K too high.")
    page.answer(
        "axis",
        N_("Axis, exact"),
        '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"cylinder",@r)',
        "°C",
        "0.00",
        486,
        why,
    )
    why = N_("The print says kJ/m where it means MJ/m; the numbers are within 1%.")
    formula = '=HEAT_FRACTION(@Bi,@Fo,"cylinder")*HEAT_MAX(@rho,@cp,PI()*@r^2,@T_i,@T_inf)/10^6'
    page.answer("heat", N_("Heat into the shaft"), formula, "MJ/m", "0.00", -22.3, why)
