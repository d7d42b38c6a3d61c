"""plant.xlsx: a sheet for each job."""

from heatsheet.catalog.language import N_
from heatsheet.templates.book import Book
from heatsheet.templates.plant import batch, equipment, parts, pipes, real_parts, tubes, wall
from heatsheet.templates.start import write_start


def write(book: Book) -> None:
    write_start(
        book,
        N_("heatsheet: the plant workbook"),
        N_("A sheet for each everyday job. The inputs are made-up examples: replace them with your own."),
        signed=True,
    )
    parts.quench(book)
    real_parts.quench(book)
    real_parts.billet(book)
    parts.can(book)
    real_parts.freezing(book)
    parts.measured(book)
    parts.logged(book)
    wall.write(book)
    pipes.write(book)
    tubes.tube(book)
    tubes.bank(book)
    equipment.exchanger(book)
    equipment.tank(book)
    equipment.finned_tube(book)
    batch.write(book)
