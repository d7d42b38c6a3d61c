"""Reading the calls out of a template's formula, and asking each why it was refused."""

from collections.abc import Mapping
from typing import NamedTuple

from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_, current_language
from heatsheet.cells import FUNCTIONS
from heatsheet.templates.book import Book
from heatsheet.xlsx.formula import calls_among, parse, written

_ADVICE = (N_(" Set extrapolate to TRUE to use it anyway."), N_(" Set its extrapolate to TRUE to use it anyway."))


class Call(NamedTuple):
    name: str
    arguments: list[str]

    def ask(self, asker: str) -> str:
        prefix = "" if current_language() == "en" else f"{current_language()}:"
        return f'{asker}("{prefix}{self.name}",{",".join(self.arguments)})'


def calls_in(formula: str) -> list[Call]:
    """Ours, with the inner ones before those that hold them."""
    tree = parse(formula.removeprefix("="))
    found = (Call(each.name, [written([items]) for items in each.arguments]) for each in calls_among(tree, FUNCTIONS))
    return [call for call in found if any(call.arguments) and FUNCTIONS[call.name].topic != "Help"]


def refusal(book: Book, call: Call, labels: Mapping[str, str]) -> str:
    """The reason why a call is refused, in the sheet's own words."""
    why = f'" "&{call.ask("HEAT_WHY")}'
    for argument, given in zip(FUNCTIONS[call.name].arguments, call.arguments, strict=False):
        if given[1:] in labels and len(argument.name) > 1:
            # A name such as "material" comes back later in the sentence as an ordinary word.
            once = "" if isinstance(argument.kind, Quantity) else ",1"
            for after in " ," if argument.name.startswith("T_") else " ":
                label = book.quote(f" “{labels[given[1:]]}”{after}")
                why = f'SUBSTITUTE({why}," {argument.name}{after}",{label}{once})'
    for advice in _ADVICE:
        why = f'SUBSTITUTE({why},{book.quote(advice)},"")'
    return f"TRIM({why})"


def cautions(formula: str) -> str:
    """Of the outermost call."""
    return next((call.ask("HEAT_CAUTION") for call in reversed(calls_in(formula))), "")
