"""The worked examples on the tables, steady conduction and convection."""

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import Book
from heatsheet.templates.course.exercise import Exercises, write_exercises

_ROUNDED = N_("0.03% apart, as rounding Nu on the way would give.")
_THREE_DIGITS = N_("The print has three digits.")
_T1, _T2 = (
    N_("Temperature of the hot face"),
    N_("Temperature of the cold face"),
)
_AREA = N_("Area")


def write(book: Book) -> None:
    conduction = N_("Examples: table look-ups and steady conduction")
    write_exercises(book, N_("Conduction"), conduction, "plane", _look_ups, _glass, _steam_pipe, _iron)
    write_exercises(book, N_("Tubes"), N_("Examples: convection in tubes"), "plane", _turbulent_tube, _laminar_tube)
    write_exercises(book, N_("Flat plates"), N_("Examples: convection on flat plates"), "plane", _oil_plate, _air_plate)


def _look_ups(page: Exercises) -> None:
    story = N_("Four entries of Tables 2 and 4, with no interpolation.")
    page.begin("lookup", N_("Reading the tables"), story)
    for name, label, formula, printed in (
        ("slab", N_("λ₁ of a slab at Bi = 1"), "=BIOT_LAMBDA1(1)", 0.8603),
        ("cylinder", N_("λ₁ of a cylinder at Bi = ∞"), '=BIOT_LAMBDA1("inf","cylinder")', 2.4048),
        ("sphere", N_("λ₂ of a sphere at Bi = 0"), '=BIOT_LAMBDA(0,2,"sphere")', 4.4934),
        ("erf", N_("erf 0.5"), "=ERF_SEMIINF(0.5)", 0.5205),
    ):
        page.answer(name, label, formula, "", "0.000000", printed)


def _glass(page: Exercises) -> None:
    story = N_("The two faces of a solar collector's glass differ slightly in temperature. Find the heat through it.")
    page.begin("glass", N_("The glass of a collector"), story)
    page.input("k", words.K, 1.4, "W/(m·K)")
    page.input("area", _AREA, 1, "m²")
    page.input("L", words.THICKNESS, 0.004, "m")
    page.input("T1", _T1, 20.4, "°C")
    page.input("T2", _T2, 20, "°C")
    page.answer("heat", words.HEAT_RATE, "=Q_WALL(@k,@area,@L,@T1,@T2)", "W", "0.0", 140)


def _steam_pipe(page: Exercises) -> None:
    story = N_("Both faces of a steam pipe's wall are at known temperatures. Find the heat that it loses.")
    page.begin("pipe", N_("A steam pipe"), story)
    page.input("k", words.K, 20, "W/(m·K)")
    page.input("length", words.LENGTH, 20, "m")
    page.input("r1", N_("Inner radius"), 0.06, "m")
    page.input("r2", N_("Outer radius"), 0.08, "m")
    page.rule("@r1<@r2", N_("{a} must be below {b}."), "r1", "r2")
    page.input("T1", _T1, 150, "°C")
    page.input("T2", _T2, 60, "°C")
    page.answer("heat", words.HEAT_RATE, "=Q_PIPE(@k,@length,@r1,@r2,@T1,@T2)", "W", "#,##0", 786_000, _THREE_DIGITS)


def _iron(page: Exercises) -> None:
    story = N_(
        "All the power of an iron crosses its base plate, whose outer face is at a known temperature. Find the inner "
        "face's."
    )
    page.begin("iron", N_("The base of an iron"), story)
    page.input("power", N_("Power"), 1200, "W")
    page.input("area", _AREA, 0.03, "m²")
    page.input("L", words.THICKNESS, 0.005, "m")
    page.input("k", words.K, 15, "W/(m·K)")
    page.input("T2", _T2, 520, "°C")
    formula = '=LAYERS_T("slab",{1,0}*@L+{0,1}*@k,BC_FLUX(@power/@area),BC_TEMPERATURE(@T2),0)'
    page.answer("T1", _T1, formula, "°C", "0.0", 533)


