"""A map of which simplification holds, and what it costs."""

from heatsheet.catalog.language import N_, tr
from heatsheet.templates import limits, words
from heatsheet.templates.book import HEADER, NOTE, Book
from heatsheet.templates.page import Column, Page

_BIOTS = (0.01, 0.05, 0.2, 0.5, 1, 10, 100)
_FOURIERS = (0.001, 0.01, 0.04, 0.1, 0.25, 1, 10)
_ERROR = "+0.0000;-0.0000;0.0000"
_SHADES = {"lumped": "#DCEFDC", "one term": "#DCE8F7", "semi-infinite": "#F1E4F3", "full series": "#FBE3D2"}
_LARGE = {"bg_color": "#FADBD8", "font_color": "#922B21"}


def write(book: Book) -> None:
    title = N_("Which simplification holds, and its error")
    page = Page(book, "map", N_("Which model"), title, (13.5,) * 8)
    words.shape_input(page)
    page.input("position", words.POSITION, 0, within=limits.SHARE)
    page.input("Bi", words.BIOT, 0.5, within=limits.NOT_NEGATIVE)
    page.input("Fo", words.FOURIER, 0.1, within=limits.NOT_NEGATIVE)
    words.dimensions_step(page)
    page.result("exact", N_("Exact θ"), f"={_exact('@Bi', '@Fo')}", format="0.0000")
    lumped = N_("Error of the lumped model, in θ")
    one_term = N_("Error of one term, in θ")
    page.step("lumped", lumped, f"={_lumped('@Bi', '@Fo')}-@exact", format=_ERROR)
    page.step("one_term", one_term, f"={_exact('@Bi', '@Fo', ',1')}-@exact", format=_ERROR)
    page.statement("regime", words.REGIME, words.regime(book, "@Bi,@Fo,@shape"))
    page.verdict()

    page.heading(words.REGIME)
    down, across = (
        Column("Fos", "Fo", _FOURIERS, limits=limits.POSITIVE),
        Column("Bis", "Bi", _BIOTS, words.labelled("Bi"), limits=limits.POSITIVE),
    )
    page.grid("regimes", down, across, words.regime(book, "[Bis],[Fos],@shape"), "General")
    for regime, colour in _SHADES.items():
        start = tr(regime)
        page.highlight("regimes", {"bg_color": colour}, type="text", criteria="begins with", value=start)

    down = Column("", "Fo", ["=[Fos]"] * len(_FOURIERS), style=HEADER)
    across = words.family("", "Bi", ["=[Bis]"] * len(_BIOTS))
    page.heading(N_("Exact θ"))
    page.grid("exacts", down, across, f"={_exact('[Bis]', '[Fos]')}")
    for name, label, model in (
        ("lumped_errors", lumped, _lumped("[Bis]", "[Fos]")),
        ("one_term_errors", one_term, _exact("[Bis]", "[Fos]", ",1")),
    ):
        page.heading(label)
        page.grid(name, down, across, f"=ROUND({model}-[exacts],4)", _ERROR)
        page.highlight(name, _LARGE, type="cell", criteria="not between", minimum=-0.02, maximum=0.02)
    page.text(
        N_("Red marks an error above 0.02, or 2 % of Ti − T∞."),
        NOTE,
    )


def _exact(Bi: str, Fo: str, terms: str = "") -> str:
    return words.theta_of_shape(f"{Bi},{Fo},@position{terms}")


def _lumped(Bi: str, Fo: str) -> str:
    return f"THETA_LUMPED({Bi}/@dimensions,{Fo}*@dimensions*@dimensions)"
