"""Makes a workbook carry main.py, and spell our calls, as xlwings Lite saves them."""

import json
import uuid

from lxml.builder import ElementMaker

from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.lite.building import files
from heatsheet.xlsx.formula import LITE_PREFIX, tokens
from heatsheet.xlsx.package import LINKS, Element, Package, link, maker, serialise

PYODIDE = "314.0.3"
"""The release that the tests run on. Fluids need it."""
_ADD_IN = "1.0.0.0-18"
_HAS_FUNCTIONS, _FUNCTION_LIST = "{D87F86FE-615C-45B5-9D79-34F1136793EB}", "{7C84B067-C214-45C3-A712-C9D94CD141B2}"
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main"
_STORE_ID = "wa200008175"
_EXTENSION = "http://schemas.microsoft.com/office/webextensions/webextension/2010/11"
_PANES = "http://schemas.microsoft.com/office/webextensions/taskpanes/2010/11"
_TYPES = "http://schemas.openxmlformats.org/package/2006/content-types"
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
        content = f"application/vnd.ms-office.{kind}+xml"
        types.append(maker(_TYPES).Override(PartName=f"/{_FOLDER}/{part}.xml", ContentType=content))
    links.append(link("rIdLite", f"{_LINK_KINDS}/webextensiontaskpanes", f"{_FOLDER}/taskpanes.xml"))
    to_extension = link("rId1", f"{_LINK_KINDS}/webextension", "webextension1.xml")
    changed |= {
        "[Content_Types].xml": types,
        "_rels/.rels": links,
        f"{_FOLDER}/taskpanes.xml": _panes(),
        f"{_FOLDER}/_rels/taskpanes.xml.rels": maker(LINKS).Relationships(to_extension),
        f"{_FOLDER}/webextension1.xml": _extension(),
    }
    return package.to_bytes({name: serialise(root) for name, root in changed.items()})


def _panes() -> Element:
    wetp = ElementMaker(namespace=_PANES, nsmap={"wetp": _PANES, "r": _LINK_IDS})
    reference = wetp.webextensionref({f"{{{_LINK_IDS}}}id": "rId1"})
    return wetp.taskpanes(wetp.taskpane(reference, dockstate="right", visibility="0", width="350", row="1"))


def _extension() -> Element:
    we, drawing = maker(_EXTENSION, "we"), maker(_DRAWING, "a")
    carried = files()
    identity = str(uuid.uuid5(uuid.NAMESPACE_OID, carried["main.py"])).upper()
    store = _STORE_ID.upper()
    properties = {**carried, "pyodideVersion": PYODIDE, "addinVersion": _ADD_IN}
    names = we.customFunctionIdList(*(we.customFunctionIds(LITE_PREFIX + name) for name in FUNCTIONS))
    return we.webextension(
        we.reference(id=_STORE_ID, version="1.0.0.0", store="en-US", storeType="OMEX"),
        we.alternateReferences(we.reference(id=store, version="1.0.0.0", store=store, storeType="OMEX")),
        we.properties(*(we.property(name=name, value=json.dumps(text)) for name, text in properties.items())),
        we.bindings(),
        we.snapshot(),
        we.extLst(
            drawing.ext(we.containsCustomFunctions(), uri=_HAS_FUNCTIONS), drawing.ext(names, uri=_FUNCTION_LIST)
        ),
        id=f"{{{identity}}}",
    )
