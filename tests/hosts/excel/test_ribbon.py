"""The ribbon, the argument tips, and `doctor --excel` on a stand-in for Excel."""

import re
from pathlib import Path
from unittest.mock import MagicMock

import pytest
from lxml import etree

from heatsheet.cells import FUNCTIONS
from heatsheet.hosts.excel import building, generation, requests, trial
from tests.hosts.excel.vba import Excel
from tests.support import ROOT, cli, parts


@pytest.fixture(scope="module")
def addin():
    return parts(building.addin())


def test_every_function_has_a_button_and_every_button_a_callback(addin):
    buttons = list(etree.fromstring(addin["customUI/customUI14.xml"]).iter("{*}button"))
    assert sorted(each.get("tag") for each in buttons if each.get("onAction") == "HeatOnInsert") == sorted(FUNCTIONS)
    callbacks = set(re.findall(r"Public Sub (\w+)\(control As Object\)", generation.modules()["HeatRibbon"]))
    assert {each.get("onAction") for each in buttons} == callbacks and len(callbacks) == 5
    assert len({each.get("id") for each in buttons}) == len(buttons) and b"customUI14.xml" in addin["_rels/.rels"]


def test_argument_tips(addin):
    assert b'name="_IntelliSense_"' in addin["xl/workbook.xml"]
    rows = [
        [cell.findtext(".//{*}t") for cell in row]
        for row in etree.fromstring(addin["xl/worksheets/sheet1.xml"]).iter("{*}row")
    ]
    assert rows[0][0] == "FunctionInfo" and rows[1][0] == "BIOT" and rows[1][3::2] == ["h", "L", "k"]


def test_an_explanation_reads_the_cells_of_the_sheet_that_it_came_from():
    lines = requests.explanation("=2*THETA_SLAB(BIOT(A1,Other!$B$2,[@[k wall]]),Fo)", "It's", "Parts", 3, "pt").split(
        "\n"
    )
    biot = "'It''s'!A1,Other!$B$2,INDEX(Parts[k wall],3)"
    assert lines[0].split("\t") == ["BIOT", f'=HEAT_WHY("pt:BIOT",{biot})', f'=HEAT_STEPS("pt:BIOT",{biot})']
    assert lines[1].endswith(f"""=HEAT_STEPS("pt:THETA_SLAB",BIOT({biot}),'It''s'!Fo)""")
    assert requests.explanation("=SUM(A1)", "S", "", 0, "en") == requests.explanation("BIOT(1)", "S", "", 0, "en") == ""


def test_explaining_writes_on_a_new_sheet():
    excel = Excel(generation.modules())
    reply = generation.literal("BIOT\t=1+1\t=2+2")
    excel.do(f'Reply = {reply}\nRange("B2").Formula = "=1+2"\nHeatExplain Range("B2")')
    assert excel.evaluate("Seen").startswith("explanation['=1+2','Sheet1'")
    assert (
        excel.evaluate('Worksheets(2).Range("A1").Value & Worksheets(2).Range("A4").Formula') == "BIOT (Sheet1!B2)=2+2"
    )


@pytest.mark.parametrize(("first_cell", "level"), [(3, "ok"), (None, "FAULT")])
def test_the_trial_judges_what_excel_answers(first_cell, level, folder, monkeypatch):
    monkeypatch.setattr(requests, "template", lambda *_: ROOT / "workbook/tables.xlsx")
    app = MagicMock()
    cells = {"A1": first_cell, "B1:B3": [1, 2, 3], "C1": 6, "D1:D200": list(range(1, 201))}
    app.books[0].sheets[0].__getitem__.side_effect = lambda at: MagicMock(value=cells.get(at))
    app.api.ProtectedViewWindows.Open.side_effect = OSError("blocked by policy")
    found = {each.subject: each for each in trial.Trial(app, folder).findings()}
    assert found["One call"].level == level and found["Cost of a call"].level == found["An error value"].level == "ok"
    assert found["A mailed workbook's repair"][::2] == ("FAULT", "OSError: blocked by policy")


def test_the_trial_writes_a_report_even_where_there_is_no_excel(folder):
    assert cli("doctor", "--excel", "-o", "report.txt").exit_code == 1
    assert "FAULT Excel:" in Path("report.txt").read_text(encoding="utf-8")
