"""Which function names a workbook has given to code of its own, or to another add-in."""

import re
from functools import cached_property

from heatsheet.files import scratch_folder
from heatsheet.xlsx.formula import bare_name
from heatsheet.xlsx.names import Names
from heatsheet.xlsx.package import Package, link_key

_FUNCTION = re.compile(r"(?ims)^[ \t]*(?:public[ \t]+)?(?:static[ \t]+)?function[ \t]+(\w+)(.*?)^[ \t]*end function")
_CALLS_US = re.compile(r'HeatCall\("|"heatsheet\.hosts\.excel\.udfs"')


class Owners:
    def __init__(self, package: Package, names: Names) -> None:
        self._package, self._names = package, names

    def of(self, spelling: str, sheet: str | None = None) -> str:
        """Whose function a call with this spelling reaches. Empty unless that is known to be someone else's."""
        source, _, rest = spelling.rpartition("!")
        if source and source != "[0]":
            file = re.split(r"[\\/]", self._links.get(source, source).strip("'"))[-1]
            return "" if file.startswith("[") or "heatsheet" in file.lower() else f"a function of {file}"
        name = bare_name(rest)
        definition = self._names.definition(name, sheet)
        if definition is not None and "LAMBDA(" in (definition.text or "").upper():
            return "a LAMBDA in a name"
        macros = self._macros
        own = name.encode() in macros if isinstance(macros, bytes) else name in macros
        return "a VBA function of this workbook" if own else ""

    @cached_property
    def _links(self) -> dict[str, str]:
        package = self._package
        parts = {key: part for key, _, part in package.relationships(package.workbook_part)}
        listed = package.workbook.iterfind("{*}externalReferences/{*}externalReference")
        return {
            f"[{number}]": target
            for number, each in enumerate(listed, 1)
            for _, _, target in package.relationships(parts.get(link_key(each), "?"))
        }

    @cached_property
    def _macros(self) -> frozenset[str] | bytes:
        """The names of its public functions, or the project's bytes where its source cannot be read."""
        package = self._package
        projects = package.linked(package.workbook_part, "vbaProject")
        if not projects:
            return frozenset()
        from pyopenvba import ExcelFile

        try:
            with scratch_folder() as folder:
                path = folder / "book.xlsm"
                path.write_bytes(package.to_bytes({}, compress=False))
                with ExcelFile(path) as book:
                    source = "\n".join(map(book.get_module, book.module_names()))
        except (OSError, MemoryError):
            raise
        except Exception:  # A damaged project raises many kinds.
            return package.parts.get(projects[0], b"").upper()
        return frozenset(name.upper() for name, body in _FUNCTION.findall(source) if not _CALLS_US.search(body))
