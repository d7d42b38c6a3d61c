"""The handout's exercises on transient conduction, under their own numbers."""

from functools import partial

from heatsheet.templates import words
from heatsheet.templates.book import Book, Words
from heatsheet.templates.course.exercise import Exercises

_RADIUS = ("Radius", "Raio")
_ASSUMED_K = ("Conductivity (assumed, only to check Bi)", "Condutividade (suposta, só para verificar Bi)")
_LC = ("Volume over area", "Volume sobre área")
_COPPER, _WOOD, _QUARTZ = ("copper", "cobre"), ("wood", "madeira"), ("quartz", "quartzo")


def write(book: Book) -> None:
    for numbers, subject, exercises in (
        ("1, 2", ("lumped bodies", "corpos concentrados"), (_sphere_in_air, _shaft_in_furnace)),
        ("3, 14", ("lumped bodies", "corpos concentrados"), (_wire, _thermocouple)),
        ("4", ("plates", "placas"), (_plates,)),
        ("6, 8", ("a cylinder and a sphere", "um cilindro e uma esfera"), (_sausage, _mill_ball)),
        ("10, 11, 20", ("semi-infinite solids", "sólidos semi-infinitos"), (_touch, _tile, _soil)),
        ("12, 18", ("a can and a shaft", "uma lata e um eixo"), (_can, _cooling_shaft)),
    ):
        word = book.say(("Exercise", "Exercício")) + "s" * ("," in numbers)
        page = Exercises(book, f"Ex. {numbers}", f"{word} {numbers}: {book.say(subject)}")
        for exercise in exercises:
            exercise(page)


def _begin(page: Exercises, number: int, subject: Words, story: Words) -> None:
    page.begin(f"ex{number}", f"{page.book.say(('Exercise', 'Exercício'))} {number}. {page.book.say(subject)}", story)


def _surroundings(page: Exercises, h: float, start: float, fluid: float, unit: str = "°C") -> None:
    page.input("h", words.H, h, "W/(m²·K)")
    words.temperature_inputs(page, start, fluid, unit)


def _lumped_steps(page: Exercises, shape: str) -> None:
    page.step("Lc", _LC, f'=CHAR_LENGTH("{shape}",@D/2)', "m", words.SCIENTIFIC)
    words.diffusivity_step(page)


def _lumped_check(page: Exercises, shape: str) -> None:
    label = ("Bi on volume/area (lumped below 0.1)", "Bi com volume/área (concentrado abaixo de 0,1)")
    page.step("Bi_lumped", label, "=BIOT(@h,@Lc,@k)")
    page.classify(shape, "@D/2", "@time", label=("on the radius", "com o raio"))


def _sphere_in_air(page: Exercises) -> None:
    story = (
        "A copper sphere cools in a stream of air. From one later reading, find h and the heat that it has lost.",
        "Uma esfera de cobre esfria numa corrente de ar. Com uma leitura posterior, determine h e o calor perdido.",
    )
    _begin(page, 1, ("h from a cooling sphere", "h a partir de uma esfera que esfria"), story)
    page.input("D", words.DIAMETER, 0.05, "m")
    words.property_inputs(page, 401, 8933, 385)
    words.temperature_inputs(page, 70, 25)
    page.input("T", ("Reading", "Leitura"), 57, "°C")
    page.input("time", words.TIME, 240, "s")
    _lumped_steps(page, "sphere")
    why = ("The print has two digits.", "O impresso tem dois dígitos.")
    page.answer(
        "h",
        ("(a) Coefficient h", "(a) Coeficiente h"),
        "=H_LUMPED(@T,@Lc,@rho,@cp,@T_i,@T_inf,@time)",
        "W/(m²·K)",
        "0.00",
        41,
        why,
    )
    _lumped_check(page, "sphere")
    why = ("The print does not state its properties of copper.", "O impresso não diz que propriedades do cobre usa.")
    page.answer(
        "heat",
        ("(c) Heat into the sphere", "(c) Calor recebido pela esfera"),
        "=HEAT_MAX(@rho,@cp,PI()*@D^3/6,@T_i,@T)",
        "J",
        "#,##0",
        -2960,
        why,
    )


