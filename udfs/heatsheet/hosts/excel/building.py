"""Builds the add-in, and the same VBA project for a macro workbook, on any system."""

import tempfile
from pathlib import Path

from pyopenvba import ExcelFile

from heatsheet.hosts.excel.generation import modules
from heatsheet.xlsx.package import Package, serialise

_PROPERTIES = "docProps/core.xml"


def addin(interpreter: str = "") -> bytes:
    """An .xlam. With no `interpreter`, it looks for one in the user's settings and then on PATH."""
    package = Package(_built(".xlam", interpreter))
    # The blank file that pyopenvba starts from names its own author.
    properties = package.xml(_PROPERTIES)
    for person in properties.iter("{*}creator", "{*}lastModifiedBy"):
        person.text = "heatsheet"
    return package.to_bytes({_PROPERTIES: serialise(properties)})


def macro_project() -> bytes:
    """The vbaProject.bin of a workbook that needs no add-in. It names no interpreter, so it can travel."""
    return Package(_built(".xlsm", "")).parts["xl/vbaProject.bin"]


def _built(suffix: str, interpreter: str) -> bytes:
    sources = modules(interpreter)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"heatsheet{suffix}")
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            if "Module1" in book.module_names():
                project.delete_module("Module1")
            book.set_module("ThisWorkbook", sources.pop("ThisWorkbook"))
            for name, source in sources.items():
                project.add_module(name, source)
            book.save()
        return path.read_bytes()
