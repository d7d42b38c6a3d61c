"""The command `calc`."""

import os
from collections.abc import Iterable
from itertools import islice
from pathlib import Path

import click

from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.cli.console import (
    CLEAN,
    FILE,
    IN_PLACE,
    LANGUAGE,
    NOT_WRITTEN,
    WITH_ERRORS,
    Pairs,
    counted,
    explained,
    pairs,
    progress,
    say,
)
from heatsheet.files import UserError, write_bytes


@click.command()
@click.argument("inputs", nargs=-1, required=True, type=FILE)
@click.option("-o", "--output", "--out-dir", help="The output file, or a folder for several inputs.")
@IN_PLACE
@LANGUAGE
@click.option(
    "--set",
    "settings",
    multiple=True,
    metavar="NAME=VALUE",
    callback=pairs,
    help="Change a named input, or a cell such as Sheet1!B2, first.",
)
@click.option(
    "--list",
    "most_listed",
    type=click.IntRange(0),
    default=200,
    show_default=True,
    help="How many error cells and cautions to list for each file.",
)
def calc(inputs: tuple[Path, ...], output: str | None, in_place: bool, settings: Pairs, most_listed: int) -> None:
    """Recalculate workbooks (.xlsx, .xlsm), changing only their results.

    Exits with 0 if clean, 1 if written with error cells or results unlike Excel's, and 2 if a file was not written.
    """
    sources = [match for path in inputs for match in _expanded(path)]
    targets = _targets(sources, output, in_place)
    codes = []
    with progress() as report:
        for done, (source, target) in enumerate(zip(sources, targets, strict=True)):
            report(source.name, done / len(sources))
            try:
                codes.append(_recalculate(source, target, settings, most_listed))
            except (UserError, MemoryError) as error:
                say(tr("Error: {reason}", reason=f"{source}: {explained(error)}"), aside=True)
                codes.append(NOT_WRITTEN)
    raise SystemExit(max(codes))


def _expanded(path: Path) -> list[Path]:
    """Windows shells leave wildcards to the program."""
    matches = sorted(path.parent.glob(path.name)) if "*" in path.name and not path.exists() else []
    return [match for match in matches if not match.name.startswith("~$")] or [path]


def _targets(sources: list[Path], output: str | None, in_place: bool) -> list[Path]:
    if in_place == (output is not None):
        raise UserError("Give either -o with an output file or folder, or --in-place to overwrite the input.")
    if output is None:
        return sources
    place = Path(output)
    into_folder = len(sources) > 1 or place.is_dir() or output.endswith(("/", os.sep))
    if into_folder and not place.is_dir() and (place.exists() or place.suffix.lower() in (".xlsx", ".xlsm")):
        raise UserError("With several inputs, -o must be a folder, but it is {output}.", output=output)
    targets = [place / source.name for source in sources] if into_folder else [place]
    identities = {(each.stat().st_dev, each.stat().st_ino) for each in sources if each.exists()}
    for target in targets:
        if target.exists() and (target.stat().st_dev, target.stat().st_ino) in identities:
            raise UserError("The output {target} is an input. Only --in-place overwrites an input.", target=target)
    if len({target.name.casefold() for target in targets}) < len(targets):
        raise UserError("Two inputs have the same name, so one would overwrite the other in {output}.", output=output)
    if into_folder:
        try:
            place.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise UserError(
                "Cannot make the folder {output}: {reason}.", output=output, reason=error.strerror
            ) from None
    return targets


def _recalculate(source: Path, target: Path, settings: Pairs, most_listed: int) -> int:
    from heatsheet.batch.workbook import recalculate
    from heatsheet.xlsx.package import Package

    package = Package.open(source)
    if target.suffix.lower() != source.suffix.lower():
        raise UserError("The output keeps the input's format, so its name must end in {suffix}.", suffix=source.suffix)
    result = recalculate(package, settings)
    write_bytes(target, result.to_bytes())
    errors = result.count_errors()
    formulas = counted(len(result.model.formulas), N_("formula"), N_("formulas"))
    say(
        tr(
            "Wrote {target}: {formulas}, {errors}",
            target=str(target),
            formulas=formulas,
            errors=counted(errors, N_("error cell"), N_("error cells")),
        )
    )
    problems = (f"{each.cell}  {each.error}  {each.reason}" for each in result.problems())
    _list(problems, errors, most_listed)
    _list(result.differences(), len(result.disagreeing), most_listed)
    cautions = (f"{cell}  {tr('Caution')}  {sentence}" for cell, sentence in result.cautions())
    _list(cautions, result.count_cautions(), most_listed)
    return WITH_ERRORS if errors or result.disagreeing else CLEAN


def _list(lines: Iterable[str], total: int, most: int) -> None:
    for line in islice(lines, min(total, most)):
        say(f"  {line}")
    if total > most:
        say("  " + tr("and {more} more; --list {total} shows all", more=grouped(total - most), total=total))
