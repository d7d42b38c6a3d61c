"""Starts the `heatsheet` command. It lies outside the package, so that it runs before NumPy and SciPy load."""

import signal

has_started = False
"""The package reads this as it is imported."""


def main() -> None:
    global has_started
    has_started = True
    # While they load, Python would turn Ctrl+C into a traceback, or lose it. There is nothing to undo yet.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    from heatsheet import cli

    cli.main()
