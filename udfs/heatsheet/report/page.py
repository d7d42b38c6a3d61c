"""The note as one HTML page, with its equations in MathML."""

import hashlib
from collections.abc import Sequence
from functools import partial
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
from latex2mathml.converter import convert
from markupsafe import Markup

from heatsheet.catalog.equations import in_latex, number_in_latex, number_text, symbol_in_latex
from heatsheet.catalog.kinds import Quantity
from heatsheet.catalog.language import N_, current_language, grouped, show, tr
from heatsheet.catalog.sources import citations
from heatsheet.catalog.symbols import symbol_for
from heatsheet.catalog.units import conversion_between
from heatsheet.cells.working import Line, Working
from heatsheet.report.figures import figure
from heatsheet.version import __version__

_WORDS = {
    "title": N_("Calculation note"), "file": N_("File"), "version": N_("Version"), "author": N_("Author"),
    "checker": N_("Checked by"), "revision": N_("Revision"), "date": N_("Date"), "input": N_("Input"),
    "value": N_("Value"), "origin": N_("From"), "result": N_("Result"), "refused": N_("Refused"),
    "caution": N_("Caution"), "range": N_("Range"), "source": N_("Source"), "sources": N_("Sources"),
    "cell": N_("Cell"),
    "nothing": N_("This workbook calls none of heatsheet's functions."),
    "si": N_("The equations are in SI units, with temperatures in °C."),
}  # fmt: skip


def note(path: Path, data: bytes, entries: list[Any], units: str, settings: Sequence[tuple[str, str]]) -> str:
    workings = [each.working for each in entries if each.working]
    functions = dict.fromkeys(function for each in workings for function in (*each.correlations, each.function))
    return (
        _environment(units)
        .get_template("note.html")
        .render(
            name=path.name,
            digest=hashlib.sha256(data).hexdigest(),
            version=__version__,
            entries=entries,
            refused=sum(each.refusals for each in entries),
            settings=settings,
            sources=sorted({citation for function in functions for citation in citations(function)}),
        )
    )


def typeset(working: Working) -> str:
    """For a notebook."""
    return (
        _environment("si")
        .from_string('{% import "working.html" as w %}{{ w.show(working, {}) }}')
        .render(working=working)
    )


def _environment(units: str) -> jinja2.Environment:
    loader = jinja2.FunctionLoader(lambda name: (files("heatsheet.report") / name).read_text(encoding="utf-8"))
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.globals |= {
        "words": {key: tr(text) for key, text in _WORDS.items()},
        "language": current_language(),
        "amount": partial(_amount, units),
        "equation": _equation,
        "figure": figure,
        "translated": tr,
        "others": lambda count: tr("{count} more rows were answered with no caution.", count=grouped(count)),
    }
    return environment


def _amount(units: str, value: Any, unit: str = "") -> str:
    if not isinstance(value, float):
        return "" if value is None else show(value) if isinstance(value, bool) else str(value)
    text = f"{number_text(value, 6)} {unit}".strip()
    us_unit = Quantity("", unit).magnitudes.us_unit if units == "us" else ""
    convert = us_unit and conversion_between("ΔK" if unit == "K" else unit, us_unit)
    if convert:
        return f"{number_text(round(convert.of(value), 12), 5)} {us_unit} ({text})"
    return text


def _equation(line: Line) -> Markup:
    """Each side is a piece of its own, so that a long equation breaks before its = signs."""
    assert line.equation is not None
    sides = [symbol_in_latex(line.symbol or symbol_for(line.quantity)), in_latex(line.equation, line.digits)]
    if line.equation.parts:
        sides += [in_latex(line.equation, line.digits, numbers=True), number_in_latex(number_text(line.value, 5))]
    pieces = (convert(r"\displaystyle " + ("= " if at else "") + side) for at, side in enumerate(sides))
    return Markup(" ".join(pieces).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))
