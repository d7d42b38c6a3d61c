"""The command line. Each command imports what it needs when it runs, so that all of them start quickly."""

import codecs
import gc
import io
import os
import sys

import click

from heatsheet.catalog.text import stand_in
from heatsheet.cli import calc, functions, hosts, report, samples, table
from heatsheet.cli.console import Commands
from heatsheet.process import own_this_process
from heatsheet.stopping import end_at_once, stop_when_asked
from heatsheet.version import __version__

_END_AT_ONCE = (["calc"], ["report"], ["template"])
"""They leave only memory behind, which Python would take up to half a second to free."""


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="heatsheet")
def heatsheet() -> None:
    """Heat transfer as spreadsheet functions."""
    # A large workbook makes millions of objects that all stay alive, so searching them often finds nothing.
    gc.set_threshold(200_000)


for _command in (calc.calc, report.report, table.table, samples.sample, *functions.COMMANDS, *hosts.COMMANDS):
    heatsheet.add_command(_command)


def _spelled(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(stand_in, error.object[error.start : error.end])), error.end


def main() -> None:
    stop_when_asked()
    own_this_process()
    codecs.register_error("spelled", _spelled)
    # The help has Greek letters, which the code page that Windows gives a pipe does not.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            unasked = not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if unasked else None, errors="spelled")
    try:
        heatsheet(prog_name="heatsheet", windows_expand_args=False)
    except SystemExit as end:
        is_profiled = sys.getprofile() or sys.gettrace()
        if sys.argv[1:2] in _END_AT_ONCE and isinstance(end.code, int) and not is_profiled:
            end_at_once(end.code)
        raise
