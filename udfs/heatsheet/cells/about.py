"""The functions that speak of the other functions."""

import ast
import dataclasses
import math
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product
from typing import Annotated, Any

import numpy as np

from heatsheet.catalog import help as helps
from heatsheet.catalog.arrays import Array
from heatsheet.catalog.declaration import REGISTRY, Argument, Function, Topic, default
from heatsheet.catalog.equations import in_symbols
from heatsheet.catalog.evaluation import Asking, Outcome
from heatsheet.catalog.kinds import Rows, Text, Verbatim, is_blank, read_entry
from heatsheet.catalog.language import current_language, grouped, languages, speaking, tr
from heatsheet.catalog.refusals import HeatError, value_error
from heatsheet.catalog.sources import citations
from heatsheet.catalog.tables import one_table, spilled
from heatsheet.catalog.text import fold
from heatsheet.cells import solving
from heatsheet.cells.calling import find, run, without_empty_slots
from heatsheet.cells.reading import from_host
from heatsheet.cells.working import Line, working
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
    if isinstance(name, str) and ":" in name:
        prefix, _, rest = name.partition(":")
        language = prefix.strip().lower().partition("-")[0]
        if language in languages():
            return language, rest
    return "en", name


def named_function(name: str) -> Function | None:
    return REGISTRY.get(split_language(name)[1].strip().upper())


@topic.function
def heat_version() -> Annotated[str, Text("The version of heatsheet")]:
    """The version of heatsheet that is answering.

    The release that computed this page:
    >>> heat_version()
    '0.4.0'
    """
    return __version__


@topic.function
def heat_help(name: Subject = default()) -> Annotated[Array, spilled("The help")]:
    """Spills the list of functions, or one function's arguments, units and range.

    The names "fluids" and "materials" list what FLUID_PROP and SOLID_PROP know, and a material's name
    shows its data. Any other word finds the functions that mention it.

    The first cell is the function's signature:
    >>> heat_help("BIOT")
    'BIOT(h, L, k)'
    """
    language, subject = split_language(name[0])
    with speaking(language):
        return one_table(help_rows(subject))


def help_rows(subject: str | None) -> Rows:
    if subject is None or is_blank(subject):
        return _listing(REGISTRY.values())
    if fold(subject) in _LISTS:
        return _LISTS[fold(subject)]()
    solid = find_material(subject)
    if solid:
        return material_details(solid)
    # A word with an underscore is a misspelt name, for which `find` suggests the right one.
    is_name = subject.strip().upper() in REGISTRY or "_" in subject
    found = [] if is_name else _mentioning(subject)
    return _listing(found) if found else _description(find(subject))


def _description(function: Function) -> Rows:
    notes = [
        (tr("Notes"), tr(function.details)),
        (tr("Range"), function.valid),
        (tr("Source"), tr(function.source)),
        (tr("Materials"), helps.by_name(function)),
        *((tr("Reference"), each) for each in citations(function)),
        *((tr("Equation"), each) for each in _written_equations(function, current_language())),
    ]
    return [
        [helps.signature(function), tr(function.summary), function.result.unit, "", ""],
        [tr("Argument"), tr("Meaning"), tr("Unit"), tr("Allowed"), tr("Default")],
        *([each.name, each.meaning, each.unit, each.allowed, helps.default_text(each)] for each in function.arguments),
        *([label, text, "", "", ""] for label, text in notes if text),
        [tr("Example"), helps.example(function).sentence, "", "", ""],
    ]


def _listing(functions: Iterable[Function]) -> Rows:
    listed = ([helps.signature(each), tr(each.topic), tr(each.summary)] for each in functions)
    return [[tr("Function"), tr("Topic"), tr("Gives")], *listed]


def _mentioning(subject: str) -> list[Function]:
    """The functions that have every one of these words, in any language; first those with them in the summary."""
    # A word's last letters vary, as in "insulated" and "insulation".
    stems = [re.escape(word[: max(5, len(word) - 3)]) for word in re.findall(r"\w+", fold(subject))]
    in_summary, elsewhere = [], []
    for language, each in product(languages(), REGISTRY.values() if stems else ()):
        with speaking(language):
            summary = fold(" ".join([each.name.replace("_", " "), tr(each.summary), tr(each.topic)]))
            rest = fold(" ".join(map(tr, [each.details, each.source, helps.example(each).story])))
        absent = [stem for stem in stems if not re.search(rf"\b{stem}", summary)]
        if not absent:
            in_summary.append(each)
        elif all(re.search(rf"\b{stem}", rest) for stem in absent):
            elsewhere.append(each)
    return list(dict.fromkeys(in_summary + elsewhere))


@cache
def example_cells(function: Function) -> tuple[Any, ...]:
    """The arguments of a function's example, with the calls among them made."""

    def value(node: ast.expr) -> Any:
        if isinstance(node, ast.Call):
            outcome = run(find(ast.unparse(node.func)), list(map(value, node.args)))
            return outcome.values.reshape(outcome.shape) if outcome.shape else outcome.values[0]
        return from_host(ast.literal_eval(node), lambda cell: float(cell) if type(cell) is int else cell)

    return tuple(map(value, helps.example(function).call.args))


