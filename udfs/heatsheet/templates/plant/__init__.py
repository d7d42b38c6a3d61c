"""plant.xlsx: a sheet for each job."""

from heatsheet.catalog.language import N_
from heatsheet.templates.book import Book
from heatsheet.templates.plant import batch, equipment, line, network, parts, pipes, real_parts, tubes, vessels, wall
from heatsheet.templates.plant.note import OWN_PROPERTIES, basis
from heatsheet.templates.section import Example, write_section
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
    line.write(book)
    vessels.whole_tank(book)
    vessels.shell_and_tube(book)
    network.write(book)
    _thermal_bridge(book)
    batch.write(book)


def _thermal_bridge(book: Book) -> None:
    stud = Example(
        "oooooooo bbbbbbbb ssswwwww swwwwwww swwwwwww ssswwwww bbbbbbbb rrrrrrrr",
        (0.002, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07, 0.1),
        (None, 0.0125, 0.002, 0.045, 0.045, 0.002, 0.0125),
        (("b", 0.25), ("w", 0.04), ("s", 50)),
        (("r", 7.7, 20), ("o", 25, 0)),
    )
    basis(
        write_section(book, "section", N_("Cross-section"), N_("A cross-section: a steel stud in a wall"), stud),
        N_("The heat equation on two meshes, refined until they agree"),
        N_("Steady and planar, with perfect contact. A side that faces a blank cell is insulated."),
        OWN_PROPERTIES,
        has_data=False,
    )
