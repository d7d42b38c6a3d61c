"""The formulas of a workbook, found in its XML, with their stale results removed."""

import re
from collections import deque
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Any, NamedTuple

from heatsheet.catalog.evaluation import Outcome
from heatsheet.catalog.kinds import Rows
from heatsheet.catalog.language import grouped
from heatsheet.catalog.refusals import CellError
from heatsheet.files import UserError
from heatsheet.xlsx.addresses import Area, Place, full_name, parse_area
from heatsheet.xlsx.names import Names
from heatsheet.xlsx.owners import Owners
from heatsheet.xlsx.package import Element, Package, is_on, serialise
from heatsheet.xlsx.sheet import Sheet, may_hold_formulas

MOST_ARRAY_CELLS = 5_000_000


class Unevaluable(Exception):
    """The engine cannot give this formula's true value. The text completes "Not evaluated: …"."""

    def __init__(self, reason: str, error: CellError = CellError.NAME) -> None:
        super().__init__(reason)
        self.error = error


class Form(Enum):
    PLAIN = auto()
    FIXED_ARRAY = auto()
    DYNAMIC_ARRAY = auto()


class OwnCall(NamedTuple):
    """A call of one of our functions, as it is written."""

    sheet: str
    name: str
    subject: str
    """The name of the function that HEAT_WHY and its like ask about, where that is typed in."""


@dataclass(eq=False, slots=True)
class Formula:
    number: int
    sheet: Sheet
    place: Place
    element: Element
    text: str
    area: Area
    form: Form = Form.PLAIN
    moved: Place = (0, 0)
    """How far this cell is from the one whose text it shares."""
    blocked: Unevaluable | None = None
    hides_inputs: bool = False
    ordinary: bool = True
    """Whether its result follows from its cells alone: not from our functions, the clock, or a name that was set."""
    saved: Rows = field(default_factory=list)
    calls: list[tuple[str, Outcome]] = field(default_factory=list)
    """Those of its calls to our functions that had a refusal or a caution."""
    made: tuple[tuple[str, list[Any]], ...] = ()
    """Each of those calls with its arguments, if the model is `recording`."""
    note: str = ""
    rows: Rows = field(default_factory=list)

    @property
    def filled(self) -> Area:
        """The cells that its latest result covers."""
        row, column = self.place
        return Area(row, column, row + len(self.rows) - 1, column + len(self.rows[0]) - 1)

    @property
    def address(self) -> str:
        return full_name(self.sheet.name, self.place)


