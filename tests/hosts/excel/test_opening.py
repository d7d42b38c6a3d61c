"""The built VBA, from the add-in's start to the last formula, on stand-ins for Excel's objects."""

import re

import openpyxl
import pytest

from heatsheet.hosts.excel import generation
from heatsheet.templates.book import functions_in
from tests.hosts.excel.vba import Excel
from tests.support import ROOT

AUTOMATIC, SEMIAUTOMATIC = -4105, 2
OPEN = "host_WorkbookOpen Book: host_WorkbookActivate Book"
CLASSES = {
    "FakeBook": """
Public IsAddin As Boolean, HasVBProject As Boolean, Saved As Boolean, FullName As String, Links As Variant
Public Worksheets As New Collection, Names As New Collection, Changed As String
Public Function LinkSources(kind): LinkSources = Links: End Function
Public Sub ChangeLink(before, after, kind): Changed = after: End Sub
""",
    "FakeArea": "Public Cells As New Collection\n",
    "FakeSheet": """
Public Area As New FakeArea, Name As String
Public Function Cells(): Set Cells = Me: End Function
Public Function SpecialCells(kind)
    If Area.Cells.Count = 0 Then Err.Raise 1004
    Set SpecialCells = Area
End Function
""",
    "FakeCell": """
Public Formula As String, Address As String, HasArray As Boolean, Locked As Boolean
Public Property Get Formula2() As String: Formula2 = Formula: End Property
Public Property Let Formula2(ByVal text As String)
    If Locked Then Err.Raise 1004
    Formula = text
    Seen = Seen & IIf(Application.Calculation = -4135 And Not Application.EnableEvents, "h", "!")
End Property
""",
    "FakeName": "Public RefersTo As String\n",
}
WORLD = """
Public Own As New FakeBook, Book As New FakeBook, Sheet As New FakeSheet, Books As New Collection
Public Sub Put1(ByVal text As String, Optional ByVal locked As Boolean)
    Dim cell As FakeCell
    Set cell = New FakeCell
    cell.Formula = text: cell.Locked = locked: cell.Address = "$A$" & (Sheet.Area.Cells.Count + 1)
    Sheet.Area.Cells.Add cell
End Sub
"""


@pytest.fixture(scope="module")
def modules():
    return {name: source.replace("ThisWorkbook.", "Own.") for name, source in generation.modules().items()}


@pytest.fixture
def excel(modules):
    excel = Excel(modules)
    for name, source in CLASSES.items():
        excel.app.add_module(source, name=name, kind="class")
    events = re.sub("Private WithEvents host As Application", "Private host As Object", modules["ThisWorkbook"])
    events = events.replace("Private Sub", "Public Sub").replace("As Workbook", "As Object")
    excel.app.add_module(events.replace("Application.Workbooks", "Books").replace("HeatDescribeAll", ""), name="Events")
    excel.app.add_module(WORLD, name="World")
    excel.do('Own.IsAddin = True: Own.FullName = "D:\\heatsheet.xlam": Book.Worksheets.Add New FakeSheet')
    excel.do(f"Book.Worksheets.Add Sheet: Application.Calculation = {SEMIAUTOMATIC}")
    return excel


def restored(excel):
    return excel.evaluate("Application.Calculation") == SEMIAUTOMATIC and excel.evaluate("Application.EnableEvents")


@pytest.mark.parametrize("opening", ["Books.Add Book: Workbook_Open", f"Workbook_Open\n{OPEN}"])
def test_every_formula_of_the_self_test_is_entered_again_whatever_it_shows(excel, opening):
    cells = (cell for row in openpyxl.load_workbook(ROOT / "workbook/tables.xlsx")["Self-test"].rows for cell in row)
    formulas = [getattr(cell.value, "text", cell.value) for cell in cells if cell.data_type == "f"]
    excel.do("\n".join(f"Put1 {generation.literal(formula)}" for formula in formulas))
    excel.do(opening)
    ours = sum(bool(functions_in(formula)) for formula in formulas)
    assert ours > 100 and excel.evaluate("Seen") == "h" * ours and restored(excel)


def test_a_locked_cell_stops_nothing_and_names_are_entered_too(excel):
    excel.do('Put1 "=BIOT(1,1,1)", True: Put1 "=IFERROR(_xludf.BIOT(1,1,1),0)"')
    excel.do('Dim n As New FakeName\nn.RefersTo = "=_xludf.biot(1,1,1)": Book.Names.Add n\n' + OPEN)
    assert (
        excel.evaluate("Sheet.Area.Cells.Item(2).Formula & Book.Names.Item(1).RefersTo")
        == "=IFERROR(BIOT(1,1,1),0)=BIOT(1,1,1)"
    )
    assert excel.evaluate("Seen") == "h" and restored(excel)
    assert re.search(r"(?s)heatsheet: 2\..*could not be \(1 in all\).*!A1$", excel.evaluate("HeatRepairReport()"))


def test_the_repair_waits_until_protected_view_is_left_and_runs_once(excel):
    excel.do('Put1 "=_xldudf_BIOT(1,1,1)", True: host_WorkbookOpen Book')
    excel.do("Sheet.Area.Cells.Item(1).Locked = False: host_WorkbookActivate Book: host_WorkbookActivate Book")
    assert excel.evaluate("Seen & Sheet.Area.Cells.Item(1).Formula") == "h=BIOT(1,1,1)"


def test_an_ordinary_formula_costs_one_look_for_each_bracket(modules):
    counted = modules["HeatCatalog"].replace("As Boolean\r\n", "As Boolean\r\nStarts = Starts + 1\r\n", 1)
    excel = Excel(modules | {"HeatCatalog": counted})
    assert excel.evaluate('HeatRebound("=IF(A1>0,SUM(B1:B9)*2+C1,0)")') == "" and excel.evaluate("Starts") == 2


@pytest.mark.parametrize(
    ("state", "changed"),
    [
        ("Book.HasVBProject = True", ""),
        ('Book.Links = Array("D:\\heatsheet.xlam")', ""),
        ('Book.Links = Array("C:\\other\\heatsheet.xlam")', "D:\\heatsheet.xlam"),
    ],
)
def test_a_workbook_with_macros_or_a_link_is_not_entered_again(excel, state, changed):
    excel.do(f'Put1 "=Reynolds(1,1,1)": {state}\n{OPEN}')
    assert not excel.evaluate("Seen") and excel.evaluate("Book.Changed") == changed and restored(excel)


def test_nothing_waits_for_a_calculation_or_asks_for_the_wizard(modules):
    assert not re.search("SheetCalculate|CommandBars|after OK", "".join(modules.values()))
