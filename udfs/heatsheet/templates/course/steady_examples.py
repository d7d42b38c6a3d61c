"""The worked examples on the tables, steady conduction and convection."""

from heatsheet.templates import words
from heatsheet.templates.book import Book
from heatsheet.templates.course.exercise import Exercises

_ROUNDED = ("0.03% apart, as rounding Nu on the way would give.", "Diferença de 0,03%, como daria arredondar Nu.")
_THREE_DIGITS = ("The print has three digits.", "O impresso tem três dígitos.")
_T1, _T2 = (
    ("Temperature of the hot face", "Temperatura da face quente"),
    ("Temperature of the cold face", "Temperatura da face fria"),
)
_AREA = ("Area", "Área")


def write(book: Book) -> None:
    for tab, title, examples in (
        (
            ("Conduction", "Condução"),
            ("Examples: table look-ups and steady conduction", "Exemplos: consulta às tabelas e condução permanente"),
            (_look_ups, _glass, _steam_pipe, _iron),
        ),
        (
            ("Tubes", "Tubos"),
            ("Examples: convection in tubes", "Exemplos: convecção em tubos"),
            (_turbulent_tube, _laminar_tube),
        ),
        (
            ("Flat plates", "Placas planas"),
            ("Examples: convection on flat plates", "Exemplos: convecção em placas planas"),
            (_oil_plate, _air_plate),
        ),
    ):
        page = Exercises(book, tab, title)
        for worked in examples:
            worked(page)


def _look_ups(page: Exercises) -> None:
    story = (
        "Four entries of Tables 2 and 4, with no interpolation.",
        "Quatro valores das Tabelas 2 e 4, sem interpolar.",
    )
    page.begin("lookup", ("Reading the tables", "Consultar as tabelas"), story)
    page.answer(
        "slab", ("λ₁ of a slab at Bi = 1", "λ₁ da placa com Bi = 1"), "=BIOT_LAMBDA1(1)", "", "0.000000", 0.8603
    )
    page.answer(
        "cylinder",
        ("λ₁ of a cylinder at Bi = ∞", "λ₁ do cilindro com Bi = ∞"),
        '=BIOT_LAMBDA1("inf","cylinder")',
        "",
        "0.000000",
        2.4048,
    )
    page.answer(
        "sphere",
        ("λ₂ of a sphere at Bi = 0", "λ₂ da esfera com Bi = 0"),
        '=BIOT_LAMBDA(0,2,"sphere")',
        "",
        "0.000000",
        4.4934,
    )
    page.answer("erf", ("erf 0.5", "erf 0,5"), "=ERF_SEMIINF(0.5)", "", "0.000000", 0.5205)


def _glass(page: Exercises) -> None:
    story = (
        "The two faces of a solar collector's glass differ slightly in temperature. Find the heat through it.",
        "As duas faces do vidro de um coletor solar têm temperaturas pouco diferentes. Determine o calor que o "
        "atravessa.",
    )
    page.begin("glass", ("The glass of a collector", "O vidro de um coletor"), story)
    page.input("k", words.K, 1.4, "W/(m·K)")
    page.input("area", _AREA, 1, "m²")
    page.input("L", words.THICKNESS, 0.004, "m")
    page.input("T1", _T1, 20.4, "°C")
    page.input("T2", _T2, 20, "°C")
    page.answer("heat", words.HEAT_RATE, "=Q_WALL(@k,@area,@L,@T1,@T2)", "W", "0.0", 140)


def _steam_pipe(page: Exercises) -> None:
    story = (
        "Both faces of a steam pipe's wall are at known temperatures. Find the heat that it loses.",
        "As duas faces da parede de um tubo de vapor têm temperaturas conhecidas. Determine o calor perdido.",
    )
    page.begin("pipe", ("A steam pipe", "Um tubo de vapor"), story)
    page.input("k", words.K, 20, "W/(m·K)")
    page.input("length", words.LENGTH, 20, "m")
    page.input("r1", ("Inner radius", "Raio interno"), 0.06, "m")
    page.input("r2", ("Outer radius", "Raio externo"), 0.08, "m")
    page.input("T1", _T1, 150, "°C")
    page.input("T2", _T2, 60, "°C")
    page.answer("heat", words.HEAT_RATE, "=Q_PIPE(@k,@length,@r1,@r2,@T1,@T2)", "W", "#,##0", 786_000, _THREE_DIGITS)


def _iron(page: Exercises) -> None:
    story = (
        "All the power of an iron crosses its base plate, whose outer face is at a known temperature. Find the inner "
        "face's.",
        "Toda a potência de um ferro de passar atravessa a base, cuja face externa tem temperatura conhecida. "
        "Determine a da interna.",
    )
    page.begin("iron", ("The base of an iron", "A base de um ferro de passar"), story)
    page.input("power", ("Power", "Potência"), 1200, "W")
    page.input("area", _AREA, 0.03, "m²")
    page.input("L", words.THICKNESS, 0.005, "m")
    page.input("k", words.K, 15, "W/(m·K)")
    page.input("T2", _T2, 520, "°C")
    formula = '=LAYERS_T("slab",{1,0}*@L+{0,1}*@k,BC_FLUX(@power/@area),BC_TEMPERATURE(@T2),0)'
    page.answer("T1", _T1, formula, "°C", "0.0", 533)


