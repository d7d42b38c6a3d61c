"""The Heisler and Gröber charts, one sheet for each shape."""

from heatsheet.catalog.language import N_
from heatsheet.templates import words
from heatsheet.templates.book import HEADER, INPUT, Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page

_BIOTS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100)
_THETAS = [0.9999, 0.999, 0.99, 0.98, *(n / 20 for n in range(19, 2, -1)), *words.decades(-3, -1)[::-1]]


def write(book: Book) -> None:
    for shape, name in zip(words.SHAPES, words.SHAPE_TITLES, strict=True):
        _sheet(book, shape, name)


def _sheet(book: Book, shape: str, name: str) -> None:
    title = f"{book.say(name)}: {book.say(N_('the Heisler and Gröber charts'))}"
    page, theta = Page(book, shape, name, title), f"THETA_{shape.upper()}"
    page.input("Bi", words.BIOT, 2)
    page.input("Fo", words.FOURIER, 0.5)
    page.result("centre", N_("θ at the centre"), f"={theta}(@Bi,@Fo,0)", format="0.0000")
    page.result("surface", N_("θ at the surface"), f"={theta}(@Bi,@Fo,1)", format="0.0000")
    page.result("heat", "Q/Q∞", f'=HEAT_FRACTION(@Bi,@Fo,"{shape}")', format="0.0000")
    page.step("Bi2Fo", "Bi²·Fo", "=IF(ISNUMBER(@Bi),@Bi^2*@Fo,10^9)")
    page.verdict("regime", words.REGIME, words.regime(book, f'@Bi,@Fo,"{shape}"'))

    fourier, log_theta = Axis(words.FOURIER, 0.001, 1000, log=True), Axis("θ", 0.001, 1, log=True)
    places = (("centre", words.CENTRE), ("surface", words.SURFACE))
    for place, label in places:
        series = (Family(f"{place}_Fo", f"{place}_theta", f"{place}_Bi"), Curve("Fo", place, words.YOUR_POINT))
        draw(page, Chart(label, fourier, log_theta, series), rows=15)
    series = (Family("heat_x", "heat_curves", "heat_Bi"), Curve("Bi2Fo", "heat", words.YOUR_POINT))
    exchanged = N_("Heat exchanged")
    draw(page, Chart(exchanged, Axis("Bi²·Fo", 1e-4, 1e4, log=True), Axis("Q/Q∞", 0, 1), series), rows=15)
    page.end_print()

    # Each curve is the Fo at which it reaches each θ, so that no point falls off the log scale.
    biots = words.labelled("Bi")
    copied = ["=[centre_Bi]"] * len(_BIOTS)
    for position, (place, label) in enumerate(places):
        page.heading(f"{book.say(label)}: {book.say(N_('the Fo that gives each θ'))}")
        across = Column(f"{place}_Bi", "", *((copied, biots, HEADER) if position else (_BIOTS, biots, INPUT)))
        formula = f'=FO_FOR_THETA([{place}_Bi],[{place}_theta],{position},"{shape}")'
        page.grid(f"{place}_Fo", Column(f"{place}_theta", "θ", _THETAS), across, formula, words.SCIENTIFIC)
    page.heading("Q/Q∞")
    down, across = Column("heat_x", "Bi²·Fo", words.decades(-4, 4)), Column("heat_Bi", "", copied, biots, HEADER)
    page.grid("heat_curves", down, across, f'=HEAT_FRACTION([heat_Bi],[heat_x]/[heat_Bi]^2,"{shape}")')
