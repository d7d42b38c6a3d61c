"""The extension in headless Calc."""

import os
import shutil
import subprocess
import sys

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

import heatsheet as hs
from heatsheet.cells import FUNCTIONS
from heatsheet.files import ready_made
from heatsheet.hosts.libreoffice import installation, shell
from heatsheet.templates import build
from tests.batch.books import with_own_vba, workbook
from tests.hosts.libreoffice.calc import Calc, Profile, uno_python
from tests.support import CASES, ROOT, cases_workbook, cli, misses, named, parts, reference, spoiled, values
from tests.templates import spoiling

pytestmark = pytest.mark.skipif(not uno_python(), reason="needs LibreOffice Calc and its Python (python3-uno)")
LONG = "ORG.HEATSHEET.FUNCTIONS."


@pytest.fixture(scope="module")
def profile():
    profile = Profile()
    try:
        done = profile.heatsheet("install", "libreoffice")
        assert done.returncode == 0, done.stderr
        yield profile
    finally:
        profile.remove()


@pytest.fixture(scope="module")
def calc(profile):
    with Calc(profile) as running:
        yield running


def shipped(name, folder):
    """A copy, since Calc locks what it opens against any other Calc."""
    return shutil.copy(ROOT / f"workbook/{name}.xlsx", folder)


def test_every_check_value(calc, folder):
    calc.open(cases_workbook(folder / "cases.xlsx", has_hstack=False))
    calc.recalculate()
    results = [cell for (cell,) in calc.values(f"A1:A{len(CASES)}")]
    # Calc has built-in functions of its own.
    assert misses(results, without=["builtin"]) == []


def test_the_shipped_tables_recover_from_wrong_saved_values(calc, folder):
    calc.open(spoiled(ROOT / "workbook/tables.xlsx", folder / "tables.xlsx", planted=-7))
    calc.recalculate()
    for name, area, digits in (
        ("table1_bessel", "Table 1!B7:G48", 4),
        ("table2_eigenvalues", "Table 2!B8:S53", 4),
        ("table4_erf", "Table 4!B7:D48", 5),
    ):
        printed = [list(map(float, list(row.values())[1:])) for row in reference(name)]
        assert [[round(cell, digits) for cell in row[::3]] for row in calc.values(area)] == printed
    assert calc.values("Self-test!B3")[0][0].startswith("PASS")


@pytest.mark.parametrize("language", ["en", "pt"])
@pytest.mark.parametrize("name", ["tables", "course", "plant"])
def test_calc_agrees_with_the_batch_engine_on_every_sheet(calc, folder, name, language):
    (folder / "built.xlsx").write_bytes(ready_made(name, language).read_bytes())
    calc.open(spoiled(folder / "built.xlsx", folder / "spoiled.xlsx", planted=-7))
    calc.recalculate()
    if name == "tables":
        cli("calc", folder / "built.xlsx", "--in-place")
    book = openpyxl.load_workbook(folder / "built.xlsx", data_only=True)
    if name == "tables":
        # The one cell that is meant to tell the hosts apart.
        ((title, at),) = book.defined_names["test_blank"].destinations
        ((shown,),) = calc.values(f"{title}!{at}")
        assert shown.startswith("0") and not book[title][at].value.startswith("0")
        book[title][at] = shown
    for sheet in book:
        for number, (row, found) in enumerate(
            zip(sheet.values, calc.values(f"{sheet.title}!{sheet.dimensions}"), strict=True), 1
        ):
            wanted = [
                approx(cell, rel=1e-6, abs=1e-10) if isinstance(cell, float | int) else cell or "" for cell in row
            ]
            assert found == wanted, f"{sheet.title}, row {number}"


def test_a_change_survives_saving_and_reopening_in_both_engines(calc, folder):
    calc.open(shutil.copy(ROOT / "workbook/tables.xlsx", folder / "own.xlsx"))
    assert not calc.modified()
    calc.enter("Table 3!B4", "1")
    assert calc.values("Table 3!B12") == [[approx(0.8603335890194)]]
    calc.save()
    assert not any(LONG.encode() in data.upper() for data in parts("own.xlsx").values())

    calc.open(folder / "own.xlsx")
    calc.enter("Table 3!B4", "10")
    assert calc.values("Table 3!B12") == [[approx(1.4289, abs=5e-5)]]
    done = cli("calc", "own.xlsx", "-o", "out.xlsx", "--set", "table3_Bi=100")
    assert done.exit_code == 0, done.output
    assert values("out.xlsx", "Table 3")[11][1] == approx(1.5552, abs=5e-5)
    assert values("out.xlsx", "Self-test")[2][1].startswith("PASS")


