"""The add-in's tab on the ribbon. HeatRibbon.bas has its callbacks."""

from lxml import etree

from heatsheet.catalog.help import signature, wizard_description
from heatsheet.catalog.language import N_, tr
from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.excel.names import CATEGORY
from heatsheet.xlsx.package import Element

_SPACE = "http://schemas.microsoft.com/office/2009/07/customui"
_TEMPLATES = {"plant": N_("Plant calculations"), "course": N_("The course"), "tables": N_("Tables and self-test")}


def ribbon() -> Element:
    root = etree.Element(f"{{{_SPACE}}}customUI", nsmap={None: _SPACE})  # type: ignore[dict-item,unused-ignore]
    tab = _add(_add(_add(root, "ribbon"), "tabs"), "tab", id="heatsheet", label="heatsheet")
    group = _add(tab, "group", id="heatTools", label=tr(CATEGORY))
    insert = _add(group, "menu", id="heatInsert", label=tr("Insert function"), imageMso="FunctionWizard", size="large")
    for number, topic in enumerate(dict.fromkeys(each.topic for each in FUNCTIONS.values())):
        menu = _add(insert, "menu", id=f"heatTopic{number}", label=tr(topic))
        for function in (each for each in FUNCTIONS.values() if each.topic == topic):
            tips = {"screentip": function.name, "supertip": f"{signature(function)}\n\n{wizard_description(function)}"}
            _button(menu, "Insert", function.name, function.name, **tips)
    tip = tr("Writes the working of the selected cell, or why it is refused, on a new sheet.")
    _button(group, "Explain", tr("Explain cell"), imageMso="FormulaEvaluate", size="large", supertip=tip)
    templates = _add(group, "menu", id="heatTemplates", label=tr("Templates"), imageMso="FileNew", size="large")
    for name, label in _TEMPLATES.items():
        _button(templates, "Template", tr(label), name)
    tip = tr("Makes this workbook's formulas use this copy of heatsheet.")
    _button(group, "Repair", tr("Repair"), imageMso="Refresh", size="large", supertip=tip)
    _button(group, "Help", tr("Help"), imageMso="Help", size="large")
    return root


def _button(parent: Element, action: str, label: str, tag: str = "", **looks: str) -> None:
    _add(parent, "button", id=f"heat{action}{tag}", label=label, onAction=f"HeatOn{action}", tag=tag or action, **looks)


def _add(parent: Element, kind: str, /, **attributes: str) -> Element:
    return etree.SubElement(parent, f"{{{_SPACE}}}{kind}", attributes)
