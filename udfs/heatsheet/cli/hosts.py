"""The commands `addin`, `install`, `uninstall` and `doctor`."""

import importlib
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
@_HOST
@click.option("-o", "--output", type=FILE, required=True, help="An .xlam for Excel, or an .oxt for LibreOffice.")
@LANGUAGE
def addin(host: str, output: Path) -> None:
    """Build an add-in without installing it."""
    if output.suffix.lower() != _SUFFIXES[host]:
        raise UserError(f"The output must end in {_SUFFIXES[host]}, but it is {output}.")
    write_bytes(output, _part(host, "building").addin())
    say(tr("Wrote {output}", output=str(output)))


@click.command()
@_HOST
@LANGUAGE
def install(host: str) -> None:
    """Install the add-in for this user, pointed at this Python."""
    for thing in _part(host, "installation").install():
        say(tr("Installed {thing}", thing=str(thing)))
    say(tr("Restart {program}, then try =BIOT_LAMBDA1(1) in a cell.", program=_PROGRAMS[host]))


@click.command()
@_HOST
def uninstall(host: str) -> None:
    """Remove what `install` put in place."""
    removed = _part(host, "installation").uninstall()
    say("\n".join(f"Removed {thing}" for thing in removed) or "Nothing was installed.")


@click.command()
def doctor() -> None:
    """Check Python, the packages and the add-ins, and say how to mend each fault."""
    from heatsheet.hosts.doctor import diagnose
    from heatsheet.hosts.findings import FAULT

    faults = 0
    for finding in diagnose():
        say(
            f"{finding.level:<6}{finding.subject}: {finding.text}" + (f"\n      {finding.mend}" if finding.mend else "")
        )
        faults += finding.level == FAULT
    raise SystemExit(WITH_ERRORS if faults else CLEAN)


COMMANDS = (addin, install, uninstall, doctor)
