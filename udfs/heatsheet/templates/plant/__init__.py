"""plant.xlsx: a sheet for each job."""

from heatsheet.templates.book import Book
from heatsheet.templates.plant import batch, parts, pipes, tubes, wall
from heatsheet.templates.start import write_start


def write(book: Book) -> None:
    write_start(
        book,
        ("heatsheet: the plant workbook", "heatsheet: a pasta da fábrica"),
        (
            "A sheet for each everyday job. The inputs are made-up examples: replace them with your own.",
            "Uma folha para cada tarefa do dia a dia. Os dados são exemplos inventados: troque-os pelos seus.",
        ),
    )
    parts.quench(book)
    parts.can(book)
    parts.measured(book)
    wall.write(book)
    pipes.write(book)
    tubes.tube(book)
    tubes.bank(book)
    batch.write(book)