class Model:
    def __init__(self, package: Package, extents: Mapping[str, Place] | None = None) -> None:
        self.package, self.recording = package, False
        self.names = Names(package)
        self.owners = Owners(package, self.names)
        self.date_system = "1904" if package.counts_from_1904 else "1900"
        self.saved_by_excel = package.saved_by_excel
        self.iterates = is_on(package.calculation, "iterate")
        self.names_set: list[Element] = []
        self.cells_set: list[tuple[str, Place]] = []
        self.formulas: list[Formula] = []
        self.at: dict[tuple[str, Place], Formula] = {}
        self._parts = {entry.name: entry.part for entry in package.sheets if entry.kind == "worksheet"}
        self._sheets: dict[str, Sheet] = {}
        self._changed: set[str] = set()
        self._extents = dict(extents or {})
        for name, part in self._parts.items():
            if may_hold_formulas(package.part(part)):
                self._find_formulas(self.sheet(name))

    def has_cells(self, name: str) -> bool:
        return name in self._parts

    def sheet(self, name: str, to_change: bool = False) -> Sheet:
        if name not in self._sheets:
            self._sheets[name] = Sheet(name, self.package.xml(self._parts[name]))
        if to_change:
            self._changed.add(name)
        return self._sheets[name]

    def extent(self, name: str) -> Place:
        """The last row and column in use on a sheet."""
        if name not in self._extents:
            sheet = self.sheet(name)
            places = [place for place in sheet.cells if sheet.is_filled(place)]
            places += [(each.area.bottom, each.area.right) for each in self.formulas if each.sheet is sheet]
            rows, columns = zip((1, 1), *places, strict=True)
            self._extents[name] = max(rows), max(columns)
        return self._extents[name]

    def outgrown_extents(self) -> dict[str, Place]:
        """The sheets' new extents, if a result has spilled past one that a whole column was cut to."""
        assumed, self._extents = self._extents, {}
        grown = {
            name: (max(rows, self.extent(name)[0]), max(columns, self.extent(name)[1]))
            for name, (rows, columns) in assumed.items()
        }
        return grown if grown != assumed else {}

    @cached_property
    def subtotals(self) -> list[Formula]:
        return [each for each in self.formulas if re.search(r"(?i)(SUBTOTAL|AGGREGATE)\(", each.text)]

    def changed_parts(self) -> dict[str, bytes]:
        parts = {self._parts[name]: serialise(self._sheets[name].root) for name in self._changed}
        if self.names_set:
            parts[self.package.workbook_part] = serialise(self.package.workbook)
        return parts

    def _find_formulas(self, sheet: Sheet) -> None:
        found: list[Formula] = []
        arrays: deque[Area] = deque()
        for place, cell in sheet.cells.items():
            if len(cell) and (element := next(cell.iterchildren(sheet.f), None)) is not None:
                if (
                    not element.text
                    and element.get("t") is None
                    and any(each.overlaps(Area(*place, *place)) for each in arrays)
                ):
                    # Excel marks the members of a volatile array so.
                    cell.remove(element)
                    continue
                if element.get("t") == "array" and (area := parse_area(element.get("ref", ""))) and area.size > 1:
                    arrays.appendleft(area)
                number = len(self.formulas) + len(found)
                found.append(Formula(number, sheet, place, element, element.text or "", Area(*place, *place)))
        masters = {f.element.get("si"): f for f in found if f.text and f.element.get("t") == "shared"}
        for formula in found:
            _classify(formula, masters)
            self.at[sheet.name, formula.place] = formula
            self._changed.add(sheet.name)
        self.formulas += found
        limit_array_cells(sum(each.area.size - 1 for each in self.formulas))
        as_displayed = self.package.calculation.get("fullPrecision") in ("0", "false")
        for formula in found:
            if as_displayed and sheet.cells[formula.place].get("s", "0") != "0":
                formula.blocked = Unevaluable('the workbook has "precision as displayed", and this cell has a format')
            if (self.saved_by_excel or self.iterates) and sheet.saved(formula.place) is not None:
                top, left, bottom, right = formula.area
                formula.saved = [
                    [sheet.saved((row, at)) for at in range(left, right + 1)] for row in range(top, bottom + 1)
                ]
            for place in formula.area.places():
                sheet.clear(place)


def limit_array_cells(count: int) -> None:
    """`count` leaves out the cell of each formula itself."""
    if count > MOST_ARRAY_CELLS:
        most = grouped(MOST_ARRAY_CELLS)
        raise UserError(
            "Its array formulas fill more than the limit of {most_array_cells} cells.", most_array_cells=most
        )


def _classify(formula: Formula, masters: dict[str | None, Formula]) -> None:
    element = formula.element
    kind = element.get("t")
    if kind == "shared" and not formula.text and (master := masters.get(element.get("si"))):
        formula.text = master.text
        formula.moved = formula.place[0] - master.place[0], formula.place[1] - master.place[1]
    elif kind in ("array", "dataTable"):
        area = parse_area(element.get("ref", ""))
        formula.area = area if area and area[:2] == formula.place else formula.area
        dynamic = formula.sheet.cells[formula.place].get("cm")
        formula.form = Form.DYNAMIC_ARRAY if dynamic else Form.FIXED_ARRAY
        if kind == "dataTable":
            formula.blocked = Unevaluable("it is a what-if data table", CellError.NA)
