"""Rewrites a stored formula into one that the engine evaluates as Excel would.

Names, tables and shared formulas become plain addresses. Our functions, array results, and whatever
the engine is not trusted with alone go through the callbacks of `engine`.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import formualizer

from heatsheet.batch.workbook import information, references
from heatsheet.batch.workbook.builtins import BUILTINS
from heatsheet.batch.workbook.builtins.forms import Piece, Site, by_engine
from heatsheet.batch.workbook.builtins.serials import date_system
from heatsheet.batch.workbook.model import Form, Formula, Model, OwnCall, Unevaluable
from heatsheet.batch.workbook.patterns import OWN_NUMBER, pattern_of
from heatsheet.catalog.kinds import Table
from heatsheet.catalog.refusals import CellError
from heatsheet.catalog.text import nearest_name
from heatsheet.cells import FUNCTIONS
from heatsheet.xlsx.addresses import Area, Place, parse_area, split_sheet
from heatsheet.xlsx.formula import BadFormula, Call, Items, Operation, Reference, bare_name, last_operation, parse

_LONGEST = 200_000
_DEEPEST_NAME = 30
_UNLIKE_EXCELS = frozenset({"NOW", "TODAY", "RAND", "RANDBETWEEN", "BESSELI", "BESSELJ", "BESSELK", "BESSELY"})
"""Their saved results are no check of ours. Excel's Bessel functions have about six digits."""
_CLOCKS = ("NOW", "TODAY")
_HIDE_THEIR_INPUTS = frozenset({"INDIRECT", "OFFSET"})
_CHOOSERS = frozenset({"IF", "IFERROR", "IFNA", "CHOOSE"})
"""The engine evaluates only the branch that is taken, if their first argument is one value."""
_INDEXED = frozenset({"MATCH", "VLOOKUP"})
"""The engine searches an index for these, which it does not renew between iterations."""
_RESIZE_THEIR_LAST = frozenset({"SUMIF", "AVERAGEIF"})
_ASK_WHERE = information.NAMES | _RESIZE_THEIR_LAST | {"ROW", "COLUMN", "SUBTOTAL", "AGGREGATE"}
"""Their translation depends on where their cells are."""
_TAKE_WHOLE_COLUMNS = frozenset({"INDEX", "OFFSET", "ROW", "COLUMN", "ROWS", "COLUMNS"})


@dataclass
class Translation:
    """Of one formula, and of all others with its pattern."""

    slots: Mapping[str, str]
    text: str = ""
    calls: list[OwnCall] = field(default_factory=list)
    hides_inputs: bool = False
    ordinary: bool = True
    note: str = ""
    is_local: bool = False
    """Whether it holds only in this one place."""


class Scope(NamedTuple):
    formula: Formula
    translation: Translation
    moved: Place
    single: bool
    """Whether one value is expected here, so that a range means its cell in this row or column."""
    spare: int | None = 1
    """How far past the used range a whole column is cut. None leaves it whole."""
    variables: frozenset[str] = frozenset()
    open_names: tuple[str, ...] = ()
    iterated: bool = False


