"""The command line. Each command imports what it needs when it runs, so that all of them start quickly."""

import io
import sys

import click

from heatsheet.cli import calc, functions, hosts, table
from heatsheet.cli.console import Commands
from heatsheet.version import __version__


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="heatsheet")
def heatsheet() -> None:
    """Heat transfer as spreadsheet functions."""


for _command in (calc.calc, table.table, *functions.COMMANDS, *hosts.COMMANDS):
    heatsheet.add_command(_command)


def main() -> None:
    # The help has Greek letters, which a legacy code page cannot print.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace" if stream is sys.stderr else "replace")
    heatsheet(prog_name="heatsheet", windows_expand_args=False)
