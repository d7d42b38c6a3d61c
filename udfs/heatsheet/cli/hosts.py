"""The commands `addin`, `install`, `uninstall` and `doctor`."""

import importlib
import platform
import re
import time
from itertools import chain
from pathlib import Path
from typing import Any

import click

from heatsheet.catalog.language import tr
from heatsheet.cli.console import CLEAN, FILE, LANGUAGE, WITH_ERRORS, say
from heatsheet.files import UserError, write_bytes

_SUFFIXES = {"excel": ".xlam", "libreoffice": ".oxt"}
_PROGRAMS = {"excel": "Excel", "libreoffice": "LibreOffice"}
_HOST = click.argument("host", type=click.Choice(list(_SUFFIXES), case_sensitive=False))


def _part(host: str, name: str) -> Any:
    return importlib.import_module(f"heatsheet.hosts.{host}.{name}")


@click.command()
@click.argument("host", type=click.Choice([*_SUFFIXES, "lite"], case_sensitive=False))
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    required=True,
    help="An .xlam for Excel, an .oxt for LibreOffice, or a folder for xlwings Lite.",
)
@LANGUAGE
def addin(host: str, output: Path) -> None:
    """Build an add-in without installing it."""
    if host == "lite":
        return _write_lite(output)
    if output.suffix.lower() != _SUFFIXES[host]:
        raise UserError("The output must end in {suffix}, but it is {output}.", suffix=_SUFFIXES[host], output=output)
    write_bytes(output, _part(host, "building").addin())
    say(tr("Wrote {output}", output=str(output)))


def _write_lite(folder: Path) -> None:
    texts = {folder / name: text for name, text in _part("lite", "building").files().items()}
    try:
        folder.mkdir(exist_ok=True)
        # These names are common, so a file that this command did not write may be in the way.
        foreign = [
            path
            for path in texts
            if path.exists() and not re.search(rb"heatsheet( \S+ for xlwings Lite|'s\b)", path.read_bytes()[:200])
        ]
    except OSError as error:
        raise UserError("Cannot use {path} as a folder: {reason}.", path=folder, reason=str(error.strerror)) from None
    if foreign:
        raise UserError("{path} is not heatsheet's, so it is left alone. Choose another folder.", path=foreign[0])
    for path, text in texts.items():
        write_bytes(path, text.encode())
        say(tr("Wrote {output}", output=str(path)))
    say(tr("Paste each into the tab of the same name in xlwings Lite, and restart it."))


@click.command()
@_HOST
@LANGUAGE
def install(host: str) -> None:
    """Install the add-in for this user, pointed at this Python."""
    for thing in _part(host, "installation").install():
        say(tr("Installed {thing}", thing=str(thing)))
    if host == "libreoffice":
        for warning in _part(host, "shell").warnings():
            say(warning, aside=True)
    say(tr("Restart {program}, then try =BIOT_LAMBDA1(1) in a cell.", program=_PROGRAMS[host]))


@click.command()
@_HOST
def uninstall(host: str) -> None:
    """Remove what `install` put in place."""
    removed = _part(host, "installation").uninstall()
    say("\n".join(f"Removed {thing}" for thing in removed) or "Nothing was installed.")


@click.command()
@click.option("--excel", is_flag=True, help="On Windows, also try the add-in in a hidden Excel, and write a report.")
@click.option("-o", "--output", type=FILE, help="The report's file. By default, a new one in your home folder.")
def doctor(excel: bool, output: Path | None) -> None:
    """Check Python, the packages and the add-ins, and say how to mend each fault."""
    from heatsheet.hosts.doctor import diagnose
    from heatsheet.hosts.findings import FAULT

    if excel and not output:
        output = Path.home() / f"heatsheet-doctor-{time.strftime('%Y%m%d-%H%M%S')}.txt"
    faults, lines = 0, [platform.platform()]
    for finding in chain(diagnose(), _part("excel", "trial").diagnose() if excel else ()):
        mend = f"\n      {finding.mend}" if finding.mend else ""
        lines.append(f"{finding.level:<6}{finding.subject}: {finding.text}{mend}")
        say(lines[-1])
        faults += finding.level == FAULT
        # After each line, so that a run which is stopped still leaves how far it got.
        if output:
            _write_report(output, [*lines, "(The checks did not finish.)"])
    if output:
        _write_report(output, lines)
        say(f"Wrote {output}. It holds the lines above. If you need help, pass it to whoever gave you heatsheet.")
    raise SystemExit(WITH_ERRORS if faults else CLEAN)


def _write_report(path: Path, lines: list[str]) -> None:
    # The user's name is in every path, and is nobody else's business.
    text = "".join(f"{line}\n" for line in lines).replace(str(Path.home()), "~")
    write_bytes(path, text.encode(errors="replace"))


COMMANDS = (addin, install, uninstall, doctor)