class Translator:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._trees: dict[str, Items] = {}
        self.sites: list[Site] = []
        self._clock: dict[str, Piece] = {}
        self._shared: dict[object, Translation] = {}
        self.calls: list[OwnCall] = []
        self.call_counts: Counter[OwnCall] = Counter()

    def translate(self, formula: Formula, iterated: bool = False) -> str:
        """The engine's text, without "=". Raises Unevaluable."""
        pattern, plain = pattern_of(formula), formula.form is Form.PLAIN
        key = formula.sheet.name, formula.place[1], formula.moved[1], plain, iterated, pattern.text
        translation = self._shared.get(key)
        if translation is None:
            translation = Translation(pattern.slots)
            translation.text = self._whole(Scope(formula, translation, formula.moved, plain, iterated=iterated))
            _check_syntax(pattern.filled(translation.text, formula), formula)
            if not translation.is_local:
                self._shared[key] = translation
        formula.hides_inputs = translation.hides_inputs
        formula.ordinary = translation.ordinary
        formula.note = translation.note
        for call in translation.calls:
            self.call_counts[call] += 1
        return pattern.filled(translation.text, formula)

    def _whole(self, scope: Scope) -> str:
        """The engine forgets why it made an error once that is in a cell, so a result is shown to us first, unless it
        is iterated in a circle."""
        plain, watched = scope.single, not scope.iterated
        try:
            tree = self._tree(scope.formula.text)
            last = last_operation(tree)
            ends_in_a_sum = watched and last and last.sign in "+-"
            piece = (
                self._checked(last.sign, self._operands(last, scope), scope)
                if last and ends_in_a_sum
                else self._items(tree, scope)
            )
            if plain and watched and not (piece.is_reference or piece.is_checked):
                piece = self._checked("SEEN", [piece], scope)
        except (BadFormula, RecursionError) as error:
            raise Unevaluable(f"the formula cannot be read ({error})") from None
        return piece.text if plain else f"HS.ARRAY({OWN_NUMBER},{_argument(piece)})"

    def _tree(self, text: str) -> Items:
        if text not in self._trees:
            if not text.strip():
                raise BadFormula("it is empty")
            self._trees[text] = parse(text.removeprefix("="))
        return self._trees[text]

    def _items(self, items: Items, scope: Scope) -> Piece:
        if len(items) == 1 and type(items[0]) is str and (constant := _constant(items[0])):
            return constant
        if len(items) > 1 and (last := last_operation(items)):
            piece = self._operation(last, scope)
        elif ":" in items:
            piece = self._range(items, scope)
        else:
            pieces = self._pieces(items, scope)
            piece = pieces[0] if len(pieces) == 1 else _joined("", pieces)
        if len(piece.text) > _LONGEST:
            raise Unevaluable(f"with its names written out, it passes the limit of {_LONGEST:,} characters")
        return piece

    def _operands(self, operation: Operation, scope: Scope) -> list[Piece]:
        if not all(operation.operands):
            raise BadFormula(f"its {operation.sign} lacks a value")
        return [self._items(each, scope) for each in operation.operands]

    def _operation(self, operation: Operation, scope: Scope) -> Piece:
        if operation.sign in "+-*/":
            return _joined("", self._chain(operation, scope))
        pieces = self._operands(operation, scope)
        if operation.sign == "^" and pieces[1].text in tuple("23456789"):
            return _joined("^", pieces)
        return self._checked(operation.sign, pieces, scope)

    def _chain(self, operation: Operation, scope: Scope) -> list[Piece]:
        """A run of plain arithmetic, walked in a loop since a sum may have hundreds of terms."""
        backwards: list[Piece] = []
        last: Operation | None = operation
        while last and last.sign in "+-*/":
            rest, right = last.operands
            backwards += [self._items(right, scope), Piece(last.sign)]
            last = last_operation(rest)
        return [self._items(rest, scope), *reversed(backwards)]

    def _range(self, items: Items, scope: Scope) -> Piece:
        pieces = self._pieces(items, scope._replace(single=False, spare=None))
        if not all(piece.is_reference or piece.text in (":", "#REF!") for piece in pieces):
            raise Unevaluable("it makes a range of something that is not a plain reference")
        scope.translation.hides_inputs = scope.translation.is_local = True
        return _as_wanted(Piece("".join(piece.text for piece in pieces), True, True), scope)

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
        return [_as_wanted(piece, scope) for piece in pieces]

    def _call(self, call: Call, scope: Scope) -> Piece:
        if not call.name:
            inner = [self._items(argument, scope) for argument in call.arguments]
            if len(inner) > 1:
                raise Unevaluable("it uses the union of ranges")
            return inner[0] if inner[0].area else inner[0]._replace(text=f"({inner[0].text})")
        name = bare_name(call.name)
        arguments = [] if call.arguments == [[]] else call.arguments
        scope.translation.is_local |= name in _ASK_WHERE
        if name in ("LET", "LAMBDA") or name in scope.variables:
            return self._with_variables(name, arguments, scope)
        if name == "SINGLE" and len(arguments) == 1:
            return Piece(f"@({self._items(arguments[0], scope._replace(single=False, spare=None)).text})")
        if name == "ANCHORARRAY" and len(arguments) == 1 and arguments[0] and isinstance(arguments[0][0], Reference):
            return self._spilled(arguments[0][0].text, scope)
        if name in information.NAMES and "!" not in call.name:
            whole = scope._replace(single=False, spare=None)
            pieces = [self._items(each, whole) for each in arguments]
            return information.answer(self._model, scope.formula, name, pieces)
        if name in BUILTINS and "!" not in call.name:
            return self._builtin(name, arguments, scope)
        if owner := self._model.owners.of(call.name, scope.formula.sheet.name):
            raise Unevaluable(f"its {name} is {owner}")
        if name not in FUNCTIONS:
            raise Unevaluable(f"it calls the unsupported or unknown function {name}{_meant(name)}")
        return self._ours(name, arguments, scope)

    def _with_variables(self, name: str, arguments: list[Items], scope: Scope) -> Piece:
        declared = arguments[:-1:2] if name == "LET" else arguments[:-1] if name == "LAMBDA" else []
        names = {item.text.upper() for each in declared for item in each if isinstance(item, Reference)}
        inner = scope._replace(single=False, variables=scope.variables | names)
        return Piece(f"{name}({','.join(self._items(each, inner).text for each in arguments)})", name != "LAMBDA")

    def _builtin(self, name: str, arguments: list[Items], scope: Scope) -> Piece:
        builtin, formula = BUILTINS[name], scope.formula
        if not builtin.takes(len(arguments)):
            raise Unevaluable(f"its {name} is not evaluated with {len(arguments)} arguments")
        scope.translation.hides_inputs |= name in _HIDE_THEIR_INPUTS
        scope.translation.ordinary &= name not in _UNLIKE_EXCELS
        if name in _CLOCKS:
            return self._time(name)
        pieces: list[Piece] = []
        for place, argument in enumerate(arguments):
            spare = None if name in _TAKE_WHOLE_COLUMNS and place == 0 else 1
            piece = self._items(argument, scope._replace(single=scope.single and builtin.is_single(place), spare=spare))
            if name in ("SUBTOTAL", "AGGREGATE") and not builtin.is_single(place):
                pieces += references.without_subtotals(self._model, formula, name, piece)
            else:
                pieces += piece.parts if piece.parts and builtin.takes(255) else [piece]
        if any(piece.parts for piece in pieces):
            return references.BROKEN
        if name == "ERROR.TYPE" and any("richData/" in part for part in self._model.package.parts):
            return self._checked("ERROR.TYPE:newer", pieces, scope)
        if name in ("ROW", "COLUMN"):
            return _numbering(name, pieces, formula)
        deciding = pieces[:1] if name in _CHOOSERS else pieces
        mapped = any(piece.may_be_array and builtin.is_single(place) for place, piece in enumerate(deciding))
        try:
            direct = name in _CHOOSERS or builtin.direct(pieces)
        except Unevaluable as form:
            raise Unevaluable(f"its {name} {form}") from None
        would_be_stale = scope.iterated and name in _INDEXED
        if name in _HIDE_THEIR_INPUTS or (direct and not mapped and not would_be_stale):
            return self._direct(name, pieces, scope)
        pieces = [references.within_used_range(self._model, formula, each, 1) for each in pieces]
        if name in _RESIZE_THEIR_LAST and len(pieces) == 3:
            pieces[2] = references.shaped_like(self._model, formula, pieces[2], pieces[0])
        return self._checked(name, references.cut_alike(pieces), scope)

    def _time(self, name: str) -> Piece:
        """The clock is read once. The engine would evaluate whatever follows it again in every pass."""
        if name not in self._clock:
            date_system.set(self._model.date_system)
            self._clock[name] = Piece(repr(by_engine(name, [])))
        return self._clock[name]

    def _direct(self, name: str, pieces: list[Piece], scope: Scope) -> Piece:
        if name == "OFFSET" and not pieces[0].is_reference:
            raise Unevaluable("its OFFSET is evaluated only from a plain reference")
        checked = (
            self._checked(f"{name}:{place}", [piece], scope) if piece.text and f"{name}:{place}" in BUILTINS else piece
            for place, piece in enumerate(pieces)
        )
        text = f"{name}({','.join(piece.text for piece in checked)})"
        if name in _CHOOSERS:
            chooses_a_reference = name in ("IF", "CHOOSE") and all(piece.is_reference for piece in pieces[1:])
            return _joined("", pieces)._replace(text=text, is_reference=chooses_a_reference)
        gives_cells = BUILTINS[name].gives_array
        return Piece(text, gives_cells, gives_cells)

    def _checked(self, name: str, pieces: list[Piece], scope: Scope) -> Piece:
        builtin = BUILTINS[name]
        self.sites.append(Site(name, builtin, pieces))
        mapped = [piece for place, piece in enumerate(pieces) if piece.may_be_array and builtin.is_single(place)]
        text = f"HS.BUILTIN({OWN_NUMBER},{len(self.sites) - 1}{_further(pieces)})"
        cut = next((piece.cut for piece in mapped if piece.cut), "")
        return Piece(text, bool(mapped) or builtin.gives_array, cut=cut, is_checked=True)

    def _ours(self, name: str, arguments: list[Items], scope: Scope) -> Piece:
        function, inner = FUNCTIONS[name], scope._replace(single=False, spare=0)
        scope.translation.ordinary = False
        pieces = [self._items(argument, inner) for argument in arguments]
        pieces = [references.BROKEN if piece.parts else piece for piece in pieces]
        may_be_array = function.spills or any(
            piece.may_be_array and not isinstance(declared.kind, Table)
            for piece, declared in zip(pieces, function.arguments, strict=False)
        )
        names_a_function = function.hands_on and pieces and pieces[0].text.startswith('"')
        self.calls.append(OwnCall(scope.formula.sheet.name, name, pieces[0].text if names_a_function else ""))
        scope.translation.calls.append(self.calls[-1])
        return Piece(f"HS.CALL({OWN_NUMBER},{len(self.calls) - 1}{_further(pieces)})", may_be_array, is_checked=True)

    def _spilled(self, text: str, scope: Scope) -> Piece:
        scope.translation.is_local = True
        anchor = self._reference(text, scope)
        source = anchor.area and self._model.at.get((anchor.sheet or scope.formula.sheet.name, anchor.area[:2]))
        return Piece(f"HS.SPILLED({source.number},{anchor.text})", True) if source else references.BROKEN

    def _reference(self, text: str, scope: Scope) -> Piece:
        model = self._model
        if text.upper() in scope.variables:
            return Piece(text.upper(), True)
        if text.endswith("]") and "!" not in text.partition("[")[0]:
            scope.translation.is_local = True
            return references.table_part(model, scope.formula, text)
        if text.count("!") == 2 and (ends := text.partition(":"))[2].count("!") == 1:
            return self._items([Reference(ends[0]), ":", Reference(ends[2])], scope)
        prefix, rest = split_sheet(text)
        prefix = prefix and prefix.removeprefix("[0]")
        if prefix and ("[" in prefix or (".xl" in prefix.lower() and not model.names.sheet(prefix))):
            raise Unevaluable(f"it reads another file ({text})", CellError.REF)
        sheets = [model.names.sheet(name) or "" for name in prefix.split(":")] if prefix else []
        if "" in sheets:
            return references.BROKEN
        area = parse_area(rest, *scope.moved)
        if area and len(sheets) == 2:
            scope.translation.is_local = True
            return references.BROKEN if scope.single else references.across_sheets(model, sheets, area)
        if area:
            return self._cells(sheets[0] if sheets else None, rest, area, scope)
        if ":" in rest:
            first, _, last = text.rpartition(":")
            return self._items([Reference(first), ":", Reference(last)], scope)
        return self._named(rest, sheets[0] if sheets else scope.formula.sheet.name, scope)

    def _cells(self, sheet: str | None, written: str, area: Area, scope: Scope) -> Piece:
        piece = references.cells(None if sheet == scope.formula.sheet.name else sheet, area)
        if written in scope.translation.slots and not scope.open_names:
            return piece._replace(text=piece.text.removesuffix(str(area)) + scope.translation.slots[written])
        down, across = scope.moved
        scope.translation.is_local |= area != parse_area(written, down + 1, across)
        if scope.single or scope.spare is None:
            return piece
        return references.within_used_range(self._model, scope.formula, piece, scope.spare)

    def _named(self, name: str, sheet: str | None, scope: Scope) -> Piece:
        definition = self._model.names.definition(name, sheet)
        if definition is None:
            if name.lower() in self._model.names.tables:
                return references.table_part(self._model, scope.formula, f"{name}[]")
            scope.translation.note = f"The name {name} is not defined."
            return Piece("#NAME?")
        if name.lower() in scope.open_names or len(scope.open_names) > _DEEPEST_NAME:
            raise Unevaluable(f"the name {name} is part of a circular reference", CellError.REF)
        scope.translation.ordinary &= definition not in self._model.names_set
        # A name's relative references are stored as seen from A1.
        row, column = scope.formula.place
        inner = scope._replace(
            moved=(row - 1, column - 1),
            single=False,
            spare=None if scope.single else scope.spare,
            variables=frozenset(),
            open_names=(*scope.open_names, name.lower()),
        )
        tree = self._tree(definition.text or "")
        piece = self._items(tree, inner)
        return piece if len(tree) == 1 else piece._replace(text=f"({piece.text})")


