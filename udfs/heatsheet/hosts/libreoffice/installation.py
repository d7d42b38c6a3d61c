"""Installs, removes and checks the extension for the current user, through LibreOffice's own unopkg."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from heatsheet.catalog.language import speaking
from heatsheet.files import UserError, scratch_folder
from heatsheet.hosts.findings import FAULT, NOTE, OK, Finding, InstallationError, check_interpreter
from heatsheet.hosts.libreoffice import building, shell
from heatsheet.hosts.libreoffice.extension import heatsheet_search
from heatsheet.hosts.libreoffice.extension.heatsheet_link import worker_environment
from heatsheet.version import __version__

SETTING = "HEATSHEET_LIBREOFFICE"
_REINSTALL = "Close LibreOffice and run: heatsheet install libreoffice"
_UNOPKG = ("unopkg.com", "unopkg.exe", "unopkg")
_INSIDE = (".", "program", "Contents/MacOS")


def find_unopkg() -> Path:
    if setting := os.environ.get(SETTING):
        places = [Path(setting)]
    else:
        places = [Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name))] + _usual_places()
    for place in places:
        for folder in [place.parent, place.resolve().parent] if place.is_file() else [place / each for each in _INSIDE]:
            if tool := next((folder / name for name in _UNOPKG if (folder / name).is_file()), None):
                return tool
    if setting:
        raise InstallationError(f"{SETTING} is {setting}, but LibreOffice's unopkg is not there.")
    raise InstallationError(f"LibreOffice was not found. Install it, or set {SETTING} to its folder.")


def _usual_places() -> list[Path]:
    windows = [
        Path(root, "LibreOffice") for name in ("PROGRAMFILES", "PROGRAMFILES(X86)") if (root := os.environ.get(name))
    ]
    mac = [Path("/Applications/LibreOffice.app"), Path.home() / "Applications/LibreOffice.app"]
    linux = [
        Path("/usr/lib/libreoffice"),
        Path("/usr/lib64/libreoffice"),
        *sorted(Path("/opt").glob("libreoffice*"))[::-1],
    ]
    return windows + mac + linux


def install() -> list[str]:
    tool = find_unopkg()
    with scratch_folder() as folder:
        extension = folder / "heatsheet.oxt"
        extension.write_bytes(building.addin())
        _unopkg(tool, "add", "--force", str(extension))
    return [
        f"the extension {building.IDENTIFIER}, running on {sys.executable}",
        *shell.add_bridge(),
    ]


def uninstall() -> list[str]:
    tool = find_unopkg()
    if _listing(tool) is None:
        return shell.remove_bridge()
    _unopkg(tool, "remove", building.IDENTIFIER)
    return [f"the extension {building.IDENTIFIER}", *shell.remove_bridge()]


def diagnose() -> Iterator[Finding]:
    try:
        tool = find_unopkg()
    except UserError as error:
        yield Finding(FAULT if os.environ.get(SETTING) else NOTE, "LibreOffice", str(error))
        return
    yield Finding(OK, "LibreOffice", str(tool.parent))
    try:
        listing = _listing(tool)
    except UserError as error:
        yield Finding(NOTE, "LibreOffice extension", f"It cannot be checked. {error}")
        return
    if listing is None:
        yield Finding(NOTE, "LibreOffice extension", "It is not installed.", "Run: heatsheet install libreoffice")
        return
    folder = _unpacked(listing)
    if folder is None or "is registered: no" in listing:
        yield Finding(FAULT, "LibreOffice extension", "It is disabled or damaged.", _REINSTALL)
        return
    try:
        settings = json.loads((folder / "heatsheet.json").read_text())
        with speaking(settings["language"]):
            python, built = settings["python"], building.contents(settings["python"])
        current = all((folder / name).read_bytes() == data for name, data in built.items())
    except (OSError, ValueError, KeyError):
        python, current = None, False
    if current:
        yield Finding(OK, "LibreOffice extension", str(folder))
    else:
        yield Finding(FAULT, "LibreOffice extension", "It was built by another version of heatsheet.", _REINSTALL)
    yield from shell.diagnose()
    if python is not None:
        yield _check_worker(python)


def _check_worker(python: str) -> Finding:
    subject, module = "LibreOffice's worker", "heatsheet.hosts.libreoffice.worker"
    if python != building.ANY_PYTHON:
        return check_interpreter(subject, python, module, _REINSTALL)
    mend = f"Set {heatsheet_search.SETTING} to {sys.executable}. Or: {_REINSTALL}"
    found = heatsheet_search.find(__version__, worker_environment())
    if not found:
        return Finding(FAULT, subject, heatsheet_search.not_found(__version__), mend)
    finding = check_interpreter(subject, found, module, mend)
    # LibreOffice started from a menu may have another PATH.
    return finding._replace(text=f"{found}, as found from this shell") if finding.level == OK else finding


def _listing(tool: Path) -> str | None:
    entries = _unopkg(tool, "list").split("Identifier: ")
    return next((entry for entry in entries if entry.split()[:1] == [building.IDENTIFIER]), None)


def _unpacked(listing: str) -> Path | None:
    """unopkg gives the folder only from the profile, whose place depends on the system."""
    inside = re.search(r"uno_packages/(\S+?\.oxt)\s", listing)
    if not inside:
        return None
    roots = [
        os.environ.get("XDG_CONFIG_HOME"),
        os.environ.get("APPDATA"),
        Path.home() / ".config",
        Path.home() / "Library/Application Support",
    ]
    for root in filter(None, roots):
        for profile in Path(root).glob("[Ll]ibre[Oo]ffice*/*/user"):
            if (folder := profile / "uno_packages/cache/uno_packages" / inside[1]).is_dir():
                return folder
    return None


def _unopkg(tool: Path, *arguments: str) -> str:
    # LibreOffice's own Python must not find ours.
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "VIRTUAL_ENV"))}
    if os.name == "posix":
        environment["PATH"] = os.pathsep.join([os.defpath, environment.get("PATH", "")])
    try:
        done = subprocess.run(
            [str(tool), *arguments], stdin=subprocess.DEVNULL, capture_output=True, timeout=300, env=environment
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise InstallationError(f"{tool} did not run: {error}") from None
    # On Windows, unopkg writes UTF-16.
    output = (done.stdout + done.stderr).replace(b"\0", b"").decode(errors="replace")
    if done.returncode:
        if "as root" in output:
            advice = "Run this as the user who will use Calc, not as root."
        elif "lock" in output.lower() or "running" in output:
            advice = "Close LibreOffice and try again."
        else:
            advice = "LibreOffice needs Calc and its Python scripting (on Debian and Ubuntu: python3-uno)."
        raise InstallationError(f"unopkg failed: {' '.join(output.split())[:400]} {advice}")
    return output
