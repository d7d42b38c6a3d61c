"""What the commands share: exit codes, messages, options and the progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from heatsheet.catalog.refusals import HeatError
from heatsheet.files import UserError

CLEAN, WITH_ERRORS, NOT_WRITTEN = range(3)
FILE = click.Path(path_type=Path)
IN_PLACE = click.option("--in-place", is_flag=True, help="Overwrite the input.")
Pairs = list[tuple[str, str]]
_CONTROLS = {code: f"\\x{code:02x}" for code in [*range(9), *range(11, 32), *range(127, 160)]}


class Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except (UserError, HeatError) as error:
            say(f"Error: {error}", aside=True)
            ctx.exit(NOT_WRITTEN)
        except ImportError as error:
            say(f"Error: a package does not load ({error}). Run: heatsheet doctor", aside=True)
            ctx.exit(NOT_WRITTEN)
        except KeyboardInterrupt:
            ctx.exit(130)


def say(message: str, aside: bool = False) -> None:
    """Print text that may quote a user's file, with its terminal escapes made harmless."""
    click.echo(message.translate(_CONTROLS), err=aside)


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def pairs(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> Pairs:
    split = [each.partition("=") for each in given]
    for name, equals, _ in split:
        if not name.strip() or not equals:
            raise click.BadParameter(f'"{name}" is not of the form {option.metavar}.')
    return [(name.strip(), value) for name, _, value in split]


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """Yields `report(stage, share done)`, which draws a bar on a terminal and does nothing elsewhere."""
    if not sys.stderr.isatty():
        yield lambda stage, done: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=sys.stdout.isatty()) as bar:
        task = bar.add_task("", total=1.0)
        yield lambda stage, done: bar.update(task, description=escape(stage.translate(_CONTROLS)), completed=done)