def _turbulent_tube(page: Exercises) -> None:
    story = N_(
        "Water flows at 1 m/s in a tube with a hot wall. Find Nu by Dittus and Boelter, then h with the correction "
        "for the wall's temperature, then the heat flux."
    )
    page.begin("turbulent", N_("Turbulent water in a tube"), story)
    page.input("D", words.DIAMETER, 0.02, "m")
    page.input("k", words.K, 0.6286, "W/(m·K)")
    page.input("Re", words.REYNOLDS, 30390)
    page.input("Pr", words.PRANDTL, 4.34)
    page.input("Pr_wall", N_("Pr at the wall"), 1.97)
    page.input("T", words.T_FLUID, 40, "°C")
    page.input("T_wall", words.T_WALL, 90, "°C")
    page.answer(
        "Nu",
        words.NUSSELT,
        "=NU_DITTUS(@Re,@Pr)",
        "",
        "0.00",
        159.5,
        N_("The print cuts off the digits."),
    )
    page.answer(
        "h", words.H, "=H_FROM_NU(NU_DITTUS(@Re,@Pr,TRUE,@Pr_wall),@k,@D)", "W/(m²·K)", "#,##0.0", 5468.1, _ROUNDED
    )
    why = N_("It follows from the printed h.")
    page.answer(
        "flux",
        N_("Heat flux from the wall"),
        "=Q_NEWTON(@h,1,@T_wall,@T)",
        "W/m²",
        "#,##0",
        273_400,
        why,
    )


def _laminar_tube(page: Exercises) -> None:
    story = N_(
        "Water creeps through an electrically heated tube. Check that the flow is laminar, and find h for a uniform "
        "flux."
    )
    page.begin("laminar", N_("A laminar water heater"), story)
    page.input("D", words.DIAMETER, 0.025, "m")
    page.input("speed", words.VELOCITY, 0.025, "m/s")
    page.input("k", words.K, 0.64, "W/(m·K)")
    page.input("rho", words.RHO, 989.1, "kg/m³")
    page.input("mu", N_("Viscosity, μ"), 0.000577, "Pa·s")
    page.input("cp", words.CP, 4180, "J/(kg·K)")
    page.input("T_in", N_("Inlet temperature"), 15, "°C")
    page.input("T_out", N_("Outlet temperature"), 78.6, "°C")
    page.answer("Re", words.REYNOLDS, "=REYNOLDS(@speed,@D,@mu/@rho)", "", "#,##0.00", 1071.4)
    why = N_("Nu = 4.36 in place of 48/11 gives the printed value.")
    page.answer("h", words.H, '=H_FROM_NU(NU_TUBE_LAMINAR("flux"),@k,@D)', "W/(m²·K)", "0.00", 111.6, why)
    page.result("heat", N_("Total heat taken up"), "=Q_STREAM(@rho*@speed*PI()*@D^2/4,@cp,@T_in,@T_out)", "W", "#,##0")


def _oil_plate(page: Exercises) -> None:
    story = N_(
        "Castor oil flows slowly along a long hot plate. Find the local h at its end, and the heat from each metre "
        "of width."
    )
    page.begin("oil", N_("Oil along a plate"), story)
    page.input("L", words.LENGTH, 6, "m")
    page.input("k", words.K, 0.213, "W/(m·K)")
    page.input("Re", words.REYNOLDS, 5538)
    page.input("Pr", words.PRANDTL, 881)
    page.input("T", words.T_FLUID, 40, "°C")
    page.input("T_wall", words.T_WALL, 90, "°C")
    page.answer(
        "local",
        N_("Local h at the end"),
        "=H_FROM_NU(NU_PLATE_LOCAL(@Re,@Pr),@k,@L)",
        "W/(m²·K)",
        "0.000",
        8.4,
    )
    page.result("layer", N_("Thickness of the boundary layer at the end"), "=BOUNDARY_LAYER(@Re,@L)", "m", "0.000")
    page.step("mean", N_("Mean h"), "=H_FROM_NU(NU_PLATE(@Re,@Pr),@k,@L)", "W/(m²·K)", "0.000")
    page.answer("heat", words.HEAT_RATE, "=Q_NEWTON(@mean,@L,@T_wall,@T)", "W/m", "#,##0", 5040, _THREE_DIGITS)


def _air_plate(page: Exercises) -> None:
    story = N_(
        "Air at 35 m/s passes a 75 cm plate, and its boundary layer turns turbulent on the way. Find the mean Nu, h "
        "and the heat from each metre of width."
    )
    page.begin("air", N_("Fast air along a plate"), story)
    page.input("Re", words.REYNOLDS, 1_475_000, format="#,##0")
    page.input("Pr", words.PRANDTL, 0.7)
    page.input("L", words.LENGTH, 0.75, "m")
    page.input("k", words.K, 0.02723, "W/(m·K)")
    page.input("T", words.T_FLUID, 20, "°C")
    page.input("T_wall", words.T_WALL, 60, "°C")
    page.answer("Nu", words.NUSSELT, "=NU_PLATE(@Re,@Pr)", "", "#,##0.0", 2055)
    page.answer("h", N_("Mean h"), "=H_FROM_NU(@Nu,@k,@L)", "W/(m²·K)", "0.00", 74.6)
    page.answer("heat", words.HEAT_RATE, "=Q_NEWTON(@h,@L,@T_wall,@T)", "W/m", "#,##0", 2238)
