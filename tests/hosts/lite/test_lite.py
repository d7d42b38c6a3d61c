"""The generated main.py in real Pyodide, and the workbook that carries it. Lite itself cannot run here."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from lxml import etree
from pytest import approx

from heatsheet.batch.workbook import callbacks, engine
from heatsheet.catalog.help import example
from heatsheet.catalog.refusals import ERRORS_BY_TEXT, CellError
from heatsheet.cells import FUNCTIONS
from heatsheet.xlsx.package import Package
from tests.support import cases_workbook, cli, example_arguments, misses, parts, spoiled, values

PYODIDE = os.environ.get("HEATSHEET_PYODIDE")
DRY = [
    ("BIOT", [[[2], [-1], [None], [{"error": "#DIV/0!"}]], [[1, 10]], 1]),
    ("THETA_SLAB", [1, 1, [[None]]]),
    ("BIOT", ["10 W/m2K", "5 cm", 1]),
    ("HEAT_WHY", ["pt:BIOT", -1, 1, 1]),
]


def in_pyodide(folder, **requests):
    assert cli("addin", "lite", "-o", folder).exit_code == 0
    (folder / "requests.json").write_text(json.dumps(requests))
    done = subprocess.run(
        ["node", Path(__file__).with_name("pyodide.mjs"), PYODIDE, folder], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr[-3000:]
    return json.loads((folder / "report.json").read_text())


def sent(cell):
    if isinstance(cell, list):
        return [sent(each) for each in cell]
    return {"error": str(cell)} if isinstance(cell, CellError) else cell


def received(rows):
    return [[ERRORS_BY_TEXT[cell["error"]] if isinstance(cell, dict) else cell for cell in row] for row in rows]


@pytest.mark.skipif(
    not (PYODIDE and shutil.which("node")), reason="needs node, and HEATSHEET_PYODIDE from .ci/pyodide_home.py"
)
def test_every_case_and_every_function_in_pyodide(folder, monkeypatch):
    """calc plays Excel's part. One run lists the calls that the cases make, and the next takes Pyodide's answers."""
    calls, here = [], callbacks.call

    def as_request(name, cells):
        return [name, [sent(cell) for cell in cells]]

    def listing(name, cells, **options):
        calls.append(as_request(name, cells))
        return here(name, cells, **options)

    monkeypatch.setattr(engine, "LEAST_GATHERED", np.inf)
    monkeypatch.setattr(callbacks, "call", listing)
    cli("calc", cases_workbook(folder / "in.xlsx"), "-o", "out.xlsx")
    examples = [[name, example_arguments(function)] for name, function in FUNCTIONS.items()]
    old = [("HEAT_WHY", ["FLUID_PROP", "water", "k", 20]), ("BIOT", [1, 2, 4])]
    report = in_pyodide(folder / "lite", dry=DRY, old=old, cases=examples + calls)

    assert (report["platform"], report["CoolProp loaded early"]) == ("emscripten", False)
    assert list(report["help"]) == list(FUNCTIONS) and all(report["help"].values())
    errors = [[{"error": code}] * 2 for code in ("#NUM!", "#N/A", "#DIV/0!")]
    assert report["dry"][:3] == [[[2, 20], *errors], [[approx(0.5338594)]], [[0.5]]]
    assert "deve ser" in report["dry"][3][0][0]
    assert "CoolProp 8.1" in report["old"][0][0][0] and report["old"][1] == [[0.5]]
    for function, rows in zip(FUNCTIONS.values(), report["cases"], strict=False):
        worked = example(function)
        assert rows[0][0] == (approx(worked.answer, abs=worked.tolerance) if worked.tolerance else worked.answer)

    answers = iter(zip(calls, report["cases"][len(examples) :], strict=True))

    def replaying(name, cells, encode, **options):
        (asked, _), rows = next(answers)
        assert asked == name
        return [[encode(cell) if isinstance(cell, CellError) else cell for cell in row] for row in received(rows)]

    monkeypatch.setattr(callbacks, "call", replaying)
    cli("calc", "in.xlsx", "-o", "again.xlsx")
    assert misses(row[0] for row in values("again.xlsx")) == []


def test_a_lite_workbook_carries_the_code_and_travels(folder):
    assert cli("template", "tables", "--lite", "-o", "lite.xlsx").exit_code == 0
    assert cli("addin", "lite", "-o", "code").exit_code == 0
    package, part = Package.open(folder / "lite.xlsx"), ""
    for kind in ("webextensiontaskpanes", "webextension"):
        (part,) = (target for _, found, target in package.relationships(part) if found == kind)
        assert f"/{part}".encode() in package.part("[Content_Types].xml")
    carried = {each.get("name"): json.loads(each.get("value")) for each in package.xml(part).iter("{*}property")}
    assert carried.pop("pyodideVersion") and carried.pop("addinVersion")
    assert carried == {path.name: path.read_text() for path in (folder / "code").iterdir()}
    sheets = [data for name, data in parts(folder / "lite.xlsx").items() if name.startswith("xl/worksheets/sheet")]
    called = {
        name
        for data in sheets
        for each in etree.fromstring(data).iter("{*}f")
        for name in re.findall(r"(\w+)\(", re.sub('"[^"]*"', "", each.text))
    }
    assert not called & set(FUNCTIONS) and called >= {f"_xldudf_{name}" for name in FUNCTIONS}

    assert cli("calc", spoiled(folder / "lite.xlsx", folder / "in.xlsx"), "-o", "out.xlsx").exit_code == 0
    assert values("out.xlsx", "Self-test")[2][1].startswith("PASS")
    assert parts(folder / "out.xlsx")[part] == package.part(part)


def test_someone_elses_main_is_not_overwritten(folder):
    (folder / "main.py").write_text("print('mine')")
    done = cli("addin", "lite", "-o", folder)
    assert (done.exit_code, (folder / "main.py").read_text()) == (2, "print('mine')")
    assert cli("template", "tables", "--lite", "-o", "a.xlsm").exit_code == 2
