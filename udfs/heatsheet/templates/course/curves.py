"""Eigenvalues, Bessel functions, the semi-infinite solid, and profiles through a slab."""

from itertools import product

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.charts import Axis, Chart, Curve, Family, draw
from heatsheet.templates.page import Column, Page

_ROOTS = ((1, "λ₁"), (2, "λ₂"))


def eigenvalues(book: Book) -> None:
    title = N_("The first two eigenvalues against Bi")
    page = Page(book, "roots", N_("Eigenvalues"), title)
    words.shape_input(page)
    page.input("Bi", words.BIOT, 2, within=limits.UP_TO_INFINITY)
    for n, symbol in _ROOTS:
        page.result(f"lambda{n}", symbol, f"=BIOT_LAMBDA(@Bi,{n},@shape)", format="0.000000")
    page.verdict(lines=1)
    shapes = [(shape, book.say(name)) for shape, name in zip(words.SHAPES, words.SHAPE_TITLES, strict=True)]
    for n, symbol in _ROOTS:
        series = [
            *(Curve("Biots", f"{shape}{n}", name) for shape, name in shapes),
            Curve("Bi", f"lambda{n}", words.YOUR_POINT),
        ]
        draw(
            page,
            Chart(symbol, Axis(words.BIOT, 0.001, 1000, log=True), Axis(symbol, 3 * (n - 1), 3 * n + 0.5), series),
            rows=20,
        )
    words.begin_data(page)
    page.table(
        Column("Biots", "Bi", words.decades(-3, 3)),
        *(
            Column(f"{shape}{n}", f"{name}, {symbol}", f'=BIOT_LAMBDA([Biots],{n},"{shape}")', "0.0000")
            for (n, symbol), (shape, name) in product(_ROOTS, shapes)
        ),
    )


def bessel(book: Book) -> None:
    page = Page(book, "functions", "Bessel", N_("The Bessel functions J₀ and J₁"), landscape=True)
    page.input("x", "x", 3, within=limits.ANY)
    page.result("J0", "J₀(x)", "=BESSEL_J0(@x)", format="0.000000")
    page.result("J1", "J₁(x)", "=BESSEL_J1(@x)", format="0.000000")
    page.verdict(lines=1)
    points = [
        Curve("x", name, f"{book.say(words.YOUR_POINT)}, {symbol}") for name, symbol in (("J0", "J₀"), ("J1", "J₁"))
    ]
    series = [Curve("xs", "J0s", "J₀"), Curve("xs", "J1s", "J₁"), *points]
    draw(page, Chart(N_("J₀ and J₁"), Axis("x", 0, 12), Axis("J(x)", -0.6, 1, format="0.0"), series), rows=20)
    words.begin_data(page)
    page.table(
        Column("xs", "x", [n / 5 for n in range(61)], "0.0"),
        Column("J0s", "J₀(x)", "=BESSEL_J0([xs])", "0.0000"),
        Column("J1s", "J₁(x)", "=BESSEL_J1([xs])", "0.0000"),
    )


def semi_infinite(book: Book) -> None:
    title = N_("The semi-infinite solid with convection")
    page = Page(book, "semi", N_("Semi-infinite"), title, sketch="ground")
    page.text(N_("θ = (T − T∞)/(Ti − T∞) = erf η + exp(2ηβ + β²) erfc(η + β). With β = ∞, the surface is held at T∞."))
    page.input("eta", "η = x/√(4αt)", 0.4, within=limits.NOT_NEGATIVE)
    page.input("beta", "β = h√(αt)/k", 0.7, within=limits.UP_TO_INFINITY)
    page.result("theta", "θ", "=ERF_SEMIINF(@eta,@beta)", format="0.0000")
    page.result("change", "1 − θ", "=1-@theta", format="0.0000")
    page.verdict(lines=1)
    eta, against = Axis("η", 0, 2), book.say(N_("against η"))
    for symbol, axis, grid, point in (
        ("θ", Axis("θ", 0, 1), "thetas", "theta"),
        ("1 − θ", Axis("1 − θ", 0.001, 1, log=True), "changes", "change"),
    ):
        series = (Family("etas", grid, "betas"), Curve("eta", point, words.YOUR_POINT))
        draw(page, Chart(f"{symbol} {against}", eta, axis, series), rows=20)
    words.begin_data(page, "θ")
    etas, betas = [n / 20 for n in range(41)], [0.05, 0.1, 0.2, 0.5, 1, 3, "∞"]
    across = Column("betas", "β", betas, words.labelled("β"), limits=limits.UP_TO_INFINITY)
    page.grid("thetas", Column("etas", "η", etas, "0.00"), across, "=ERF_SEMIINF([etas],[betas])")
    page.heading("1 − θ")
    down = Column("", "η", ["=[etas]"] * len(etas), "0.00")
    across = words.family("", "β", ["=[betas]"] * len(betas))
    page.grid("changes", down, across, "=1-[thetas]", "0.00000")


def profiles(book: Book) -> None:
    title = N_("Temperature profiles through a slab")
    page = Page(book, "profile", N_("Profiles"), title, sketch="shapes")
    page.text(
        N_(
            "At low Bi the slab cools as one lump. At high Bi its faces drop to the fluid's temperature at once, and "
            "the centre lags."
        )
    )
    cases = (
        ("low", N_("Low Bi"), 0.1, (0.1, 1, 3, 7, 15, 30)),
        ("middle", N_("Middle Bi"), 1, (0.01, 0.1, 0.3, 0.7, 1.5, 3)),
        ("high", N_("High Bi"), 100, (0.002, 0.02, 0.1, 0.2, 0.5, 1)),
    )
    for name, label, Bi, _ in cases:
        page.input(f"{name}_Bi", label, Bi, within=limits.UP_TO_INFINITY)
    page.verdict(lines=1)
    place = Axis(N_("x/L, from face to face"), -1, 1, format="0.0")
    for name, label, _, _ in cases:
        draw(page, Chart(label, place, Axis("θ", 0, 1), [Family(f"{name}_x", name, f"{name}_Fo")]), rows=14)
    page.end_print()
    half = [0.15, 0.3, 0.45, 0.6, 0.7, 0.78, 0.85, 0.9, 0.95, 1]
    for name, label, _, times in cases:
        page.heading(label)
        down = Column(f"{name}_x", "x/L", [*(-x for x in reversed(half)), 0, *half], "0.00")
        across = Column(f"{name}_Fo", "Fo", times, words.labelled("Fo"), limits=limits.NOT_NEGATIVE)
        page.grid(name, down, across, f"=THETA_SLAB(@{name}_Bi,[{name}_Fo],ABS([{name}_x]))")
