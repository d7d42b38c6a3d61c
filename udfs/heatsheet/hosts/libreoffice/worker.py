"""Answers the extension's requests, as pickles of built-in types on standard input and output."""

import os
import pickle
import struct
import sys
from pathlib import Path
from typing import Any

from heatsheet.catalog import memory
from heatsheet.catalog.kinds import Choice, NumberOrText, Text
from heatsheet.catalog.refusals import CellError
from heatsheet.cells import FUNCTIONS, call
from heatsheet.cells.about import handed_on
from heatsheet.files import UserError
from heatsheet.hosts.error_log import log_exception
from heatsheet.hosts.libreoffice.extension.heatsheet_link import linger
from heatsheet.process import own_this_process

PROTOCOL = 4
_LONGEST_KEPT = 200_000
"""Bytes of a call. A longer one would crowd out the solutions."""
_CODES = {CellError.NUM: 503, CellError.VALUE: 519, CellError.DIV0: 532, CellError.NA: 32767}


def encode(error: CellError) -> float:
    """Calc reads the payload of a NaN as an error code."""
    return struct.unpack("<d", struct.pack("<Q", 0x7FF8000000000000 | _CODES.get(error, 519)))[0]


def _with_blanks(name: str, cells: tuple[Any, ...]) -> list[Any]:
    """Calc sends one empty cell as 0. Where text is expected, that can only mean a blank."""
    arguments = handed_on(FUNCTIONS[name], cells) if name in FUNCTIONS else []
    given = list(cells)
    for place, (argument, cell) in enumerate(zip(arguments, cells, strict=False)):
        kind = argument.kind
        if cell == 0 and (isinstance(kind, Choice | Text) or (isinstance(kind, NumberOrText) and kind.may_be_blank)):
            given[place] = None
    return given


@memory.kept
class _Kept:
    """The reply to one call, once it is known. Calc makes the same call in each row, and again after each edit."""

    def __init__(self, call: bytes) -> None:
        self.reply = b""
        self.nbytes = len(call)


def _reply_to_call(name: str, cells: tuple[Any, ...]) -> bytes:
    is_quick = name in FUNCTIONS and FUNCTIONS[name].quick
    key = b"" if is_quick else pickle.dumps((name, cells))
    kept = _Kept(key) if 0 < len(key) <= _LONGEST_KEPT else None
    if kept and kept.reply:
        return kept.reply
    reply = pickle.dumps(call(name, _with_blanks(name, cells), encode=encode), PROTOCOL)
    if kept:
        kept.reply = reply
        kept.nbytes += len(reply)
    return reply


def reply_to(request: str, *details: Any) -> bytes:
    if request == "call":
        return _reply_to_call(*details)
    return pickle.dumps(_about_file(request, Path(details[0])), PROTOCOL)


def _about_file(request: str, path: Path) -> list[str] | str:
    try:
        return _taken_names(path) if request == "taken" else _rename(path)
    except UserError as error:
        return [] if request == "taken" else str(error)


def _taken_names(path: Path) -> list[str]:
    from heatsheet.xlsx.names import Names
    from heatsheet.xlsx.owners import Owners
    from heatsheet.xlsx.package import Package

    owners = Owners(package := Package.open(path), Names(package))
    return [name for name in FUNCTIONS if owners.of(name)]


def _rename(path: Path) -> str:
    from heatsheet.xlsx.renaming import restore_plain_names

    restore_plain_names(path)
    return ""


def serve() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    # Whatever a library prints must not get into the replies.
    os.dup2(2, 1)
    own_this_process()
    reply = pickle.dumps("ready", PROTOCOL)
    while True:
        replies.write(reply)
        replies.flush()
        linger(requests)
        try:
            request = pickle.load(requests)
        except EOFError:
            return
        try:
            reply = reply_to(*request)
        except Exception as error:
            # The extension then tells of a worker that has died, and this says why.
            log_exception("Calc", request[1] if request[0] == "call" else request[0], error)
            raise


if __name__ == "__main__":
    serve()
