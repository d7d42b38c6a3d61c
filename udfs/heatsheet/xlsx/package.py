"""A workbook's zip package, held as parts so that untouched ones are written back unchanged."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import BinaryIO, NamedTuple
from urllib.parse import unquote

from lxml import etree
from lxml.builder import ElementMaker

from heatsheet.catalog.language import N_, grouped
from heatsheet.files import UserError, read_bytes

Element = etree._Element

LINKS = "http://schemas.openxmlformats.org/package/2006/relationships"
MOST_UNPACKED = 2**30
MOST_PARTS = 20_000
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_SAVE_AS = N_("Save it as .xlsx.")


class SheetEntry(NamedTuple):
    name: str
    part: str
    kind: str
    visible: bool


class Package:
    def __init__(self, data: bytes) -> None:
        _refuse_other_formats(data)
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                self._entries = archive.infolist()
                _refuse_oversize(self._entries)
                self.parts = {entry.filename: archive.read(entry) for entry in self._entries}
        except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError) as error:
            raise UserError("The file is damaged: its zip archive cannot be read ({error}).", error=error) from None
        if b"opendocument" in self.parts.get("mimetype", b""):
            raise UserError("This is an OpenDocument (.ods) file. {save_as}", save_as=_SAVE_AS)
        self._by_lower_case = {name.lower(): name for name in self.parts}
        main = self.linked("", "officeDocument")
        if main and main[0].endswith(".bin"):
            raise UserError("This is a binary workbook (.xlsb). {save_as}", save_as=_SAVE_AS)
        if not main or etree.QName(self.xml(main[0])).localname != "workbook":
            raise UserError("The file is a zip archive, but it holds no workbook.")
        self.workbook_part = main[0]
        self.workbook = self.xml(main[0])

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_bytes(path, MOST_UNPACKED))

    def part(self, name: str) -> bytes:
        if name not in self.parts:
            raise UserError("The file is damaged: its part {name} is missing.", name=name)
        return self.parts[name]

    def xml(self, name: str) -> Element:
        parser = etree.XMLParser(resolve_entities=False, no_network=True, collect_ids=False)
        try:
            root = etree.fromstring(self.part(name), parser)
        except etree.XMLSyntaxError as error:
            if error.code == etree.ErrorTypes.ERR_NO_MEMORY:
                raise MemoryError from None
            raise UserError(
                "The file is damaged: {name} is not well-formed XML ({msg}).", name=name, msg=error.msg
            ) from None
        if root.getroottree().docinfo.doctype:
            raise UserError("{name} has a document type declaration, which no workbook needs.", name=name)
        return root

    def relationships(self, source: str) -> Iterator[tuple[str, str, str]]:
        """The id, kind and target part of each link that leaves `source`."""
        folder, name = posixpath.split(source)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        for link in self.xml(listing).iter("{*}Relationship") if listing in self.parts else ():
            target = posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", ""))))[1:]
            kind = link.get("Type", "").rpartition("/")[2]
            yield link.get("Id", ""), kind, self._by_lower_case.get(target.lower(), target)

    def linked(self, source: str, kind: str) -> list[str]:
        """The parts of one kind that `source` links to."""
        return [part for _, its_kind, part in self.relationships(source) if its_kind == kind]

    @cached_property
    def sheets(self) -> list[SheetEntry]:
        links = {key: (part, kind) for key, kind, part in self.relationships(self.workbook_part)}
        entries = []
        for sheet in self.workbook.iterfind("{*}sheets/{*}sheet"):
            visible = sheet.get("state", "visible") == "visible"
            entries.append(SheetEntry(sheet.get("name", ""), *links.get(link_key(sheet), ("", "")), visible))
        return entries

    @property
    def counts_from_1904(self) -> bool:
        return any(is_on(each, "date1904") for each in self.workbook.iter("{*}workbookPr"))

    @property
    def calculation(self) -> Element:
        """The settings for calculating, which a workbook may leave out."""
        return next(self.workbook.iter("{*}calcPr"), etree.Element("calcPr"))

    @cached_property
    def saved_by_excel(self) -> bool:
        """Whether its saved results are Excel's, and fresh. Libraries sign as Excel too, but as its 2007 release."""
        parts = self.linked("", "extended-properties") + self.linked("", "extendedProperties")
        properties = [self.xml(part) for part in parts if part in self.parts]
        if not properties or not re.match("Microsoft.* Excel", properties[0].findtext("{*}Application", "")):
            return False
        major = properties[0].findtext("{*}AppVersion", "").partition(".")[0]
        is_excels = bool(self.linked(self.workbook_part, "calcChain")) or (major.isdigit() and int(major) > 12)
        stale = is_on(self.calculation, "fullCalcOnLoad") or self.calculation.get("calcCompleted") in ("0", "false")
        return is_excels and not stale and self.calculation.get("calcMode") != "manual"

    def write(self, stream: BinaryIO, changed: Mapping[str, bytes], compress: bool = True) -> None:
        """A changed part that the package lacks is added at its end."""
        with zipfile.ZipFile(stream, "w") as archive:
            for entry in self._entries:
                copy = zipfile.ZipInfo(entry.filename, entry.date_time)
                copy.compress_type = entry.compress_type if compress else zipfile.ZIP_STORED
                copy.external_attr = entry.external_attr
                archive.writestr(copy, changed.get(entry.filename, self.parts[entry.filename]))
            for name in (name for name in changed if name not in self.parts):
                archive.writestr(zipfile.ZipInfo(name), changed[name], zipfile.ZIP_DEFLATED if compress else None)

    def to_bytes(self, changed: Mapping[str, bytes], compress: bool = True) -> bytes:
        stream = io.BytesIO()
        self.write(stream, changed, compress)
        return stream.getvalue()


