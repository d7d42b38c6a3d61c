"""Checks the installation."""

import importlib
import platform
import sys
from collections.abc import Iterator
from importlib import metadata

from heatsheet.hosts.findings import FAULT, OK, Finding
from heatsheet.version import __version__

_PACKAGES = {
    "numpy": "numpy",
    "scipy": "scipy.special",
    "pandas": "pandas",
    "xlwings": "xlwings",
    "CoolProp": "CoolProp.CoolProp",
    "formualizer": "formualizer",
    "lxml": "lxml.etree",
    "pyopenvba": "pyopenvba",
    "python-calamine": "python_calamine",
    "XlsxWriter": "xlsxwriter",
}


def diagnose() -> Iterator[Finding]:
    yield Finding(OK, "heatsheet", f"{__version__} on Python {platform.python_version()}, {sys.executable}")
    for package, module in _PACKAGES.items():
        try:
            importlib.import_module(module)
            yield Finding(OK, package, metadata.version(package))
        except (ImportError, OSError) as error:
            yield Finding(FAULT, package, f"It does not load: {error}", f"Run: python -m pip install --force-reinstall {package}")
    for host in ("excel", "libreoffice"):
        try:
            yield from importlib.import_module(f"heatsheet.hosts.{host}.installation").diagnose()
        except ImportError as error:
            yield Finding(FAULT, host, f"It cannot be checked: {error}", "Mend the packages above first.")
