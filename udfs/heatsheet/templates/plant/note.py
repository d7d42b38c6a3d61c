"""A plant sheet as a calculation note: what it rests on."""

from heatsheet.catalog.language import N_
from heatsheet.templates import formulas
from heatsheet.templates.book import WRAPPED
from heatsheet.templates.page import Page

OWN_PROPERTIES = N_("As entered above.")
_HEAD = {"bold": True, "text_wrap": True, "valign": "top"}


def source_of(name: str, argument: str, T: str) -> str:
    """A formula for where SOLID_PROP or FLUID_PROP has its data from, which its working gives after its inputs."""
    call = formulas.Call(name, [argument, '"k"', T])
    return f"INDEX({call.ask('HEAT_STEPS')},{5 if name == 'SOLID_PROP' else 6},4)"


def basis(page: Page, method: str, assumptions: str, sources: str) -> None:
    """Ends the printed part. `sources` may be a formula."""
    top, first = page.row, 2
    page.heading(N_("Basis"))
    for label, words in ((N_("Method"), method), (N_("Assumptions"), assumptions), (N_("Properties"), sources)):
        page.spread(0, first - 1, label, _HEAD)
        if words.startswith("="):
            page.put("", first, f'=IFERROR({words[1:]},"")', {**WRAPPED, "valign": "top"}, page.last)
            page.finish_row(3)
        else:
            page.finish_row(page.spread(first, page.last, words, {**WRAPPED, "valign": "top"}))
    page.keep_together(top, page.row - 1)
    page.end_print()
