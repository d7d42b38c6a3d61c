"""The two services of the extension: the functions, and the job that mends their names in .xlsx files."""

from __future__ import annotations

import contextlib
import functools
import json
import struct
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.lang import XServiceInfo, XServiceName
from com.sun.star.sheet import XVolatileResult
from com.sun.star.task import XJob
from heatsheet_link import CannotStart, Link, NoAnswer, worker_environment
from heatsheet_names import may_call, rebind, saved_long_names, writes_plain_names
from heatsheet_search import find, not_found
from org.heatsheet import XFunctions

SETTINGS = json.loads(Path(__file__).with_name("heatsheet.json").read_text())
FUNCTIONS, JOB = "org.heatsheet.Functions", "org.heatsheet.Names"
NOT_AVAILABLE = struct.unpack("<d", struct.pack("<Q", 0x7FF8000000007FFF))[0]


def find_python() -> str:
    if python := find(SETTINGS["version"], worker_environment()):
        return python
    raise NoAnswer(not_found(SETTINGS["version"]))


link = Link(SETTINGS["python"], None if SETTINGS["python"] else find_python)


class Bar:
    """A bar above the sheet, which unlike a dialog blocks nothing and is shown once."""

    def __init__(self) -> None:
        self.waiting = ""
        self.loading: Any = None
        """The document whose names are being bound. It gets its window only afterwards."""

    def warn(self, context: Any, message: str) -> None:
        self.waiting = message
        desktop = context.ServiceManager.createInstanceWithContext("com.sun.star.frame.Desktop", context)
        self.show_on(self.loading or desktop.getCurrentComponent())

    def show_on(self, document: Any) -> None:
        view: Any = getattr(document, "CurrentController", None)
        if self.waiting and hasattr(view, "appendInfobar"):
            if not view.hasInfobar("heatsheet"):
                view.appendInfobar("heatsheet", "heatsheet", self.waiting, 2, (), True)
            self.waiting = ""


bar = Bar()


class Functions(unohelper.Base, XFunctions, XServiceName, XServiceInfo):
    def __init__(self, context: Any) -> None:
        self.context = context
        self.warned = ""

    def answer(self, name: str, cells: tuple[Any, ...]) -> Any:
        try:
            return link.ask("call", name, cells)
        except NoAnswer as failure:
            if self.warned != str(failure):
                self.warned = str(failure)
                advice = " Run: heatsheet doctor" if isinstance(failure, CannotStart) else ""
                bar.warn(self.context, f"{failure} Its cells show #N/A.{advice}")
            return ((NOT_AVAILABLE,),)

    def getServiceName(self) -> str:
        return FUNCTIONS

    getImplementationName = getServiceName

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return "com.sun.star.sheet.AddIn", FUNCTIONS

    def supportsService(self, name: str) -> bool:
        return name in self.getSupportedServiceNames()


@functools.lru_cache(maxsize=64)
class Array(unohelper.Base, XVolatileResult):
    """Python can return an array as `any` only by this route. Calc keeps each one, so equal ones are shared."""

    def __init__(self, rows: Any) -> None:
        self.rows = rows

    def addResultListener(self, listener: Any) -> None:
        event = uno.createUnoStruct("com.sun.star.sheet.ResultEvent")
        event.Source, event.Value = self, uno.Any("[][]any", self.rows)
        listener.modified(event)

    def removeResultListener(self, listener: Any) -> None:
        """The result never changes, so no listener is kept."""


def _as_any(rows: Any) -> Any:
    """Calc 7.4 finds text from an add-in's array equal to nothing, so a single text goes back bare."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else Array(tuple(map(tuple, rows)))


def _method(name: str) -> Any:
    if name in SETTINGS["give_text"]:
        return lambda self, *cells: _as_any(self.answer(name, cells))
    return lambda self, *cells: self.answer(name, cells)


for _name in SETTINGS["functions"]:
    setattr(Functions, _name, _method(_name))


class Names(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        self.context = context

    def execute(self, arguments: Any) -> None:
        event = {each.Name: each.Value for each in arguments}
        document = event["Model"]
        url = document.getURL()
        path = uno.fileUrlToSystemPath(url) if url.startswith("file:") else ""
        if event.get("EventName") == "OnLoadFinished":
            if url:
                self.bind(document, path)
        elif event.get("EventName") == "OnViewCreated":
            bar.show_on(document)
        elif not writes_plain_names(self.version()) and saved_long_names(path):
            try:
                failure = link.ask("rename", path)
            except NoAnswer as silence:
                failure = str(silence)
            if failure:
                bar.warn(self.context, f"The file is saved, but Excel will not know its heatsheet functions. {failure}")

    def bind(self, document: Any, path: str) -> None:
        functions = self.ours(path)
        if not may_call(path, functions):
            return
        if path:
            link.start_early()
        bar.loading = document
        try:
            locked = rebind(document, functions)
            if locked:
                advice = f"Unprotect {', '.join(locked)} and reload, so that its range formulas can work."
                bar.warn(self.context, advice)
        finally:
            bar.loading = None

    def version(self) -> str:
        provider = self.context.ServiceManager.createInstance("com.sun.star.configuration.ConfigurationProvider")
        node = uno.createUnoStruct("com.sun.star.beans.NamedValue", "nodepath", "/org.openoffice.Setup/Product")
        return provider.createInstanceWithArguments(
            "com.sun.star.configuration.ConfigurationAccess", (node,)
        ).ooSetupVersion

    def ours(self, path: str) -> list[str]:
        """Our names, less those that a macro workbook defines for itself."""
        taken = []
        if path.lower().endswith((".xlsm", ".xltm")):
            with contextlib.suppress(NoAnswer):
                taken = link.ask("taken", path)
        return [name for name in SETTINGS["functions"] if name not in taken]


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Functions, FUNCTIONS, ("com.sun.star.sheet.AddIn", FUNCTIONS))
g_ImplementationHelper.addImplementation(Names, JOB, (JOB,))
