"""tables.xlsx: the course's Tables 1 to 4, and the self-test."""

from heatsheet.templates.book import Book
from heatsheet.templates.start import write_start
from heatsheet.templates.tables import calculator, printed, self_test


def write(book: Book) -> None:
    write_start(
        book,
        ("heatsheet: tables of transient conduction", "heatsheet: tabelas de condução transiente"),
        (
            "Tables 1, 2 and 4 of the handout Condução Transiente de Calor as live formulas beside the printed values, "
            "Table 3 as a calculator, and a self-test of every function.",
            "As Tabelas 1, 2 e 4 da apostila Condução Transiente de Calor em fórmulas, ao lado dos valores impressos, "
            "a Tabela 3 como calculadora e um autoteste de todas as funções.",
        ),
    )
    printed.bessel(book)
    printed.eigenvalues(book)
    calculator.write(book)
    printed.error_function(book)
    self_test.write(book)
