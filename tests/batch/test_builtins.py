"""Ordinary formulas give Excel's result, or are reported as not evaluated."""

import re

import pytest
import xlsxwriter
from pytest import approx

from tests.batch.books import SHEET, calc, column, edited, with_own_vba, workbook
from tests.batch.ordinary import CELLS, NOT_EVALUATED, RIGHT
from tests.support import cli, parts, values, write_parts

pytestmark = pytest.mark.usefixtures("folder")
BOOK = "xl/workbook.xml"


def on_a_sheet(formulas):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet("Main")
        for place, cell in CELLS.items():
            sheet.write(place, cell)
        for row, formula in enumerate(formulas):
            sheet.write_formula(row, 9, f"={formula}")
    return calc(code=1), dict(zip(formulas, column(9), strict=False))


def test_what_engineers_use_is_right():
    report, found = on_a_sheet(list(RIGHT))
    wanted = {
        name: each if isinstance(each, str | bool) else approx(each, rel=1e-10, abs=0) for name, each in RIGHT.items()
    }
    assert found == wanted and "Not evaluated" not in report


@pytest.mark.parametrize("wrapper", ["{}", "IFERROR({},0)", "IF(ISERROR({}),0,1)", "COUNT(1*({}))"])
def test_any_other_form_is_reported_even_behind_a_fallback(wrapper):
    report, found = on_a_sheet([wrapper.format(formula) for formula in NOT_EVALUATED])
    assert all(str(cell).startswith("#") for cell in found.values())
    for row, reason in enumerate(NOT_EVALUATED.values(), 1):
        assert re.search(f"Main!J{row}  .*Not evaluated: .*{reason}", report)


def test_a_malformed_call_spoils_only_its_own_cell():
    spoilt = ["=ACCRINTM(-1,40100,0.1)", "=ACCRINT(1,2,3,4,5)", '=TEXTSPLIT("a")', "=SORTBY({1;2},{1;2},1,,1)"]
    workbook({f"A{row}": formula for row, formula in enumerate(["=1+1", *spoilt], 1)})
    assert "4 error cells" in calc(code=1) and column(0)[0] == 2


def test_bessel_functions():
    assert on_a_sheet(["BESSELJ(10,1)"])[1] == {"BESSELJ(10,1)": approx(0.04347274616886144, rel=1e-13)}


def test_a_column_name_in_an_ordinary_cell_means_its_own_row():
    cells = {"A1": 20, "A2": 40, "A3": 60, "B1": 2, "B2": 4, "B3": 6}
    formula = "=_xlfn.FORECAST.LINEAR(x,B$1:B$3,x)+_xlfn.NORM.S.DIST(0*x,TRUE)"
    workbook(cells | {f"C{row}": formula for row in (1, 2, 3)}, names=[("x", "=Main!$A$1:$A$3")])
    calc()
    assert column(2) == approx([2.5, 4.5, 6.5])


def test_a_grand_total_skips_the_subtotals():
    workbook({"A1": 1, "A2": "=SUBTOTAL(9,A1)", "A3": 4, "A4": "=SUBTOTAL(9,A3)", "A5": "=SUBTOTAL(9,A1:A4)"})
    calc()
    assert column(0)[-1] == 5


def test_precision_as_displayed_is_not_ignored():
    with xlsxwriter.Workbook("in.xlsx") as book:
        book.add_worksheet().write_formula("A1", "=1/3", book.add_format({"num_format": "0.0"}))
    edited("in.xlsx", "<calcPr ", '<calcPr fullPrecision="0" ', BOOK)
    assert "precision as displayed" in calc(code=1)


def made_strict(path):
    def strict(data):
        return re.sub(
            rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/", rb"purl.oclc.org/ooxml/\1/", data
        )

    write_parts(path, {name: strict(data) for name, data in parts(path).items()})


def test_strict_open_xml():
    workbook({"A1": "h", "B1": "day", "A2": 3, "B2": 7, "C2": "=BIOT(A2,1,2)+B2+'It''s other'!A2"})
    edited("in.xlsx", '<c r="B2"><v>7<', '<c r="B2" t="d"><v>1900-03-01T12:00:00<')
    made_strict("in.xlsx")
    calc()
    assert b"<v>83</v>" in parts("out.xlsx")[SHEET] and b"purl.oclc.org" in parts("out.xlsx")[SHEET]
    done = cli("table", "in.xlsx", "BIOT", "--set", "L=1", "--set", "k=2")
    assert done.exit_code == 0 and done.stdout.splitlines()[1].endswith(",83,1.5,")


def iterating(cells, saved=None):
    workbook(cells, saved=saved)
    edited("in.xlsx", "<calcPr ", '<calcPr iterate="1" ', BOOK)


def grid(size):
    names = [[f"{chr(65 + across)}{down + 1}" for across in range(size)] for down in range(size)]
    cells = {name: "=edge" for row in names for name in row} | {"Z1": 100}
    for down in range(1, size - 1):
        for across in range(1, size - 1):
            beside = names[down - 1][across], names[down + 1][across], *names[down][across - 1 : across + 2 : 2]
            cells[names[down][across]] = f"=({'+'.join(beside)})/4"
    return {name: "=$Z$1" if cell == "=edge" else cell for name, cell in cells.items()}


@pytest.mark.parametrize("edge", [100, 40])
def test_iteration_reaches_the_true_answer(edge):
    iterating(cells := grid(22), dict.fromkeys(cells, 100))
    calc("--set", f"Main!Z1={edge}")
    assert values("out.xlsx")[10][10] == approx(edge, rel=1e-9)


