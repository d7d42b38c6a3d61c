"""Calls solved together give what they give one by one, and a long sheet what a short one gives."""

import gc
import weakref

import numpy as np
import openpyxl
import xlsxwriter
from pytest import approx

from heatsheet.batch.table import sheet_file
from heatsheet.batch.workbook import callbacks, engine, recalculate
from heatsheet.xlsx import appending
from heatsheet.xlsx.package import Package
from tests.batch.books import calc, column, edited, workbook
from tests.support import cli, values

FORMULAS = (
    '=TIME_TO_T(40,0.00001,900,850,50,A{n},"cylinder",0.025)',
    "=THETA_SLAB(1,B{n}/1000,0,1)",
    '=IFERROR(BIOT(C{n},1,1),IF(B{n}>0,"late"))',
    "=BIOT(N(E{before})+1,1,2)",
    '=HEAT_WHY("BIOT",A{n}-500,1,1)',
    '=NU_DITTUS(20000,5,IF(A{n}>400,TRUE,1))+LAYERS_T("slab",{{1,1}},BC_FLUX(A{n}),BC_TEMPERATURE(0),0)',
    '=IF(ISERROR(B{n}),DATEVALUE("1 de maio"),1)',
)


def test_gathered_calls(folder, monkeypatch):
    with xlsxwriter.Workbook("in.xlsx") as book:
        sheet = book.add_worksheet()
        for n in range(2, 120):
            sheet.write_row(
                n - 1, 0, ["300 °C" if n == 9 else 8 * n, *(each.format(n=n, before=n - 1) for each in FORMULAS)]
            )
    calls, alone = [], callbacks.call
    monkeypatch.setattr(callbacks, "call", lambda *given, **named: calls.append(given[0]) or alone(*given, **named))
    together = cli("calc", "in.xlsx", "-o", "together.xlsx", "--list", 1000)
    assert "TIME_TO_T" not in calls
    monkeypatch.setattr(engine, "LEAST_GATHERED", np.inf)
    apart = cli("calc", "in.xlsx", "-o", "apart.xlsx", "--list", 1000)
    assert "never reached" in apart.output and "one term" in apart.output
    assert together.output.replace("together", "apart") == apart.output
    assert values("together.xlsx") == [
        [approx(cell, rel=1e-12) if type(cell) is float else cell for cell in row] for row in values("apart.xlsx")
    ]


LOOKUPS = {
    **{f"D{row}": "=MATCH(150,B$1:B$300,0)" for row in range(1, 6)},
    **{f"D{row}": "=VLOOKUP(150,B$1:C$300,2,FALSE)" for row in range(6, 11)},
}
"""Enough searches of a long enough range that the engine indexes it."""


def test_a_lookup_searches_the_final_results_and_not_those_of_an_earlier_pass(folder):
    calls = {f"A{row}": f"=BIOT({row},1,1)" for row in range(1, 301)}
    searched = {f"B{row}": f"=IFERROR(A{row},150)" for row in range(1, 301)}
    workbook(calls | searched | {f"C{row}": row for row in range(1, 301)} | LOOKUPS)
    calc()
    assert column(3)[:10] == [150] * 10


def test_a_lookup_in_a_circle_searches_the_values_of_this_iteration(folder):
    searched = {f"B{row}": f"={row}+IF(E1>=20,30,0)" for row in range(1, 301)}
    counter = {"E1": "=MIN(E1+1,30)+0*COUNT(D1:D10,F1)"}
    # F1 keeps what the searches gave a few iterations after the searched cells changed.
    kept = {"F1": "=IF(E1=25,SUM(D1:D10),F1)"}
    workbook(searched | {f"C{row}": row for row in range(1, 301)} | LOOKUPS | counter | kept, saved={"E1": 0})
    edited("in.xlsx", "<calcPr ", '<calcPr iterate="1" ', "xl/workbook.xml")
    calc()
    assert column(3)[:10] == [120] * 10 and column(5)[0] == 1200


def test_a_lookup_over_cells_that_follow_a_chain_of_offsets(folder):
    chain = {f"E{row}": f"=OFFSET(E$1,{row},0)+1" for row in range(1, 31)}
    searched = {f"B{row}": f"={row}+E1" for row in range(1, 301)}
    workbook(chain | searched | {f"C{row}": row for row in range(1, 301)} | LOOKUPS)
    calc()
    assert column(3)[:10] == [120] * 10


def test_a_long_sheet(folder, monkeypatch):
    book = openpyxl.Workbook()
    for row in (["A title"], [], ["tag", "Bi", "Fo"], ["a<&", 1, 0.5], [None, "2,5", 1], [], [True, -1, 1], ["d", 3]):
        book.active.append(row)
    book.save("in.xlsx")
    with xlsxwriter.Workbook("plain.xlsx") as plain:
        sheet = plain.add_worksheet()
        for number, row in enumerate(book.active.values):
            sheet.write_row(number, 0, row)
    spliced, splice = [], appending._spliced
    monkeypatch.setattr(appending, "_spliced", lambda *given: None)
    cli("table", "in.xlsx", "THETA_SLAB", "-o", "slow.xlsx")
    monkeypatch.setattr(appending, "_spliced", lambda *given: spliced.append(splice(*given)) or spliced[0])
    monkeypatch.setattr(sheet_file, "_LONG_SHEET", 0)
    cli("table", "plain.xlsx", "THETA_SLAB", "-o", "quick.xlsx")
    assert spliced[0] and values("quick.xlsx") == values("slow.xlsx")


def test_what_follows_a_gathered_call_by_a_hidden_route_is_evaluated_again(folder):
    calls = {f"A{row}": f"=BIOT({row},1,1)" for row in range(1, 301)}
    hidden = {
        "B1": '=IFERROR(INDIRECT("A"&150),-1)',
        "B2": "=IFERROR(OFFSET(C1,9,-2),-1)",
        "B3": "=IF(ISERROR(A7),THETA_SLAB(1,0.01,0,1),BIOT(B1,2,1))",
        "B4": "=IF(NOW()>0,COUNT(A:A))",
        "B5": "=BIOT(E200,1,1)",
        "B6": "=IF(C1,A2,IF(ISERROR(A8),IF(THETA_SLAB(1,0.02,0,1)>0,A1,A2),A3))",
        "B7": "=IF(ISERROR(A9),THETA_SLAB(1,0.03,0,1),7)",
        "E1:E1": "=_xlfn.SEQUENCE(BIOT(A200,1,1))",
    }
    workbook(calls | hidden)
    assert "one term" not in cli("calc", "in.xlsx", "-o", "out.xlsx").output
    assert column(1)[:7] == [150, 10, 300, 300, 200, 3, 7]


def test_a_call_inside_nested_conditions_is_made_once(folder, monkeypatch):
    formula = "BIOT(8,1,2)"
    for _ in range(12):
        formula = f"ABS(IF(TRUE,CHOOSE(1,{formula})))"
    workbook({"A1": f"={formula}", "A2": "=SUM(CHOOSE(1,B1,B2):CHOOSE(2,B1,B2))", "B1": 2, "B2": 3})
    calls, alone = [], callbacks.call
    monkeypatch.setattr(callbacks, "call", lambda *given, **named: calls.append(given[0]) or alone(*given, **named))
    calc()
    assert column(0) == [4, 5] and calls == ["BIOT"]


def test_a_recalculated_workbook_is_freed(folder):
    workbook({"A1": "=BIOT(8,1,2)"})
    model = weakref.ref(recalculate(Package.open(folder / "in.xlsx")).model)
    gc.collect()
    assert model() is None
