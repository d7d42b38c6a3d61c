"""What each release saved, and what was written against it, still works. Each folder holds one release's files."""

import csv
import re
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.catalog.help import signature
from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.excel import installation, udfs
from tests.hosts.excel.vba import read_back
from tests.support import ROOT, cli, results, spoiled, values

V1, V2, V3 = (Path(__file__).with_name(name) for name in ("v1", "v2", "v3"))
# Numerical transients are promised to 2e-4 of their span with curves, and to 1e-3 with latent heat.
NUMERICAL_SHEETS = {
    **dict.fromkeys(("Furnace wall", "Parede de forno", "Billet", "Tarugo"), 0.05),
    **dict.fromkeys(("Quench, real steel", "Têmpera, aço real"), 2e-4 * 790),
    **dict.fromkeys(("Freezing", "Congelamento"), 0.01),
}
# 0.3 left up to 1e-7 K unbalanced in a line's wall. These are the Steam line's outlet pressure and condensate as it
# saved them, and as its own code gives them with the 1e-7 in its lines/wall.py made 1e-11.
CORRECTED = {10.729459330636706: 10.729459317724324, 7.5266797371836835: 7.526681411201608}
WITH_RESULTS = [
    *(release / name for release in (V1, V2, V3) for name in ("plant.xlsx", "plant-pt.xlsx", "course.xlsx")),
    V3 / "texts-and-tables.xlsx",
]
each_release = pytest.mark.parametrize("release", [V1, V2, V3], ids=["v1", "v2", "v3"])


@each_release
def test_signatures_grow_only_at_the_end(release):
    now = {name: signature(function) for name, function in FUNCTIONS.items()}
    released = (release / "signatures.txt").read_text().splitlines()
    assert [line for line in released if not now.get(line.partition("(")[0], "").startswith(line[:-1])] == []


@pytest.mark.parametrize("release", [V2, V3], ids=["v2", "v3"])
def test_an_argument_added_since_is_marked_so_that_table_leaves_its_column_alone(release):
    for line in (release / "signatures.txt").read_text().splitlines():
        function = FUNCTIONS[line.partition("(")[0]]
        assert function.hands_on or all(each.added for each in function.arguments[line.count(",") + 1 :])


def with_this_version(cell):
    is_version = isinstance(cell, str) and re.fullmatch(r"heatsheet 0\.[23]\.0", cell)
    return f"heatsheet {hs.__version__}" if is_version else cell


@pytest.mark.parametrize("saved", WITH_RESULTS, ids=lambda path: f"{path.parent.name}-{path.name}")
def test_its_workbooks_give_what_they_saved(saved, folder):
    assert cli("calc", spoiled(saved, folder / "in.xlsx"), "-o", "out.xlsx").exit_code == 0
    for before, after in zip(results(saved), results("out.xlsx"), strict=True):
        for old, new in zip(before.values, after.values, strict=True):
            tolerance = NUMERICAL_SHEETS.get(before.title, 1e-12)
            wanted = [CORRECTED.get(cell, cell) for cell in old]
            wanted = [approx(cell, rel=1e-9, abs=tolerance) if type(cell) is float else cell for cell in wanted]
            wanted = list(map(with_this_version, wanted))
            assert ["" if cell is None else cell for cell in new] == [
                "" if cell is None else cell for cell in wanted
            ], before.title


@pytest.mark.parametrize(
    "path", sorted(V1.parent.glob("v*/tables*")), ids=lambda path: f"{path.parent.name}-{path.name}"
)
def test_its_self_test_passes(path, folder):
    assert cli("calc", path, "-o", f"out{path.suffix}").exit_code == 0
    assert values(f"out{path.suffix}", "Self-test")[2][1].startswith("PASS")


@each_release
def test_its_macros_call_only_what_the_server_has(release):
    modules = read_back(release / "tables.xlsm")
    assert f'"{udfs.__name__}"' in modules["HeatCalls"] and "heatsheet.hosts.excel.server" in modules["HeatSettings"]
    assert f"xlwings64-{udfs.xw.__version__}.dll" in modules["xlwings"]
    calls = re.findall(r'HeatCall\("(\w+)", Array\((.*)\)\)', modules["HeatFunctions"])
    assert len(calls) > 100
    for name, given in calls:
        assert len(re.findall(r"\w+", given)) <= len(FUNCTIONS[name].arguments) and hasattr(udfs, name)


@each_release
@pytest.mark.parametrize("name", ["plant", "course"])
def test_its_inputs_can_still_be_set_in_the_new_templates(release, name):
    old, new = (openpyxl.load_workbook(path) for path in (release / f"{name}.xlsx", ROOT / f"workbook/{name}.xlsx"))

    def typed_in(book):
        places = {key: next(each.destinations) for key, each in book.defined_names.items()}
        cells = {key: book[sheet][at.replace("$", "")] for key, (sheet, at) in places.items() if ":" not in at}
        return {key for key, cell in cells.items() if cell.data_type != "f" and not key.endswith("_printed")}

    assert {each for each in old.sheetnames if not each.startswith("Ex. ")} <= set(new.sheetnames) and typed_in(
        old
    ) - typed_in(new) == set()


@each_release
def test_its_boundary_texts_read_the_same(release):
    with (release / "boundaries.csv").open() as stream:
        for row in csv.DictReader(stream):
            T = hs.layers_transient(
                "slab", [[0.05, 1.5, 2000, 900]], row["text"], hs.bc_convection(8, 20), 20, 1000, 0.005
            )
            assert approx(float(row["T"]), abs=0.02) == T


def test_its_settings_are_read(monkeypatch):
    monkeypatch.setattr(installation, "settings_path", lambda: V1 / "heatsheet.conf")
    assert installation._setting() == "C:\\Users\\João\\heatsheet\\Scripts\\pythonw.exe"
