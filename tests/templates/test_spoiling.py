"""Every input of every sheet, spoiled in turn, in calc. Live Calc has the same test, with every spoiler."""

import pytest

from heatsheet.batch.workbook import recalculate
from heatsheet.xlsx.addresses import cell_name
from heatsheet.xlsx.package import Package
from tests.support import ROOT
from tests.templates import spoiling

EMPTY_SHEET = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData/></worksheet>'


@pytest.mark.parametrize("name", ["tables", "course", "plant"])
def test_no_spoiled_input_passes(name):
    faults, found = [], list(spoiling.sheets(name))
    for trials in spoiling.rounds(found, one_each=True):
        package = Package.open(ROOT / f"workbook/{name}.xlsx")
        finished = {sheet.title for sheet in found} - {sheet.title for sheet, *_ in trials}
        # No sheet of inputs reads another, so emptying those with no trial left only spares their calculation.
        package.parts |= {each.part: EMPTY_SHEET for each in package.sheets if each.name in finished}
        done = recalculate(package, [(f"'{sheet.title}'!{cell}", spoiler) for sheet, cell, spoiler, _ in trials])
        shown = {(formula.sheet.name, cell_name(*place)): value for formula, place, value in done.results()}
        for sheet, cell, spoiler, _ in trials:
            faults.append(
                spoiling.fault(sheet, cell, spoiler, lambda at, title=sheet.title, shown=shown: shown[title, at])
            )
    assert len(faults) > 5 and list(filter(None, faults)) == []
