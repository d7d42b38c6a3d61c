"""A function's help and worked example, read from its declaration."""

import ast
import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from heatsheet.catalog.declaration import Argument, Function
from heatsheet.catalog.language import show, speaking, tr

WIZARD_LIMIT = 255


def signature(function: Function) -> str:
    return f"{function.name}({', '.join(map(_slot, function.arguments))})"


def _slot(argument: Argument) -> str:
    if argument.required:
        return argument.name
    with speaking("en"):
        return f"[{argument.name}]" if argument.default is None else f"[{argument.name}={show(argument.default)}]"


def default_text(argument: Argument) -> str:
    if argument.required:
        return tr("required")
    return tr("optional") if argument.default is None else tr("default {value}", value=show(argument.default))


def wizard_description(function: Function) -> str:
    """As much help as a Function Wizard shows, in whole sentences."""
    text = tr(function.summary)
    unit = function.result.unit and tr("Unit: {unit}.", unit=function.result.unit)
    for more in (unit, function.valid and tr("Range: {range}.", range=function.valid), tr(function.details)):
        if more and len(text) + len(more) < WIZARD_LIMIT:
            text = f"{text} {more}"
    return text


def wizard_argument(argument: Argument) -> str:
    unit = f" [{argument.unit}]" if argument.unit else ""
    optional = "" if argument.required else f" ({default_text(argument)})"
    return f"{argument.meaning}{unit}: {argument.allowed}{optional}."


@dataclass(frozen=True)
class Example:
    """The last paragraph of a docstring: a story, `>>> a call`, and its answer to the digits shown.

    The answer of a function that spills is its first cell.
    """

    story: str
    call: ast.Call
    answer: float | str
    tolerance: float

    @property
    def formula(self) -> str:
        return f"={_as_formula(self.call)}"

    def doctest(self, spills: bool) -> str:
        """As Python prints it."""
        call, answer = ast.unparse(self.call) + ("[0][0]" if spills else ""), self.answer
        if not isinstance(answer, str):
            call, answer = f"round({call}, {-round(math.log10(2 * self.tolerance))})", float(answer)
        return f"{self.story}\n\n>>> {call}\n{answer!r}"

    @property
    def sentence(self) -> str:
        return tr(
            "{story} {formula} gives {answer}", story=tr(self.story), formula=self.formula[1:], answer=self.answer
        )


def example(function: Function) -> Example:
    story, code = function.doc.split("\n\n")[-1].split(">>>")
    *call_lines, printed = code.strip().splitlines()
    call = ast.parse(" ".join(line.removeprefix("...") for line in call_lines), mode="eval").body
    assert isinstance(call, ast.Call)
    answer = ast.literal_eval(printed)
    half_digit = 0.0 if isinstance(answer, str) else 0.5 * 10.0 ** int(Decimal(printed).as_tuple().exponent)
    return Example(" ".join(story.split()), call, answer, half_digit)


def _as_formula(node: ast.expr) -> str:
    if isinstance(node, ast.Call):
        return f"{ast.unparse(node.func).upper()}({', '.join(map(_as_formula, node.args))})"
    return _constant(ast.literal_eval(node))


def _constant(value: Any) -> str:
    if isinstance(value, list):
        return "{" + ";".join(",".join(map(_constant, row)) for row in value) + "}"
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return "" if value is None else str(value).upper()


def by_name(function: Function) -> str:
    """Which arguments take a material's name."""
    wider = function.with_materials.arguments if function.with_materials else ()
    names = [each.name for each in wider if each not in function.arguments]
    return tr("A material's name may stand for {names}.", names=", ".join(names)) if names else ""
