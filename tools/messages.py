"""Keeps the translations in step with the source: python -m tools.messages

It adds new sentences to each udfs/heatsheet/locale/*.po, drops unused ones, and compiles the .mo beside it.
A new language starts as an empty .po named after its code.
"""

import ast
import io
import re
from collections.abc import Iterator
from pathlib import Path

from babel.messages import Catalog, mofile, pofile

from heatsheet.catalog.help import example
from heatsheet.catalog.kinds import Choice, NumberOrText, Table, Text
from heatsheet.cells import FUNCTIONS
from heatsheet.files import write_bytes
from heatsheet.solver.properties import fluid_names

PACKAGE = Path(__file__).parents[1] / "udfs/heatsheet"
# Which argument of each of these calls is a sentence.
_SENTENCE_AT = {
    **dict.fromkeys(("tr", "N_", "Concern", "value_error", "num_error", "na_error", "UserError", "NoState"), 0),
    **dict.fromkeys(("require", "caution"), 1),
}


def _in_code() -> Iterator[str]:
    """By the syntax tree: Babel's own scanner loses count of arguments around an f-string."""
    for path in sorted(PACKAGE.rglob("*.py")):
        calls = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.Call)]
        for call in sorted(calls, key=lambda node: node.lineno):
            place = _SENTENCE_AT.get(getattr(call.func, "id", ""))
            sentence = None if place is None else call.args[place]
            if isinstance(sentence, ast.JoinedStr):
                raise SystemExit(f"{path}:{call.lineno}: an f-string cannot be translated. Use placeholders.")
            if isinstance(sentence, ast.Constant):
                yield sentence.value


def _in_declarations() -> Iterator[str]:
    for function in FUNCTIONS.values():
        yield from (function.topic, function.summary, function.details, example(function).story)
        yield from (function.source, function.also, function.result.help)
        for argument in function.arguments:
            kind = argument.kind
            yield argument.help
            yield from kind.options if isinstance(kind, Choice) else ()
            yield (
                kind.or_else
                if isinstance(kind, NumberOrText)
                else kind.allowed
                if isinstance(kind, Text | Table)
                else ""
            )
    yield from fluid_names.data()["liquids"]


def messages() -> list[str]:
    """Every text to translate. One with no word in it, such as a bare formula, needs no translation."""
    found = (str(text) for text in (*_in_declarations(), *_in_code()) if text)
    return list(
        dict.fromkeys(text for text in found if re.search(r"[^\W\d]{2}", re.sub(r"\{\w+\}", "", text)) or text == "0.5")
    )


def read(path: Path) -> dict[str, str]:
    with path.open("rb") as stream:
        return {each.id: each.string for each in pofile.read_po(stream) if each.id and not each.fuzzy}


def files(language: str, translations: dict[str, str]) -> tuple[bytes, bytes]:
    """The .po and the .mo. Neither has a date or a line number, so they change only with their words."""
    catalog = Catalog(language, project="heatsheet", fuzzy=False, header_comment="")
    for text in messages():
        catalog.add(text, translations.get(text, "")).flags.clear()
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset=utf-8\\n"\n\n'
    source, compiled = io.BytesIO(), io.BytesIO()
    pofile.write_po(source, catalog, width=120, omit_header=True)
    next(iter(plain := list(catalog))).string = "Content-Type: text/plain; charset=utf-8\n"
    mofile.write_mo(compiled, _Listed(plain))
    return header.encode() + source.getvalue().rstrip() + b"\n", compiled.getvalue()


class _Listed(list):
    """Messages in place of a catalog, which would write today's date into its header."""

    charset = "utf-8"


if __name__ == "__main__":
    for po in sorted((PACKAGE / "locale").glob("*.po")):
        for target, data in zip((po, po.with_suffix(".mo")), files(po.stem, read(po)), strict=True):
            write_bytes(target, data)
