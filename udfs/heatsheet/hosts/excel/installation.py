"""Installs, removes and checks the add-in for the current user."""

import contextlib
import csv
import os
import re
import sys
import sysconfig
import zipfile
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from pyopenvba import ExcelFile
from pyopenvba.exceptions import PyOpenVBAError

from heatsheet.catalog.language import languages, speaking
from heatsheet.files import write_bytes
from heatsheet.hosts.error_log import log_path
from heatsheet.hosts.excel import building, generation, trust
from heatsheet.hosts.findings import FAULT, NOTE, OK, Finding, InstallationError, check_interpreter, pip_advice

NEEDS_WINDOWS = (
    "xlwings UDFs need Excel for Windows. For Excel on a Mac or the web, use xlwings Lite (heatsheet template NAME "
    "--lite). Or use LibreOffice Calc (heatsheet install libreoffice), heatsheet calc, or Python."
)
_REINSTALL = "Close Excel and run: heatsheet install excel"
_KEY = "INTERPRETER_WIN"


def on_windows() -> bool:
    return sys.platform == "win32"


def addin_path() -> Path:
    return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming", "Microsoft/Excel/XLSTART/heatsheet.xlam")


def settings_path() -> Path:
    return Path.home() / ".heatsheet/heatsheet.conf"


def templates_folder() -> Path:
    """Where the ribbon keeps its templates, in a folder for each version and language."""
    return settings_path().parent / "templates"


def install() -> list[Path]:
    if not on_windows():
        raise InstallationError(NEEDS_WINDOWS)
    if unfit := _unfit_python():
        raise InstallationError(f"{unfit.text} {unfit.mend}")
    interpreter = _interpreter()
    if (dll := _check_dll(interpreter, metadata.version("xlwings"))).level == FAULT:
        raise InstallationError(f"{dll.text} {dll.mend}")
    if addin_path().exists() and _installed_modules() == {}:
        raise InstallationError(f"{addin_path()} is not a heatsheet add-in, so it is left alone. Move it away first.")
    # The add-in comes first: it is the one that an open Excel would have locked.
    contents = {
        addin_path(): building.addin(interpreter),
        settings_path(): f'"{_KEY}","{interpreter}"\r\n'.encode(_code_page()),
    }
    for path, data in contents.items():
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InstallationError(f"Cannot make the folder {path.parent}: {error.strerror}.") from None
        write_bytes(path, data)
    return list(contents)


def uninstall() -> list[Path]:
    if not on_windows():
        raise InstallationError(NEEDS_WINDOWS)
    ours = [addin_path()] if addin_path().exists() and _installed_modules() != {} else []
    ours += [settings_path()] if settings_path().exists() else []
    for path in ours:
        try:
            path.unlink()
        except OSError as error:
            raise InstallationError(f"Cannot remove {path}: {error.strerror}. Close Excel and try again.") from None
    _remove_leftovers()
    return ours


def _remove_leftovers() -> None:
    """Each by its name, so that a workbook which the user saved among them stays."""
    folders = [each for each in templates_folder().glob("*") if re.fullmatch(r"\d+\.\d+\.\w+-\w+", each.name)]
    templates = [folder / f"{name}.xlsx" for folder in folders for name in ("plant", "course", "tables")]
    for path in (*templates, log_path()):
        with contextlib.suppress(OSError):
            path.unlink()
    for folder in (*folders, templates_folder(), settings_path().parent):
        with contextlib.suppress(OSError):
            folder.rmdir()


