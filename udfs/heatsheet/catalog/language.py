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
    numbers = [each for each in fields.values() if isinstance(each, float)]
    return text.format_map({name: _in_words(each, numbers) for name, each in fields.items()})


def _in_words(field: object, numbers: list[float]) -> str:
    if isinstance(field, str):
        return tr(field) if type(field) is N_ else field
    return _in_a_sentence(float(field), numbers) if isinstance(field, float) else show(field)


def _in_a_sentence(number: float, numbers: list[float]) -> str:
    """A number that was typed keeps its digits, and a computed one gets five: more where a limit is just missed."""
    digits = 8 if float(f"{number:.8g}") == number else 5
    others = [each for each in numbers if each != number]
    while digits < 17 and any(f"{number:.{digits}g}" == f"{other:.{digits}g}" for other in others):
        digits += 1
    rounded = float(f"{number:.{digits}g}")
    if abs(number) >= 1e7:
        return tidied(f"{rounded:.{digits}g}")
    return tidied(repr(rounded).removesuffix(".0") if digits > 10 else f"{rounded:.10g}")


def tidied(number: str) -> str:
    """With the reader's decimal mark, and the shortest exponent."""
    short = re.sub(r"e\+?(-?)0?", r"e\1", number) if "e" in number else number
    return short.replace(".", decimal_mark())


def decimal_mark() -> str:
    return tr("0.5")[1]


def show(value: object) -> str:
    """A value as a sentence quotes it. A number has up to ten digits."""
    if isinstance(value, bool | np.bool_):
        return tr("TRUE") if value else tr("FALSE")
    if isinstance(value, float):
        return tidied(f"{value:.10g}")
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def grouped(number: int) -> str:
    """A large whole number, with its digits grouped."""
    return f"{number:,}".replace(",", "," if decimal_mark() == "." else " ")
