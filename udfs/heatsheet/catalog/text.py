"""Numbers and names as people type them."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable

LONGEST_TEXT = 32_767
"""The most characters that a cell holds."""

_INFINITY = {"inf", "infinity", "infinito", "∞"}
_EXPONENT = r"(?:[eE][+-]?[0-9]+)?"
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(rf"[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+){_EXPONENT}")
_GROUPED = re.compile(
    rf"[+-]?[1-9][0-9]{{0,2}}(?P<group>[., '])[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    rf"(?:(?!(?P=group))[.,][0-9]+)?{_EXPONENT}"
)
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})


class AmbiguousNumber(ValueError):
    """Text such as 1,000: one with a decimal comma, a thousand with a decimal point."""

    @property
    def readings(self) -> str:
        whole, rest = str(self).replace(",", ".").split(".")
        return f"{float(f'{whole}.{rest}'):g} or {whole}{rest}"


def tidy_number(text: str) -> str:
    return text.translate(_TYPOGRAPHY).strip()


def parse_number(text: str) -> float:
    """The number that `text` spells, with either decimal mark; ValueError if there is not exactly one."""
    text = tidy_number(text)
    if _AMBIGUOUS.fullmatch(text):
        raise AmbiguousNumber(text)
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(text.replace(grouped["group"], "").replace(",", "."))
    if spells_infinity(text):
        return -math.inf if text.startswith("-") else math.inf
    raise ValueError(text)


def spells_infinity(text: str) -> bool:
    text = tidy_number(text).lower()
    return (text[1:] if text[:1] in "+-" else text) in _INFINITY


def fold(text: str) -> str:
    """A name without its case, accents and outer spaces. Spaces, hyphens and underscores are alike."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(bare.replace("_", " ").replace("-", " ").split())


def nearest_name(text: str, names: Iterable[str], likeness: float) -> str | None:
    spelled = {fold(name): name for name in names}
    matches = difflib.get_close_matches(fold(text[:100]), spelled, n=1, cutoff=likeness)
    return spelled[matches[0]] if matches else None


def suggestion(text: str, names: Iterable[str]) -> str:
    """A closing question that offers the nearest name, or nothing if none is near."""
    nearest = nearest_name(text, names, 0.55)
    return f' Did you mean "{nearest}"?' if nearest else ""
