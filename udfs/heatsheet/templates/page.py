"""A sheet of inputs and results. Every input has limits, and no formula gives a number until all are met."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_, tr
from heatsheet.catalog.units import split_heading
from heatsheet.templates import formulas, limits, sketches
from heatsheet.templates.book import ALARM, FAINT, HEADER, INPUT, NOTE, QUIET, RESULT, RULE, Book, Style
from heatsheet.templates.checks import Check, Rank, write_checks
from heatsheet.templates.equations import equation_of
from heatsheet.templates.layout import Layout, Offset, is_formula, pixels
from heatsheet.templates.limits import Limits
from heatsheet.templates.sketches import draw_sketch
from heatsheet.version import __version__
from heatsheet.xlsx.addresses import Area, cell_name, column_letters

_LINED: Style = {"bottom": 1, "bottom_color": "#EDF0F4"}
_VERDICT: Style = {"bold": True, "align": "left", "text_wrap": True, "indent": 1, "bg_color": "#FADBD8", **ALARM}
_SHORT_TABLE = 12
"""Each cell of a table this short has its own check. A longer one has its last cell's, and a count of errors."""
_LONG_LIST = 100
_GLANCE_ROWS = 7
SIGNATURES = (
    ("project", N_("Project")),
    ("author", N_("Author")),
    ("checker", N_("Checked by")),
    ("date", N_("Date")),
    ("revision", N_("Revision")),
)
# TEXT's codes for a date differ from one language of Excel to another.
_ISO_DATE = 'YEAR(start_date)&"-"&TEXT(MONTH(start_date),"00")&"-"&TEXT(DAY(start_date),"00")'
_BLANK, _GOOD, _FAULTY = range(3)


@dataclass
class Column:
    """`cells` is a list of values and formulas, or one formula: for each cell, or in braces for the whole range.

    A column with `limits` is an input.
    """

    name: str
    heading: str
    cells: Sequence[Any] | str
    format: str = "General"
    style: Style | None = None
    choices: Sequence[str] = ()
    limits: Limits | None = None
    optional: bool = False
    guarded: bool = True
    """False for formulas that show even beside a faulty input: a row's name, or a chart's fixed curves."""


