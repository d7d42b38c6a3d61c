"""Every input of every sheet, spoiled in turn, in calc. Live Calc has the same test, with every spoiler."""

import pytest

from heatsheet.batch.workbook import recalculate
from heatsheet.xlsx.addresses import cell_name
from heatsheet.xlsx.package import Package
from tests.support import ROOT
from tests.templates import spoiling


@pytest.mark.parametrize("name", ["tables", "course", "plant"])
def test_no_spoiled_input_passes(name):
    faults, found = [], list(spoiling.sheets(name))
    for trials in spoiling.rounds(found, one_each=True):
        # A sheet with no trial left keeps a blank, which spares its calculation.
        settings = {sheet.title: (sheet.trials[0][0], "") for sheet in found} | {
            sheet.title: (cell, spoiler) for sheet, cell, spoiler, _ in trials
        }
        done = recalculate(
            Package.open(ROOT / f"workbook/{name}.xlsx"),
            [(f"'{title}'!{cell}", text) for title, (cell, text) in settings.items()],
        )
        shown = {(formula.sheet.name, cell_name(*place)): value for formula, place, value in done.results()}
        for sheet, cell, spoiler, _ in trials:
            faults.append(
                spoiling.fault(sheet, cell, spoiler, lambda at, title=sheet.title, shown=shown: shown[title, at])
            )
    assert len(faults) > 5 and list(filter(None, faults)) == []