def test_iteration_starts_from_the_saved_values():
    iterating({"A1": "=IF(A1>5,10,0)", "B1": "=(B1+2/B1)/2"}, {"A1": 10, "B1": -1})
    calc()
    assert values("out.xlsx") == [[10, approx(-(2**0.5))]]


@pytest.mark.parametrize("formula", ["=A1+1", "=1-A1"])
def test_an_iteration_that_does_not_settle_is_an_error(formula):
    iterating({"A1": formula, "B1": "=IFERROR(A1,0)"})
    assert "does not settle" in calc(code=1) and values("out.xlsx") == [["#NUM!", "#NUM!"]]


@pytest.mark.parametrize(("source", "ours"), [("Function Reynolds(a, b, c)", False), ("Function Other(a)", True)])
def test_a_workbooks_own_vba_function_is_not_ours(source, ours):
    with_own_vba(source)
    done = cli("calc", "in.xlsm", "-o", "out.xlsm")
    assert values("out.xlsm") == [[3 if ours else "#NAME?", 1]]
    assert ("a VBA function of this workbook" in done.output) != ours


def test_a_lambda_or_another_add_in_of_the_same_name_is_not_ours():
    workbook({"A1": "=Biot(1,1,1)", "B1": "=steam.xlam!PRANDTL(1,1,1)"}, names=[("Biot", "=_xlfn.LAMBDA(a,b,c,7)")])
    report = calc(code=1)
    assert "a LAMBDA in a name" in report and "a function of steam.xlam" in report


def as_excel_saves(cells, saved):
    workbook(cells, saved=saved)
    edited("in.xlsx", ' fullCalcOnLoad="1"', "", BOOK)
    edited("in.xlsx", "12.0000", "16.0300", "docProps/app.xml")


CHAIN = {"A1": 2, "B1": "=A1*3", "C1": "=B1+1", "D1": "=BIOT(A1,1,1)", "E1": "=D1*2", "F1": "=RAND()*0+A1"}
FRESH = {"B1": 6, "C1": 7, "D1": 2, "E1": 4, "F1": 2}


def test_a_result_unlike_excels_is_listed_once():
    as_excel_saves(CHAIN, FRESH | {"B1": 6.1, "C1": 7.1})
    report = calc(code=1)
    assert "Main!B1  differs: Excel saved 6.1, but the same inputs give 6 here" in report and "C1" not in report


@pytest.mark.parametrize(
    ("stale", "options"), [({}, []), ({}, ["--set", "Main!A1=5"]), ({"D1": 9, "E1": 18, "F1": 3}, [])]
)
def test_changed_inputs_are_no_disagreement(stale, options):
    as_excel_saves(CHAIN, FRESH | stale)
    assert "differs" not in calc(*options)


def test_rounding_in_a_balance_is_no_disagreement():
    as_excel_saves({"A1": 1e6, "B1": "=(A1/3*3-A1)*1"}, {"B1": 1e-10})
    assert "differs" not in calc()


def test_an_iterated_balance_whose_residual_reaches_zero():
    iterating({"A1": "=A1-B1/6", "B1": "=7.3*(A1-3.3)+3.1*(A1-21.7)"})
    calc()
    assert values("out.xlsx") == [[approx((7.3 * 3.3 + 3.1 * 21.7) / 10.4), approx(0, abs=1e-9)]]


def test_members_of_a_volatile_array_are_no_formulas():
    workbook({"A1:A2": "{={1;2}*2}", "B1": "=A2+1"})
    edited("in.xlsx", '<c r="A2"><v>', '<c r="A2"><f ca="1"/><v>')
    calc()
    assert values("out.xlsx") == [[2, 5], [4, None]]


def test_newer_errors_are_stored_as_excel_stores_them():
    workbook({"A1:A1": "=_xlfn._xlws.FILTER({1;2},{0;0})", "B1:B1": "={1;2}", "B2": 1})
    report = calc(code=1)
    assert "#CALC!" in report and "#SPILL!" in report and values("out.xlsx")[0] == ["#VALUE!", "#VALUE!"]


def test_a_long_chain_of_offsets():
    links = {f"B{n}": f"=OFFSET(INDEX(A$1:A$40,MATCH({n + 1},A$1:A$40,0)),0,1)+1" for n in range(1, 40)}
    workbook({f"A{n}": f"={n}" for n in range(1, 41)} | links | {"B40": "=1+0"})
    calc()
    assert column(1) == list(range(40, 0, -1))


def test_whole_columns_of_sheets_of_different_lengths_fit_together():
    other = "'It''s other'!A:A"
    formulas = {
        f'=SUMIF(A:A,"b",{other})': 20,
        f'=SUMIF(A:A,"<>b",{other})': 10 + 30,
        f'=SUMIFS({other},A:A,"a")': 10,
        f'=COUNTIFS(A:A,"b",{other},">15")': 1,
        f"=SUMPRODUCT(B:B,{other})": 5 * 20,
    }
    for formula, wanted in formulas.items():
        workbook({"A1": "a", "A2": "b", "B2": 5, "C1": formula})
        calc()
        assert column(2)[0] == wanted, formula


def test_a_formula_below_the_written_range_to_sum_is_calculated_first():
    workbook({"A1": "a", "A2": "b", "B1": 1, "B2": "=D1*2", "C1": '=SUMIF(A1:A2,"b",B1)', "D1": "=BIOT(6,1,2)"})
    calc()
    assert column(2)[0] == 6
