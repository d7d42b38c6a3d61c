"""Table 3: the one-term formulas as a calculator, beside the exact values."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import ALARM, FAINT, HEADER, RESULT, Book, Style
from heatsheet.templates.page import Page

_FORMULAS: tuple[tuple[str, ...], ...] = (
    (N_("λ₁ is the first root of"), "λ tan λ = Bi", "λ J₁(λ)/J₀(λ) = Bi", "1 − λ cot λ = Bi"),
    (
        "C₁ =",
        "4 sin λ₁/(2λ₁ + sin 2λ₁)",
        "(2/λ₁) J₁(λ₁)/(J₀²(λ₁) + J₁²(λ₁))",
        "4(sin λ₁ − λ₁ cos λ₁)/(2λ₁ − sin 2λ₁)",
    ),
    ("θ₀ =", *["C₁ exp(−λ₁² Fo)"] * 3),
    (N_("θ at position p ="), "θ₀ cos(λ₁p)", "θ₀ J₀(λ₁p)", "θ₀ sin(λ₁p)/(λ₁p)"),
    ("Q/Q∞ =", "1 − θ₀ sin λ₁/λ₁", "1 − 2θ₀ J₁(λ₁)/λ₁", "1 − 3θ₀(sin λ₁ − λ₁ cos λ₁)/λ₁³"),
)
_QUANTITIES: dict[str, tuple[str, str]] = {
    "centre": (N_("θ₀, at the centre"), "=THETA_{SHAPE}(@Bi,@Fo,0{terms})"),
    "theta": (N_("θ, at the position"), "=THETA_{SHAPE}(@Bi,@Fo,@position{terms})"),
    "heat": ("Q/Q∞", '=HEAT_FRACTION(@Bi,@Fo,"{shape}"{terms})'),
}


def write(book: Book) -> None:
    title = N_("Table 3. One term against the exact solution")
    page = Page(book, "table3", N_("Table 3"), title, (30, *(11,) * 9), 1, landscape=True)
    page.text(words.DEFINITIONS)
    page.heading(words.INPUTS)
    words.biot_and_fourier(page, 2, 0.3)
    page.input("position", words.POSITION, 0.5, within=limits.SHARE)
    warning = N_("Warning: at Fo ≤ 0.2 one term is not enough. Use the exact values.")
    fine = N_("Fo > 0.2, so one term is a good approximation.")
    page.statement("warning", N_("Is one term enough?"), f"=IF(@Fo<=0.2,{book.quote(warning)},{book.quote(fine)})")
    page.highlight("warning", ALARM, type="formula", criteria="=table3_Fo<=0.2")
    page.verdict(lines=1)

    page.heading(words.RESULTS)
    _across(page, "", *words.SHAPE_TITLES, style=HEADER)
    kinds: tuple[str, ...] = ("", *(words.ONE_TERM, words.EXACT, words.DIFFERENCE) * 3)
    page.finish_row(*(page.spread(at, at, kind, HEADER) for at, kind in enumerate(kinds)))
    number = {"num_format": "0.000000"}
    for name, symbol, formula in (
        ("root", "λ₁", '=BIOT_LAMBDA1(@Bi,"{}")'),
        ("coefficient", "C₁", '=BIOT_COEFF(@Bi,1,"{}")'),
    ):
        for n, shape in enumerate(words.SHAPES):
            _put(page, f"{shape}_{name}", 1 + 3 * n, formula.format(shape), number)
        page.finish_row(page.spread(0, 0, symbol))
    for name, (label, formula) in _QUANTITIES.items():
        for n, shape in enumerate(words.SHAPES):
            one, exact = (formula.format(SHAPE=shape.upper(), shape=shape, terms=terms) for terms in (",1", ""))
            _put(page, f"{shape}_{name}_one", 1 + 3 * n, one, number)
            _put(page, f"{shape}_{name}", 2 + 3 * n, exact, {**number, **RESULT})
            page.put("", 3 + 3 * n, f"=@{shape}_{name}_one-@{shape}_{name}", {**number, "font_color": FAINT})
        page.finish_row(page.spread(0, 0, label))

    page.heading(N_("The one-term formulas"))
    _across(page, "", *words.SHAPE_TITLES, style=HEADER)
    for row in _FORMULAS:
        _across(page, *row, style={"align": "center"})


def _put(page: Page, name: str, column: int, formula: str, style: Style) -> None:
    page.put(name, column, page.guarded(name, words.RESULTS, formula), style)


def _across(page: Page, label: str, *cells: str, style: Style) -> None:
    page.spread(0, 0, label, {**style, "align": "left"})
    page.finish_row(*(page.spread(1 + 3 * n, 3 + 3 * n, cell, style) for n, cell in enumerate(cells)))
