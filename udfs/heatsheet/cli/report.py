"""The command `report`."""

from pathlib import Path

import click

from heatsheet.catalog.language import tr
from heatsheet.cli.console import CLEAN, FILE, LANGUAGE, WITH_ERRORS, Pairs, pairs, say


@click.command()
@click.argument("workbook", type=FILE)
@click.option("-o", "--output", type=FILE, required=True, help="The note, an .html file.")
@click.option(
    "--cell", "cells", multiple=True, metavar="SHEET!B7", help="Only this cell or name, and those that it reads."
)
@click.option("--set", "settings", multiple=True, metavar="NAME=VALUE", callback=pairs, help="Change an input first.")
@click.option(
    "--units", type=click.Choice(["si", "us"], case_sensitive=False), default="si", help="Of inputs and results."
)
@LANGUAGE
def report(workbook: Path, output: Path, cells: tuple[str, ...], settings: Pairs, units: str) -> None:
    """Recalculate a workbook, and write its working as a note to print and sign.

    Exits with 0 if clean, 1 if the note shows a refusal, and 2 if it was not written.
    """
    from heatsheet.batch.workbook import recalculate
    from heatsheet.files import UserError, write_bytes
    from heatsheet.report.entries import entries
    from heatsheet.report.page import note
    from heatsheet.xlsx.package import Package

    if output.suffix.lower() not in (".html", ".htm"):
        raise UserError("The output must end in {suffix}, but it is {output}.", suffix=".html", output=output)
    package = Package.open(workbook)
    if output.exists() and output.samefile(workbook):
        raise UserError("The output {target} is an input. Only --in-place overwrites an input.", target=output)
    found = list(entries(recalculate(package, settings, recording=True), cells))
    write_bytes(output, note(workbook, workbook.read_bytes(), found, units, settings).encode())
    say(tr("Wrote {output}", output=str(output)))
    if any(each.refusals for each in found):
        say(tr("The note shows a refusal, so the exit code is 1."), aside=True)
        raise SystemExit(WITH_ERRORS)
    raise SystemExit(CLEAN)