def _shaft_in_furnace(page: Exercises) -> None:
    story = (
        "How long must a steel shaft stay in a furnace to reach a given temperature? cp is taken near the mean "
        "temperature. Only differences of temperature count here, so kelvin and °C give the same time.",
        "Quanto tempo deve um eixo de aço ficar no forno para atingir certa temperatura? Usa-se o cp perto da "
        "temperatura média. Aqui só contam diferenças de temperatura: kelvin e °C dão o mesmo tempo.",
    )
    _begin(page, 2, ("A shaft in a furnace", "Um eixo num forno"), story)
    page.input("D", words.DIAMETER, 0.084, "m")
    page.input("k", _ASSUMED_K, 50, "W/(m·K)")
    page.input("rho", words.RHO, 7832, "kg/m³")
    page.input("cp", words.CP, 550, "J/(kg·K)")
    _surroundings(page, 120, 300, 1100, "K")
    page.input("T", words.T_TARGET, 850, "K")
    _lumped_steps(page, "cylinder")
    page.answer("time", words.TIME, "=TIME_LUMPED(@h,@Lc,@rho,@cp,@T_i,@T_inf,@T)", "s", "0.0", 877)
    _lumped_check(page, "cylinder")


def _wire(page: Exercises) -> None:
    story = (
        "A current is switched on in a copper wire that starts at the temperature of the fluid around it. Find where "
        "its temperature settles, and how soon it is within 1 K of that.",
        "Liga-se uma corrente num fio de cobre que está à temperatura do fluido à sua volta. Determine a temperatura "
        "final, e em quanto tempo o fio fica a 1 K dela.",
    )
    _begin(page, 3, ("A wire that carries a current", "Um fio percorrido por corrente"), story)
    page.input("D", words.DIAMETER, 0.00145, "m")
    words.property_inputs(page, 401, 8933, 385)
    _surroundings(page, 150, 25, 25)
    page.input("current", ("Current", "Corrente"), 35, "A")
    page.input("resistance", ("Electrical resistance", "Resistência elétrica"), 0.0104, "Ω/m")
    _lumped_steps(page, "cylinder")
    page.step(
        "q",
        ("Heat generated", "Calor gerado"),
        "=GEN_JOULE(@current,@resistance,PI()*@D^2/4)",
        "W/m³",
        words.SCIENTIFIC,
    )
    page.answer(
        "steady",
        ("(a) Steady temperature", "(a) Temperatura final"),
        '=T_GEN_SURFACE("cylinder",@D/2,@q,@h,@T_inf)',
        "°C",
        "0.00",
        43.6,
    )
    page.answer(
        "time",
        ("(b) Time to within 1 K", "(b) Tempo até faltar 1 K"),
        "=TIME_LUMPED(@h,@Lc,@rho,@cp,@T_i,@T_inf,@steady-1,@q)",
        "s",
        "0.00",
        24.3,
    )
    _lumped_check(page, "cylinder")


def _thermocouple(page: Exercises) -> None:
    story = (
        "A spherical junction is put into a gas stream. How long does it take to show 99 % of the step in temperature?",
        "Uma junção esférica é posta numa corrente de gás. Quanto tempo leva para indicar 99 % do degrau de "
        "temperatura?",
    )
    _begin(page, 14, ("The response of a thermocouple", "A resposta de um termopar"), story)
    page.input("D", words.DIAMETER, 0.0012, "m")
    page.input("k", _ASSUMED_K, 35, "W/(m·K)")
    page.input("rho", words.RHO, 8500, "kg/m³")
    page.input("cp", words.CP, 320, "J/(kg·K)")
    page.input("h", words.H, 110, "W/(m²·K)")
    page.input("share", ("Share of the step", "Fração do degrau"), 99, "%")
    _lumped_steps(page, "sphere")
    page.answer("time", words.TIME, "=TIME_LUMPED(@h,@Lc,@rho,@cp,0,100,@share)", "s", "0.00", 22.8)
    _lumped_check(page, "sphere")