def serialise(root: Element) -> bytes:
    return etree.tostring(root.getroottree(), xml_declaration=True, encoding="UTF-8", standalone=True)


def maker(namespace: str, prefix: str | None = None) -> ElementMaker:
    """Its attributes make the elements of this namespace, from their children and their own attributes."""
    return ElementMaker(namespace=namespace, nsmap={prefix: namespace})


def link(key: str, kind: str, target: str) -> Element:
    return maker(LINKS).Relationship(Id=key, Type=kind, Target=target)


def link_key(element: Element) -> str:
    """The id of the link by which an element names another part."""
    return next((value for name, value in element.items() if name.endswith("}id")), "")


def is_on(element: Element, attribute: str) -> bool:
    return element.get(attribute) in ("1", "true")


def is_workbook(data: bytes) -> bool:
    """Whether these bytes are a workbook of some format, as opposed to text."""
    return data.startswith((b"PK\x03\x04", _COMPOUND_FILE))


def _refuse_other_formats(data: bytes) -> None:
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise UserError("The workbook is encrypted. Save a copy without its password.")
        raise UserError("This is an old binary workbook (.xls), or an encrypted one. {save_as}", save_as=_SAVE_AS)
    if not data.startswith(b"PK"):
        raise UserError("This is not an .xlsx or .xlsm workbook, or it is damaged: it is no zip archive.")


def _refuse_oversize(entries: list[zipfile.ZipInfo]) -> None:
    size = sum(entry.file_size for entry in entries)
    if size > MOST_UNPACKED:
        raise UserError("The workbook unpacks to {size} GiB, but the limit is 1 GiB.", size=f"{size / 2**30:.2f}")
    if len(entries) > MOST_PARTS:
        raise UserError(
            "The workbook has {entries} parts, but the limit is {most_parts}.",
            entries=grouped(len(entries)),
            most_parts=grouped(MOST_PARTS),
        )
    if any(entry.flag_bits & 1 for entry in entries):
        raise UserError("The zip archive is encrypted. Save a copy without its password.")
