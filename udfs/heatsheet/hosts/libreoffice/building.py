"""Builds the extension from the catalog."""

import io
import json
import sys
import zipfile
from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from lxml import etree

from heatsheet.catalog.declaration import Function
from heatsheet.catalog.help import wizard_argument, wizard_description
from heatsheet.catalog.kinds import Text
from heatsheet.catalog.language import current_language
from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.libreoffice import shell
from heatsheet.version import __version__
from heatsheet.xlsx.formula import CALC_SERVICE
from heatsheet.xlsx.package import maker

IDENTIFIER = "org.heatsheet.calc"
_JOB = "org.heatsheet.Names"
_GIVE_TEXT = [name for name, function in FUNCTIONS.items() if isinstance(function.result.kind, Text)]
_EVENTS = ("OnLoadFinished", "OnViewCreated", "OnSaveDone", "OnSaveAsDone")
ANY_PYTHON = ""
"""In place of an interpreter, for an extension that is to be given to others."""
_MODULES = ("heatsheet_link.py", "heatsheet_names.py", "heatsheet_search.py")
_REGISTRY = "http://openoffice.org/2001/registry"
_MEDIA_TYPES = {
    # The types must come before the component that uses them.
    "heatsheet.idl": "uno-typelibrary;type=RDB",
    "heatsheet.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Events.xcu": "configuration-data",
    "heatsheet/": "basic-library",
}


def addin(interpreter: str = sys.executable) -> bytes:
    """An .oxt whose worker runs on `interpreter`. With ANY_PYTHON, it holds nothing of this machine."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents(interpreter).items():
            archive.writestr(name, data)
    return stream.getvalue()


def contents(interpreter: str) -> dict[str, bytes]:
    shipped = files(__package__) / "extension"
    system_python = "unknown" if interpreter == ANY_PYTHON else shell.system_python()
    settings = {
        "python": interpreter,
        "version": __version__,
        "language": current_language(),
        "functions": list(FUNCTIONS),
        "give_text": _GIVE_TEXT,
    }
    return {
        "META-INF/manifest.xml": _manifest(),
        "description.xml": _description(),
        "heatsheet.idl": _interface().encode(),
        "heatsheet.components": _components(),
        "CalcAddIns.xcu": _add_in_help(),
        "Events.xcu": _events(),
        **_basic_library((shipped / "Events.bas").read_text("ascii").replace("$SYSTEM_PYTHON", system_python)),
        "heatsheet.json": json.dumps(settings, indent=1).encode(),
        "heatsheet_component.py": (shipped / "heatsheet_component.py").read_bytes(),
        **{f"pythonpath/{name}": (shipped / name).read_bytes() for name in _MODULES},
    }


def _interface() -> str:
    methods = []
    for name, function in FUNCTIONS.items():
        parameters = ", ".join(f"[in] any a{place}" for place in range(len(function.arguments)))
        result = "any" if name in _GIVE_TEXT else "sequence< sequence< any > >"
        methods.append(f"    {result} {name}({parameters});\n")
    return (
        "module org { module heatsheet {\n  interface XFunctions : com::sun::star::uno::XInterface {\n"
        f"{''.join(methods)}  }};\n}}; }};\n"
    )


def _add_in_help() -> bytes:
    def described(function: Function) -> dict[str, Any]:
        parameters = {
            f"a{place}": {"DisplayName": {"en-US": each.name}, "Description": {"en-US": wizard_argument(each)}}
            for place, each in enumerate(function.arguments)
        }
        return {
            "DisplayName": {"en-US": function.name},
            "Description": {"en-US": wizard_description(function)},
            "Category": "Add-In",
            "CompatibilityName": {"en-US": function.name},
            "Parameters": parameters,
        }

    functions = {name: described(function) for name, function in FUNCTIONS.items()}
    return _configuration("CalcAddIns", {"AddInInfo": {CALC_SERVICE: {"AddInFunctions": functions}}})


def _events() -> bytes:
    macro = {"BindingURL": "vnd.sun.star.script:heatsheet.Events.OnDocument?language=Basic&location=application"}
    return _configuration("Events", {"ApplicationEvents": {"Bindings": dict.fromkeys(_EVENTS, macro)}}, groups=2)


def _basic_library(source: str) -> dict[str, bytes]:
    library, script = "{http://openoffice.org/2000/library}", "{http://openoffice.org/2000/script}"
    module = etree.Element(f"{script}module", {f"{script}name": "Events", f"{script}language": "StarBasic"})
    module.text = source
    parts = {"heatsheet/Events.xba": _document(module)}
    for kind in ("script", "dialog"):
        index = etree.Element(f"{library}library", {f"{library}name": "heatsheet", f"{library}readonly": "true"})
        if kind == "script":
            etree.SubElement(index, f"{library}element", {f"{library}name": "Events"})
        parts[f"heatsheet/{kind}.xlb"] = _document(index)
    return parts


def _configuration(name: str, tree: Mapping[str, Any], groups: int = 1) -> bytes:
    """The first levels are `groups` that exist. Then members that are added alternate with their own groups."""
    key = f"{{{_REGISTRY}}}name"

    def add(parent: Any, children: Mapping[str, Any], level: int) -> None:
        members = level >= groups and (level - groups) % 2 == 0
        for label, value in children.items():
            if isinstance(value, str) or "en-US" in value:
                holder = etree.SubElement(etree.SubElement(parent, "prop", {key: label}), "value")
                holder.text = value if isinstance(value, str) else value["en-US"]
                if not isinstance(value, str):
                    holder.set("{http://www.w3.org/XML/1998/namespace}lang", "en-US")
            else:
                node = etree.SubElement(
                    parent, "node", {key: label, **({f"{{{_REGISTRY}}}op": "fuse"} if members else {})}
                )
                add(node, value, level + 1)

    attributes = {key: name, f"{{{_REGISTRY}}}package": "org.openoffice.Office"}
    root = etree.Element(f"{{{_REGISTRY}}}component-data", attributes, nsmap={"oor": _REGISTRY})
    add(root, tree, 0)
    return _document(root)


def _components() -> bytes:
    """Passive registration. The active kind starts a second LibreOffice, which is reported to fail on macOS."""
    uno = maker("http://openoffice.org/2010/uno-components")
    # Not as com.sun.star.sheet.AddIn: Calc loads each of those for every file, and fails if one does not load.
    services = [uno.implementation(uno.service(name=name), name=name) for name in (CALC_SERVICE, _JOB)]
    component = uno.component(*services, loader="com.sun.star.loader.Python", uri="heatsheet_component.py")
    return _document(uno.components(component))


def _manifest() -> bytes:
    space = "http://openoffice.org/2001/manifest"
    root = etree.Element(f"{{{space}}}manifest", nsmap={"manifest": space})
    for path, kind in _MEDIA_TYPES.items():
        entry = {f"{{{space}}}full-path": path, f"{{{space}}}media-type": f"application/vnd.sun.star.{kind}"}
        etree.SubElement(root, f"{{{space}}}file-entry", entry)
    return _document(root)


def _description() -> bytes:
    make = maker("http://openoffice.org/extensions/description/2006", "ns0")
    name = make("display-name", make.name("heatsheet", lang="en"))
    return _document(make.description(make.identifier(value=IDENTIFIER), make.version(value=__version__), name))


def _document(root: Any) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
