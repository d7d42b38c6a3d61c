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
from heatsheet.version import __version__
from heatsheet.xlsx.formula import CALC_SERVICE

IDENTIFIER = "org.heatsheet.calc"
_JOB = "org.heatsheet.Names"
_GIVE_TEXT = [name for name, function in FUNCTIONS.items() if isinstance(function.result.kind, Text)]
_EVENTS = ("OnLoadFinished", "OnSaveDone", "OnSaveAsDone")
_REGISTRY = "http://openoffice.org/2001/registry"
_MEDIA_TYPES = {
    # The types must come before the component that uses them.
    "heatsheet.idl": "uno-typelibrary;type=RDB",
    "heatsheet.components": "uno-components",
    "CalcAddIns.xcu": "configuration-data",
    "Jobs.xcu": "configuration-data",
}


def addin(interpreter: str = sys.executable) -> bytes:
    """An .oxt whose worker runs on `interpreter`."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents(interpreter).items():
            archive.writestr(name, data)
    return stream.getvalue()


def contents(interpreter: str) -> dict[str, bytes]:
    shipped = files(__package__) / "extension"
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
        "Jobs.xcu": _jobs(),
        "heatsheet.json": json.dumps(settings, indent=1).encode(),
        "heatsheet_component.py": (shipped / "heatsheet_component.py").read_bytes(),
        **{f"pythonpath/{name}": (shipped / name).read_bytes() for name in ("heatsheet_link.py", "heatsheet_names.py")},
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


def _jobs() -> bytes:
    events: dict[str, Any] = {event: {"JobList": {_JOB: {}}} for event in _EVENTS}
    return _configuration("Jobs", {"Jobs": {_JOB: {"Service": _JOB}}, "Events": events})


def _configuration(name: str, tree: Mapping[str, Any]) -> bytes:
    """Levels of the tree alternate between groups that exist and members that are added to them."""
    key = f"{{{_REGISTRY}}}name"

    def add(parent: Any, children: Mapping[str, Any], members: bool) -> None:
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
                add(node, value, not members)

    attributes = {key: name, f"{{{_REGISTRY}}}package": "org.openoffice.Office"}
    root = etree.Element(f"{{{_REGISTRY}}}component-data", attributes, nsmap={"oor": _REGISTRY})
    add(root, tree, False)
    return _document(root)


def _components() -> bytes:
    """Passive registration. The active kind starts a second LibreOffice, which is reported to fail on macOS."""
    space = "http://openoffice.org/2010/uno-components"
    root = etree.Element(f"{{{space}}}components", nsmap={None: space})  # type: ignore[dict-item,unused-ignore]
    loaded = {"loader": "com.sun.star.loader.Python", "uri": "heatsheet_component.py"}
    component = etree.SubElement(root, f"{{{space}}}component", loaded)
    for name, services in ((CALC_SERVICE, ("com.sun.star.sheet.AddIn", CALC_SERVICE)), (_JOB, (_JOB,))):
        implementation = etree.SubElement(component, f"{{{space}}}implementation", name=name)
        for service in services:
            etree.SubElement(implementation, f"{{{space}}}service", name=service)
    return _document(root)


def _manifest() -> bytes:
    space = "http://openoffice.org/2001/manifest"
    root = etree.Element(f"{{{space}}}manifest", nsmap={"manifest": space})
    for path, kind in _MEDIA_TYPES.items():
        entry = {f"{{{space}}}full-path": path, f"{{{space}}}media-type": f"application/vnd.sun.star.{kind}"}
        etree.SubElement(root, f"{{{space}}}file-entry", entry)
    return _document(root)


def _description() -> bytes:
    space = "{http://openoffice.org/extensions/description/2006}"
    root = etree.Element(f"{space}description")
    etree.SubElement(root, f"{space}identifier", value=IDENTIFIER)
    etree.SubElement(root, f"{space}version", value=__version__)
    etree.SubElement(etree.SubElement(root, f"{space}display-name"), f"{space}name", lang="en").text = "heatsheet"
    return _document(root)


def _document(root: Any) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)
