"""Checks the installation."""

import importlib
import platform
import sys
from collections.abc import Iterator
from importlib import metadata

from heatsheet.hosts.findings import FAULT, NOTE, OK, Finding
from heatsheet.version import __version__

# Each package's module, and what alone needs it if the cell functions do not.
_PACKAGES = {
    "numpy": ("numpy", ""),
    "scipy": ("scipy.special", ""),
    "CoolProp": ("CoolProp.CoolProp", ""),
    "xlwings": ("xlwings", ""),
    "lxml": ("lxml.etree", ""),
    "pyopenvba": ("pyopenvba", ""),
    "formualizer": ("formualizer", "calc, eval, template and saving from Calc"),
    "openpyxl": ("openpyxl", "table"),
    "pandas": ("pandas", "table"),
    "XlsxWriter": ("xlsxwriter", "table, eval and template"),
}


def diagnose() -> Iterator[Finding]:
    yield Finding(OK, "heatsheet", f"{__version__} on Python {platform.python_version()}, {sys.executable}")
    for package, (module, needed_by) in _PACKAGES.items():
        try:
            importlib.import_module(module)
            yield Finding(OK, package, metadata.version(package))
        except (ImportError, OSError) as error:
            text = f"It does not load ({error})." + f" It is needed for {needed_by} only." * bool(needed_by)
            mend = f"Run: python -m pip install --force-reinstall {package}"
            yield Finding(NOTE if needed_by else FAULT, package, text, mend)
    for host in ("excel", "libreoffice"):
        try:
            yield from importlib.import_module(f"heatsheet.hosts.{host}.installation").diagnose()
        except ImportError as error:
            yield Finding(FAULT, host, f"It cannot be checked: {error}", "Mend the packages above first.")