def _plates(page: Exercises) -> None:
    story = (
        "Hot plates of copper, wood and quartz, all of one thickness, are cooled in a bath. Find (a) the centre "
        "after an hour, (b) when the surface reaches a given temperature, and (c) when most of the heat has gone.",
        "Placas quentes de cobre, madeira e quartzo, de igual espessura, esfriam num banho. Determine (a) o centro "
        "após uma hora, (b) quando a superfície atinge certa temperatura e (c) quando quase todo o calor saiu.",
    )
    _begin(page, 4, ("Three plates in a bath", "Três placas num banho"), story)
    of = partial(words.qualified, page.book)
    page.input("L", ("Half-thickness", "Meia espessura"), 0.05, "m")
    _surroundings(page, 100, 90, 20)
    page.input("time", ("(a) Time", "(a) Tempo"), 3600, "s")
    page.input("T", ("(b) Surface temperature", "(b) Temperatura da superfície"), 40, "°C")
    page.input("share", ("(c) Share of the heat", "(c) Fração do calor"), 0.95)
    for material, k, rho, cp in ((_COPPER, 400, 8933, 388), (_WOOD, 0.17, 545, 2385), (_QUARTZ, 7.7, 2650, 784)):
        case = f"_{material[0]}"
        words.property_inputs(page, k, rho, cp, case, material)
        words.diffusivity_step(page, case, material)

    page.heading(("(a) The centre after the given time", "(a) O centro após o tempo dado"))
    for material, printed in ((_COPPER, 29), (_WOOD, 77)):
        case = f"_{material[0]}"
        page.classify("slab", "@L", "@time", case, material)
        formula = f'=T_BODY(@k{case},@alpha{case},@h,@T_i,@T_inf,@time,"slab",@L)'
        page.answer(f"centre{case}", of(words.CENTRE, material), formula, "°C", "0.00", printed)

    page.heading(("(b) Time until the surface is cool", "(b) Tempo até a superfície esfriar"))
    surface = '=TIME_TO_T(@k_{0},@alpha_{0},@h,@T_i,@T_inf,@T,"slab",@L,@L)/60'
    page.answer("minutes_quartz", of(words.TIME, _QUARTZ), surface.format("quartz"), "min", "0.00", 22)
    page.classify("slab", "@L", "60*@minutes_quartz", "_quartz", _QUARTZ)
    why = (
        "One term fails at so small a Fo, so the print gives only a bound.",
        "Um termo falha com Fo tão pequeno, e o impresso dá só um limite.",
    )
    page.answer("minutes_wood", of(words.TIME, _WOOD), surface.format("wood"), "min", "0.00", "< 3", why)
    page.step("early_Fo", of(words.FOURIER, _WOOD), "=FOURIER(@alpha_wood,60*@minutes_wood,@L)")
    page.regime("early_regime", "@Bi_wood,@early_Fo")

    page.heading(("(c) Time until most of the heat has gone", "(c) Tempo até sair quase todo o calor"))
    page.step("late_Fo", of(words.FOURIER, _QUARTZ), "=FO_FOR_HEAT(@Bi_quartz,@share)")
    page.answer("minutes_heat", of(words.TIME, _QUARTZ), "=@late_Fo*@L^2/@alpha_quartz/60", "min", "0.00", 63)


def _sausage(page: Exercises) -> None:
    story = (
        "A sausage from the refrigerator goes into boiling water. It is cooked when its axis is hot enough. How long "
        "does that take?",
        "Uma salsicha sai da geladeira para a água fervente. Está cozida quando o eixo fica quente o bastante. "
        "Quanto tempo leva?",
    )
    _begin(page, 6, ("Cooking a sausage", "Cozinhar uma salsicha"), story)
    page.input("r", _RADIUS, 0.01, "m")
    words.property_inputs(page, 0.5, 890, 3400)
    _surroundings(page, 100, 5, 100)
    page.input("T", words.T_TARGET, 80, "°C")
    words.diffusivity_step(page)
    page.answer("minutes", words.TIME, '=TIME_TO_T(@k,@alpha,@h,@T_i,@T_inf,@T,"cylinder",@r)/60', "min", "0.00", 7.3)
    page.classify("cylinder", "@r", "60*@minutes")


