"""The command `table`."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any, BinaryIO

import click

from heatsheet.catalog.language import N_, grouped, tr
from heatsheet.cli.console import CLEAN, FILE, IN_PLACE, LANGUAGE, WITH_ERRORS, Pairs, counted, pairs, progress, say
from heatsheet.files import UserError, read_bytes, replacing, same_file

_TEXT, _WORKBOOKS = (".csv", ".tsv", ".txt", ".tab"), (".xlsx", ".xlsm")
_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
_MOST_LISTED = 10


@click.command()
@click.argument("path", metavar="IN", type=FILE)
@click.argument("name", metavar="FUNCTION")
@click.option("-o", "--output", type=FILE, help="A .csv, .tsv or .xlsx. Without it, text goes to standard output.")
@IN_PLACE
@LANGUAGE
@click.option("--column", "columns", multiple=True, metavar="ARG=HEADER", callback=pairs, help="Map a column.")
@click.option("--set", "settings", multiple=True, metavar="ARG=VALUE", callback=pairs, help="Give a constant.")
@click.option("--sheet", help="The sheet of a workbook that holds the table.")
@click.option("--decimal", type=click.Choice(list(_MARKS)), metavar="point|comma", help="Settle numbers like 1,000.")
@click.option("--encoding", help="The encoding of a text file, if it is not UTF-8, UTF-16 or Windows-1252.")
def table(
    path: Path,
    name: str,
    output: Path | None,
    in_place: bool,
    columns: Pairs,
    settings: Pairs,
    sheet: str | None,
    decimal: str | None,
    encoding: str | None,
) -> None:
    """Apply a function to every row of a CSV, TSV or xlsx table.

    Columns match arguments by name, and a unit in brackets is converted. Exits with 0 if clean, 1 if
    written with refused rows, and 2 if nothing was written.
    """
    from heatsheet.batch.table.applying import apply
    from heatsheet.batch.table.matching import Request
    from heatsheet.cells import find

    request, mark = Request.of(find(name), columns, settings), _MARKS.get(decimal or "")
    target = _target(path, output, in_place)
    notes: list[str] = []
    with progress() as report:
        report("Reading", 0.0)
        try:
            source = _open(path, request, sheet, encoding, report)
            report("Calculating", 0.0)
            answers = apply(source, request, mark, notes.append)
        except UserError as error:
            raise UserError("{path}: {error}", path=path, error=error) from None
        with replacing(target) if target else nullcontext(sys.stdout.buffer) as stream:
            _write(stream, source, answers, report, target, mark)
            stream.flush()

    aside, refused = target is None, answers.problems.nonzero()[0]
    say(tr("Read {path}: {description}", path=str(path), description=source.description), aside)
    for note in notes:
        say(f"  {note}", aside)
    unit = request.function.result.unit
    column = tr("{name} in {unit}", name=answers.headings[0], unit=unit) if unit else answers.headings[0]
    rows = counted(answers.rows.size, N_("row"), N_("rows"))
    say(
        tr(
            "Wrote {target}: {column}, {rows}, {refused} refused",
            target=str(target) if target else N_("the table"),
            column=column,
            rows=rows,
            refused=grouped(refused.size),
        ),
        aside,
    )
    for at in refused[:_MOST_LISTED]:
        say(f"  {tr('row')} {answers.rows[at] + 1}  {answers.results[at]}  {answers.problems[at]}", aside)
    if refused.size > _MOST_LISTED:
        say(
            "  "
            + tr(
                "and {more} more, in the column {column}",
                more=grouped(refused.size - _MOST_LISTED),
                column=answers.headings[1],
            ),
            aside,
        )
    for at, sentence in answers.cautions[:_MOST_LISTED]:
        say(f"  {tr('row')} {answers.rows[at] + 1}  {tr('Caution')}  {sentence}", aside)
    raise SystemExit(WITH_ERRORS if refused.size else CLEAN)


def _target(path: Path, output: Path | None, in_place: bool) -> Path | None:
    if output is None:
        return path if in_place else None
    if in_place:
        raise UserError("Give either -o or --in-place, not both.")
    if same_file(path, output):
        raise UserError("The output {output} is the input. Only --in-place overwrites an input.", output=output)
    suffix = output.suffix.lower()
    if suffix not in _TEXT + _WORKBOOKS:
        raise UserError("The output must end in .csv, .tsv, .txt or .xlsx, but it is {output}.", output=output)
    if suffix in _WORKBOOKS and (suffix == ".xlsm") != (path.suffix.lower() == ".xlsm"):
        raise UserError("A workbook keeps its macros, so the output ends in .xlsm just when the input does.")
    return output


def _open(path: Path, request: Any, sheet: str | None, encoding: str | None, report: Any) -> Any:
    from heatsheet.xlsx.package import MOST_UNPACKED, is_workbook

    data = read_bytes(path, MOST_UNPACKED)
    if is_workbook(data) or path.suffix.lower() in _WORKBOOKS:
        from heatsheet.batch.table.sheet_file import SheetFile

        return SheetFile(data, request, sheet, report)
    if sheet is not None:
        raise UserError("--sheet is for workbooks, but this is a text file.")
    from heatsheet.batch.table.text_file import TextFile

    return TextFile(data, request, encoding)


def _write(stream: BinaryIO, source: Any, answers: Any, report: Any, target: Path | None, mark: str | None) -> None:
    from heatsheet.batch.table.text_file import TextFile

    suffix = target.suffix.lower() if target else ".csv"
    from_text, to_text = isinstance(source, TextFile), suffix not in _WORKBOOKS
    if from_text == to_text:
        source.write(stream, answers, report)
        return
    from heatsheet.batch.table import crossing

    if from_text:
        crossing.text_to_workbook(stream, source, answers, report)
    else:
        separator = "\t" if suffix in (".tsv", ".tab") else ";" if mark == "," else ","
        crossing.workbook_to_text(stream, source, answers, report, separator, mark or ".")
