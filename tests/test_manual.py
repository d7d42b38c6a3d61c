"""Every formula in the manual gives the value printed after its arrow. A csv block before it is its sheet."""

import csv
import io
import re
from decimal import Decimal

import pytest
import xlsxwriter

from heatsheet.batch.workbook import evaluate_formula, recalculate
from heatsheet.xlsx.package import Package
from tests.support import ROOT


def formulas():
    for path in [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]:
        cells = ""
        for kind, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```", path.read_text(encoding="utf-8")):
            cells = block if kind == "csv" else cells
            yield from ((path, cells, line) for line in block.splitlines() if not kind and line.startswith("="))


def result(formula, cells):
    if not re.search(r"\b[A-Z]\d\b", formula):
        return evaluate_formula(formula).model.formulas[0].rows[0][0]
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True, "strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for row, values in enumerate(csv.reader(cells.splitlines())):
            sheet.write_row(row, 0, values)
        sheet.write_formula("Z99", formula)
    return recalculate(Package(stream.getvalue())).model.formulas[-1].rows[0][0]


@pytest.mark.parametrize(("path", "cells", "line"), list(formulas()), ids=lambda each: getattr(each, "stem", ""))
def test_a_formula_gives_what_is_printed(path, cells, line):
    formula, printed = line.split("  →  ")
    found = result(formula, cells)
    if isinstance(found, float):
        number = Decimal(printed.split()[0].replace(",", "."))
        assert found == pytest.approx(float(number), abs=0.6 * 10.0 ** number.as_tuple().exponent)
    else:
        assert str(found).startswith(printed.removesuffix(" …")) if printed.endswith("…") else str(found) == printed