def test_every_spelling_binds_and_only_our_names_change(calc, folder):
    with xlsxwriter.Workbook("names.xlsx") as book:
        sheet = book.add_worksheet()
        book.define_name("half", "=BIOT(1,1,2)")
        formulas = [
            "=BIOT(1,1,1)",
            "=_xludf.BIOT(2,1,1)",
            "=[1]!BIOT(3,1,1)",
            "=half*8",
            f'="BIOT(1) {LONG}BIOT("&BIOT(5,1,1)',
        ]
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 0, formula)
        sheet.write_array_formula("A6:A7", "{=BIOT({6;7},1,1)}")
        sheet.protect()
    wanted = [[1], [2], [3], [4], [f"BIOT(1) {LONG}BIOT(5"], [6], [7]]
    calc.open(folder / "names.xlsx")
    assert calc.values("A1:A7") == wanted and calc.protected("Sheet1")
    calc.save(folder / "saved.xlsx")
    saved = openpyxl.load_workbook("saved.xlsx")
    assert [saved.active[cell].value for cell in ("A2", "A3", "A5")] == ["=BIOT(2,1,1)", "=BIOT(3,1,1)", formulas[4]]
    assert saved.defined_names["half"].value == "BIOT(1,1,2)"
    calc.save(folder / "saved.ods")
    calc.open(folder / "saved.ods")
    calc.recalculate()
    assert calc.values("A1:A7") == wanted


def test_a_workbook_without_our_functions_is_not_recalculated(calc, folder):
    with xlsxwriter.Workbook("other.xlsx") as book:
        book.add_worksheet().write_formula("A1", "=1+1", None, 99)
    calc.open(folder / "other.xlsx")
    assert calc.values("A1") == [[99]] and not calc.modified()


def test_a_macro_workbooks_own_function_is_not_bound(calc, folder):
    with_own_vba("Function Reynolds(a, b, c)")
    calc.open(folder / "in.xlsm")
    assert LONG not in calc.formula("A1").upper() and calc.values("B1") == [[1]]


def test_an_array_has_real_errors_element_by_element(calc):
    calc.open()
    for cell, text in (("A1", "2"), ("A2", "-1"), ("A4", "x")):
        calc.enter(cell, text)
    calc.enter_array("B1:B4", f"={LONG}BIOT(A1:A4;1;1)")
    assert calc.values("B1:B4") == [[2], ["#NUM!"], ["#N/A"], ["#VALUE!"]]


def test_text_results_can_be_compared(calc):
    calc.open()
    calc.enter("A1", f'=IF({LONG}HEAT_WHY("BIOT";1;1;1)="OK";1;0)')
    calc.enter_array("A2:A3", f'=IF({LONG}TRANSIENT_REGIME({{0.01|5}};1)&""="lumped";1;0)')
    assert calc.values("A1:A3") == [[1], [1], [0]]


def test_the_wizard_has_every_function(calc):
    wizard = calc.wizard()
    for name, function in FUNCTIONS.items():
        description, arguments = wizard[name]
        assert description.startswith(function.summary)
        assert [each[0] for each in arguments] == [each.name for each in function.arguments]


@pytest.mark.parametrize("name", ["tables", "course", "plant"])
def test_no_spoiled_input_passes(calc, folder, name):
    calc.open(shipped(name, folder))
    faults, mending = [], {}
    for trials in spoiling.rounds(list(spoiling.sheets(name))):
        entries = [mending[sheet.title] for sheet, *_ in trials if sheet.title in mending]
        calc.enter_together(entries + [(f"{sheet.title}!{cell}", spoiler) for sheet, cell, spoiler, _ in trials])
        for sheet, cell, spoiler, held in trials:
            mending[sheet.title] = (f"{sheet.title}!{cell}", held)
            faults.append(
                spoiling.fault(sheet, cell, spoiler, lambda at, title=sheet.title: calc.values(f"{title}!{at}")[0][0])
            )
    assert len(faults) > 5 and list(filter(None, faults)) == []


def test_refusals_read_as_in_batch_and_can_be_printed_at_once(calc, folder):
    settings = {"billet_material": "unobtainium", "freeze_T_target": "-50", "reading_T_measured": "900"}
    settings |= {"tube_T_wall": "150", "bank_fluid": "ari", "fin_speed": "0.1", "lines_T_air": "", "log_x": "-1"}
    settings |= {"exchanger_T_wanted": "20", "oil_material": "cork", "quench_T_properties": "4000"}
    source = shipped("plant", folder)
    assert (
        cli("calc", source, "-o", "out.xlsx", *(f"--set={key}={text}" for key, text in settings.items())).exit_code == 1
    )
    book = openpyxl.load_workbook("out.xlsx", data_only=True)

    def address(name):
        return "!".join(next(book.defined_names[name].destinations))

    calc.open(source)
    calc.enter_together([(address(name), text) for name, text in settings.items()])
    calc.save(folder / "printed.pdf")
    for sheet in (name.partition("_")[0] for name in settings):
        verdict = "lines_check" if sheet == "lines" else f"{sheet}_why"
        assert calc.values(address(verdict)) == [[named(book, verdict)]] != [["OK"]]


