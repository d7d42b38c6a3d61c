"""A sheet's checks, and the one verdict that they give. They are listed under the sheet's data."""

from enum import IntEnum
from typing import NamedTuple

from heatsheet.catalog.language import N_, tr
from heatsheet.templates.book import FAINT
from heatsheet.templates.layout import Layout, Offset
from heatsheet.xlsx.addresses import Area

_QUIET = {"font_color": FAINT, "align": "left"}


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


class Checks:
    """Each prefix has its own `typed`, which says that its inputs are good, and `ready`: its rules hold too."""

    def __init__(self) -> None:
        self.by_prefix: dict[str, list[Check]] = {}

    def add(self, prefix: str, check: Check) -> None:
        self.by_prefix.setdefault(prefix, []).append(check)

    def write(self, page: Layout) -> str:
        """Gives the formula of the verdict's text, which is empty if all is well."""
        page.heading(N_("Checks behind the verdict"))
        top, style = page.row, page.book.style(_QUIET)
        gates = []
        for prefix, checks in self.by_prefix.items():
            page.prefix, first = prefix, page.row + 1
            for rank, text, offset in sorted(checks, key=lambda each: each.rank):
                cell = f"B{page.row + 1}"
                # An error that is only passed on names an error value, and its cause is elsewhere.
                found = (
                    f'IF(ISNUMBER(FIND("#",{cell})),{Rank.CONSEQUENCE},{rank})' if rank == Rank.REFUSAL else f"{rank}"
                )
                page.write(Area(page.row, 0, page.row, 0), f'=IF({cell}="",{Rank.NONE},{found})', style)
                page.write(Area(page.row, 1, page.row, 1), f"={text}", style, offset)
                page.row += 1
            gates.append(
                (prefix, first, [sum(each.rank <= rank for each in checks) for rank in (Rank.INPUT, Rank.RULE)])
            )
        ranks, texts = (f"{column}{top + 1}:{column}{page.row}" for column in "AB")
        for page.prefix, first, counts in gates:
            for name, count in zip(("typed", "ready"), counts, strict=True):
                page.put(name, 0, f"=IF(MIN(A{first}:A{first + count - 1})={Rank.NONE},1,0)" if count else "=1", _QUIET)
                page.finish_row(page.spread(1, 1, f"{page.prefix}_{name}", _QUIET))
        caution = page.book.quote(tr("Caution") + ": ")
        return f'IF(MIN({ranks})={Rank.CAUTION},{caution},"")&INDEX({texts},MATCH(MIN({ranks}),{ranks},0),1)'
