"""Builds the add-in, and the same VBA project for a macro workbook, on any system."""

from itertools import chain

from pyopenvba import ExcelFile

from heatsheet.catalog.help import wizard_argument, wizard_description
from heatsheet.cells import FUNCTIONS
from heatsheet.files import scratch_folder
from heatsheet.hosts.excel.generation import modules
from heatsheet.hosts.excel.names import argument_names
from heatsheet.hosts.excel.ribbon import ribbon
from heatsheet.xlsx.addresses import Area
from heatsheet.xlsx.package import Element, Package, link, serialise
from heatsheet.xlsx.sheet import Sheet

_PROPERTIES = "docProps/core.xml"
_RIBBON = "customUI/customUI14.xml"
_RIBBON_LINK = "http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"


def addin(interpreter: str = "") -> bytes:
    """An .xlam. With no `interpreter`, it looks for one in the user's settings and then on PATH."""
    package = Package(_built(".xlam", interpreter))
    # The blank file that pyopenvba starts from names its own author.
    properties = package.xml(_PROPERTIES)
    for person in properties.iter("{*}creator", "{*}lastModifiedBy"):
        person.text = "heatsheet"
    links = package.xml("_rels/.rels")
    links.append(link("rIdRibbon", _RIBBON_LINK, _RIBBON))
    changed = {_PROPERTIES: properties, "_rels/.rels": links, _RIBBON: ribbon(), **_argument_tips(package)}
    return package.to_bytes({name: serialise(root) for name, root in changed.items()})


def _argument_tips(package: Package) -> dict[str, Element]:
    """The add-in's one sheet, as Excel-DNA IntelliSense reads it."""
    next(package.workbook.iterfind("{*}sheets/{*}sheet")).set("name", "_IntelliSense_")
    entry = package.sheets[0]
    sheet, rows = Sheet(entry.name, package.xml(entry.part)), [["FunctionInfo", "1.0"]]
    for function in FUNCTIONS.values():
        arguments = zip(argument_names(function), map(wizard_argument, function.arguments), strict=True)
        rows.append([function.name, wizard_description(function), "", *chain.from_iterable(arguments)])
    for row, texts in enumerate(rows, 1):
        for column, text in enumerate(texts, 1):
            sheet.set_value((row, column), text, typed_in=True)
    sheet.cover(Area(1, 1, len(rows), max(map(len, rows))))
    return {package.workbook_part: package.workbook, entry.part: sheet.root}


def macro_project() -> bytes:
    """The vbaProject.bin of a workbook that needs no add-in. It names no interpreter, so it can travel."""
    return Package(_built(".xlsm", "")).parts["xl/vbaProject.bin"]


def _built(suffix: str, interpreter: str) -> bytes:
    sources = modules(interpreter)
    with scratch_folder() as folder:
        path = folder / f"heatsheet{suffix}"
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            if "Module1" in book.module_names():
                project.delete_module("Module1")
            book.set_module("ThisWorkbook", sources.pop("ThisWorkbook"))
            for name, source in sources.items():
                project.add_module(name, source)
            book.save()
        return path.read_bytes()
