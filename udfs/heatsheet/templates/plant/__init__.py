"""plant.xlsx: a sheet for each job."""

from heatsheet.catalog.language import N_
from heatsheet.templates.book import Book
from heatsheet.templates.plant import batch, parts, pipes, tubes, wall
from heatsheet.templates.start import write_start


def write(book: Book) -> None:
    write_start(
        book,
        N_("heatsheet: the plant workbook"),
        N_("A sheet for each everyday job. The inputs are made-up examples: replace them with your own."),
    )
    parts.quench(book)
    parts.can(book)
    parts.measured(book)
    wall.write(book)
    pipes.write(book)
    tubes.tube(book)
    tubes.bank(book)
    batch.write(book)
