"""course.xlsx: the charts that students read by eye, and the exercises."""

from heatsheet.templates.book import Book
from heatsheet.templates.course import curves, heisler, regimes, steady_examples, transient_exercises
from heatsheet.templates.start import write_start


def write(book: Book) -> None:
    write_start(
        book,
        ("heatsheet: the course workbook", "heatsheet: a pasta do curso"),
        (
            "The charts of transient conduction, drawn from exact formulas with your own point on them, and the "
            "course's exercises worked step by step beside their printed answers.",
            "Os gráficos da condução transiente, traçados com fórmulas exatas e com o seu ponto marcado, e os "
            "exercícios do curso resolvidos passo a passo ao lado das respostas impressas.",
        ),
    )
    heisler.write(book)
    curves.eigenvalues(book)
    curves.bessel(book)
    curves.semi_infinite(book)
    curves.profiles(book)
    regimes.write(book)
    transient_exercises.write(book)
    steady_examples.write(book)
