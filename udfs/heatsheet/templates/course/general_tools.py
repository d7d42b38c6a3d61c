"""Solving for any unknown, and conduction in two dimensions."""

from heatsheet.catalog.language import N_
from heatsheet.templates import limits, words
from heatsheet.templates.book import Book
from heatsheet.templates.page import Page
from heatsheet.templates.section import Example, write_section


def any_unknown(book: Book) -> None:
    page = Page(book, "unknown", N_("Any unknown"), N_("Solving for any unknown"), sketch="lagged")
    page.text(
        N_(
            "PIPE_HEAT_LOSS gives the loss from the thickness. HEAT_SOLVE turns it round: put “?” in place of "
            "any one input, and give the result that you want."
        )
    )
    page.heading(words.INPUTS)
    page.input("D", N_("Outer diameter"), 0.1143, "m")
    page.input("thickness", N_("Thickness of the insulation"), 0.05, "m")
    page.input("k", words.K, 0.045, "W/(m·K)")
    page.input("T_pipe", N_("Temperature of the pipe"), 180, "°C")
    page.input("T_air", N_("Air temperature"), 20, "°C")
    page.input("wind", N_("Wind"), 0, "m/s", within=limits.NOT_NEGATIVE)
    page.input("target", N_("Loss allowed"), 50, "W/m")
    words.begin_results(page)
    given = "@D,@thickness,@k,@T_pipe,@T_air,0.9,@wind"
    page.result("loss", N_("Heat loss"), f"=PIPE_HEAT_LOSS({given})", "W/m")
    for name, label, unit, format in (
        ("thickness", N_("Thickness that would do"), "m", "0.0000"),
        ("k", N_("Conductivity that would do"), "W/(m·K)", "0.0000"),
        ("T_pipe", N_("Pipe temperature that would do"), "°C", "0.0"),
    ):
        hidden = given.replace(f"@{name}", '"?"')
        page.result(f"found_{name}", label, f'=HEAT_SOLVE("PIPE_HEAT_LOSS",@target,{hidden})', unit, format)
    page.text(
        N_(
            "Try a wire of 0.001 m at 80 °C, with 6.7 W/m allowed. Two thicknesses then give that loss, and the "
            "Check says which."
        )
    )


def two_dimensions(book: Book) -> None:
    quarter = Example(
        ".oooooo. .bbbbbbo .bbbbbbo .bbbbbbo .gggbbbo .gggbbbo .gggbbbo",
        (None, *[0.05] * 6),
        (None, *[0.05] * 6),
        (("b", 1.4),),
        (("g", 75, 300), ("o", 18, 20)),
    )
    page = write_section(book, "chimney", N_("Two dimensions"), N_("Two dimensions: a quarter of a chimney"), quarter)
    page.text(
        N_(
            "The left and lower edges are planes of symmetry. A coarse nodal grid worked by hand differs from "
            "these values, most of all at the inner corner."
        )
    )