class Page(Layout):
    def __init__(
        self,
        book: Book,
        prefix: str,
        tab: str,
        title: str,
        widths: Sequence[float] = (12,) * 9,
        label_span: int = 3,
        landscape: bool = False,
        sketch: str = "",
    ) -> None:
        super().__init__(book, prefix, tab, title, widths, landscape)
        self.context = ""
        """What the verdict puts before a label, on a sheet with several problems."""
        self._value = label_span
        self._checks: dict[str, list[Check]] = {}
        """By prefix."""
        self._labels: dict[str, str] = {}
        self._verdict: tuple[Area, str] | None = None
        self._lists: list[Callable[[], None]] = []
        self._answers: list[tuple[str, str, str]] = []
        """Each result's name, its label with its unit, and its number format."""
        self._table = Area(0, 0, 0, 0)
        """The last one written, with its headings."""
        self._glance = 0
        """The first of the rows that repeat the verdict and the answers, beside the sketch."""
        if book.signed:
            self._sign()
        if sketch:
            self._glance, self.row = self.row, self.row + _GLANCE_ROWS
            draw_sketch(self.sheet, sketch, self._glance, sum(map(pixels, widths)) - sketches.WIDTH - 4)

    def _sign(self) -> None:
        """Who made the note and who checked it, from the first sheet."""
        fields = []
        for name, label in SIGNATURES:
            value = f"IF(ISNUMBER(start_date),{_ISO_DATE},start_date)" if name == "date" else f"start_{name}"
            fields.append(f'{self.book.quote(tr(label) + ": ")}&IF(ISBLANK(start_{name}),"________",{value})')
        formula = "=" + '&"    "&'.join([*fields, f'"heatsheet {__version__}"'])
        if self._landscape:
            # A long list has a wide last column, and needs every row of the screen.
            self.write(0, self.last, formula, NOTE)
            return
        self.put("", 0, formula, {**NOTE, "indent": 0, "bottom": 1, "bottom_color": RULE}, self.last)
        self.finish_row(1)

    def _write_glance(self) -> None:
        room = sum(map(pixels, self.widths)) - sketches.WIDTH - 8
        last = max(at for at in range(self.last + 1) if not at or sum(map(pixels, self.widths[: at + 1])) <= room)
        row, self.row = self.row, self._glance
        if self._verdict:
            area, _ = self._verdict
            self.sheet.merge_range(self.row, 0, self.row + 2, last, "", self.book.style(_VERDICT))
            self.fill("glance", self.column(0, 1), f"={cell_name(area.top + 1, area.left + 1)}", _VERDICT, define=False)
            self._colour_verdict("glance")
            self.row += 3
        for name, label, format in self._answers[: _GLANCE_ROWS - 3] if last > 1 else ():
            self.put("", last, f"={name}", {**RESULT, "num_format": format})
            self.spread(0, last - 1, label, {"bold": True, "shrink": True})
            self.row += 1
        self.row = row

    def input(
        self,
        name: str,
        label: str,
        value: Any,
        unit: str = "",
        format: str = "General",
        within: Limits | None = None,
        optional: bool = False,
    ) -> None:
        """Its limits are those usual for its unit, unless `within` gives others."""
        self._line(name, label, value, unit, f"{self.prefix}_{name}", {**INPUT, "num_format": format, "align": "right"})
        self._limit(name, self.book.say(label), within or limits.for_unit(unit), optional or value is None)
        self._doubt(name, self.book.say(label), unit)

    def choice(self, name: str, label: str, choices: Sequence[str], first: int = 0, source: str = "") -> None:
        """A drop-down list of `choices`, or of the named range `source` that starts out holding them."""
        cell = Area(self.row, self._value, self.row, self._value)
        self._offer(cell, f"={self.prefix}_{source}" if source else choices)
        self.name(name, cell)
        self.finish_row(
            self.spread(0, self._value - 1, label),
            self.spread(self._value, self._value + 1, choices[first], INPUT),
            self.spread(self._value + 2, self.last, f"{self.prefix}_{name}", NOTE),
        )
        self._limit(name, self.book.say(label), limits.TEXT, False)

    def rule(self, holds: str, sentence: str, *names: str) -> None:
        """What must be true between inputs. The sentence has their labels as {a}, {b} and {c}."""
        words = self.book.quote(
            self.context
            + tr(sentence, **{key: f"“{self._labels[name]}”" for key, name in zip("abc", names, strict=False)})
        )
        self._add(Rank.RULE, f'IF(@typed=1,IF(IFERROR({holds},FALSE),"",{words}),"")')

    def warn(self, text: str, offset: Offset = (0, 0)) -> None:
        """A formula's body that gives a caution, or empty text."""
        self._add(Rank.CAUTION, f'IFERROR(IF(@ready=1,{text},""),"")', offset)

    def flag(self, text: str) -> None:
        """A formula's body that names a fault which holds back no result, or gives empty text."""
        self._add(Rank.ROW, f'IF(@ready=1,{text},"")')

    def step(
        self, name: str, label: str, formula: str, unit: str = "", format: str = "0.0000", style: Style | None = None
    ) -> None:
        look = {**(style or {}), "num_format": format}
        self._line(name, label, self.guarded(name, label, formula), unit, equation_of(formula), look)

    def result(self, name: str, label: str, formula: str, unit: str = "", format: str = "0.0") -> None:
        self.step(name, label, formula, unit, format, RESULT)
        self.heed(formula)
        with_unit = self.book.say(label) + (f" [{self.book.say(unit)}]" if unit else "")
        self._answers.append((f"{self.prefix}_{name}", with_unit, format))

    def statement(self, name: str, label: str, formula: str, style: Style | None = None, lines: int = 1) -> None:
        """A result that is text, with the rest of the row to itself."""
        look = {"bold": True, "align": "left", "text_wrap": True, **(style or {})}
        self.put(name, self._value, self.guarded(name, label, formula), look, self.last)
        self.finish_row(self.spread(0, self._value - 1, label), lines)

    def verdict(self, name: str = "why", fine: str = '"OK"', lines: int = 2) -> None:
        """The sheet's one verdict. `fine` is its formula when no check finds anything."""
        self.put(name, self._value, None, _VERDICT, self.last)
        self._verdict = (self.area(name), fine)
        self._colour_verdict(name)
        self.finish_row(self.spread(0, self._value - 1, N_("Check"), {"bold": True}), lines)

    def _colour_verdict(self, name: str) -> None:
        for start, back, ink in (("OK", "#D5F0D5", "#14632E"), (tr("Caution"), "#FFE9B3", "#7A4B00")):
            self.highlight(
                name, {"bg_color": back, "font_color": ink}, type="text", criteria="begins with", value=start
            )

    def guarded(self, name: str, label: str, formula: str) -> str:
        """The formula of the cell `name`, held back until the inputs are good, and explained if it is refused."""
        if self.prefix not in self._checks:
            return formula
        self._explain(f"@{name}", label, formula)
        return f"=IF(@ready=1,{formula[1:]},NA())"

    def heed(self, formula: str, offset: Offset = (0, 0)) -> None:
        """Pass this formula's cautions on to the verdict."""
        if asked := formulas.cautions(formula):
            self.warn(asked, offset)

    def why(self, formula: str) -> str:
        """The reason why the formula's outermost call is refused."""
        return formulas.refusal(self.book, formulas.calls_in(formula)[-1], self._labels)

    def table(self, *columns: Column, per: str = "") -> None:
        """With `per`, it has a row for each row of that listing, and is empty where that is."""
        listed = [len(each.cells) for each in columns if not isinstance(each.cells, str)]
        rows = self.area(f"{per}_rows").size if per else max(listed)
        self.keep_together(self.row, self.row + min(rows, 2 * _SHORT_TABLE))
        self._table = Area(self.row, 0, self.row + rows, len(columns) - 1)
        self.finish_row(*(self.spread(at, at, each.heading, HEADER) for at, each in enumerate(columns)))
        for at, column in enumerate(columns):
            self._fill_column(self.column(at, rows), column, per)
        self.row += rows

    def name_table(self, name: str, headed: bool = True, columns: int = 0) -> None:
        """Names the last table, or its first `columns`, as one range for a function to read."""
        top, _, bottom, right = self._table
        self.name(name, Area(top if headed else top + 1, 0, bottom, columns - 1 if columns else right))

    def beside(self, name: str, heading: str, formula: str) -> None:
        """A column of sentences that fills the rest of the last table's rows."""
        top, _, bottom, right = self._table
        self.row = top
        self.spread(right + 1, self.last, heading, HEADER)
        self.fill(name, Area(top + 1, right + 1, bottom, right + 1), formula, {**_LINED, "indent": 1})
        self.row = bottom + 1

    def listing(
        self,
        name: str,
        title: str,
        *columns: Column,
        spare: int,
        apart: bool = False,
        rules: Sequence[tuple[str, str]] = (),
    ) -> None:
        """A table of inputs, in which an empty row is left out. With `apart`, a faulty row spoils only itself.

        @name_rows is then 0, 1 or 2 for a row that is empty, good or faulty, and @name_faults says why. Each
        rule is what must be true in a row, and its sentence.
        """
        typed = [each for each in columns if each.limits]
        rows = len(typed[0].cells) + spare
        self.name(f"{name}_rows", Area(0, 0, rows - 1, 0), define=False)
        self.table(
            *(replace(each, cells=[*each.cells, *[None] * spare]) if each.limits else each for each in columns),
            per=name,
        )
        long = rows > _LONG_LIST
        assert not (long and rules), "A long list has range formulas, which cannot take rules."
        cell = ("@{}" if long else "[{}]").format
        fault = '""'
        for holds, sentence in reversed(rules):
            fault = f"IF(IFERROR({holds},FALSE),{fault},{self.book.quote(sentence)})"
        empty = "*".join(f"ISBLANK({cell(each.name)})" for each in typed)
        first, said = f"MATCH({_FAULTY},@{name}_rows,0)", self.book.say(title)
        row = self.book.quote(tr("{title}, row ", title=said))
        count = self.counted(f"COUNTIF(@{name}_rows,{_FAULTY})")
        finding = f'{row}&{first}&": "&INDEX(@{name}_faults,{first},1)&{count}'
        self._add(Rank.ROW if apart else Rank.INPUT, f'IF(MAX(@{name}_rows)={_FAULTY},{finding},"")')
        is_blank = self.book.quote(tr("“{label}” is blank.", label=said))
        self._add(Rank.INPUT, f'IF(MAX(@{name}_rows)={_BLANK},{is_blank},"")')

        def write_states() -> None:
            self.heading(tr("{title}: the state of each row", title=said))
            first_fault = (
                self._faults_by_column(name, typed, rows) if long else self._faults_by_cell(name, typed, rows, fault)
            )
            state = f'=IF({empty},{_BLANK},IF({cell(f"{name}_faults")}="",{_GOOD},{_FAULTY}))'
            for at, (suffix, formula) in enumerate((("rows", state), ("faults", f'=IF({empty},"",{first_fault})'))):
                self.fill(f"{name}_{suffix}", self.column(at, rows), f"{{{formula}}}" if long else formula, QUIET)
            self.row += rows

        self._lists.append(write_states)

    def counted(self, count: str) -> str:
        """What a verdict adds when more rows than the one that it names have a fault."""
        return f'IF({count}>1," ("&{count}&{self.book.quote(" " + tr("rows in all") + ")")},"")'

    def _faults_by_cell(self, name: str, typed: list[Column], rows: int, rules: str) -> str:
        """A short formula for each cell, which passes on the next one's fault. Gives the cell of a row's first."""
        later = rules
        for at, each in reversed(list(enumerate(typed, 2))):
            heading, within = self.book.say(each.heading), each.limits or limits.TEXT
            formula = limits.fault(self.book, f"[{each.name}]", heading, within, each.optional, later)
            self.fill(f"{name}_{each.name}", self.column(at, rows), f"={formula}", QUIET, define=False)
            later = f"[{name}_{each.name}]"
        return later

    def _faults_by_column(self, name: str, typed: list[Column], rows: int) -> str:
        """A short range formula for each column, under its two sentences. Gives the range of each row's first fault."""
        later = '""'
        for at, each in reversed(list(enumerate(typed, 2))):
            within = each.limits or limits.TEXT
            for down, sentence in enumerate(limits.sentences(self.book.say(each.heading), within)):
                self.write(self.row + down, at, sentence, QUIET)
            blank, wrong = (f"${column_letters(at + 1)}${self.row + down}" for down in (1, 2))
            formula = limits.choice_of(f"@{each.name}", within, each.optional, blank, wrong, later)
            self.fill(f"{name}_{each.name}", self.column(at, rows, down=2), f"{{={formula}}}", QUIET)
            later = f"@{name}_{each.name}"
        self.row += 2
        return later

    def grid(
        self, name: str, down: Column, across: Column, formula: str, format: str = "0.0000", per: str = ""
    ) -> None:
        """A formula for a column of values against a row of values. It is guarded if that row is."""
        top, height, width = self.row, len(down.cells), len(across.cells)
        self.keep_together(top, top + min(height, _SHORT_TABLE))
        self.spread(0, 0, down.heading, HEADER)
        self._fill_column(Area(top, 1, top, width), across)
        self._fill_column(Area(top + 1, 0, top + height, 0), down, per)
        inside = Column(name, N_("Chart data"), formula, format, guarded=across.guarded)
        self._fill_column(Area(top + 1, 1, top + height, width), inside, per)
        self.row += height + 1

    def close(self) -> None:
        self.end_print()
        if self._glance:
            self._write_glance()
        if self._verdict:
            own, (area, fine) = self.prefix, self._verdict
            for write_states in self._lists:
                write_states()
            found = write_checks(self, self._checks)
            self.prefix = own
            self.put("finding", 0, f"={found}", {"font_color": FAINT})
            self.write(area.top, area.left, f'=IF(@finding="",{fine},@finding)', _VERDICT)
            dim = self.book.writer.add_format({"font_color": "#A8AFB9"})
            self.sheet.conditional_format(1, 0, self.row, self.last, {"type": "errors", "format": dim})
        elif self._checks:
            raise ValueError(f"{self.sheet.name} has inputs, but no verdict.")
        super().close()

    def _add(self, rank: Rank, text: str, offset: Offset = (0, 0)) -> None:
        self._checks.setdefault(self.prefix, []).append(Check(rank, text, offset))

    def _limit(self, name: str, label: str, within: Limits, optional: bool) -> None:
        self._labels[name] = label
        text = limits.fault(self.book, f"@{name}", label, within, optional)
        self._add(Rank.INPUT, f'IF({text}="","",{self.book.quote(self.context)}&{text})' if self.context else text)
        if isinstance(within, Quantity):
            self.sheet.data_validation(*self.area(name), limits.validation(label, within))

    def _doubt(self, name: str, label: str, unit: str) -> None:
        if doubt := limits.implausible(self.book, f"@{name}", label, unit):
            self.warn(doubt)

    def _explain(self, cell: str, label: str, formula: str, offset: Offset = (0, 0)) -> None:
        unexplained = self._unexplained(label)
        silent = self.book.quote(N_("The functions do not answer. See the first sheet."))
        # Calc fails HEAT_WHY itself when an argument is an error, so a failure alone does not show a missing add-in.
        context = f"{self.book.quote(self.context)}&" if self.context else ""
        calls = list({str(call): call for call in formulas.calls_in(formula)}.values())
        # Each inner call has a check of its own, which keeps every formula short.
        for call in calls[:-1]:
            why = formulas.refusal(self.book, call, self._labels)
            inner = f'IFERROR(IF({call.ask("HEAT_WHY")}="OK","",{context}{why}),"")'
            self._add(Rank.REFUSAL, f'IF(AND(@ready=1,ISERROR({cell})),{inner},"")', offset)
        outermost = formulas.refusal(self.book, calls[-1], self._labels) if calls else unexplained
        why = f"IFERROR({outermost},IF(ISERROR(HEAT_VERSION()),{silent},{unexplained}))"
        if calls:
            why = f'SUBSTITUTE({why},"OK",{unexplained})'
        self._add(Rank.REFUSAL, f'IF(AND(@ready=1,ISERROR({cell})),{context}{why},"")', offset)

    def _unexplained(self, label: str) -> str:
        return self.book.quote(tr("“{label}” is an error (#) with these inputs.", label=self.book.say(label)))

    def _line(self, name: str, label: str, value: Any, unit: str, note: str, style: Style) -> None:
        self.put(name, self._value, value, style)
        self.finish_row(
            self.spread(0, self._value - 1, label),
            self.spread(self._value + 1, self._value + 1, unit, {"font_color": FAINT, "indent": 1}),
            self.spread(self._value + 2, self.last, note, NOTE),
        )

    def _fill_column(self, area: Area, column: Column, per: str = "") -> None:
        look = {"num_format": self.book.say(column.format), "align": "right"}
        style = {**_LINED, **look, **(INPUT if column.limits else {}), **(column.style or {})}
        if isinstance(column.cells, str) and column.cells.startswith("{"):
            self.fill(column.name, area, column.cells, style)
            return
        self.name(column.name, area)
        heading = self.book.say(column.heading)
        cells = [column.cells] * area.size if isinstance(column.cells, str) else column.cells
        gated = self.prefix in self._checks
        for (row, at), cell in zip(area.places(), cells, strict=True):
            offset = (row - area.top, at - area.left)
            if column.limits and not per:
                label = f"{heading} ({sum(offset) + 1})"
                self._add(Rank.INPUT, limits.fault(self.book, f"[{column.name}]", label, column.limits, False), offset)
            if is_formula(cell) and gated and column.guarded:
                if column.name and formulas.calls_in(cell) and (area.size <= _SHORT_TABLE or (row, at) == area[2:]):
                    self._explain(f"[{column.name}]", column.heading, cell, offset)
                cell = f"=IF(@ready=1,{cell[1:]},NA())"
                if per:
                    cell = f'=IF([{per}_rows]={_BLANK},"",IF([{per}_rows]={_GOOD},{cell[1:]},NA()))'
            self.write(row, at, cell, style, offset)
        if gated and column.name and any(map(is_formula, cells)):
            words = self._unexplained(column.heading)
            self._add(Rank.CONSEQUENCE, f'IF(AND(@ready=1,SUMPRODUCT(--ISERROR(@{column.name}))>0),{words},"")')
        if column.limits and column.name:
            self._doubt(column.name, heading, split_heading(heading)[1] or "")
        if column.choices:
            self._offer(area, column.choices)
        elif isinstance(column.limits, Quantity):
            self.sheet.data_validation(*area, limits.validation(heading, column.limits))

    def _offer(self, area: Area, choices: Sequence[str]) -> None:
        # A warning, not a stop: the functions know more names than a list can hold.
        source = choices if isinstance(choices, str) else list(map(self.book.say, choices))
        self.sheet.data_validation(*area, {"validate": "list", "source": source, "error_type": "warning"})
