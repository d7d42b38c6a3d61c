"""The commands `eval`, `help` and `template`."""

import textwrap
from pathlib import Path

import click

from heatsheet.catalog.language import show
from heatsheet.cells import FUNCTIONS, run
from heatsheet.cli.console import CLEAN, FILE, WITH_ERRORS, say


@click.command("eval", context_settings={"ignore_unknown_options": True})
@click.argument("formula")
def evaluate(formula: str) -> None:
    """Print the result of a formula, such as '=BIOT_LAMBDA1(1)'.

    With semicolons between the arguments, commas are decimal: '=THETA_SLAB(2;0,3)'.
    """
    from heatsheet.batch.workbook import evaluate_formula

    rows, problems = evaluate_formula(formula)
    for row in rows:
        say("\t".join(map(_printed, row)))
    for reason in list(dict.fromkeys(problem.reason for problem in problems))[:20]:
        say(reason, aside=True)
    raise SystemExit(WITH_ERRORS if problems else CLEAN)


def _printed(value: object) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return value if isinstance(value, str) else show(value)


@click.command("help")
@click.argument("name", required=False)
def show_help(name: str | None) -> None:
    """List the functions, or explain one. "fluids" and "materials" list those."""
    if name is None:
        topics = dict.fromkeys(function.topic for function in FUNCTIONS.values())
        for topic in topics:
            say(f"\n{topic}")
            for function in (each for each in FUNCTIONS.values() if each.topic == topic):
                _paragraph(f"  {function.name}", function.summary, 28)
        return
    outcome = run(FUNCTIONS["HEAT_HELP"], [name])
    if outcome.faults:
        raise outcome.first_refusal()
    head, *rows = outcome.values[0]
    if name.strip().upper() not in FUNCTIONS:
        for row in (head, *rows):
            say("\t".join(map(_printed, row)))
        return
    say(f"{head[0]}\n\n{head[1]}" + (f" Unit: {head[2]}." if head[2] else "") + "\n")
    for label, meaning, unit, allowed, default in rows[1:]:
        facts = (f" [{unit}]" if unit else "") + (f": {allowed} ({default})" if allowed else "")
        _paragraph(f"  {label}", meaning + facts, 16)


def _paragraph(label: str, text: str, indent: int) -> None:
    say(textwrap.fill(text, 100, initial_indent=f"{label} ".ljust(indent), subsequent_indent=" " * indent))


@click.command()
@click.argument("name", type=click.Choice(["tables", "course", "plant"], case_sensitive=False))
@click.option("-o", "--output", type=FILE, required=True, help="An .xlsx, or an .xlsm that carries its own macros.")
@click.option(
    "--lang",
    type=click.Choice(["en", "pt"], case_sensitive=False),
    default="en",
    help="Language of the labels.",
)
def template(name: str, output: Path, lang: str) -> None:
    """Write one of the template workbooks."""
    from heatsheet.files import UserError, write_bytes
    from heatsheet.templates import build

    macros = None
    if output.suffix.lower() == ".xlsm":
        from heatsheet.hosts.excel.building import macro_project

        macros = macro_project()
    elif output.suffix.lower() != ".xlsx":
        raise UserError(f"The output must end in .xlsx or .xlsm, but it is {output}.")
    write_bytes(output, build(name, lang, macros))
    say(f"Wrote {output}")


COMMANDS = (evaluate, show_help, template)
