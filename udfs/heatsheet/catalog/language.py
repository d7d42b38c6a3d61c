"""Sentences in the reader's language. The source is English, and each other language is a gettext catalog."""

import gettext
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from importlib.resources import files

import numpy as np

ENGLISH = "en"
_LONGEST_QUOTE = 60
_language: ContextVar[str] = ContextVar("language", default=ENGLISH)


class N_(str):
    """Marks a text for the catalog, to be translated where it is shown."""

    __slots__ = ()


@cache
def languages() -> tuple[str, ...]:
    names = (each.name for each in (files("heatsheet") / "locale").iterdir())
    return ENGLISH, *sorted(name.removesuffix(".mo") for name in names if name.endswith(".mo"))


@cache
def _catalog(language: str) -> gettext.NullTranslations:
    if language == ENGLISH:
        return gettext.NullTranslations()
    return gettext.GNUTranslations(io.BytesIO((files("heatsheet") / "locale" / f"{language}.mo").read_bytes()))


@contextmanager
def speaking(language: str) -> Iterator[None]:
    """Nothing else sets the language, so no result depends on the machine's."""
    token = _language.set(language)
    try:
        yield
    finally:
        _language.reset(token)


def current_language() -> str:
    return _language.get()


def tr(template: str, /, **fields: object) -> str:
    """The translation, filled in. Unmarked text goes in as it is, and other values as `show` has them."""
    text = _catalog(_language.get()).gettext(template) if template else ""
    if not fields:
        return str(text)
    words = {
        name: tr(each) if type(each) is N_ else each if isinstance(each, str) else show(each)
        for name, each in fields.items()
    }
    # Two numbers that differ must not read alike, as when a limit is just missed.
    numbers = {name: float(each) for name, each in fields.items() if isinstance(each, float)}
    for name, number in numbers.items():
        if any(other != number and show(other) == show(number) for other in numbers.values()):
            words[name] = _with_decimal_mark(repr(number).removesuffix(".0"))
    return text.format_map(words)


def show(value: object) -> str:
    """A value as a sentence quotes it. A number has up to ten digits."""
    if isinstance(value, bool | np.bool_):
        return tr("TRUE") if value else tr("FALSE")
    if isinstance(value, float):
        return _with_decimal_mark(re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.10g}"))
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def grouped(number: int) -> str:
    """A large whole number, with its digits grouped."""
    return f"{number:,}".replace(",", "," if _with_decimal_mark(".") == "." else " ")


def _with_decimal_mark(number: str) -> str:
    return number.replace(".", tr("0.5")[1])
