"""Ends a command at once when it is asked to stop, after removing what it had half made.

A request to stop is not raised as an exception, because it can arrive inside code that swallows one: the formula
engine makes it a #VALUE!, a finaliser only prints it, and a parser calls it damage. The command would then carry on.
"""

import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_REQUESTS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
_SIGNALLED = 128
"""A shell reports a signal as this plus its number."""

_undoings: list[Callable[[], object]] = []


def stop_when_asked() -> None:
    """For a process that is ours alone. A signal that its parent ignores, as nohup does, stays ignored."""
    for name in _REQUESTS:
        number = getattr(signal, name, None)
        if number is not None and signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
            signal.signal(number, _stop)


@contextmanager
def if_stopped(undo: Callable[[], object]) -> Iterator[None]:
    """A stop runs no `finally`, so whatever must not be left behind says here how it is undone."""
    _undoings.append(undo)
    try:
        yield
    finally:
        _undoings.remove(undo)


def end_at_once(code: int) -> None:
    """Without Python's own tidying up."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    os._exit(code)


def _stop(number: int, frame: object) -> None:
    for undo in reversed(_undoings):
        with suppress(Exception):
            undo()
    os._exit(_SIGNALLED + number)
