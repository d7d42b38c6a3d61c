"""Rewrites a stored formula into one that the engine evaluates as Excel would.

Names, tables and shared formulas become plain addresses. Our functions, array results and
elementwise built-ins go through the callbacks of `engine`.
"""

import re
from functools import lru_cache
from typing import NamedTuple

import formualizer

from heatsheet.batch.workbook import builtins
from heatsheet.batch.workbook.model import Form, Formula, Model, Unevaluable
from heatsheet.catalog.kinds import Table
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.text import nearest_name
from heatsheet.cells import FUNCTIONS
from heatsheet.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, Place, parse_area, quoted, split_sheet
from heatsheet.xlsx.formula import BadFormula, Call, Items, Reference, bare_name, parse

_LONGEST = 200_000
_DEEPEST_NAME = 30


class Piece(NamedTuple):
    text: str
    may_be_array: bool = False


class Scope(NamedTuple):
    formula: Formula
    moved: Place
    single: bool
    """Whether one value is expected here, so that a range means its cell in this row or column."""
    ours: bool = False
    variables: frozenset[str] = frozenset()
    open_names: tuple[str, ...] = ()


class Translator:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._trees: dict[str, Items] = {}

    def translate(self, formula: Formula) -> str:
        """The engine's text, without "=". Raises Unevaluable."""
        plain = formula.form is Form.PLAIN
        try:
            text = self._items(self._tree(formula.text), Scope(formula, formula.moved, single=plain)).text
            formualizer.parse(f"={text}")
        except (BadFormula, formualizer.ParserError, RecursionError) as error:
            raise Unevaluable(f"the formula cannot be read ({error})") from None
        return text if plain else f"HS.ARRAY({formula.number},{text})"

    def _tree(self, text: str) -> Items:
        if text not in self._trees:
            if not text.strip():
                raise BadFormula("it is empty")
            self._trees[text] = parse(text.removeprefix("="))
        return self._trees[text]

    def _items(self, items: Items, scope: Scope) -> Piece:
        if ":" in items:
            joined = "".join(piece.text for piece in self._pieces(items, scope._replace(single=False)))
            return Piece(f"@({joined})") if scope.single else Piece(joined, True)
        pieces = self._pieces(items, scope)
        if scope.single:
            pieces = [Piece(f"@{piece.text}") if piece.may_be_array else piece for piece in pieces]
        whole = Piece("".join([piece.text for piece in pieces]), any(piece.may_be_array for piece in pieces))
        if len(whole.text) > _LONGEST:
            raise Unevaluable(f"with its names written out, it passes the limit of {_LONGEST:,} characters")
        return whole

    def _pieces(self, items: Items, scope: Scope) -> list[Piece]:
        pieces: list[Piece] = []
        previous: object = None
        for item in items:
            if isinstance(item, Reference):
                pieces.append(self._reference(item.text, scope))
            elif isinstance(item, Call):
                if isinstance(previous, Call):
                    raise Unevaluable("it calls a LAMBDA directly")
                pieces.append(self._call(item, scope))
            elif item == "#" and isinstance(previous, Reference):
                pieces[-1] = self._spilled(previous.text, scope)
            elif item == "," or item.isspace():
                raise Unevaluable("it uses the union or intersection of ranges")
            else:
                pieces.append(Piece(item, item.startswith("{")))
            previous = item
        return pieces

    def _call(self, call: Call, scope: Scope) -> Piece:
        if not call.name:
            inner = [self._items(argument, scope) for argument in call.arguments]
            if len(inner) > 1:
                raise Unevaluable("it uses the union of ranges")
            return Piece(f"({inner[0].text})", inner[0].may_be_array)
        name = bare_name(call.name)
        arguments = [] if call.arguments == [[]] else call.arguments
        if name in FUNCTIONS:
            return self._ours(name, arguments, scope)
        if name == "SINGLE" and len(arguments) == 1:
            return Piece(f"@({self._items(arguments[0], scope._replace(single=False)).text})")
        if name == "ANCHORARRAY" and len(arguments) == 1 and isinstance(arguments[0][0], Reference):
            return self._spilled(arguments[0][0].text, scope)
        if name in ("LET", "LAMBDA"):
            declared = arguments[:-1:2] if name == "LET" else arguments[:-1]
            names = {item.text.upper() for each in declared for item in each if isinstance(item, Reference)}
            scope = scope._replace(variables=scope.variables | names)
        elif name not in scope.variables and ("!" in call.name or not builtins.is_known(name)):
            raise Unevaluable(f"it calls the unknown function {name}{_meant(name)}")
        return self._builtin(name, arguments, scope)

    def _builtin(self, name: str, arguments: list[Items], scope: Scope) -> Piece:
        scope.formula.hides_inputs |= name in builtins.HIDES_ITS_INPUTS
        elementwise = builtins.ELEMENTWISE.get(name, ())
        pieces = [
            self._items(argument, scope._replace(single=scope.single and place in elementwise, ours=False))
            for place, argument in enumerate(arguments)
        ]
        self._refuse_known_faults(name, pieces, scope)
        mapped = any(piece.may_be_array for place, piece in enumerate(pieces) if place in elementwise)
        if mapped and name in builtins.NEEDS_LIFTING:
            return Piece(f'HS.LIFT("{name}",{_listed(pieces)})', True)
        shaped = name in builtins.SHAPED_BY_ARGUMENTS and any(piece.may_be_array for piece in pieces)
        may_be_array = mapped or shaped or name in builtins.MAY_GIVE_ARRAY
        return Piece(f"{name}({','.join(piece.text for piece in pieces)})", may_be_array)

    def _refuse_known_faults(self, name: str, pieces: list[Piece], scope: Scope) -> None:
        """Calls that the engine would answer, but not as Excel does."""
        if name == "TEXT" and pieces and re.search("[0#]E[+-]", pieces[-1].text, re.IGNORECASE):
            raise Unevaluable("the engine's TEXT has no scientific format")
        for piece in pieces[1:] if name in ("SUBTOTAL", "AGGREGATE") else ():
            sheet, address = split_sheet(piece.text)
            sheet, area = sheet or scope.formula.sheet.name, parse_area(address)
            hidden = self._model.sheet(sheet).hidden_rows if self._model.has_cells(sheet) else []
            if area and any(area.top <= row <= area.bottom for row in hidden):
                raise Unevaluable(f"its {name} covers hidden or filtered rows, which the engine cannot skip")

    def _ours(self, name: str, arguments: list[Items], scope: Scope) -> Piece:
        function = FUNCTIONS[name]
        inner = scope._replace(single=False, ours=True)
        pieces = [self._items(argument, inner) for argument in arguments]
        may_be_array = function.spills or any(
            piece.may_be_array and not isinstance(declared.kind, Table)
            for piece, declared in zip(pieces, function.arguments, strict=False)
        )
        head = [Piece(str(scope.formula.number)), Piece(f'"{name}"')]
        return Piece(f"HS.CALL({_listed(head + pieces)})", may_be_array)

    def _spilled(self, text: str, scope: Scope) -> Piece:
        anchor = self._reference(text, scope).text
        sheet, address = split_sheet(anchor)
        area = parse_area(address)
        source = self._model.at.get((sheet or scope.formula.sheet.name, area[:2])) if area else None
        return Piece(f"HS.SPILLED({source.number},{anchor})", True) if source else Piece("#REF!")

    def _reference(self, text: str, scope: Scope) -> Piece:
        if text.upper() in scope.variables:
            return Piece(text.upper(), True)
        if text.endswith("]") and "!" not in text.partition("[")[0]:
            return self._table_part(text, scope)
        if text.count("!") == 2 and (ends := text.partition(":"))[2].count("!") == 1:
            return self._items([Reference(ends[0]), ":", Reference(ends[2])], scope)
        prefix, rest = split_sheet(text)
        prefix = prefix and prefix.removeprefix("[0]")
        if prefix and ("[" in prefix or (".xl" in prefix.lower() and not self._model.names.sheet(prefix))):
            raise Unevaluable(f"it reads another file ({text})", CellError.REF)
        sheets = [self._model.names.sheet(name) for name in prefix.split(":")] if prefix else []
        if None in sheets:
            return Piece("#REF!")
        if area := parse_area(rest, *scope.moved):
            if len(sheets) == 2:
                return self._across_sheets([name or "" for name in sheets], area, scope)
            return self._cells(sheets[0] if sheets else None, area, scope)
        if ":" in rest:
            first, _, last = text.rpartition(":")
            return self._items([Reference(first), ":", Reference(last)], scope)
        return self._named(rest, sheets[0] if sheets else scope.formula.sheet.name, scope)

    def _cells(self, sheet: str | None, area: Area, scope: Scope) -> Piece:
        text = str(area)
        whole_columns, whole_rows = area.shape[0] == LAST_ROW, area.shape[1] == LAST_COLUMN
        if whole_columns or whole_rows:
            if scope.ours and self._model.has_cells(sheet or scope.formula.sheet.name):
                # The engine would cut each column at its own end, and two columns would no longer fit.
                rows, columns = self._model.extent(sheet or scope.formula.sheet.name)
                text = str(
                    Area(
                        *area[:2],
                        rows if whole_columns else area.bottom,
                        columns if whole_rows else area.right,
                    )
                )
            elif whole_columns:
                text = ":".join(corner.rstrip("0123456789") for corner in text.split(":"))
            else:
                text = f"{area.top}:{area.bottom}"
        return Piece(f"{quoted(sheet)}!{text}" if sheet else text, area.size > 1)

    def _across_sheets(self, ends: list[str], area: Area, scope: Scope) -> Piece:
        """Only functions with any number of arguments take these, so each sheet becomes an argument."""
        if scope.single or scope.ours:
            return Piece("#REF!")
        first, last = sorted(map(self._model.names.sheets.index, ends))
        sheets = filter(self._model.has_cells, self._model.names.sheets[first : last + 1])
        return Piece(",".join(self._cells(sheet, area, scope).text for sheet in sheets))

    def _table_part(self, text: str, scope: Scope) -> Piece:
        name, bracket, rest = text.partition("[")
        names, formula = self._model.names, scope.formula
        if not name and "!" in rest:
            raise Unevaluable(f"it reads another file ({text})", CellError.REF)
        table = names.tables.get(name.lower()) if name else names.table_at(formula.sheet.name, formula.area)
        area = table and table.select(bracket + rest, formula.place[0])
        return self._cells(table.sheet, area, scope) if table and area else Piece("#REF!")

    def _named(self, name: str, sheet: str | None, scope: Scope) -> Piece:
        definition = self._model.names.definition(name, sheet)
        if definition is None:
            if name.lower() in self._model.names.tables:
                return self._table_part(f"{name}[]", scope)
            scope.formula.note = f"The name {name} is not defined."
            return Piece("#NAME?")
        if name.lower() in scope.open_names or len(scope.open_names) > _DEEPEST_NAME:
            raise Unevaluable(f"the name {name} is part of a circular reference", CellError.REF)
        # A name's relative references are stored as seen from A1.
        row, column = scope.formula.place
        inner = Scope(
            scope.formula,
            (row - 1, column - 1),
            False,
            scope.ours,
            open_names=(*scope.open_names, name.lower()),
        )
        tree = self._tree(definition.text or "")
        piece = self._items(tree, inner)
        return piece if len(tree) == 1 else Piece(f"({piece.text})", piece.may_be_array)


def _listed(pieces: list[Piece]) -> str:
    """The engine would pass a skipped argument to a callback as 0."""
    return ",".join([piece.text or '""' for piece in pieces])


@lru_cache(maxsize=256)
def _meant(name: str) -> str:
    # Only a close likeness counts, since most unknown functions belong to other add-ins.
    nearest = nearest_name(name, FUNCTIONS, 0.8)
    return f", perhaps for {nearest}" if nearest else ""
