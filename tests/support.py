"""What many tests share: the check values, the command line, and reading and spoiling workbooks."""

import ast
import csv
import io
import re
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
import xlsxwriter
from click.testing import CliRunner
from hypothesis import strategies as st
from lxml import etree, html
from xlsxwriter.utility import xl_range

import heatsheet
from heatsheet.catalog.help import example
from heatsheet.cli import heatsheet as command_line

ROOT = Path(__file__).parents[1]


def reference(name):
    with (ROOT / "tests/reference" / f"{name}.csv").open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


CASES = reference("cases")
_ARGUMENT = r"[^,()]++(?:\([^()]*\))?"


def misses(cells, without=()):
    """The cases that these results, one for each case, do not meet. `without` names groups to leave out."""
    return [
        (case["formula"], cell)
        for case, cell in zip(CASES, cells, strict=True)
        if case["group"] not in without
        and not any(_meets(cell, wanted, case) for wanted in _alternatives(case["expected"]))
    ]


def _alternatives(text):
    return (text.removesuffix(" or error"), "error") if text.endswith(" or error") else (text,)


def _meets(cell, wanted, case):
    if wanted == "error":
        return cell in ("#NUM!", "#VALUE!", "#N/A")
    try:
        return cell == pytest.approx(float(wanted), rel=float(case["relative_tolerance"]), abs=0)
    except ValueError:
        return cell == wanted


def cases_workbook(path, has_hstack=True):
    """For a host with no HSTACK, its arguments are laid out in the cells beside the case."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for row, case in enumerate(CASES):
            formula = case["formula"]
            if not has_hstack and (stacked := re.search(rf"HSTACK\(((?:{_ARGUMENT},?)+)\)", formula)):
                arguments = re.findall(_ARGUMENT, stacked[1])
                sheet.write_row(row, 1, [f"={each}" for each in arguments])
                formula = formula.replace(stacked[0], xl_range(row, 1, row, len(arguments)))
            sheet.write_formula(row, 0, formula, None, -12345)
    return path


def example_arguments(function):
    """The arguments of a function's worked example, as cell values."""

    def as_cell(value):
        if isinstance(value, list | np.ndarray):
            return [as_cell(each) for each in value]
        return float(value) if type(value) is int else value

    return [as_cell(eval(ast.unparse(node), vars(heatsheet).copy())) for node in example(function).call.args]


def log_floats(low, high):
    return st.floats(np.log10(low), np.log10(high)).map(lambda power: 10.0**power)


def refused(code, match, function, *arguments, **named):
    with pytest.raises(heatsheet.HeatError, match=match) as caught:
        function(*arguments, **named)
    assert caught.value.code.value == code


def cli(*arguments, typed=None):
    return CliRunner().invoke(command_line, list(map(str, arguments)), input=typed, catch_exceptions=False)


def refusals_in(note):
    """The count at the head of a note, and the sentence of each refused cell or row."""
    page = html.fromstring(Path(note).read_bytes())
    count = page.xpath("string(/html/body/p[@class='refused'])").rpartition(" ")[2]
    rows = "td[@class='refused']"
    # A section with rows works its first one in full as well.
    return int(count or 0), page.xpath(f"//{rows}/text() | //section[not(.//{rows})]/p[@class='refused']/text()")


def values(path, sheet=0):
    """The saved values of a sheet, as openpyxl reads them."""
    book = openpyxl.load_workbook(path, data_only=True)
    return [list(row) for row in (book.worksheets[sheet] if isinstance(sheet, int) else book[sheet]).values]


def results(path):
    """A workbook's saved values. Its styles and charts, which take most of the time to load, are left out."""
    return openpyxl.load_workbook(io.BytesIO(Path(path).read_bytes()), data_only=True, read_only=True)


def named(book, name):
    """The values of a defined name in an openpyxl workbook."""
    ((sheet, cells),) = book.defined_names[name].destinations
    found = book[sheet][cells.replace("$", "")]
    return [cell.value for row in found for cell in row] if isinstance(found, tuple) else found.value


def parts(source):
    with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def write_parts(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return path


def spoiled(source, target, planted=None):
    """A copy with every saved result removed, or replaced by `planted`."""
    contents = parts(source)
    for name in (name for name in contents if name.startswith("xl/worksheets/sheet")):
        root = etree.fromstring(contents[name])
        computed = set()
        for formula in root.iter("{*}f"):
            area = formula.get("ref") or formula.getparent().get("r")
            computed |= {cell for row in openpyxl.utils.rows_from_range(area) for cell in row}
        for cell in (cell for cell in root.iter("{*}c") if cell.get("r") in computed):
            cell.attrib.pop("t", None)
            if planted is None:
                cell.remove(cell.find("{*}v"))
            else:
                cell.find("{*}v").text = str(planted)
        contents[name] = etree.tostring(root)
    return write_parts(target, contents)


def counted(monkeypatch, owner, name):
    """A list that grows with each call of a method."""
    calls, method = [], getattr(owner, name)

    def counting(*arguments):
        calls.append(None)
        return method(*arguments)

    monkeypatch.setattr(owner, name, counting)
    return calls