def test_each_row_of_the_batch_is_judged_by_its_own_inputs(calc, folder):
    calc.open(shipped("plant", folder))
    calc.enter("Batch!C8", "abc")
    calc.enter("Batch!D10", "")
    reasons = [cell for (cell,) in calc.values("Batch!K8:K11")]
    assert reasons == ["“Size [mm]” must be a number: above 0.", "OK", "“k [W/(m·K)]” is blank.", "OK"]
    assert calc.values("Batch!E3:E4") == [[995], [5]]


def test_edits_with_autocalculate_off_leave_nothing_stale(calc, folder):
    calc.open(shipped("plant", folder))
    calc.enter_together([("Batch!C8", "10"), ("Batch!F9", "500"), ("Batch!D10", "")])
    wanted = hs.time_to_t(
        [45, 16], [1.2e-5, 4.2e-6], [100, 500], [450, 520], [30, 35], [100, 125], ["slab", "cylinder"], [0.01, 0.042]
    )
    assert calc.values("Batch!J8:K10") == [
        [approx(wanted[0]), "OK"],
        [approx(wanted[1]), "OK"],
        ["refused", "“k [W/(m·K)]” is blank."],
    ]


def test_validation_with_autocalculate_off(calc, folder):
    calc.open(shipped("plant", folder))
    calc.automatic(False)
    assert calc.invalid_cells("Batch") == []
    calc.enter("Batch!G8", "6000")
    assert calc.invalid_cells("Batch") == ["G8"]


def test_ordinary_files_open_where_python_cannot_load(folder):
    profile = Profile()
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "other"], check=True)
    try:
        profile.heatsheet("install", "libreoffice")
        profile.environment["PATH"] = f"{folder}/other/bin:{os.environ['PATH']}"
        with Calc(profile) as calc:
            calc.open(folder / workbook({"A1": 2, "B1": "=A1*3"}))
            calc.recalculate()
            calc.save(folder / "saved.xlsx")
            assert calc.values("B1") == [[6]]
        assert "FAULT This shell" in profile.heatsheet("doctor").stdout
    finally:
        profile.remove()


def test_a_workbook_for_lite_is_live(calc, folder):
    (folder / "lite.xlsx").write_bytes(build("tables", lite=True))
    calc.open(spoiled(folder / "lite.xlsx", folder / "in.xlsx"))
    calc.recalculate()
    assert calc.values("Self-test!B3")[0][0].startswith("PASS")


def test_the_templates_read_properly_without_the_extension(folder):
    bare = Profile()
    try:
        with Calc(bare) as calc:
            for name in ("tables", "course", "plant"):
                calc.open(shipped(name, folder))
                for sheet in openpyxl.load_workbook(ROOT / f"workbook/{name}.xlsx"):
                    shown = str(calc.values(f"{sheet.title}!{sheet.dimensions}"))
                    assert ("'#" in shown) == (sheet.title in ("Self-test", "Batch")), sheet.title
            calc.open(shipped("tables", folder))
            assert calc.values("Self-test!B3") == [["FAIL: the functions do not answer"]]
    finally:
        bare.remove()


def test_arithmetic_on_a_range_inside_sumproduct_needs_an_array_formula(calc, folder):
    """The manual warns of the first result, which is Calc's own doing."""
    with xlsxwriter.Workbook(folder / "sum.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", [50, 40])
        sheet.write_formula("B1", "=SUMPRODUCT(BIOT(100,A1:A2/1000,1)*{1;1})")
        sheet.write_array_formula("B2", "{=SUMPRODUCT(BIOT(100,A1:A2/1000,1)*{1;1})}")
        sheet.write_formula("B3", "=SUMPRODUCT(BIOT(0.1,A1:A2,1)*{1;1})")
    calc.open(folder / "sum.xlsx")
    calc.recalculate()
    assert [cell for (cell,) in calc.values("B1:B3")] == approx([5 + 5, 5 + 4, 5 + 4])


def test_an_installation_warns_of_a_shell_that_it_could_not_bridge(folder, monkeypatch):
    (folder / "bin").mkdir()
    (folder / "bin/python3").symlink_to(sys.executable)
    (folder / "pyvenv.cfg").touch()
    monkeypatch.setenv("PATH", str(folder / "bin"), prepend=os.pathsep)
    monkeypatch.setattr(installation, "install", lambda: [])
    assert "run deactivate first" in cli("install", "libreoffice").stderr


def test_doctor_and_uninstall():
    profile = Profile()
    try:
        profile.heatsheet("install", "libreoffice")
        assert "ok    LibreOffice's worker" in profile.heatsheet("doctor").stdout
        for copy in profile.home.rglob("heatsheet_link.py"):
            copy.write_text("")
        spoilt = profile.heatsheet("doctor")
        assert spoilt.returncode == 1 and "heatsheet install libreoffice" in spoilt.stdout
        bridge = shell.bridge_path().read_bytes() if shell.bridge_path().exists() else None
        assert "Removed" in profile.heatsheet("uninstall", "libreoffice").stdout and not shell.bridge_path().exists()
        if bridge:
            shell.bridge_path().write_bytes(bridge)
        assert "It is not installed" in profile.heatsheet("doctor").stdout
    finally:
        profile.remove()