@lru_cache(maxsize=4096)
def _constant(text: str) -> Piece | None:
    """A number or a text, of which filled-down formulas repeat many."""
    return Piece(text) if (text[:1].isdigit() or text[:1] == '"') and len(text) <= _LONGEST else None


def _check_syntax(text: str, formula: Formula) -> None:
    try:
        formualizer.parse(f"={text}")
    except formualizer.ParserError:
        # Its own words are about tokens of the translation, which the user never wrote.
        fault = "it has curly quotation marks" if "“" in formula.text else "a value or a sign is out of place"
        raise Unevaluable(f"the formula cannot be read ({fault})") from None


def _as_wanted(piece: Piece, scope: Scope) -> Piece:
    return Piece(f"@({piece.text})", is_checked=piece.is_checked) if scope.single and piece.may_be_array else piece


def _joined(sign: str, pieces: list[Piece]) -> Piece:
    cut = next((piece.cut for piece in pieces if piece.cut), "")
    texts = ["#REF!" if piece.parts else piece.text for piece in pieces]
    return Piece(sign.join(texts), any(piece.may_be_array for piece in pieces), cut=cut)


def _numbering(name: str, pieces: list[Piece], formula: Formula) -> Piece:
    """ROW and COLUMN, of which the engine gives only the first number."""
    own = formula.area if formula.form is Form.FIXED_ARRAY else Area(*formula.place, *formula.place)
    piece = pieces[0] if pieces else references.cells(None, own)
    if not piece.is_reference:
        raise Unevaluable(f"its {name} is evaluated only on a plain reference")
    if area := piece.area:
        count, first = (area.shape[0], area.top) if name == "ROW" else (area.shape[1], area.left)
        if count == 1:
            return Piece(str(first))
        size, start = str(count), str(first)
    else:
        size, start = f"{name}S({piece.text})", f"IF(ISREF({piece.text}),{name}({piece.text}),#REF!)"
    return Piece(f"SEQUENCE({size},1,{start})" if name == "ROW" else f"SEQUENCE(1,{size},{start})", True)


def _further(pieces: list[Piece]) -> str:
    """The further arguments of a callback, each after a comma."""
    return "".join([f",{_argument(piece)}" for piece in pieces])


def _argument(piece: Piece) -> str:
    # The engine evaluates these twice, first in case they give a reference, which doubles at each level of nesting.
    if piece.text.lstrip("(").startswith(("IF(", "CHOOSE(")) and not piece.is_reference:
        return f"+({piece.text})"
    # It would pass a skipped argument as 0.
    return piece.text or '""'


@lru_cache(maxsize=256)
def _meant(name: str) -> str:
    # Only a close likeness counts, since most unknown functions belong to other add-ins.
    nearest = nearest_name(name, FUNCTIONS, 0.8)
    return f", perhaps for {nearest}" if nearest else ""
