"""Makes a workbook carry main.py, and spell our calls, as xlwings Lite saves them."""

import json
import uuid
from typing import Any

from lxml import etree

from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.lite.building import files
from heatsheet.xlsx.formula import LITE_PREFIX, tokens
from heatsheet.xlsx.package import Package, serialise

PYODIDE = "314.0.3"
"""The release that the tests run on. Fluids need it."""
_ADD_IN = "1.0.0.0-18"
_CUSTOM = ("{D87F86FE-615C-45B5-9D79-34F1136793EB}", "{7C84B067-C214-45C3-A712-C9D94CD141B2}")
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main"
_STORE_ID = "wa200008175"
_EXTENSION = "http://schemas.microsoft.com/office/webextensions/webextension/2010/11"
_PANES = "http://schemas.microsoft.com/office/webextensions/taskpanes/2010/11"
_LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
_LINK_IDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_LINK_KINDS = "http://schemas.microsoft.com/office/2011/relationships"
_FOLDER = "xl/webextensions"


def for_lite(data: bytes) -> bytes:
    package = Package(data)
    changed = {}
    for sheet in package.sheets:
        changed[sheet.part] = root = package.xml(sheet.part)
        for formula in root.iter("{*}f"):
            formula.text = "".join(
                LITE_PREFIX + text if kind == "Func" and text[:-1] in FUNCTIONS else text
                for text, kind, _ in tokens(formula.text or "")
            )
    types, links = package.xml("[Content_Types].xml"), package.xml("_rels/.rels")
    for part, kind in (("taskpanes", "webextensiontaskpanes"), ("webextension1", "webextension")):
        _add(types, "Override", PartName=f"/{_FOLDER}/{part}.xml", ContentType=f"application/vnd.ms-office.{kind}+xml")
    _add(
        links,
        "Relationship",
        Id="rIdLite",
        Type=f"{_LINK_KINDS}/webextensiontaskpanes",
        Target=f"{_FOLDER}/taskpanes.xml",
    )
    to_extension = etree.Element(f"{{{_LINKS}}}Relationships", nsmap={None: _LINKS})
    _add(to_extension, "Relationship", Id="rId1", Type=f"{_LINK_KINDS}/webextension", Target="webextension1.xml")
    changed |= {
        "[Content_Types].xml": types,
        "_rels/.rels": links,
        f"{_FOLDER}/taskpanes.xml": _panes(),
        f"{_FOLDER}/_rels/taskpanes.xml.rels": to_extension,
        f"{_FOLDER}/webextension1.xml": _extension(),
    }
    return package.to_bytes({name: serialise(root) for name, root in changed.items()})


def _panes() -> Any:
    panes = etree.Element(f"{{{_PANES}}}taskpanes", nsmap={"wetp": _PANES, "r": _LINK_IDS})
    pane = _add(panes, "taskpane", dockstate="right", visibility="0", width="350", row="1")
    _add(pane, "webextensionref").set(f"{{{_LINK_IDS}}}id", "rId1")
    return panes


def _extension() -> Any:
    carried = files()
    identity = str(uuid.uuid5(uuid.NAMESPACE_OID, carried["main.py"])).upper()
    root = etree.Element(f"{{{_EXTENSION}}}webextension", id=f"{{{identity}}}", nsmap={"we": _EXTENSION})
    _add(root, "reference", id=_STORE_ID, version="1.0.0.0", store="en-US", storeType="OMEX")
    store = _STORE_ID.upper()
    _add(_add(root, "alternateReferences"), "reference", id=store, version="1.0.0.0", store=store, storeType="OMEX")
    properties = _add(root, "properties")
    for name, text in {**carried, "pyodideVersion": PYODIDE, "addinVersion": _ADD_IN}.items():
        _add(properties, "property", name=name, value=json.dumps(text))
    _add(root, "bindings")
    _add(root, "snapshot")
    extensions = _add(root, "extLst")
    contains, listed = (
        etree.SubElement(extensions, f"{{{_DRAWING}}}ext", uri=each, nsmap={"a": _DRAWING}) for each in _CUSTOM
    )
    etree.SubElement(contains, f"{{{_EXTENSION}}}containsCustomFunctions")
    names = etree.SubElement(listed, f"{{{_EXTENSION}}}customFunctionIdList")
    for name in FUNCTIONS:
        _add(names, "customFunctionIds").text = LITE_PREFIX + name
    return root


def _add(parent: Any, tag: str, /, **attributes: str) -> Any:
    return etree.SubElement(parent, f"{{{etree.QName(parent).namespace}}}{tag}", attributes)
