import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from pytest import approx

from heatsheet.batch.workbook import model
from heatsheet.xlsx import package
from tests.batch.books import SHEET, calc, column, edited, workbook
from tests.support import ROOT, cases_workbook, cli, misses, parts, values

pytestmark = pytest.mark.usefixtures("folder")


def test_every_check_value():
    cases_workbook("in.xlsx")
    report = calc(code=1)
    assert misses(column(0)) == []
    assert "#NUM!  NU_DITTUS: Re is 2000" in report


@pytest.mark.parametrize(
    ("formula", "result"),
    [
        ("=_xludf.BIOT(A1,1,1)+[1]!BIOT(1,1,1)+'C:\\Add ins\\heatsheet.xlam'!biot(1,1,1)", 4),
        ("=NU_DITTUS(100000,1,,,)", approx(230)),
        ("=BIOT(h,twice,'It''s other'!A1)", 0.8),
        ('="[1]!BIOT(,)"&BIOT(A1,1,1)', "[1]!BIOT(,)2"),
        ("=SUM(BIOT('It''s other'!A:A,A1,1))", 120),
        ('=IFERROR(BIOT(Z9,1,1),"blank")', "blank"),
        ("=SUMPRODUCT(ROUND(BIOT('It''s other'!A1:A3,1,3),0))", 20),
        ("=-A1^2+VLOOKUP(20,'It''s other'!A1:A3,1,FALSE)", 24),
        ("=_xlfn.LET(_xlpm.x,3,BIOT(_xlpm.x,1,1))", 3),
        ("=BIOT(A1,1,1)>1", True),
    ],
)
def test_formulas(formula, result):
    workbook({"A1": 2, "B1": formula}, names=[("h", "=Main!$A$1"), ("twice", "=BIOT(h,2,1)")])
    calc()
    assert column(1) == [result]


def test_shared_formulas():
    workbook({"A1": 1, "A2": 2, "A3": 3, "B1": "=BIOT(A1,$A$2,1)", "B2": "=0", "B3": "=0"})
    edited("in.xlsx", "<f>BIOT", '<f t="shared" ref="B1:B3" si="0">BIOT')
    edited("in.xlsx", "<f>0</f>", '<f t="shared" si="0"/>')
    calc()
    assert column(1) == [2, 4, 6] and parts("out.xlsx")[SHEET].count(b't="shared"') == 3


@pytest.mark.parametrize(
    ("formula", "results"),
    [
        ('=A{n}&"A{n}"&LOG10(A$1*10)', ["1A11", "2A21", "3A31"]),
        ("=SUM(A$1:A{n})*A{n}+A1", [2, 7, 19]),
        ("='It''s other'!A{n}+A{n}", [11, 22, 33]),
        ("=ROW(A{n})+ROW()", [2, 4, 6]),
        ("=SUM(A1:INDEX(A:A,A{n}))+A{n}", [2, 5, 9]),
        ("=beside*10", [10, 20, 30]),
        ("=SUMIF(A1:A2,1,'It''s other'!A{n})", [10, 20, 30]),
        ("=[1]!BIOT(A1,1,1)+[1]!BIOT(A{n},1,1)", [2, 3, 4]),
    ],
)
def test_each_formula_that_is_filled_down_reads_its_own_cells(formula, results):
    cells = {f"A{n}": n for n in (1, 2, 3)} | {f"B{n}": formula.format(n=n) for n in (1, 2, 3)}
    workbook(cells, names=[("beside", "=Main!$A1")])
    calc()
    assert column(1) == results


def test_tables():
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        columns = [{"header": "h [W]"}, {"header": "Bi", "formula": "=BIOT(Cases[[#This Row],[h '[W']]],1,2)"}]
        sheet.add_table("A1:B3", {"name": "Cases", "data": [[2], [6]], "columns": columns})
        sheet.write_formula("C1", "=SUM(Cases[Bi])")
    calc()
    assert values("out.xlsx") == [["h [W]", "Bi", 4], [2, 1, None], [6, 3, None]]


