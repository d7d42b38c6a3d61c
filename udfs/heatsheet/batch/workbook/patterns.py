"""Formulas that differ only in their addresses, as those filled down do, share one translation.

That translation has a numbered slot for each address, and slot 0 for the formula's own number.
"""

import re
from typing import NamedTuple

from heatsheet.batch.workbook.model import Formula
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, parse_area

_CELL = r"\$?[A-Z]{1,3}\$?[0-9]+"
_QUOTED = r""""[^"]*"|'[^']*'|\[[^\[\]]*\]"""
_QUOTED_OR_ADDRESS = re.compile(rf"{_QUOTED}|(?<![\w.:$\\?])({_CELL}(?::{_CELL})?)(?![\w.:!(\[\\?])")
_MARK = "\x01"
"""On either side of a slot's number. No workbook can hold this character."""
OWN_NUMBER = f"{_MARK}0{_MARK}"


class Pattern(NamedTuple):
    text: str
    """The formula with a slot in place of each address, and arrows for the ways in which a range extends."""
    slots: dict[str, str]
    """By the address as it is written."""
    addresses: list[str]
    """What fills the slots from 1 on."""

    def filled(self, translation: str, formula: Formula) -> str:
        parts = translation.split(_MARK)
        fillings = [str(formula.number), *self.addresses]
        parts[1::2] = [fillings[int(slot)] for slot in parts[1::2]]
        return "".join(parts)


def pattern_of(formula: Formula) -> Pattern:
    slots: dict[str, str] = {}
    addresses: list[str] = []

    def replaced(found: re.Match[str]) -> str:
        area = found[1] and parse_area(found[1], *formula.moved)
        if not area or _is_whole(area):
            return found[0]
        if found[1] not in slots:
            addresses.append(str(area))
            slots[found[1]] = f"{_MARK}{len(addresses)}{_MARK}"
        return slots[found[1]] + "↓" * (area.bottom > area.top) + "→" * (area.right > area.left)

    return Pattern(_QUOTED_OR_ADDRESS.sub(replaced, formula.text), slots, addresses)


def _is_whole(area: Area) -> bool:
    """A whole row or column is cut to the used range, which gives it another address."""
    return area.shape[0] == LAST_ROW or area.shape[1] == LAST_COLUMN
