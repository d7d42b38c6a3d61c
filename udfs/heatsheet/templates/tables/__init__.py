"""tables.xlsx: the course's Tables 1 to 4, and the self-test."""

from heatsheet.catalog.language import N_
from heatsheet.templates.book import Book
from heatsheet.templates.start import write_start
from heatsheet.templates.tables import calculator, printed, self_test


def write(book: Book) -> None:
    write_start(
        book,
        N_("heatsheet: tables of transient conduction"),
        N_(
            "Tables 1, 2 and 4 of the handout Condução Transiente de Calor as live formulas beside the printed values, "
            "Table 3 as a calculator, and a self-test of every function."
        ),
    )
    printed.bessel(book)
    printed.eigenvalues(book)
    calculator.write(book)
    printed.error_function(book)
    self_test.write(book)
