"""course.xlsx: the charts that students read by eye, and the exercises."""

from heatsheet.catalog.language import N_
from heatsheet.templates.book import Book
from heatsheet.templates.course import (
    boundary_examples,
    curves,
    equipment_charts,
    general_tools,
    heisler,
    regimes,
    steady_examples,
    transient_exercises,
)
from heatsheet.templates.start import write_start


def write(book: Book) -> None:
    write_start(
        book,
        N_("heatsheet: the course workbook"),
        N_(
            "The charts of heat transfer, drawn from exact formulas with your own point on them, and the "
            "course's exercises worked step by step beside their printed answers."
        ),
    )
    heisler.write(book)
    curves.eigenvalues(book)
    curves.bessel(book)
    curves.semi_infinite(book)
    curves.profiles(book)
    regimes.write(book)
    transient_exercises.write(book)
    boundary_examples.write(book)
    steady_examples.write(book)
    equipment_charts.write(book)
    general_tools.any_unknown(book)
    general_tools.two_dimensions(book)
