"""Tables 1, 2 and 4: each live column beside the printed one. The .csv files here hold the print."""

import csv
from collections.abc import Sequence
from importlib.resources import files
from typing import Any

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import FAINT, HEADER, RESULT, Book
from heatsheet.templates.page import Column, Page


def bessel(book: Book) -> None:
    title = N_("Table 1. Bessel functions J₀ and J₁")
    page = Page(book, "table1", N_("Table 1"), title, (12,) * 7, 2)
    live = [(f"J{order}(x)".translate(str.maketrans("01", "₀₁")), f"=BESSEL_J{order}([x])") for order in (0, 1)]
    _compare(page, "table1_bessel.csv", "0.00", live, 4)


def eigenvalues(book: Book) -> None:
    title = N_("Table 2. The first two eigenvalues")
    page = Page(book, "table2", N_("Table 2"), title, (7, *(8.3, 8.8, 10) * 6), 3, landscape=True)
    page.text(N_("Roots of λ tan λ = Bi (slab), λ J₁(λ)/J₀(λ) = Bi (cylinder) and 1 − λ cot λ = Bi (sphere)."))
    live = [
        (f"{book.say(name)}, {symbol}", formula.format(shape))
        for shape, name in zip(words.SHAPES, words.SHAPE_TITLES, strict=True)
        for symbol, formula in (("λ₁", '=BIOT_LAMBDA1([Bi],"{}")'), ("λ₂", '=BIOT_LAMBDA([Bi],2,"{}")'))
    ]
    _compare(page, "table2_eigenvalues.csv", "General", live, 4)


def error_function(book: Book) -> None:
    title = N_("Table 4. The error function")
    page = Page(book, "table4", N_("Table 4"), title, (14,) * 5, 2)
    _compare(page, "table4_erf.csv", "0.0000", [("erf x", "=ERF_SEMIINF([x])")], 5)


def _compare(page: Page, file: str, first_format: str, live: Sequence[tuple[str, str]], digits: int) -> None:
    (variable, *_), *rows = csv.reader(files(__package__).joinpath(file).read_text("utf-8").splitlines())
    given: list[Any] = ["∞" if row[0] == "inf" else float(row[0]) for row in rows]
    shown, quote = "0." + "0" * digits, page.book.quote
    columns = [
        Column(
            variable,
            variable,
            given,
            first_format,
            limits=limits.UP_TO_INFINITY if variable == "Bi" else limits.NOT_NEGATIVE,
        )
    ]
    for n, (_, formula) in enumerate(live, 1):
        columns += [
            Column(f"live{n}", N_("Formula"), formula, shown, RESULT),
            Column(f"printed{n}", words.PRINTED, [float(row[n]) for row in rows], shown),
            Column(f"difference{n}", words.DIFFERENCE, f"=[live{n}]-[printed{n}]", shown + "00", {"font_color": FAINT}),
        ]

    differences = ",".join(f"@difference{n}" for n in range(1, len(live) + 1))
    largest = f"=MAX(MAX({differences}),-MIN({differences}))"
    page.step("largest", N_("Largest difference"), largest, format=shown + "00")
    good = quote(N_("OK: every entry agrees to its last digit"))
    bad = quote(N_("FAILED: an entry differs"))
    page.verdict("check", f"IF(IFERROR(@largest<=0.{'0' * digits}5,FALSE),{good},{bad})")
    page.row += 1
    page.spread(0, 0, "", HEADER)
    group = {**HEADER, "left": 2, "left_color": "#FFFFFF"}
    page.finish_row(*(page.spread(1 + 3 * n, 3 + 3 * n, heading, group) for n, (heading, _) in enumerate(live)))
    page.hold_headings(2)
    page.table(*columns)
    # Close-set, so that Tables 1 and 4 each fit a page.
    for row in range(page.row - len(rows), page.row):
        page.set_lines(row, 0.8)
