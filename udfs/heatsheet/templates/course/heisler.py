"""The Heisler and Gröber charts, one sheet for each shape."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import HEADER, Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page

_BIOTS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100)
_THETAS = [
    0.999,
    0.98,
    0.94,
    0.88,
    0.8,
    0.7,
    0.6,
    0.5,
    0.4,
    0.3,
    0.2,
    0.14,
    *words.decades(-3, -1, (1, 2, 3.5, 6))[::-1],
]


def write(book: Book) -> None:
    for shape, name in zip(words.SHAPES, words.SHAPE_TITLES, strict=True):
        _sheet(book, shape, name)


def _sheet(book: Book, shape: str, name: str) -> None:
    title = f"{book.say(name)}: {book.say(N_('the Heisler and Gröber charts'))}"
    page, theta = Page(book, shape, name, title, sketch="shapes"), f"THETA_{shape.upper()}"
    page.text(words.DEFINITIONS)
    words.biot_and_fourier(page, 2, 0.5)
    page.input("position", words.POSITION, 0.7, within=limits.SHARE)
    page.result("centre", N_("θ at the centre"), f"={theta}(@Bi,@Fo,0)", format="0.0000")
    page.result("surface", N_("θ at the surface"), f"={theta}(@Bi,@Fo,1)", format="0.0000")
    page.result(
        "correction",
        N_("θ at the position, over θ at the centre"),
        f"={theta}(@Bi,@Fo,@position)/MAX(@centre,1E-300)",
        format="0.0000",
    )
    page.result("heat", "Q/Q∞", f'=HEAT_FRACTION(@Bi,@Fo,"{shape}")', format="0.0000")
    page.step("Bi2Fo", "Bi²·Fo", "=IF(ISNUMBER(@Bi),@Bi^2*@Fo,10^9)")
    page.statement("regime", words.REGIME, words.regime(book, f'@Bi,@Fo,"{shape}"'))

    page.verdict()
    fourier, log_theta = Axis(words.FOURIER, 0.001, 1000, log=True), Axis("θ", 0.001, 1, log=True)
    places = (("centre", words.CENTRE), ("surface", words.SURFACE))
    for place, label in places:
        series = (Family(f"{place}_Fo", f"{place}_theta", f"{place}_Bi"), Curve("Fo", place, words.YOUR_POINT))
        draw(page, Chart(label, fourier, log_theta, series), rows=30 if place == "centre" else 24)
    series = (Family("late_Bi", "late", "places"), Curve("Bi", "correction", words.YOUR_POINT))
    correction = N_("Position correction, once one term holds")
    draw(page, Chart(correction, Axis(words.BIOT, 0.01, 100, log=True), Axis("θ/θ₀", 0, 1), series), rows=24)
    series = (Family("heat_x", "heat_curves", "heat_Bi"), Curve("Bi2Fo", "heat", words.YOUR_POINT))
    exchanged = N_("Heat exchanged")
    draw(page, Chart(exchanged, Axis("Bi²·Fo", 1e-4, 1e4, log=True), Axis("Q/Q∞", 0, 1), series), rows=24)
    page.end_print()

    # Each curve is the Fo at which it reaches each θ, so that no point falls off the log scale.
    # The curves need nothing from the reader's point, so they stay while that is faulty.
    biots = words.labelled("Bi")
    copied = ["=[centre_Bi]"] * len(_BIOTS)
    for position, (place, label) in enumerate(places):
        page.heading(f"{book.say(label)}: {book.say(N_('the Fo that gives each θ'))}")
        across = (
            Column(f"{place}_Bi", "Bi", copied, biots, HEADER, guarded=False)
            if position
            else Column("centre_Bi", "Bi", _BIOTS, biots, limits=limits.POSITIVE, guarded=False)
        )
        formula = f'=FO_FOR_THETA([{place}_Bi],[{place}_theta],{position},"{shape}")'
        page.grid(f"{place}_Fo", Column(f"{place}_theta", "θ", _THETAS), across, formula, words.SCIENTIFIC)
    page.heading("Q/Q∞")
    down = Column("heat_x", "Bi²·Fo", words.decades(-4, 4, (1, 2.2, 4.6)))
    across = words.family("heat_Bi", "Bi", copied, guarded=False)
    page.grid("heat_curves", down, across, f'=HEAT_FRACTION([heat_Bi],[heat_x]/[heat_Bi]^2,"{shape}")')
    page.heading("θ/θ₀")
    down = Column("late_Bi", "Bi", words.decades(-2, 2, (1, 1.8, 3.2, 5.6)))
    across = words.family("places", "x/L" if shape == "slab" else "r/R", [0.2, 0.4, 0.6, 0.8, 0.9, 1], guarded=False)
    mode = {"slab": "COS({0})", "cylinder": "BESSEL_J0({0})", "sphere": "SIN({0})/({0})"}[shape]
    page.grid("late", down, across, "=" + mode.format("[roots]*[places]"))
    page.row += 1
    page.table(
        Column("roots", "λ₁", [f'=BIOT_LAMBDA1([late_Bi],"{shape}")'] * len(down.cells), "0.0000", guarded=False)
    )