def _mill_ball(page: Exercises) -> None:
    story = (
        "A hot ball for a mill is quenched. How long does it take to lose a given share of its heat?",
        "Uma bola de moinho quente é temperada. Quanto tempo leva para perder certa fração do seu calor?",
    )
    _begin(page, 8, ("Quenching a mill ball", "Têmpera de uma bola de moinho"), story)
    page.input("r", _RADIUS, 0.1, "m")
    page.input("alpha", words.ALPHA, 2e-5, "m²/s", words.SCIENTIFIC)
    page.input("Bi", words.BIOT, 2)
    page.input("share", ("Share of the heat", "Fração do calor"), 0.75)
    page.step("Fo", words.FOURIER, '=FO_FOR_HEAT(@Bi,@share,"sphere")')
    page.regime("regime", '@Bi,@Fo,"sphere"')
    page.answer("time", words.TIME, "=@Fo*@r^2/@alpha", "s", "0.0", 163)


def _touch(page: Exercises) -> None:
    story = (
        "At one temperature, copper feels colder than concrete. The heat drawn from a hand goes as √(kρc): compare "
        "the two.",
        "À mesma temperatura, o cobre parece mais frio que o concreto. O calor tirado da mão varia com √(kρc): "
        "compare os dois.",
    )
    _begin(page, 10, ("Cold to the touch", "Frio ao toque"), story)
    words.property_inputs(page, 401, 8933, 385, "_copper", _COPPER)
    words.property_inputs(page, 1.4, 2300, 880, "_concrete", ("concrete", "concreto"))
    formula = "=EFFUSIVITY(@k_copper,@rho_copper,@cp_copper)/EFFUSIVITY(@k_concrete,@rho_concrete,@cp_concrete)"
    page.answer("ratio", ("Ratio of the heat fluxes", "Razão entre os fluxos de calor"), formula, "", "0.00", 22)


def _tile(page: Exercises) -> None:
    story = (
        "A hot plate is held on a floor tile until the glue below has been soft for some minutes. Tile and floor "
        "count as one semi-infinite solid. Find the whole time, and the glue's temperature at its end.",
        "Uma chapa quente fica sobre um ladrilho até a cola abaixo passar alguns minutos amolecida. Ladrilho e piso "
        "contam como um só sólido semi-infinito. Determine o tempo total e a temperatura final da cola.",
    )
    _begin(page, 11, ("Lifting a tile", "Soltar um ladrilho"), story)
    page.input("x", words.THICKNESS, 0.004, "m")
    page.input("alpha", words.ALPHA, 1e-7, "m²/s", words.SCIENTIFIC)
    page.input("T_i", words.T_START, 25, "°C")
    page.input("T_s", ("Temperature of the plate", "Temperatura da chapa"), 150, "°C")
    page.input("T", ("The glue softens at", "A cola amolece a"), 50, "°C")
    page.input("hold", ("Time to keep it soft", "Tempo de permanência"), 3, "min")
    page.answer(
        "minutes",
        ("(a) Whole time", "(a) Tempo total"),
        "=TIME_SEMIINF(@alpha,@T_i,@T_s,@T,@x)/60+@hold",
        "min",
        "0.000",
        3.81,
    )
    page.step("eta", "η = x/√(4αt)", "=@x/SQRT(4*@alpha*60*@minutes)")
    page.answer(
        "peak",
        ("(b) The glue at the end", "(b) A cola no final"),
        "=T_SEMIINF(@alpha,@T_i,@T_s,60*@minutes,@x)",
        "°C",
        "0.00",
        94,
    )


