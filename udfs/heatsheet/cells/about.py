"""The functions that speak of the other functions."""

import dataclasses
import math
from collections.abc import Callable
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.arrays import Array
from heatsheet.catalog.declaration import REGISTRY, Argument, Function, Topic, default
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Rows, Text, Verbatim, is_blank, read_entry
from heatsheet.catalog.language import grouped, languages, speaking, tr
from heatsheet.catalog.refusals import HeatError
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.text import fold
from heatsheet.cells.calling import find, run
from heatsheet.cells.working import working
from heatsheet.solver.properties.fluid_names import fluid_list
from heatsheet.solver.properties.solids import find_material, material_details, material_list
from heatsheet.version import __version__

topic = Topic("Help")
OK = "OK"

_LISTS = {"fluids": fluid_list, "fluidos": fluid_list, "materials": material_list, "materiais": material_list}
_NAME = Text(
    'Name of the function; start it with "pt:" for Portuguese', "the name of a function", lambda name, text: find(text)
)
Name = Annotated[Array, _NAME]
Subject = Annotated[
    Array,
    Text('What to show; start it with "pt:" for Portuguese', 'the name of a function, "fluids" or "materials"'),
]


def split_language(name: Any) -> tuple[str, Any]:
    """The language that a name such as "pt:BIOT" asks for, and the rest of it."""
    if isinstance(name, str):
        prefix, colon, rest = name.partition(":")
        if colon and (language := prefix.strip().lower().partition("-")[0]) in languages():
            return language, rest
    return "en", name


def named_function(name: str) -> Function | None:
    return REGISTRY.get(split_language(name)[1].strip().upper())


@topic.function
def heat_version() -> Annotated[str, Text("The version of heatsheet")]:
    """The version of heatsheet that is answering.

    The release that computed this page:
    >>> heat_version()
    '0.3.0'
    """
    return __version__


@topic.function
def heat_help(name: Subject = default()) -> Annotated[Array, spilled("The help")]:
    """Spills the list of functions, or one function's arguments, units and range.

    The names "fluids" and "materials" list what FLUID_PROP and SOLID_PROP know, and a material's name
    shows its data.

    The first cell is the function's signature:
    >>> heat_help("BIOT")
    'BIOT(h, L, k)'
    """
    language, subject = split_language(name[0])
    with speaking(language):
        return one_table(help_rows(subject))


def help_rows(subject: str | None) -> Rows:
    if subject is None or is_blank(subject):
        listed = ([helps.signature(each), tr(each.topic), tr(each.summary)] for each in REGISTRY.values())
        return [[tr("Function"), tr("Topic"), tr("Gives")], *listed]
    if listing := _LISTS.get(fold(subject)):
        return listing()
    if solid := find_material(subject):
        return material_details(solid)
    function = find(subject)
    notes = {tr("Notes"): tr(function.details), tr("Range"): function.valid, tr("Source"): tr(function.source)}
    return [
        [helps.signature(function), tr(function.summary), function.result.unit, "", ""],
        [tr("Argument"), tr("Meaning"), tr("Unit"), tr("Allowed"), tr("Default")],
        *([each.name, each.meaning, each.unit, each.allowed, helps.default_text(each)] for each in function.arguments),
        *([label, text, "", "", ""] for label, text in notes.items() if text),
        [tr("Example"), helps.example(function).sentence, "", "", ""],
    ]


def _asked(name: Any, given: tuple[Any, ...]) -> tuple[Function, tuple[Any, ...]]:
    """The function that is named, and its arguments without the empty slots after them."""
    function = read_entry(_NAME, "name", name)
    while len(given) > len(function.arguments) and all(map(is_blank, np.ravel(given[-1]))):
        given = given[:-1]
    return function, given


def _reasons(name: Any, given: tuple[Any, ...], most: int) -> Array:
    try:
        outcome = run(*_asked(name, given), most)
    except HeatError as refusal:
        return np.array(refusal.sentence, dtype=object)
    return outcome.sentences(OK).reshape(outcome.shape)


def _cautions(name: Any, given: tuple[Any, ...], most: int) -> Array:
    outcome = run(*_asked(name, given), most, Asking.CAUTIONS)
    return outcome.caution_texts().reshape(outcome.shape)


def _for_each_name(texts: Callable[[Any, tuple[Any, ...], int], Array]) -> Callable[..., Outcome]:
    def spoken(name: Any, given: tuple[Any, ...], most: int) -> Array:
        language, bare = split_language(name)
        with speaking(language):
            return texts(bare, given, most)

    def body(name: Any = None, *given: Any, most: int) -> Outcome:
        if not isinstance(name, np.ndarray):
            sentences = spoken(name, given, most)
            return Outcome(sentences.ravel(), sentences.shape, [])
        names = name.astype(object)
        by_name = {each: spoken(each, given, most) for each in dict.fromkeys(names.flat)}
        try:
            shape = np.broadcast_shapes(names.shape, *(each.shape for each in by_name.values()))
        except ValueError:
            raise HeatError(tr("The range of names does not fit the ranges of arguments.")) from None
        if math.prod(shape) > most:
            raise HeatError(tr("The result would pass the limit of {most} values.", most=grouped(most)))
        sentences = np.empty(shape, dtype=object)
        for each, explained in by_name.items():
            np.copyto(sentences, explained, where=names == each)
        return Outcome(sentences.ravel(), shape, [])

    return body


def _steps(name: Any = None, *given: Any, most: int) -> Outcome:
    language, bare = split_language(name)
    with speaking(language):
        return Outcome(one_table(working(*_asked(bare, given))), (), [])


@topic.function
def heat_why(name: Name) -> Annotated[None, Text("OK, or the reason for the refusal")]:
    """Why a call is refused, as a sentence, or OK.

    Give the function's name, then the same arguments. Ranges give a sentence for each element.

    A negative Biot number:
    >>> heat_why("BIOT_LAMBDA1", -1)
    'Bi is -1, but it must be 0 or more, or "inf".'
    """


@topic.function
def heat_caution(name: Name) -> Annotated[None, Text("The cautions, or empty text")]:
    """What deserves a second look in a call that is answered, or empty text.

    Give the function's name, then the same arguments. Ranges give a text for each element.

    One term of the series, too early:
    >>> heat_caution("THETA_SLAB", 1, 0.1, 0, 1)
    'Fo is 0.1, and one term is not enough at 0.2 or less.'
    """


@topic.function
def heat_steps(name: Name) -> Annotated[None, spilled("The working")]:
    """Spills the working of one call, as rows of quantity, value, unit and remark.

    Give the function's name, then the same arguments. It shows each input as it was read, what was
    found on the way, the formula with its source and range, the result, and any caution.

    The first cell of the header:
    >>> heat_steps("NU_DITTUS", 30390, 4.34)
    'Quantity'
    """


# No host has variable argument lists in common, so these have a slot for each argument of the longest list.
_HANDED_ON = tuple(
    Argument(f"argument{n}", Verbatim(""), "The next argument of that function", None)
    for n in range(1, 1 + max(len(each.arguments) for each in REGISTRY.values()))
)
for _name, _body in {
    "HEAT_WHY": _for_each_name(_reasons),
    "HEAT_CAUTION": _for_each_name(_cautions),
    "HEAT_STEPS": _steps,
}.items():
    REGISTRY[_name] = dataclasses.replace(REGISTRY[_name], body=_body, arguments=REGISTRY[_name].arguments + _HANDED_ON)
