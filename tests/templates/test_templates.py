import re

import openpyxl
import pytest
from pytest import approx

import heatsheet as hs
from heatsheet.cells import FUNCTIONS
from heatsheet.files import ready_made
from tests.support import CASES, ROOT, cli, named, parts, reference, results, spoiled

NAMES = ("tables", "course", "plant")


def recalculated(name, folder, *settings, code=0):
    """The shipped workbook, recalculated from no saved results."""
    source = spoiled(ROOT / f"workbook/{name}.xlsx", folder / "in.xlsx")
    done = cli("calc", source, "-o", folder / "out.xlsx", *(f"--set={each}" for each in settings))
    assert done.exit_code == code, done.output
    return results(folder / "out.xlsx")


def test_every_printed_entry_is_met_to_its_last_digit(folder):
    book = recalculated("tables", folder)
    for name, digits in (("table1_bessel", 4), ("table2_eigenvalues", 4), ("table4_erf", 5)):
        _, *columns = zip(*(row.values() for row in reference(name)), strict=True)
        for n, printed in enumerate(columns, 1):
            assert [round(cell, digits) for cell in named(book, f"{name[:6]}_live{n}")] == list(map(float, printed))
        assert named(book, f"{name[:6]}_check").startswith("OK")
    assert named(book, "test_verdict").startswith("PASS")
    assert named(book, "table3_slab_theta_one") == approx(0.7144459982911)
    assert named(book, "table3_sphere_heat_one") == approx(0.7226392340055)
    assert "good approximation" in named(book, "table3_warning")


def test_the_checks_can_fail(folder):
    book = recalculated("tables", folder, "'Table 1'!C8=0,9945", "'Self-test'!C20=5", "table3_Fo=0.2")
    assert named(book, "table1_check").startswith("FAILED")
    assert named(book, "test_verdict").startswith("FAIL: 1 of")
    assert named(book, "table3_warning").startswith("Warning")


def test_the_course_works_every_example_that_has_a_printed_answer(folder):
    book = recalculated("course", folder)
    answers = [
        (named(book, name), named(book, name.removesuffix("_printed")))
        for name in book.defined_names
        if name.endswith("_printed")
    ]
    # One example follows from our own h, where the check value starts from the printed h.
    wanted = [
        (
            float(case["printed"]),
            approx(float(case["expected"]), rel=4e-4 if "Q_NEWTON(5468" in case["formula"] else 1e-5),
        )
        for case in CASES
        if case["printed"] and case["group"] not in ("fluids", "equipment", "phase-change", "shell", "section")
    ]
    assert [each for each in wanted if each not in answers] == []


def test_the_plant_sheets_follow_their_inputs(folder):
    shaft = ["shape=cilindro", "size=175", "own_k=14.9", "own_rho=7900", "own_cp=477", "T_i=500", "T_inf=150"]
    settings = [f"{sheet}_{each}" for sheet in ("quench", "reading") for each in shaft]
    settings += [
        "quench_h=60",
        "quench_T_target=479.9787845249",
        "reading_time=1200",
        "reading_T_measured=479.9787845249",
    ]
    settings += [
        f"can_{each}"
        for each in (
            "diameter=80",
            "height=100",
            "k=1.2",
            "rho=1100",
            "cp=3400",
            "h=2500",
            "T_i=20",
            "T_inf=120",
            "minutes=30",
        )
    ]
    layers = {"B12": 230, "C12": 1.3, "B13": 115, "C13": 0.2, "A14": "", "B14": "", "C15": 45}
    settings += [f"'Furnace wall'!{cell}={value}" for cell, value in layers.items()]
    settings += ["wall_h_outside=10", "lines_T_air=20", "lines_T_dew=15"]
    book = recalculated("plant", folder, *settings)
    answers = [named(book, name) for name in ("quench_time", "reading_h", "can_T_core", "wall_loss")]
    assert answers == approx([1200, 60, 104.8757606014, 1302.96191539], rel=1e-8)
    assert named(book, "lines_loss")[0] == approx(66.9735532729, rel=2e-3)
    assert (named(book, "batch_answered"), named(book, "batch_refused")) == (997, 3)
    for sheet in ("tube", "bank"):
        *_, before, last = named(book, f"{sheet}_outlet")
        assert last == approx(before, abs=0.01) and named(book, f"{sheet}_why") == "OK"


def test_a_refused_input_is_explained_on_its_sheet(folder):
    book = recalculated(
        "plant", folder, "quench_T_target=20", "reading_material=brass", "reading_T_properties=900", "bank_D=40", code=1
    )
    assert (
        "never reached" in named(book, "quench_why")
        and "tabulated" in named(book, "reading_why")
        and "touch" in named(book, "bank_why")
    )


@pytest.mark.parametrize("name", NAMES)
def test_portuguese_changes_the_labels_and_no_number(name):
    english, portuguese = results(ROOT / f"workbook/{name}.xlsx"), results(ready_made(name, "pt"))
    assert portuguese.sheetnames[0] == "Início" and list(english.defined_names) == list(portuguese.defined_names)
    for first, second in zip(english, portuguese, strict=True):
        numbers = [
            [cell for row in sheet.values for cell in row if isinstance(cell, int | float)] for sheet in (first, second)
        ]
        assert numbers[0] == approx(numbers[1], rel=1e-5, abs=1e-12) and first["A1"].value != second["A1"].value


