"""Table 3: the one-term formulas as a calculator, beside the exact values."""

from heatsheet.templates import words
from heatsheet.templates.book import ALARM, FAINT, HEADER, RESULT, Book, Style, Words
from heatsheet.templates.page import Page

_FORMULAS: tuple[tuple[Words, ...], ...] = (
    (("λ₁ is the first root of", "λ₁ é a primeira raiz de"), "λ tan λ = Bi", "λ J₁(λ)/J₀(λ) = Bi", "1 − λ cot λ = Bi"),
    (
        "C₁ =",
        "4 sin λ₁/(2λ₁ + sin 2λ₁)",
        "(2/λ₁) J₁(λ₁)/(J₀²(λ₁) + J₁²(λ₁))",
        "4(sin λ₁ − λ₁ cos λ₁)/(2λ₁ − sin 2λ₁)",
    ),
    ("θ₀ =", *["C₁ exp(−λ₁² Fo)"] * 3),
    (("θ at position p =", "θ na posição p ="), "θ₀ cos(λ₁p)", "θ₀ J₀(λ₁p)", "θ₀ sin(λ₁p)/(λ₁p)"),
    ("Q/Q∞ =", "1 − θ₀ sin λ₁/λ₁", "1 − 2θ₀ J₁(λ₁)/λ₁", "1 − 3θ₀(sin λ₁ − λ₁ cos λ₁)/λ₁³"),
)
_QUANTITIES: dict[str, tuple[Words, str]] = {
    "centre": (("θ₀, at the centre", "θ₀, no centro"), "=THETA_{SHAPE}(@Bi,@Fo,0{terms})"),
    "theta": (("θ, at the position", "θ, na posição"), "=THETA_{SHAPE}(@Bi,@Fo,@position{terms})"),
    "heat": ("Q/Q∞", '=HEAT_FRACTION(@Bi,@Fo,"{shape}"{terms})'),
}


def write(book: Book) -> None:
    title = ("Table 3. One term against the exact solution", "Tabela 3. Um termo e a solução exata")
    page = Page(book, "table3", ("Table 3", "Tabela 3"), title, (30, *(11,) * 9), 1, landscape=True)
    page.text(
        (
            "θ = (T − T∞)/(Ti − T∞). Bi = hL/k and Fo = αt/L², where L is the half-thickness or the radius.",
            "θ = (T − T∞)/(Ti − T∞). Bi = hL/k e Fo = αt/L², em que L é a meia espessura ou o raio.",
        )
    )
    page.heading(words.INPUTS)
    page.input("Bi", words.BIOT, 2)
    page.input("Fo", words.FOURIER, 0.3)
    page.input("position", words.POSITION, 0.5)
    warning = (
        "Warning: at Fo ≤ 0.2 one term is not enough. Use the exact values.",
        "Atenção: com Fo ≤ 0,2 um termo não basta. Use os valores exatos.",
    )
    fine = ("Fo > 0.2, so one term is a good approximation.", "Fo > 0,2: um termo é uma boa aproximação.")
    page.verdict(
        "warning", ("Is one term enough?", "Um termo basta?"), f"=IF(@Fo<=0.2,{book.quote(warning)},{book.quote(fine)})"
    )
    page.highlight("warning", ALARM, type="formula", criteria="=table3_Fo<=0.2")
    page.verdict("why", words.CHECK, '=HEAT_WHY("THETA_SLAB",@Bi,@Fo,@position)')

    page.heading(words.RESULTS)
    _across(page, "", *words.SHAPE_TITLES, style=HEADER)
    kinds: tuple[Words, ...] = ("", *(words.ONE_TERM, words.EXACT, words.DIFFERENCE) * 3)
    page.finish_row(*(page.spread(at, at, kind, HEADER) for at, kind in enumerate(kinds)))
    number = {"num_format": "0.000000"}
    for name, symbol, formula in (
        ("root", "λ₁", '=BIOT_LAMBDA1(@Bi,"{}")'),
        ("coefficient", "C₁", '=BIOT_COEFF(@Bi,1,"{}")'),
    ):
        for n, (shape, _) in enumerate(words.SHAPES):
            page.put(f"{shape}_{name}", 1 + 3 * n, formula.format(shape), number)
        page.finish_row(page.spread(0, 0, symbol))
    for name, (label, formula) in _QUANTITIES.items():
        for n, (shape, _) in enumerate(words.SHAPES):
            one, exact = (formula.format(SHAPE=shape.upper(), shape=shape, terms=terms) for terms in (",1", ""))
            page.put(f"{shape}_{name}_one", 1 + 3 * n, one, number)
            page.put(f"{shape}_{name}", 2 + 3 * n, exact, {**number, **RESULT})
            page.put("", 3 + 3 * n, f"=@{shape}_{name}_one-@{shape}_{name}", {**number, "font_color": FAINT})
        page.finish_row(page.spread(0, 0, label))

    page.heading(("The one-term formulas", "As fórmulas de um termo"))
    _across(page, "", *words.SHAPE_TITLES, style=HEADER)
    for row in _FORMULAS:
        _across(page, *row, style={"align": "center"})


def _across(page: Page, label: Words, *cells: Words, style: Style) -> None:
    page.spread(0, 0, label, {**style, "align": "left"})
    page.finish_row(*(page.spread(1 + 3 * n, 3 + 3 * n, cell, style) for n, cell in enumerate(cells)))