def equations(function: Function) -> list[Line]:
    """Those of its example's working, each once."""
    if function.hands_on or function.topic == topic.title:
        return []
    found = working(function, example_cells(function))
    lines = [each for each in (*found.steps, found.result) if each and each.equation and each.equation.parts]
    # Equations that differ only in their subscripts and primes are one.
    once = {re.sub("[₀-₉′]", "", in_symbols(each.equation)): each for each in reversed(lines) if each.equation}
    return [each for each in lines if each in once.values()]


@cache
def _written_equations(function: Function, language: str) -> list[str]:
    """They are kept for each language, since finding them runs the example."""
    lines = equations(function)
    return [f"{each.symbol or each.quantity} = {in_symbols(each.equation)}" for each in lines if each.equation]


def asked(name: Any, given: tuple[Any, ...]) -> tuple[Function, tuple[Any, ...]]:
    """The function that is named, and its arguments without the empty slots after them."""
    function = read_entry(_NAME, "name", name)
    return function, without_empty_slots(function, given)


def _reasons(name: Any, given: tuple[Any, ...], most: int) -> Array:
    try:
        outcome = run(*asked(name, given), most)
    except HeatError as refusal:
        return np.array(refusal.sentence, dtype=object)
    return outcome.sentences(OK).reshape(outcome.shape)


def _cautions(name: Any, given: tuple[Any, ...], most: int) -> Array:
    outcome = run(*asked(name, given), most, Asking.CAUTIONS)
    return outcome.caution_texts().reshape(outcome.shape)


def _for_each_name(texts: Callable[[Any, tuple[Any, ...], int], Array]) -> Callable[..., Outcome]:
    """The body of a function whose first argument may be a range of names. `texts` answers for one name."""

    def spoken(name: Any, given: tuple[Any, ...], most: int) -> Array:
        language, bare = split_language(name)
        with speaking(language):
            return texts(bare, given, most)

    def body(name: Any = None, *given: Any, most: int, asking: Asking | None = None) -> Outcome:
        if not isinstance(name, np.ndarray):
            sentences = spoken(name, given, most)
            return Outcome(sentences.ravel(), sentences.shape, [])
        names = name.astype(object)
        by_name = {each: spoken(each, given, most) for each in dict.fromkeys(names.flat)}
        try:
            shape = np.broadcast_shapes(names.shape, *(each.shape for each in by_name.values()))
        except ValueError:
            raise value_error("The range of names does not fit the ranges of arguments.") from None
        if math.prod(shape) > most:
            raise value_error("The result would pass the limit of {most} values.", most=grouped(most))
        sentences = np.empty(shape, dtype=object)
        for each, explained in by_name.items():
            np.copyto(sentences, explained, where=names == each)
        return Outcome(sentences.ravel(), shape, [])

    return body


def _steps(name: Any = None, *given: Any, most: int, asking: Asking | None = None) -> Outcome:
    language, bare = split_language(name)
    with speaking(language):
        return Outcome(one_table(working(*asked(bare, given)).rows()), (), [])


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

    Give the function's name, then the same arguments. It shows the inputs, each equation in symbols and
    then with its numbers, the source and range, the result, and any caution.

    The first cell of the header:
    >>> heat_steps("NU_DITTUS", 30390, 4.34)
    'Quantity'
    """


def _add_slots(name: str, body: Callable[..., Outcome], count: int) -> None:
    """No host has variable argument lists in common, so a function that hands on has a slot for each argument."""
    slots = [
        Argument(f"argument{n + 1}", Verbatim(""), "The next argument of that function", None) for n in range(count)
    ]
    REGISTRY[name] = dataclasses.replace(REGISTRY[name], body=body, arguments=(*REGISTRY[name].arguments, *slots))


_add_slots("HEAT_SOLVE", solving.solve, max(len(each.arguments) for each in REGISTRY.values()))
# It may be asked about in turn, as in HEAT_WHY("HEAT_SOLVE", …).
_LONGEST = len(REGISTRY["HEAT_SOLVE"].arguments)
_add_slots("HEAT_WHY", _for_each_name(_reasons), _LONGEST)
_add_slots("HEAT_CAUTION", _for_each_name(_cautions), _LONGEST)
_add_slots("HEAT_STEPS", _steps, _LONGEST)


def handed_on(function: Function, given: Sequence[Any]) -> list[Argument]:
    """The argument that each slot stands for, as far as the names that are given tell."""
    inner = named_function(given[0]) if function.hands_on and given and isinstance(given[0], str) else None
    if inner is None:
        return list(function.arguments)
    own = [each for each in function.arguments if not isinstance(each.kind, Verbatim)]
    slots = function.arguments[len(own) :]
    return [*own, *handed_on(inner, given[len(own) :]), *slots][: len(function.arguments)]