def _turbulent_tube(page: Exercises) -> None:
    story = (
        "Water flows at 1 m/s in a tube with a hot wall. Find Nu by Dittus and Boelter, then h with the correction "
        "for the wall's temperature, then the heat flux.",
        "Água escoa a 1 m/s num tubo de parede quente. Determine Nu por Dittus e Boelter, depois h com a correção "
        "para a temperatura da parede e, por fim, o fluxo de calor.",
    )
    page.begin("turbulent", ("Turbulent water in a tube", "Água turbulenta num tubo"), story)
    page.input("D", words.DIAMETER, 0.02, "m")
    page.input("k", words.K, 0.6286, "W/(m·K)")
    page.input("Re", words.REYNOLDS, 30390)
    page.input("Pr", words.PRANDTL, 4.34)
    page.input("Pr_wall", ("Pr at the wall", "Pr na parede"), 1.97)
    page.input("T", words.T_FLUID, 40, "°C")
    page.input("T_wall", words.T_WALL, 90, "°C")
    page.answer(
        "Nu",
        words.NUSSELT,
        "=NU_DITTUS(@Re,@Pr)",
        "",
        "0.00",
        159.5,
        ("The print cuts off the digits.", "O impresso trunca os dígitos."),
    )
    page.answer(
        "h", words.H, "=H_FROM_NU(NU_DITTUS(@Re,@Pr,TRUE,@Pr_wall),@k,@D)", "W/(m²·K)", "#,##0.0", 5468.1, _ROUNDED
    )
    why = ("It follows from the printed h.", "Decorre do h impresso.")
    page.answer(
        "flux",
        ("Heat flux from the wall", "Fluxo de calor da parede"),
        "=Q_NEWTON(@h,1,@T_wall,@T)",
        "W/m²",
        "#,##0",
        273_400,
        why,
    )


def _laminar_tube(page: Exercises) -> None:
    story = (
        "Water creeps through an electrically heated tube. Check that the flow is laminar, and find h for a uniform "
        "flux.",
        "Água escoa devagar num tubo aquecido eletricamente. Confirme que o regime é laminar e determine h com fluxo "
        "uniforme.",
    )
    page.begin("laminar", ("A laminar water heater", "Um aquecedor de água laminar"), story)
    page.input("D", words.DIAMETER, 0.025, "m")
    page.input("speed", words.VELOCITY, 0.025, "m/s")
    page.input("k", words.K, 0.64, "W/(m·K)")
    page.input("rho", words.RHO, 989.1, "kg/m³")
    page.input("mu", ("Viscosity, μ", "Viscosidade, μ"), 0.000577, "Pa·s")
    page.answer("Re", words.REYNOLDS, "=REYNOLDS(@speed,@D,@mu/@rho)", "", "#,##0.00", 1071.4)
    why = ("Nu = 4.36 in place of 48/11 gives the printed value.", "Nu = 4,36 em vez de 48/11 dá o valor impresso.")
    page.answer("h", words.H, '=H_FROM_NU(NU_TUBE_LAMINAR("flux"),@k,@D)', "W/(m²·K)", "0.00", 111.6, why)


def _oil_plate(page: Exercises) -> None:
    story = (
        "Castor oil flows slowly along a long hot plate. Find the local h at its end, and the heat from each metre "
        "of width.",
        "Óleo de rícino escoa devagar ao longo de uma placa quente. Determine o h local no fim da placa e o calor "
        "por metro de largura.",
    )
    page.begin("oil", ("Oil along a plate", "Óleo sobre uma placa"), story)
    page.input("L", words.LENGTH, 6, "m")
    page.input("k", words.K, 0.213, "W/(m·K)")
    page.input("Re", words.REYNOLDS, 5538)
    page.input("Pr", words.PRANDTL, 881)
    page.input("T", words.T_FLUID, 40, "°C")
    page.input("T_wall", words.T_WALL, 90, "°C")
    page.answer(
        "local",
        ("Local h at the end", "h local no fim"),
        "=H_FROM_NU(NU_PLATE_LOCAL(@Re,@Pr),@k,@L)",
        "W/(m²·K)",
        "0.000",
        8.4,
    )
    page.step("mean", ("Mean h", "h médio"), "=H_FROM_NU(NU_PLATE(@Re,@Pr),@k,@L)", "W/(m²·K)", "0.000")
    page.answer("heat", words.HEAT_RATE, "=Q_NEWTON(@mean,@L,@T_wall,@T)", "W/m", "#,##0", 5040, _THREE_DIGITS)


def _air_plate(page: Exercises) -> None:
    story = (
        "Air at 35 m/s passes a 75 cm plate, and its boundary layer turns turbulent on the way. Find the mean Nu.",
        "Ar a 35 m/s passa por uma placa de 75 cm, e a camada limite fica turbulenta no caminho. Determine o Nu médio.",
    )
    page.begin("air", ("Fast air along a plate", "Ar rápido sobre uma placa"), story)
    page.input("Re", words.REYNOLDS, 1_475_000, format="#,##0")
    page.input("Pr", words.PRANDTL, 0.7)
    page.answer("Nu", words.NUSSELT, "=NU_PLATE(@Re,@Pr)", "", "#,##0.0", 2055)
