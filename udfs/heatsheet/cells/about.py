"""The functions that speak of the other functions."""

import dataclasses
import math
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.arrays import Array
from heatsheet.catalog.declaration import REGISTRY, Argument, Function, Topic, default
from heatsheet.catalog.evaluation import Outcome
from heatsheet.catalog.kinds import Rows, Table, Text, Verbatim, is_blank, read_entry
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.text import fold
from heatsheet.cells.calling import find, run
from heatsheet.solver.properties.fluid_names import fluid_list
from heatsheet.solver.properties.solids import material_list
from heatsheet.version import __version__

topic = Topic("Help")
OK = "OK"

_NAME = Text("Name of the function", "the name of a function", lambda name, text: find(text))
_LISTS = {"fluids": fluid_list, "fluidos": fluid_list, "materials": material_list, "materiais": material_list}
_SUBJECT = Text(
    "What to show",
    'the name of a function, "fluids" or "materials"',
    lambda name, text: _LISTS.get(fold(text)) or find(text),
)


@topic.function
def heat_version() -> Annotated[str, Text("The version of heatsheet")]:
    """The version of heatsheet that is answering.

    The release that computed this page:
    >>> heat_version()
    '0.2.0'
    """
    return __version__


@topic.function
def heat_help(
    name: Annotated[Array, _SUBJECT] = default(),
) -> Annotated[Array, Table("The help", "a table", lambda name, rows: rows)]:
    """Spills the list of functions, or one function's arguments, units and range.

    The names "fluids" and "materials" list what FLUID_PROP and SOLID_PROP know.

    The first cell is the function's signature:
    >>> heat_help("BIOT")
    'BIOT(h, L, k)'
    """
    subject = name[0]
    table = np.empty(1, dtype=object)
    if subject is None:
        table[0] = [["Function", "Topic", "Gives"]] + [
            [helps.signature(each), each.topic, each.summary] for each in REGISTRY.values()
        ]
    else:
        table[0] = _help_rows(subject) if isinstance(subject, Function) else subject()
    return table


def _help_rows(function: Function) -> Rows:
    notes = {"Notes": helps.details(function), "Range": function.valid, "Source": function.source}
    example = helps.example(function)
    return [
        [helps.signature(function), function.summary, function.result.unit, "", ""],
        ["Argument", "Meaning", "Unit", "Allowed", "Default"],
        *(
            [each.name, each.help, each.unit, each.kind.allowed, helps.default_text(each)]
            for each in function.arguments
        ),
        *([label, text, "", "", ""] for label, text in notes.items() if text),
        ["Example", f"{example.story} {example.formula[1:]} gives {example.answer}", "", "", ""],
    ]


def _explain(name: Any = None, *given: Any, most: int) -> Outcome:
    if not isinstance(name, np.ndarray):
        sentences = _sentences(name, given, most)
    else:
        names = name.astype(object)
        by_name = {each: _sentences(each, given, most) for each in dict.fromkeys(names.flat)}
        try:
            shape = np.broadcast_shapes(names.shape, *(each.shape for each in by_name.values()))
        except ValueError:
            raise HeatError("The range of names does not fit the ranges of arguments.") from None
        if math.prod(shape) > most:
            raise HeatError(f"The result would pass the limit of {most:,} values.")
        sentences = np.empty(shape, dtype=object)
        for each, explained in by_name.items():
            np.copyto(sentences, explained, where=names == each)
    return Outcome(sentences.ravel(), sentences.shape, [])


def _sentences(name: Any, given: tuple[Any, ...], most: int) -> Array:
    try:
        function = read_entry(_NAME, "name", name)
        while len(given) > len(function.arguments) and all(map(is_blank, np.ravel(given[-1]))):
            given = given[:-1]
        outcome = run(function, given, most)
    except HeatError as refusal:
        return np.array(refusal.sentence, dtype=object)
    return outcome.sentences(OK).reshape(outcome.shape)


@topic.function
def heat_why(name: Annotated[Array, _NAME]) -> Annotated[None, Text("OK, or the reason for the refusal")]:
    """Why a call is refused, as a sentence, or OK.

    Give the function's name, then the same arguments. Ranges give a sentence for each element.

    A negative Biot number:
    >>> heat_why("BIOT_LAMBDA1", -1)
    'Bi is -1, but it must be 0 or more, or "inf".'
    """


# No host has variable argument lists in common, so HEAT_WHY has a slot for each of the longest list.
_HANDED_ON = tuple(
    Argument(f"argument{n}", Verbatim(""), f"Argument {n} of that function", None)
    for n in range(1, 1 + max(len(each.arguments) for each in REGISTRY.values()))
)
REGISTRY["HEAT_WHY"] = dataclasses.replace(
    REGISTRY["HEAT_WHY"], body=_explain, arguments=REGISTRY["HEAT_WHY"].arguments + _HANDED_ON
)
