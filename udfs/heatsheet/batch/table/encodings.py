"""The encoding of a text file, and our own words in an encoding that lacks their letters."""

import codecs
import io
from typing import NamedTuple

from heatsheet.catalog.language import tr
from heatsheet.catalog.text import stand_in
from heatsheet.files import UserError

_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}


class Encoding(NamedTuple):
    name: str
    mark: bytes = b""

    def spell(self, text: str) -> str:
        """The text, with a plain stand-in for each letter that the encoding lacks."""
        if text.isascii() or self.name.startswith("utf"):
            return text
        return "".join(letter if letter.encode(self.name, "ignore") else stand_in(letter) for letter in text)


def read_lines(data: bytes, stated: str | None) -> tuple[list[str], Encoding]:
    """The lines with their endings, and the encoding that writes them back as they were."""
    failure = ""
    for encoding in _candidates(data, stated):
        stream = io.BytesIO(data)
        stream.seek(len(encoding.mark))
        try:
            lines = io.TextIOWrapper(stream, encoding.name, newline="").readlines()
        except UnicodeError:
            failure = tr("The file is not valid {name} text. Name its encoding with --encoding.", name=encoding.name)
        except LookupError:
            raise UserError("--encoding {stated}: there is no such text encoding.", stated=stated) from None
        else:
            if not any("\0" in line for line in lines):
                return lines, encoding
            failure = tr("The file is not text, or is damaged: it holds zero bytes. If it is text, use --encoding.")
    raise UserError(failure)


def _candidates(data: bytes, stated: str | None) -> list[Encoding]:
    if mark := next((mark for mark in _MARKS if data.startswith(mark)), None):
        return [Encoding(_MARKS[mark], mark)]
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    utf16 = "utf-16-be" if even > odd else "utf-16-le"
    if stated:
        name = stated.lower().replace("_", "-").removesuffix("-sig")
        return [Encoding(utf16 if name in ("utf-16", "utf16") else name)]
    if max(even, odd) > len(data[:2000]) / 4:
        return [Encoding(utf16)]
    # Pure ASCII stays so, since its reader may expect either UTF-8 or a code page. Latin-1 takes any byte.
    return [Encoding("ascii")] if data.isascii() else [Encoding("utf-8"), Encoding("cp1252"), Encoding("latin-1")]
