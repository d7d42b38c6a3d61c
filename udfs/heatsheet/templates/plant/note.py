"""A plant sheet as a calculation note: how it begins, and what it rests on."""

from heatsheet.catalog.language import N_
from heatsheet.templates import formulas, words
from heatsheet.templates.book import WRAPPED, Book
from heatsheet.templates.charts import Curve, draw, temperatures
from heatsheet.templates.page import Column, Page

OWN_PROPERTIES = N_("As entered above.")
_HEAD = {"bold": True, "text_wrap": True, "valign": "top"}


def begin_note(book: Book, prefix: str, tab: str, title: str, sketch: str) -> Page:
    """A sheet of the usual widths, ready for its inputs."""
    page = Page(book, prefix, tab, title, sketch=sketch)
    page.heading(words.INPUTS)
    return page


def source_of(name: str, argument: str, T: str) -> str:
    """A formula for where SOLID_PROP or FLUID_PROP has its data from, which its working gives after its inputs."""
    call = formulas.Call(name, [argument, '"k"', T])
    return f"INDEX({call.ask('HEAT_STEPS')},{5 if name == 'SOLID_PROP' else 6},4)"


def basis(page: Page, method: str, assumptions: str, sources: str, has_data: bool = True) -> None:
    """Ends the printed part, and heads the data that follow it. `sources` may be a formula."""
    top, first = page.row, 2
    page.heading(N_("Basis"))
    for label, text in ((N_("Method"), method), (N_("Assumptions"), assumptions), (N_("Properties"), sources)):
        page.spread(0, first - 1, label, _HEAD)
        if text.startswith("="):
            page.put("", first, f'=IFERROR({text[1:]},"")', {**WRAPPED, "valign": "top"}, page.last)
            page.finish_row(3)
        else:
            page.finish_row(page.spread(first, page.last, text, {**WRAPPED, "valign": "top"}))
    page.keep_together(top, page.row - 1)
    if has_data:
        words.begin_data(page)


def history(page: Page, grounds: tuple[str, str, str], mark: Curve, times: Column, *curves: Column) -> None:
    """How a part's sheet ends: the chart of these columns with one more `mark`, the basis, and the columns."""
    series = [Curve(times.name, each.name, each.heading) for each in curves]
    draw(page, temperatures(N_("Temperatures in the part"), times.heading, *series, mark), rows=17)
    basis(page, *grounds)
    page.table(times, *curves)