@pytest.mark.parametrize("name", NAMES)
def test_the_layout(name):
    contents = parts(ROOT / f"workbook/{name}.xlsx")
    defined = re.findall('definedName name="(?!_xlnm)([^"]+)"', contents["xl/workbook.xml"].decode())
    # A name that is also a function's, in any case, would break that function.
    assert len({name.upper() for name in defined} - set(FUNCTIONS)) == len(defined) > 0
    assert all(
        sheet.sheet_properties.pageSetUpPr.fitToPage for sheet in openpyxl.load_workbook(ROOT / f"workbook/{name}.xlsx")
    )
    assert all(data.count(b"<c:title>") == 3 for part, data in contents.items() if part.startswith("xl/charts/chart"))


def test_the_new_plant_sheets_against_the_functions(folder):
    settings = [
        "exchanger_arrangement=counter",
        "exchanger_flow_hot=1",
        "exchanger_cp_hot=20000",
        "exchanger_flow_cold=1",
        "exchanger_cp_cold=20000",
        "exchanger_T_hot_in=90",
    ]
    settings += [
        "exchanger_T_cold_in=0",
        "exchanger_U=100",
        "exchanger_area=25",
        "exchanger_T_wanted=80",
        "billet_shape=slab",
        "'Batch'!C9=abc",
        "'Furnace wall'!F14=300",
    ]
    settings += ["'Pipe lines'!B20=-120", "'Pipe lines'!E27=1", "shell_T_shell=176", "shell_T_tube=68"]
    book = recalculated("plant", folder, *settings, code=1)
    assert (named(book, "exchanger_duty"), named(book, "exchanger_area_needed")) == approx((200, 25))
    furnace = hs.bc_combine(hs.bc_convection(30, 1200), hs.bc_radiation(0.8, 1200))
    billet = hs.layers_time_to_t("slab", [["thickness", "material"], [0.1, "A36"]], "insulated()", furnace, 25, 1100, 0)
    assert named(book, "billet_time") == approx(billet, rel=1e-3)
    assert named(book, "freeze_plank") < named(book, "freeze_hours") < 2 * named(book, "freeze_plank")
    assert (named(book, "batch_answered"), named(book, "batch_refused")) == (996, 4)
    assert named(book, "wall_why") == "Caution: calcium silicate: Over its limit"
    assert named(book, "shell_why").startswith("Caution: Re is")
    verdicts = named(book, "lines_why")
    assert "Length" in verdicts[0] and named(book, "lines_total") == "#N/A"
    assert (verdicts[1], verdicts[4], verdicts[7]) == ("OK", "Too hot to touch", "Dew forms on the jacket")


def test_a_refusal_speaks_in_the_sheets_words(folder):
    book = recalculated("plant", folder, "quench_x=30", "tube_T_wall=150", "fin_speed=0.1", code=1)
    assert (
        named(book, "quench_why")
        == "“Distance of the point from the centre” must not be above “Half-thickness or radius”."
    )
    assert named(book, "tube_why").startswith("“Wall temperature” is 150, which would boil")
    assert "correlation needs" in named(book, "fin_why") and "extrapolate" not in named(book, "fin_why")


@pytest.mark.parametrize("name", NAMES)
def test_a_workbook_makes_under_5000_calls(name):
    text = b"".join(data for part, data in parts(ROOT / f"workbook/{name}.xlsx").items() if "worksheets/sheet" in part)
    called = re.findall(r"(\w+)\(", "".join(re.findall("<f[ >].*?</f>", text.decode())))
    assert 0 < sum(each in FUNCTIONS for each in called) < 5000


def test_each_row_of_the_batch_is_judged_by_its_own_inputs(folder):
    book = recalculated("plant", folder, "Batch!C8=abc", "Batch!D10=")
    assert named(book, "batch_why")[:4] == [
        "“Size [mm]” must be a number: above 0.",
        "OK",
        "“k [W/(m·K)]” is blank.",
        "OK",
    ]
    assert (named(book, "batch_answered"), named(book, "batch_refused")) == (995, 5)


def test_slips_are_not_ok_and_the_newer_sheets_agree_with_the_functions(folder):
    slips = ["lines_charge=0.15", "quench_material=aluminium 6061", "tank_cp=4.18"]
    book = recalculated("plant", folder, *slips, "vessel_open=0", "vessel_thickness=1000000")
    assert "Type 15, not 15%" in named(book, "lines_check")
    assert "molten" in named(book, "quench_why")
    assert "implausible" in named(book, "tank_why") and "implausible" in named(book, "vessel_why")
    assert "listed down to 400" in named(book, "wall_why")
    assert named(book, "vessel_hours") == approx(1000 * 3.14159 * 2.25 * 2.5 * 4180 * 40 / 60000 / 3600, rel=1e-4)
    gained = hs.q_fluid("water", 20, 20, named(book, "shell_tube_out"))
    assert named(book, "shell_duty") == approx(gained / 1000, rel=1e-3)
    box = hs.t_balance(
        hs.bc_combine(hs.bc_flux(150 / 0.94), hs.bc_convection(1 / 0.22 / 0.94, 30), hs.bc_radiation(1, 30))
    )
    assert named(book, "net_hottest") == approx(box + 45)