def _soil(page: Exercises) -> None:
    story = (
        "A freezing wind blows over soil for a night. Find the temperature at two depths.",
        "Um vento gelado sopra sobre o solo durante uma noite. Determine a temperatura em duas profundidades.",
    )
    _begin(page, 20, ("Soil under a cold wind", "Solo sob vento frio"), story)
    page.input("k", words.K, 0.9, "W/(m·K)")
    page.input("alpha", words.ALPHA, 1.6e-5, "m²/s", words.SCIENTIFIC)
    _surroundings(page, 40, 15, -8)
    page.input("time", words.TIME, 36000, "s")
    page.input("shallow", ("First depth", "Primeira profundidade"), 0.1, "m")
    page.input("deep", ("Second depth", "Segunda profundidade"), 0.5, "m")
    page.step("beta", "β = h√(αt)/k", "=@h*SQRT(@alpha*@time)/@k", format="0.00")
    why = ("The print takes h as infinite.", "O impresso toma h como infinito.")
    formula = "=T_SEMIINF_CONV(@k,@alpha,@h,@T_i,@T_inf,@time,@shallow)"
    page.answer("first", ("At the first depth", "Na primeira profundidade"), formula, "°C", "0.00", -6.3, why)
    label = ("At the second depth, with h infinite", "Na segunda profundidade, com h infinito")
    why = ("The printed sign is wrong.", "O sinal impresso está errado.")
    page.answer("second", label, "=T_SEMIINF(@alpha,@T_i,@T_inf,@time,@deep)", "°C", "0.00", -0.2, why)


def _can(page: Exercises) -> None:
    story = (
        "A can of food is heated by steam. Its θ is that of a long cylinder times that of a slab. Find its coldest "
        "point, and the centre of its lid.",
        "Uma lata de alimento é aquecida com vapor. O seu θ é o de um cilindro longo vezes o de uma placa. Determine "
        "o ponto mais frio e o centro da tampa.",
    )
    _begin(page, 12, ("A can in steam", "Uma lata em vapor"), story)
    page.input("r", _RADIUS, 0.04, "m")
    page.input("L", ("Half-height", "Meia altura"), 0.05, "m")
    words.property_inputs(page, 1.2, 1100, 3400)
    _surroundings(page, 2500, 20, 120)
    page.input("time", words.TIME, 1800, "s")
    words.diffusivity_step(page)
    for label, size in zip(words.SHAPES, ("@L", "@r"), strict=False):
        page.classify(label[0], size, "@time", f"_{label[0]}", label, shared=True)
    formula = '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"cylinder",@r,0,"slab",@L,{})'
    page.answer("coldest", ("Coldest point", "Ponto mais frio"), formula.format(0), "°C", "0.00", 105)
    page.answer("lid", ("Centre of the lid", "Centro da tampa"), formula.format("@L"), "°C", "0.00", 120)


def _cooling_shaft(page: Exercises) -> None:
    story = (
        "A long stainless shaft leaves an oven and cools. Find the temperature of its axis, and the heat exchanged "
        "by each metre.",
        "Um eixo longo de aço inox sai do forno e esfria. Determine a temperatura no centro e o calor trocado por "
        "metro.",
    )
    _begin(page, 18, ("A cooling shaft", "Um eixo que esfria"), story)
    page.input("r", _RADIUS, 0.175, "m")
    words.property_inputs(page, 14.9, 7900, 477)
    _surroundings(page, 60, 500, 150)
    page.input("time", words.TIME, 1200, "s")
    words.diffusivity_step(page)
    page.classify("cylinder", "@r", "@time")
    page.answer(
        "one_term",
        ("Axis, by one term", "Centro, com um termo"),
        "=T_FROM_THETA(THETA_CYLINDER(@Bi,@Fo,0,1),@T_i,@T_inf)",
        "°C",
        "0.00",
        486,
    )
    why = (
        "The print uses one term below Fo = 0.2, and is 6 K too high.",
        "O impresso usa um termo abaixo de Fo = 0,2 e fica 6 K acima.",
    )
    page.answer(
        "axis",
        ("Axis, exact", "Centro, exato"),
        '=T_BODY(@k,@alpha,@h,@T_i,@T_inf,@time,"cylinder",@r)',
        "°C",
        "0.00",
        486,
        why,
    )
    why = (
        "The print says kJ/m where it means MJ/m; the numbers are within 1%.",
        "O impresso diz kJ/m em vez de MJ/m; os números diferem menos de 1%.",
    )
    formula = '=HEAT_FRACTION(@Bi,@Fo,"cylinder")*HEAT_MAX(@rho,@cp,PI()*@r^2,@T_i,@T_inf)/10^6'
    page.answer("heat", ("Heat into the shaft", "Calor recebido pelo eixo"), formula, "MJ/m", "0.00", -22.3, why)
