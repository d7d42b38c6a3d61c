"""Which row is the header, and which column or constant gives each argument."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.kinds import is_blank
from heatsheet.catalog.refusals import show
from heatsheet.catalog.text import fold, suggestion
from heatsheet.catalog.units import split_heading
from heatsheet.files import UserError

Pairs = Iterable[tuple[str, str]]


def _key(heading: str) -> str:
    return fold(split_heading(heading)[0]).replace(" ", "")


@dataclass
class Request:
    function: Function
    mapped: dict[Argument, str]
    constants: dict[Argument, str]

    @classmethod
    def of(cls, function: Function, columns: Pairs, settings: Pairs) -> "Request":
        if function.spills or function.topic == "Help" or not function.arguments:
            raise UserError(f"{function.name} does not give one value for each row, so it cannot fill a column.")
        request = cls(function, {}, {})
        names = {_key(argument.name): argument for argument in function.arguments}
        for option, pairs, chosen in (("--column", columns, request.mapped), ("--set", settings, request.constants)):
            for name, value in pairs:
                argument = names.get(_key(name))
                if argument is None or split_heading(name)[1] is not None:
                    known = ", ".join(each.name for each in function.arguments)
                    raise UserError(f"{option} {name}: {function.name} has no such argument. It has {known}.")
                if argument in request.mapped or argument in request.constants:
                    raise UserError(f"{option} {name}: that argument is given twice.")
                chosen[argument] = value
        return request

    def likeness(self, row: Sequence[Any]) -> tuple[int, bool]:
        """How much a row looks like the header: the arguments that it names, and whether it is all words."""
        filled = [cell for cell in row if not is_blank(cell)]
        keys = {_key(cell) for cell in filled if isinstance(cell, str) and len(cell) < 300}
        named = sum(_key(self.mapped.get(each, each.name)) in keys for each in self.function.arguments)
        words = all(isinstance(cell, str) and not cell.lstrip(" +-")[:1].isdigit() for cell in filled)
        return named, bool(filled) and words

    def columns(self, headings: list[str]) -> dict[Argument, int]:
        found = {argument: _column(argument, wanted, headings, True) for argument, wanted in self.mapped.items()}
        taken = set(found.values())
        others = ["" if at in taken else heading for at, heading in enumerate(headings)]
        for argument in self.function.arguments:
            if argument not in found and argument not in self.constants:
                found[argument] = _column(argument, argument.name, others, False)
        for argument, at in found.items():
            if at is None and (argument.required or argument in self.mapped):
                wanted = self.mapped.get(argument, argument.name)
                raise UserError(
                    f"{self.function.name} needs {argument.name}, but no column is headed {show(wanted)}."
                    f"{suggestion(wanted, filter(None, others))} The headings are {_listed(headings)}. "
                    f"Use --column {argument.name}=HEADER, or --set {argument.name}=VALUE."
                )
        return {argument: at for argument, at in found.items() if at is not None}


def _column(argument: Argument, wanted: str, headings: list[str], chosen: bool) -> int | None:
    alike = [at for at, heading in enumerate(headings) if heading and _key(heading) == _key(wanted)]
    if split_heading(wanted)[1] is not None:
        alike = [at for at in alike if fold(headings[at]).replace(" ", "") == fold(wanted).replace(" ", "")]
    if len(alike) > 1:
        # T and t are different quantities, but size and size [mm] are rivals.
        spelled = [at for at in alike if split_heading(headings[at])[0] == split_heading(wanted)[0]]
        if len(spelled) != 1 and chosen:
            spelled = [at for at in alike if headings[at] == wanted]
        if len(spelled) != 1:
            raise UserError(
                f"The columns {_listed([headings[at] for at in alike])} could each be {argument.name}. "
                f"Choose with --column {argument.name}=HEADER, or rename one."
            )
        alike = spelled
    return alike[0] if alike else None


def _listed(headings: list[str]) -> str:
    named = [show(heading) for heading in headings if heading]
    return ", ".join(named[:30]) + ", …" * (len(named) > 30) or "all blank"