def diagnose() -> Iterator[Finding]:
    if not on_windows():
        yield Finding(NOTE, "Excel", NEEDS_WINDOWS)
        return
    if unfit := _unfit_python():
        yield unfit
    if not addin_path().exists():
        yield _check_dll(sys.executable, metadata.version("xlwings"))
        yield Finding(NOTE, "Excel add-in", "It is not installed.", "Run: heatsheet install excel")
        return
    installed = _installed_modules() or {}
    named = re.search(r"found = (.*)", installed.get("HeatSettings", ""))
    dll = re.search(r'"xlwings64-(.*?)\.dll"', installed.get("xlwings", ""))
    if not (named and dll):
        mend = "Move it away, then run: heatsheet install excel"
        yield Finding(FAULT, "Excel add-in", f"{addin_path()} is damaged, or is not a heatsheet add-in.", mend)
        return
    own, setting = generation.read_literal(named[1]), _setting()
    if dll[1] != (now := metadata.version("xlwings")):
        yield Finding(FAULT, "Excel add-in", f"It was built for xlwings {dll[1]}, but {now} is installed.", _REINSTALL)
    elif not any(_is_built_in(language, installed, own) for language in languages()):
        yield Finding(FAULT, "Excel add-in", "It was built by another version of heatsheet.", _REINSTALL)
    else:
        yield Finding(OK, "Excel add-in", str(addin_path()))
    yield from trust.diagnose(str(addin_path()))
    interpreter = own or setting
    if setting and setting == interpreter:
        yield Finding(OK, "Excel settings", str(settings_path()))
    else:
        text = f"{settings_path()} should name the add-in's Python, but it names {setting or 'none'}."
        yield Finding(FAULT, "Excel settings", text, _REINSTALL)
    if interpreter:
        yield check_interpreter(
            "Excel's Python", interpreter, "heatsheet.hosts.excel.udfs, xlwings.com_server", _REINSTALL
        )
        yield _check_dll(interpreter, dll[1])


def _is_built_in(language: str, installed: dict[str, str], interpreter: str) -> bool:
    with speaking(language):
        return all(
            source.strip() in installed.get(name, "") for name, source in generation.modules(interpreter).items()
        )


def _unfit_python() -> Finding | None:
    """The kinds of Windows Python that install without complaint, and then fail in Excel."""
    mend = "Install the Windows x64 Python from python.org, make a virtual environment with it, and install again."
    build = sysconfig.get_platform()
    if build in ("win-arm64", "win32"):
        kind = "32-bit" if build == "win32" else "ARM64"
        return Finding(
            FAULT, "Python", f"This is {kind} Python, for which xlwings has no DLL and formualizer no wheel.", mend
        )
    homes = (sys.base_prefix, sys.executable, os.path.realpath(addin_path()))
    if any(
        re.search(r"(?i)[\\/](WindowsApps[\\/]PythonSoftwareFoundation\.Python\.|LocalCache[\\/])", home)
        for home in homes
    ):
        text = "This is the Microsoft Store's Python, which puts new files in a LocalCache that Excel does not see."
        return Finding(FAULT, "Python", text, mend)
    return None


def _code_page() -> str:
    return "mbcs" if os.name == "nt" else "cp1252"


def _interpreter() -> str:
    """This Python without a console, spelled in the ANSI code page, which is all that the xlwings DLL takes."""
    quiet = Path(sys.executable).with_name("pythonw.exe")
    path = str(quiet) if quiet.exists() else sys.executable
    if not _is_ansi(path) and sys.platform == "win32":
        import win32api  # type: ignore[import-untyped,unused-ignore]

        path = win32api.GetShortPathName(path)
    if not _is_ansi(path):
        raise InstallationError(
            f"xlwings cannot start {path}: Windows' code page lacks a letter of it. Install Python elsewhere."
        )
    return path


def _is_ansi(path: str) -> bool:
    return path.encode(_code_page(), "replace").decode(_code_page()) == path


def _check_dll(interpreter: str, version: str) -> Finding:
    # Excel may be 32-bit or 64-bit, whatever Python is.
    names = [f"xlwings{bits}-{version}.dll" for bits in (64, 32)]
    for folder in Path(interpreter).parents[:2]:
        if all((folder / name).is_file() for name in names):
            return Finding(OK, "xlwings DLL", str(folder / names[0]))
    return Finding(
        FAULT,
        "xlwings DLL",
        f"{' and '.join(names)} are not beside {interpreter} or one folder up.",
        "An installation with pip --user cannot work. " + pip_advice(f"--force-reinstall --no-deps xlwings=={version}"),
    )


def _installed_modules() -> dict[str, str] | None:
    """The add-in's VBA: empty if the file is someone else's, None if it cannot be read."""
    try:
        with ExcelFile(addin_path()) as book:
            sources = {name: book.get_module(name) for name in book.module_names()}
    except (OSError, PyOpenVBAError, zipfile.BadZipFile, ValueError, KeyError):
        return None
    return sources if "HeatSettings" in sources else {}


def _setting() -> str:
    try:
        lines = settings_path().read_text(_code_page(), "replace").splitlines()
        return {row[0]: row[1] for row in csv.reader(lines) if len(row) == 2}.get(_KEY, "")
    except (OSError, csv.Error):
        return ""
