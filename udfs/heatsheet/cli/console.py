"""What the commands share: exit codes, messages, options and the progress bar."""

import errno
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from heatsheet.catalog.language import N_, tr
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
            with _stopping_cleanly():
                return super().invoke(ctx)
        except (UserError, HeatError) as error:
            say(f"Error: {error}", aside=True)
            ctx.exit(NOT_WRITTEN)
        except ImportError as error:
            if re.search("failed to map segment|allocate memory|paging file", str(error)):
                say(tr("Error: {reason}", reason=shortage(MemoryError())), aside=True)
                ctx.exit(NOT_WRITTEN)
            say(f"Error: a package does not load ({error}). Run: heatsheet doctor", aside=True)
            ctx.exit(NOT_WRITTEN)
        except KeyboardInterrupt:
            ctx.exit(130)
        except BrokenPipeError:
            raise
        except (MemoryError, OSError) as error:
            say(tr("Error: {reason}", reason=shortage(error)), aside=True)
            _drop_unwritten_output()
            ctx.exit(NOT_WRITTEN)


def shortage(error: MemoryError | OSError) -> str:
    if isinstance(error, OSError) and error.errno != errno.ENOMEM:
        return tr(
            "Cannot read or write {file}: {reason}.", file=error.filename or N_("the output"), reason=error.strerror
        )
    return tr("There is not enough memory. Close other programs, or split the file.")


def _drop_unwritten_output() -> None:
    """Python would try again on exit, and report that with a traceback."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@contextmanager
def _stopping_cleanly() -> Iterator[None]:
    """Turns a request to stop into an exception, so that drafts are removed on the way out."""

    def stop(number: int, frame: object) -> None:
        raise SystemExit(128 + number)

    requests = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
    unclaimed = [each for each in requests if signal.getsignal(each) is signal.SIG_DFL]
    handled = unclaimed if threading.current_thread() is threading.main_thread() else []
    for each in handled:
        signal.signal(each, stop)
    try:
        yield
    finally:
        for each in handled:
            signal.signal(each, signal.SIG_DFL)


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
