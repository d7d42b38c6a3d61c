"""The first sheet of every template."""

from xlsxwriter.utility import quote_sheetname

from heatsheet.catalog.language import N_
from heatsheet.templates.book import INPUT, RESULT, Book
from heatsheet.templates.page import SIGNATURES, Page

_LIVE: tuple[tuple[str, str], ...] = (
    (
        N_("Excel for Windows"),
        N_("Install the heatsheet package, run “heatsheet install excel”, and restart Excel."),
    ),
    (
        N_("Excel for Mac and the web"),
        N_("Add xlwings Lite from the store, and use a copy made by “heatsheet template NAME --lite”."),
    ),
    (
        "LibreOffice Calc",
        N_("Install the package, run “heatsheet install libreoffice”, and restart Calc."),
    ),
    (
        N_("No spreadsheet program"),
        N_("Run “heatsheet calc IN.xlsx -o OUT.xlsx”. Add “--set NAME=VALUE” to change an input."),
    ),
    (
        N_("If a cell shows #NAME?"),
        N_("The functions are not loaded. Run “heatsheet doctor”."),
    ),
    (
        N_("If it shows another error"),
        N_("An input is blank or was refused. The sheet's Check says which, and why."),
    ),
)
_MACROS = N_(
    "This copy carries its own macros, so Excel for Windows needs no add-in: install the package and enable macros."
)


def write_start(book: Book, title: str, purpose: str, signed: bool = False) -> None:
    page = Page(book, "start", N_("Start"), title, (26, 78), 1)
    page.text(purpose)
    if signed:
        page.heading(N_("Printed on every sheet"))
        for name, label in SIGNATURES:
            page.put(name, 1, None, {**INPUT, "align": "left", "num_format": "yyyy-mm-dd"})
            page.finish_row(page.spread(0, 0, label))
    page.heading(N_("Making the formulas live"))
    page.text(
        N_("The results are saved in the file, so it can be read anywhere. To recalculate them, load the functions.")
    )
    if book.has_macros:
        page.text(_MACROS)
    for host, advice in _LIVE:
        page.finish_row(page.spread(0, 0, host, {"bold": True, "text_wrap": True}), page.spread(1, 1, advice))

    page.heading(N_("Which cells to change"))
    for sample, style, meaning in (
        (
            N_("Input"),
            INPUT,
            N_("Change these. A cell's name is beside it, in grey."),
        ),
        (
            N_("Result"),
            RESULT,
            N_("The answers. Like every step, they are formulas."),
        ),
    ):
        page.finish_row(page.spread(0, 0, sample, style), page.spread(1, 1, meaning, {"indent": 1}))
    page.heading(N_("Sheets"))

    def list_sheets() -> None:
        link = book.style({"font_color": "#0B3FBF", "underline": 1})
        for tab, description in book.contents[1:]:
            page.sheet.write_url(page.row, 0, f"internal:{quote_sheetname(tab)}!A1", link, tab)
            page.spread(1, 1, description)
            page.set_lines(page.row, 0.8)
            page.row += 1

    book.at_close.insert(0, list_sheets)
    book.signed = signed