def test_a_workbook_from_openpyxl():
    book = openpyxl.Workbook()
    book.active.append([3, "=BIOT(A1,1,2)", '=BC_FLUX(B1)&" <&>"'])
    book.save("in.xlsx")
    calc()
    assert values("out.xlsx") == [[3, 1.5, "flux(flux=1.5) <&>"]]


def test_an_old_array_keeps_its_range():
    workbook({"A1:A4": "{=BIOT('It''s other'!A1:A3,1,1)}", "B1": "=A3"})
    assert "Main!A4  #N/A" in calc(code=1)
    assert column(0) == [10, 20, 30, "#N/A"] and column(1)[0] == 30


@pytest.mark.parametrize("size", [1, 2, 6, 10_500])
def test_a_spill_may_change_its_size(size):
    workbook({"A1:A4": "=BIOT(SEQUENCE(C1),2,1)", "C1": 4, "D1": "=SUM(ANCHORARRAY(A1))", "E1": "=SUM(A:A)"})
    calc("--set", f"Main!C1={size}")
    assert [cell for cell in column(0) if cell is not None] == list(range(2, 2 * size + 1, 2))
    assert values("out.xlsx")[0][3:] == [size * (size + 1)] * 2
    assert openpyxl.load_workbook("out.xlsx").active["A1"].value.ref == (f"A1:A{size}" if size > 1 else "A1")


def test_a_spill_never_overwrites_a_cell():
    workbook({"A1:A1": "=BIOT({1;2;3},1,1)", "A3": "mine"})
    assert "A3 is not empty" in calc(code=1)
    assert column(0) == ["#VALUE!", None, "mine"]


@pytest.mark.parametrize(
    ("formula", "reason"),
    [("=PI_ARCHIVE(1)", "unknown function PI_ARCHIVE"), ("=[2]Sheet1!A1", "another file"), ("=C1+1", "circular")],
)
def test_nothing_that_rests_on_an_unevaluated_formula_passes_as_fresh(formula, reason):
    workbook(
        {
            "A1": formula,
            "B1": "=IFERROR(A1,0)",
            "C1": "=COUNT(A1:B1)+A1",
            "D1": '=IFERROR(INDIRECT("A1"),0)',
            "E1": "=BIOT(1,1,1)",
        }
    )
    report = calc(code=1)
    assert reason in report and all(f"Main!{cell}1  #" in report for cell in "ABCD")
    assert [cell for cell in values("out.xlsx")[0] if not str(cell).startswith("#")] == [1]


def test_what_the_engine_would_get_wrong_is_reported():
    workbook({"A1": 1, "A2": 2, "B1": "=SUBTOTAL(109,A1:A2)", "C1": "=SUBTOTAL(9,A1)", "D1": '=TEXT(A1,"# ?/?")'})
    edited("in.xlsx", '<row r="2"', '<row hidden="1" r="2"')
    report = calc(code=1)
    assert "hidden or filtered" in report and "without fractions" in report
    assert values("out.xlsx")[0] == [1, "#NAME?", 1, "#NAME?"]


def test_the_1904_date_system():
    with xlsxwriter.Workbook("in.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", [366, "=YEAR(A1)", "=DATE(1904,1,3)", "=E1+0"])
        sheet.write("E1", 400, book.add_format({"num_format": "dd/mm/yyyy"}))
    calc()
    assert values("out.xlsx")[0][:4] == [366, 1905, 2, 400]


def test_only_results_change():
    assert cli("template", "plant", "-o", "in.xlsm").exit_code == 0
    assert cli("calc", "in.xlsm", "-o", "out.xlsm", "--set", "quench_h=1800").exit_code == 0
    before, after = parts("in.xlsm"), parts("out.xlsm")
    assert list(before) == list(after) and "xl/vbaProject.bin" in after
    assert {name.rstrip("0123456789.xml") for name in before if before[name] != after[name]} == {"xl/worksheets/sheet"}

    def formulas_and_styles(path):
        cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet.rows for cell in row)
        return [(cell.data_type == "f" and getattr(cell.value, "text", cell.value), cell.style_id) for cell in cells]

    assert formulas_and_styles("in.xlsm") == formulas_and_styles("out.xlsm")


