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
    numbers = {name: float(each) for name, each in fields.items() if isinstance(each, float)}
    for name, number in numbers.items():
        words[name] = _in_a_sentence(number, set(numbers.values()) - {number})
    return text.format_map(words)


def _in_a_sentence(number: float, others: set[float]) -> str:
    """A number that was typed keeps its digits, and a computed one gets five: more where a limit is just missed."""
    fewest = 8 if float(f"{number:.8g}") == number else 5
    digits = next((n for n in range(fewest, 17) if all(f"{number:.{n}g}" != f"{other:.{n}g}" for other in others)), 17)
    rounded = float(f"{number:.{digits}g}")
    plain = repr(rounded).removesuffix(".0") if digits > 10 else f"{rounded:.10g}"
    return _tidied(f"{rounded:.{digits}g}" if abs(number) >= 1e7 else plain)


def _tidied(number: str) -> str:
    return _with_decimal_mark(re.sub(r"e\+?(-?)0?", r"e\1", number))


def show(value: object) -> str:
    """A value as a sentence quotes it. A number has up to ten digits."""
    if isinstance(value, bool | np.bool_):
        return tr("TRUE") if value else tr("FALSE")
    if isinstance(value, float):
        return _tidied(f"{value:.10g}")
    text = str(value)
    if len(text) > _LONGEST_QUOTE:
        text = text[:_LONGEST_QUOTE] + "…"
    return f'"{text}"' if isinstance(value, str) else text


def grouped(number: int) -> str:
    """A large whole number, with its digits grouped."""
    return f"{number:,}".replace(",", "," if _with_decimal_mark(".") == "." else " ")


def _with_decimal_mark(number: str) -> str:
    return number.replace(".", tr("0.5")[1])
