"""A sheet's checks, and the one verdict that they give. They are listed under the sheet's data."""

from collections.abc import Mapping
from enum import IntEnum
from typing import NamedTuple

from heatsheet.catalog.language import N_, tr
from heatsheet.templates.book import QUIET
from heatsheet.templates.layout import Layout, Offset


class Rank(IntEnum):
    """The verdict is the first finding of the lowest rank."""

    INPUT = 1
    RULE = 2
    ROW = 3
    REFUSAL = 4
    CONSEQUENCE = 5
    CAUTION = 6
    NONE = 9


class Check(NamedTuple):
    rank: Rank
    text: str
    """A formula's body, which gives empty text if all is well."""
    offset: Offset = (0, 0)


def write_checks(page: Layout, by_prefix: Mapping[str, list[Check]]) -> str:
    """Gives the formula of the verdict's text, which is empty if all is well.

    Each prefix gets its own `typed`, which says that its inputs are good, and `ready`: its rules hold too.
    """
    page.heading(N_("Checks behind the verdict"))
    top = page.row
    firsts = {}
    for page.prefix, checks in by_prefix.items():
        firsts[page.prefix] = page.row + 1
        for rank, text, offset in sorted(checks, key=lambda each: each.rank):
            cell = f"B{page.row + 1}"
            # An error that is only passed on names an error value, and its cause is elsewhere.
            found = f'IF(ISNUMBER(FIND("#",{cell})),{Rank.CONSEQUENCE},{rank})' if rank == Rank.REFUSAL else f"{rank}"
            page.write(page.row, 0, f'=IF({cell}="",{Rank.NONE},{found})', QUIET)
            page.write(page.row, 1, f"={text}", QUIET, offset)
            page.row += 1
    ranks, texts = (f"{column}{top + 1}:{column}{page.row}" for column in "AB")
    for page.prefix, first in firsts.items():
        for name, rank in (("typed", Rank.INPUT), ("ready", Rank.RULE)):
            count = sum(each.rank <= rank for each in by_prefix[page.prefix])
            page.put(name, 0, f"=IF(MIN(A{first}:A{first + count - 1})={Rank.NONE},1,0)" if count else "=1", QUIET)
            page.finish_row(page.spread(1, 1, f"{page.prefix}_{name}", QUIET))
    caution = page.book.quote(tr("Caution") + ": ")
    return f'IF(MIN({ranks})={Rank.CAUTION},{caution},"")&INDEX({texts},MATCH(MIN({ranks}),{ranks},0),1)'