@pytest.mark.parametrize(("setting", "wanted"), [("h=0,5", 1), ("Main!A1=3", 6), ("factor=5", 10), ("H=1e2", 200)])
def test_set(setting, wanted):
    workbook({"A1": 2, "B1": "=BIOT(h,factor,1)"}, names=[("h", "=Main!$A$1"), ("factor", "=2")])
    calc("--set", setting)
    assert column(1) == [wanted]


def test_set_keeps_text_as_text():
    workbook({"A1": 2, "B1": "=A1"})
    calc("--set", "Main!A1==1+1 <x>")
    assert openpyxl.load_workbook("out.xlsx").active["A1"].data_type == "s" and column(1) == ["=1+1 <x>"]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("hh=1", 'Did you mean "h"'),
        ("A1=1", "several sheets"),
        ("Main!B1=1", "holds a formula"),
        ("h=1,000", "ambiguous"),
        ("Mian!A1=1", "no sheet"),
    ],
)
def test_bad_settings(setting, cause):
    workbook({"A1": 2, "B1": "=h"}, names=[("h", "=Main!$A$1")])
    assert cause in calc("--set", setting, code=2)


def test_one_bad_file_does_not_stop_the_rest():
    Path("bad.xlsx").write_text("no")
    done = cli(
        "calc",
        workbook({"A1": "=1"}, "a.xlsx"),
        "bad.xlsx",
        "missing.xlsx",
        workbook({"A1": "=2"}, "b.xlsx"),
        "-o",
        "out",
    )
    assert done.exit_code == 2 and "bad.xlsx" in done.stderr and "missing.xlsx" in done.stderr
    assert {path.name: values(path) for path in Path("out").iterdir()} == {"a.xlsx": [[1]], "b.xlsx": [[2]]}


def test_only_in_place_overwrites_an_input():
    before = Path(workbook({"A1": "=1"})).read_bytes()
    Path("link.xlsx").hardlink_to("in.xlsx")
    for options in ([], ["-o", "in.xlsx"], ["-o", "."], ["-o", "link.xlsx"]):
        assert cli("calc", "in.xlsx", *options).exit_code == 2
    assert Path("in.xlsx").read_bytes() == before
    assert cli("calc", "in.xlsx", "--in-place").exit_code == 0 and values("in.xlsx") == [[1]]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(600), ".xls"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "is encrypted"),
        ((ROOT / "workbook/tables.xlsx").read_bytes()[:5000], "damaged"),
        (b"a,b\n1,2\n", "no zip archive"),
        (b"", "empty"),
    ],
    ids=["xls", "encrypted", "cut short", "text", "empty"],
)
def test_other_files_are_named_for_what_they_are(data, cause):
    Path("in.xlsx").write_bytes(data)
    assert cause in calc(code=2)


def test_opendocument_and_broken_xml():
    with zipfile.ZipFile("in.xlsx", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
    assert ".ods" in calc(code=2)
    edited(workbook({"A1": "=1"}), "</sheetData>", "")
    assert "not well-formed" in calc(code=2)


def test_limits(monkeypatch):
    workbook({"A1:A1": "=THETA_SLAB(SEQUENCE(3000),SEQUENCE(1,3000))"})
    assert "limit is 5,000,000" in calc(code=1)
    Path("out.xlsx").unlink()
    monkeypatch.setattr(model, "MOST_ARRAY_CELLS", 10)
    workbook({"A1:A1": "=SEQUENCE(50)"})
    assert "limit of 10 cells" in calc(code=2)
    monkeypatch.setattr(package, "MOST_UNPACKED", Path("in.xlsx").stat().st_size)
    assert "unpacks to" in calc(code=2)
