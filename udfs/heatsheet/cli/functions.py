"""The commands `eval`, `help` and `template`."""

import sys
import textwrap
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path
from typing import TYPE_CHECKING

import click

from heatsheet.catalog.language import current_language, show, speaking, tr
from heatsheet.cli.console import CLEAN, FILE, LANGUAGE, NOT_WRITTEN, WITH_ERRORS, say
from heatsheet.files import UserError, keep_if_different, ready_made, write_bytes

if TYPE_CHECKING:
    from heatsheet.catalog.kinds import Rows

_LINE = 80


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("formula")
@click.option("--steps", is_flag=True, help="Print the working too.")
@LANGUAGE
def evaluate(formula: str, steps: bool) -> None:
    """Print the result of a formula, such as '=BIOT_LAMBDA1(1)'.

    With semicolons between the arguments, commas are decimal: '=THETA_SLAB(2;0,3)'.

    With - for the formula, it reads one from each line that you type or pipe in. No shell then meddles with quotes.
    """
    if formula != "-":
        raise SystemExit(_print_result(formula, steps))
    worst = CLEAN
    for line in _typed_lines() if sys.stdin.isatty() else _piped_lines():
        try:
            worst = max(worst, _print_result(line, steps))
        except UserError as error:
            say(tr("Error: {reason}", reason=str(error)), aside=True)
            worst = NOT_WRITTEN
    raise SystemExit(worst)


def _typed_lines() -> Iterator[str]:
    say(tr("Type a formula, and press Enter. An empty line ends this."), aside=True)
    while True:
        click.echo("> ", nl=False, err=True)
        if not (line := sys.stdin.readline().strip()):
            return
        yield line


def _piped_lines() -> Iterator[str]:
    for data in sys.stdin.buffer:
        try:
            line = data.decode("utf-8-sig")
        except UnicodeDecodeError:
            line = data.decode("cp1252", "replace")
        if "\0" in line or "\ufffd" in line:
            raise UserError("The formulas must be text in UTF-8 or Windows-1252.")
        if line.strip():
            yield line.strip()


def _print_result(formula: str, steps: bool) -> int:
    """Gives the exit code."""
    from heatsheet.batch.workbook import evaluate_formula, steps_formulas

    result = evaluate_formula(formula)
    for row in result.model.formulas[0].rows:
        say("\t".join(map(_printed, row)))
    for working in map(evaluate_formula, steps_formulas(formula) if steps else ()):
        say("")
        if problem := next(working.problems(), None):
            say(problem.reason, aside=True)
        else:
            _aligned(working.model.formulas[0].rows)
    reasons = list(dict.fromkeys(problem.reason for problem in result.problems()))
    for line in reasons[:20] + [f"{tr('Caution')}: {sentence}" for _, sentence in result.cautions()][:20]:
        say(line, aside=True)
    return WITH_ERRORS if reasons else CLEAN


def _printed(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value if isinstance(value, str) else show(value)


@click.command("help")
@click.argument("name", required=False)
@LANGUAGE
def show_help(name: str | None) -> None:
    """List the functions, or explain one or a material. "fluids" and "materials" list those."""
    from heatsheet.cells import FUNCTIONS
    from heatsheet.cells.about import help_rows, split_language

    language, subject = split_language(name)
    with speaking(current_language() if subject == name else language):
        if not subject:
            _list_functions()
        elif subject.strip().upper() in FUNCTIONS:
            _explain(help_rows(subject))
        else:
            rows = help_rows(subject)
            _columns([row[:4] for row in rows], {2: (14,), 3: (19, 33)}.get(len(rows[0]), (25, 18, 15)))


def _list_functions() -> None:
    from heatsheet.cells import FUNCTIONS

    for topic in dict.fromkeys(function.topic for function in FUNCTIONS.values()):
        say(f"\n{tr(topic)}")
        _columns([[f"  {each.name}", tr(each.summary)] for each in FUNCTIONS.values() if each.topic == topic], (27,))


def _explain(table: "Rows") -> None:
    (signature, summary, unit, *_), _, *rows = table
    _columns([[signature], [""], [summary + (" " + tr("Unit: {unit}.", unit=unit) if unit else "")], [""]], ())
    for label, meaning, unit, allowed, default in rows:
        facts = (f" [{unit}]" if unit else "") + (f": {allowed} ({default})" if allowed else "")
        _columns([[f"  {label}", meaning + facts]], (15,))


def _aligned(rows: "Rows") -> None:
    texts = [[show(cell) if isinstance(cell, float) else _printed(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), 28) for column in zip(*texts, strict=True)]
    for line in texts:
        say("  ".join(map(str.ljust, line, widths)).rstrip())


def _columns(rows: "Rows", widths: tuple[int, ...]) -> None:
    """The last column takes what is left of a terminal's line."""
    widths = (*widths, _LINE - sum(widths) - len(widths))
    for row in rows:
        texts = (show(cell) if isinstance(cell, float) else _printed(cell) for cell in row)
        wrapped = [
            textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False) or [""]
            for text, width in zip(texts, widths, strict=True)
        ]
        for line in zip_longest(*wrapped, fillvalue=""):
            say(" ".join(map(str.ljust, line, widths)).rstrip())


@click.command()
@click.argument("name", type=click.Choice(["tables", "course", "plant"], case_sensitive=False))
@click.option("-o", "--output", type=FILE, required=True, help="An .xlsx, or an .xlsm that carries its own macros.")
@click.option("--lite", is_flag=True, help="An .xlsx that carries the functions for xlwings Lite.")
@LANGUAGE
def template(name: str, output: Path, lite: bool) -> None:
    """Write one of the template workbooks."""
    if lite and output.suffix.lower() != ".xlsx":
        raise UserError("The output must end in {suffix}, but it is {output}.", suffix=".xlsx", output=output)
    macros = None
    if output.suffix.lower() == ".xlsm":
        from heatsheet.hosts.excel.building import macro_project

        macros = macro_project()
    elif output.suffix.lower() != ".xlsx":
        raise UserError("The output must end in .xlsx or .xlsm, but it is {output}.", output=output)
    ready = ready_made(name, current_language())
    if macros is None and not lite and ready.exists():
        workbook = ready.read_bytes()
    else:
        from heatsheet.templates import build

        workbook = build(name, current_language(), macros, lite)
    # It may be this same template, filled in since.
    if copy := keep_if_different(output, workbook):
        say(tr("Kept the earlier {output} as {copy}", output=str(output), copy=str(copy)))
    write_bytes(output, workbook)
    say(tr("Wrote {output}", output=str(output)))


COMMANDS = (evaluate, show_help, template)
