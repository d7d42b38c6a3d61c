"""Labels and small formulas that many sheets share."""

from collections.abc import Sequence

from heatsheet.catalog.language import N_
from heatsheet.templates import limits
from heatsheet.templates.book import HEADER, Book
from heatsheet.templates.page import Column, Page

INPUTS = N_("Inputs")
STEPS = N_("Steps")
RESULTS = N_("Results")
CHART_DATA = N_("Chart data")
YOUR_POINT = N_("Your point")
CHECK = N_("Check")
EXACT = N_("Exact")
ONE_TERM = N_("One term")
PRINTED = N_("Printed")
DIFFERENCE = N_("Difference")

SHAPE = N_("Shape")
SHAPES = (N_("slab"), N_("cylinder"), N_("sphere"))
SHAPE_TITLES = (N_("Slab"), N_("Cylinder"), N_("Sphere"))
BIOT = N_("Biot number, Bi")
FOURIER = N_("Fourier number, Fo")
POSITION = N_("Position (0 centre, 1 surface)")
REGIME = N_("Simplest model that holds")
CENTRE = N_("Centre")
SURFACE = N_("Surface")
SIZE = N_("Half-thickness or radius")
DIAMETER = N_("Diameter")
RADIUS = N_("Radius")
LC = N_("Volume over area")
BI_LUMPED = N_("Bi on volume/area (lumped below 0.1)")
LENGTH = N_("Length")
THICKNESS = N_("Thickness")
TIME = N_("Time")
MINUTES_AXIS = N_("Time [min]")
CELSIUS_AXIS = N_("Temperature [°C]")

K = N_("Conductivity, k")
RHO = N_("Density, ρ")
CP = N_("Specific heat, cp")
ALPHA = N_("Diffusivity, α")
H = N_("Convection coefficient, h")
T_START = N_("Starting temperature")
T_FLUID = N_("Fluid temperature")
T_TARGET = N_("Temperature to reach")
T_WALL = N_("Wall temperature")
VELOCITY = N_("Speed")
REYNOLDS = N_("Reynolds number, Re")
PRANDTL = N_("Prandtl number, Pr")
NUSSELT = N_("Nusselt number, Nu")
HEAT_RATE = N_("Heat rate")
PROPERTIES = (("k", K, "W/(m·K)"), ("rho", RHO, "kg/m³"), ("cp", CP, "J/(kg·K)"))

DEFINITIONS = N_("θ = (T − T∞)/(Ti − T∞). Bi = hL/k and Fo = αt/L², where L is the half-thickness or the radius.")
SCIENTIFIC = "0.000E+00"
REGIMES = (N_("lumped"), N_("one term"), N_("semi-infinite"), N_("full series"), N_("fixed surface temperature"))


def regime(book: Book, arguments: str) -> str:
    """TRANSIENT_REGIME, which answers in English, in the book's language."""
    formula = f"TRANSIENT_REGIME({arguments})"
    for name in REGIMES:
        if book.say(name) != name:
            formula = f'SUBSTITUTE({formula},"{name}",{book.quote(name)})'
    return f"={formula}"


def theta_of_shape(arguments: str) -> str:
    """θ for the page's @shape, in either language and under any alias."""
    slab, cylinder, sphere = (f"THETA_{shape.upper()}({arguments})" for shape in SHAPES)
    return f"IF(@dimensions=1,{slab},IF(@dimensions=2,{cylinder},{sphere}))"


def begin_results(page: Page, verdict: str = "why") -> None:
    page.heading(RESULTS)
    page.verdict(verdict)


def begin_data(page: Page, heading: str = CHART_DATA) -> None:
    """What follows is not printed."""
    page.end_print()
    page.heading(heading)


def shape_input(page: Page, first: int = 0) -> None:
    page.choice("shape", SHAPE, SHAPES, first)


def dimensions_step(page: Page) -> None:
    label = N_("Size over volume/area")
    page.step("dimensions", label, "=ROUND(1/CHAR_LENGTH(@shape,1),0)", format="0")


def qualified(book: Book, label: str, case: str) -> str:
    """The label with its case, if any, in brackets."""
    return book.say(label) + (f" ({book.say(case)})" if case else "")


def property_inputs(page: Page, k: float, rho: float, cp: float, case: str = "", material: str = "") -> None:
    """On a page with several materials, `case` ends each name and `material` each label."""
    for (name, label, unit), value in zip(PROPERTIES, (k, rho, cp), strict=True):
        page.input(name + case, qualified(page.book, label, material), value, unit)


def diffusivity_step(page: Page, case: str = "", material: str = "") -> None:
    formula = f"=DIFFUSIVITY(@k{case},@rho{case},@cp{case})"
    page.step(f"alpha{case}", qualified(page.book, ALPHA, material), formula, "m²/s", SCIENTIFIC)


def temperature_inputs(page: Page, start: float, fluid: float, unit: str = "°C") -> None:
    page.input("T_i", T_START, start, unit)
    page.input("T_inf", T_FLUID, fluid, unit)


def target_input(page: Page, value: float, name: str = "T_target", label: str = T_TARGET, unit: str = "°C") -> None:
    page.input(name, label, value, unit)
    between = f"AND((@{name}-@T_i)*(@T_inf-@{name})>=0,@{name}<>@T_inf)"
    page.rule(between, N_("{a} is never reached: it must lie between {b} and {c}."), name, "T_i", "T_inf")


def biot_and_fourier(page: Page, Bi: float, Fo: float) -> None:
    page.input("Bi", BIOT, Bi, within=limits.UP_TO_INFINITY)
    page.input("Fo", FOURIER, Fo, within=limits.NOT_NEGATIVE)


def labelled(symbol: str, unit: str = "") -> str:
    """A number format that makes a value read "Bi = 2", in its cell and in a legend."""
    return f'"{symbol} = "General"{unit}";;"{symbol} = "0"{unit}";"{symbol} = "@'


def family(name: str, symbol: str, cells: Sequence[float | str], unit: str = "", guarded: bool = True) -> Column:
    """The row of values that heads a grid, and names each of its curves in a legend."""
    return Column(name, "", cells, labelled(symbol, unit), HEADER, guarded=guarded)


def decades(first: int, last: int, marks: tuple[float, ...] = (1, 1.5, 2, 3, 5, 7)) -> list[float]:
    return [float(f"{mark}e{power}") for power in range(first, last) for mark in marks] + [10.0**last]
