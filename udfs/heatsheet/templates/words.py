"""Labels and small formulas that many sheets share."""

from heatsheet.templates.book import Book, Words
from heatsheet.templates.page import Page

INPUTS = ("Inputs", "Dados")
STEPS = ("Steps", "Passos")
RESULTS = ("Results", "Resultados")
CHART_DATA = ("Chart data", "Dados dos gráficos")
YOUR_POINT = ("Your point", "O seu ponto")
CHECK = ("Check", "Verificação")
EXACT = ("Exact", "Exato")
ONE_TERM = ("One term", "Um termo")
PRINTED = ("Printed", "Impresso")
DIFFERENCE = ("Difference", "Diferença")

SHAPE = ("Shape", "Forma")
SHAPES = (("slab", "placa"), ("cylinder", "cilindro"), ("sphere", "esfera"))
SHAPE_TITLES = (("Slab", "Placa"), ("Cylinder", "Cilindro"), ("Sphere", "Esfera"))
BIOT = ("Biot number, Bi", "Número de Biot, Bi")
FOURIER = ("Fourier number, Fo", "Número de Fourier, Fo")
POSITION = ("Position (0 centre, 1 surface)", "Posição (0 centro, 1 superfície)")
REGIME = ("Simplest model that holds", "Modelo mais simples válido")
CENTRE = ("Centre", "Centro")
SURFACE = ("Surface", "Superfície")
SIZE = ("Half-thickness or radius", "Meia espessura ou raio")
DIAMETER = ("Diameter", "Diâmetro")
LENGTH = ("Length", "Comprimento")
THICKNESS = ("Thickness", "Espessura")
TIME = ("Time", "Tempo")
MINUTES_AXIS = ("Time [min]", "Tempo [min]")
CELSIUS_AXIS = ("Temperature [°C]", "Temperatura [°C]")

K = ("Conductivity, k", "Condutividade, k")
RHO = ("Density, ρ", "Massa específica, ρ")
CP = ("Specific heat, cp", "Calor específico, cp")
ALPHA = ("Diffusivity, α", "Difusividade, α")
H = ("Convection coefficient, h", "Coeficiente de convecção, h")
T_START = ("Starting temperature", "Temperatura inicial")
T_FLUID = ("Fluid temperature", "Temperatura do fluido")
T_TARGET = ("Temperature to reach", "Temperatura a atingir")
T_WALL = ("Wall temperature", "Temperatura da parede")
VELOCITY = ("Speed", "Velocidade")
REYNOLDS = ("Reynolds number, Re", "Número de Reynolds, Re")
PRANDTL = ("Prandtl number, Pr", "Número de Prandtl, Pr")
NUSSELT = ("Nusselt number, Nu", "Número de Nusselt, Nu")
HEAT_RATE = ("Heat rate", "Taxa de calor")
PROPERTIES = (("k", K, "W/(m·K)"), ("rho", RHO, "kg/m³"), ("cp", CP, "J/(kg·K)"))

SCIENTIFIC = "0.000E+00"
REGIMES = {
    "lumped": "concentrado",
    "one term": "um termo",
    "semi-infinite": "semi-infinito",
    "full series": "série completa",
    "fixed surface temperature": "temperatura superficial fixa",
}


def regime(book: Book, arguments: str) -> str:
    """TRANSIENT_REGIME, which answers in English, in the book's language."""
    formula = f"TRANSIENT_REGIME({arguments})"
    for pair in REGIMES.items():
        if book.say(pair) != pair[0]:
            formula = f'SUBSTITUTE({formula},"{pair[0]}",{book.quote(pair)})'
    return f"={formula}"


def theta_of_shape(arguments: str) -> str:
    """θ for the page's @shape, in either language and under any alias."""
    slab, cylinder, sphere = (f"THETA_{shape.upper()}({arguments})" for shape, _ in SHAPES)
    return f"IF(@dimensions=1,{slab},IF(@dimensions=2,{cylinder},{sphere}))"


def shape_input(page: Page, first: int = 0) -> None:
    page.choice("shape", SHAPE, SHAPES, first)


def dimensions_step(page: Page) -> None:
    label = ("Size over volume/area", "Tamanho sobre volume/área")
    page.step("dimensions", label, "=ROUND(1/CHAR_LENGTH(@shape,1),0)", format="0")


def qualified(book: Book, label: Words, case: Words) -> str:
    """The label with its case, if any, in brackets."""
    return book.say(label) + (f" ({book.say(case)})" if case else "")


def property_inputs(page: Page, k: float, rho: float, cp: float, case: str = "", material: Words = "") -> None:
    """On a page with several materials, `case` ends each name and `material` each label."""
    for (name, label, unit), value in zip(PROPERTIES, (k, rho, cp), strict=True):
        page.input(name + case, qualified(page.book, label, material), value, unit)


def diffusivity_step(page: Page, case: str = "", material: Words = "") -> None:
    formula = f"=DIFFUSIVITY(@k{case},@rho{case},@cp{case})"
    page.step(f"alpha{case}", qualified(page.book, ALPHA, material), formula, "m²/s", SCIENTIFIC)


def temperature_inputs(page: Page, start: float, fluid: float, unit: str = "°C") -> None:
    page.input("T_i", T_START, start, unit)
    page.input("T_inf", T_FLUID, fluid, unit)


def labelled(symbol: str, unit: str = "") -> str:
    """A number format that makes a value read "Bi = 2", in its cell and in a legend."""
    return f'"{symbol} = "General"{unit}";;"{symbol} = "0"{unit}";"{symbol} = "@'


def decades(first: int, last: int, marks: tuple[float, ...] = (1, 1.5, 2, 3, 5, 7)) -> list[float]:
    return [float(f"{mark}e{power}") for power in range(first, last) for mark in marks] + [10.0**last]
