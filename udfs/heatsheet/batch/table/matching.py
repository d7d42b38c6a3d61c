"""Which row is the header, and which column or constant gives each argument."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from heatsheet.batch.table.headings import is_named, may_be, unit_of
from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.kinds import Quantity, is_blank
from heatsheet.catalog.language import show, tr
from heatsheet.catalog.text import compact, suggestion
from heatsheet.catalog.units import split_heading
from heatsheet.cells import find
from heatsheet.files import UserError

Pairs = Iterable[tuple[str, str]]


def _key(heading: str) -> str:
    return compact(split_heading(heading)[0])


@dataclass
class Request:
    function: Function
    mapped: dict[Argument, str]
    constants: dict[Argument, str]

    @classmethod
    def of(cls, function: Function, columns: Pairs, settings: Pairs) -> "Request":
        if function.name == "HEAT_SOLVE":
            function, settings = _solving(function, list(settings))
        if function.spills or function.topic == "Help" or not function.arguments:
            raise UserError(
                "{name} does not give one value for each row, so it cannot fill a column.", name=function.name
            )
        request = cls(function, {}, {})
        names = {_key(argument.name): argument for argument in function.arguments}
        for option, pairs, chosen in (("--column", columns, request.mapped), ("--set", settings, request.constants)):
            for name, value in pairs:
                argument = names.get(_key(name))
                if argument is None or split_heading(name)[1] is not None:
                    known = ", ".join(each.name for each in function.arguments)
                    raise UserError(
                        "{option} {name}: {name2} has no such argument. It has {known}.",
                        option=option,
                        name=name,
                        name2=function.name,
                        known=known,
                    )
                if argument in request.mapped or argument in request.constants:
                    raise UserError("{option} {name}: that argument is given twice.", option=option, name=name)
                chosen[argument] = value
        return request

    def likeness(self, row: Sequence[Any]) -> tuple[int, bool]:
        """How much a row looks like the header: the arguments that it names, and whether it is all words."""
        filled = [cell for cell in row if not is_blank(cell)]
        texts = [cell for cell in filled if isinstance(cell, str) and len(cell) < 300]
        keys = set(map(_key, texts))
        words = all(isinstance(cell, str) and not cell.lstrip(" +-")[:1].isdigit() for cell in filled)
        named = sum(
            _key(self.mapped.get(each, each.name)) in keys
            or (words and any(is_named(each, text) for text in texts[:100]))
            for each in self.function.arguments
            if not each.added or each in self.mapped
        )
        return named, bool(filled) and words

    def columns(self, headings: list[str]) -> dict[Argument, int]:
        found = {argument: _column(argument, wanted, headings, True) for argument, wanted in self.mapped.items()}
        free = [
            each
            for each in self.function.arguments
            if each not in found and each not in self.constants and not each.added
        ]
        for search in (lambda each, others: _column(each, each.name, others, False), _column_by_meaning):
            others = _without(headings, found)
            found |= {argument: search(argument, others) for argument in free if found.get(argument) is None}
        others = _without(headings, found)
        for argument in (each for each, at in found.items() if at is None):
            if argument.required or argument in self.mapped:
                wanted = self.mapped.get(argument, argument.name)
                raise UserError(
                    "{function} needs {name}, but no column is headed {wanted}.{hint} The headings are {headings}. "
                    "Use --column {name}=HEADER, or --set {name}=VALUE.",
                    function=self.function.name,
                    name=argument.name,
                    wanted=show(wanted),
                    hint=suggestion(wanted, filter(None, others)),
                    headings=_listed(headings),
                )
            if near := [heading for heading in others if heading and may_be(argument, heading)]:
                raise UserError(
                    'The column {heading} may be meant as {name}. Take it with --column "{name}={bare}", or keep '
                    "the default with --set {name}=",
                    heading=show(near[0]),
                    name=argument.name,
                    bare=near[0],
                )
        return {argument: at for argument, at in found.items() if at is not None}

    def passed_over(self, argument: Argument, headings: list[str]) -> str | None:
        """The heading that names an argument which is taken only when asked for."""
        return next((each for each in headings if argument.added and each and is_named(argument, each)), None)

    def unit(self, argument: Argument, heading: str) -> str | None:
        """That of the heading, unless --column gives one that the heading lacks."""
        stated = split_heading(self.mapped.get(argument, ""))[1]
        return stated if stated and split_heading(heading)[1] is None else unit_of(argument, heading)


def _solving(solve: Function, settings: list[tuple[str, str]]) -> tuple[Function, Pairs]:
    """HEAT_SOLVE with the arguments of the function that is named, so that they can be found by their headings."""
    name = next((value for key, value in settings if _key(key) == "name"), None)
    if name is None:
        raise UserError('HEAT_SOLVE needs --set name=FUNCTION, and its unknown as in --set "thickness=?".')
    asked = find(name)
    unknown = [
        each
        for each in asked.arguments
        for key, value in settings
        if _key(key) == _key(each.name) and value.lstrip().startswith("?")
    ]
    target = Argument("target", Quantity("", asked.result.unit), solve.arguments[1].help)
    result = replace(solve.result, kind=Quantity("", unknown[0].unit if unknown else ""))
    solver = replace(
        solve, body=partial(solve.body, name), arguments=(target, *asked.arguments), result=result, takes_cells=True
    )
    return solver, [pair for pair in settings if _key(pair[0]) != "name"]


def _without(headings: list[str], found: dict[Argument, int | None]) -> list[str]:
    return ["" if at in found.values() else heading for at, heading in enumerate(headings)]


def _column(argument: Argument, wanted: str, headings: list[str], chosen: bool) -> int | None:
    alike = [at for at, heading in enumerate(headings) if heading and _key(heading) == _key(wanted)]
    if split_heading(wanted)[1] is not None:
        same = [at for at in alike if compact(headings[at]) == compact(wanted)]
        alike = same or [at for at in alike if split_heading(headings[at])[1] is None]
    if len(alike) > 1:
        # T and t are different quantities, but size and size [mm] are rivals.
        spelled = [at for at in alike if split_heading(headings[at])[0] == split_heading(wanted)[0]]
        if len(spelled) != 1 and chosen:
            spelled = [at for at in alike if headings[at] == wanted]
        alike = spelled if len(spelled) == 1 else alike
    return _only_one(argument, alike, headings)


def _column_by_meaning(argument: Argument, headings: list[str]) -> int | None:
    return _only_one(argument, [at for at, each in enumerate(headings) if each and is_named(argument, each)], headings)


def _only_one(argument: Argument, places: list[int], headings: list[str]) -> int | None:
    if len(places) > 1:
        raise UserError(
            "The columns {headings} could each be {name}. Choose with --column {name}=HEADER, or rename one.",
            headings=_listed([headings[at] for at in places]),
            name=argument.name,
        )
    return places[0] if places else None


def _listed(headings: list[str]) -> str:
    named = [show(heading) for heading in headings if heading]
    return ", ".join(named[:30]) + ", …" * (len(named) > 30) or tr("all blank")
